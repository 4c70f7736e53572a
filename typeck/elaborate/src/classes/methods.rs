//! Calling a method, and making an object.

use etape_lexer::Span;
use etape_surface::nodes::Exp;
use etape_surface::{Id, Token};

use super::{ClassId, Owner};
use crate::checker::{Checked, Checker, Reported, Value};
use crate::functions::FunctionId;
use crate::kernel::{Code, Op, Step};
use crate::modifiers::Word;
use crate::scope::Space;
use crate::types::{Ty, Type};
use crate::values::{Argument, Chosen};

impl Checker<'_> {
    /// The methods of this name that a class has, but for those that others override.
    pub(super) fn methods_named(&self, class: ClassId, name: &str) -> Vec<FunctionId> {
        let mut found: Vec<(ClassId, FunctionId)> = Vec::new();
        for &owner in &self.classes[class].ancestors {
            for &method in self.classes[owner].methods.get(name).into_iter().flatten() {
                let is_in_interface =
                    self.classes[owner].is_interface || self.classes[class].is_interface;
                let is_overridden = found.iter().any(|&(lower, other)| {
                    let has_body = !self[other].modifiers.has(Word::Abstract)
                        && !self.classes[lower].is_interface
                        && self.inherits_method(class, other);
                    self.has_same_signature(method, other)
                        && (has_body || self.classes.inherits(lower, owner))
                });
                // A private method of a class is found, so that the error can say why it is refused.
                if !is_overridden && (!is_in_interface || self.inherits_method(class, method)) {
                    found.retain(|&(upper, other)| {
                        !(self.has_same_signature(method, other)
                            && self.classes.inherits(owner, upper))
                    });
                    found.push((owner, method));
                }
            }
        }
        found.into_iter().map(|(_, method)| method).collect()
    }

    /// A call by a bare name: of a method of the class, or of one that the file imports.
    pub(crate) fn call_method_in_scope(
        &mut self,
        name: Token,
        arguments: &[Argument],
    ) -> Checked<Option<Value>> {
        let key = self.key(name);
        let mut candidates =
            self.context.class.map_or(Vec::new(), |class| self.methods_named(class, &key));
        let heir = self.context.class.filter(|_| !candidates.is_empty());
        if candidates.is_empty() {
            for class in self.imported_classes(&key) {
                candidates.extend(
                    self.methods_named(class, &key)
                        .into_iter()
                        .filter(|&method| !self[method].has_this()),
                );
            }
        }
        if candidates.is_empty() {
            return Ok(None);
        }
        let chosen = self.choose_usable(&candidates, arguments, name.span, heir, None)?;
        if !self[chosen.function].has_this() {
            return self.call_chosen(chosen, arguments.to_vec(), name.span).map(Some);
        }
        let this = self.this(name.span, self.text(name))?;
        self.call_on(this, chosen, arguments.to_vec(), name.span, false).map(Some)
    }

    pub(crate) fn invoke(
        &mut self,
        whole: Id<Exp>,
        on: Id<Exp>,
        name: Token,
        exps: &[Id<Exp>],
    ) -> Checked {
        let owner = self.owner(on, whole);
        let arguments = self.arguments(exps)?;
        let (class, object, is_on_parent) = match owner? {
            Owner::Package(path) => return Err(self.refuse_package(&path)),
            Owner::Class(class) => (class, None, false),
            Owner::Value(array) if self.is_copy(&array, name) && arguments.is_empty() => {
                return self.copy_of_array(&array);
            }
            Owner::Parent(object) => (self.class_of_value(object.ty, name)?, Some(object), true),
            Owner::Value(object) => (self.class_of_value(object.ty, name)?, Some(object), false),
        };
        let candidates = self.methods_named(class, &self.key(name));
        if candidates.is_empty() {
            let ty = object.map_or(self.classes[class].ty, |object| object.ty);
            return Err(self.report(self.no_member(ty, name, "method", Space::Functions)));
        }
        let through = Some(class).filter(|_| !is_on_parent);
        let chosen =
            self.choose_usable(&candidates, &arguments, name.span, Some(class), through)?;
        let shown = self.shown_function(chosen.function);
        match (object, self[chosen.function].has_this()) {
            (None, true) => self.refuse(
                name.span,
                format!("{shown} is not {}, so it needs an object", self.word("static")),
            ),
            (None, false) => self.call_chosen(chosen, arguments, name.span),
            (Some(_), false) if self.classes[class].is_interface => self.refuse(
                name.span,
                format!("{shown} is called on its interface, and not on an object"),
            ),
            (Some(object), false) => {
                let value = self.call_chosen(chosen, arguments, name.span)?;
                Ok(Value::new(self.kernel.block(vec![Step::Do(object.code)], value.code), value.ty))
            }
            (Some(_), true)
                if is_on_parent && self[chosen.function].modifiers.has(Word::Abstract) =>
            {
                self.refuse(
                    name.span,
                    format!("{shown} is {} in the class above", self.word("abstract")),
                )
            }
            (Some(object), true) => {
                self.call_on(object, chosen, arguments, name.span, is_on_parent)
            }
        }
    }

    fn is_copy(&self, array: &Value, name: Token) -> bool {
        matches!(self.types[array.ty], Type::Array(_))
            && self.rules.array_copy.as_deref() == Some(self.text(name))
    }

    /// Calls a method with no argument that a rule names.
    pub(crate) fn call_method_named(&mut self, object: Value, name: &str, place: Span) -> Checked {
        let candidates = match self.types[object.ty] {
            Type::Class(class) => self.methods_named(class, &self.folded(name)),
            _ => Vec::new(),
        };
        let candidates: Vec<_> =
            candidates.into_iter().filter(|&method| self[method].has_this()).collect();
        if candidates.is_empty() {
            return self.refuse(place, format!("{} has no method `{name}`", self.shown(object.ty)));
        }
        let chosen = self.choose_function(&candidates, &[], place)?;
        self.call_on(object, chosen, Vec::new(), place, false)
    }

    /// Only the candidates that may be used here count. `heir` is the class that they were found in.
    fn choose_usable(
        &mut self,
        candidates: &[FunctionId],
        arguments: &[Argument],
        place: Span,
        heir: Option<ClassId>,
        through: Option<ClassId>,
    ) -> Checked<Chosen> {
        let mut candidates = candidates.to_vec();
        candidates.retain(|&method| !self[method].modifiers.has(Word::Bridge));
        let is_usable = |&method: &FunctionId| {
            let modifiers = self[method].modifiers;
            let is_allowed = |owner| {
                self.may_use(owner, modifiers, through)
                    && heir.is_none_or(|heir| self.is_passed_down(heir, owner, modifiers))
            };
            self[method].owner.is_some_and(is_allowed)
                && heir.is_none_or(|heir| self.inherits_method(heir, method))
        };
        let usable: Vec<FunctionId> = candidates.iter().copied().filter(is_usable).collect();
        if usable.len() == candidates.len() || !self.applicable(&usable, arguments).is_empty() {
            let chosen = self.choose_function(&usable, arguments, place)?;
            if self[chosen.function].modifiers.has(Word::Foreign) {
                let shown = self.shown_function(chosen.function);
                return self.refuse(
                    place,
                    format!("{shown} is {}, and calling it is not supported", self.word("native")),
                );
            }
            return Ok(chosen);
        }
        let barred = self.choose_function(&candidates, arguments, place)?.function;
        let owner = self[barred].owner.ok_or(Reported)?;
        self.refuse_access(place, &self.shown_function(barred), owner, self[barred].modifiers)
    }

    /// The object is tested for null once the arguments are evaluated.
    fn call_on(
        &mut self,
        object: Value,
        chosen: Chosen,
        arguments: Vec<Argument>,
        place: Span,
        is_direct: bool,
    ) -> Checked {
        let method = chosen.function;
        let mut codes = self.passed(chosen, arguments)?;
        for ty in self.thrown_by(method, object.ty) {
            self.note_thrown(ty, place);
        }
        let mut steps = Vec::new();
        let mut reference = object.code;
        if self.kernel.known_object(reference).is_none() && !codes.is_empty() {
            reference = self.kernel.settle(reference, &mut steps);
            codes = codes.into_iter().map(|code| self.kernel.settle(code, &mut steps)).collect();
        }
        codes.insert(0, self.object_of(reference)?);
        let is_final = |class: ClassId| self.classes[class].modifiers.has(Word::Final);
        let has_one_body =
            self[method].modifiers.has(Word::Final) || self[method].owner.is_some_and(is_final);
        let call = if is_direct || has_one_body || !self.is_virtual(method) {
            self.call_directly(method, codes)
        } else {
            let selector = self.use_selector(method);
            self.kernel
                .add(Op::Invoke(selector, codes), self.kernel.selectors[selector.index()].result)
        };
        let value = self.result_of(method, call);
        Ok(Value::new(self.kernel.block(steps, value.code), value.ty))
    }

    /// Where a type inherits an abstract method several times, a call throws only what all allow.
    fn thrown_by(&self, method: FunctionId, object: Ty) -> Vec<Ty> {
        let is_open = self[method].modifiers.has(Word::Abstract) && !self[method].throws.is_empty();
        let (true, Type::Class(class)) = (is_open, self.types[object]) else {
            return self[method].throws.clone();
        };
        let mut alike = self.methods_named(class, &self.folded(&self[method].name));
        alike.retain(|&other| self.has_same_signature(method, other));
        let is_allowed_by = |ty: Ty, other: FunctionId| {
            self[other].throws.iter().any(|&allowed| self.is_subtype(ty, allowed))
        };
        let declared = alike.iter().flat_map(|&other| self[other].throws.iter().copied());
        declared.filter(|&ty| alike.iter().all(|&other| is_allowed_by(ty, other))).collect()
    }

    pub(crate) fn construct(
        &mut self,
        class: ClassId,
        exps: &[Id<Exp>],
        whole: Id<Exp>,
    ) -> Checked {
        let span = self.tree.span(whole);
        let ty = self.classes[class].ty;
        let arguments = self.arguments(exps)?;
        if self.classes[class].modifiers.has(Word::Abstract) {
            return self.refuse(
                span,
                format!(
                    "{} is {}, so it has no objects of its own",
                    self.shown(ty),
                    self.word("abstract")
                ),
            );
        }
        self.make_live(class);
        let mut steps: Vec<Step> = self.initialise(class).map(Step::Do).into_iter().collect();
        let fields = self.blank_fields(class);
        let new = self.new_object(ty, fields);
        let new = self.kernel.settle(new, &mut steps);
        let object = self.object_of(new)?;
        steps.push(Step::Do(self.run_constructor(class, object, arguments, span, Some(class))?.1));
        // The object stays outermost, so that what uses it knows that it is not null.
        let object = self.kernel.block(steps, object);
        Ok(Value::new(self.kernel.present(object), ty))
    }

    /// Gives the constructor of `class` that takes the arguments, and its call.
    pub(super) fn run_constructor(
        &mut self,
        class: ClassId,
        object: Code,
        arguments: Vec<Argument>,
        place: Span,
        through: Option<ClassId>,
    ) -> Checked<(FunctionId, Code)> {
        let candidates = self.classes[class].constructors.clone();
        let chosen = self.choose_usable(&candidates, &arguments, place, None, through)?;
        let mut codes = self.passed(chosen, arguments)?;
        self.note_throws(chosen.function, place);
        codes.insert(0, object);
        Ok((chosen.function, self.call_directly(chosen.function, codes)))
    }

    /// What the fields of a new object hold, inherited ones first.
    pub(crate) fn blank_fields(&mut self, class: ClassId) -> Vec<Code> {
        self.field_types(class).into_iter().map(|ty| self.blank(ty)).collect()
    }

    pub(super) fn field_types(&self, class: ClassId) -> Vec<Ty> {
        let lineage: Vec<ClassId> = self.classes.lineage(class).collect();
        let fields = lineage.iter().rev().flat_map(|&class| self.classes.instance_fields(class));
        fields.map(|field| field.ty).collect()
    }
}
