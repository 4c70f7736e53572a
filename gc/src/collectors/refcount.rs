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
use crate::object::Object;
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
    fresh: Vec<Region>,
    /// The words that may still be lent before the next batch.
    batch: usize,
    /// What the roots held at the last batch.
    counted_roots: Vec<Word>,
    /// Objects whose count has been 0. A root may still hold one, until the next batch says.
    suspects: Vec<Object>,
}

impl Refcount {
    pub(super) fn new(limit: usize) -> Refcount {
        let space = NextFit::new(limit - limit / 9);
        let (fresh, counted_roots, suspects) = Default::default();
        Refcount {
            counts: Counts::new(space.whole()),
            space,
            fresh,
            batch: LEAST_HEADROOM,
            counted_roots,
            suspects,
        }
    }

    #[inline(always)]
    fn increment(&mut self, pointer: Word, watch: &mut impl Watch) {
        if let Some(count) = self.counts.increment(pointer) {
            watch.step(Step::Counted(Object::at(pointer), count));
        }
    }

    #[inline(always)]
    pub(super) fn decrement(&mut self, pointer: Word, watch: &mut impl Watch) {
        if let Some(count) = self.counts.decrement(pointer) {
            watch.step(Step::Counted(Object::at(pointer), count));
            if count == 0 {
                self.suspect(Object::at(pointer));
            }
        }
    }

    #[inline(always)]
    fn suspect(&mut self, object: Object) {
        if !object.header().has(Flag::Listed) {
            object.set_header(object.header().with(Flag::Listed));
            self.suspects.push(object);
        }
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
        while let Some(object) = self.suspects.pop_if(|_| budget > 0) {
            let header = object.header();
            if !self.counts.is_zero(object) {
                object.set_header(header.without(Flag::Listed));
                continue;
            }
            watch.step(Step::Freed(object));
            shapes[header.shape()]
                .each_pointer(header.length(), |index| self.decrement(object.field(index), watch));
            self.free(object, poison);
            budget = budget.saturating_sub(header.words());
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
        let region = if self.batch == 0 { None } else { self.space.reserve(words, self.batch) }?;
        self.counts.cover(self.space.used());
        Some(region)
    }

    fn give_back(&mut self, filled: Region, rest: Region) {
        self.batch = self.batch.saturating_sub(filled.words());
        self.space.give_back(filled, rest);
        self.fresh.push(filled);
    }

    fn collect(&mut self, collection: Collection, watch: &mut impl Watch) -> Collected {
        let (fresh, shapes) = (std::mem::take(&mut self.fresh), collection.shapes);
        for object in fresh.iter().flat_map(|region| region.objects()) {
            let header = object.header();
            self.counts.adopt(object);
            shapes[header.shape()]
                .each_pointer(header.length(), |index| self.increment(object.field(index), watch));
        }
        // Up before down, as in `write`. A root that has not changed needs neither.
        let (mut before, mut now) = (std::mem::take(&mut self.counted_roots), Vec::new());
        collection.roots.visit(&mut |root| {
            match before.get_mut(now.len()) {
                Some(same) if same == root => *same = 0,
                _ => self.increment(*root, watch),
            }
            now.push(*root);
        });
        before.into_iter().for_each(|root| self.decrement(root, watch));
        self.counted_roots = now;
        for object in fresh.iter().flat_map(|region| region.objects()) {
            if self.counts.is_zero(object) {
                self.suspect(object);
            }
        }

        // Freeing outruns allocating, so what waits is never much more than what was live.
        let is_full = collection.is_full || self.space.is_short();
        let made: usize = fresh.iter().map(|region| region.words()).sum();
        self.free_suspects(
            if is_full { usize::MAX } else { 4 * (made + LEAST_HEADROOM) },
            shapes,
            collection.poison,
            watch,
        );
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
    fn write(&mut self, object: Object, index: usize, value: Word, watch: &mut impl Watch) {
        let old = object.field(index);
        object.set_field(index, value);
        if self.counts.is_adopted(object) {
            self.increment(value, watch);
            self.decrement(old, watch);
        }
    }
}
