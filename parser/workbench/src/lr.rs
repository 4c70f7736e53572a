//! The four LR methods (Amadio, sections 5.4 and 5.5). They differ only in their look-aheads.

use std::collections::VecDeque;

use etape_draw::{Arrangement, Graph, Look, Report};
use etape_grammar::cfg::{
    Action, Automaton, Canonical, Grammar, Item, Lookaheads, RuleId, Shortest, StateId, Symbol,
    Table, Terminal, lalr_lookaheads,
};
use etape_lexer::TooLarge;
use fixedbitset::FixedBitSet;

use crate::parsing::{Node, Parsed, Trace, Tree};
use crate::{Cfg, Method, limits, set, spaced};

pub(crate) struct LrTable<'a> {
    cfg: &'a Cfg,
    grammar: &'a Grammar,
    method: Method,
    pub(crate) automaton: Automaton,
    lookaheads: Lookaheads,
    /// Only LR(1) gives look-aheads to the items that are not complete.
    of_items: Vec<Vec<FixedBitSet>>,
    pub(crate) table: Table,
}

/// Follows a parse, as an attribute grammar does.
pub(crate) trait Listener {
    fn reduced(&mut self, tree: &Tree, node: usize);
    /// What the trace shows beside a symbol of the stack.
    fn note(&self, node: usize) -> String;
}

impl Listener for () {
    fn reduced(&mut self, _: &Tree, _: usize) {}

    fn note(&self, _: usize) -> String {
        String::new()
    }
}

/// A cell with several entries is marked.
pub(crate) fn cell_text(entries: impl Iterator<Item = String>) -> String {
    let entries: Vec<String> = entries.collect();
    if entries.len() > 1 { format!("!! {}", entries.join(" / ")) } else { entries.concat() }
}

impl<'a> LrTable<'a> {
    pub(crate) fn new(
        cfg: &'a Cfg,
        grammar: &'a Grammar,
        method: Method,
    ) -> Result<Self, TooLarge> {
        let mut automaton = Automaton::new(grammar)?;
        let mut of_items = Vec::new();
        let lookaheads = match method {
            Method::Lalr1 => lalr_lookaheads(grammar, &automaton),
            Method::Lr1 => {
                let canonical = Canonical::new(grammar, &automaton)?;
                (automaton, of_items) = (canonical.automaton, canonical.of_items);
                canonical.lookaheads
            }
            _ => {
                let mut follow = grammar.follow();
                if method == Method::Lr0 {
                    let start = grammar.rule(grammar.start_rule()).head.index();
                    let others = follow.iter_mut().enumerate().filter(|it| it.0 != start);
                    others.for_each(|(_, set)| set.insert_range(..));
                }
                let of_rule = |&rule: &RuleId| follow[grammar.rule(rule).head.index()].clone();
                automaton
                    .states
                    .iter()
                    .map(|it| it.reductions.iter().map(of_rule).collect())
                    .collect()
            }
        };
        let precedence = if method == Method::Lr0 { &Default::default() } else { &cfg.precedence };
        let table = Table::new(grammar, &automaton, &lookaheads, precedence);
        Ok(LrTable { cfg, grammar, method, automaton, lookaheads, of_items, table })
    }

    /// Each state at fault, with the terminal. By definition 5.8, LR(0) allows no item beside a
    /// complete one, whatever the table holds.
    fn faults(&self) -> Vec<(StateId, Option<Terminal>)> {
        if self.method != Method::Lr0 {
            return self.table.conflicts().iter().map(|it| (it.state, Some(it.terminal))).collect();
        }
        let states = (0..).map(StateId).zip(&self.automaton.states);
        states
            .filter(|(_, it)| {
                !it.reductions.is_empty()
                    && it.reductions.len() + it.shifts.len() + it.gotos.len() > 1
            })
            .map(|it| (it.0, None))
            .collect()
    }

