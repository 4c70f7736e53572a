//! What a heap has done.

use std::fmt;
use std::time::Duration;

/// The figures of one run. Sizes are in bytes, headers included.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Statistics {
    /// How many there were, of any sort.
    pub collections: u64,
    /// Those that freed all they could: not the minor ones, nor the batches of counting.
    pub full_collections: u64,
    /// The size of all the objects ever made.
    pub allocated: u64,
    /// The size of all the objects that were freed.
    pub reclaimed: u64,
    /// Under a survey, and a collector that may leak: what was neither reachable nor freed at the end.
    pub leaked: Option<usize>,
    /// What the last collection kept.
    pub live: usize,
    /// The most that the collector's spaces took together.
    pub peak: usize,
    /// The time spent collecting.
    pub time: Duration,
    /// The time of the longest collection.
    pub longest_pause: Duration,
}

/// One collection, or the end of the run.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Event {
    /// Since the heap was made.
    pub at: Duration,
    /// How long it took.
    pub pause: Duration,
    /// The bytes of the collector's spaces before it.
    pub size: usize,
    /// The bytes of the objects that it left.
    pub kept: usize,
    /// Whether it freed all that it could.
    pub is_full: bool,
}

/// A number of bytes that prints in the largest unit that it fills: `1.5 MiB`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct ByteSize(pub u64);

impl fmt::Display for ByteSize {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        let units = [("GiB", 1 << 30), ("MiB", 1 << 20), ("KiB", 1 << 10)];
        match units.into_iter().find(|&(_, size)| self.0 >= size) {
            Some((unit, size)) if self.0.is_multiple_of(size) => {
                write!(out, "{} {unit}", self.0 / size)
            }
            Some((unit, size)) => write!(out, "{:.1} {unit}", self.0 as f64 / size as f64),
            None if self.0 == 1 => write!(out, "1 byte"),
            None => write!(out, "{} bytes", self.0),
        }
    }
}
