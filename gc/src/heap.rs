//! The heap as the program sees it: what is the same under every collector.

#![allow(unsafe_code)]

use std::collections::BTreeMap;
use std::time::Instant;

use crate::check::{check, reachable};
use crate::collectors::{AnyCollector, Collection, Sizes};
use crate::header::Flag;
use crate::object::{Object, Pointer, RootSet, Slot};
use crate::space::Loan;
use crate::watch::Watch;
use crate::{
    Barrier, ByteSize, CollectorKind, Event, Header, Region, Shape, Statistics, WORD_BYTES, Word,
};

/// A collector, with the objects that it looks after.
pub struct Heap {
    options: HeapOptions,
    collector: Box<dyn AnyCollector>,
    shapes: Vec<Shape>,
    /// The words of each static object, by its address.
    statics: BTreeMap<Word, Vec<Word>>,
    /// The region that the program is allocating from, as the collector gave it.
    lent: Option<Region>,
    allocated_at_last_full: u64,
    is_collection_asked_for: bool,
    statistics: Statistics,
    started: Instant,
    history: Vec<Event>,
}

/// Which collector a heap has, and its sizes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct HeapOptions {
    /// The collector to use.
    pub collector: CollectorKind,
    /// The bytes that all of the collector's spaces may take together.
    pub limit: usize,
    /// The bytes of the nursery, if the collector has one. It takes at most a quarter of the limit.
    pub nursery: usize,
    /// Collect at every allocation, poison what is freed and check the heap.
    pub stress: bool,
    /// Note each collection, and look for leaks at the end.
    pub survey: bool,
}

impl Default for HeapOptions {
    fn default() -> HeapOptions {
        HeapOptions {
            collector: CollectorKind::default(),
            limit: 2 << 30,
            nursery: 2 << 20,
            stress: false,
            survey: false,
        }
    }
}

/// The pointers that the program holds outside the heap.
pub trait Roots {
    /// Shows each root once, and the same ones each time. The collector may change them.
    fn visit(&mut self, visit: &mut dyn FnMut(&mut Word));

    /// Roughly how many words a visit looks through. The heap grows with it, so that a deep stack
    /// is not walked too often.
    fn words(&self) -> usize;
}

/// Why a heap gives no more room.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum HeapError {
    /// Even a full collection leaves too little room.
    #[error("heap exhausted: the limit is {limit}, with {live} live and {needed} more needed")]
    Exhausted {
        /// What the heap may take.
        limit: ByteSize,
        /// What the last collection kept.
        live: ByteSize,
        /// The object that found no room.
        needed: ByteSize,
    },
    /// The limit leaves room, but the system gives no more memory.
    #[error(
        "out of memory: the system lets the heap grow no further, with {live} live and {needed} more needed"
    )]
    #[non_exhaustive]
    Refused {
        /// What the last collection kept.
        live: ByteSize,
        /// The object that found no room.
        needed: ByteSize,
    },
    /// Found only under stress: a fault of the collector, or of the roots that it was given.
    #[error("the heap is corrupt: {0}")]
    Corrupt(String),
}

/// A heap that needs a full collection again before this share of its live size has been allocated
/// counts as full. Otherwise the last free words would cost a whole collection each.
const LEAST_PROGRESS: u64 = 32;
/// Under stress, one collection in so many is a full one. The others test the barriers.
const STRESS_PERIOD: u64 = 5;
const LONGEST_HISTORY: usize = 1 << 20;

impl Heap {
    /// An empty heap, whose objects have these shapes.
    pub fn new(options: HeapOptions, shapes: Vec<Shape>) -> Heap {
        Heap {
            options,
            collector: options.collector.create(Sizes {
                limit: options.limit / WORD_BYTES,
                nursery: options.nursery / WORD_BYTES,
            }),
            shapes,
            statics: BTreeMap::new(),
            lent: None,
            allocated_at_last_full: 0,
            is_collection_asked_for: false,
            statistics: Statistics::default(),
            started: Instant::now(),
            history: Vec::new(),
        }
    }

    /// Makes an object that lasts as long as the heap, outside its limit, and gives its address.
    /// Collectors never look into it, so it must never point to an object that is not static.
    pub fn add_static(&mut self, header: Header, fields: &[Word]) -> Word {
        let mut words = [&[header.word()], fields].concat();
        words.resize(header.words(), 0);
        let address = words.as_mut_ptr().expose_provenance() as Word;
        self.statics.insert(address, words);
        address
    }

