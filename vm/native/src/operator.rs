//! The table of operators. Each machine gives them their meaning on its own values.

use serde::{Deserialize, Serialize};

use crate::Effect::{self, Compares, Divides, MayFail, Pure, Unrestricted};
use crate::Written::{self, Indexed, Infix, Prefix};
use crate::{Sort, Typing};

const BOOL: Typing = Typing::Exactly(Sort::Bool);
const INT: Typing = Typing::Exactly(Sort::Int);
const CHAR: Typing = Typing::Exactly(Sort::Char);
const FLOAT: Typing = Typing::Exactly(Sort::Float);
const STRING: Typing = Typing::Exactly(Sort::String);
const ANY: Typing = Typing::Any;
const COMPARABLE: Typing = Typing::Comparable;
const ARRAY: Typing = Typing::Array;
const ITEM: Typing = Typing::Item;

struct Row {
    name: &'static str,
    operands: &'static [Typing],
    /// One type, or none.
    results: &'static [Typing],
    effect: Effect,
    written: Written,
}

/// A row is `Variant "name" (operands) -> result, effect, how it is written, mirror: Variant;`.
/// The result and the mirror may be absent.
macro_rules! operators {
    ($(
        $(#[$doc:meta])*
        $variant:ident $name:literal ($($operand:ident)*) $(-> $result:ident)?,
        $effect:expr, $written:expr $(, mirror: $mirror:ident)?;
    )*) => {
        /// An operation on the values at the top of the stack; the first operand is the deepest.
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
        pub enum Operator {
            $(#[doc = concat!("`", $name, "`.")] $(#[$doc])* $variant,)*
        }

        /// In the order of the variants.
        const ROWS: &[Row] = &[$(Row {
            name: $name,
            operands: &[$($operand),*],
            results: &[$($result)?],
            effect: $effect,
            written: $written,
        },)*];

        impl Operator {
            /// Every operator.
            pub const ALL: &[Operator] = &[$(Operator::$variant),*];

            /// The operator of this name.
            pub fn named(name: &str) -> Option<Operator> {
                match name {
                    $($name => Some(Operator::$variant),)*
                    _ => None,
                }
            }

            /// The operator that does the same when the two operands change places. `add` and
            /// `mul` have none, since the message of an overflow shows the operands in order.
            pub fn mirror(self) -> Option<Operator> {
                match self {
                    $($(Operator::$variant => Some(Operator::$mirror),)?)*
                    _ => None,
                }
            }
        }
    };
}

// Stage files hold the position of an operator in this table.
operators! {
    // On `int`. A result past 63 bits ends the run.
    Add              "add"     (INT INT) -> INT, MayFail, Infix("+");
    Subtract         "sub"     (INT INT) -> INT, MayFail, Infix("-");
    Multiply         "mul"     (INT INT) -> INT, MayFail, Infix("*");
    /// Rounds towards zero.
    Divide           "div"     (INT INT) -> INT, Divides, Infix("/");
    /// Has the sign of the dividend.
    Modulo           "mod"     (INT INT) -> INT, Divides, Infix("mod");
    Negate           "neg"     (INT) -> INT,     MayFail, Prefix;

    // On `int`, modulo 2^63. A shift takes its count modulo 64.
    WrappingAdd      "wadd"    (INT INT) -> INT, Pure,    Infix("+"), mirror: WrappingAdd;
    WrappingSubtract "wsub"    (INT INT) -> INT, Pure,    Infix("-");
    WrappingMultiply "wmul"    (INT INT) -> INT, Pure,    Infix("*"), mirror: WrappingMultiply;
    WrappingDivide   "wdiv"    (INT INT) -> INT, Divides, Infix("/");
    WrappingNegate   "wneg"    (INT) -> INT,     Pure,    Prefix;
    BitAnd           "land"    (INT INT) -> INT, Pure,    Infix("land"), mirror: BitAnd;
    BitOr            "lor"     (INT INT) -> INT, Pure,    Infix("lor"),  mirror: BitOr;
    BitXor           "lxor"    (INT INT) -> INT, Pure,    Infix("lxor"), mirror: BitXor;
    ShiftLeft        "lsl"     (INT INT) -> INT, Pure,    Infix("lsl");
    ShiftRight       "lsr"     (INT INT) -> INT, Pure,    Infix("lsr");
    ShiftRightSigned "asr"     (INT INT) -> INT, Pure,    Infix("asr");

    And              "and"     (BOOL BOOL) -> BOOL, Pure, Infix("and"), mirror: And;
    Or               "or"      (BOOL BOOL) -> BOOL, Pure, Infix("or"),  mirror: Or;
    Not              "not"     (BOOL) -> BOOL,      Pure, Prefix;

    // By structure, in OCaml's order. NaN is unordered. Reaching a closure is an `Invalid_argument`.
    Equal          "eq"  (COMPARABLE COMPARABLE) -> BOOL, Compares, Infix("=="), mirror: Equal;
    NotEqual       "neq" (COMPARABLE COMPARABLE) -> BOOL, Compares, Infix("!="), mirror: NotEqual;
    Less           "lt"  (COMPARABLE COMPARABLE) -> BOOL, Compares, Infix("<"),  mirror: Greater;
    LessOrEqual    "le"  (COMPARABLE COMPARABLE) -> BOOL, Compares, Infix("<="),
        mirror: GreaterOrEqual;
    Greater        "gt"  (COMPARABLE COMPARABLE) -> BOOL, Compares, Infix(">"),  mirror: Less;
    GreaterOrEqual "ge"  (COMPARABLE COMPARABLE) -> BOOL, Compares, Infix(">="),
        mirror: LessOrEqual;
    /// Gives -1, 0 or 1. NaN equals itself and is below every other float.
    Compare    "compare" (COMPARABLE COMPARABLE) -> INT,  Compares, Prefix;
    /// Whether both are the same word, or closures of one segment over the same words.
    Same       "same"    (COMPARABLE COMPARABLE) -> BOOL, Pure,     Prefix, mirror: Same;

    FloatAdd         "fadd"    (FLOAT FLOAT) -> FLOAT, Pure, Infix("+."), mirror: FloatAdd;
    FloatSubtract    "fsub"    (FLOAT FLOAT) -> FLOAT, Pure, Infix("-.");
    FloatMultiply    "fmul"    (FLOAT FLOAT) -> FLOAT, Pure, Infix("*."), mirror: FloatMultiply;
    FloatDivide      "fdiv"    (FLOAT FLOAT) -> FLOAT, Pure, Infix("/.");
    FloatNegate      "fneg"    (FLOAT) -> FLOAT,       Pure, Prefix;
    IntToFloat       "itof"    (INT) -> FLOAT,         Pure, Prefix;
    /// Rounds towards zero.
    FloatToInt       "ftoi"    (FLOAT) -> INT,         Pure, Prefix;
    CharToInt        "code"    (CHAR) -> INT,          Pure, Prefix;
    /// Keeps the low eight bits.
    IntToChar        "chr"     (INT) -> CHAR,          Pure, Prefix;

    // On arrays and strings. An index out of bounds is an `Invalid_argument`.
    ArrayMake        "amake"   (INT ITEM) -> ARRAY,  MayFail,      Prefix;
    ArrayLength      "alength" (ARRAY) -> INT,       Pure,         Prefix;
    ArrayGet         "aget"    (ARRAY INT) -> ITEM,  MayFail,      Indexed;
    ArraySet         "aset"    (ARRAY INT ITEM),     Unrestricted, Indexed;
    /// Its bytes are zero.
    StringMake       "smake"   (INT) -> STRING,      MayFail,      Prefix;
    StringLength     "slength" (STRING) -> INT,      Pure,         Prefix;
    StringGet        "sget"    (STRING INT) -> CHAR, MayFail,      Indexed;
    StringSet        "sset"    (STRING INT CHAR),    Unrestricted, Indexed;

    /// The number that the run was given.
    Input            "input"   () -> INT,            MayFail,      Prefix;
    /// Writes a value as a line.
    Print            "print"   (ANY),                Unrestricted, Prefix;

    FloatSquareRoot  "fsqrt"   (FLOAT) -> FLOAT,     Pure,         Prefix;
    /// Takes a source and its start, a target and its start, and a length. The ranges may overlap.
    ArrayCopy        "acopy"   (ARRAY INT ARRAY INT INT),   Unrestricted, Prefix;
    /// Does for strings what `acopy` does for arrays.
    StringCopy       "scopy"   (STRING INT STRING INT INT), Unrestricted, Prefix;
    /// Gives 30 bits. Values that `compare` finds equal have one hash.
    Hash             "hash"    (ANY) -> INT,         Pure,         Prefix;
}

impl Operator {
    /// Its name in a listing.
    pub fn name(self) -> &'static str {
        self.row().name
    }

    /// The types that it takes; the first is the deepest on the stack.
    pub fn operands(self) -> &'static [Typing] {
        self.row().operands
    }

    /// How many operands it takes.
    pub fn arity(self) -> u32 {
        self.operands().len() as u32
    }

    /// The type of the value that it leaves on the stack, if it leaves one.
    pub fn result(self) -> Option<Typing> {
        self.row().results.first().copied()
    }

    /// Whether it leaves a value on the stack.
    pub fn has_result(self) -> bool {
        self.result().is_some()
    }

    /// What it may do besides giving its result.
    pub fn effect(self) -> Effect {
        self.row().effect
    }

    /// How it is written in an expression.
    pub fn written(self) -> Written {
        self.row().written
    }

    fn row(self) -> &'static Row {
        &ROWS[self as usize]
    }
}
