//! Making objects, and reading and writing their fields.

use etape_gc::Form;

use super::TooLarge;
use super::lazy::Operand;
use super::segment::Translator;
use crate::bytecode::{Native, SegmentId, Type, TypeId};
use crate::register::{ClosureForm, Kind, Layout, Near, Op, Register, StaticObject, Value};

/// The most fields that an instruction takes from wherever they are.
const MOST_NEAR_FIELDS: u32 = 6;

impl Translator<'_, '_> {
    pub(super) fn construct(&mut self, ty: TypeId, index: u32) -> Result<(), TooLarge> {
        let constructors = self.source.types.constructors(self.source.module(), ty);
        match constructors[index as usize].fields.as_slice() {
            [] => {
                self.set_top(self.top(0), Operand::Known(Value::Int(index.into())));
                Ok(())
            }
            fields if fields.iter().any(|f| f.mutable) => self.build(fields.len() as u32, index),
            fields => self.build_immutable(fields.len() as u32, index),
        }
    }

    /// An object that never changes is made once and for all if its fields are known.
    pub(super) fn build_immutable(&mut self, count: u32, tag: u32) -> Result<(), TooLarge> {
        let Some(fields) = self.known_values(count) else { return self.build(count, tag) };
        let form = self.form_of_top(count, tag)?;
        self.replace_by_static(count, StaticObject::Fields(form, fields));
        Ok(())
    }

    pub(super) fn build(&mut self, count: u32, tag: u32) -> Result<(), TooLarge> {
        let form = self.form_of_top(count, tag)?;
        self.allocate(form, count);
        Ok(())
    }

    pub(super) fn build_array(&mut self, item: TypeId, count: u32) -> Result<(), TooLarge> {
        let form = self.tables.form(Layout::Array(self.tables.kind(item)), 0)?;
        self.allocate(form, count);
        Ok(())
    }

    pub(super) fn make_array(&mut self) -> Result<(), TooLarge> {
        let form = self.tables.form(Layout::Array(self.kind_of(self.top(1))), 0)?;
        self.allocate_from_row(2, |base| Op::MakeArray { base, form });
        Ok(())
    }

    pub(super) fn make_string(&mut self) -> Result<(), TooLarge> {
        let form = self.tables.form(Layout::String, 0)?;
        self.allocate_from_row(1, |base| Op::MakeString { base, form });
        Ok(())
    }

    pub(super) fn native(&mut self, native: Native) -> Result<(), TooLarge> {
        let form = self.tables.form(Layout::String, 0)?;
        self.allocate_from_row(native.parameters().len() as u32, |base| Op::Native {
            native,
            base,
            form,
        });
        Ok(())
    }

    pub(super) fn copy_range(&mut self, op: fn(Register) -> Op) {
        let base = self.top(5);
        self.settle_from(base);
        self.emit(op(base));
    }

    pub(super) fn hash(&mut self) {
        match self.kind_of(self.top(1)) {
            Kind::Int => self.unary(Op::HashInt),
            kind => self.unary(|x| Op::Hash(kind, x)),
        }
    }

    pub(super) fn closure(&mut self, segment: SegmentId, stored: u32) -> Result<(), TooLarge> {
        let parameters = &self.source.module().segments[segment.index()].parameters;
        let kinds = parameters.iter().rev().map(|&ty| self.tables.kind(ty)).collect();
        let form = self.tables.form(Layout::Closure(kinds), 0)?;
        let missing = parameters.len() as u32 - stored;
        let closure = self.tables.program.closures.len() as u32;
        self.tables.program.closures.push(ClosureForm { form, segment, stored, missing });

        match self.known_values(stored) {
            Some(values) => self.replace_by_static(stored, StaticObject::Closure(closure, values)),
            None => self.allocate_from_row(stored, |to| Op::Closure { to, first: to, closure }),
        }
        Ok(())
    }

