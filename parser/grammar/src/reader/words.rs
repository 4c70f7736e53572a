//! The lexer of grammar files.

use etape_lexer::scanner::describe_character;
use etape_lexer::{Diagnostic, Pasted, Phase, Span};

/// Cuts a grammar into words, the last of which is [`Kind::End`].
pub(super) fn split(text: &str) -> Result<Vec<Word<'_>>, Diagnostic> {
    let mut words = Vec::new();
    let mut in_package = false;
    let mut rest = text.strip_prefix('\u{feff}').unwrap_or(text);
    loop {
        rest = rest.trim_start_matches([' ', '\t', '\n', '\r', '\x0c']);
        let start = text.len() - rest.len();
        let span = |length: usize| Span::new(start as u32, (start + length) as u32);
        let Some(first) = rest.chars().next() else {
            let end = words.last().map_or(0, |word: &Word<'_>| word.span.end);
            words.push(Word { kind: Kind::End, text: "", span: Span::new(end, end) });
            return Ok(words);
        };
        let (kind, length) = next_word(rest, first, in_package, span)?;
        let (text, after) = rest.split_at(length);
        let text = if text == "→" { "->" } else { text };
        if kind != Kind::Comment {
            in_package = text == "Package" || (in_package && text != ";");
            words.push(Word { kind, text, span: span(length) });
        }
        rest = after;
    }
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Word<'a> {
    pub kind: Kind,
    pub text: &'a str,
    pub span: Span,
}

impl<'a> Word<'a> {
    /// What stands between its quotes, if it has any.
    pub(super) fn quotation(self) -> Option<&'a str> {
        self.text.strip_prefix('\'')?.strip_suffix('\'')
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Kind {
    Name,
    /// A keyword or a sign, known by its text.
    Fixed,
    /// A character in quotes, or its code.
    Character(u32),
    /// Several characters in quotes.
    Text,
    Comment,
    End,
}

const KEYWORDS: &str = "Package Helpers States Tokens Ignored Productions Abstract Syntax Tree \
    New Null T P Precedence Left Right Nonassoc Prec Core Push Pop Letter Fenced \
    Errors Rules Prelude Surface Caseless";

/// The kind and the length of the word that `rest` starts with.
fn next_word(
    rest: &str,
    first: char,
    in_package: bool,
    span: impl Fn(usize) -> Span,
) -> Result<(Kind, usize), Diagnostic> {
    let in_word = |next: char| next.is_ascii_alphanumeric() || matches!(next, '_' | '$');
    let word = &rest[..rest.find(|next| !in_word(next)).unwrap_or(rest.len())];
    match first {
        '/' if rest.starts_with("//") => {
            Ok((Kind::Comment, rest.find(['\n', '\r']).unwrap_or(rest.len())))
        }
        '/' if rest.starts_with("/*") => match rest[2..].find("*/") {
            Some(inside) => Ok((Kind::Comment, inside + 4)),
            None => Err(lexical("this comment is never closed", span(2))),
        },
        '\'' => quoted(rest).ok_or_else(|| {
            lexical("this quote is empty, or is not closed on its line", span(1))
                .hint("a quote itself is written `'''`, and a line feed `10`")
        }),
        '0'..='9' => code(rest, span),
        _ if in_package && !word.is_empty() => Ok((Kind::Name, word.len())),
        _ if !word.is_empty() => name_or_keyword(word, span(word.len())),
        _ if rest.starts_with("->") || rest.starts_with("..") => Ok((Kind::Fixed, 2)),
        '→' => Ok((Kind::Fixed, first.len_utf8())),
        _ if ".;=[](){}+-?*|,/:".contains(first) => Ok((Kind::Fixed, 1)),
        _ => {
            let found = match Pasted::of(first) {
                Some(pasted) if matches!(first, '“' | '”') => format!("{pasted}: type `'`"),
                Some(pasted) => format!("{pasted}: {}", pasted.remedy()),
                None => describe_character(first),
            };
            let error = lexical(format!("unexpected character {found}"), span(first.len_utf8()));
            Err(if first == '"' { error.hint("texts stand in single quotes") } else { error })
        }
    }
}

/// There are no escapes: any one character may stand between quotes, a quote included.
fn quoted(rest: &str) -> Option<(Kind, usize)> {
    let first = rest[1..].chars().next().filter(|first| !matches!(first, '\n' | '\r'))?;
    if rest[1 + first.len_utf8()..].starts_with('\'') {
        return Some((Kind::Character(first.into()), first.len_utf8() + 2));
    }
    let inside = rest[1..].find(['\'', '\n', '\r'])?;
    (inside > 0 && rest[1 + inside..].starts_with('\'')).then_some((Kind::Text, inside + 2))
}

fn code(rest: &str, span: impl Fn(usize) -> Span) -> Result<(Kind, usize), Diagnostic> {
    let (prefix, radix) = match rest.as_bytes() {
        [b'0', b'x' | b'X', digit, ..] if digit.is_ascii_hexdigit() => (2, 16),
        _ => (0, 10),
    };
    let length = rest.len() - rest[prefix..].trim_start_matches(|c: char| c.is_digit(radix)).len();
    match u32::from_str_radix(&rest[prefix..length], radix) {
        Ok(code) if code <= char::MAX.into() => Ok((Kind::Character(code), length)),
        _ => Err(lexical("no character has this code", span(length)).hint("the last is 0x10ffff")),
    }
}

fn name_or_keyword(word: &str, span: Span) -> Result<(Kind, usize), Diagnostic> {
    let is_name = |text: &str| {
        text.starts_with(|first: char| first.is_ascii_lowercase())
            && !text.contains(|next: char| next.is_ascii_uppercase() || next == '$')
    };
    if is_name(word) {
        Ok((Kind::Name, word.len()))
    } else if KEYWORDS.split(' ').any(|keyword| keyword == word) {
        Ok((Kind::Fixed, word.len()))
    } else if word.strip_prefix("New").is_some_and(is_name) {
        // SableCC needs no space after `New`.
        Ok((Kind::Fixed, "New".len()))
    } else {
        Err(lexical(format!("`{word}` is neither a keyword nor a name"), span)
            .suggest(word, KEYWORDS.split(' '))
            .hint("a name is a lower-case letter, then lower-case letters, digits and `_`"))
    }
}

fn lexical(message: impl Into<String>, span: Span) -> Diagnostic {
    Diagnostic::error(Phase::Lexical, message).at(span, "")
}
