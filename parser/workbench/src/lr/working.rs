//! The working of an LR construction: rules, items, item sets, and the ACTION and GOTO table.

use etape_draw::{Arrangement, Graph, Look, Report};
use etape_grammar::cfg::{Action, Grammar, Item, RuleId, StateId, Symbol, Terminal};
use etape_lexer::TooLarge;
use fixedbitset::FixedBitSet;

use super::LrTable;
use super::conflicts::Fault;
use crate::{Method, cell_text, limits, set};

impl LrTable<'_> {
    pub(crate) fn describe(&self, report: &mut Report) -> Result<(), TooLarge> {
        self.check_size()?;
        let faults = self.faults();
        report.section("Rules");
        for rule in rule_ids(self.grammar) {
            report.line(format!("{}. {}", rule.0 + 1, self.grammar.show_rule(rule)));
        }
        let items = describe_items(self.grammar, report);
        let automaton = self.describe_states(&faults, report);
        report.pictures.extend([("automaton", automaton), ("items", items)]);
        self.describe_table(&faults, report);
        report.fact("states", self.automaton.states.len());
        Ok(())
    }

    /// Printing the table and the items takes far more room than holding them.
    fn check_size(&self) -> Result<(), TooLarge> {
        let grammar = self.grammar;
        let states = &self.automaton.states;
        let columns = grammar.terminal_count() + grammar.nonterminal_count();
        limits::PRINTED_CELLS.check(states.len() * columns)?;
        let mut budget = limits::PRINTED_ITEMS.budget();
        let mut widths = Vec::new();
        for (id, rule) in rule_ids(grammar).zip(grammar.rules()) {
            let width = grammar.show_rule(id).len();
            let opened = rule.body.iter().filter_map(|symbol| symbol.nonterminal());
            let moves: usize = opened.map(|head| grammar.rules_of(head).len()).sum();
            budget.spend(width * (rule.body.len() + 1) + moves * "1000 ".len())?;
            widths.push(width);
        }
        for state in states {
            let items = state.items(grammar);
            budget.spend(items.iter().map(|item| widths[item.rule.index()]).sum())?;
        }
        let lookaheads = if self.of_items.is_empty() { &self.lookaheads } else { &self.of_items };
        let members: usize = lookaheads.iter().flatten().map(|set| set.count_ones(..)).sum();
        budget.spend(members * "a, ".len())
    }

    /// Writes the item sets, and returns their picture.
    fn describe_states(&self, faults: &[Fault], report: &mut Report) -> Graph {
        let grammar = self.grammar;
        report.section("Item sets");
        report.row(["state", "items", "moves"]);
        let mut graph = Graph::new(Arrangement::Across);
        for (index, state) in self.automaton.states.iter().enumerate() {
            let lines = self.item_lines(index);
            let moves: Vec<String> = state
                .moves()
                .map(|(symbol, target)| format!("{}→{}", grammar.name(symbol), target.0))
                .collect();
            for (at, line) in lines.iter().enumerate() {
                if at == 0 {
                    report.row([index.to_string(), line.clone(), moves.join(" ")]);
                } else {
                    report.row(["", line, ""]);
                }
            }
            let look = if faults.binary_search_by_key(&index, |fault| fault.state.index()).is_ok() {
                Look::Alert
            } else if state.reductions.contains(&grammar.start_rule()) {
                Look::Final
            } else {
                Look::Plain
            };
            graph.add_node([index.to_string()].into_iter().chain(lines), look);
            for (symbol, target) in state.moves() {
                graph.add_edge(index, target.index(), grammar.name(symbol));
            }
        }
        graph
    }

    fn item_lines(&self, state: usize) -> Vec<String> {
        let grammar = self.grammar;
        let name = |terminal: usize| grammar.name(Symbol::Terminal(Terminal(terminal as u32)));
        let mut lines = Vec::new();
        for (at, item) in self.automaton.states[state].items(grammar).into_iter().enumerate() {
            let mut line = item.show(grammar).trim_end().to_owned();
            if let Some(terminals) = self.shown_lookaheads(state, at, item) {
                line += &format!("  {}", set(terminals.ones().map(name)));
            }
            lines.push(line);
        }
        lines
    }

    /// LR(1) shows look-aheads for every item, LR(0) for none, and the others for complete items.
    fn shown_lookaheads(&self, state: usize, at: usize, item: Item) -> Option<&FixedBitSet> {
        if self.method == Method::Lr1 {
            return Some(&self.of_items[state][at]);
        }
        if self.method == Method::Lr0 || item.next_symbol(self.grammar).is_some() {
            return None;
        }
        let reductions = &self.automaton.states[state].reductions;
        let reduction = reductions.iter().position(|&rule| rule == item.rule)?;
        Some(&self.lookaheads[state][reduction])
    }

    fn describe_table(&self, faults: &[Fault], report: &mut Report) {
        let grammar = self.grammar;
        report.section(format!("{} ACTION and GOTO", self.method.title()));
        report.line("s3 shifts and goes to state 3; r2 reduces by rule 2; !! marks a conflict.");
        if self.method == Method::Lr0 && !faults.is_empty() {
            report.line(
                "A complete item beside any other is a conflict too, even if no cell shows it.",
            );
        }
        let start = grammar.rule(grammar.start_rule()).head;
        let terminals = (0..grammar.terminal_count() as u32).map(Terminal).map(Symbol::Terminal);
        let heads = self.cfg.heads().filter(|&head| head != start).map(Symbol::Nonterminal);
        let columns: Vec<Symbol> = terminals.chain(heads).collect();
        report.row(["state"].into_iter().chain(columns.iter().map(|&symbol| grammar.name(symbol))));
        for (id, state) in (0..).map(StateId).zip(&self.automaton.states) {
            let mut row = vec![id.0.to_string()];
            for &symbol in &columns {
                row.push(match (symbol, state.after(symbol)) {
                    (Symbol::Terminal(next), _) => self.action_cell(id, next),
                    (Symbol::Nonterminal(_), Some(target)) => target.0.to_string(),
                    (Symbol::Nonterminal(_), None) => String::new(),
                });
            }
            report.row(row);
        }
    }

    /// The action that the table holds, then the reductions that conflict with it.
    fn action_cell(&self, state: StateId, next: Terminal) -> String {
        let chosen = self.table.actions(state)[next.index()];
        let mut actions = vec![chosen];
        for &rule in &self.automaton.states[state.index()].reductions {
            let is_start = rule == self.grammar.start_rule();
            let action = if is_start { Action::Accept } else { Action::Reduce(rule) };
            if action != chosen && self.table.allows(state, next, Action::Reduce(rule)) {
                actions.push(action);
            }
        }
        cell_text(actions.into_iter().filter_map(|action| match action {
            Action::Error => None,
            Action::Shift(target) => Some(format!("s{}", target.0)),
            Action::Reduce(rule) => Some(format!("r{}", rule.0 + 1)),
            Action::Accept => Some("accept".to_owned()),
        }))
    }
}

