//! Loops, labels and procedures.

use etape_ast::{ExprId, ItemId, Meaning, descend};
use etape_lexer::Span;
use etape_vm::bytecode::{Instruction, Operator, TypeId};

use super::Specialiser;
use super::instances::Binder;
use crate::ir::{BOOL, Head, INT, NEVER, Node, Op, UNIT, Var};
use crate::{Result, malformed};

impl<'a> Specialiser<'a> {
    pub(super) fn while_loop(&mut self, condition: Node, body: Vec<Node>, span: Span) -> Node {
        let start = self.unit.variable("loop", NEVER);
        let turn = Node::block(body, Node::new(Op::Again(start), [], UNIT, span));
        let test = Node::new(Op::If, [condition, turn, Node::unit(span)], UNIT, span);
        Node::new(Op::Loop(start), [test], UNIT, span)
    }

    pub(super) fn repeat_loop(&mut self, body: ExprId, until: ExprId, span: Span) -> Result<Node> {
        let start = self.unit.variable("loop", NEVER);
        let (body, until) = (self.expr(body)?, self.expr(until)?);
        let again = Node::new(Op::Again(start), [], UNIT, span);
        let test = Node::new(Op::If, [until, Node::unit(span), again], UNIT, span);
        Ok(Node::new(Op::Loop(start), [Node::block(vec![body], test)], UNIT, span))
    }

    pub(super) fn for_loop(
        &mut self,
        counter: ExprId,
        step: ExprId,
        body: ExprId,
        span: Span,
    ) -> Result<Node> {
        let at = self.span(counter);
        let count = Node::run(Instruction::Read, [self.expr(counter)?], INT, at);
        let condition = Node::operate(Operator::NotEqual, [count, Node::int(0, at)], BOOL, at);
        let turn = self.exprs(&[body, step])?;
        Ok(self.while_loop(condition, turn, span))
    }

    /// By the rule of exercise 6.8, `goto` runs the command and comes back, so in general the
    /// command is a procedure. If nothing follows any of its `goto`s, it is a loop.
    pub(super) fn labelled(
        &mut self,
        id: ExprId,
        name: &'a str,
        body: ExprId,
        span: Span,
    ) -> Result<Node> {
        let var = self.unit.function(name, UNIT, 0);
        self.labels.insert(id, (var, 0));
        let mut body = self.expr(body)?;
        let gotos = self.labels.remove(&id).map_or(0, |(_, gotos)| gotos);
        if gotos == 0 {
            return Ok(body);
        }
        let mut last_gotos = Vec::new();
        find_tail_calls(&mut body, var, &mut last_gotos);
        if last_gotos.len() == gotos {
            last_gotos.into_iter().for_each(|op| *op = Op::Again(var));
            return Ok(Node::new(Op::Loop(var), [body], UNIT, span));
        }
        let head = Head { var, parameters: Vec::new(), result: None };
        let definition = Node::new(Op::Define(vec![head]), [body], UNIT, span);
        Ok(Node::block(vec![definition], Node::new(Op::Call(var), [], UNIT, span)))
    }

    pub(super) fn goto(&mut self, id: ExprId, span: Span) -> Result<Node> {
        let label = match self.typed.meaning(id) {
            Meaning::Label(command) => self.labels.get_mut(&command),
            _ => None,
        };
        let (var, gotos) = label.ok_or_else(|| malformed("a `goto` has no label"))?;
        *gotos += 1;
        Ok(Node::new(Op::Call(*var), [], UNIT, span))
    }

    /// Defines a row of procedures, or the methods of a class.
    pub(super) fn routines(&mut self, items: &[ItemId]) -> Result<Node> {
        let program = self.program;
        let (mut heads, mut bodies) = (Vec::new(), Vec::new());
        for &item in items {
            let Some(routine) = program[item].routine() else { continue };
            let Binder::Variable(var) = self.binders[routine.name.index()] else { continue };
            let parameters =
                routine.parameters.iter().map(|&it| self.parameter(it)).collect::<Result<_>>()?;
            let signature = &self.typed[self.typed.type_of_pattern(routine.name)];
            let result = routine.result.and(signature.arguments.last()).map(|&ty| self.mono(ty));
            let head = Head { var, parameters, result };
            bodies.push(self.routine_body(routine, &head)?);
            heads.push(head);
        }
        Ok(Node::new(Op::Define(heads), bodies, UNIT, Span::default()))
    }

    pub(super) fn call(
        &mut self,
        id: ExprId,
        arguments: &[ExprId],
        ty: TypeId,
        span: Span,
    ) -> Result<Node> {
        if let Meaning::Variable(name) = self.typed.meaning(id)
            && let Binder::Variable(var) = self.binders[name.index()]
            && self.unit[var].arity == Some(arguments.len())
        {
            return Ok(Node::new(Op::Call(var), self.exprs(arguments)?, ty, span));
        }
        Err(malformed("a call has no procedure"))
    }
}

/// Finds the calls of `function` after which `node` has nothing left to do.
fn find_tail_calls<'n>(node: &'n mut Node, function: Var, found: &mut Vec<&'n mut Op>) {
    let first_tail = match node.op {
        Op::Call(callee) if callee == function => return found.push(&mut node.op),
        Op::Block | Op::Loop(_) | Op::Catch => node.parts.len() - 1,
        Op::If => 1,
        _ => return,
    };
    for part in &mut node.parts[first_tail..] {
        descend(|| find_tail_calls(part, function, found));
    }
}
