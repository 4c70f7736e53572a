//! Variables that change, and the jumps `return`, `break` and `continue`.
//!
//! An assigned variable is a reference, which `-O1` then keeps in a slot.

use etape_ast::{Expr, ExprId, Meaning, PatternId, Routine, Typed};
use etape_lexer::Span;
use etape_vm::bytecode::{Instruction, Type};
use rustc_hash::FxHashSet;

use super::Specialiser;
use super::instances::Binder;
use crate::ir::{BOOL, Head, NEVER, Node, Op, UNIT, Var};
use crate::{Result, malformed};

/// The regions that a jump may leave.
#[derive(Clone, Copy, Default)]
pub(super) struct Exits {
    pub(super) of_routine: Option<Var>,
    pub(super) of_loop: Option<Var>,
    pub(super) of_turn: Option<Var>,
}

pub(super) fn assigned_variables(typed: &Typed) -> FxHashSet<PatternId> {
    let meanings = (0..).map(ExprId).zip(&typed.meanings);
    let assigned = meanings.filter_map(|(id, meaning)| match (&typed.program[id], meaning) {
        (Expr::Assign(..), &Meaning::Variable(binder)) => Some(binder),
        _ => None,
    });
    assigned.collect()
}

impl Specialiser<'_> {
    /// Gives a variable a cell, if something assigns it.
    pub(super) fn make_assignable(&mut self, pattern: PatternId, var: Var) -> Option<Var> {
        let (binder, _) =
            self.program.binder(pattern).filter(|(binder, _)| self.assigned.contains(binder))?;
        let ty = self.unit.types.intern(Type::Ref(self.unit[var].ty));
        let cell = self.unit.variable(self.unit[var].name.clone(), ty);
        self.binders[binder.index()] = Binder::Cell(cell);
        Some(cell)
    }

    pub(super) fn initialise(&mut self, pattern: PatternId, value: Option<ExprId>) -> Result<Node> {
        let (ty, span) = (
            self.mono(self.typed.type_of_pattern(pattern)),
            self.placed(self.program.pattern_span(pattern)),
        );
        let value = match value {
            Some(value) => self.expr(value)?.coerced(ty),
            None if ty == BOOL => Node::bool(false, span),
            None => Node::int(0, span),
        };
        match self.binders[self.binder(pattern)?.index()] {
            Binder::Cell(cell) => Ok(Node::bind(cell, self.reference(value))),
            Binder::Variable(var) => Ok(Node::bind(var, value)),
            _ => Err(malformed("a variable was not declared")),
        }
    }

    pub(super) fn assign(&mut self, id: ExprId, value: ExprId, span: Span) -> Result<Node> {
        if let Meaning::Variable(binder) = self.typed.meaning(id)
            && let Binder::Cell(cell) = self.binders[binder.index()]
        {
            return Ok(Node::run(
                Instruction::Write,
                [self.expr(value)?, self.unit.get(cell, span)],
                UNIT,
                span,
            ));
        }
        Err(malformed("an assignment has no variable"))
    }

    pub(super) fn routine_body(&mut self, routine: &Routine, head: &Head) -> Result<Node> {
        let (ty, span) = (head.result.unwrap_or(UNIT), self.span(routine.body));
        let mut steps = Vec::new();
        for (&pattern, &var) in routine.parameters.iter().zip(&head.parameters) {
            if let Some(cell) = self.make_assignable(pattern, var) {
                steps.push(Node::bind(cell, self.reference(self.unit.get(var, span))));
            }
        }
        let region = self.unit.variable("return", ty);
        let outside = std::mem::replace(
            &mut self.exits,
            Exits { of_routine: Some(region), ..Exits::default() },
        );
        let mut body = self.expr(routine.body)?;
        self.exits = outside;
        if head.result.is_some() && self.program.is_command(routine.body) {
            let why = format!("`{}` reached its end with no `return`", self.unit[head.var].name);
            steps.push(body);
            body = self.abort(&why, ty, self.placed(self.program.pattern_span(routine.name)));
        }
        Ok(Node::new(Op::Region(region), [Node::block(steps, body)], ty, span))
    }

    pub(super) fn general_loop(
        &mut self,
        condition: Option<ExprId>,
        step: Option<ExprId>,
        body: ExprId,
        span: Span,
    ) -> Result<Node> {
        let condition = condition.map_or(Ok(Node::bool(true, span)), |it| self.expr(it))?;
        let step = step.map(|step| self.expr(step)).transpose()?;
        let (whole, turn) =
            (self.unit.variable("break", UNIT), self.unit.variable("continue", UNIT));
        let inside = Exits { of_loop: Some(whole), of_turn: Some(turn), ..self.exits };
        let outside = std::mem::replace(&mut self.exits, inside);
        let body = Node::new(Op::Region(turn), [self.expr(body)?], UNIT, span);
        self.exits = outside;
        let repeated = self.while_loop(condition, [body].into_iter().chain(step).collect(), span);
        Ok(Node::new(Op::Region(whole), [repeated], UNIT, span))
    }

    pub(super) fn exit(
        &mut self,
        region: Option<Var>,
        value: Option<ExprId>,
        span: Span,
    ) -> Result<Node> {
        let region = region.ok_or_else(|| malformed("a jump has nowhere to go"))?;
        let value = value.map_or(Ok(Node::unit(span)), |value| self.expr(value))?;
        Ok(Node::new(Op::Exit(region), [value.coerced(self.unit[region].ty)], NEVER, span))
    }
}
