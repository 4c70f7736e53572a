//! Variables that change, and the jumps `return`, `break` and `continue`.
//!
//! An assigned variable is a reference, which `-O1` then keeps in a slot.

use etape_ast::{Expr, ExprId, Meaning, PatternId, Routine, Typed};
use etape_lexer::Span;
use etape_vm::bytecode::{Instruction, Type};
use rustc_hash::FxHashSet;

use super::Specialiser;
use super::instances::Binder;
use crate::ir::{BOOL, Function, Node, UNIT, Var};
use crate::{Result, malformed};

/// The regions that a jump may leave.
#[derive(Clone, Copy, Default)]
pub(super) struct Exits {
    pub(super) of_routine: Option<Var>,
    pub(super) of_loop: Option<Var>,
    pub(super) of_turn: Option<Var>,
}

pub(super) fn assigned_variables(typed: &Typed) -> FxHashSet<PatternId> {
    let mut assigned = FxHashSet::default();
    for (id, meaning) in (0..).map(ExprId).zip(&typed.meanings) {
        if let Expr::Assign(..) = typed.program[id]
            && let Meaning::Variable(binder) = *meaning
        {
            assigned.insert(binder);
        }
    }
    assigned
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
        let ty = self.mono(self.typed.type_of_pattern(pattern));
        let span = self.placed(self.program.pattern_span(pattern));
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
            let operands = [self.expr(value)?, self.unit.get(cell, span)];
            return Ok(Node::run(Instruction::Write, operands, UNIT, span));
        }
        Err(malformed("an assignment has no variable"))
    }

    /// Compiles a procedure, a function or a method.
    pub(super) fn routine(&mut self, var: Var, routine: &Routine) -> Result<Function> {
        let mut parameters = Vec::new();
        for &pattern in &routine.parameters {
            parameters.push(self.parameter(pattern)?);
        }
        let signature = &self.typed[self.typed.type_of_pattern(routine.name)];
        let result = routine.result.and(signature.arguments.last()).map(|&ty| self.mono(ty));
        let ty = result.unwrap_or(UNIT);
        let span = self.span(routine.body);
        let mut steps = Vec::new();
        for (&pattern, &parameter) in routine.parameters.iter().zip(&parameters) {
            if let Some(cell) = self.make_assignable(pattern, parameter) {
                steps.push(Node::bind(cell, self.reference(self.unit.get(parameter, span))));
            }
        }
        let region = self.unit.variable("return", ty);
        let inside = Exits { of_routine: Some(region), ..Exits::default() };
        let outside = std::mem::replace(&mut self.exits, inside);
        let mut body = self.expr(routine.body)?;
        self.exits = outside;
        if result.is_some() && self.program.is_command(routine.body) {
            let why = format!("`{}` reached its end with no `return`", self.unit[var].name);
            steps.push(body);
            body = self.abort(&why, ty, self.placed(self.program.pattern_span(routine.name)));
        }
        let body = Node::region(region, Node::block(steps, body), ty, span);
        Ok(Function { var, parameters, result, body })
    }

    pub(super) fn general_loop(
        &mut self,
        condition: Option<ExprId>,
        step: Option<ExprId>,
        body: ExprId,
        span: Span,
    ) -> Result<Node> {
        let condition = self.optional_expr(condition)?.unwrap_or(Node::bool(true, span));
        let step = self.optional_expr(step)?;
        let whole = self.unit.variable("break", UNIT);
        let turn = self.unit.variable("continue", UNIT);
        let inside = Exits { of_loop: Some(whole), of_turn: Some(turn), ..self.exits };
        let outside = std::mem::replace(&mut self.exits, inside);
        let mut steps = vec![Node::region(turn, self.expr(body)?, UNIT, span)];
        self.exits = outside;
        steps.extend(step);
        let repeated = self.while_loop(condition, steps, span);
        Ok(Node::region(whole, repeated, UNIT, span))
    }

    pub(super) fn exit(
        &mut self,
        region: Option<Var>,
        value: Option<ExprId>,
        span: Span,
    ) -> Result<Node> {
        let region = region.ok_or_else(|| malformed("a jump has nowhere to go"))?;
        let value = self.expr_or_unit(value, span)?;
        Ok(Node::exit(region, value.coerced(self.unit[region].ty), span))
    }
}
