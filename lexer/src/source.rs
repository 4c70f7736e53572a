//! Source text, and places in it.

use etape_pasted::Retyped;
use serde::{Deserialize, Serialize};

use crate::files::{self, SourceFile};

/// A named text.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Source {
    pub name: String,
    pub text: String,
}

impl Source {
    /// `name` is what messages call the text, usually its path.
    pub fn new(name: impl Into<String>, text: impl Into<String>) -> Self {
        Self { name: name.into(), text: text.into() }
    }

    /// The text under `span`; empty if the span does not fit this source.
    pub fn slice(&self, span: Span) -> &str {
        self.text.get(span.range()).unwrap_or_default()
    }

    /// Whether `span` starts and ends between characters of this source.
    pub fn holds(&self, span: Span) -> bool {
        self.text.get(span.range()).is_some()
    }
}

/// A range of bytes in a source.
#[derive(
    Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize,
)]
pub struct Span {
    pub start: u32,
    pub end: u32,
}

impl Span {
    /// From the byte at `start` to the one before `end`.
    pub const fn new(start: u32, end: u32) -> Self {
        Self { start, end }
    }

    /// The smallest span that covers both.
    pub fn to(self, other: Span) -> Span {
        Span::new(self.start.min(other.start), self.end.max(other.end))
    }

    /// As a range that indexes the text.
    pub fn range(self) -> std::ops::Range<usize> {
        self.start as usize..self.end as usize
    }

    /// From a place in a plain text to the same in the pasted one.
    pub fn origin_in(self, retyped: &Retyped) -> Span {
        let origin = retyped.origin(self.range());
        Span::new(origin.start as u32, origin.end as u32)
    }
}

/// A line and a column, both counted from 1. A column is one character, a tab included.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Position {
    pub line: u32,
    pub column: u32,
}

impl std::fmt::Display for Position {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        write!(f, "{}:{}", self.line, self.column)
    }
}

/// Turns byte offsets into positions. LF, CR and CRLF each end one line, and each file of a
/// source starts at line 1.
#[derive(Debug)]
pub struct LineIndex<'a> {
    text: &'a str,
    line_starts: Vec<usize>,
    files: Vec<SourceFile<'a>>,
    /// Characters before each block of bytes, so that a very long line costs no rescan.
    characters_before_block: Vec<usize>,
}

const BLOCK: usize = 128;

impl<'a> LineIndex<'a> {
    /// Finds the lines of `text`.
    pub fn new(text: &'a str) -> Self {
        let bytes = text.as_bytes();
        let mut line_starts = vec![0];
        for (at, &byte) in bytes.iter().enumerate() {
            if byte == b'\n' || (byte == b'\r' && bytes.get(at + 1) != Some(&b'\n')) {
                line_starts.push(at + 1);
            }
        }
        let mut characters_before_block = vec![0];
        let mut total = 0;
        for block in bytes.chunks(BLOCK) {
            total += count_characters(block);
            characters_before_block.push(total);
        }
        Self { text, line_starts, files: files::split("", text), characters_before_block }
    }

    /// The position of a byte, or of the end if the text is shorter.
    pub fn position(&self, offset: u32) -> Position {
        let offset = (offset as usize).min(self.text.len());
        let line = self.line_starts.partition_point(|&start| start <= offset);
        let before = self.characters_before(self.line_starts[line - 1]);
        let file = self.files[files::index_at(&self.files, offset as u32)];
        let skipped = self.line_starts.partition_point(|&start| start < file.span.start as usize);
        let column = self.characters_before(offset) - before + 1;
        Position { line: (line - skipped) as u32, column: column as u32 }
    }

    /// The name of the file that a byte is in, unless that is the first of its source.
    pub fn added_file(&self, offset: u32) -> Option<&'a str> {
        let index = files::index_at(&self.files, offset);
        (index > 0).then(|| self.files[index].name)
    }

    fn characters_before(&self, offset: usize) -> usize {
        let block = offset / BLOCK;
        self.characters_before_block[block]
            + count_characters(&self.text.as_bytes()[block * BLOCK..offset])
    }
}

fn count_characters(bytes: &[u8]) -> usize {
    bytes.iter().filter(|&&byte| byte & 0xC0 != 0x80).count()
}
