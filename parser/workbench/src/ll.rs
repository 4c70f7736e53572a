//! The LL(1) table, its pushdown automaton, and parsing with it (Amadio, section 4.2).

use std::collections::{BTreeMap, BTreeSet};

use etape_draw::Report;
use etape_grammar::cfg::{
    Grammar, Nonterminal, Rule, RuleId, Shortest, Symbol, Terminal, Word, add_first,
};
use etape_lexer::TooLarge;
use fixedbitset::FixedBitSet;

use crate::parsing::{Parsed, Trace, Tree};
use crate::{Cfg, cell_text, limits, spaced, spaced_up_to};

pub(crate) struct LlTable<'a> {
    cfg: &'a Cfg,
    grammar: &'a Grammar,
    cells: BTreeMap<(Nonterminal, Terminal), Vec<RuleId>>,
}

/// The automaton of a larger table is left out.
const MOST_CELLS: usize = 5000;
/// A conflict that only a longer input reaches has no example.
const LONGEST_EXAMPLE: usize = 200;

impl<'a> LlTable<'a> {
    /// A rule goes under each terminal that can start its body or, if that is nullable, follow its head.
    pub(crate) fn new(cfg: &'a Cfg, grammar: &'a Grammar) -> Result<Self, TooLarge> {
        let first = grammar.first();
        let nullable = grammar.nullable();
        let follow = grammar.follow();
        let lookahead = |rule: &Rule| {
            let mut next = FixedBitSet::with_capacity(grammar.terminal_count());
            if add_first(&rule.body, &first, &nullable, &mut next) {
                next.union_with(&follow[rule.head.index()]);
            }
            next
        };
        limits::LL_ENTRIES
            .check(cfg.rules.iter().map(|rule| lookahead(rule).count_ones(..)).sum())?;
        let mut cells: BTreeMap<_, Vec<RuleId>> = BTreeMap::new();
        for (rule, id) in cfg.rules.iter().zip((0..).map(RuleId)) {
            for terminal in lookahead(rule).ones() {
                cells.entry((rule.head, Terminal(terminal as u32))).or_default().push(id);
            }
        }
        Ok(LlTable { cfg, grammar, cells })
    }

    /// The rules to choose from, with `head` on the stack and `next` in the input.
    fn rules(&self, head: Nonterminal, next: Terminal) -> &[RuleId] {
        self.cells.get(&(head, next)).map_or(&[], Vec::as_slice)
    }

    /// The number of conflicts, and a description of the first `most`, each with an input that leads to it.
    pub(crate) fn conflicts(&self, most: usize) -> (usize, Vec<String>) {
        let crowded: Vec<_> = self.cells.iter().filter(|(_, rules)| rules.len() > 1).collect();
        if crowded.is_empty() {
            return (0, Vec::new());
        }
        let before = self.shortest_contexts();
        let mut texts = Vec::new();
        for &(&(head, next), rules) in crowded.iter().take(most) {
            let next = self.grammar.name(Symbol::Terminal(next));
            let rules: Vec<String> =
                rules.iter().map(|&rule| self.grammar.show_rule(rule)).collect();
            let mut text = format!("on {next}: {}", rules.join(" or "));
            if let Some(word) = &before[head.index()] {
                let read = word.iter().map(|&terminal| self.cfg.name(Symbol::Terminal(terminal)));
                text += &format!(", as in {}", spaced(read.chain(["•", next])));
            }
            texts.push(text);
        }
        (crowded.len(), texts)
    }

    /// For each nonterminal, a shortest word that can come before it.
    fn shortest_contexts(&self) -> Vec<Option<Word>> {
        let shortest = Shortest::new(self.grammar);
        let mut before = vec![None; self.cfg.nonterminals.len()];
        let mut queue = BTreeSet::from([(0, Word::new(), self.cfg.start)]);
        while let Some((_, word, head)) = queue.pop_first() {
            if before[head.index()].is_some() {
                continue;
            }
            for &rule in self.grammar.rules_of(head) {
                let mut prefix = word.clone();
                for &symbol in &self.grammar.rule(rule).body {
                    if let Symbol::Nonterminal(inner) = symbol {
                        queue.insert((prefix.len(), prefix.clone(), inner));
                    }
                    match shortest.of(&[symbol]) {
                        Some(more) if prefix.len() + more.len() <= LONGEST_EXAMPLE => {
                            prefix.extend(more)
                        }
                        _ => break,
                    }
                }
            }
            before[head.index()] = Some(word);
        }
        before
    }

