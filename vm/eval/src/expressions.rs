//! The rules for expressions (sections 2.5 and 6.2), and their `err` cases (2.5 and 6.4).

use etape_ast::{BinaryOperator, Expr, ExprId, Ident, Literal, UnaryOperator};
use etape_native::Operator;
use etape_values::{Kind, Value};

use crate::environment::{Environment, Key};
use crate::evaluator::{Cause, Evaluator, Outcome, SKIP, Step, shown, stuck, then};
use crate::functions::Callable;

impl Evaluator<'_, '_> {
    pub(crate) fn expression(&mut self, id: ExprId, environment: &Environment) -> Outcome<Step> {
        let expr = &self.code(environment)[id];
        self.rule(crate::legend::rule_name(expr));
        let value = match expr {
            Expr::Literal(literal) => constant(literal),
            &Expr::Variable(name) => return self.variable(name, environment),
            &Expr::Unary(UnaryOperator::Unquote, operand) => {
                return self.unquote(operand, environment);
            }
            &Expr::Unary(operator, operand) => {
                self.value(operand, environment).and_then(|it| self.unary(operator, it))?
            }
            &Expr::Binary(operator, left, right) => {
                self.binary(operator, left, right, environment)?
            }
            Expr::Tuple(parts) => Value::tuple(self.values(parts, environment)?),
            &Expr::If { condition, then: yes, otherwise } => {
                let holds = self.test(condition, environment)?;
                self.rule(if holds { "if-true" } else { "if-false" });
                return if holds { Some(yes) } else { otherwise }
                    .map_or(SKIP, |branch| then(branch, environment));
            }
            Expr::Block(..) => return self.block(id, 0, environment),

            Expr::Function(..) => return self.abstraction(id, 0, environment),
            Expr::Apply(_, arguments) => return self.application(id, arguments.len(), environment),
            &Expr::Quote(inner) => Callable::Quotation(inner, self.captured(environment)).into(),
            Expr::Bottom => {
                return Err(Cause::Aborted(
                    "⊥ was evaluated: this computation never ends".to_owned(),
                )
                .into());
            }

            Expr::New(class, arguments) => self.new_object(*class, arguments, environment)?,
            &Expr::Field(object, name) => {
                self.field(object, name, environment)?.get(0).unwrap_or_default()
            }
            &Expr::SetField(object, name, value) => {
                self.field(object, name, environment)?.set(0, self.value(value, environment)?);
                Value::Unit
            }
            Expr::Invoke(object, name, arguments) => {
                return self.invoke(*object, *name, arguments, environment);
            }
            &Expr::Cast(object, class) => self.cast(object, class, environment)?,
            _ => return self.command(id, environment),
        };
        Ok(Step::Done(value))
    }

    pub(crate) fn test(&mut self, condition: ExprId, environment: &Environment) -> Outcome<bool> {
        match self.value(condition, environment)? {
            Value::Bool(holds) => Ok(holds),
            other => {
                Err(stuck(format!("the condition is {}, which is not a boolean", shown(&other))))
            }
        }
    }

    fn variable(&mut self, name: Ident, environment: &Environment) -> Outcome<Step> {
        let unknown = || {
            stuck(format!(
                "the variable `{}` is not in the environment",
                &self.whole.program[name.name]
            ))
        };
        let value = environment.get(Key::Variable(name.name)).ok_or_else(unknown)?;
        match value.as_function() {
            Some(Callable::Suspended(expr, own)) => then(*expr, self.seen_from(own, environment)),
            _ => Ok(Step::Done(value)),
        }
    }

    fn unary(&mut self, operator: UnaryOperator, operand: Value) -> Outcome {
        let part = |kind, index| operand.of_kind(kind).and_then(|block| block.get(index));
        let (result, needed) = match (operator, &operand) {
            (UnaryOperator::Negate, Value::Int(_)) => {
                return self.operate(Operator::Negate, &[operand]);
            }
            (UnaryOperator::Not, &Value::Bool(truth)) => return Ok(Value::Bool(!truth)),
            (UnaryOperator::Ref, _) => return Ok(self.allocate(operand)),
            (UnaryOperator::Print, _) => return self.operate(Operator::Print, &[operand]),
            (UnaryOperator::First, _) => (part(Kind::Tuple, 0), "a pair"),
            (UnaryOperator::Second, _) => (part(Kind::Tuple, 1), "a pair"),
            (UnaryOperator::Read, _) => (part(Kind::Location, 0), "a location"),
            (UnaryOperator::Not, _) => (None, "a boolean"),
            (UnaryOperator::Negate | UnaryOperator::Unquote, _) => (None, "an integer"),
        };
        result.ok_or_else(|| {
            stuck(format!("`{}` needs {needed}, and has {}", operator.symbol(), shown(&operand)))
        })
    }

    fn binary(
        &mut self,
        operator: BinaryOperator,
        left: ExprId,
        right: ExprId,
        environment: &Environment,
    ) -> Outcome {
        let operands = match (operator, self.value(left, environment)?) {
            (BinaryOperator::AndThen, it @ Value::Bool(false))
            | (BinaryOperator::OrElse, it @ Value::Bool(true)) => return Ok(it),
            (_, left) => [left, self.value(right, environment)?],
        };
        let Some(operation) = operation(operator, &operands) else {
            let [left, right] = operands.each_ref().map(shown);
            return Err(stuck(format!(
                "`{}` is not defined on {left} and {right}",
                operator.symbol()
            )));
        };
        self.operate(operation, &operands)
    }
}

/// What an operator does, if these operands are in its domain.
pub(crate) fn operation(operator: BinaryOperator, operands: &[Value]) -> Option<Operator> {
    use BinaryOperator::*;
    let are_ints = matches!(operands, [Value::Int(_), Value::Int(_)]);
    let are_bools = matches!(operands, [Value::Bool(_), Value::Bool(_)]);
    let (operation, is_defined) = match operator {
        Add => (Operator::Add, are_ints),
        Subtract => (Operator::Subtract, are_ints),
        Multiply => (Operator::Multiply, are_ints),
        Divide => (Operator::Divide, are_ints),
        Modulo => (Operator::Modulo, are_ints),
        Less => (Operator::Less, are_ints),
        LessOrEqual => (Operator::LessOrEqual, are_ints),
        Greater => (Operator::Greater, are_ints),
        GreaterOrEqual => (Operator::GreaterOrEqual, are_ints),
        Equal => (Operator::Equal, are_ints || are_bools),
        NotEqual => (Operator::NotEqual, are_ints || are_bools),
        And | AndThen => (Operator::And, are_bools),
        Or | OrElse => (Operator::Or, are_bools),
    };
    is_defined.then_some(operation)
}

pub(crate) fn constant(literal: &Literal) -> Value {
    match *literal {
        Literal::Unit => Value::Unit,
        Literal::Bool(truth) => Value::Bool(truth),
        Literal::Int(number) => Value::Int(number),
        Literal::Float(bits) => Value::Float(f64::from_bits(bits)),
        Literal::Char(code) => Value::Char(code),
        Literal::String(ref bytes) => Value::string(bytes.clone()),
    }
}
