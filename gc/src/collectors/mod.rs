//! The collectors. Each is one file with a [`Plan`], listed in [`CollectorKind::ALL`].

mod copying;
mod generational;
mod mark_compact;
mod mark_sweep;
mod none;
mod pointer_reversal;
mod refcount;
mod refcount_traced;

pub(crate) use mark_sweep::mark_headers;

use std::fmt;
use std::str::FromStr;

use crate::object::{Pointer, RootSet, Slot};
use crate::space::Loan;
use crate::watch::Watch;
use crate::{Region, Shape, Word};

/// One of the collectors, by name.
#[derive(Clone, Copy)]
pub struct CollectorKind(&'static Plan);

impl CollectorKind {
    /// Every collector, in the order of the manual.
    pub const ALL: &[CollectorKind] = &[
        CollectorKind(&none::PLAN),
        CollectorKind(&mark_sweep::PLAN),
        CollectorKind(&pointer_reversal::PLAN),
        CollectorKind(&mark_compact::PLAN),
        CollectorKind(&copying::PLAN),
        CollectorKind(&refcount::PLAN),
        CollectorKind(&refcount_traced::PLAN),
        CollectorKind(&generational::PLAN),
    ];

    /// What `--gc` calls it.
    pub fn name(self) -> &'static str {
        self.0.name
    }

    /// How it works, in one line.
    pub fn summary(self) -> &'static str {
        self.0.summary
    }

    /// What it states about itself.
    pub fn facts(self) -> Facts {
        self.0.facts
    }

    pub(crate) fn create(self, sizes: Sizes) -> Box<dyn AnyCollector> {
        (self.0.create)(sizes)
    }
}

/// What a collector states about itself, for the code that has to work with it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Facts {
    /// Whether a collection may change the address of an object.
    pub moves_objects: bool,
    /// Whether the program must heed the heap's [`Barrier`].
    pub has_barrier: bool,
    /// Whether all that cannot be reached is freed in the end.
    pub frees_all_garbage: bool,
    /// Whether it ever looks for garbage.
    pub collects: bool,
}

impl Facts {
    const TRACING: Facts =
        Facts { moves_objects: false, has_barrier: false, frees_all_garbage: true, collects: true };
    const MOVING: Facts = Facts { moves_objects: true, ..Facts::TRACING };
}

/// Which stores of a pointer the collector must see.
#[derive(Clone, Copy, Debug, Default)]
pub struct Barrier {
    /// A store matters only if the new value is in this range.
    values: Region,
    /// A store does not matter if the object, or the old value, is in this range.
    exempt: Region,
}

impl Barrier {
    /// Whether the store must go through [`Heap::write`](crate::Heap::write).
    #[inline(always)]
    pub fn stops(&self, object: Word, old: Word, new: Word) -> bool {
        !self.exempt.holds(object) && self.values.holds(new) && !self.exempt.holds(old)
    }
}

/// How a collector is named, described and made.
struct Plan {
    name: &'static str,
    summary: &'static str,
    facts: Facts,
    create: fn(Sizes) -> Box<dyn AnyCollector>,
}

/// The sizes that a collector is made with, in words.
#[derive(Clone, Copy)]
pub(crate) struct Sizes {
    /// What all of a collector's spaces may hold together.
    pub(crate) limit: usize,
    pub(crate) nursery: usize,
}

/// A collector lends out one region at a time, and has it back before it lends or collects again.
///
/// The heap trusts what these methods promise: see "What is still trusted" in [`crate::object`].
trait Collector {
    /// A free region of at least `words` words, or `None` if it is time to collect.
    fn reserve(&mut self, words: usize) -> Option<Region>;

    /// Takes back the last region, of which the program has filled a part.
    fn give_back(&mut self, loan: Loan);

    /// Frees objects that the roots do not reach. It keeps all the others, and updates every
    /// pointer to one that it moves.
    fn collect(&mut self, collection: Collection, watch: &mut impl Watch) -> Collected;

