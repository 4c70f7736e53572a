//! The moves that the rule of an instruction is written with: pop, push and jump.

use etape_words::counted;

use super::stacks::list_text;
use super::{Checker, State};
use crate::bytecode::{Label, Segment, Type, TypeId};

/// The check of one instruction.
pub(super) struct Step<'a, 'module> {
    pub(super) checker: &'a mut Checker<'module>,
    pub(super) segment: &'a Segment,
    /// Starts as the state before the instruction, and ends as the state after it.
    pub(super) state: State,
    /// Where else control may go, and in which state.
    pub(super) jumps: &'a mut Vec<(usize, State)>,
}

/// Why no state follows an instruction.
pub(super) enum Halt {
    Refused(String),
    /// It takes apart a value of type `never`, so it is never run.
    NoValue,
}

pub(super) type Check<T = ()> = Result<T, Halt>;

pub(super) fn refuse<T>(problem: impl Into<String>) -> Check<T> {
    Err(Halt::Refused(problem.into()))
}

impl Step<'_, '_> {
    pub(super) fn depth(&self) -> u32 {
        self.checker.stacks.depth(self.state.stack)
    }

    pub(super) fn intern(&mut self, ty: Type) -> TypeId {
        self.checker.types.intern(ty)
    }

    pub(super) fn text(&self, ty: TypeId) -> String {
        self.checker.types.text(self.checker.module).of(ty)
    }

    pub(super) fn is_subtype(&mut self, lower: TypeId, upper: TypeId) -> bool {
        let Checker { subtyping, types, classes, .. } = self.checker;
        subtyping.holds(types, classes, lower, upper)
    }

    pub(super) fn push(&mut self, ty: TypeId) {
        self.state.stack = self.checker.stacks.push(self.state.stack, ty);
    }

    pub(super) fn push_new(&mut self, ty: Type) {
        let ty = self.intern(ty);
        self.push(ty);
    }

    pub(super) fn jump(&mut self, label: Label, state: State) {
        self.jumps.push((label as usize, state));
    }

    /// The type of the value that has `above` others on top of it.
    pub(super) fn peek(&self, above: u32) -> Check<TypeId> {
        let slot = self.depth_under(u64::from(above) + 1)?;
        Ok(self.checker.stacks.slot(self.state.stack, slot))
    }

    /// Peeks at a value that is about to be taken apart. The path ends if its type is `never`.
    pub(super) fn subject(&self, above: u32) -> Check<TypeId> {
        let ty = self.peek(above)?;
        if self.checker.types[ty] == Type::Never { Err(Halt::NoValue) } else { Ok(ty) }
    }

    pub(super) fn discard(&mut self, count: u64) -> Check {
        let depth = self.depth_under(count)?;
        let Checker { stacks, handlers, .. } = &*self.checker;
        let floor = stacks.depth(handlers[self.state.handler].floor);
        if depth < floor {
            return refuse(format!("pops below depth {floor}, at which a handler was set"));
        }
        self.state.stack = stacks.cut(self.state.stack, depth);
        Ok(())
    }

    pub(super) fn pop(&mut self) -> Check<TypeId> {
        let ty = self.peek(0)?;
        self.discard(1)?;
        Ok(ty)
    }

    /// Pops values of any types, and gives these bottom first.
    pub(super) fn pop_any(&mut self, count: u32) -> Check<Vec<TypeId>> {
        let before = self.state.stack;
        self.discard(count.into())?;
        self.checker.types.spend(count as usize);
        Ok(self.checker.stacks.top(before, count))
    }

    /// Pops values that may stand for these types, given bottom first.
    pub(super) fn pop_as(&mut self, needed: &[TypeId]) -> Check {
        self.checker.types.spend(needed.len());
        let mut stack = self.state.stack;
        for &ty in needed.iter().rev() {
            match self.checker.stacks.split(stack) {
                Some((below, found)) if self.is_subtype(found, ty) => stack = below,
                _ => {
                    let types = self.checker.types.text(self.checker.module);
                    let needed = list_text(needed, needed.len(), types);
                    return refuse(format!("needs `{needed}` on top of the stack"));
                }
            }
        }
        self.discard(needed.len() as u64)
    }

    /// The depth that is left under the top `count` values.
    pub(super) fn depth_under(&self, count: u64) -> Check<u32> {
        match u64::from(self.depth()).checked_sub(count) {
            Some(depth) => Ok(depth as u32),
            None => refuse(format!("needs {}", counted(count, "value"))),
        }
    }
}
