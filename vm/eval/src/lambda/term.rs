//! Terms, and how they are made from a tree or from a closure.

use std::collections::BTreeSet;
use std::rc::Rc;

use etape_ast::{BinaryOperator, Expr, ExprId, Item, Literal, Program, UnaryOperator, descend};
use etape_lexer::{Diagnostic, Phase};
use etape_values::Value;

use super::LARGEST_TERM;
use crate::environment::{Code, Environment, Key};
use crate::functions::Callable;

/// Its text is in the syntax of `.lam`.
#[derive(Clone)]
pub struct Term(Rc<Node>);

struct Node {
    form: Form,
    parts: Vec<Term>,
    size: usize,
}

#[derive(Clone, PartialEq)]
pub(super) enum Form {
    Variable(String),
    Int(i64),
    Bool(bool),
    Bottom,
    /// `λx.e`, whose one part is `e`.
    Lambda(String),
    /// `let x = e' in e`, whose parts are `e'` and `e`.
    Let(String),
    /// `[e'/x]e`, not yet carried out, whose parts are `e'` and `e`.
    Substitution(String),
    Apply,
    If,
    Quote,
    Unary(UnaryOperator),
    Binary(BinaryOperator),
}

impl Form {
    /// The name that it binds in its last part.
    pub(super) fn bound(&self) -> Option<&str> {
        if let Form::Lambda(name) | Form::Let(name) | Form::Substitution(name) = self {
            Some(name)
        } else {
            None
        }
    }

    pub(super) fn renamed(&self, name: String) -> Form {
        if let Form::Let(_) = self { Form::Let(name) } else { Form::Lambda(name) }
    }

    pub(super) fn of(self, parts: impl Into<Vec<Term>>) -> Term {
        let parts = parts.into();
        let size = parts.iter().fold(1, |size: usize, part| size.saturating_add(part.size()));
        Term(Rc::new(Node { form: self, parts, size }))
    }
}

impl Term {
    pub(super) fn form(&self) -> &Form {
        &self.0.form
    }

    pub(super) fn parts(&self) -> &[Term] {
        &self.0.parts
    }

    /// With shared parts counted each time.
    pub(super) fn size(&self) -> usize {
        self.0.size
    }

    pub(super) fn with_part(&self, index: usize, part: Term) -> Term {
        let mut parts = self.parts().to_vec();
        parts[index] = part;
        self.form().clone().of(parts)
    }

    /// The course's FV.
    pub(super) fn free_variables(&self) -> BTreeSet<&str> {
        let mut free = BTreeSet::new();
        if let Form::Variable(name) = self.form() {
            free.insert(name.as_str());
        }
        for (index, part) in self.parts().iter().enumerate() {
            let bound = self.form().bound().filter(|_| index + 1 == self.parts().len());
            free.extend(
                descend(|| part.free_variables()).into_iter().filter(|&name| Some(name) != bound),
            );
        }
        free
    }

    /// The program need not be typed, or closed.
    pub fn of_program(program: &Program) -> Result<Term, Box<Diagnostic>> {
        let term = Term::of_expr(program, program.body).map_err(|id| {
            Diagnostic::error(Phase::Syntax, "this is not a term of the λ-calculus")
                .at(program.expr_span(id), "")
                .hint("use an `.expr` or a `.lam` file")
        })?;
        let too_large = || {
            Diagnostic::error(Phase::Limit, format!("the term has over {LARGEST_TERM} nodes"))
                .into()
        };
        if term.size() > LARGEST_TERM { Err(too_large()) } else { Ok(term) }
    }

    /// The error is the expression that is no term.
    fn of_expr(program: &Program, id: ExprId) -> Result<Term, ExprId> {
        use UnaryOperator::{Negate, Not, Unquote};
        let inner = |expr| descend(|| Term::of_expr(program, expr));
        let form = match &program[id] {
            Expr::Function(parameters, body) => {
                let mut term = inner(*body)?;
                for &parameter in parameters.iter().rev() {
                    term = Form::Lambda(program.binder_text(parameter).to_owned()).of([term]);
                }
                return Ok(term);
            }
            Expr::Apply(head, arguments) => {
                let mut term = inner(*head)?;
                for &argument in arguments {
                    term = Form::Apply.of([term, inner(argument)?]);
                }
                return Ok(term);
            }
            Expr::Block(items, Some(result)) => {
                let mut term = inner(*result)?;
                for &item in items.iter().rev() {
                    let Item::Let(bindings) = &program[item] else { return Err(id) };
                    let [binding] = &bindings[..] else { return Err(id) };
                    let name = program.binder_text(binding.pattern).to_owned();
                    term = Form::Let(name).of([inner(binding.value)?, term]);
                }
                return Ok(term);
            }
            Expr::Variable(name) => Form::Variable(program[name.name].to_owned()),
            &Expr::Literal(Literal::Int(number)) => Form::Int(number),
            &Expr::Literal(Literal::Bool(truth)) => Form::Bool(truth),
            Expr::Bottom => Form::Bottom,
            Expr::If { otherwise: Some(_), .. } => Form::If,
            Expr::Quote(_) => Form::Quote,
            &Expr::Unary(operator @ (Negate | Not | Unquote), _) => Form::Unary(operator),
            &Expr::Binary(operator, ..) => Form::Binary(operator),
            _ => return Err(id),
        };
        Ok(form.of(program.children(id).into_iter().map(inner).collect::<Result<Vec<_>, _>>()?))
    }

    /// For a closure or a quotation: its code, with the values of its environment put in.
    pub(crate) fn of_value(program: &Program, value: &Value) -> Option<Term> {
        value.as_function::<Callable>()?;
        Term::read_back(program, value, &mut { LARGEST_TERM })
    }

    fn read_back(program: &Program, value: &Value, allowance: &mut usize) -> Option<Term> {
        let code = |id| Term::of_expr(program, id).ok();
        let (term, environment): (Term, &Environment) = match (value, value.as_function()) {
            (&Value::Int(number), _) => return Some(Form::Int(number).of([])),
            (&Value::Bool(truth), _) => return Some(Form::Bool(truth).of([])),
            (_, Some(Callable::Closure { code: Code::Function(id), taken, environment })) => {
                ((0..*taken).fold(code(*id)?, |term, _| term.parts()[0].clone()), environment)
            }
            (_, Some(Callable::Quotation(id, environment))) => {
                (Form::Quote.of([code(*id)?]), environment)
            }
            (_, Some(Callable::Suspended(id, environment))) => (code(*id)?, environment),
            _ => return None,
        };
        *allowance = allowance.checked_sub(term.size())?;
        let free = term.free_variables();
        let mut values = Vec::new();
        for (key, value) in environment.values() {
            if let Key::Variable(name) = key
                && free.contains(&program[name])
                && values.iter().all(|(known, _)| *known != &program[name])
            {
                values.push((
                    &program[name],
                    descend(|| Term::read_back(program, &value.borrow(), allowance))?,
                ));
            }
        }
        let closed = term.substitute(&values, &mut Vec::new());
        if closed.size() > LARGEST_TERM { None } else { Some(closed) }
    }
}

impl Drop for Node {
    fn drop(&mut self) {
        descend(|| self.parts.clear());
    }
}
