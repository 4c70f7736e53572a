//! Records and structures, and what `new` makes of a type that is no class.

use etape_surface::nodes::{self, Exp, FieldValue};
use etape_surface::{Id, Token};
use etape_words::counted;

use super::places::{Place, Site};
use crate::checker::{Checked, Checker, Reported, Value, error};
use crate::kernel::{Code, Op, Step};
use crate::types::{FAULTY, Ty, Type};

impl Checker<'_> {
    pub(crate) fn record_field(&mut self, record: &Value, name: Token) -> Checked<Place> {
        let fields = self.types.fields(record.ty);
        let key = self.key(name);
        if let Some(position) = fields.iter().position(|field| field.name == key) {
            let site = Site::Field { reference: record.code, position: position as u32 };
            return Ok(Place::new(fields[position].ty, site));
        }
        let fault = error(
            name.span,
            format!("{} has no field `{}`", self.shown(record.ty), self.text(name)),
        );
        let fault = fault.suggest(&key, fields.iter().map(|field| field.name.as_str()));
        Err(self.report(fault))
    }

    /// A reference to a new object of the class for `ty`.
    pub(crate) fn new_object(&mut self, ty: Ty, fields: Vec<Code>) -> Code {
        let class = self.kernel_class(ty);
        let object_type = self.kernel.object_type(class);
        let object = self.kernel.add(Op::New(fields), object_type);
        let reference = self.kernel.present(object);
        let held = self.kernel_type(ty);
        self.kernel.upcast(reference, held)
    }

    /// All the fields are given by name, in the order of their declaration.
    pub(super) fn record(
        &mut self,
        of: Id<nodes::Type>,
        given: &[Id<FieldValue>],
        whole: Id<Exp>,
    ) -> Checked {
        let ty = self.written_type(of)?;
        if !matches!(self.types[ty], Type::Record | Type::Structure) {
            return self.refuse(
                self.tree.span(of),
                format!("{} is not a type of records", self.shown(ty)),
            );
        }
        let mut values = Vec::new();
        for (position, &field) in given.iter().enumerate() {
            let FieldValue::FieldValue { name, value } = self.tree.get(field) else { continue };
            let expected = self.types.fields(ty).get(position).map(|field| field.name.clone());
            if expected.as_ref() != Some(&self.key(name)) {
                let nothing = Value::new(self.kernel.unit(), ty);
                self.record_field(&nothing, name)?;
                let message = match expected {
                    Some(expected) => {
                        format!("the field `{expected}` must come here, in the order of the type")
                    }
                    None => format!("the field `{}` is given twice", self.text(name)),
                };
                return self.refuse(name.span, message);
            }
            values.push(value);
        }
        if let Some(missing) = self.types.fields(ty).get(values.len()) {
            return self.refuse_exp(whole, format!("the field `{}` has no value", missing.name));
        }
        self.positional_record(ty, &values, whole)
    }

    /// The fields past the last value are blank.
    pub(super) fn positional_record(
        &mut self,
        ty: Ty,
        values: &[Id<Exp>],
        whole: Id<Exp>,
    ) -> Checked {
        let fields = self.types.fields(ty).to_vec();
        if values.len() > fields.len() {
            return self.refuse_exp(
                whole,
                format!("{} has only {}", self.shown(ty), counted(fields.len(), "field")),
            );
        }
        let mut codes = Vec::new();
        for (position, field) in fields.iter().enumerate() {
            codes.push(match values.get(position) {
                _ if field.ty == FAULTY => return Err(Reported),
                Some(&value) => self.stored(value, field.ty)?.code,
                None => self.blank(field.ty),
            });
        }
        Ok(Value::new(self.new_object(ty, codes), ty))
    }

    /// An object of a class, a record, or else a pointer to a new variable.
    pub(super) fn new_value(
        &mut self,
        of: Id<nodes::Type>,
        arguments: &[Id<Exp>],
        whole: Id<Exp>,
    ) -> Checked {
        let ty = self.value_type(of)?;
        match (self.types[ty], arguments) {
            (Type::Class(class), _) => self.construct(class, arguments, whole),
            (Type::Record, _) => self.positional_record(ty, arguments, whole),
            _ if self.classes.root.is_some() => {
                self.refuse(self.tree.span(of), format!("{} is not a class", self.shown(ty)))
            }
            (Type::Structure, _) => {
                let structure = self.positional_record(ty, arguments, whole)?;
                Ok(Value::new(structure.code, self.types.intern(Type::Pointer(ty))))
            }
            (_, []) => self.pointer_to_blank(ty),
            (_, &[value]) => {
                let first = self.stored(value, ty)?;
                self.new_variable_behind_pointer(first.code, ty)
            }
            _ => self.refuse_exp(whole, format!("{} is made from one value", self.shown(ty))),
        }
    }

    pub(super) fn pointer_to_blank(&mut self, ty: Ty) -> Checked {
        let blank = self.blank(ty);
        self.new_variable_behind_pointer(blank, ty)
    }

    pub(super) fn new_variable_behind_pointer(&mut self, first: Code, ty: Ty) -> Checked {
        let mut steps = Vec::new();
        let var = self.kernel.local("target", first, &mut steps);
        let pointer = self.pointer_to(&Place::new(ty, Site::Variable(var)), &mut steps)?;
        Ok(Value::new(self.kernel.block(steps, pointer.code), pointer.ty))
    }

    /// Makes a pointer, or a variable of a record, lead to a new blank value.
    pub(super) fn allocate(&mut self, pointer: Id<Exp>) -> Checked<Code> {
        let mut steps = Vec::new();
        let place = self.place_to_assign(pointer, &mut steps)?;
        let new = match self.types[place.ty] {
            Type::Pointer(target) => self.pointer_to_blank(target)?,
            Type::Record => self.positional_record(place.ty, &[], pointer)?,
            _ => {
                return self.refuse_exp(
                    pointer,
                    format!("expected a pointer, but found {}", self.shown(place.ty)),
                );
            }
        };
        steps.push(Step::Do(self.store(&place, new.code)?));
        Ok(self.kernel.commands(steps))
    }
}
