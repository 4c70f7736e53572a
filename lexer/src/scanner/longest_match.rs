//! Running the DFA for the longest match, in time linear in the whole text.
//!
//! A run may read far past the match that it settles for, as at a `/*` that is never closed where
//! `/` is a token. Doing so at every token would be quadratic. So, after Reps, such a run leaves
//! marks along its way, and a later run that meets a mark in the same state gives up at once.

use rustc_hash::FxHashMap;

use super::{DEAD, Scanner};

pub(super) struct Matcher<'a> {
    scanner: &'a Scanner,
    text: &'a str,
    /// Points from which nothing is accepted any more, each with where its run stopped.
    dead_ends: FxHashMap<Point, Point>,
    /// No mark lies at or beyond this offset.
    horizon: usize,
}

/// A state of the DFA at an offset of the text.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) struct Point {
    pub(super) state: u32,
    pub(super) offset: usize,
}

const MARK_SPACING: usize = 64;

impl<'a> Matcher<'a> {
    pub(super) fn new(scanner: &'a Scanner, text: &'a str) -> Self {
        Self { scanner, text, dead_ends: FxHashMap::default(), horizon: 0 }
    }

    /// The kind and the end of the longest match that is not empty, or else where the DFA stopped.
    #[inline]
    pub(super) fn longest(&mut self, start: Point) -> Result<(u32, usize), Point> {
        let mut matched = Point { state: DEAD, offset: start.offset };
        let mut point = start;
        let mut known_stop = None;
        while let Some(next) = self.step(point) {
            point = next;
            if self.scanner.accepted(point.state).is_some() {
                matched = point;
            } else if point.offset < self.horizon && may_hold_mark(point.offset) {
                known_stop = self.dead_ends.get(&point).copied();
                if known_stop.is_some() {
                    break;
                }
            }
        }
        let stop = known_stop.unwrap_or(point);
        let kind = self.scanner.accepted(matched.state);
        if point.offset - matched.offset > MARK_SPACING {
            self.mark(if kind.is_some() { matched } else { start }, point.offset, stop);
        }
        kind.map(|kind| (kind, matched.offset)).ok_or(stop)
    }

    /// Whether the DFA can read all the text from `state`.
    pub(super) fn survives(&self, state: u32) -> bool {
        let points = std::iter::successors(Some(Point { state, offset: 0 }), |&at| self.step(at));
        points.last().is_some_and(|point| point.offset == self.text.len())
    }

    /// Reads one character, unless the text ends or the DFA dies.
    #[inline(always)]
    fn step(&self, Point { state, offset }: Point) -> Option<Point> {
        let byte = *self.text.as_bytes().get(offset)?;
        let (column, length) = match self.scanner.ascii_columns.get(usize::from(byte)) {
            Some(&column) => (column, 1),
            None => self.wide_column(offset)?,
        };
        let state = self.scanner.rows[(state + column) as usize];
        (state != DEAD).then_some(Point { state, offset: offset + length })
    }

    /// The column and the length of a character beyond ASCII.
    #[cold]
    fn wide_column(&self, offset: usize) -> Option<(u32, usize)> {
        let character = self.text[offset..].chars().next()?;
        let runs = &self.scanner.column_runs;
        let run = runs.partition_point(|&(start, _)| start <= character.into()) - 1;
        Some((runs[run].1, character.len_utf8()))
    }

    #[cold]
    fn mark(&mut self, mut point: Point, until: usize, stop: Point) {
        while let Some(next) = self.step(point).filter(|next| next.offset < until) {
            point = next;
            if may_hold_mark(point.offset) {
                self.dead_ends.insert(point, stop);
            }
        }
        self.horizon = self.horizon.max(until);
    }
}

/// Marks are sparse to save memory. A character starts within any four bytes.
fn may_hold_mark(offset: usize) -> bool {
    offset % MARK_SPACING < 4
}
