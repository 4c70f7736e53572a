//! The types of the surface, their order and their names.

use etape_surface::Rules;
use rustc_hash::FxHashMap;

use crate::checker::Checker;
use crate::classes::ClassId;

crate::indices! {
    /// Two types are the same exactly if their indices are.
    Ty,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Type {
    /// Of a declaration whose fault has been reported. Its uses report nothing more.
    Faulty,
    Void,
    /// Of `null` alone.
    Null,
    Bool,
    /// A row of bytes.
    Text,
    Integer {
        bits: u32,
    },
    Character {
        bits: u32,
    },
    Real {
        bits: u32,
    },
    Enumeration,
    Class(ClassId),
    /// A reference to elements that are counted from 0.
    Array(Ty),
    /// Elements that are copied as one value.
    Fixed {
        element: Ty,
        indices: Bounds,
    },
    /// Only a name stands for it. A value has the type of its bounds, and is not held to them.
    Subrange(Bounds),
    /// A reference to fields.
    Record,
    /// Fields that are copied as one value.
    Structure,
    Pointer(Ty),
}

/// A run of the values of a type that can be counted through.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Bounds {
    pub(crate) ty: Ty,
    pub(crate) first: i64,
    pub(crate) length: i64,
}

pub(crate) const FAULTY: Ty = Ty::new(0);
pub(crate) const VOID: Ty = Ty::new(1);
pub(crate) const NULL: Ty = Ty::new(2);
pub(crate) const BOOL: Ty = Ty::new(3);
pub(crate) const TEXT: Ty = Ty::new(4);
/// The first type of integers that the rules declare.
pub(crate) const INT: Ty = Ty::new(5);

pub(crate) struct Types {
    all: Vec<Entry>,
    /// Those that are equal if their parts are.
    structural: FxHashMap<Type, Ty>,
}

struct Entry {
    ty: Type,
    name: Option<String>,
    /// For an enumeration, its constants.
    fields: Vec<RecordField>,
}

#[derive(Clone)]
pub(crate) struct RecordField {
    pub(crate) name: String,
    pub(crate) ty: Ty,
}

impl Types {
    pub(crate) fn new(rules: &Rules) -> Types {
        let mut types = Types { all: Vec::new(), structural: FxHashMap::default() };
        for ty in [Type::Faulty, Type::Void, Type::Null] {
            types.distinct(ty, None);
        }
        types.distinct(Type::Bool, rules.boolean_type.as_deref());
        types.distinct(Type::Text, rules.string_type.as_deref());
        for number in &rules.integer_type {
            types.distinct(Type::Integer { bits: number.bits }, Some(&number.name));
        }
        for number in &rules.real_type {
            types.distinct(Type::Real { bits: number.bits }, Some(&number.name));
        }
        for number in &rules.character_type {
            types.distinct(Type::Character { bits: number.bits }, Some(&number.name));
        }
        types
    }

    /// A type that is like no other.
    pub(crate) fn distinct(&mut self, ty: Type, name: Option<&str>) -> Ty {
        self.all.push(Entry { ty, name: name.map(str::to_owned), fields: Vec::new() });
        Ty::new(self.all.len() - 1)
    }

    pub(crate) fn intern(&mut self, ty: Type) -> Ty {
        if let Some(&known) = self.structural.get(&ty) {
            return known;
        }
        let new = self.distinct(ty, None);
        self.structural.insert(ty, new);
        new
    }

    /// Completes a type that had to exist before its parts did.
    pub(crate) fn complete(&mut self, id: Ty, ty: Type, fields: Vec<RecordField>) {
        self.all[id.index()].ty = ty;
        self.all[id.index()].fields = fields;
    }

    /// Those of a record or a structure.
    pub(crate) fn fields(&self, ty: Ty) -> &[RecordField] {
        if self[ty] == Type::Enumeration { &[] } else { &self.all[ty.index()].fields }
    }

    /// Those of an enumeration.
    pub(crate) fn constants(&self, ty: Ty) -> impl ExactSizeIterator<Item = &str> {
        self.all[ty.index()].fields.iter().map(|constant| constant.name.as_str())
    }

    pub(crate) fn has_name(&self, ty: Ty) -> bool {
        self.all[ty.index()].name.is_some()
    }

    pub(crate) fn named(&self) -> impl Iterator<Item = (&str, Ty)> {
        let entries = self.all.iter().enumerate();
        entries.filter_map(|(index, entry)| Some((entry.name.as_deref()?, Ty::new(index))))
    }

    /// The first type of this form.
    pub(crate) fn find(&self, is_wanted: impl Fn(Type) -> bool) -> Option<Ty> {
        // The types that the rules declare come first, and are few.
        let declared = self.all.iter().take_while(|entry| !entry.ty.is_reference());
        declared.map(|entry| entry.ty).position(is_wanted).map(Ty::new)
    }
}

impl std::ops::Index<Ty> for Types {
    type Output = Type;

    fn index(&self, ty: Ty) -> &Type {
        &self.all[ty.index()].ty
    }
}

