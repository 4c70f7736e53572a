//! Curried functions, their application, and quotations.

use etape_ast::{Expr, ExprId, Meaning};
use etape_lexer::Span;
use etape_vm::bytecode::{Instruction, Type, TypeId};

use super::Specialiser;
use super::expr::is_inert;
use crate::ir::{Head, NEVER, Node, Op, UNIT, Var};
use crate::{Result, malformed};

impl Specialiser<'_> {
    /// How many arguments a function takes before it does anything: `λx.λy.e` takes two.
    pub(super) fn arity(&self, mut expr: ExprId) -> Option<usize> {
        let mut arity = None;
        while let Expr::Function(parameters, body) = &self.program[expr] {
            arity = Some(arity.unwrap_or(0) + parameters.len());
            expr = *body;
        }
        arity
    }

    pub(super) fn define_function(&mut self, var: Var, mut expr: ExprId) -> Result<Node> {
        let program = self.program;
        let span = program.expr_span(expr);
        let mut parameters = Vec::new();
        while let Expr::Function(patterns, body) = &program[expr] {
            for &pattern in patterns {
                parameters.push(self.parameter(pattern)?);
            }
            expr = *body;
        }
        parameters.reverse();
        let body = self.expr(expr)?;
        let head = Head { var, parameters, result: Some(body.ty) };
        Ok(Node::new(Op::Define(vec![head]), [body], UNIT, span))
    }

    pub(super) fn anonymous_function(
        &mut self,
        expr: ExprId,
        ty: TypeId,
        span: Span,
    ) -> Result<Node> {
        let var = self.unit.function("fun", ty, self.arity(expr).unwrap_or(0));
        let definition = self.define_function(var, expr)?;
        Ok(Node::block(vec![definition], Node::new(Op::Partial(var), [], ty, span)))
    }

    /// A quotation is a function that waits for `()`.
    pub(super) fn quotation(&mut self, inner: ExprId, ty: TypeId, span: Span) -> Result<Node> {
        let (var, body) = (self.unit.function("quote", ty, 1), self.expr(inner)?);
        let head =
            Head { var, parameters: vec![self.unit.variable("_", UNIT)], result: Some(body.ty) };
        let definition = Node::new(Op::Define(vec![head]), [body], UNIT, span);
        Ok(Node::block(vec![definition], Node::new(Op::Partial(var), [], ty, span)))
    }

    /// `f a b` evaluates `f`, then `a`, applies, evaluates `b`, and applies again. Arguments are
    /// passed together as far as nobody can tell.
    pub(super) fn application(
        &mut self,
        function: ExprId,
        arguments: &[ExprId],
        span: Span,
    ) -> Result<Node> {
        let mut callee = self.callee(function)?;
        let mut arguments = self.exprs(arguments)?.into_iter().peekable();
        while let Some(first) = arguments.next() {
            let arity = self.known_function(&callee).map_or(usize::MAX, |(_, arity)| arity);
            let mut operands = vec![callee, first];
            while operands.len() <= arity
                && let Some(next) = arguments.next_if(|next| arity != usize::MAX || is_inert(next))
            {
                operands.push(next);
            }
            callee = self.apply(operands, span)?;
        }
        Ok(callee)
    }

    fn callee(&mut self, function: ExprId) -> Result<Node> {
        let Meaning::Variable(binder) = self.typed.meaning(function) else {
            return self.expr(function);
        };
        let ty = self.mono(self.typed.type_of(function));
        self.variable(binder, ty, true, self.program.expr_span(function))
    }

    fn known_function(&self, callee: &Node) -> Option<(Var, usize)> {
        match callee.op {
            Op::Partial(var) if callee.parts.is_empty() => Some((var, self.unit[var].arity?)),
            _ => None,
        }
    }

    /// Applies the first operand to the others, which are no more than a known function takes.
    fn apply(&mut self, operands: Vec<Node>, span: Span) -> Result<Node> {
        let given = operands.len() - 1;
        let known = self.known_function(&operands[0]);
        let ty = self.result_after(operands[0].ty, given)?;
        Ok(self.in_order(operands, |mut operands| {
            operands.reverse();
            let Some((var, arity)) = known else {
                return Node::run(Instruction::Apply(given as u32), operands, ty, span);
            };
            operands.pop();
            Node::new(
                if given == arity { Op::Call(var) } else { Op::Partial(var) },
                operands,
                ty,
                span,
            )
        }))
    }

    fn result_after(&self, function: TypeId, arguments: usize) -> Result<TypeId> {
        (0..arguments).try_fold(function, |ty, _| match self.unit.types[ty] {
            Type::Function(_, result) => Ok(result),
            Type::Never => Ok(NEVER),
            _ => Err(malformed("what is applied is not a function")),
        })
    }
}
