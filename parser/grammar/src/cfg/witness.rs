//! Inputs that lead a parser to a conflict, and on from there to the end of a sentence.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use fixedbitset::FixedBitSet;
use rustc_hash::FxHashSet;

use super::analysis::vanishes;
use super::words::Starting;
use super::{Automaton, Grammar, Item, RuleId, Shortest, StateId, Symbol, Terminal, Word};

/// Finds examples in one automaton.
pub struct Witness<'a> {
    pub(super) grammar: &'a Grammar,
    pub(super) automaton: &'a Automaton,
    pub(super) shortest: Shortest,
    pub(super) first: Vec<FixedBitSet>,
    pub(super) nullable: FixedBitSet,
}

/// The outcome of a bounded search.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Search<T> {
    Found(T),
    /// The search was complete.
    Absent,
    GaveUp,
}

/// A sentence, cut where the parser must choose.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Example {
    pub before: Word,
    pub after: Word,
}

const MOST_CONTEXTS: usize = 20_000;

impl<'a> Witness<'a> {
    /// Prepares searches in the LR(0) automaton of `grammar`.
    pub fn new(grammar: &'a Grammar, automaton: &'a Automaton) -> Self {
        let shortest = Shortest::new(grammar);
        let first = grammar.first();
        let nullable = grammar.nullable();
        Self { grammar, automaton, shortest, first, nullable }
    }

    /// The symbols with the shortest word that lead to `goal` so that each of `rules` may be
    /// reduced there before `next`. If there are none, a canonical LR(1) parser has no such state.
    ///
    /// This explores the LR(1) automaton with all look-aheads but `next` forgotten: a context is an
    /// LR(0) state with those of its kernel items that `next` can follow.
    pub fn prefix(&self, goal: StateId, next: Terminal, rules: &[RuleId]) -> Search<Vec<Symbol>> {
        let grammar = self.grammar;
        let complete = |&rule: &RuleId| Item { rule, dot: grammar.rule(rule).body.len() as u32 };
        let start = Item { rule: grammar.start_rule(), dot: 0 };
        let followed = if next == grammar.end() { vec![start] } else { Vec::new() };
        let mut queue = BinaryHeap::from([Reverse((0, Vec::new(), StateId(0), followed))]);
        let mut seen = FxHashSet::default();
        while let Some(Reverse((length, path, state, kernel))) = queue.pop() {
            if !seen.insert((state, kernel.clone())) {
                continue;
            } else if seen.len() > MOST_CONTEXTS {
                return Search::GaveUp;
            }
            let followed = self.close(state, kernel, next);
            if state == goal && rules.iter().all(|rule| followed.contains(&complete(rule))) {
                return Search::Found(path);
            }
            for (symbol, target) in self.automaton.states[state.index()].moves() {
                let moving =
                    followed.iter().filter(|item| item.next_symbol(grammar) == Some(symbol));
                let mut kernel: Vec<Item> =
                    moving.map(|&item| Item { dot: item.dot + 1, ..item }).collect();
                kernel.sort_unstable();
                if !seen.contains(&(target, kernel.clone())) {
                    // A symbol with no word is a last resort, but still decides the question.
                    let cost = self.shortest.of(&[symbol]).map_or(1 << 16, |word| word.len());
                    queue.push(Reverse((
                        length + cost,
                        [&path[..], &[symbol]].concat(),
                        target,
                        kernel,
                    )));
                }
            }
        }
        Search::Absent
    }

