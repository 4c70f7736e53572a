//! One register instruction as a line. `%` marks an operator that wraps, `.` one on floats.

use std::fmt::{self, Display};

use etape_gc::Form;

use super::{
    Binary, Immediate, Near, Op, Program, Register, Relation, Target, Test, TestWith, Unary,
};
use crate::Verified;
use crate::bytecode::{GlobalId, SegmentId};
use crate::text::quoted_string;

pub(super) fn op_text(op: Op, program: &Program, source: &Verified) -> String {
    use Op::*;
    let module = source.module();
    let name = |segment: SegmentId| &module.segments[segment.index()].name;
    let variable = |global: GlobalId| &module.globals[global.index()].name;
    match op {
        Move(x) => unary(x, ""),
        MoveTwo { to, first, second } => format!("{to} = {first}, {} = {second}", to.plus(1)),
        Int { to, value } => format!("{to} = {value}"),
        Float { to, bits } => format!("{to} = {:?}", f64::from_bits(bits)),
        Static { to, object } => format!("{to} = s{object}"),
        GetGlobal { to, global } => format!("{to} = global {}", variable(global)),
        SetGlobal { global, from } => format!("global {} = {from}", variable(global)),

        Add(x) => binary(x, "+"),
        Subtract(x) => binary(x, "-"),
        Multiply(x) => binary(x, "*"),
        Divide(x) => binary(x, "/"),
        Modulo(x) => binary(x, "mod"),
        Negate(x) => unary(x, "- "),
        WrappingAdd(x) => binary(x, "+%"),
        WrappingSubtract(x) => binary(x, "-%"),
        WrappingMultiply(x) => binary(x, "*%"),
        WrappingDivide(x) => binary(x, "/%"),
        WrappingNegate(x) => unary(x, "-% "),
        And(x) => binary(x, "land"),
        Or(x) => binary(x, "lor"),
        Xor(x) => binary(x, "lxor"),
        ShiftLeft(x) => binary(x, "lsl"),
        ShiftRight(x) => binary(x, "lsr"),
        ShiftRightSigned(x) => binary(x, "asr"),

        AddBy(_, x) => immediate(x, "+ "),
        SubtractBy(x) => immediate(x, "- "),
        MultiplyBy(_, x) => immediate(x, "* "),
        DivideBy(x) => immediate(x, "/ "),
        ModuloBy(x) => immediate(x, "mod "),
        DivideByPowerOfTwo(x) => immediate(x, "/ 2^"),
        ModuloByPowerOfTwo(x) => immediate(x, "mod 2^"),
        WrappingAddBy(x) => immediate(x, "+% "),
        WrappingMultiplyBy(x) => immediate(x, "*% "),
        AndBy(x) => immediate(x, "land "),
        OrBy(x) => immediate(x, "lor "),
        XorBy(x) => immediate(x, "lxor "),
        ShiftLeftBy(x) => immediate(x, "lsl "),
        ShiftRightBy(x) => immediate(x, "lsr "),
        ShiftRightSignedBy(x) => immediate(x, "asr "),

        FloatAdd(x) => binary(x, "+."),
        FloatSubtract(x) => binary(x, "-."),
        FloatMultiply(x) => binary(x, "*."),
        FloatDivide(x) => binary(x, "/."),
        FloatNegate(x) => unary(x, "-. "),
        IntToFloat(x) => unary(x, "float "),
        FloatToInt(x) => unary(x, "int "),

        TestInts(relation, x) => binary(x, relation.among_numbers()),
        TestFloats(relation, x) => binary(x, format!("{relation}.")),
        TestStrings(relation, x) => binary(x, relation) + " as strings",
        TestStructures(relation, x) => binary(x, relation) + " as structures",
        CompareInts(x) => binary(x, "compare"),
        CompareFloats(x) => binary(x, "compare."),
        CompareStrings(x) => binary(x, "compare") + " as strings",
        SameClosures(x) => binary(x, "same") + " as closures",
        CompareStructures(x) => binary(x, "compare") + " as structures",

        Jump(target) => format!("goto {target}"),
        IfEqual(x) => test(x, "="),
        IfNotEqual(x) => test(x, "<>"),
        IfLess(x) => test(x, "<"),
        IfLessOrEqual(x) => test(x, "<="),
        IfEqualTo(x) => test_with(x, "="),
        IfNotEqualTo(x) => test_with(x, "<>"),
        IfBelow(x) => test_with(x, "<"),
        IfAtLeast(x) => test_with(x, ">="),
        IfFloats(relation, x) => test(x, format!("{relation}.")),
        Switch { from, lowest, cases } => format!("switch {from} from {lowest}, {cases} cases"),
        SwitchTag { from } => format!("switch tag {from}"),
        Case(target) => format!("  case {target}"),
        Tag(x) => unary(x, "tag "),

        Build1 { field, to, form } => build(to, form, &[field]),
        Build2 { fields, to, form } => build(to, form, &fields),
        Build3 { fields, to, form } => build(to, form, &fields),
        Build4 { fields, to, form } => build(to, form, &fields),
        Build5 { fields, to, form } => build(to, form, &fields),
        Build6 { fields, to, form } => build(to, form, &fields),
        Build { base, length, form } => format!("{base} = #{}({})", form.tag(), row(base, length)),
        Closure { to, first, closure } => {
            let closure = program.closures[closure as usize];
            format!("{to} = closure {}({})", name(closure.segment), row(first, closure.stored))
        }
        MakeArray { base, .. } => format!("{base} = array of {base} times {}", base.plus(1)),
        MakeString { base, .. } => format!("{base} = string of {base} bytes"),

        Field { to, object, index } => format!("{to} = {object}.{index}"),
        TwoFields { indices: [first, second], to, object } => {
            format!("{to} = {object}.{first}, {} = {object}.{second}", to.plus(1))
        }
        InnerField { indices: [first, second], to, object } => {
            format!("{to} = {object}.{first}.{second}")
        }
        ThirdField { indices: [first, second, third], to, object } => {
            format!("{to} = {object}.{first}.{second}.{third}")
        }
        CountTo(step, TestWith { from, value, target }) => {
            format!("if {from} <> {value} then {from} = {from} +% {step}, goto {target}")
        }
        Count(step, Test { left, right, target }) => {
            format!("if {left} <> {right} then {left} = {left} +% {step}, goto {target}")
        }
        SetField { object, index, from } => format!("{object}.{index} = {from}"),
        SetPointerField { object, index, from } => format!("{object}.{index} = pointer {from}"),
        ArrayLength(x) => unary(x, "length "),
        Item(Binary { to, left, right }) => format!("{to} = {left}[{right}]"),
        SetItem { array, index, from } => format!("{array}[{index}] = {from}"),
        SetPointerItem { array, index, from } => format!("{array}[{index}] = pointer {from}"),
        Byte(Binary { to, left, right }) => format!("{to} = byte {left}[{right}]"),
        SetByte { string, index, from } => format!("byte {string}[{index}] = {from}"),
        Cast { object, class } => {
            format!("cast {object} to {}", module.classes[class.index()].name)
        }

        Call { base, segment, .. } => format!("call {} at {base}", name(segment)),
        TailCall { segment, .. } => format!("tail call {}", name(segment)),
        Invoke { base, slot } => format!("invoke slot {slot} at {base}"),
        TailInvoke { slot } => format!("tail invoke slot {slot}"),
        ApplyOne { closure, argument, base } => format!("apply {closure}({argument}) at {base}"),
        TailApplyOne { closure, argument, base } => {
            format!("tail apply {closure}({argument}) at {base}")
        }
        Apply { count, closure, base, singly } => {
            format!("apply {closure}({}) or {singly}", row(base, count.into()))
        }
        TailApply { count, closure, base, singly } => {
            format!("tail apply {closure}({}) or {singly}", row(base, count.into()))
        }
        Return(from) => format!("return {from}"),
        ReturnInt(value) => format!("return {value}"),
        ReturnNothing => "return".to_owned(),

        FloatSquareRoot(x) => unary(x, "sqrt "),
        HashInt(x) | Hash(_, x) => unary(x, "hash "),
        CopyItems(base) => format!("copy items by {base}..{}", base.plus(4)),
        CopyPointers(base) => format!("copy pointers by {base}..{}", base.plus(4)),
        CopyBytes(base) => format!("copy bytes by {base}..{}", base.plus(4)),
        Native { native, base, .. } => format!("{base} = native {} from {base}", native.name()),
        Print { from, ty } => format!("print {from} : {}", source.type_text().of(ty)),
        Charge(cost) => format!("charge {cost}"),
        Fail => "fail".to_owned(),
        Raise(from) => format!("raise {from}"),
        Reraise(from) => format!("reraise {from}"),
        Abort(why) => format!("abort {}", quoted_string(&module.strings[why.index()])),
        Stop => "stop".to_owned(),
        Unreachable => "unreachable".to_owned(),
    }
}

