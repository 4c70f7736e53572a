//! The heap as the program sees it: what is the same under every collector.

#![allow(unsafe_code)]

use std::collections::BTreeMap;
use std::time::Instant;

use crate::check::check;
use crate::collectors::{Collection, Collector};
use crate::header::Flag;
use crate::object::Object;
use crate::space::Space;
use crate::{ByteSize, CollectorKind, Header, Region, Shape, Statistics, WORD_BYTES, Word};

/// A collector, with the objects that it looks after.
pub struct Heap {
    options: HeapOptions,
    collector: Box<dyn Collector>,
    shapes: Vec<Shape>,
    /// By address.
    statics: BTreeMap<Word, Space>,
    /// The region that the program is allocating from, as the collector gave it.
    lent: Option<Region>,
    allocated_at_last_collection: u64,
    is_collection_asked_for: bool,
    statistics: Statistics,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct HeapOptions {
    pub collector: CollectorKind,
    /// The bytes that all of the collector's spaces may take together.
    pub limit: usize,
    /// Collect at every allocation, poison what is freed and check the heap.
    pub stress: bool,
}

impl Default for HeapOptions {
    fn default() -> HeapOptions {
        HeapOptions { collector: CollectorKind::default(), limit: 2 << 30, stress: false }
    }
}

/// The pointers that the program holds outside the heap.
pub trait Roots {
    /// Shows each root once. The collector changes it if it moves the object.
    fn visit(&mut self, visit: &mut dyn FnMut(&mut Word));

    /// Roughly how many words a visit looks through. The heap grows with it, so that a deep stack
    /// is not walked too often.
    fn words(&self) -> usize;
}

#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum HeapError {
    #[error("heap exhausted: the limit is {limit}, with {live} live and {needed} more needed")]
    Exhausted { limit: ByteSize, live: ByteSize, needed: ByteSize },
    #[error("heap exhausted: the system has no more memory to give")]
    System,
    /// Found only under stress: a fault of the collector, or of the roots that it was given.
    #[error("the heap is corrupt: {0}")]
    Corrupt(String),
}

/// A heap that needs collecting again before this share of its live size has been allocated counts
/// as full. Otherwise the last free words would cost a whole collection each.
const LEAST_PROGRESS: u64 = 32;

impl Heap {
    /// A heap that takes no memory until the first [`refill`](Heap::refill).
    pub fn new(options: HeapOptions, shapes: Vec<Shape>) -> Heap {
        Heap {
            options,
            collector: options.collector.create(options.limit / WORD_BYTES),
            shapes,
            statics: BTreeMap::new(),
            lent: None,
            allocated_at_last_collection: 0,
            is_collection_asked_for: false,
            statistics: Statistics::default(),
        }
    }

    /// Makes an object that lasts as long as the heap, outside its limit, and gives its address.
    /// Collectors never look into it, so it must never point to an object that is not static.
    pub fn add_static(&mut self, header: Header, fields: &[Word]) -> Result<Word, HeapError> {
        let space = Space::new(header.words()).ok_or(HeapError::System)?;
        let object = Object::at(space.region().start);
        object.set_header(header.with(Flag::Static));
        for index in 0..header.length() {
            object.set_field(index, fields.get(index).copied().unwrap_or_default());
        }
        self.statics.insert(object.address(), space);
        Ok(object.address())
    }

    /// Replaces `region` by one of at least `words` words, collecting if need be.
    ///
    /// # Safety
    ///
    /// `region` is what is left of the last one, or the default at first, and all that was taken
    /// from it holds whole objects. Every root, and every field that its object's shape calls a
    /// pointer, holds a small number or the address of an object of this heap. Afterwards, only the
    /// addresses that can be reached from the roots are valid.
    pub unsafe fn refill(
        &mut self,
        region: &mut Region,
        words: usize,
        roots: &mut dyn Roots,
    ) -> Result<(), HeapError> {
        let rest = std::mem::take(region);
        self.statistics = self.statistics(rest);
        if let Some(lent) = self.lent.take() {
            self.collector.give_back(Region { start: rest.start, end: lent.end });
        }
        if words > Header::MAX_LENGTH + 1 {
            return Err(self.exhausted(words));
        }

        let at_hand = if self.options.stress || self.is_collection_asked_for {
            None
        } else {
            self.collector.reserve(words)
        };
        let lent = match at_hand {
            Some(lent) => lent,
            None => {
                self.collect(words, roots)?;
                self.collector.reserve(words).ok_or_else(|| self.exhausted(words))?
            }
        };
        self.statistics.peak = self.statistics.peak.max(self.size());
        self.lent = Some(lent);
        // With no word to spare, the next allocation comes back here.
        *region = if self.options.stress { Region::new(lent.start, words) } else { lent };
        Ok(())
    }

    /// Makes the next [`refill`](Heap::refill) collect, whatever room there is.
    pub fn ask_for_collection(&mut self) {
        self.is_collection_asked_for = true;
    }

    /// The bytes that the collector's spaces take at present.
    pub fn size(&self) -> usize {
        self.collector.words() * WORD_BYTES
    }

    /// The figures so far, given what is left of the last region.
    pub fn statistics(&self, rest: Region) -> Statistics {
        let taken = self.lent.map_or(0, |lent| rest.start.saturating_sub(lent.start));
        Statistics { allocated: self.statistics.allocated + taken, ..self.statistics }
    }

    fn collect(&mut self, request: usize, roots: &mut dyn Roots) -> Result<(), HeapError> {
        let started = Instant::now();
        let (poison, was_asked_for) =
            (self.options.stress, std::mem::take(&mut self.is_collection_asked_for));
        let collection = Collection { shapes: &self.shapes, roots, request, poison };
        let live = self.collector.collect(collection)? * WORD_BYTES;
        let pause = started.elapsed();

        let statistics = &mut self.statistics;
        statistics.collections += 1;
        statistics.live = live;
        statistics.time += pause;
        statistics.longest_pause = statistics.longest_pause.max(pause);
        let allocated = statistics.allocated - self.allocated_at_last_collection;
        self.allocated_at_last_collection = statistics.allocated;
        tracing::trace!(collection = statistics.collections, allocated, live, ?pause, "collected");

        if self.options.stress {
            let is_static = |address| self.statics.contains_key(&address);
            check(&*self.collector, &self.shapes, roots, is_static).map_err(HeapError::Corrupt)
        } else if !was_asked_for
            && allocated + ((request * WORD_BYTES) as u64) < live as u64 / LEAST_PROGRESS
        {
            Err(self.exhausted(request))
        } else {
            Ok(())
        }
    }

    fn exhausted(&self, words: usize) -> HeapError {
        HeapError::Exhausted {
            limit: ByteSize(self.options.limit as u64),
            live: ByteSize(self.statistics.live as u64),
            needed: ByteSize(words.saturating_mul(WORD_BYTES) as u64),
        }
    }
}
