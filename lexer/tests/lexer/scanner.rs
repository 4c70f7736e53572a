use etape_lexer::automata::Regexes;
use etape_lexer::scanner::{Extent, Lexicon, Scanner, Switch, TokenDefinition};
use etape_lexer::{Span, Token, TooLarge};
use proptest::prelude::*;

use crate::expression::{Expression, expression, letter, seeded};

fn scanner(expressions: &[Expression]) -> Result<Scanner, TooLarge> {
    let mut regexes = Regexes::default();
    let tokens = expressions.iter().map(|expression| {
        let regex = expression.add_to(&mut regexes);
        let (name, modes) = ("word".into(), vec![(0, Switch::Stay)]);
        TokenDefinition {
            name,
            regex,
            spelling: regex,
            modes,
            ignored: false,
            extent: Extent::Match,
        }
    });
    let tokens = tokens.collect();
    Scanner::new(&Lexicon { regexes, modes: vec!["initial".into()], tokens })
}

/// The tokens before the first error, and the offset of that error.
fn scan_by_definition(expressions: &[Expression], text: &str) -> (Vec<Token>, Option<u32>) {
    let mut tokens = Vec::new();
    let mut start = 0;
    while start < text.len() {
        let ends = expressions.iter().map(|each| each.ends(text, &[start].into()).pop_last());
        match ends.enumerate().rev().max_by_key(|&(_, end)| end) {
            Some((kind, Some(end))) if end > start => {
                tokens.push(Token { kind: kind as u32, span: Span::new(start as u32, end as u32) });
                start = end;
            }
            _ => return (tokens, Some(start as u32)),
        }
    }
    (tokens, None)
}

proptest! {
    #![proptest_config(seeded())]

    /// Long runs of a letter, with a token for any one letter, make the scanner back up a long way.
    #[test]
    fn the_longest_match_wins_then_the_first(
        mut expressions in prop::collection::vec(expression(), 1..4),
        (repeated, closing) in (expression(), letter()),
        has_fallback: bool,
        runs in prop::collection::vec((letter(), prop_oneof![1..3usize, 30..70usize]), 0..5),
    ) {
        let parts = vec![Expression::Star(repeated.into()), Expression::Range(closing, closing)];
        expressions.push(Expression::Sequence(parts));
        expressions.extend(has_fallback.then_some(Expression::Range('a', '🦀')));
        let text: String = runs.into_iter().flat_map(|(letter, count)| vec![letter; count]).collect();
        let (expected, error) = scan_by_definition(&expressions, &text);
        let (mut tokens, errors) = scanner(&expressions)?.scan(&text);
        tokens.retain(|token| error.is_none_or(|offset| token.span.start < offset));
        prop_assert_eq!(tokens, expected);
        prop_assert_eq!(errors.first().and_then(|first| Some(first.span()?.start)), error);
    }
}

/// A scanner that forgot its failures would take half a million million steps.
#[test]
fn backing_up_is_not_quadratic() -> Result<(), TooLarge> {
    let [a, b] = ['a', 'b'].map(|only| Expression::Range(only, only));
    let long = Expression::Sequence(vec![Expression::Star(a.clone().into()), b]);
    let (tokens, errors) = scanner(&[a, long])?.scan(&"a".repeat(1_000_000));
    assert_eq!((tokens.len(), errors), (1_000_000, vec![]));
    Ok(())
}
