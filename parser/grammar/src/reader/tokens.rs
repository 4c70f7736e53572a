//! Reads helpers, tokens and their regular expressions.

use super::cursor::{Cursor, Read};
use super::syntax::{Count, Ending, Helper, Name, Pattern, PatternKind, Token, Transition};
use super::words::Kind;

/// `name = pattern;`
pub(super) fn helper(cursor: &mut Cursor<'_>) -> Read<Helper> {
    let name = cursor.name()?;
    cursor.expect("=")?;
    let pattern = choice(cursor)?;
    cursor.end_definition("more of the expression")?;
    Ok(Helper { name, pattern })
}

/// `{state->state, ...} name = pattern;`
pub(super) fn token(cursor: &mut Cursor<'_>) -> Read<Token> {
    let mut states = Vec::new();
    if cursor.eat("{") {
        states = cursor.separated(",", state)?;
        cursor.expect("}")?;
    }
    let name = cursor.name()?;
    cursor.expect("=")?;
    let pattern = choice(cursor)?;
    let ending = if cursor.eat("/") {
        Ending::LookAhead(choice(cursor)?)
    } else if cursor.eat("Fenced") {
        Ending::Fenced
    } else {
        Ending::Plain
    };
    match ending {
        Ending::Fenced => cursor.expect(";")?,
        _ => cursor.end_definition("more of the expression")?,
    }
    Ok(Token { states, name, pattern, ending })
}

fn state(cursor: &mut Cursor<'_>) -> Read<(Name, Transition)> {
    let state = cursor.name()?;
    let transition = if !cursor.eat("->") {
        Transition::Stay
    } else if cursor.eat("Pop") {
        Transition::Pop
    } else if cursor.eat("Push") {
        Transition::Push(cursor.name()?)
    } else {
        Transition::Go(cursor.name()?)
    };
    Ok((state, transition))
}

fn choice(cursor: &mut Cursor<'_>) -> Read<Pattern> {
    group(cursor, PatternKind::Choice, |cursor| cursor.separated("|", sequence))
}

fn sequence(cursor: &mut Cursor<'_>) -> Read<Pattern> {
    let starts_atom = |cursor: &Cursor<'_>| {
        let word = cursor.peek();
        matches!(word.kind, Kind::Name | Kind::Character(_) | Kind::Text)
            || matches!(word.text, "(" | "[" | "Letter" | "Caseless")
    };
    group(cursor, PatternKind::Sequence, |cursor| cursor.many(starts_atom, repetition))
}

/// A group of one part is that part, so that a helper that is only a set can be used as one.
fn group(
    cursor: &mut Cursor<'_>,
    join: fn(Vec<Pattern>) -> PatternKind,
    parts: impl FnOnce(&mut Cursor<'_>) -> Read<Vec<Pattern>>,
) -> Read<Pattern> {
    let start = cursor.peek().span;
    Ok(match <[Pattern; 1]>::try_from(parts(cursor)?) {
        Ok([only]) => only,
        Err(parts) => Pattern { kind: join(parts), span: cursor.since(start) },
    })
}

fn repetition(cursor: &mut Cursor<'_>) -> Read<Pattern> {
    let atom = atom(cursor)?;
    let start = atom.span;
    Ok(match cursor.count() {
        Count::ONE => atom,
        count => {
            Pattern { kind: PatternKind::Repeat(atom.into(), count), span: cursor.since(start) }
        }
    })
}

fn atom(cursor: &mut Cursor<'_>) -> Read<Pattern> {
    let word = cursor.peek();
    let kind = match word.kind {
        Kind::Name => PatternKind::Helper(cursor.name()?),
        Kind::Character(_) => PatternKind::Character(character(cursor)?),
        Kind::Text => PatternKind::Text(cursor.advance().text.trim_matches('\'').into()),
        _ if cursor.eat("Letter") => PatternKind::Letter,
        _ if cursor.eat("Caseless") => caseless(cursor)?,
        _ if cursor.eat("[") => cursor.nested(set)?,
        _ if cursor.eat("(") => {
            let inner = cursor.nested(choice)?;
            cursor.expect(")")?;
            inner.kind
        }
        _ => return Err(cursor.expected("a character, a set or a helper")),
    };
    Ok(Pattern { kind, span: cursor.since(word.span) })
}

/// What follows `Caseless`. The letters as they are written come first, so messages quote those.
fn caseless(cursor: &mut Cursor<'_>) -> Read<PatternKind> {
    let word = cursor.peek();
    let text: String = match word.kind {
        Kind::Text => word.text.trim_matches('\'').into(),
        Kind::Character(code) => char::from_u32(code).into_iter().collect(),
        _ => return Err(cursor.expected("a text in quotes")),
    };
    cursor.advance();
    let pattern = |kind| Pattern { kind, span: word.span };
    let either_case = |letter: char| {
        let mut forms = vec![letter.to_string()];
        for form in [letter.to_lowercase().to_string(), letter.to_uppercase().to_string()] {
            if !forms.contains(&form) {
                forms.push(form);
            }
        }
        pattern(PatternKind::Choice(
            forms.into_iter().map(PatternKind::Text).map(pattern).collect(),
        ))
    };
    Ok(PatternKind::Sequence(text.chars().map(either_case).collect()))
}

/// What follows `[`.
fn set(cursor: &mut Cursor<'_>) -> Read<PatternKind> {
    let left = atom(cursor)?;
    let kind = match left.kind {
        PatternKind::Character(first) if cursor.eat("..") => {
            PatternKind::Range(first, character(cursor)?)
        }
        _ if cursor.eat("+") => PatternKind::Union(left.into(), atom(cursor)?.into()),
        _ if cursor.eat("-") => PatternKind::Difference(left.into(), atom(cursor)?.into()),
        PatternKind::Character(_) => return Err(cursor.expected("`..`, `+` or `-`")),
        _ => return Err(cursor.expected("`+` or `-`")),
    };
    if cursor.at(&["+"]) || cursor.at(&["-"]) {
        return Err(cursor
            .expected("`]`")
            .hint("each operation has its own brackets: `[[a + b] + c]`"));
    }
    cursor.expect("]")?;
    Ok(kind)
}

fn character(cursor: &mut Cursor<'_>) -> Read<u32> {
    let Kind::Character(code) = cursor.peek().kind else {
        return Err(cursor.expected("a character"));
    };
    cursor.advance();
    Ok(code)
}
