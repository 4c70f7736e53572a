//! The rules for declarations, commands and procedures (sections 6.2 and 6.3, and their exercises).

use etape_ast::{
    Expr, ExprId, Ident, Item, ItemId, Meaning, Pattern, PatternId, Routine, TypeExpr,
};
use etape_values::{Kind, Value};

use crate::environment::{Code, Environment, Key};
use crate::evaluator::{Cause, Evaluator, Outcome, SKIP, Step, Subject, shown, stuck, then};
use crate::functions::Callable;

impl Evaluator<'_, '_> {
    /// The first item, then the others in the environment that it leaves.
    pub(crate) fn block(
        &mut self,
        id: ExprId,
        first: usize,
        environment: &Environment,
    ) -> Outcome<Step> {
        let program = self.code(environment);
        let Expr::Block(items, result) = &program[id] else { return SKIP };
        let Some(&item) = items.get(first) else {
            return result.map_or(SKIP, |it| then(it, environment));
        };
        self.rule(crate::legend::item_rule_name(&program[item]));
        match (&program[item], Subject::after(program, id, first)) {
            (&Item::Do(command), None) => then(command, environment),
            (_, rest) => {
                let extended = self.item(items, first, environment)?;
                rest.map_or(SKIP, |rest| Ok(Step::Then(rest, extended)))
            }
        }
    }

    pub(crate) fn item(
        &mut self,
        items: &[ItemId],
        index: usize,
        environment: &Environment,
    ) -> Outcome<Environment> {
        let program = self.code(environment);
        let as_function = |&item: &ItemId| {
            if let Item::Function(it) = &program[item] {
                Some((Key::Binder(it.name), Code::Routine))
            } else {
                None
            }
        };
        Ok(match &program[items[index]] {
            &(Item::Do(expr) | Item::Evaluate(expr)) => {
                self.value(expr, environment).map(|_| environment.clone())?
            }
            Item::Function(_) if index == 0 || as_function(&items[index - 1]).is_none() => {
                environment.with_recursive(items[index..].iter().map_while(as_function).collect())
            }
            item if self.is_ml() => self.ml_definition(item, environment)?,
            Item::Let(bindings) => {
                let mut extended = environment.clone();
                for binding in bindings {
                    extended = self.bind(binding.pattern, environment, binding.value, &extended)?;
                }
                extended
            }
            &Item::Variable(pattern, value) => {
                let value =
                    value.map_or(Ok(self.zero(pattern)), |it| self.value(it, environment))?;
                self.named(pattern, value, environment)
            }
            // Procedures and classes see no variable, so they need no place in the environment.
            _ => environment.clone(),
        })
    }

    /// `extended`, with a variable for `expr` in `environment`.
    fn bind(
        &mut self,
        pattern: PatternId,
        environment: &Environment,
        expr: ExprId,
        extended: &Environment,
    ) -> Outcome<Environment> {
        let argument = self.argument(expr, environment)?;
        Ok(self.named(pattern, argument, extended))
    }

    pub(crate) fn named(
        &self,
        pattern: PatternId,
        value: Value,
        environment: &Environment,
    ) -> Environment {
        self.whole.program.binder(pattern).map_or_else(
            || environment.clone(),
            |(_, name)| environment.with(Key::Variable(name), value),
        )
    }

    fn zero(&self, variable: PatternId) -> Value {
        let program = &self.whole.program;
        let is_bool = matches!(program[variable], Pattern::Annotated(_, ty) if matches!(program[ty], TypeExpr::Named(it) if &program[it.name] == "bool"));
        if is_bool { Value::Bool(false) } else { Value::Int(0) }
    }

