//! Reads SableCC 3 grammars, builds their LALR(1) tables and parses with them.
//!
//! | Layer | From | To |
//! |---|---|---|
//! | `reader` | text | the file as written |
//! | `check` | that | a grammar whose names are resolved and whose transformations are well typed |
//! | `bnf` | that | plain rules, without `?`, `*` and `+`, inlined where they conflict |
//! | [`cfg`](mod@cfg) | any context-free grammar | its analyses and LR tables |
//! | `language` | a grammar that targets the core or the surface | its misuses of that tree, and its [`Definition`] |
//! | `runtime` | all of these | [`Tables`], which scan and parse text into a [`Tree`] |
//!
//! A *production* has *alternatives*, which have *elements*: these are what the user wrote. A
//! *nonterminal* has *rules*, which have *symbols*: these are what the tables are built from.
//!
//! This crate knows the shapes of the core and of the surface, but not what any language means. It reads no file.

#![forbid(unsafe_code)]

mod bnf;
mod build;
pub mod cfg;
mod check;
mod concrete;
mod language;
mod reader;
mod runtime;

use etape_lexer::{Diagnostic, Source, Span};

use reader::syntax::Target;

pub use build::{Built, Options, build, plain_rules, warnings};
pub use check::tree_types;
pub use language::{Definition, Prelude};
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
    check::node_names(&reader::read_tree(Target::Core, Span::default()).unwrap_or_default())
}
