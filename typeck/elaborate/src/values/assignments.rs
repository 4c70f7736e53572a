//! Assignments, plain and with an operator.

use etape_surface::Id;
use etape_surface::nodes::{Exp, Operator};

use super::Constant;
use crate::checker::{Checked, Checker, Value};
use crate::flow::Subject;
use crate::kernel::Step;
use crate::types::{INT, Type, VOID};

/// Which value an assignment gives.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Kept {
    Old,
    New,
}

impl Checker<'_> {
    pub(super) fn assignment(
        &mut self,
        place: Id<Exp>,
        value: Id<Exp>,
        keeps_value: bool,
    ) -> Checked {
        let mut steps = Vec::new();
        let target = self.place_to_assign(place, &mut steps)?;
        let mut value =
            self.exp(value).and_then(|found| self.assignable(found, target.ty, value))?;
        if keeps_value {
            value.code = self.kernel.settle(value.code, &mut steps);
        }
        steps.push(Step::Do(self.store(&target, value.code)?));
        Ok(self.ending_with(steps, Some(value).filter(|_| keeps_value)))
    }

    /// `place operator= value`, where no value stands for 1.
    pub(super) fn update(
        &mut self,
        place: Id<Exp>,
        operator: Id<Operator>,
        value: Option<Id<Exp>>,
        kept: Option<Kept>,
    ) -> Checked {
        let mut steps = Vec::new();
        let target = self.place_to_assign(place, &mut steps)?;
        if let Exp::Variable { name } = self.tree.get(place)
            && let Some(&Subject::Field(field)) = self.facts.subjects.get(&place.index())
        {
            self.refuse_early_read(field, name)?;
        }
        let mut old = Value::new(self.load(&target)?, target.ty);
        if kept == Some(Kept::Old) {
            old.code = self.kernel.settle(old.code, &mut steps);
        }
        let content = self.unboxed_type(target.ty);
        let is_counted =
            self.types[content] == Type::Enumeration && self.rules.narrowing_is_implicit;
        let amount = match value {
            Some(value) => self.exp(value)?,
            None if self.is_number(content) || is_counted => {
                self.constant(Constant::Int(1), INT)?
            }
            None => {
                let symbol = self.symbol(operator);
                let message =
                    format!("`{}` is not defined on {}", self.text(symbol), self.shown(target.ty));
                return self.refuse(symbol.span, message);
            }
        };
        let mut new = self.operate(operator, old.clone(), amount)?;
        // The result is cast back, but a box takes only what it would by assignment, or a step.
        if self.is_number(new.ty)
            && self.is_number(content)
            && (content == target.ty || value.is_none())
        {
            new = self.renumbered(new, content)?;
        }
        let mut new = self.assignable(new, target.ty, value.unwrap_or(place))?;
        if kept == Some(Kept::New) {
            new.code = self.kernel.settle(new.code, &mut steps);
        }
        steps.push(Step::Do(self.store(&target, new.code)?));
        Ok(self.ending_with(steps, kept.map(|kept| if kept == Kept::Old { old } else { new })))
    }

    fn ending_with(&mut self, steps: Vec<Step>, value: Option<Value>) -> Value {
        match value {
            Some(value) => Value::new(self.kernel.block(steps, value.code), value.ty),
            None => Value::new(self.kernel.commands(steps), VOID),
        }
    }
}
