//! The bounds of the types that can be counted through, and of arrays of a fixed size.

use etape_lexer::Span;
use etape_surface::Id;
use etape_surface::nodes::Exp;

use crate::checker::{Checked, Checker, Value};
use crate::kernel::{self, Step};
use crate::types::{BOOL, Bounds, INT, Ty, Type};
use crate::values::{Constant, Operation};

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
        if indices.length > LONGEST_ARRAY {
            return self.refuse(span, format!("an array has at most {LONGEST_ARRAY} elements"));
        }
        if indices.first.unsigned_abs() > LONGEST_ARRAY as u64 {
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

    /// The value one `step` away. To pass the end of a type that is not of integers is a fault.
    pub(crate) fn neighbour(&mut self, value: Value, step: i64, span: Span) -> Checked {
        let ty = value.ty;
        if let Type::Integer { .. } = self.types[ty] {
            let step = self.constant(Constant::Int(step), ty)?;
            return self.on_numbers(Operation::Add, value, step, ty);
        }
        let (end, side) =
            if step > 0 { (self.bounds_of(ty, span)?.length - 1, "after") } else { (0, "before") };
        let mut steps = Vec::new();
        let number = self.ordinal_number(&value);
        let number = self.kernel.settle(number, &mut steps);
        let is_at_end = self.kernel.with_int("eq", number, end, kernel::BOOL);
        let message = self.kernel.string(format!("no {} comes {side} this one", self.shown(ty)));
        let fault = self.kernel.abort(message, kernel::UNIT);
        steps.push(Step::Do(self.kernel.when(is_at_end, fault)));
        let mut next = self.kernel.with_int("wadd", number, step, kernel::INT);
        if ty == BOOL {
            next = self.kernel.truth_of_int(next);
        }
        Ok(Value::new(self.kernel.block(steps, next), ty))
    }

    pub(crate) fn ordinal_constant(&mut self, exp: Id<Exp>) -> Checked<(i64, Ty)> {
        let value = self.exp(exp)?;
        match value.constant {
            Some(Constant::Int(number)) => Ok((number, value.ty)),
            Some(Constant::Bool(truth)) => Ok((truth.into(), value.ty)),
            Some(_) => self.refuse_exp(
                exp,
                format!(
                    "expected a constant that can be counted, but found {}",
                    self.shown(value.ty)
                ),
            ),
            None => self.refuse_exp(exp, "this must be a constant"),
        }
    }
}
