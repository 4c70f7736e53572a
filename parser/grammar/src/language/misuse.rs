//! Nodes that are well typed, but that no program of the language could use.

use etape_lexer::Span;
use etape_surface::schema::KINDS;
use etape_surface::{Rules, Supplied, literals};

use crate::check::names::{Report, error, warning};
use crate::reader::syntax::{File, Name, Term, TermKind};

/// The nodes whose first child is a name that the language must declare.
const NAMING_NODES: [&str; 4] = ["exp.call", "exp.variable", "exp.native", "type.named"];

/// The nodes of the core that only the checker of ML knows.
const ML_NODES: &str = "item.recursive item.types item.exception item.module item.module_alias \
    item.open item.external type.applied type.variable type.any exp.path exp.list exp.array \
    exp.constructor exp.cons exp.record exp.select exp.update exp.element exp.character exp.cases \
    exp.match exp.try exp.count exp.annotated exp.assert";

/// One place where a grammar makes a node.
struct Making<'a> {
    /// Such as `exp.if`.
    node: String,
    arguments: &'a [Term],
    span: Span,
}

pub(super) fn of_surface(file: &File, rules: &Rules, report: &mut Report) {
    let is_declared = |needed: &str| file.rules.iter().any(|rule| rule.name.text == needed);
    for making in makings(file) {
        let kind = KINDS.iter().find(|kind| kind.name() == making.node);
        if let Some(needed) = kind.and_then(|kind| kind.needs).filter(|needed| !is_declared(needed))
        {
            let message = format!("`{}` needs the rule `{needed}`", making.node);
            report.add(error(message, making.span).hint("declare it in the section `Rules`"));
        } else if let Some((text, span)) = making.arguments.first().and_then(literal_text) {
            let fault = match making.node.as_str() {
                "exp.integer" => literals::integer(&text, false, rules).err(),
                "exp.real" => literals::real(&text, rules).err(),
                "exp.character" => literals::character(&text, rules).err(),
                "exp.string" => literals::string(&text, rules).err(),
                _ => None,
            };
            if let Some(message) = fault {
                report.add(error(message, span));
            }
        }
    }
}

pub(super) fn of_core(file: &File, report: &mut Report) {
    let makings = makings(file);
    let is_ml = makings.iter().any(|making| making.node == "program.ml");
    for Making { node, arguments, span } in makings {
        if !is_ml && ML_NODES.split(' ').any(|known| known == node) {
            let message = format!("`{node}` has a meaning only in a `program.ml`");
            let hint = "for strings, arrays and records, target `Abstract Syntax Tree Surface;`";
            report.add(warning(message, span).hint(hint));
        } else if node == "exp.integer"
            && let Some((text, span)) = arguments.first().and_then(literal_text)
            && !text.parse::<i64>().is_ok_and(|value| (-(1 << 62)..1 << 62).contains(&value))
        {
            report.add(error(format!("`{text}` is not an integer of 63 bits in base 10"), span));
        }
    }
}

pub(super) fn supplied_names(file: &File) -> Vec<Supplied> {
    let naming = makings(file).into_iter().filter(|making| NAMING_NODES.contains(&&*making.node));
    let supplied = naming.filter_map(|making| {
        let (name, span) = literal_text(making.arguments.first()?)?;
        Some(Supplied::new(making.node, name, span))
    });
    supplied.collect()
}

fn makings(file: &File) -> Vec<Making<'_>> {
    let node_name = |production: &Name, alternative: &Option<Name>| match alternative {
        Some(alternative) => format!("{}.{}", production.text, alternative.text),
        None => production.text.clone(),
    };
    let mut makings = Vec::new();
    for term in file.terms() {
        if let TermKind::New { production, alternative, arguments } = &term.kind {
            let node = node_name(production, alternative);
            makings.push(Making { node, arguments, span: term.span });
        }
    }
    // With no transformation, an alternative makes the node of its own name.
    for production in &file.productions {
        for alternative in &production.alternatives {
            if alternative.transformation.is_none() {
                let node = node_name(&production.name, &alternative.name);
                makings.push(Making { node, arguments: &[], span: alternative.span });
            }
        }
    }
    makings
}

/// The text of a literal token, or of a path that has nothing else.
fn literal_text(term: &Term) -> Option<(String, Span)> {
    match &term.kind {
        TermKind::Literal(text) => Some((text.clone(), term.span)),
        TermKind::List(items) if !items.is_empty() => {
            let parts = items.iter().map(|item| Some(literal_text(item)?.0));
            Some((parts.collect::<Option<Vec<_>>>()?.join("."), term.span))
        }
        _ => None,
    }
}
