//! Reads SableCC 3 grammars, builds their LALR(1) tables and parses with them.
//!
//! | Layer | From | To |
//! |---|---|---|
//! | `reader` | text | the file as written |
//! | `check` | that | a grammar whose names are resolved and whose transformations are well typed |
//! | `bnf` | that | plain rules, without `?`, `*` and `+` |
//! | [`cfg`](mod@cfg) | any context-free grammar | its analyses and LR tables |
//! | `runtime` | all of these | [`Tables`], which scan and parse text into a [`Tree`] |
//!
//! A *production* has *alternatives*, which have *elements*: these are what the user wrote. A
//! *nonterminal* has *rules*, which have *symbols*: these are what the tables are built from.

#![forbid(unsafe_code)]

mod bnf;
pub mod cfg;
mod check;
mod reader;
mod runtime;

use etape_lexer::scanner::Scanner;
use etape_lexer::{Diagnostic, Source, Span};

#[doc(hidden)]
pub use runtime::raw;
pub use runtime::{Child, EndOfInput, List, Node, SyntaxError, Tables, Tree};

/// Builds the tables of a grammar. There are none if a diagnostic is an error.
pub fn compile(source: &Source) -> (Option<Tables>, Vec<Diagnostic>) {
    let mut diagnostics = Vec::new();
    let tables = build(&source.text, &mut diagnostics).unwrap_or_else(|error| {
        diagnostics.push(error);
        None
    });
    diagnostics.sort_by_key(|diagnostic| (!diagnostic.is_error(), diagnostic.span()));
    (tables, diagnostics)
}

/// The production and the name of each alternative of the core tree, by [`Node::kind`].
pub fn core_alternatives() -> Vec<(String, Option<String>)> {
    check::node_names(&reader::read_core(Span::default()).unwrap_or_default())
}

/// A fault that stops all work is the error. The others are added to `diagnostics`.
fn build(text: &str, diagnostics: &mut Vec<Diagnostic>) -> Result<Option<Tables>, Diagnostic> {
    let file = reader::read(text)?;
    let Some(checked) = check::check(&file, diagnostics) else { return Ok(None) };

    let scanner = Scanner::new(&checked.lexicon)?;
    diagnostics.extend(check::useless_tokens(&file, &checked, &scanner));
    if checked.productions.is_empty() {
        return Ok(Some(Tables::new(&checked, scanner, None)));
    }

    let bnf = bnf::expand(&checked)?;
    diagnostics.extend(bnf::useless_productions(&checked, &bnf));
    let automaton = cfg::Automaton::new(&bnf.grammar)?;
    let lookaheads = cfg::lalr_lookaheads(&bnf.grammar, &automaton);
    let table = cfg::Table::new(&bnf.grammar, &automaton, &lookaheads, &bnf.precedence);
    if !table.conflicts().is_empty() {
        diagnostics.extend(bnf::report_conflicts(&bnf, &automaton, table.conflicts()));
        return Ok(None);
    }
    bnf::refuse_endless_reductions(&checked, &bnf, &table)?;
    Ok(Some(Tables::new(&checked, scanner, Some((&bnf, &table)))))
}
