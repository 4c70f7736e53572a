//! The judgement `(e, η, μ) ⇓ (v, μ')`. The memory μ is that of the values themselves.

use std::rc::Rc;

use etape_ast::{DataId, Expr, ExprId, Item, PatternId, Program, ProgramKind, Typed, descend};
use etape_lexer::{Diagnostic, Phase, Span};
use etape_native::Operator;
use etape_values::{Fault, Notation, Outside, Shape, Value};
use rustc_hash::FxHashMap;

use crate::Strategy;
use crate::derivation::Recorder;
use crate::environment::{Environment, Key};
use crate::lambda::Term;

pub(crate) struct Evaluator<'a, 'host> {
    pub(crate) whole: &'a Typed,
    pub(crate) globals: &'a mut Globals,
    pub(crate) strategy: Strategy,
    pub(crate) outside: Outside<'host>,
    pub(crate) recorder: Option<Recorder<'a>>,
    pub(crate) declarations: crate::objects::Declarations<'a>,
    pub(crate) elaborated: Option<crate::elaborated::Elaborated<'a>>,
    /// By [`Environment::unit`].
    units: Vec<&'a Typed>,
    depth: usize,
}

/// What outlasts one phrase of a session.
#[derive(Default)]
pub(crate) struct Globals {
    /// The values of ML's top level, by unit and then by binder.
    pub(crate) values: Vec<Vec<Option<Value>>>,
    pub(crate) shapes: FxHashMap<(DataId, u32), Rc<Shape>>,
}

/// What a judgement is about.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Subject {
    Expr(ExprId),
    /// A block from this item on.
    Rest(ExprId, usize),
    /// A function and only so many of its arguments.
    Applied(ExprId, usize),
    /// A function without so many of its parameters.
    Inner(ExprId, usize),
}

/// How a rule ends: with a value, or with a last premise whose value is its own. The second is a
/// turn of a loop, so a tail call takes no stack.
pub(crate) enum Step {
    Done(Value),
    Then(Subject, Environment),
}

/// Why there is no value, and the innermost expression of the program that has none.
pub(crate) struct Stop {
    pub(crate) cause: Cause,
    pub(crate) span: Option<Span>,
}

pub(crate) enum Cause {
    /// The course's `err`: no rule applies.
    Stuck(String),
    Fault(Fault),
    Aborted(String),
    Failed(String),
    Raised(Value),
    Break,
    Continue,
    Return(Value),
}

pub(crate) type Outcome<T = Value> = Result<T, Box<Stop>>;

impl From<Cause> for Box<Stop> {
    fn from(cause: Cause) -> Self {
        Box::new(Stop { cause, span: None })
    }
}

pub(crate) fn stuck(why: impl Into<String>) -> Box<Stop> {
    Cause::Stuck(why.into()).into()
}

/// For a message.
pub(crate) fn shown(value: &Value) -> String {
    format!("`{}`", value.text(Notation::Course, 12))
}

pub(crate) fn then(expr: ExprId, environment: &Environment) -> Outcome<Step> {
    Ok(Step::Then(Subject::Expr(expr), environment.clone()))
}

pub(crate) const SKIP: Outcome<Step> = Ok(Step::Done(Value::Unit));

/// What a premise that is under way counts for against the limit of the stack.
const BYTES_OF_PREMISE: usize = 256;

impl<'a, 'host> Evaluator<'a, 'host> {
    pub(crate) fn new(
        whole: &'a Typed,
        globals: &'a mut Globals,
        strategy: Strategy,
        outside: Outside<'host>,
    ) -> Self {
        let mut units = vec![
            whole;
            1 + whole
                .library
                .iter()
                .map(|it| it.number as usize + 1)
                .max()
                .unwrap_or(0)
                .min(1 << 10)
        ];
        for module in &whole.library {
            units
                .get_mut(module.number as usize + 1)
                .into_iter()
                .for_each(|unit| *unit = &module.typed);
        }
        let declarations = crate::objects::Declarations::new(&whole.program);
        Evaluator {
            whole,
            globals,
            strategy,
            outside,
            recorder: None,
            declarations,
            elaborated: crate::elaborated::Elaborated::of(whole),
            units,
            depth: 0,
        }
    }

