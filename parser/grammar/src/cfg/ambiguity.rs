//! A bounded search for a sentence that a conflict lets the parser read in two ways.
//!
//! Two parsers start in the state of the conflict, and each takes one of its actions. They then
//! read the same symbols, terminal or not, and reduce as they like. Their common stack is unknown,
//! and is guessed downwards as reductions need it. If their stacks become equal again, what they
//! read has two derivations. The idea is that of Isradisaikul and Myers (PLDI 2015), on whole states
//! rather than on items.

use std::cmp::Reverse;
use std::collections::BinaryHeap;
use std::rc::Rc;

use fixedbitset::FixedBitSet;
use rustc_hash::FxHashSet;

use super::analysis::vanishes;
use super::{Action, Conflict, Example, RuleId, Search, StateId, Symbol, Table, Terminal, Witness};

/// One sentence, and two derivations of the part of it where they differ.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Ambiguity {
    pub example: Example,
    /// The first reduces by the conflict's first rule.
    pub readings: [Vec<Rc<Derivation>>; 2],
}

/// A tree whose leaves may be nonterminals.
#[derive(Debug, PartialEq, Eq)]
pub enum Derivation {
    Leaf(Symbol),
    Node(RuleId, Vec<Rc<Derivation>>),
}

const MOST_CONFIGURATIONS: usize = 40_000;
const DEEPEST_STACK: usize = 24;
/// What it costs to read a symbol that opens a new phrase for both parsers, against one that
/// carries on a phrase.
const DETOUR: usize = 4;

#[derive(Clone)]
struct Configuration {
    /// Each parser's states, with the tree that led to each but the first.
    stacks: [Vec<(StateId, Option<Rc<Derivation>>)>; 2],
    /// The symbols guessed before the conflict, and those read after it.
    before: Vec<Symbol>,
    after: Vec<Symbol>,
    /// The terminals that may come next, given the reductions since the last symbol.
    next: FixedBitSet,
    /// The reduction that each parser must make first.
    forced: [Option<RuleId>; 2],
    /// Whether the second parser shifts at the conflict, and has yet to.
    must_shift: bool,
    cost: usize,
}

struct Searcher<'a> {
    witness: &'a Witness<'a>,
    table: &'a Table,
    predecessors: Vec<Vec<StateId>>,
}

impl Witness<'_> {
    /// `None` means only that the search found nothing.
    pub fn ambiguity(&self, table: &Table, conflict: &Conflict) -> Option<Ambiguity> {
        let mut predecessors = vec![Vec::new(); self.automaton.states.len()];
        for (id, state) in (0..).map(StateId).zip(&self.automaton.states) {
            for (_, target) in state.moves() {
                predecessors[target.index()].push(id);
            }
        }
        let mut next = FixedBitSet::with_capacity(self.grammar.terminal_count());
        next.insert(conflict.terminal.index());
        let second = conflict.reductions.get(1).copied().filter(|_| conflict.shift.is_none());
        Searcher { witness: self, table, predecessors }.search(Configuration {
            stacks: [(); 2].map(|()| vec![(conflict.state, None)]),
            before: Vec::new(),
            after: Vec::new(),
            next,
            forced: [conflict.reductions.first().copied(), second],
            must_shift: second.is_none(),
            cost: 0,
        })
    }
}

