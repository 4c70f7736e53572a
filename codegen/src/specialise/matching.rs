//! `match` and `try`: from arms to the rows that [`super::rows`] compiles.

use etape_ast::patterns::{ShapeId, Shapes};
use etape_ast::{Arm, Expr, ExprId};
use etape_lexer::Span;
use etape_vm::bytecode::{Instruction, TypeId};

use super::Specialiser;
use super::rows::{Leaf, Matcher};
use crate::Result;
use crate::ir::{Kind, NEVER, Node, Var};

/// What is matched.
#[derive(Clone)]
pub(super) enum Subject {
    Value(Var),
    /// The components of a tuple, which is built only if a pattern names it.
    Components(Vec<Var>, TypeId),
}

/// What happens if no arm matches.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Unmatched {
    Fail,
    /// The subject is an exception, and goes to the next handler.
    PassOn,
    /// The subject is an exception that the `exception` arms of a `match` try, and goes to the
    /// next handler.
    PassOnFromMatch,
}

impl<'a> Specialiser<'a> {
    pub(super) fn match_expression(
        &mut self,
        value: ExprId,
        arms: &[Arm],
        ty: TypeId,
        span: Span,
    ) -> Result<Node> {
        let may_be_rebuilt = self.is_open(self.typed.type_of(value));
        let mut steps = if may_be_rebuilt { self.prepare_recording(value) } else { Vec::new() };
        let cells = steps.len();
        let mut shapes = Shapes::new(self.typed);
        let matched = if arms.iter().any(|arm| shapes.of_exception(arm.pattern).is_some()) {
            self.match_with_handler(value, arms, ty, span)?
        } else {
            let subject = self.subject(value, false, &mut steps)?;
            self.match_arms(subject, arms, Some(value), Unmatched::Fail, ty, span)?
        };
        self.end_recording(&steps[..cells]);
        Ok(Node::block(steps, matched))
    }

    /// A `match` with `exception` arms. Its value jumps out of the handler before it is matched,
    /// so that the handler does not catch what the other arms raise.
    fn match_with_handler(
        &mut self,
        value: ExprId,
        arms: &[Arm],
        ty: TypeId,
        span: Span,
    ) -> Result<Node> {
        let label = self.unit.variable("returned", NEVER);
        let result = self.expr(value)?;
        let var = self.unit.variable("subject", result.ty);
        let body = Node::jump(label, vec![result], ty, span);
        let attempt = self.handled(body, arms, Unmatched::PassOnFromMatch, ty, span)?;
        let subject = Subject::Value(var);
        let matched = self.match_arms(subject, arms, Some(value), Unmatched::Fail, ty, span)?;
        Ok(Node::join(attempt, label, vec![var], matched, ty, span))
    }

    /// Evaluates what is to be matched. The components of a tuple go from left to right in
    /// `match a, b with`, and `backwards` in a `let`.
    pub(super) fn subject(
        &mut self,
        value: ExprId,
        backwards: bool,
        steps: &mut Vec<Node>,
    ) -> Result<Subject> {
        let program = self.program;
        let Expr::Tuple(components) = &program[value] else {
            let value = self.expr(value)?;
            return Ok(Subject::Value(self.unit.named(value, steps)));
        };
        let mut vars = Vec::new();
        for at in 0..components.len() {
            let position = if backwards { components.len() - 1 - at } else { at };
            let component = self.expr(components[position])?;
            vars.push(self.unit.named(component, steps));
        }
        if backwards {
            vars.reverse();
        }
        Ok(Subject::Components(vars, self.mono(self.typed.type_of(value))))
    }

    /// Runs `body`, and matches an exception that it raises against the arms.
    pub(super) fn handled(
        &mut self,
        body: Node,
        arms: &[Arm],
        unmatched: Unmatched,
        ty: TypeId,
        span: Span,
    ) -> Result<Node> {
        let exception_type = self.exception_type();
        let exception = self.unit.variable("exception", exception_type);
        let handler =
            self.match_arms(Subject::Value(exception), arms, None, unmatched, ty, span)?;
        let kind = Kind::Try { body: Box::new(body), exception, handler: Box::new(handler) };
        Ok(Node::new(kind, ty, span))
    }

    /// `value` is the expression of the subject, if the arms may use it at several types.
    pub(super) fn match_arms(
        &mut self,
        subject: Subject,
        arms: &[Arm],
        value: Option<ExprId>,
        unmatched: Unmatched,
        ty: TypeId,
        span: Span,
    ) -> Result<Node> {
        let mut shapes = Shapes::new(self.typed);
        let mut leaves = Vec::new();
        for arm in arms {
            let shape = if unmatched == Unmatched::PassOnFromMatch {
                shapes.of_exception(arm.pattern)
            } else {
                shapes.of_value(arm.pattern)
            };
            if let Some(shape) = shape {
                leaves.push(self.leaf(arm, &shapes, shape, value)?);
            }
        }
        let otherwise = match (unmatched, &subject) {
            (Unmatched::PassOn | Unmatched::PassOnFromMatch, &Subject::Value(exception)) => {
                Node::run(Instruction::Reraise, [self.unit.get(exception, span)], ty, span)
            }
            _ => self.failure("Match_failure", ty, span)?,
        };
        Matcher::new(self, shapes, ty, span).compile(subject, leaves, otherwise)
    }

    /// Compiles the guard and the body of an arm whose pattern has this shape.
    fn leaf(
        &mut self,
        arm: &Arm,
        shapes: &Shapes<'a>,
        shape: ShapeId,
        value: Option<ExprId>,
    ) -> Result<Leaf> {
        let binders = shapes.binders(shape);
        match value {
            Some(value) => self.declare_binders(&binders, value)?,
            None => self.declare_variables(&binders)?,
        }
        let guard = self.optional_expr(arm.guard)?;
        let body = self.expr(arm.body)?;
        let mut variables = Vec::new();
        for &binder in &binders {
            variables.push((binder, self.first_instance(binder)?));
        }
        let steps = match value {
            Some(value) => self.other_instances(arm.pattern, &binders, value)?,
            None => Vec::new(),
        };
        Ok(Leaf { shape, variables, steps, guard, body })
    }
}