    /// How many there are, and the first few in words, each with an input that leads to its state.
    pub(crate) fn conflicts(&self, most: usize) -> (usize, Vec<String>) {
        let (faults, grammar) = (self.faults(), self.grammar);
        if faults.is_empty() {
            return (0, Vec::new());
        }
        let (paths, shortest) = (self.paths(), Shortest::new(grammar));
        let describe = |&(state, next): &(StateId, Option<Terminal>)| {
            let takes_part = |item: &Item| match (item.next_symbol(grammar), next) {
                (_, None) => item.dot > 0 || item.next_symbol(grammar).is_none() || state.0 == 0,
                (Some(symbol), Some(next)) => symbol == Symbol::Terminal(next),
                (None, Some(next)) => self.table.allows(state, next, Action::Reduce(item.rule)),
            };
            let mut items: Vec<Item> = self.automaton.states[state.index()]
                .items(grammar)
                .into_iter()
                .filter(takes_part)
                .collect();
            items.sort_by_key(|it| it.next_symbol(grammar).is_some());
            let mut path: Vec<Symbol> =
                std::iter::successors(paths[state.index()], |it| paths[it.0.index()])
                    .map(|it| it.1)
                    .collect();
            path.reverse();
            let example = shortest
                .of(&path)
                .map_or(path, |word| word.into_iter().map(Symbol::Terminal).collect());
            let next = next.map(|it| grammar.name(Symbol::Terminal(it)));
            let (on, items) = (
                next.map(|it| format!(" on {it}")).unwrap_or_default(),
                items.iter().take(3).map(|it| it.show(grammar)),
            );
            format!(
                "state {}{on}: {}, as in {}",
                state.0,
                items.collect::<Vec<_>>().join(" or "),
                spaced(example.iter().map(|&it| grammar.name(it)).chain(["•"]).chain(next))
            )
        };
        (faults.len(), faults.iter().take(most).map(describe).collect())
    }

    /// For each state but the first, the last move of a shortest way to it.
    fn paths(&self) -> Vec<Option<(StateId, Symbol)>> {
        let (mut paths, mut queue) =
            (vec![None; self.automaton.states.len()], VecDeque::from([StateId(0)]));
        while let Some(state) = queue.pop_front() {
            for (symbol, target) in self.automaton.states[state.index()].moves() {
                if paths[target.index()].is_none() {
                    paths[target.index()] = Some((state, symbol));
                    queue.push_back(target);
                }
            }
        }
        paths
    }

    fn item_lines(&self, index: usize) -> Vec<String> {
        let (state, grammar) = (&self.automaton.states[index], self.grammar);
        let line = |(at, item): (usize, Item)| {
            let reduction = state.reductions.iter().position(|&it| {
                it == item.rule && item.next_symbol(grammar).is_none() && self.method != Method::Lr0
            });
            let next = self
                .of_items
                .get(index)
                .map(|it| &it[at])
                .or(reduction.map(|it| &self.lookaheads[index][it]));
            let next = next.map(|it| {
                format!(
                    "  {}",
                    set(it.ones().map(|it| grammar.name(Symbol::Terminal(Terminal(it as u32)))))
                )
            });
            item.show(grammar).trim_end().to_owned() + &next.unwrap_or_default()
        };
        state.items(grammar).into_iter().enumerate().map(line).collect()
    }

    /// Whether the table and the items can be printed, which takes far more room than they do.
    fn check_size(&self) -> Result<(), TooLarge> {
        let (grammar, states) = (self.grammar, &self.automaton.states);
        limits::PRINTED_CELLS
            .check(states.len() * (grammar.terminal_count() + grammar.nonterminal_count()))?;
        let (mut budget, mut widths) = (limits::PRINTED_ITEMS.budget(), Vec::new());
        for (id, rule) in (0..).map(RuleId).zip(grammar.rules()) {
            let width = grammar.show_rule(id).len();
            let opened = rule.body.iter().filter_map(|it| it.nonterminal());
            let moves: usize = opened.map(|it| grammar.rules_of(it).len()).sum();
            budget.spend(width * (rule.body.len() + 1) + moves * "1000 ".len())?;
            widths.push(width);
        }
        for state in states {
            budget.spend(state.items(grammar).iter().map(|it| widths[it.rule.index()]).sum())?;
        }
        let lookaheads = if self.of_items.is_empty() { &self.lookaheads } else { &self.of_items };
        budget.spend(lookaheads.iter().flatten().map(|it| it.count_ones(..) * "a, ".len()).sum())
    }