    /// The present size of all its spaces.
    fn words(&self) -> usize;

    /// Where its objects are. While nothing is lent, objects and holes fill each from end to end.
    fn regions(&self) -> Vec<Region>;

    /// Which stores it must see. By default, none.
    fn barrier(&self) -> Barrier {
        Barrier::default()
    }

    /// Stores a pointer that the barrier has stopped.
    fn write(&mut self, slot: Slot, value: Pointer, _: &mut impl Watch) {
        slot.set(value);
    }
}

/// What one collection works with. Nothing is lent to the program while it lasts.
pub(crate) struct Collection<'a> {
    pub(crate) shapes: &'a [Shape],
    pub(crate) roots: RootSet<'a>,
    /// The words that the program is waiting for.
    pub(crate) request: usize,
    /// Whether it must free all that it can.
    pub(crate) is_full: bool,
    /// Whether to overwrite what is freed.
    pub(crate) poison: bool,
}

/// What one collection came to.
#[derive(Clone, Copy)]
pub(crate) struct Collected {
    /// The words of the objects that are left.
    pub(crate) kept: usize,
    /// Whether another collection could free no more.
    pub(crate) is_full: bool,
}

impl Collected {
    pub(crate) fn whole(kept: usize) -> Collected {
        Collected { kept, is_full: true }
    }
}

/// The words that a program may allocate between two collections, however little it keeps.
pub(crate) const LEAST_HEADROOM: usize = 64 << 10;

impl Collection<'_> {
    /// The words to allocate before the next collection. They grow with the work of this one, so
    /// that the cost of collecting stays proportional to what is allocated.
    pub(crate) fn headroom(&self, live: usize) -> usize {
        LEAST_HEADROOM + self.request + 2 * live + self.roots.words()
    }
}

/// A [`Collector`] of any kind. Its work is compiled twice, so that only a watched run pays for
/// being watched.
pub(crate) trait AnyCollector {
    fn reserve(&mut self, words: usize) -> Option<Region>;
    fn give_back(&mut self, loan: Loan);
    fn collect(&mut self, collection: Collection, watch: Option<&mut dyn Watch>) -> Collected;
    fn words(&self) -> usize;
    fn regions(&self) -> Vec<Region>;
    fn barrier(&self) -> Barrier;
    fn write(&mut self, slot: Slot, value: Pointer, watch: Option<&mut dyn Watch>);
}

impl<C: Collector> AnyCollector for C {
    fn reserve(&mut self, words: usize) -> Option<Region> {
        Collector::reserve(self, words)
    }

    fn give_back(&mut self, loan: Loan) {
        Collector::give_back(self, loan);
    }

    fn collect(&mut self, collection: Collection, watch: Option<&mut dyn Watch>) -> Collected {
        match watch {
            None => Collector::collect(self, collection, &mut ()),
            Some(mut watch) => Collector::collect(self, collection, &mut watch),
        }
    }

    fn words(&self) -> usize {
        Collector::words(self)
    }

    fn regions(&self) -> Vec<Region> {
        Collector::regions(self)
    }

    fn barrier(&self) -> Barrier {
        Collector::barrier(self)
    }

    fn write(&mut self, slot: Slot, value: Pointer, watch: Option<&mut dyn Watch>) {
        match watch {
            None => Collector::write(self, slot, value, &mut ()),
            Some(mut watch) => Collector::write(self, slot, value, &mut watch),
        }
    }
}

impl Default for CollectorKind {
    fn default() -> CollectorKind {
        CollectorKind(&generational::PLAN)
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
        let found = CollectorKind::ALL.iter().find(|kind| kind.name() == name);
        found.copied().ok_or_else(|| UnknownCollector(name.to_owned()))
    }
}

#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error(
    "no collector is named `{0}`; choose from {names}",
    names = CollectorKind::ALL.iter().map(|kind| kind.name()).collect::<Vec<_>>().join(", ")
)]
/// A name that no collector has.
pub struct UnknownCollector(String);
