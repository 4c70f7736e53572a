//! The typing of operators.

use etape_surface::Id;
use etape_surface::nodes::{Exp, Operator, Unary};

use super::Constant;
use super::conversions::Leeway;
use crate::checker::{Checked, Checker, Value, error};
use crate::kernel::{self, Code};
use crate::types::{BOOL, INT, NULL, TEXT, Ty, Type, VOID};

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Operation {
    Add,
    Subtract,
    Multiply,
    Divide,
    DivideIntegers,
    DivideReals,
    Remainder,
    RemainderIntegers,
    ShiftLeft,
    ShiftRight,
    ShiftRightUnsigned,
    And,
    Or,
    Xor,
    AndThen,
    OrElse,
    Equal,
    NotEqual,
    Less,
    LessOrEqual,
    Greater,
    GreaterOrEqual,
}

impl Operation {
    pub(crate) fn of(operator: &Operator) -> Option<Operation> {
        macro_rules! alike {
            ($($name:ident)*) => {
                match operator {
                    $(Operator::$name { .. } => Some(Operation::$name),)*
                    _ => None,
                }
            };
        }
        alike!(Add Subtract Multiply Divide DivideIntegers DivideReals Remainder RemainderIntegers
            ShiftLeft ShiftRight ShiftRightUnsigned And Or Xor AndThen OrElse Equal NotEqual Less
            LessOrEqual Greater GreaterOrEqual)
    }

    pub(super) fn is_shift(self) -> bool {
        matches!(self, Self::ShiftLeft | Self::ShiftRight | Self::ShiftRightUnsigned)
    }

    pub(super) fn is_equality(self) -> bool {
        matches!(self, Self::Equal | Self::NotEqual)
    }

    fn is_comparison(self) -> bool {
        self.is_equality()
            || matches!(self, Self::Less | Self::LessOrEqual | Self::Greater | Self::GreaterOrEqual)
    }
}

