use insta::assert_snapshot;

use crate::show::{scans, tables};

const WORDS: &str = "Tokens
  if = 'if'; and = '&&'; lambda = 0x3bb;
  name = [Letter - 0x3bb]+;
  string = '\"' [[32 .. 0xffff] - ['\"' + '\\']]* '\"';
  blank = (' ' | 10)+;
Ignored Tokens blank;";

#[test]
fn longest_match_then_first_declared() {
    assert_snapshot!(scans(WORDS, &["if iffy λxλé \"🦀\""]));
}

#[test]
fn lexical_errors() {
    let inputs =
        ["a @#$ b € c\u{200b}", "a & b", "a \"open", "\"open\nb", "\"a\\q\" skipped\nkept ?"];
    assert_snapshot!(scans(WORDS, &inputs));
}

#[test]
fn errors_are_bounded() {
    let errors = tables(WORDS).scan(&"? ".repeat(1000)).1;
    assert_eq!(errors.len(), 20);
    assert_eq!(errors[19].notes, ["more lexical errors follow"]);
}

#[test]
fn lexer_states() {
    let grammar = "States code, comment, text;
Tokens
  {code->Push comment, comment->Push comment} open = '(*';
  {comment->Pop, code->Pop} close = '*)';
  {comment} inside = [0 .. 0xffff];
  {code->text, text->code} quote = ''';
  {code} letter = ['a' .. 'z'];
  {text} word = ['a' .. 'z']+;
Ignored Tokens open, close, inside;";
    assert_snapshot!(scans(grammar, &["ab(*c(*d*)e*)'fg'h", "(**)a(*b(*c*)", "a*)b"]));
}

#[test]
fn fences() {
    let grammar = "Tokens
  quoted = '{' ['a' .. 'z']* '|' Fenced;
  long = '[' '='* '[' Fenced;
  x = 'x';";
    assert_snapshot!(scans(grammar, &["{id|a|}|id}x{||}", "[==[ ]] ]==]x", "x{id|a|}"]));
}

#[test]
fn look_aheads() {
    let grammar = "Tokens
  called = ['a' .. 'z']+ / '(';
  name = ['a' .. 'z']+;
  open = '(';
  open_empty = '(' / ' '* ')';
  close = ')';
  blank = ' ';
Ignored Tokens blank;";
    assert_snapshot!(scans(grammar, &["fun(x) go(  )"]));
}
