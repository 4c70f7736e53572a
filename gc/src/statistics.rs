//! What a heap has done.

use std::fmt;
use std::time::Duration;

/// The figures of one run. Sizes are in bytes, headers included.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Statistics {
    pub collections: u64,
    /// The size of all the objects ever made.
    pub allocated: u64,
    /// What the last collection kept.
    pub live: usize,
    /// The most that the collector's spaces took together.
    pub peak: usize,
    /// The time spent collecting.
    pub time: Duration,
    pub longest_pause: Duration,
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
