//! Applying a function of ML: a closure, an `external` of the library, or a format.

use etape_ast::format::{self, Amount, Argument, Piece};
use etape_ast::{DataId, Expr, ExprId, Ident, Literal, Program, TypeExpr, TypeExprId};
use etape_native::{Native, Operator};
use etape_values::Value;

use crate::environment::{Code, Environment};
use crate::evaluator::{Cause, Evaluator, Outcome, Step, Subject, then};
use crate::functions::Callable;
use crate::ml::damaged;

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Primitive {
    Operator(Operator),
    Native(Native),
    Identity,
    Ignore,
    /// `&&` or `||`: the value of the left operand that settles the result.
    Unless(bool),
    Apply,
    Pipe,
    NotSame,
    New,
    Field(usize),
    Write,
    Add(i64),
    Raise,
}

impl Primitive {
    pub(crate) fn declared(program: &Program, name: Ident, ty: TypeExprId) -> Option<Value> {
        let primitive = match &program[name.name] {
            "identity" => Primitive::Identity,
            "ignore" => Primitive::Ignore,
            "and_then" => Primitive::Unless(false),
            "or_else" => Primitive::Unless(true),
            "apply" => Primitive::Apply,
            "pipe" => Primitive::Pipe,
            "not_same" => Primitive::NotSame,
            "new" => Primitive::New,
            "read" | "fst" => Primitive::Field(0),
            "snd" => Primitive::Field(1),
            "write" => Primitive::Write,
            "increment" => Primitive::Add(1),
            "decrement" => Primitive::Add(-1),
            "raise" => Primitive::Raise,
            other => Operator::named(other)
                .map(Primitive::Operator)
                .or(Native::named(other).map(Primitive::Native))?,
        };
        let results = std::iter::successors(Some(ty), |&ty| {
            if let TypeExpr::Function(_, result) = program[ty] { Some(result) } else { None }
        });
        Some(Callable::Primitive(primitive, results.count() - 1, Value::Unit).into())
    }
}

impl Evaluator<'_, '_> {
    /// The arguments from the last to the first, and then the function.
    pub(crate) fn ml_application(
        &mut self,
        function: ExprId,
        arguments: &[ExprId],
        environment: &Environment,
    ) -> Outcome<Step> {
        let named = self.look_up(self.typed(environment).meaning(function), environment);
        let (function, arguments) = match (named.as_ref().and_then(Value::as_function), arguments) {
            (
                Some(&Callable::Primitive(Primitive::Unless(settles), _, Value::Unit)),
                &[left, right],
            ) if self.is_library(function, environment) => {
                return if self.test(left, environment)? == settles {
                    Ok(Step::Done(Value::Bool(settles)))
                } else {
                    then(right, environment)
                };
            }
            (Some(Callable::Primitive(Primitive::Pipe, _, Value::Unit)), [argument, applied])
                if self.is_library(function, environment) =>
            {
                (*applied, std::slice::from_ref(argument))
            }
            // Most applications are of an operator, which then needs no list of its operands.
            (Some(&Callable::Primitive(primitive, 2, Value::Unit)), &[left, right]) => {
                let right = self.operand(right, environment)?;
                let left = self.operand(left, environment)?;
                return self.primitive(primitive, &[left, right]);
            }
            _ => (function, arguments),
        };
        let mut values = Vec::with_capacity(arguments.len());
        for &argument in arguments.iter().rev() {
            values.push(self.operand(argument, environment)?);
        }
        values.reverse();
        let function = self.operand(function, environment)?;
        self.apply(function, &values)
    }

    /// The same as `value`, but a name or a number needs no premise of its own.
    pub(crate) fn operand(&mut self, id: ExprId, environment: &Environment) -> Outcome {
        let typed = self.typed(environment);
        match typed.program[id] {
            Expr::Literal(Literal::Int(number)) => Ok(Value::Int(number)),
            Expr::Variable(_) => self.look_up(typed.meaning(id), environment).ok_or_else(damaged),
            _ => self.value(id, environment),
        }
    }

    /// Under another name, an operator is a function like any other.
    fn is_library(&self, variable: ExprId, environment: &Environment) -> bool {
        environment.unit > 0
            || matches!(self.whole.meaning(variable), etape_ast::Meaning::Library(..))
    }

    fn apply(&mut self, function: Value, mut arguments: &[Value]) -> Outcome<Step> {
        let mut step = Step::Done(function);
        while !arguments.is_empty() {
            let (function, mut used) = (self.finish(step)?, 1);
            let mut gather = |count: usize, given: &Value| {
                let mut all =
                    given.as_block().map(|it| it.fields.borrow().clone()).unwrap_or_default();
                used = count.saturating_sub(all.len()).clamp(1, arguments.len());
                all.extend_from_slice(&arguments[..used]);
                if all.len() < count { Err(Value::tuple(all)) } else { Ok(all) }
            };
            step = match *function.as_function().ok_or_else(damaged)? {
                Callable::Closure { code: Code::Function(id), taken, ref environment } => {
                    let step;
                    (step, used) = self.pass(id, taken, arguments, environment)?;
                    step
                }
                Callable::Primitive(primitive, count, ref given) => match gather(count, given) {
                    Ok(all) => self.primitive(primitive, &all)?,
                    Err(some) => Step::Done(Callable::Primitive(primitive, count, some).into()),
                },
                Callable::Format(ref pieces, count, ref given) => match gather(count, given) {
                    Ok(all) => self.convert(pieces, &all)?,
                    Err(some) => Step::Done(Callable::Format(pieces.clone(), count, some).into()),
                },
                _ => return Err(damaged()),
            };
            arguments = &arguments[used..];
        }
        Ok(step)
    }