    /// Replaces `region` by one of at least `words` words, collecting if need be.
    ///
    /// # Safety
    ///
    /// `region` is what is left of the last one, or the default at first, and all that was taken
    /// from it holds whole objects, whose headers come from [`Header::new`]. Each [`Shape`] lists
    /// a field at most once, and `roots` keeps to its contract. Every root, and every field that
    /// its object's shape calls a pointer, holds a small number or the address of an object of this
    /// heap, and every store that the [`Barrier`] stops has gone through [`write`](Heap::write).
    /// Afterwards, only the addresses that can be reached from the roots are valid.
    pub unsafe fn refill(
        &mut self,
        region: &mut Region,
        words: usize,
        roots: &mut dyn Roots,
    ) -> Result<(), HeapError> {
        // SAFETY: the caller vouches for the region and for the roots.
        let mut roots = unsafe {
            self.take_back(region);
            RootSet::new(roots)
        };
        // An earlier refusal, which the collector got over, is not the cause of a failure here.
        etape_memory::take_refusal();
        if words > Header::MAX_LENGTH + 1 {
            return Err(self.exhausted(words));
        }
        let must_collect = self.options.stress || self.is_collection_asked_for;
        let mut reserved = if must_collect { None } else { self.collector.reserve(words) };
        let mut is_full = self.is_collection_asked_for
            || (self.options.stress && self.statistics.collections.is_multiple_of(STRESS_PERIOD));
        let lent = loop {
            if let Some(lent) = reserved {
                break lent;
            }
            let was_full = self.collect(words, is_full, roots.reborrow(), None)?;
            reserved = self.collector.reserve(words);
            if reserved.is_none() && was_full {
                return Err(self.exhausted(words));
            }
            is_full = true;
        };
        self.lent = Some(lent);
        // Stress leaves no word to spare, so that the next allocation comes back here.
        *region = if self.options.stress { Region::new(lent.start, words) } else { lent };
        Ok(())
    }

    /// Which stores must go through [`write`](Heap::write). It is the same for the life of the heap.
    pub fn barrier(&self) -> Barrier {
        self.collector.barrier()
    }

    /// Stores a pointer that the [`Barrier`] has stopped.
    ///
    /// # Safety
    ///
    /// `object` is an object of this heap, `index` is one of its pointer fields, and `value` may
    /// stand there.
    pub unsafe fn write(&mut self, object: Word, index: usize, value: Word) {
        // SAFETY: the caller's.
        let slot = unsafe { Slot::new(Object::at(object), index) };
        // SAFETY: the caller's.
        let value = unsafe { Pointer::from_word(value) };
        self.write_watched(slot, value, None);
    }

    /// Makes the next [`refill`](Heap::refill) collect all it can, whatever room there is.
    pub fn ask_for_collection(&mut self) {
        self.is_collection_asked_for = true;
    }

    /// The bytes that the collector's spaces take at present.
    pub(crate) fn size(&self) -> usize {
        self.collector.words() * WORD_BYTES
    }

    /// The figures so far, given what is left of the last region.
    pub fn statistics(&self, rest: Region) -> Statistics {
        let taken = self.lent.map_or(0, |lent| rest.start.saturating_sub(lent.start));
        Statistics { allocated: self.statistics.allocated + taken, ..self.statistics }
    }

    /// The last figures and, under [`HeapOptions::survey`], each collection and then the end.
    ///
    /// # Safety
    ///
    /// As for [`refill`](Heap::refill). No address is valid afterwards.
    pub unsafe fn finish(
        &mut self,
        region: &mut Region,
        roots: &mut dyn Roots,
    ) -> (Statistics, Vec<Event>) {
        // SAFETY: the caller vouches for the region and for the roots.
        let roots = unsafe {
            self.take_back(region);
            RootSet::new(roots)
        };
        if self.options.survey {
            let size = self.size();
            let kept = (self.statistics.allocated - self.statistics.reclaimed) as usize;
            self.history.push(Event {
                at: self.started.elapsed(),
                pause: Default::default(),
                size,
                kept,
                is_full: false,
            });
            if !self.options.collector.facts().frees_all_garbage {
                self.statistics.leaked = Some(self.leaked_words(roots) * WORD_BYTES);
            }
        }
        (self.statistics, std::mem::take(&mut self.history))
    }

