//! What a class owes to those above it.

use etape_lexer::Span;

use super::ClassId;
use crate::checker::{Checker, error, with_earlier};
use crate::functions::FunctionId;
use crate::modifiers::{Access, Word};

impl Checker<'_> {
    /// The methods above it that a method overrides or hides, from the nearest on.
    pub(super) fn overridden(&self, method: FunctionId) -> Vec<FunctionId> {
        let Some(class) = self[method].owner else { return Vec::new() };
        let key = self.folded(&self[method].name);
        let mut found: Vec<FunctionId> = Vec::new();
        for &ancestor in self.classes[class].ancestors.iter().skip(1) {
            for &other in self.classes[ancestor].methods.get(&key).into_iter().flatten() {
                // A method of another package is overridden through one that overrides it there.
                let heirs = found.iter().filter_map(|&between| self[between].owner).chain([class]);
                let is_reached = heirs.into_iter().any(|heir| self.inherits_method(heir, other));
                if is_reached && self.has_same_signature(method, other) {
                    found.push(other);
                }
            }
        }
        found
    }

    /// With no overloading, the name alone says which method is meant.
    pub(super) fn has_same_signature(&self, one: FunctionId, other: FunctionId) -> bool {
        !self.rules.overloading || self[one].has_same_parameters(&self[other])
    }

    pub(super) fn inherits_method(&self, heir: ClassId, method: FunctionId) -> bool {
        let (Some(owner), modifiers) = (self[method].owner, self[method].modifiers) else {
            return false;
        };
        let stays_with_owner =
            match (self.classes[heir].is_interface, self.classes[owner].is_interface) {
                (_, true) => modifiers.has(Word::Static),
                // An interface has only the public methods of the root.
                (true, false) => modifiers.access() != Access::Public,
                (false, false) => false,
            };
        heir == owner || (!stays_with_owner && self.is_inherited(heir, owner, modifiers))
    }

    pub(super) fn check_inheritance(&mut self, class: ClassId) {
        let span = self.classes[class].span;
        for &ancestor in self.classes[class].ancestors.clone().iter() {
            let is_interface = self.classes[ancestor].is_interface;
            if !is_interface
                && !self.classes[ancestor].modifiers.has(Word::Abstract)
                && ancestor != class
            {
                continue;
            }
            for method in
                self.classes[ancestor].methods.values().flatten().copied().collect::<Vec<_>>()
            {
                let is_open = self[method].modifiers.has(Word::Abstract)
                    || (is_interface && self.is_virtual(method));
                // What an interface itself declares is checked where it stands.
                let is_open = is_open && !(is_interface && ancestor == class);
                if is_open && !self.check_implementation(class, method, span) {
                    return;
                }
            }
        }
    }

    /// Checks what the class does with an abstract or a default method. Tells whether all is well.
    fn check_implementation(&mut self, class: ClassId, method: FunctionId, span: Span) -> bool {
        let rivals = self.implementations(class, method);
        let chosen = rivals.first().copied().unwrap_or(method);
        let name = self.classes[class].name.clone();
        let shown = self.qualified_function(method);
        let is_abstract = |method: FunctionId| self[method].modifiers.has(Word::Abstract);
        let is_of_class = self[chosen].owner.is_some_and(|owner| !self.classes[owner].is_interface);
        let clashes = |&other: &FunctionId| {
            let [one, other] = [method, other].map(|method| self[method].result);
            !self.is_subtype(one, other) && !self.is_subtype(other, one)
        };
        let has_no_body =
            is_abstract(chosen) && rivals.iter().all(|&rival| is_abstract(rival) || is_of_class);
        let has_other_result = is_abstract(method)
            && !self[chosen].is_faulty()
            && !self[method].is_faulty()
            && !self.is_subtype(self[chosen].result, self[method].result)
            && self.overridden(chosen).into_iter().all(is_abstract);
        let is_concrete = !self.classes[class].modifiers.has(Word::Abstract);
        let message = if is_concrete && has_no_body {
            format!("`{name}` is not {}, so it must give {shown} a body", self.word("abstract"))
        } else if is_concrete && has_other_result {
            let [wanted, found] = [method, chosen].map(|method| self.shown(self[method].result));
            format!(
                "`{name}` must give {shown} a body that gives {wanted}, but {} gives {found}",
                self.qualified_function(chosen)
            )
        } else if self[chosen].owner == Some(class) {
            return true;
        } else if is_of_class && !is_abstract(chosen) {
            let errors_before = self.errors.len();
            self.check_override(chosen, method, span);
            return self.errors.len() == errors_before;
        } else if let Some(&other) = rivals.iter().find(|rival| clashes(rival)) {
            format!(
                "`{name}` inherits {shown} and {}, whose results differ",
                self.qualified_function(other)
            )
        } else if let [one, other, ..] = rivals[..]
            && !is_of_class
            && !rivals.iter().all(|&rival| is_abstract(rival))
        {
            let [one, other] = [one, other].map(|method| self.qualified_function(method));
            format!("`{name}` inherits both {one} and {other}, so it must override them")
        } else {
            return true;
        };
        self.report(error(span, message));
        false
    }

    /// What an object of the class runs for a method: that of the nearest class, or else those of the
    /// interfaces that no other interface overrides.
    pub(super) fn implementations(&self, class: ClassId, method: FunctionId) -> Vec<FunctionId> {
        let key = self.folded(&self[method].name);
        let mut found: Vec<(ClassId, FunctionId)> = Vec::new();
        for &ancestor in &self.classes[class].ancestors {
            let namesakes = self.classes[ancestor].methods.get(&key).into_iter().flatten().copied();
            let mut alike = namesakes.filter(|&other| self.has_same_signature(method, other));
            let stands_for_it = |&other: &FunctionId| match self[method].modifiers.access() {
                _ if other == method => true,
                Access::Package => self.overridden(other).contains(&method),
                _ => self.inherits_method(class, other),
            };
            let Some(other) = alike.find(stands_for_it) else { continue };
            if !self.classes[ancestor].is_interface {
                return vec![other];
            }
            found.push((ancestor, other));
        }
        let is_overridden = |owner: ClassId| {
            found.iter().any(|&(lower, _)| lower != owner && self.classes.inherits(lower, owner))
        };
        found
            .iter()
            .filter(|&&(owner, _)| !is_overridden(owner))
            .map(|&(_, method)| method)
            .collect()
    }

    /// Checks a method against those that it overrides, and that it has a body if it needs one.
    pub(super) fn check_method(&mut self, method: FunctionId) {
        let overridden = self.overridden(method);
        let span = self[method].span;
        let modifiers = self[method].modifiers;
        let errors_before = self.errors.len();
        for &other in &overridden {
            if self.errors.len() == errors_before {
                self.check_override(method, other, span);
            }
        }
        let shown = self.shown_function(method);
        if let Some(other) = self.rival_for_slot(method, &overridden) {
            let other = self.qualified_function(other);
            self.report(error(span, format!("{shown} is like {other} of another package, and like a method of an interface, which is not supported")));
        }
        if modifiers.has(Word::Override)
            && (overridden.is_empty() || modifiers.has(Word::Static))
            && !self[method].is_faulty()
        {
            let place = self[method].override_mark.unwrap_or(span);
            self.report(error(place, format!("{shown} overrides no method")));
        }
        let word = self.word("abstract");
        match (modifiers.has(Word::Abstract), self[method].body.is_some()) {
            (_, true) if modifiers.has(Word::Foreign) => {
                _ = self.report(error(
                    span,
                    format!("{shown} is {}, so it cannot have a body", self.word("native")),
                ))
            }
            (_, false) if modifiers.has(Word::Foreign) => {}
            (true, true) => {
                _ = self.report(error(span, format!("{shown} is {word}, so it cannot have a body")))
            }
            (false, false) => {
                _ = self.report(error(span, format!("{shown} needs a body, unless it is {word}")))
            }
            _ => {}
        }
    }

    fn check_override(&mut self, method: FunctionId, other: FunctionId, span: Span) {
        let new = &self[method];
        let old = &self[other];
        if new.is_faulty() || old.is_faulty() {
            return;
        }
        let is_declared = |&thrown: &crate::types::Ty| {
            !self.is_checked(thrown)
                || old.throws.iter().any(|&allowed| self.is_subtype(thrown, allowed))
        };
        let why = if new.has_this() != old.has_this() {
            format!("only one of them is {}", self.word("static"))
        } else if old.modifiers.has(Word::Final) {
            format!("that is {}", self.word("final"))
        } else if new.modifiers.has(Word::Default) && old.owner == self.classes.root {
            "every class has that method, so this body would never run".to_owned()
        } else if new.modifiers.access() < old.modifiers.access() {
            "it would let fewer classes use it".to_owned()
        } else if !new.has_same_parameters(old) {
            "its parameters differ".to_owned()
        } else if !self.is_subtype(new.result, old.result) {
            format!("it gives {}, and not {}", self.shown(new.result), self.shown(old.result))
        } else if let Some(&thrown) = new.throws.iter().find(|thrown| !is_declared(thrown)) {
            format!("that does not throw {}", self.shown(thrown))
        } else if new.modifiers.has(Word::Foreign) && new.has_this() {
            format!("running a {} method is not supported", self.word("native"))
        } else {
            return;
        };
        let [new, old] = [method, other].map(|method| self.qualified_function(method));
        let fault = error(span, format!("{new} cannot override {old}: {why}"));
        self.report(with_earlier(fault, self[other].span, "overridden"));
    }

    /// Such as `Shape.area(int)`, in quotes.
    fn qualified_function(&self, method: FunctionId) -> String {
        let owner = self[method].owner.map_or("", |class| self.classes.shown_name(class));
        format!("`{owner}.{}", &self.shown_function(method)[1..])
    }
}
