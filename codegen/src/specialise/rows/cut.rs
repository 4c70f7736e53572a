//! Cuts rows into parts that treat the first column alike.

use etape_ast::patterns::{Shape, ShapeId};

use super::{Bound, Column, Guard, Matcher, Row};
use crate::Result;

/// The rest of a row is copied for each side of a choice only if it has fewer nodes than this.
const MOST_COPIED: usize = 32;

impl Matcher<'_, '_> {
    /// Takes the variables off the first column, and cuts the rows into parts that treat it alike.
    /// With no column left, each row is a part.
    pub(super) fn cut(&mut self, column: Option<&Column>, rows: Vec<Row>) -> Result<Vec<Vec<Row>>> {
        let Some(column) = column else {
            return Ok(rows.into_iter().map(|row| vec![row]).collect());
        };
        let mut pending: Vec<Row> = rows.into_iter().rev().collect();
        let mut parts: Vec<Vec<Row>> = Vec::new();
        while let Some(mut row) = pending.pop() {
            self.within.count_matching(1, self.span)?;
            let first = row.shapes.len() - 1;
            while let Shape::Bind(binder, inner) = self.shapes[row.shapes[first]] {
                row.bound.push(Bound { binder, column: column.clone(), shape: inner });
                row.shapes[first] = inner;
            }
            if let Shape::Or(sides) = &self.shapes[row.shapes[first]]
                && self.can_copy(&row)
            {
                let copied = sides.len() * ((first + row.bound.len()) / 8);
                self.within.count_matching(copied, self.span)?;
                for &side in sides.iter().rev() {
                    let mut copy = row.clone();
                    copy.shapes[first] = side;
                    pending.push(copy);
                }
            } else if let Some(part) = parts.last_mut()
                && self.are_alike(part[0].shapes[first], row.shapes[first])
            {
                part.push(row);
            } else {
                parts.push(vec![row]);
            }
        }
        Ok(parts)
    }

    /// Whether both shapes test their value, or both ignore it.
    fn are_alike(&self, one: ShapeId, other: ShapeId) -> bool {
        matches!(
            (&self.shapes[one], &self.shapes[other]),
            (Shape::Any, Shape::Any) | (Shape::Test(..), Shape::Test(..))
        )
    }

    /// Copying a row for each side of a choice is safe if it has no guard to run twice, and cheap
    /// if the rest of it is small.
    fn can_copy(&self, row: &Row) -> bool {
        let rest = &row.shapes[..row.shapes.len() - 1];
        let mut budget = MOST_COPIED;
        matches!(self.exits[row.exit].guard, Guard::Absent) && self.are_small(rest, &mut budget)
    }

    /// Whether the patterns hold no choice, and only a few tests.
    fn are_small(&self, shapes: &[ShapeId], budget: &mut usize) -> bool {
        shapes.iter().all(|&shape| {
            let parts = match &self.shapes[shape] {
                Shape::Any => return true,
                Shape::Or(_) => return false,
                Shape::Bind(_, inner) => std::slice::from_ref(inner),
                Shape::Test(_, parts) => parts,
            };
            *budget = budget.saturating_sub(1);
            *budget > 0 && self.are_small(parts, budget)
        })
    }
}
