//! Knuth's canonical LR(1) automaton (Amadio, section 5.5): each state of the LR(0) automaton,
//! once for each way in which its items can have look-aheads.

use etape_lexer::{Budget, TooLarge};
use fixedbitset::FixedBitSet;
use rustc_hash::FxHashMap;

use super::{Automaton, Grammar, Item, Lookaheads, State, StateId, Symbol};

/// The canonical LR(1) automaton, with its look-aheads.
#[non_exhaustive]
pub struct Canonical {
    pub automaton: Automaton,
    pub lookaheads: Lookaheads,
    /// For each state, the look-aheads of each of its [items](State::items).
    pub of_items: Vec<Vec<FixedBitSet>>,
}

const MAX_STATES: usize = 20_000;
const MAX_STEPS: usize = 10_000_000;
const MAX_CELLS: usize = 20_000_000;

impl Canonical {
    /// Splits the states of `lr0` by their look-aheads.
    pub fn new(grammar: &Grammar, lr0: &Automaton) -> Result<Canonical, TooLarge> {
        let mut states = Budget::new("the LR(1) automaton", MAX_STATES, "states");
        let mut steps = Budget::new("the LR(1) automaton", MAX_STEPS, "steps");
        let mut cells = Budget::new("the LR(1) automaton", MAX_CELLS, "cells");
        let first = grammar.first();
        let nullable = grammar.nullable();
        let mut end = FixedBitSet::with_capacity(grammar.terminal_count());
        end.insert(grammar.end().index());
        // A state is its LR(0) state, and the look-aheads of the kernel.
        let mut found = vec![(StateId(0), vec![end])];
        let mut numbers = FxHashMap::default();
        let mut result = Canonical {
            automaton: Automaton { states: Vec::new() },
            lookaheads: Vec::new(),
            of_items: Vec::new(),
        };
        while let Some((core, kernel)) = found.get(result.of_items.len()).cloned() {
            let core = &lr0.states[core.index()];
            let items = core.items(grammar);
            states.spend(1)?;
            steps.spend(items.len())?;
            cells.spend(grammar.terminal_count())?;
            let sets = close(grammar, &items, kernel, &first, &nullable);
            let position: FxHashMap<Item, usize> = items.iter().copied().zip(0..).collect();
            let mut follow = |target: StateId| {
                let kernel = lr0.states[target.index()]
                    .kernel
                    .iter()
                    .map(|&item| sets[position[&Item { dot: item.dot - 1, ..item }]].clone());
                *numbers.entry((target, kernel.collect::<Vec<_>>())).or_insert_with_key(|state| {
                    found.push(state.clone());
                    StateId(found.len() as u32 - 1)
                })
            };
            let shifts =
                core.shifts.iter().map(|&(terminal, target)| (terminal, follow(target))).collect();
            let gotos = core.gotos.iter().map(|&(head, target)| (head, follow(target))).collect();
            result.automaton.states.push(State { shifts, gotos, ..core.clone() });
            let complete = core
                .reductions
                .iter()
                .map(|&rule| Item { rule, dot: grammar.rule(rule).body.len() as u32 });
            result.lookaheads.push(complete.map(|item| sets[position[&item]].clone()).collect());
            result.of_items.push(sets);
        }
        Ok(result)
    }
}

/// The look-aheads of all the items, given those of the kernel. The items that the closure adds
/// for one nonterminal share a set: what can follow that nonterminal in the items that wait for it.
fn close(
    grammar: &Grammar,
    items: &[Item],
    kernel: Vec<FixedBitSet>,
    first: &[FixedBitSet],
    nullable: &FixedBitSet,
) -> Vec<FixedBitSet> {
    let mut nodes = FxHashMap::default();
    let mut sets = kernel.clone();
    let mut edges = vec![Vec::new(); kernel.len()];
    // For each item, the index of its set.
    let mut owners: Vec<usize> = (0..kernel.len()).collect();
    for item in &items[kernel.len()..] {
        owners.push(*nodes.entry(grammar.rule(item.rule).head).or_insert_with(|| {
            sets.push(FixedBitSet::with_capacity(grammar.terminal_count()));
            edges.push(Vec::new());
            sets.len() - 1
        }));
    }
    for (item, &owner) in items.iter().zip(&owners) {
        if let [Symbol::Nonterminal(awaited), rest @ ..] =
            &grammar.rule(item.rule).body[item.dot as usize..]
            && let Some(&node) = nodes.get(awaited)
            && super::analysis::add_first(rest, first, nullable, &mut sets[node])
        {
            edges[node].push(owner as u32);
        }
    }
    super::digraph::propagate(&edges, &mut sets);
    owners.into_iter().map(|owner| sets[owner].clone()).collect()
}
