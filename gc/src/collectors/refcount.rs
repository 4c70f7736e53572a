//! Reference counting (Amadio, section 10.2), deferred as by Deutsch and Bobrow.
//!
//! Each object counts the pointers to it. A store changes two counts at once. The pointers of the
//! roots and of new objects are counted in batches, after which whatever has a count of 0 is freed.
//! Nothing is traced, so a cycle is never freed. The cost is that of the stores and of the objects
//! that are made and freed, whatever the live data; the counts take a ninth of the heap.

use super::{Barrier, Collected, Collection, Collector, Facts, LEAST_HEADROOM, Plan};
use crate::counts::Counts;
use crate::header::Flag;
use crate::next_fit::NextFit;
use crate::object::{Object, Pointer, RootSet, Slot};
use crate::space::Loan;
use crate::watch::{Step, Watch};
use crate::{Region, Shape, Word};

pub(super) const PLAN: Plan = Plan {
    name: "refcount",
    summary: "counts the pointers to each object and frees it at 0, so cycles leak",
    facts: Facts { has_barrier: true, frees_all_garbage: false, ..Facts::TRACING },
    create: |sizes| Box::new(Refcount::new(sizes.limit)),
};

pub(super) struct Refcount {
    pub(super) space: NextFit,
    counts: Counts,
    /// The objects whose own pointers are not counted yet.
    fresh: Vec<Loan>,
    /// The words that may still be lent before the next batch.
    batch: usize,
    /// What the roots held at the last batch.
    counted_roots: Vec<Pointer>,
    /// Objects whose count has been 0. The next batch frees those whose count is 0 then.
    suspects: Vec<Object>,
}

impl Refcount {
    pub(super) fn new(limit: usize) -> Refcount {
        let space = NextFit::new(limit - limit / 9);
        Refcount {
            counts: Counts::new(space.whole()),
            space,
            fresh: Vec::new(),
            batch: LEAST_HEADROOM,
            counted_roots: Vec::new(),
            suspects: Vec::new(),
        }
    }

    #[inline(always)]
    fn increment(&mut self, pointer: Pointer, watch: &mut impl Watch) {
        if let Some(object) = self.counts.target(pointer)
            && let Some(count) = self.counts.increment(object)
        {
            watch.step(Step::Counted(object, count));
        }
    }

    #[inline(always)]
    pub(super) fn decrement(&mut self, pointer: Pointer, watch: &mut impl Watch) {
        if let Some(object) = self.counts.target(pointer)
            && let Some(count) = self.counts.decrement(object)
        {
            watch.step(Step::Counted(object, count));
            if count == 0 {
                self.suspect(object);
            }
        }
    }

    #[inline(always)]
    fn suspect(&mut self, object: Object) {
        if !object.has(Flag::Listed) {
            object.set(Flag::Listed);
            self.suspects.push(object);
        }
    }

    /// Counts what the roots hold now, then takes away what they held at the last batch. A root
    /// that has not changed needs neither step.
    fn count_roots(&mut self, roots: &mut RootSet, watch: &mut impl Watch) {
        let mut before = std::mem::take(&mut self.counted_roots);
        let mut now = Vec::new();
        roots.each(|root| {
            match before.get_mut(now.len()) {
                Some(earlier) if *earlier == root => *earlier = Pointer::NIL,
                _ => self.increment(root, watch),
            }
            now.push(root);
        });
        for root in before {
            self.decrement(root, watch);
        }
        self.counted_roots = now;
    }

    /// Frees suspects, and those that this leaves with no pointer, up to `budget` words. The list
    /// takes the place of recursion, and lets a long chain wait for the next batches.
    fn free_suspects(
        &mut self,
        mut budget: usize,
        shapes: &[Shape],
        poison: bool,
        watch: &mut impl Watch,
    ) {
        while budget > 0
            && let Some(object) = self.suspects.pop()
        {
            if !self.counts.is_zero(object) {
                object.clear(Flag::Listed);
                continue;
            }
            watch.step(Step::Freed(object));
            budget = budget.saturating_sub(object.header().words());
            object.each_slot(shapes, |slot| self.decrement(slot.get(), watch));
            self.free(object, poison);
        }
    }

    #[inline(always)]
    pub(super) fn free(&mut self, object: Object, poison: bool) {
        self.counts.forget(object);
        self.space.free(object, poison);
    }
}

impl Collector for Refcount {
    fn reserve(&mut self, words: usize) -> Option<Region> {
        if self.batch == 0 {
            return None;
        }
        let region = self.space.reserve(words, self.batch)?;
        self.counts.cover(self.space.used());
        Some(region)
    }

    fn give_back(&mut self, loan: Loan) {
        self.batch = self.batch.saturating_sub(loan.filled().words());
        self.space.give_back(loan);
        self.fresh.push(loan);
    }

    fn collect(&mut self, mut collection: Collection, watch: &mut impl Watch) -> Collected {
        let fresh = std::mem::take(&mut self.fresh);
        let shapes = collection.shapes;
        for object in fresh.iter().flat_map(|loan| loan.objects()) {
            self.counts.adopt(object);
            object.each_slot(shapes, |slot| self.increment(slot.get(), watch));
        }
        self.count_roots(&mut collection.roots, watch);
        for object in fresh.iter().flat_map(|loan| loan.objects()) {
            if self.counts.is_zero(object) {
                self.suspect(object);
            }
        }

        // A batch may free four times what was made, so garbage cannot pile up.
        let is_full = collection.is_full || self.space.is_short();
        let made: usize = fresh.iter().map(|loan| loan.filled().words()).sum();
        let budget = if is_full { usize::MAX } else { 4 * (made + LEAST_HEADROOM) };
        self.free_suspects(budget, shapes, collection.poison, watch);
        self.batch = LEAST_HEADROOM + collection.roots.words();
        self.space.allow_a_lap();
        Collected { kept: self.space.occupied(), is_full }
    }

    fn words(&self) -> usize {
        self.space.used().words() + self.space.used().words() / 8
    }

    fn regions(&self) -> Vec<Region> {
        vec![self.space.used()]
    }

    fn barrier(&self) -> Barrier {
        Barrier { values: Region { start: 0, end: Word::MAX }, exempt: Region::default() }
    }

    /// The new value goes up first, or `x.f := x.f` could free a live object.
    fn write(&mut self, slot: Slot, value: Pointer, watch: &mut impl Watch) {
        let old = slot.get();
        slot.set(value);
        if self.counts.is_adopted(slot.object()) {
            self.increment(value, watch);
            self.decrement(old, watch);
        }
    }
}
