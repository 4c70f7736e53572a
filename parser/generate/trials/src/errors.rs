//! What a refused text or grammar is told.

use std::path::Path;

use etape_generate::{MARKER, build_into, generate};
use etape_lexer::Source;

use crate::{lists, modes};

#[test]
fn lexical_errors() {
    let message = |text| modes::parse(text).unwrap_err().to_string();
    assert_eq!(message("a\n é\t"), "2:3: no token matches `\\t`");
    assert_eq!(message("a\u{a0}"), "1:2: no token matches `\\u{a0}`");
    assert_eq!(message("{ab c"), "1:1: no token matches `{ab `");
    assert_eq!(message("a /* /* */"), "1:3: this `/*` is never closed");
    assert_eq!(message("a {x| |}"), "1:3: this `{x|` is never closed");
    assert_eq!(message("a */"), "1:3: this `*/` closes nothing");
}

#[test]
fn syntax_errors_list_exactly_what_could_come() {
    let message = |text| lists::parse(text).unwrap_err().to_string();
    assert_eq!(message("- "), "1:3: expected `-` or digit, but found the end of the input");
    assert_eq!(message("-1 a"), "1:4: expected the end of the input, but found `a`");
    assert_eq!(
        message("= a <"),
        "1:5: expected `!`, letter, digit or the end of the input, but found `<`"
    );
    assert_eq!(
        modes::parse("\"a").unwrap_err().to_string(),
        "1:3: expected `\"`, but found the end of the input"
    );
}

#[test]
fn a_lexer_stops_after_its_first_error() {
    let kinds: Vec<_> =
        modes::Lexer::new("a?b").map(|next| next.map(|token| token.kind).ok()).collect();
    assert_eq!(kinds, [Some(modes::TokenKind::Word), None]);
}

#[test]
fn only_a_sound_grammar_gives_files() {
    let files = generate(&Source::new("good", "Tokens a = 'a'; Productions p = a;")).0.unwrap();
    assert_eq!(files[0].name, "mod.rs");
    assert!(files.iter().all(|file| file.text.lines().next() == Some(MARKER)));
    let (files, diagnostics) = generate(&Source::new("bad", "Productions p = q;"));
    assert_eq!((files, diagnostics.len()), (None, 1));
}

#[test]
fn a_failed_build_shows_why() {
    let folder = Path::new(env!("OUT_DIR")).join("refused");
    let report = |grammar| format!("{:?}", build_into(Path::new(grammar), &folder).unwrap_err());
    assert!(report("absent.sablecc").contains("cannot read `absent.sablecc`"));
    assert!(report("Cargo.toml").contains("--> Cargo.toml:"));
    assert!(!folder.exists());
}
