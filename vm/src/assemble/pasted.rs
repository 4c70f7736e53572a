//! Text that has been through a PDF or a word processor, made plain again.

use etape_pasted::{Retyped, describe_character, plain_form};

use super::{AssemblyError, Result};
use crate::bytecode::Place;

/// A text with the plain form of each pasted character, but in comments and between straight quotes.
pub(super) struct Plain<'a> {
    retyped: Retyped,
    original: &'a str,
}

#[derive(Clone, Copy, PartialEq)]
enum Within {
    Code,
    Comment,
    Quotes(char),
    CurlyQuotes,
}

impl<'a> Plain<'a> {
    pub(super) fn of(original: &'a str) -> Result<Plain<'a>> {
        let mut refusal = None;
        // Up to `inert_until`, a quote or a `;` is escaped or is a character constant.
        let mut within = Within::Code;
        let mut inert_until = 0;
        let retyped = Retyped::with(original, |at, character| {
            let end = at + character.len_utf8();
            let form = match (within, plain_form(character)) {
                (Within::Code, form)
                | (Within::Comment, form @ Some("\n"))
                | (Within::CurlyQuotes, form @ Some("\"")) => form,
                (Within::CurlyQuotes, Some(_)) => {
                    refusal.get_or_insert_with(|| doubtful(character, at, end));
                    None
                }
                _ => None,
            };
            match (within, form.and_then(|form| form.chars().next()).unwrap_or(character)) {
                (_, '\n' | '\r') => {
                    within = Within::Code;
                    inert_until = 0;
                }
                _ if at < inert_until => {}
                (Within::Code, '\'') => inert_until = end + character_constant(&original[end..]),
                (Within::Code, ';') => within = Within::Comment,
                (Within::Code, '"') if form.is_some() => within = Within::CurlyQuotes,
                (Within::Code, quote @ ('"' | '`')) => within = Within::Quotes(quote),
                (Within::Quotes(_) | Within::CurlyQuotes, '\\') => inert_until = end + 1,
                (Within::Quotes(opening), closing) if opening == closing => within = Within::Code,
                (Within::CurlyQuotes, '"') => within = Within::Code,
                _ => {}
            }
            form
        });
        refusal.map_or(Ok(Plain { retyped, original }), Err)
    }

    pub(super) fn text(&self) -> &str {
        self.retyped.text()
    }

    /// From a place in the plain text to the same in the original.
    pub(super) fn place(&self, place: Place) -> Place {
        let origin = self.retyped.origin(place.start as usize..place.end as usize);
        let [start, end] = [origin.start, origin.end].map(|at| {
            let is_boundary = |at: &usize| self.original.is_char_boundary(*at);
            (at..self.original.len()).find(is_boundary).unwrap_or(self.original.len()) as u32
        });
        Place { start, end }
    }

    /// The error at its place in the original. It names a foreign character in the words at fault.
    pub(super) fn error(&self, error: AssemblyError) -> AssemblyError {
        let place = self.place(error.place);
        let words = self.original[place.start as usize..place.end as usize].chars();
        let rest = self.original[place.end as usize..].chars();
        let rest_of_word = rest.take_while(|character| !character.is_whitespace());
        let is_usual = |character: char| {
            character.is_ascii_graphic() || character.is_alphanumeric() || character.is_whitespace()
        };
        let mut message = error.message;
        if let Some(foreign) = words.chain(rest_of_word).find(|&character| !is_usual(character)) {
            message += &format!("; the text has {} here", describe_character(foreign));
        }
        AssemblyError { message, place, hint: error.hint }
    }
}

/// After an apostrophe: the length of the rest of a character constant, or 0 if it opens none.
fn character_constant(text: &str) -> usize {
    let closing = text.char_indices().nth(1 + usize::from(text.starts_with('\\')));
    let closing = closing.filter(|&(_, quote)| quote == '\'' || plain_form(quote) == Some("'"));
    closing.map_or(0, |(at, quote)| at + quote.len_utf8())
}

/// The string was pasted, so the character may be meant or may stand for a plain one.
fn doubtful(character: char, start: usize, end: usize) -> AssemblyError {
    let message = format!(
        "a string in curly quotes holds {}; retype it, or use straight quotes to keep it",
        describe_character(character)
    );
    AssemblyError::new(message, Place { start: start as u32, end: end as u32 })
}
