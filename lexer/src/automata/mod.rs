//! From regular expressions to a minimal DFA, one construction a file.
//!
//! ```text
//! Regexes --thompson--> Nfa --determinise--> Subsets --minimise--> Minimal
//! ```
//!
//! Each result is plain data that keeps the working as well as the answer. An automaton may have
//! several start states, one for each state of a lexer, and each accepting state says which
//! pattern it accepts. Nothing here recurses.

mod alphabet;
mod charset;
mod dfa;
mod minimise;
mod nfa;
mod regex;
mod subset;

pub use alphabet::Alphabet;
pub use charset::CharSet;
pub use dfa::{Dfa, DfaState};
pub use minimise::{Minimal, minimise};
pub use nfa::{Nfa, NfaNode, NfaState, Pattern, thompson};
pub use regex::{Regex, RegexId, Regexes};
pub use subset::{Subsets, determinise};

/// The most states that an NFA may have.
const MAX_NFA_STATES: usize = 500_000;
/// The most states that a DFA may have before it is minimised.
const MAX_DFA_STATES: usize = 50_000;
/// The most elementary steps that one construction may take.
const MAX_STEPS: usize = 50_000_000;
