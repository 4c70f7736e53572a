//! Long and deep programs run, and those that explode are refused.

use etape::{Optimisation, Phase, RunOptions, Stage};
use etape_tests::{program, run, transcript};

const LONG: usize = 30_000;

fn assert_runs(name: &str, text: &str, output: &str) {
    for level in [Optimisation::None, Optimisation::Full] {
        assert_eq!(
            transcript(program(name, text), level, &RunOptions::default()).trim_end(),
            output
        );
    }
}

fn refusal(name: &str, text: &str) -> Phase {
    let outcome = program(name, text).advance(Stage::Compile, &Default::default(), &mut Vec::new());
    outcome.unwrap_err().diagnostics[0].phase
}

#[test]
fn long_chains() {
    let count = LONG.to_string();
    assert_runs("p.imp", &"output := !output + 1;".repeat(LONG), &count);
    assert_runs("p.expr", &vec!["1"; LONG].join(" + "), &count);
    assert_runs("p.expr", &format!("let x = 0 in {} x", "let x = x + 1 in ".repeat(LONG)), &count);
    let class = "class A extends Object = (method me() : A = this) ";
    assert_runs("p.obj", &format!("{class} new A(){}", ".me()".repeat(LONG)), "A()");
}

#[test]
fn deep_nesting() {
    let count = LONG.to_string();
    assert_runs("p.expr", &format!("{}0{}", "(1 + ".repeat(LONG), ")".repeat(LONG)), &count);
    assert_runs("p.imp", &format!("{} print(1)", "if !input = 0 then ".repeat(LONG)), "1");
    assert_runs("p.lam", &format!("{}0{}", "(λx. x + 1) (".repeat(LONG), ")".repeat(LONG)), &count);
}

#[test]
fn a_deep_tree_is_saved_and_shown() {
    let tree = program("p.expr", &vec!["1"; LONG].join(" + "));
    let tree = tree.advance(Stage::Check, &Default::default(), &mut Vec::new()).unwrap();
    let loaded = etape::Compilation::from_bytes("p.tast", &tree.to_bytes().unwrap()).unwrap();
    assert_eq!(loaded.text(Default::default()).lines().count(), 2 * LONG);
    assert!(loaded.text(Default::default()).len() < 250 * LONG);
    assert_eq!(loaded.json(Default::default()).unwrap().matches("\"Constant\"").count(), LONG);
}

#[test]
fn tail_calls_take_no_stack() {
    let count_down =
        "(procedure down(n : int) = if n > 0 then down(n - 1)); down(1000000); print(0)";
    let mut options = RunOptions::default();
    options.stack_limit = 64 << 10;
    assert_eq!(transcript(program("p.imp", count_down), Optimisation::Full, &options), "0\n");
    assert!(
        transcript(program("p.imp", count_down), Optimisation::None, &options).contains("--stack")
    );
}

#[test]
fn types_that_double_are_refused() {
    let doubling: String =
        (0..30).map(|n| format!("let f{} = λx. f{n} (f{n} x) in ", n + 1)).collect();
    assert_eq!(refusal("p.lam", &format!("let f0 = λx k. k x x in {doubling} 1")), Phase::Limit);
}

#[test]
fn instances_that_double_are_refused() {
    let step =
        |n| format!("let f{} = λx. f{n} (quote x) + f{n} (λy. if y then x else x) in ", n + 1);
    let text = format!("let f0 = λx. 1 in {} f40 0", (0..40).map(step).collect::<String>());
    assert_eq!(refusal("p.lam", &text), Phase::Limit);
}

#[test]
fn a_flood_of_errors_is_cut() {
    let output = run(program("p.imp", &"x := 1;\n".repeat(1000)));
    assert_eq!(output.matches("unknown variable").count(), 50);
    assert!(output.contains("950 more errors"));
}

#[test]
fn json_that_would_grow_as_a_square_is_refused() {
    let listing = etape::Source::new("p.asm", "build 1\n".repeat(7000) + "stop");
    let refusal =
        etape::Compilation::assemble(listing).unwrap().json(Default::default()).unwrap_err();
    assert!(refusal.to_string().contains("the limit of 20000000 types on its stacks"));
}

#[test]
fn a_stage_file_past_the_limit_is_refused_from_its_header() {
    let tokens = program("p.expr", "1").advance(Stage::Lex, &Default::default(), &mut Vec::new());
    let mut bytes = tokens.unwrap().to_bytes().unwrap();
    bytes[15] = 9;
    let checksum = crc32fast::hash(&bytes[..24]);
    bytes[24..28].copy_from_slice(&checksum.to_le_bytes());
    let refusal = etape::Compilation::from_bytes("p.tokens", &bytes).unwrap_err();
    assert!(refusal.to_string().contains("passes the limit of 128 MiB"));
}

#[test]
fn a_picture_too_large_to_read_is_refused() {
    let mut shell = crate::shell::Shell::with_files(&[(
        "p.imp",
        &"(if !input = 0 then print(1));".repeat(1500),
    )]);
    assert!(shell.etape("emit p.imp --target cfg --format svg").contains("limit of 6000 nodes"));
}

#[test]
fn an_endless_trace_is_stopped() {
    let listing = etape::Source::new("p.asm", "goto 1");
    let mut options = etape::StackOptions::default();
    options.is_traced = true;
    let outcome = etape::run_unverified(&listing, &options, etape::Host::new(&mut std::io::sink()));
    assert!(outcome.unwrap_err().to_string().contains("the limit of 200000 instructions"));
}
