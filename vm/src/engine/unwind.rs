//! Failures and exceptions: finding a handler, and noting the frames on the way.
//!
//! Setting a handler costs nothing. The site of each instruction names the handlers around it, so
//! the search goes from site to site through the callers.

#![allow(unsafe_code)]

use std::collections::VecDeque;

use etape_gc::{ByteSize, Word};

use super::machine::{Machine, Step};
use super::print::Printer;
use super::raw::{Caller, Calls};
use super::{CallFrame, RuntimeError, RuntimeErrorKind as Kind};
use crate::register::{Handler, Target, Trap};

/// The instructions that the last search for a handler went through, innermost first.
#[derive(Default)]
pub(super) struct Backtrace {
    inner: Vec<usize>,
    omitted: usize,
    outer: VecDeque<usize>,
    /// The exception that was last caught, and the callers of the frame that caught it.
    caught: Option<(Word, Calls)>,
}

const INNER_FRAMES: usize = 12;
const OUTER_FRAMES: usize = 6;
/// The value of an uncaught exception is cut after this many steps of printing.
const LONGEST_EXCEPTION: u64 = 400;

impl Backtrace {
    /// The exception that was last caught. It may be an address, so it is a root.
    pub(super) fn exception_mut(&mut self) -> Option<&mut Word> {
        self.caught.as_mut().map(|(exception, _)| exception)
    }

    fn clear(&mut self) {
        self.inner.clear();
        self.outer.clear();
        self.omitted = 0;
        self.caught = None;
    }

    fn push(&mut self, at: usize) {
        if self.inner.len() < INNER_FRAMES {
            return self.inner.push(at);
        }
        if self.outer.len() == OUTER_FRAMES {
            self.outer.pop_front();
            self.omitted += 1;
        }
        self.outer.push_back(at);
    }
}

impl Machine<'_, '_> {
    pub(super) fn fail(&mut self, message: impl FnOnce() -> String) -> Step {
        match self.unwind(false, |handler| Some((handler.on_fail?, ()))) {
            Some(()) => Ok(()),
            None => Err(self.with_backtrace(RuntimeError::new(Kind::Fail, message()))),
        }
    }

    /// # Safety
    ///
    /// The caller follows the program, and the word is one of its exceptions.
    pub(super) unsafe fn raise(&mut self, exception: Word, is_passed_on: bool) -> Step {
        let goes_on = is_passed_on && self.backtrace.caught == Some((exception, self.state.calls));
        let Some(register) = self.unwind(goes_on, |handler| handler.on_raise) else {
            // SAFETY: the caller's.
            let text = unsafe { self.exception_text(exception) };
            let message = format!("uncaught exception {text}");
            return Err(self.with_backtrace(RuntimeError::new(Kind::Exception, message)));
        };
        // SAFETY: the handler names a register of the frame that the search has stopped at.
        unsafe { self.state.frame.set(register, exception) };
        self.backtrace.caught = Some((exception, self.state.calls));
        Ok(())
    }

    /// A fault raises its exception if the module has one for it, and otherwise ends the run.
    ///
    /// # Safety
    ///
    /// The caller follows the program.
    pub(super) unsafe fn trap(&mut self, trap: Trap) -> Step {
        if let Some(exception) = self.image.exception(trap) {
            // SAFETY: the caller's, and the module has declared this exception.
            return unsafe { self.raise(exception, false) };
        }
        let invalid = match trap {
            Trap::DivisionByZero => return self.end(Kind::DivisionByZero, "division by zero"),
            Trap::StackOverflow => return self.out_of_stack(),
            Trap::OutOfBounds => "index out of bounds",
            Trap::ArrayLength => "no array can have this length",
            Trap::StringLength => "no string can have this length",
            Trap::ComparedFunction => "functions cannot be compared",
            Trap::ComparedCycle => "comparing these cyclic values would never end",
        };
        self.end(Kind::InvalidArgument, invalid)
    }

    fn out_of_stack(&mut self) -> Step {
        let size = ByteSize(self.stack.size as u64);
        let depth = self.stack.callers(self.state.calls).count();
        let (kind, cause) = if self.stack.size < self.options.stack_limit {
            (Kind::Memory, format!("the system has memory for only {size}"))
        } else {
            (Kind::Stack, format!("the limit is {size}"))
        };
        self.end(kind, format!("stack exhausted: {cause}, at call depth {depth}"))
    }

    /// Ends the run, whatever handlers there are.
    pub(super) fn end(&mut self, kind: Kind, message: impl Into<String>) -> Step {
        Err(self.located(RuntimeError::new(kind, message)))
    }

    /// Ends the run with the frames that the last exception went through.
    pub(super) fn uncaught(&self, description: &str) -> Step {
        let message = format!("uncaught exception {description}");
        Err(self.with_backtrace(RuntimeError::new(Kind::Exception, message)))
    }

    /// Adds the frames that are active now.
    pub(super) fn located(&mut self, error: RuntimeError) -> RuntimeError {
        self.unwind::<()>(false, |_| None);
        self.with_backtrace(error)
    }

    /// Moves to the nearest handler that `select` accepts, if there is one. With `goes_on`, it adds
    /// to the last backtrace, which has the present frame already.
    fn unwind<T>(
        &mut self,
        goes_on: bool,
        select: impl Fn(Handler) -> Option<(Target, T)>,
    ) -> Option<T> {
        let Machine { image, stack, state, backtrace, .. } = self;
        if !goes_on {
            backtrace.clear();
        }
        let present = (Caller { ip: state.ip, frame: state.frame }, state.calls);
        let frames = std::iter::once(present).chain(stack.callers(state.calls));
        // The code that calls the main segment has no caller, and is no part of the program.
        let frames = frames.take_while(|&(_, calls)| calls != stack.no_calls);

        for (depth, (Caller { ip, frame }, calls)) in frames.enumerate() {
            let at = ip.index_from(image.start);
            if depth > 0 || !goes_on {
                backtrace.push(at);
            }
            let handler = image.program.sites[at].handler;
            let handler = handler.map(|index| image.program.handlers[index as usize]);
            if let Some((target, found)) = handler.and_then(&select) {
                state.ip = image.start.at(target);
                state.frame = frame;
                state.calls = calls;
                return Some(found);
            }
        }
        None
    }

    fn with_backtrace(&self, error: RuntimeError) -> RuntimeError {
        let Backtrace { inner, omitted, outer, .. } = &self.backtrace;
        let program = &self.image.program;
        let segments = &self.source.module().segments;
        let frame = |&at: &usize| {
            let segment = segments[program.segment_at(at)?.index()].name.clone();
            Some(CallFrame { segment, place: program.sites[at].place })
        };
        let calls = inner.iter().chain(outer).filter_map(frame).collect();
        RuntimeError { calls, omitted: *omitted, omitted_at: inner.len(), ..error }
    }

    /// # Safety
    ///
    /// The word is an exception of the program.
    unsafe fn exception_text(&mut self, exception: Word) -> String {
        let mut bytes = Vec::new();
        let printer = Printer::new(self.source, &mut self.types, &mut bytes, LONGEST_EXCEPTION);
        let is_whole = match self.source.exception_type {
            // SAFETY: the caller's.
            Some(ty) => unsafe { printer.print(exception, ty) }.is_ok(),
            None => false,
        };
        String::from_utf8_lossy(&bytes).into_owned() + if is_whole { "" } else { "…" }
    }
}
