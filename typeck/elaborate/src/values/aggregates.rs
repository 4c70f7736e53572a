//! Structures and arrays of fixed size, which are values: each variable has one of its own.
//!
//! An assignment copies into the aggregate that is there, so a pointer to it, or to a part of it,
//! sees the new content.

use etape_ast::{TypeId, descend};
use etape_lexer::Span;

use super::places::{Place, Site};
use crate::checker::{Checked, Checker, Value};
use crate::kernel::{self, Code, RoutineId, Step, Storage};
use crate::types::{Ty, Type};

impl Checker<'_> {
    /// The value of a variable that was given none.
    pub(crate) fn blank(&mut self, ty: Ty) -> Code {
        let held = self.kernel_type(ty);
        if !self.types[ty].is_aggregate() {
            return self.kernel.zero(held);
        }
        let routine = self.helper("blank", ty, held, |checker, _| {
            if let Type::Fixed { element, indices } = checker.types[ty] {
                let count = checker.kernel.int(indices.length);
                let each = checker.blank(element);
                return Ok(checker.array_filled_with(
                    ty,
                    count,
                    each,
                    !checker.types[element].is_aggregate(),
                ));
            }
            Ok(checker.with_blank_fields(ty))
        });
        self.kernel.call(routine, Vec::new())
    }

    /// A new record or structure.
    pub(super) fn with_blank_fields(&mut self, ty: Ty) -> Code {
        let fields = self.types.fields(ty).to_vec();
        let blanks = fields.iter().map(|field| self.blank(field.ty)).collect();
        self.new_object(ty, blanks)
    }

    /// A value that nothing else can change.
    pub(crate) fn copied(&mut self, value: Value) -> Value {
        let ty = value.ty;
        if !self.types[ty].is_aggregate() {
            return value;
        }
        let held = self.kernel_type(ty);
        let routine = self.helper("copy", ty, held, |checker, routine| {
            let [source] = checker.kernel.take_parameters(routine, [("source", held)]);
            let mut steps = Vec::new();
            let blank = checker.blank(ty);
            let copy = checker.kernel.settle(blank, &mut steps);
            steps.push(Step::Do(checker.overwrite(copy, source, ty)?));
            Ok(checker.kernel.block(steps, copy))
        });
        Value::new(self.kernel.call(routine, vec![value.code]), ty)
    }

    pub(super) fn overwrite(&mut self, target: Code, source: Code, ty: Ty) -> Checked<Code> {
        let held = self.kernel_type(ty);
        let routine = self.helper("assign", ty, kernel::UNIT, |checker, routine| {
            let sides =
                checker.kernel.take_parameters(routine, [("target", held), ("source", held)]);
            if let Type::Fixed { element, indices } = checker.types[ty] {
                let counter = checker.kernel.variable("index", kernel::INT, Storage::Local);
                let index = checker.kernel.get(counter);
                let parts = sides.map(|side| Site::Element { array: Value::new(side, ty), index });
                let each = checker.copy_part(parts, element)?;
                let count = checker.kernel.int(indices.length);
                return Ok(checker.kernel.count_up(counter, count, each));
            }
            let mut steps = Vec::new();
            for (position, field) in (0..).zip(checker.types.fields(ty).to_vec()) {
                let parts = sides.map(|reference| Site::Field { reference, position });
                steps.push(Step::Do(checker.copy_part(parts, field.ty)?));
            }
            Ok(checker.kernel.commands(steps))
        });
        Ok(self.kernel.call(routine, vec![target, source]))
    }

    fn copy_part(&mut self, [target, source]: [Site; 2], ty: Ty) -> Checked<Code> {
        let value = self.load(&Place::new(ty, source))?;
        self.store(&Place::new(ty, target), value)
    }

    /// The routine that does a job for a type. `body` is called the first time only.
    pub(crate) fn helper(
        &mut self,
        job: &'static str,
        ty: Ty,
        result: TypeId,
        body: impl FnOnce(&mut Self, RoutineId) -> Checked<Code>,
    ) -> RoutineId {
        if let Some(&routine) = self.helpers.get(&(job, ty)) {
            return routine;
        }
        let routine =
            self.kernel.routine(format!("{}.{job}", self.text_of(ty)), result, Span::default());
        self.helpers.insert((job, ty), routine);
        let code = descend(|| self.at(Span::default(), |checker| body(checker, routine)));
        self.kernel.routines[routine.index()].body = code.ok();
        routine
    }
}
