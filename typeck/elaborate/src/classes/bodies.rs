//! Checking whole classes, one after the other.

use super::ClassId;
use crate::checker::{Checker, error};
use crate::functions::FunctionId;

impl Checker<'_> {
    /// Checks those of the program, or those of the prelude.
    pub(crate) fn check_classes(&mut self, of_prelude: bool) {
        let mut is_checked = vec![false; self.classes.all.len()];
        let is_wanted = |checker: &Self, class: ClassId| {
            checker.surface.files[checker.classes[class].file].is_prelude == of_prelude
        };
        self.dispatch.checks_prelude = of_prelude;
        for class in self.classes.ids() {
            if !is_wanted(self, class) {
                continue;
            }
            self.describe_class(class);
            // A class is checked after the one that it extends.
            let waiting =
                self.classes.lineage(class).take_while(|above| !is_checked[above.index()]);
            let waiting: Vec<ClassId> = waiting.filter(|&above| is_wanted(self, above)).collect();
            let mut uncaught = Vec::new();
            for &class in waiting.iter().rev() {
                is_checked[class.index()] = true;
                self.at(self.classes[class].span, |checker| checker.check_class(class));
                uncaught.push(std::mem::take(&mut self.flow_errors));
            }
            // Its paths are followed before those of that one.
            for (&class, uncaught) in waiting.iter().zip(uncaught.into_iter().rev()) {
                if self.errors.is_empty() {
                    self.flow_errors = uncaught;
                    self.check_flow_of_class(
                        class,
                        &self.classes[class].constructors.clone(),
                        &self.own_methods(class),
                    );
                    self.at(self.classes[class].span, |checker| checker.make_live(class));
                }
            }
        }
    }

    fn check_class(&mut self, class: ClassId) {
        let errors_before = self.errors.len();
        self.in_class(class, |checker| checker.check_inheritance(class));
        self.define_class_initialiser(class);
        self.define_object_initialiser(class);
        let constructors = self.classes[class].constructors.clone();
        let methods = self.own_methods(class);
        for &method in &methods {
            self.check_method(method);
        }
        for &function in constructors.iter().chain(&methods) {
            if self[function].is_constructor || self[function].body.is_some() {
                self.define_function(function);
            }
        }
        self.refuse_endless_delegation(&constructors);
        self.errors[errors_before..].sort_by_key(|error| error.span());
    }

    fn own_methods(&self, class: ClassId) -> Vec<FunctionId> {
        self.classes[class].methods.values().flatten().copied().collect()
    }

    fn refuse_endless_delegation(&mut self, constructors: &[FunctionId]) {
        let next = |constructor: &FunctionId| self.facts.delegates.get(constructor).copied();
        let comes_back = |&start: &FunctionId| {
            std::iter::successors(next(&start), next)
                .take(constructors.len())
                .any(|reached| reached == start)
        };
        if let Some(endless) = constructors.iter().copied().find(comes_back) {
            self.report(error(self[endless].span, "this constructor calls itself"));
        }
    }
}
