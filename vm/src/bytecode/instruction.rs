//! The table of instructions. Stack effects read bottom to top: `a b → c` pops `b`, then `a`.
//!
//! The listing and the assembler follow from the table. An instruction also needs a typing rule in
//! `verify`, and a meaning in `translate` and on the stack machine.

use serde::{Deserialize, Serialize};

use super::Effect::{self, MayFail, Pure, Unrestricted, Writes};
use super::StackEffect::{self, Counted, Declared, Fixed};
use super::facts::Flow::{self, Away, Next, NextOr, To, ToOneOf};
use super::facts::{Cases, Count, MethodSlot, Operand, OperandKind, Position, Tag};
use super::{ClassId, GlobalId, Native, Operator, SegmentId, StringId, TypeId};

/// The index of an instruction in its segment.
pub type Label = u32;

/// A row is `Variant(operand: Kind, …) "mnemonic", stack effect, effect, flow;`. The last three
/// columns may use the operands, which they get by reference.
macro_rules! instructions {
    ($(
        $(#[$doc:meta])*
        $variant:ident $(($($operand:ident: $kind:ident),*))? $mnemonic:literal,
        $stack:expr, $effect:expr, $flow:expr;
    )*) => {
        /// One instruction of the stack machine.
        #[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
        pub enum Instruction {
            $($(#[$doc])* $variant $(($($kind),*))?,)*
        }

        #[allow(unused_variables, reason = "a column uses only some of the operands")]
        impl Instruction {
            /// How many values it pops and pushes on the way to the next instruction.
            pub fn stack_effect(&self) -> StackEffect {
                match self {
                    $(Self::$variant $(($($operand),*))? => $stack,)*
                }
            }

            /// What it may do besides popping and pushing.
            pub fn effect(&self) -> Effect {
                match self {
                    $(Self::$variant $(($($operand),*))? => $effect,)*
                }
            }

            fn flow(&self) -> Flow<'_> {
                match self {
                    $(Self::$variant $(($($operand),*))? => $flow,)*
                }
            }

            /// Its mnemonic and its operands.
            pub(crate) fn parts(&self) -> (&'static str, Vec<Operand>) {
                match self {
                    $(Self::$variant $(($($operand),*))? => {
                        ($mnemonic, vec![$($(Operand::$kind($operand.clone())),*)?])
                    })*
                }
            }

            /// The instruction that has these parts, if there is one.
            pub(crate) fn from_parts(mnemonic: &str, operands: &[Operand]) -> Option<Self> {
                match (mnemonic, operands) {
                    $(($mnemonic, [$($(Operand::$kind($operand)),*)?]) => {
                        Some(Self::$variant $(($($operand.clone()),*))?)
                    })*
                    _ => None,
                }
            }

            /// What follows each mnemonic. A mnemonic may have several rows.
            pub(crate) const SYNTAX: &[(&str, &[OperandKind])] =
                &[$(($mnemonic, &[$($(OperandKind::$kind),*)?]),)*];
        }
    };
}

// Stage files hold the position of an instruction in this table.
instructions! {
    /// `build 3 0`: `→ v`.
    Constant(value: Constant)               "build",     Fixed(0, 1),        Pure, Next;
    /// `build Pair 2`, `build Tuple n`: `v1 … vn → tuple`.
    Tuple(count: Count)                     "build",     Counted(*count, 1), Pure, Next;
    /// `build C n`: `v1 … vn → data`, by a constructor of this `Data` type.
    Construct(ty: TypeId, constructor: Tag) "build",     Declared,           Pure, Next;
    /// `build C n`: `v1 … vn → object`, inherited fields first.
    Object(class: ClassId)                  "build",     Declared,           Pure, Next;
    /// `build Array n`: `v1 … vn → array`, of elements of this type.
    Array(item: TypeId, count: Count)       "build",     Counted(*count, 1), Pure, Next;

    /// `load i`: pushes a copy of a slot, counted from the bottom of the frame.
    Load(slot: Position)        "load",      Fixed(0, 1),                         Pure,    Next;
    /// `store i`: `v →`, into a lower slot, which keeps its type.
    Store(slot: Position)       "store",     Fixed(1, 0),                         Writes,  Next;
    /// `pop n`: drops `n` values.
    Pop(count: Count)           "pop",       Counted(*count, 0),                  Pure,    Next;
    /// `slide n`: drops the `n` values under the top one.
    Slide(count: Count)         "slide",     Counted(count.saturating_add(1), 1), Pure,    Next;
    /// `getglobal g`: `→ v`.
    GetGlobal(global: GlobalId) "getglobal", Fixed(0, 1),                         MayFail, Next;
    /// `setglobal g`: `v →`.
    SetGlobal(global: GlobalId) "setglobal", Fixed(1, 0),                         Writes,  Next;

    /// `add 2` and its kin. The operator's name stands in place of a mnemonic.
    Operate(operator: Operator) "",
        Counted(operator.arity(), operator.has_result().into()), operator.effect(), Next;
    /// `fst`: `pair → v`.
    First                    "fst",    Fixed(1, 1), Pure,    Next;
    /// `snd`: `pair → v`.
    Second                   "snd",    Fixed(1, 1), Pure,    Next;
    /// `prj j`: `x → v`, a field of a tuple, an object, a record or a `Case`.
    Project(field: Position) "prj",    Fixed(1, 1), Pure,    Next;
    /// `put j`: `x v →`, into a mutable field of an object, a record or a `Case`.
    Put(field: Position)     "put",    Fixed(2, 0), Writes,  Next;
    /// `new`: `v → location`.
    New                      "new",    Fixed(1, 1), Pure,    Next;
    /// `read`: `location → v`.
    Read                     "read",   Fixed(1, 1), Pure,    Next;
    /// `write`: `v location →`.
    Write                    "write",  Fixed(2, 0), Writes,  Next;
    /// `coerce T`: `v → v`, seen at a supertype. Paths that join need equal types.
    Coerce(ty: TypeId)       "coerce", Fixed(1, 1), Pure,    Next;
    /// `cast C`: `object → object`; acts as `fail` unless the object's class is at or below `C`.
    Cast(class: ClassId)     "cast",   Fixed(1, 1), MayFail, Next;

    /// `goto j`.
    Goto(target: Label)      "goto",   Fixed(0, 0), Unrestricted, To(*target);
    /// `branch j`: `bool →`; goes on if true, and jumps if false.
    Branch(target: Label)    "branch", Fixed(1, 0), Unrestricted, NextOr(*target);
    /// `switch`: `v →` or `v → case`.
    Switch(cases: Cases)     "switch", Fixed(1, 0), Unrestricted, ToOneOf(cases);

    /// `call f n`: `v1 … vn → result`, or no result from a procedure.
    Call(callee: SegmentId, count: Count)     "call",    Declared,           Unrestricted, Next;
    /// `tcall f n`: a `call` in place of the current frame.
    TailCall(callee: SegmentId, count: Count) "tcall",   Counted(*count, 0), Unrestricted, Away;
    /// `closure f k`: `v1 … vk → function`. The values are the *last* `k` parameters of `f`, and
    /// at least one is left. The function takes the others from the last to the first, so that
    /// `f(a, b, c)` with `c` given has the type `b -> a -> result`.
    Closure(callee: SegmentId, count: Count)  "closure", Counted(*count, 1), Pure,         Next;
    /// `apply n`: `vn … v1 function → result`, which is `function v1 … vn`. The closure may need
    /// more or fewer than `n` arguments.
    Apply(count: Count)     "apply",  Counted(count.saturating_add(1), 1), Unrestricted, Next;
    /// `tapply n`: an `apply` in place of the current frame.
    TailApply(count: Count) "tapply", Counted(count.saturating_add(1), 0), Unrestricted, Away;
    /// `invoke C.m n`: `object v1 … → result`, by a slot of the object's own table of methods.
    Invoke(class: ClassId, slot: MethodSlot)     "invoke",  Declared, Unrestricted, Next;
    /// `tinvoke C.m n`: an `invoke` in place of the current frame.
    TailInvoke(class: ClassId, slot: MethodSlot) "tinvoke", Declared, Unrestricted, Away;
    /// `return`: leaves the frame, with the top value unless the segment is a procedure.
    Return                "return",  Declared,    Unrestricted, Away;
    /// `stop`: ends the run with success.
    Stop                  "stop",    Fixed(0, 0), Unrestricted, Away;

    /// `catch j`: until the matching `leave`, a `fail` goes to `j` with the stack cut back to its
    /// present depth. Code under a handler pops nothing below that depth, and leaves the handler
    /// before a `return` or a tail call.
    Catch(handler: Label) "catch",   Fixed(0, 0), Unrestricted, NextOr(*handler);
    /// `try j`: is to `raise` what `catch` is to `fail`. The exception is pushed on arrival at `j`.
    Try(handler: Label)   "try",     Fixed(0, 0), Unrestricted, NextOr(*handler);
    /// `leave`: removes the latest handler.
    Leave                 "leave",   Fixed(0, 0), Unrestricted, Next;
    /// `fail`.
    Fail                  "fail",    Fixed(0, 0), Unrestricted, Away;
    /// `raise`: `exception →`.
    Raise                 "raise",   Fixed(1, 0), Unrestricted, Away;
    /// `reraise`: raises an exception that a handler passes on; its backtrace goes on.
    Reraise               "reraise", Fixed(1, 0), Unrestricted, Away;
    /// `abort "why"`: ends the run with an error that nothing catches.
    Abort(why: StringId)  "abort",   Fixed(0, 0), Unrestricted, Away;

    /// `slide n k`: drops the `n` values under the top `k`.
    SlideSeveral(count: Count, kept: Count) "slide",
        Counted(count.saturating_add(*kept), *kept), Pure, Next;
    /// `native f n`: `v1 … vn → result`.
    Native(native: Native) "native",
        Counted(native.parameters().len() as u32, 1), Unrestricted, Next;
}

impl Instruction {
    /// The instructions that this one may jump to, handlers included.
    pub fn labels(&self) -> impl Iterator<Item = Label> + '_ {
        let (cases, last) = match self.flow() {
            NextOr(label) | To(label) => (&[][..], Some(label)),
            ToOneOf(switch) => (switch.cases.as_slice(), switch.default),
            Next | Away => (&[][..], None),
        };
        cases.iter().map(|&(_, label)| label).chain(last)
    }

    /// Whether the next instruction may follow this one without a jump.
    pub fn falls_through(&self) -> bool {
        matches!(self.flow(), Next | NextOr(_))
    }
}

/// A value that `build` pushes.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub enum Constant {
    /// `()`.
    Unit,
    /// `true` or `false`.
    Bool(bool),
    /// Of 63 bits.
    Int(i64),
    /// A byte.
    Char(u8),
    /// The bits of an IEEE 754 double.
    Float(u64),
    /// One string for the whole run, however often it is pushed.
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
