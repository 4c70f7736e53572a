//! Objects, and the pointers between them.
//!
//! To make an [`Object`], a [`Pointer`], a [`Slot`] or a [`RootSet`] from bare numbers is `unsafe`.
//! Each then leads safely to the others: roots and slots hold pointers, a pointer leads to an
//! object, and an object has slots. So a search of the heap needs no `unsafe`.
//!
//! # What is still trusted
//!
//! The types prove that an address was an object's, not that it still is. Once an object is freed
//! or moved, the values that name it are *stale*, and nothing stops safe code from using one. Nor
//! do the types check that a collector keeps the promises of the trait `Collector`, or that it uses
//! the shapes and the spaces of its own heap. A wrong collector can therefore corrupt memory with
//! no `unsafe` of its own. Stress mode and the tests look for such faults.

#![allow(unsafe_code)]

use std::ptr;

use crate::header::Flag;
use crate::{Header, Region, Roots, SMALL_LIMIT, Shape, WORD_BYTES, Word};

/// An object or a hole.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Object(Word);

/// What a root or a pointer field holds: the address of an object, or a small number.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) struct Pointer(Word);

/// A field that its object's shape calls a pointer.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Slot {
    object: Object,
    index: usize,
}

/// The roots of a program that has vouched for them.
pub(crate) struct RootSet<'a>(&'a mut dyn Roots);

impl Object {
    /// # Safety
    ///
    /// An object or a hole starts at `address`.
    pub(crate) unsafe fn at(address: Word) -> Object {
        Object(address)
    }

    /// Makes an object or a hole by writing its header.
    ///
    /// # Safety
    ///
    /// The words that `header` covers are in a space, and nothing else uses them. The pointer
    /// fields are set before they are read.
    pub(crate) unsafe fn create(address: Word, header: Header) -> Object {
        let object = Object(address);
        object.set_header(header);
        object
    }

    pub(crate) fn address(self) -> Word {
        self.0
    }

    pub(crate) fn pointer(self) -> Pointer {
        Pointer(self.0)
    }

    /// The words that the object takes.
    pub(crate) fn extent(self) -> Region {
        Region::new(self.0, self.header().words())
    }

    pub(crate) fn header(self) -> Header {
        // SAFETY: every object starts with a header.
        Header::from_word(unsafe { self.word_at(0).read() })
    }

    pub(crate) fn has(self, flag: Flag) -> bool {
        self.header().has(flag)
    }

    pub(crate) fn set(self, flag: Flag) {
        self.set_header(self.header().with(flag));
    }

    pub(crate) fn clear(self, flag: Flag) {
        self.set_header(self.header().without(flag));
    }

    /// Calls `visit` with each pointer field, in order.
    #[inline(always)]
    pub(crate) fn each_slot(self, shapes: &[Shape], mut visit: impl FnMut(Slot)) {
        let header = self.header();
        let shape = &shapes[header.shape()];
        let mut rank = 0;
        while let Some(index) = shape.nth_pointer(rank, header.length()) {
            visit(Slot { object: self, index });
            rank += 1;
        }
    }

    /// A pointer field, by its rank among them.
    #[inline(always)]
    pub(crate) fn nth_slot(self, shapes: &[Shape], rank: usize) -> Option<Slot> {
        let header = self.header();
        let index = shapes[header.shape()].nth_pointer(rank, header.length())?;
        Some(Slot { object: self, index })
    }

    /// Any field, as a bare number. Panics if there is no such field.
    pub(crate) fn field(self, index: usize) -> Word {
        assert!(index < self.header().length());
        // SAFETY: the index was just checked.
        unsafe { self.word_at(1 + index).read() }
    }

    /// # Safety
    ///
    /// The object has this field. If it is a pointer field, it is not read as a [`Pointer`] while
    /// it holds anything else.
    pub(crate) unsafe fn set_field(self, index: usize, word: Word) {
        debug_assert!(index < self.header().length());
        // SAFETY: the caller's.
        unsafe { self.word_at(1 + index).write(word) }
    }

