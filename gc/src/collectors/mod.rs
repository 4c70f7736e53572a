//! The collectors. Each is one file with a [`Plan`], listed in [`CollectorKind::ALL`].

mod copying;
mod mark_sweep;

use std::fmt;
use std::str::FromStr;

use crate::object::Object;
use crate::{HeapError, Region, Roots, Shape};

/// One of the collectors, by name.
#[derive(Clone, Copy)]
pub struct CollectorKind(&'static Plan);

impl CollectorKind {
    /// The first is the default.
    pub const ALL: [CollectorKind; 2] =
        [CollectorKind(&copying::PLAN), CollectorKind(&mark_sweep::PLAN)];

    pub fn name(self) -> &'static str {
        self.0.name
    }

    /// How it works, in one line.
    pub fn summary(self) -> &'static str {
        self.0.summary
    }

    pub fn facts(self) -> Facts {
        self.0.facts
    }

    pub(crate) fn create(self, limit_words: usize) -> Box<dyn Collector> {
        (self.0.create)(limit_words)
    }
}

/// What a collector states about itself, for the code that has to work with it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Facts {
    /// Whether a collection may change the address of an object.
    pub moves_objects: bool,
}

struct Plan {
    name: &'static str,
    summary: &'static str,
    facts: Facts,
    /// Takes the words that all of its spaces may hold together.
    create: fn(usize) -> Box<dyn Collector>,
}

/// A collector lends out one region at a time, and has it back before any other call.
pub(crate) trait Collector {
    /// A free region of at least `words` words, or `None` if it is time to collect.
    fn reserve(&mut self, words: usize) -> Option<Region>;

    /// Takes back the unused end of the last region.
    fn give_back(&mut self, rest: Region);

    /// Frees what the roots do not reach, and gives the number of words that are left.
    fn collect(&mut self, collection: Collection) -> Result<usize, HeapError>;

    /// The present size of all its spaces.
    fn words(&self) -> usize;

    /// Shows every object that has not been freed.
    fn each_object(&self, visit: &mut dyn FnMut(Object));
}

/// What one collection works with.
pub(crate) struct Collection<'a> {
    pub(crate) shapes: &'a [Shape],
    pub(crate) roots: &'a mut dyn Roots,
    /// The words that the program is waiting for.
    pub(crate) request: usize,
    /// Whether to overwrite what is freed.
    pub(crate) poison: bool,
}

/// The words that a program may allocate between two collections, however little it keeps.
const LEAST_HEADROOM: usize = 64 << 10;

impl Collection<'_> {
    /// The words to allocate before the next collection. They grow with the work of this one, so
    /// that the cost of collecting stays proportional to what is allocated.
    fn headroom(&self, live: usize) -> usize {
        LEAST_HEADROOM + self.request + 2 * live + self.roots.words()
    }
}

impl Default for CollectorKind {
    fn default() -> CollectorKind {
        CollectorKind::ALL[0]
    }
}

impl PartialEq for CollectorKind {
    fn eq(&self, other: &CollectorKind) -> bool {
        self.name() == other.name()
    }
}

impl Eq for CollectorKind {}

impl fmt::Display for CollectorKind {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        out.pad(self.name())
    }
}

impl fmt::Debug for CollectorKind {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        fmt::Display::fmt(self, out)
    }
}

impl FromStr for CollectorKind {
    type Err = UnknownCollector;

    fn from_str(name: &str) -> Result<CollectorKind, UnknownCollector> {
        let found = CollectorKind::ALL.into_iter().find(|kind| kind.name() == name);
        found.ok_or_else(|| UnknownCollector(name.to_owned()))
    }
}

#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error(
    "no collector is named `{0}`; choose from {names}",
    names = CollectorKind::ALL.map(CollectorKind::name).join(", ")
)]
pub struct UnknownCollector(String);
