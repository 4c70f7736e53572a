//! The loop that runs the instructions.
//!
//! Each `unsafe fn` here must be called while following the program, as [`super::raw`] defines it.

#![allow(unsafe_code)]
#![allow(unsafe_op_in_unsafe_fn, reason = "one contract covers the file")]

use std::hint::black_box;

use etape_gc::{Barrier, Header, Region, Word};

use super::compare::total_order;
use super::hash::hash_int;
use super::image::{CodeWord, Image};
use super::ints::{self, decode, encode};
use super::raw::{Caller, Calls, Frame, Ip, Object, constructor_of};
use crate::register::{Binary, Immediate, Op, Register, Unary};

/// Runs until an instruction needs the machine. `state.ip` is then that instruction.
///
/// # Safety
///
/// `image` is the translation of a verified program, and `state` is where its run has got to.
/// Each arm then does only what its instruction says, so the loop follows the program.
#[inline(never)]
pub(super) unsafe fn dispatch(state: &mut State, image: &mut Image) -> Exit {
    let State { mut ip, mut frame, mut calls, .. } = *state;

    let exit = 'run: loop {
        macro_rules! or_exit {
            ($option:expr, $exit:expr) => {
                match $option {
                    Some(value) => value,
                    None => break 'run $exit,
                }
            };
        }
        macro_rules! checked {
            ($operands:expr, $operation:expr) => {{
                let (a, b) = $operands.read(frame);
                frame.set($operands.to, or_exit!($operation(a, b), Exit::Unfinished))
            }};
        }
        macro_rules! jump {
            ($target:expr) => {{
                ip = image.start.at($target);
                continue 'run;
            }};
        }
        macro_rules! jump_if {
            ($test:expr, $condition:expr) => {
                if $condition {
                    // A conditional move here would make every later instruction wait for the test.
                    black_box(());
                    jump!($test.target)
                }
            };
        }
        macro_rules! build {
            ($to:expr, $header:expr, $fields:expr) => {{
                let header = $header;
                let object = Object::allocate(&mut state.room, header);
                let object = or_exit!(object, Exit::NeedsRoom(header.words()));
                $fields.enumerate().for_each(|(index, word)| object.set(index, word));
                frame.set($to, object.word());
            }};
        }
        macro_rules! build_near {
            ($to:expr, $form:expr, $fields:expr) => {
                build!(
                    $to,
                    Header::new($form, $fields.len()),
                    $fields.iter().map(|&register| frame.get(register))
                )
            };
        }
        macro_rules! store_pointer {
            ($object:expr, $index:expr, $from:expr) => {{
                let object = $object;
                let index = $index;
                let value = frame.get($from);
                if state.barrier.stops(object.word(), object.get(index), value) {
                    break 'run Exit::Unfinished;
                }
                object.set(index, value);
            }};
        }
        macro_rules! enter {
            ($base:expr) => {{
                let callee = frame.at($base);
                if !calls.push(Caller { ip, frame }, callee, image.margin) {
                    break 'run Exit::StackFull;
                }
                frame = callee;
            }};
        }
        macro_rules! leave {
            () => {
                Caller { ip, frame } = calls.pop()
            };
        }
        let int = move |register| frame.get(register) as i64;
        let float = move |register| f64::from_bits(frame.get(register));

        match *ip.op() {
            Op::Move(x) => x.compute(frame, |a| a),
            Op::MoveTwo { to, first, second } => {
                frame.set(to, frame.get(first));
                frame.at(to).set(Register(1), frame.get(second));
            }
            Op::Int { to, value } => frame.set(to, encode(value)),
            Op::Float { to, bits: word } | Op::Static { to, object: word } => frame.set(to, word),
            Op::GetGlobal { to, global } => {
                frame.set(to, or_exit!(image.globals[global.index()], Exit::Unfinished));
            }
            Op::SetGlobal { global, from } => image.globals[global.index()] = Some(frame.get(from)),

            Op::Add(x) => checked!(x, ints::add),
            Op::Subtract(x) => checked!(x, ints::subtract),
            Op::Multiply(x) => checked!(x, ints::multiply),
            Op::Divide(x) => checked!(x, ints::divide),
            Op::Modulo(x) => checked!(x, ints::modulo),
            Op::Negate(Unary { to, from }) => {
                frame.set(to, or_exit!(ints::subtract(0, frame.get(from)), Exit::Unfinished));
            }
            Op::WrappingAdd(x) => x.compute(frame, Word::wrapping_add),
            Op::WrappingSubtract(x) => x.compute(frame, Word::wrapping_sub),
            Op::WrappingMultiply(x) => x.compute(frame, ints::wrapping_multiply),
            Op::WrappingDivide(x) => checked!(x, ints::wrapping_divide),
            Op::WrappingNegate(x) => x.compute(frame, Word::wrapping_neg),
            Op::And(x) => x.compute(frame, |a, b| a & b),
            Op::Or(x) => x.compute(frame, |a, b| a | b),
            Op::Xor(x) => x.compute(frame, |a, b| a ^ b),
            Op::ShiftLeft(x) => x.compute(frame, ints::shift_left),
            Op::ShiftRight(x) => x.compute(frame, ints::shift_right),
            Op::ShiftRightSigned(x) => x.compute(frame, ints::shift_right_signed),

            Op::AddBy(_, x) => checked!(x, ints::add),
            Op::SubtractBy(x) => checked!(x, ints::subtract),
            Op::MultiplyBy(_, x) => checked!(x, ints::multiply),
            Op::DivideBy(x) => checked!(x, ints::wrapping_divide),
            Op::ModuloBy(x) => checked!(x, ints::modulo),
            Op::DivideByPowerOfTwo(x) => x.compute(frame, ints::divide_by_power_of_two),
            Op::ModuloByPowerOfTwo(x) => x.compute(frame, ints::modulo_by_power_of_two),
            Op::WrappingAddBy(x) => x.compute(frame, Word::wrapping_add),
            Op::WrappingMultiplyBy(x) => x.compute(frame, ints::wrapping_multiply),
            Op::AndBy(x) => x.compute(frame, |a, b| a & b),
            Op::OrBy(x) => x.compute(frame, |a, b| a | b),
            Op::XorBy(x) => x.compute(frame, |a, b| a ^ b),
            Op::ShiftLeftBy(x) => x.compute(frame, ints::shift_left),
            Op::ShiftRightBy(x) => x.compute(frame, ints::shift_right),
            Op::ShiftRightSignedBy(x) => x.compute(frame, ints::shift_right_signed),

            Op::FloatAdd(x) => frame.set(x.to, (float(x.left) + float(x.right)).to_bits()),
            Op::FloatSubtract(x) => frame.set(x.to, (float(x.left) - float(x.right)).to_bits()),
            Op::FloatMultiply(x) => frame.set(x.to, (float(x.left) * float(x.right)).to_bits()),
            Op::FloatDivide(x) => frame.set(x.to, (float(x.left) / float(x.right)).to_bits()),
            Op::FloatNegate(x) => frame.set(x.to, (-float(x.from)).to_bits()),
            Op::FloatSquareRoot(x) => frame.set(x.to, float(x.from).sqrt().to_bits()),
            Op::IntToFloat(x) => x.compute(frame, |a| (decode(a) as f64).to_bits()),
            Op::FloatToInt(x) => frame.set(x.to, ints::from_float(float(x.from))),

            Op::TestInts(relation, Binary { to, left, right }) => {
                frame.set(to, encode(relation.accepts(Some(int(left).cmp(&int(right))))));
            }
            Op::TestFloats(relation, Binary { to, left, right }) => {
                frame.set(to, encode(relation.accepts(float(left).partial_cmp(&float(right)))));
            }
            Op::CompareInts(x) => frame.set(x.to, encode(int(x.left).cmp(&int(x.right)) as i8)),
            Op::CompareFloats(Binary { to, left, right }) => {
                frame.set(to, encode(total_order(float(left), float(right)) as i8));
            }

            Op::HashInt(x) => x.compute(frame, hash_int),

            Op::Jump(target) | Op::TailCall { entry: target, .. } => jump!(target),
            Op::IfEqual(x) => jump_if!(x, int(x.left) == int(x.right)),
            Op::IfNotEqual(x) => jump_if!(x, int(x.left) != int(x.right)),
            Op::IfLess(x) => jump_if!(x, int(x.left) < int(x.right)),
            Op::IfLessOrEqual(x) => jump_if!(x, int(x.left) <= int(x.right)),
            Op::IfEqualTo(x) => jump_if!(x, int(x.from) == encode(x.value) as i64),
            Op::IfNotEqualTo(x) => jump_if!(x, int(x.from) != encode(x.value) as i64),
            Op::IfBelow(x) => jump_if!(x, int(x.from) < encode(x.value) as i64),
            Op::IfAtLeast(x) => jump_if!(x, int(x.from) >= encode(x.value) as i64),
            Op::IfFloats(relation, x) => {
                jump_if!(x, relation.accepts(float(x.left).partial_cmp(&float(x.right))));
            }
            Op::Count(step, x) => {
                if int(x.left) != int(x.right) {
                    frame.set(x.left, frame.get(x.left).wrapping_add(encode(step)));
                    jump!(x.target)
                }
            }
            Op::CountTo(step, x) => {
                if frame.get(x.from) != encode(x.value) {
                    frame.set(x.from, frame.get(x.from).wrapping_add(encode(step)));
                    jump!(x.target)
                }
            }
            Op::Switch { from, lowest, cases } => {
                let index = (decode(frame.get(from)) - i64::from(lowest)) as u64;
                if index < cases.into() {
                    jump!(ip.case(index as usize))
                }
                ip = ip.skip(cases as usize);
            }
            Op::SwitchTag { from } => jump!(ip.case(constructor_of(frame.get(from)))),
            Op::Tag(x) => x.compute(frame, |a| encode(constructor_of(a) as i64)),

            Op::Build1 { field, to, form } => build_near!(to, form, [field]),
            Op::Build2 { ref fields, to, form } => build_near!(to, form, fields),
            Op::Build3 { ref fields, to, form } => build_near!(to, form, fields),
            Op::Build4 { ref fields, to, form } => build_near!(to, form, fields),
            Op::Build5 { ref fields, to, form } => build_near!(to, form, fields),
            Op::Build6 { ref fields, to, form } => build_near!(to, form, fields),
            Op::Build { base, length, form } => {
                build!(base, Header::new(form, length as usize), row(frame, base, length));
            }
            Op::Closure { to, first, closure } => {
                let (header, code) = image.closures[closure as usize];
                let stored = row(frame, first, header.length() as u32 - 1).rev();
                build!(to, header, std::iter::once(code.0).chain(stored));
            }

            Op::Field { to, object, index } => {
                frame.set(to, frame.object(object).get(index as usize))
            }
            Op::TwoFields { indices: [first, second], to, object } => {
                let object = frame.object(object);
                frame.set(to, object.get(first.into()));
                frame.at(to).set(Register(1), object.get(second.into()));
            }
            Op::InnerField { indices: [first, second], to, object } => {
                let inner = Object::at(frame.object(object).get(first.into()));
                frame.set(to, inner.get(second.into()));
            }
            Op::ThirdField { indices: [first, second, third], to, object } => {
                let inner = Object::at(frame.object(object).get(first.into()));
                frame.set(to, Object::at(inner.get(second.into())).get(third.into()));
            }
            Op::SetPointerField { object, index, from } => {
                store_pointer!(frame.object(object), index as usize, from)
            }
            Op::SetField { object, index, from } => {
                frame.object(object).set(index as usize, frame.get(from));
            }
            Op::ArrayLength(x) => {
                x.compute(frame, |a| encode(Object::at(a).header().length() as i64))
            }
            Op::Item(Binary { to, left, right }) => {
                let array = frame.object(left);
                let index = within(frame.get(right), array.header().length());
                frame.set(to, array.get(or_exit!(index, Exit::OutOfBounds)));
            }
            Op::SetPointerItem { array, index, from } => {
                let array = frame.object(array);
                let index = within(frame.get(index), array.header().length());
                store_pointer!(array, or_exit!(index, Exit::OutOfBounds), from)
            }
            Op::SetItem { array, index, from } => {
                let array = frame.object(array);
                let index = within(frame.get(index), array.header().length());
                array.set(or_exit!(index, Exit::OutOfBounds), frame.get(from));
            }
            Op::Byte(Binary { to, left, right }) => {
                let bytes = frame.object(left).bytes();
                let index = or_exit!(within(frame.get(right), bytes.len()), Exit::OutOfBounds);
                frame.set(to, encode(bytes[index]));
            }
            Op::SetByte { string, index, from } => {
                let bytes = frame.object(string).bytes_mut();
                let index = or_exit!(within(frame.get(index), bytes.len()), Exit::OutOfBounds);
                bytes[index] = decode(frame.get(from)) as u8;
            }
            Op::Cast { object, class } => {
                let classes = &image.program.classes;
                let found = &classes[usize::from(frame.object(object).header().tag())];
                if !classes[class.index()].family.contains(&found.family.start) {
                    break Exit::Unfinished;
                }
            }

            Op::Call { base, entry, .. } => {
                enter!(base);
                jump!(entry)
            }
            Op::Invoke { base, slot } => {
                enter!(base);
                jump!(image.method(frame.object(FIRST), slot))
            }
            Op::TailInvoke { slot } => jump!(image.method(frame.object(FIRST), slot)),
            Op::ApplyOne { closure, argument, base } => {
                let closure = frame.object(closure);
                let argument = frame.get(argument);
                let code = CodeWord(closure.get(0));
                if code.missing() != 1 {
                    break Exit::Unfinished;
                }
                enter!(base);
                frame.set(FIRST, argument);
                unpack(closure, frame.at(Register(1)));
                jump!(code.entry());
            }
            Op::TailApplyOne { closure, argument, .. } => {
                let closure = frame.object(closure);
                let code = CodeWord(closure.get(0));
                if code.missing() != 1 {
                    break Exit::Unfinished;
                }
                frame.set(FIRST, frame.get(argument));
                unpack(closure, frame.at(Register(1)));
                jump!(code.entry());
            }
            Op::Apply { count, closure, base, singly } => {
                let count = u32::from(count);
                let closure = frame.object(closure);
                let code = CodeWord(closure.get(0));
                if code.missing() == count {
                    enter!(base);
                    unpack(closure, frame.at(Register(count)));
                    jump!(code.entry());
                } else if code.missing() < count {
                    jump!(singly);
                } else {
                    break Exit::Unfinished;
                }
            }
            Op::TailApply { count, closure, base, singly } => {
                let count = u32::from(count);
                let closure = frame.object(closure);
                let code = CodeWord(closure.get(0));
                if code.missing() == count {
                    let arguments = (0..).map(Register).zip(row(frame, base, count));
                    arguments.for_each(|(to, word)| frame.set(to, word));
                    unpack(closure, frame.at(Register(count)));
                    jump!(code.entry());
                } else if code.missing() < count {
                    jump!(singly);
                } else {
                    break Exit::Unfinished;
                }
            }
            Op::Return(from) => {
                frame.set(FIRST, frame.get(from));
                leave!();
            }
            Op::ReturnInt(value) => {
                frame.set(FIRST, encode(value));
                leave!();
            }
            Op::ReturnNothing => leave!(),

            Op::Charge(cost) => {
                image.fuel = or_exit!(image.fuel.checked_sub(cost.into()), Exit::Unfinished);
            }
            Op::TestStrings(..)
            | Op::TestStructures(..)
            | Op::CompareStrings(_)
            | Op::CompareStructures(_)
            | Op::SameClosures(_)
            | Op::MakeArray { .. }
            | Op::MakeString { .. }
            | Op::Hash(..)
            | Op::CopyItems(_)
            | Op::CopyPointers(_)
            | Op::CopyBytes(_)
            | Op::Native { .. }
            | Op::Print { .. }
            | Op::Fail
            | Op::Raise(_)
            | Op::Reraise(_)
            | Op::Abort(_)
            | Op::Stop
            | Op::Case(_)
            | Op::Unreachable => {
                // Without this, the compiler prepares for this exit before every instruction.
                black_box(());
                break Exit::Unfinished;
            }
        }
        // Stepping here, not before the match, leads the compiler to copy the jump to the next
        // instruction into each arm. One shared jump takes nearly twice the time.
        ip = ip.skip(1);
    };
    (state.ip, state.frame, state.calls) = (ip, frame, calls);
    exit
}