    /// Gives the copy.
    ///
    /// # Safety
    ///
    /// A space has room for the object at `address`, and no other object that is needed lies there.
    /// If the two places overlap, the copy is the lower.
    #[inline]
    pub(crate) unsafe fn copy_to(self, address: Word) -> Object {
        const SHORT: usize = 8;
        let words = self.header().words();
        let copy = Object(address);
        // SAFETY: the object has that many words, and the caller has room for as many.
        unsafe {
            if words <= SHORT {
                // A constant bound unrolls the loop; most objects are too short for a call.
                for offset in (0..SHORT).take_while(|&offset| offset < words) {
                    copy.word_at(offset).write(self.word_at(offset).read());
                }
            } else {
                ptr::copy(self.word_at(0), copy.word_at(0), words);
            }
        }
        copy
    }

    /// Replaces the header by the address of a copy. Only [`Object::forwarded`] may read it then.
    pub(crate) fn forward_to(self, copy: Object) {
        self.set_header(Header::forwarding_to(copy.0));
    }

    /// The copy that [`Object::forward_to`] has noted, if there is one.
    pub(crate) fn forwarded(self) -> Option<Object> {
        self.header().forwarding_address().map(Object)
    }

    fn set_header(self, header: Header) {
        // SAFETY: every object starts with a header, and no Rust reference points into a space.
        unsafe { self.word_at(0).write(header.word()) }
    }

    fn word_at(self, offset: usize) -> *mut Word {
        ptr::with_exposed_provenance_mut(self.0 as usize + offset * WORD_BYTES)
    }
}

impl Pointer {
    /// It leads to no object.
    pub(crate) const NIL: Pointer = Pointer(0);

    /// # Safety
    ///
    /// `word` is a small number, or an object is at that address whenever the pointer is followed.
    pub(crate) unsafe fn from_word(word: Word) -> Pointer {
        Pointer(word)
    }

    pub(crate) fn word(self) -> Word {
        self.0
    }

    /// `None` for a small number.
    pub(crate) fn object(self) -> Option<Object> {
        if self.0 >= SMALL_LIMIT { Some(Object(self.0)) } else { None }
    }

    /// The object, if it lies in this part of a space. A static object lies in none.
    #[inline(always)]
    pub(crate) fn object_in(self, region: Region) -> Option<Object> {
        debug_assert!(region.start >= SMALL_LIMIT);
        if region.holds(self.0) { Some(Object(self.0)) } else { None }
    }
}

impl Slot {
    /// # Safety
    ///
    /// The object has a pointer field at this index.
    pub(crate) unsafe fn new(object: Object, index: usize) -> Slot {
        Slot { object, index }
    }

    pub(crate) fn object(self) -> Object {
        self.object
    }

    pub(crate) fn index(self) -> usize {
        self.index
    }

    pub(crate) fn get(self) -> Pointer {
        debug_assert!(self.index < self.object.header().length());
        // SAFETY: a slot is a field of its object.
        Pointer(unsafe { self.object.word_at(1 + self.index).read() })
    }

    pub(crate) fn set(self, pointer: Pointer) {
        // SAFETY: a slot is a field of its object, and it gets a pointer.
        unsafe { self.object.set_field(self.index, pointer.0) }
    }
}

impl<'a> RootSet<'a> {
    /// # Safety
    ///
    /// Each root, and each pointer field in the heap, holds a small number or an object's address.
    pub(crate) unsafe fn new(roots: &'a mut dyn Roots) -> RootSet<'a> {
        RootSet(roots)
    }

    /// The same roots, to lend to a callee.
    pub(crate) fn reborrow(&mut self) -> RootSet<'_> {
        RootSet(self.0)
    }

    /// Shows each root once.
    pub(crate) fn each(&mut self, mut visit: impl FnMut(Pointer)) {
        self.0.visit(&mut |root| visit(Pointer(*root)));
    }

    /// Replaces each root by what `new_value` makes of it.
    pub(crate) fn update(&mut self, mut new_value: impl FnMut(Pointer) -> Pointer) {
        self.0.visit(&mut |root| *root = new_value(Pointer(*root)).0);
    }

    /// Roughly how many words a visit looks through.
    pub(crate) fn words(&self) -> usize {
        self.0.words()
    }
}
