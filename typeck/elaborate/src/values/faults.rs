//! The faults of a run. Each throws what the support class makes for it, or else ends the run.

use etape_ast::TypeId;

use crate::checker::{Checked, Checker, Value};
use crate::kernel::{self, Code};
use crate::types::{TEXT, Ty, Type};

impl Checker<'_> {
    /// The object of a reference, which must not be null.
    pub(crate) fn object_of(&mut self, reference: Code) -> Checked<Code> {
        if let Some(object) = self.kernel.known_object(reference) {
            return Ok(object);
        }
        let object_type = self.kernel.content(self.kernel.type_of(reference));
        let message = format!("this is `{}`, which leads to nothing", self.word("null"));
        let fault = self.fault("null_fault", Vec::new(), &message, object_type)?;
        Ok(self.kernel.if_present(reference, fault, |_, object| object))
    }

    pub(super) fn division_fault(&mut self) -> Checked<Code> {
        self.fault("division_fault", Vec::new(), "division by zero", kernel::UNIT)
    }

    pub(super) fn index_fault(&mut self, array: Ty, index: Code, length: Code) -> Checked<Code> {
        let facts = [index, length].map(|number| self.integer_of(number, crate::types::INT));
        let message = match self.types[array] {
            Type::Fixed { indices, .. } => {
                format!("this index is not in {}", self.text_of_bounds(indices))
            }
            _ => "index out of bounds".to_owned(),
        };
        self.fault("index_fault", facts.into(), &message, kernel::UNIT)
    }

    pub(super) fn size_fault(&mut self, length: Code) -> Checked<Code> {
        let length = self.integer_of(length, crate::types::INT);
        self.fault(
            "size_fault",
            vec![length],
            "an array cannot have a negative length",
            kernel::UNIT,
        )
    }

    pub(super) fn cast_fault(&mut self, reference: Code, to: Ty, held: TypeId) -> Checked<Code> {
        let name = Value::new(self.kernel.string(self.run_time_name(to)), TEXT);
        let facts = vec![self.as_root(reference), name];
        self.fault("cast_fault", facts, &format!("this object is not {}", self.shown(to)), held)
    }

    pub(super) fn store_fault(&mut self, reference: Code) -> Checked<Code> {
        let facts = vec![self.as_root(reference)];
        self.fault(
            "store_fault",
            facts,
            "this array cannot hold an object of that class",
            kernel::UNIT,
        )
    }

    pub(crate) fn failed_class_fault(&mut self, class: Ty) -> Checked<Code> {
        let name = Value::new(self.kernel.string(self.run_time_name(class)), TEXT);
        let message =
            format!("the class {} is used after its initialisation has failed", self.shown(class));
        self.fault("failed_class_fault", vec![name], &message, kernel::UNIT)
    }

    pub(crate) fn as_root(&mut self, reference: Code) -> Value {
        let root = self.classes.root.map_or(crate::types::NULL, |root| self.classes[root].ty);
        let held = self.kernel_type(root);
        Value::new(self.kernel.upcast(reference, held), root)
    }

    /// It can stand for a value of type `ty`.
    fn fault(
        &mut self,
        maker: &str,
        facts: Vec<Value>,
        message: &str,
        ty: TypeId,
    ) -> Checked<Code> {
        if !self.has_support(maker) || self.kernel.thrown.is_none() {
            let message = self.kernel.string(message);
            return Ok(self.kernel.abort(message, ty));
        }
        let exception = self.support(maker, facts)?;
        let held = self.kernel.type_of(exception.code);
        let object_type = self.kernel.content(held);
        // Every test for a fault has this path, so what they can share is a routine.
        let made = self.helper("made", exception.ty, object_type, |checker, routine| {
            let [reference] = checker.kernel.take_parameters(routine, [("exception", held)]);
            let message = checker.kernel.string("the support class made no exception for a fault");
            let missing = checker.kernel.abort(message, object_type);
            Ok(checker.kernel.if_present(reference, missing, |_, object| object))
        });
        let object = self.kernel.call(made, vec![exception.code]);
        Ok(self.raise(object, ty))
    }
}
