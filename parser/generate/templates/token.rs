//! Tokens, and places in the text.

use std::borrow::Cow;
use std::fmt;

use super::kinds::{KINDS, TokenKind};

/// A piece of the text.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Token<'s> {
    pub kind: TokenKind,
    /// A slice of the source, unless a filter has replaced it.
    pub text: Cow<'s, str>,
    /// Where it starts.
    pub position: Position,
}

/// A place in the text.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Position {
    /// In bytes, from 0.
    pub offset: u32,
    /// From 1. LF, CR and CRLF each end one line.
    pub line: u32,
    /// In characters, from 1. A tab is one.
    pub column: u32,
}

/// What is known of one kind of token.
pub(super) struct Kind {
    pub(super) kind: TokenKind,
    pub(super) name: &'static str,
    /// How a message speaks of it.
    pub(super) shown: &'static str,
    pub(super) ignored: bool,
}

impl TokenKind {
    /// Its name in the grammar. That of the end of the input is empty.
    pub fn name(self) -> &'static str {
        KINDS[self as usize].name
    }

    /// Whether it is among the `Ignored Tokens`, which the parser skips.
    pub fn is_ignored(self) -> bool {
        KINDS[self as usize].ignored
    }
}

impl fmt::Display for TokenKind {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(KINDS[*self as usize].shown)
    }
}

impl fmt::Display for Position {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}:{}", self.line, self.column)
    }
}