    pub(super) fn project(&mut self, index: u32) {
        self.unary(|x| Op::Field { to: x.to, object: x.from, index });
    }

    /// The object and the value are the top two slots, in either order.
    pub(super) fn put(&mut self, object: Register, index: u32, value: Register) {
        let object = self.register(object);
        let from = self.register(value);
        self.pop_from(self.top(2));
        self.emit(if self.needs_barrier(self.kind_of(value)) {
            Op::SetPointerField { object, index, from }
        } else {
            Op::SetField { object, index, from }
        });
    }

    pub(super) fn set_item(&mut self) {
        let needs_barrier = self.needs_barrier(self.kind_of(self.top(1)));
        self.consume(|[array, index, from]| {
            if needs_barrier {
                Op::SetPointerItem { array, index, from }
            } else {
                Op::SetItem { array, index, from }
            }
        });
    }

    pub(super) fn copy_items(&mut self) {
        let array = &self.source.types[self.type_of(self.top(3))];
        let needs_barrier =
            matches!(*array, Type::Array(item) if self.needs_barrier(self.tables.kind(item)));
        self.copy_range(if needs_barrier { Op::CopyPointers } else { Op::CopyItems });
    }

    fn needs_barrier(&self, stored: Kind) -> bool {
        self.settings.has_barrier && stored == Kind::Pointer
    }

    fn kind_of(&self, slot: Register) -> Kind {
        self.tables.kind(self.type_of(slot))
    }

    fn form_of_top(&mut self, count: u32, tag: u32) -> Result<Form, TooLarge> {
        let types = self.source.stacks.top(self.state.stack, count);
        let kinds = types.into_iter().map(|ty| self.tables.kind(ty)).collect();
        self.tables.form(Layout::Fields(kinds), tag)
    }

    fn known_values(&self, count: u32) -> Option<Vec<Value>> {
        let known = |offset| match self.operand(self.top(count).plus(offset)) {
            Operand::Known(value) => Some(value),
            Operand::In(_) => None,
        };
        (0..count).map(known).collect()
    }

    fn replace_by_static(&mut self, count: u32, object: StaticObject) {
        let value = self.tables.add_static(object);
        self.set_top(self.top(count), Operand::Known(value));
    }

    /// Makes an object of the top `length` values.
    fn allocate(&mut self, form: Form, length: u32) {
        let to = self.top(length);
        let op = match self.near_fields(length).as_deref() {
            Some(&[field]) => Op::Build1 { field, to, form },
            Some(&[a, b]) => Op::Build2 { fields: [a, b], to, form },
            Some(&[a, b, c]) => Op::Build3 { fields: [a, b, c], to, form },
            Some(&[a, b, c, d]) => Op::Build4 { fields: [a, b, c, d], to, form },
            Some(&[a, b, c, d, e]) => Op::Build5 { fields: [a, b, c, d, e], to, form },
            Some(&[a, b, c, d, e, f]) => Op::Build6 { fields: [a, b, c, d, e, f], to, form },
            _ => return self.allocate_from_row(length, |base| Op::Build { base, length, form }),
        };
        self.emit_allocation(op, to);
    }

    fn near_fields(&mut self, count: u32) -> Option<Vec<Near>> {
        if count > MOST_NEAR_FIELDS {
            return None;
        }
        let first = self.top(count);
        (0..count).map(|at| self.register(first.plus(at)).0.try_into().ok().map(Near)).collect()
    }

    /// For an instruction that needs its `count` operands in their own registers.
    fn allocate_from_row(&mut self, count: u32, op: impl FnOnce(Register) -> Op) {
        let base = self.top(count);
        self.settle_from(base);
        self.emit_allocation(op(base), base);
    }

    /// The operands are still roots: after a collection, the instruction starts again.
    fn emit_allocation(&mut self, op: Op, first_operand: Register) {
        let roots = self.roots_under(self.top(0));
        self.pop_from(first_operand);
        self.emit_with_roots(op, roots);
    }
}
