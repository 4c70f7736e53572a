//! A space in which nothing moves: a sweep lists the holes between the marked objects.

#![allow(unsafe_code)]

use crate::collectors::{Collected, Collection, LEAST_HEADROOM};
use crate::free_lists::FreeLists;
use crate::header::Flag;
use crate::space::{Loan, Space};
use crate::watch::{Step, Watch};
use crate::{Header, Region};

/// The space grows by this many words, and a hole of twice as many may go back to the system.
const STRIDE: usize = 32 << 10;

pub(crate) struct SweptSpace {
    /// Objects and holes fill it up to its top.
    space: Space,
    holes: FreeLists,
    /// Holes whose pages the system has. They are used last.
    dormant: Vec<Region>,
    dormant_words: usize,
    /// The words that may still be lent before growing gives way to collecting.
    headroom: usize,
}

impl SweptSpace {
    pub(crate) fn new(limit: usize) -> SweptSpace {
        SweptSpace {
            space: Space::new(limit),
            holes: FreeLists::new(),
            dormant: Vec::new(),
            dormant_words: 0,
            headroom: LEAST_HEADROOM,
        }
    }

    pub(crate) fn used(&self) -> Region {
        self.space.used()
    }

    pub(crate) fn words(&self) -> usize {
        self.used().words() - self.dormant_words
    }

    pub(crate) fn reserve(&mut self, words: usize) -> Option<Region> {
        let region = self.holes.take(words).or_else(|| self.grow(words))?;
        self.headroom = self.headroom.saturating_sub(region.words());
        Some(region)
    }

    pub(crate) fn give_back(&mut self, loan: Loan) {
        let rest = loan.rest();
        if self.headroom > 0 {
            self.headroom += rest.words();
        }
        if rest.end == self.used().end {
            self.space.give_back(loan);
        } else {
            // SAFETY: the program has not used these words.
            unsafe { self.holes.add(rest) };
        }
    }

    fn grow(&mut self, words: usize) -> Option<Region> {
        if self.headroom == 0 {
            return None;
        }
        let Some(at) = self.dormant.iter().rposition(|hole| hole.words() >= words) else {
            return self.space.extend(words, STRIDE);
        };
        let hole = self.dormant[at];
        let region = Region::new(hole.start, words.max(STRIDE).min(hole.words()));
        self.dormant[at].start = region.end;
        // SAFETY: it is what is left of a hole.
        unsafe { self.dormant[at].make_hole() };
        self.dormant.retain(|hole| hole.words() > 0);
        self.dormant_words -= region.words();
        Some(region)
    }

    /// Clears the marks, and merges each run of unmarked objects into one hole.
    pub(crate) fn sweep(
        &mut self,
        live: usize,
        collection: &Collection,
        watch: &mut impl Watch,
    ) -> Collected {
        self.holes = FreeLists::new();
        self.dormant.clear();
        self.dormant_words = 0;
        self.headroom = collection.headroom(live);
        // It starts after the last marked object.
        let mut unmarked = self.used();
        let mut listed = 0;
        // SAFETY: nothing is lent during a collection, so objects and holes fill the space.
        for object in unsafe { self.used().objects() } {
            let extent = object.extent();
            if object.has(Flag::Marked) {
                object.clear(Flag::Marked);
                watch.step(Step::Unmarked(object));
                // SAFETY: only garbage and holes lie between two marked objects.
                listed += unsafe { self.add_hole(unmarked.before(extent), listed) };
                unmarked.start = extent.end;
            } else if !object.has(Flag::Free) {
                watch.step(Step::Freed(object));
                if collection.poison {
                    // SAFETY: an object with no mark is garbage.
                    unsafe { extent.poison() };
                }
            }
        }
        // SAFETY: only garbage and holes lie after the last marked object.
        unsafe { self.space.set_top(unmarked.start) };
        self.space.trim(self.headroom.saturating_sub(listed));
        Collected::whole(live)
    }

    /// Puts a hole on the free lists, and gives the words that it put there. If far more are free
    /// than the program will need before the next collection, the surplus becomes dormant instead.
    ///
    /// # Safety
    ///
    /// The region is part of this space, and nothing in it is needed.
    unsafe fn add_hole(&mut self, mut hole: Region, listed: usize) -> usize {
        let wanted = self.headroom.saturating_sub(listed).min(Header::MAX_LENGTH);
        if hole.words() >= 2 * (wanted + STRIDE) || hole.words() > Header::MAX_LENGTH {
            let surplus = Region { start: Region::new(hole.start, wanted).end, end: hole.end };
            // SAFETY: the caller's.
            unsafe {
                self.space.release(surplus);
                surplus.make_hole();
            }
            self.dormant.push(surplus);
            self.dormant_words += surplus.words();
            hole.end = surplus.start;
        }
        // SAFETY: the caller's, and what one header cannot cover was cut off above.
        unsafe { self.holes.add(hole) };
        hole.words()
    }
}
