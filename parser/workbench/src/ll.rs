//! The LL(1) table, its pushdown automaton, and parsing with it (Amadio, section 4.2).

use std::collections::BTreeMap;

use etape_draw::Report;
use etape_grammar::cfg::{Grammar, Nonterminal, Rule, RuleId, Shortest, Symbol, Terminal, Word};
use etape_lexer::TooLarge;

use crate::parsing::{Parsed, Trace, Tree};
use crate::{Cfg, limits, spaced};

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
        let (first, nullable, follow) = (grammar.first(), grammar.nullable(), grammar.follow());
        let lookahead = |rule: &Rule| {
            let mut next = fixedbitset::FixedBitSet::with_capacity(grammar.terminal_count());
            if etape_grammar::cfg::add_first(&rule.body, &first, &nullable, &mut next) {
                next.union_with(&follow[rule.head.index()]);
            }
            next
        };
        limits::LL_ENTRIES.check(cfg.rules.iter().map(|it| lookahead(it).count_ones(..)).sum())?;
        let mut cells: BTreeMap<_, Vec<RuleId>> = BTreeMap::new();
        for (rule, id) in cfg.rules.iter().zip((0..).map(RuleId)) {
            lookahead(rule).ones().for_each(|terminal| {
                cells.entry((rule.head, Terminal(terminal as u32))).or_default().push(id)
            });
        }
        Ok(LlTable { cfg, grammar, cells })
    }

    /// How many there are, and the first few in words, each with an input that leads to it.
    pub(crate) fn conflicts(&self, most: usize) -> (usize, Vec<String>) {
        let all: Vec<_> = self.cells.iter().filter(|cell| cell.1.len() > 1).collect();
        let before = if all.is_empty() { Vec::new() } else { self.shortest_contexts() };
        let describe = |&(&(head, next), rules): &(&(Nonterminal, Terminal), &Vec<RuleId>)| {
            let (next, rules) = (
                self.grammar.name(Symbol::Terminal(next)),
                rules.iter().map(|&it| self.grammar.show_rule(it)),
            );
            let example = before[head.index()].as_ref().map(|word| {
                format!(
                    ", as in {}",
                    spaced(
                        word.iter()
                            .map(|it| self.cfg.name(Symbol::Terminal(*it)))
                            .chain(["•", next])
                    )
                )
            });
            format!(
                "on {next}: {}{}",
                rules.collect::<Vec<_>>().join(" or "),
                example.unwrap_or_default()
            )
        };
        (all.len(), all.iter().take(most).map(describe).collect())
    }

    /// For each nonterminal, a shortest word that can come before it.
    fn shortest_contexts(&self) -> Vec<Option<Word>> {
        let (shortest, mut before) =
            (Shortest::new(self.grammar), vec![None; self.cfg.nonterminals.len()]);
        let mut queue = std::collections::BTreeSet::from([(0, Word::new(), self.cfg.start)]);
        while let Some((_, word, head)) = queue.pop_first() {
            if before[head.index()].is_some() {
                continue;
            }
            for body in self.grammar.rules_of(head).iter().map(|&it| &self.grammar.rule(it).body) {
                let mut prefix = word.clone();
                for &symbol in body {
                    queue.extend(symbol.nonterminal().map(|it| (prefix.len(), prefix.clone(), it)));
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
        let name = |symbol| self.grammar.name(symbol);
        let body = |rule: RuleId| spaced(self.grammar.rule(rule).body.iter().map(|&it| name(it)));
        let terminals = (0..self.grammar.terminal_count() as u32).map(Terminal);
        report.section("LL(1) table");
        report.row([""].into_iter().chain(terminals.clone().map(|it| name(Symbol::Terminal(it)))));
        for head in self.cfg.heads() {
            let cell = |next| {
                crate::lr::cell_text(
                    self.cells.get(&(head, next)).into_iter().flatten().map(|&it| body(it)),
                )
            };
            report.row(
                [name(Symbol::Nonterminal(head)).to_owned()]
                    .into_iter()
                    .chain(terminals.clone().map(cell)),
            );
        }
        report.section("Pushdown automaton");
        if self.cells.len() > MOST_CELLS {
            report.line(format!("It is shown for up to {MOST_CELLS} cells that hold a rule."));
            return Ok(());
        }
        report.line(format!(
            "It starts in q with {} {} on its stack, and accepts by an empty stack.",
            name(Symbol::Nonterminal(self.cfg.start)),
            name(Symbol::Terminal(self.grammar.end()))
        ));
        report.line("In the state q_a it has read a, and has yet to match it.");
        report.row(["state", "read", "pop", "new state", "push"]);
        for (next, terminal) in terminals.map(|it| (it, name(Symbol::Terminal(it)))) {
            let holding = format!("q_{terminal}");
            for (state, read) in [("q", terminal), (&holding, "ε")] {
                report.row([state, read, terminal, "q", "ε"]);
                for head in self.cfg.heads() {
                    self.cells.get(&(head, next)).into_iter().flatten().for_each(|&it| {
                        report.row([
                            state,
                            read,
                            name(Symbol::Nonterminal(head)),
                            &holding,
                            &body(it),
                        ])
                    });
                }
            }
        }
        Ok(())
    }

    /// The table must have no conflict.
    pub(crate) fn parse(&self, word: &[Terminal], trace: &mut Trace) -> Parsed {
        let (mut stack, mut at, mut rules) =
            (vec![Symbol::Nonterminal(self.cfg.start)], 0, Vec::new());
        let mut rules_at_match = 0;
        loop {
            let next = word.get(at).copied().unwrap_or(self.grammar.end());
            let names = stack.iter().rev().map(|&it| self.cfg.name(it));
            let shown = if trace.is_on() { crate::spaced_up_to(names, 16) } else { String::new() };
            match stack.last().copied() {
                None if at == word.len() => {
                    trace.step(shown, at, "accept".to_owned());
                    return Tree::of_leftmost(self.cfg, &rules)
                        .map_or(Parsed::TooLarge, Parsed::Tree);
                }
                Some(top) if top == Symbol::Terminal(next) => {
                    trace.step(shown, at, format!("match {}", self.cfg.name(top)));
                    stack.pop();
                    (at, rules_at_match) = (at + 1, rules.len());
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

    /// What could have come next. The rules predicted since the last match have made symbols vanish
    /// that another terminal would have entered.
    fn expected(&self, mut stack: Vec<Symbol>, predicted: &[RuleId]) -> Vec<Terminal> {
        let (first, nullable) = (self.grammar.first(), self.grammar.nullable());
        let mut expected = fixedbitset::FixedBitSet::with_capacity(self.grammar.terminal_count());
        stack.reverse();
        if etape_grammar::cfg::add_first(&stack, &first, &nullable, &mut expected) {
            expected.insert(self.grammar.end().index());
        }
        for &rule in predicted {
            expected.union_with(&first[self.grammar.rule(rule).head.index()]);
        }
        expected.ones().map(|it| Terminal(it as u32)).collect()
    }
}
