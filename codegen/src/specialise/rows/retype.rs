//! Gives a matched value the type of its variable. In `None as x`, `x` may be an option of another
//! type than the subject, so the parts whose types differ are built again.

use etape_ast::descend;
use etape_ast::patterns::{Head, Shape, ShapeId};
use etape_vm::bytecode::TypeId;
use indexmap::IndexMap;
use rustc_hash::FxBuildHasher;

use super::{Branch, Matcher};
use crate::ir::{Node, Var};
use crate::{Result, malformed};

/// For each head, the shapes of the fields in each pattern that has this head.
type Alternatives<'a> = IndexMap<Head<'a>, Vec<Vec<ShapeId>>, FxBuildHasher>;

impl<'a> Matcher<'_, 'a> {
    /// A value that is known to match one of `shapes`, at the type `ty`.
    pub(super) fn retyped(&mut self, value: Node, shapes: &[ShapeId], ty: TypeId) -> Result<Node> {
        if value.ty == ty {
            return Ok(value);
        }
        let Some(alternatives) = self.alternatives(shapes) else { return Ok(value.coerced(ty)) };
        let Some(&sample) = alternatives.keys().next() else {
            return Err(malformed("a variable has no pattern"));
        };
        let mut steps = Vec::new();
        let subject = self.within.unit.named(value, &mut steps);
        let mut branches = Vec::new();
        for (head, patterns) in alternatives {
            branches.push(self.rebuilt(subject, head, &patterns, ty)?);
        }
        let mut default = None;
        if self.shapes.span(sample) != Some(branches.len()) {
            default = Some(self.within.abort("a matched value has changed", ty, self.span));
        }
        Ok(Node::block(steps, self.dispatch(subject, branches, default, ty)?))
    }

    /// The heads that the shapes allow; `None` if one of them allows any value.
    fn alternatives(&self, shapes: &[ShapeId]) -> Option<Alternatives<'a>> {
        let mut alternatives = Alternatives::default();
        let mut pending = shapes.to_vec();
        while let Some(shape) = pending.pop() {
            match &self.shapes[shape] {
                Shape::Any => return None,
                &Shape::Bind(_, inner) => pending.push(inner),
                Shape::Or(sides) => pending.extend(sides),
                Shape::Test(head, parts) => {
                    alternatives.entry(*head).or_default().push(parts.clone())
                }
            }
        }
        Some(alternatives)
    }

    /// The branch that builds a subject with this head again, from its retyped fields.
    fn rebuilt(
        &mut self,
        subject: Var,
        head: Head<'a>,
        patterns: &[Vec<ShapeId>],
        ty: TypeId,
    ) -> Result<Branch<'a>> {
        let constructor = if let Head::Constructor(_, index) = head { index } else { 0 };
        let (view, columns) = self.open(subject, head)?;
        let types = self.within.fields_of(ty, constructor)?;
        let mut fields = Vec::new();
        for (position, (column, field_type)) in columns.iter().zip(types).enumerate() {
            let shapes: Vec<ShapeId> =
                patterns.iter().filter_map(|parts| parts.get(position).copied()).collect();
            let field = self.read(column);
            fields.push(descend(|| self.retyped(field, &shapes, field_type))?);
        }
        let builder = self.within.builder(ty, constructor, fields.len());
        Ok(Branch { head, view, body: Node::run(builder, fields, ty, self.span) })
    }
}