    pub(crate) fn describe(&self, report: &mut Report) -> Result<(), TooLarge> {
        self.check_size()?;
        let (grammar, faults) = (self.grammar, self.faults());
        report.section("Rules");
        (0..grammar.rules().len() as u32)
            .for_each(|it| report.line(format!("{}. {}", it + 1, grammar.show_rule(RuleId(it)))));
        let items = describe_items(grammar, report);

        report.section("Item sets");
        report.row(["state", "items", "moves"]);
        let mut graph = Graph::new(Arrangement::Across);
        for (index, state) in self.automaton.states.iter().enumerate() {
            let (lines, moves) = (
                self.item_lines(index),
                spaced(
                    state.moves().map(|(symbol, to)| format!("{}→{}", grammar.name(symbol), to.0)),
                ),
            );
            for (at, line) in lines.iter().enumerate() {
                let first = |text: &str| if at == 0 && text != "ε" { text } else { "" }.to_owned();
                report.row([first(&index.to_string()), line.clone(), first(&moves)]);
            }
            let is_faulty = faults.binary_search_by_key(&index, |it| it.0.index()).is_ok();
            let look = if is_faulty {
                Look::Alert
            } else if state.reductions.contains(&grammar.start_rule()) {
                Look::Final
            } else {
                Look::Plain
            };
            graph.add_node([index.to_string()].into_iter().chain(lines), look);
            state
                .moves()
                .for_each(|(symbol, to)| graph.add_edge(index, to.index(), grammar.name(symbol)));
        }
        report.pictures.extend([("automaton", graph), ("items", items)]);

        report.section(format!("{} ACTION and GOTO", self.method.title()));
        report.line("s3 shifts and goes to state 3; r2 reduces by rule 2; !! marks a conflict.");
        if self.method == Method::Lr0 && !faults.is_empty() {
            report.line(
                "A complete item beside any other is a conflict too, even if no cell shows it.",
            );
        }
        let terminals = (0..grammar.terminal_count() as u32).map(Terminal);
        let heads = self
            .cfg
            .heads()
            .filter(|&it| it != grammar.rule(grammar.start_rule()).head)
            .map(Symbol::Nonterminal);
        let heads: Vec<Symbol> = heads.collect();
        report.row(
            ["state"].into_iter().chain(
                terminals
                    .clone()
                    .map(Symbol::Terminal)
                    .chain(heads.iter().copied())
                    .map(|it| grammar.name(it)),
            ),
        );
        for (id, state) in (0..).map(StateId).zip(&self.automaton.states) {
            let action = |next: Terminal| {
                let reduce = |rule| {
                    if rule == grammar.start_rule() { Action::Accept } else { Action::Reduce(rule) }
                };
                let chosen = self.table.actions(id)[next.index()];
                let others = state.reductions.iter().filter(|&&it| {
                    reduce(it) != chosen && self.table.allows(id, next, Action::Reduce(it))
                });
                cell_text([chosen].into_iter().chain(others.map(|&it| reduce(it))).filter_map(
                    |action| match action {
                        Action::Error => None,
                        Action::Shift(to) => Some(format!("s{}", to.0)),
                        Action::Reduce(rule) => Some(format!("r{}", rule.0 + 1)),
                        Action::Accept => Some("accept".to_owned()),
                    },
                ))
            };
            let gotos = heads
                .iter()
                .map(|&it| state.after(it).map(|to| to.0.to_string()).unwrap_or_default());
            report.row(
                [id.0.to_string()].into_iter().chain(terminals.clone().map(action)).chain(gotos),
            );
        }
        report.fact("states", self.automaton.states.len());
        Ok(())
    }

