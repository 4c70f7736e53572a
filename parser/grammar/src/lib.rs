//! Reads SableCC 3 grammars, builds their LALR(1) tables and parses with them.
//!
//! | Layer | From | To |
//! |---|---|---|
//! | `reader` | text | the file as written |
//! | `check` | that | a grammar whose names are resolved and whose transformations are well typed |
//! | `bnf` | that | plain rules, without `?`, `*` and `+`, inlined where they conflict |
//! | [`cfg`](mod@cfg) | any context-free grammar | its analyses and LR tables |
//! | `runtime` | all of these | [`Tables`], which scan and parse text into a [`Tree`] |
//!
//! A *production* has *alternatives*, which have *elements*: these are what the user wrote. A
//! *nonterminal* has *rules*, which have *symbols*: these are what the tables are built from.
//!
//! This crate knows the shape of the core tree, but not what any language means. It reads no file.

#![forbid(unsafe_code)]

mod bnf;
mod build;
pub mod cfg;
mod check;
mod concrete;
mod reader;
mod runtime;

use etape_lexer::{Diagnostic, Source, Span};

pub use build::{Built, Options, build, plain_rules, warnings};
pub use check::tree_types;
#[doc(hidden)]
pub use runtime::raw;
pub use runtime::{Child, EndOfInput, List, Node, ParseOptions, SyntaxError, Tables, Tree};

/// Builds the tables of a grammar. There are none if a diagnostic is an error.
pub fn compile(source: &Source) -> (Option<Tables>, Vec<Diagnostic>) {
    let (built, diagnostics) = build(source, &Options::default());
    (built.map(|built| built.tables), diagnostics)
}

/// The production and the name of each alternative of the core tree, by [`Node::kind`].
pub fn core_alternatives() -> Vec<(String, Option<String>)> {
    check::node_names(&reader::read_core(Span::default()).unwrap_or_default())
}
