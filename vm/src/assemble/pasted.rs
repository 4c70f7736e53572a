//! Text that has been through a PDF or a word processor, made plain again.

use super::{AssemblyError, Result};
use crate::bytecode::Place;
use crate::text::plain_form;

/// A text with the plain form of each pasted character, but in comments and between straight quotes.
#[derive(Default)]
pub(super) struct Plain<'a> {
    pub(super) text: String,
    original: &'a str,
    /// Where each replacement ends, in `text` and in `original`.
    ends: Vec<(usize, usize)>,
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
        let mut plain = Plain { original, ..Plain::default() };
        // Up to `inert_until`, a quote or a `;` is escaped or is a character constant.
        let (mut within, mut inert_until) = (Within::Code, 0);
        for (at, character) in original.char_indices() {
            let end = at + character.len_utf8();
            let form = match (within, plain_form(character)) {
                (Within::Code, form)
                | (Within::Comment, form @ Some("\n"))
                | (Within::CurlyQuotes, form @ Some("\"")) => form,
                (Within::CurlyQuotes, Some(_)) => return Err(doubtful(character, at, end)),
                _ => None,
            };
            match form {
                Some(form) => {
                    plain.text += form;
                    plain.ends.push((plain.text.len(), end));
                }
                None => plain.text.push(character),
            }

            match (within, form.and_then(|form| form.chars().next()).unwrap_or(character)) {
                (_, '\n' | '\r') => (within, inert_until) = (Within::Code, 0),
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
        }
        Ok(plain)
    }

    /// From a place in the plain text to the same in the original.
    pub(super) fn place(&self, place: Place) -> Place {
        let [start, end] = [place.start, place.end].map(|at| {
            let before = self.ends.partition_point(|&(end, _)| end <= at as usize);
            let (plain, original) = before.checked_sub(1).map_or((0, 0), |last| self.ends[last]);
            let mut at = (original + (at as usize - plain)).min(self.original.len());
            while !self.original.is_char_boundary(at) {
                at += 1;
            }
            at as u32
        });
        Place { start, end }
    }

    /// The error at its place in the original. It names a foreign character in the words at fault.
    pub(super) fn error(&self, error: AssemblyError) -> AssemblyError {
        let place = self.place(error.place);
        let [words, rest] = [place.start..place.end, place.end..self.original.len() as u32]
            .map(|range| self.original[range.start as usize..range.end as usize].chars());
        let foreign = (words.chain(rest.take_while(|it| !it.is_whitespace())))
            .find(|it| !(it.is_ascii_graphic() || it.is_alphanumeric() || it.is_whitespace()));
        let note = foreign.map(|it| format!("; the text has {} here", named(it)));
        AssemblyError { message: error.message + &note.unwrap_or_default(), place }
    }
}

/// After an apostrophe: the length of the rest of a character constant, or 0 if it opens none.
fn character_constant(text: &str) -> usize {
    let closing = text.char_indices().nth(1 + usize::from(text.starts_with('\\')));
    let closing = closing.filter(|&(_, it)| it == '\'' || plain_form(it) == Some("'"));
    closing.map_or(0, |(at, it)| at + it.len_utf8())
}

/// The string was pasted, so the character may be meant or may stand for a plain one.
fn doubtful(character: char, start: usize, end: usize) -> AssemblyError {
    let message = format!(
        "a string in curly quotes holds {}; retype it, or use straight quotes to keep it",
        named(character)
    );
    AssemblyError { message, place: Place { start: start as u32, end: end as u32 } }
}

fn named(character: char) -> String {
    let code = format!("U+{:04X}", u32::from(character));
    let is_invisible =
        character.is_whitespace() || character.is_control() || plain_form(character) == Some("");
    if is_invisible { format!("the character {code}") } else { format!("`{character}` ({code})") }
}
