//! Programs of the languages on the surface, each beside what it must print, on every executor.

use std::fs;
use std::path::Path;

use etape::{CollectorKind, Compilation, EvalOptions, Failure, Host, Optimisation, RunOptions};
use etape::{StackOptions, Stage};
use etape_tests::{files_in, options, read_program};

/// The stack is small, so that an endless recursion ends soon.
fn limits() -> RunOptions {
    let mut limits = RunOptions::default();
    limits.stack_limit = 8 << 20;
    limits
}

/// `NAME.in` is the input, `NAME.out` the output and `NAME.exit` the exit code.
fn assert_answers(file: &Path, executor: &str, run: impl FnOnce(Host) -> Result<u8, Failure>) {
    let beside = |extension| fs::read_to_string(file.with_extension(extension));
    let input = beside("in").unwrap_or_default();
    let mut input = input.as_bytes();
    let mut output = Vec::new();
    let outcome = run(Host::new(&mut output).input(&mut input));
    assert_eq!(String::from_utf8_lossy(&output), beside("out").unwrap(), "{file:?}, {executor}");
    let expected = beside("exit").map_or(0, |code| code.trim().parse().unwrap());
    assert_eq!(*outcome.as_ref().unwrap_or(&2), expected, "{file:?}, {executor}: {outcome:?}");
}

fn reach(program: Compilation, stage: Stage, level: Optimisation) -> Compilation {
    program.advance(stage, &options(level), &mut Vec::new()).unwrap_or_else(|why| panic!("{why}"))
}

fn assert_folder_runs_everywhere(folder: &str, extension: &str) {
    let mut files = files_in(folder);
    files.retain(|file| {
        file.extension().unwrap() == extension && file.with_extension("out").exists()
    });
    assert!(!files.is_empty());
    for file in files {
        let typed = reach(read_program(&file), Stage::Check, Optimisation::Full);
        let mut by_rules = EvalOptions::default();
        by_rules.run = limits();
        assert_answers(&file, "the evaluator", |host| typed.evaluate(&by_rules, host));

        let plain = reach(typed.clone(), Stage::Compile, Optimisation::None);
        assert_answers(&file, "-O0", |host| plain.run(&limits(), host));

        let compiled = reach(typed, Stage::Compile, Optimisation::Full);
        let mut on_stack = StackOptions::default();
        on_stack.run = limits();
        assert_answers(&file, "the stack", |host| compiled.run_on_stack_machine(&on_stack, host));
        for &collector in CollectorKind::ALL {
            let mut run = limits();
            run.heap.collector = collector;
            // A check of the whole heap at each allocation is too slow for Java's larger programs.
            run.heap.stress = extension != "java" || file.ends_with("mini_expression_tree.java");
            assert_answers(&file, collector.name(), |host| compiled.run(&run, host));
        }
    }
}

#[test]
fn java_runs_everywhere() {
    assert_folder_runs_everywhere("tests/programs/java", "java");
}

#[test]
fn tiger_runs_everywhere() {
    assert_folder_runs_everywhere("tests/programs/tiger", "tig");
}

#[test]
fn pl0_runs_everywhere() {
    assert_folder_runs_everywhere("tests/programs/pl0", "pl0");
}

#[test]
fn pascal_runs_everywhere() {
    assert_folder_runs_everywhere("tests/programs/pascal", "pas");
}

#[test]
fn c_decaf_oberon_and_while_run_everywhere() {
    for language in ["c", "decaf", "oberon", "while"] {
        assert_folder_runs_everywhere(&format!("tests/programs/{language}"), language);
    }
}

#[test]
fn a_file_with_no_entry_is_well_typed_but_cannot_run() {
    let library = etape_tests::program("Library.java", "class Library { int one() { return 1; } }");
    let typed = reach(library, Stage::Check, Optimisation::Full);
    let typed = Compilation::from_bytes("saved", &typed.to_bytes().unwrap()).unwrap();
    let evaluated = typed.evaluate(&EvalOptions::default(), Host::new(&mut Vec::new()));
    let compiled = typed.advance(Stage::Compile, &Default::default(), &mut Vec::new());
    for failure in [evaluated.unwrap_err(), compiled.err().unwrap()] {
        assert!(failure.to_string().contains("nothing to start at"), "{failure}");
    }
}
