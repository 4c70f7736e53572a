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

#[test]
fn every_command_warns() {
    let mut shell = Shell::with_files(&[
        ("g.cfg", "S -> a Y"),
        ("g.ag", "S -> a Y"),
        ("g.sablecc", "Tokens a = 'a'; n = [0-9]; Productions s = a n?;"),
        ("g.pda", "start p Z\np a Z -> p λ"),
    ]);
    for (file, words) in [("g.cfg", "`Y` has no rule"), ("g.sablecc", "`['0' .. '9']`")] {
        for command in [
            "grammar check {}",
            "grammar analyze {} --format json",
            "grammar table {}",
            "grammar transform {} --op cnf",
            "grammar parse {} --word a",
            "grammar parse {} --word a --method cyk",
            "grammar compare {} {}",
            "explore {}",
        ] {
            let said = shell.etape(&command.replace("{}", file));
            assert!(said.contains("warning[grammar]") && said.contains(words), "{command}: {said}");
        }
    }
    for command in ["grammar attributes g.ag", "pda g.pda", "regex a --equivalent a+b"] {
        assert!(shell.etape(command).contains("warning[grammar]"), "{command}");
    }
}

#[test]
fn sablecc_sets_that_are_written_as_in_other_tools() {
    let mut shell = Shell::with_files(&[]);
    let mut check = |pattern: &str| {
        shell.write("g.sablecc", format!("Tokens t = {pattern};").as_bytes());
        shell.etape("grammar check g.sablecc")
    };
    for (pattern, mend) in [
        ("[0-9]+", "`['0' .. '9']`"),
        ("[0..9]", "`['0' .. '9']`"),
        ("['a'-'f']", "`['a' .. 'f']`"),
        ("[a-f]", "`['a' .. 'f']`"),
        ("0 | 1", "`'0' | '1'`"),
    ] {
        assert!(check(pattern).contains(mend), "{pattern}");
    }
    for pattern in ["[['a' .. 'z'] - 'e']", "[0 .. 9] | [11 .. 127]", "9 | 10 | 32"] {
        assert_eq!(check(pattern), "g.sablecc: 1 token\n");
    }
}

#[test]
fn a_sablecc_word_may_end_with_its_marker_and_its_latex_tree_is_indented() {
    let mut shell =
        Shell::with_files(&[("g.sablecc", "Tokens a = 'a'; Productions s = t; t = a;")]);
    for options in ["", " --method earley", " --format latex"] {
        let plain = shell.etape(&format!("grammar parse g.sablecc --word a{options}"));
        assert_eq!(shell.etape(&format!("grammar parse g.sablecc --word a${options}")), plain);
    }
    let latex = shell.etape("grammar parse g.sablecc --word a --format latex");
    assert!(latex.contains(r"\texttt{~~t}") && latex.contains(r"\texttt{~~~~a}"), "{latex}");
}
