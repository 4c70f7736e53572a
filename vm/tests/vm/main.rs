//! The verifier and the engine, on modules that are written by hand or made at random.

#![allow(clippy::unwrap_used)]

mod arithmetic;
mod builder;
mod errors;
mod instructions;
mod listings;
mod model;
mod random;
mod refused;
mod scale;

use etape_gc::{CollectorKind, HeapOptions};
use etape_vm::bytecode::Module;
use etape_vm::{RunOptions, RuntimeError, Verified};

fn verified(module: Module) -> Verified {
    let text = module.diff_text(true);
    etape_vm::verify(module).unwrap_or_else(|error| panic!("{error}\n{text}"))
}

fn run_with(program: &Verified, options: &RunOptions) -> (String, Option<RuntimeError>) {
    let mut output = Vec::new();
    let outcome = etape_vm::run(program, options, etape_vm::Host::new(&mut output));
    (String::from_utf8_lossy(&output).into_owned(), outcome.result.err())
}

/// Runs plainly, then with fuel, then under stress with each collector. All must agree.
fn run_every_way(program: &Verified) -> (String, Option<RuntimeError>) {
    let plain = RunOptions { input: 42, stack_limit: 1 << 20, ..RunOptions::default() };
    let expected = run_with(program, &plain);
    let stressed = CollectorKind::ALL.iter().map(|&collector| RunOptions {
        heap: HeapOptions { collector, stress: true, ..plain.heap },
        ..plain
    });
    for options in [RunOptions { fuel: Some(1 << 40), ..plain }].into_iter().chain(stressed) {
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
