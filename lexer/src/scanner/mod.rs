//! A table-driven scanner: the longest match wins, then the token declared first.
//!
//! A state of the lexer is called a *mode* here, to tell it from a state of the DFA.

mod build;
mod errors;
mod longest_match;
mod scan;

use std::borrow::Cow;

use serde::{Deserialize, Serialize};

pub use etape_pasted::describe_character;

use crate::Span;
use crate::automata::{RegexId, Regexes};

/// The tables of a scanner. The fields are public only so that generated code can fill a `static`.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Scanner {
    #[doc(hidden)]
    pub kinds: Cow<'static, [TokenKind]>,
    #[doc(hidden)]
    pub modes: Cow<'static, [Mode]>,
    /// The column of each ASCII character.
    #[doc(hidden)]
    pub ascii_columns: [u32; 128],
    /// The first code of each run of characters that share a column, with that column.
    #[doc(hidden)]
    pub column_runs: Cow<'static, [(u32, u32)]>,
    #[doc(hidden)]
    pub row_width: u32,
    /// A row for each state of the DFA, which is known by the offset of its row. Column 0 holds one
    /// more than the kind that the state accepts, or 0; the others hold the next states.
    #[doc(hidden)]
    pub rows: Cow<'static, [u32]>,
}

/// The offset of the dead state's row.
const DEAD: u32 = 0;

/// A piece of the text. Its kind is the index of its definition.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub struct Token {
    pub kind: u32,
    pub span: Span,
}

/// What a scanner is built from.
#[derive(Clone, Debug, Default)]
pub struct Lexicon {
    pub regexes: Regexes,
    /// The names of the modes. There is at least one, and scanning starts in the first.
    pub modes: Vec<String>,
    pub tokens: Vec<TokenDefinition>,
}

/// One kind of token, as its author describes it.
#[derive(Clone, Debug)]
pub struct TokenDefinition {
    pub name: String,
    /// All that must match, a look-ahead included.
    pub regex: RegexId,
    /// The part of `regex` that is the token's own text, for messages.
    pub spelling: RegexId,
    /// The modes that look for this token, each with what it does on finding it.
    pub modes: Vec<(u32, Switch)>,
    pub ignored: bool,
    pub extent: Extent,
}

/// Where a token ends, given the text that its expression matched.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Extent {
    Match,
    /// After this many characters, at least one. The rest of the match was a look-ahead.
    First(u32),
    /// Before this many last characters, which were a look-ahead. Every match is longer.
    AllBut(u32),
    /// The match is an opening fence, and the token goes on to the end of its mirror image.
    Fenced,
}

/// What a token does to the mode.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Switch {
    Stay,
    Go(u32),
    /// Goes to a mode, and remembers the present one for `Pop`.
    Push(u32),
    Pop,
}

/// What a scanner knows of one kind of token.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct TokenKind {
    pub name: Cow<'static, str>,
    /// How it is written, if it is a fixed text or a choice of them.
    pub text: Option<Cow<'static, str>>,
    pub ignored: bool,
    pub extent: Extent,
}

#[doc(hidden)]
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Mode {
    pub name: Cow<'static, str>,
    pub start: u32,
    /// One for each kind of token.
    pub switches: Cow<'static, [Switch]>,
}

impl Scanner {
    /// The kinds of tokens, by [`Token::kind`].
    pub fn kinds(&self) -> &[TokenKind] {
        &self.kinds
    }

    /// For each kind, whether any text at all is scanned as that kind.
    pub fn matchable_kinds(&self) -> Vec<bool> {
        self.kinds_ahead(self.modes.iter().map(|mode| mode.start).collect())
    }

    /// For each kind, whether one character or more can lead to it from one of `states`.
    fn kinds_ahead(&self, mut states: Vec<u32>) -> Vec<bool> {
        let width = self.row_width as usize;
        let mut ahead = vec![false; self.kinds.len()];
        let mut seen = vec![false; self.rows.len() / width];
        while let Some(state) = states.pop() {
            for &next in &self.rows[state as usize..][1..width] {
                if !std::mem::replace(&mut seen[next as usize / width], true) {
                    states.push(next);
                    if let Some(kind) = self.accepted(next) {
                        ahead[kind as usize] = true;
                    }
                }
            }
        }
        ahead
    }

    #[inline]
    fn accepted(&self, state: u32) -> Option<u32> {
        self.rows[state as usize].checked_sub(1)
    }
}
