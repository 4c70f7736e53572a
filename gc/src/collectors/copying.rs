//! Cheney's copying collector (Amadio, section 10.3).
//!
//! Objects are made in one space. When it is full, those that can be reached are copied to a
//! second, and the two change roles. A collection costs the live data alone, but only half of the
//! limit can hold objects.

#![allow(unsafe_code)]

use super::{Collected, Collection, Collector, Facts, LEAST_HEADROOM, Plan};
use crate::object::{Object, Pointer, Slot};
use crate::space::{Loan, STRIDE, Space};
use crate::watch::{Step, Watch};
use crate::{Region, Word};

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

    fn give_back(&mut self, loan: Loan) {
        self.headroom -= loan.filled().words();
        self.active.give_back(loan);
    }

    fn collect(&mut self, mut collection: Collection, watch: &mut impl Watch) -> Collected {
        let scan = self.spare.used().end;
        // SAFETY: `reserve` has secured the room, and the spare space is empty.
        unsafe { evacuate(&mut self.active, &mut self.spare, scan, &[], &mut collection, watch) };

        std::mem::swap(&mut self.active, &mut self.spare);
        let live = self.active.used().words();
        self.headroom = collection.headroom(live);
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

/// Copies the live objects of `from` to the top of `to`, and empties `from`.
///
/// The objects between `scan` and the end of the copies may still point into `from`. They are the
/// queue of the search, which therefore needs no memory of its own.
///
/// # Safety
///
/// `to` has secured room above its top for every object of `from`, and objects fill it from `scan`
/// to that top. Below `scan`, only the `remembered` slots point into `from`.
pub(super) unsafe fn evacuate(
    from: &mut Space,
    to: &mut Space,
    mut scan: Word,
    remembered: &[Slot],
    collection: &mut Collection,
    watch: &mut impl Watch,
) {
    let mut of_roots = Copier { from: from.used(), next: to.used().end };
    collection.roots.update(|root| of_roots.forward(root, watch));
    watch.step(Step::RootsUpdated);

    // A new value, whose address nothing has taken, can stay in the processor's registers.
    let mut copier = Copier { from: of_roots.from, next: of_roots.next };
    for slot in remembered {
        slot.set(copier.forward(slot.get(), watch));
        watch.step(Step::Scanned(slot.object()));
    }
    while scan < copier.next {
        // SAFETY: each object of the queue starts where the last one ends.
        let object = unsafe { Object::at(scan) };
        scan = object.extent().end;
        object.each_slot(collection.shapes, |slot| slot.set(copier.forward(slot.get(), watch)));
        watch.step(Step::Scanned(object));
    }

    watch.step(Step::Abandoned(copier.from));
    // SAFETY: the copies lie in the secured room, and no live pointer leads into `from` any more.
    unsafe {
        to.set_top(copier.next);
        if collection.poison {
            copier.from.poison();
        }
        from.set_top(copier.from.start);
    }
}

/// Copies objects of `from` to the words from `next` on, which have room for them all.
struct Copier {
    from: Region,
    next: Word,
}

impl Copier {
    /// The course's Fwd: the new value of a pointer. The first pointer to an object copies it.
    #[inline(always)]
    fn forward(&mut self, pointer: Pointer, watch: &mut impl Watch) -> Pointer {
        let Some(object) = pointer.object_in(self.from) else { return pointer };
        if let Some(copy) = object.forwarded() {
            return copy.pointer();
        }
        let words = object.header().words();
        // SAFETY: there is room for every object, and each is copied only once.
        let copy = unsafe { object.copy_to(self.next) };
        object.forward_to(copy);
        self.next = Region::new(self.next, words).end;
        watch.step(Step::Copied { from: object, to: copy });
        copy.pointer()
    }
}
