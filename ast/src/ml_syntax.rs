//! The parts of the tree that only ML has, beside its expressions and patterns.

use serde::{Deserialize, Serialize};

use crate::{ExprId, FieldDeclaration, Ident, PatternId, TypeExprId};

/// A name, after the modules that lead to it.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Path {
    pub modules: Vec<Ident>,
    pub name: Ident,
}

impl From<Ident> for Path {
    fn from(name: Ident) -> Self {
        Self { modules: Vec::new(), name }
    }
}

/// `pattern when guard -> body`.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct Arm {
    pub pattern: PatternId,
    pub guard: Option<ExprId>,
    pub body: ExprId,
}

/// `type parameters name = representation`.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct TypeDefinition {
    pub name: Ident,
    pub parameters: Vec<Ident>,
    pub representation: Representation,
}

/// What follows the `=` of a type definition.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub enum Representation {
    Abstract,
    Alias(TypeExprId),
    /// Each is an [`crate::Item::Constructor`].
    Variant(Vec<crate::ItemId>),
    Record(Vec<FieldDeclaration>),
}

/// `Name of arguments`.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct ConstructorDeclaration {
    pub name: Ident,
    pub arguments: Vec<TypeExprId>,
}
