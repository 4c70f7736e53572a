//! The abstract syntax that all languages of etape share, and its typed form.
//!
//! A [`Program`] is a set of arenas with typed indices, so that saving, loading and dropping it
//! never recurse. A [`Typed`] program is the same tree with a type and a meaning for each node.
//!
//! The crate knows no concrete syntax, no typing rule and no machine.

#![forbid(unsafe_code)]

mod data;
pub mod format;
mod ml_syntax;
mod outline;
mod parts;
pub mod patterns;
mod program;
mod signature;
mod syntax;
mod type_text;
mod typed;
mod validate;

pub use data::{ConstructorInfo, DataId, DataInfo, Definition, FieldInfo};
pub use ml_syntax::{Arm, ConstructorDeclaration, Path, Representation, TypeDefinition};
pub use program::{ExprId, Ident, ItemId, Name, PatternId, Program, ProgramKind, TypeExprId};
pub use syntax::{
    BinaryOperator, Binding, Class, Expr, FieldDeclaration, Item, Literal, Pattern, Routine,
    TypeExpr, UnaryOperator,
};
pub use type_text::{TypePrinter, TypeSource};
pub use typed::{
    ClassId, ClassInfo, LibraryModule, Meaning, MethodInfo, Type, TypeId, TypeName, Typed,
};
pub use validate::Malformed;

/// Runs one step of a recursion over a tree, on a fresh piece of stack if this one is nearly full.
#[inline]
pub fn descend<T>(step: impl FnOnce() -> T) -> T {
    etape_memory::descend(step)
}

/// Declares index types.
macro_rules! indices {
    ($($(#[$doc:meta])* $name:ident,)*) => {$(
        $(#[$doc])*
        #[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
        #[derive(serde::Serialize, serde::Deserialize)]
        pub struct $name(pub u32);

        impl $name {
            /// The position in its table.
            pub fn index(self) -> usize {
                self.0 as usize
            }
        }
    )*};
}
use indices;
