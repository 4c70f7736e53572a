//! The columns of the table of operators.

use crate::Sort;

/// The type of an operand or of the result of an operator.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Typing {
    /// Just this type.
    Exactly(Sort),
    /// Any type.
    Any,
    /// One of two operands, of which one has a type at or below the other's.
    Comparable,
    /// An array. All the arrays of one operator have one type.
    Array,
    /// An item of the operator's array.
    Item,
}

/// What an operator or an instruction may do besides giving its result.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Effect {
    /// It changes nothing and cannot fail. It may read or make something mutable.
    Pure,
    /// It changes nothing, and cannot fail if its second operand is positive.
    Divides,
    /// It changes nothing, and can fail only by reaching a closure or a cycle in its operands.
    Compares,
    /// It changes nothing, but can fail.
    MayFail,
    /// It changes a variable or a field, and cannot fail.
    Writes,
    /// It may fail, change something or send control elsewhere.
    Unrestricted,
}

/// How an operator is written in an expression.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Written {
    /// Its name, then its operands.
    Prefix,
    /// This symbol between its two operands.
    Infix(&'static str),
    /// `row[index]`, or `row[index] = item` if it has three operands.
    Indexed,
}
