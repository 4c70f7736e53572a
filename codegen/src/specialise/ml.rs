//! The loops and failures of ML.

use etape_ast::{self as ast, ExprId, PatternId};
use etape_lexer::Span;
use etape_vm::bytecode::{Constant, DataId, Instruction, Operator, Type, TypeId};

use super::Specialiser;
use crate::ir::{BOOL, INT, NEVER, Node, UNIT};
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
        let from = self.expr(from)?;
        let to = self.expr(to)?;
        let mut steps = Vec::new();
        let cell = self.reference(from);
        let cell = self.unit.named(cell, &mut steps);
        let last = self.unit.named(to, &mut steps);
        let cell = self.unit.get(cell, span);
        let last = self.unit.get(last, span);
        let now = || Node::run(Instruction::Read, [cell.clone()], INT, span);
        let against_last = |operator| Node::operate(operator, [now(), last.clone()], BOOL, span);

        let mut turn = Vec::new();
        if self.program.binder(counter).is_some() {
            turn.push(Node::bind(self.parameter(counter)?, now()));
        }
        let body = Node::block(turn, self.expr(body)?);
        let start = self.unit.variable("loop", NEVER);
        let change = Node::int(if is_upward { 1 } else { -1 }, span);
        let next = Node::operate(Operator::WrappingAdd, [now(), change], INT, span);
        let advance = Node::run(Instruction::Write, [next, cell.clone()], UNIT, span);
        let again = Node::block(vec![advance], Node::again(start, span));
        let has_more = against_last(Operator::NotEqual);
        let go_on = Node::conditional(has_more, again, Node::unit(span), UNIT, span);
        let repeated = Node::looping(start, Node::block(vec![body], go_on), span);
        let within = if is_upward { Operator::LessOrEqual } else { Operator::GreaterOrEqual };
        let whole = Node::conditional(against_last(within), repeated, Node::unit(span), UNIT, span);
        Ok(Node::block(steps, whole))
    }

    pub(super) fn assertion(&mut self, condition: ExprId, ty: TypeId, span: Span) -> Result<Node> {
        let condition = self.expr(condition)?;
        let failure = self.failure("Assert_failure", ty, span)?;
        if condition.as_constant() == Some(Constant::Bool(false)) {
            return Ok(failure);
        }
        Ok(Node::conditional(condition, Node::unit(span), failure, ty, span))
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
            .position(|constructor| constructor.name == name)
            .ok_or_else(|| malformed("an exception is missing"))? as u32;
        let exception = self.exception_type();
        let &place = self
            .fields_of(exception, index)?
            .first()
            .ok_or_else(|| malformed("an exception has no place"))?;
        let blank = [self.unit.text(b"", span), Node::int(0, span), Node::int(0, span)];
        let blank = Node::run(Instruction::Tuple(3), blank, place, span);
        let value = Node::run(Instruction::Construct(exception, index), [blank], exception, span);
        Ok(Node::run(Instruction::Raise, [value], ty, span))
    }
}
