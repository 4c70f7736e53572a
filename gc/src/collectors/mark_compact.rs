//! Mark and slide (Amadio, exercise 10.4).
//!
//! Marking sets a bit for each live word. An object then belongs as many words from the start as
//! there are bits before its own, which a table of running totals gives at once. So one pass can
//! update each object and slide it down. Objects keep their order and no hole is left. A collection
//! costs the live data plus a 64th of the heap, and its tables take a 32nd of the heap.

#![allow(unsafe_code)]

use super::mark_sweep::mark;
use super::{Collected, Collection, Collector, Facts, LEAST_HEADROOM, Plan};
use crate::object::{Object, Pointer};
use crate::space::{Loan, Space};
use crate::watch::{Step, Watch};
use crate::{Region, Word};

pub(super) const PLAN: Plan = Plan {
    name: "mark-compact",
    summary: "marks the live objects, then slides them together in their order",
    facts: Facts::MOVING,
    create: |sizes| {
        Box::new(MarkCompact {
            space: Space::new(without_tables(sizes.limit)),
            headroom: LEAST_HEADROOM,
        })
    },
};

struct MarkCompact {
    space: Space,
    /// The words that may still be lent before the next collection.
    headroom: usize,
}

impl Collector for MarkCompact {
    fn reserve(&mut self, words: usize) -> Option<Region> {
        if words > self.headroom { None } else { self.space.extend(words, self.headroom) }
    }

    fn give_back(&mut self, loan: Loan) {
        self.headroom -= loan.filled().words();
        self.space.give_back(loan);
    }

    fn collect(&mut self, mut collection: Collection, watch: &mut impl Watch) -> Collected {
        let live = compact(&mut self.space, &mut collection, watch);
        self.headroom = collection.headroom(live);
        self.space.trim(self.headroom);
        Collected::whole(live)
    }

    fn words(&self) -> usize {
        self.space.used().words()
    }

    fn regions(&self) -> Vec<Region> {
        vec![self.space.used()]
    }
}

/// The part of a limit that is left for objects.
pub(super) fn without_tables(limit: usize) -> usize {
    limit - limit / 33
}

/// Slides the live objects to the start of the space, and gives the words that they take.
pub(super) fn compact(
    space: &mut Space,
    collection: &mut Collection,
    watch: &mut impl Watch,
) -> usize {
    let heap = space.used();
    let mut map = LiveMap { heap, bits: vec![0; heap.words() / BITS + 1], totals: Vec::new() };
    let live = mark(collection, heap, watch, |object| map.set(object));
    map.add_up();
    if watch.is_watching() {
        for from in map.objects() {
            watch.step(Step::Planned { from, to: map.destination(from) });
        }
    }

    collection.roots.update(|root| map.moved(root));
    watch.step(Step::RootsUpdated);
    let mut free = heap;
    for from in map.objects() {
        from.each_slot(collection.shapes, |slot| slot.set(map.moved(slot.get())));
        let to = if from.address() == free.start {
            from
        } else {
            // SAFETY: the live objects before this one have slid to below `free`.
            unsafe { from.copy_to(free.start) }
        };
        free.start = to.extent().end;
        watch.step(Step::Slid { from, to });
    }
    watch.step(Step::Abandoned(heap));
    // SAFETY: every live object now lies below `free`.
    unsafe {
        if collection.poison {
            free.poison();
        }
        space.set_top(free.start);
    }
    live
}

const BITS: usize = u64::BITS as usize;

struct LiveMap {
    heap: Region,
    /// One bit for each word of the heap, set if the word is part of a live object.
    bits: Vec<u64>,
    /// For each word of `bits`, how many are set in those before it.
    totals: Vec<usize>,
}

impl LiveMap {
    /// Sets the bits of an object, and tells whether they were clear.
    #[inline(always)]
    fn set(&mut self, object: Object) -> bool {
        let mut at = self.heap.offset_of(object.address());
        if self.bits[at / BITS] >> (at % BITS) & 1 == 1 {
            return false;
        }
        let end = at + object.header().words();
        while at < end {
            let count = (end - at).min(BITS - at % BITS);
            self.bits[at / BITS] |= u64::MAX >> (BITS - count) << (at % BITS);
            at += count;
        }
        true
    }

    /// Fills `totals`, once all the bits are set.
    fn add_up(&mut self) {
        let mut total = 0;
        self.totals = vec![0; self.bits.len()];
        for (before, bits) in self.totals.iter_mut().zip(&self.bits) {
            *before = total;
            total += bits.count_ones() as usize;
        }
    }

    /// The new value of a pointer. It must not be followed until every object has slid.
    #[inline(always)]
    fn moved(&self, pointer: Pointer) -> Pointer {
        let Some(object) = pointer.object_in(self.heap) else { return pointer };
        // SAFETY: the object will be there, and `compact` follows no pointer after marking.
        unsafe { Pointer::from_word(self.destination(object)) }
    }

    /// The address that a live object slides to.
    #[inline(always)]
    fn destination(&self, object: Object) -> Word {
        let at = self.heap.offset_of(object.address());
        let earlier = self.bits[at / BITS] & ((1 << (at % BITS)) - 1);
        Region::new(self.heap.start, self.totals[at / BITS] + earlier.count_ones() as usize).end
    }

    /// The live objects in order. Each may be overwritten once it is yielded.
    fn objects(&self) -> impl Iterator<Item = Object> {
        let mut at = 0;
        std::iter::from_fn(move || {
            while self.bits.get(at / BITS)? >> (at % BITS) == 0 {
                at = (at / BITS + 1) * BITS;
            }
            at += (self.bits[at / BITS] >> (at % BITS)).trailing_zeros() as usize;
            // SAFETY: the first bit that is set after a live object is the header of the next.
            let object = unsafe { Object::at(Region::new(self.heap.start, at).end) };
            at += object.header().words();
            Some(object)
        })
    }
}
