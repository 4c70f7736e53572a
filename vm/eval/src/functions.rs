//! The rules for closures (section 8.4) and quotations, under each strategy of section 6.5.

use std::rc::Rc;

use etape_ast::format::Piece;
use etape_ast::{Expr, ExprId};
use etape_values::Value;

use crate::environment::{Code, Environment};
use crate::evaluator::{Evaluator, Outcome, Step, Subject, shown, stuck, then};
use crate::primitives::Primitive;

/// The values that hold code.
pub(crate) enum Callable {
    /// The first `taken` parameters are in the environment already.
    Closure {
        code: Code,
        taken: usize,
        environment: Environment,
    },
    Quotation(ExprId, Environment),
    /// What a variable stands for under call by name.
    Suspended(ExprId, Environment),
    /// With its number of parameters, and a tuple of the arguments so far.
    Primitive(Primitive, usize, Value),
    Format(Rc<[Piece]>, usize, Value),
}

impl etape_values::Function for Callable {
    fn is_same(&self, other: &Value) -> bool {
        match (self, other.as_function()) {
            (
                Callable::Closure { code, taken, environment },
                Some(Callable::Closure {
                    code: their_code,
                    taken: their_taken,
                    environment: theirs,
                }),
            ) => (code, taken) == (their_code, their_taken) && environment.is_same(theirs),
            _ => false,
        }
    }
}

impl From<Callable> for Value {
    fn from(callable: Callable) -> Value {
        Value::Function(Rc::new(callable))
    }
}

impl Evaluator<'_, '_> {
    /// Under dynamic binding, code keeps no environment…
    pub(crate) fn captured(&self, environment: &Environment) -> Environment {
        if self.strategy.is_dynamic { Environment::empty(0) } else { environment.clone() }
    }

    /// …and runs in that of the place where it is used.
    pub(crate) fn seen_from<'e>(
        &self,
        own: &'e Environment,
        present: &'e Environment,
    ) -> &'e Environment {
        if self.strategy.is_dynamic { present } else { own }
    }

    /// What a `let` or a parameter binds.
    pub(crate) fn argument(&mut self, expr: ExprId, environment: &Environment) -> Outcome {
        if self.strategy.is_by_name {
            Ok(Callable::Suspended(expr, self.captured(environment)).into())
        } else {
            self.value(expr, environment)
        }
    }

    pub(crate) fn abstraction(
        &mut self,
        id: ExprId,
        taken: usize,
        environment: &Environment,
    ) -> Outcome<Step> {
        self.rule("function");
        Ok(Step::Done(
            Callable::Closure {
                code: Code::Function(id),
                taken,
                environment: self.captured(environment),
            }
            .into(),
        ))
    }

    /// `f a b` is `(f a) b`.
    pub(crate) fn application(
        &mut self,
        id: ExprId,
        count: usize,
        environment: &Environment,
    ) -> Outcome<Step> {
        self.rule("apply");
        let program = self.code(environment);
        let Expr::Apply(head, arguments) = &program[id] else {
            return Err(stuck("this is no application"));
        };
        let left = if count > 1 { Subject::Applied(id, count - 1) } else { Subject::Expr(*head) };
        let function = self.derive(left, environment.clone())?;
        if let Some(&Callable::Closure { code: Code::Function(code), taken, environment: ref own }) =
            function.as_function()
            && let Expr::Function(parameters, body) = &program[code]
        {
            let argument = self.argument(arguments[count - 1], environment)?;
            let inner = self.named(parameters[taken], argument, self.seen_from(own, environment));
            let rest = if taken + 1 < parameters.len() {
                Subject::Inner(code, taken + 1)
            } else {
                Subject::Expr(*body)
            };
            return Ok(Step::Then(rest, inner));
        }
        Err(stuck(format!("{} is applied, and is not a function", shown(&function))))
    }

    pub(crate) fn unquote(&mut self, operand: ExprId, environment: &Environment) -> Outcome<Step> {
        let value = self.value(operand, environment)?;
        match (value.as_function(), &value) {
            (Some(Callable::Quotation(inner, own)), _) => {
                then(*inner, self.seen_from(own, environment))
            }
            (_, Value::Int(_)) => Ok(Step::Done(value)),
            _ => Err(stuck(format!(
                "`unquote` needs a quotation or an integer, and has {}",
                shown(&value)
            ))),
        }
    }
}
