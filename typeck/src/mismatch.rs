//! Holding an expression against the type that its place needs, and saying why it does not fit.

use etape_ast::{Expr, ExprId, Name, PatternId, TypeExprId, TypeId, TypeName, TypePrinter};
use etape_lexer::{Diagnostic, Phase};

use crate::checker::Checker;
use crate::types::Clash;

/// The type that a place needs.
#[derive(Clone, Copy)]
pub(crate) struct Expected {
    pub(crate) ty: TypeId,
    pub(crate) reason: Reason,
}

#[derive(Clone, Copy)]
pub(crate) enum Reason {
    Operand(&'static str),
    /// The condition of this construct.
    Condition(&'static str),
    /// The other branch, or the other operand of a comparison.
    Like(ExprId),
    /// The content of this reference.
    Assigned(ExprId),
    /// The declaration of this variable.
    Declared(PatternId),
    /// A declared parameter of a routine.
    Parameter(PatternId),
    /// The argument of this function.
    Argument(ExprId),
    Field(Name),
    /// The declared result of this routine.
    Result(PatternId),
    Command,
    Counter,
    /// The place needs no explaining.
    Context,
    Annotation(TypeExprId),
    NoElse,
}

impl Checker<'_> {
    /// Requires that `found`, the type of `expr`, may stand for the expected one.
    pub(crate) fn fit(&mut self, expr: ExprId, found: TypeId, expected: Expected) {
        let outcome = match (self.store.name(found), self.store.name(expected.ty)) {
            (TypeName::Never, _) if !self.store.is_error(found) => Ok(()),
            (TypeName::Class(sub), TypeName::Class(sup)) if self.classes.is_below(sub, sup) => {
                Ok(())
            }
            _ => self.store.unify(found, expected.ty),
        };
        if let Err(clash) = outcome {
            self.report(|checker| checker.mismatch(expr, found, expected, clash));
        }
    }

    fn mismatch(
        &self,
        expr: ExprId,
        found: TypeId,
        expected: Expected,
        clash: Clash,
    ) -> Diagnostic {
        let span = self.program.expr_span(expr);
        let mut printer = TypePrinter::brief(self);
        let wanted = printer.text(expected.ty);
        let got = printer.text(found);
        let endless = if matches!(clash, Clash::Occurs { .. }) {
            ", which would make an infinite type"
        } else {
            ""
        };
        let message = format!("expected `{wanted}`, found `{got}`{endless}");
        let mut diagnostic =
            Diagnostic::error(Phase::Type, message).at(span, format!("this has type `{got}`"));
        diagnostic = self.explain(diagnostic, expected, &wanted, &mut printer);
        match clash {
            Clash::Occurs { variable, inside } => diagnostic.note(format!(
                "`{}` would have to equal `{}`, and no type contains itself",
                printer.text(variable),
                printer.text(inside)
            )),
            Clash::Heads(ours, theirs) => {
                let differing = [ours, theirs];
                let ours = printer.text(ours);
                let theirs = printer.text(theirs);
                if ours == theirs {
                    diagnostic = diagnostic.note(format!(
                        "these are two types of one name: defining `{ours}` again makes a new type"
                    ));
                } else if ours != got {
                    diagnostic = diagnostic.note(format!("they differ at `{theirs}` and `{ours}`"));
                }
                if self.is_ml() {
                    self.advise_ml(diagnostic, expr, found, expected, differing)
                } else {
                    self.advise(diagnostic, expr, found, expected.ty)
                }
            }
        }
    }

    fn explain(
        &self,
        diagnostic: Diagnostic,
        expected: Expected,
        wanted: &str,
        printer: &mut TypePrinter<'_>,
    ) -> Diagnostic {
        let program = self.program;
        match expected.reason {
            Reason::Operand(symbol) => diagnostic.note(format!("`{symbol}` works on `{wanted}`")),
            Reason::Condition(keyword) => {
                diagnostic.note(format!("the condition of {keyword} must be a `bool`"))
            }
            Reason::Like(other) => diagnostic
                .at(program.expr_span(other), format!("it must agree with this `{wanted}`")),
            Reason::Assigned(location) => {
                diagnostic.at(program.expr_span(location), format!("this holds `{wanted}`"))
            }
            Reason::Declared(variable) => {
                diagnostic.at(program.pattern_span(variable), format!("this has type `{wanted}`"))
            }
            Reason::Parameter(parameter) => {
                diagnostic.at(program.pattern_span(parameter), "the parameter is declared here")
            }
            Reason::Argument(function) => {
                let ty = printer.text(self.expr_types[function.index()]);
                diagnostic.at(program.expr_span(function), format!("this function has type `{ty}`"))
            }
            Reason::Field(name) => {
                diagnostic.note(format!("the field `{}` has type `{wanted}`", &program[name]))
            }
            Reason::Result(routine) => diagnostic
                .at(program.pattern_span(routine), format!("this is declared to give `{wanted}`")),
            Reason::Context => diagnostic,
            Reason::Annotation(ty) => {
                diagnostic.at(program.type_expr_span(ty), "expected because of this")
            }
            Reason::NoElse => {
                diagnostic.hint("an `if` with no `else` gives `()`, so its branch must too")
            }
            Reason::Command => diagnostic.note("a command is needed here, and gives no value"),
            Reason::Counter => diagnostic.note("the counter of `for` must be a `ref int`"),
        }
    }

    /// Adds the likely mend.
    fn advise(
        &self,
        diagnostic: Diagnostic,
        expr: ExprId,
        found: TypeId,
        expected: TypeId,
    ) -> Diagnostic {
        let holds = |reference, content| match self.store.head(reference) {
            (TypeName::Ref, &[inner]) => self.show(inner) == self.show(content),
            _ => false,
        };
        match (self.store.name(found), self.store.name(expected)) {
            (TypeName::Class(sub), TypeName::Class(sup)) => {
                let sub_name = self.classes.name(sub);
                let sup_name = self.classes.name(sup);
                let diagnostic =
                    diagnostic.note(format!("`{sub_name}` is not a subclass of `{sup_name}`"));
                if self.classes.is_below(sup, sub) && !matches!(self.program[expr], Expr::New(..)) {
                    diagnostic.hint(format!("if the object is one, cast it: `(… as {sup_name})`"))
                } else {
                    diagnostic
                }
            }
            _ if holds(found, expected) => match &self.program[expr] {
                Expr::Variable(name) => diagnostic
                    .hint(format!("read the reference with `!{}`", &self.program[name.name])),
                Expr::Unary(etape_ast::UnaryOperator::Ref, _) => diagnostic
                    .hint("`ref` takes only what directly follows it; write `ref (…)` for more"),
                _ => diagnostic.hint("read the reference with `!`"),
            },
            _ if holds(expected, found) => diagnostic.hint("`ref` makes a reference to a value"),
            _ => diagnostic,
        }
    }
}
