//! The typed form: the tree, and what the checker found for each node.

use serde::{Deserialize, Serialize};

use crate::{ExprId, ItemId, Name, PatternId, Program};

/// A program that the checker accepted.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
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
}

crate::indices! {
    /// An index into [`Typed::types`].
    TypeId,
    /// An index into [`Typed::classes`].
    ClassId,
}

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
}

impl TypeName {
    /// Whether a type with this head may have that many arguments.
    pub(crate) fn takes(self, arguments: usize) -> bool {
        match self {
            Self::Ref | Self::Code => arguments == 1,
            Self::Function => arguments == 2,
            Self::Tuple => arguments >= 2,
            Self::Routine => arguments >= 1,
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
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct ClassInfo {
    pub name: String,
    pub parent: Option<ClassId>,
    /// The fields that it adds to its parent's.
    pub fields: Vec<(Name, TypeId)>,
    /// The methods that it adds or overrides.
    pub methods: Vec<MethodInfo>,
}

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
    pub fn type_of(&self, expr: ExprId) -> TypeId {
        self.expr_types[expr.index()]
    }

    pub fn type_of_pattern(&self, pattern: PatternId) -> TypeId {
        self.pattern_types[pattern.index()]
    }

    pub fn meaning(&self, expr: ExprId) -> Meaning {
        self.meanings[expr.index()]
    }

    /// Whether some expression names this variable.
    pub fn is_used(&self, variable: PatternId) -> bool {
        self.meanings.contains(&Meaning::Variable(variable))
    }
}
