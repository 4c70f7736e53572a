//! The LL(1) table, its pushdown automaton, and parsing with it (Amadio, section 4.2).

use std::collections::BTreeMap;

use etape_draw::Report;
use etape_grammar::cfg::{Grammar, Nonterminal, RuleId, Shortest, Symbol, Terminal, Word};

use crate::parsing::{Parsed, Trace, Tree};
use crate::{Cfg, spaced};

pub(crate) struct LlTable<'a> {
    cfg: &'a Cfg,
    grammar: &'a Grammar,
    cells: BTreeMap<(Nonterminal, Terminal), Vec<RuleId>>,
}

/// The automaton of a larger table is left out.
const MOST_CELLS: usize = 5000;

impl<'a> LlTable<'a> {
    /// A rule goes under each terminal that can start its body or, if that is nullable, follow its head.
    pub(crate) fn new(cfg: &'a Cfg, grammar: &'a Grammar) -> Self {
        let (first, nullable, follow) = (grammar.first(), grammar.nullable(), grammar.follow());
        let mut cells: BTreeMap<_, Vec<RuleId>> = BTreeMap::new();
        for (rule, id) in cfg.rules.iter().zip((0..).map(RuleId)) {
            let mut next = fixedbitset::FixedBitSet::with_capacity(grammar.terminal_count());
            if etape_grammar::cfg::add_first(&rule.body, &first, &nullable, &mut next) {
                next.union_with(&follow[rule.head.index()]);
            }
            next.ones().for_each(|terminal| {
                cells.entry((rule.head, Terminal(terminal as u32))).or_default().push(id)
            });
        }
        LlTable { cfg, grammar, cells }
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
                for (at, inner) in
                    body.iter().enumerate().filter_map(|(at, it)| Some((at, it.nonterminal()?)))
                {
                    queue.extend(
                        shortest.of(&body[..at]).map(|more| {
                            (word.len() + more.len(), [&word[..], &more].concat(), inner)
                        }),
                    );
                }
            }
            before[head.index()] = Some(word);
        }
        before
    }

    pub(crate) fn describe(&self, report: &mut Report) {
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
        if self.cells.len() > MOST_CELLS {
            return;
        }
        report.section("Pushdown automaton");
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
    }

    /// The table must have no conflict.
    pub(crate) fn parse(&self, word: &[Terminal], trace: &mut Trace) -> Parsed {
        let (mut stack, mut at, mut rules) =
            (vec![Symbol::Nonterminal(self.cfg.start)], 0, Vec::new());
        loop {
            let next = word.get(at).copied().unwrap_or(self.grammar.end());
            let names = stack.iter().rev().map(|&it| self.cfg.name(it));
            let shown = if trace.is_on() { crate::spaced_up_to(names, 16) } else { String::new() };
            let expected = match stack.pop() {
                None if at == word.len() => {
                    trace.step(shown, at, "accept".to_owned());
                    return Tree::of_leftmost(self.cfg, &rules)
                        .map_or(Parsed::TooLarge, Parsed::Tree);
                }
                Some(Symbol::Terminal(top)) if top == next => {
                    trace.step(
                        shown,
                        at,
                        format!("match {}", self.cfg.name(Symbol::Terminal(top))),
                    );
                    at += 1;
                    continue;
                }
                Some(Symbol::Nonterminal(top)) => match self.cells.get(&(top, next)) {
                    Some(_) if rules.len() > Tree::MOST_NODES => return Parsed::TooLarge,
                    Some(cell) => {
                        trace.step(
                            shown,
                            at,
                            format!("predict {}", self.grammar.show_rule(cell[0])),
                        );
                        stack.extend(self.grammar.rule(cell[0]).body.iter().rev());
                        rules.push(cell[0]);
                        continue;
                    }
                    None => self
                        .cells
                        .range((top, Terminal(0))..=(top, self.grammar.end()))
                        .map(|cell| cell.0.1)
                        .collect(),
                },
                Some(Symbol::Terminal(top)) => vec![top],
                None => vec![self.grammar.end()],
            };
            trace.step(shown, at, "error".to_owned());
            return Parsed::Refused { at, expected };
        }
    }
}
