//! All that a run owns, and the instructions that the loop leaves to it.
//!
//! Each `unsafe fn` here must be called while following the program, as [`super::raw`] defines it.

#![allow(unsafe_code)]
#![allow(unsafe_op_in_unsafe_fn, reason = "one contract covers the file")]

use std::borrow::Cow;

use etape_gc::{ByteSize, Form, Header, Heap, WORD_BYTES, Word};

use etape_native::{Host, World};
use etape_words::counted;

use super::compare::{Comparer, Mode, is_same_closure};
use super::dispatch::{Exit, State, dispatch, row};
use super::hash::hash;
use super::image::{CodeWord, Image};
use super::ints::{decode, encode};
use super::print::{Cut, Printer};
use super::raw::{Object, Stack};
use super::unwind::Backtrace;
use super::{Outcome, RunOptions, RuntimeError, RuntimeErrorKind as Kind, register_form};
use crate::Verified;
use crate::bytecode::TypeId;
use crate::register::{Binary, Layout, Op, Register, Side, Trap};
use crate::verify::Types;

pub(super) struct Machine<'a, 'host> {
    pub(super) source: &'a Verified,
    pub(super) options: RunOptions,
    pub(super) image: Image,
    pub(super) heap: Heap,
    pub(super) stack: Stack,
    pub(super) state: State,
    pub(super) backtrace: Backtrace,
    /// Printing a data value may need instances that the verifier did not.
    pub(super) types: Cow<'a, Types>,
    comparer: Comparer,
    pub(super) world: World<'host>,
    /// Where a native function leaves a string.
    pub(super) text: Vec<u8>,
    pub(super) exit_code: Option<u8>,
}

/// The result of an instruction that has set the next one to run, or ended the run.
pub(super) type Step = Result<(), RuntimeError>;

/// As in OCaml, a longer array or string is an invalid argument, not a lack of memory.
const LONGEST_REQUEST: i64 = (1 << 54) - 1;

impl<'a, 'host> Machine<'a, 'host> {
    /// Fails if the program is beyond a limit of the engine, or if there is no memory for a stack.
    pub(super) fn new(
        source: &'a Verified,
        options: &RunOptions,
        host: Host<'host>,
    ) -> Result<Self, RuntimeError> {
        let program = register_form(source, options)?;
        let mut heap = Heap::new(options.heap, program.layouts.iter().map(Layout::shape).collect());
        let image = Image::load(program, &mut heap, options.fuel.unwrap_or(0));
        let stack = Stack::new(options.stack_limit, image.margin).ok_or_else(|| {
            RuntimeError::new(Kind::Memory, "out of memory: the system leaves none for the stack")
        })?;
        Ok(Machine {
            source,
            options: *options,
            state: State {
                ip: image.start,
                frame: stack.first_frame,
                calls: stack.no_calls,
                room: Default::default(),
                barrier: heap.barrier(),
            },
            image,
            heap,
            stack,
            backtrace: Backtrace::default(),
            types: Cow::Borrowed(&source.types),
            comparer: Comparer::default(),
            world: World::new(host),
            text: Vec::new(),
            exit_code: None,
        })
    }

    pub(super) fn run(mut self) -> Outcome {
        // SAFETY: `new` has translated a verified program, and set the state to its start.
        let result = unsafe { self.run_to_stop() };
        let flushed = self.world.finish().map_err(RuntimeError::from);
        // SAFETY: the run has just ended, with this result.
        let (heap, history) = unsafe { self.survey(result.is_ok()) };
        Outcome {
            result: result.and(flushed),
            exit_code: self.exit_code.unwrap_or(0),
            heap,
            history,
        }
    }

    unsafe fn run_to_stop(&mut self) -> Step {
        while self.exit_code.is_none() {
            match dispatch(&mut self.state, &mut self.image) {
                Exit::NeedsRoom(words) => self.make_room(words)?,
                Exit::StackFull => self.trap(Trap::StackOverflow)?,
                Exit::OutOfBounds => self.trap(Trap::OutOfBounds)?,
                Exit::Unfinished => match *self.state.ip.op() {
                    Op::Stop => return Ok(()),
                    op => self.finish(op)?,
                },
            }
        }
        Ok(())
    }