    pub(crate) fn typed(&self, environment: &Environment) -> &'a Typed {
        self.units.get(environment.unit).unwrap_or(&self.whole)
    }

    pub(crate) fn code(&self, environment: &Environment) -> &'a Program {
        &self.typed(environment).program
    }

    pub(crate) fn is_ml(&self) -> bool {
        self.whole.program.kind == ProgramKind::Ml
    }

    pub(crate) fn program(&mut self) -> Outcome<()> {
        let (program, empty) = (&self.whole.program, Environment::empty(0));
        match program.kind {
            ProgramKind::Ml => {
                self.load_library().and_then(|()| self.top_level(program.top_items(), 0))
            }
            ProgramKind::Value => {
                let value = self.value(program.body, &empty)?;
                let text = Term::of_value(program, &value)
                    .map(|term| Value::string(term.to_string().into_bytes()));
                if matches!(value, Value::Unit) {
                    Ok(())
                } else {
                    self.print(&text.unwrap_or(value))
                }
            }
            ProgramKind::Commands { input, output } => {
                let number = self.operate(Operator::Input, &[])?;
                let environment = self.predefine(input, number, &empty).unwrap_or(empty);
                let with_output = self.predefine(output, Value::Int(0), &environment);
                self.value(program.body, with_output.as_ref().unwrap_or(&environment))?;
                let location =
                    with_output.and_then(|it| Some(it.values().next()?.1.borrow().clone()));
                location
                    .and_then(|it| it.as_block()?.get(0))
                    .map_or(Ok(()), |content| self.print(&content))
            }
        }
    }

    /// Adds `input` or `output`, if the main body names it before it hides it.
    fn predefine(
        &mut self,
        binder: PatternId,
        content: Value,
        environment: &Environment,
    ) -> Option<Environment> {
        let program = &self.whole.program;
        let (_, name) = program.binder(binder)?;
        let mentions = |expr| {
            program
                .exprs_in(expr)
                .any(|it| matches!(program[it], Expr::Variable(used) if used.name == name))
        };
        let mut is_hidden = false;
        let mut is_named_in_tree = || {
            program.top_items().iter().any(|&item| match &program[item] {
                _ if is_hidden => false,
                Item::Let(bindings) => bindings.iter().any(|it| {
                    is_hidden = program.binder(it.pattern).is_some_and(|it| it.1 == name);
                    mentions(it.value)
                }),
                &Item::Do(command) => mentions(command),
                _ => false,
            })
        };
        let is_named = if self.whole.meanings.is_empty() {
            is_named_in_tree()
        } else {
            self.whole.is_used(binder)
        };
        is_named.then(|| environment.with(Key::Variable(name), self.allocate(content)))
    }

    pub(crate) fn value(&mut self, expr: ExprId, environment: &Environment) -> Outcome {
        self.derive(Subject::Expr(expr), environment.clone())
    }

    pub(crate) fn values(
        &mut self,
        exprs: &[ExprId],
        environment: &Environment,
    ) -> Outcome<Vec<Value>> {
        exprs.iter().map(|&expr| self.value(expr, environment)).collect()
    }

    pub(crate) fn finish(&mut self, step: Step) -> Outcome {
        match step {
            Step::Done(value) => Ok(value),
            Step::Then(subject, environment) => self.derive(subject, environment),
        }
    }

    pub(crate) fn derive(&mut self, mut subject: Subject, mut environment: Environment) -> Outcome {
        if self.depth * BYTES_OF_PREMISE > self.outside.limits.stack {
            return Err(self.fault(Fault::OutOfStack));
        }
        self.depth += 1;
        let open = self.recorder.as_ref().map_or(0, Recorder::depth);
        let mut outcome: Outcome = descend(|| {
            loop {
                self.recorder.iter_mut().for_each(|it| it.open(subject, &environment));
                self.outside.spend().map_err(Cause::Fault)?;
                match self.apply_rule(subject, &environment)? {
                    Step::Done(value) => return Ok(value),
                    Step::Then(next, within) => (subject, environment) = (next, within),
                }
            }
        });
        if let (Err(stop), 0) = (&mut outcome, environment.unit) {
            // Code with no place, as a prelude is, leaves the place to what called it.
            let span = Some(subject.span(&self.whole.program));
            stop.span = stop.span.or(span.filter(|span| span.start < span.end));
        }
        self.recorder.iter_mut().for_each(|it| it.close(open, &outcome));
        self.depth -= 1;
        outcome
    }

    fn apply_rule(&mut self, subject: Subject, environment: &Environment) -> Outcome<Step> {
        match subject {
            Subject::Expr(id) if self.is_ml() => self.ml_expression(id, environment),
            Subject::Expr(id) => self.expression(id, environment),
            Subject::Rest(block, first) => self.block(block, first, environment),
            Subject::Applied(id, count) => self.application(id, count, environment),
            Subject::Inner(id, taken) => self.abstraction(id, taken, environment),
        }
    }

    /// Names the rule that is being applied, for a derivation.
    pub(crate) fn rule(&mut self, name: &'static str) {
        self.recorder.iter_mut().for_each(|it| it.name_rule(name));
    }

    /// The course's ℓ = new(η, μ).
    pub(crate) fn allocate(&mut self, content: Value) -> Value {
        let location = Value::location(content);
        self.recorder.iter_mut().for_each(|it| it.note_location(&location));
        location
    }

    pub(crate) fn operate(&mut self, operator: Operator, operands: &[Value]) -> Outcome {
        self.outside.operate(operator, operands).map_err(|fault| self.fault(fault))
    }

    pub(crate) fn print(&mut self, value: &Value) -> Outcome<()> {
        self.outside.print(value).map_err(|fault| self.fault(fault))
    }

    /// A fault is an exception if the program has one for it.
    pub(crate) fn fault(&mut self, fault: Fault) -> Box<Stop> {
        let exceptions = self.whole.data.first().map_or(&[][..], |all| &all.constructors);
        let is_declared = |name: &str| exceptions.iter().any(|exception| exception.name == name);
        match fault.exception().filter(|(name, _)| self.is_ml() && is_declared(name)) {
            Some((name, fields)) => self.raise(name, fields),
            None => Cause::Fault(fault).into(),
        }
    }

    /// Flushes the output. Gives the code of `exit`, if the program called it.
    pub(crate) fn conclude(&mut self, outcome: Outcome<()>) -> Result<Option<u8>, Box<Diagnostic>> {
        let flushed =
            self.outside.world.finish().map_err(|error| Cause::Fault(error.into()).into());
        let Err(stop) = outcome.and(flushed) else { return Ok(None) };
        let error = |message: String| Diagnostic::error(Phase::Runtime, message);
        let diagnostic = match stop.cause {
            Cause::Fault(Fault::Exit(code)) => return Ok(Some(code)),
            Cause::Fault(fault @ Fault::Output(_)) => {
                return Err(Diagnostic::error(Phase::File, fault.to_string()).into());
            }
            Cause::Fault(fault @ Fault::OutOfFuel) => {
                error(fault.to_string()).hint("`--fuel` sets the number of rules")
            }
            Cause::Fault(fault @ Fault::OutOfHeap) => {
                error(fault.to_string()).hint("`--heap` sets the limit")
            }
            Cause::Fault(fault @ Fault::OutOfStack) => error(fault.to_string())
                .hint("if the recursion does end, `--stack` gives it more room"),
            Cause::Fault(fault) => error(fault.to_string()),
            Cause::Stuck(why) => error(format!("the evaluation gives err: {why}")),
            Cause::Aborted(message) | Cause::Failed(message) => error(message),
            Cause::Raised(exception) => {
                error(format!("uncaught exception {}", exception.text(Notation::OCaml, 200)))
            }
            Cause::Break | Cause::Continue | Cause::Return(_) => {
                error("the evaluation gives err: this jump has nowhere to go".to_owned())
            }
        };
        Err(Box::new(match stop.span.filter(|span| span.start < span.end) {
            Some(span) => diagnostic.at(span, ""),
            None => diagnostic,
        }))
    }
}