    pub(crate) fn command(&mut self, id: ExprId, environment: &Environment) -> Outcome<Step> {
        let program = self.code(environment);
        let unknown = |noun: &str, name: Ident| {
            stuck(format!("the {noun} `{}` is not in the environment", &program[name.name]))
        };
        match program[id] {
            Expr::Write { location, value } => {
                let (value, target) =
                    (self.value(value, environment)?, self.value(location, environment)?);
                let written = target.of_kind(Kind::Location).and_then(|it| it.set(0, value));
                written.map_or_else(
                    || Err(stuck(format!("`:=` needs a location, and has {}", shown(&target)))),
                    |()| SKIP,
                )
            }
            Expr::Call(name, ref arguments) => self.call(id, name, arguments, environment),
            Expr::While { condition, body } => {
                let holds = self.test(condition, environment)?;
                self.rule(if holds { "while-true" } else { "while-false" });
                self.turn_if(holds, &[body], id, environment)
            }
            Expr::Repeat { body, until } => {
                let holds =
                    self.value(body, environment).and_then(|_| self.test(until, environment))?;
                self.rule(if holds { "repeat-true" } else { "repeat-false" });
                self.turn_if(!holds, &[], id, environment)
            }
            Expr::ForNonZero { counter, step, body } => {
                let content = self
                    .value(counter, environment)?
                    .of_kind(Kind::Location)
                    .and_then(|it| it.get(0));
                let Some(Value::Int(count)) = content else {
                    return Err(stuck("`for` needs a location that holds an integer"));
                };
                self.rule(if count == 0 { "for-zero" } else { "for-nonzero" });
                self.turn_if(count != 0, &[body, step], id, environment)
            }
            Expr::Label(name, body) => then(
                body,
                &environment.with(
                    Key::Label(name.name),
                    Callable::Suspended(id, environment.clone()).into(),
                ),
            ),
            Expr::Goto(name) => {
                match environment.get(Key::Label(name.name)).as_ref().and_then(Value::as_function) {
                    Some(Callable::Suspended(labelled, outside)) => {
                        self.command(*labelled, outside)
                    }
                    _ => Err(unknown("label", name)),
                }
            }
            Expr::Fail => Err(Cause::Failed("uncaught fail".to_owned()).into()),
            Expr::Catch { body, handler } => match self.value(body, environment) {
                Err(stop) if matches!(stop.cause, Cause::Failed(_)) => {
                    self.rule("catch-fail");
                    then(handler, environment)
                }
                outcome => outcome.map(Step::Done),
            },

            Expr::Assign(name, value) => {
                let value = self.value(value, environment)?;
                environment
                    .assign(Key::Variable(name.name), value)
                    .map_or_else(|| Err(unknown("variable", name)), |()| SKIP)
            }
            Expr::Loop { condition, step, body } => {
                if !condition.map_or(Ok(true), |it| self.test(it, environment))? {
                    return SKIP;
                }
                match self.value(body, environment) {
                    Err(stop) if matches!(stop.cause, Cause::Break) => SKIP,
                    Err(stop) if !matches!(stop.cause, Cause::Continue) => Err(stop),
                    _ => self.turn_if(true, step.as_slice(), id, environment),
                }
            }
            Expr::Break => Err(Cause::Break.into()),
            Expr::Continue => Err(Cause::Continue.into()),
            Expr::Return(value) => {
                Err(Cause::Return(value.map_or(Ok(Value::Unit), |it| self.value(it, environment))?)
                    .into())
            }
            _ => Err(stuck("this belongs to ML")),
        }
    }

    /// Runs some commands and then the whole loop again, or does nothing.
    pub(crate) fn turn_if(
        &mut self,
        goes_on: bool,
        commands: &[ExprId],
        whole: ExprId,
        environment: &Environment,
    ) -> Outcome<Step> {
        if goes_on {
            self.values(commands, environment).and_then(|_| then(whole, environment))
        } else {
            SKIP
        }
    }

    fn call(
        &mut self,
        id: ExprId,
        name: Ident,
        arguments: &[ExprId],
        environment: &Environment,
    ) -> Outcome<Step> {
        let binder = if let Some(&Meaning::Variable(binder)) = self.whole.meanings.get(id.index()) {
            Some(binder)
        } else {
            None
        };
        let unknown = || {
            stuck(format!(
                "the procedure `{}` is not in the environment",
                &self.whole.program[name.name]
            ))
        };
        let routine = self.declarations.routine(name.name, binder).ok_or_else(unknown)?;
        let outer = match environment
            .get(Key::Binder(routine.name))
            .as_ref()
            .and_then(Value::as_function)
        {
            Some(Callable::Closure { environment, .. }) => environment.clone(),
            _ => Environment::empty(0),
        };
        let arguments = self.values(arguments, environment)?;
        self.enter(routine, arguments, outer)
    }

    pub(crate) fn enter(
        &mut self,
        routine: &Routine,
        arguments: Vec<Value>,
        outer: Environment,
    ) -> Outcome<Step> {
        let program = &self.whole.program;
        let name = program.binder_text(routine.name);
        if routine.parameters.len() != arguments.len() {
            return Err(stuck(format!("`{name}` is given the wrong number of arguments")));
        }
        let inner = routine
            .parameters
            .iter()
            .zip(arguments)
            .fold(outer, |it, (&parameter, value)| self.named(parameter, value, &it));
        let must_return = routine.result.is_some() && program.is_command(routine.body);
        if !must_return && !self.declarations.has_return {
            return then(routine.body, &inner);
        }
        match self.value(routine.body, &inner) {
            Ok(_) if must_return => {
                Err(Cause::Aborted(format!("`{name}` reached its end with no `return`")).into())
            }
            Ok(value) => Ok(Step::Done(value)),
            Err(stop) => {
                if let Cause::Return(value) = stop.cause {
                    Ok(Step::Done(value))
                } else {
                    Err(stop)
                }
            }
        }
    }
}
