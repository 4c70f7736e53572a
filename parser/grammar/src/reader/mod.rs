//! The reader of grammar files. It is written by hand, since it is what makes the other parsers.

mod cursor;
mod language;
mod pasted;
mod productions;
pub(crate) mod syntax;
mod tokens;
mod words;

use etape_lexer::{Diagnostic, Phase, Retyped, Span};

use crate::cfg::Associativity;
use cursor::{Cursor, Read};
use productions::Section;
use syntax::{File, Name, Production, Target};
use words::Kind;

const MAX_BYTES: usize = 4 << 20;

/// Reads a grammar, up to its first fault.
pub(crate) fn read(text: &str) -> Result<File, Diagnostic> {
    if text.len() > MAX_BYTES {
        let message = format!("the grammar is longer than the limit of {} MiB", MAX_BYTES >> 20);
        return Err(Diagnostic::error(Phase::Limit, message));
    }
    let retyped = Retyped::new(text);
    let cursor = &mut Cursor::new(pasted::split(text, retyped.as_ref())?);
    let mut file = File::default();
    if cursor.eat("Package") {
        // The package only says where SableCC puts its Java files.
        cursor.separated(".", Cursor::name)?;
        cursor.end_definition("`.`")?;
    }
    if cursor.eat("Helpers") {
        file.helpers = definitions(cursor, tokens::helper)?;
    }
    if cursor.eat("States") {
        file.states = names(cursor)?;
    }
    if cursor.eat("Tokens") {
        file.tokens = definitions(cursor, tokens::token)?;
    }
    if cursor.eat("Ignored") {
        cursor.expect("Tokens")?;
        file.ignored = if cursor.eat(";") { Vec::new() } else { names(cursor)? };
    }
    if cursor.eat("Precedence") {
        file.precedence = levels(cursor)?;
    }
    if cursor.eat("Productions") {
        let production = |cursor: &mut Cursor<'_>| productions::read(cursor, Section::Productions);
        file.productions = definitions(cursor, production)?;
    }
    language::sections(cursor, &mut file)?;
    if cursor.at(&["Abstract", "Syntax", "Tree", "Core"]) {
        file.target = Target::Core;
    } else if cursor.at(&["Abstract", "Syntax", "Tree", "Surface"]) {
        file.target = Target::Surface;
    }
    if file.target != Target::Own {
        tree_heading(cursor)?;
        file.tree = Some(read_tree(file.target, cursor.advance().span)?);
        cursor.expect(";")?;
    } else if cursor.at(&["Abstract"]) {
        file.tree = Some(tree(cursor)?);
    }
    end(cursor)?;
    Ok(file)
}

/// The productions of a tree of etape's. They are not in the user's file, so all are put at `place`.
pub(crate) fn read_tree(target: Target, place: Span) -> Result<Vec<Production>, Diagnostic> {
    let text = match target {
        Target::Own => return Ok(Vec::new()),
        Target::Core => include_str!("../core.sablecc").to_owned(),
        Target::Surface => etape_surface::schema::as_grammar(),
    };
    let mut words = words::split(&text)?;
    words.iter_mut().for_each(|word| word.span = place);
    let cursor = &mut Cursor::new(words);
    let productions = tree(cursor)?;
    end(cursor)?;
    Ok(productions)
}

fn tree(cursor: &mut Cursor<'_>) -> Read<Vec<Production>> {
    tree_heading(cursor)?;
    definitions(cursor, |cursor| productions::read(cursor, Section::Tree))
}

fn tree_heading(cursor: &mut Cursor<'_>) -> Read<()> {
    ["Abstract", "Syntax", "Tree"].into_iter().try_for_each(|word| cursor.expect(word))
}

/// The definitions of a section: one or more.
fn definitions<T>(
    cursor: &mut Cursor<'_>,
    definition: impl Fn(&mut Cursor<'_>) -> Read<T>,
) -> Read<Vec<T>> {
    let mut all = vec![definition(cursor)?];
    all.extend(cursor.many(|cursor| cursor.at_name() || cursor.at(&["{"]), definition)?);
    Ok(all)
}

fn names(cursor: &mut Cursor<'_>) -> Read<Vec<Name>> {
    let names = cursor.separated(",", Cursor::name)?;
    cursor.end_definition("`,`")?;
    Ok(names)
}

fn levels(cursor: &mut Cursor<'_>) -> Read<Vec<(Associativity, Vec<Name>)>> {
    let mut levels = Vec::new();
    loop {
        let associativity = match cursor.peek().text {
            "Left" => Associativity::Left,
            "Right" => Associativity::Right,
            "Nonassoc" => Associativity::None,
            _ if !levels.is_empty() && !cursor.at_name() => return Ok(levels),
            _ => return Err(cursor.expected("`Left`, `Right` or `Nonassoc`")),
        };
        cursor.advance();
        levels.push((associativity, names(cursor)?));
    }
}

fn end(cursor: &Cursor<'_>) -> Read<()> {
    if cursor.peek().kind == Kind::End {
        return Ok(());
    }
    Err(cursor.expected("a definition, a later section or the end of the grammar").note(
        "the sections come in this order: Package, Helpers, States, Tokens, Ignored Tokens, \
         Precedence, Productions, Errors, Rules, Prelude, Abstract Syntax Tree",
    ))
}
