//! Conditionals, and conditions compiled as jumps rather than as booleans.

use etape_ast::descend;
use etape_vm::bytecode::{Constant, Instruction, Operator};

use super::code::Target;
use super::{Emitter, Then};
use crate::ir::{Node, Op};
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
        let target = match (&branch.op, then) {
            (Op::Again(var) | Op::Jump(var), _) if branch.parts.is_empty() => {
                *self.labels.get(var)?
            }
            (Op::Run(Instruction::Constant(_)), Then::Drop(target)) => target,
            _ => return None,
        };
        self.code.is_level_with(target).then_some(target)
    }

    /// Jumps to `target` if the condition equals `sense`, and goes on otherwise.
    fn test(&mut self, condition: &Node, sense: bool, target: Target) -> Result<()> {
        let span = condition.span;
        let truth = |node: &Node| node.constant().map(|constant| constant == Constant::Bool(true));
        descend(|| match (self.level, &condition.op, condition.parts.as_slice()) {
            (Optimisation::Full, Op::Run(Instruction::Constant(_)), _) => {
                if truth(condition) == Some(sense) {
                    self.code.jump(target, 0, span);
                }
                Ok(())
            }
            (Optimisation::Full, Op::Run(Instruction::Operate(Operator::Not)), [inner]) => {
                self.test(inner, !sense, target)
            }
            // `a and b`, `a or b`: one outcome of the first operand settles the matter.
            (_, Op::If, [first, yes, no]) if truth(yes).or(truth(no)).is_some() => {
                let (settles, outcome, second) = match truth(yes) {
                    Some(outcome) => (true, outcome, no),
                    None => (false, truth(no) == Some(true), yes),
                };
                let next = self.code.target(0);
                self.test(first, settles, if outcome == sense { target } else { next })?;
                self.test(second, sense, target)?;
                self.code.place(next);
                Ok(())
            }
            _ => {
                self.value(condition)?;
                if sense {
                    self.code.emit(Instruction::Operate(Operator::Not), 1, 1, span);
                }
                self.code.branch(target, span);
                Ok(())
            }
        })
    }
}
