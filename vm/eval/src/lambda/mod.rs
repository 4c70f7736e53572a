//! The λ-calculus of chapter 8, on terms: substitution, reduction, indices and the two machines.

mod glued;
mod machines;
mod reduction;
mod substitution;
mod term;
mod text;

pub use glued::glued_names;
pub use machines::machine_trace;
pub use reduction::{Order, reduction_steps};
pub use substitution::substitution_steps;
pub use term::Term;

/// What was written, a step a line, and why it stops short if it does.
pub struct Steps {
    /// The steps.
    pub text: String,
    /// Why there is no further step, unless the term is finished.
    pub problem: Option<String>,
}

/// A term that outgrows this many nodes could not be read.
const LARGEST_TERM: usize = 20_000;
