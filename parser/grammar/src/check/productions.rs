//! Checks the section `Productions`.

use rustc_hash::FxHashMap;

use super::model::{Alternative, Production};
use super::names::{Report, error};
use super::precedence::Levels;
use super::scope::{Scope, element_names};
use super::terms::TermChecker;
use super::tree::{Schema, Slot, Type};
use crate::reader::syntax::{self, Count, File, Reference, Term, TermKind, Transformation};

pub(super) fn productions(
    file: &File,
    scope: &Scope<'_>,
    schema: &Schema<'_>,
    levels: &Levels<'_>,
    report: &mut Report,
) -> Vec<Production> {
    if file.tree.is_none() && refuse_transformations(file, report) {
        return Vec::new();
    }
    let results = file.productions.iter().map(|production| results(production, schema, report));
    let results: Vec<Vec<Slot<'_>>> = results.collect();
    if let Some(first) = file.productions.first() {
        check_root(first, &results[0], schema, report);
    }
    let checks_implied_terms = file.tree.is_some() || report.errors.is_empty();
    let checker = Checker { scope, schema, levels, results: &results, checks_implied_terms };
    let checked = file.productions.iter().zip(&results).map(|(production, slots)| {
        let each = |alternative| {
            (!report.is_full()).then(|| checker.alternative(production, slots, alternative, report))
        };
        let alternatives = production.alternatives.iter().map_while(each).collect();
        Production { name: production.name.clone(), result_count: slots.len(), alternatives }
    });
    checked.collect()
}

fn refuse_transformations(file: &File, report: &mut Report) -> bool {
    let first = file.productions.iter().find_map(|production| {
        let mut written = production.alternatives.iter().flat_map(|each| &each.transformation);
        let of_production = production.results.is_some().then_some(production.name.span);
        of_production.or(written.next().map(|transformation| transformation.span))
    });
    let Some(span) = first else { return false };
    let message = "there is a transformation here, but no tree for it to build";
    let hint = "end the grammar with `Abstract Syntax Tree Core;`, or with a tree of your own";
    report.add(error(message, span).hint(hint));
    true
}

/// A production with no transformation yields a node of the tree's production of the same name,
/// or nothing if there is no such production.
pub(super) fn results<'a>(
    production: &'a syntax::Production,
    schema: &Schema<'a>,
    report: &mut Report,
) -> Vec<Slot<'a>> {
    if let Some(elements) = &production.results {
        return schema.slots(elements, report);
    }
    let name = &production.name;
    let holds = match schema.scope.productions.get(&name.text) {
        Some(index) => Type::Node(index),
        None => {
            let mut written = production.alternatives.iter().flat_map(|each| &each.transformation);
            if written.all(|transformation| transformation.terms.is_empty()) {
                return Vec::new();
            }
            let message = format!("`{}` has no transformation, and is not in the tree", name.text);
            let hint = format!("say what it yields: `{} {{-> ...}} =`", name.text);
            report.add(error(message, name.span).hint(hint));
            Type::Unknown
        }
    };
    vec![Slot { name, holds, count: Count::ONE }]
}

fn check_root(
    first: &syntax::Production,
    results: &[Slot<'_>],
    schema: &Schema<'_>,
    report: &mut Report,
) {
    if let [Slot { holds, count: Count::ONE, .. }] = results
        && (holds.fits(Type::Node(0)) || (matches!(holds, Type::Node(_)) && !schema.is_shared))
    {
        return;
    }
    let root = schema.name(Type::Node(0));
    let message = format!("the first production must yield the root of the tree, one `{root}`");
    let hint = format!("write `{} {{-> {root}}} =`", first.name.text);
    report.add(error(message, first.name.span).hint(hint));
}

struct Checker<'a> {
    scope: &'a Scope<'a>,
    schema: &'a Schema<'a>,
    levels: &'a Levels<'a>,
    results: &'a [Vec<Slot<'a>>],
    /// Productions that are their own tree can fail to fit it only by a fault already reported.
    checks_implied_terms: bool,
}

impl Checker<'_> {
    fn alternative(
        &self,
        production: &syntax::Production,
        slots: &[Slot<'_>],
        alternative: &syntax::Alternative,
        report: &mut Report,
    ) -> Alternative {
        let elements = &alternative.elements;
        let element_names = element_names(elements, report);
        let symbols: Vec<_> =
            elements.iter().map(|each| self.scope.resolve(each, report)).collect();
        let level = alternative.precedence.as_ref().and_then(|name| self.levels.find(name, report));

        let head = &production.name.text;
        let mut checker = TermChecker {
            schema: self.schema,
            results: self.results,
            elements,
            element_names,
            symbols: &symbols,
            taken: FxHashMap::default(),
            report,
        };
        let terms = match &alternative.transformation {
            Some(Transformation { terms, span }) => checker.fill(head, slots, terms, *span),
            None if !self.checks_implied_terms => Vec::new(),
            None if slots.is_empty() || checker.element_names.all().count() < elements.len() => {
                Vec::new()
            }
            None if self.schema.scope.productions.get(head).is_none() => {
                if production.results.is_some() {
                    let message = "this alternative has no transformation";
                    let wanted = self.schema.show(slots);
                    let hint = format!("end it with `{{-> ...}}`, giving `{wanted}`");
                    report.add(error(message, alternative.span).hint(hint));
                }
                Vec::new()
            }
            None => {
                let before = checker.report.errors.len();
                let implied = implied_term(production, alternative);
                let terms = checker.fill(head, slots, &[implied], alternative.span);
                let note = "with no transformation, an alternative gives all its elements to the \
                            tree's alternative of the same name";
                report.errors[before..].iter_mut().for_each(|fault| fault.notes.push(note.into()));
                terms
            }
        };
        let counts = elements.iter().map(|element| element.count);
        let elements = symbols.iter().flatten().copied().zip(counts).collect();
        Alternative { elements, level, terms, span: alternative.span }
    }
}

/// `New production.alternative(element, [repeated_element], ...)`
fn implied_term(production: &syntax::Production, alternative: &syntax::Alternative) -> Term {
    let argument = |element: &syntax::Element| {
        let span = element.name.span;
        let reference = Reference { specifier: None, element: element.name.clone(), result: None };
        let term = Term { kind: TermKind::Reference(reference), span };
        if element.count.repeated { Term { kind: TermKind::List(vec![term]), span } } else { term }
    };
    let kind = TermKind::New {
        production: syntax::Name { span: alternative.span, ..production.name.clone() },
        alternative: alternative.name.clone(),
        arguments: alternative.elements.iter().map(argument).collect(),
    };
    Term { kind, span: alternative.span }
}
