//! The types of the bytecode, and the declarations that they name.

use rustc_hash::FxHashMap;
use serde::{Deserialize, Serialize};

use super::{ClassId, DataId, SegmentId, TypeId};

/// A monomorphic type. Every value of every type is one word.
///
/// A value may stand where a supertype is needed. `Never` is below every type, a class is below
/// its parent, and the order goes through tuples, function results and those parameters of a data
/// type that it only uses in such places.
#[derive(Clone, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub enum Type {
    /// The type with no value.
    Never,
    /// `unit`.
    Unit,
    /// `bool`.
    Bool,
    /// 63 bits, signed.
    Int,
    /// A byte.
    Char,
    /// An IEEE 754 double.
    Float,
    /// A mutable row of bytes.
    String,
    /// A row of values that never changes.
    Tuple(Vec<TypeId>),
    /// A location.
    Ref(TypeId),
    /// A mutable row of items.
    Array(TypeId),
    /// A closure. Several arguments are curried.
    Function(TypeId, TypeId),
    /// A declared type, with an argument for each of its parameters.
    Data(DataId, Vec<TypeId>),
    /// A value of a `Data` type that `switch` has found to be built by this constructor.
    Case(TypeId, u32),
    /// An object of this class or of one below it.
    Object(ClassId),
    /// A parameter of the enclosing [`Data`] declaration; allowed nowhere else.
    Parameter(u32),
}

impl Type {
    /// The types that this one is made of.
    pub fn parts(&self) -> impl Iterator<Item = TypeId> + '_ {
        let (first, rest) = match self {
            Type::Tuple(parts) | Type::Data(_, parts) => (None, parts.as_slice()),
            Type::Ref(part) | Type::Array(part) | Type::Case(part, _) => (Some(*part), &[][..]),
            Type::Function(parameter, result) => (Some(*parameter), std::slice::from_ref(result)),
            _ => (None, &[][..]),
        };
        first.into_iter().chain(rest.iter().copied())
    }
}

/// A variant type, or with one constructor, a record.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Data {
    /// Its name in a listing.
    pub name: String,
    /// How many arguments the type takes.
    pub parameters: u32,
    /// In the order that `switch` and the comparisons use.
    pub constructors: Vec<Constructor>,
}

/// One way to build a value of a [`Data`] type.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Constructor {
    /// What its values print with.
    pub name: String,
    /// What its values hold.
    pub fields: Vec<Field>,
}

/// A part of a data value or of an object.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Field {
    /// Empty for an argument of a variant's constructor.
    pub name: String,
    /// The type of what it holds.
    pub ty: TypeId,
    /// Whether `put` may change it.
    pub mutable: bool,
}

/// A class, without what it inherits.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Class {
    /// What its objects print with.
    pub name: String,
    /// The class that it extends.
    pub parent: Option<ClassId>,
    /// The fields that this class adds after those of its parent.
    pub fields: Vec<Field>,
    /// The methods that this class adds or overrides.
    pub methods: Vec<Method>,
}

/// A method, as one class defines it.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Method {
    /// An override has the name of the method that it replaces.
    pub name: String,
    /// Its place in the table of methods: a slot of the parent to override, else the next free one.
    pub slot: u32,
    /// Takes the object first, then the arguments.
    pub segment: SegmentId,
}

/// Interns types, so that equal types have equal indices.
#[derive(Clone, Debug, Default)]
pub struct TypeTable {
    types: Vec<Type>,
    ids: FxHashMap<Type, TypeId>,
}

impl TypeTable {
    /// The index of a type, which is added if it is new.
    pub fn intern(&mut self, ty: Type) -> TypeId {
        if let Some(&id) = self.ids.get(&ty) {
            return id;
        }
        let id = TypeId(self.types.len() as u32);
        self.types.push(ty.clone());
        self.ids.insert(ty, id);
        id
    }

    /// The types so far, by index.
    pub fn types(&self) -> &[Type] {
        &self.types
    }

    /// The types by index, for [`Module::types`](super::Module::types).
    pub fn into_types(self) -> Vec<Type> {
        self.types
    }
}

impl std::ops::Index<TypeId> for TypeTable {
    type Output = Type;

    fn index(&self, id: TypeId) -> &Type {
        &self.types[id.index()]
    }
}
