//! Grammars that were pasted from a PDF or a word processor.

use etape_lexer::{Diagnostic, Pasted, Phase, Retyped, Span};

use super::words::{self, Kind, Word};

/// The words of `text`; or, if it cannot be read as it stands, those of its `retyped` form.
pub(super) fn split<'a>(
    text: &'a str,
    retyped: Option<&'a Retyped>,
) -> Result<Vec<Word<'a>>, Diagnostic> {
    let (as_written, retyped) = match (words::split(text), retyped) {
        (Err(error), Some(retyped)) => (error, retyped),
        (outcome, _) => return outcome,
    };
    let mut words = words::split(retyped.text()).map_err(|mut error| {
        error.relocate(retyped);
        if error.span() > as_written.span() { error } else { as_written }
    })?;
    for word in &mut words {
        word.span = word.span.origin_in(retyped);
        refuse_doubtful_quotation(word, &text[word.span.range()])?;
    }
    Ok(words)
}

/// In a pasted grammar, `'−'` may mean that very sign or the `-` that was typed.
fn refuse_doubtful_quotation(word: &Word<'_>, written: &str) -> Result<(), Diagnostic> {
    if !word.text.starts_with('\'') || word.kind == Kind::Character('\''.into()) {
        return Ok(());
    }
    let opening = written.chars().next().map_or(0, char::len_utf8);
    let mut inside = written[opening..].chars();
    inside.next_back();
    let Some((offset, pasted)) = Pasted::first_in(inside.as_str()) else { return Ok(()) };
    let character = inside.as_str()[offset..].chars().next().unwrap_or_default();
    let start = word.span.start + (opening + offset) as u32;
    let message = format!(
        "these quotes hold {pasted}: {}, or write {:#x} outside quotes if it is meant",
        pasted.remedy(),
        u32::from(character)
    );
    Err(Diagnostic::error(Phase::Lexical, message)
        .at(Span::new(start, start + character.len_utf8() as u32), "")
        .note("the grammar has other characters that come from a PDF or a word processor"))
}
