//! What a grammar says of its language beyond the syntax, and the checks of how it uses etape's trees.

mod known_errors;
mod misuse;

use std::path::Path;

use etape_lexer::scanner::TokenKind;
use etape_lexer::{Diagnostic, Source, Span, Token};
use etape_surface::rules::{Declaration, Value};
use etape_surface::{Rules, Supplied};
use serde::{Deserialize, Serialize};

use crate::check::names::{Report, error};
use crate::reader::syntax::{File, Name, RuleValue, Target};
use known_errors::KnownErrors;

/// What a grammar that targets the surface declares, beside its tables.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Definition {
    /// The section `Rules`, which [`Rules::new`] accepts.
    pub rules: Vec<Declaration>,
    /// The names that literal tokens give to calls, variables, natives and types.
    pub supplied: Vec<Supplied>,
    /// Where the section `Prelude` names its first path.
    pub prelude: Option<Span>,
    errors: KnownErrors,
}

impl Definition {
    /// What the section `Errors` says of a syntax error at the token at `position`.
    pub fn known_error(&self, tokens: &[Token], position: usize) -> Option<&str> {
        self.errors.message(tokens, position)
    }
}

/// Where the prelude of a grammar is, for whoever reads files.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Prelude {
    /// Files and folders, from the folder of the grammar, each with the place that names it.
    pub paths: Vec<(String, Span)>,
    /// The value of the rule `file_extension`.
    extension: Option<String>,
}

impl Prelude {
    /// It is empty if the grammar cannot be read.
    pub fn of(grammar: &Source) -> Prelude {
        let Ok(file) = crate::reader::read(&grammar.text) else { return Prelude::default() };
        let extension = file.rules.iter().find_map(|rule| match &rule.values[..] {
            [RuleValue::Text(text)] if rule.name.text == "file_extension" => Some(text.clone()),
            _ => None,
        });
        let paths = file.prelude.into_iter().map(|path| (path.text, path.span)).collect();
        Prelude { paths, extension }
    }

    /// Whether a file that is found in one of its folders is part of it.
    pub fn takes(&self, file: &Path) -> bool {
        let is_hidden =
            file.file_name().is_some_and(|name| name.to_string_lossy().starts_with('.'));
        let is_of_language =
            |wanted: &String| file.extension().is_some_and(|found| found == &**wanted);
        !is_hidden && self.extension.as_ref().is_none_or(is_of_language)
    }
}

/// The definition of a checked grammar, if it targets the surface.
pub(crate) fn define(
    file: &File,
    kinds: &[TokenKind],
    diagnostics: &mut Vec<Diagnostic>,
) -> Option<Definition> {
    let mut report = Report::default();
    let definition = if file.target == Target::Surface {
        Some(definition(file, kinds, &mut report))
    } else {
        refuse_sections(file, &mut report);
        None
    };
    if file.target == Target::Core {
        misuse::of_core(file, &mut report);
    }
    diagnostics.append(&mut report.errors);
    diagnostics.append(&mut report.warnings);
    definition
}

fn definition(file: &File, kinds: &[TokenKind], report: &mut Report) -> Definition {
    let mut declarations = Vec::new();
    for rule in &file.rules {
        let values = rule.values.iter().filter_map(|value| resolve(value, kinds, report));
        declarations.push(Declaration::new(&rule.name.text, values.collect()));
    }
    if report.errors.is_empty() {
        match Rules::new(&declarations) {
            Ok(rules) => misuse::of_surface(file, &rules, report),
            Err(fault) => report.add(error(fault.message, file.rules[fault.declaration].span)),
        }
    }
    Definition {
        rules: declarations,
        supplied: misuse::supplied_names(file),
        prelude: file.prelude.first().map(|path| path.span),
        errors: KnownErrors::new(&file.errors, kinds, report),
    }
}

fn resolve(value: &RuleValue, kinds: &[TokenKind], report: &mut Report) -> Option<Value> {
    let name = match value {
        RuleValue::Text(text) => return Some(Value::Text(text.clone())),
        &RuleValue::Number(number) => return Some(Value::Number(number)),
        RuleValue::Token(name) => name,
    };
    let kind = token_kind(name, kinds, "a text stands in quotes", report)?;
    let text = kinds[kind].text.as_deref();
    if text.is_none() {
        let message = format!("the token `{}` is not a fixed text", name.text);
        report.add(error(message, name.span).hint("write the text in quotes"));
    }
    Some(Value::Text(text?.to_owned()))
}

fn token_kind(
    name: &Name,
    kinds: &[TokenKind],
    remedy: &str,
    report: &mut Report,
) -> Option<usize> {
    let kind = kinds.iter().position(|kind| kind.name == name.text);
    if kind.is_none() {
        report.unknown("token", name, kinds.iter().map(|kind| &*kind.name), remedy);
    }
    kind
}

fn refuse_sections(file: &File, report: &mut Report) {
    let sections = [
        ("Errors", file.errors.first().map(|known| known.message.span)),
        ("Rules", file.rules.first().map(|rule| rule.span)),
        ("Prelude", file.prelude.first().map(|path| path.span)),
    ];
    for (section, span) in sections {
        let Some(span) = span else { continue };
        let message = format!("the section `{section}` is for a grammar that targets the surface");
        report.add(error(message, span).hint("end it with `Abstract Syntax Tree Surface;`"));
    }
}
