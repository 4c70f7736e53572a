//! The engine, which runs the register form.
//!
//! [`dispatch`] is the loop. It calls nothing, so that its state stays in the processor's
//! registers, and leaves whatever is slow or rare to the [`machine`] around it.
//!
//! Words carry no tag and nothing here checks a type. Memory is safe because the verifier has typed
//! the bytecode and the translator keeps those types. [`raw`] states what that guarantees, and
//! every access goes through it.

mod compare;
mod dispatch;
mod error;
mod hash;
mod image;
mod ints;
mod machine;
mod natives;
mod print;
mod raw;
mod roots;
mod unwind;

pub use error::{CallFrame, RuntimeError, RuntimeErrorKind};

use etape_gc::{Event, HeapOptions, Statistics};
use etape_native::Host;

use crate::Verified;
use crate::register::{Program, RegisterLine};
use crate::translate::{Settings, translate};
use machine::Machine;

/// Runs a program to its end. The result of its main segment, if it has one, is printed as a line.
pub fn run(program: &Verified, options: &RunOptions, host: Host<'_>) -> Outcome {
    match Machine::new(program, options, host) {
        Ok(machine) => machine.run(),
        Err(error) => Outcome {
            result: Err(error),
            exit_code: 0,
            heap: Statistics::default(),
            history: Vec::new(),
        },
    }
}

/// The register code that [`run`] would run with these options, or why there is none.
pub fn register_listing(program: &Verified, options: &RunOptions) -> String {
    register_lines(program, options).into_iter().map(|line| line.text + "\n").collect()
}

/// The lines of [`register_listing`], each with the place that it comes from.
pub fn register_lines(program: &Verified, options: &RunOptions) -> Vec<RegisterLine> {
    match register_form(program, options) {
        Ok(code) => code.listing(program),
        Err(error) => vec![RegisterLine { text: format!("; {error}"), ..RegisterLine::default() }],
    }
}

/// The limits of a run, and its input.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct RunOptions {
    /// The collector and its sizes.
    pub heap: HeapOptions,
    /// How many bytecode instructions may be run.
    pub fuel: Option<u64>,
    /// What the operator `input` gives.
    pub input: i64,
    /// The bytes that the frames may take.
    pub stack_limit: usize,
}

impl Default for RunOptions {
    fn default() -> RunOptions {
        RunOptions { heap: HeapOptions::default(), fuel: None, input: 0, stack_limit: 128 << 20 }
    }
}

/// How a run ended, and what its heap did.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Outcome {
    /// The fault that ended it, if one did.
    pub result: Result<(), RuntimeError>,
    /// What the program gave to `exit`, or 0.
    pub exit_code: u8,
    /// The figures of the heap.
    pub heap: Statistics,
    /// Each collection, if the heap was surveyed.
    pub history: Vec<Event>,
}

fn register_form(program: &Verified, options: &RunOptions) -> Result<Program, RuntimeError> {
    Ok(translate(
        program,
        Settings {
            metered: options.fuel.is_some(),
            input: options.input,
            has_barrier: options.heap.collector.facts().has_barrier,
        },
    )?)
}
