//! The bounds of subranges, and of the arrays whose size is a part of their type.

use etape_lexer::Span;
use etape_surface::Id;
use etape_surface::nodes::Exp;

use crate::checker::{Checked, Checker};
use crate::types::{Bounds, INT, Ty, Type};
use crate::values::Constant;

/// No heap holds more elements.
const LONGEST_ARRAY: i64 = 1 << 31;

impl Checker<'_> {
    /// An array of a constant length, whose first index is 0.
    pub(crate) fn sized(&mut self, length: Id<Exp>, element: Ty) -> Checked<Type> {
        let (count, _) = self.ordinal_constant(length)?;
        self.fixed(element, Bounds { ty: INT, first: 0, length: count }, self.tree.span(length))
    }

    pub(crate) fn fixed(&mut self, element: Ty, indices: Bounds, span: Span) -> Checked<Type> {
        if indices.length < 1 {
            return self.refuse(span, "this array would have no element");
        }
        if indices.length > LONGEST_ARRAY || indices.first.unsigned_abs() > LONGEST_ARRAY as u64 {
            let message = format!("the bounds of an array cannot pass {LONGEST_ARRAY}");
            return self.refuse(span, message);
        }
        Ok(Type::Fixed { element, indices })
    }

    pub(crate) fn bounds_between(&mut self, lower: Id<Exp>, upper: Id<Exp>) -> Checked<Bounds> {
        let (first, ty) = self.ordinal_constant(lower)?;
        let (last, upper_type) = self.ordinal_constant(upper)?;
        if upper_type != ty {
            return Err(self.report(self.mismatch(upper, upper_type, ty)));
        }
        if last < first {
            return self.refuse_exp(upper, "this bound is below the first, so nothing is between");
        }
        match last.checked_sub(first).and_then(|distance| distance.checked_add(1)) {
            Some(length) => Ok(Bounds { ty, first, length }),
            None => self.refuse_exp(upper, "these bounds are too far apart"),
        }
    }

    /// All the values of a type, which is written at `span`.
    pub(crate) fn bounds_of(&mut self, ty: Ty, span: Span) -> Checked<Bounds> {
        let length = match self.types[ty] {
            Type::Subrange(bounds) => return Ok(bounds),
            Type::Bool => 2,
            Type::Character { bits } => 1 << bits,
            Type::Enumeration => self.types.constants(ty).len() as i64,
            _ => {
                let message =
                    format!("an array cannot have an element for each {}", self.shown(ty));
                return self.refuse(span, message);
            }
        };
        Ok(Bounds { ty, first: 0, length })
    }

    fn ordinal_constant(&mut self, exp: Id<Exp>) -> Checked<(i64, Ty)> {
        let value = self.exp(exp)?;
        match value.constant {
            Some(Constant::Int(number)) => Ok((number, value.ty)),
            Some(Constant::Bool(truth)) => Ok((truth.into(), value.ty)),
            Some(_) => self.refuse_exp(exp, format!("{} cannot be a bound", self.shown(value.ty))),
            None => self.refuse_exp(exp, "this must be a constant"),
        }
    }
}
