//! Why the machine stops, and how it says so.

use etape_values::{Fault, Notation, Value};
use etape_vm::bytecode::{ClassId, GlobalId, Segment, StringId};
use etape_vm::{CallFrame, RunOptions, RuntimeError, RuntimeErrorKind as Kind};
use etape_words::counted;

use crate::machine::Machine;

pub(crate) enum Stop {
    Fault(Fault),
    /// By `fail`, or by the cast of an object of one class to another.
    Failed(Option<(ClassId, ClassId)>),
    Raised(Value),
    Aborted(StringId),
    Unset(GlobalId),
    /// A fault of section 9.3: the instruction needs this, and does not have it.
    Needs(String),
    /// A fault of section 9.3: control has run off the end of a segment.
    PastTheEnd,
}

pub(crate) fn needs(what: impl Into<String>) -> Stop {
    Stop::Needs(what.into())
}

impl From<Fault> for Stop {
    fn from(fault: Fault) -> Stop {
        if let Fault::Mismatch = fault {
            needs("operands of other types")
        } else {
            Stop::Fault(fault)
        }
    }
}

const INNER_FRAMES: usize = 12;
const OUTER_FRAMES: usize = 6;
const LONGEST_EXCEPTION: u64 = 200;

impl<'a> Machine<'a, '_> {
    pub(crate) fn explain(&mut self, stop: Stop, options: &RunOptions) -> RuntimeError {
        let module = self.module;
        let class = |id: ClassId| module.classes.get(id.index()).map_or("?", |class| &class.name);
        let (segment, number) =
            self.frames.last().map_or(("main", 0), |frame| (&frame.segment.name, frame.next));
        let is_uncaught = matches!(stop, Stop::Fault(Fault::Uncaught(_)));
        let (kind, message) = match stop {
            Stop::Fault(Fault::Output(error)) => return error.into(),
            Stop::Fault(Fault::OutOfFuel) => {
                let fuel = options.fuel.unwrap_or(0);
                let limit = counted(fuel, "instruction");
                (Kind::Fuel, format!("fuel exhausted: the limit is {limit}"))
            }
            Stop::Fault(fault @ Fault::OutOfStack) => {
                (Kind::Stack, format!("{fault}: the limit is {} bytes", options.stack_limit))
            }
            Stop::Fault(fault @ Fault::OutOfHeap) => {
                (Kind::Heap, format!("{fault}: the limit is {} bytes", options.heap.limit))
            }
            Stop::Fault(fault) => (kind_of(&fault), fault.to_string()),
            Stop::Failed(None) => (Kind::Fail, "uncaught fail".to_owned()),
            Stop::Failed(Some((found, needed))) => (
                Kind::Fail,
                format!(
                    "uncaught fail: an object of class {} cannot be cast to {}",
                    class(found),
                    class(needed)
                ),
            ),
            Stop::Raised(exception) => (
                Kind::Exception,
                format!(
                    "uncaught exception {}",
                    exception.text(Notation::OCaml, LONGEST_EXCEPTION)
                ),
            ),
            Stop::Aborted(why) => (
                Kind::Abort,
                String::from_utf8_lossy(module.strings.get(why.index()).map_or(&[], Vec::as_slice))
                    .into_owned(),
            ),
            Stop::Unset(id) => (
                Kind::UnsetGlobal,
                format!("`{}` is read before it is set", module.globals[id.index()].name),
            ),
            Stop::PastTheEnd => (Kind::Stuck, format!("`{segment}` has no instruction {number}")),
            Stop::Needs(what) => {
                let instruction = self
                    .frames
                    .last()
                    .and_then(|frame| frame.segment.code.get(number.checked_sub(1)?));
                let text = instruction
                    .map(|instruction| format!("`{}`, ", module.instruction_text(instruction)))
                    .unwrap_or_default();
                let stack = self.stack_text();
                (
                    Kind::Stuck,
                    format!(
                        "{text}instruction {number} of `{segment}`, needs {what}; the stack is {stack}"
                    ),
                )
            }
        };
        let calls = if is_uncaught { std::mem::take(&mut self.last_raised) } else { self.calls() };
        let call = |&(segment, next): &(&Segment, usize)| {
            let place = segment.places.get(next.wrapping_sub(1)).copied().unwrap_or_default();
            CallFrame { segment: segment.name.clone(), place }
        };
        let mut error = RuntimeError::new(kind, message);
        error.calls = calls.kept.iter().map(call).collect();
        error.omitted = calls.omitted;
        error.omitted_at = error.calls.len().min(INNER_FRAMES);
        error
    }

    pub(crate) fn calls(&self) -> Calls<'a> {
        let omitted = self.frames.len().saturating_sub(INNER_FRAMES + OUTER_FRAMES);
        let frames = self.frames.iter().rev();
        let kept = frames.clone().take(INNER_FRAMES).chain(frames.skip(INNER_FRAMES + omitted));
        Calls { kept: kept.map(|frame| (frame.segment, frame.next)).collect(), omitted }
    }
}

/// The innermost and the outermost frames, each with its next instruction.
#[derive(Default)]
pub(crate) struct Calls<'a> {
    kept: Vec<(&'a Segment, usize)>,
    omitted: usize,
}

fn kind_of(fault: &Fault) -> Kind {
    match fault {
        Fault::Overflow(_) => Kind::Overflow,
        Fault::DivisionByZero => Kind::DivisionByZero,
        Fault::Aborted(_) => Kind::Abort,
        Fault::Uncaught(_) => Kind::Exception,
        _ => Kind::InvalidArgument,
    }
}
