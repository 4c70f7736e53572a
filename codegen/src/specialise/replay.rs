//! Building a polymorphic value again, at another type, with no effect repeated.
//!
//! The first evaluation records the outcome of each condition and of each read of a mutable field.
//! The others replay those, and skip what stands before a `;`.

use etape_ast::{Expr, ExprId, Item, Meaning, TypeName, descend};
use etape_lexer::Span;
use etape_vm::bytecode::{Instruction, Operator, Type, TypeId};
use rustc_hash::FxHashSet;

use super::Specialiser;
use crate::Result;
use crate::ir::{BOOL, Kind, Node, UNIT, Var};

/// What becomes of an effect inside a value that is built several times.
#[derive(Clone, Copy)]
pub(super) enum Frozen {
    /// It is evaluated, and kept in this reference. Any outcome but a boolean has no value to start
    /// from, and so is kept in an array that is empty at first.
    Recording(Var),
    Replaying(Var),
    Skipped,
}

impl Specialiser<'_> {
    /// The steps that make room for the outcomes in a value which will be built again.
    pub(super) fn prepare_recording(&mut self, value: ExprId) -> Vec<Node> {
        let mut steps = Vec::new();
        let nowhere = Span::default();
        for (effect, has_outcome) in self.effects_in(value) {
            if has_outcome && !self.frozen.contains_key(&effect) {
                let cell = match self.mono(self.typed.type_of(effect)) {
                    BOOL => Node::bool(false, nowhere),
                    ty => self.array_of(ty, Vec::new(), nowhere),
                };
                let cell = self.reference(cell);
                let var = self.unit.variable("outcome", cell.ty);
                steps.push(Node::bind(var, cell));
                self.frozen.insert(effect, Frozen::Recording(var));
            }
        }
        steps
    }

    fn array_of(&mut self, item: TypeId, items: Vec<Node>, span: Span) -> Node {
        let ty = self.unit.types.intern(Type::Array(item));
        Node::run(Instruction::Array(item, items.len() as u32), items, ty, span)
    }

    /// Ends what `prepare_recording` began.
    pub(super) fn end_recording(&mut self, steps: &[Node]) {
        let mut cells = FxHashSet::default();
        for step in steps {
            if let Kind::Let { var, .. } = step.kind {
                cells.insert(var);
            }
        }
        if !cells.is_empty() {
            self.frozen.retain(
                |_, frozen| !matches!(frozen, Frozen::Recording(var) if cells.contains(var)),
            );
        }
    }

    pub(super) fn replaying<T>(
        &mut self,
        value: ExprId,
        compile: impl FnOnce(&mut Self) -> T,
    ) -> T {
        let outside = self.frozen.clone();
        for (effect, _) in self.effects_in(value) {
            let frozen = self.frozen.entry(effect).or_insert(Frozen::Skipped);
            if let Frozen::Recording(var) = *frozen {
                *frozen = Frozen::Replaying(var);
            }
        }
        let result = compile(self);
        self.frozen = outside;
        result
    }

    /// The code of an effect in a value that is built several times; `None` for any other.
    pub(super) fn frozen_effect(&mut self, id: ExprId, span: Span) -> Result<Option<Node>> {
        let Some(frozen) = self.frozen.remove(&id) else { return Ok(None) };
        let ty = self.mono(self.typed.type_of(id));
        let node = match frozen {
            Frozen::Skipped => Node::unit(span),
            Frozen::Replaying(cell) => self.recorded(cell, ty, span),
            Frozen::Recording(cell) => {
                let outcome = self.expr(id)?;
                let kept =
                    if ty == BOOL { outcome } else { self.array_of(ty, vec![outcome], span) };
                let record =
                    Node::run(Instruction::Write, [kept, self.unit.get(cell, span)], UNIT, span);
                Node::block(vec![record], self.recorded(cell, ty, span))
            }
        };
        self.frozen.insert(id, frozen);
        Ok(Some(node))
    }

    fn recorded(&mut self, cell: Var, ty: TypeId, span: Span) -> Node {
        let content = if ty == BOOL { BOOL } else { self.unit.types.intern(Type::Array(ty)) };
        if self.unit.types[self.unit[cell].ty] != Type::Ref(content) {
            // No record is polymorphic in a mutable field, so this is never reached.
            return self.abort("this expression has no value", ty, span);
        }
        let read = Node::run(Instruction::Read, [self.unit.get(cell, span)], content, span);
        if ty == BOOL {
            return read;
        }
        Node::operate(Operator::ArrayGet, [read, Node::int(0, span)], ty, span)
    }

    fn reads_mutable_field(&self, select: ExprId, record: ExprId) -> bool {
        let typed = self.typed;
        match (typed[typed.expand(typed.type_of(record))].name, typed.meaning(select)) {
            (TypeName::Data(data), Meaning::Field(at)) => typed.data[data.index()]
                .fields()
                .get(at as usize)
                .is_some_and(|field| field.mutable),
            _ => false,
        }
    }

    /// The parts of a nonexpansive value that must run once, and whether each has an outcome.
    pub(super) fn effects_in(&self, value: ExprId) -> Vec<(ExprId, bool)> {
        let mut effects = Vec::new();
        if self.is_ml() && self.typed.nonexpansive.contains(&value) {
            self.find_effects(value, &mut effects);
        }
        effects
    }

    fn find_effects(&self, expr: ExprId, effects: &mut Vec<(ExprId, bool)>) {
        let program = self.program;
        let mut parts: Vec<ExprId> = Vec::new();
        match &program[expr] {
            Expr::Tuple(all) | Expr::List(all) => parts.extend(all),
            Expr::Construct(_, argument) => parts.extend(argument),
            &Expr::Select(record, _) if self.reads_mutable_field(expr, record) => {
                effects.push((expr, true))
            }
            Expr::Annotated(inner, _) | Expr::Select(inner, _) => parts.push(*inner),
            Expr::Record(base, fields) => {
                parts.extend(base);
                parts.extend(fields.iter().map(|(_, value)| value));
            }
            Expr::Match(subject, arms) => {
                for arm in arms {
                    parts.extend(arm.guard);
                    parts.push(arm.body);
                }
                parts.push(*subject);
            }
            Expr::If { condition, then, otherwise } => {
                effects.push((*condition, true));
                parts.extend(otherwise);
                parts.push(*then);
            }
            Expr::Block(items, result) => {
                for &item in items {
                    match &program[item] {
                        Item::Let(bindings) | Item::LetRecursive(bindings) => {
                            parts.extend(bindings.iter().map(|binding| binding.value))
                        }
                        &Item::Evaluate(effect) => effects.push((effect, false)),
                        _ => {}
                    }
                }
                parts.extend(result);
            }
            _ => {}
        }
        for part in parts {
            descend(|| self.find_effects(part, effects));
        }
    }
}
