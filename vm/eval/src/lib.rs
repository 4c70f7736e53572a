//! The meaning of programs by the big-step rules of Amadio's chapters 2, 6, 7 and 8, and of OCaml.
//!
//! The evaluator works on the tree and shares nothing with the compiler, so it is the oracle for
//! the compiler and the engine. It checks every value, so it can run an ill-typed program.

#![forbid(unsafe_code)]

mod commands;
mod derivation;
mod elaborated;
mod environment;
mod evaluator;
mod expressions;
mod functions;
pub mod lambda;
mod legend;
mod ml;
mod objects;
mod patterns;
mod primitives;
mod session;
mod typing;

use etape_ast::{ProgramKind, Typed};
use etape_draw::Proof;
use etape_lexer::{Diagnostic, Source};
use etape_native::Host;
use etape_values::{Limits, Outside};

use derivation::Recorder;
use evaluator::{Evaluator, Globals};
pub use session::Session;
pub use typing::typing_derivation;

/// The choices of section 6.5. The default is the course's own: static, and by value.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Strategy {
    /// Whether a free variable is looked up where the code runs, not where it is written.
    pub is_dynamic: bool,
    /// Whether an argument is evaluated at each use, not before the call.
    pub is_by_name: bool,
}

/// How a program is run.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Settings {
    /// For `.expr` and `.lam` programs.
    pub strategy: Strategy,
    /// Fuel counts rules.
    pub limits: Limits,
    /// The first value of the variable `input`.
    pub input: i64,
}

impl Settings {
    /// With the course's strategy, and 0 for `input`.
    pub fn new(limits: Limits) -> Self {
        Settings { strategy: Strategy::default(), limits, input: 0 }
    }
}

/// Runs a program and gives its exit code. Unless it is in ML, `typed` need hold only the tree.
pub fn evaluate(typed: &Typed, settings: Settings, host: Host<'_>) -> Result<u8, Box<Diagnostic>> {
    let mut globals = Globals::default();
    let mut evaluator = Evaluator::new(
        typed,
        &mut globals,
        settings.strategy,
        Outside::new(host, settings.limits, settings.input),
    );
    let outcome = evaluator.program();
    evaluator.conclude(outcome).map(Option::unwrap_or_default)
}

/// The derivation of a run, cut after `most_rules`, and the error that it ends in if it does.
/// `None` for ML, which the course gives no rules for.
pub fn derivation(
    typed: &Typed,
    source: &Source,
    settings: Settings,
    most_rules: usize,
) -> Option<(Proof, Option<Diagnostic>)> {
    if typed.program.kind == ProgramKind::Ml {
        return None;
    }
    let (mut globals, mut sink) = (Globals::default(), std::io::sink());
    let mut evaluator = Evaluator::new(
        typed,
        &mut globals,
        settings.strategy,
        Outside::new(Host::new(&mut sink), settings.limits, settings.input),
    );
    evaluator.recorder = Some(Recorder::new(&typed.program, source, settings.strategy, most_rules));
    let outcome = evaluator.program();
    let error = evaluator.conclude(outcome).err().map(|error| *error);
    Some((evaluator.recorder?.into_proof(error.as_ref()), error))
}
