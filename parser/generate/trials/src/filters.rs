//! Lexers on their own, and filters between them and parsers.

use crate::modes::{State, Token, TokenKind, parse_filtered};

#[test]
fn a_grammar_without_productions_gives_a_lexer() {
    let tokens = crate::lexer_only::Lexer::new("abé c").map(|token| {
        let token = token.unwrap();
        (token.kind.name(), token.position.column, token.kind.is_ignored())
    });
    let expected =
        [("word", 1, false), ("accent", 3, false), ("blank", 4, true), ("word", 5, false)];
    assert_eq!(tokens.collect::<Vec<_>>(), expected);
}

#[test]
fn a_filter_drops_and_changes_tokens() {
    let tree = parse_filtered("a < b", |token, _| match token.kind {
        TokenKind::Word => Some(Token { text: token.text.to_uppercase().into(), ..token }),
        _ => None,
    });
    let expected = r#"text([piece.word(word "A" 1:1), piece.word(word "B" 1:5)])"#;
    assert_eq!(format!("{:?}", tree.unwrap()), expected);
}

#[test]
fn a_filter_switches_the_state_and_adds_tokens() {
    // A blank opens a string, which the end of the input closes.
    let tree = parse_filtered(" ?!", |token, lexer| match token.kind {
        TokenKind::Blank => {
            lexer.set_state(State::Raw);
            vec![Token { kind: TokenKind::Quote, ..token }]
        }
        TokenKind::EndOfInput => vec![Token { kind: TokenKind::Quote, ..token.clone() }, token],
        _ => vec![token],
    });
    let expected = r#"text([piece.string(quote " " 1:1, raw_text "?!" 1:2, quote "" 1:4)])"#;
    assert_eq!(format!("{:?}", tree.unwrap()), expected);
}
