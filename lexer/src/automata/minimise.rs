//! Moore's minimisation: split blocks of states until no character tells two of a block apart.

use std::collections::BTreeMap;

use rustc_hash::FxHashMap;

use super::{Dfa, DfaState, MAX_STEPS};
use crate::{Budget, TooLarge};

/// Builds the smallest DFA that accepts the same pattern as `dfa` after every word.
pub fn minimise(dfa: &Dfa) -> Result<Minimal, TooLarge> {
    let states: Vec<DfaState> = (0..dfa.state_count() as u32).map(DfaState).collect();
    let predecessors = predecessors(dfa);
    let mut steps = Budget::new("the minimal DFA", 4 * MAX_STEPS, "steps");
    let mut partition = Partition { block_of: vec![0; states.len()], sizes: vec![states.len()] };
    let mut rounds = vec![partition.split(&states, |_, state| dfa.accepts[state.index()])];
    let mut suspects = states;
    loop {
        steps.spend(suspects.len() * dfa.alphabet.class_count())?;
        let split_off = partition.split(&suspects, |block_of, state| {
            let row = dfa.moves[state.index()].iter();
            row.map(|target| block_of[target.index()]).collect::<Vec<_>>()
        });
        if split_off.is_empty() {
            return Ok(quotient(dfa, &partition, rounds));
        }
        // Only a state with a move into a new block can differ from its block in the next round.
        let moved = split_off.iter().flatten();
        suspects = moved.flat_map(|state| &predecessors[state.index()]).copied().collect();
        suspects.sort_unstable();
        suspects.dedup();
        rounds.push(split_off);
    }
}

/// A minimal DFA, and how it was found.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Minimal {
    pub dfa: Dfa,
    /// For each state of the original, the state that it became.
    pub merged_into: Vec<DfaState>,
    /// The blocks that each round split off, starting from one block of all the original's states.
    /// Round `n` separates the states that a word of `n` characters tells apart.
    pub rounds: Vec<Vec<Block>>,
}

type Block = Vec<DfaState>;

struct Partition {
    block_of: Vec<u32>,
    sizes: Vec<usize>,
}

impl Partition {
    /// Regroups `suspects` by `key`, apart from the other states of their blocks.
    fn split<Key: Eq + std::hash::Hash>(
        &mut self,
        suspects: &[DfaState],
        key: impl Fn(&[u32], DfaState) -> Key,
    ) -> Vec<Block> {
        let mut groups_by_block: BTreeMap<u32, FxHashMap<Key, Block>> = BTreeMap::new();
        for &state in suspects {
            let groups = groups_by_block.entry(self.block_of[state.index()]).or_default();
            groups.entry(key(&self.block_of, state)).or_default().push(state);
        }
        let mut split_off = Vec::new();
        for (block, groups) in groups_by_block {
            let mut groups: Vec<Block> = groups.into_values().collect();
            groups.sort_unstable_by_key(|group| (group.len(), group[0]));
            if groups.iter().map(Vec::len).sum::<usize>() == self.sizes[block as usize] {
                // Some group must keep the block's number; the largest makes the fewest suspects.
                groups.pop();
            }
            for group in groups {
                for state in &group {
                    self.block_of[state.index()] = self.sizes.len() as u32;
                }
                self.sizes[block as usize] -= group.len();
                self.sizes.push(group.len());
                split_off.push(group);
            }
        }
        split_off
    }
}

fn predecessors(dfa: &Dfa) -> Vec<Vec<DfaState>> {
    let mut predecessors = vec![Vec::new(); dfa.state_count()];
    for (source, row) in (0..).map(DfaState).zip(&dfa.moves) {
        for target in row {
            let known = &mut predecessors[target.index()];
            if known.last() != Some(&source) {
                known.push(source);
            }
        }
    }
    predecessors
}

/// One state for each block, in the order of their first members, so the dead state stays first.
fn quotient(dfa: &Dfa, partition: &Partition, rounds: Vec<Vec<Block>>) -> Minimal {
    let mut state_of_block = vec![None; partition.sizes.len()];
    let mut representatives = Vec::new();
    let mut merged_into = Vec::new();
    for (state, &block) in partition.block_of.iter().enumerate() {
        merged_into.push(*state_of_block[block as usize].get_or_insert_with(|| {
            representatives.push(state);
            DfaState(representatives.len() as u32 - 1)
        }));
    }
    let rename = |states: &[DfaState]| states.iter().map(|old| merged_into[old.index()]).collect();
    let dfa = Dfa {
        alphabet: dfa.alphabet.clone(),
        starts: rename(&dfa.starts),
        moves: representatives.iter().map(|&state| rename(&dfa.moves[state])).collect(),
        accepts: representatives.iter().map(|&state| dfa.accepts[state]).collect(),
    };
    Minimal { dfa, merged_into, rounds }
}
