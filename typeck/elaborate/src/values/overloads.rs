//! Which of several functions of one name a call means.
//!
//! The candidates are tried with widening alone, then with boxing too, and last with any number of
//! arguments. The first round that finds some ends the search, and the most specific of them wins.

use etape_lexer::Span;
use etape_surface::Id;
use etape_surface::nodes::Exp;
use etape_words::counted;

use super::conversions::Leeway;
use crate::checker::{Checked, Checker, Reported, Value, error, with_earlier};
use crate::functions::FunctionId;
use crate::modifiers::Word;
use crate::types::{Ty, Type, VOID};

#[derive(Clone)]
pub(crate) struct Argument {
    pub(crate) value: Value,
    /// `None` for one that the checker supplies.
    pub(crate) exp: Option<Id<Exp>>,
}

#[derive(Clone, Copy)]
pub(crate) struct Chosen {
    pub(crate) function: FunctionId,
    /// Whether the last arguments are gathered into an array.
    pub(crate) gathers: bool,
}

impl Checker<'_> {
    /// Checks each argument, whatever the faults of the others.
    pub(crate) fn arguments(&mut self, exps: &[Id<Exp>]) -> Checked<Vec<Argument>> {
        let mut arguments = Vec::new();
        for &exp in exps {
            arguments.push(self.exp(exp).and_then(|value| match value.ty {
                VOID if !self.rules.bodies_are_values => {
                    self.refuse_exp(exp, "this has no value to pass")
                }
                _ => Ok(Argument { value, exp: Some(exp) }),
            }));
        }
        arguments.into_iter().collect()
    }

    /// The candidates that fit in the first round where any does.
    pub(crate) fn applicable(
        &self,
        candidates: &[FunctionId],
        arguments: &[Argument],
    ) -> Vec<Chosen> {
        // With no overloading, a constant may narrow as it would in an assignment.
        let last = if self.rules.overloading { Leeway::Boxing } else { Leeway::Assignment };
        for (leeway, gathers) in [(Leeway::Widening, false), (last, false), (last, true)] {
            let all = candidates.iter().map(|&function| Chosen { function, gathers });
            let fitting: Vec<Chosen> =
                all.filter(|&chosen| self.takes(chosen, arguments, leeway)).collect();
            if !fitting.is_empty() {
                return fitting;
            }
        }
        Vec::new()
    }

    /// `place` is where the call names the function.
    pub(crate) fn choose_function(
        &mut self,
        candidates: &[FunctionId],
        arguments: &[Argument],
        place: Span,
    ) -> Checked<Chosen> {
        if candidates.iter().any(|&candidate| self[candidate].is_faulty()) {
            return Err(Reported);
        }
        let fitting = self.applicable(candidates, arguments);
        let count = arguments.len();
        let is_beaten = |one: &Chosen| {
            let beats = |other: &Chosen| {
                self.is_as_specific(*other, *one, count)
                    && !self.is_as_specific(*one, *other, count)
            };
            fitting.iter().any(beats)
        };
        let best: Vec<Chosen> = fitting.iter().copied().filter(|one| !is_beaten(one)).collect();
        let Some(&first) = best.first() else {
            return Err(self.report_no_fit(candidates, arguments, place));
        };
        // Interfaces may ask for one method several times over, with results that differ.
        let differs =
            |other: &&Chosen| !self[other.function].has_same_parameters(&self[first.function]);
        let Some(rival) = best.iter().find(differs) else {
            let is_lowest = |one: &&Chosen| {
                let result = self[one.function].result;
                best.iter().all(|other| self.is_subtype(result, self[other.function].result))
            };
            let with_body =
                best.iter().find(|one| !self[one.function].modifiers.has(Word::Abstract));
            return Ok(*with_body.or(best.iter().find(is_lowest)).unwrap_or(&first));
        };
        let [one, other] =
            [first.function, rival.function].map(|function| self.shown_function(function));
        self.refuse(place, format!("this call is ambiguous: both {one} and {other} fit"))
    }

    /// The type that the argument at a position is passed as.
    pub(crate) fn formal_type(&self, chosen: Chosen, position: usize) -> Option<Ty> {
        let parameters = &self[chosen.function].parameters;
        if chosen.gathers && position + 1 >= parameters.len() {
            return self.types[parameters.last()?.ty].element();
        }
        Some(parameters.get(position)?.ty)
    }

    fn takes_count(&self, chosen: Chosen, count: usize) -> bool {
        let function = &self[chosen.function];
        match chosen.gathers {
            true => function.is_variadic() && count + 1 >= function.parameters.len(),
            false => count == function.parameters.len(),
        }
    }

    fn takes(&self, chosen: Chosen, arguments: &[Argument], leeway: Leeway) -> bool {
        self.takes_count(chosen, arguments.len())
            && self.first_misfit(chosen, arguments, leeway).is_none()
    }

    fn first_misfit(
        &self,
        chosen: Chosen,
        arguments: &[Argument],
        leeway: Leeway,
    ) -> Option<usize> {
        let parameters = &self[chosen.function].parameters;
        (0..arguments.len()).find(|&position| {
            let value = &arguments[position].value;
            let is_by_reference =
                parameters.get(position).is_some_and(|p| p.modifiers.has(Word::ByReference));
            !self.formal_type(chosen, position).is_some_and(|formal| match is_by_reference {
                true => value.ty == formal || self.is_opened(value.ty, formal),
                false => {
                    self.converts(value, formal, leeway)
                        || self.fits_by_branches(&arguments[position], formal)
                }
            })
        })
    }

    /// Whether an array of a fixed size is seen as one of any length, which shares its elements.
    pub(super) fn is_opened(&self, from: Ty, to: Ty) -> bool {
        match (self.types[from], self.types[to]) {
            (Type::Fixed { element, .. }, Type::Array(wanted)) => element == wanted,
            _ => false,
        }
    }

    /// The branches of a choice may share several interfaces, of which its type is only one.
    fn fits_by_branches(&self, argument: &Argument, formal: Ty) -> bool {
        let is_interface =
            matches!(self.types[formal], Type::Class(class) if self.classes[class].is_interface);
        is_interface
            && self.is_object(argument.value.ty)
            && argument.exp.is_some_and(|exp| {
                matches!(self.tree.get(exp), Exp::Choice { .. })
                    && self.unfit_branch(exp, formal).is_none()
            })
    }

    /// Whether `other` could take whatever `one` is given.
    fn is_as_specific(&self, one: Chosen, other: Chosen, count: usize) -> bool {
        let declared = [one, other].map(|chosen| self[chosen.function].parameters.len());
        (0..count.max(declared[0]).max(declared[1])).all(|position| {
            let types = self.formal_type(one, position).zip(self.formal_type(other, position));
            types.is_some_and(|(narrow, wide)| self.widens(narrow, wide))
        })
    }

    fn report_no_fit(
        &mut self,
        candidates: &[FunctionId],
        arguments: &[Argument],
        place: Span,
    ) -> Reported {
        let count = arguments.len();
        let by_count = |&function: &FunctionId| {
            let ways = [true, false].map(|gathers| Chosen { function, gathers });
            ways.into_iter().find(|&chosen| self.takes_count(chosen, count))
        };
        let same_count: Vec<Chosen> = candidates.iter().filter_map(by_count).collect();
        let name = candidates.first().map_or("", |&first| &self[first].name);
        if let [only] = same_count[..]
            && let Some(position) = self.first_misfit(only, arguments, Leeway::Boxing)
            && let (Some(exp), Some(wanted)) =
                (arguments[position].exp, self.formal_type(only, position))
        {
            let found = arguments[position].value.ty;
            let parameter = self[only.function].parameters.get(position);
            let fault = if parameter.is_some_and(|given| given.modifiers.has(Word::ByReference)) {
                let [wanted, found] = [wanted, found].map(|ty| self.shown(ty));
                self.error_in(
                    exp,
                    format!("expected a variable of type {wanted}, but found {found}"),
                )
            } else {
                self.mismatch(exp, found, wanted)
            };
            let note = format!(
                "this is argument {} of {}",
                position + 1,
                self.shown_function(only.function)
            );
            return self.report(fault.note(note));
        }
        let fault = if let [only] = *candidates {
            let wanted = counted(self[only].parameters.len(), "argument");
            let fault = error(
                place,
                format!("{} takes {wanted}, but is given {count}", self.shown_function(only)),
            );
            with_earlier(fault, self[only].span, "declared here")
        } else {
            let given = self.list_of(arguments.iter().map(|argument| argument.value.ty));
            let known: Vec<String> =
                candidates.iter().take(12).map(|&other| self.shown_function(other)).collect();
            error(place, format!("no `{name}` takes `({given})`"))
                .note(format!("there are {}", known.join(", ")))
        };
        let is_of_library = |&other: &FunctionId| self.surface.files[self[other].file].is_prelude;
        if self.lacks_some_library() && candidates.iter().all(is_of_library) {
            return self.report(
                fault.note("if the language's standard library has another, it is not supported"),
            );
        }
        self.report(fault)
    }
}
