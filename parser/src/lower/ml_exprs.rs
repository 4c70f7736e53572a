//! The expressions of ML that stand for others.

use etape_ast::{Arm, Expr, ExprId, Ident, Path};
use etape_grammar::Node;
use etape_lexer::Span;

use super::core::{self, Exp};
use super::{Lowering, node, optional, token};

impl Lowering<'_> {
    /// An operator is a variable like any other, so a program may define it again.
    pub(super) fn operation(&mut self, operator: Path, operands: &[Node<'_>]) -> Expr {
        let span = operator.name.span;
        let function = if operator.modules.is_empty() {
            Expr::Variable(operator.name)
        } else {
            Expr::Qualified(operator)
        };
        let function = self.program.add_expr(function, span);
        Expr::Apply(function, operands.iter().map(|&operand| self.expr(operand)).collect())
    }

    /// `-1`, `-1.5` and `-(-1.5)` are constants, and `-x` is `~- x`.
    pub(super) fn signed(&mut self, it: Node<'_>) -> Expr {
        // The whole run of signs is taken at once, so that a long one is walked only once.
        let (mut signs, mut operand) = (Vec::new(), it);
        while Exp::of(operand) == Exp::Sign {
            signs.push(operand);
            operand = node(operand, 1);
        }
        self.nested(signs.len() - 1, it, |this| this.under_signs(&signs, operand))
            .unwrap_or(Expr::Bottom)
    }

    fn under_signs(&mut self, signs: &[Node<'_>], operand: Node<'_>) -> Expr {
        let sign = |signed: Node<'_>| self.written(token(signed, 0));
        let literal = (Exp::of(operand) == Exp::Literal).then(|| node(operand, 0));
        let is_folded = |signed: Node<'_>| match literal.map(core::Literal::of) {
            Some(core::Literal::Number) => !sign(signed).ends_with('.'),
            Some(core::Literal::Float) => true,
            _ => false,
        };
        let kept = signs.iter().rposition(|&signed| !is_folded(signed)).map_or(0, |last| last + 1);
        let (applied, folded) = signs.split_at(kept);
        let (mut expr, mut span, outer) = match (literal, folded.first(), applied) {
            (Some(literal), Some(first), _) => {
                let minuses =
                    folded.iter().filter(|&&signed| sign(signed).starts_with('-')).count();
                (Expr::Literal(self.literal(literal, minuses % 2 == 1)), first.span(), applied)
            }
            (.., [outer @ .., last]) => {
                let operator = self.sign_operator(*last);
                (self.operation(operator.into(), &[operand]), last.span(), outer)
            }
            _ => unreachable!("a sign is either folded or applied"),
        };
        for &it in outer.iter().rev() {
            let operator = self.sign_operator(it);
            let function = self.program.add_expr(Expr::Variable(operator), operator.span);
            expr = Expr::Apply(function, vec![self.program.add_expr(expr, span)]);
            span = it.span();
        }
        expr
    }

    fn sign_operator(&mut self, signed: Node<'_>) -> Ident {
        let sign = token(signed, 0);
        self.implied(format!("~{}", self.written(sign)), sign.span)
    }

    /// `a.(i)` is `Array.get a i`, and `a.(i) <- v` is `Array.set a i v`.
    pub(super) fn indexing(&mut self, module: &'static str, it: Node<'_>) -> Expr {
        let operands: Vec<Node<'_>> = (0..3).filter_map(|index| optional(it, index)).collect();
        let span =
            Span::new(operands[0].span().end, operands[1].span().start.max(operands[0].span().end));
        let name = self.implied(if operands.len() == 2 { "get" } else { "set" }, span);
        let path = Path { modules: vec![self.implied(module, span)], name };
        self.operation(path, &operands)
    }

    pub(super) fn cons(&mut self, it: Node<'_>) -> Expr {
        let parts = Expr::Tuple(vec![self.child(it, 0), self.child(it, 1)]);
        Expr::Construct(
            self.implied("::", it.span()).into(),
            Some(self.program.add_expr(parts, it.span())),
        )
    }

    pub(super) fn record(&mut self, it: Node<'_>) -> Expr {
        let base = self.optional_child(it, 0);
        let fields = self.some(it, 1).into_iter().map(|field| {
            let path = self.path(node(field, 0));
            let value = self.optional_child(field, 2);
            let value = value.unwrap_or_else(|| {
                self.program.add_expr(Expr::Variable(path.name), path.name.span)
            });
            (path, self.annotated(value, optional(field, 1)))
        });
        Expr::Record(base, fields.collect())
    }

    pub(super) fn function(
        &mut self,
        parameters: &[Node<'_>],
        result: Option<Node<'_>>,
        body: Node<'_>,
    ) -> Expr {
        let parameters = parameters.iter().map(|&parameter| self.pattern(parameter)).collect();
        let body = self.expr(body);
        Expr::Function(parameters, self.annotated(body, result))
    }

    fn annotated(&mut self, expr: ExprId, ty: Option<Node<'_>>) -> ExprId {
        let Some(ty) = ty.map(|ty| self.type_expr(ty)) else { return expr };
        self.program.add_expr(Expr::Annotated(expr, ty), self.program.expr_span(expr))
    }

    pub(super) fn arms(&mut self, parent: Node<'_>, index: usize) -> Vec<Arm> {
        let arms = self.some(parent, index).into_iter().map(|arm| Arm {
            pattern: self.pattern(node(arm, 0)),
            guard: self.optional_child(arm, 1),
            body: self.child(arm, 2),
        });
        arms.collect()
    }
}
