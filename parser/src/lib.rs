//! The source languages of etape: from text to tokens to the shared syntax tree.
//!
//! No language has a parser of its own. Each is a folder of `languages/`, whose grammar targets the
//! core tree or the surface. Its tables are made when this crate builds, and one lowering for each
//! of the two trees serves them all. It knows nothing of scopes or types, and reads no file.

#![forbid(unsafe_code)]

mod foreign;
mod hints;
mod language;
mod library;
mod limits;
mod lower;
mod ml_comments;
mod ml_hints;
mod ml_semicolons;
mod surface;
mod syntax;
mod tokens;

pub use language::Language;
pub use library::ML_LIBRARY;
pub use surface::add_named_files;
pub use syntax::Syntax;
pub use tokens::Tokens;

use etape_ast::Program;
use etape_lexer::{Diagnostic, Retyped, Source};

/// Cuts a source into tokens. The result is `None` exactly when a diagnostic is an error.
pub fn lex(syntax: Syntax, source: &Source) -> (Option<Tokens>, Vec<Diagnostic>) {
    if let Some(reader) = syntax.surface_reader() {
        let (tokens, errors) = reader.scan(source);
        return (errors.is_empty().then(|| Tokens::new(syntax, tokens)), errors);
    }
    let retyped = syntax.reads_pasted_text().then(|| Retyped::new(&source.text)).flatten();
    let text = retyped.as_ref().map_or(source.text.as_str(), Retyped::text);
    let (mut tokens, mut diagnostics) = syntax.tables().scan(text);
    if let Some(retyped) = &retyped {
        tokens.iter_mut().for_each(|token| token.span = token.span.origin_in(retyped));
        diagnostics.iter_mut().for_each(|diagnostic| diagnostic.relocate(retyped));
    }
    if let Some(language) = syntax.language() {
        hints::add_lexical_hints(&mut diagnostics, language, &tokens, source);
    }
    let is_clean = !diagnostics.iter().any(Diagnostic::is_error);
    (is_clean.then(|| Tokens::new(syntax, tokens)), diagnostics)
}

/// Builds the tree. The result is `None` exactly when a diagnostic is an error.
///
/// Tokens that were loaded from a file must have passed [`Tokens::validate`].
pub fn parse(tokens: &Tokens, source: &Source) -> (Option<Program>, Vec<Diagnostic>) {
    let syntax = tokens.syntax();
    if let Some(reader) = syntax.surface_reader() {
        return match reader.program(tokens.as_slice(), source) {
            Ok(surface) => (Some(Program::of_surface(surface)), Vec::new()),
            Err(errors) => (None, errors),
        };
    }
    match syntax.tables().parse(&source.text, tokens.as_slice()) {
        Ok(tree) => lower::lower(tree.root(), source, syntax),
        Err(error) => (None, vec![hints::with_hints(error, tokens, source)]),
    }
}
