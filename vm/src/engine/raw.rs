//! Raw pointers into the code, the stack and the heap.
//!
//! These types trust the program, and must not leave the engine. They rest on four facts.
//!
//! 1. *Code.* Every target is an instruction, no segment runs past its end, and a switch is
//!    followed by its entries.
//! 2. *Frames.* A segment names no register past `Program::widest_frame`, and [`Calls::push`] keeps
//!    that many free above each frame. A register is written before it is read.
//! 3. *Types.* A register that is used as an object holds one with the fields of its verified type.
//! 4. *Roots.* Wherever a collection can happen, the site lists the registers that hold pointers.
//!    The engine keeps no other address across a collection.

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
    /// The code must stay in place for the whole run.
    pub(super) fn start_of(code: &[Op]) -> Ip {
        Ip(code.as_ptr())
    }

    #[inline(always)]
    pub(super) fn op<'code>(self) -> &'code Op {
        // SAFETY: fact 1, and the code does not change during a run.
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
    #[inline(always)]
    pub(super) fn case(self, index: usize) -> Target {
        match *self.skip(1 + index).op() {
            Op::Case(target) => target,
            // SAFETY: fact 1. A debug build checks it.
            _ => unsafe { hint::unreachable_unchecked() },
        }
    }
}

/// The address of the first register of a frame.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
pub(super) struct Frame(*mut Word);

impl Frame {
    #[inline(always)]
    pub(super) fn get(self, register: impl Into<Register>) -> Word {
        // SAFETY: fact 2. Being volatile keeps a short copying loop from becoming a call.
        unsafe { self.at(register.into()).0.read_volatile() }
    }

    #[inline(always)]
    pub(super) fn set(self, register: Register, word: Word) {
        // SAFETY: fact 2.
        unsafe { self.at(register).0.write(word) }
    }

    #[inline(always)]
    pub(super) fn object(self, register: Register) -> Object {
        Object(self.get(register))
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
    #[inline(always)]
    pub(super) fn push(&mut self, caller: Caller, callee: Frame, margin: Register) -> bool {
        let entry = self.0.wrapping_sub(1);
        if entry.addr() < callee.at(margin).0.addr() {
            return false;
        }
        // SAFETY: the entry lies between a frame and an older entry, so within the stack.
        unsafe { entry.write(caller) };
        self.0 = entry;
        true
    }

    #[inline(always)]
    pub(super) fn pop(&mut self) -> Caller {
        // SAFETY: every segment has a caller, even the main one, and `Stack::callers` checks.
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

    /// From the latest, each with the list that is left once it is popped.
    pub(super) fn callers(
        &self,
        mut calls: Calls,
    ) -> impl Iterator<Item = (Caller, Calls)> + use<> {
        let no_calls = self.no_calls;
        std::iter::from_fn(move || (calls != no_calls).then(|| (calls.pop(), calls)))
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
    /// For a word whose type has only objects.
    #[inline(always)]
    pub(super) fn at(word: Word) -> Object {
        Object(word)
    }

    /// For a word of the kind `Pointer`. `None` for a constructor with no field.
    #[inline(always)]
    pub(super) fn behind(word: Word) -> Option<Object> {
        (word >= SMALL_LIMIT).then_some(Object(word))
    }

    /// A new object, if the region has room. Its fields must all be set before anything else.
    #[inline(always)]
    pub(super) fn allocate(room: &mut Region, header: Header) -> Option<Object> {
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
        // SAFETY: facts 3 and 4.
        Header::from_word(unsafe { self.word_at(0).read() })
    }

    #[inline(always)]
    pub(super) fn get(self, field: usize) -> Word {
        debug_assert!(field < self.header().length());
        // SAFETY: facts 3 and 4; the index of an array has been checked. Volatile as for a frame.
        unsafe { self.word_at(1 + field).read_volatile() }
    }

    #[inline(always)]
    pub(super) fn set(self, field: usize, word: Word) {
        debug_assert!(field < self.header().length());
        // SAFETY: as for `get`.
        unsafe { self.word_at(1 + field).write(word) }
    }

    /// For a string. The program must not go on while the bytes are borrowed.
    #[inline(always)]
    pub(super) fn bytes(&self) -> &[u8] {
        // SAFETY: a string's first field counts the bytes that follow it, all of them initialised.
        unsafe { slice::from_raw_parts(self.word_at(2).cast(), ints::decode(self.get(0)) as usize) }
    }

    #[inline(always)]
    pub(super) fn bytes_mut(&mut self) -> &mut [u8] {
        let length = self.bytes().len();
        // SAFETY: as for `bytes`; an instruction borrows one string at a time.
        unsafe { slice::from_raw_parts_mut(self.word_at(2).cast(), length) }
    }

    /// Copies `count` bytes between the fields of two objects, which may be one. The offsets count
    /// from the first field, and both ranges must have been checked.
    pub(super) fn copy_to(self, from: usize, target: Object, to: usize, count: usize) {
        let byte = |object: Object, offset| object.word_at(1).cast::<u8>().wrapping_add(offset);
        // SAFETY: facts 3 and 4, and the caller's check.
        unsafe { ptr::copy(byte(self, from), byte(target, to), count) }
    }

    #[inline(always)]
    fn word_at(self, offset: usize) -> *mut Word {
        ptr::with_exposed_provenance_mut::<Word>(self.0 as usize).wrapping_add(offset)
    }
}

/// The index of the constructor of a data value.
#[inline(always)]
pub(super) fn constructor_of(word: Word) -> usize {
    Object::behind(word).map_or(ints::decode(word) as usize, |object| object.header().tag().into())
}
