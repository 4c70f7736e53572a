//! The instruction set. Stack effects read bottom to top: `a b → c` pops `b`, then `a`.

use serde::{Deserialize, Serialize};

use super::{ClassId, GlobalId, Native, Operator, SegmentId, StringId, TypeId};

/// The index of an instruction in its segment.
pub type Label = u32;

/// One instruction of the stack machine.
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