    pub(crate) fn describe(&self, report: &mut Report) -> Result<(), TooLarge> {
        limits::PRINTED_CELLS.check(self.cfg.nonterminals.len() * self.grammar.terminal_count())?;
        report.section("LL(1) table");
        let names = self.terminals().map(|next| self.grammar.name(Symbol::Terminal(next)));
        report.row([""].into_iter().chain(names));
        for head in self.cfg.heads() {
            let mut row = vec![self.grammar.name(Symbol::Nonterminal(head)).to_owned()];
            for next in self.terminals() {
                row.push(cell_text(
                    self.rules(head, next).iter().map(|&rule| self.body_text(rule)),
                ));
            }
            report.row(row);
        }
        self.describe_automaton(report);
        Ok(())
    }

    fn describe_automaton(&self, report: &mut Report) {
        let name = |symbol| self.grammar.name(symbol);
        report.section("Pushdown automaton");
        if self.cells.len() > MOST_CELLS {
            report.line(format!("It is shown for up to {MOST_CELLS} cells that hold a rule."));
            return;
        }
        report.line(format!(
            "It starts in q with {} {} on its stack, and accepts by an empty stack.",
            name(Symbol::Nonterminal(self.cfg.start)),
            name(Symbol::Terminal(self.grammar.end()))
        ));
        report.line("In the state q_a it has read a, and has yet to match it.");
        report.row(["state", "read", "pop", "new state", "push"]);
        for next in self.terminals() {
            let terminal = name(Symbol::Terminal(next));
            let holding = format!("q_{terminal}");
            for (state, read) in [("q", terminal), (&holding, "ε")] {
                report.row([state, read, terminal, "q", "ε"]);
                for head in self.cfg.heads() {
                    let popped = name(Symbol::Nonterminal(head));
                    for &rule in self.rules(head, next) {
                        report.row([state, read, popped, &holding, &self.body_text(rule)]);
                    }
                }
            }
        }
    }

    fn terminals(&self) -> impl Iterator<Item = Terminal> {
        (0..self.grammar.terminal_count() as u32).map(Terminal)
    }

    fn body_text(&self, rule: RuleId) -> String {
        spaced(self.grammar.rule(rule).body.iter().map(|&symbol| self.grammar.name(symbol)))
    }

    /// The table must have no conflict.
    pub(crate) fn parse(&self, word: &[Terminal], trace: &mut Trace) -> Parsed {
        let mut stack = vec![Symbol::Nonterminal(self.cfg.start)];
        let mut at = 0;
        let mut rules = Vec::new();
        let mut rules_at_match = 0;
        loop {
            let next = word.get(at).copied().unwrap_or(self.grammar.end());
            let names = stack.iter().rev().map(|&symbol| self.cfg.name(symbol));
            let shown = if trace.is_on() { spaced_up_to(names, 16) } else { String::new() };
            match stack.last().copied() {
                None if at == word.len() => {
                    trace.step(shown, at, "accept".to_owned());
                    return Tree::of_leftmost(self.cfg, &rules)
                        .map_or(Parsed::TooLarge, Parsed::Tree);
                }
                Some(top) if top == Symbol::Terminal(next) => {
                    trace.step(shown, at, format!("match {}", self.cfg.name(top)));
                    stack.pop();
                    at += 1;
                    rules_at_match = rules.len();
                }
                Some(Symbol::Nonterminal(top)) if self.cells.contains_key(&(top, next)) => {
                    if rules.len() > Tree::MOST_NODES {
                        return Parsed::TooLarge;
                    }
                    let rule = self.cells[&(top, next)][0];
                    trace.step(shown, at, format!("predict {}", self.grammar.show_rule(rule)));
                    stack.pop();
                    stack.extend(self.grammar.rule(rule).body.iter().rev());
                    rules.push(rule);
                }
                _ => {
                    trace.step(shown, at, "error".to_owned());
                    return Parsed::Refused {
                        at,
                        expected: self.expected(stack, &rules[rules_at_match..]),
                    };
                }
            }
        }
    }

    /// The terminals that could have come next: those that start the stack, and those that start
    /// a nonterminal that was replaced since the last match.
    fn expected(&self, mut stack: Vec<Symbol>, predicted: &[RuleId]) -> Vec<Terminal> {
        let first = self.grammar.first();
        let nullable = self.grammar.nullable();
        let mut expected = FixedBitSet::with_capacity(self.grammar.terminal_count());
        stack.reverse();
        if add_first(&stack, &first, &nullable, &mut expected) {
            expected.insert(self.grammar.end().index());
        }
        for &rule in predicted {
            expected.union_with(&first[self.grammar.rule(rule).head.index()]);
        }
        expected.ones().map(|terminal| Terminal(terminal as u32)).collect()
    }
}
