//! Constructors of nodes.

use etape_lexer::Span;
use etape_vm::bytecode::{Constant, Instruction, Operator, TypeId};

use super::{BOOL, Function, INT, Kind, NEVER, Node, UNIT, Var};

impl Node {
    pub(crate) fn new(kind: Kind, ty: TypeId, span: Span) -> Self {
        Self { kind, ty, span }
    }

    pub(crate) fn run(
        instruction: Instruction,
        operands: impl Into<Vec<Node>>,
        ty: TypeId,
        span: Span,
    ) -> Self {
        Self::new(Kind::Run { instruction, operands: operands.into() }, ty, span)
    }

    pub(crate) fn operate(
        operator: Operator,
        operands: impl Into<Vec<Node>>,
        ty: TypeId,
        span: Span,
    ) -> Self {
        Self::run(Instruction::Operate(operator), operands, ty, span)
    }

    pub(crate) fn constant(constant: Constant, ty: TypeId, span: Span) -> Self {
        Self::run(Instruction::Constant(constant), Vec::new(), ty, span)
    }

    pub(crate) fn unit(span: Span) -> Self {
        Self::constant(Constant::Unit, UNIT, span)
    }

    pub(crate) fn bool(value: bool, span: Span) -> Self {
        Self::constant(Constant::Bool(value), BOOL, span)
    }

    pub(crate) fn int(value: i64, span: Span) -> Self {
        Self::constant(Constant::Int(value), INT, span)
    }

    pub(crate) fn bind(var: Var, value: Node) -> Self {
        let span = value.span;
        Self::new(Kind::Let { var, value: Box::new(value) }, UNIT, span)
    }

    /// With no step, it is the result itself.
    pub(crate) fn block(steps: Vec<Node>, result: Node) -> Self {
        if steps.is_empty() {
            return result;
        }
        let ty = result.ty;
        let span = result.span;
        Self::new(Kind::Block { steps, result: Box::new(result) }, ty, span)
    }

    pub(crate) fn define(functions: Vec<Function>, span: Span) -> Self {
        Self::new(Kind::Define(functions), UNIT, span)
    }

    pub(crate) fn call(function: Var, arguments: Vec<Node>, ty: TypeId, span: Span) -> Self {
        Self::new(Kind::Call { function, arguments }, ty, span)
    }

    pub(crate) fn partial(function: Var, arguments: Vec<Node>, ty: TypeId, span: Span) -> Self {
        Self::new(Kind::Partial { function, arguments }, ty, span)
    }

    pub(crate) fn conditional(
        condition: Node,
        then: Node,
        otherwise: Node,
        ty: TypeId,
        span: Span,
    ) -> Self {
        let kind = Kind::If {
            condition: Box::new(condition),
            then: Box::new(then),
            otherwise: Box::new(otherwise),
        };
        Self::new(kind, ty, span)
    }

    pub(crate) fn looping(label: Var, body: Node, span: Span) -> Self {
        Self::new(Kind::Loop { label, body: Box::new(body) }, UNIT, span)
    }

    pub(crate) fn again(label: Var, span: Span) -> Self {
        Self::new(Kind::Again(label), UNIT, span)
    }

    pub(crate) fn region(label: Var, body: Node, ty: TypeId, span: Span) -> Self {
        Self::new(Kind::Region { label, body: Box::new(body) }, ty, span)
    }

    pub(crate) fn exit(label: Var, value: Node, span: Span) -> Self {
        Self::new(Kind::Exit { label, value: Box::new(value) }, NEVER, span)
    }

    pub(crate) fn join(
        body: Node,
        label: Var,
        parameters: Vec<Var>,
        handler: Node,
        ty: TypeId,
        span: Span,
    ) -> Self {
        let kind =
            Kind::Join { body: Box::new(body), label, parameters, handler: Box::new(handler) };
        Self::new(kind, ty, span)
    }

    pub(crate) fn jump(label: Var, arguments: Vec<Node>, ty: TypeId, span: Span) -> Self {
        Self::new(Kind::Jump { label, arguments }, ty, span)
    }

    /// The same value, seen at a supertype.
    pub(crate) fn coerced(self, ty: TypeId) -> Self {
        if self.ty == ty {
            return self;
        }
        let span = self.span;
        Self::run(Instruction::Coerce(ty), [self], ty, span)
    }
}
