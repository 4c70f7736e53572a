//! The loops and failures of ML.

use etape_ast::{self as ast, ExprId, PatternId};
use etape_lexer::Span;
use etape_vm::bytecode::{Constant, DataId, Instruction, Operator, Type, TypeId};

use super::Specialiser;
use crate::ir::{BOOL, INT, NEVER, Node, Op, UNIT};
use crate::{Result, malformed};

impl Specialiser<'_> {
    /// The counter is tested before it moves on, so a bound of `max_int` does not wrap.
    pub(super) fn counting_loop(
        &mut self,
        counter: PatternId,
        [from, to]: [ExprId; 2],
        is_upward: bool,
        body: ExprId,
        span: Span,
    ) -> Result<Node> {
        let (mut steps, from, to) = (Vec::new(), self.expr(from)?, self.expr(to)?);
        let cell = self.reference(from);
        let (cell, last) = (self.unit.named(cell, &mut steps), self.unit.named(to, &mut steps));
        let now = |it: &Self| Node::run(Instruction::Read, [it.unit.get(cell, span)], INT, span);
        let against_last = |it: &Self, operator| {
            Node::operate(operator, [now(it), it.unit.get(last, span)], BOOL, span)
        };

        let mut turn = Vec::new();
        if self.program.binder(counter).is_some() {
            turn.push(Node::bind(self.parameter(counter)?, now(self)));
        }
        let body = Node::block(turn, self.expr(body)?);
        let start = self.unit.variable("loop", NEVER);
        let next = Node::operate(
            Operator::WrappingAdd,
            [now(self), Node::int(if is_upward { 1 } else { -1 }, span)],
            INT,
            span,
        );
        let advance = Node::run(Instruction::Write, [next, self.unit.get(cell, span)], UNIT, span);
        let again = Node::block(vec![advance], Node::new(Op::Again(start), [], UNIT, span));
        let go_on = Node::new(
            Op::If,
            [against_last(self, Operator::NotEqual), again, Node::unit(span)],
            UNIT,
            span,
        );
        let repeated = Node::new(Op::Loop(start), [Node::block(vec![body], go_on)], UNIT, span);
        let has_turn = against_last(
            self,
            if is_upward { Operator::LessOrEqual } else { Operator::GreaterOrEqual },
        );
        Ok(Node::block(
            steps,
            Node::new(Op::If, [has_turn, repeated, Node::unit(span)], UNIT, span),
        ))
    }

    pub(super) fn assertion(&mut self, condition: ExprId, ty: TypeId, span: Span) -> Result<Node> {
        let (condition, failure) =
            (self.expr(condition)?, self.failure("Assert_failure", ty, span)?);
        if condition.constant() == Some(Constant::Bool(false)) {
            return Ok(failure);
        }
        Ok(Node::new(Op::If, [condition, Node::unit(span), failure], ty, span))
    }

    pub(super) fn exception_type(&mut self) -> TypeId {
        self.unit.types.intern(Type::Data(DataId(ast::DataId::EXCEPTION.0), Vec::new()))
    }

    /// Raises `Match_failure` or `Assert_failure`. Their place is left blank, so that moving code
    /// changes no bytecode; the backtrace has it.
    pub(super) fn failure(&mut self, name: &str, ty: TypeId, span: Span) -> Result<Node> {
        let exceptions =
            self.whole.data.first().map_or(&[][..], |exceptions| &exceptions.constructors);
        let index = exceptions
            .iter()
            .position(|it| it.name == name)
            .ok_or_else(|| malformed("an exception is missing"))? as u32;
        let exception = self.exception_type();
        let &place = self
            .fields_of(exception, index)?
            .first()
            .ok_or_else(|| malformed("an exception has no place"))?;
        let blank = [self.unit.text(b"", span), Node::int(0, span), Node::int(0, span)];
        let value = Node::run(
            Instruction::Construct(exception, index),
            [Node::run(Instruction::Tuple(3), blank, place, span)],
            exception,
            span,
        );
        Ok(Node::run(Instruction::Raise, [value], ty, span))
    }
}
