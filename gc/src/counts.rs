//! The count of each object, in a table beside the heap, so that headers need no room for it.

use std::collections::HashMap;

use crate::object::Object;
use crate::{Region, Word};

pub(crate) struct Counts {
    heap: Region,
    /// One for each word: [`ADOPTED`], and the count up to [`MANY`].
    bytes: Vec<u8>,
    /// What a count has beyond that.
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

    /// `None` for a small number or a static object.
    #[inline(always)]
    fn byte(&mut self, pointer: Word) -> Option<&mut u8> {
        if self.heap.holds(pointer) {
            self.bytes.get_mut(self.heap.offset_of(pointer))
        } else {
            None
        }
    }

    /// Gives the new count, as the next does.
    #[inline(always)]
    pub(crate) fn increment(&mut self, pointer: Word) -> Option<usize> {
        let byte = self.byte(pointer)?;
        if *byte & MANY < MANY {
            *byte += 1;
            return Some(usize::from(*byte & MANY));
        }
        Some(
            usize::from(MANY)
                + *self.excess.entry(pointer).and_modify(|excess| *excess += 1).or_insert(1),
        )
    }

    #[inline(always)]
    pub(crate) fn decrement(&mut self, pointer: Word) -> Option<usize> {
        if *self.byte(pointer)? & MANY == MANY
            && let Some(excess) = self.excess.remove(&pointer)
        {
            self.excess.extend((excess > 1).then_some((pointer, excess - 1)));
            return Some(usize::from(MANY) + excess - 1);
        }
        // Only a pointer that was hidden from the collector can find a count of 0.
        let byte = self.byte(pointer).filter(|byte| **byte & MANY > 0)?;
        *byte -= 1;
        Some(usize::from(*byte & MANY))
    }

    #[inline(always)]
    pub(crate) fn is_zero(&mut self, object: Object) -> bool {
        self.byte(object.address()).is_some_and(|byte| *byte & MANY == 0)
    }

    #[inline(always)]
    pub(crate) fn adopt(&mut self, object: Object) {
        self.byte(object.address()).into_iter().for_each(|byte| *byte |= ADOPTED);
    }

    pub(crate) fn is_adopted(&mut self, object: Object) -> bool {
        self.byte(object.address()).is_some_and(|byte| *byte & ADOPTED != 0)
    }

    #[inline(always)]
    pub(crate) fn forget(&mut self, object: Object) {
        if self.byte(object.address()).is_some_and(|byte| std::mem::take(byte) & MANY == MANY) {
            self.excess.remove(&object.address());
        }
    }
}
