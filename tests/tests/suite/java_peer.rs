//! Java means what it means to OpenJDK 17, whose answers are recorded here.

use etape::{EvalOptions, RunOptions, Stage};
use etape_tests::checkout;
use etape_tests::java::peer::{advance, check, outcome, refused_lines};
use etape_tests::java::recorded;

const ACCEPTED: [usize; 0] = [];

fn assert_recorded(path: &str, found: &str) {
    let expected = std::fs::read_to_string(checkout(path)).unwrap();
    for (line, (found, expected)) in (1..).zip(found.lines().zip(expected.lines())) {
        assert_eq!(found, expected, "{path}:{line}; for a new checksum, run `java-peer record`");
    }
    assert_eq!(found.lines().count(), expected.lines().count());
}

/// What the evaluator, the stack machine and the engine all give.
fn run_everywhere(text: &str) -> String {
    let typed = advance(text, Stage::Check).unwrap();
    let evaluated = outcome(|host| typed.evaluate(&EvalOptions::default(), host));
    let compiled = typed.advance(Stage::Compile, &Default::default(), &mut Vec::new()).unwrap();
    assert_eq!(outcome(|host| compiled.run_on_stack_machine(&Default::default(), host)), evaluated);
    assert_eq!(outcome(|host| compiled.run(&RunOptions::default(), host)), evaluated);
    evaluated
}

/// The lines of the errors in a body of `main`.
fn refusals(body: &str) -> Vec<usize> {
    let text = format!("class Main {{ public static void main(String[] words) {{ {body} }} }}");
    refused_lines(&check(&text))
}

#[test]
fn random_programs_print_what_java_prints() {
    assert_recorded(recorded::RUNS, &recorded::runs(run_everywhere));
}

#[test]
fn mutants_get_the_verdict_of_javac() {
    assert_recorded(recorded::VERDICTS, &recorded::verdicts(check));
}

#[test]
fn only_the_nearest_label_of_a_loop_continues_it() {
    assert_eq!(refusals("far: near: for (;;) {\n continue far; }"), [2]);
    assert_eq!(
        refusals("far: near: for (;;) { if (words == null) continue near; break far; }"),
        ACCEPTED
    );
}

#[test]
fn an_assigned_handler_variable_throws_its_declared_class() {
    let in_handler = |body| refusals(&format!("try {{ }} catch (Exception e) {{ {body} }}"));
    assert_eq!(in_handler("throw e;"), ACCEPTED);
    assert_eq!(in_handler("e = null;\n throw e;"), [2]);
    assert_eq!(in_handler("try { throw e; } catch (Exception again) { e = null; }"), ACCEPTED);
    assert_eq!(
        in_handler("try { throw e; } catch (Exception again) { e = null;\n throw again; }"),
        [2]
    );
}

#[test]
fn a_return_that_is_given_up_leaves_the_pending_result() {
    let text = r#"class Main {
        static int byBreak() {
            try { return 1; } finally { out: try { return 2; } finally { break out; } }
        }
        static String byThrow() {
            try { return "first"; } finally {
                try { try { return "second"; } finally { throw new Error(); } } catch (Error e) { }
            }
        }
        public static void main(String[] words) { System.out.println(byBreak() + byThrow()); }
    }"#;
    assert_eq!(run_everywhere(text), "1first\nexit 0\n");
}
