//! The typing rules of the operators.

use etape_native::{Native, Sort};

use super::step::{Check, Step, refuse};
use crate::bytecode::{Operator, Type, TypeId};

impl Step<'_, '_> {
    pub(super) fn operate(&mut self, operator: Operator) -> Check {
        use Operator::*;
        use Type::{Bool, Char, Float, Int, String};
        match operator {
            Add | Subtract | Multiply | Divide | Modulo | WrappingAdd | WrappingSubtract
            | WrappingMultiply | WrappingDivide | BitAnd | BitOr | BitXor | ShiftLeft
            | ShiftRight | ShiftRightSigned => self.simple([Int, Int], Int),
            Negate | WrappingNegate => self.simple([Int], Int),
            And | Or => self.simple([Bool, Bool], Bool),
            Not => self.simple([Bool], Bool),

            Equal | NotEqual | Less | LessOrEqual | Greater | GreaterOrEqual | Same => {
                self.comparison(Bool)
            }
            Compare => self.comparison(Int),

            FloatAdd | FloatSubtract | FloatMultiply | FloatDivide => {
                self.simple([Float, Float], Float)
            }
            FloatNegate | FloatSquareRoot => self.simple([Float], Float),
            IntToFloat => self.simple([Int], Float),
            FloatToInt => self.simple([Float], Int),
            CharToInt => self.simple([Char], Int),
            IntToChar => self.simple([Int], Char),

            ArrayMake => {
                let (length, item) = (self.intern(Int), self.peek(0)?);
                self.pop_as(&[length, item])?;
                self.push_new(Type::Array(item));
                Ok(())
            }
            ArrayLength => {
                let (_, item) = self.array(0)?;
                self.simple([Type::Array(item)], Int)
            }
            ArrayGet => {
                let (index, (array, item)) = (self.intern(Int), self.array(1)?);
                self.pop_as(&[array, index])?;
                self.push(item);
                Ok(())
            }
            ArraySet => {
                let (index, (array, item)) = (self.intern(Int), self.array(2)?);
                self.pop_as(&[array, index, item])
            }
            StringMake => self.simple([Int], String),
            StringLength => self.simple([String], Int),
            StringGet => self.simple([String, Int], Char),
            StringSet => {
                let operands = [String, Int, Char].map(|ty| self.intern(ty));
                self.pop_as(&operands)
            }

            Input => self.simple([], Int),
            Print => self.discard(1),

            ArrayCopy => {
                let (int, (array, _)) = (self.intern(Int), self.array(2)?);
                self.pop_as(&[array, int, array, int, int])
            }
            StringCopy => {
                let operands = [String, Int, String, Int, Int].map(|ty| self.intern(ty));
                self.pop_as(&operands)
            }
            Hash => {
                self.discard(1)?;
                self.simple([], Int)
            }
        }
    }

    pub(super) fn native(&mut self, native: Native) -> Check {
        let ty = |sort| match sort {
            Sort::Unit => Type::Unit,
            Sort::Bool => Type::Bool,
            Sort::Int => Type::Int,
            Sort::Char => Type::Char,
            Sort::Float => Type::Float,
            Sort::String => Type::String,
        };
        let operands: Vec<TypeId> =
            native.parameters().iter().map(|&sort| self.intern(ty(sort))).collect();
        self.pop_as(&operands)?;
        self.simple([], ty(native.result()))
    }

    fn simple<const N: usize>(&mut self, operands: [Type; N], result: Type) -> Check {
        let operands = operands.map(|ty| self.intern(ty));
        self.pop_as(&operands)?;
        self.push_new(result);
        Ok(())
    }

    /// One operand's type must be at or below the other's.
    fn comparison(&mut self, result: Type) -> Check {
        let (left, right) = (self.peek(1)?, self.peek(0)?);
        let [left, right] = [left, right].map(|ty| self.checker.types.widened(ty));
        if !self.is_subtype(left, right) && !self.is_subtype(right, left) {
            return refuse("needs two values of one type on top of the stack");
        }
        self.discard(2)?;
        self.push_new(result);
        Ok(())
    }

    /// The type of an array that has `above` values on top of it, and that of its items.
    fn array(&self, above: u32) -> Check<(TypeId, TypeId)> {
        let array = self.subject(above)?;
        match self.checker.types[array] {
            Type::Array(item) => Ok((array, item)),
            _ => refuse(format!("needs an array, not `{}`", self.text(array))),
        }
    }
}
