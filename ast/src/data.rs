//! The declared types of an ML program, as the checker resolved them.

use serde::{Deserialize, Serialize};

use crate::{ItemId, TypeId};

crate::indices! {
    /// An index into [`crate::Typed::data`].
    DataId,
}

impl DataId {
    /// The type of exceptions: a variant that each `exception` adds to.
    pub const EXCEPTION: DataId = DataId(0);
    /// `[]`, then `::`.
    pub const LIST: DataId = DataId(1);
    /// A record with the one field `contents`.
    pub const REF: DataId = DataId(2);
    /// A record with one field: a function that takes what to do with the text, then the arguments.
    pub const FORMAT: DataId = DataId(3);
    /// The library declares these first, in this order.
    pub(crate) const PREDEFINED: usize = 4;
}

/// A declared type.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct DataInfo {
    /// With the modules that hold it: `Hashtbl.t`.
    pub name: String,
    /// Where the program declares it; `None` for a type of the library.
    pub item: Option<ItemId>,
    /// Variables.
    pub parameters: Vec<TypeId>,
    /// For each parameter, whether its values are only ever read out of this type.
    pub covariant: Vec<bool>,
    pub definition: Definition,
    /// A record has one, with the type's own name.
    pub constructors: Vec<ConstructorInfo>,
}

/// What sort of type is declared.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum Definition {
    Abstract,
    Alias(TypeId),
    Variant,
    Record,
}

/// A case of a variant, an exception, or the one form of a record.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct ConstructorInfo {
    /// An exception has the modules that hold it: `Queue.Empty`.
    pub name: String,
    /// Where the program declares it.
    pub item: Option<ItemId>,
    pub fields: Vec<FieldInfo>,
}

/// A field of a record, or an argument of a constructor.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct FieldInfo {
    /// Empty for an argument of a constructor.
    pub name: String,
    pub ty: TypeId,
    pub mutable: bool,
}

impl DataInfo {
    /// Those of a record; none for any other type.
    pub fn fields(&self) -> &[FieldInfo] {
        let record = self.constructors.first().filter(|_| self.definition == Definition::Record);
        record.map_or(&[], |record| &record.fields)
    }

    /// The position of a field of a record.
    pub fn field_named(&self, name: &str) -> Option<usize> {
        self.fields().iter().position(|field| field.name == name)
    }

    /// Every type that it mentions.
    pub fn types_mut(&mut self) -> impl Iterator<Item = &mut TypeId> {
        let alias = if let Definition::Alias(ty) = &mut self.definition { Some(ty) } else { None };
        let fields =
            self.constructors.iter_mut().flat_map(|it| &mut it.fields).map(|it| &mut it.ty);
        self.parameters.iter_mut().chain(alias).chain(fields)
    }
}
