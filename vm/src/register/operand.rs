//! What the instructions of the register form are made of.

use std::cmp::Ordering;

/// A word of the frame. Slot `i` of the stack machine is register `i`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Register(pub(crate) u32);

/// One of the first 256 registers, of which one instruction can name many.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Near(pub(crate) u8);

/// The index of an instruction. While a segment is being translated, the index of a label.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Target(pub(crate) u32);

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Unary {
    pub(crate) to: Register,
    pub(crate) from: Register,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Binary {
    pub(crate) to: Register,
    pub(crate) left: Register,
    pub(crate) right: Register,
}

/// The operands of an operation on a register and a number.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Immediate {
    pub(crate) to: Register,
    pub(crate) from: Register,
    pub(crate) value: i32,
}

/// Where the number stood in the source. Only the message of an overflow depends on it.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Side {
    Left,
    Right,
}

/// The operands of a jump that compares two registers.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Test {
    pub(crate) left: Register,
    pub(crate) right: Register,
    pub(crate) target: Target,
}

/// The operands of a jump that compares a register with a number.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct TestWith {
    pub(crate) from: Register,
    pub(crate) value: i32,
    pub(crate) target: Target,
}

/// A set of the outcomes of a comparison. From the lowest bit: less, equal, greater, unordered.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Relation(u8);

impl Register {
    pub(crate) fn plus(self, count: u32) -> Register {
        Register(self.0 + count)
    }
}

impl From<Near> for Register {
    fn from(near: Near) -> Register {
        Register(near.0.into())
    }
}

impl Target {
    pub(crate) fn index(self) -> usize {
        self.0 as usize
    }
}

impl Relation {
    pub(crate) const LESS: Relation = Relation(0b0001);
    pub(crate) const EQUAL: Relation = Relation(0b0010);
    pub(crate) const LESS_OR_EQUAL: Relation = Relation(0b0011);
    pub(crate) const GREATER: Relation = Relation(0b0100);
    pub(crate) const GREATER_OR_EQUAL: Relation = Relation(0b0110);
    pub(crate) const NOT_EQUAL: Relation = Relation(0b1101);

    /// `None` is the outcome for a NaN.
    #[inline(always)]
    pub(crate) fn accepts(self, outcome: Option<Ordering>) -> bool {
        let bit = outcome.map_or(3, |order| order as i32 + 1);
        self.0 >> bit & 1 != 0
    }

    pub(crate) fn negated(self) -> Relation {
        Relation(self.0 ^ 0b1111)
    }

    /// The relation that holds when the operands change places.
    pub(crate) fn mirrored(self) -> Relation {
        Relation(self.0 & 0b1010 | (self.0 & 0b0001) << 2 | (self.0 & 0b0100) >> 2)
    }

    /// The usual name of this relation, where no NaN is involved: `not <` is `>=`.
    pub(crate) fn among_numbers(self) -> Relation {
        match self.0 & 0b0111 {
            0b0101 => Relation::NOT_EQUAL,
            ordered => Relation(ordered),
        }
    }
}
