//! The evaluator, the stack machine and the engine agree.

use etape::{EvalOptions, Optimisation, RunOptions, Stage};
use etape_tests::differential::{agreed_result, assert_assembles, observe};
use etape_tests::generate::{self, LANGUAGES};
use etape_tests::{files_in, options, program, read_cases, read_program};

#[test]
fn on_random_programs() {
    let count = std::env::var("ETAPE_PROGRAMS").map_or(300, |count| count.parse().unwrap());
    let mut with_output = 0;
    for seed in 0..count {
        let language = LANGUAGES[seed as usize % LANGUAGES.len()];
        let text = generate::program(language, seed);
        let result = agreed_result(program(&format!("random.{language}"), &text));
        let result =
            result.unwrap_or_else(|difference| panic!("seed {seed}:\n{text}\n{difference}"));
        with_output += u64::from(result.is_some_and(|it| !it.starts_with("error")));
    }
    assert!(with_output > count * 2 / 3, "only {with_output} programs got anywhere");
}

#[test]
fn on_the_accepted_cases() {
    for (title, case) in
        files_in("tests/programs/accepted").iter().flat_map(|file| read_cases(file))
    {
        let typed = case.advance(Stage::Check, &Default::default(), &mut Vec::new()).unwrap();
        let compiled =
            typed.clone().advance(Stage::Compile, &Default::default(), &mut Vec::new()).unwrap();
        let expected = observe(|host| compiled.run(&RunOptions::default(), host));
        assert_eq!(
            observe(|host| compiled.run_on_stack_machine(&Default::default(), host)),
            expected,
            "{title}"
        );
        // Only the evaluator can show the code of a function.
        if !["<fun>\n", "<code>\n"].contains(&expected.as_str()) {
            assert_eq!(
                observe(|host| typed.evaluate(&EvalOptions::default(), host)),
                expected,
                "{title}"
            );
        }
    }
}

#[test]
fn with_ocaml() {
    // These two take millions of steps.
    for file in crate::ml::programs()
        .filter(|file| !file.ends_with("handlers.ml") && !file.ends_with("closures_in_loops.ml"))
    {
        crate::ml::assert_prints_as_ocaml(&file, &["eval"]);
        crate::ml::assert_prints_as_ocaml(&file, &["run", "--machine", "stack"]);
    }
}

#[test]
fn every_listing_assembles_to_the_same_code() {
    let wide = format!(
        "let x = ({}1) let f y = fst (y, x) let () = ignore (f (Some x), ref x)",
        "1.5, ".repeat(120)
    );
    let cases = files_in("tests/programs/accepted")
        .into_iter()
        .flat_map(|file| read_cases(&file))
        .map(|case| case.1);
    for source in cases
        .chain(crate::ml::programs().map(|file| read_program(&file)))
        .chain([program("wide.ml", &wide)])
    {
        assert_assembles(
            &source.advance(Stage::Compile, &options(Optimisation::Full), &mut Vec::new()).unwrap(),
        );
    }
}
