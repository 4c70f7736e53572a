use etape_grammar::{Child, EndOfInput, ParseOptions, Tables, core_alternatives};
use etape_lexer::Span;
use insta::assert_snapshot;

use crate::show::{parses, tables};

pub(crate) const CALCULATOR: &str = include_str!("calculator.sablecc");

#[test]
fn precedence() {
    let inputs = [
        "1 + 2 * 3 + 4",
        "2 ^ 3 ^ 4",
        "-2 ^ 2 × 3",
        "(1 - 2) * 3",
        "if a then if b then 1 else 2",
        "let é = 1 in é < f() + g(1, 2, 3)",
    ];
    assert_snapshot!(parses(CALCULATOR, &inputs));
}

#[test]
fn syntax_errors() {
    let inputs =
        ["", "1 +  ", "f(1, (2) 3", "f(", "let 1", "if 1 thne 2", "lett x = 1", "1 < 2 < 3", "1)"];
    assert_snapshot!(parses(CALCULATOR, &inputs));
}

/// After `a c`, the merged state reduces on `y` too, and then no longer knows that `d` could come.
#[test]
fn merged_states_do_not_change_what_is_expected() {
    let grammar = "Tokens a = 'a'; b = 'b'; c = 'c'; d = 'd'; x = 'x'; y = 'y';
Productions s = {a} a inner x | {b} b inner y; inner = c d?;";
    assert_snapshot!(parses(grammar, &["acy", "ac", "bcx"]));
}

#[test]
fn without_a_tree_section_the_productions_are_the_tree() {
    let grammar = "\u{feff}Package org.Example;\r\nTokens a = 'a'; b = 'b'; c = 'c';\r
Productions s = T.a? b* [rest]:P.a+ end; a = c; end = ;";
    assert_snapshot!(parses(grammar, &["abbcc", "c"]));
}

#[test]
fn the_five_transformations() {
    let grammar = "Tokens key = ['a'..'z']; digit = ['0'..'9']; dash = '-'; dot = '.';
Productions
  table = [head]:row stop [rest]:row* {-> New table(head.key, head.key, [rest.key], [head.cell, rest.cell])};
  row {-> key cell?} = {full} key digit {-> key New cell(digit)} | {blank} key dash {-> key Null};
  stop {-> } = dot {-> };
Abstract Syntax Tree
  table = [title]:key [again]:key [keys]:key* cell*;
  cell = digit;";
    assert_snapshot!(parses(grammar, &["a1.b-c3", "a-."]));
}

#[test]
fn a_grammar_may_target_the_core() {
    let grammar = "Tokens lower = ['a'..'z']; upper = ['A'..'Z']; exp = '!';
Productions
  program = item {-> New program.value([], item.exp)};
  item {-> exp} = {name} name {-> New exp.variable(name.token)} | {not} exp item {-> New exp.not(item.exp)};
  name {-> token} = {a} lower {-> lower} | {b} upper {-> upper};
Abstract Syntax Tree Core;";
    let tables = tables(grammar);
    assert!(tables.targets_core());
    assert_eq!(core_alternatives()[0].0, "program");
    for (kind, (production, alternative)) in (0..).zip(core_alternatives()) {
        assert_eq!(tables.node_name(kind), (production.as_str(), alternative.as_deref()));
    }
    assert_snapshot!(parses(grammar, &["!x", "X"]));
}

#[test]
fn the_end_of_the_input_has_two_places() {
    let (tables, text) = (tables(CALCULATOR), "1 +  ");
    let tokens = tables.scan(text).0;
    let place = |end| {
        let mut options = ParseOptions::default();
        options.end = end;
        let error = tables.parse_with(text, &tokens, options).unwrap_err();
        (error.token, error.diagnostic.span())
    };
    assert_eq!(place(EndOfInput::AfterLastToken), (2, Some(Span::new(3, 3))));
    assert_eq!(place(EndOfInput::EndOfText), (2, Some(Span::new(5, 5))));
}

#[test]
fn long_lists_are_linear_whichever_way_they_grow() {
    let text = "x".repeat(300_000);
    for more in ["items x {-> [items.x, x]}", "x items {-> [x, items.x]}"] {
        let tables = tables(&format!(
            "Tokens x = 'x';
             Productions s = items {{-> New s([items.x])}};
               items {{-> x*}} = {{none}} {{-> []}} | {{more}} {more};
             Abstract Syntax Tree s = x*;"
        ));
        let tokens = tables.scan(&text).0;
        let tree = tables.parse(&text, &tokens).unwrap();
        let Child::List(list) = tree.root().child(0) else { panic!("not a list") };
        assert_eq!(list.len(), text.len());
        let mut pairs = list.iter().zip(tokens);
        assert!(pairs.all(|(item, token)| matches!(item, Child::Token(same) if same == token)));
    }
}

/// `sums.rs` is the output of `to_rust`, so this shows that it compiles and loses nothing.
#[test]
fn generated_source_is_the_same_tables() {
    static GENERATED: Tables = include!("sums.rs");
    let built = tables(include_str!("sums.sablecc"));
    if std::env::var("INSTA_UPDATE").is_ok_and(|mode| mode == "always") {
        let path = concat!(env!("CARGO_MANIFEST_DIR"), "/tests/grammar/sums.rs");
        std::fs::write(path, built.to_rust() + "\n").unwrap();
    }
    assert_eq!(GENERATED, built);
    assert_eq!(include_str!("sums.rs").trim_end(), built.to_rust());
}
