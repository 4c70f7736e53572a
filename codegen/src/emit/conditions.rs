//! Conditionals, and conditions compiled as jumps rather than as booleans.

use etape_ast::descend;
use etape_vm::bytecode::{Constant, Instruction, Operator};

use super::code::Target;
use super::{Emitter, Then};
use crate::ir::{Kind, Node};
use crate::{Optimisation, Result};

impl Emitter<'_> {
    pub(super) fn conditional(
        &mut self,
        condition: &Node,
        yes: &Node,
        no: &Node,
        then: Then,
    ) -> Result<()> {
        if let Some(target) = self.plain_jump(no, then) {
            self.test(condition, false, target)?;
            return self.node(yes, then);
        }
        let otherwise = self.code.target(0);
        self.test(condition, false, otherwise)?;
        self.node(yes, then)?;
        self.code.place(otherwise);
        self.node(no, then)
    }

    /// Where a branch goes, if it does nothing but go there.
    pub(super) fn plain_jump(&self, branch: &Node, then: Then) -> Option<Target> {
        let target = match (&branch.kind, then) {
            (Kind::Again(label), _) => *self.labels.get(label)?,
            (Kind::Jump { label, arguments }, _) if arguments.is_empty() => {
                *self.labels.get(label)?
            }
            (Kind::Run { instruction: Instruction::Constant(_), .. }, Then::Drop(target)) => target,
            _ => return None,
        };
        if self.code.is_level_with(target) { Some(target) } else { None }
    }

    /// Jumps to `target` if the condition equals `sense`, and goes on otherwise.
    fn test(&mut self, condition: &Node, sense: bool, target: Target) -> Result<()> {
        let span = condition.span;
        if self.level == Optimisation::Full {
            if let Some(outcome) = truth(condition) {
                if outcome == sense {
                    self.code.jump(target, 0, span);
                }
                return Ok(());
            }
            if let Kind::Run { instruction: Instruction::Operate(Operator::Not), operands } =
                &condition.kind
                && let [inner] = &operands[..]
            {
                return descend(|| self.test(inner, !sense, target));
            }
        }
        if let Some(ShortCircuit { first, settles_when, outcome, second }) =
            short_circuit(condition)
        {
            let next = self.code.target(0);
            let settled = if outcome == sense { target } else { next };
            descend(|| self.test(first, settles_when, settled))?;
            descend(|| self.test(second, sense, target))?;
            self.code.place(next);
            return Ok(());
        }
        self.value(condition)?;
        if sense {
            self.code.emit(Instruction::Operate(Operator::Not), 1, 1, span);
        }
        self.code.branch(target, span);
        Ok(())
    }
}

/// A condition such as `a and b`: it is `outcome` if `first` equals `settles_when`, and `second`
/// otherwise.
struct ShortCircuit<'n> {
    first: &'n Node,
    settles_when: bool,
    outcome: bool,
    second: &'n Node,
}

fn short_circuit(node: &Node) -> Option<ShortCircuit<'_>> {
    let Kind::If { condition: first, then, otherwise } = &node.kind else { return None };
    if let Some(outcome) = truth(then) {
        return Some(ShortCircuit { first, settles_when: true, outcome, second: otherwise });
    }
    let outcome = truth(otherwise)?;
    Some(ShortCircuit { first, settles_when: false, outcome, second: then })
}

/// The value of a condition that is a constant.
fn truth(node: &Node) -> Option<bool> {
    node.as_constant().map(|constant| constant == Constant::Bool(true))
}
