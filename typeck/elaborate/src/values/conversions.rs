//! When a value of one type may stand for another, with a cast or without.

use etape_surface::Id;
use etape_surface::nodes::{self, Exp};

use super::Constant;
use super::arithmetic::holds_all;
use crate::checker::{Checked, Checker, Value, error};
use crate::kernel::{self, Code, Op, Step};
use crate::modifiers::Word;
use crate::types::{BOOL, INT, NULL, TEXT, Ty, Type, VOID};

/// How far a value may be converted. Each allows all that those before it do.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
pub(crate) enum Leeway {
    /// Up to a wider number or a higher class.
    Widening,
    /// Also into a box and out of one, and what the rules make implicit.
    Boxing,
    /// Also a constant to a narrower type that holds it.
    Assignment,
}

impl Checker<'_> {
    pub(crate) fn widens(&self, from: Ty, to: Ty) -> bool {
        match (self.types[from], self.types[to]) {
            (Type::Real { bits: fewer }, Type::Real { bits }) => fewer <= bits,
            (_, Type::Real { .. }) => self.is_integral(from),
            (source, target @ Type::Integer { .. }) => {
                self.is_integral(from) && holds_all(target, source)
            }
            _ => self.is_subtype(from, to),
        }
    }

    pub(crate) fn converts(&self, value: &Value, to: Ty, leeway: Leeway) -> bool {
        let from = value.ty;
        let is_scalar =
            |ty| self.is_number(ty) || (ty == BOOL && self.rules.integers_are_truth_values);
        let is_implicit = match (self.types[from], self.types[to]) {
            (Type::Void, _) => return to == VOID,
            (_, Type::Text) if matches!(value.constant, Some(Constant::Text(_))) => true,
            (Type::Text, _) if self.fits_in_letters(value, to) => true,
            (Type::Fixed { .. }, Type::Text) => {
                self.is_array_of_letters(from) && !self.rules.characters_are_numbers
            }
            (Type::Character { .. }, Type::Text) => !self.rules.characters_are_numbers,
            (Type::Fixed { .. }, _) => self.is_opened(from, to),
            (Type::Bool, _) | (_, Type::Bool) if is_scalar(from) && is_scalar(to) => true,
            (Type::Enumeration, _) | (_, Type::Enumeration) if self.rules.narrowing_is_implicit => {
                [from, to].iter().all(|&ty| self.types[ty].is_ordinal() || is_scalar(ty))
            }
            _ if is_scalar(from) && is_scalar(to) => self.rules.narrowing_is_implicit,
            _ => {
                self.classes.box_of(from).is_some_and(|boxed| self.is_subtype(boxed, to))
                    || self
                        .classes
                        .content_of_box(from)
                        .is_some_and(|content| self.widens(content, to))
            }
        };
        self.widens(from, to)
            || (leeway >= Leeway::Boxing && is_implicit)
            || (leeway == Leeway::Assignment
                && self.constant_fits(value, self.unboxed_type(to), to))
    }

    /// Whether this is a plain integer constant that the narrower type `plain` holds. `to` is that
    /// type, or its box.
    fn constant_fits(&self, value: &Value, plain: Ty, to: Ty) -> bool {
        let Some(constant @ Constant::Int(_)) = &value.constant else { return false };
        let is_narrow = |ty| self.is_integral(ty) && self.widens(ty, INT);
        is_narrow(value.ty)
            && is_narrow(plain)
            && (plain != INT || to == INT)
            && self.converted_constant(constant, plain).as_ref() == Some(constant)
    }

    /// What a box holds, or any other type itself.
    pub(crate) fn unboxed_type(&self, ty: Ty) -> Ty {
        self.classes.content_of_box(ty).unwrap_or(ty)
    }

    pub(crate) fn unboxed(&mut self, value: Value) -> Checked {
        if self.unboxed_type(value.ty) == value.ty {
            Ok(value)
        } else {
            self.support("unbox", vec![value])
        }
    }

    /// The code of a conversion that [`Self::converts`] allows.
    pub(crate) fn converted(&mut self, value: Value, to: Ty) -> Checked {
        let held = self.kernel_type(to);
        let code = match (self.types[value.ty], self.types[to]) {
            _ if value.ty == to => return Ok(value),
            (Type::Character { .. }, Type::Text) => match value.constant {
                Some(Constant::Int(code)) => {
                    return self.constant(Constant::Text(vec![code as u16]), TEXT);
                }
                _ => self.text_of_byte(value.code),
            },
            (Type::Fixed { .. }, Type::Text) => self.text_of_letters(&value)?,
            (Type::Text, _) if self.fits_in_letters(&value, to) => {
                return self.array_of_letters(&value, to);
            }
            (_, Type::Text) => {
                let text = value.constant.unwrap_or(Constant::Text(Vec::new()));
                return self.constant(text, TEXT);
            }
            (Type::Fixed { .. }, Type::Array(_)) => {
                let items = self.items_of_array(&value)?;
                self.array_of(to, items)
            }
            (source, target) if source.is_reference() && !target.is_reference() => {
                let content = self.unboxed(value)?;
                return self.renumbered(content, to);
            }
            (source, Type::Class(_)) if source.is_primitive() => {
                let content = self.classes.content_of_box(to).unwrap_or(value.ty);
                let content = self.renumbered(value, content)?;
                let boxed = self.support("box", vec![content])?;
                self.kernel.upcast(boxed.code, held)
            }
            (source, _) if source.is_reference() || source == Type::Null => {
                self.kernel.upcast(value.code, held)
            }
            _ => return self.renumbered(value, to),
        };
        Ok(Value::new(code, to))
    }

    /// The value of `exp`, as one of type `to`, where an assignment would take it.
    pub(crate) fn assignable(&mut self, value: Value, to: Ty, exp: Id<Exp>) -> Checked {
        if self.converts(&value, to, Leeway::Assignment) {
            return self.converted(value, to);
        }
        // Two objects may share several types, of which their choice has only one.
        if matches!(self.tree.get(exp), Exp::Choice { .. }) && self.is_object(value.ty) {
            if let Some((branch, found)) = self.unfit_branch(exp, to) {
                return Err(self.report(self.mismatch(branch, found, to)));
            }

            let held = self.kernel_type(to);
            return Ok(Value::new(self.seen_as(value.code, held), to));
        }
        Err(self.report(self.mismatch(exp, value.ty, to)))
    }

    pub(crate) fn mismatch(&self, exp: Id<Exp>, found: Ty, wanted: Ty) -> etape_lexer::Diagnostic {
        let [wanted_text, found_text] = [wanted, found].map(|ty| self.shown(ty));
        let fault = self.error_in(exp, format!("expected {wanted_text}, but found {found_text}"));
        if wanted_text == found_text {
            fault.note("these are two types, although they are spelt alike")
        } else if self.is_number(found) && self.is_number(wanted) {
            fault.note(format!(
                "not every {found_text} fits in {wanted_text}, so this needs an explicit conversion"
            ))
        } else if found == TEXT && self.is_array_of_letters(wanted) {
            fault.note("such an array takes only a constant string that is no longer than itself")
        } else if self.is_subtype(wanted, found) {
            fault.note(format!("not every {found_text} is {wanted_text}, so this needs a cast"))
        } else {
            fault
        }
    }

    /// A truth of the kernel, and its value if that is known.
    pub(crate) fn condition(&mut self, exp: Id<Exp>) -> Checked<(Code, Option<bool>)> {
        let value = self.exp(exp)?;
        let Some(truth) = self.as_truth(&value)? else {
            let wanted = if self.rules.boolean_type.is_some() { BOOL } else { INT };
            return Err(self.report(self.mismatch(exp, value.ty, wanted)));
        };
        self.facts.truths.extend(truth.1.map(|known| (exp.index(), known)));
        Ok(truth)
    }

    /// `None` if the type has no truth.
    pub(super) fn as_truth(&mut self, value: &Value) -> Checked<Option<(Code, Option<bool>)>> {
        let value = match self.types[value.ty] {
            Type::Enumeration => self.operand(value.clone())?,
            _ => self.unboxed(value.clone())?,
        };
        let known = match value.constant {
            Some(Constant::Bool(truth)) => Some(truth),
            Some(Constant::Int(number)) => Some(number != 0),
            _ => None,
        };
        let code = match self.types[value.ty] {
            Type::Bool => value.code,
            _ if !self.rules.integers_are_truth_values => return Ok(None),
            _ if self.is_number(value.ty) => self.is_not_zero(&value),
            Type::Pointer(_) => {
                let is_null = self.kernel.is_null(value.code);
                self.kernel.not(is_null)
            }
            _ => return Ok(None),
        };
        Ok(Some((code, known)))
    }

    pub(super) fn cast(&mut self, to: Id<nodes::Type>, operand: Id<Exp>) -> Checked {
        let to = self.value_type(to)?;
        let value = self.exp(operand)?;
        let from = value.ty;
        let is_scalar = |ty: Type| ty.is_ordinal() || matches!(ty, Type::Real { .. });
        if is_scalar(self.types[from]) && is_scalar(self.types[to]) {
            return self.renumbered(value, to);
        } else if self.converts(&value, to, Leeway::Boxing) {
            return self.converted(value, to);
        }
        let target = self.classes.box_of(to).unwrap_or(to);
        if !(self.is_object(from) && self.may_overlap(from, target)) {
            return Err(self.report(self.never_is(operand, from, to)));
        }
        let checked = self.checked_downcast(value.code, target)?;
        let value = Value::new(checked, target);
        if target == to { Ok(value) } else { self.unboxed(value) }
    }

    fn never_is(&self, exp: Id<Exp>, from: Ty, to: Ty) -> etape_lexer::Diagnostic {
        self.error_in(exp, format!("{} can never be {}", self.shown(from), self.shown(to)))
    }

    fn checked_downcast(&mut self, reference: Code, to: Ty) -> Checked<Code> {
        let held = self.kernel_type(to);
        let null = self.kernel.zero(held);
        let mut steps = Vec::new();
        let reference = self.kernel.settle(reference, &mut steps);
        let is_null = self.kernel.is_null(reference);
        let fits = self.is_instance(reference, to);
        let accepted = self.seen_as(reference, held);
        let fault = self.cast_fault(reference, to, held)?;
        let tested = self.kernel.choose(fits, accepted, fault);
        let result = self.kernel.choose(is_null, null, tested);
        Ok(self.kernel.block(steps, result))
    }

    /// A reference at the kernel's type for a type that it is known to have.
    pub(crate) fn seen_as(&mut self, reference: Code, held: etape_ast::TypeId) -> Code {
        let root = self.kernel.object_type(kernel::ROOT);
        if self.kernel.content(held) == root {
            self.kernel.upcast(reference, held)
        } else {
            self.kernel.downcast(reference, held)
        }
    }

    pub(super) fn instance_of(&mut self, operand: Id<Exp>, of: Id<nodes::Type>) -> Checked {
        let value = self.exp(operand)?;
        if !self.is_object(value.ty) && value.ty != NULL {
            return self.refuse_exp(
                operand,
                format!("expected an object, but found {}", self.shown(value.ty)),
            );
        }
        let tested = self.value_type(of)?;
        if !self.is_object(tested) {
            let message =
                format!("expected a class or an array type, but found {}", self.shown(tested));
            return Err(self.report(error(self.tree.span(of), message)));
        } else if !self.may_overlap(value.ty, tested) {
            return Err(self.report(self.never_is(operand, value.ty, tested)));
        }
        let test = if value.ty == NULL {
            let no = self.kernel.bool(false);
            self.kernel.add(Op::Block(vec![Step::Do(value.code)], no), kernel::BOOL)
        } else {
            self.is_instance(value.code, tested)
        };
        Ok(self.truth_value(test, None))
    }

    /// Whether one reference could have both types.
    pub(crate) fn may_overlap(&self, mut one: Ty, mut other: Ty) -> bool {
        while let (Type::Array(first), Type::Array(second)) = (self.types[one], self.types[other])
            && self.is_object(first)
            && self.is_object(second)
        {
            (one, other) = (first, second);
        }
        if self.is_subtype(one, other) || self.is_subtype(other, one) {
            return true;
        }
        let (Type::Class(one), Type::Class(other)) = (self.types[one], self.types[other]) else {
            return false;
        };
        let pair = [&self.classes[one], &self.classes[other]];
        pair.iter().any(|class| class.is_interface)
            && !pair.iter().any(|class| class.modifiers.has(Word::Final))
    }
}
