//! The files of languages on the surface: preludes, programs of several files, and stage files.

use etape_tests::checkout;

use crate::shell::Shell;

const GRAMMAR: &str = "\
Tokens say = 'say'; def = 'def'; name = ['a' .. 'z']+; blank = (' ' | 10)+;
Ignored Tokens blank;
Productions
  file {-> program} = step* {-> New program.script([step.item])};
  step {-> item} = {say} say {-> New item.do(New exp.call('greet', []))}
    | {def} def name {-> New item.function([], name, [], Null, [], New exp.skip())};
Prelude 'library';
Abstract Syntax Tree Surface;";

#[test]
fn the_grammars_of_the_examples_are_clean() {
    for (grammar, program) in
        [("tiger/tiger.sablecc", "tiger/towers.tig"), ("pl0/pl0.sablecc", "pl0/collatz.pl0")]
    {
        let mut command = Shell::with_files(&[]).command("parse --syntax");
        let output =
            command.current_dir(checkout("examples")).args([grammar, program]).output().unwrap();
        assert_eq!(String::from_utf8_lossy(&output.stderr), "");
        assert!(output.stdout.starts_with(b"Script\n"));
    }
}

#[test]
fn a_prelude_is_read_checked_and_saved() {
    let mut shell = Shell::with_files(&[("g.sablecc", GRAMMAR), ("p.txt", "say")]);
    shell.etape("grammar check g.sablecc");
    shell.write("library/a.txt", b"def greet");
    shell.write("library/more/b.txt", b"def other\ndef def");
    shell.etape("grammar check g.sablecc\nparse p.txt --syntax g.sablecc");
    shell.write("library/more/b.txt", b"def other");
    shell.etape("lex p.txt --syntax g.sablecc -o p.tokens\ngrammar parse g.sablecc p.txt");
    std::fs::remove_dir_all(shell.path().join("library")).unwrap();
    shell.etape(
        "parse p.tokens -o p.ast
         show p.ast --library
         show p.ast --kernel
         eval p.ast --unchecked
         types p.ast --derivation
         emit p.ast --target postfix
         grammar generate g.sablecc -o generated",
    );
    assert_eq!([shell.read("p.tokens")[10], shell.read("p.ast")[10]], [2, 2]);
    insta::assert_snapshot!(shell.record.replace('\\', "/"));
}

#[test]
fn a_program_of_several_files_is_held_whole() {
    let mut shell = Shell::with_files(&[
        ("src/app/Main.java", "package app;\nclass Main { lib.Cell cell; }"),
        ("src/lib/Cell.java", "package lib;\nclass Cell { int x }"),
    ]);
    shell.etape("parse src/app/Main.java\nparse src/app/Main.java --message-format json");
    shell.write("src/lib/Cell.java", b"package lib;\nclass Cell { }");
    shell.etape("build src/app/Main.java --out-dir . --stop-after parse");
    std::fs::remove_dir_all(shell.path().join("src")).unwrap();
    shell.etape("show Main.tokens\nparse Main.tokens -o again.ast\nshow again.ast --positions");
    assert_eq!(shell.read("again.ast"), shell.read("Main.ast"));
    insta::assert_snapshot!(shell.record.replace('\\', "/"));
}

#[test]
fn a_grammar_of_the_core_may_supply_tokens() {
    let grammar = "Tokens a = 'a'; Productions s {-> program} = a {-> New program.value(\n\
        [New item.let('n', New exp.integer('21'))],\n\
        New exp.binary(New exp.variable('n'), New operator.add(), New exp.variable('n')))};\n\
        Abstract Syntax Tree Core;";
    let mut shell = Shell::with_files(&[("g.sablecc", grammar), ("p.txt", "a")]);
    assert_eq!(shell.etape("run p.txt --syntax g.sablecc"), "42\n");
}