    unsafe fn finish(&mut self, op: Op) -> Step {
        let frame = self.state.frame;
        let module = self.source.module();
        let strings = |x: Binary| frame.object(x.left).bytes().cmp(frame.object(x.right).bytes());
        match op {
            Op::TestStrings(relation, x) => {
                self.give(x.to, encode(relation.accepts(Some(strings(x)))))
            }
            Op::CompareStrings(x) => self.give(x.to, encode(strings(x) as i8)),
            Op::TestStructures(relation, x) => {
                self.compare(x, Mode::Partial, |outcome| encode(relation.accepts(outcome)))
            }
            Op::CompareStructures(x) => self
                .compare(x, Mode::Total, |outcome| encode(outcome.map_or(0, |order| order as i8))),
            Op::SameClosures(x) => self
                .give(x.to, encode(is_same_closure(frame.object(x.left), frame.object(x.right)))),
            Op::MakeArray { base, form } => self.make_array(base, form),
            Op::MakeString { base, form } => self.make_string(base, form),
            Op::ApplyOne { closure, argument, base }
            | Op::TailApplyOne { closure, argument, base } => {
                self.extend(closure, argument, 1, base)
            }
            Op::Apply { count, closure, base, .. } | Op::TailApply { count, closure, base, .. } => {
                self.extend(closure, base, count.into(), base)
            }
            Op::Hash(kind, x) => {
                self.give(x.to, hash(&self.image.program.layouts, kind, frame.get(x.from)))
            }
            Op::CopyItems(base) | Op::CopyPointers(base) | Op::CopyBytes(base) => {
                self.copy(op, base)
            }
            Op::SetPointerField { object, index, from } => {
                self.store(frame.object(object), index as usize, from)
            }
            Op::SetPointerItem { array, index, from } => {
                self.store(frame.object(array), decode(frame.get(index)) as usize, from)
            }
            Op::Native { native, base, form } => self.native(native, base, form),
            Op::Print { from, ty } => self.print(frame.get(from), ty),

            Op::Raise(from) => self.raise(frame.get(from), false),
            Op::Reraise(from) => self.raise(frame.get(from), true),
            Op::Fail => self.fail(|| "uncaught fail".to_owned()),
            Op::Cast { object, class } => self.fail(|| {
                let found = &module.classes[usize::from(frame.object(object).header().tag())].name;
                let needed = &module.classes[class.index()].name;
                format!("uncaught fail: an object of class {found} cannot be cast to {needed}")
            }),
            Op::Abort(why) => {
                self.end(Kind::Abort, String::from_utf8_lossy(&module.strings[why.index()]))
            }
            Op::Charge(_) => self.out_of_fuel(),
            Op::GetGlobal { global, .. } => {
                let name = &module.globals[global.index()].name;
                self.end(Kind::UnsetGlobal, format!("`{name}` is read before it is set"))
            }

            Op::Divide(x) | Op::WrappingDivide(x) | Op::Modulo(x) if frame.get(x.right) == 0 => {
                self.trap(Trap::DivisionByZero)
            }
            Op::Add(x) => self.overflow("+", Side::Right, x.read(frame)),
            Op::Subtract(x) => self.overflow("-", Side::Right, x.read(frame)),
            Op::Multiply(x) => self.overflow("*", Side::Right, x.read(frame)),
            Op::Divide(x) => self.overflow("/", Side::Right, x.read(frame)),
            Op::AddBy(side, x) => self.overflow("+", side, x.read(frame)),
            Op::SubtractBy(x) => self.overflow("-", Side::Right, x.read(frame)),
            Op::MultiplyBy(side, x) => self.overflow("*", side, x.read(frame)),
            Op::Negate(x) => self.too_large(format!("-({})", decode(frame.get(x.from)))),
            _ => self.end(Kind::Internal, format!("the engine cannot run {op:?}")),
        }
    }

    /// Writes the result of the present instruction and moves on.
    pub(super) unsafe fn give(&mut self, to: Register, word: Word) -> Step {
        self.state.frame.set(to, word);
        self.state.ip = self.state.ip.skip(1);
        Ok(())
    }

    /// Makes an object and gives it as the result. If there is no room, it gets some and leaves the
    /// instruction to start again, because a collection may move the operands.
    unsafe fn build(
        &mut self,
        to: Register,
        header: Header,
        fields: impl Iterator<Item = Word>,
    ) -> Step {
        let Some(object) = Object::allocate(&mut self.state.room, header) else {
            return self.make_room(header.words());
        };
        (0..header.length()).zip(fields).for_each(|(index, word)| object.set(index, word));
        self.give(to, object.word())
    }

    unsafe fn make_array(&mut self, base: Register, form: Form) -> Step {
        let frame = self.state.frame;
        match decode(frame.get(base)) {
            length @ 0..=LONGEST_REQUEST => {
                let header = self.header(form, length as usize)?;
                self.build(base, header, std::iter::repeat(frame.get(base.plus(1))))
            }
            _ => self.trap(Trap::ArrayLength),
        }
    }

    unsafe fn make_string(&mut self, base: Register, form: Form) -> Step {
        match decode(self.state.frame.get(base)) {
            bytes @ 0..=LONGEST_REQUEST => {
                let header = self.header(form, Layout::string_length(bytes as usize))?;
                self.build(base, header, [encode(bytes)].into_iter().chain(std::iter::repeat(0)))
            }
            _ => self.trap(Trap::StringLength),
        }
    }

