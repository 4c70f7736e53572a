//! The tree that parsing builds.

use std::ops::{Index, IndexMut};

use super::id::{Id, TokenId};
use super::nodes::{Arenas, Node, Root};
use super::token::Token;

/// Owns all nodes and tokens in flat arrays, so nothing done to it recurses, however deep it is.
///
/// Index it with an [`Id`] for a node or a token. An id is good only for the tree that it is from.
#[derive(Clone)]
pub struct Tree<'s> {
    pub(super) arenas: Arenas,
    pub(super) tokens: Vec<Token<'s>>,
    pub(super) root: Id<Root>,
}

/// The enum of a production.
pub trait Production: Sized {
    #[doc(hidden)]
    fn arena(arenas: &Arenas) -> &[Self];
    #[doc(hidden)]
    fn arena_mut(arenas: &mut Arenas) -> &mut Vec<Self>;
    #[doc(hidden)]
    fn node(id: Id<Self>) -> Node;
}

impl Tree<'_> {
    /// The node that the first production yields.
    pub fn root(&self) -> Id<Root> {
        self.root
    }
}

impl<T: Production> From<Id<T>> for Node {
    fn from(id: Id<T>) -> Self {
        T::node(id)
    }
}

impl<T: Production> Index<Id<T>> for Tree<'_> {
    type Output = T;

    fn index(&self, id: Id<T>) -> &T {
        &T::arena(&self.arenas)[id.index()]
    }
}

impl<T: Production> IndexMut<Id<T>> for Tree<'_> {
    fn index_mut(&mut self, id: Id<T>) -> &mut T {
        &mut T::arena_mut(&mut self.arenas)[id.index()]
    }
}

impl<'s> Index<TokenId> for Tree<'s> {
    type Output = Token<'s>;

    fn index(&self, id: TokenId) -> &Token<'s> {
        &self.tokens[id.index()]
    }
}

impl<'s> IndexMut<TokenId> for Tree<'s> {
    fn index_mut(&mut self, id: TokenId) -> &mut Token<'s> {
        &mut self.tokens[id.index()]
    }
}
