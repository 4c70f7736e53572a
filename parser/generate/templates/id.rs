//! Typed indices into a tree.

use std::any::type_name;
use std::fmt;
use std::hash::{Hash, Hasher};
use std::marker::PhantomData;
use std::num::NonZeroU32;

/// A node of the production `T`. `tree[id]` is the node itself.
pub struct Id<T>(NonZeroU32, PhantomData<fn() -> T>);

/// Stands for a token in an [`Id`].
pub enum AnyToken {}

/// A token of a tree. `tree[id]` is the token itself.
pub type TokenId = Id<AnyToken>;

impl<T> Id<T> {
    /// From 0, and dense among the ids of one type: a key for side tables.
    pub fn index(self) -> usize {
        self.0.get() as usize - 1
    }

    /// `number` is one more than the index, or 0 for none.
    #[inline]
    pub(super) fn optional(number: u32) -> Option<Self> {
        NonZeroU32::new(number).map(|number| Self(number, PhantomData))
    }

    #[inline]
    pub(super) fn required(number: u32) -> Self {
        Self::optional(number).expect("the grammar is checked to give a value here")
    }
}

// Deriving these would ask the same of `T`.
impl<T> Copy for Id<T> {}

impl<T> Clone for Id<T> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<T> Eq for Id<T> {}

impl<T> PartialEq for Id<T> {
    fn eq(&self, other: &Self) -> bool {
        self.0 == other.0
    }
}

impl<T> Hash for Id<T> {
    fn hash<H: Hasher>(&self, hasher: &mut H) {
        self.0.hash(hasher);
    }
}

impl<T> fmt::Debug for Id<T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let name = type_name::<T>().rsplit("::").next().unwrap_or_default();
        write!(f, "{name}#{}", self.index())
    }
}
