//! Jumps on a number or a constructor.

use etape_vm::bytecode::{Instruction, Label, Switch};

use super::code::Target;
use super::{Emitter, Then};
use crate::Result;
use crate::ir::{Arm, Node, Var};

impl Emitter<'_> {
    pub(super) fn switch(
        &mut self,
        subject: &Node,
        arms: &[Arm],
        default: Option<&Node>,
        then: Then,
    ) -> Result<()> {
        self.value(subject)?;
        self.code.forget_top();
        let mut pending = Vec::new();
        let mut cases = Vec::new();
        for arm in arms {
            cases.push((arm.key, self.label_of_arm(&arm.body, arm.view, then, &mut pending)));
        }
        cases.sort_unstable();
        let default = default.map(|body| self.label_of_arm(body, None, then, &mut pending));
        let switch = Instruction::Switch(Box::new(Switch { cases, default }));
        self.code.emit(switch, 0, 0, subject.span);
        for (target, body) in pending {
            self.code.place(target);
            self.node(body, then)?;
        }
        Ok(())
    }

    /// Where the `switch` goes for an arm. An arm that needs code of its own is added to `pending`.
    fn label_of_arm<'n>(
        &mut self,
        body: &'n Node,
        view: Option<Var>,
        then: Then,
        pending: &mut Vec<(Target, &'n Node)>,
    ) -> Label {
        if view.is_none()
            && let Some(target) = self.plain_jump(body, then)
        {
            return target.label;
        }
        let target = self.target_receiving(view.as_slice());
        pending.push((target, body));
        target.label
    }
}
