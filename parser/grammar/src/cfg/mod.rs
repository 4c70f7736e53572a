//! Plain context-free grammars, their analyses and their LR tables. Nothing here knows of SableCC.
//!
//! There is one LR(0) [`Automaton`]. A method of the LR family is a way to give its reductions
//! [`Lookaheads`], from which [`Table::new`] makes the actions and finds the conflicts.

mod ambiguity;
mod analysis;
mod digraph;
mod grammar;
mod lalr;
mod lr0;
mod lr1;
mod table;
mod witness;
mod words;

pub use ambiguity::{Ambiguity, Derivation};
pub use analysis::add_first;
pub use grammar::{Grammar, Nonterminal, Rule, RuleId, Symbol, Terminal};
pub use lalr::{Lookaheads, lalr_lookaheads};
pub use lr0::{Automaton, Item, State, StateId};
pub use lr1::Canonical;
pub use table::{Action, Associativity, Conflict, Level, Precedence, Table};
pub use witness::{Example, Search, Witness};
pub use words::{Shortest, Word};

/// Declares a dense index.
macro_rules! index_type {
    ($(#[$comment:meta])* $name:ident) => {
        $(#[$comment])*
        #[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
        pub struct $name(pub u32);

        impl $name {
            /// Its number, as an index.
            pub fn index(self) -> usize {
                self.0 as usize
            }
        }
    };
}
use index_type;
