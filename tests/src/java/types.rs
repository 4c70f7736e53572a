//! The types and classes of a program, and how they are related.

use std::fmt;

use super::Generator;

#[derive(Clone, PartialEq)]
pub(super) enum Type {
    Boolean,
    Byte,
    Short,
    Char,
    Int,
    Long,
    Float,
    Double,
    Text,
    Object,
    Class(usize),
    Array(Box<Type>),
}

use Type::{Array, Boolean, Byte, Char, Double, Float, Int, Long, Object, Short, Text};

pub(super) const NUMBERS: [Type; 7] = [Byte, Short, Char, Int, Long, Float, Double];

impl Type {
    pub(super) fn array(&self) -> Type {
        Array(Box::new(self.clone()))
    }

    pub(super) fn is_number(&self) -> bool {
        NUMBERS.contains(self)
    }

    pub(super) fn is_integer(&self) -> bool {
        matches!(self, Byte | Short | Char | Int | Long)
    }
}

impl fmt::Display for Type {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.write_str(match self {
            Boolean => "boolean",
            Byte => "byte",
            Short => "short",
            Char => "char",
            Int => "int",
            Long => "long",
            Float => "float",
            Double => "double",
            Text => "String",
            Object => "Object",
            Type::Class(class) => return write!(out, "C{class}"),
            Array(element) => return write!(out, "{element}[]"),
        })
    }
}

#[derive(Clone)]
pub(super) struct Variable {
    pub(super) name: String,
    pub(super) ty: Type,
    pub(super) is_final: bool,
}

#[derive(Clone)]
pub(super) struct Field {
    pub(super) variable: Variable,
    pub(super) is_static: bool,
}

#[derive(Clone)]
pub(super) struct Method {
    pub(super) name: String,
    pub(super) parameters: Vec<Type>,
    pub(super) result: Option<Type>,
    pub(super) is_static: bool,
    pub(super) is_abstract: bool,
    pub(super) throws: bool,
}

impl Method {
    pub(super) fn has_signature_of(&self, other: &Method) -> bool {
        self.name == other.name && self.parameters == other.parameters
    }
}

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Kind {
    Interface,
    Abstract,
    Concrete,
}

#[derive(Clone)]
pub(super) struct Class {
    pub(super) kind: Kind,
    pub(super) parent: Option<usize>,
    pub(super) interface: Option<usize>,
    pub(super) fields: Vec<Field>,
    pub(super) methods: Vec<Method>,
    /// The type of its constructor's parameter. It also has a constructor with none.
    pub(super) parameter: Type,
}

impl Generator {
    pub(super) fn number_type(&mut self) -> Type {
        if self.one_in(4) { Int } else { self.pick(&NUMBERS) }
    }

    pub(super) fn primitive_type(&mut self) -> Type {
        if self.one_in(7) { Boolean } else { self.number_type() }
    }

    pub(super) fn class_type(&mut self) -> Type {
        Type::Class(self.below(self.classes.len()))
    }

    pub(super) fn any_type(&mut self) -> Type {
        match self.below(16) {
            0 | 1 => Text,
            2 => Object,
            3 | 4 if !self.classes.is_empty() => self.class_type(),
            5..=7 => self.any_type().array(),
            _ => self.primitive_type(),
        }
    }

    /// Whether a value of one type may be assigned to the other, with no boxing.
    pub(super) fn widens(&self, from: &Type, to: &Type) -> bool {
        let width = |ty: &Type| NUMBERS.iter().position(|number| number == ty);
        match (from, to) {
            _ if from == to => true,
            (Type::Class(from), Type::Class(to)) => self.ancestors(*from).contains(to),
            (Text | Type::Class(_), Object) => true,
            (Array(from), Array(to)) if !from.is_number() => self.widens(from, to),
            _ => from.is_number() && *to != Char && width(from) < width(to),
        }
    }

    /// The class itself, then its superclasses, then its interfaces.
    fn ancestors(&self, class: usize) -> Vec<usize> {
        let mut all = vec![class];
        let Class { parent, interface, .. } = self.classes[class];
        for above in [parent, interface].into_iter().flatten() {
            all.extend(self.ancestors(above));
        }
        all
    }

    /// Its own and inherited fields, less those that are hidden.
    pub(super) fn fields_of(&self, class: usize) -> Vec<Field> {
        let mut fields: Vec<Field> = Vec::new();
        for field in self.ancestors(class).iter().flat_map(|&owner| &self.classes[owner].fields) {
            if fields.iter().all(|nearer| nearer.variable.name != field.variable.name) {
                fields.push(field.clone());
            }
        }
        fields
    }

    /// Its own and inherited methods, less those that are overridden.
    pub(super) fn methods_of(&self, class: usize) -> Vec<Method> {
        let mut methods: Vec<Method> = Vec::new();
        for method in self.ancestors(class).iter().flat_map(|&owner| &self.classes[owner].methods) {
            if !methods.iter().any(|nearer| nearer.has_signature_of(method)) {
                methods.push(method.clone());
            }
        }
        methods
    }
}
