//! The count of each object, in a table beside the heap, so that headers need no room for it.

use std::collections::HashMap;

use crate::object::{Object, Pointer};
use crate::{Region, Word};

pub(crate) struct Counts {
    heap: Region,
    /// One for each word: [`ADOPTED`], and the count up to [`MANY`].
    bytes: Vec<u8>,
    /// By address, what a count has beyond [`MANY`].
    excess: HashMap<Word, usize>,
}

/// Set once the object's own pointers are counted.
const ADOPTED: u8 = 0x80;
const MANY: u8 = 0x7F;

impl Counts {
    pub(crate) fn new(heap: Region) -> Counts {
        Counts { heap, bytes: Vec::new(), excess: HashMap::new() }
    }

    /// Follows the size of the heap.
    pub(crate) fn cover(&mut self, used: Region) {
        self.bytes.resize(used.words(), 0);
        self.bytes.shrink_to(4 * used.words());
    }

    /// The object that a pointer counts for. `None` for a small number or a static object.
    #[inline(always)]
    pub(crate) fn target(&self, pointer: Pointer) -> Option<Object> {
        pointer.object_in(self.heap)
    }

    /// `None` for an object that the table does not cover.
    #[inline(always)]
    fn byte(&mut self, object: Object) -> Option<&mut u8> {
        if self.heap.holds(object.address()) {
            self.bytes.get_mut(self.heap.offset_of(object.address()))
        } else {
            None
        }
    }

    /// Adds one, and gives the new count.
    #[inline(always)]
    pub(crate) fn increment(&mut self, object: Object) -> Option<usize> {
        let byte = self.byte(object)?;
        if *byte & MANY < MANY {
            *byte += 1;
            return Some(usize::from(*byte & MANY));
        }
        let excess = self.excess.entry(object.address()).or_insert(0);
        *excess += 1;
        Some(usize::from(MANY) + *excess)
    }

    /// Takes one away, and gives the new count.
    #[inline(always)]
    pub(crate) fn decrement(&mut self, object: Object) -> Option<usize> {
        if *self.byte(object)? & MANY == MANY
            && let Some(excess) = self.excess.remove(&object.address())
        {
            if excess > 1 {
                self.excess.insert(object.address(), excess - 1);
            }
            return Some(usize::from(MANY) + excess - 1);
        }
        let byte = self.byte(object)?;
        // Only a pointer that was hidden from the collector can find a count of 0.
        if *byte & MANY == 0 {
            return None;
        }
        *byte -= 1;
        Some(usize::from(*byte & MANY))
    }

    #[inline(always)]
    pub(crate) fn is_zero(&mut self, object: Object) -> bool {
        self.byte(object).is_some_and(|byte| *byte & MANY == 0)
    }

    #[inline(always)]
    pub(crate) fn adopt(&mut self, object: Object) {
        if let Some(byte) = self.byte(object) {
            *byte |= ADOPTED;
        }
    }

    pub(crate) fn is_adopted(&mut self, object: Object) -> bool {
        self.byte(object).is_some_and(|byte| *byte & ADOPTED != 0)
    }

    #[inline(always)]
    pub(crate) fn forget(&mut self, object: Object) {
        let Some(byte) = self.byte(object) else { return };
        let may_have_excess = *byte & MANY == MANY;
        *byte = 0;
        if may_have_excess {
            self.excess.remove(&object.address());
        }
    }
}
