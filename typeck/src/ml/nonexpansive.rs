//! The value restriction: which expressions may be built again at each type.

use etape_ast::{Arm, Expr, ExprId, Item, ItemId, Literal, Pattern, PatternId, TypeName, descend};

use crate::checker::Checker;

impl Checker<'_> {
    /// Whether evaluating the expression makes nothing mutable that its value can reach. As in
    /// OCaml, a condition and what stands before a `;` do not count.
    pub(crate) fn is_nonexpansive(&self, expr: ExprId) -> bool {
        let mut walk = Walk { checker: self, has_effects: false, matches_mutable: false };
        // Only ML's effects are left out when a value is built again, and a pattern would then
        // see what they have changed.
        walk.expr(expr) && !(walk.has_effects && (walk.matches_mutable || !self.is_ml()))
    }
}

struct Walk<'c, 'p> {
    checker: &'c Checker<'p>,
    has_effects: bool,
    matches_mutable: bool,
}

impl Walk<'_, '_> {
    fn all(&mut self, exprs: &[ExprId]) -> bool {
        exprs.iter().all(|&expr| self.expr(expr))
    }

    fn expr(&mut self, expr: ExprId) -> bool {
        let checker = self.checker;
        let program = self.checker.program;
        descend(|| match &program[expr] {
            Expr::Literal(_) | Expr::Variable(_) | Expr::Qualified(_) => true,
            Expr::Function(..) | Expr::Cases(_) | Expr::Quote(_) => true,
            Expr::Tuple(parts) | Expr::List(parts) => self.all(parts),
            Expr::Array(items) => items.is_empty(),
            Expr::Construct(_, argument) => self.all(argument.as_slice()),
            &(Expr::Annotated(inner, _) | Expr::Select(inner, _)) => self.expr(inner),
            &Expr::Assert(condition) => program[condition] == Expr::Literal(Literal::Bool(false)),
            &Expr::If { then, otherwise, .. } => {
                self.has_effects = true;
                self.expr(then) && self.all(otherwise.as_slice())
            }
            Expr::Block(items, result) => {
                items.iter().all(|&item| self.item(item)) && self.all(result.as_slice())
            }
            Expr::Match(subject, arms) => {
                self.expr(*subject) && arms.iter().all(|arm| self.arm(arm))
            }
            Expr::Record(base, fields) => {
                let TypeName::Data(data) = checker.store.shape(checker.expr_types[expr.index()]).0
                else {
                    return false;
                };
                checker.ml.data[data.index()].fields().iter().all(|field| !field.mutable)
                    && self.all(base.as_slice())
                    && fields.iter().all(|&(_, value)| self.expr(value))
            }
            _ => false,
        })
    }

    fn item(&mut self, item: ItemId) -> bool {
        match &self.checker.program[item] {
            Item::Let(bindings) | Item::LetRecursive(bindings) => bindings
                .iter()
                .all(|binding| self.pattern(binding.pattern) && self.expr(binding.value)),
            Item::Evaluate(_) => {
                self.has_effects = true;
                true
            }
            Item::Open(_) => true,
            _ => false,
        }
    }

    fn arm(&mut self, arm: &Arm) -> bool {
        self.pattern(arm.pattern) && self.expr(arm.body) && self.all(arm.guard.as_slice())
    }

    fn pattern(&mut self, pattern: PatternId) -> bool {
        self.matches_mutable |= self.checker.ml.reading_patterns.contains(&pattern);
        match &self.checker.program[pattern] {
            Pattern::Exception(_) => false,
            Pattern::Or(sides) => sides.iter().all(|&side| descend(|| self.pattern(side))),
            _ => true,
        }
    }
}
