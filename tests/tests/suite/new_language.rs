//! A grammar alone makes a language.

use std::fmt::Write;
use std::fs::read_to_string;

use etape::{Compilation, Source, Stage, Syntax};
use etape_tests::{checkout, run};

use crate::languages::assert_same_everywhere;
use crate::shell::Shell;

fn syntax(grammar: &str) -> Syntax {
    let (syntax, diagnostics) = Syntax::from_grammar(&Source::new("grammar", grammar));
    syntax.unwrap_or_else(|| panic!("{diagnostics:#?}"))
}

fn mini_c() -> Syntax {
    syntax(&read_to_string(checkout("examples/mini-c/mini_c.sablecc")).unwrap())
}

#[test]
fn programs_in_mini_c() {
    let (syntax, mut text) = (mini_c(), String::new());
    let cases = read_to_string(checkout("tests/programs/mini-c/cases.c")).unwrap();
    for (title, source) in cases.split("==== ").filter_map(|case| case.split_once('\n')) {
        let program = Compilation::new(Source::new("p.c", source.trim_end()), syntax.clone());
        assert_same_everywhere(title, &program);
        writeln!(text, "==== {title}\n{source}----\n{}", run(program)).unwrap();
    }
    insta::assert_snapshot!(text);
}

#[test]
fn the_example_resumes_from_each_stage_with_no_grammar() {
    let source = Source::new("gcd.c", read_to_string(checkout("examples/mini-c/gcd.c")).unwrap());
    let mut program = Compilation::new(source, mini_c());
    for &stage in Stage::ALL {
        let bytes =
            program.advance(stage, &Default::default(), &mut Vec::new()).unwrap().to_bytes();
        program = Compilation::from_bytes("gcd", &bytes.unwrap()).unwrap();
        assert_eq!(run(program.clone()), "21\n40\n");
    }
}

#[test]
fn a_grammar_must_target_the_core() {
    let mut shell =
        Shell::with_files(&[("g.sablecc", "Tokens a = 'a';\nProductions s = a;"), ("p", "a")]);
    assert!(shell.etape("run p --syntax g.sablecc").contains("does not target the core tree"));
}

#[test]
fn a_class_in_a_block_is_refused_whatever_its_name() {
    let grammar = "Tokens name = 'A' | 'B' | 'Object'; colon = ':'; open = '('; close = ')';
        Productions
          program = item* {-> New program.commands([item])};
          item = {class} name colon [parent]:name {-> New item.class(name, parent, [])}
            | {block} open item* close {-> New item.do(New exp.block([item], Null))};
        Abstract Syntax Tree Core;";
    for text in ["A:Object(B:A)", "A:Object(A:A)"] {
        let said = run(Compilation::new(Source::new("p", text), syntax(grammar)));
        assert!(said.contains("a class can only be declared at the top level"), "{said}");
    }
}
