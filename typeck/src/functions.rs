//! Abstraction and application (Amadio 8.3).

use etape_ast::{Expr, ExprId, PatternId, TypeId, TypeName};

use crate::checker::{Checker, error};
use crate::mismatch::Reason;
use crate::types::ERROR;

impl Checker<'_> {
    pub(crate) fn function(&mut self, parameters: &[PatternId], body: ExprId) -> TypeId {
        let outside = self.variables.mark();
        let types: Vec<TypeId> =
            parameters.iter().map(|&pattern| self.parameter(pattern)).collect();
        let result = self.enclosed(|checker| checker.infer(body));
        self.variables.restore(outside);
        let arrow = |result, &parameter| self.store.make(TypeName::Function, &[parameter, result]);
        types.iter().rev().fold(result, arrow)
    }

    pub(crate) fn apply(&mut self, function: ExprId, arguments: &[ExprId]) -> TypeId {
        let mut ty = self.infer(function);
        for (given, &argument) in arguments.iter().enumerate() {
            let [parameter, result] = match self.as_function(ty) {
                Some(parts) => parts,
                None => {
                    self.report(|checker| checker.not_a_function(function, given, argument));
                    [ERROR, ERROR]
                }
            };
            self.expect(argument, parameter, Reason::Argument(function));
            ty = result;
        }
        ty
    }

    /// The parameter and result of a type that is, or can become, a function's.
    pub(crate) fn as_function(&mut self, ty: TypeId) -> Option<[TypeId; 2]> {
        match self.store.shape(ty) {
            (TypeName::Function, &[parameter, result]) => Some([parameter, result]),
            (TypeName::Never, _) => Some([ERROR, ty]),
            (TypeName::Variable(_), _) => {
                let parts = [self.store.fresh(), self.store.fresh()];
                let arrow = self.store.make(TypeName::Function, &parts);
                self.store.unify(ty, arrow).ok().map(|()| parts)
            }
            _ => None,
        }
    }

    fn not_a_function(
        &self,
        function: ExprId,
        given: usize,
        extra: ExprId,
    ) -> etape_lexer::Diagnostic {
        let ty = self.show(self.expr_types[function.index()]);
        let message = match given {
            0 => format!("expected a function, found `{ty}`"),
            _ => format!("this function has type `{ty}`, and is given too many arguments"),
        };
        let label = if given == 0 { "it is applied to this" } else { "this is one too many" };
        let diagnostic = error(self.program.expr_span(function), message)
            .at(self.program.expr_span(extra), label);
        let is_index = matches!(&self.program[extra], Expr::List(items) if items.len() == 1);
        let applied = self.store.shape(self.expr_types[function.index()]).0;
        if is_index && applied == TypeName::Array {
            diagnostic.hint("an element of an array is written `a.(i)`")
        } else if is_index && applied == TypeName::String {
            diagnostic.hint("a character of a string is written `s.[i]`")
        } else if self.is_ml() {
            diagnostic.hint("if this starts something new, a `;` is missing before it, or `;;` after a definition")
        } else {
            diagnostic
        }
    }
}
