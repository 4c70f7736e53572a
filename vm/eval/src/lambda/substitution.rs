//! Substitution that captures no variable (section 8.1). A binder is renamed only if it must be.

use etape_ast::descend;
use etape_draw::Table;

use super::term::{Form, Term};
use super::{LARGEST_TERM, Steps};

impl Term {
    /// Puts each term for its name, all at once, and notes each binder that gets a new name.
    pub(super) fn substitute(&self, values: &[(&str, Term)], renamed: &mut Vec<String>) -> Term {
        if let Form::Variable(name) = self.form() {
            return match values.iter().find(|(known, _)| known == name) {
                Some((_, value)) => value.clone(),
                None => self.clone(),
            };
        }
        let mut parts = self.parts().to_vec();
        let body = self.form().bound().and_then(|_| parts.pop());
        for part in &mut parts {
            *part = descend(|| part.substitute(values, renamed));
        }
        let (Some(name), Some(body)) = (self.form().bound(), body) else {
            return self.form().clone().of(parts);
        };

        let free = body.free_variables();
        let mut inner: Vec<(&str, Term)> = values
            .iter()
            .filter(|&&(known, _)| known != name && free.contains(known))
            .cloned()
            .collect();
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
    let taken: Vec<&str> = values.iter().flat_map(|(_, value)| value.free_variables()).collect();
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
        (Form::Apply, [function, value]) => {
            let Form::Lambda(name) = function.form() else { return None };
            (name, value, &function.parts()[0])
        }
        _ => return None,
    };
    let mut term = Form::Substitution(name.clone()).of([value.clone(), body.clone()]);
    let mut table = Table::default();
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
    for (at, part) in term.parts().iter().enumerate() {
        if let Some((part, why)) = descend(|| unfold(part)) {
            return Some((term.with_part(at, part), why));
        }
    }
    let (Form::Substitution(x), [value, target]) = (term.form(), term.parts()) else { return None };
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
            parts.pop();
            parts.push(body.clone());
            format!("{x} is bound again, so the body stays")
        }
        (_, Some(y), Some(body)) if value.free_variables().contains(y) => {
            // The new name must differ from `x`, and from each free variable of the value.
            let avoided = Form::Apply.of([value.clone(), Form::Variable(x.clone()).of([])]);
            let fresh = name_for(y, body, &[(x, avoided)]);
            let renaming = pending(y, &Form::Variable(fresh.clone()).of([]), body);
            parts.pop();
            parts.push(pending(x, value, &renaming));
            form = form.renamed(fresh.clone());
            format!("{y} is free in {value}, so it becomes {fresh}")
        }
        (_, Some(y), _) => format!("{y} is not free in {value}"),
    };
    Some((form.of(parts), why))
}
