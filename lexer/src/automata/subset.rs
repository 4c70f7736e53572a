//! The subset construction: from an NFA to a DFA.

use rustc_hash::FxHashMap;

use super::{Alphabet, Dfa, DfaState, MAX_DFA_STATES, MAX_STEPS, Nfa, NfaState};
use crate::{Budget, TooLarge};

/// Builds the DFA whose states are the sets of states that `nfa` can be in.
pub fn determinise(nfa: &Nfa) -> Result<Subsets, TooLarge> {
    let (alphabet, classes_of_set) = Alphabet::separating(&nfa.sets)?;
    let mut found = Found {
        nfa,
        subsets: Vec::new(),
        by_kernel: FxHashMap::default(),
        states: Budget::new("the DFA", MAX_DFA_STATES, "states"),
        steps: Budget::new("the DFA", MAX_STEPS, "steps"),
    };
    // The empty set comes first: it is the dead state.
    found.state_of(&[])?;
    let starts = nfa.starts.iter().map(|&start| found.state_of(&[start]));
    let starts = starts.collect::<Result<_, _>>()?;

    let mut moves = Vec::new();
    let mut accepts = Vec::new();
    let mut kernels = vec![Vec::new(); alphabet.class_count()];
    while let Some(subset) = found.subsets.get(moves.len()) {
        let nodes = subset.iter().map(|state| &nfa.nodes[state.index()]);
        accepts.push(nodes.clone().filter_map(|node| node.accepts).min());
        for (set, target) in nodes.filter_map(|node| node.step) {
            let classes = &classes_of_set[set as usize];
            found.steps.spend(classes.len())?;
            for &class in classes {
                kernels[class as usize].push(target);
            }
        }
        let mut row = Vec::with_capacity(kernels.len());
        for kernel in &mut kernels {
            kernel.sort_unstable();
            row.push(found.state_of(kernel)?);
            kernel.clear();
        }
        moves.push(row);
    }
    Ok(Subsets { dfa: Dfa { alphabet, starts, moves, accepts }, subsets: found.subsets })
}

/// A DFA, and the set of NFA states that each of its states stands for.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Subsets {
    pub dfa: Dfa,
    pub subsets: Vec<Vec<NfaState>>,
}

struct Found<'a> {
    nfa: &'a Nfa,
    subsets: Vec<Vec<NfaState>>,
    /// A kernel is a subset before its ε-closure. In Thompson's NFA no ε-move enters the target of
    /// a reading move, so two kernels never have the same closure.
    by_kernel: FxHashMap<Vec<NfaState>, DfaState>,
    states: Budget,
    steps: Budget,
}

impl Found<'_> {
    fn state_of(&mut self, kernel: &[NfaState]) -> Result<DfaState, TooLarge> {
        self.steps.spend(1)?;
        if let Some(&state) = self.by_kernel.get(kernel) {
            return Ok(state);
        }
        let state = DfaState(self.subsets.len() as u32);
        let closure = self.nfa.closure(kernel);
        self.states.spend(1)?;
        self.steps.spend(closure.len())?;
        self.subsets.push(closure);
        self.by_kernel.insert(kernel.to_vec(), state);
        Ok(state)
    }
}
