//! Sets of declared names, and the collection of the faults that checks find.

use etape_lexer::{Diagnostic, Phase, Span};
use rustc_hash::FxHashMap;

use crate::reader::syntax::Name;

/// Names of one sort, each with its position among the declarations.
pub(super) struct Names<'a> {
    sort: &'static str,
    positions: FxHashMap<&'a str, usize>,
}

impl<'a> Names<'a> {
    /// Reports each name that comes twice, with `remedy` as the hint.
    pub(super) fn declare(
        sort: &'static str,
        names: impl IntoIterator<Item = &'a Name>,
        remedy: &str,
        report: &mut Report,
    ) -> Self {
        let names: Vec<&Name> = names.into_iter().collect();
        let mut positions = FxHashMap::default();
        for (position, name) in names.iter().enumerate() {
            let first = *positions.entry(name.text.as_str()).or_insert(position);
            if first != position {
                let message = format!("the {sort} `{}` is declared twice", name.text);
                report.add(
                    error(message, name.span).at(names[first].span, "first here").hint(remedy),
                );
            }
        }
        Self { sort, positions }
    }

    pub(super) fn get(&self, name: &str) -> Option<usize> {
        self.positions.get(name).copied()
    }

    /// Reports a name that is not declared, with `remedy` as the hint unless it looks misspelt.
    pub(super) fn find(&self, name: &Name, remedy: &str, report: &mut Report) -> Option<usize> {
        let position = self.get(&name.text);
        if position.is_none() {
            report.unknown(self.sort, name, self.all(), remedy);
        }
        position
    }

    pub(super) fn all(&self) -> impl Iterator<Item = &'a str> {
        self.positions.keys().copied()
    }
}

#[derive(Default)]
pub(crate) struct Report {
    pub errors: Vec<Diagnostic>,
    pub warnings: Vec<Diagnostic>,
}

/// For errors and for warnings, each.
const MAX_REPORTED: usize = 50;

impl Report {
    /// Productions that are also the tree are checked as both, so a fault may be found twice.
    pub(crate) fn add(&mut self, diagnostic: Diagnostic) {
        let list = if diagnostic.is_error() { &mut self.errors } else { &mut self.warnings };
        if list.len() < MAX_REPORTED && list.iter().all(|known| known.span() != diagnostic.span()) {
            list.push(diagnostic);
        }
    }

    /// Whether looking for more errors is wasted.
    pub(super) fn is_full(&self) -> bool {
        self.errors.len() == MAX_REPORTED
    }

    pub(crate) fn unknown<'a>(
        &mut self,
        sort: &str,
        name: &Name,
        candidates: impl IntoIterator<Item = &'a str>,
        remedy: &str,
    ) {
        if !self.is_full() {
            let message = format!("there is no {sort} named `{}`", name.text);
            let fault = error(message, name.span).suggest(&name.text, candidates);
            self.add(if fault.hints.is_empty() { fault.hint(remedy) } else { fault });
        }
    }
}

pub(crate) fn error(message: impl Into<String>, span: Span) -> Diagnostic {
    Diagnostic::error(Phase::Grammar, message).at(span, "")
}

pub(crate) fn warning(message: impl Into<String>, span: Span) -> Diagnostic {
    Diagnostic::warning(Phase::Grammar, message).at(span, "")
}
