//! The verifier (Amadio, section 9.3): the types on the stack before every instruction.
//!
//! It checks the declarations, then follows the control flow of each segment. Paths that join must
//! bring the same stack, so each instruction is looked at once.

mod classes;
mod declarations;
mod error;
mod flow;
mod handlers;
mod operators;
mod rules;
mod stacks;
mod step;
mod subtyping;
mod types;

pub(crate) use classes::{Classes, MAX_MEMBERS};
pub(crate) use declarations::{INT_RANGE, MAX_TYPE_PARAMETERS};
pub use error::VerifyError;
pub(crate) use handlers::{HandlerId, Handlers};
pub(crate) use stacks::{StackId, Stacks};
pub(crate) use types::Types;

use crate::bytecode::{Module, SegmentId, Type, TypeId};
use crate::text::TypeText;
use subtyping::Subtyping;

/// Checks a module, which may hold anything.
pub fn verify(module: Module) -> Result<Verified, VerifyError> {
    let mut types = declarations::check(&module)?;
    let classes = Classes::new(&module)?;
    let subtyping = Subtyping::new(&module, &mut types)?;
    let stacks = Stacks::new();
    let handlers = Handlers::new();
    let exception_type = module.exceptions.map(|data| types.intern(Type::Data(data, Vec::new())));
    let mut checker =
        Checker { module: &module, types, classes, subtyping, stacks, handlers, exception_type };

    let states = module.segments.iter().map(|segment| checker.follow(segment));
    let states = states.collect::<Result<_, _>>()?;
    let Checker { types, classes, stacks, handlers, .. } = checker;
    Ok(Verified { module, types, classes, stacks, handlers, exception_type, states })
}

/// A module that cannot go wrong in any of the ways of section 9.3, with the proof.
#[derive(Clone, Debug)]
pub struct Verified {
    module: Module,
    pub(crate) types: Types,
    pub(crate) classes: Classes,
    pub(crate) stacks: Stacks,
    pub(crate) handlers: Handlers,
    pub(crate) exception_type: Option<TypeId>,
    /// By segment, then by instruction. `None` where no path leads.
    pub(crate) states: Vec<Vec<Option<State>>>,
}

/// What is known before an instruction.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct State {
    pub(crate) stack: StackId,
    pub(crate) handler: HandlerId,
}

/// The tables that grow while the segments are checked.
struct Checker<'a> {
    module: &'a Module,
    types: Types,
    classes: Classes,
    subtyping: Subtyping,
    stacks: Stacks,
    handlers: Handlers,
    exception_type: Option<TypeId>,
}

impl Verified {
    /// The module that was verified.
    pub fn module(&self) -> &Module {
        &self.module
    }

    /// The types on the stack before an instruction, bottom first, unless it cannot be reached.
    pub fn stack_before(&self, segment: SegmentId, at: usize) -> Option<Vec<String>> {
        let stack = self.state(segment, at)?.stack;
        let types = self.stacks.top(stack, self.stacks.depth(stack));
        Some(types.into_iter().map(|ty| self.type_text().of(ty)).collect())
    }

    /// How many values are on the stack before an instruction, unless it cannot be reached.
    pub fn depth_before(&self, segment: SegmentId, at: usize) -> Option<u32> {
        Some(self.stacks.depth(self.state(segment, at)?.stack))
    }

    /// The types on the stack on one line, cut short if the stack is deep.
    pub(crate) fn stack_text(&self, segment: SegmentId, at: usize) -> Option<String> {
        Some(self.stacks.text(self.state(segment, at)?.stack, self.type_text()))
    }

    pub(crate) fn type_text(&self) -> TypeText<'_> {
        self.types.text(&self.module)
    }

    fn state(&self, segment: SegmentId, at: usize) -> Option<State> {
        *self.states.get(segment.index())?.get(at)?
    }
}
