//! Snapshots of every stage of every language. Each shows the input above the output.

use std::fmt::Write;
use std::path::Path;

use etape::{Compilation, Optimisation, RunOptions, Stage};
use etape_tests::{files_in, options, read_cases, read_program, run, stressed, transcript};

fn snapshot(kind: &str, file: &Path, text: String) {
    let name = format!("{kind}-{}", file.file_name().unwrap().to_string_lossy());
    insta::with_settings!({prepend_module_to_snapshot => false, omit_expression => true}, {
        insta::assert_snapshot!(name, text);
    });
}

fn at(stage: Stage, level: Optimisation, program: &Compilation) -> Compilation {
    program.clone().advance(stage, &options(level), &mut Vec::new()).unwrap()
}

/// The call stack is left out, since tail calls shorten it.
fn without_calls(transcript: &str) -> &str {
    transcript.split("  = note: call stack").next().unwrap().trim_end_matches([' ', '|', '\n'])
}

pub(crate) fn assert_same_everywhere(title: &str, program: &Compilation) {
    let usual = run(program.clone());
    for level in [Optimisation::None, Optimisation::Full] {
        for options in stressed() {
            let other = transcript(program.clone(), level, &options);
            assert_eq!(
                without_calls(&other),
                without_calls(&usual),
                "{title}: {level:?}, {options:?}"
            );
        }
    }
}

#[test]
fn every_stage() {
    for file in files_in("tests/programs/stages") {
        let program = read_program(&file);
        let mut text = program.source().text.clone();
        for &stage in Stage::ALL {
            let form = at(stage, Optimisation::None, &program).text(Default::default());
            write!(text, "\n---- {} -O0\n{form}", stage.command()).unwrap();
        }
        let optimised = at(Stage::Compile, Optimisation::Full, &program).text(Default::default());
        write!(text, "\n---- compile\n{optimised}\n---- run\n{}", run(program)).unwrap();
        snapshot("stages", &file, text);
    }
}

#[test]
fn accepted_programs() {
    for file in files_in("tests/programs/accepted") {
        let mut text = String::new();
        for (title, program) in read_cases(&file) {
            assert_same_everywhere(&title, &program);
            let types = at(Stage::Check, Optimisation::Full, &program).signature().unwrap();
            let source = program.source().text.clone();
            writeln!(text, "==== {title}\n{source}\n----\n{types}----\n{}", run(program)).unwrap();
        }
        snapshot("accepted", &file, text);
    }
}

#[test]
fn refused_programs() {
    for file in files_in("tests/programs/refused") {
        let mut text = String::new();
        for (title, program) in read_cases(&file) {
            let source = program.source().text.clone();
            let outcome = program.advance(Stage::Compile, &Default::default(), &mut Vec::new());
            let failure = outcome.err().unwrap_or_else(|| panic!("accepted: {title}"));
            writeln!(text, "==== {title}\n{source}\n----\n{failure}\n").unwrap();
        }
        snapshot("refused", &file, text);
    }
}

/// Each is refused, or else ends in a fault.
#[test]
fn faulty_programs() {
    for file in files_in("tests/programs/faulty") {
        let mut text = String::new();
        for (title, program) in read_cases(&file) {
            let source = program.source().text.clone();
            let outcome = run(program);
            assert!(outcome.contains("error["), "accepted: {title}");
            writeln!(text, "==== {title}\n{source}\n----\n{outcome}\n").unwrap();
        }
        snapshot("faulty", &file, text);
    }
}

#[test]
fn examples() {
    let mut text = String::new();
    for file in files_in("examples") {
        let program = read_program(&file);
        let name = program.source().name.clone();
        assert_same_everywhere(&name, &program);
        let output = transcript(program, Optimisation::Full, &RunOptions::default());
        writeln!(text, "==== {name}\n{output}").unwrap();
    }
    snapshot("output-of", Path::new("examples"), text);
}
