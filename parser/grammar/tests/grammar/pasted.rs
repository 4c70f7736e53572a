//! Grammars and inputs that come from a PDF, a word processor or another system.

use etape_grammar::compile;
use etape_lexer::{LineIndex, Source};

use crate::show::tables;

const CLEAN: &str = "/* Sums. */
Tokens // all of them
  fix = 'x'*  'y'; quote = '''; other = [['a' .. 'z'] - 'x'] | '-';
Productions
  s {-> s} = fix {-> New s(fix)};
Abstract Syntax Tree s = fix;";

fn first_error(grammar: &str) -> String {
    let error = compile(&Source::new("grammar", grammar)).1.remove(0);
    let start = error.span().expect("a place").start;
    format!("{}: {}", LineIndex::new(grammar).position(start), error.message)
}

#[test]
fn a_pasted_grammar_gives_the_same_tables() {
    let changes = [
        (" ", "\u{a0}"),
        (" ", "\u{2003}"),
        ("ok", "o\u{200b}k\u{ad}"),
        ("->", "→"),
        ("->", "−>"),
        (" - ", " – "),
        ("*", "∗"),
        ("'", "’"),
        ("'y'", "‘y’"),
        ("fix {", "ﬁx {"),
        ("\n", "\r\n"),
        ("\n", "\r"),
    ];
    for (typed, pasted) in changes {
        assert!(tables(&CLEAN.replace(typed, pasted)) == tables(CLEAN), "{pasted:?}");
    }
}

#[test]
fn quotes_hold_what_they_hold() {
    let tables = tables("Tokens minus = '−'; word = 'l’a';");
    assert_eq!(tables.scan("−l’a").0.len(), 2);
    assert_eq!(first_error("Tokens word = 'l’a'; b = '−';\r?!"), "2:2: unexpected character `!`");
}

#[test]
fn a_guess_is_refused_with_what_to_type() {
    assert_eq!(
        first_error("Tokens\rminus = ’−’;"),
        "2:10: these quotes hold `−` (U+2212), a minus sign: type `-`, or write 0x2212 outside \
         quotes if it is meant"
    );
    assert_eq!(
        first_error("Tokens\u{a0}ﬁ = “a”;"),
        "1:12: unexpected character `“` (U+201C), a typographic quote: type `'`"
    );
    assert_eq!(first_error("Tokens\u{a0}ﬁ = ﬂ;"), "1:12: there is no helper named `fl`");
}
