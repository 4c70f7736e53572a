//! Reference counting, with a trace for the cycles that counting cannot free.
//!
//! The trace comes when the objects that are not freed take twice the room that they did after the
//! last one. It costs the live data plus the size of the heap, so a program with no cycle and a
//! steady size pays for counting alone.

use super::mark_sweep::mark_headers;
use super::refcount::Refcount;
use super::{Barrier, Collected, Collection, Collector, Facts, LEAST_HEADROOM, Plan};
use crate::Region;
use crate::header::Flag;
use crate::object::{Pointer, Slot};
use crate::space::Loan;
use crate::watch::{Step, Watch};

pub(super) const PLAN: Plan = Plan {
    name: "refcount-traced",
    summary: "counts pointers, and now and then traces to free the cycles",
    facts: Facts { has_barrier: true, ..Facts::TRACING },
    create: |sizes| {
        Box::new(Traced { counting: Refcount::new(sizes.limit), threshold: 2 * LEAST_HEADROOM })
    },
};

struct Traced {
    counting: Refcount,
    /// The words of unfreed objects that call for a trace.
    threshold: usize,
}

impl Traced {
    /// One batch of counting.
    fn count(
        &mut self,
        collection: &mut Collection,
        is_full: bool,
        watch: &mut impl Watch,
    ) -> Collected {
        let batch = Collection { roots: collection.roots.reborrow(), is_full, ..*collection };
        self.counting.collect(batch, watch)
    }

    /// Frees every object that the roots do not reach, whatever its count.
    fn trace(&mut self, collection: &mut Collection, watch: &mut impl Watch) {
        let heap = self.counting.space.used();
        let live = mark_headers(collection, heap, watch);
        self.threshold = 2 * (live + LEAST_HEADROOM) + collection.roots.words();
        for object in self.counting.space.objects(collection) {
            if object.has(Flag::Free) || object.has(Flag::Marked) {
                continue;
            }
            watch.step(Step::Freed(object));
            // A live object loses the counts that it had from this dead one.
            object.each_slot(collection.shapes, |slot| {
                if let Some(target) = slot.get().object_in(heap)
                    && target.has(Flag::Marked)
                {
                    self.counting.decrement(target.pointer(), watch);
                }
            });
            self.counting.free(object, collection.poison);
        }
        for object in self.counting.space.objects(collection) {
            if object.has(Flag::Marked) {
                object.clear(Flag::Marked);
                watch.step(Step::Unmarked(object));
            }
        }
    }
}

impl Collector for Traced {
    fn reserve(&mut self, words: usize) -> Option<Region> {
        self.counting.reserve(words)
    }

    fn give_back(&mut self, loan: Loan) {
        self.counting.give_back(loan);
    }

    fn collect(&mut self, mut collection: Collection, watch: &mut impl Watch) -> Collected {
        let is_full = collection.is_full;
        let counted = self.count(&mut collection, is_full, watch);
        if !counted.is_full {
            if counted.kept <= self.threshold {
                return counted;
            }
            // The trace must not free an object that is still a suspect. A full batch leaves none.
            self.count(&mut collection, true, watch);
        }
        self.trace(&mut collection, watch);
        Collected::whole(self.counting.space.occupied())
    }

    fn words(&self) -> usize {
        self.counting.words()
    }

    fn regions(&self) -> Vec<Region> {
        self.counting.regions()
    }

    fn barrier(&self) -> Barrier {
        self.counting.barrier()
    }

    fn write(&mut self, slot: Slot, value: Pointer, watch: &mut impl Watch) {
        self.counting.write(slot, value, watch);
    }
}
