//! The verifier and the engine, on modules that are written by hand or made at random.

#![allow(clippy::unwrap_used)]

mod arithmetic;
mod assembly;
mod builder;
mod errors;
mod instructions;
mod listings;
mod model;
mod random;
mod refused;
mod scale;

use etape_gc::CollectorKind;
use etape_vm::bytecode::Module;
use etape_vm::{RunOptions, RuntimeError, Verified};

fn verified(module: Module) -> Verified {
    let text = module.diff_text(true);
    etape_vm::verify(module).unwrap_or_else(|error| panic!("{error}\n{text}"))
}

fn options(change: impl FnOnce(&mut RunOptions)) -> RunOptions {
    let mut options = RunOptions::default();
    change(&mut options);
    options
}

fn run_with(program: &Verified, options: &RunOptions) -> (String, Option<RuntimeError>) {
    let mut output = Vec::new();
    let outcome = etape_vm::run(program, options, etape_vm::Host::new(&mut output));
    (String::from_utf8_lossy(&output).into_owned(), outcome.result.err())
}

/// Runs plainly, then with fuel, then under stress with each collector. All must agree.
fn run_every_way(program: &Verified) -> (String, Option<RuntimeError>) {
    let plain = options(|it| (it.input, it.stack_limit) = (42, 1 << 20));
    let expected = run_with(program, &plain);
    let stressed = CollectorKind::ALL.iter().map(|&collector| {
        let mut options = plain;
        (options.heap.collector, options.heap.stress) = (collector, true);
        options
    });
    let mut metered = plain;
    metered.fuel = Some(1 << 40);
    for options in [metered].into_iter().chain(stressed) {
        assert_eq!(run_with(program, &options), expected, "{options:?}\n{}", program.listing(true));
    }
    expected
}

/// The lines that a module prints, apart by ` | `, and then its error if it ends with one.
fn output(text: &str) -> String {
    let (printed, error) = run_every_way(&verified(builder::module(text)));
    let error = error.map(|error| format!("{:?}: {error}", error.kind));
    Vec::from_iter(printed.lines().chain(error.as_deref())).join(" | ")
}
