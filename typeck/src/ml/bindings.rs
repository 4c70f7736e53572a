//! `let`, `let rec`, and what they may generalise.

use etape_ast::{Binding, Expr, ExprId, Meaning, Pattern, PatternId, TypeId, TypeName, descend};

use super::patterns::Bound;
use crate::checker::{Checker, error};
use crate::mismatch::Reason;
use crate::types::ERROR;

impl Checker<'_> {
    pub(super) fn ml_let(&mut self, bindings: &[Binding]) {
        let errors = self.errors;
        let outer_bindings = self.ml.not_recursive.len();
        let (bound, types) = self.enter_bindings(bindings);
        self.ml.not_recursive.extend_from_slice(bindings);
        for (binding, &ty) in bindings.iter().zip(&types) {
            self.expect(binding.value, ty, self.reason_for(binding));
        }
        self.ml.not_recursive.truncate(outer_bindings);
        self.leave_bindings(bindings, &types, &bound, errors);
        self.declare_all(&bound);
    }

    pub(super) fn let_recursive(&mut self, bindings: &[Binding]) {
        let program = self.program;
        let errors = self.errors;
        let (bound, types) = self.enter_bindings(bindings);
        self.declare_all(&bound);
        for (binding, &ty) in bindings.iter().zip(&types) {
            let outline = self.outline_of(binding.value);
            self.store.unify(ty, outline).ok();
        }
        for (binding, &ty) in bindings.iter().zip(&types) {
            if program.binder(binding.pattern).is_none() {
                self.report(|_| {
                    error(program.pattern_span(binding.pattern), "`let rec` can only define names")
                });
            }
            self.expect(binding.value, ty, self.reason_for(binding));
            let is_bound = |expr: ExprId| match self.meanings[expr.index()] {
                Meaning::Variable(binder) => program
                    .binder(binder)
                    .is_some_and(|(_, name)| bound.get(&name) == Some(&binder)),
                _ => false,
            };
            if !program.is_function(binding.value)
                && let Some(used) = program.exprs_in(binding.value).find(|&expr| is_bound(expr))
            {
                self.report(|_| {
                    error(program.expr_span(used), "recursive values are not supported")
                        .note("what `let rec` defines in terms of itself must be a function")
                });
            }
        }
        self.leave_bindings(bindings, &types, &bound, errors);
    }

    fn enter_bindings(&mut self, bindings: &[Binding]) -> (Bound, Vec<TypeId>) {
        let outside = self.store.level();
        let mut bound = Bound::default();
        self.store.enter_let();
        let mut types = Vec::with_capacity(bindings.len());
        for binding in bindings {
            let ty = self.store.fresh();
            self.noting_reads(binding.pattern, |checker| {
                checker.pattern(binding.pattern, ty, outside, &mut bound)
            });
            types.push(ty);
        }
        (bound, types)
    }

    /// A definition with an error gets the type that agrees with all, so that no use is blamed.
    fn leave_bindings(
        &mut self,
        bindings: &[Binding],
        types: &[TypeId],
        bound: &Bound,
        errors_before: usize,
    ) {
        self.store.leave_let();
        for (binding, &ty) in bindings.iter().zip(types) {
            self.restrict(binding.value, ty);
        }
        for &binder in bound.values() {
            self.store.generalise(self.pattern_types[binder.index()]);
            if self.errors > errors_before {
                self.pattern_types[binder.index()] = ERROR;
            }
        }
    }

    pub(super) fn generalise_value(
        &mut self,
        value: ExprId,
        ty: TypeId,
        binders: impl Iterator<Item = PatternId>,
    ) {
        self.restrict(value, ty);
        for binder in binders {
            self.store.generalise(self.pattern_types[binder.index()]);
        }
    }

    fn restrict(&mut self, value: ExprId, ty: TypeId) {
        if !self.store.is_local(ty) {
            return;
        }
        if self.is_nonexpansive(value) {
            self.nonexpansive.insert(value);
        } else {
            self.store.keep_inputs_monomorphic(ty, &self.ml.data);
        }
    }

    fn reason_for(&self, binding: &Binding) -> Reason {
        match self.program[binding.pattern] {
            Pattern::Annotated(_, ty) => Reason::Annotation(ty),
            _ => Reason::Context,
        }
    }

    /// What the form of a function says of its type, which calls in its own body can then rely on.
    fn outline_of(&mut self, value: ExprId) -> TypeId {
        let program = self.program;
        let (count, result) = match &program[value] {
            Expr::Function(parameters, body) => {
                (parameters.len(), descend(|| self.outline_of(*body)))
            }
            Expr::Cases(_) => (1, self.store.fresh()),
            _ => (0, self.store.fresh()),
        };
        (0..count).fold(result, |result, _| {
            let parameter = self.store.fresh();
            self.store.make(TypeName::Function, &[parameter, result])
        })
    }
}
