//! A space in which objects are freed one by one. A cursor goes round it, and merges the holes
//! that it passes, so freeing an object is only a change of its header.

#![allow(unsafe_code)]

use crate::collectors::{Collection, LEAST_HEADROOM};
use crate::header::Flag;
use crate::object::Object;
use crate::space::{Loan, Space};
use crate::{Header, Region, Word};

pub(crate) struct NextFit {
    /// Objects and holes fill it up to its top.
    space: Space,
    cursor: Word,
    /// The words of the objects that are not freed.
    occupied: usize,
    /// The words that were lent since the cursor was at the start.
    lap_yield: usize,
    /// Whether the cursor may go back to the start. It may once between two collections.
    may_turn: bool,
    is_short: bool,
}

impl NextFit {
    pub(crate) fn new(words: usize) -> NextFit {
        let space = Space::new(words);
        NextFit {
            cursor: space.used().start,
            space,
            occupied: 0,
            lap_yield: 0,
            may_turn: true,
            is_short: false,
        }
    }

    pub(crate) fn whole(&self) -> Region {
        self.space.whole()
    }

    pub(crate) fn used(&self) -> Region {
        self.space.used()
    }

    pub(crate) fn occupied(&self) -> usize {
        self.occupied
    }

    /// Its objects and holes, in order. Each may be freed once it is yielded.
    pub(crate) fn objects(&self, _during: &Collection) -> impl Iterator<Item = Object> + use<> {
        // SAFETY: nothing is lent during a collection, so objects and holes fill the space.
        unsafe { self.used().objects() }
    }

    /// Whether a whole lap has found no more room, and the space cannot grow.
    pub(crate) fn is_short(&self) -> bool {
        self.is_short
    }

    pub(crate) fn allow_a_lap(&mut self) {
        self.may_turn = true;
        self.is_short = false;
    }

    /// At least `needed` words, and not many more than `wanted`.
    pub(crate) fn reserve(&mut self, needed: usize, wanted: usize) -> Option<Region> {
        // A lap costs a visit to each object, so it must yield about as much as they take.
        let is_paid_for = self.lap_yield >= self.occupied + LEAST_HEADROOM;
        if !(is_paid_for && self.may_turn)
            && let Some(region) =
                self.next_hole(needed, wanted).or_else(|| self.grow(needed, wanted))
        {
            return Some(region);
        }
        self.is_short = !self.may_turn;
        if self.is_short {
            return None;
        }
        self.may_turn = false;
        if self.used().words() > 4 * (self.occupied + LEAST_HEADROOM) {
            // No hole is that large, so this walks to the end and drops the hole that is there.
            self.next_hole(usize::MAX, usize::MAX);
            self.space.trim(self.occupied + LEAST_HEADROOM);
        }
        self.cursor = self.used().start;
        self.lap_yield = 0;
        self.reserve(needed, wanted)
    }

    fn grow(&mut self, needed: usize, wanted: usize) -> Option<Region> {
        let would_turn = self.may_turn && self.lap_yield >= self.occupied / 2 + LEAST_HEADROOM;
        if would_turn { None } else { self.space.extend(needed, wanted) }
    }

    /// The first run of holes after the cursor that is large enough. If the run ends the space, the
    /// top comes down to its start.
    fn next_hole(&mut self, needed: usize, wanted: usize) -> Option<Region> {
        let enough = needed.max(wanted);
        let ahead = Region { start: self.cursor, end: self.used().end };
        let mut run = Region::new(self.cursor, 0);
        // SAFETY: the last loan is back, so objects and holes fill the space from the cursor on.
        for object in unsafe { ahead.objects() } {
            let extent = object.extent();
            if object.has(Flag::Free) {
                run.end = extent.end;
            } else if run.words() >= needed {
                return Some(run);
            } else {
                // SAFETY: a run has only holes.
                unsafe { run.make_hole() };
                run = Region::new(extent.end, 0);
            }
            if run.words() >= enough {
                let taken = Region::new(run.start, enough);
                let left = Region { start: taken.end, end: run.end };
                // SAFETY: a run has only holes.
                unsafe { left.make_hole() };
                return Some(taken);
            }
        }
        // SAFETY: the last run reaches the top, and has only holes.
        unsafe { self.space.set_top(run.start) };
        self.cursor = run.start;
        if run.words() >= needed { self.space.extend(needed, run.words()) } else { None }
    }

    pub(crate) fn give_back(&mut self, loan: Loan) {
        // SAFETY: the program has not used these words.
        unsafe { loan.rest().make_hole() };
        self.cursor = loan.rest().start;
        self.occupied += loan.filled().words();
        self.lap_yield += loan.filled().words();
    }

    /// Turns an object of this space into a hole. Every pointer to it is stale afterwards.
    #[inline(always)]
    pub(crate) fn free(&mut self, object: Object, poison: bool) {
        let extent = object.extent();
        // SAFETY: these are the object's own words, and the collector has given it up.
        unsafe {
            if poison {
                extent.poison();
            }
            Object::create(extent.start, Header::hole(extent.words()));
        }
        self.occupied -= extent.words();
    }
}
