//! Raw pointers into the code, the stack and the heap.
//!
//! Nothing checks an access through these types, so nearly all are `unsafe fn`s. The verifier and
//! the translator guarantee four facts about a program, and the callers rest on those.
//!
//! 1. *Code.* Every target is an instruction, no segment runs past its end, and a switch is
//!    followed by its entries.
//! 2. *Frames.* A segment names no register past `Program::widest_frame`, and [`Calls::push`] keeps
//!    that many free above each frame. A register is written before it is read.
//! 3. *Types.* A register that is used as an object holds one with the fields of its verified type.
//! 4. *Roots.* Wherever a collection can happen, the site lists the registers that hold pointers.
//!    The engine keeps no other address across a collection.
//!
//! # Following the program
//!
//! The facts hold only for code that *follows the program*. Its [`Ip`], [`Frame`] and [`Calls`] are
//! those that the run has reached, in code and a stack that still exist, and it uses registers and
//! fields only as the present instruction says. That is the contract of `dispatch`, and of each
//! `unsafe` method of the machine.
//!
//! # What is still trusted
//!
//! Making an [`Object`] is `unsafe`, and reading its header or all its fields is then safe. That
//! trusts the address not to be *stale*: no collection has happened since it was read.

#![allow(unsafe_code)]

use std::{hint, ptr, slice};

use etape_gc::{Header, Region, SMALL_LIMIT, WORD_BYTES, Word};
use etape_memory::Area;

use super::ints;
use crate::register::{Op, Register, Target};

/// The address of an instruction.
#[derive(Clone, Copy)]
pub(super) struct Ip(*const Op);

impl Ip {
    pub(super) fn start_of(code: &[Op]) -> Ip {
        Ip(code.as_ptr())
    }

    /// # Safety
    ///
    /// An instruction is at this address, and the code stays unchanged while it is borrowed.
    #[inline(always)]
    pub(super) unsafe fn op<'code>(self) -> &'code Op {
        // SAFETY: the caller's.
        unsafe { &*self.0 }
    }

    #[inline(always)]
    pub(super) fn skip(self, count: usize) -> Ip {
        Ip(self.0.wrapping_add(count))
    }

    /// For the start of the code: the address of a target.
    #[inline(always)]
    pub(super) fn at(self, target: Target) -> Ip {
        self.skip(target.index())
    }

    pub(super) fn index_from(self, start: Ip) -> usize {
        (self.0.addr() - start.0.addr()) / size_of::<Op>()
    }

    /// For a switch: the target of one of its entries.
    ///
    /// # Safety
    ///
    /// This is a switch, and it has that entry.
    #[inline(always)]
    pub(super) unsafe fn case(self, index: usize) -> Target {
        // SAFETY: a switch is followed by its entries.
        match unsafe { *self.skip(1 + index).op() } {
            Op::Case(target) => target,
            // SAFETY: each entry is a case. A debug build checks it.
            _ => unsafe { hint::unreachable_unchecked() },
        }
    }
}

/// The address of the first register of a frame.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
pub(super) struct Frame(*mut Word);

impl Frame {
    /// # Safety
    ///
    /// The register lies in the stack, and has been written.
    #[inline(always)]
    pub(super) unsafe fn get(self, register: impl Into<Register>) -> Word {
        // SAFETY: the caller's. Being volatile keeps a short copying loop from becoming a call.
        unsafe { self.at(register.into()).0.read_volatile() }
    }

    /// # Safety
    ///
    /// The register lies in the stack, and no caller is noted there.
    #[inline(always)]
    pub(super) unsafe fn set(self, register: Register, word: Word) {
        // SAFETY: the caller's.
        unsafe { self.at(register).0.write(word) }
    }

    /// # Safety
    ///
    /// The register lies in the stack, and holds an object.
    #[inline(always)]
    pub(super) unsafe fn object(self, register: Register) -> Object {
        // SAFETY: the caller's.
        Object(unsafe { self.get(register) })
    }

    /// The frame that starts at this register.
    #[inline(always)]
    pub(super) fn at(self, register: Register) -> Frame {
        Frame(self.0.wrapping_add(register.0 as usize))
    }
}

/// A call that is waiting for its result.
#[derive(Clone, Copy)]
pub(super) struct Caller {
    pub(super) ip: Ip,
    pub(super) frame: Frame,
}

/// The list of callers. It grows down from the top of the stack, towards the frames.
#[derive(Clone, Copy, PartialEq)]
pub(super) struct Calls(*mut Caller);

impl Calls {
    /// Notes a caller, unless it would come within `margin` of the callee's frame.
    ///
    /// # Safety
    ///
    /// The list and the callee's frame are in one stack, which still exists.
    #[inline(always)]
    pub(super) unsafe fn push(&mut self, caller: Caller, callee: Frame, margin: Register) -> bool {
        let entry = self.0.wrapping_sub(1);
        if entry.addr() < callee.at(margin).0.addr() {
            return false;
        }
        // SAFETY: the entry lies between a frame and an older entry, so within the stack.
        unsafe { entry.write(caller) };
        self.0 = entry;
        true
    }

    /// # Safety
    ///
    /// The list is not empty, and its stack still exists.
    #[inline(always)]
    pub(super) unsafe fn pop(&mut self) -> Caller {
        // SAFETY: the caller's.
        let caller = unsafe { self.0.read() };
        self.0 = self.0.wrapping_add(1);
        caller
    }
}

/// The memory of the frames and the callers. The system provides its pages only on first use.
pub(super) struct Stack {
    _memory: Area,
    /// The bytes that the frames may take.
    pub(super) size: usize,
    pub(super) first_frame: Frame,
    pub(super) no_calls: Calls,
}

