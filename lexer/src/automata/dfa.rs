//! Deterministic automata.

use super::Alphabet;

/// A complete DFA. Its first state is [`DfaState::DEAD`].
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Dfa {
    pub alphabet: Alphabet,
    pub starts: Vec<DfaState>,
    /// A row for each state, with a column for each class of the alphabet.
    pub moves: Vec<Vec<DfaState>>,
    /// For each state, the index of the first pattern that it accepts.
    pub accepts: Vec<Option<u32>>,
}

/// An index into the rows of a [`Dfa`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct DfaState(pub u32);

impl DfaState {
    /// Accepts nothing, and is never left.
    pub const DEAD: Self = Self(0);

    /// Its number, as an index.
    pub fn index(self) -> usize {
        self.0 as usize
    }
}

impl Dfa {
    /// The number of states, the dead one included.
    pub fn state_count(&self) -> usize {
        self.moves.len()
    }

    /// The state after one character.
    pub fn step(&self, state: DfaState, character: char) -> DfaState {
        self.moves[state.index()][self.alphabet.class_of(character) as usize]
    }

    /// The first pattern that matches all of `word` from `start`.
    pub fn recognise(&self, start: DfaState, word: &str) -> Option<u32> {
        self.accepts[word.chars().fold(start, |state, next| self.step(state, next)).index()]
    }
}
