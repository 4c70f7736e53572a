//! The pieces that the text of a register instruction is made of.

use std::fmt::{self, Display};

use etape_gc::Form;

use super::{Binary, Immediate, Near, Program, Register, Relation, Target, Test, TestWith, Unary};
use crate::Verified;
use crate::bytecode::{ClassId, GlobalId, SegmentId, StringId, TypeId};
use crate::text::quoted_string;

/// Gives the text for an index that an instruction holds.
pub(super) struct Names<'a> {
    pub(super) program: &'a Program,
    pub(super) source: &'a Verified,
}

impl Names<'_> {
    pub(super) fn segment(&self, id: SegmentId) -> &str {
        &self.source.module().segments[id.index()].name
    }

    pub(super) fn global(&self, id: GlobalId) -> &str {
        &self.source.module().globals[id.index()].name
    }

    pub(super) fn class(&self, id: ClassId) -> &str {
        &self.source.module().classes[id.index()].name
    }

    pub(super) fn string(&self, id: StringId) -> String {
        quoted_string(&self.source.module().strings[id.index()])
    }

    pub(super) fn ty(&self, id: TypeId) -> String {
        self.source.type_text().of(id)
    }

    /// The segment of a closure, and the registers from `first` up that it stores.
    pub(super) fn closure(&self, index: u32, first: Register) -> String {
        let closure = self.program.closures[index as usize];
        format!("{}({})", self.segment(closure.segment), row(first, closure.stored))
    }
}

pub(super) fn list(items: impl Iterator<Item = impl Display>) -> String {
    Vec::from_iter(items.map(|item| item.to_string())).join(", ")
}

pub(super) fn unary(Unary { to, from }: Unary, operator: &str) -> String {
    format!("{to} = {operator}{from}")
}

pub(super) fn binary(Binary { to, left, right }: Binary, operator: impl Display) -> String {
    format!("{to} = {left} {operator} {right}")
}

pub(super) fn immediate(Immediate { to, from, value }: Immediate, operator: &str) -> String {
    format!("{to} = {from} {operator}{value}")
}

pub(super) fn test(Test { left, right, target }: Test, operator: impl Display) -> String {
    format!("if {left} {operator} {right} goto {target}")
}

pub(super) fn test_with(TestWith { from, value, target }: TestWith, operator: &str) -> String {
    format!("if {from} {operator} {value} goto {target}")
}

pub(super) fn build(to: Register, form: Form, fields: &[Near]) -> String {
    format!("{to} = #{}({})", form.tag(), list(fields.iter().map(|&near| Register::from(near))))
}

pub(super) fn row(first: Register, count: u32) -> String {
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
