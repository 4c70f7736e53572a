//! Arrays: making them, and reaching their elements.

use etape_ast::descend;
use etape_surface::Id;
use etape_surface::nodes::{self, Exp, Shape};
use etape_words::counted;

use super::places::{Place, Site};
use crate::checker::{Checked, Checker, Reported, Value};
use crate::kernel::{self, Code, Op, Step, Storage};
use crate::types::{BOOL, Bounds, FAULTY, INT, TEXT, Ty, Type};

impl Checker<'_> {
    pub(super) fn element(&mut self, array: Id<Exp>, index: Id<Exp>) -> Checked<Place> {
        let value = self.exp(array)?;
        let value = self.followed(value, array)?;
        if value.ty == TEXT
            && let Some(character) = self.character_type()
        {
            let position = self.position(index)?;
            let position = self.counted_from(self.rules.strings_start_at_one.into(), position);
            let code = self.byte_of_text(value.code, position);
            return Ok(Place::computed(Value::new(code, character), "a string cannot be changed"));
        }
        let Some(element) = self.types[value.ty].element() else {
            return self.refuse_exp(
                array,
                format!("expected an array, but found {}", self.shown(value.ty)),
            );
        };
        let position = match self.types[value.ty] {
            Type::Fixed { indices, .. } => {
                let mut number = self.exp(index)?;
                if !(self.is_integral(number.ty) && self.is_integral(indices.ty)) {
                    number = self.assignable(number, indices.ty, index)?;
                }
                let number = self.ordinal_number(&number);
                self.counted_from(indices.first, number)
            }
            _ => self.position(index)?,
        };
        Ok(Place::new(element, Site::Element { array: value, index: position }))
    }

    fn counted_from(&mut self, first: i64, number: Code) -> Code {
        if first == 0 { number } else { self.kernel.with_int("wsub", number, first, kernel::INT) }
    }

    /// Where a value stands among those of its type, as an integer of the kernel.
    pub(crate) fn ordinal_number(&mut self, value: &Value) -> Code {
        if value.ty == BOOL {
            self.kernel.int_of_truth(value.code)
        } else {
            self.plain_integer(value)
        }
    }

    /// The kernel's array inside an array that must not be null.
    pub(crate) fn items_of_array(&mut self, array: &Value) -> Checked<Code> {
        let object = self.object_of(array.code)?;
        let item = self.item_type(array.ty);
        let items = self.kernel.array_type(item);
        Ok(self.kernel.add(Op::Field(object, self.items_position(array.ty)), items))
    }

    /// An array of type `ty` around the kernel's array.
    pub(crate) fn array_of(&mut self, ty: Ty, items: Code) -> Code {
        let root = self.classes.root.filter(|_| self.is_object(ty));
        let mut fields = root.map_or(Vec::new(), |root| self.blank_fields(root));
        fields.push(items);
        self.note_array(ty);
        self.new_object(ty, fields)
    }

    pub(crate) fn length_of(&mut self, array: &Value) -> Checked {
        let length = match self.types[array.ty] {
            Type::Text => self.kernel.primitive("slength", [array.code], kernel::INT),
            _ => {
                let items = self.items_of_array(array)?;
                self.kernel.primitive("alength", [items], kernel::INT)
            }
        };
        // No length is too large for 32 bits.
        let is_plain = matches!(self.types[INT], Type::Integer { bits: 32 | 63 });
        Ok(if is_plain { Value::new(length, INT) } else { self.integer_of(length, INT) })
    }

    pub(super) fn length(&mut self, of: Id<Exp>) -> Checked {
        let value = self.exp(of)?;
        if value.ty != TEXT && self.types[value.ty].element().is_none() {
            return self.refuse_exp(of, format!("{} has no length", self.shown(value.ty)));
        }
        self.length_of(&value)
    }

    /// Steps that evaluate the array and the index and test both, and what then stands for each.
    fn reach_element(
        &mut self,
        array: &Value,
        index: Code,
        steps: &mut Vec<Step>,
    ) -> Checked<[Code; 2]> {
        let array = Value::new(self.kernel.settle(array.code, steps), array.ty);
        let index = self.kernel.settle(index, steps);
        let mut items = self.items_of_array(&array)?;
        // Otherwise the machine's own test serves.
        if self.has_support("index_fault") || self.types[array.ty].is_aggregate() {
            items = self.kernel.settle(items, steps);
            let length = self.kernel.primitive("alength", [items], kernel::INT);
            let is_below = self.kernel.with_int("lt", index, 0, kernel::BOOL);
            let is_above = self.kernel.primitive("ge", [index, length], kernel::BOOL);
            let is_outside = self.kernel.or_else(is_below, is_above);
            let fault = self.index_fault(array.ty, index, length)?;
            steps.push(Step::Do(self.kernel.when(is_outside, fault)));
        }
        Ok([items, index])
    }

    pub(crate) fn load_element(&mut self, array: &Value, index: Code) -> Checked<Code> {
        let mut steps = Vec::new();
        let operands = self.reach_element(array, index, &mut steps)?;
        let item_type = self.item_type(array.ty);
        let item = self.kernel.primitive("aget", operands, item_type);
        let held = self.kernel_type(self.types[array.ty].element().unwrap_or(FAULTY));
        let item = self.kernel.downcast(item, held);
        Ok(self.kernel.block(steps, item))
    }

    /// All three are settled.
    pub(super) fn store_element(
        &mut self,
        array: &Value,
        index: Code,
        value: Code,
    ) -> Checked<Code> {
        let mut steps = Vec::new();
        let [items, index] = self.reach_element(array, index, &mut steps)?;
        let item_type = self.item_type(array.ty);
        let value = self.kernel.upcast(value, item_type);
        if self.may_have_subtypes(array.ty) {
            let is_admitted = self.admits(array.code, value)?;
            let fault = self.store_fault(value)?;
            let nothing = self.kernel.unit();
            steps.push(Step::Do(self.kernel.choose(is_admitted, nothing, fault)));
        }
        let store = self.kernel.primitive("aset", [items, index, value], kernel::UNIT);
        Ok(self.kernel.block(steps, store))
    }

    /// An array of type `ty`, or a structure, from its parts in a row.
    pub(super) fn listed(&mut self, ty: Ty, parts: &[Id<Exp>], whole: Id<Exp>) -> Checked {
        if self.types[ty] == Type::Structure {
            return self.positional_record(ty, parts, whole);
        }
        let Some(element) = self.types[ty].element() else {
            return self.refuse_exp(
                whole,
                format!("expected {}, but found the elements of an array", self.shown(ty)),
            );
        };
        let values: Vec<Checked> = parts.iter().map(|&part| self.stored(part, element)).collect();
        let values = values.into_iter().collect::<Checked<Vec<_>>>()?;
        let Type::Fixed { indices: Bounds { length, .. }, .. } = self.types[ty] else {
            return Ok(self.array_from(ty, values));
        };
        if parts.len() as i64 > length {
            return self.refuse_exp(
                whole,
                format!("{} has only {}", self.shown(ty), counted(length, "element")),
            );
        }
        let mut steps = Vec::new();
        let blank = self.blank(ty);
        let array = Value::new(self.kernel.settle(blank, &mut steps), ty);
        for (position, value) in (0..).zip(values) {
            let operands = [self.items_of_array(&array)?, self.kernel.int(position), value.code];
            steps.push(Step::Do(self.kernel.primitive("aset", operands, kernel::UNIT)));
        }
        Ok(Value::new(self.kernel.block(steps, array.code), ty))
    }

    /// The values have the type of the elements.
    pub(crate) fn array_from(&mut self, ty: Ty, values: Vec<Value>) -> Value {
        let item_type = self.item_type(ty);
        let mut steps = Vec::new();
        // The kernel would evaluate the items of its array from the last to the first.
        let settled = |value: Value| {
            let item = self.kernel.upcast(value.code, item_type);
            self.kernel.settle(item, &mut steps)
        };
        let items = values.into_iter().map(settled).collect();
        let items_type = self.kernel.array_type(item_type);
        let items = self.kernel.add(Op::Array(items), items_type);
        let array = self.array_of(ty, items);
        Value::new(self.kernel.block(steps, array), ty)
    }

    pub(super) fn new_array(
        &mut self,
        of: Id<nodes::Type>,
        lengths: &[Id<Exp>],
        shapes: &[Id<Shape>],
    ) -> Checked {
        let span = self.tree.span(of);
        let base = self.written_type(of)?;
        let mut ty = self.shaped(base, shapes, span)?;
        let mut steps = Vec::new();
        let mut counts = Vec::new();
        for &length in lengths {
            let count = self.position(length)?;
            counts.push(self.kernel.settle(count, &mut steps));
            ty = self.types.intern(Type::Array(ty));
            self.bounded(ty, span)?;
        }
        for &count in &counts {
            steps.push(Step::Do(self.refuse_negative(count)?));
        }
        let array = self.nested_arrays(ty, &counts)?;
        Ok(Value::new(self.kernel.block(steps, array), ty))
    }

    pub(crate) fn refuse_negative(&mut self, length: Code) -> Checked<Code> {
        let is_negative = self.kernel.with_int("lt", length, 0, kernel::BOOL);
        let fault = self.size_fault(length)?;
        Ok(self.kernel.when(is_negative, fault))
    }

    fn nested_arrays(&mut self, ty: Ty, counts: &[Code]) -> Checked<Code> {
        let (Some((&count, inner)), Some(element)) =
            (counts.split_first(), self.types[ty].element())
        else {
            return Ok(self.blank(ty));
        };
        let each = descend(|| self.nested_arrays(element, inner))?;
        let is_shared = inner.is_empty() && !self.types[element].is_aggregate();
        Ok(self.array_filled_with(ty, count, each, is_shared))
    }

    /// `each` is evaluated for each element, unless one value `is_shared` by all.
    pub(crate) fn array_filled_with(
        &mut self,
        ty: Ty,
        count: Code,
        each: Code,
        is_shared: bool,
    ) -> Code {
        let item_type = self.item_type(ty);
        let items_type = self.kernel.array_type(item_type);
        let each = self.kernel.upcast(each, item_type);
        let first = if is_shared { each } else { self.kernel.zero(item_type) };
        let mut items = self.kernel.primitive("amake", [count, first], items_type);
        let mut steps = Vec::new();
        if !is_shared {
            items = self.kernel.settle(items, &mut steps);
            let counter = self.kernel.variable("index", kernel::INT, Storage::Local);
            let index = self.kernel.get(counter);
            let fill = self.kernel.primitive("aset", [items, index, each], kernel::UNIT);
            steps.push(Step::Do(self.kernel.count_up(counter, count, fill)));
        }
        let array = self.array_of(ty, items);
        self.kernel.block(steps, array)
    }

    pub(super) fn filled_array(
        &mut self,
        of: Id<nodes::Type>,
        length: Id<Exp>,
        value: Id<Exp>,
    ) -> Checked {
        let ty = self.written_type(of)?;
        let element = match self.types[ty] {
            Type::Array(FAULTY) => return Err(Reported),
            Type::Array(element) => element,
            _ => {
                return self.refuse(
                    self.tree.span(of),
                    format!("{} is not a type of arrays", self.shown(ty)),
                );
            }
        };
        let mut steps = Vec::new();
        let count = self.position(length)?;
        let count = self.kernel.settle(count, &mut steps);
        let first = self.stored(value, element)?;
        let first = Value::new(self.kernel.settle(first.code, &mut steps), element);
        steps.push(Step::Do(self.refuse_negative(count)?));
        let each = self.copied(first);
        let array =
            self.array_filled_with(ty, count, each.code, !self.types[element].is_aggregate());
        Ok(Value::new(self.kernel.block(steps, array), ty))
    }

    /// A new array with the same elements and the same class.
    pub(crate) fn copy_of_array(&mut self, array: &Value) -> Checked {
        let mut steps = Vec::new();
        let array = Value::new(self.kernel.settle(array.code, &mut steps), array.ty);
        let items = self.items_of_array(&array)?;
        let items = self.kernel.settle(items, &mut steps);
        let length = self.kernel.primitive("alength", [items], kernel::INT);
        let copy = self.array_like(&array, length)?;
        let copy = Value::new(self.kernel.settle(copy, &mut steps), array.ty);
        let target = self.items_of_array(&copy)?;
        let zero = self.kernel.int(0);
        steps.push(Step::Do(self.kernel.primitive(
            "acopy",
            [items, zero, target, zero, length],
            kernel::UNIT,
        )));
        Ok(Value::new(self.kernel.block(steps, copy.code), array.ty))
    }
}
