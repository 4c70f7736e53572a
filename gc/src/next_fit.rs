//! A space in which objects are freed one by one. A cursor goes round it, and merges the holes
//! that it passes, so freeing an object is only a change of its header.

use crate::collectors::LEAST_HEADROOM;
use crate::header::Flag;
use crate::object::Object;
use crate::space::Space;
use crate::{Header, Region, Word};

pub(crate) struct NextFit {
    /// Objects and holes fill it up to its top.
    space: Space,
    cursor: Word,
    /// The words of the objects that are not freed.
    occupied: usize,
    /// The words that were lent since the cursor was at the start.
    lap_yield: usize,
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

    /// Whether a whole lap has found no more room, and the space cannot grow.
    pub(crate) fn is_short(&self) -> bool {
        self.is_short
    }

    pub(crate) fn allow_a_lap(&mut self) {
        (self.may_turn, self.is_short) = (true, false);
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
        if !std::mem::take(&mut self.may_turn) {
            return None;
        }
        if self.used().words() > 4 * (self.occupied + LEAST_HEADROOM) {
            self.next_hole(usize::MAX, usize::MAX);
            self.space.trim(self.occupied + LEAST_HEADROOM);
        }
        (self.cursor, self.lap_yield) = (self.used().start, 0);
        self.reserve(needed, wanted)
    }

    fn grow(&mut self, needed: usize, wanted: usize) -> Option<Region> {
        let would_turn = self.may_turn && self.lap_yield >= self.occupied / 2 + LEAST_HEADROOM;
        if would_turn { None } else { self.space.extend(needed, wanted) }
    }

    /// Moves the cursor past the next hole that is large enough. One that ends the space is dropped.
    fn next_hole(&mut self, needed: usize, wanted: usize) -> Option<Region> {
        let (enough, mut run) = (needed.max(wanted), Region::new(self.cursor, 0));
        for object in (Region { start: self.cursor, end: self.used().end }).objects() {
            let extent = object.extent();
            if object.header().has(Flag::Free) {
                run.end = extent.end;
            } else if run.words() >= needed {
                return Some(run);
            } else {
                run.make_hole();
                run = Region::new(extent.end, 0);
            }
            if run.words() >= enough {
                let taken = Region::new(run.start, enough);
                Region { start: taken.end, end: run.end }.make_hole();
                return Some(taken);
            }
        }
        self.space.set_top(run.start);
        self.cursor = run.start;
        (run.words() >= needed).then(|| self.space.extend(needed, run.words())).flatten()
    }

    pub(crate) fn give_back(&mut self, filled: Region, rest: Region) {
        rest.make_hole();
        self.cursor = rest.start;
        self.occupied += filled.words();
        self.lap_yield += filled.words();
    }

    #[inline(always)]
    pub(crate) fn free(&mut self, object: Object, poison: bool) {
        let extent = object.extent();
        if poison {
            extent.poison();
        }
        object.set_header(Header::hole(extent.words()));
        self.occupied -= extent.words();
    }
}
