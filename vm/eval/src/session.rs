//! Evaluating a program that grows by a phrase at a time.
//!
//! The tree of a longer program numbers its first nodes as that of the shorter one did, so the
//! closures of earlier phrases stay valid.

use etape_ast::{Expr, Meaning, PatternId, ProgramKind, Typed};
use etape_lexer::Diagnostic;
use etape_native::Host;
use etape_values::{Limits, Notation, Outside, Value};

use crate::Strategy;
use crate::environment::Environment;
use crate::evaluator::{Evaluator, Globals, Outcome, Subject};

/// What the phrases so far have defined.
#[derive(Default)]
pub struct Session {
    globals: Globals,
    environment: Environment,
    /// Of each phrase of the last run that was an expression.
    results: Vec<Value>,
}

/// OCaml's toplevel cuts a value at the same length.
const MOST_PARTS: u64 = 300;

impl Session {
    /// Runs the outermost items from `first` on. What they define is kept if they `are_kept`,
    /// or in ML. Gives the code of `exit`, if they called it.
    pub fn run(
        &mut self,
        typed: &Typed,
        first: usize,
        are_kept: bool,
        limits: Limits,
        host: Host<'_>,
    ) -> Result<Option<u8>, Box<Diagnostic>> {
        let Session { globals, environment, results } = self;
        let (program, items) = (&typed.program, typed.program.top_items());
        let mut evaluator =
            Evaluator::new(typed, globals, Strategy::default(), Outside::new(host, limits, 0));
        results.clear();
        let mut run = || -> Outcome<()> {
            if program.kind == ProgramKind::Ml {
                evaluator.load_library()?;
                for &item in items.iter().skip(first) {
                    match program.evaluated(item) {
                        Some(expr) => results.push(evaluator.value(expr, environment)?),
                        None => evaluator.top_level(&[item], 0)?,
                    }
                }
                return Ok(());
            }
            let mut inner = environment.clone();
            for index in first..items.len() {
                inner = evaluator.item(items, index, &inner)?;
            }
            let last = if let Expr::Block(_, Some(result)) = program[program.body] {
                result
            } else {
                program.body
            };
            results.push(evaluator.derive(Subject::Expr(last), inner.clone())?);
            if are_kept {
                *environment = inner;
            }
            Ok(())
        };
        let outcome = run();
        evaluator.conclude(outcome)
    }

    /// The values of the expressions of the last run, in order.
    pub fn results(&self) -> impl Iterator<Item = String> {
        self.results.iter().map(|value| value.text(Notation::OCaml, MOST_PARTS))
    }

    /// The value of a variable of ML's top level.
    pub fn value_of(&self, typed: &Typed, binder: PatternId) -> Option<String> {
        let binder = if let Meaning::Variable(twin) = *typed.pattern_meanings.get(binder.index())? {
            twin
        } else {
            binder
        };
        Some(
            self.globals
                .values
                .first()?
                .get(binder.index())?
                .as_ref()?
                .text(Notation::OCaml, MOST_PARTS),
        )
    }
}
