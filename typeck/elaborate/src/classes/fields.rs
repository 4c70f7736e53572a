//! Using a field: by its bare name, or after a dot.

use etape_surface::nodes::Exp;
use etape_surface::{Id, Token};

use super::{ClassId, FieldId, Owner};
use crate::checker::{Checked, Checker, Reported, Value};
use crate::flow::Subject;
use crate::kernel::{Code, Step, Storage, Var};
use crate::modifiers::Word;
use crate::scope::Space;
use crate::types::{FAULTY, Type};
use crate::values::{Constant, Place, Site};

impl Checker<'_> {
    /// The fields of this name that a class has, but for those that others hide.
    pub(super) fn fields_named(&self, class: ClassId, name: &str) -> Vec<FieldId> {
        let ancestors = self.classes[class].ancestors.iter();
        let all: Vec<FieldId> =
            ancestors.filter_map(|&above| self.classes[above].fields.get(name)).copied().collect();
        let owner = |field: FieldId| self.classes[field].owner;
        let is_hidden = |field| {
            all.iter()
                .any(|&other| other != field && self.classes.inherits(owner(other), owner(field)))
        };
        all.iter().copied().filter(|&field| !is_hidden(field)).collect()
    }

    /// Those of the class that is being checked, or else those that the file imports.
    fn fields_in_scope(&self, name: Token) -> Vec<FieldId> {
        let key = self.key(name);
        let own = self.context.class.map_or(Vec::new(), |class| self.fields_named(class, &key));
        if !own.is_empty() {
            return own;
        }
        let mut imported: Vec<FieldId> = Vec::new();
        for class in self.imported_classes(&key) {
            let fields = self.fields_named(class, &key).into_iter();
            let new: Vec<_> = fields
                .filter(|&field| self.classes[field].is_static() && !imported.contains(&field))
                .collect();
            imported.extend(new);
        }
        imported
    }

    /// The classes from which the file imports static members of this name.
    pub(super) fn imported_classes(&self, name: &str) -> Vec<ClassId> {
        let imports =
            self.classes.imports.get(self.context.file).map_or(&[][..], |imports| &imports.members);
        let offering = imports
            .iter()
            .filter(|(_, member)| member.is_none_or(|member| self.key(member) == name));
        offering.map(|&(class, _)| class).collect()
    }

    pub(super) fn is_variable(&self, name: Token) -> bool {
        let binding = self.look_up(Space::Variables, self.text(name));
        binding.is_some() || !self.fields_in_scope(name).is_empty()
    }

    pub(crate) fn field_in_scope(
        &mut self,
        exp: Id<Exp>,
        name: Token,
        is_target: bool,
    ) -> Checked<Option<Place>> {
        let candidates = self.fields_in_scope(name);
        if candidates.is_empty() {
            return Ok(None);
        }
        let id = self.choose_field(&candidates, name, self.context.class, None)?;
        if !is_target {
            self.refuse_early_read(id, name)?;
        }
        let field = &self.classes[id];
        let object =
            if field.is_static() { None } else { Some(self.this(name.span, self.text(name))?) };
        self.facts.subjects.insert(exp.index(), Subject::Field(id));
        Ok(Some(self.field_place(id, object.map(|object| object.code), true)))
    }

    /// An initialiser may store into a later field by its bare name, but not read it.
    pub(crate) fn refuse_early_read(&mut self, id: FieldId, name: Token) -> Checked<()> {
        let field = &self.classes[id];
        let is_early = Some(field.owner) == self.context.class
            && field.is_static() == self.context.this.is_none()
            && self.context.declared_fields.is_some_and(|declared| field.order >= declared);
        if is_early {
            return self.refuse(
                name.span,
                format!("`{}` is used before its declaration is complete", field.name),
            );
        }
        Ok(())
    }

    /// The place `of.name`, which is `exp`.
    pub(crate) fn member(
        &mut self,
        exp: Id<Exp>,
        of: Id<Exp>,
        owner: Owner,
        name: Token,
    ) -> Checked<Place> {
        let (class, object, through) = match owner {
            Owner::Package(path) => return Err(self.refuse_package(&path)),
            Owner::Class(class) => (class, None, None),
            Owner::Value(record)
                if matches!(self.types[record.ty], Type::Record | Type::Structure) =>
            {
                return self.record_field(&record, name);
            }
            Owner::Value(array) if self.is_length(&array, name) => {
                self.check_sight_of(array.ty, name)?;
                return Ok(Place::computed(
                    self.length_of(&array)?,
                    "the length of an array cannot be assigned",
                ));
            }
            Owner::Parent(object) => (self.class_of_value(object.ty, name)?, Some(object), None),
            Owner::Value(object) => {
                let class = self.class_of_value(object.ty, name)?;
                (class, Some(object), Some(class))
            }
        };
        let candidates = self.fields_named(class, &self.key(name));
        if candidates.is_empty() {
            let ty = object.map_or(self.classes[class].ty, |object| object.ty);
            return Err(self.report(self.no_member(ty, name, "field", Space::Variables)));
        }
        let id = self.choose_field(&candidates, name, Some(class), through)?;
        if object.is_none() && !self.classes[id].is_static() {
            let message = format!(
                "`{}` is not {}, so it needs an object",
                self.text(name),
                self.word("static")
            );
            return self.refuse(name.span, message);
        }
        let is_on_this = matches!(self.tree.get(of), Exp::This {});
        if is_on_this {
            self.facts.subjects.insert(exp.index(), Subject::Field(id));
        }
        let mut place = self.field_place(id, object.map(|object| object.code), is_on_this);
        // Only a bare name, or one after a class, is a constant of the language.
        if let Site::Field { reference, .. } = place.site
            && let Some(constant) = place.constant.take()
        {
            let object = self.object_of(reference)?;
            let value = self.constant(constant, place.ty)?;
            place.site = Site::Computed(self.kernel.block(vec![Step::Do(object)], value.code));
        }
        Ok(place)
    }

    fn is_length(&self, array: &Value, name: Token) -> bool {
        self.types[array.ty].element().is_some()
            && self.rules.array_length.as_deref() == Some(self.text(name))
    }

    fn choose_field(
        &mut self,
        candidates: &[FieldId],
        name: Token,
        heir: Option<ClassId>,
        through: Option<ClassId>,
    ) -> Checked<FieldId> {
        let is_usable = |&id: &FieldId| {
            let super::Field { owner, modifiers, .. } = self.classes[id];
            let is_passed_down = heir.is_none_or(|heir| {
                !self.classes.inherits(heir, owner) || self.is_passed_down(heir, owner, modifiers)
            });
            is_passed_down && self.may_use(owner, modifiers, through)
        };
        let text = self.text(name);
        match candidates.iter().copied().filter(is_usable).collect::<Vec<_>>()[..] {
            [only] if self.classes[only].ty == FAULTY => Err(Reported),
            [only] => Ok(only),
            [] => {
                let super::Field { owner, modifiers, .. } = self.classes[candidates[0]];
                self.refuse_access(name.span, &format!("`{text}`"), owner, modifiers)
            }
            [one, other, ..] => {
                let [one, other] =
                    [one, other].map(|field| self.classes[self.classes[field].owner].name.clone());
                self.refuse(
                    name.span,
                    format!("`{text}` could be the field of `{one}` or that of `{other}`"),
                )
            }
        }
    }

    /// A final field with no first value gets one where its class or its object is initialised, and
    /// only there, if it `is_own`.
    fn field_place(&mut self, id: FieldId, object: Option<Code>, is_own: bool) -> Place {
        let constant = self.field_constant(id);
        let field = &self.classes[id];
        let is_initialising =
            self.context.function.is_none_or(|function| self[function].is_constructor)
                && self.context.class == Some(field.owner)
                && field.is_static() == self.context.this.is_none();
        let is_locked = field.modifiers.has(Word::Final)
            && !(is_own && is_initialising && field.value.is_none());
        let lock = is_locked
            .then(|| format!("`{}` is {}, and cannot be assigned", field.name, self.word("final")));
        let ty = field.ty;
        let class = field.owner;
        let position = field.position;
        let site = match object {
            Some(reference) if !field.is_static() => Site::Field { reference, position },
            before => Site::Static { before, class, var: self.global_of(id) },
        };
        Place { ty, site, constant, lock }
    }

    pub(super) fn global_of(&mut self, id: FieldId) -> Var {
        if let Some(global) = self.classes[id].global {
            return global;
        }
        let super::Field { ref name, owner, ty, span, .. } = self.classes[id];
        let name = format!("{}.{name}", self.classes[owner].name);
        let held = self.kernel_type(ty);
        let global = self.at(span, |checker| checker.kernel.variable(&name, held, Storage::Global));
        self.classes.fields[id.index()].global = Some(global);
        global
    }

    /// The value of a final field, if that is a constant. Its faults are reported with its class.
    pub(super) fn field_constant(&mut self, id: FieldId) -> Option<Constant> {
        if let Some(known) = &self.classes[id].constant {
            return known.clone();
        }
        // A constant that depends on itself finds that it is none.
        self.classes.fields[id.index()].constant = Some(None);
        let super::Field { owner, ty, modifiers, value, .. } = self.classes[id];
        let can_be_constant = self.types[ty].is_primitive() || ty == self.string_type();
        let value = value.filter(|&value| {
            modifiers.has(Word::Final) && can_be_constant && self.looks_constant(value)
        })?;
        let errors = std::mem::take(&mut self.errors);
        let found = self.in_class(owner, |checker| {
            checker.context.this = (!modifiers.has(Word::Static)).then(|| {
                let object = checker.object_type(checker.classes[owner].ty);
                checker.kernel.variable("this", object, Storage::Fixed)
            });
            checker.hiding_locals(|checker| checker.stored(value, ty))
        });
        self.errors = errors;
        let constant = found.ok()?.constant;
        self.classes.fields[id.index()].constant = Some(constant.clone());
        constant
    }

    /// Whether an expression has only the forms that a constant can have.
    fn looks_constant(&self, exp: Id<Exp>) -> bool {
        let mut pending = vec![exp];
        while let Some(exp) = pending.pop() {
            match self.tree.get(exp) {
                Exp::Integer { .. }
                | Exp::Real { .. }
                | Exp::Character { .. }
                | Exp::String { .. } => {}
                Exp::True {} | Exp::False {} | Exp::Variable { .. } => {}
                Exp::Field { of: part, .. }
                | Exp::Unary { operand: part, .. }
                | Exp::Cast { operand: part, .. } => pending.push(part),
                Exp::Binary { left, right, .. } => pending.extend([left, right]),
                Exp::Choice { condition, then, otherwise } => {
                    pending.extend([condition, then, otherwise])
                }
                _ => return false,
            }
        }
        true
    }
}