impl Type {
    /// Whether a variable of this type holds the address of its value.
    pub(crate) fn is_reference(self) -> bool {
        matches!(self, Type::Class(_) | Type::Array(_) | Type::Record | Type::Pointer(_))
    }

    /// Whether assigning a value of this type copies its parts.
    pub(crate) fn is_aggregate(self) -> bool {
        matches!(self, Type::Fixed { .. } | Type::Structure)
    }

    pub(crate) fn is_primitive(self) -> bool {
        matches!(
            self,
            Type::Bool | Type::Integer { .. } | Type::Character { .. } | Type::Real { .. }
        )
    }

    /// Whether its values can be counted through.
    pub(crate) fn is_ordinal(self) -> bool {
        matches!(self, Type::Integer { .. } | Type::Character { .. } | Type::Enumeration)
    }

    pub(crate) fn element(self) -> Option<Ty> {
        match self {
            Type::Array(element) | Type::Fixed { element, .. } => Some(element),
            _ => None,
        }
    }
}

impl Checker<'_> {
    pub(crate) fn is_number(&self, ty: Ty) -> bool {
        self.is_integral(ty) || matches!(self.types[ty], Type::Real { .. })
    }

    pub(crate) fn is_integral(&self, ty: Ty) -> bool {
        match self.types[ty] {
            Type::Integer { .. } => true,
            Type::Character { .. } => self.rules.characters_are_numbers,
            _ => false,
        }
    }

    /// Whether each of its values has a next one, up to a last.
    pub(crate) fn can_count(&self, ty: Ty) -> bool {
        self.types[ty].is_ordinal() || (ty == BOOL && self.rules.truth_values_are_ordered)
    }

    /// Whether its values are objects of the root class, or null.
    pub(crate) fn is_object(&self, ty: Ty) -> bool {
        match self.types[ty] {
            Type::Class(_) => true,
            Type::Array(_) => self.classes.root.is_some(),
            _ => false,
        }
    }

    pub(crate) fn may_be_null(&self, ty: Ty) -> bool {
        self.is_object(ty) || matches!(self.types[ty], Type::Null | Type::Record | Type::Pointer(_))
    }

    /// Whether every value of `lower` is one of `upper` as it stands.
    pub(crate) fn is_subtype(&self, mut lower: Ty, mut upper: Ty) -> bool {
        while let (Type::Array(below), Type::Array(above)) = (self.types[lower], self.types[upper])
            && self.is_object(below)
            && self.is_object(above)
        {
            (lower, upper) = (below, above);
        }
        match (self.types[lower], self.types[upper]) {
            _ if lower == upper => true,
            (Type::Null, _) => self.may_be_null(upper),
            (Type::Class(below), Type::Class(above)) => self.classes.inherits(below, above),
            (Type::Array(_), Type::Class(above)) => self.classes.is_above_arrays(above),
            _ => false,
        }
    }

    /// The type as the language would write it, as far as the rules tell.
    pub(crate) fn text_of(&self, mut ty: Ty) -> String {
        let mut before = String::new();
        let mut after = String::new();
        // A type that holds itself has a name, so this ends.
        let core = loop {
            ty = match (&self.types.all[ty.index()].name, self.types[ty]) {
                (Some(name), _) => break name.as_str(),
                (_, Type::Array(element)) if self.classes.root.is_some() => {
                    after += "[]";
                    element
                }
                (_, Type::Array(element)) => {
                    before += "array of ";
                    element
                }
                (_, Type::Fixed { element, indices }) => {
                    before += &format!("array [{}] of ", self.text_of_bounds(indices));
                    element
                }
                (_, Type::Subrange(bounds)) => return self.text_of_bounds(bounds),
                (_, Type::Pointer(target)) => {
                    before += "pointer to ";
                    target
                }
                (_, Type::Class(class)) => break self.classes.shown_name(class),
                (_, Type::Void) => break self.word("void"),
                (_, Type::Null) => break self.word("null"),
                (_, Type::Record | Type::Structure) => break "record",
                (_, Type::Enumeration) => break "enumeration",
                (_, Type::Text) => break "string",
                _ => break "?",
            };
        };
        before + core + &after
    }

    pub(crate) fn text_of_bounds(&self, Bounds { ty, first, length }: Bounds) -> String {
        let text = |number: i64| match (self.types[ty], u8::try_from(number)) {
            (Type::Enumeration, _) => {
                self.types.constants(ty).nth(number as usize).unwrap_or_default().to_owned()
            }
            (Type::Bool, _) => self.word(if number == 0 { "false" } else { "true" }).to_owned(),
            (Type::Character { .. }, Ok(byte @ b' '..=b'~')) => format!("'{}'", char::from(byte)),
            _ => number.to_string(),
        };
        format!("{} .. {}", text(first), text(first + length - 1))
    }

    /// For a message.
    pub(crate) fn shown(&self, ty: Ty) -> String {
        if ty == VOID { "no value".to_owned() } else { format!("`{}`", self.text_of(ty)) }
    }

    /// Such as `int, String`.
    pub(crate) fn list_of(&self, types: impl IntoIterator<Item = Ty>) -> String {
        types.into_iter().map(|ty| self.text_of(ty)).collect::<Vec<_>>().join(", ")
    }
}
