//! The `grammar` commands.

use crate::shell::Shell;

const LISTS: &str = "Tokens
  l_paren = '(';  r_paren = ')';  comma = ',';  semicolon = ';';
  word = [[33 .. 0xffff] - [['(' + ')'] + [',' + ';']]]+;  blank = (' ' | 10)+;
Ignored Tokens blank;
Productions
  file = line* {-> New file([line.value])};
  line {-> value} = value semicolon {-> value};
  value = {word} word | {list} l_paren value? more* r_paren {-> New value.list([value, more.value])};
  more {-> value} = comma value {-> value};
Abstract Syntax Tree
  file = value*;
  value = {word} word | {list} value*;";

#[test]
fn trees_in_every_format() {
    let mut shell = Shell::with_files(&[("g", LISTS), ("in", "(a, ());\n<b>&\"\\;")]);
    shell.etape(
        "grammar check g
         grammar parse g in --tokens
         grammar parse g in --positions
         grammar parse g in --cst
         grammar parse g in --format json
         grammar parse g --word <b>&\"\\; --format dot
         grammar parse g --word <b>&\"\\; --format svg",
    );
    insta::assert_snapshot!(shell.record);
}

#[test]
fn later_errors_are_reported_too() {
    let input = "(a b);\nc; d; e;\n(f, g;\nh; i; j;\n) ) , ) k; l; m;\n((n";
    let mut shell = Shell::with_files(&[("g", LISTS), ("in", input)]);
    shell.etape("grammar parse g in");
    insta::assert_snapshot!(shell.record);
}

#[test]
fn conflicts_explain_themselves() {
    let tokens = "Tokens a = 'a'; b = 'b'; c = 'c'; x = 'x'; y = 'y'; plus = '+'; times = '*';\nProductions\n";
    let grammars = [
        ("operators", "e = {sum} [l]:e plus [r]:e\n  | {product} [l]:e times [r]:e\n  | {a} a;"),
        ("dangling", "s = {short} a s\n  | {long} a [t]:s b [e]:s\n  | {x} x;"),
        ("twice", "s = c p y;\np = {one} q | {two} r;\nq = a+;\nr = a b?;"),
        (
            "far",
            "s = {one} p b x | {two} q b y;\np = {more} p a | {last} a;\nq = {more} q a | {last} a;",
        ),
        ("merged", "s = {one} a p x | {two} b q x | {three} a q y | {four} b p y;\np = c;\nq = c;"),
    ];
    let mut shell = Shell::with_files(&[]);
    for (name, productions) in grammars {
        shell.write(name, format!("{tokens}{productions}").as_bytes());
        shell.record += &format!("\n==== {name}\n{productions}\n");
        shell.etape(&format!("grammar check {name} --no-inline"));
    }
    shell.etape("grammar check merged\ngrammar parse merged --word bcy\ngrammar check far");
    insta::assert_snapshot!(shell.record);
}

#[test]
fn generating_overwrites_only_generated_files() {
    let mut shell = Shell::with_files(&[("g", LISTS), ("mod.rs", "// mine")]);
    assert!(shell.etape("grammar generate g -o .").contains("etape did not generate it"));
    assert_eq!(shell.read("mod.rs"), b"// mine");
    assert!(shell.etape("grammar generate g -o out\ngrammar generate g -o out").contains("mod.rs"));
}
