//! Matching, by trying each arm in turn.

use etape_ast::{Arm, Literal, Meaning, Pattern, PatternId, Typed, descend};
use etape_values::Value;

use crate::environment::{Environment, Key};
use crate::evaluator::{Cause, Evaluator, Outcome, Step, Stop, then};

impl Evaluator<'_, '_> {
    /// For a `let` or a parameter.
    pub(crate) fn destructure(
        &mut self,
        pattern: PatternId,
        value: &Value,
        environment: Environment,
    ) -> Outcome<Environment> {
        matches(self.typed(&environment), pattern, value, environment)
            .ok_or_else(|| self.failure("Match_failure"))
    }

    /// `match`, whose arms may be for a value or for an exception.
    pub(crate) fn choose(
        &mut self,
        arms: &[Arm],
        subject: Outcome,
        environment: &Environment,
    ) -> Outcome<Step> {
        let typed = self.typed(environment);
        match subject {
            Ok(value) => {
                let chosen = self.first_arm(arms, |pattern| {
                    matches(typed, pattern, &value, environment.clone())
                })?;
                chosen.ok_or_else(|| self.failure("Match_failure"))
            }
            Err(stop) => {
                let Cause::Raised(exception) = &stop.cause else { return Err(stop) };
                self.first_arm(arms, |pattern| {
                    matches_raised(typed, pattern, exception, environment)
                })?
                .ok_or(stop)
            }
        }
    }

    /// The arms of a `try`.
    pub(crate) fn handle(
        &mut self,
        arms: &[Arm],
        stop: Box<Stop>,
        environment: &Environment,
    ) -> Outcome<Step> {
        let (Cause::Raised(exception), typed) = (&stop.cause, self.typed(environment)) else {
            return Err(stop);
        };
        if let Some(elaborated) = &mut self.elaborated {
            elaborated.last_raised = stop.span;
        }
        self.first_arm(arms, |pattern| matches(typed, pattern, exception, environment.clone()))?
            .ok_or(stop)
    }

    fn first_arm(
        &mut self,
        arms: &[Arm],
        attempt: impl Fn(PatternId) -> Option<Environment>,
    ) -> Outcome<Option<Step>> {
        for arm in arms {
            if let Some(inner) = attempt(arm.pattern)
                && arm.guard.map_or(Ok(true), |guard| self.test(guard, &inner))?
            {
                return then(arm.body, &inner).map(Some);
            }
        }
        Ok(None)
    }
}

/// The environment with the variables of the pattern, if the value fits it.
fn matches(
    typed: &Typed,
    pattern: PatternId,
    value: &Value,
    environment: Environment,
) -> Option<Environment> {
    let one = |pattern, value: &Value, environment| {
        descend(|| matches(typed, pattern, value, environment))
    };
    let all = |patterns: &[PatternId], environment| {
        let block = value.as_block().filter(|it| it.length() == patterns.len())?;
        patterns
            .iter()
            .zip(0..)
            .try_fold(environment, |so_far, (&part, at)| one(part, &block.get(at)?, so_far))
    };
    let meaning = *typed.pattern_meanings.get(pattern.index())?;
    match &typed.program[pattern] {
        Pattern::Any => Some(environment),
        // Each case of an `|` binds the variables of the first.
        Pattern::Variable(_) => Some(environment.with(
            Key::Binder(if let Meaning::Variable(twin) = meaning { twin } else { pattern }),
            value.clone(),
        )),
        &Pattern::Annotated(inner, _) => one(inner, value, environment),
        &Pattern::Alias(inner, name) => one(name, value, one(inner, value, environment)?),
        Pattern::Or(cases) => cases.iter().find_map(|&case| one(case, value, environment.clone())),
        Pattern::Literal(literal) => is_equal(literal, value).then_some(environment),
        &Pattern::Range(a, b) => {
            matches!(*value, Value::Char(code) if (a.min(b)..=a.max(b)).contains(&code))
                .then_some(environment)
        }
        Pattern::Tuple(parts) | Pattern::Array(parts) => all(parts, environment),
        Pattern::List(items) => {
            let (rest, environment) =
                items.iter().try_fold((value.clone(), environment), |(list, so_far), &item| {
                    let cell = list.as_block()?;
                    Some((cell.get(1)?, one(item, &cell.get(0)?, so_far)?))
                })?;
            rest.as_block().is_none().then_some(environment)
        }
        Pattern::Construct(..) if meaning != Meaning::Constructor(value.tag()?) => None,
        // Several arguments are the fields of the value itself, just as those of a tuple are.
        &Pattern::Construct(_, argument) => match (argument, value.as_block()) {
            (Some(argument), Some(block)) if block.length() == 1 => {
                one(argument, &block.get(0)?, environment)
            }
            (Some(argument), Some(_)) => one(argument, value, environment),
            _ => Some(environment),
        },
        Pattern::Record(fields) => fields.iter().try_fold(environment, |so_far, (path, part)| {
            let record = value.as_block()?;
            let at = record
                .shape
                .field_names
                .iter()
                .position(|it| *it == typed.program[path.name.name])?;
            one(*part, &record.get(at)?, so_far)
        }),
        Pattern::Exception(_) => None,
    }
}

fn matches_raised(
    typed: &Typed,
    pattern: PatternId,
    exception: &Value,
    environment: &Environment,
) -> Option<Environment> {
    descend(|| match &typed.program[pattern] {
        &Pattern::Exception(inner) => matches(typed, inner, exception, environment.clone()),
        &Pattern::Annotated(inner, _) => matches_raised(typed, inner, exception, environment),
        Pattern::Or(cases) => {
            cases.iter().find_map(|&case| matches_raised(typed, case, exception, environment))
        }
        _ => None,
    })
}

fn is_equal(literal: &Literal, value: &Value) -> bool {
    match (literal, value) {
        (Literal::Unit, Value::Unit) => true,
        (Literal::Bool(a), Value::Bool(b)) => a == b,
        (Literal::Int(a), Value::Int(b)) => a == b,
        (Literal::Char(a), Value::Char(b)) => a == b,
        (Literal::Float(bits), Value::Float(b)) => f64::from_bits(*bits) == *b,
        (Literal::String(a), Value::String(b)) => *a == *b.bytes.borrow(),
        _ => false,
    }
}

pub(crate) fn has_exception(typed: &Typed, pattern: PatternId) -> bool {
    match &typed.program[pattern] {
        Pattern::Or(cases) => cases.iter().any(|&case| descend(|| has_exception(typed, case))),
        pattern => matches!(pattern, Pattern::Exception(_)),
    }
}