    /// The words that a last collection leaves, although no root reaches them.
    fn leaked_words(&mut self, mut roots: RootSet) -> usize {
        let shapes = &self.shapes;
        let collection = Collection {
            shapes,
            roots: roots.reborrow(),
            request: 0,
            is_full: true,
            poison: false,
        };
        self.collector.collect(collection, None);
        let left: usize = self.objects().map(|object| object.header().words()).sum();
        left - reachable(&self.collector.regions(), shapes, roots)
    }

    /// Every object that is neither freed nor static.
    fn objects(&self) -> impl Iterator<Item = Object> {
        assert!(self.lent.is_none());
        let regions = self.collector.regions().into_iter();
        // SAFETY: while nothing is lent, a collector's regions are filled from end to end.
        let objects_and_holes = regions.flat_map(|region| unsafe { region.objects() });
        objects_and_holes.filter(|object| !object.has(Flag::Free))
    }

    /// Ends the loan of the last region, and empties `region`.
    ///
    /// # Safety
    ///
    /// `region` is what is left of the last one, and all that was taken from it holds whole objects.
    pub(crate) unsafe fn take_back(&mut self, region: &mut Region) {
        let end_of_objects = std::mem::take(region).start;
        if let Some(lent) = self.lent.take() {
            self.statistics.allocated += end_of_objects - lent.start;
            // SAFETY: the caller's.
            self.collector.give_back(unsafe { Loan::new(lent, end_of_objects) });
            self.statistics.peak = self.statistics.peak.max(self.size());
        }
    }

    pub(crate) fn write_watched(
        &mut self,
        slot: Slot,
        value: Pointer,
        watch: Option<&mut dyn Watch>,
    ) {
        self.collector.write(slot, value, watch);
    }

    /// Gives whether the collection was a full one.
    pub(crate) fn collect(
        &mut self,
        request: usize,
        is_full: bool,
        mut roots: RootSet,
        watch: Option<&mut dyn Watch>,
    ) -> Result<bool, HeapError> {
        assert!(self.lent.is_none());
        let started = Instant::now();
        let size = self.size();
        let poison = self.options.stress;
        let shapes = &self.shapes;
        let collection = Collection { shapes, roots: roots.reborrow(), request, is_full, poison };
        let collected = self.collector.collect(collection, watch);
        let pause = started.elapsed();
        let kept = collected.kept * WORD_BYTES;
        let is_full = collected.is_full;

        self.statistics.live = kept;
        if self.options.collector.facts().collects {
            self.record(Event { at: started - self.started, pause, size, kept, is_full });
        }

        let was_asked_for = std::mem::take(&mut self.is_collection_asked_for);
        if poison {
            let is_static = |address| self.statics.contains_key(&address);
            check(self.objects(), &self.shapes, roots, is_static).map_err(HeapError::Corrupt)?;
        } else if is_full && !was_asked_for {
            let progress = self.statistics.allocated - self.allocated_at_last_full;
            self.allocated_at_last_full = self.statistics.allocated;
            if progress + ((request * WORD_BYTES) as u64) < kept as u64 / LEAST_PROGRESS {
                return Err(self.exhausted(request));
            }
        }
        Ok(is_full)
    }

    /// Adds a collection to the figures.
    fn record(&mut self, event: Event) {
        let Event { pause, size, kept, is_full, .. } = event;
        let statistics = &mut self.statistics;
        let freed = (statistics.allocated - statistics.reclaimed).saturating_sub(kept as u64);
        statistics.collections += 1;
        statistics.full_collections += u64::from(is_full);
        statistics.reclaimed += freed;
        statistics.time += pause;
        statistics.longest_pause = statistics.longest_pause.max(pause);
        let collection = statistics.collections;
        tracing::trace!(collection, full = is_full, size, freed, kept, ?pause);
        if self.options.survey && self.history.len() < LONGEST_HISTORY {
            self.history.push(event);
        }
    }

    fn exhausted(&self, words: usize) -> HeapError {
        let live = ByteSize(self.statistics.live as u64);
        let needed = ByteSize(words.saturating_mul(WORD_BYTES) as u64);
        if etape_memory::take_refusal() {
            return HeapError::Refused { live, needed };
        }
        HeapError::Exhausted { limit: ByteSize(self.options.limit as u64), live, needed }
    }
}
