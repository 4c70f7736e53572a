//! Loops, labels and procedures.

use etape_ast::{ExprId, Item, ItemId, Meaning, descend};
use etape_lexer::Span;
use etape_vm::bytecode::{Instruction, Operator, TypeId};

use super::Specialiser;
use super::instances::Binder;
use super::primitives::instruction_named;
use crate::ir::{BOOL, Function, INT, Kind, NEVER, Node, UNIT, Var};
use crate::{Result, malformed};

impl<'a> Specialiser<'a> {
    pub(super) fn while_loop(&mut self, condition: Node, body: Vec<Node>, span: Span) -> Node {
        let start = self.unit.variable("loop", NEVER);
        let turn = Node::block(body, Node::again(start, span));
        let test = Node::conditional(condition, turn, Node::unit(span), UNIT, span);
        Node::looping(start, test, span)
    }

    pub(super) fn repeat_loop(&mut self, body: ExprId, until: ExprId, span: Span) -> Result<Node> {
        let start = self.unit.variable("loop", NEVER);
        let body = self.expr(body)?;
        let until = self.expr(until)?;
        let again = Node::again(start, span);
        let test = Node::conditional(until, Node::unit(span), again, UNIT, span);
        Ok(Node::looping(start, Node::block(vec![body], test), span))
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
            for goto in last_gotos {
                goto.kind = Kind::Again(var);
            }
            return Ok(Node::looping(var, body, span));
        }
        let procedure = Function { var, parameters: Vec::new(), result: None, body };
        let definition = Node::define(vec![procedure], span);
        Ok(Node::block(vec![definition], Node::call(var, Vec::new(), UNIT, span)))
    }

    pub(super) fn goto(&mut self, id: ExprId, span: Span) -> Result<Node> {
        let label = match self.typed.meaning(id) {
            Meaning::Label(command) => self.labels.get_mut(&command),
            _ => None,
        };
        let (var, gotos) = label.ok_or_else(|| malformed("a `goto` has no label"))?;
        *gotos += 1;
        Ok(Node::call(*var, Vec::new(), UNIT, span))
    }

    /// Defines adjacent procedures, and the methods of adjacent classes. All may call each other.
    pub(super) fn routines(&mut self, items: &[ItemId]) -> Result<Node> {
        let program = self.program;
        let mut functions = Vec::new();
        let members = |item: &ItemId| match &program[*item] {
            Item::Class(class) => class.methods.clone(),
            _ => vec![*item],
        };
        for item in items.iter().flat_map(members) {
            let Some(routine) = program[item].routine() else { continue };
            let Binder::Variable(var) = self.binders[routine.name.index()] else { continue };
            functions.push(self.routine(var, routine)?);
        }
        Ok(Node::define(functions, Span::default()))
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
            return Ok(Node::call(var, self.exprs(arguments)?, ty, span));
        }
        if let Ok(Binder::Definition(definition)) = self.binder_of(id)
            && let Some(instruction) =
                self.definitions[definition].primitive.and_then(instruction_named)
        {
            return Ok(Node::run(instruction, self.exprs(arguments)?, ty, span));
        }
        Err(malformed("a call has no procedure"))
    }
}

/// Finds the calls of `function` after which `node` has nothing left to do.
fn find_tail_calls<'n>(node: &'n mut Node, function: Var, found: &mut Vec<&'n mut Node>) {
    if matches!(node.kind, Kind::Call { function: callee, .. } if callee == function) {
        found.push(node);
        return;
    }
    descend(|| match &mut node.kind {
        Kind::Block { result, .. } => find_tail_calls(result, function, found),
        Kind::Loop { body, .. } => find_tail_calls(body, function, found),
        Kind::Catch { handler, .. } => find_tail_calls(handler, function, found),
        Kind::If { then, otherwise, .. } => {
            find_tail_calls(then, function, found);
            find_tail_calls(otherwise, function, found);
        }
        _ => {}
    })
}
