//! Mark and sweep (Amadio, section 10.1).
//!
//! A search from the roots marks what it reaches. A sweep then walks the whole heap and merges each
//! run of unmarked objects into one hole. Nothing moves. A collection costs the live data plus the
//! size of the heap, and its stack may be as long as the list of live objects.

use super::{Collected, Collection, Collector, Facts, Plan};
use crate::Region;
use crate::header::Flag;
use crate::object::{Object, Pointer};
use crate::space::Loan;
use crate::swept_space::SweptSpace;
use crate::watch::{Step, Watch};

pub(super) const PLAN: Plan = Plan {
    name: "mark-sweep",
    summary: "marks the live objects, then sweeps the others into free lists",
    facts: Facts::TRACING,
    create: |sizes| Box::new(MarkSweep(SweptSpace::new(sizes.limit))),
};

struct MarkSweep(SweptSpace);

impl Collector for MarkSweep {
    fn reserve(&mut self, words: usize) -> Option<Region> {
        self.0.reserve(words)
    }

    fn give_back(&mut self, loan: Loan) {
        self.0.give_back(loan);
    }

    fn collect(&mut self, mut collection: Collection, watch: &mut impl Watch) -> Collected {
        let live = mark_headers(&mut collection, self.0.used(), watch);
        self.0.sweep(live, &collection, watch)
    }

    fn words(&self) -> usize {
        self.0.words()
    }

    fn regions(&self) -> Vec<Region> {
        vec![self.0.used()]
    }
}

/// Sets the flag of all that the roots reach in `heap`, and counts its words.
pub(crate) fn mark_headers(
    collection: &mut Collection,
    heap: Region,
    watch: &mut impl Watch,
) -> usize {
    mark(collection, heap, watch, |object| {
        let is_new = !object.has(Flag::Marked);
        object.set(Flag::Marked);
        is_new
    })
}

/// Marks all that the roots reach in `heap`, and counts its words. `set_mark` marks one object, and
/// tells whether it was unmarked. An object is marked as it is pushed, so it is pushed only once.
#[inline(always)]
pub(super) fn mark(
    collection: &mut Collection,
    heap: Region,
    watch: &mut impl Watch,
    mut set_mark: impl FnMut(Object) -> bool,
) -> usize {
    let mut pending = Vec::new();
    let mut discover = |pointer: Pointer, pending: &mut Vec<Object>| {
        if let Some(object) = pointer.object_in(heap)
            && set_mark(object)
        {
            watch.step(Step::Marked(object));
            pending.push(object);
        }
    };
    collection.roots.each(|root| discover(root, &mut pending));

    let mut live = 0;
    while let Some(object) = pending.pop() {
        live += object.header().words();
        object.each_slot(collection.shapes, |slot| discover(slot.get(), &mut pending));
    }
    live
}
