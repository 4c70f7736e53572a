//! Random regular expressions, and their meaning by definition.

use std::collections::BTreeSet;

use etape_lexer::automata::{CharSet, Regex, RegexId, Regexes};
use proptest::prelude::*;
use proptest::test_runner::RngSeed;

#[derive(Clone, Debug)]
pub(crate) enum Expression {
    Range(char, char),
    Sequence(Vec<Expression>),
    Choice(Vec<Expression>),
    Optional(Box<Expression>),
    Star(Box<Expression>),
    Plus(Box<Expression>),
}

/// Of one, two and four bytes.
pub(crate) const LETTERS: [char; 4] = ['a', 'b', 'é', '🦀'];

pub(crate) fn seeded() -> ProptestConfig {
    ProptestConfig { rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..Default::default() }
}

pub(crate) fn letter() -> impl Strategy<Value = char> {
    prop::sample::select(&LETTERS[..])
}

pub(crate) fn expression() -> impl Strategy<Value = Expression> {
    let range = (letter(), letter()).prop_map(|(a, b)| Expression::Range(a.min(b), a.max(b)));
    let leaf = prop_oneof![letter().prop_map(|only| Expression::Range(only, only)), range];
    leaf.prop_recursive(4, 16, 3, |inner| {
        prop_oneof![
            3 => prop::collection::vec(inner.clone(), 0..4).prop_map(Expression::Sequence),
            2 => prop::collection::vec(inner.clone(), 0..4).prop_map(Expression::Choice),
            1 => inner.clone().prop_map(|part| Expression::Optional(part.into())),
            1 => inner.clone().prop_map(|part| Expression::Star(part.into())),
            1 => inner.prop_map(|part| Expression::Plus(part.into())),
        ]
    })
}

impl Expression {
    pub(crate) fn add_to(&self, regexes: &mut Regexes) -> RegexId {
        let mut each = |parts: &[Self]| parts.iter().map(|part| part.add_to(regexes)).collect();
        let regex = match self {
            &Self::Range(first, last) => Regex::Set(CharSet::range(first.into(), last.into())),
            Self::Sequence(parts) => Regex::Sequence(each(parts)),
            Self::Choice(parts) => Regex::Choice(each(parts)),
            Self::Optional(part) => Regex::Optional(part.add_to(regexes)),
            Self::Star(part) => Regex::Star(part.add_to(regexes)),
            Self::Plus(part) => Regex::Plus(part.add_to(regexes)),
        };
        regexes.add(regex)
    }

    /// The offsets at which a match from one of `starts` can end.
    pub(crate) fn ends(&self, text: &str, starts: &BTreeSet<usize>) -> BTreeSet<usize> {
        let repeat = |part: &Self, mut reached: BTreeSet<usize>| {
            let mut fresh = reached.clone();
            while !fresh.is_empty() {
                fresh = &part.ends(text, &fresh) - &reached;
                reached.extend(&fresh);
            }
            reached
        };
        match self {
            Self::Range(first, last) => (starts.iter())
                .filter_map(|&at| Some((at, text[at..].chars().next()?)))
                .filter(|(_, next)| (first..=last).contains(&next))
                .map(|(at, next)| at + next.len_utf8())
                .collect(),
            Self::Sequence(parts) => {
                parts.iter().fold(starts.clone(), |at, part| part.ends(text, &at))
            }
            Self::Choice(parts) => parts.iter().flat_map(|part| part.ends(text, starts)).collect(),
            Self::Optional(part) => starts | &part.ends(text, starts),
            Self::Star(part) => repeat(part, starts.clone()),
            Self::Plus(part) => repeat(part, part.ends(text, starts)),
        }
    }
}
