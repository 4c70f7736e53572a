//! What languages in the style of C need: variables that change, `return`, `break` and `continue`.

use etape_ast::{
    Expr, ExprId, Ident, Item, ItemId, Literal, Meaning, PatternId, Routine, TypeId, TypeName,
    descend,
};
use etape_lexer::{Diagnostic, Phase};
use rustc_hash::FxHashMap;

use crate::checker::{Checker, error};
use crate::mismatch::{Expected, Reason};
use crate::types::{BOOL, NEVER, UNIT};

#[derive(Clone, Copy, Default)]
pub(crate) struct Exits {
    /// What `return` must give, inside a routine.
    result: Option<Expected>,
    /// Inside a loop: whether a `break` has been seen.
    is_left: Option<bool>,
}

impl Checker<'_> {
    /// Checks code that runs as a function of its own, and so cannot jump to what surrounds it.
    pub(crate) fn enclosed<T>(&mut self, check: impl FnOnce(&mut Self) -> T) -> T {
        let outside = std::mem::take(&mut self.exits);
        let result = check(self);
        self.exits = outside;
        result
    }

    /// Brings a row of functions into scope together, so that they may call each other.
    pub(crate) fn declare_functions(&mut self, row: &[ItemId]) {
        let program = self.program;
        let mut declared = FxHashMap::default();
        for routine in row.iter().filter_map(|&item| program[item].routine()) {
            let Some((_, name)) = program.binder(routine.name) else { continue };
            if let Some(first) = declared.insert(name, routine.name) {
                self.report(|_| {
                    error(
                        program.pattern_span(routine.name),
                        format!("the function `{}` is declared twice", &program[name]),
                    )
                    .at(program.pattern_span(first), "first declared here")
                });
            }
            self.procedures.declare(name, routine);
            self.assignable.extend(
                routine
                    .parameters
                    .iter()
                    .filter_map(|&parameter| Some(program.binder(parameter)?.0)),
            );
        }
    }

    /// A body is either the result, or a command that gives it by `return`.
    pub(crate) fn body_with_returns(&mut self, routine: &Routine) {
        let reason = routine.result.map_or(Reason::Command, |_| Reason::Result(routine.name));
        let result = Expected { ty: self.result_of(routine), reason };
        self.exits.result = Some(result);
        if routine.result.is_none() || !self.program.is_command(routine.body) {
            self.expr(routine.body, Some(result));
            return;
        }
        self.expect(routine.body, UNIT, Reason::Command);
        if self.may_end(routine.body) {
            let name = self.program.binder_text(routine.name);
            let warning = Diagnostic::warning(
                Phase::Type,
                format!("`{name}` may reach its end with no `return`"),
            );
            self.warn(
                warning
                    .at(self.program.pattern_span(routine.name), "")
                    .note("if it does, the run stops with an error"),
            );
        }
    }

    fn may_end(&self, command: ExprId) -> bool {
        let program = self.program;
        let item_ends =
            |&item: &ItemId| !matches!(program[item], Item::Do(inner) if !self.may_end(inner));
        descend(|| match &program[command] {
            Expr::Block(items, result) => {
                items.iter().all(item_ends) && result.is_none_or(|result| self.may_end(result))
            }
            &Expr::If { then, otherwise: Some(otherwise), .. } => {
                self.may_end(then) || self.may_end(otherwise)
            }
            _ => self.store.name(self.expr_types[command.index()]) != TypeName::Never,
        })
    }

    pub(crate) fn assignable_variable(&mut self, pattern: PatternId, value: Option<ExprId>) {
        let ty = self.declared_type(pattern);
        match value {
            Some(value) => self.expect(value, ty, Reason::Declared(pattern)),
            None if matches!(
                self.store.name(ty),
                TypeName::Int | TypeName::Bool | TypeName::Never
            ) => {}
            None => {
                self.report(|checker| {
                    error(
                        checker.program.pattern_span(pattern),
                        "this variable needs a first value",
                    )
                    .note("only an `int` or a `bool` has one by default")
                });
            }
        }
        self.assignable.extend(self.program.binder(pattern).map(|(binder, _)| binder));
        self.bind(pattern, ty);
    }

    pub(crate) fn assign(&mut self, id: ExprId, name: Ident, value: ExprId) -> TypeId {
        let ty = self.variable(id, name);
        match self.meanings[id.index()] {
            Meaning::Variable(binder) if self.assignable.contains(&binder) => {
                self.expect(value, ty, Reason::Declared(binder))
            }
            Meaning::Variable(binder) => {
                self.infer(value);
                self.report(|checker| {
                    error(
                        name.span,
                        format!("`{}` cannot be assigned", &checker.program[name.name]),
                    )
                    .at(checker.program.pattern_span(binder), "it is a constant")
                });
            }
            _ => self.infer_all(&[value]),
        }
        UNIT
    }

    /// A loop that nothing ends has the type of `fail`.
    pub(crate) fn general_loop(
        &mut self,
        condition: Option<ExprId>,
        step: Option<ExprId>,
        body: ExprId,
    ) -> TypeId {
        let outside = self.exits.is_left.take();
        if let Some(condition) = condition {
            self.expect(condition, BOOL, Reason::Condition("the loop"));
        }
        if let Some(step) = step {
            self.expect(step, UNIT, Reason::Command);
        }
        self.exits.is_left = Some(false);
        self.expect(body, UNIT, Reason::Command);
        let is_left = std::mem::replace(&mut self.exits.is_left, outside) == Some(true);
        let is_endless =
            condition.is_none_or(|test| self.program[test] == Expr::Literal(Literal::Bool(true)));
        if is_endless && !is_left { NEVER } else { UNIT }
    }

    pub(crate) fn leave_loop(&mut self, id: ExprId, keyword: &str) -> TypeId {
        let Some(is_left) = &mut self.exits.is_left else {
            return self.report(|checker| {
                error(checker.program.expr_span(id), format!("`{keyword}` stands outside any loop"))
            });
        };
        *is_left |= self.program[id] == Expr::Break;
        NEVER
    }

    pub(crate) fn return_from_routine(&mut self, id: ExprId, value: Option<ExprId>) -> TypeId {
        let span = self.program.expr_span(id);
        let message = match (self.exits.result, value) {
            (None, _) => "`return` stands outside any function".to_owned(),
            (Some(Expected { reason: Reason::Command, .. }), None) => return NEVER,
            (Some(Expected { reason: Reason::Command, .. }), Some(_)) => {
                "this function has no result, so `return` takes no value".to_owned()
            }
            (Some(result), None) => {
                format!("`return` needs a value of type `{}`", self.show(result.ty))
            }
            (Some(result), Some(value)) => {
                self.expr(value, Some(result));
                return NEVER;
            }
        };
        self.infer_all(value.as_slice());
        self.report(|_| error(span, message))
    }
}
