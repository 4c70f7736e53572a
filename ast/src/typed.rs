//! The typed form: the tree, and what the checker found for each node.

use std::collections::BTreeSet;

use serde::{Deserialize, Deserializer, Serialize};

use crate::{DataId, DataInfo, ExprId, ItemId, Name, PatternId, Program};

/// A program that the checker accepted.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Typed {
    pub program: Program,
    /// Distinct types, each after its parts.
    pub types: Vec<Type>,
    /// By [`ExprId`].
    pub expr_types: Vec<TypeId>,
    /// By [`PatternId`].
    pub pattern_types: Vec<TypeId>,
    /// By [`ExprId`].
    pub meanings: Vec<Meaning>,
    /// Each after its parent. The first is `Object`.
    pub classes: Vec<ClassInfo>,
    /// By [`PatternId`]: a constructor, or for a variable of a choice, its twin in the first case.
    pub pattern_meanings: Vec<Meaning>,
    /// The declared types, those of the library first.
    pub data: Vec<DataInfo>,
    /// The polymorphic values that may be built again at each type that they are used at.
    pub nonexpansive: BTreeSet<ExprId>,
    /// The names that annotations gave to type variables.
    pub variable_names: Vec<(u32, Name)>,
    /// The modules of the library that it uses, by rising number.
    pub library: Vec<LibraryModule>,
}

/// A module has no source. It uses only modules of lower numbers, and its declared types are the
/// first of the program's.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct LibraryModule {
    pub number: u32,
    pub name: String,
    #[serde(deserialize_with = "WithoutLibrary::deserialize")]
    pub typed: Typed,
}

/// Reads a [`Typed`] that has no modules, so that no file can make loading recurse.
#[derive(Deserialize)]
#[serde(remote = "Typed")]
struct WithoutLibrary {
    program: Program,
    types: Vec<Type>,
    expr_types: Vec<TypeId>,
    pattern_types: Vec<TypeId>,
    meanings: Vec<Meaning>,
    classes: Vec<ClassInfo>,
    pattern_meanings: Vec<Meaning>,
    data: Vec<DataInfo>,
    nonexpansive: BTreeSet<ExprId>,
    variable_names: Vec<(u32, Name)>,
    #[serde(deserialize_with = "no_modules")]
    library: Vec<LibraryModule>,
}

fn no_modules<'de, D: Deserializer<'de>>(input: D) -> Result<Vec<LibraryModule>, D::Error> {
    #[derive(Deserialize)]
    enum Impossible {}
    Vec::<Impossible>::deserialize(input).map(|_| Vec::new())
}

crate::indices! {
    /// An index into [`Typed::types`].
    TypeId,
    /// An index into [`Typed::classes`].
    ClassId,
}

/// A head, applied to other types of the same table.
#[derive(Clone, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub struct Type {
    pub name: TypeName,
    pub arguments: Vec<TypeId>,
}

/// The head of a type.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub enum TypeName {
    /// Stands for any type where a `let` generalises it, and otherwise for one that nothing fixed.
    Variable(u32),
    /// The type of `fail`, which fits wherever a value is expected.
    Never,
    Unit,
    Bool,
    Int,
    Tuple,
    Ref,
    /// Of a parameter and a result.
    Function,
    /// Of a quotation.
    Code,
    Class(ClassId),
    /// Of a procedure or a method: its parameters, then its result.
    Routine,
    Float,
    Char,
    String,
    Bytes,
    Array,
    Data(DataId),
    /// An abbreviation: its arguments, then the type that it stands for.
    Alias(DataId),
    /// A variable of ML that no `let` could generalise, and that nothing fixed.
    Weak(u32),
}

impl TypeName {
    /// Whether a type with this head may have that many arguments.
    pub(crate) fn takes(self, arguments: usize) -> bool {
        match self {
            Self::Ref | Self::Code | Self::Array => arguments == 1,
            Self::Data(_) => true,
            Self::Function => arguments == 2,
            Self::Tuple => arguments >= 2,
            Self::Routine | Self::Alias(_) => arguments >= 1,
            _ => arguments == 0,
        }
    }
}

/// What the name in an expression stands for.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub enum Meaning {
    #[default]
    None,
    /// A variable or a procedure, by its binder.
    Variable(PatternId),
    /// The labelled command that a `goto` runs.
    Label(ExprId),
    /// A position among the fields of an object, inherited ones first.
    Field(u32),
    /// A slot in the table of methods.
    Method(u32),
    /// A value of the [`LibraryModule`] with this number.
    Library(u32, PatternId),
    /// An index among the constructors of the expression's type.
    Constructor(u32),
    /// The string is a format of `Printf`.
    Format,
}

/// A class, as the checker resolved it.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct ClassInfo {
    pub name: String,
    pub parent: Option<ClassId>,
    /// The fields that it adds to its parent's.
    pub fields: Vec<(Name, TypeId)>,
    /// The methods that it adds or overrides.
    pub methods: Vec<MethodInfo>,
}

/// A method, and its slot in the table of methods.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct MethodInfo {
    pub item: ItemId,
    pub slot: u32,
}

impl std::ops::Index<TypeId> for Typed {
    type Output = Type;

    fn index(&self, id: TypeId) -> &Type {
        &self.types[id.index()]
    }
}

impl Typed {
    /// The type of an expression.
    pub fn type_of(&self, expr: ExprId) -> TypeId {
        self.expr_types[expr.index()]
    }

    /// The type of what a pattern matches.
    pub fn type_of_pattern(&self, pattern: PatternId) -> TypeId {
        self.pattern_types[pattern.index()]
    }

    /// The type that an abbreviation stands for, or any other type itself.
    pub fn expand(&self, mut ty: TypeId) -> TypeId {
        while let (TypeName::Alias(_), Some(&inner)) = (self[ty].name, self[ty].arguments.last()) {
            ty = inner;
        }
        ty
    }

    /// What the name in an expression stands for.
    pub fn meaning(&self, expr: ExprId) -> Meaning {
        self.meanings[expr.index()]
    }

    /// Whether some expression names this variable.
    pub fn is_used(&self, variable: PatternId) -> bool {
        self.meanings.contains(&Meaning::Variable(variable))
    }
}
