//! Jumps on a number or a constructor.

use etape_vm::bytecode::{Instruction, Switch};

use super::{Emitter, Then};
use crate::Result;
use crate::ir::{Case, Node};

impl Emitter<'_> {
    pub(super) fn switch(
        &mut self,
        subject: &Node,
        cases: &[Case],
        arms: &[Node],
        then: Then,
    ) -> Result<()> {
        self.value(subject)?;
        self.code.forget_top();
        let (mut labels, mut pending) = (Vec::new(), Vec::new());
        for (index, arm) in arms.iter().enumerate() {
            let view = cases.get(index).and_then(|case| case.view);
            self.slots.extend(view.map(|view| (view, self.code.depth())));
            let target =
                self.plain_jump(arm, then).filter(|_| view.is_none()).unwrap_or_else(|| {
                    let target = self.code.target(u32::from(view.is_some()));
                    pending.push((target, arm));
                    target
                });
            labels.push(target.label);
        }
        let default = labels.get(cases.len()).copied();
        let mut cases: Vec<_> = cases.iter().map(|case| case.key).zip(labels).collect();
        cases.sort_unstable();
        self.code.emit(
            Instruction::Switch(Box::new(Switch { cases, default })),
            0,
            0,
            subject.span,
        );
        for (target, arm) in pending {
            self.code.place(target);
            self.node(arm, then)?;
        }
        Ok(())
    }
}
