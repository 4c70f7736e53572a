//! The table of the instructions of the register form. In their text, `%` marks an operator that
//! wraps, and `.` one on floats.

use etape_gc::{Form, Word};

use super::op_text::{Names, binary, build, immediate, row, test, test_with, unary};
use super::{
    Binary, Immediate, Kind, Near, Register, Relation, Side, Target, Test, TestWith, Unary,
};
use crate::bytecode::{ClassId, GlobalId, Native, SegmentId, StringId, TypeId};

/// Where control goes after an instruction.
#[derive(PartialEq)]
enum Flow {
    /// To the next instruction, or else to its target.
    Next,
    /// Back to the caller.
    Returns,
    /// Anywhere else, but never to the next instruction.
    Away,
}

/// A row is `Variant operands => text`, and then those of these columns that apply:
///
/// - `result:` the register that gets the result, if any other register would do as well;
/// - `target:` where it may jump within its segment;
/// - `flow:` where control goes, if never to the next instruction.
///
/// The first line of the table says what the texts call the [`Names`] of the program.
macro_rules! ops {
    ($names:ident; $(
        $(#[$doc:meta])*
        $variant:ident $(($($part:ident: $part_type:ty),*))? $({$($field:ident: $field_type:ty),*})?
        => $text:expr $(, result: $result:expr)? $(, target: $target:expr)? $(, flow: $flow:ident)?;
    )*) => {
        /// An instruction. It reads all its operands before it writes its result, and writes
        /// nothing if it fails. Small fields come first, which keeps every variant within 16 bytes.
        #[derive(Clone, Copy, Debug, PartialEq)]
        #[repr(u8)]
        pub(crate) enum Op {
            $($(#[$doc])* $variant $(($($part_type),*))? $({$($field: $field_type),*})?,)*
        }

        #[allow(unused_variables, reason = "a column uses only some of the operands")]
        impl Op {
            /// Its line in a listing.
            pub(super) fn text(self, $names: &Names) -> String {
                match self {
                    $(Op::$variant $(($($part),*))? $({$($field),*})? => $text,)*
                }
            }

            /// The register that gets the result, if any other register would do as well.
            pub(crate) fn destination_mut(&mut self) -> Option<&mut Register> {
                match self {
                    $(Op::$variant $(($($part),*))? $({$($field),*})? => {
                        $(return Some(&mut $result);)?
                    })*
                }
                None
            }

            /// Where it may jump within its segment.
            pub(crate) fn target_mut(&mut self) -> Option<&mut Target> {
                match self {
                    $(Op::$variant $(($($part),*))? $({$($field),*})? => {
                        $(return Some(&mut $target);)?
                    })*
                }
                None
            }

            fn flow(self) -> Flow {
                match self {
                    $($(Op::$variant { .. } => Flow::$flow,)?)*
                    _ => Flow::Next,
                }
            }
        }
    };
}

ops! {
    names;

    Move(x: Unary) => unary(x, ""), result: x.to;
    /// A move to `to`, then one to the register after it.
    MoveTwo { to: Register, first: Register, second: Register }
        => format!("{to} = {first}, {} = {second}", to.plus(1));
    /// Also `()`, a boolean, a character or a constructor with no field.
    Int { to: Register, value: i64 } => format!("{to} = {value}"), result: *to;
    Float { to: Register, bits: Word }
        => format!("{to} = {:?}", f64::from_bits(bits)), result: *to;
    /// An index into the static objects, which loading replaces by the address.
    Static { to: Register, object: Word } => format!("{to} = s{object}"), result: *to;
    GetGlobal { to: Register, global: GlobalId }
        => format!("{to} = global {}", names.global(global)), result: *to;
    SetGlobal { global: GlobalId, from: Register }
        => format!("global {} = {from}", names.global(global));

    Add(x: Binary)              => binary(x, "+"),    result: x.to;
    Subtract(x: Binary)         => binary(x, "-"),    result: x.to;
    Multiply(x: Binary)         => binary(x, "*"),    result: x.to;
    Divide(x: Binary)           => binary(x, "/"),    result: x.to;
    Modulo(x: Binary)           => binary(x, "mod"),  result: x.to;
    Negate(x: Unary)            => unary(x, "- "),    result: x.to;
    WrappingAdd(x: Binary)      => binary(x, "+%"),   result: x.to;
    WrappingSubtract(x: Binary) => binary(x, "-%"),   result: x.to;
    WrappingMultiply(x: Binary) => binary(x, "*%"),   result: x.to;
    WrappingDivide(x: Binary)   => binary(x, "/%"),   result: x.to;
    WrappingNegate(x: Unary)    => unary(x, "-% "),   result: x.to;
    And(x: Binary)              => binary(x, "land"), result: x.to;
    Or(x: Binary)               => binary(x, "lor"),  result: x.to;
    Xor(x: Binary)              => binary(x, "lxor"), result: x.to;
    ShiftLeft(x: Binary)        => binary(x, "lsl"),  result: x.to;
    ShiftRight(x: Binary)       => binary(x, "lsr"),  result: x.to;
    ShiftRightSigned(x: Binary) => binary(x, "asr"),  result: x.to;

    // On a register and a number. A divisor is always positive, so no division here can fail.
    // For a power of two, the number is the exponent.
    AddBy(side: Side, x: Immediate)      => immediate(x, "+ "),     result: x.to;
    SubtractBy(x: Immediate)             => immediate(x, "- "),     result: x.to;
    MultiplyBy(side: Side, x: Immediate) => immediate(x, "* "),     result: x.to;
    DivideBy(x: Immediate)               => immediate(x, "/ "),     result: x.to;
    ModuloBy(x: Immediate)               => immediate(x, "mod "),   result: x.to;
    DivideByPowerOfTwo(x: Immediate)     => immediate(x, "/ 2^"),   result: x.to;
    ModuloByPowerOfTwo(x: Immediate)     => immediate(x, "mod 2^"), result: x.to;
    WrappingAddBy(x: Immediate)          => immediate(x, "+% "),    result: x.to;
    WrappingMultiplyBy(x: Immediate)     => immediate(x, "*% "),    result: x.to;
    AndBy(x: Immediate)                  => immediate(x, "land "),  result: x.to;
    OrBy(x: Immediate)                   => immediate(x, "lor "),   result: x.to;
    XorBy(x: Immediate)                  => immediate(x, "lxor "),  result: x.to;
    ShiftLeftBy(x: Immediate)            => immediate(x, "lsl "),   result: x.to;
    ShiftRightBy(x: Immediate)           => immediate(x, "lsr "),   result: x.to;
    ShiftRightSignedBy(x: Immediate)     => immediate(x, "asr "),   result: x.to;

    FloatAdd(x: Binary)       => binary(x, "+."),    result: x.to;
    FloatSubtract(x: Binary)  => binary(x, "-."),    result: x.to;
    FloatMultiply(x: Binary)  => binary(x, "*."),    result: x.to;
    FloatDivide(x: Binary)    => binary(x, "/."),    result: x.to;
    FloatNegate(x: Unary)     => unary(x, "-. "),    result: x.to;
    FloatSquareRoot(x: Unary) => unary(x, "sqrt "),  result: x.to;
    IntToFloat(x: Unary)      => unary(x, "float "), result: x.to;
    FloatToInt(x: Unary)      => unary(x, "int "),   result: x.to;

    // Comparisons that give a boolean.
    TestInts(relation: Relation, x: Binary)    => binary(x, relation.among_numbers()), result: x.to;
    TestFloats(relation: Relation, x: Binary)  => binary(x, format!("{relation}.")),   result: x.to;
    TestStrings(relation: Relation, x: Binary) => binary(x, relation) + " as strings", result: x.to;
    TestStructures(relation: Relation, x: Binary)
        => binary(x, relation) + " as structures", result: x.to;
    /// Whether both have one segment and store the same words.
    SameClosures(x: Binary) => binary(x, "same") + " as closures", result: x.to;

    // Comparisons that give -1, 0 or 1.
    CompareInts(x: Binary)       => binary(x, "compare"),                    result: x.to;
    CompareFloats(x: Binary)     => binary(x, "compare."),                   result: x.to;
    CompareStrings(x: Binary)    => binary(x, "compare") + " as strings",    result: x.to;
    CompareStructures(x: Binary) => binary(x, "compare") + " as structures", result: x.to;

    HashInt(x: Unary)          => unary(x, "hash "), result: x.to;
    Hash(kind: Kind, x: Unary) => unary(x, "hash "), result: x.to;

    Jump(target: Target)      => format!("goto {target}"), target: *target, flow: Away;
    IfEqual(x: Test)          => test(x, "="),             target: x.target;
    IfNotEqual(x: Test)       => test(x, "<>"),            target: x.target;
    IfLess(x: Test)           => test(x, "<"),             target: x.target;
    IfLessOrEqual(x: Test)    => test(x, "<="),            target: x.target;
    IfEqualTo(x: TestWith)    => test_with(x, "="),        target: x.target;
    IfNotEqualTo(x: TestWith) => test_with(x, "<>"),       target: x.target;
    IfBelow(x: TestWith)      => test_with(x, "<"),        target: x.target;
    IfAtLeast(x: TestWith)    => test_with(x, ">="),       target: x.target;
    IfFloats(relation: Relation, x: Test) => test(x, format!("{relation}.")), target: x.target;

    // The end of a turn of `for`: unless the two are equal, adds to the first and jumps.
    Count(step: i8, x: Test)
        => format!("if {0} <> {1} then {0} = {0} +% {step}, goto {2}", x.left, x.right, x.target),
        target: x.target;
    CountTo(step: i8, x: TestWith)
        => format!("if {0} <> {1} then {0} = {0} +% {step}, goto {2}", x.from, x.value, x.target),
        target: x.target;

    /// `cases` entries follow, for the numbers from `lowest`. Any other number skips them all.
    Switch { from: Register, lowest: i32, cases: u32 }
        => format!("switch {from} from {lowest}, {cases} cases");
    /// An entry follows for each constructor.
    SwitchTag { from: Register } => format!("switch tag {from}");
    /// An entry of a switch; it is never run by itself.
    Case(target: Target) => format!("  case {target}"), target: *target;
    /// The index of a data value's constructor.
    Tag(x: Unary) => unary(x, "tag "), result: x.to;

    Build1 { field: Near, to: Register, form: Form }       => build(to, form, &[field]), result: *to;
    Build2 { fields: [Near; 2], to: Register, form: Form } => build(to, form, &fields), result: *to;
    Build3 { fields: [Near; 3], to: Register, form: Form } => build(to, form, &fields), result: *to;
    Build4 { fields: [Near; 4], to: Register, form: Form } => build(to, form, &fields), result: *to;
    Build5 { fields: [Near; 5], to: Register, form: Form } => build(to, form, &fields), result: *to;
    Build6 { fields: [Near; 6], to: Register, form: Form } => build(to, form, &fields), result: *to;
    /// The fields are in the registers from `base` up, and the object goes to `base`.
    Build { base: Register, length: u32, form: Form }
        => format!("{base} = #{}({})", form.tag(), row(base, length));
    /// What the closure stores is in the registers from `first` up.
    Closure { to: Register, first: Register, closure: u32 }
        => format!("{to} = closure {}", names.closure(closure, first)), result: *to;
    MakeArray { base: Register, form: Form }
        => format!("{base} = array of {base} times {}", base.plus(1));
    MakeString { base: Register, form: Form } => format!("{base} = string of {base} bytes");

    Field { to: Register, object: Register, index: u32 }
        => format!("{to} = {object}.{index}"), result: *to;
    /// Reads two fields, to `to` and to the register after it.
    TwoFields { indices: [u16; 2], to: Register, object: Register }
        => format!("{to} = {object}.{}, {} = {object}.{}", indices[0], to.plus(1), indices[1]);
    /// Reads a field of a field.
    InnerField { indices: [u16; 2], to: Register, object: Register }
        => format!("{to} = {object}.{}.{}", indices[0], indices[1]);
    /// Reads a field of a field of a field.
    ThirdField { indices: [u16; 3], to: Register, object: Register }
        => format!("{to} = {object}.{}.{}.{}", indices[0], indices[1], indices[2]);

    // An instruction with `Pointer` in its name goes through the collector's barrier.
    SetField { object: Register, index: u32, from: Register }
        => format!("{object}.{index} = {from}");
    SetPointerField { object: Register, index: u32, from: Register }
        => format!("{object}.{index} = pointer {from}");
    ArrayLength(x: Unary) => unary(x, "length "), result: x.to;
    Item(x: Binary) => format!("{} = {}[{}]", x.to, x.left, x.right), result: x.to;
    SetItem { array: Register, index: Register, from: Register }
        => format!("{array}[{index}] = {from}");
    SetPointerItem { array: Register, index: Register, from: Register }
        => format!("{array}[{index}] = pointer {from}");
    Byte(x: Binary) => format!("{} = byte {}[{}]", x.to, x.left, x.right), result: x.to;
    SetByte { string: Register, index: Register, from: Register }
        => format!("byte {string}[{index}] = {from}");

    // The five operands of a copy are in the registers from `base` up.
    CopyItems(base: Register)    => format!("copy items by {base}..{}", base.plus(4));
    CopyPointers(base: Register) => format!("copy pointers by {base}..{}", base.plus(4));
    CopyBytes(base: Register)    => format!("copy bytes by {base}..{}", base.plus(4));

    Cast { object: Register, class: ClassId } => format!("cast {object} to {}", names.class(class));

    /// The callee's frame starts at `base`, where its arguments are and its result will be.
    Call { base: Register, entry: Target, segment: SegmentId }
        => format!("call {} at {base}", names.segment(segment));
    /// The arguments are already in the first registers.
    TailCall { entry: Target, segment: SegmentId }
        => format!("tail call {}", names.segment(segment)), flow: Away;
    Invoke { base: Register, slot: u32 } => format!("invoke slot {slot} at {base}");
    TailInvoke { slot: u32 } => format!("tail invoke slot {slot}"), flow: Away;
    /// A closure that lacks more arguments is not called: a longer one goes to `base`. So a tail
    /// form is followed by a return.
    ApplyOne { closure: Register, argument: Register, base: Register }
        => format!("apply {closure}({argument}) at {base}");
    TailApplyOne { closure: Register, argument: Register, base: Register }
        => format!("tail apply {closure}({argument}) at {base}");
    /// If the closure lacks fewer than `count` arguments, the code at `singly` applies each.
    Apply { count: u16, closure: Register, base: Register, singly: Target }
        => format!("apply {closure}({}) or {singly}", row(base, count.into())), target: *singly;
    TailApply { count: u16, closure: Register, base: Register, singly: Target }
        => format!("tail apply {closure}({}) or {singly}", row(base, count.into())),
        target: *singly;
    Return(from: Register) => format!("return {from}"),  flow: Returns;
    ReturnInt(value: i64)  => format!("return {value}"), flow: Returns;
    ReturnNothing          => "return".to_owned(),       flow: Returns;

    /// The operands are in the registers from `base` up. `form` is that of a string.
    Native { native: Native, base: Register, form: Form }
        => format!("{base} = native {} from {base}", native.name());
    Print { from: Register, ty: TypeId } => format!("print {from} : {}", names.ty(ty));
    /// Takes fuel for this many bytecode instructions.
    Charge(cost: u32)       => format!("charge {cost}");
    Fail                    => "fail".to_owned(),                      flow: Away;
    Raise(from: Register)   => format!("raise {from}"),                flow: Away;
    Reraise(from: Register) => format!("reraise {from}"),              flow: Away;
    Abort(why: StringId)    => format!("abort {}", names.string(why)), flow: Away;
    Stop                    => "stop".to_owned(),                      flow: Away;
    /// Stands for code that would need a value of type `never`.
    Unreachable             => "unreachable".to_owned(),               flow: Away;
}

const _: () = assert!(size_of::<Op>() == 16);

impl Op {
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
        self.flow() == Flow::Returns
    }

    /// Whether the next instruction may follow this one.
    pub(crate) fn falls_through(self) -> bool {
        self.flow() == Flow::Next
    }
}
