//! The holes between objects, sorted by size.

#![allow(unsafe_code)]

use crate::object::Object;
use crate::{Header, Region, Word};

/// A list of holes for each class of sizes, linked through the first field of each hole.
pub(crate) struct FreeLists {
    heads: [Word; CLASSES],
    /// A bit for each list that is not empty.
    stocked: u64,
}

const CLASSES: usize = u64::BITS as usize;
/// Each size below this has a class of its own. Above, a class goes up to the next power of two.
const EXACT_SIZES: usize = 32;
const END: Word = 0;

fn class_of(words: usize) -> usize {
    if words < EXACT_SIZES { words } else { EXACT_SIZES + (words / EXACT_SIZES).ilog2() as usize }
}

impl FreeLists {
    pub(crate) fn new() -> FreeLists {
        FreeLists { heads: [END; CLASSES], stocked: 0 }
    }

    /// Makes a hole of `region`. One word has no room for a link, so it waits for a sweep.
    ///
    /// # Safety
    ///
    /// The region is part of a space, nothing in it is needed, and one header can cover it.
    pub(crate) unsafe fn add(&mut self, region: Region) {
        let words = region.words();
        if words == 0 {
            return;
        }
        // SAFETY: the caller's.
        let hole = unsafe { Object::create(region.start, Header::hole(words)) };
        if words >= 2 {
            let class = class_of(words);
            // SAFETY: a hole of two words has a field, and nothing follows the fields of a hole.
            unsafe { hole.set_field(0, self.heads[class]) };
            self.heads[class] = hole.address();
            self.stocked |= 1 << class;
        }
    }

    /// Removes a whole hole of at least `words` words, from the smallest class that offers one.
    pub(crate) fn take(&mut self, words: usize) -> Option<Region> {
        let mut candidates = self.stocked & (u64::MAX << class_of(words));
        while candidates != 0 {
            let class = candidates.trailing_zeros() as usize;
            // SAFETY: a list that is stocked starts with a hole that `add` has made.
            let hole = unsafe { Object::at(self.heads[class]) };
            // Only in the request's own class can a hole be too small.
            if hole.header().words() >= words {
                self.heads[class] = hole.field(0);
                if self.heads[class] == END {
                    self.stocked &= !(1 << class);
                }
                return Some(hole.extent());
            }
            candidates &= !(1 << class);
        }
        None
    }
}
