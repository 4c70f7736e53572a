//! Source text, diagnostics, finite automata and table-driven scanning.
//!
//! [`automata`] takes regular expressions to a minimal DFA. [`scanner`] packs that DFA into tables
//! and cuts text into [`Token`]s with them. Neither knows of any grammar format.

#![forbid(unsafe_code)]

pub mod automata;
mod decode;
mod diagnostic;
mod files;
mod limit;
pub mod scanner;
mod source;

pub use diagnostic::{Diagnostic, Label, Phase, Severity, nearest_name};
pub use etape_pasted::{Pasted, Retyped};
pub use files::SourceFile;
pub use limit::{Budget, TooLarge};
pub use scanner::Token;
pub use source::{LineIndex, Position, Source, Span};
