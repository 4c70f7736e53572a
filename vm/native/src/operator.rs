//! The operators, which every machine implements for its own values.

use serde::{Deserialize, Serialize};

macro_rules! operators {
    ($($(#[$doc:meta])* $variant:ident $name:literal $arity:literal,)*) => {
        /// An operation on the values at the top of the stack; the first operand is the deepest.
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
        pub enum Operator {
            $(#[doc = concat!("`", $name, "`.")] $(#[$doc])* $variant,)*
        }

        impl Operator {
            /// Its name in a listing.
            pub fn name(self) -> &'static str {
                match self {
                    $(Operator::$variant => $name,)*
                }
            }

            /// The operator of this name.
            pub fn named(name: &str) -> Option<Operator> {
                match name {
                    $($name => Some(Operator::$variant),)*
                    _ => None,
                }
            }

            /// How many operands it takes.
            pub fn arity(self) -> u32 {
                match self {
                    $(Operator::$variant => $arity,)*
                }
            }
        }
    };
}

operators! {
    /// On `int`. A result past 63 bits ends the run, as for the next five.
    Add "add" 2,
    Subtract "sub" 2,
    Multiply "mul" 2,
    /// Rounds towards zero.
    Divide "div" 2,
    /// Has the sign of the dividend.
    Modulo "mod" 2,
    Negate "neg" 1,
    /// On `int`, modulo 2^63, as for the next four.
    WrappingAdd "wadd" 2,
    WrappingSubtract "wsub" 2,
    WrappingMultiply "wmul" 2,
    WrappingDivide "wdiv" 2,
    WrappingNegate "wneg" 1,
    BitAnd "land" 2,
    BitOr "lor" 2,
    BitXor "lxor" 2,
    /// Shifts take their count modulo 64.
    ShiftLeft "lsl" 2,
    ShiftRight "lsr" 2,
    ShiftRightSigned "asr" 2,

    And "and" 2,
    Or "or" 2,
    Not "not" 1,

    /// `a a → bool`, by structure and in OCaml's order, as for the next five. NaN is unordered.
    /// Reaching a closure is an `Invalid_argument`.
    Equal "eq" 2,
    NotEqual "neq" 2,
    Less "lt" 2,
    LessOrEqual "le" 2,
    Greater "gt" 2,
    GreaterOrEqual "ge" 2,
    /// `a a → int`: -1, 0 or 1. NaN equals itself and is below every other float.
    Compare "compare" 2,
    /// `a a → bool`: whether both are the same word, or closures of one segment over the same words.
    Same "same" 2,

    FloatAdd "fadd" 2,
    FloatSubtract "fsub" 2,
    FloatMultiply "fmul" 2,
    FloatDivide "fdiv" 2,
    FloatNegate "fneg" 1,
    IntToFloat "itof" 1,
    /// Rounds towards zero.
    FloatToInt "ftoi" 1,
    CharToInt "code" 1,
    /// Keeps the low eight bits.
    IntToChar "chr" 1,

    /// `int a → array a`.
    ArrayMake "amake" 2,
    /// `array a → int`.
    ArrayLength "alength" 1,
    /// `array a, int → a`. An index out of bounds is an `Invalid_argument`, here and below.
    ArrayGet "aget" 2,
    /// `array a, int, a →`.
    ArraySet "aset" 3,
    /// `int → string` of zero bytes.
    StringMake "smake" 1,
    /// `string → int`.
    StringLength "slength" 1,
    /// `string, int → char`.
    StringGet "sget" 2,
    /// `string, int, char →`.
    StringSet "sset" 3,

    /// `→ int`: the number that the run was given.
    Input "input" 0,
    /// `a →`: writes any value as a line.
    Print "print" 1,

    FloatSquareRoot "fsqrt" 1,
    /// `source, start, target, start, length →`, on arrays. The two ranges may overlap.
    ArrayCopy "acopy" 5,
    /// The same, on strings.
    StringCopy "scopy" 5,
    /// `a → int`, of 30 bits. Values that `compare` finds equal have one hash.
    Hash "hash" 1,
}

impl Operator {
    /// Whether it leaves a value on the stack.
    pub fn has_result(self) -> bool {
        use Operator::*;
        !matches!(self, ArraySet | StringSet | Print | ArrayCopy | StringCopy)
    }
}