    /// Gives a closure as many of the arguments as it still lacks, and tells how many that was.
    fn pass(
        &mut self,
        id: ExprId,
        taken: usize,
        arguments: &[Value],
        own: &Environment,
    ) -> Outcome<(Step, usize)> {
        match &self.code(own)[id] {
            Expr::Cases(arms) => Ok((self.choose(arms, Ok(arguments[0].clone()), own)?, 1)),
            Expr::Function(parameters, body) => {
                let (mut environment, used) =
                    (own.clone(), arguments.len().min(parameters.len() - taken));
                for (&parameter, argument) in parameters[taken..].iter().zip(arguments) {
                    environment = self.destructure(parameter, argument, environment)?;
                }
                let (code, taken) = (Code::Function(id), taken + used);
                let step = if taken == parameters.len() {
                    Step::Then(Subject::Expr(*body), environment)
                } else {
                    Step::Done(Callable::Closure { code, taken, environment }.into())
                };
                Ok((step, used))
            }
            _ => Err(damaged()),
        }
    }

    fn primitive(&mut self, primitive: Primitive, operands: &[Value]) -> Outcome<Step> {
        let field =
            |owner: &Value, at| owner.as_block().and_then(|it| it.get(at)).ok_or_else(damaged);
        let write = |cell: &Value, value| {
            cell.as_block()
                .and_then(|it| it.set(0, value))
                .map(|()| Value::Unit)
                .ok_or_else(damaged)
        };
        Ok(Step::Done(match (primitive, operands) {
            (Primitive::Operator(operator), _) => self.operate(operator, operands)?,
            (Primitive::Native(native), _) => self.native(native, operands)?,
            (Primitive::Identity, [value]) => value.clone(),
            (Primitive::Ignore, _) => Value::Unit,
            (Primitive::Unless(settles), &[Value::Bool(left), Value::Bool(right)]) => {
                Value::Bool(if left == settles { left } else { right })
            }
            (Primitive::Apply, [function, argument]) | (Primitive::Pipe, [argument, function]) => {
                return etape_ast::descend(|| {
                    self.apply(function.clone(), std::slice::from_ref(argument))
                });
            }
            (Primitive::NotSame, _) => self
                .operate(Operator::Same, operands)
                .and_then(|same| self.operate(Operator::Not, &[same]))?,
            (Primitive::New, [content]) => Value::location(content.clone()),
            (Primitive::Field(at), [owner]) => field(owner, at)?,
            (Primitive::Write, [cell, value]) => write(cell, value.clone())?,
            (Primitive::Add(amount), [cell]) => write(
                cell,
                self.operate(Operator::WrappingAdd, &[field(cell, 0)?, Value::Int(amount)])?,
            )?,
            (Primitive::Raise, [exception]) => return Err(Cause::Raised(exception.clone()).into()),
            _ => return Err(damaged()),
        }))
    }

    fn native(&mut self, native: Native, operands: &[Value]) -> Outcome {
        self.outside.native(native, operands).map_err(|fault| self.fault(fault))
    }

    /// A record with one function, which takes what to do with the text, and then the arguments.
    pub(crate) fn format(&mut self, text: &[u8]) -> Outcome {
        let pieces = format::parse(text).map_err(|_| damaged())?;
        let count: usize = pieces
            .iter()
            .map(|it| if let Piece::Conversion(it) = it { it.arguments().count() } else { 0 })
            .sum();
        Ok(Value::block(
            self.shape(DataId::FORMAT, 0)?,
            vec![Callable::Format(pieces.into(), 1 + count, Value::Unit).into()],
        ))
    }

    fn convert(&mut self, pieces: &[Piece], arguments: &[Value]) -> Outcome<Step> {
        let (mut arguments, mut text) = (arguments.iter().cloned(), Vec::new());
        let finish = arguments.next().unwrap_or_default();
        for piece in pieces {
            let conversion = match piece {
                Piece::Flush => continue,
                Piece::Text(more) => {
                    text.extend(more);
                    continue;
                }
                Piece::Conversion(conversion) => conversion,
            };
            let mut next = |amount, absent| match amount {
                Amount::Absent => Value::Int(absent),
                Amount::Fixed(number) => Value::Int(number.into()),
                Amount::Given => arguments.next().unwrap_or_default(),
            };
            let style = Value::string(conversion.style.clone());
            let operands = [
                style,
                next(conversion.width, 0),
                next(conversion.precision, Native::NO_PRECISION),
                next(Amount::Given, 0),
            ];
            let native = match conversion.takes {
                Argument::Int => Native::FormatInt,
                Argument::Float => Native::FormatFloat,
                Argument::String => Native::FormatString,
                Argument::Char => Native::FormatChar,
                Argument::Bool => Native::FormatBool,
            };
            if let Value::String(converted) = self.native(native, &operands)? {
                text.extend(converted.bytes.borrow().iter());
            }
        }
        self.apply(finish, &[Value::Bool(pieces.contains(&Piece::Flush)), Value::string(text)])
    }
}
