//! A choice between two values, and the type that they share.

use etape_surface::Id;
use etape_surface::nodes::Exp;

use super::conversions::Leeway;
use crate::checker::{Checked, Checker, Value};
use crate::types::{INT, Ty, VOID};

impl Checker<'_> {
    pub(super) fn choice(
        &mut self,
        condition: Id<Exp>,
        then: Id<Exp>,
        otherwise: Id<Exp>,
    ) -> Checked {
        let (test, known) = self.condition(condition)?;
        let first = self.exp(then)?;
        let second = self.exp(otherwise)?;
        let Some(ty) = self.common_type(&first, &second) else {
            let [one, other] = [first.ty, second.ty].map(|ty| self.shown(ty));
            let message = if first.ty == VOID && second.ty == VOID {
                "the branches of a choice must have values".to_owned()
            } else {
                format!("the first branch gives {one}, but the second gives {other}")
            };
            return self.refuse_exp(
                if first.ty == VOID && second.ty != VOID && !self.rules.bodies_are_values {
                    then
                } else {
                    otherwise
                },
                message,
            );
        };
        let first = self.converted(first, ty)?;
        let second = self.converted(second, ty)?;
        if let (Some(truth), Some(one), Some(other)) = (known, &first.constant, &second.constant) {
            return self.constant(if truth { one.clone() } else { other.clone() }, ty);
        }
        Ok(Value::new(self.kernel.choose(test, first.code, second.code), ty))
    }

    /// The first branch of a checked choice, however deep, that is no object of type `to`.
    pub(super) fn unfit_branch(&self, choice: Id<Exp>, to: Ty) -> Option<(Id<Exp>, Ty)> {
        let mut pending = vec![choice];
        while let Some(exp) = pending.pop() {
            let ty = self.node_types[exp.index()].unwrap_or(VOID);
            match self.tree.get(exp) {
                Exp::Choice { then, otherwise, .. } if self.is_object(ty) => {
                    pending.extend([otherwise, then])
                }
                _ if self.is_subtype(self.classes.box_of(ty).unwrap_or(ty), to) => {}
                _ => return Some((exp, ty)),
            }
        }
        None
    }

    fn common_type(&self, first: &Value, second: &Value) -> Option<Ty> {
        let [one, other] = [first.ty, second.ty].map(|ty| self.unboxed_type(ty));
        if first.ty == VOID || second.ty == VOID {
            return (one == other && self.rules.bodies_are_values).then_some(VOID);
        } else if first.ty == second.ty {
            return Some(first.ty);
        } else if self.is_number(one) && self.is_number(other) {
            let takes = |narrow: Ty, value: &Value| {
                self.widens(self.unboxed_type(value.ty), narrow)
                    || (value.ty == INT
                        && self.converts(value, narrow, Leeway::Assignment)
                        && !self.rules.narrowing_is_implicit)
            };
            let is_narrow = |ty| ty != INT && self.widens(ty, INT);
            return Some(match () {
                _ if one == other || (is_narrow(one) && takes(one, second)) => one,
                _ if is_narrow(other) && takes(other, first) => other,
                _ => self.promoted(one, other),
            });
        } else if one == other {
            return Some(one);
        }
        let [one, other] = [first.ty, second.ty].map(|ty| self.classes.box_of(ty).unwrap_or(ty));
        self.least_supertype(one, other)
            .or_else(|| self.converts(first, second.ty, Leeway::Boxing).then_some(second.ty))
            .or_else(|| self.converts(second, first.ty, Leeway::Boxing).then_some(first.ty))
    }
}
