//! Jumps to loops and joins, and the handlers of joins, failures and exceptions.

use etape_lexer::{Diagnostic, Span};

use super::code::Target;
use super::{Emitter, Then};
use crate::ir::{Node, Var};
use crate::{Result, malformed};

/// Deeper handlers are left in stages, since for each to leave all the others is quadratic.
const MOST_HANDLERS_LEFT: u32 = 8;

impl Emitter<'_> {
    pub(super) fn jump(&mut self, label: Var, arguments: &[Node], span: Span) -> Result<()> {
        let &target = self.labels.get(&label).ok_or_else(stray_jump)?;
        self.values(arguments)?;
        self.code.jump(target, arguments.len() as u32, span);
        Ok(())
    }

    /// A new target, where the values of these variables arrive on top of the stack.
    pub(super) fn target_receiving(&mut self, vars: &[Var]) -> Target {
        for (slot, &var) in (self.code.depth()..).zip(vars) {
            self.slots.insert(var, slot);
        }
        self.code.target(vars.len() as u32)
    }

    /// Emits the body, and then the handler at `target`.
    pub(super) fn body_and_handler(
        &mut self,
        body: &Node,
        target: Target,
        handler: &Node,
        then: Then,
    ) -> Result<()> {
        self.node(body, then)?;
        self.code.place(target);
        self.node(handler, then)
    }

    pub(super) fn leaves_many_handlers(&self, then: Then) -> bool {
        match then {
            Then::Return => false,
            Then::Keep(target) | Then::Drop(target) => {
                self.code.handlers_before(target) >= MOST_HANDLERS_LEFT
            }
        }
    }
}

pub(super) fn stray_jump() -> Box<Diagnostic> {
    malformed("a jump leaves its function")
}
