//! The resources of a `try`, which are closed however it ends.

use etape_lexer::Span;
use etape_surface::Id;
use etape_surface::nodes::{Exp, Item};

use super::jumps::Sort;
use crate::blocks::Steps;
use crate::checker::{Checked, Checker, Reported, Value};
use crate::flow::Subject;
use crate::kernel::{self, Code, Constructor, EXCEPTION, Op, Step, Storage};
use crate::modifiers::Word;
use crate::scope::Change;
use crate::types::Type;

impl Checker<'_> {
    /// Each resource is closed after all that follows it, unless it is null.
    pub(super) fn with_resources(
        &mut self,
        whole: Id<Exp>,
        resources: &[Id<Item>],
        body: Id<Exp>,
    ) -> Checked<Code> {
        let Some((&first, others)) = resources.split_first() else {
            return self.command(body, "this command");
        };
        let mut steps = Steps::default();
        let resource = self.resource(first, &mut steps)?;
        let rest =
            |checker: &mut Self| etape_ast::descend(|| checker.with_resources(whole, others, body));
        let (protected, frame) = self.in_frame(Sort::Protected, whole, Vec::new(), rest);
        let protected = self.once(&frame, protected?);
        let code = self.always(protected, |checker, pending| {
            checker.close(resource, pending, checker.tree.span(first))
        })?;
        steps.push(Step::Do(self.close_frame(frame, code)));
        Ok(self.kernel.commands(steps.finish()))
    }

    fn resource(&mut self, item: Id<Item>, steps: &mut Steps) -> Checked {
        let value = if let Item::Do { command } = self.tree.get(item) {
            let value = self.exp(command)?;
            self.hold_still(command)?;
            value
        } else {
            let variable = *self.declare_variables(item, None, steps).first().ok_or(Reported)?;
            self.variables[variable.index()].change = Change::Never;
            let place = self.place_of_variable(variable);
            self.value_at(&place)?
        };
        match (self.types[value.ty], self.classes.closeable) {
            (Type::Faulty, _) => Err(Reported),
            (Type::Class(class), Some(closeable)) if self.classes.inherits(class, closeable) => {
                Ok(Value::new(self.kernel.settle(value.code, &mut steps.early), value.ty))
            }
            _ => self
                .refuse(self.tree.span(item), format!("{} cannot be closed", self.shown(value.ty))),
        }
    }

    /// A variable that is named as a resource must keep the value that it was declared with.
    fn hold_still(&mut self, name: Id<Exp>) -> Checked<()> {
        let may_change = match self.facts.subjects.get(&name.index()) {
            Some(&Subject::Field(field)) => !self.classes[field].modifiers.has(Word::Final),
            Some(&Subject::Variable(id)) if self.variables[id.index()].change == Change::Free => {
                self.variables[id.index()].change = Change::Never;
                self.facts.assigned.contains(&id)
            }
            _ => false,
        };
        if may_change {
            let message = format!(
                "a resource that is neither {} nor left as it was declared is not supported",
                self.word("final")
            );
            return self.refuse_exp(name, message);
        }
        Ok(())
    }

    /// If an exception is `pending`, it matters more than one that closing throws.
    fn close(&mut self, resource: Value, pending: Code, place: Span) -> Checked<Code> {
        let is_null = self.kernel.is_null(resource.code);
        let closing = self.call_method_named(resource, &self.rules.resource[1], place)?;
        let closing = self.kernel.command(closing.code);
        let closing = self.guarded(closing, |checker, exception| {
            let field = checker.kernel.variable("first", EXCEPTION, Storage::Fixed);
            let first = checker.kernel.get(field);
            let mut present = checker.kernel.unit();
            if checker.has_support("suppress") {
                let both = vec![checker.thrown_object(first)?, checker.thrown_object(exception)?];
                let suppress = checker.support("suppress", both)?;
                present = checker.kernel.command(suppress.code);
            }
            let absent = checker.pass_on(exception);
            let case = Op::Case {
                subject: pending,
                constructor: Constructor::Present,
                field,
                present,
                absent,
            };
            Ok(checker.kernel.add(case, kernel::UNIT))
        })?;
        let nothing = self.kernel.unit();
        Ok(self.kernel.choose(is_null, nothing, closing))
    }
}
