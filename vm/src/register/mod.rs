//! The register form: what the translator makes of verified bytecode, and what the engine runs.
//!
//! It is plain data, with no address in it.

mod layout;
mod listing;
mod op;
mod op_text;
mod operand;

pub(crate) use layout::{Kind, Layout};
pub use listing::RegisterLine;
pub(crate) use op::Op;
pub(crate) use operand::{
    Binary, Immediate, Near, Register, Relation, Side, Target, Test, TestWith, Unary,
};

use std::ops::Range;

use etape_gc::{Form, Word};

use crate::bytecode::{Place, SegmentId};

#[derive(Debug, Default)]
pub(crate) struct Program {
    /// Starts with a call of the main segment; the segments follow in order.
    pub(crate) code: Vec<Op>,
    /// One for each instruction. Only collections and errors look at them.
    pub(crate) sites: Vec<Site>,
    /// Where each segment starts.
    pub(crate) entries: Vec<Target>,
    /// No segment uses more registers than this.
    pub(crate) widest_frame: u32,
    pub(crate) roots: Vec<RootLink>,
    pub(crate) handlers: Vec<Handler>,
    pub(crate) layouts: Vec<Layout>,
    /// Each comes after those that it points to.
    pub(crate) statics: Vec<StaticObject>,
    pub(crate) closures: Vec<ClosureForm>,
    pub(crate) classes: Vec<ClassForm>,
    pub(crate) global_kinds: Vec<Kind>,
    /// The faults that the program can catch, with the exception that each raises.
    pub(crate) exceptions: Vec<(Trap, Value)>,
}

/// What is known about the frame while an instruction runs.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Site {
    pub(crate) place: Place,
    /// The registers that hold pointers. Filled in only where a collection can happen.
    pub(crate) roots: RootList,
    /// An index into [`Program::handlers`].
    pub(crate) handler: Option<u32>,
}

/// An index into [`Program::roots`], or `None` for the empty list. Lists share their tails.
pub(crate) type RootList = Option<u32>;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct RootLink {
    pub(crate) register: Register,
    /// The lower registers.
    pub(crate) rest: RootList,
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Handler {
    pub(crate) on_fail: Option<Target>,
    /// With the register that gets the exception.
    pub(crate) on_raise: Option<(Target, Register)>,
}

/// A value that is known before the run.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Value {
    Int(i64),
    Float(Word),
    /// An index into [`Program::statics`].
    Static(u32),
}

/// An object that is made once, outside the collected heap.
#[derive(Debug)]
pub(crate) enum StaticObject {
    String(Form, Vec<u8>),
    Fields(Form, Vec<Value>),
    /// An index into [`Program::closures`], and what it stores.
    Closure(u32, Vec<Value>),
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct ClosureForm {
    pub(crate) form: Form,
    pub(crate) segment: SegmentId,
    pub(crate) stored: u32,
    pub(crate) missing: u32,
}

#[derive(Debug)]
pub(crate) struct ClassForm {
    /// The entry of each method, by slot.
    pub(crate) methods: Vec<Target>,
    /// A class is at or below another if its family starts within the other's.
    pub(crate) family: Range<u32>,
}

/// A fault that becomes an exception if the module declares one for it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Trap {
    DivisionByZero,
    StackOverflow,
    OutOfBounds,
    ArrayLength,
    StringLength,
    ComparedFunction,
    ComparedCycle,
}

impl Trap {
    pub(crate) const ALL: [Trap; 7] = [
        Trap::DivisionByZero,
        Trap::StackOverflow,
        Trap::OutOfBounds,
        Trap::ArrayLength,
        Trap::StringLength,
        Trap::ComparedFunction,
        Trap::ComparedCycle,
    ];

    /// The name of the constructor, and the string that it takes if it takes one.
    pub(crate) fn exception(self) -> (&'static str, Option<&'static str>) {
        let invalid = |why| ("Invalid_argument", Some(why));
        match self {
            Trap::DivisionByZero => ("Division_by_zero", None),
            Trap::StackOverflow => ("Stack_overflow", None),
            Trap::OutOfBounds => invalid("index out of bounds"),
            Trap::ArrayLength => invalid("Array.make"),
            Trap::StringLength => invalid("Bytes.create"),
            Trap::ComparedFunction => invalid("compare: functional value"),
            Trap::ComparedCycle => invalid("compare: cyclic value"),
        }
    }
}

impl Program {
    /// The registers of a list, from the highest.
    pub(crate) fn registers(&self, list: RootList) -> impl Iterator<Item = Register> {
        let link = |list: RootList| list.map(|index| self.roots[index as usize]);
        std::iter::successors(link(list), move |last| link(last.rest)).map(|link| link.register)
    }

    /// The segment of an instruction; `None` for the code that calls the main one.
    pub(crate) fn segment_at(&self, at: usize) -> Option<SegmentId> {
        let started = self.entries.partition_point(|entry| entry.index() <= at);
        Some(SegmentId(started.checked_sub(1)? as u32))
    }
}