impl Subject {
    pub(crate) fn span(self, program: &Program) -> Span {
        let (Subject::Expr(id)
        | Subject::Rest(id, _)
        | Subject::Applied(id, _)
        | Subject::Inner(id, _)) = self;
        let whole = program.expr_span(id);
        let (start, end) = match (self, &program[id]) {
            (Subject::Rest(_, first), Expr::Block(items, _)) => {
                (items.get(first).map(|&it| program.item_span(it)), None)
            }
            (Subject::Applied(_, count), Expr::Apply(_, arguments)) => {
                (None, Some(program.expr_span(arguments[count - 1])))
            }
            (Subject::Inner(_, taken), Expr::Function(parameters, _)) => {
                (parameters.get(taken).map(|&it| program.pattern_span(it)), None)
            }
            _ => (None, None),
        };
        let start = start.unwrap_or(whole).start;
        Span::new(start, end.unwrap_or(whole).end.max(start))
    }

    /// What follows the item `index` of a block, unless nothing does.
    pub(crate) fn after(program: &Program, block: ExprId, index: usize) -> Option<Subject> {
        let Expr::Block(items, result) = &program[block] else { return None };
        match (items.get(index + 1..)?, result) {
            ([], _) => result.map(Subject::Expr),
            (&[last], None) => Some(if let Item::Do(command) = program[last] {
                Subject::Expr(command)
            } else {
                Subject::Rest(block, index + 1)
            }),
            _ => Some(Subject::Rest(block, index + 1)),
        }
    }
}
