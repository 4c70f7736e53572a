//! Reads productions and their transformations.

use super::cursor::{Cursor, Read};
use super::syntax::{
    Alternative, Element, Production, Reference, Specifier, Term, TermKind, Transformation,
};

/// `name {-> results} = alternative | ...;`
pub(super) fn read(cursor: &mut Cursor<'_>, section: Section) -> Read<Production> {
    let name = cursor.name()?;
    let mut results = None;
    if section == Section::Productions && cursor.eat("{") {
        cursor.expect("->")?;
        results = Some(elements(cursor)?);
        cursor.expect("}")?;
    }
    cursor.expect("=")?;
    let alternatives = cursor.separated("|", |cursor| alternative(cursor, section))?;
    if cursor.at(&["("]) {
        let hint = "there are no groups here: make the group a production of its own";
        return Err(cursor.expected("an element, `|` or `;`").hint(hint));
    }
    let closed = |last: &Alternative| last.transformation.is_some() || last.precedence.is_some();
    let others = if alternatives.last().is_some_and(closed) { "`|`" } else { "an element, `|`" };
    cursor.end_definition(others)?;
    Ok(Production { name, results, alternatives })
}

/// The productions of the tree have no transformations and no precedence.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Section {
    Productions,
    Tree,
}

fn alternative(cursor: &mut Cursor<'_>, section: Section) -> Read<Alternative> {
    let start = cursor.peek().span;
    let name = if cursor.at(&["{", "->"]) { None } else { cursor.name_after("{")? };
    if name.is_some() {
        cursor.expect("}")?;
    }
    let elements = elements(cursor)?;
    let concrete = section == Section::Productions;
    let precedence = if concrete { cursor.name_after("Prec")? } else { None };
    let span = cursor.since(start);
    let transformation =
        (concrete && cursor.at(&["{"])).then(|| transformation(cursor)).transpose()?;
    Ok(Alternative { name, elements, precedence, transformation, span })
}

fn elements(cursor: &mut Cursor<'_>) -> Read<Vec<Element>> {
    cursor.many(|cursor| cursor.at(&["["]) || at_symbol(cursor), element)
}

fn at_symbol(cursor: &Cursor<'_>) -> bool {
    cursor.at_name() || cursor.at(&["T"]) || cursor.at(&["P"])
}

/// `[label]:T.symbol*`
fn element(cursor: &mut Cursor<'_>) -> Read<Element> {
    let label = cursor.name_after("[")?;
    if label.is_some() {
        cursor.expect("]")?;
        cursor.expect(":")?;
    }
    let specifier = specifier(cursor)?;
    let symbol = cursor.name()?;
    let name = label.unwrap_or_else(|| symbol.clone());
    Ok(Element { name, specifier, symbol, count: cursor.count() })
}

fn specifier(cursor: &mut Cursor<'_>) -> Read<Option<Specifier>> {
    let specifier = if cursor.eat("T") {
        Specifier::Token
    } else if cursor.eat("P") {
        Specifier::Production
    } else {
        return Ok(None);
    };
    cursor.expect(".")?;
    Ok(Some(specifier))
}

fn transformation(cursor: &mut Cursor<'_>) -> Read<Transformation> {
    let start = cursor.advance().span;
    if cursor.at_name() {
        return Err(cursor.expected("`->`").hint("is the `|` missing before this alternative?"));
    }
    cursor.expect("->")?;
    let terms = cursor.many(|cursor| !cursor.at(&["}"]), term)?;
    cursor.expect("}")?;
    Ok(Transformation { terms, span: cursor.since(start) })
}

fn term(cursor: &mut Cursor<'_>) -> Read<Term> {
    let start = cursor.peek().span;
    let kind = if cursor.eat("Null") {
        TermKind::Null
    } else if cursor.at_quotation() {
        TermKind::Literal(cursor.quotation()?.text)
    } else if cursor.eat("[") {
        TermKind::List(terms_until(cursor, "]", list_item)?)
    } else if cursor.eat("New") {
        let production = cursor.name()?;
        let alternative = cursor.name_after(".")?;
        cursor.expect("(")?;
        TermKind::New { production, alternative, arguments: terms_until(cursor, ")", term)? }
    } else if at_symbol(cursor) {
        let specifier = specifier(cursor)?;
        let element = cursor.name()?;
        TermKind::Reference(Reference { specifier, element, result: cursor.name_after(".")? })
    } else {
        return Err(cursor.expected("an element, a text in quotes, `New`, `Null` or a list"));
    };
    Ok(Term { kind, span: cursor.since(start) })
}

fn list_item(cursor: &mut Cursor<'_>) -> Read<Term> {
    if cursor.at(&["New"]) || cursor.at_quotation() || at_symbol(cursor) {
        return term(cursor);
    }
    let note = "a list holds neither `Null` nor other lists; the empty list is `[]`";
    Err(cursor.expected("an element, a text in quotes or `New`").note(note))
}

fn terms_until(
    cursor: &mut Cursor<'_>,
    closing: &str,
    item: fn(&mut Cursor<'_>) -> Read<Term>,
) -> Read<Vec<Term>> {
    if cursor.eat(closing) {
        return Ok(Vec::new());
    }
    let terms = cursor.nested(|cursor| cursor.separated(",", item))?;
    if cursor.eat(closing) {
        Ok(terms)
    } else {
        Err(cursor.expected(&format!("`,` or `{closing}`")))
    }
}
