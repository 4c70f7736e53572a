//! The two stack machines of section 8.5, which rewrite a closure `e[η]` and a stack.

use etape_draw::Table;

use super::Steps;
use super::term::{Form, Term};

#[derive(Clone)]
struct Closure {
    term: Term,
    /// 0 is the empty environment. Any other counts from 1 in [`Machine::environments`].
    environment: usize,
}

/// The course's η[c/x]: the environment `outer`, with `value` for `name`.
struct Extension {
    outer: usize,
    name: String,
    value: Closure,
}

/// An entry of the stack.
enum Frame {
    /// By name: an argument, which is passed as it is.
    Argument(Closure),
    /// By value, the course's `r`: an argument that has yet to be evaluated.
    Right(Closure),
    /// By value, the course's `l`: a function that waits for the value of its argument.
    Left(Closure),
}

struct Machine {
    environments: Vec<Extension>,
    /// The top is last.
    stack: Vec<Frame>,
    is_by_name: bool,
}

const MOST_SHOWN: usize = 6;

/// A transition a line. A constant is a value, and `let x = e' in e` is `(λx.e) e'`.
pub fn machine_trace(start: &Term, is_by_name: bool, most_steps: usize) -> Steps {
    let mut machine = Machine { environments: Vec::new(), stack: Vec::new(), is_by_name };
    let mut closure = Closure { term: start.clone(), environment: 0 };
    let mut table = Table::default();
    table.push(["closure", "stack", "rule"]);
    let mut steps = 0;
    let problem = loop {
        let mut row = vec![closure.text(), machine.stack_text()];
        let outcome = if steps == most_steps {
            Err(format!("the trace is cut after {most_steps} steps"))
        } else {
            machine.step(&closure)
        };
        let Ok(Some((next, rule))) = outcome else {
            table.push(row);
            break outcome.err();
        };
        row.push(rule.to_owned());
        table.push(row);
        closure = next;
        steps += 1;
    };
    let mut text = table.text();
    if !machine.environments.is_empty() {
        text.push('\n');
    }
    for (Extension { outer, name, value }, number) in machine.environments.iter().zip(1..) {
        text += &format!("η{number} = {}[{}/{name}]\n", named(*outer), value.text());
    }
    Steps { text, problem }
}

impl Machine {
    /// The next closure and the name of the rule, or `None` for a value with an empty stack.
    fn step(&mut self, closure: &Closure) -> Result<Option<(Closure, &'static str)>, String> {
        let term = &closure.term;
        let close = |term: &Term| Closure { term: term.clone(), environment: closure.environment };
        let next = match (term.form(), term.parts()) {
            (Form::Variable(name), _) => (self.look_up(name, closure.environment)?, "variable"),
            (Form::Apply, [function, argument]) => {
                if self.is_by_name {
                    self.stack.push(Frame::Argument(close(argument)));
                } else {
                    self.stack.push(Frame::Right(close(argument)));
                }
                (close(function), "application")
            }
            (Form::Let(name), [value, body]) => {
                let function = Form::Lambda(name.clone()).of([body.clone()]);
                (close(&Form::Apply.of([function, value.clone()])), "let")
            }
            (Form::Lambda(_) | Form::Int(_) | Form::Bool(_), _) => match self.stack.pop() {
                None => return Ok(None),
                Some(Frame::Argument(argument)) => (self.enter(closure, argument)?, "call"),
                Some(Frame::Right(argument)) => {
                    self.stack.push(Frame::Left(closure.clone()));
                    (argument, "argument")
                }
                Some(Frame::Left(function)) => (self.enter(&function, closure.clone())?, "call"),
            },
            _ => {
                return Err(format!(
                    "no rule applies to `{term}`: the machines know only variables, λ and application"
                ));
            }
        };
        Ok(Some(next))
    }

    /// The body of a function, in its environment extended with the argument.
    fn enter(&mut self, function: &Closure, argument: Closure) -> Result<Closure, String> {
        let Form::Lambda(name) = function.term.form() else {
            return Err(format!("`{}` is applied, and is not a function", function.term));
        };
        let outer = function.environment;
        self.environments.push(Extension { outer, name: name.clone(), value: argument });
        Ok(Closure { term: function.term.parts()[0].clone(), environment: self.environments.len() })
    }

    fn look_up(&self, wanted: &str, mut environment: usize) -> Result<Closure, String> {
        while environment > 0 {
            let extension = &self.environments[environment - 1];
            if extension.name == wanted {
                return Ok(extension.value.clone());
            }
            environment = extension.outer;
        }
        Err(format!("the variable `{wanted}` is not in the environment"))
    }

    fn stack_text(&self) -> String {
        if self.stack.is_empty() {
            return "∅".to_owned();
        }
        let mut shown: Vec<String> =
            self.stack.iter().rev().take(MOST_SHOWN).map(Frame::text).collect();
        if self.stack.len() > MOST_SHOWN {
            shown.push("…".to_owned());
        }
        shown.join(" : ")
    }
}

impl Closure {
    fn text(&self) -> String {
        format!("{}[{}]", self.term.atom(), named(self.environment))
    }
}

impl Frame {
    fn text(&self) -> String {
        match self {
            Frame::Argument(closure) => closure.text(),
            Frame::Right(closure) => format!("r : {}", closure.text()),
            Frame::Left(closure) => format!("l : {}", closure.text()),
        }
    }
}

fn named(environment: usize) -> String {
    if environment == 0 { "∅".to_owned() } else { format!("η{environment}") }
}
