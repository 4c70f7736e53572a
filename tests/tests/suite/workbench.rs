//! Each notation of a grammar, and each thing that can be wrong with one.

use etape_tests::checkout;

use crate::shell::Shell;

fn example(name: &str) -> String {
    std::fs::read_to_string(checkout(&format!("examples/grammars/{name}"))).unwrap()
}

#[test]
fn every_notation_gives_the_same_grammar() {
    let mut shell = Shell::with_files(&[
        ("plain.cfg", "S -> a S b | T\nT -> ε | '|'"),
        ("arrows.cfg", "# a comment\r\nS → a S b\r\n  | T\r\nT ::= epsilon|\"|\""),
        ("grammophone", "S -> a S b\n | T .\nT -> | '|' ."),
        (
            "rules.y",
            "%{ int x; %}\n%token a b\n%%\nS : a S b { f(\"}\"); } | T /* ; */\nT : %empty | '|' ;\n%%\nint main() {",
        ),
        ("letters", "S -> aSb | T\nT -> ε | '|'"),
    ]);
    let expected = shell.etape("grammar transform plain.cfg --op left-factor");
    assert_eq!(expected, "S -> a S b | T\nT -> ε | '|'\n");
    for name in ["arrows.cfg", "grammophone", "rules.y", "letters --letters"] {
        assert_eq!(
            shell.etape(&format!("grammar transform {name} --op left-factor")),
            expected,
            "{name}"
        );
    }
}

#[test]
fn the_examples() {
    let names = ["arithmetic.y", "assignments.cfg", "declarations.ag", "binary.ag"];
    let texts = names.map(example);
    let mut shell = Shell::with_files(
        &names.into_iter().zip(texts.iter().map(String::as_str)).collect::<Vec<_>>(),
    );
    shell.etape(
        "grammar parse arithmetic.y --word -NUMBER*NUMBER-NUMBER
         grammar analyze assignments.cfg
         grammar table assignments.cfg --method ll1 --format markdown
         grammar parse assignments.cfg --word *id --method ll1
         grammar parse assignments.cfg --word id=* --trace --format latex
         grammar attributes declarations.ag --word realx,y
         grammar attributes binary.ag --word 1.01 --trace",
    );
    shell.write("input", b"real x, y");
    shell.etape("grammar attributes declarations.ag input");
    insta::assert_snapshot!(shell.record);
}

#[test]
fn wrong_grammars() {
    let mut shell = Shell::with_files(&[]);
    for text in ["S -> aSb | ε", "S a b", "S -> a B\na B -> a b", "S -> S a"] {
        shell.write("g.cfg", text.as_bytes());
        shell.etape("grammar transform g.cfg --op cnf");
    }
    let declared = "synthesised s of S A\ninherited i of A\n";
    for rules in [
        "S -> A { S.s = 1 }\nA -> a { A.s = 1 }",
        "S -> A { S.s = 1; A.i = 1; A.i = 2 }\nA -> a { A.s = 1 }",
        "S -> A { S.s = 1; A.i = A.s }\nA -> a { A.s = A.i }",
        "S -> A A { S.s = A.s }\nA -> a { A.s = 1 }",
        "S -> A { S.s = A.s; A.i = 0 }\nA -> a { A.s = 1 / A.i }",
    ] {
        shell.write("g.ag", format!("{declared}{rules}").as_bytes());
        shell.etape("grammar attributes g.ag --word a");
    }
    shell.etape("regex (a\nregex a**|*\nregex [z-a]\nregex a{3,2}\nregex (a|b)*a(a|b){39}");
    insta::assert_snapshot!(shell.record);
}

/// Bison 3.8 finds one conflict in each of the first two, and none in the others.
#[test]
fn yacc_files_have_the_conflicts_that_bison_finds() {
    let mut shell = Shell::with_files(&[
        ("tie.y", "%precedence '+'\n%%\ne : e '+' e | 'n' ;"),
        ("middle.y", "%token A B C\n%%\ns : { f(); } A B | A C { g(); } ;"),
        ("namesakes.y", "%token n\n%%\ns : a | b ;\na : n ;\nb : 'n' ;"),
        ("levels.y", "%precedence 't'\n%precedence 'e'\n%%\ns : 't' s | 't' s 'e' s | 'x' ;"),
    ]);
    assert!(shell.etape("grammar check tie.y").starts_with("error[conflict]"));
    assert!(shell.etape("grammar check middle.y").contains("it has 1 conflict"));
    assert!(shell.etape("grammar check namesakes.y").ends_with("is LALR(1)\n"));
    assert_eq!(shell.etape("grammar check levels.y"), "levels.y: the grammar is LALR(1)\n");
}

#[test]
fn other_spellings_are_not_passed_over() {
    let mut shell = Shell::with_files(&[
        ("lambda.cfg", "S -> a S b | λ"),
        ("terms.cfg", "T -> λ x T | x # x"),
        ("comment.cfg", "S -> a S b | ε # balanced"),
        ("letters.cfg", "S -> aSb | ε"),
        ("commas.pda", "start p Z\np, a, Z -> p, A Z"),
        ("root.ag", "synthesised v of S\nS -> a { S.v = 1.5 }"),
    ]);
    shell.etape(
        "grammar transform lambda.cfg --op remove-useless
         grammar check terms.cfg
         grammar check comment.cfg
         grammar check letters.cfg --letters
         pda commas.pda",
    );
    insta::assert_snapshot!(shell.record);
    let json = shell.etape("grammar attributes root.ag --word a --format json");
    assert!(json.contains(r#""output":["v = 1.5"]"#), "{json}");
}