pub(super) fn list(items: impl Iterator<Item = impl Display>) -> String {
    Vec::from_iter(items.map(|item| item.to_string())).join(", ")
}

fn unary(Unary { to, from }: Unary, operator: &str) -> String {
    format!("{to} = {operator}{from}")
}

fn binary(Binary { to, left, right }: Binary, operator: impl Display) -> String {
    format!("{to} = {left} {operator} {right}")
}

fn immediate(Immediate { to, from, value }: Immediate, operator: &str) -> String {
    format!("{to} = {from} {operator}{value}")
}

fn test(Test { left, right, target }: Test, operator: impl Display) -> String {
    format!("if {left} {operator} {right} goto {target}")
}

fn test_with(TestWith { from, value, target }: TestWith, operator: &str) -> String {
    format!("if {from} {operator} {value} goto {target}")
}

fn build(to: Register, form: Form, fields: &[Near]) -> String {
    format!("{to} = #{}({})", form.tag(), list(fields.iter().map(|&near| Register::from(near))))
}

fn row(first: Register, count: u32) -> String {
    match count {
        0..=3 => list((0..count).map(|offset| first.plus(offset))),
        _ => format!("{first}, …, {}", first.plus(count - 1)),
    }
}

impl Display for Register {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        write!(out, "r{}", self.0)
    }
}

impl Display for Target {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        write!(out, "@{}", self.0)
    }
}

impl Display for Relation {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        match *self {
            Relation::LESS => out.write_str("<"),
            Relation::EQUAL => out.write_str("="),
            Relation::LESS_OR_EQUAL => out.write_str("<="),
            Relation::GREATER => out.write_str(">"),
            Relation::GREATER_OR_EQUAL => out.write_str(">="),
            Relation::NOT_EQUAL => out.write_str("<>"),
            // Only the six above and their negations are ever made.
            other => write!(out, "not {}", other.negated()),
        }
    }
}
