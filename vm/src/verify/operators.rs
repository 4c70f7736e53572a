//! The typing of operators and native functions, from their rows in the tables of `etape_native`.

use etape_native::{Native, Sort};

use super::step::{Check, Step, refuse};
use crate::bytecode::{Operator, Type, TypeId, Typing};

impl Step<'_, '_> {
    pub(super) fn operate(&mut self, operator: Operator) -> Check {
        let operands = operator.operands();
        if operands.contains(&Typing::Comparable) {
            self.check_comparable()?;
        }
        let item = self.item_type(operands)?;
        let mut needed = Vec::new();
        for (index, &typing) in operands.iter().enumerate() {
            let above = (operands.len() - 1 - index) as u32;
            needed.push(match self.known_type(typing, item) {
                Some(ty) => ty,
                // Any type will do, so the operand's own is asked for.
                None => self.peek(above)?,
            });
        }
        self.pop_as(&needed)?;
        if let Some(result) = operator.result().and_then(|typing| self.known_type(typing, item)) {
            self.push(result);
        }
        Ok(())
    }

    pub(super) fn native(&mut self, native: Native) -> Check {
        let needed: Vec<TypeId> =
            native.parameters().iter().map(|&sort| self.intern(type_of(sort))).collect();
        self.pop_as(&needed)?;
        self.push_new(type_of(native.result()));
        Ok(())
    }

    /// The type that a column of the table stands for, or `None` if it allows many.
    fn known_type(&mut self, typing: Typing, item: Option<TypeId>) -> Option<TypeId> {
        match typing {
            Typing::Exactly(sort) => Some(self.intern(type_of(sort))),
            Typing::Array => Some(self.intern(Type::Array(item?))),
            Typing::Item => item,
            _ => None,
        }
    }

    /// The type of the items, if the operator works on arrays. Its last array decides. If it takes
    /// no array, the item that it takes decides.
    fn item_type(&self, operands: &[Typing]) -> Check<Option<TypeId>> {
        let from_top = |wanted| operands.iter().rev().position(|&typing| typing == wanted);
        if let Some(above) = from_top(Typing::Array) {
            let array = self.subject(above as u32)?;
            match self.checker.types[array] {
                Type::Array(item) => Ok(Some(item)),
                _ => refuse(format!("needs an array, not `{}`", self.text(array))),
            }
        } else if let Some(above) = from_top(Typing::Item) {
            Ok(Some(self.peek(above as u32)?))
        } else {
            Ok(None)
        }
    }

    /// Of the top two values, one must have a type at or below the other's.
    fn check_comparable(&mut self) -> Check {
        let left = self.checker.types.widened(self.peek(1)?);
        let right = self.checker.types.widened(self.peek(0)?);
        if !self.is_subtype(left, right) && !self.is_subtype(right, left) {
            return refuse("needs two values of one type on top of the stack");
        }
        Ok(())
    }
}

fn type_of(sort: Sort) -> Type {
    match sort {
        Sort::Unit => Type::Unit,
        Sort::Bool => Type::Bool,
        Sort::Int => Type::Int,
        Sort::Char => Type::Char,
        Sort::Float => Type::Float,
        Sort::String => Type::String,
    }
}
