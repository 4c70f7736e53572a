//! Runs the DFA for the longest match, in time linear in the whole text.
//!
//! A run may read far past the match that it settles for. Such a run leaves marks along its way,
//! and a later run that meets a mark in the same state gives up at once (after Reps).

use std::collections::HashMap;
use std::sync::LazyLock;

use super::lexer_tables::{ASCII_COLUMNS, COLUMN_RUNS, ROWS};
use super::runs::unpack;

pub(super) struct Matcher<'s> {
    text: &'s str,
    /// A state of the DFA is the offset of its row. Column 0 holds one more than the kind that the
    /// state accepts, or 0; the others hold the next states.
    rows: &'static [u32],
    /// States at offsets from which nothing is accepted any more, with where their run stopped.
    dead_ends: HashMap<(u32, usize), usize>,
    /// No mark lies at or beyond this offset.
    horizon: usize,
}

pub(super) struct Match {
    pub(super) kind: usize,
    pub(super) end: usize,
    /// It is known to be ASCII on one line, so each byte is a column.
    pub(super) is_plain: bool,
}

const DEAD: u32 = 0;
const MARK_SPACING: usize = 64;

impl<'s> Matcher<'s> {
    pub(super) fn new(text: &'s str) -> Self {
        static UNPACKED: LazyLock<Vec<u32>> = LazyLock::new(|| unpack(ROWS));
        Self { text, rows: &UNPACKED, dead_ends: HashMap::new(), horizon: 0 }
    }

    /// The longest match that is not empty, or else the offset where the DFA stopped.
    #[inline(always)]
    pub(super) fn longest(&mut self, first_state: u32, start: usize) -> Result<Match, usize> {
        // Nearly every run ends in a state that accepts, so first try without looking back.
        if start >= self.horizon {
            let (mut state, mut end, mut is_plain) = (first_state, start, true);
            while let Some((next, length)) = self.step(state, end) {
                is_plain &= self.text.as_bytes()[end] as i8 > b'\r' as i8;
                (state, end) = (next, end + length);
            }
            if let (Some(kind), true) = (self.accepted(state), end > start) {
                return Ok(Match { kind, end, is_plain });
            }
        }
        self.longest_looking_back(first_state, start)
    }

    #[cold]
    fn longest_looking_back(&mut self, mut state: u32, start: usize) -> Result<Match, usize> {
        let mut found = None;
        let mut offset = start;
        let mut marks = Vec::new();
        while let Some((next, length)) = self.step(state, offset) {
            (state, offset) = (next, offset + length);
            if let Some(kind) = self.accepted(state) {
                found = Some(Match { kind, end: offset, is_plain: false });
                marks.clear();
            } else if offset % MARK_SPACING < length {
                if let Some(&stop) = self.dead_ends.get(&(state, offset)) {
                    offset = stop;
                    break;
                }
                marks.push((state, offset));
            }
        }
        if let Some(&(_, last)) = marks.last() {
            self.horizon = self.horizon.max(last + 1);
            self.dead_ends.extend(marks.into_iter().map(|mark| (mark, offset)));
        }
        found.ok_or(offset)
    }

    /// The state after one character, and that character's length; unless the DFA dies there.
    #[inline(always)]
    fn step(&self, state: u32, offset: usize) -> Option<(u32, usize)> {
        let byte = *self.text.as_bytes().get(offset)?;
        let (column, length) = match ASCII_COLUMNS.get(usize::from(byte)) {
            Some(&column) => (column, 1),
            None => wide_column(&self.text[offset..])?,
        };
        let next = self.rows[state as usize + column as usize];
        (next != DEAD).then_some((next, length))
    }

    #[inline(always)]
    fn accepted(&self, state: u32) -> Option<usize> {
        (self.rows[state as usize] as usize).checked_sub(1)
    }
}

/// The column and the length of a first character beyond ASCII.
#[cold]
fn wide_column(text: &str) -> Option<(u32, usize)> {
    let character = text.chars().next()?;
    let run = COLUMN_RUNS.partition_point(|&(first, _)| first <= u32::from(character)) - 1;
    Some((COLUMN_RUNS[run].1, character.len_utf8()))
}
