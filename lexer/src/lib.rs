//! Source text, diagnostics, finite automata and table-driven scanning.

#![forbid(unsafe_code)]

mod diagnostic;
mod source;

pub use diagnostic::{Diagnostic, Label, Phase, Severity, nearest_name};
pub use source::{LineIndex, Position, Source, Span};
