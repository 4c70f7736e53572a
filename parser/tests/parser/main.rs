//! Tests of what the built-in languages read. What programs mean is tested from end to end.

mod java;
mod limits;
mod named_files;
mod pasted;
mod spelling;

use etape_ast::Program;
use etape_lexer::{Diagnostic, LineIndex, Source};
use etape_parser::{Language, lex, parse};

fn read(language: Language, text: &str) -> Result<Program, Vec<Diagnostic>> {
    let source = Source::new("source", text);
    let (tokens, errors) = lex(language.into(), &source);
    let tokens = tokens.ok_or(errors)?.validate(&source).expect("the tokens are in place");
    let (program, errors) = parse(&tokens, &source);
    program.ok_or(errors)
}

/// The tree without its spans.
fn shape(language: Language, text: &str) -> String {
    let program = read(language, text).unwrap_or_else(|errors| panic!("{text:?}: {errors:?}"));
    let shown = format!("{program:?}");
    let mut parts = shown.split("Span {");
    let start = parts.next().unwrap_or_default().to_owned();
    parts.fold(start, |kept, part| kept + part.split_once('}').expect("the end of a span").1)
}

/// The place, the message and the hints of the first error.
fn refusal(language: Language, text: &str) -> String {
    let error = read(language, text).expect_err("a refusal").remove(0);
    let place = LineIndex::new(text).position(error.span().expect("a place").start);
    [vec![format!("{place}: {}", error.message)], error.hints].concat().join("; ")
}
