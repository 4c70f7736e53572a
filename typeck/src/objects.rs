//! The typing rules of expressions on objects (Amadio 7.3).

use etape_ast::{ClassId, ExprId, Ident, Meaning, Name, TypeId, TypeName};
use etape_lexer::{Diagnostic, Span};
use etape_words::counted;

use crate::checker::{Checker, error};
use crate::mismatch::Reason;

impl Checker<'_> {
    pub(crate) fn new_object(&mut self, id: ExprId, name: Ident, arguments: &[ExprId]) -> TypeId {
        let program = self.program;
        let Some(class) = self.classes.find(&program[name.name]) else {
            self.infer_all(arguments);
            return self.report(|checker| checker.unknown_class(name));
        };
        let fields = self.classes.all_fields(class);
        if fields.len() == arguments.len() {
            for (&argument, &(field, ty)) in arguments.iter().zip(&fields) {
                self.expect(argument, ty, Reason::Field(field));
            }
        } else {
            self.infer_all(arguments);
            self.report(|checker| {
                let class = &program[name.name];
                let needed = counted(fields.len(), "argument");
                let message =
                    format!("`new {class}` takes {needed}, but is given {}", arguments.len());
                let listed = fields
                    .iter()
                    .map(|&(name, ty)| format!("`{} : {}`", &program[name], checker.show(ty)));
                let note = match listed.collect::<Vec<_>>().join(", ") {
                    none if none.is_empty() => format!("`{class}` has no field"),
                    listed => {
                        format!("it takes one for each field, inherited ones first: {listed}")
                    }
                };
                error(program.expr_span(id), message).note(note)
            });
        }
        self.classes.type_of(class)
    }

    pub(crate) fn field(&mut self, id: ExprId, object: ExprId, name: Ident) -> TypeId {
        let class = match self.class_of(object) {
            Ok(class) => class,
            Err(ty) => return ty,
        };
        let Some(field) = self.classes.field(class, name.name) else {
            return self.report(|checker| checker.no_such_member(class, "field", name));
        };
        self.meanings[id.index()] = Meaning::Field(field.position);
        field.ty
    }

    pub(crate) fn invoke(
        &mut self,
        id: ExprId,
        object: ExprId,
        name: Ident,
        arguments: &[ExprId],
    ) -> TypeId {
        let method = self.class_of(object).and_then(|class| {
            let found = self.classes.method(class, name.name);
            found
                .ok_or_else(|| self.report(|checker| checker.no_such_member(class, "method", name)))
        });
        match method {
            Ok(method) => {
                let end = self.program.expr_span(id).end;
                let call = name.span.to(Span::new(end, end));
                self.arguments(
                    call,
                    method.routine.name,
                    &method.routine.parameters[1..],
                    arguments,
                );
                self.meanings[id.index()] = Meaning::Method(method.slot);
                self.result_of(method.routine)
            }
            Err(ty) => {
                self.infer_all(arguments);
                ty
            }
        }
    }

    /// Any object may be cast to any class: the check is left to the run.
    pub(crate) fn cast(&mut self, object: ExprId, name: Ident) -> TypeId {
        self.class_of(object).ok();
        match self.classes.find(&self.program[name.name]) {
            Some(class) => self.classes.type_of(class),
            None => self.report(|checker| checker.unknown_class(name)),
        }
    }

    /// The class of an expression; or else, if it fails or has an error, the type of any use of it.
    fn class_of(&mut self, object: ExprId) -> Result<ClassId, TypeId> {
        let ty = self.infer(object);
        match self.store.name(ty) {
            TypeName::Class(class) => Ok(class),
            TypeName::Never => Err(self.store.find(ty)),
            _ => Err(self.report(|checker| {
                let message =
                    format!("expected an object of a known class, found `{}`", checker.show(ty));
                error(checker.program.expr_span(object), message)
            })),
        }
    }

    pub(crate) fn is_field_of_this(&self, name: Name) -> bool {
        let this = self.program.names.iter().position(|text| text == "this");
        let binder = this.and_then(|this| self.variables.get(Name(this as u32)));
        let Some(Meaning::Variable(binder)) = binder else { return false };
        matches!(self.store.name(self.pattern_types[binder.index()]), TypeName::Class(class) if self.classes.field(class, name).is_some())
    }

    fn no_such_member(&self, class: ClassId, kind: &str, name: Ident) -> Diagnostic {
        let program = self.program;
        let classes = &self.classes;
        let text = &program[name.name];
        let diagnostic =
            error(name.span, format!("the class `{}` has no {kind} `{text}`", classes.name(class)));
        let has_field = |class| classes.field(class, name.name).is_some();
        let has_method = |class| classes.method(class, name.name).is_some();
        if has_field(class) {
            return diagnostic.hint(format!("`{text}` is a field, so it takes no parentheses"));
        }
        if has_method(class) {
            return diagnostic.hint(format!("`{text}` is a method; call it with `{text}(…)`"));
        }
        let mut subclasses = classes.names().filter_map(|name| classes.find(name));
        let offers = |&candidate: &ClassId| {
            classes.is_below(candidate, class)
                && if kind == "field" { has_field(candidate) } else { has_method(candidate) }
        };
        if let Some(subclass) = subclasses.find(offers).map(|subclass| classes.name(subclass)) {
            return diagnostic.hint(format!(
                "its subclass `{subclass}` has one; cast first: `(… as {subclass})`"
            ));
        }
        let fields = classes.all_fields(class).into_iter().map(|(name, _)| name);
        diagnostic
            .suggest(text, fields.chain(classes.method_names(class)).map(|name| &program[name]))
    }
}
