//! `match`, `try` and destructuring: from arms to the rows that [`super::rows`] compiles.

use etape_ast::patterns::{Head, Shape, ShapeId, Shapes};
use etape_ast::{Arm, Expr, ExprId, PatternId};
use etape_lexer::Span;
use etape_vm::bytecode::{Instruction, Type, TypeId};

use super::Specialiser;
use super::rows::{Leaf, Matcher};
use crate::Result;
use crate::ir::{NEVER, Node, Op, Var};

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
    /// The same, for the `exception` arms of a `match`.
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
            let (label, result) = (self.unit.variable("returned", NEVER), self.expr(value)?);
            let subject = self.unit.variable("subject", result.ty);
            let attempt = self.handled(
                Node::new(Op::Jump(label), [result], ty, span),
                arms,
                Unmatched::PassOnFromMatch,
                ty,
                span,
            )?;
            let matched = self.match_arms(
                Subject::Value(subject),
                arms,
                Some(value),
                Unmatched::Fail,
                ty,
                span,
            )?;
            Node::new(Op::Join(label, vec![subject]), [attempt, matched], ty, span)
        } else {
            let subject = self.subject(value, false, &mut steps)?;
            self.match_arms(subject, arms, Some(value), Unmatched::Fail, ty, span)?
        };
        self.end_recording(&steps[..cells]);
        Ok(Node::block(steps, matched))
    }

    /// Evaluates what is to be matched. `match a, b with` goes from left to right.
    fn subject(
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
            let component =
                self.expr(components[if backwards { components.len() - 1 - at } else { at }])?;
            vars.push(self.unit.named(component, steps));
        }
        if backwards {
            vars.reverse();
        }
        Ok(Subject::Components(vars, self.mono(self.typed.type_of(value))))
    }

    pub(super) fn handled(
        &mut self,
        body: Node,
        arms: &[Arm],
        unmatched: Unmatched,
        ty: TypeId,
        span: Span,
    ) -> Result<Node> {
        let exception = self.exception_type();
        let exception = self.unit.variable("exception", exception);
        let handler =
            self.match_arms(Subject::Value(exception), arms, None, unmatched, ty, span)?;
        Ok(Node::new(Op::Try(exception), [body, handler], ty, span))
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
            let Some(shape) = shape else { continue };
            let binders = shapes.binders(shape);
            match value {
                Some(value) => self.declare_binders(&binders, value)?,
                None => binders.iter().try_for_each(|&binder| self.parameter(binder).map(drop))?,
            }
            let (guard, body) =
                (arm.guard.map(|guard| self.expr(guard)).transpose()?, self.expr(arm.body)?);
            let variables = binders
                .iter()
                .map(|&binder| Ok((binder, self.first_instance(binder)?)))
                .collect::<Result<_>>()?;
            let steps = value.map_or(Ok(Vec::new()), |value| {
                self.other_instances(arm.pattern, &binders, value)
            })?;
            leaves.push(Leaf { shape, variables, steps, guard, body });
        }
        let otherwise = match (unmatched, &subject) {
            (Unmatched::PassOn | Unmatched::PassOnFromMatch, &Subject::Value(exception)) => {
                Node::run(Instruction::Reraise, [self.unit.get(exception, span)], ty, span)
            }
            _ => self.failure("Match_failure", ty, span)?,
        };
        Matcher::new(self, shapes, ty, span).compile(subject, leaves, otherwise)
    }

    /// Adds the steps of `let pattern = value`.
    pub(super) fn bind_pattern(
        &mut self,
        pattern: PatternId,
        binders: &[PatternId],
        value: ExprId,
        steps: &mut Vec<Node>,
    ) -> Result<()> {
        if let Some((binder, _)) = self.program.binder(pattern) {
            let value = self.expr(value)?;
            steps.push(Node::bind(self.first_instance(binder)?, value));
            return Ok(());
        }
        let mut own = Vec::new();
        let subject = self.subject(value, true, &mut own)?;
        self.take_apart(subject, pattern, binders, &mut own)?;
        if binders.is_empty() {
            steps.push(Node::block(own, Node::unit(Span::default())));
        } else {
            steps.extend(own);
        }
        Ok(())
    }

    /// Adds steps that give a pattern's variables their parts of the subject.
    pub(super) fn take_apart(
        &mut self,
        subject: Subject,
        pattern: PatternId,
        binders: &[PatternId],
        steps: &mut Vec<Node>,
    ) -> Result<()> {
        let span = self.placed(self.program.pattern_span(pattern));
        let mut shapes = Shapes::new(self.typed);
        let shape = shapes.of_value(pattern).unwrap_or(ShapeId::ANY);
        if matches!(&shapes[shape], Shape::Any)
            || matches!(&shapes[shape], Shape::Test(Head::Tuple, parts) if parts.is_empty())
        {
            return Ok(());
        }
        let variables: Vec<Var> =
            binders.iter().map(|&binder| self.first_instance(binder)).collect::<Result<_>>()?;
        let mut matched = self.parts_of(subject, shapes, shape, binders, span)?;
        // A pattern that needs no test leaves only steps, which can serve as they are.
        let mut own = Vec::new();
        while matched.op == Op::Block
            && let Some(last) = matched.parts.pop()
        {
            own.append(&mut matched.parts);
            matched = last;
        }
        steps.append(&mut own);
        match variables[..] {
            [] => steps.push(matched),
            [only] => steps.push(Node::bind(only, matched)),
            _ if matches!(matched.op, Op::Run(Instruction::Tuple(_))) => {
                steps.extend(
                    variables
                        .iter()
                        .zip(matched.parts.drain(..))
                        .map(|(&var, part)| Node::bind(var, part)),
                );
            }
            _ => {
                let all = self.unit.named(matched, steps);
                for (position, &var) in variables.iter().enumerate() {
                    steps.push(Node::bind(
                        var,
                        self.projection(self.unit.get(all, span), position, self.unit[var].ty),
                    ));
                }
            }
        }
        Ok(())
    }

    /// The part of a value that one variable of a pattern names.
    pub(super) fn part_of(
        &mut self,
        whole: Node,
        pattern: PatternId,
        binder: PatternId,
    ) -> Result<Node> {
        if self.program.binder(pattern).is_some() {
            return Ok(whole);
        }
        let (mut steps, span, mut shapes) = (Vec::new(), whole.span, Shapes::new(self.typed));
        let subject = Subject::Value(self.unit.named(whole, &mut steps));
        let shape = shapes.of_value(pattern).unwrap_or(ShapeId::ANY);
        Ok(Node::block(steps, self.parts_of(subject, shapes, shape, &[binder], span)?))
    }

    /// Matches one pattern, and gives the values of some of its variables: `()`, one, or a tuple.
    fn parts_of(
        &mut self,
        subject: Subject,
        shapes: Shapes<'a>,
        shape: ShapeId,
        binders: &[PatternId],
        span: Span,
    ) -> Result<Node> {
        let mut variables = Vec::new();
        for &binder in binders {
            let ty = self.mono(self.typed.type_of_pattern(binder));
            variables.push((binder, self.unit.variable(self.program.binder_text(binder), ty)));
        }
        let mut values: Vec<Node> =
            variables.iter().map(|&(_, var)| self.unit.get(var, span)).collect();
        let body = if values.len() > 1 {
            let ty =
                self.unit.types.intern(Type::Tuple(values.iter().map(|value| value.ty).collect()));
            Node::run(Instruction::Tuple(values.len() as u32), values, ty, span)
        } else {
            values.pop().unwrap_or(Node::unit(span))
        };
        let (ty, otherwise) = (body.ty, self.failure("Match_failure", body.ty, span)?);
        let leaf = Leaf { shape, variables, steps: Vec::new(), guard: None, body };
        Matcher::new(self, shapes, ty, span).compile(subject, vec![leaf], otherwise)
    }
}
