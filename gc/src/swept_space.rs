//! A space in which nothing moves: a sweep lists the holes between the marked objects.

use crate::collectors::{Collected, Collection, LEAST_HEADROOM};
use crate::free_lists::FreeLists;
use crate::header::Flag;
use crate::space::Space;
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

    pub(crate) fn give_back(&mut self, rest: Region) {
        self.headroom += rest.words() * usize::from(self.headroom > 0);
        if rest.end == self.used().end {
            self.space.set_top(rest.start)
        } else {
            self.holes.add(rest)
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
        self.dormant[at].make_hole();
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
        (self.holes, self.dormant, self.dormant_words) = (FreeLists::new(), Vec::new(), 0);
        self.headroom = collection.headroom(live);
        let (mut unmarked, mut listed) = (self.used(), 0);
        for object in self.used().objects() {
            let (header, extent) = (object.header(), object.extent());
            if header.has(Flag::Marked) {
                object.set_header(header.without(Flag::Marked));
                watch.step(Step::Unmarked(object));
                listed += self.add_hole(unmarked.before(extent), listed);
                unmarked.start = extent.end;
            } else if !header.has(Flag::Free) {
                watch.step(Step::Freed(object));
                if collection.poison {
                    extent.poison();
                }
            }
        }
        self.space.set_top(unmarked.start);
        self.space.trim(self.headroom.saturating_sub(listed));
        Collected::whole(live)
    }

    /// Gives the words that it lists. Those that will not be needed before long are not.
    fn add_hole(&mut self, mut hole: Region, listed: usize) -> usize {
        let wanted = self.headroom.saturating_sub(listed).min(Header::MAX_LENGTH);
        if hole.words() >= 2 * (wanted + STRIDE) || hole.words() > Header::MAX_LENGTH {
            let surplus = Region { start: Region::new(hole.start, wanted).end, end: hole.end };
            self.space.release(surplus);
            surplus.make_hole();
            self.dormant.push(surplus);
            self.dormant_words += surplus.words();
            hole.end = surplus.start;
        }
        self.holes.add(hole);
        hole.words()
    }
}
