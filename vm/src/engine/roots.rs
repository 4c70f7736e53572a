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
    pub(super) fn make_room(&mut self, words: usize) -> Step {
        let Machine { image, stack, state, backtrace, heap, .. } = self;
        let mut roots = Held { image, stack, state: *state, exception: backtrace.exception_mut() };
        // SAFETY: the region is the one that the heap lent, and each instruction fills the object
        // that it takes from it. The shapes and the lists of roots come from the verifier's types.
        let refilled = unsafe { heap.refill(&mut state.room, words, &mut roots) };
        refilled.map_err(|error| self.located(error.into()))
    }

    #[inline]
    pub(super) fn store_pointer(&mut self, object: Object, index: usize, value: Word) {
        if self.state.barrier.stops(object.word(), object.get(index), value) {
            // SAFETY: the verifier has typed the field and the value, and the index was checked.
            unsafe { self.heap.write(object.word(), index, value) }
        } else {
            object.set(index, value);
        }
    }

    /// After an error the roots are not known, and so neither are the leaks.
    pub(super) fn survey(&mut self, has_succeeded: bool) -> (Statistics, Vec<Event>) {
        let Machine { image, stack, state, heap, .. } = self;
        let mut held = Held { image, stack, state: *state, exception: None };
        let roots: &mut dyn Roots = if has_succeeded { &mut held } else { &mut NoRoots };
        // SAFETY: as in `make_room`, and the run is over.
        let (mut statistics, history) = unsafe { heap.finish(&mut state.room, roots) };
        statistics.leaked.take_if(|_| !has_succeeded);
        (statistics, history)
    }

    pub(super) fn collect(&mut self) -> Step {
        self.heap.ask_for_collection();
        self.make_room(1)
    }
}

struct NoRoots;

impl Roots for NoRoots {
    fn visit(&mut self, _: &mut dyn FnMut(&mut Word)) {}

    fn words(&self) -> usize {
        0
    }
}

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
            let mut word = frame.get(register);
            visit(&mut word);
            frame.set(register, word);
        }
    }
}
