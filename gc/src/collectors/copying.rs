//! Cheney's copying collector (Amadio, section 10.3).
//!
//! Objects are made in one space. When it is full, those that can be reached are copied to a
//! second, and the two change roles. A collection costs the live data alone, but only half of the
//! limit can hold objects.

use super::{Collected, Collection, Collector, Facts, LEAST_HEADROOM, Plan};
use crate::object::Object;
use crate::space::{STRIDE, Space};
use crate::watch::{Step, Watch};
use crate::{Header, Region, Shape, Word};

pub(super) const PLAN: Plan = Plan {
    name: "copying",
    summary: "copies the live objects to a second space, breadth first (Cheney)",
    facts: Facts::MOVING,
    create: |sizes| {
        let spare = Space::new(sizes.limit / 2);
        Box::new(Copying { active: Space::new(spare.room()), spare, headroom: LEAST_HEADROOM })
    },
};

struct Copying {
    active: Space,
    spare: Space,
    /// The words that may still be lent before the next collection.
    headroom: usize,
}

impl Collector for Copying {
    fn reserve(&mut self, words: usize) -> Option<Region> {
        // Everything may survive, so the spare space must be able to hold all of the active one.
        let used = self.active.used().words();
        let wanted = self.headroom.min(STRIDE.max(words));
        let allowed = self.spare.secure(used + wanted).saturating_sub(used);
        if words > allowed { None } else { self.active.extend(words, allowed) }
    }

    fn give_back(&mut self, filled: Region, rest: Region) {
        self.headroom -= filled.words();
        self.active.set_top(rest.start);
    }

    fn collect(&mut self, mut collection: Collection, watch: &mut impl Watch) -> Collected {
        let start = self.spare.whole().start;
        let mut evacuation = Evacuation { from: self.active.used(), next: start };
        evacuation.forward_roots(&mut collection, watch);
        self.spare.set_top(evacuation.finish(start, &collection, watch));

        std::mem::swap(&mut self.active, &mut self.spare);
        let live = self.active.used().words();
        self.headroom = collection.headroom(live);
        self.spare.set_top(self.spare.whole().start);
        self.spare.trim(live + self.headroom);
        self.active.trim(self.headroom);
        Collected::whole(live)
    }

    fn words(&self) -> usize {
        2 * self.active.used().words()
    }

    fn regions(&self) -> Vec<Region> {
        vec![self.active.used()]
    }
}

/// Copies the live objects of `from` to the words from `next` on, which must have room for all.
pub(super) struct Evacuation {
    pub(super) from: Region,
    pub(super) next: Word,
}

impl Evacuation {
    /// The course's Fwd: the new value of a pointer. The first pointer to an object copies it.
    #[inline(always)]
    pub(super) fn forward(&mut self, pointer: Word, watch: &mut impl Watch) -> Word {
        if !self.from.holds(pointer) {
            return pointer;
        }
        let (object, copy) = (Object::at(pointer), self.next);
        let header = object.header();
        if let Some(address) = header.forwarding_address() {
            return address;
        }
        object.copy_to(copy);
        object.set_header(Header::forwarding_to(copy));
        self.next = Region::new(copy, header.words()).end;
        watch.step(Step::Copied { from: object, to: Object::at(copy) });
        copy
    }

    pub(super) fn forward_roots(&mut self, collection: &mut Collection, watch: &mut impl Watch) {
        collection.roots.visit(&mut |root| *root = self.forward(*root, watch));
        watch.step(Step::RootsUpdated);
    }

    #[inline(always)]
    pub(super) fn scan(&mut self, object: Object, shapes: &[Shape], watch: &mut impl Watch) {
        let header = object.header();
        shapes[header.shape()].each_pointer(header.length(), |index| {
            object.set_field(index, self.forward(object.field(index), watch))
        });
        watch.step(Step::Scanned(object));
    }

    /// Gives the end of the copies. Those between `scan` and `next` still point to old objects:
    /// they are the queue of the search, which therefore needs no memory of its own.
    pub(super) fn finish(
        self,
        mut scan: Word,
        collection: &Collection,
        watch: &mut impl Watch,
    ) -> Word {
        // A value whose address nothing has taken can stay in the processor's registers.
        let mut own = Evacuation { from: self.from, next: self.next };
        while scan < own.next {
            let object = Object::at(scan);
            scan = object.extent().end;
            own.scan(object, collection.shapes, watch);
        }
        watch.step(Step::Abandoned(own.from));
        if collection.poison {
            own.from.poison();
        }
        own.next
    }
}