impl Stack {
    /// Has `limit` bytes beyond the margin and the call of the main segment, or fewer if that would
    /// leave the heap too little. It is used from both ends, so it cannot grow later.
    pub(super) fn new(limit: usize, margin: Register) -> Option<Stack> {
        let size = etape_memory::affordable(limit, 3);
        let words = (size / WORD_BYTES) + margin.0 as usize + size_of::<Caller>() / WORD_BYTES;
        let memory = Area::whole(words * WORD_BYTES)?;
        let start = ptr::with_exposed_provenance_mut::<Word>(memory.start());
        let no_calls = Calls(start.wrapping_add(words).cast());
        Some(Stack { _memory: memory, size, first_frame: Frame(start), no_calls })
    }

    /// The callers from the latest to the first, each with the list that is left once it is popped.
    pub(super) fn callers(&self, mut calls: Calls) -> impl Iterator<Item = (Caller, Calls)> {
        assert!(self.first_frame.0.addr() <= calls.0.addr() && calls.0 <= self.no_calls.0);
        std::iter::from_fn(move || {
            if calls == self.no_calls {
                return None;
            }
            // SAFETY: the list lies in this stack, and is not empty.
            let caller = unsafe { calls.pop() };
            Some((caller, calls))
        })
    }

    pub(super) fn words_in_use(&self, frame: Frame, calls: Calls) -> usize {
        let frames = frame.0.addr() - self.first_frame.0.addr();
        (frames + self.no_calls.0.addr() - calls.0.addr()) / WORD_BYTES
    }
}

/// The address of an object, valid until the next collection.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) struct Object(Word);

impl Object {
    /// # Safety
    ///
    /// The word is the address of an object.
    #[inline(always)]
    pub(super) unsafe fn at(word: Word) -> Object {
        Object(word)
    }

    /// `None` for a constructor with no field.
    ///
    /// # Safety
    ///
    /// The word is a small number or the address of an object.
    #[inline(always)]
    pub(super) unsafe fn behind(word: Word) -> Option<Object> {
        if word >= SMALL_LIMIT { Some(Object(word)) } else { None }
    }

    /// A new object, if the region has room.
    ///
    /// # Safety
    ///
    /// The heap has lent `room`. Every field is set before it is read, and before a collection.
    #[inline(always)]
    pub(super) unsafe fn allocate(room: &mut Region, header: Header) -> Option<Object> {
        let object = Object(room.take(header.words())?);
        // SAFETY: the heap has lent these words.
        unsafe { object.word_at(0).write(header.word()) };
        Some(object)
    }

    #[inline(always)]
    pub(super) fn word(self) -> Word {
        self.0
    }

    #[inline(always)]
    pub(super) fn header(self) -> Header {
        debug_assert!(self.0 >= SMALL_LIMIT);
        // SAFETY: every object starts with a header.
        Header::from_word(unsafe { self.word_at(0).read() })
    }

    /// # Safety
    ///
    /// The object has this field.
    #[inline(always)]
    pub(super) unsafe fn get(self, field: usize) -> Word {
        debug_assert!(field < self.header().length());
        // SAFETY: the caller's. Being volatile keeps a short copying loop from becoming a call.
        unsafe { self.word_at(1 + field).read_volatile() }
    }

    /// # Safety
    ///
    /// The object has this field, the word has its type, and the barrier does not stop the store.
    #[inline(always)]
    pub(super) unsafe fn set(self, field: usize, word: Word) {
        debug_assert!(field < self.header().length());
        // SAFETY: the caller's.
        unsafe { self.word_at(1 + field).write(word) }
    }

    /// Every field, as a bare word.
    #[inline(always)]
    pub(super) fn fields(self) -> impl Iterator<Item = Word> {
        // SAFETY: each index is below the length.
        (0..self.header().length()).map(move |index| unsafe { self.get(index) })
    }

    /// # Safety
    ///
    /// The object is a string, which is neither changed nor moved while its bytes are borrowed.
    #[inline(always)]
    pub(super) unsafe fn bytes<'heap>(self) -> &'heap [u8] {
        // SAFETY: a string's first field counts the bytes that follow it.
        unsafe { slice::from_raw_parts(self.word_at(2).cast(), ints::decode(self.get(0)) as usize) }
    }

    /// # Safety
    ///
    /// The object is a string, which nothing else uses or moves while its bytes are borrowed.
    #[inline(always)]
    pub(super) unsafe fn bytes_mut<'heap>(self) -> &'heap mut [u8] {
        // SAFETY: a string's first field counts the bytes that follow it.
        unsafe {
            slice::from_raw_parts_mut(self.word_at(2).cast(), ints::decode(self.get(0)) as usize)
        }
    }

    /// Copies `count` bytes between the fields of two objects, which may be one. The offsets count
    /// from the first field.
    ///
    /// # Safety
    ///
    /// Both ranges lie within their objects and have one type, and the copy needs no barrier.
    pub(super) unsafe fn copy_to(self, from: usize, target: Object, to: usize, count: usize) {
        let byte = |object: Object, offset| object.word_at(1).cast::<u8>().wrapping_add(offset);
        // SAFETY: the caller's.
        unsafe { ptr::copy(byte(self, from), byte(target, to), count) }
    }

    #[inline(always)]
    fn word_at(self, offset: usize) -> *mut Word {
        ptr::with_exposed_provenance_mut::<Word>(self.0 as usize).wrapping_add(offset)
    }
}

/// The index of the constructor of a data value.
///
/// # Safety
///
/// The word is a data value.
#[inline(always)]
pub(super) unsafe fn constructor_of(word: Word) -> usize {
    // SAFETY: a data value is a small number or the address of an object.
    match unsafe { Object::behind(word) } {
        Some(object) => object.header().tag().into(),
        None => ints::decode(word) as usize,
    }
}
