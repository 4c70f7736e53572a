//! The two stack machines of section 8.5, which rewrite a closure `e[η]` and a stack.

use etape_draw::Table;

use super::Steps;
use super::term::{Form, Term};

/// An environment is 0 for the empty one, or else counts from 1 in [`Machine::environments`].
type Closure = (Term, usize);

struct Machine {
    /// Each is the course's η[c/x].
    environments: Vec<(usize, Closure, String)>,
    /// The top is last. By value, each closure has a marker: `l` for a function, `r` for an argument.
    stack: Vec<(Option<char>, Closure)>,
    is_by_name: bool,
}

const MOST_SHOWN: usize = 6;

/// A transition a line. A constant is a value, and `let x = e' in e` is `(λx.e) e'`.
pub fn machine_trace(start: &Term, is_by_name: bool, most_steps: usize) -> Steps {
    let mut machine = Machine { environments: Vec::new(), stack: Vec::new(), is_by_name };
    let (mut closure, mut table, mut steps) = ((start.clone(), 0), Table::default(), 0);
    table.push(["closure", "stack", "rule"]);
    let problem = loop {
        let state = [text(&closure), machine.stack_text()];
        let next = if steps == most_steps {
            Err(format!("the trace is cut after {most_steps} steps"))
        } else {
            machine.step(&closure)
        };
        table.push(
            state.into_iter().chain(next.iter().flatten().map(|(_, rule)| (*rule).to_owned())),
        );
        match next {
            Ok(Some((next, _))) => (closure, steps) = (next, steps + 1),
            ended => break ended.err(),
        }
    };
    let definitions = machine.environments.iter().zip(1..).map(|((outer, value, name), number)| {
        format!("η{number} = {}[{}/{name}]\n", named(*outer), text(value))
    });
    let legend: String = definitions.collect();
    Steps { text: table.text() + if legend.is_empty() { "" } else { "\n" } + &legend, problem }
}

impl Machine {
    /// `None` for a value with an empty stack.
    fn step(
        &mut self,
        closure @ (term, environment): &Closure,
    ) -> Result<Option<(Closure, &'static str)>, String> {
        let marker = (!self.is_by_name).then_some('r');
        Ok(Some(match (term.form(), term.parts()) {
            (Form::Variable(name), _) => (self.look_up(name, *environment)?, "variable"),
            (Form::Apply, [function, argument]) => {
                self.stack.push((marker, (argument.clone(), *environment)));
                ((function.clone(), *environment), "application")
            }
            (Form::Let(name), [value, body]) => (
                (
                    Form::Apply.of([Form::Lambda(name.clone()).of([body.clone()]), value.clone()]),
                    *environment,
                ),
                "let",
            ),
            (Form::Lambda(_) | Form::Int(_) | Form::Bool(_), _) => match self.stack.pop() {
                None => return Ok(None),
                Some((None, argument)) => (self.enter(closure, argument)?, "call"),
                Some((Some('r'), argument)) => {
                    self.stack.push((Some('l'), closure.clone()));
                    (argument, "argument")
                }
                Some((Some(_), function)) => (self.enter(&function, closure.clone())?, "call"),
            },
            _ => {
                return Err(format!(
                    "no rule applies to `{term}`: the machines know only variables, λ and application"
                ));
            }
        }))
    }

    fn enter(&mut self, (function, outer): &Closure, argument: Closure) -> Result<Closure, String> {
        let Form::Lambda(name) = function.form() else {
            return Err(format!("`{function}` is applied, and is not a function"));
        };
        self.environments.push((*outer, argument, name.clone()));
        Ok((function.parts()[0].clone(), self.environments.len()))
    }

    fn look_up(&self, wanted: &str, environment: usize) -> Result<Closure, String> {
        let entry = |number: usize| self.environments.get(number.checked_sub(1)?);
        let found =
            std::iter::successors(entry(environment), |it| entry(it.0)).find(|it| it.2 == wanted);
        found
            .map(|it| it.1.clone())
            .ok_or_else(|| format!("the variable `{wanted}` is not in the environment"))
    }

    fn stack_text(&self) -> String {
        let entry = |(marker, closure): &(Option<char>, Closure)| {
            marker.map(|it| format!("{it} : ")).unwrap_or_default() + &text(closure)
        };
        let shown = self
            .stack
            .iter()
            .rev()
            .take(MOST_SHOWN)
            .map(entry)
            .chain((self.stack.len() > MOST_SHOWN).then(|| "…".to_owned()));
        Some(shown.collect::<Vec<_>>().join(" : "))
            .filter(|it| !it.is_empty())
            .unwrap_or("∅".to_owned())
    }
}

fn text((term, environment): &Closure) -> String {
    format!("{}[{}]", term.atom(), named(*environment))
}

fn named(environment: usize) -> String {
    if environment == 0 { "∅".to_owned() } else { format!("η{environment}") }
}
