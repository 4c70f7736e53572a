//! The heap as the program sees it: what is the same under every collector.

#![allow(unsafe_code)]

use std::collections::BTreeMap;
use std::time::Instant;

use crate::check::{check, unreachable};
use crate::collectors::{AnyCollector, Collection, Sizes};
use crate::object::Object;
use crate::watch::Watch;
use crate::{
    Barrier, ByteSize, CollectorKind, Event, Header, Region, Shape, Statistics, WORD_BYTES, Word,
};

/// A collector, with the objects that it looks after.
pub struct Heap {
    options: HeapOptions,
    collector: Box<dyn AnyCollector>,
    shapes: Vec<Shape>,
    /// By address.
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
        self.take_back(region);
        // An earlier refusal, which the collector got over, is not the cause of a failure here.
        etape_memory::take_refusal();
        if words > Header::MAX_LENGTH + 1 {
            return Err(self.exhausted(words));
        }
        let must_collect = self.options.stress || self.is_collection_asked_for;
        let mut lent = if must_collect { None } else { self.collector.reserve(words) };
        let mut is_full = self.is_collection_asked_for
            || (self.options.stress && self.statistics.collections.is_multiple_of(STRESS_PERIOD));
        while lent.is_none() {
            let was_full = self.collect(words, is_full, roots, None)?;
            lent = self.collector.reserve(words);
            if lent.is_none() && was_full {
                return Err(self.exhausted(words));
            }
            is_full = true;
        }
        self.lent = lent;
        // With no word to spare, the next allocation comes back here.
        *region = lent
            .map(|it| if self.options.stress { Region::new(it.start, words) } else { it })
            .unwrap_or_default();
        Ok(())
    }

    /// It stays the same for the life of the heap.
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
        self.write_watched(Object::at(object), index, value, None);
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
        self.take_back(region);
        if self.options.survey {
            let (size, kept) =
                (self.size(), (self.statistics.allocated - self.statistics.reclaimed) as usize);
            self.history.push(Event {
                at: self.started.elapsed(),
                pause: Default::default(),
                size,
                kept,
                is_full: false,
            });
            if !self.options.collector.facts().frees_all_garbage {
                self.collector.collect(
                    Collection {
                        shapes: &self.shapes,
                        roots,
                        request: 0,
                        is_full: true,
                        poison: false,
                    },
                    None,
                );
                self.statistics.leaked =
                    Some(unreachable(&self.collector.regions(), &self.shapes, roots) * WORD_BYTES);
            }
        }
        (self.statistics, std::mem::take(&mut self.history))
    }

    pub(crate) fn take_back(&mut self, region: &mut Region) {
        let start = std::mem::take(region).start;
        if let Some(lent) = self.lent.take() {
            self.statistics.allocated += start - lent.start;
            self.collector.give_back(
                Region { start: lent.start, end: start },
                Region { start, end: lent.end },
            );
            self.statistics.peak = self.statistics.peak.max(self.size());
        }
    }

    pub(crate) fn write_watched(
        &mut self,
        object: Object,
        index: usize,
        value: Word,
        watch: Option<&mut dyn Watch>,
    ) {
        self.collector.write(object, index, value, watch);
    }

    /// Gives whether the collection was a full one.
    pub(crate) fn collect(
        &mut self,
        request: usize,
        is_full: bool,
        roots: &mut dyn Roots,
        watch: Option<&mut dyn Watch>,
    ) -> Result<bool, HeapError> {
        let (started, size, poison) = (Instant::now(), self.size(), self.options.stress);
        let collected = self
            .collector
            .collect(Collection { shapes: &self.shapes, roots, request, is_full, poison }, watch);
        let (pause, kept, is_full) =
            (started.elapsed(), collected.kept * WORD_BYTES, collected.is_full);

        self.statistics.live = kept;
        if self.options.collector.facts().collects {
            self.record(Event { at: started - self.started, pause, size, kept, is_full });
        }

        let was_asked_for = std::mem::take(&mut self.is_collection_asked_for);
        if poison {
            check(&self.collector.regions(), &self.shapes, roots, |address| {
                self.statics.contains_key(&address)
            })
            .map_err(HeapError::Corrupt)?;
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
