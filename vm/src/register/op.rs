//! The instructions of the register form.

use etape_gc::{Form, Word};

use super::{
    Binary, Immediate, Kind, Near, Register, Relation, Side, Target, Test, TestWith, Unary,
};
use crate::bytecode::{ClassId, GlobalId, Native, SegmentId, StringId, TypeId};

/// An instruction. It reads all its operands before it writes its result, and writes nothing if it
/// fails. Small fields come first, which keeps every variant within 16 bytes.
#[derive(Clone, Copy, Debug, PartialEq)]
#[repr(u8)]
#[rustfmt::skip]
pub(crate) enum Op {
    Move(Unary),
    /// A move to `to`, then one to the register after it.
    MoveTwo { to: Register, first: Register, second: Register },
    /// Also `()`, a boolean, a character or a constructor with no field.
    Int { to: Register, value: i64 },
    Float { to: Register, bits: Word },
    /// An index into the static objects, which loading replaces by the address.
    Static { to: Register, object: Word },
    GetGlobal { to: Register, global: GlobalId },
    SetGlobal { global: GlobalId, from: Register },

    Add(Binary),
    Subtract(Binary),
    Multiply(Binary),
    Divide(Binary),
    Modulo(Binary),
    Negate(Unary),
    WrappingAdd(Binary),
    WrappingSubtract(Binary),
    WrappingMultiply(Binary),
    WrappingDivide(Binary),
    WrappingNegate(Unary),
    And(Binary),
    Or(Binary),
    Xor(Binary),
    ShiftLeft(Binary),
    ShiftRight(Binary),
    ShiftRightSigned(Binary),

    AddBy(Side, Immediate),
    SubtractBy(Immediate),
    MultiplyBy(Side, Immediate),
    /// The divisor is positive, here and in the next three, so they cannot fail.
    DivideBy(Immediate),
    ModuloBy(Immediate),
    /// The immediate is the exponent, here and in the next.
    DivideByPowerOfTwo(Immediate),
    ModuloByPowerOfTwo(Immediate),
    WrappingAddBy(Immediate),
    WrappingMultiplyBy(Immediate),
    AndBy(Immediate),
    OrBy(Immediate),
    XorBy(Immediate),
    ShiftLeftBy(Immediate),
    ShiftRightBy(Immediate),
    ShiftRightSignedBy(Immediate),

    FloatAdd(Binary),
    FloatSubtract(Binary),
    FloatMultiply(Binary),
    FloatDivide(Binary),
    FloatNegate(Unary),
    FloatSquareRoot(Unary),
    IntToFloat(Unary),
    FloatToInt(Unary),

    /// Gives a boolean, as the next three do.
    TestInts(Relation, Binary),
    TestFloats(Relation, Binary),
    TestStrings(Relation, Binary),
    TestStructures(Relation, Binary),
    /// Whether both have one segment and store the same words.
    SameClosures(Binary),
    /// Gives -1, 0 or 1, as the next three do.
    CompareInts(Binary),
    CompareFloats(Binary),
    CompareStrings(Binary),
    CompareStructures(Binary),
    HashInt(Unary),
    Hash(Kind, Unary),

    Jump(Target),
    IfEqual(Test),
    IfNotEqual(Test),
    IfLess(Test),
    IfLessOrEqual(Test),
    IfEqualTo(TestWith),
    IfNotEqualTo(TestWith),
    IfBelow(TestWith),
    IfAtLeast(TestWith),
    IfFloats(Relation, Test),
    /// The end of a turn of `for`: unless the two are equal, adds to the left one and jumps.
    Count(i8, Test),
    CountTo(i8, TestWith),
    /// `cases` entries follow, for the numbers from `lowest`. Any other number skips them all.
    Switch { from: Register, lowest: i32, cases: u32 },
    /// An entry follows for each constructor.
    SwitchTag { from: Register },
    /// An entry of a switch; it is never run by itself.
    Case(Target),
    /// The index of a data value's constructor.
    Tag(Unary),