    /// The items of a state that `next` can follow, given those of its kernel.
    fn close(&self, state: StateId, mut followed: Vec<Item>, next: Terminal) -> Vec<Item> {
        let grammar = self.grammar;
        let mut opened = FixedBitSet::with_capacity(grammar.nonterminal_count());
        let mut open = |item: Item, followed: &mut Vec<Item>| {
            if let Some(Symbol::Nonterminal(head)) = item.next_symbol(grammar)
                && !opened.put(head.index())
            {
                followed.extend(grammar.rules_of(head).iter().map(|&rule| Item { rule, dot: 0 }));
            }
        };
        let beyond =
            |item: Item| grammar.rule(item.rule).body.get(item.dot as usize + 1..).unwrap_or(&[]);
        for item in self.automaton.states[state.index()].items(grammar) {
            if self.can_start(beyond(item), next) {
                open(item, &mut followed);
            }
        }
        let mut done = 0;
        while let Some(&item) = followed.get(done) {
            if beyond(item).iter().all(|&symbol| vanishes(symbol, &self.nullable)) {
                open(item, &mut followed);
            }
            done += 1;
        }
        followed
    }

    fn can_start(&self, symbols: &[Symbol], next: Terminal) -> bool {
        let solid = symbols.iter().position(|&symbol| !vanishes(symbol, &self.nullable));
        symbols[..solid.map_or(symbols.len(), |at| at + 1)].iter().any(|&symbol| match symbol {
            Symbol::Terminal(terminal) => terminal == next,
            Symbol::Nonterminal(head) => self.first[head.index()][next.index()],
        })
    }

    /// A shortest sentence in which, after `prefix` and before `next`, the parser must reduce by
    /// `rule`; or, with no rule, must shift.
    pub fn example(
        &self,
        prefix: &[Symbol],
        next: Terminal,
        rule: Option<RuleId>,
    ) -> Option<Example> {
        let mut symbols = prefix.to_vec();
        let after = match rule.map(|rule| self.grammar.rule(rule)) {
            Some(rule) => {
                symbols.truncate(symbols.len().checked_sub(rule.body.len())?);
                symbols.push(Symbol::Nonterminal(rule.head));
                self.completion(&symbols, Some(&self.shortest.starting_with(self.grammar, next)))?
            }
            None => {
                symbols.push(Symbol::Terminal(next));
                [vec![next], self.completion(&symbols, None)?].concat()
            }
        };
        Some(Example { before: self.shortest.of(prefix)?, after })
    }

    /// A shortest word that ends a sentence, for a parser that has `symbols` on its stack. Each
    /// step finishes a kernel item and reduces it, so only the top of the stack ever changes.
    pub(super) fn completion(
        &self,
        symbols: &[Symbol],
        first: Option<&Starting<'_>>,
    ) -> Option<Word> {
        let grammar = self.grammar;
        let states = &self.automaton.states;
        if symbols == [Symbol::Nonterminal(grammar.rule(grammar.start_rule()).head)] {
            return Some(Vec::new());
        }
        let mut stack = vec![StateId(0)];
        for &symbol in symbols {
            stack.push(states[stack.last()?.index()].after(symbol)?);
        }
        let mut queue =
            BinaryHeap::from([Reverse((0, Word::new(), Some((symbols.len(), *stack.last()?))))]);
        let mut seen = FxHashSet::default();
        while let Some(Reverse((_, word, top))) = queue.pop() {
            let first = first.filter(|_| word.is_empty());
            let Some((height, state)) = top else {
                match first {
                    Some(first) if first.first != grammar.end() => continue,
                    _ => return Some(word),
                }
            };
            if !seen.insert((height, state, first.is_some())) {
                continue;
            }
            for item in &states[state.index()].kernel {
                let rule = grammar.rule(item.rule);
                let base = height - item.dot as usize;
                let rest = &rule.body[item.dot as usize..];
                let top = states[stack[base].index()].after(Symbol::Nonterminal(rule.head));
                let any = self.shortest.of(rest).filter(|word| first.is_none() || word.is_empty());
                for ending in any.into_iter().chain(first.and_then(|first| first.of(rest))) {
                    let word = [&word[..], &ending].concat();
                    queue.push(Reverse((word.len(), word, top.map(|state| (base + 1, state)))));
                }
            }
        }
        None
    }
}
