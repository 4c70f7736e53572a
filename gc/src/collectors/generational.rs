//! Two generations. Most objects die young, so most collections look only at the young.
//!
//! Objects are made in a nursery. A *minor* collection copies its survivors to the old space, and
//! costs only them, the roots and the fields that the barrier has remembered: those of old objects
//! that were given a young one. Once the old space has grown by half, a *major* collection
//! compacts it. A large object starts old, so it is not copied; it is scanned whole only once,
//! when it is new.

use super::copying::Evacuation;
use super::mark_compact::{compact, without_tables};
use super::{Barrier, Collected, Collection, Collector, Facts, LEAST_HEADROOM, Plan, Sizes};
use crate::object::Object;
use crate::space::Space;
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
    /// The size that was asked for.
    least_nursery: usize,
    /// The words of the nursery that are in use at present.
    nursery_size: usize,
    old: Space,
    /// The size of the old space that calls for a major collection.
    threshold: usize,
    /// The end of the old objects that have no young one but in a remembered field.
    scanned: Word,
    remembered: Vec<(Object, usize)>,
}

impl Generational {
    fn new(Sizes { limit, nursery: wanted }: Sizes) -> Generational {
        let (old, nursery) = (Space::new(without_tables(limit)), Space::new(limit / 4));
        let least_nursery = wanted.min(nursery.room()).min(old.room() / 4);
        let (threshold, scanned) = (LEAST_HEADROOM + least_nursery, old.used().end);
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
        let (first_copy, from) = (self.old.used().end, self.nursery.used());
        let mut evacuation = Evacuation { from, next: first_copy };
        evacuation.forward_roots(collection, watch);
        for (object, index) in self.remembered.drain(..) {
            object.set_field(index, evacuation.forward(object.field(index), watch));
            watch.step(Step::Scanned(object));
        }
        // The large objects that are new lie just before the copies, and are scanned with them.
        self.old.set_top(evacuation.finish(self.scanned, collection, watch));
        self.nursery.set_top(from.start);
        // Or else a stale pointer would lead to the next object, and stress would not notice it.
        if collection.poison && from.words() < self.least_nursery.min(LARGEST_YOUNG) / 4 {
            self.nursery.extend(from.words(), from.words()).into_iter().for_each(Region::make_hole);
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

    fn give_back(&mut self, filled: Region, rest: Region) {
        if self.nursery.whole().holds(filled.start) { &mut self.nursery } else { &mut self.old }
            .set_top(rest.start);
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

    /// A field that already holds a young object has been remembered.
    fn barrier(&self) -> Barrier {
        Barrier { values: self.nursery.whole(), exempt: self.nursery.whole() }
    }

    fn write(&mut self, object: Object, index: usize, value: Word, watch: &mut impl Watch) {
        object.set_field(index, value);
        // A field that is young and old by turns is noted again and again, with no collection.
        if self.remembered.len() == self.remembered.capacity()
            && self.remembered.len() > self.nursery_size
        {
            self.remembered.sort_unstable_by_key(|&(object, index)| (object.address(), index));
            self.remembered.dedup();
            self.remembered.reserve(self.remembered.len());
        }
        self.remembered.push((object, index));
        watch.step(Step::Remembered(object));
    }
}
