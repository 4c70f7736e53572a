//! The instruction set. Stack effects read bottom to top: `a b → c` pops `b`, then `a`.

use serde::{Deserialize, Serialize};

use super::{ClassId, GlobalId, Native, SegmentId, StringId, TypeId};

/// The index of an instruction in its segment.
pub type Label = u32;

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub enum Instruction {
    /// `build 3 0`: `→ v`.
    Constant(Constant),
    /// `build Pair 2`, `build Tuple n`: `v1 … vn → tuple`.
    Tuple(u32),
    /// `build C n`: `v1 … vn → data`, by a constructor of this `Data` type.
    Construct(TypeId, u32),
    /// `build C n`: `v1 … vn → object`, inherited fields first.
    Object(ClassId),
    /// `build Array n`: `v1 … vn → array`, of elements of this type.
    Array(TypeId, u32),

    /// `load i`: pushes a copy of a slot, counted from the bottom of the frame.
    Load(u32),
    /// `store i`: `v →`, into a lower slot, which keeps its type.
    Store(u32),
    /// `pop n`: drops `n` values.
    Pop(u32),
    /// `slide n`: drops the `n` values under the top one.
    Slide(u32),
    /// `getglobal g`: `→ v`.
    GetGlobal(GlobalId),
    /// `setglobal g`: `v →`.
    SetGlobal(GlobalId),

    /// `add 2` and its kin.
    Operate(Operator),
    /// `fst`: `pair → v`.
    First,
    /// `snd`: `pair → v`.
    Second,
    /// `prj j`: `x → v`, a field of a tuple, an object, a record or a `Case`.
    Project(u32),
    /// `put j`: `x v →`, into a mutable field of an object, a record or a `Case`.
    Put(u32),
    /// `new`: `v → location`.
    New,
    /// `read`: `location → v`.
    Read,
    /// `write`: `v location →`.
    Write,
    /// `coerce T`: `v → v`, seen at a supertype. Paths that join need equal types.
    Coerce(TypeId),
    /// `cast C`: `object → object`; acts as `fail` unless the object's class is at or below `C`.
    Cast(ClassId),

    /// `goto j`.
    Goto(Label),
    /// `branch j`: `bool →`; goes on if true, and jumps if false.
    Branch(Label),
    /// `switch`: `v →` or `v → case`.
    Switch(Box<Switch>),

    /// `call f n`: `v1 … vn → result`, or no result from a procedure.
    Call(SegmentId, u32),
    /// `tcall f n`: the same, in place of the current frame.
    TailCall(SegmentId, u32),
    /// `closure f k`: `v1 … vk → function`. The values are the *last* `k` parameters of `f`, and
    /// at least one is left. The function takes the others from the last to the first, so that
    /// `f(a, b, c)` with `c` given has the type `b -> a -> result`.
    Closure(SegmentId, u32),
    /// `apply n`: `vn … v1 function → result`, which is `function v1 … vn`. The closure may need
    /// more or fewer than `n` arguments.
    Apply(u32),
    /// `tapply n`: the same, in place of the current frame.
    TailApply(u32),
    /// `invoke C.m n`: `object v1 … → result`, by a slot of the object's own table of methods.
    Invoke(ClassId, u32),
    /// `tinvoke C.m n`: the same, in place of the current frame.
    TailInvoke(ClassId, u32),
    /// `return`: leaves the frame, with the top value unless the segment is a procedure.
    Return,
    /// `stop`: ends the run with success.
    Stop,

    /// `catch j`: until the matching `leave`, a `fail` goes to `j` with the stack cut back to its
    /// present depth. Code under a handler pops nothing below that depth, and leaves the handler
    /// before a `return` or a tail call.
    Catch(Label),
    /// `try j`: the same for `raise`; the exception is pushed on arrival at `j`.
    Try(Label),
    /// `leave`: removes the latest handler.
    Leave,
    /// `fail`.
    Fail,
    /// `raise`: `exception →`.
    Raise,
    /// `reraise`: the same, for an exception that a handler passes on; its backtrace goes on.
    Reraise,
    /// `abort "why"`: ends the run with an error that nothing catches.
    Abort(StringId),

    /// `slide n k`: drops the `n` values under the top `k`.
    SlideSeveral(u32, u32),
    /// `native f n`: `v1 … vn → result`.
    Native(Native),
}

impl Instruction {
    /// The instructions that this one may jump to, handlers included.
    pub fn labels(&self) -> impl Iterator<Item = Label> + '_ {
        let (cases, last) = match self {
            Self::Goto(label) | Self::Branch(label) | Self::Catch(label) | Self::Try(label) => {
                (&[][..], Some(*label))
            }
            Self::Switch(switch) => (switch.cases.as_slice(), switch.default),
            _ => (&[][..], None),
        };
        cases.iter().map(|&(_, label)| label).chain(last)
    }

    /// Whether the next instruction may follow this one without a jump.
    pub fn falls_through(&self) -> bool {
        !matches!(
            self,
            Self::Goto(_)
                | Self::Switch(_)
                | Self::TailCall(..)
                | Self::TailApply(_)
                | Self::TailInvoke(..)
                | Self::Return
                | Self::Stop
                | Self::Fail
                | Self::Raise
                | Self::Reraise
                | Self::Abort(_)
        )
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub enum Constant {
    Unit,
    Bool(bool),
    Int(i64),
    Char(u8),
    /// The bits of an IEEE 754 double.
    Float(u64),
    String(StringId),
}

/// A jump on an `int`, a `char` or the constructor of a `Data` value.
///
/// The case of a constructor that has fields gets the value back, as a `Case`.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Switch {
    /// Numbers, or indices of constructors, in rising order.
    pub cases: Vec<(i64, Label)>,
    /// May be absent only if the cases name every constructor.
    pub default: Option<Label>,
}

macro_rules! operators {
    ($($(#[$doc:meta])* $variant:ident $name:literal $arity:literal,)*) => {
        /// An operation on the values at the top of the stack; the first operand is the deepest.
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
        pub enum Operator {
            $($(#[$doc])* $variant,)*
        }

        impl Operator {
            pub fn name(self) -> &'static str {
                match self {
                    $(Operator::$variant => $name,)*
                }
            }

            pub fn named(name: &str) -> Option<Operator> {
                match name {
                    $($name => Some(Operator::$variant),)*
                    _ => None,
                }
            }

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
    /// `a a → bool`: whether both are the same word.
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
    pub fn has_result(self) -> bool {
        use Operator::*;
        !matches!(self, ArraySet | StringSet | Print | ArrayCopy | StringCopy)
    }
}
