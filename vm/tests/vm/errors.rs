//! The messages and the call stacks of runs that fail.

use std::io;

use etape_vm::{RunOptions, RuntimeErrorKind, run};

use crate::builder::{EXCEPTIONS, LIST, module};
use crate::{options, run_with, verified};

/// Each program, then what it prints, its error, and each frame as `segment:instruction`.
fn report(options: RunOptions, declarations: &str, programs: &[&str]) -> String {
    let reports = programs.iter().map(|code| {
        let (printed, error) =
            run_with(&verified(module(&[declarations, code].concat())), &options);
        let error = error.unwrap();
        let frames =
            error.calls.iter().map(|call| format!("{}:{}", call.segment, call.place.start));
        let mut frames = Vec::from_iter(frames);
        if error.omitted > 0 {
            frames.insert(error.omitted_at, format!("({} more)", error.omitted));
        }
        let code = Vec::from_iter(code.lines().map(str::trim)).join("\n");
        format!("{code}\n---\n{printed}{:?}: {error}\nin {}\n", error.kind, frames.join(" "))
    });
    Vec::from_iter(reports).join("\n")
}

#[test]
fn faults() {
    let programs = [
        "fn main; 1; print; 2; 4611686018427387903; mul; stop",
        "fn main; 2; 4611686018427387903; new; read; mul; stop",
        "fn main; -4611686018427387904; new; read; 1; sub; stop",
        "fn main; -4611686018427387904; -1; div; stop",
        "fn main; -4611686018427387904; neg; stop",
        "fn main; call f 0; stop\nfn f; call g 0; return\nfn g; tcall h 0\nfn h; 1; 0; div; return",
        "fn main; catch @c; call f 0; leave; @c; call f 0; stop\nfn f; fail",
        "fn main; catch @c; abort no case matches; @c; stop",
        "global limit int\nfn main; get limit; stop",
        "fn main; 1000000000000; 0; amake; stop",
    ];
    insta::assert_snapshot!(report(RunOptions::default(), "", &programs));
}

#[test]
fn exceptions() {
    let programs = [
        "fn main; \"x\"; make 1 exn; raise",
        "fn main; 1; 0; div; stop",
        "fn main; call pass 0; stop
        fn pass; try @h; call throw 0; leave; return; @h; 0; new; pop 1; reraise
        fn throw; 1; new; make 2 exn; raise",
        "fn main; call anew 0; stop
        fn anew; try @h; call throw 0; leave; return; @h; raise
        fn throw; make 0 exn; raise",
    ];
    insta::assert_snapshot!(report(options(|it| it.heap.stress = true), EXCEPTIONS, &programs));
}

#[test]
fn limits() {
    let programs = [
        "fn main; call f 0; stop\nfn f; call g 0; return\nfn g; call f 0; return",
        "fn main; make 0 list(int); @more; 1; load 0; make 1 list(int); store 0; goto @more",
        "fn main; 1; print; @again; goto @again",
        "fn main; input; stop",
    ];
    let options = options(|it| {
        (it.heap.limit, it.stack_limit) = (48 << 10, 4 << 10);
        (it.fuel, it.input) = (Some(100_000), i64::MAX);
    });
    insta::assert_snapshot!(report(options, LIST, &programs));
}

#[test]
fn fuel_bounds_the_work_on_a_value_of_exponential_size() {
    let doubled = format!("fn main; 1; {}", "load 0; tuple 2;".repeat(80));
    for last in ["print", "load 0; eq"] {
        let program = verified(module(&format!("{doubled} {last}; stop")));
        let (_, error) = run_with(&program, &options(|it| it.fuel = Some(1000)));
        assert_eq!(error.unwrap().kind, RuntimeErrorKind::Fuel);
    }
}

#[test]
fn a_huge_exception_is_cut() {
    let code = "data exn 0; | Big array(int); fn main; 100000; 7; amake; make 0 exn; raise";
    let message = run_with(&verified(module(code)), &RunOptions::default()).1.unwrap().message;
    assert!(message.starts_with("uncaught exception Big [|7; 7") && message.ends_with('…'));
    assert!(message.len() < 1000);
}

#[test]
fn a_failed_write_ends_the_run() {
    for code in ["fn main; @again; 1; print; goto @again", "fn main => int; 1; return"] {
        let mut full = [0_u8; 1];
        let outcome = run(
            &verified(module(code)),
            &RunOptions::default(),
            etape_vm::Host::new(&mut &mut full[..]),
        );
        let kind = RuntimeErrorKind::Output(io::ErrorKind::WriteZero);
        assert_eq!(outcome.result.unwrap_err().kind, kind);
    }
}

#[test]
fn a_stack_larger_than_the_system_can_give_is_cut_down() {
    let options = options(|options| options.stack_limit = usize::MAX);
    let (output, error) = run_with(&verified(module("fn main; 7; print; stop")), &options);
    assert_eq!((output.as_str(), error), ("7\n", None));
}