    Build1 { field: Near, to: Register, form: Form },
    Build2 { fields: [Near; 2], to: Register, form: Form },
    Build3 { fields: [Near; 3], to: Register, form: Form },
    Build4 { fields: [Near; 4], to: Register, form: Form },
    Build5 { fields: [Near; 5], to: Register, form: Form },
    Build6 { fields: [Near; 6], to: Register, form: Form },
    /// The fields are in the registers from `base` up, and the object goes to `base`.
    Build { base: Register, length: u32, form: Form },
    /// What the closure stores is in the registers from `first` up.
    Closure { to: Register, first: Register, closure: u32 },
    MakeArray { base: Register, form: Form },
    MakeString { base: Register, form: Form },

    Field { to: Register, object: Register, index: u32 },
    /// Reads two fields, to `to` and to the register after it.
    TwoFields { indices: [u16; 2], to: Register, object: Register },
    /// Reads a field of a field.
    InnerField { indices: [u16; 2], to: Register, object: Register },
    /// The same, one object further.
    ThirdField { indices: [u16; 3], to: Register, object: Register },
    SetField { object: Register, index: u32, from: Register },
    /// With the collector's barrier, like the other instructions that name pointers.
    SetPointerField { object: Register, index: u32, from: Register },
    ArrayLength(Unary),
    Item(Binary),
    SetItem { array: Register, index: Register, from: Register },
    SetPointerItem { array: Register, index: Register, from: Register },
    Byte(Binary),
    SetByte { string: Register, index: Register, from: Register },
    /// The five operands are in the registers from this one up, here and in the next two.
    CopyItems(Register),
    CopyPointers(Register),
    CopyBytes(Register),
    Cast { object: Register, class: ClassId },

    /// The callee's frame starts at `base`, where its arguments are and its result will be.
    Call { base: Register, entry: Target, segment: SegmentId },
    /// The arguments are already in the first registers.
    TailCall { entry: Target, segment: SegmentId },
    Invoke { base: Register, slot: u32 },
    TailInvoke { slot: u32 },
    /// A closure that lacks more arguments is not called: a longer one goes to `base`. So a tail
    /// form is followed by a return.
    ApplyOne { closure: Register, argument: Register, base: Register },
    TailApplyOne { closure: Register, argument: Register, base: Register },
    /// If the closure lacks fewer than `count` arguments, the code at `singly` applies each.
    Apply { count: u16, closure: Register, base: Register, singly: Target },
    TailApply { count: u16, closure: Register, base: Register, singly: Target },
    Return(Register),
    ReturnInt(i64),
    ReturnNothing,

    /// The operands are in the registers from `base` up. `form` is that of a string.
    Native { native: Native, base: Register, form: Form },
    Print { from: Register, ty: TypeId },
    /// Takes fuel for this many bytecode instructions.
    Charge(u32),
    Fail,
    Raise(Register),
    Reraise(Register),
    Abort(StringId),
    Stop,
    /// Stands for code that would need a value of type `never`.
    Unreachable,
}

const _: () = assert!(size_of::<Op>() == 16);

