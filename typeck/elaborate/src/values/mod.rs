//! Expressions. This file has one arm for each node, and the others have the rules.

mod aggregates;
mod arithmetic;
mod arrays;
mod assignments;
mod calls;
mod choices;
mod constants;
mod conversions;
mod faults;
mod letters;
mod natives;
mod operators;
mod overloads;
mod places;
mod pointers;
mod records;
mod streams;

pub(crate) use constants::Constant;
pub(crate) use natives::is_native;
pub(crate) use operators::Operation;
pub(crate) use overloads::{Argument, Chosen};
pub(crate) use places::{Place, Site};

use etape_ast::descend;
use etape_surface::Id;
use etape_surface::nodes::Exp;

use crate::checker::{Checked, Checker, Value};
use crate::kernel::Code;
use crate::types::{NULL, Ty, VOID};

impl Checker<'_> {
    pub(crate) fn exp(&mut self, exp: Id<Exp>) -> Checked {
        self.checked(exp, |checker| checker.form(exp))
    }

    /// The same, for an expression whose value is not needed.
    pub(crate) fn effect(&mut self, exp: Id<Exp>) -> Checked {
        self.checked(exp, |checker| match checker.tree.get(exp) {
            Exp::Assign { place, value } => checker.assignment(place, value, false),
            Exp::Update { place, operator, value } => {
                checker.update(place, operator, Some(value), None)
            }
            Exp::StepBefore { place, operator } | Exp::StepAfter { place, operator } => {
                checker.update(place, operator, None, None)
            }
            _ => checker.form(exp),
        })
    }

    /// Applies a rule to a node, and notes what it finds.
    pub(crate) fn checked(
        &mut self,
        exp: Id<Exp>,
        rule: impl FnOnce(&mut Self) -> Checked,
    ) -> Checked {
        let value = descend(|| self.at(self.tree.span(exp), rule))?;
        self.note_type(exp, value.ty);
        if let Some(Constant::Bool(truth)) = value.constant {
            self.facts.truths.insert(exp.index(), truth);
        }
        Ok(value)
    }

    /// A value of type `ty` that is about to be stored or passed.
    pub(crate) fn stored(&mut self, exp: Id<Exp>, ty: Ty) -> Checked {
        if let Exp::Array { of: None, elements } = self.tree.get(exp) {
            return self.checked(exp, |checker| checker.listed(ty, &elements, exp));
        }
        let value = self.exp(exp)?;
        let value = self.assignable(value, ty, exp)?;
        Ok(self.copied(value))
    }

    /// The body of a loop, or a branch of an `if`. `what` starts a sentence about it.
    pub(crate) fn command(&mut self, exp: Id<Exp>, what: &str) -> Checked<Code> {
        let value = self.effect(exp)?;
        self.dropped(value, exp, what)
    }

    pub(crate) fn dropped(&mut self, value: Value, exp: Id<Exp>, what: &str) -> Checked<Code> {
        if value.ty != VOID && self.rules.bodies_are_values {
            let found = self.shown(value.ty);
            return self.refuse_exp(exp, format!("{what} must have no value, but gives {found}"));
        }
        Ok(self.kernel.command(value.code))
    }

    fn form(&mut self, exp: Id<Exp>) -> Checked {
        use assignments::Kept;
        let kept = |kept| Some(kept).filter(|_| self.rules.assignments_have_values);
        let command = match self.tree.get(exp) {
            Exp::Integer { text } => return self.integer_literal(text, false),
            Exp::Real { text } => return self.real_literal(text),
            Exp::Character { text } => return self.character_literal(text),
            Exp::String { text } => return self.string_literal(text),
            Exp::True {} => return Ok(self.truth_constant(true)),
            Exp::False {} => return Ok(self.truth_constant(false)),
            Exp::Null {} => {
                let ty = self.kernel_type(NULL);
                return Ok(Value::new(self.kernel.zero(ty), NULL));
            }

            Exp::Variable { .. }
            | Exp::Field { .. }
            | Exp::Element { .. }
            | Exp::Dereference { .. } => {
                return self.read(exp);
            }
            Exp::Address { place } => return self.address(place),
            Exp::Length { of } => return self.length(of),

            Exp::Unary { operator, operand } => return self.unary(operator, operand),
            Exp::Binary { .. } => return self.binary(exp),
            Exp::Choice { condition, then, otherwise } => {
                return self.choice(condition, then, otherwise);
            }
            Exp::Cast { to, operand } => return self.cast(to, operand),
            Exp::InstanceOf { operand, of } => return self.instance_of(operand, of),

            Exp::Assign { place, value } => {
                return self.assignment(place, value, self.rules.assignments_have_values);
            }
            Exp::Update { place, operator, value } => {
                return self.update(place, operator, Some(value), kept(Kept::New));
            }
            Exp::StepBefore { operator, place } => {
                return self.update(place, operator, None, kept(Kept::New));
            }
            Exp::StepAfter { place, operator } => {
                return self.update(place, operator, None, kept(Kept::Old));
            }

            Exp::Call { name, arguments } => return self.call(name, &arguments),
            Exp::Native { name, arguments } => {
                return self.native(self.text(name), name.span, &arguments);
            }
            Exp::Write { values } => self.write(&values, "")?,
            Exp::WriteLine { values } => self.write(&values, "\n")?,
            Exp::Read { places } => self.read_input(&places)?,

            Exp::Record { of, fields } => return self.record(of, &fields, exp),
            Exp::Array { of: Some(of), elements } => {
                let ty = self.value_type(of)?;
                return self.listed(ty, &elements, exp);
            }
            Exp::Array { of: None, .. } => {
                return self.refuse_exp(exp, "nothing says which type this array has");
            }
            Exp::NewArray { of, lengths, shapes } => return self.new_array(of, &lengths, &shapes),
            Exp::FilledArray { of, length, value } => return self.filled_array(of, length, value),
            Exp::New { of, arguments } => return self.new_value(of, &arguments, exp),
            Exp::Allocate { pointer } => self.allocate(pointer)?,

            Exp::This {} => return self.this(self.tree.span(exp), self.word("this")),
            Exp::Super {} => {
                return self.refuse_exp(exp, format!("`{}` is not a value", self.word("super")));
            }
            Exp::Invoke { on, name, arguments } => return self.invoke(exp, on, name, &arguments),
            Exp::ConstructThis { .. } | Exp::ConstructSuper { .. } => {
                return self.refuse_exp(
                    exp,
                    "only the first command of a constructor can call a constructor",
                );
            }

            Exp::Skip {} => self.kernel.unit(),
            Exp::Block { items, result } => return self.block(&items, result),
            Exp::If { condition, then, otherwise } => {
                self.conditional(condition, then, otherwise)?
            }
            Exp::Switch { subject, cases } => self.switch(exp, subject, &cases)?,
            Exp::While { condition, body } => {
                self.for_loop(exp, &[], Some(condition), &[], body)?
            }
            Exp::DoWhile { body, condition } => {
                self.loop_tested_last(exp, body, condition, true)?
            }
            Exp::Repeat { body, until } => self.loop_tested_last(exp, body, until, false)?,
            Exp::For { start, condition, steps, body } => {
                self.for_loop(exp, &start, condition, &steps, body)?
            }
            Exp::Count { counter, from, direction, to, body } => {
                self.counting_loop(exp, counter, [from, to], direction, body)?
            }
            Exp::ForEach { variable, over, body } => self.for_each(exp, variable, over, body)?,
            Exp::Labelled { label, body } => self.labelled(exp, label, body)?,
            Exp::Break { label } => self.leave(exp, label, false)?,
            Exp::Continue { label } => self.leave(exp, label, true)?,
            Exp::Return { value } => self.return_from(exp, value)?,
            Exp::Throw { value } => self.throw(exp, value)?,
            Exp::Try { resources, body, handlers, finally } => {
                self.try_command(exp, &resources, body, &handlers, finally)?
            }
            Exp::Assert { condition, message } => self.assertion(condition, message)?,
            _ => return self.refuse_exp(exp, "this is not supported"),
        };
        Ok(Value::new(command, VOID))
    }
}
