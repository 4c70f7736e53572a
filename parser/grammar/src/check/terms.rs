//! Checks the transformation of one alternative: each term against the slot that it fills, in type
//! and in multiplicity (thesis, sections 4.3 to 4.5).

use etape_lexer::{Diagnostic, Span};
use rustc_hash::FxHashMap;

use super::model::Term;
use super::names::{Names, Report, error, warning};
use super::tree::{Schema, Slot, Type};
use crate::cfg::Symbol;
use crate::reader::syntax::{self, Count, Element, Name, Reference, Specifier, TermKind};

pub(super) struct TermChecker<'a> {
    pub schema: &'a Schema<'a>,
    /// What each production yields.
    pub results: &'a [Vec<Slot<'a>>],
    pub elements: &'a [Element],
    pub element_names: Names<'a>,
    /// For each element, unless it is at fault.
    pub symbols: &'a [Option<Symbol>],
    /// Where each result of each element was taken.
    pub taken: FxHashMap<(usize, usize), Span>,
    pub report: &'a mut Report,
}

/// A term with what it gives.
struct Typed {
    term: Term,
    holds: Type,
    count: Count,
}

const MAKE_OPTIONAL: &str = "give a value in every case, or give this to an element with `?`";

impl TermChecker<'_> {
    /// Checks `terms` against the slots of `owner`. Terms at fault are left out.
    pub(super) fn fill(
        &mut self,
        owner: &str,
        slots: &[Slot<'_>],
        terms: &[syntax::Term],
        span: Span,
    ) -> Vec<Term> {
        if terms.len() != slots.len() {
            let (wanted, given) = (slots.len(), terms.len());
            let needed = etape_words::counted(wanted, "term");
            let message = format!("`{owner}` needs {needed}, but is given {given}");
            let hint = match slots {
                [] => "remove the terms".into(),
                _ => format!("give one term for each of `{}`", self.schema.show(slots)),
            };
            self.report.add(error(message, span).hint(hint));
            return Vec::new();
        }
        let pairs = terms.iter().zip(slots);
        pairs.filter_map(|(term, &slot)| self.term(term, Place { owner, slot })).collect()
    }

    fn term(&mut self, term: &syntax::Term, place: Place<'_>) -> Option<Term> {
        let wanted = place.slot.count;
        let (message, hint) = match &term.kind {
            TermKind::List(items) if wanted.repeated => return self.list(items, place, term.span),
            TermKind::List(_) => ("this is a list, but one value is needed", "remove the brackets"),
            TermKind::Null if wanted.repeated => {
                ("`Null` is not a list", "the empty list is written `[]`")
            }
            TermKind::Null if wanted.optional => return Some(Term::Null),
            TermKind::Null => ("`Null` is given where a value is needed", MAKE_OPTIONAL),
            _ => {
                let Typed { term, count, .. } = self.item(term, place)?;
                if wanted.repeated {
                    ("a list in brackets is needed here", "put this term between `[` and `]`")
                } else if count.repeated {
                    ("this is a list, but one value is needed", "give it to a `*` or `+` element")
                } else if count.optional && !wanted.optional {
                    ("this may be absent, but a value is needed", MAKE_OPTIONAL)
                } else {
                    return Some(term);
                }
            }
        };
        self.refuse(error(message, term.span).hint(hint), place);
        None
    }

    fn list(&mut self, items: &[syntax::Term], place: Place<'_>, span: Span) -> Option<Term> {
        let items: Vec<_> = items.iter().map(|item| self.item(item, place)).collect();
        let items: Vec<Typed> = items.into_iter().collect::<Option<_>>()?;
        if !place.slot.count.optional && items.iter().all(|item| item.count.optional) {
            // The thesis forbids both, but SableCC lets the second pass and real grammars need it.
            let fault = match items.is_empty() {
                true => error("this list is empty, but one item or more is needed", span),
                false => warning("this list may be empty, but one item or more is declared", span),
            };
            self.refuse(fault.hint("add an item, or give it to an element with `*`"), place);
        }
        Some(Term::List(items.into_iter().map(|item| item.term).collect()))
    }

    /// Checks the type of a term that may stand in a list, but not its multiplicity.
    fn item(&mut self, term: &syntax::Term, place: Place<'_>) -> Option<Typed> {
        let typed = match &term.kind {
            TermKind::Reference(reference) => self.reference(reference, term.span)?,
            TermKind::Literal(text) => self.literal(text, place, term.span)?,
            TermKind::New { production, alternative, arguments } => {
                self.node(production, alternative.as_ref(), arguments, term.span)?
            }
            TermKind::Null | TermKind::List(_) => {
                unreachable!("the reader keeps these out of lists")
            }
        };
        if typed.holds.fits(place.slot.holds) {
            return Some(typed);
        }
        let (wanted, found) =
            (self.schema.describe(place.slot.holds), self.schema.describe(typed.holds));
        let hint = match place.slot.holds {
            Type::Node(_) => "give a node of that production, or make one with `New`",
            _ => "give an element that is that token",
        };
        self.refuse(
            error(format!("expected {wanted}, but found {found}"), term.span).hint(hint),
            place,
        );
        None
    }

    /// It has no kind of token, so it fits only where any kind does.
    fn literal(&mut self, text: &str, place: Place<'_>, span: Span) -> Option<Typed> {
        if !Type::AnyToken.fits(place.slot.holds) {
            let wanted = self.schema.describe(place.slot.holds);
            let hint = "a literal token stands where the core or the surface wants a `token`";
            let message = format!("expected {wanted}, but found a literal token");
            self.refuse(error(message, span).hint(hint), place);
            return None;
        }
        let kind = self.schema.literals[text];
        let term = Term::New { kind, covers: 0..self.elements.len(), arguments: Vec::new() };
        Some(Typed { term, holds: Type::AnyToken, count: Count::ONE })
    }

    fn node(
        &mut self,
        production: &Name,
        alternative: Option<&Name>,
        arguments: &[syntax::Term],
        span: Span,
    ) -> Option<Typed> {
        let schema = self.schema;
        let index = schema.scope.productions.find(production, schema.scope.remedy, self.report)?;
        let head = &production.text;
        let Some(&kind) = schema.kinds.get(&(index, alternative.map(|name| name.text.as_str())))
        else {
            let all = schema.productions[index].alternatives.iter();
            let names: Vec<&str> =
                all.filter_map(|each| Some(&*each.name.as_ref()?.text)).collect();
            let remedy = match names[..] {
                [] => format!("write `New {head}(...)`"),
                _ => format!("the tree's `{head}` has `{}`", names.join("`, `")),
            };
            match alternative {
                Some(name) => {
                    self.report.unknown(&format!("alternative of `{head}`"), name, names, &remedy)
                }
                None => {
                    let message = format!("the tree's `{head}` has no alternative without a name");
                    self.report.add(error(message, production.span).hint(remedy));
                }
            }
            return None;
        };
        let owner = alternative.map_or(head.clone(), |name| format!("{head}.{}", name.text));
        let arguments = self.fill(&owner, &schema.children[kind as usize], arguments, span);
        let term = Term::New { kind, covers: 0..self.elements.len(), arguments };
        Some(Typed { term, holds: Type::Node(index), count: Count::ONE })
    }

    fn reference(&mut self, reference: &Reference, span: Span) -> Option<Typed> {
        let name = &reference.element.text;
        let remedy = "a term names an element of its own alternative, by its label if it has one";
        let element = self.element_names.find(&reference.element, remedy, self.report)?;
        let (index, holds, each) = match (self.symbols[element]?, reference.specifier) {
            (Symbol::Terminal(_), Some(Specifier::Production))
            | (Symbol::Nonterminal(_), Some(Specifier::Token)) => {
                let message = format!("the element `{name}` is not of the sort that this says");
                self.report.add(error(message, span).hint("remove the `T.` or the `P.`"));
                return None;
            }
            (Symbol::Terminal(_), _) if reference.result.is_some() => {
                let message = format!("`{name}` is a token, and a token has no parts");
                self.report.add(error(message, span).hint(format!("write `{name}`")));
                return None;
            }
            (Symbol::Terminal(kind), _) => (0, Type::Token(kind.index()), Count::ONE),
            (Symbol::Nonterminal(production), _) => {
                let results = &self.results[production.index()];
                let index =
                    self.result(reference, &self.elements[element].symbol, results, span)?;
                (index, results[index].holds, results[index].count)
            }
        };
        let count = self.elements[element].count.times(each);
        let is_shareable = !count.repeated && !matches!(holds, Type::Node(_));
        if let Some(first) = self.taken.insert((element, index), span)
            && !is_shareable
        {
            let message = "this is used twice, but a node or a list has only one place in a tree";
            let hint = "only a single token may be used twice";
            self.report.add(error(message, span).at(first, "first here").hint(hint));
        }
        Some(Typed { term: Term::Result { element, index }, holds, count })
    }

    /// Which of the `results` of `production` a reference takes.
    fn result(
        &mut self,
        reference: &Reference,
        production: &Name,
        results: &[Slot<'_>],
        span: Span,
    ) -> Option<usize> {
        let (element, production) = (&reference.element.text, &production.text);
        let index = match (&reference.result, results) {
            (_, [Slot { holds: Type::Unknown, .. }]) => Some(0),
            (Some(name), _) => results.iter().position(|slot| slot.name.text == name.text),
            // A production that yields just its namesake needs no suffix.
            (None, [only]) if only.name.text == *production => Some(0),
            (None, _) => None,
        };
        if index.is_none() {
            let message = match &reference.result {
                _ if results.is_empty() => format!("`{production}` yields nothing"),
                Some(name) => format!("`{production}` yields nothing named `{}`", name.text),
                None => format!("`{production}` is transformed, so say which result is meant"),
            };
            let choices = results.iter().map(|slot| format!("`{element}.{}`", slot.name.text));
            let hint = match results {
                [] => format!("leave it out here, or give it results: `{production} {{-> ...}} =`"),
                _ => format!("write {}", choices.collect::<Vec<_>>().join(" or ")),
            };
            self.report.add(error(message, span).hint(hint));
        }
        index
    }

    fn refuse(&mut self, fault: Diagnostic, Place { owner, slot }: Place<'_>) {
        let note = format!("it stands for `{}` of `{owner}`", self.schema.show(&[slot]));
        self.report.add(fault.note(note));
    }
}

/// A slot, with the node or production that has it.
#[derive(Clone, Copy)]
struct Place<'a> {
    owner: &'a str,
    slot: Slot<'a>,
}