fn rule_ids(grammar: &Grammar) -> impl Iterator<Item = RuleId> {
    (0..grammar.rules().len() as u32).map(RuleId)
}

/// Writes the NFA of section 5.4, and returns its picture. Its subset construction gives the item sets.
fn describe_items(grammar: &Grammar, report: &mut Report) -> Graph {
    let start = grammar.start_rule();
    let mut items = Vec::new();
    let mut first_item_of = vec![0; grammar.rules().len()];
    for rule in [start].into_iter().chain(rule_ids(grammar).filter(|&rule| rule != start)) {
        first_item_of[rule.index()] = items.len();
        for dot in 0..=grammar.rule(rule).body.len() as u32 {
            items.push(Item { rule, dot });
        }
    }

    let mut graph = Graph::new(Arrangement::Across);
    report.section("NFA of LR(0) items");
    report.row(["", "item", "move", "ε-moves"]);
    for (at, item) in items.iter().enumerate() {
        graph.add_node([item.show(grammar)], if at == 0 { Look::Round } else { Look::Plain });
        let next = item.next_symbol(grammar);
        let mut step = String::new();
        if let Some(symbol) = next {
            graph.add_edge(at, at + 1, grammar.name(symbol));
            step = format!("{}→{}", grammar.name(symbol), at + 1);
        }
        let mut opened = Vec::new();
        if let Some(Symbol::Nonterminal(head)) = next {
            for rule in grammar.rules_of(head) {
                let target = first_item_of[rule.index()];
                graph.add_edge(at, target, "ε");
                opened.push(target.to_string());
            }
        }
        report.row([at.to_string(), item.show(grammar), step, opened.join(" ")]);
    }
    graph
}
