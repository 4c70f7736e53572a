//! Evaluation by substitution (section 8.2), one redex a line.

use std::ops::Range;

use etape_ast::{BinaryOperator, UnaryOperator, descend};
use etape_draw::Table;
use etape_native::{Host, Operator};
use etape_values::{Limits, Outside, Value};

use super::term::{Form, Term};
use super::{LARGEST_TERM, Steps};
use crate::expressions::operation;

/// Which redex comes next.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Order {
    /// An argument before the call, and nothing under λ.
    ByValue,
    /// The call before its argument, and nothing under λ.
    ByName,
    /// The leftmost and outermost, under λ too, which reaches the normal form if there is one.
    Normal,
}

/// Reduces a term, a redex a line, for at most so many steps.
pub fn reduction_steps(start: &Term, order: Order, most_steps: usize) -> Steps {
    let mut term = start.clone();
    let mut table = Table::default();
    table.push([format!("  {term}")]);
    let mut steps = 0;
    let problem = loop {
        match step(&term, order) {
            Ok(None) => break None,
            Err(problem) => break Some(problem),
            Ok(Some(_)) if steps == most_steps => {
                break Some(format!("the reduction is cut after {most_steps} steps"));
            }
            Ok(Some((next, _))) if next.size() > LARGEST_TERM => {
                break Some(format!("the next term has over {LARGEST_TERM} nodes"));
            }
            Ok(Some((next, why))) => {
                table.push([format!("→ {next}"), why]);
                term = next;
                steps += 1;
            }
        }
    };
    Steps { text: table.text(), problem }
}

/// The next term and the reason for it; `None` if there is no redex; an error if it is stuck.
fn step(term: &Term, order: Order) -> Result<Option<(Term, String)>, String> {
    let parts = term.parts();
    // So many parts are reduced before the term itself is looked at.
    let strict = match term.form() {
        Form::Apply if order == Order::ByValue => 2,
        Form::Let(_) if order == Order::ByValue => 1,
        Form::Apply if matches!(parts[0].form(), Form::Lambda(_)) => 0,
        Form::Apply => 1,
        Form::If | Form::Unary(_) => 1,
        Form::Binary(_) if settles(term) => 1,
        Form::Binary(_) => 2,
        _ => 0,
    };
    if let Some(next) = step_within(term, 0..strict, order)? {
        return Ok(Some(next));
    }
    if let Some(next) = contract(term)? {
        return Ok(Some(next));
    }
    if order == Order::Normal && *term.form() != Form::Quote {
        return step_within(term, strict..parts.len(), order);
    }
    Ok(None)
}

/// Takes a step in the first of these parts that has a redex.
fn step_within(
    term: &Term,
    parts: Range<usize>,
    order: Order,
) -> Result<Option<(Term, String)>, String> {
    for at in parts {
        if let Some((part, why)) = descend(|| step(&term.parts()[at], order))? {
            return Ok(Some((term.with_part(at, part), why)));
        }
    }
    Ok(None)
}

/// Rewrites the term if it is itself a redex.
fn contract(term: &Term) -> Result<Option<(Term, String)>, String> {
    let parts = term.parts();
    let beta = |name: &str, value: &Term, body: &Term| {
        let mut renamed = Vec::new();
        let result = body.substitute(&[(name, value.clone())], &mut renamed);
        let renamed = if renamed.is_empty() {
            String::new()
        } else {
            format!(", renaming {}", renamed.join(", "))
        };
        Ok(Some((result, format!("[{value}/{name}]{}{renamed}", body.atom()))))
    };
    let operands: Vec<Value> = parts.iter().map_while(constant).collect();
    let operator = match (term.form(), parts.first().map(Term::form)) {
        (Form::Bottom, _) => return Err("⊥ was evaluated: this computation never ends".to_owned()),
        (Form::Let(name), _) => return beta(name, &parts[0], &parts[1]),
        (Form::Apply, Some(Form::Lambda(name))) => {
            return beta(name, &parts[1], &parts[0].parts()[0]);
        }
        (Form::If, Some(&Form::Bool(holds))) => {
            return Ok(Some((parts[if holds { 1 } else { 2 }].clone(), format!("if {holds}"))));
        }
        (Form::Unary(UnaryOperator::Unquote), Some(Form::Quote)) => {
            return Ok(Some((parts[0].parts()[0].clone(), "unquote".to_owned())));
        }
        (Form::Unary(UnaryOperator::Unquote), Some(Form::Int(_))) => {
            return Ok(Some((parts[0].clone(), "unquote".to_owned())));
        }
        (Form::Unary(UnaryOperator::Negate), Some(Form::Int(_))) => Some(Operator::Negate),
        (Form::Unary(UnaryOperator::Not), Some(Form::Bool(_))) => Some(Operator::Not),
        (Form::Binary(_), _) if settles(term) => {
            return Ok(Some((parts[0].clone(), term.to_string())));
        }
        (&Form::Binary(operator), _) => operation(operator, &operands),
        (Form::Apply | Form::If | Form::Unary(_), _) => None,
        _ => return Ok(None),
    };
    let Some(operator) = operator else {
        // A free variable may stand for anything, so only values can be the wrong ones.
        let tested = if matches!(term.form(), Form::Binary(_)) { parts } else { &parts[..1] };
        let is_value = |part: &Term| {
            matches!(part.form(), Form::Int(_) | Form::Bool(_) | Form::Lambda(_) | Form::Quote)
        };
        return if tested.iter().all(is_value) {
            Err(format!("no rule applies to `{term}`"))
        } else {
            Ok(None)
        };
    };
    let mut sink = std::io::sink();
    let limits = Limits::new(None, usize::MAX, 0);
    let result = match Outside::new(Host::new(&mut sink), limits, 0)
        .operate(operator, &operands)
        .map_err(|fault| fault.to_string())?
    {
        Value::Int(number) => Form::Int(number),
        result => Form::Bool(matches!(result, Value::Bool(true))),
    };
    Ok(Some((result.of([]), term.to_string())))
}

/// Whether it is `false && e` or `true || e`, which do not evaluate `e`.
fn settles(term: &Term) -> bool {
    matches!(
        (term.form(), term.parts().first().map(Term::form)),
        (Form::Binary(BinaryOperator::AndThen), Some(Form::Bool(false)))
            | (Form::Binary(BinaryOperator::OrElse), Some(Form::Bool(true)))
    )
}

fn constant(term: &Term) -> Option<Value> {
    match *term.form() {
        Form::Int(number) => Some(Value::Int(number)),
        Form::Bool(truth) => Some(Value::Bool(truth)),
        _ => None,
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_settled_connective_skips_its_right_operand() {
        let term = Form::Binary(BinaryOperator::AndThen)
            .of([Form::Bool(false).of([]), Form::Bottom.of([])]);
        assert_eq!(reduction_steps(&term, Order::ByValue, 9).problem, None);
    }

    #[test]
    fn a_term_that_grows_too_large_ends_the_steps() {
        let uses = |name: &str| {
            let variable = Form::Variable(name.to_owned()).of([]);
            (0..7).fold(variable, |half, _| Form::Apply.of([half.clone(), half]))
        };
        let large = (0..5).fold(uses("y"), |half, _| Form::Apply.of([half.clone(), half]));
        let redex = Form::Let("x".to_owned()).of([large, uses("x")]);
        let substitution =
            crate::lambda::substitution_steps(&redex, 200).and_then(|steps| steps.problem);
        for problem in [reduction_steps(&redex, Order::ByName, 200).problem, substitution] {
            assert!(problem.is_some_and(|problem| problem.contains("over 20000 nodes")));
        }
    }
}
