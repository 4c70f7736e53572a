//! What an object knows of its own type. Each question is a selector, which the classes answer.

use etape_ast::TypeId;
use etape_lexer::Span;

use crate::checker::{Checked, Checker, Value};
use crate::kernel::{self, Code, Op, ROOT, Selector, SelectorId};
use crate::types::{Ty, Type};

impl Checker<'_> {
    fn question(
        &mut self,
        name: String,
        owner: etape_ast::ClassId,
        parameters: Vec<TypeId>,
        result: TypeId,
    ) -> SelectorId {
        self.kernel.selector(Selector { name, owner, parameters, result })
    }

    fn ask(&mut self, selector: SelectorId, operands: Vec<Code>) -> Code {
        self.kernel
            .add(Op::Invoke(selector, operands), self.kernel.selectors[selector.index()].result)
    }

    /// Whether a reference is not null, and has the type.
    pub(crate) fn is_instance(&mut self, reference: Code, ty: Ty) -> Code {
        let selector = self.dispatch.tests.get(&ty).copied().unwrap_or_else(|| {
            let selector =
                self.question(format!("is {}", self.text_of(ty)), ROOT, Vec::new(), kernel::BOOL);
            self.dispatch.tests.insert(ty, selector);
            selector
        });
        let no = self.kernel.bool(false);
        self.kernel.if_present(reference, no, |kernel, object| {
            kernel.add(Op::Invoke(selector, vec![object]), kernel::BOOL)
        })
    }

    pub(crate) fn class_name_of(&mut self, reference: Code) -> Checked<Code> {
        let known = self.dispatch.class_name;
        let selector = known.unwrap_or_else(|| {
            self.question("class name".to_owned(), ROOT, Vec::new(), kernel::STRING)
        });
        self.dispatch.class_name = Some(selector);
        let object = self.object_of(reference)?;
        Ok(self.ask(selector, vec![object]))
    }

    /// A new object of the class of this one, with the same values in its fields.
    pub(crate) fn copy_of_object(&mut self, original: &Value) -> Checked {
        let original = self.as_root(original.code);
        let held = self.kernel_type(original.ty);
        let known = self.dispatch.copy;
        let selector =
            known.unwrap_or_else(|| self.question("copy".to_owned(), ROOT, Vec::new(), held));
        self.dispatch.copy = Some(selector);
        let object = self.object_of(original.code)?;
        Ok(Value::new(self.ask(selector, vec![object]), original.ty))
    }

    /// Whether an array of this type may have been made for a lower one.
    pub(crate) fn may_have_subtypes(&self, mut array: Ty) -> bool {
        while let Type::Array(element) = self.types[array] {
            array = element;
        }
        matches!(self.types[array], Type::Class(class) if self.classes[class].has_subclass || Some(class) == self.classes.root)
    }

    /// The class that holds every array of objects, and the type of their items.
    fn arrays_of_objects(&mut self) -> (etape_ast::ClassId, TypeId) {
        let general = self.classes.array_of_root.unwrap_or(crate::types::FAULTY);
        (self.kernel_class(general), self.item_type(general))
    }

    /// Whether an array of objects may hold a reference.
    pub(crate) fn admits(&mut self, array: Code, item: Code) -> Checked<Code> {
        let (owner, item_type) = self.arrays_of_objects();
        let known = self.dispatch.admits;
        let selector = known.unwrap_or_else(|| {
            self.question("admits".to_owned(), owner, vec![item_type], kernel::BOOL)
        });
        self.dispatch.admits = Some(selector);
        let object = self.object_of(array)?;
        Ok(self.ask(selector, vec![object, item]))
    }

    /// A new blank array of the class of this one.
    pub(crate) fn array_like(&mut self, array: &Value, length: Code) -> Checked<Code> {
        let element = self.types[array.ty].element().unwrap_or(crate::types::FAULTY);
        if !self.is_object(element) {
            let blank = self.blank(element);
            return Ok(self.array_filled_with(array.ty, length, blank, true));
        }
        let (owner, _) = self.arrays_of_objects();
        let held = self.kernel_type(array.ty);
        let known = self.dispatch.array_like;
        let selector = known.unwrap_or_else(|| {
            self.question("array like".to_owned(), owner, vec![kernel::INT], held)
        });
        self.dispatch.array_like = Some(selector);
        let object = self.object_of(array.code)?;
        Ok(self.ask(selector, vec![object, length]))
    }

    /// The name of a class, or that of an array as the Java machine spells it.
    pub(crate) fn run_time_name(&self, mut ty: Ty) -> String {
        let mut dimensions = String::new();
        while let Type::Array(element) = self.types[ty] {
            dimensions.push('[');
            ty = element;
        }
        let letter = match self.types[ty] {
            Type::Class(class) if dimensions.is_empty() => {
                return self.classes[class].full_name.clone();
            }
            Type::Class(class) => {
                return format!("{dimensions}L{};", self.classes[class].full_name);
            }
            Type::Bool => 'Z',
            Type::Character { .. } => 'C',
            Type::Integer { bits: 8 } => 'B',
            Type::Integer { bits: 16 } => 'S',
            Type::Integer { bits: 32 } => 'I',
            Type::Integer { .. } => 'J',
            Type::Real { bits: 32 } => 'F',
            Type::Real { .. } => 'D',
            _ => '?',
        };
        format!("{dimensions}{letter}")
    }

    /// Gives the classes their answers, now that all of them are known.
    pub(super) fn define_run_time_types(&mut self) {
        let Some(root) = self.classes.root.map(|root| self.classes[root].ty) else { return };
        self.kernel.at = Span::default();
        let all = self.layouts.in_order.iter().map(|&(ty, _)| ty).filter(|&ty| self.is_object(ty));
        let all: Vec<Ty> = [root].into_iter().chain(all).collect();
        for &ty in &all {
            self.answer_about_itself(ty, root);
        }
        for (tested, selector) in self.dispatch.tests.clone() {
            self.answer(root, selector, |checker, _| checker.kernel.bool(tested == root));
            let is_class = matches!(self.types[tested], Type::Class(class) if !self.classes[class].is_interface);
            let candidates = if is_class { std::slice::from_ref(&tested) } else { &all[..] };
            for &ty in candidates {
                // A class inherits the answer of the one above it.
                if self.is_subtype(ty, tested)
                    && !self.is_subtype(self.held_above(ty, root), tested)
                {
                    self.answer(ty, selector, |checker, _| checker.kernel.bool(true));
                }
            }
        }
    }

    /// The type of the parent of the kernel's class for a type.
    fn held_above(&self, ty: Ty, root: Ty) -> Ty {
        match self.types[ty] {
            Type::Class(class) => {
                self.classes[class].parent.map_or(root, |parent| self.classes[parent].ty)
            }
            _ if self.held_as(ty) != ty => self.held_as(ty),
            _ => root,
        }
    }

    fn answer_about_itself(&mut self, ty: Ty, root: Ty) {
        if let Some(selector) = self.dispatch.class_name {
            self.answer(ty, selector, |checker, _| {
                checker.kernel.string(checker.run_time_name(ty))
            });
        }
        if let (Some(selector), Type::Class(class)) = (self.dispatch.copy, self.types[ty])
            && !self.classes[class].is_interface
        {
            self.answer(ty, selector, |checker, operands| {
                let mut fields = Vec::new();
                for (position, field) in (0..).zip(checker.field_types(class)) {
                    let held = checker.kernel_type(field);
                    fields.push(checker.kernel.add(Op::Field(operands[0], position), held));
                }
                let copy = checker.new_object(ty, fields);
                checker.as_root(copy).code
            });
        }
        let Some(element) = self.types[ty].element().filter(|&element| self.is_object(element))
        else {
            return;
        };
        if let Some(selector) = self.dispatch.admits {
            self.answer(ty, selector, |checker, operands| {
                if element == root {
                    return checker.kernel.bool(true);
                }
                let [is_null, fits] = [
                    checker.kernel.is_null(operands[1]),
                    checker.is_instance(operands[1], element),
                ];
                checker.kernel.or_else(is_null, fits)
            });
        }
        if let Some(selector) = self.dispatch.array_like {
            self.answer(ty, selector, |checker, operands| {
                let null = checker.blank(root);
                checker.array_filled_with(ty, operands[1], null, true)
            });
        }
    }

    /// `body` is given the object, and then the arguments.
    fn answer(
        &mut self,
        ty: Ty,
        selector: SelectorId,
        body: impl FnOnce(&mut Self, Vec<Code>) -> Code,
    ) {
        let class = self.kernel_class(ty);
        let Selector { ref name, ref parameters, result, .. } =
            self.kernel.selectors[selector.index()];
        let parameters = parameters.clone();
        let routine = self.kernel.routine(name.clone(), result, Span::default());
        let this = self.kernel.object_type(class);
        let mut operands = self.kernel.take_parameters(routine, [("this", this)]).to_vec();
        for ty in parameters {
            operands.extend(self.kernel.take_parameters(routine, [("argument", ty)]));
        }
        let code = body(self, operands);
        self.kernel.define(routine, code);
        self.kernel.classes[class.index()].methods.push((selector, routine));
    }
}