    pub(crate) fn parse(
        &self,
        word: &[Terminal],
        trace: &mut Trace,
        listener: &mut impl Listener,
    ) -> Parsed {
        let (grammar, mut tree, mut at) = (self.grammar, Tree::default(), 0);
        let mut stack: Vec<(usize, StateId)> = Vec::new();
        while tree.nodes.len() <= Tree::MOST_NODES {
            let (state, next) = (
                stack.last().map_or(StateId(0), |it| it.1),
                word.get(at).copied().unwrap_or(grammar.end()),
            );
            let action = self.table.actions(state)[next.index()];
            if trace.is_on() {
                let hidden = stack.len().saturating_sub(10);
                let entry = |&(node, state): &(usize, StateId)| {
                    format!(
                        "{}{} {}",
                        grammar.name(tree.nodes[node].symbol),
                        listener.note(node),
                        state.0
                    )
                };
                let shown = spaced(
                    [if hidden > 0 { "…" } else { "0" }.to_owned()]
                        .into_iter()
                        .chain(stack[hidden..].iter().map(entry)),
                );
                trace.step(
                    shown,
                    at,
                    match action {
                        Action::Shift(_) => "shift".to_owned(),
                        Action::Reduce(rule) => format!("reduce {}", grammar.show_rule(rule)),
                        Action::Accept => "accept".to_owned(),
                        Action::Error => "error".to_owned(),
                    },
                );
            }
            let rule = match action {
                Action::Error => {
                    return Parsed::Refused { at, expected: self.expected(&word[..at]) };
                }
                Action::Shift(target) => {
                    stack.push((
                        tree.add(Node {
                            symbol: Symbol::Terminal(next),
                            rule: None,
                            children: Vec::new(),
                            start: at,
                        }),
                        target,
                    ));
                    at += 1;
                    continue;
                }
                Action::Accept if grammar.start_rule().index() >= self.cfg.rules.len() => {
                    return Parsed::Tree(tree);
                }
                Action::Accept => grammar.start_rule(),
                Action::Reduce(rule) => rule,
            };
            let children: Vec<usize> =
                stack.drain(stack.len() - grammar.rule(rule).body.len()..).map(|it| it.0).collect();
            let (symbol, start) = (
                Symbol::Nonterminal(grammar.rule(rule).head),
                children.first().map_or(at, |&it| tree.nodes[it].start),
            );
            let node = tree.add(Node { symbol, rule: Some(rule), children, start });
            listener.reduced(&tree, node);
            match self.automaton.states[stack.last().map_or(0, |it| it.1.index())].after(symbol) {
                Some(target) => stack.push((node, target)),
                None => return Parsed::Tree(tree),
            }
        }
        Parsed::TooLarge
    }

    /// What can follow a prefix. The row where the parser stops does not say: only LR(1) never
    /// reduces on a terminal that it will refuse.
    fn expected(&self, prefix: &[Terminal]) -> Vec<Terminal> {
        let mut states = vec![StateId(0)];
        prefix.iter().for_each(|&next| _ = self.takes(&mut states, next));
        let terminals = (0..self.grammar.terminal_count() as u32).map(Terminal);
        terminals.filter(|&next| self.takes(&mut states.clone(), next)).collect()
    }

    /// Reduces until `next` is shifted or accepted, if it ever is.
    fn takes(&self, states: &mut Vec<StateId>, next: Terminal) -> bool {
        for _ in 0..Tree::MOST_NODES {
            let rule = match self.table.actions(states[states.len() - 1])[next.index()] {
                Action::Error => return false,
                Action::Accept => return true,
                Action::Shift(target) => {
                    states.push(target);
                    return true;
                }
                Action::Reduce(rule) => self.grammar.rule(rule),
            };
            states.truncate(states.len() - rule.body.len());
            let below = &self.automaton.states[states[states.len() - 1].index()];
            states.extend(below.after(Symbol::Nonterminal(rule.head)));
        }
        false
    }
}

/// The NFA of section 5.4, of which the item sets are the subset construction.
fn describe_items(grammar: &Grammar, report: &mut Report) -> Graph {
    let rules = std::iter::once(grammar.start_rule()).chain(
        (0..grammar.rules().len() as u32).map(RuleId).filter(|&it| it != grammar.start_rule()),
    );
    let items: Vec<Item> = rules
        .flat_map(|rule| {
            (0..=grammar.rule(rule).body.len() as u32).map(move |dot| Item { rule, dot })
        })
        .collect();
    let mut first_of = vec![0; grammar.rules().len()];
    items
        .iter()
        .enumerate()
        .filter(|it| it.1.dot == 0)
        .for_each(|(at, it)| first_of[it.rule.index()] = at);
    let mut graph = Graph::new(Arrangement::Across);
    report.section("NFA of LR(0) items");
    report.row(["", "item", "move", "ε-moves"]);
    for (at, item) in items.iter().enumerate() {
        graph.add_node([item.show(grammar)], if at == 0 { Look::Round } else { Look::Plain });
        let next = item.next_symbol(grammar);
        let opened: Vec<usize> = next
            .and_then(Symbol::nonterminal)
            .into_iter()
            .flat_map(|it| grammar.rules_of(it))
            .map(|it| first_of[it.index()])
            .collect();
        next.into_iter().for_each(|symbol| graph.add_edge(at, at + 1, grammar.name(symbol)));
        opened.iter().for_each(|&to| graph.add_edge(at, to, "ε"));
        let step = next.map(|it| format!("{}→{}", grammar.name(it), at + 1)).unwrap_or_default();
        report.row([
            at.to_string(),
            item.show(grammar),
            step,
            opened.iter().map(usize::to_string).collect::<Vec<_>>().join(" "),
        ]);
    }
    graph
}