    pub(super) fn header(&mut self, form: Form, length: usize) -> Result<Header, RuntimeError> {
        if length > Header::MAX_LENGTH {
            let asked = ByteSize((length * WORD_BYTES) as u64);
            let most = ByteSize((Header::MAX_LENGTH * WORD_BYTES) as u64);
            self.end(Kind::Heap, format!("heap exhausted: one object of {asked} is over {most}"))?;
        }
        Ok(Header::new(form, length))
    }

    unsafe fn store(&mut self, object: Object, index: usize, from: Register) -> Step {
        self.store_pointer(object, index, self.state.frame.get(from));
        self.state.ip = self.state.ip.skip(1);
        Ok(())
    }

    unsafe fn copy(&mut self, op: Op, base: Register) -> Step {
        let frame = self.state.frame;
        // A negative number is a huge one, so one test serves for both ends.
        let number = |operand| decode(frame.get(base.plus(operand))) as usize;
        let source = frame.object(base);
        let from = number(1);
        let target = frame.object(base.plus(2));
        let to = number(3);
        let count = number(4);
        let length = |object: Object| match op {
            Op::CopyBytes(_) => object.bytes().len(),
            _ => object.header().length(),
        };
        if from.saturating_add(count) > length(source) || to.saturating_add(count) > length(target)
        {
            return self.trap(Trap::OutOfBounds);
        }
        match op {
            Op::CopyBytes(_) => source.copy_to(WORD_BYTES + from, target, WORD_BYTES + to, count),
            Op::CopyItems(_) => {
                source.copy_to(from * WORD_BYTES, target, to * WORD_BYTES, count * WORD_BYTES)
            }
            _ => {
                for step in 0..count {
                    // The two ranges may overlap, so a copy upwards starts at the end.
                    let at = if to > from { count - 1 - step } else { step };
                    self.store_pointer(target, to + at, source.get(from + at));
                }
            }
        }
        self.state.ip = self.state.ip.skip(1);
        Ok(())
    }

    /// Applies a closure to fewer arguments than it lacks, which makes a longer closure.
    unsafe fn extend(
        &mut self,
        closure: Register,
        first: Register,
        count: u32,
        to: Register,
    ) -> Step {
        let frame = self.state.frame;
        let closure = frame.object(closure);
        let header = closure.header();
        let code = CodeWord(closure.get(0));
        let fields = std::iter::once(CodeWord::new(code.entry(), code.missing() - count).0)
            .chain((1..header.length()).map(|index| closure.get(index)))
            .chain(row(frame, first, count).rev());
        self.build(to, Header::new(header.form(), header.length() + count as usize), fields)
    }

    unsafe fn compare(
        &mut self,
        operands: Binary,
        mode: Mode,
        result: impl FnOnce(Option<std::cmp::Ordering>) -> Word,
    ) -> Step {
        let patience = self.patience();
        let pair = operands.read(self.state.frame);
        match self.comparer.compare(&self.image.program.layouts, mode, pair, patience) {
            Ok(outcome) => self.give(operands.to, result(outcome)),
            Err(Some(trap)) => self.trap(trap),
            Err(None) => self.out_of_fuel(),
        }
    }

    unsafe fn print(&mut self, word: Word, ty: TypeId) -> Step {
        let patience = self.patience();
        let printer = Printer::new(self.source, &mut self.types, self.world.output(), patience);
        match printer.print(word, ty).and_then(|()| Ok(self.world.output().write_all(b"\n")?)) {
            Ok(()) => self.state.ip = self.state.ip.skip(1),
            Err(Cut::Output(error)) => return Err(self.located(error.into())),
            Err(Cut::TooLong) => self.out_of_fuel()?,
        }
        Ok(())
    }

    /// The steps that one comparison or one `print` may take. Shared parts can make a value
    /// exponentially larger than the instructions that built it, and fuel must bound that too.
    fn patience(&self) -> u64 {
        const STEPS_PER_UNIT: u64 = 16;
        let made = || self.heap.statistics(self.state.room).allocated / WORD_BYTES as u64;
        let bound = |fuel: u64| fuel.saturating_add(made()).saturating_mul(STEPS_PER_UNIT);
        self.options.fuel.map_or(u64::MAX, bound)
    }

    fn out_of_fuel(&mut self) -> Step {
        let fuel = self.options.fuel.unwrap_or(0);
        let limit = counted(fuel, "instruction");
        self.end(Kind::Fuel, format!("fuel exhausted: the limit is {limit}"))
    }

    /// `side` is where the second operand stood in the source.
    fn overflow(&mut self, operator: &str, side: Side, (a, b): (Word, Word)) -> Step {
        let (left, right) = if side == Side::Left { (b, a) } else { (a, b) };
        self.too_large(match (decode(left), decode(right)) {
            (left, right @ ..0) => format!("{left} {operator} ({right})"),
            (left, right) => format!("{left} {operator} {right}"),
        })
    }

    fn too_large(&mut self, operation: String) -> Step {
        self.end(Kind::Overflow, format!("integer overflow: {operation} does not fit in 63 bits"))
    }
}
