//! Variables, fields and elements; assignments to them; and calls.

use super::Generator;
use super::types::{Field, Method, Type};

impl Generator {
    /// A place of exactly this type, if one is at hand.
    pub(super) fn place(&mut self, ty: &Type, depth: usize, is_written: bool) -> Option<String> {
        let found = match self.below(4) {
            0 if depth > 0 => self.field_place(ty, depth - 1, is_written),
            1 | 2 if depth > 0 => {
                let array = self.place(&ty.array(), depth - 1, false);
                array.map(|array| format!("{array}[{}]", self.index(depth - 1)))
            }
            _ => None,
        };
        let variables: Vec<&String> = (self.context.scope.iter())
            .filter(|variable| variable.ty == *ty && !(is_written && variable.is_final))
            .map(|variable| &variable.name)
            .collect();
        found.or_else(|| self.random.choice(variables).cloned())
    }

    fn index(&mut self, depth: usize) -> String {
        match self.below(12) {
            0 => self.exp(&Type::Int, depth),
            1..=5 => format!("{} & 1", self.exp(&Type::Int, depth)),
            _ => self.below(2).to_string(),
        }
    }

    fn field_place(&mut self, ty: &Type, depth: usize, is_written: bool) -> Option<String> {
        let class = self.below(self.classes.len());
        let mut fields = self.fields_of(class);
        fields.retain(|field| field.variable.ty == *ty && !(is_written && field.variable.is_final));
        let Field { variable, is_static } = self.random.choice(fields)?;
        if variable.is_final && self.context.this == Some(class) {
            // It may have no value yet, and then `this` must not name it.
            return None;
        }
        Some(format!("{}.{}", self.receiver(class, is_static, depth), variable.name))
    }

    /// What stands before the dot of a member of exactly this class.
    fn receiver(&mut self, class: usize, is_static: bool, depth: usize) -> String {
        let ty = Type::Class(class);
        let this = self.context.this;
        match this {
            _ if is_static && !self.one_in(4) => ty.to_string(),
            Some(this) if this == class && self.one_in(2) => "this".to_owned(),
            _ => self.exactly(&ty, depth),
        }
    }

    pub(super) fn assignment(&mut self, ty: &Type, depth: usize) -> Option<String> {
        let place = self.place(ty, depth + 1, true)?;
        let (operators, operand): (&[&str], Type) = match self.below(6) {
            0 if ty.is_number() => {
                let step = self.pick(&["++", "--"]);
                return Some(if self.one_in(2) { place + step } else { format!("{step}{place}") });
            }
            1 | 2 if ty.is_number() => (&["+=", "-=", "*=", "/=", "%="], self.number_type()),
            3 | 4 if ty.is_integer() => {
                (&["<<=", ">>=", ">>>=", "&=", "|=", "^="], self.pick(&[Type::Int, Type::Long]))
            }
            0..=3 if *ty == Type::Boolean => (&["&=", "|=", "^="], Type::Boolean),
            0..=3 if *ty == Type::Text => (&["+="], self.primitive_type()),
            _ => (&["="], ty.clone()),
        };
        Some(format!("{place} {} {}", self.pick(operators), self.exp(&operand, depth)))
    }

    /// A call whose result fits the type, if one is wanted.
    pub(super) fn call(&mut self, wanted: Option<&Type>, depth: usize) -> Option<String> {
        let class = self.below(self.classes.len());
        let mut methods = self.methods_of(class);
        methods.retain(|method| self.context.may_throw_checked || !method.throws);
        if let Some(wanted) = wanted {
            methods
                .retain(|method| method.result.as_ref().is_some_and(|ty| self.widens(ty, wanted)));
        }
        let Method { name, parameters, is_static, .. } = self.random.choice(methods)?;
        let has_body =
            self.methods_of(class).iter().all(|method| method.name != name || !method.is_abstract);
        let this = self.context.this;
        let prefix = match this {
            Some(this) if self.classes[this].parent == Some(class) && has_body => {
                "super.".to_owned()
            }
            Some(this) if this == class && self.one_in(2) => String::new(),
            _ => self.receiver(class, is_static, depth) + ".",
        };
        let arguments: Vec<String> = parameters.iter().map(|ty| self.exp(ty, depth)).collect();
        Some(format!("{prefix}{name}({})", arguments.join(", ")))
    }
}