impl Searcher<'_> {
    fn search(&self, start: Configuration) -> Option<Ambiguity> {
        let mut found = vec![Some(start)];
        let mut queue = BinaryHeap::from([Reverse((0, 0))]);
        let mut seen = FxHashSet::default();
        while let Some(Reverse((_, index))) = queue.pop() {
            let current = found[index].take()?;
            let states = current
                .stacks
                .each_ref()
                .map(|stack| stack.iter().map(|&(state, _)| state).collect::<Vec<_>>());
            let has_chosen = current.forced == [None; 2] && !current.must_shift;
            if has_chosen
                && states[0] == states[1]
                && let Some(ambiguity) = self.conclude(&current)
            {
                return Some(ambiguity);
            }
            let key = (states, current.next.clone(), current.forced, current.after.is_empty());
            if found.len() > MOST_CONFIGURATIONS || !seen.insert(key) {
                continue;
            }
            for next in self.successors(&current) {
                if next.stacks.iter().all(|stack| stack.len() <= DEEPEST_STACK) {
                    queue.push(Reverse((next.cost, found.len())));
                    found.push(Some(next));
                }
            }
        }
        None
    }

    fn successors(&self, current: &Configuration) -> Vec<Configuration> {
        let states = &self.witness.automaton.states;
        let tops = current.stacks.each_ref().map(|stack| stack[stack.len() - 1].0);
        let mut successors = Vec::new();
        if let Some((side, rule)) = (0..2).find_map(|side| Some((side, current.forced[side]?))) {
            self.reduce(current, side, rule, &mut successors);
            return successors;
        }
        for side in 0..if current.must_shift { 1 } else { 2 } {
            for &rule in &states[tops[side].index()].reductions {
                self.reduce(current, side, rule, &mut successors);
            }
        }
        for (symbol, _) in states[tops[0].index()].moves() {
            successors.extend(self.read(current, tops, symbol));
        }
        successors
    }

    /// Reduces; or, if the stack is not known deep enough, guesses one more state under it.
    fn reduce(
        &self,
        current: &Configuration,
        side: usize,
        id: RuleId,
        out: &mut Vec<Configuration>,
    ) {
        let grammar = self.witness.grammar;
        let states = &self.witness.automaton.states;
        let rule = grammar.rule(id);
        let stack = &current.stacks[side];
        let top = stack[stack.len() - 1].0;
        let mut next = current.next.clone();
        for terminal in current.next.ones() {
            next.set(
                terminal,
                self.table.allows(top, Terminal(terminal as u32), Action::Reduce(id)),
            );
        }
        if next.is_clear() {
            return;
        }
        if stack.len() <= rule.body.len() {
            let symbol = rule.body[rule.body.len() - stack.len()];
            for &below in &self.predecessors[stack[0].0.index()] {
                let mut deeper = Configuration { cost: current.cost + 1, ..current.clone() };
                for stack in &mut deeper.stacks {
                    stack[0].1 = Some(Rc::new(Derivation::Leaf(symbol)));
                    stack.insert(0, (below, None));
                }
                deeper.before.insert(0, symbol);
                deeper.forced[side] = Some(id);
                out.push(deeper);
            }
            return;
        }
        let base = stack.len() - rule.body.len();
        let Some(target) = states[stack[base - 1].0.index()].after(Symbol::Nonterminal(rule.head))
        else {
            return;
        };
        let cost = current.cost + usize::from(rule.body.is_empty());
        let mut reduced = Configuration { next, cost, ..current.clone() };
        let children = reduced.stacks[side].drain(base..).filter_map(|(_, tree)| tree).collect();
        reduced.stacks[side].push((target, Some(Rc::new(Derivation::Node(id, children)))));
        reduced.forced[side] = None;
        out.push(reduced);
    }

    fn read(
        &self,
        current: &Configuration,
        tops: [StateId; 2],
        symbol: Symbol,
    ) -> Option<Configuration> {
        let Witness { grammar, automaton, first, nullable, shortest } = self.witness;
        let [ours, theirs] = tops.map(|top| automaton.states[top.index()].after(symbol));
        let targets = [ours?, theirs?];
        let fits = match symbol {
            Symbol::Terminal(terminal) => {
                let shifts = |side: usize| {
                    self.table.allows(tops[side], terminal, Action::Shift(targets[side]))
                };
                current.next[terminal.index()] && shifts(0) && shifts(1)
            }
            // The conflict's own terminal must be read as it stands.
            Symbol::Nonterminal(_) if current.after.is_empty() => false,
            Symbol::Nonterminal(head) => {
                (vanishes(symbol, nullable) || !first[head.index()].is_disjoint(&current.next))
                    && shortest.of(&[symbol]).is_some()
            }
        };
        if !fits {
            return None;
        }
        let kernels = tops.iter().flat_map(|top| &automaton.states[top.index()].kernel);
        let carries_on = kernels.into_iter().any(|item| item.next_symbol(grammar) == Some(symbol));
        let cost = current.cost + if carries_on || current.after.is_empty() { 1 } else { DETOUR };
        let mut moved = Configuration { cost, must_shift: false, ..current.clone() };
        for (stack, target) in moved.stacks.iter_mut().zip(targets) {
            stack.push((target, Some(Rc::new(Derivation::Leaf(symbol)))));
        }
        moved.after.push(symbol);
        moved.next.insert_range(..);
        Some(moved)
    }

    /// Puts what the two parsers agree on into a whole sentence.
    fn conclude(&self, met: &Configuration) -> Option<Ambiguity> {
        let Witness { grammar, shortest, .. } = self.witness;
        let Search::Found(mut symbols) =
            self.witness.prefix(met.stacks[0][0].0, grammar.end(), &[])
        else {
            return None;
        };
        let before = shortest.of(&[&symbols[..], &met.before].concat())?;
        let mut readings = met
            .stacks
            .each_ref()
            .map(|stack| stack.iter().filter_map(|(_, tree)| tree.clone()).collect::<Vec<_>>());
        symbols.extend(readings[0].iter().map(|tree| match **tree {
            Derivation::Leaf(symbol) => symbol,
            Derivation::Node(rule, _) => Symbol::Nonterminal(grammar.rule(rule).head),
        }));
        let after = [shortest.of(&met.after)?, self.witness.completion(&symbols, None)?].concat();
        let differing: Vec<usize> =
            (0..readings[0].len()).filter(|&at| readings[0][at] != readings[1][at]).collect();
        for reading in &mut readings {
            *reading = reading[*differing.first()?..=*differing.last()?].to_vec();
        }
        Some(Ambiguity { example: Example { before, after }, readings })
    }
}
