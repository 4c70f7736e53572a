//! Arrays of characters as strings, in languages such as C and Oberon. A 0 ends the string.

use super::Constant;
use crate::checker::{Checked, Checker, Reported, Value};
use crate::kernel::{self, Code, Step, Storage};
use crate::types::{Ty, Type};

impl Checker<'_> {
    pub(super) fn is_array_of_letters(&self, ty: Ty) -> bool {
        let is_letter = |element| self.types[element] == (Type::Character { bits: 8 });
        self.types[ty].element().is_some_and(is_letter) && !self.is_object(ty)
    }

    /// The codes of a constant string, if an array of type `to` can hold them.
    pub(super) fn letters_for<'v>(&self, string: &'v Value, to: Ty) -> Option<&'v [u16]> {
        let Some(Constant::Text(codes)) = &string.constant else { return None };
        let fits = match self.types[to] {
            Type::Fixed { indices, .. } => codes.len() as i64 <= indices.length,
            _ => true,
        };
        (fits && self.is_array_of_letters(to)).then_some(codes)
    }

    pub(super) fn array_of_letters(&mut self, string: &Value, ty: Ty) -> Checked {
        let letter = self.types[ty].element().ok_or(Reported)?;
        let mut letters = Vec::new();
        for &code in self.letters_for(string, ty).ok_or(Reported)? {
            letters.push(self.constant(Constant::Int(code.into()), letter)?);
        }
        if self.types[ty].is_aggregate() {
            return self.fixed_array_from(ty, letters);
        }
        letters.push(self.constant(Constant::Int(0), letter)?);
        Ok(self.array_from(ty, letters))
    }

    /// The plain string of the characters before the first 0.
    pub(super) fn text_of_letters(&mut self, array: &Value) -> Checked<Code> {
        let mut steps = Vec::new();
        let items = self.items_of_array(array)?;
        let items = self.kernel.settle(items, &mut steps);
        let count = self.kernel.primitive("alength", [items], kernel::INT);
        let count = self.kernel.settle(count, &mut steps);
        let text = self.kernel.primitive("smake", [count], kernel::STRING);
        let text = self.kernel.settle(text, &mut steps);
        let zero = self.kernel.int(0);
        let length = self.kernel.local("length", zero, &mut steps);

        let counter = self.kernel.variable("index", kernel::INT, Storage::Local);
        let index = self.kernel.get(counter);
        let code = self.kernel.primitive("aget", [items, index], kernel::INT);
        let so_far = self.kernel.get(length);
        let has_not_ended = self.kernel.primitive("eq", [so_far, index], kernel::BOOL);
        let is_letter = self.kernel.truth_of_int(code);
        let byte = self.kernel.primitive("chr", [code], kernel::CHAR);
        let copy = self.kernel.primitive("sset", [text, index, byte], kernel::UNIT);
        let longer = self.kernel.with_int("wadd", index, 1, kernel::INT);
        let grow = self.kernel.set(length, longer);
        let take = self.kernel.commands(vec![Step::Do(copy), Step::Do(grow)]);
        let take = self.kernel.when(is_letter, take);
        let take = self.kernel.when(has_not_ended, take);
        steps.push(Step::Do(self.kernel.count_up(counter, count, take)));

        let whole = self.kernel.primitive("substring", [text, zero, so_far], kernel::STRING);
        Ok(self.kernel.block(steps, whole))
    }
}
