//! The state of the machine, and its cycle of fetching and executing.

use etape_values::{Fault, Outside, Value};
use etape_vm::bytecode::{Instruction, Label, Module, Segment, SegmentId};
use etape_words::counted;

use crate::errors::{Calls, Stop, needs};
use crate::shapes::Shapes;
use crate::trace::Trace;

pub(crate) struct Machine<'a, 'host> {
    pub(crate) module: &'a Module,
    /// The course's triples. Their stacks of values lie end to end in `values`.
    pub(crate) frames: Vec<Frame<'a>>,
    pub(crate) values: Vec<Value>,
    pub(crate) handlers: Vec<Handler>,
    pub(crate) globals: Vec<Option<Value>>,
    pub(crate) strings: Vec<Value>,
    pub(crate) shapes: Shapes,
    pub(crate) outside: Outside<'host>,
    pub(crate) trace: Option<Trace>,
    /// Where the exception that was last caught came from.
    pub(crate) last_raised: Calls<'a>,
}

pub(crate) struct Frame<'a> {
    pub(crate) segment: &'a Segment,
    /// The next instruction, counted from 0.
    pub(crate) next: usize,
    /// Where its values start.
    pub(crate) base: usize,
    /// Arguments for the function that it will give, the first of them last.
    pub(crate) waiting: Vec<Value>,
}

#[derive(Clone, Copy)]
pub(crate) struct Handler {
    /// Whether it is for `raise`, rather than for `fail`.
    pub(crate) takes_exceptions: bool,
    pub(crate) target: Label,
    pub(crate) frames: usize,
    pub(crate) values: usize,
}

pub(crate) type Step<T = ()> = Result<T, Stop>;

impl<'a, 'host> Machine<'a, 'host> {
    pub(crate) fn new(module: &'a Module, outside: Outside<'host>, trace: Option<Trace>) -> Self {
        Machine {
            module,
            frames: Vec::new(),
            values: Vec::new(),
            handlers: Vec::new(),
            globals: vec![None; module.globals.len()],
            strings: module.strings.iter().cloned().map(Value::string).collect(),
            shapes: Shapes::new(module),
            outside,
            last_raised: Calls::default(),
            trace,
        }
    }

    /// A run that succeeds stops with [`Fault::Exit`]. `watch` comes before each instruction.
    pub(crate) fn run(&mut self, mut watch: impl FnMut(&mut Self) -> Step) -> Stop {
        let mut step = self.enter(SegmentId(0), Vec::new(), Vec::new());
        loop {
            step = match step {
                Ok(()) => watch(self).and_then(|()| self.cycle()),
                Err(stop) => match self.recover(stop) {
                    Ok(()) => Ok(()),
                    Err(stop) => return stop,
                },
            };
        }
    }

    fn cycle(&mut self) -> Step {
        let frame = self.frames.last_mut().ok_or(Fault::Exit(0))?;
        let segment = frame.segment;
        let instruction = frame.segment.code.get(frame.next);
        frame.next += 1;
        let instruction = instruction.ok_or(Stop::PastTheEnd)?;
        self.outside.spend()?;
        self.check_growth(segment)?;
        self.trace_instruction(instruction)?;
        self.execute(instruction)?;
        self.trace_changes()
    }

    /// Goes to the latest handler for a failure or an exception, if there is one.
    fn recover(&mut self, stop: Stop) -> Step {
        let exception = match &stop {
            Stop::Failed(_) => None,
            Stop::Raised(exception) => Some(exception.clone()),
            Stop::Fault(fault) => match self.shapes.exception_for(self.module, fault) {
                Some(exception) => return self.recover(Stop::Raised(exception)),
                None => return Err(stop),
            },
            _ => return Err(stop),
        };
        let found = self
            .handlers
            .iter()
            .rposition(|handler| handler.takes_exceptions == exception.is_some())
            .ok_or(stop)?;
        let handler = self.handlers[found];
        let last =
            self.frames.last().and_then(|frame| frame.segment.code.get(frame.next.wrapping_sub(1)));
        if last != Some(&Instruction::Reraise) {
            self.last_raised = self.calls();
        }
        self.handlers.truncate(found);
        self.frames.truncate(handler.frames);
        self.values.truncate(handler.values);
        self.values.extend(exception);
        self.jump(handler.target);
        Ok(())
    }

    pub(crate) fn jump(&mut self, target: Label) {
        if let Some(frame) = self.frames.last_mut() {
            frame.next = target as usize;
        }
    }

    /// The values of the present frame, bottom first.
    pub(crate) fn stack(&self) -> &[Value] {
        self.values.get(self.frames.last().map_or(0, |frame| frame.base)..).unwrap_or_default()
    }

    /// The top `count` values. They stay on the stack, so that an error can show them.
    pub(crate) fn top(&self, count: u32) -> Step<&[Value]> {
        let first = self.stack().len().checked_sub(count as usize);
        let first = first.ok_or_else(|| needs(counted(count, "value") + " on the stack"))?;
        Ok(&self.stack()[first..])
    }

    pub(crate) fn pop(&mut self, count: u32) -> Step<Vec<Value>> {
        self.top(count)?;
        Ok(self.values.split_off(self.values.len() - count as usize))
    }

    /// Replaces the top `count` values.
    pub(crate) fn replace(&mut self, count: u32, result: Option<Value>) -> Step {
        self.top(count)?;
        self.values.truncate(self.values.len() - count as usize);
        self.values.extend(result);
        Ok(())
    }
}