impl Checker<'_> {
    pub(super) fn unary(&mut self, operator: Id<Unary>, operand: Id<Exp>) -> Checked {
        let form = self.tree.get(operator);
        let written = match (&form, self.tree.get(operand)) {
            (Unary::Negate { .. }, Exp::Integer { text }) => {
                self.checked(operand, |checker| checker.integer_literal(text, true))?
            }
            _ => self.exp(operand)?,
        };
        let value = self.operand(written.clone())?;
        let promoted = self.promoted(value.ty, value.ty);
        match form {
            Unary::Not { .. } => {
                if let Some((truth, known)) = self.as_truth(&written)? {
                    let code = self.kernel.not(truth);
                    return Ok(self.truth_value(code, known.map(|truth| !truth)));
                }
            }
            Unary::Complement { .. } if self.is_integral(value.ty) => {
                let all_ones = self.constant(Constant::Int(-1), promoted)?;
                return self.on_numbers(Operation::Xor, value, all_ones, promoted);
            }
            Unary::Successor { .. } | Unary::Predecessor { .. } if self.can_count(written.ty) => {
                let step = if matches!(form, Unary::Successor { .. }) { 1 } else { -1 };
                return self.neighbour(written, step, self.tree.span(operand));
            }
            Unary::Ordinal { .. } if self.can_count(written.ty) => {
                return self.renumbered(written, INT);
            }
            Unary::Plus { .. } if self.is_number(value.ty) => {
                return self.renumbered(value, promoted);
            }
            Unary::Negate { .. } if self.is_number(value.ty) => {
                let value = self.renumbered(value, promoted)?;
                let negated = match &value.constant {
                    Some(Constant::Real(number)) => Some(Constant::Real(-number)),
                    // The literal of the least integer has that value already.
                    Some(least @ Constant::Int(etape_ast::Literal::MIN_INT))
                        if self.types[promoted] == (Type::Integer { bits: 63 })
                            && matches!(self.tree.get(operand), Exp::Integer { .. }) =>
                    {
                        Some(least.clone())
                    }
                    Some(number) => self.constant_result(
                        Operation::Subtract,
                        &Constant::Int(0),
                        number,
                        promoted,
                    ),
                    None => None,
                };
                return match negated {
                    Some(constant) => self.constant(constant, promoted),
                    None => Ok(Value::new(self.negation(&value), promoted)),
                };
            }
            _ => {}
        }
        let symbol = self.symbol(operator);
        self.refuse(
            symbol.span,
            format!("`{}` is not defined on {}", self.text(symbol), self.shown(written.ty)),
        )
    }

    /// A value as arithmetic sees it: out of its box, and as a number if a truth is one.
    pub(super) fn operand(&mut self, value: Value) -> Checked {
        let value = self.unboxed(value)?;
        let is_number = match self.types[value.ty] {
            Type::Bool => self.rules.integers_are_truth_values,
            Type::Enumeration => self.rules.narrowing_is_implicit,
            _ => false,
        };
        if is_number { self.renumbered(value, INT) } else { Ok(value) }
    }

    /// The type in which an operation on two numbers is done.
    pub(super) fn promoted(&self, left: Ty, right: Ty) -> Ty {
        let wider = |one, other| {
            if self.widens(other, one) || !self.widens(one, other) { one } else { other }
        };
        wider(wider(INT, left), right)
    }

    pub(super) fn binary(&mut self, exp: Id<Exp>) -> Checked {
        // A chain of `+` is walked from its far end, so that all the parts of a string are at hand.
        let mut sums = Vec::new();
        let mut first = exp;
        while let Exp::Binary { left, operator, right } = self.tree.get(first) {
            let is_sum = matches!(self.tree.get(operator), Operator::Add { .. });
            if !is_sum && !sums.is_empty() {
                break;
            }
            sums.push((first, operator, right));
            first = left;
            if !is_sum {
                break;
            }
        }
        let mut parts = vec![self.exp(first)?];
        for (whole, operator, right) in sums.into_iter().rev() {
            let right = self.exp(right)?;
            let is_joined = parts.len() > 1 || self.joins(operator, &parts[0], &right);
            if is_joined && right.ty != VOID {
                parts.push(right);
                self.note_type(whole, self.string_type());
                continue;
            }
            let left = self.concatenation(parts)?;
            parts = vec![self.checked(whole, |checker| checker.operate(operator, left, right))?];
        }
        self.concatenation(parts)
    }

    /// Whether this is a `+` with an object that is a string on one side.
    fn joins(&self, operator: Id<Operator>, left: &Value, right: &Value) -> bool {
        matches!(self.tree.get(operator), Operator::Add { .. })
            && self.classes.string.is_some()
            && [left.ty, right.ty].contains(&self.string_type())
            && ![left.ty, right.ty].contains(&VOID)
    }

    /// Each part becomes a string before the next is evaluated. A single part stays as it is.
    fn concatenation(&mut self, mut parts: Vec<Value>) -> Checked {
        if parts.len() == 1 {
            return Ok(parts.remove(0));
        } else if let Some(constant) = self.joined(&parts) {
            return self.constant(constant, self.string_type());
        }
        let mut steps = Vec::new();
        let mut texts = Vec::new();
        for part in parts {
            let is_text = matches!(part.constant, Some(Constant::Text(_)));
            let text = if is_text { part } else { self.support("text_of", vec![part])? };
            texts.push(Value { code: self.kernel.settle(text.code, &mut steps), ..text });
        }
        let whole = self.support("concatenate", texts)?;
        Ok(Value::new(self.kernel.block(steps, whole.code), whole.ty))
    }

    pub(super) fn operate(&mut self, operator: Id<Operator>, left: Value, right: Value) -> Checked {
        let types = [left.ty, right.ty];
        let result = match Operation::of(&self.tree.get(operator)) {
            _ if self.joins(operator, &left, &right) => {
                Some(self.concatenation(vec![left, right])?)
            }
            Some(operation @ (Operation::AndThen | Operation::OrElse)) => {
                self.logic(operation, left, right)?
            }
            Some(operation)
                if operation.is_equality()
                    && types
                        .iter()
                        .all(|&ty| self.may_be_null(ty) || self.types[ty].is_reference()) =>
            {
                self.identity(operation, left, right)
            }
            Some(operation) => self.on_values(operation, left, right)?,
            None => None,
        };
        result.ok_or_else(|| {
            let symbol = self.symbol(operator);
            let [left, right] = types.map(|ty| self.shown(ty));
            let fault = error(
                symbol.span,
                format!("`{}` is not defined on {left} and {right}", self.text(symbol)),
            );
            self.report(if left == right && types[0] != types[1] {
                fault.note("these are two types, although they are spelt alike")
            } else {
                fault
            })
        })
    }

    /// `None` if the operation is not defined on these types.
    fn on_values(
        &mut self,
        operation: Operation,
        left: Value,
        right: Value,
    ) -> Checked<Option<Value>> {
        let left = self.operand(left)?;
        let right = self.operand(right)?;
        let both = |test: &dyn Fn(Ty) -> bool| test(left.ty) && test(right.ty);
        let are_integers = both(&|ty| self.is_integral(ty));
        let are_numbers = both(&|ty| self.is_number(ty));
        let are_texts =
            [left.ty, right.ty].iter().any(|&ty| ty == TEXT || self.is_array_of_letters(ty))
                && [&left, &right].iter().all(|side| self.converts(side, TEXT, Leeway::Boxing));
        let are_letters =
            both(&|ty| matches!(self.types[ty], Type::Character { .. })) && !are_numbers;
        let promoted = self.promoted(left.ty, right.ty);

        let (operation, ty) = match operation {
            _ if operation.is_shift() && are_integers => {
                return self.shift(operation, left, right).map(Some);
            }
            Operation::Add if self.rules.strings_add && (are_texts || are_letters) => {
                return self.join_texts(left, right).map(Some);
            }
            _ if operation.is_comparison() && are_numbers => (operation, promoted),
            // False comes before true where truth values count.
            _ if operation.is_comparison()
                && !operation.is_equality()
                && both(&|ty| ty == BOOL)
                && self.rules.truth_values_are_ordered =>
            {
                (operation, INT)
            }
            _ if operation.is_comparison() && are_texts => (operation, TEXT),
            _ if operation.is_comparison()
                && left.ty == right.ty
                && self.types[left.ty].is_ordinal() =>
            {
                (operation, left.ty)
            }
            Operation::Equal
            | Operation::NotEqual
            | Operation::And
            | Operation::Or
            | Operation::Xor
                if both(&|ty| ty == BOOL) =>
            {
                (operation, BOOL)
            }
            Operation::And | Operation::Or | Operation::Xor if are_integers => {
                (operation, promoted)
            }
            Operation::DivideIntegers if are_integers => (Operation::Divide, promoted),
            Operation::DivideReals if are_numbers => (
                Operation::Divide,
                if are_integers { self.real_type().unwrap_or(promoted) } else { promoted },
            ),
            Operation::RemainderIntegers if are_integers => (Operation::Remainder, promoted),
            Operation::Add
            | Operation::Subtract
            | Operation::Multiply
            | Operation::Divide
            | Operation::Remainder
                if are_numbers =>
            {
                (operation, promoted)
            }
            _ => return Ok(None),
        };
        self.on_numbers(operation, left, right, ty).map(Some)
    }

    /// An operation that is defined on values of type `ty`, to which both operands convert.
    pub(crate) fn on_numbers(
        &mut self,
        operation: Operation,
        left: Value,
        right: Value,
        ty: Ty,
    ) -> Checked {
        let left = self.converted(left, ty)?;
        let right = self.converted(right, ty)?;
        self.computed(operation, &left, &right)
    }

    fn computed(&mut self, operation: Operation, left: &Value, right: &Value) -> Checked {
        let known = left.constant.as_ref().zip(right.constant.as_ref());
        match known.and_then(|(one, other)| self.constant_result(operation, one, other, left.ty)) {
            Some(Constant::Bool(truth)) => Ok(self.truth_constant(truth)),
            Some(constant) => self.constant(constant, left.ty),
            None if operation.is_comparison() => {
                let test = self.comparison(operation, [left.code, right.code], left.ty);
                Ok(self.truth_value(test, None))
            }
            None => Ok(Value::new(self.arithmetic(operation, left, right)?, left.ty)),
        }
    }

    fn shift(&mut self, operation: Operation, left: Value, count: Value) -> Checked {
        let left = self.renumbered(left.clone(), self.promoted(left.ty, left.ty))?;
        let count = Value { code: self.plain_integer(&count), ..count };
        self.computed(operation, &left, &count)
    }

    fn join_texts(&mut self, left: Value, right: Value) -> Checked {
        if let Some(constant) = self.joined(&[left.clone(), right.clone()]) {
            return self.constant(constant, TEXT);
        }
        let parts = [self.converted(left, TEXT)?.code, self.converted(right, TEXT)?.code];
        Ok(Value::new(self.kernel.primitive("concatenate", parts, kernel::STRING), TEXT))
    }

    fn logic(&mut self, operation: Operation, left: Value, right: Value) -> Checked<Option<Value>> {
        let (Some((first, known_first)), Some((second, known_second))) =
            (self.as_truth(&left)?, self.as_truth(&right)?)
        else {
            return Ok(None);
        };
        let settles = operation == Operation::OrElse;
        let keeps_value = self.rules.logic_keeps_values && right.ty == INT;
        let (settled, second) = match keeps_value {
            true => (self.integer_code(settles.into(), INT), right.code),
            false => (self.kernel.bool(settles), second),
        };
        let [then, otherwise] = if settles { [settled, second] } else { [second, settled] };
        let code = self.kernel.choose(first, then, otherwise);
        Ok(Some(match known_first.zip(known_second) {
            _ if keeps_value => Value::new(code, INT),
            Some((first, second)) => {
                self.truth_constant(if first == settles { first } else { second })
            }
            None => self.truth_value(code, None),
        }))
    }

    /// Whether two references are the same.
    fn identity(&mut self, operation: Operation, left: Value, right: Value) -> Option<Value> {
        let target = self.closed_target(left.ty).filter(|_| right.ty == left.ty);
        let has_no_type = left.ty == NULL && right.ty == NULL && self.classes.root.is_none();
        if !self.may_overlap(left.ty, right.ty)
            || has_no_type
            || target.is_some_and(|target| matches!(self.types[target], Type::Class(_)))
        {
            return None;
        }
        let is_wanted = operation == Operation::Equal;
        if let (Some(one), Some(other)) = (&left.constant, &right.constant) {
            return Some(self.truth_constant((one == other) == is_wanted));
        }
        let mut test = match target {
            Some(target) => self.lead_to_one_place([left.code, right.code], target),
            None => self.are_same(&left, &right),
        };
        if !is_wanted {
            test = self.kernel.not(test);
        }
        Some(self.truth_value(test, None))
    }

    fn are_same(&mut self, left: &Value, right: &Value) -> Code {
        let mut steps = Vec::new();
        let [mut first, mut second] =
            [left, right].map(|side| self.kernel.settle(side.code, &mut steps));
        let test = if right.ty == NULL {
            self.kernel.is_null(first)
        } else if left.ty == NULL {
            self.kernel.is_null(second)
        } else {
            if let Some(root) = self.classes.root.filter(|_| self.is_object(left.ty)) {
                let common = self.kernel_type(self.classes[root].ty);
                [first, second] = [first, second].map(|side| self.kernel.upcast(side, common));
            }
            let is_null_too = self.kernel.is_null(second);
            self.kernel.if_present(first, is_null_too, |kernel, one| {
                let no = kernel.bool(false);
                kernel.if_present(second, no, |kernel, other| {
                    kernel.primitive("same", [one, other], kernel::BOOL)
                })
            })
        };
        self.kernel.block(steps, test)
    }
}
