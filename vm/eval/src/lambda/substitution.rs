//! Substitution that captures no variable (section 8.1). A binder is renamed only if it must be.

use etape_ast::descend;
use etape_draw::Table;

use super::term::{Form, Term};
use super::{LARGEST_TERM, Steps};

impl Term {
    /// Puts each term for its name, all at once, and notes each binder that gets a new name.
    pub(super) fn substitute(&self, values: &[(&str, Term)], renamed: &mut Vec<String>) -> Term {
        if let Form::Variable(name) = self.form() {
            return values.iter().find(|it| it.0 == name).map_or(self, |it| &it.1).clone();
        }
        let mut parts = self.parts().to_vec();
        let body = self.form().bound().and_then(|_| parts.pop());
        parts.iter_mut().for_each(|part| *part = descend(|| part.substitute(values, renamed)));
        let (Some(name), Some(body)) = (self.form().bound(), body) else {
            return self.form().clone().of(parts);
        };

        let free = body.free_variables();
        let mut inner: Vec<(&str, Term)> =
            values.iter().filter(|it| it.0 != name && free.contains(it.0)).cloned().collect();
        let fresh = name_for(name, &body, &inner);
        if fresh != name {
            renamed.push(format!("{name} to {fresh}"));
            inner.push((name, Form::Variable(fresh.clone()).of([])));
        }
        parts.push(if inner.is_empty() {
            body.clone()
        } else {
            descend(|| body.substitute(&inner, renamed))
        });
        self.form().renamed(fresh).of(parts)
    }
}

/// The binder's own name if that captures nothing of `values`, or else that name with primes.
fn name_for(name: &str, body: &Term, values: &[(&str, Term)]) -> String {
    let taken: Vec<&str> = values.iter().flat_map(|it| it.1.free_variables()).collect();
    let mut fresh = name.to_owned();
    while taken.contains(&fresh.as_str())
        || (fresh != name && body.free_variables().contains(fresh.as_str()))
    {
        fresh.push('\'');
    }
    fresh
}

/// For `(λx.e) e'` or `let x = e' in e`, works out `[e'/x]e` by one equation a line.
pub fn substitution_steps(redex: &Term, most_steps: usize) -> Option<Steps> {
    let (name, value, body) = match (redex.form(), redex.parts()) {
        (Form::Let(name), [value, body]) => (name, value, body),
        (Form::Apply, [function, value]) => (
            if let Form::Lambda(name) = function.form() { name } else { return None },
            value,
            &function.parts()[0],
        ),
        _ => return None,
    };
    let (mut term, mut table) =
        (Form::Substitution(name.clone()).of([value.clone(), body.clone()]), Table::default());
    table.push([format!("  {term}")]);
    for _ in 0..most_steps {
        let Some((next, why)) = unfold(&term) else {
            return Some(Steps { text: table.text(), problem: None });
        };
        if next.size() > LARGEST_TERM {
            let problem = Some(format!("the next term has over {LARGEST_TERM} nodes"));
            return Some(Steps { text: table.text(), problem });
        }
        table.push([format!("= {next}"), why]);
        term = next;
    }
    Some(Steps {
        text: table.text(),
        problem: unfold(&term).map(|_| format!("the substitution is cut after {most_steps} steps")),
    })
}

/// Applies an equation to the leftmost substitution that has no other inside it.
fn unfold(term: &Term) -> Option<(Term, String)> {
    let inside = term.parts().iter().enumerate().find_map(|(at, part)| {
        descend(|| unfold(part)).map(|(part, why)| (term.with_part(at, part), why))
    });
    let (None, Form::Substitution(x), [value, target]) = (&inside, term.form(), term.parts())
    else {
        return inside;
    };
    let pending = |name: &str, value: &Term, part: &Term| {
        Form::Substitution(name.to_owned()).of([value.clone(), part.clone()])
    };
    let mut parts: Vec<Term> = target.parts().iter().map(|part| pending(x, value, part)).collect();
    let mut form = target.form().clone();
    let why = match (target.form(), target.form().bound(), target.parts().last()) {
        (Form::Variable(y), ..) if y == x => {
            return Some((value.clone(), "the variable itself".to_owned()));
        }
        (Form::Variable(_), ..) => "another variable".to_owned(),
        (_, _, None) => "a constant".to_owned(),
        (_, None, _) => "into each part".to_owned(),
        (_, Some(y), Some(body)) if y == x => {
            parts.splice(parts.len() - 1.., [body.clone()]);
            format!("{x} is bound again, so the body stays")
        }
        (_, Some(y), Some(body)) if value.free_variables().contains(y) => {
            let fresh = name_for(
                y,
                body,
                &[(x, Form::Apply.of([value.clone(), Form::Variable(x.clone()).of([])]))],
            );
            parts.splice(
                parts.len() - 1..,
                [pending(x, value, &pending(y, &Form::Variable(fresh.clone()).of([]), body))],
            );
            form = form.renamed(fresh.clone());
            format!("{y} is free in {value}, so it becomes {fresh}")
        }
        (_, Some(y), _) => format!("{y} is not free in {value}"),
    };
    Some((form.of(parts), why))
}
