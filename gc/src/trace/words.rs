//! From the text of a heap to its words. What a PDF or a word processor has put in is made plain.

use std::iter::Peekable;
use std::str::CharIndices;

use etape_pasted::{describe_character, plain_form};

use super::ScriptError;

pub(super) struct Word {
    /// Data keeps its quotes, made straight.
    pub(super) text: String,
    /// Where it starts and ends in the text.
    pub(super) place: (usize, usize),
}

const MOST_LINES: usize = 100;
pub(super) const MOST_FIELDS: usize = 16;
/// Each step has its own copy of every name and datum.
const LONGEST_WORD: usize = 100;

/// Each of these characters is a word by itself.
const SYMBOLS: &str = ":=.≔";
const QUOTES: &str = "\"“”„";

type Characters<'a> = Peekable<CharIndices<'a>>;

/// The lines that hold more than a comment.
pub(super) fn lines(text: &str) -> Result<Vec<Vec<Word>>, ScriptError> {
    let mut lines = Vec::new();
    let mut characters = text.char_indices().peekable();
    while characters.peek().is_some() {
        let mut line = Vec::new();
        while let Some(word) = word(&mut characters)? {
            line.push(word);
            if lines.len() == MOST_LINES || line.len() > MOST_FIELDS + 2 {
                return Err(line[0].error(format!(
                    "a heap to trace may have {MOST_LINES} lines, and a cell {MOST_FIELDS} fields"
                )));
            }
        }
        characters.find(|&(_, character)| ends_line(character));
        if !line.is_empty() {
            lines.push(line);
        }
    }
    Ok(lines)
}

/// The next word of the line, if one comes before its end or a comment.
fn word(characters: &mut Characters) -> Result<Option<Word>, ScriptError> {
    let mut next = |wanted: &dyn Fn(char) -> bool| {
        characters.next_if(|&(_, character)| !ends_line(character) && wanted(character))
    };
    while next(&|character| {
        character.is_whitespace() || character == ',' || is_invisible(character)
    })
    .is_some()
    {}
    let Some(first @ (start, opening)) = next(&|character| character != '#') else {
        return Ok(None);
    };
    let mut word = Word { text: String::new(), place: (start, start) };
    word.push(first);

    if QUOTES.contains(opening) {
        // Between straight quotes, a curly one is data.
        let closes = |character| character == '"' || (opening != '"' && QUOTES.contains(character));
        while let Some((at, character)) = next(&|character| !closes(character)) {
            word.text.push(character);
            word.place.1 = at + character.len_utf8();
        }
        let Some(closing) = next(&closes) else {
            let curly =
                word.text.chars().find(|&character| character != '"' && QUOTES.contains(character));
            let note =
                curly.map(|quote| format!("; {} does not close it", describe_character(quote)));
            return Err(
                word.error(format!("this `{opening}` is never closed{}", note.unwrap_or_default()))
            );
        };
        word.push(closing);
    } else if opening == ':' {
        while next(&is_invisible).is_some() {}
        if let Some(equals) = next(&|character| character == '=') {
            word.push(equals);
        }
    } else if !SYMBOLS.contains(opening) {
        let ends = |character: char| {
            character.is_whitespace()
                || ",#".contains(character)
                || SYMBOLS.contains(character)
                || QUOTES.contains(character)
        };
        while let Some(character) = next(&|character| !ends(character)) {
            word.push(character);
        }
    }
    if word.text.chars().count() > LONGEST_WORD {
        return Err(word.error(format!("a name or a datum may have {LONGEST_WORD} characters")));
    }
    Ok(Some(word))
}

impl Word {
    fn push(&mut self, (at, character): (usize, char)) {
        match plain_form(character) {
            Some(form) => self.text += form,
            None => self.text.push(character),
        }
        self.place.1 = at + character.len_utf8();
    }

    fn error(&self, message: String) -> ScriptError {
        ScriptError { message, place: self.place.0..self.place.1 }
    }
}

fn ends_line(character: char) -> bool {
    matches!(character, '\n' | '\r') || plain_form(character) == Some("\n")
}

fn is_invisible(character: char) -> bool {
    plain_form(character) == Some("")
}
