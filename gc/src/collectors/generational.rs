//! Two generations. Most objects die young, so most collections look only at the young.
//!
//! Objects are made in a nursery. A *minor* collection copies its survivors to the old space. It
//! finds them from the roots, and from the fields of old objects that were given a young one, which
//! the barrier has remembered. Once the old space has grown by half, a *major* collection compacts
//! it. A large object starts old, so it is not copied; it is scanned whole only once, when it is new.

#![allow(unsafe_code)]

use super::copying::evacuate;
use super::mark_compact::{compact, without_tables};
use super::{Barrier, Collected, Collection, Collector, Facts, LEAST_HEADROOM, Plan, Sizes};
use crate::object::{Pointer, Slot};
use crate::space::{Loan, Space};
use crate::watch::{Step, Watch};
use crate::{Region, Word};

pub(super) const PLAN: Plan = Plan {
    name: "generational",
    summary: "copies the survivors of a nursery to an old space, which it compacts less often",
    facts: Facts { has_barrier: true, ..Facts::MOVING },
    create: |sizes| Box::new(Generational::new(sizes)),
};

/// An object of more words starts old, as does one that would fill much of a small nursery.
const LARGEST_YOUNG: usize = 4 << 10;

struct Generational {
    nursery: Space,
    /// The size of nursery that was asked for, as far as the limit allows.
    least_nursery: usize,
    /// The words that the nursery may hold before the next minor collection.
    nursery_size: usize,
    old: Space,
    /// The size of the old space that calls for a major collection.
    threshold: usize,
    /// Below this address of the old space, every pointer to a young object is in `remembered`.
    scanned: Word,
    remembered: Vec<Slot>,
}

impl Generational {
    fn new(Sizes { limit, nursery: wanted }: Sizes) -> Generational {
        let old = Space::new(without_tables(limit));
        let nursery = Space::new(limit / 4);
        let least_nursery = wanted.min(nursery.room()).min(old.room() / 4);
        let threshold = LEAST_HEADROOM + least_nursery;
        let scanned = old.used().end;
        Generational {
            nursery,
            least_nursery,
            nursery_size: least_nursery,
            old,
            threshold,
            scanned,
            remembered: Vec::new(),
        }
    }

    fn minor(&mut self, collection: &mut Collection, watch: &mut impl Watch) {
        let Generational { nursery, old, scanned, remembered, .. } = self;
        let young = nursery.used().words();
        // SAFETY: `reserve` has secured the room. Above `scanned` lie only the new large objects,
        // and the barrier has remembered each pointer to the nursery below it.
        unsafe { evacuate(nursery, old, *scanned, remembered, collection, watch) };
        remembered.clear();
        // Stress skips the words just freed, or else a stale pointer would lead to a new object.
        if collection.poison && young < self.least_nursery.min(LARGEST_YOUNG) / 4 {
            nursery.skip(young);
        }
    }
}

impl Collector for Generational {
    fn reserve(&mut self, words: usize) -> Option<Region> {
        // A young word counts twice against the limit, since it may be copied.
        let young = self.nursery.used().words();
        let room = self.old.room().checked_sub(2 * young)?;
        if words > LARGEST_YOUNG.min(self.nursery_size / 4) {
            let is_due = self.old.used().words() + words > self.threshold;
            if is_due || words > room || self.old.secure(words + young) < words + young {
                return None;
            }
            return self.old.extend(words, words);
        }
        let wanted = (self.nursery_size - young).min(room / 2);
        let allowed = self.old.secure(young + wanted).saturating_sub(young);
        if words > allowed { None } else { self.nursery.extend(words, allowed) }
    }

    fn give_back(&mut self, loan: Loan) {
        if self.old.whole().holds(loan.filled().start) {
            self.old.give_back(loan);
        } else {
            self.nursery.give_back(loan);
        }
    }

    fn collect(&mut self, mut collection: Collection, watch: &mut impl Watch) -> Collected {
        self.minor(&mut collection, watch);
        let is_due = self.old.used().words() + collection.request > self.threshold;
        let is_short = self.old.secure(self.least_nursery / 2) < self.least_nursery / 2;
        let is_full = collection.is_full || is_due || is_short;
        if is_full {
            let live = compact(&mut self.old, &mut collection, watch);
            let headroom = (live + self.least_nursery) / 2
                + LEAST_HEADROOM
                + collection.request
                + collection.roots.words();
            self.threshold = live + headroom;
            self.old.trim(headroom);
        }
        // Each minor collection walks all the roots, so a deep stack needs a larger nursery.
        self.nursery_size =
            collection.roots.words().max(self.least_nursery).min(self.nursery.room());
        self.nursery.trim(self.nursery_size);
        self.scanned = self.old.used().end;
        Collected { kept: self.old.used().words(), is_full }
    }

    fn words(&self) -> usize {
        self.old.used().words() + self.nursery.used().words()
    }

    fn regions(&self) -> Vec<Region> {
        vec![self.nursery.used(), self.old.used()]
    }

    /// It stops the store of a young object into an old one. If the field holds a young object
    /// already, it has been remembered, and the store passes.
    fn barrier(&self) -> Barrier {
        Barrier { values: self.nursery.whole(), exempt: self.nursery.whole() }
    }

    fn write(&mut self, slot: Slot, value: Pointer, watch: &mut impl Watch) {
        slot.set(value);
        // A field that gets young and old values by turns is noted each time, so drop the repeats.
        if self.remembered.len() == self.remembered.capacity()
            && self.remembered.len() > self.nursery_size
        {
            self.remembered.sort_unstable();
            self.remembered.dedup();
            self.remembered.reserve(self.remembered.len());
        }
        self.remembered.push(slot);
        watch.step(Step::Remembered(slot.object()));
    }
}
