//! The columns of the table of instructions.

use super::{
    ClassId, Constant, GlobalId, Label, Native, Operator, SegmentId, StringId, Switch, TypeId,
};

/// A number of values.
pub(crate) type Count = u32;
/// A slot or a field. It counts from 0 here, and from 1 in the text.
pub(crate) type Position = u32;
/// The index of a constructor of the type that the operand before it names.
pub(crate) type Tag = u32;
/// A slot in the table of methods of the class that the operand before it names.
pub(crate) type MethodSlot = u32;
/// The targets of a `switch`.
pub(crate) type Cases = Box<Switch>;

macro_rules! operand_kinds {
    ($($kind:ident)*) => {
        /// What an instruction holds, as opposed to what it takes from the stack. The listing, the
        /// assembler and the verifier each have one rule for each kind of operand.
        pub(crate) enum Operand {
            $($kind($kind),)*
        }

        /// An [`Operand`] that is still to be read.
        #[derive(Clone, Copy)]
        pub(crate) enum OperandKind {
            $($kind,)*
        }
    };
}

operand_kinds! {
    Count Position Tag MethodSlot Label Cases Constant Operator Native
    TypeId ClassId GlobalId SegmentId StringId
}

/// How many values an instruction pops, and then how many it pushes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum StackEffect {
    /// Its mnemonic alone decides.
    Fixed(u32, u32),
    /// Its operands decide.
    Counted(u32, u32),
    /// The declaration of a constructor, a class or a segment decides.
    Declared,
}

/// Where control goes after an instruction, unless it fails.
pub(super) enum Flow<'a> {
    Next,
    NextOr(Label),
    To(Label),
    ToOneOf(&'a Switch),
    /// Out of the segment, or to a handler.
    Away,
}
