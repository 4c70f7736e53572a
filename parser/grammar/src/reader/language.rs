//! Reads the sections that make a language of a grammar: `Errors`, `Rules` and `Prelude`.

use super::cursor::{Cursor, Read};
use super::syntax::{Count, File, KnownError, Name, Rule, RuleValue};
use super::words::Kind;

pub(super) fn sections(cursor: &mut Cursor<'_>, file: &mut File) -> Read<()> {
    if cursor.eat("Errors") {
        file.errors = cursor.many(Cursor::at_quotation, known_error)?;
    }
    if cursor.eat("Rules") {
        file.rules = cursor.many(Cursor::at_name, rule)?;
    }
    if cursor.eat("Prelude") {
        file.prelude = cursor.separated(",", Cursor::quotation)?;
        cursor.end_definition("`,`")?;
    }
    Ok(())
}

fn known_error(cursor: &mut Cursor<'_>) -> Read<KnownError> {
    let message = cursor.quotation()?;
    cursor.expect("=")?;
    let sequences = cursor.separated("|", |cursor| {
        let mut steps = vec![step(cursor)?];
        steps.extend(cursor.many(|cursor| cursor.at_name() || cursor.at(&["("]), step)?);
        Ok(steps)
    })?;
    cursor.end_definition("a token, `|`")?;
    Ok(KnownError { message, sequences })
}

/// `token` or `(token | token)`, with its count.
fn step(cursor: &mut Cursor<'_>) -> Read<(Vec<Name>, Count)> {
    if !cursor.eat("(") {
        return Ok((vec![cursor.name()?], cursor.count()));
    }
    let tokens = cursor.separated("|", Cursor::name)?;
    cursor.expect(")")?;
    Ok((tokens, cursor.count()))
}

fn rule(cursor: &mut Cursor<'_>) -> Read<Rule> {
    let name = cursor.name()?;
    let values = if cursor.eat("=") { cursor.separated(",", value)? } else { Vec::new() };
    let span = cursor.since(name.span);
    cursor.end_definition(if values.is_empty() { "`=`" } else { "`,`" })?;
    Ok(Rule { name, values, span })
}

fn value(cursor: &mut Cursor<'_>) -> Read<RuleValue> {
    match cursor.peek().kind {
        _ if cursor.at_quotation() => Ok(RuleValue::Text(cursor.quotation()?.text)),
        Kind::Name => cursor.name().map(RuleValue::Token),
        Kind::Character(number) => {
            cursor.advance();
            Ok(RuleValue::Number(number))
        }
        _ => Err(cursor.expected("a text in quotes, a number or the name of a token")),
    }
}
