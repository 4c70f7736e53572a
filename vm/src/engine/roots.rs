//! Asking the heap for room, and showing it the pointers that the program holds.

#![allow(unsafe_code)]

use etape_gc::{Event, Roots, Statistics, Word};

use super::dispatch::State;
use super::image::Image;
use super::machine::{Machine, Step};
use super::raw::{Frame, Ip, Object, Stack};
use crate::register::Kind;

impl Machine<'_, '_> {
    /// Gets room for the present instruction, which then starts again.
    ///
    /// # Safety
    ///
    /// The present instruction is one that lists its roots, and the caller keeps no address.
    pub(super) unsafe fn make_room(&mut self, words: usize) -> Step {
        let Machine { image, stack, state, backtrace, heap, .. } = self;
        let mut roots = Held { image, stack, state: *state, exception: backtrace.exception_mut() };
        // SAFETY: the region is the one that the heap lent, and each instruction fills the object
        // that it takes from it. The shapes and the lists of roots come from the verifier's types.
        let refilled = unsafe { heap.refill(&mut state.room, words, &mut roots) };
        refilled.map_err(|error| self.located(error.into()))
    }

    /// Stores through the barrier.
    ///
    /// # Safety
    ///
    /// The object has a pointer field at this index, and the value has its type.
    #[inline]
    pub(super) unsafe fn store_pointer(&mut self, object: Object, index: usize, value: Word) {
        // SAFETY: the caller's, and the heap sees each store that the barrier stops.
        unsafe {
            if self.state.barrier.stops(object.word(), object.get(index), value) {
                self.heap.write(object.word(), index, value);
            } else {
                object.set(index, value);
            }
        }
    }

    /// The last figures of the heap. After an error the roots are not known, nor are the leaks.
    ///
    /// # Safety
    ///
    /// The run is over, and `has_succeeded` tells how it ended.
    pub(super) unsafe fn survey(&mut self, has_succeeded: bool) -> (Statistics, Vec<Event>) {
        let Machine { image, stack, state, heap, .. } = self;
        let mut held = Held { image, stack, state: *state, exception: None };
        let roots: &mut dyn Roots = if has_succeeded { &mut held } else { &mut NoRoots };
        // SAFETY: the region is the one that the heap lent, and only a run that ended well has roots.
        let (mut statistics, history) = unsafe { heap.finish(&mut state.room, roots) };
        if !has_succeeded {
            statistics.leaked = None;
        }
        (statistics, history)
    }

    /// Collects all that it can.
    ///
    /// # Safety
    ///
    /// The present instruction is one that lists its roots, and the caller keeps no address.
    pub(super) unsafe fn collect(&mut self) -> Step {
        self.heap.ask_for_collection();
        // SAFETY: the caller's.
        unsafe { self.make_room(1) }
    }
}

struct NoRoots;

impl Roots for NoRoots {
    fn visit(&mut self, _: &mut dyn FnMut(&mut Word)) {}

    fn words(&self) -> usize {
        0
    }
}

/// The roots of a run that has stopped at an instruction which lists them.
struct Held<'a> {
    image: &'a mut Image,
    stack: &'a Stack,
    state: State,
    exception: Option<&'a mut Word>,
}

impl Roots for Held<'_> {
    fn visit(&mut self, visit: &mut dyn FnMut(&mut Word)) {
        let State { ip, mut frame, calls, .. } = self.state;
        self.visit_frame(ip, frame, frame.at(self.image.margin), visit);
        for (caller, _) in self.stack.callers(calls) {
            self.visit_frame(caller.ip, caller.frame, frame, visit);
            frame = caller.frame;
        }

        let Image { globals, program, .. } = self.image;
        for (global, kind) in globals.iter_mut().zip(&program.global_kinds) {
            if let (Some(pointer), Kind::Pointer) = (global, kind) {
                visit(pointer);
            }
        }
        if let Some(exception) = &mut self.exception {
            visit(exception);
        }
    }

    fn words(&self) -> usize {
        self.stack.words_in_use(self.state.frame, self.state.calls) + self.image.globals.len()
    }
}

impl Held<'_> {
    /// The registers from `end` up have been handed to a callee, which answers for them.
    fn visit_frame(&self, ip: Ip, frame: Frame, end: Frame, visit: &mut dyn FnMut(&mut Word)) {
        let program = &self.image.program;
        let roots = program.registers(program.sites[ip.index_from(self.image.start)].roots);
        for register in roots.skip_while(|&register| frame.at(register) >= end) {
            // SAFETY: the frame is in the stack, and its site lists only registers that are written.
            let mut word = unsafe { frame.get(register) };
            visit(&mut word);
            // SAFETY: the register was just read.
            unsafe { frame.set(register, word) };
        }
    }
}
