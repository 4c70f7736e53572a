//! Plans the classes before any code is written, so that each can use all the others.

use super::Generator;
use super::types::{Class, Field, Kind, Method, Type, Variable};

impl Generator {
    pub(super) fn plan_classes(&mut self) {
        let count = 2 + self.below(3);
        for class in 0..count {
            let kind = match self.below(4) {
                0 | 1 if class == 0 => Kind::Interface,
                2 if class + 1 < count => Kind::Abstract,
                _ => Kind::Concrete,
            };
            let earlier = (0..class).filter(|&other| self.classes[other].kind != Kind::Interface);
            let earlier: Vec<usize> = earlier.collect();
            let parent = if self.one_in(5) { None } else { self.random.choice(earlier) };
            let has_interface = class > 0 && self.classes[0].kind == Kind::Interface;
            let interface = if has_interface && !self.one_in(3) { Some(0) } else { None };
            let parameter = self.primitive_type();
            let class = Class {
                kind,
                parent,
                interface,
                fields: Vec::new(),
                methods: Vec::new(),
                parameter,
            };
            self.classes.push(class);
        }
        for class in 0..count {
            for _ in 0..1 + self.below(3) {
                self.plan_field(class);
            }
            self.plan_overrides(class);
            for _ in 0..1 + self.below(2) {
                self.plan_method(class);
            }
        }
    }

    fn plan_field(&mut self, class: usize) {
        let mut name = self.name("f");
        if let Some(parent) = self.classes[class].parent
            && self.classes[class].fields.is_empty()
            && self.one_in(2)
        {
            name = self.classes[parent].fields[0].variable.name.clone();
        }
        let in_interface = self.classes[class].kind == Kind::Interface;
        let is_final = in_interface || self.one_in(4);
        let is_static = in_interface || self.one_in(3);
        let variable = Variable { name, ty: self.any_type(), is_final };
        self.classes[class].fields.push(Field { variable, is_static });
    }

    fn plan_overrides(&mut self, class: usize) {
        for mut method in self.methods_of(class) {
            let is_needed = method.is_abstract && self.classes[class].kind == Kind::Concrete;
            if is_needed || self.one_in(3) {
                method.is_abstract = false;
                let narrower = self.class_type();
                if let Some(result) = &mut method.result
                    && self.widens(&narrower, result)
                {
                    *result = narrower;
                }
                self.classes[class].methods.push(method);
            }
        }
    }

    fn plan_method(&mut self, class: usize) {
        let kind = self.classes[class].kind;
        let is_abstract = kind != Kind::Concrete && !self.one_in(3);
        let mut method = Method {
            name: self.name("m"),
            parameters: (0..self.below(3)).map(|_| self.any_type()).collect(),
            result: if self.one_in(5) { None } else { Some(self.any_type()) },
            is_static: !is_abstract && kind != Kind::Interface && self.one_in(3),
            is_abstract,
            throws: self.one_in(5),
        };
        // Overloads differ in one number and agree in all else, so any choice is well typed.
        let visible = self.methods_of(class);
        let mut overload = self.random.choice(&visible).unwrap_or(&method).clone();
        if overload.parameters.first().is_some_and(Type::is_number)
            && !matches!(overload.result, Some(Type::Class(_) | Type::Object))
        {
            overload.parameters[0] = self.number_type();
            overload.is_abstract &= kind != Kind::Concrete;
            if !visible.iter().any(|other| other.has_signature_of(&overload)) {
                method = overload;
            }
        }
        self.classes[class].methods.push(method);
    }
}
