//! The limits that both lowerings keep to.

use etape_lexer::{Diagnostic, Phase, Span};

const MOST_ERRORS: usize = 20;
/// A level of the tree costs the later stages kilobytes of stack.
pub(crate) const DEEPEST: usize = 250_000;

/// Adds an error, unless there are too many.
pub(crate) fn report(errors: &mut Vec<Diagnostic>, error: Diagnostic) {
    match errors.get_mut(MOST_ERRORS - 1) {
        None => errors.push(error),
        Some(last) if last.notes.is_empty() => last.notes.push("more errors follow".into()),
        Some(_) => {}
    }
}

/// Says once that the node at `span` lies deeper than [`DEEPEST`].
#[cold]
pub(crate) fn refuse_nesting(errors: &mut Vec<Diagnostic>, span: Span) {
    if errors.iter().all(|error| error.phase != Phase::Limit) {
        let message = format!("the nesting passes the limit of {DEEPEST} levels");
        let error =
            Diagnostic::error(Phase::Limit, message).at(Span::new(span.start, span.start), "");
        errors.push(error.note("each operator of a chain such as `a + b + c` is a level"));
    }
}