/// Where the run is. The loop keeps `ip`, `frame` and `calls` in the processor's registers.
#[derive(Clone, Copy)]
pub(super) struct State {
    pub(super) ip: Ip,
    pub(super) frame: Frame,
    pub(super) calls: Calls,
    /// Where the next objects go.
    pub(super) room: Region,
    pub(super) barrier: Barrier,
}

/// Why the loop stopped at an instruction, which has had no effect.
pub(super) enum Exit {
    /// The instruction can be run again once the heap has lent this many words.
    NeedsRoom(usize),
    StackFull,
    OutOfBounds,
    /// Only the machine runs this instruction, or it has met a rare case such as an overflow.
    Unfinished,
}

/// Where the first argument and the result of a call are.
const FIRST: Register = Register(0);

/// The values of `count` registers in a row.
#[inline(always)]
pub(super) unsafe fn row(
    frame: Frame,
    first: Register,
    count: u32,
) -> impl DoubleEndedIterator<Item = Word> {
    (0..count).map(move |offset| frame.at(first).get(Register(offset)))
}

/// Copies what a closure stores to the registers of its last parameters.
#[inline(always)]
unsafe fn unpack(closure: Object, parameters: Frame) {
    let mut field = closure.header().length() - 1;
    let mut next = parameters;
    while field > 0 {
        next.set(FIRST, closure.get(field));
        field -= 1;
        next = next.at(Register(1));
    }
}

/// A negative index is a huge one, so one test serves for both ends.
#[inline(always)]
fn within(index: Word, length: usize) -> Option<usize> {
    let index = decode(index) as u64;
    if index < length as u64 { Some(index as usize) } else { None }
}

impl Unary {
    #[inline(always)]
    unsafe fn compute(self, frame: Frame, operation: impl FnOnce(Word) -> Word) {
        frame.set(self.to, operation(frame.get(self.from)));
    }
}

impl Binary {
    #[inline(always)]
    pub(super) unsafe fn read(self, frame: Frame) -> (Word, Word) {
        (frame.get(self.left), frame.get(self.right))
    }

    #[inline(always)]
    unsafe fn compute(self, frame: Frame, operation: impl FnOnce(Word, Word) -> Word) {
        frame.set(self.to, operation(frame.get(self.left), frame.get(self.right)));
    }
}

impl Immediate {
    #[inline(always)]
    pub(super) unsafe fn read(self, frame: Frame) -> (Word, Word) {
        (frame.get(self.from), encode(self.value))
    }

    #[inline(always)]
    unsafe fn compute(self, frame: Frame, operation: impl FnOnce(Word, Word) -> Word) {
        frame.set(self.to, operation(frame.get(self.from), encode(self.value)));
    }
}
