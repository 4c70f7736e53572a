//! Reading and writing objects by their address.
//!
//! These functions are private to the crate and trust their addresses, so that a collector reads
//! like the algorithm in a textbook. An address is sound if it comes from a root or from a pointer
//! field, which the caller of `Heap::refill` answers for, or from a region of a `Space`.

#![allow(unsafe_code)]

use std::ptr;

use crate::{Header, Region, SMALL_LIMIT, WORD_BYTES, Word};

/// An object or a hole.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Object(Word);

/// What freed memory holds under stress. Read as a header it is a marked hole of one word, so a
/// stale pointer leads a collector no further.
pub(crate) const POISON: Word = 0x0000_0000_0DE0_000A;

impl Object {
    pub(crate) fn at(address: Word) -> Object {
        Object(address)
    }

    /// The object that a root or a pointer field leads to, unless that holds a small number.
    pub(crate) fn behind(word: Word) -> Option<Object> {
        (word >= SMALL_LIMIT).then_some(Object(word))
    }

    pub(crate) fn address(self) -> Word {
        self.0
    }

    /// The words that the object takes.
    pub(crate) fn extent(self) -> Region {
        Region::new(self.0, self.header().words())
    }

    pub(crate) fn header(self) -> Header {
        Header::from_word(self.read(0))
    }

    pub(crate) fn set_header(self, header: Header) {
        self.write(0, header.word());
    }

    pub(crate) fn field(self, index: usize) -> Word {
        debug_assert!(index < self.header().length());
        self.read(1 + index)
    }

    pub(crate) fn set_field(self, index: usize, word: Word) {
        debug_assert!(index < self.header().length());
        self.write(1 + index, word);
    }

    /// Copies the object to free words of another space, or to a lower address of its own.
    #[inline]
    pub(crate) fn copy_to(self, address: Word) {
        const SHORT: usize = 8;
        let (words, copy) = (self.header().words(), Object(address));
        if words <= SHORT {
            // A bound that is known here unrolls the loop; most objects are too short for a call.
            for offset in (0..SHORT).take_while(|&offset| offset < words) {
                copy.write(offset, self.read(offset));
            }
        } else {
            // SAFETY: the object has that many words, and the caller has reserved as many.
            unsafe { ptr::copy(self.word(0), copy.word(0), words) }
        }
    }

    fn word(self, offset: usize) -> *mut Word {
        ptr::with_exposed_provenance_mut(self.0 as usize + offset * WORD_BYTES)
    }

    fn read(self, offset: usize) -> Word {
        // SAFETY: the word is inside the object, and objects are initialised when they are made.
        unsafe { self.word(offset).read() }
    }

    fn write(self, offset: usize, word: Word) {
        // SAFETY: the word is inside a space, to which no Rust reference exists.
        unsafe { self.word(offset).write(word) }
    }
}

impl Region {
    /// The objects and holes that fill the region. Each may be overwritten once it is yielded.
    pub(crate) fn objects(mut self) -> impl Iterator<Item = Object> {
        std::iter::from_fn(move || {
            let object = (self.start < self.end).then_some(Object(self.start))?;
            self.start = object.extent().end;
            Some(object)
        })
    }

    /// Gives it the headers of holes, so that a walk steps over it.
    pub(crate) fn make_hole(mut self) {
        while self.start < self.end {
            let hole = Object(self.start);
            hole.set_header(Header::hole(self.words().min(Header::MAX_LENGTH)));
            self.start = hole.extent().end;
        }
    }

    pub(crate) fn poison(self) {
        (0..self.words()).for_each(|offset| Object(self.start).write(offset, POISON));
    }
}
