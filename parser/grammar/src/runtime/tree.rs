//! The abstract tree that parsing builds.

use etape_lexer::{Span, Token};

/// A tree in flat arrays, so that dropping it does not recurse. It is read through [`Node`].
#[derive(Clone, Debug)]
pub struct Tree {
    pub(super) tokens: Vec<Token>,
    pub(super) nodes: Vec<Record>,
    /// The children of all nodes and the items of all lists, each in one run.
    pub(super) slots: Vec<Slot>,
    pub(super) lists: Vec<Run>,
    pub(super) root: u32,
}

/// A node of a [`Tree`].
#[derive(Clone, Copy)]
pub struct Node<'t> {
    tree: &'t Tree,
    record: &'t Record,
}

/// What stands for one element of a node.
#[derive(Clone, Copy, Debug)]
pub enum Child<'t> {
    /// An optional element that is absent.
    Null,
    Token(Token),
    Node(Node<'t>),
    List(List<'t>),
}

/// The items of a `*` or `+` element. They are tokens or nodes.
#[derive(Clone, Copy)]
pub struct List<'t> {
    tree: &'t Tree,
    slots: &'t [Slot],
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Record {
    pub kind: u32,
    pub span: Span,
    pub children: Run,
}

/// A range of [`Tree::slots`].
#[derive(Clone, Copy, Debug)]
pub(super) struct Run {
    pub start: u32,
    pub end: u32,
}

/// A [`Child`], as an index into the tokens, the nodes or the lists.
#[derive(Clone, Copy, Debug)]
pub(super) enum Slot {
    Null,
    Token(u32),
    Node(u32),
    List(u32),
}

impl Tree {
    /// The node that the first production yields.
    pub fn root(&self) -> Node<'_> {
        self.node(self.root)
    }

    fn node(&self, index: u32) -> Node<'_> {
        Node { tree: self, record: &self.nodes[index as usize] }
    }

    fn run(&self, run: Run) -> List<'_> {
        List { tree: self, slots: &self.slots[run.start as usize..run.end as usize] }
    }

    #[inline]
    fn child(&self, slot: Slot) -> Child<'_> {
        match slot {
            Slot::Null => Child::Null,
            Slot::Token(index) => Child::Token(self.tokens[index as usize]),
            Slot::Node(index) => Child::Node(self.node(index)),
            Slot::List(index) => Child::List(self.run(self.lists[index as usize])),
        }
    }
}

impl<'t> Node<'t> {
    /// The index of its alternative among all those of the tree's section, in written order.
    pub fn kind(self) -> u32 {
        self.record.kind
    }

    /// From the first to the last token of the alternative whose transformation made it. If that
    /// has no token, the empty span after the token before.
    pub fn span(self) -> Span {
        self.record.span
    }

    /// The child for the element at `index`; null if the alternative has no such element.
    #[inline]
    pub fn child(self, index: usize) -> Child<'t> {
        let slots = self.tree.run(self.record.children).slots;
        slots.get(index).map_or(Child::Null, |&slot| self.tree.child(slot))
    }

    /// A child for each element of its alternative.
    pub fn children(self) -> impl DoubleEndedIterator<Item = Child<'t>> + ExactSizeIterator {
        self.tree.run(self.record.children).iter()
    }
}

impl<'t> List<'t> {
    /// The number of items.
    pub fn len(self) -> usize {
        self.slots.len()
    }

    /// Whether it has no item.
    pub fn is_empty(self) -> bool {
        self.slots.is_empty()
    }

    /// The items, in order.
    pub fn iter(self) -> impl DoubleEndedIterator<Item = Child<'t>> + ExactSizeIterator {
        self.slots.iter().map(move |&slot| self.tree.child(slot))
    }
}

// These show one level only, since a tree can be deeper than the stack.
impl std::fmt::Debug for Node<'_> {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.debug_struct("Node").field("kind", &self.kind()).field("span", &self.span()).finish()
    }
}

impl std::fmt::Debug for List<'_> {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.debug_list().entries(self.iter()).finish()
    }
}
