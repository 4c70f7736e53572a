//! Text from a PDF or a word processor, where typography has replaced what was typed.
//!
//! Every reader works on the plain text, so a grammar and its words agree on how a symbol is
//! spelt. The places of errors are then taken back to the text as it was written.

use std::ops::Range;

use etape_lexer::scanner::describe_character;
use etape_lexer::{Diagnostic, Span};

use crate::span;

pub(crate) struct Plain<'a> {
    pub(crate) text: String,
    written: &'a str,
    /// In order: where each replacement is in `text`, and where its character is in `written`.
    changes: Vec<(Range<usize>, Range<usize>)>,
}

/// What was typed, if this character only stands for it.
fn typed(character: char) -> Option<String> {
    let shifted = |from: char, to: char| {
        char::from_u32(u32::from(character) - u32::from(from) + u32::from(to)).map(String::from)
    };
    let text = match character {
        '\0'..='\x7f' => return None,
        '\u{ad}'
        | '\u{200b}'..='\u{200f}'
        | '\u{202a}'..='\u{202e}'
        | '\u{2060}'..='\u{2069}'
        | '\u{fe00}'..='\u{fe0f}'
        | '\u{feff}' => "",
        '\u{85}' | '\u{2028}' | '\u{2029}' => "\n",
        _ if character.is_whitespace() => " ",
        '−' | '\u{2010}'..='\u{2015}' => "-",
        '∗' | '⁎' => "*",
        '∣' | '│' | '⏐' => "|",
        '∥' => "||",
        'ϵ' | 'Ɛ' | 'ɛ' | '𝜀' | '𝜖' => "ε",
        '‘' | '’' | '‚' | '′' => "'",
        '″' => "''",
        '“' | '”' | '„' => "\"",
        // The last two are the arrows of the fonts Symbol and Wingdings.
        '⟶' | '➔' | '➝' | '\u{f0ae}' | '\u{f0e0}' => "→",
        '∼' | '˜' => "~",
        'ˆ' => "^",
        '∕' => "/",
        '∶' => ":",
        '∷' => "::",
        '≔' => ":=",
        '⩴' => "::=",
        '…' => "...",
        'ﬀ' => "ff",
        'ﬁ' => "fi",
        'ﬂ' => "fl",
        'ﬃ' => "ffi",
        'ﬄ' => "ffl",
        'ℎ' => "h",
        '𝐴'..='𝑍' => return shifted('𝐴', 'A'),
        '𝑎'..='𝑧' => return shifted('𝑎', 'a'),
        '！'..='～' => return shifted('！', '!'),
        _ => return None,
    };
    Some(text.to_owned())
}

impl<'a> Plain<'a> {
    pub(crate) fn new(written: &'a str) -> Self {
        Plain::keeping(written, |_| false)
    }

    pub(crate) fn keeping(written: &'a str, is_kept: impl Fn(char) -> bool) -> Self {
        Plain::keeping_at(written, |_, character| is_kept(character))
    }

    /// For a file with code, where a curly quote between straight ones does not end the string.
    pub(crate) fn with_strings(written: &'a str) -> Self {
        let (mut strings, mut open) = (Vec::new(), None);
        for (at, found) in written.match_indices(['"', '\n', '\r']) {
            if found != "\"" {
                open = None;
            } else if !written[..at].ends_with('\\') {
                match open.take() {
                    Some(start) => strings.push(start..at),
                    None => open = Some(at),
                }
            }
        }
        Plain::keeping_at(written, |at, character| {
            let next = strings.get(strings.partition_point(|it| it.end < at));
            "“”„".contains(character) && next.is_some_and(|it| it.contains(&at))
        })
    }

    fn keeping_at(written: &'a str, is_kept: impl Fn(usize, char) -> bool) -> Self {
        let (mut text, mut changes) = (String::new(), Vec::new());
        for (at, character) in written.char_indices() {
            match typed(character).filter(|_| !is_kept(at, character)) {
                Some(typed) => {
                    let start = text.len();
                    text += &typed;
                    changes.push((start..text.len(), at..at + character.len_utf8()));
                }
                None => text.push(character),
            }
        }
        Plain { text, written, changes }
    }

    /// The same stretch of the written text.
    pub(crate) fn place(&self, plain: Span) -> Span {
        let Range { start, end } = plain.range();
        let after = |count: usize, at: usize| {
            self.changes[..count].last().map_or(at, |it| it.1.end + at.saturating_sub(it.0.end))
        };
        let before = self.changes.partition_point(|it| it.0.end <= start);
        let first = match self.changes.get(before) {
            Some(within) if within.0.start <= start => within.1.start,
            _ => after(before, start),
        };
        let last = after(self.changes.partition_point(|it| it.0.start < end), end);
        span(first, last.saturating_sub(first))
    }

    /// The first character of this stretch that is read as another, which is not blank.
    pub(crate) fn replaced(&self, plain: Span) -> Option<(char, &str)> {
        let first = self.changes.partition_point(|it| it.0.end <= plain.start as usize);
        self.changes[first..]
            .iter()
            .take_while(|it| it.0.start < plain.end as usize)
            .filter(|it| !self.text[it.0.clone()].trim().is_empty())
            .find_map(|it| {
                Some((self.written[it.1.clone()].chars().next()?, &self.text[it.0.clone()]))
            })
    }

    /// The error as it applies to the written text.
    pub(crate) fn locate(&self, mut error: Box<Diagnostic>) -> Box<Diagnostic> {
        if let Some((written, read)) = error.span().and_then(|it| self.replaced(it)) {
            error.notes.push(format!("{} is read as `{read}`", describe_character(written)));
        }
        error.labels.iter_mut().for_each(|it| it.span = self.place(it.span));
        error
    }
}

/// What a font or a failed conversion leaves in place of a character.
pub(crate) fn is_garbled(character: char) -> bool {
    (character.is_control() && !character.is_whitespace())
        || matches!(character, '\u{e000}'..='\u{f8ff}' | '\u{fffd}')
}

/// The message, with the name of a character of `text` that may not be what it looks like.
pub(crate) fn naming(message: impl Into<String>, text: &str) -> String {
    let strange = || text.chars().filter(|&it| !it.is_ascii() || is_garbled(it));
    match strange().find(|it| !it.is_alphanumeric()).or_else(|| strange().find(|&it| it != 'ε')) {
        Some(it) => format!("{}; this has {}", message.into(), describe_character(it)),
        None => message.into(),
    }
}