impl Op {
    /// The register that gets the result, if any other register would do as well.
    #[rustfmt::skip]
    pub(crate) fn destination_mut(&mut self) -> Option<&mut Register> {
        use Op::*;
        match self {
            Add(x) | Subtract(x) | Multiply(x) | Divide(x) | Modulo(x) | WrappingAdd(x)
            | WrappingSubtract(x) | WrappingMultiply(x) | WrappingDivide(x) | And(x) | Or(x)
            | Xor(x) | ShiftLeft(x) | ShiftRight(x) | ShiftRightSigned(x) | FloatAdd(x)
            | FloatSubtract(x) | FloatMultiply(x) | FloatDivide(x) | TestInts(_, x)
            | TestFloats(_, x) | TestStrings(_, x) | TestStructures(_, x) | CompareInts(x)
            | CompareFloats(x) | CompareStrings(x) | CompareStructures(x) | SameClosures(x)
            | Item(x) | Byte(x) => {
                Some(&mut x.to)
            }
            AddBy(_, x) | SubtractBy(x) | MultiplyBy(_, x) | DivideBy(x) | ModuloBy(x)
            | DivideByPowerOfTwo(x) | ModuloByPowerOfTwo(x) | WrappingAddBy(x)
            | WrappingMultiplyBy(x) | AndBy(x) | OrBy(x) | XorBy(x) | ShiftLeftBy(x)
            | ShiftRightBy(x) | ShiftRightSignedBy(x) => Some(&mut x.to),
            Move(x) | Negate(x) | WrappingNegate(x) | FloatNegate(x) | IntToFloat(x)
            | FloatToInt(x) | Tag(x) | ArrayLength(x) | FloatSquareRoot(x) | HashInt(x)
            | Hash(_, x) => Some(&mut x.to),
            Int { to, .. } | Float { to, .. } | Static { to, .. } | GetGlobal { to, .. }
            | Build1 { to, .. } | Build2 { to, .. } | Build3 { to, .. } | Build4 { to, .. }
            | Build5 { to, .. } | Build6 { to, .. } | Closure { to, .. } | Field { to, .. } => {
                Some(to)
            }
            _ => None,
        }
    }

    /// Where it may jump within its segment.
    pub(crate) fn target_mut(&mut self) -> Option<&mut Target> {
        use Op::*;
        match self {
            IfEqual(x)
            | IfNotEqual(x)
            | IfLess(x)
            | IfLessOrEqual(x)
            | IfFloats(_, x)
            | Count(_, x) => Some(&mut x.target),
            IfEqualTo(x) | IfNotEqualTo(x) | IfBelow(x) | IfAtLeast(x) | CountTo(_, x) => {
                Some(&mut x.target)
            }
            Jump(target) | Case(target) => Some(target),
            Apply { singly, .. } | TailApply { singly, .. } => Some(singly),
            _ => None,
        }
    }

    pub(crate) fn target(mut self) -> Option<Target> {
        self.target_mut().copied()
    }

    /// For a conditional jump, one that goes to `target` just when this one does not jump.
    pub(crate) fn inverted(self, target: Target) -> Option<Op> {
        use Op::*;
        Some(match self {
            IfEqual(test) => IfNotEqual(Test { target, ..test }),
            IfNotEqual(test) => IfEqual(Test { target, ..test }),
            IfLess(Test { left, right, .. }) => {
                IfLessOrEqual(Test { left: right, right: left, target })
            }
            IfLessOrEqual(Test { left, right, .. }) => {
                IfLess(Test { left: right, right: left, target })
            }
            IfEqualTo(test) => IfNotEqualTo(TestWith { target, ..test }),
            IfNotEqualTo(test) => IfEqualTo(TestWith { target, ..test }),
            IfBelow(test) => IfAtLeast(TestWith { target, ..test }),
            IfAtLeast(test) => IfBelow(TestWith { target, ..test }),
            IfFloats(relation, test) => IfFloats(relation.negated(), Test { target, ..test }),
            _ => return None,
        })
    }

    pub(crate) fn is_return(self) -> bool {
        matches!(self, Op::Return(_) | Op::ReturnInt(_) | Op::ReturnNothing)
    }

    /// Whether the next instruction may follow this one.
    pub(crate) fn falls_through(self) -> bool {
        use Op::*;
        let jumps = matches!(self, Jump(_) | TailCall { .. } | TailInvoke { .. });
        let ends = matches!(self, Fail | Raise(_) | Reraise(_) | Abort(_) | Stop | Unreachable);
        !(jumps || ends || self.is_return())
    }
}
