//! Arrays of characters as strings, in languages such as C and Oberon. A 0 ends the string.

use super::Constant;
use crate::checker::{Checked, Checker, Value};
use crate::kernel::{self, Code, Step, Storage};
use crate::types::{Ty, Type};

impl Checker<'_> {
    pub(super) fn is_array_of_letters(&self, ty: Ty) -> bool {
        let is_letter = |element| self.types[element] == (Type::Character { bits: 8 });
        self.types[ty].element().is_some_and(is_letter) && !self.is_object(ty)
    }

    /// Whether an array of type `to` can hold a plain string.
    pub(super) fn fits_in_letters(&self, string: &Value, to: Ty) -> bool {
        let fits = match (self.types[to], &string.constant) {
            (Type::Fixed { indices, .. }, Some(Constant::Text(codes))) => {
                codes.len() as i64 <= indices.length
            }
            (form, _) => !form.is_aggregate(),
        };
        fits && self.is_array_of_letters(to)
    }

    pub(super) fn array_of_letters(&mut self, string: &Value, ty: Ty) -> Checked {
        let mut steps = Vec::new();
        let text = self.kernel.settle(string.code, &mut steps);
        let length = self.kernel.primitive("slength", [text], kernel::INT);
        let length = self.kernel.settle(length, &mut steps);
        let array = if self.types[ty].is_aggregate() {
            self.blank(ty)
        } else {
            let count = self.kernel.with_int("wadd", length, 1, kernel::INT);
            let zero = self.kernel.int(0);
            self.array_filled_with(ty, count, zero, true)
        };
        let array = Value::new(self.kernel.settle(array, &mut steps), ty);
        let items = self.items_of_array(&array)?;
        let counter = self.kernel.variable("index", kernel::INT, Storage::Local);
        let index = self.kernel.get(counter);
        let code = self.byte_of_text(text, index);
        let copy = self.kernel.primitive("aset", [items, index, code], kernel::UNIT);
        steps.push(Step::Do(self.kernel.count_up(counter, length, copy)));
        Ok(Value::new(self.kernel.block(steps, array.code), ty))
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
