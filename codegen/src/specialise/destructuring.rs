//! Patterns in `let` and in parameters: a match with one arm, whose variables outlive it.

use etape_ast::patterns::{Head, Shape, ShapeId, Shapes};
use etape_ast::{ExprId, PatternId};
use etape_lexer::Span;
use etape_vm::bytecode::{Instruction, Type};

use super::matching::Subject;
use super::rows::{Leaf, Matcher};
use super::{Specialiser, split_block};
use crate::Result;
use crate::ir::{Kind, Node, Var};

impl<'a> Specialiser<'a> {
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
        let asks_nothing = match &shapes[shape] {
            Shape::Any => true,
            Shape::Test(Head::Tuple, parts) => parts.is_empty(),
            _ => false,
        };
        if asks_nothing {
            return Ok(());
        }
        let variables: Vec<Var> =
            binders.iter().map(|&binder| self.first_instance(binder)).collect::<Result<_>>()?;
        let mut matched = self.parts_of(subject, shapes, shape, binders, span)?;
        // A pattern that needs no test leaves only steps, which can serve as they are.
        while matches!(matched.kind, Kind::Block { .. }) {
            matched = split_block(matched, steps);
        }
        match (&variables[..], &mut matched.kind) {
            ([], _) => steps.push(matched),
            (&[only], _) => steps.push(Node::bind(only, matched)),
            (_, Kind::Run { instruction: Instruction::Tuple(_), operands }) => {
                for (&var, part) in variables.iter().zip(operands) {
                    steps.push(Node::bind(var, part.take()));
                }
            }
            _ => {
                let all = self.unit.named(matched, steps);
                for (position, &var) in variables.iter().enumerate() {
                    let part =
                        self.projection(self.unit.get(all, span), position, self.unit[var].ty);
                    steps.push(Node::bind(var, part));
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
        let mut steps = Vec::new();
        let span = whole.span;
        let mut shapes = Shapes::new(self.typed);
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
            let types = values.iter().map(|value| value.ty).collect();
            let ty = self.unit.types.intern(Type::Tuple(types));
            Node::run(Instruction::Tuple(values.len() as u32), values, ty, span)
        } else {
            values.pop().unwrap_or(Node::unit(span))
        };
        let ty = body.ty;
        let otherwise = self.failure("Match_failure", ty, span)?;
        let leaf = Leaf { shape, variables, steps: Vec::new(), guard: None, body };
        Matcher::new(self, shapes, ty, span).compile(subject, vec![leaf], otherwise)
    }
}
