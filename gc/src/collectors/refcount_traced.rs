//! Reference counting, with a trace for the cycles that counting cannot free.
//!
//! The trace comes when the objects that are not freed take twice the room that they did after the
//! last one. It costs the live data plus the size of the heap, so a program with no cycle and a
//! steady size pays for counting alone.

use super::mark_sweep::mark_headers;
use super::refcount::Refcount;
use super::{Barrier, Collected, Collection, Collector, Facts, LEAST_HEADROOM, Plan};
use crate::header::Flag;
use crate::object::Object;
use crate::watch::{Step, Watch};
use crate::{Region, Word};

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
    threshold: usize,
}

impl Traced {
    fn trace(&mut self, collection: &mut Collection, watch: &mut impl Watch) {
        let heap = self.counting.space.used();
        let live = mark_headers(collection, heap, watch);
        self.threshold = 2 * (live + LEAST_HEADROOM) + collection.roots.words();
        let is_marked =
            |pointer: Word| heap.holds(pointer) && Object::at(pointer).header().has(Flag::Marked);
        // The pointers from the dead to the living are counted too, and must go.
        for object in
            heap.objects().filter(|it| !it.header().has(Flag::Free) && !is_marked(it.address()))
        {
            let header = object.header();
            watch.step(Step::Freed(object));
            collection.shapes[header.shape()].each_pointer(header.length(), |index| {
                if is_marked(object.field(index)) {
                    self.counting.decrement(object.field(index), watch);
                }
            });
            self.counting.free(object, collection.poison);
        }
        for object in heap.objects().filter(|it| is_marked(it.address())) {
            object.set_header(object.header().without(Flag::Marked));
            watch.step(Step::Unmarked(object));
        }
    }
}

impl Collector for Traced {
    fn reserve(&mut self, words: usize) -> Option<Region> {
        self.counting.reserve(words)
    }

    fn give_back(&mut self, filled: Region, rest: Region) {
        self.counting.give_back(filled, rest);
    }

    fn collect(&mut self, mut collection: Collection, watch: &mut impl Watch) -> Collected {
        let mut count = |it: &mut Refcount, is_full| {
            it.collect(Collection { roots: &mut *collection.roots, is_full, ..collection }, watch)
        };
        let counted = count(&mut self.counting, collection.is_full);
        if !counted.is_full && counted.kept <= self.threshold {
            return counted;
        }
        // No object may wait on the list of suspects while the trace frees it.
        count(&mut self.counting, true);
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

    fn write(&mut self, object: Object, index: usize, value: Word, watch: &mut impl Watch) {
        self.counting.write(object, index, value, watch);
    }
}
