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
    Unit,
    Bool,
    /// 63 bits, signed.
    Int,
    /// A byte.
    Char,
    Float,
    /// A mutable row of bytes.
    String,
    Tuple(Vec<TypeId>),
    Ref(TypeId),
    Array(TypeId),
    /// A closure. Several arguments are curried.
    Function(TypeId, TypeId),
    Data(DataId, Vec<TypeId>),
    /// A value of a `Data` type that `switch` has found to be built by this constructor.
    Case(TypeId, u32),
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
    pub name: String,
    pub parameters: u32,
    pub constructors: Vec<Constructor>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Constructor {
    pub name: String,
    pub fields: Vec<Field>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Field {
    /// Empty for an argument of a variant's constructor.
    pub name: String,
    pub ty: TypeId,
    pub mutable: bool,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Class {
    pub name: String,
    pub parent: Option<ClassId>,
    /// The fields that this class adds after those of its parent.
    pub fields: Vec<Field>,
    /// The methods that this class adds or overrides.
    pub methods: Vec<Method>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Method {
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
    pub fn intern(&mut self, ty: Type) -> TypeId {
        if let Some(&id) = self.ids.get(&ty) {
            return id;
        }
        let id = TypeId(self.types.len() as u32);
        self.types.push(ty.clone());
        self.ids.insert(ty, id);
        id
    }

    pub fn types(&self) -> &[Type] {
        &self.types
    }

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
