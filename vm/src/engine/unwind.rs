//! Failures and exceptions: finding a handler, and noting the frames on the way.
//!
//! Setting a handler costs nothing. The site of each instruction names the handlers around it, so
//! the search goes from site to site through the callers.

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
    /// Keeps an address, so the collector must see it.
    pub(super) fn exception_mut(&mut self) -> Option<&mut Word> {
        self.caught.as_mut().map(|(exception, _)| exception)
    }

    fn clear(&mut self) {
        self.inner.clear();
        self.outer.clear();
        (self.omitted, self.caught) = (0, None);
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

    pub(super) fn raise(&mut self, exception: Word, is_passed_on: bool) -> Step {
        let goes_on = is_passed_on && self.backtrace.caught == Some((exception, self.state.calls));
        let Some(register) = self.unwind(goes_on, |handler| handler.on_raise) else {
            let message = format!("uncaught exception {}", self.exception_text(exception));
            return Err(self.with_backtrace(RuntimeError::new(Kind::Exception, message)));
        };
        self.state.frame.set(register, exception);
        self.backtrace.caught = Some((exception, self.state.calls));
        Ok(())
    }

    /// A fault raises its exception if the module has one for it, and otherwise ends the run.
    pub(super) fn trap(&mut self, trap: Trap) -> Step {
        if let Some(exception) = self.image.exception(trap) {
            return self.raise(exception, false);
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

    /// Adds the frames that are active now.
    pub(super) fn located(&mut self, error: RuntimeError) -> RuntimeError {
        self.unwind::<()>(false, |_| None);
        self.with_backtrace(error)
    }

    /// Moves to the nearest handler that `select` accepts, if there is one. If the backtrace
    /// `goes_on`, it has the present frame already.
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
                (state.ip, state.frame, state.calls) = (image.start.at(target), frame, calls);
                return Some(found);
            }
        }
        None
    }

    fn with_backtrace(&self, error: RuntimeError) -> RuntimeError {
        let Backtrace { inner, omitted, outer, .. } = &self.backtrace;
        let (program, segments) = (&self.image.program, &self.source.module().segments);
        let frame = |&at: &usize| {
            let segment = segments[program.segment_at(at)?.index()].name.clone();
            Some(CallFrame { segment, place: program.sites[at].place })
        };
        let calls = inner.iter().chain(outer).filter_map(frame).collect();
        RuntimeError { calls, omitted: *omitted, omitted_at: inner.len(), ..error }
    }

    fn exception_text(&mut self, exception: Word) -> String {
        let mut bytes = Vec::new();
        let printer = Printer::new(self.source, &mut self.types, &mut bytes, LONGEST_EXCEPTION);
        let is_whole =
            self.source.exception_type.is_some_and(|ty| printer.print(exception, ty).is_ok());
        String::from_utf8_lossy(&bytes).into_owned() + if is_whole { "" } else { "…" }
    }
}
