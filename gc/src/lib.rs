//! A heap of words and its garbage collectors.
//!
//! An *object* is a [`Header`] followed by its fields, a word each, and is known by the address of
//! its header. The header names a [`Shape`], which says which fields may hold a pointer. Such a
//! field holds either the address of an object or a number below [`SMALL_LIMIT`].
//!
//! The program allocates by itself, from a [`Region`] that the [`Heap`] lends it, and calls
//! [`Heap::refill`] when that runs out. This crate knows nothing else about the program than the
//! [`Roots`] that it is given then.

mod check;
mod collectors;
mod counts;
mod free_lists;
mod header;
mod heap;
mod next_fit;
mod object;
mod shape;
mod space;
mod statistics;
mod swept_space;
#[cfg(test)]
mod tests;
pub mod trace;
mod watch;

pub use collectors::{Barrier, CollectorKind, Facts, UnknownCollector};
pub use header::{Form, Header};
pub use heap::{Heap, HeapError, HeapOptions, Roots};
pub use shape::Shape;
pub use space::Region;
pub use statistics::{ByteSize, Event, Statistics};

/// The content of a field: an address, a number or the bits of a float.
pub type Word = u64;

/// The size of a [`Word`].
pub const WORD_BYTES: usize = size_of::<Word>();

/// No object lies below this address, so smaller numbers can share a field with pointers.
pub const SMALL_LIMIT: Word = 1 << 16;
