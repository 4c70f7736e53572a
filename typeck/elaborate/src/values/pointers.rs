//! Pointers. One to an aggregate is that aggregate. Any other is a pair of closures, which read and
//! write its place.

use etape_surface::Id;
use etape_surface::nodes::Exp;

use super::Constant;
use super::places::{Place, Site};
use crate::checker::{Checked, Checker, Value};
use crate::kernel::{self, Code, Op, Step, Storage};
use crate::types::{INT, Ty, Type};

impl Checker<'_> {
    /// Applies one of the two closures of a pointer.
    pub(super) fn through_pointer(
        &mut self,
        pointer: Code,
        target: Ty,
        which: usize,
        argument: Code,
        result: etape_ast::TypeId,
    ) -> Checked<Code> {
        let object = self.object_of(pointer)?;
        let closure_type = self.accessor_types(target)[which];
        let closure = self.kernel.add(Op::Field(object, which as u32), closure_type);
        Ok(self.kernel.add(Op::Apply(closure, argument), result))
    }

    pub(super) fn address(&mut self, exp: Id<Exp>) -> Checked {
        let mut steps = Vec::new();
        let place = self.place_to_assign(exp, &mut steps)?;
        let pointer = self.pointer_to(&place, &mut steps)?;
        Ok(Value::new(self.kernel.block(steps, pointer.code), pointer.ty))
    }

    pub(super) fn pointer_to(&mut self, place: &Place, steps: &mut Vec<Step>) -> Checked {
        let ty = self.types.intern(Type::Pointer(place.ty));
        let content = self.load(place)?;
        if let Site::Pointed(pointer) = place.site {
            return Ok(Value::new(pointer, ty));
        } else if self.types[place.ty].is_aggregate() {
            return Ok(Value::new(content, ty));
        } else if !matches!(place.site, Site::Variable(_)) {
            // A bad index is a fault now, even if the pointer is never followed.
            steps.push(Step::Do(content));
        }
        let [read_type, write_type] = self.accessor_types(place.ty);
        let nothing = self.kernel.variable("_", kernel::UNIT, Storage::Fixed);
        let read = self.kernel.add(Op::Closure(nothing, content), read_type);
        let new = self.kernel.variable("value", self.kernel.type_of(content), Storage::Fixed);
        let value = self.kernel.get(new);
        let store = self.store(place, value)?;
        let write = self.kernel.add(Op::Closure(new, store), write_type);
        Ok(Value::new(self.new_object(ty, vec![read, write]), ty))
    }

    /// What has the fields or the elements, when `exp` stands before one.
    pub(super) fn followed(&mut self, value: Value, exp: Id<Exp>) -> Checked {
        let Type::Pointer(target) = self.types[value.ty] else { return Ok(value) };
        if !self.rules.pointers_are_followed {
            let fault = self.error_in(exp, format!("{} has no parts", self.shown(value.ty)));
            return Err(self.report(fault.hint("follow the pointer first")));
        }
        let content = self.load(&Place::new(target, Site::Pointed(value.code)))?;
        Ok(Value::new(content, target))
    }

    /// What a pointer of closures leads to. `None` for any other type.
    pub(super) fn closed_target(&self, ty: Ty) -> Option<Ty> {
        let Type::Pointer(target) = self.types[ty] else { return None };
        Some(target).filter(|&target| !self.types[target].is_aggregate())
    }

    /// Closures have no address to compare. Two pointers lead to one place if each of two different
    /// values that is written through the first is seen through the second.
    pub(super) fn lead_to_one_place(&mut self, pointers: [Code; 2], target: Ty) -> Code {
        let ty = self.types.intern(Type::Pointer(target));
        let routine = self.helper("same", ty, kernel::BOOL, |checker, routine| {
            let held = checker.kernel_type(ty);
            let [one, other] =
                checker.kernel.take_parameters(routine, [("one", held), ("other", held)]);
            let probe = checker.probe(one, other, target)?;
            let one_is_null = checker.kernel.is_null(one);
            let other_is_null = checker.kernel.is_null(other);
            let no = checker.kernel.bool(false);
            let unless_null = checker.kernel.choose(other_is_null, no, probe);
            let both_are_null = checker.kernel.is_null(other);
            Ok(checker.kernel.choose(one_is_null, both_are_null, unless_null))
        });
        self.kernel.call(routine, pointers.into())
    }

    fn probe(&mut self, written: Code, watched: Code, ty: Ty) -> Checked<Code> {
        let written = Place::new(ty, Site::Pointed(written));
        let watched = Place::new(ty, Site::Pointed(watched));
        let mut steps = Vec::new();
        let saved = self.load(&written)?;
        let saved = self.kernel.settle(saved, &mut steps);
        let mut seen = Vec::new();
        for value in [self.blank(ty), self.not_blank(ty)?] {
            steps.push(Step::Do(self.store(&written, value)?));
            let content = Value::new(self.load(&watched)?, ty);
            let is_set = self.is_not_blank(&content)?;
            seen.push(self.kernel.settle(is_set, &mut steps));
        }
        steps.push(Step::Do(self.store(&written, saved)?));
        let no = self.kernel.bool(false);
        let follows = self.kernel.choose(seen[0], no, seen[1]);
        Ok(self.kernel.block(steps, follows))
    }

    fn not_blank(&mut self, ty: Ty) -> Checked<Code> {
        Ok(match self.types[ty] {
            Type::Text => self.kernel.string("."),
            Type::Record => self.with_blank_fields(ty),
            Type::Array(_) => self.array_from(ty, Vec::new()).code,
            Type::Pointer(target) => self.pointer_to_blank(target)?.code,
            _ => {
                let one = self.constant(Constant::Int(1), INT)?;
                self.renumbered(one, ty)?.code
            }
        })
    }

    fn is_not_blank(&mut self, value: &Value) -> Checked<Code> {
        Ok(match self.types[value.ty] {
            Type::Bool => value.code,
            Type::Text => {
                let length = self.length_of(value)?;
                self.is_not_zero(&length)
            }
            form if form.is_reference() => {
                let is_null = self.kernel.is_null(value.code);
                self.kernel.not(is_null)
            }
            _ => self.is_not_zero(value),
        })
    }
}
