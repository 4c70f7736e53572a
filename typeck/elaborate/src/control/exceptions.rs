//! `throw` and `try`, and the exceptions that a function must declare.
//!
//! The kernel has one exception for all objects, and one of the machine's own for a full stack,
//! which becomes an object where it is caught.

use etape_ast::TypeId;
use etape_lexer::Span;
use etape_surface::nodes::{self, Exp, Handler, Item};
use etape_surface::{Id, Token};

use super::jumps::Sort;
use crate::checker::{Checked, Checker, Reported, Value, error};
use crate::flow::Subject;
use crate::functions::FunctionId;
use crate::kernel::{self, Code, Constructor, EXCEPTION, Op, Step, Storage};
use crate::modifiers::Word;
use crate::scope::Change;
use crate::types::{FAULTY, NULL, TEXT, Ty};

/// A checked exception, and what throws it.
#[derive(Clone, Copy)]
pub(crate) struct Thrown {
    ty: Ty,
    span: Span,
}

impl Checker<'_> {
    fn throwable(&mut self, span: Span) -> Checked<Ty> {
        match self.classes.throwable {
            Some(class) => Ok(self.classes[class].ty),
            None => self.refuse(span, "the language has no exceptions"),
        }
    }

    pub(crate) fn exception_type(&mut self, written: Id<nodes::Type>) -> Checked<Ty> {
        let span = self.tree.span(written);
        let ty = self.written_type(written)?;
        let throwable = self.throwable(span)?;
        if !self.is_subtype(ty, throwable) {
            return self.refuse(
                span,
                format!("{} cannot be thrown: it is no {}", self.shown(ty), self.shown(throwable)),
            );
        }
        Ok(ty)
    }

    pub(crate) fn is_checked(&self, ty: Ty) -> bool {
        let unchecked = &self.classes.unchecked;
        ty != NULL
            && !unchecked.is_empty()
            && !unchecked.iter().any(|&class| self.is_subtype(ty, self.classes[class].ty))
    }

    pub(crate) fn note_thrown(&mut self, ty: Ty, span: Span) {
        if self.is_checked(ty) {
            self.context.thrown.push(Thrown { ty, span });
        }
    }

    pub(crate) fn note_throws(&mut self, function: FunctionId, span: Span) {
        for ty in self[function].throws.clone() {
            self.note_thrown(ty, span);
        }
    }

    /// Reports the checked exceptions that have got this far, but for those that are `declared`.
    pub(crate) fn report_uncaught(&mut self, declared: &[Ty]) {
        for Thrown { ty, span } in std::mem::take(&mut self.context.thrown) {
            if !declared.iter().any(|&allowed| self.is_subtype(ty, allowed)) {
                let message =
                    format!("this may throw {}, which must be caught or declared", self.shown(ty));
                self.flow_errors.push(error(span, message));
            }
        }
    }

    pub(crate) fn throw(&mut self, whole: Id<Exp>, exp: Id<Exp>) -> Checked<Code> {
        let span = self.tree.span(whole);
        let value = self.exp(exp)?;
        let throwable = self.throwable(span)?;
        if !self.is_subtype(value.ty, throwable) {
            let message = format!(
                "{} cannot be thrown: it is no {}",
                self.shown(value.ty),
                self.shown(throwable)
            );
            return self.refuse(span, message);
        }
        let variable = match self.facts.subjects.get(&exp.index()) {
            Some(&Subject::Variable(variable)) => Some(variable),
            _ => None,
        };
        let caught = variable.and_then(|variable| self.facts.caught.get(&variable).cloned());
        for ty in caught.unwrap_or(vec![value.ty]) {
            self.note_thrown(ty, span);
        }
        let value = self.converted(value, throwable)?;
        let object = self.object_of(value.code)?;
        Ok(self.raise(object, kernel::UNIT))
    }

    /// It can stand for a value of type `ty`.
    pub(crate) fn raise(&mut self, object: Code, ty: TypeId) -> Code {
        let exception =
            self.kernel.add(Op::Construct(Constructor::Thrown, Some(object)), EXCEPTION);
        self.kernel.primitive("raise", [exception], ty)
    }

    /// Runs `body`, and if it throws, what `handler` makes of the kernel's exception.
    pub(crate) fn guarded(
        &mut self,
        body: Code,
        handler: impl FnOnce(&mut Self, Code) -> Checked<Code>,
    ) -> Checked<Code> {
        let exception = self.kernel.variable("exception", EXCEPTION, Storage::Fixed);
        let caught = self.kernel.get(exception);
        let handler = handler(self, caught)?;
        Ok(self.kernel.add(Op::Try { body, exception, handler }, kernel::UNIT))
    }

    pub(crate) fn pass_on(&mut self, exception: Code) -> Code {
        self.kernel.primitive("reraise", [exception], kernel::UNIT)
    }

    /// The object of an exception of the kernel.
    pub(crate) fn thrown_object(&mut self, exception: Code) -> Checked {
        let ty = self.throwable(self.kernel.at)?;
        let held = self.kernel_type(ty);
        let field = self.kernel.variable("thrown", self.kernel.content(held), Storage::Fixed);
        let object = self.kernel.get(field);
        let present = self.kernel.present(object);
        let absent = if self.has_support("stack_fault") {
            let fault = self.support("stack_fault", Vec::new())?;
            self.kernel.upcast(fault.code, held)
        } else {
            let message = self.kernel.string("stack exhausted");
            self.kernel.abort(message, held)
        };
        let case = Op::Case {
            subject: exception,
            constructor: Constructor::Thrown,
            field,
            present,
            absent,
        };
        Ok(Value::new(self.kernel.add(case, held), ty))
    }

    /// The main body, which ends the run with the text of any exception that reaches it.
    pub(crate) fn catch_all(&mut self, main: Code) -> Checked<Code> {
        let Some(throwable) = self.classes.throwable else { return Ok(main) };
        let ty = self.classes[throwable].ty;
        let report = self.helper("report", ty, kernel::UNIT, |checker, routine| {
            let [exception] = checker.kernel.take_parameters(routine, [("exception", EXCEPTION)]);
            let object = checker.thrown_object(exception)?;
            let text = match checker.has_support("describe") {
                true => checker.support("describe", vec![object])?,
                false => Value::new(checker.class_name_of(object.code)?, TEXT),
            };
            Ok(checker.kernel.primitive("uncaught", [text.code], kernel::UNIT))
        });
        self.guarded(main, |checker, exception| Ok(checker.kernel.call(report, vec![exception])))
    }

    pub(crate) fn try_command(
        &mut self,
        whole: Id<Exp>,
        resources: &[Id<Item>],
        body: Id<Exp>,
        handlers: &[Id<Handler>],
        finally: Option<Id<Exp>>,
    ) -> Checked<Code> {
        let handled = |checker: &mut Self| checker.try_and_catch(whole, resources, body, handlers);
        let Some(finally) = finally else { return handled(self) };
        let first_thrown = self.context.thrown.len();
        let (protected, frame) = self.in_frame(Sort::Protected, whole, Vec::new(), handled);
        let thrown_inside = self.context.thrown.len();
        let last = self.command(finally, "this command");
        // A `finally` that never ends drops whatever was thrown before it.
        if last.is_ok() && thrown_inside > first_thrown && !self.can_end(finally) {
            self.context.thrown.drain(first_thrown..thrown_inside);
        }
        let protected = self.once(&frame, protected?);
        let last = self.keeping_result(&frame, last?);
        let code = self.always(protected, |_, _| Ok(last))?;
        Ok(self.close_frame(frame, code))
    }

    /// Runs `body`, then what `last` makes of the exception that it threw, if any, which goes on.
    pub(super) fn always(
        &mut self,
        body: Code,
        last: impl FnOnce(&mut Self, Code) -> Checked<Code>,
    ) -> Checked<Code> {
        let mut steps = Vec::new();
        let pending_type = self.kernel.nullable_type(EXCEPTION);
        let none = self.kernel.zero(pending_type);
        let pending = self.kernel.local("pending", none, &mut steps);
        steps.push(Step::Do(self.guarded(body, |checker, exception| {
            let exception = checker.kernel.present(exception);
            Ok(checker.kernel.set(pending, exception))
        })?));
        let pending = self.kernel.get(pending);
        steps.push(Step::Do(last(self, pending)?));
        let nothing = self.kernel.unit();
        let goes_on = self.kernel.if_present(pending, nothing, |kernel, exception| {
            kernel.primitive("reraise", [exception], kernel::UNIT)
        });
        steps.push(Step::Do(goes_on));
        Ok(self.kernel.commands(steps))
    }

    fn try_and_catch(
        &mut self,
        whole: Id<Exp>,
        resources: &[Id<Item>],
        body: Id<Exp>,
        handlers: &[Id<Handler>],
    ) -> Checked<Code> {
        let outside = std::mem::take(&mut self.context.thrown);
        let body = self.in_block(|checker| checker.with_resources(whole, resources, body));
        let thrown = std::mem::replace(&mut self.context.thrown, outside);
        if handlers.is_empty() {
            self.context.thrown.extend(thrown);
            return body;
        }
        let exception = self.kernel.variable("exception", EXCEPTION, Storage::Fixed);
        let caught = self.kernel.get(exception);
        let mut steps = Vec::new();
        let object = self.thrown_object(caught)?;
        let object = self.kernel.settle(object.code, &mut steps);

        let first_of_handlers = self.context.thrown.len();
        let mut taken = Vec::new();
        let arms: Vec<_> = handlers
            .iter()
            .map(|&handler| {
                self.in_block(|checker| checker.handler(handler, object, &thrown, &mut taken))
            })
            .collect();
        let escapes = |left: &Thrown| !taken.iter().any(|&class| self.is_subtype(left.ty, class));
        let escaping: Vec<Thrown> = thrown.into_iter().filter(escapes).collect();
        self.context.thrown.splice(first_of_handlers..first_of_handlers, escaping);

        let mut choice = self.pass_on(caught);
        for arm in arms.into_iter().rev() {
            let (test, code) = arm?;
            choice = self.kernel.choose(test, code, choice);
        }
        let handler = self.kernel.block(steps, choice);
        Ok(self.kernel.add(Op::Try { body: body?, exception, handler }, kernel::UNIT))
    }

    /// Gives its test and its code. `taken` has the classes of the handlers before it.
    fn handler(
        &mut self,
        handler: Id<Handler>,
        object: Code,
        thrown: &[Thrown],
        taken: &mut Vec<Ty>,
    ) -> Checked<(Code, Code)> {
        let Handler::Handler { modifiers, classes, name, body } = self.tree.get(handler) else {
            return Err(Reported);
        };
        let modifiers = self.modifiers(&modifiers, &[Word::Final], "a parameter", name.span);
        let types = self.handled_classes(handler, &classes, thrown, taken);
        let common = |one, other| self.least_supertype(one, other).unwrap_or(one);
        let ty = types
            .as_ref()
            .ok()
            .and_then(|types| types.iter().copied().reduce(common))
            .unwrap_or(FAULTY);
        let is_final = modifiers.has(Word::Final) || classes.len() > 1;
        let variable = self.new_variable(
            name,
            ty,
            if is_final { Change::Never } else { Change::Free },
            Storage::Local,
        );
        let types = types.unwrap_or_default();

        let is_left = |ty: &Ty| !taken.iter().any(|&earlier| self.is_subtype(*ty, earlier));
        let mut caught = Vec::new();
        for ty in thrown.iter().map(|thrown| thrown.ty).filter(is_left) {
            let lower = |&class: &Ty| {
                [ty, class]
                    .into_iter()
                    .find(|&low| self.is_subtype(low, ty) && self.is_subtype(low, class))
            };
            caught.extend(types.iter().filter_map(lower).filter(|&low| self.is_checked(low)));
        }
        caught.sort_by_key(|ty| ty.index());
        caught.dedup();
        // A handler that never assigns its variable throws again only what it can have caught.
        if is_final || !self.assigns(body, name) {
            self.facts.caught.insert(variable, caught);
        }
        taken.extend(&types);

        let code = self.command(body, "a handler");

        let tests: Vec<Code> = types.iter().map(|&class| self.is_instance(object, class)).collect();
        let test = tests
            .into_iter()
            .reduce(|one, other| self.kernel.or_else(one, other))
            .ok_or(Reported)?;
        let held = self.kernel_type(ty);
        let seen = self.seen_as(object, held);
        let steps = vec![Step::Let(self.variables[variable.index()].var, seen), Step::Do(code?)];
        Ok((test, self.kernel.commands(steps)))
    }

    /// Whether a command, which has not been checked yet, assigns a variable of this name.
    fn assigns(&self, command: Id<Exp>, name: Token) -> bool {
        let mut pending = vec![command];
        while let Some(exp) = pending.pop() {
            if let Exp::Assign { place, .. } = self.tree.get(exp)
                && let Exp::Variable { name: assigned } = self.tree.get(place)
                && self.key(assigned) == self.key(name)
            {
                return true;
            }
            pending.extend(self.tree.exps_in(exp));
        }
        false
    }

    fn handled_classes(
        &mut self,
        handler: Id<Handler>,
        classes: &[Id<nodes::Type>],
        thrown: &[Thrown],
        taken: &[Ty],
    ) -> Checked<Vec<Ty>> {
        let mut types: Vec<Ty> = Vec::new();
        for &written in classes {
            let ty = self.exception_type(written)?;
            let span =
                if classes.len() > 1 { self.tree.span(written) } else { self.tree.span(handler) };
            let are_related =
                |one: Ty, other: Ty| self.is_subtype(one, other) || self.is_subtype(other, one);
            if let Some(&other) = types.iter().find(|&&other| are_related(ty, other)) {
                return self.refuse(
                    span,
                    format!(
                        "one of {} and {} includes the other",
                        self.shown(other),
                        self.shown(ty)
                    ),
                );
            }
            let unchecked = self.classes.unchecked.iter().map(|&class| self.classes[class].ty);
            let mut possible = thrown.iter().map(|thrown| thrown.ty).chain(unchecked);
            let head = Span::new(span.start, self.tree.span(written).end);
            if taken.iter().any(|&earlier| self.is_subtype(ty, earlier)) {
                self.flow_errors.push(error(head, format!("{} is caught already", self.shown(ty))));
            } else if self.is_checked(ty) && !possible.any(|other| are_related(ty, other)) {
                self.flow_errors
                    .push(error(head, format!("nothing here can throw {}", self.shown(ty))));
            }
            types.push(ty);
        }
        Ok(types)
    }
}
