//! Nodes in flat arrays, so that saving, loading and dropping a tree never recurse.

use std::marker::PhantomData;

use etape_lexer::Span;
use rustc_hash::FxHashMap;
use serde::{Deserialize, Serialize};

use crate::nodes::{Exp, Program};
use crate::schema::{Element, KINDS, Kind, Production};

/// The nodes of a program. [`Tree::get`] takes one apart.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Tree {
    /// The name of each kind of node, so that a saved file outlives changes to their list.
    kinds: Vec<String>,
    /// The distinct texts of the tokens, by [`Name`].
    texts: Vec<String>,
    /// Each comes after its children.
    nodes: Vec<Node>,
    /// The children of each node, and the items of each list, in one run.
    children: Vec<Child>,
}

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
struct Node {
    kind: u32,
    span: Span,
    first_child: u32,
}

/// What stands for one element of a node.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub enum Child {
    /// A `?` element that is not there.
    Absent,
    /// A token.
    Token(Token),
    /// A node, by its index.
    Node(u32),
    /// A `*` element, by the start and the length of its run.
    List(u32, u32),
}

/// The text of a token, and where it stands.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Token {
    /// Equal texts have equal names.
    pub name: Name,
    /// A token that the grammar supplies has the span of its node.
    pub span: Span,
}

/// An index among the texts of a [`Tree`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub struct Name(u32);

/// A node of the production `P`.
#[derive(Debug, Serialize, Deserialize)]
#[serde(bound = "")]
pub struct Id<P>(u32, PhantomData<fn() -> P>);

impl<P> Id<P> {
    pub(crate) fn at(index: u32) -> Id<P> {
        Id(index, PhantomData)
    }

    /// Its position among all the nodes of its tree.
    pub fn index(self) -> usize {
        self.0 as usize
    }
}

// Deriving these would ask them of `P` too.
impl<P> Clone for Id<P> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<P> Copy for Id<P> {}

impl<P> PartialEq for Id<P> {
    fn eq(&self, other: &Self) -> bool {
        self.0 == other.0
    }
}

impl Tree {
    /// A node, taken apart.
    pub fn get<P: Production>(&self, node: Id<P>) -> P {
        P::of(self, node)
    }

    /// Every node of one production, children before their parents.
    pub fn all<P: Production>(&self) -> impl Iterator<Item = Id<P>> {
        let indices = (0..self.nodes.len()).filter(|&index| self.kind(index).production == P::NAME);
        indices.map(|index| Id::at(index as u32))
    }

    /// The expressions that are parts of a node, with no other expression in between.
    pub fn exps_in<P>(&self, node: Id<P>) -> Vec<Id<Exp>> {
        let mut exps = Vec::new();
        let mut pending: Vec<Child> = self.children(node.index()).iter().rev().copied().collect();
        while let Some(child) = pending.pop() {
            match child {
                Child::Node(index) if self.kind(index as usize).production == Exp::NAME => {
                    exps.push(Id::at(index))
                }
                Child::Node(index) => pending.extend(self.children(index as usize).iter().rev()),
                _ => pending.extend(self.items(child).iter().rev()),
            }
        }
        exps
    }

    /// Where a node is written.
    pub fn span<P>(&self, node: Id<P>) -> Span {
        self.nodes[node.index()].span
    }

    /// The text of a token.
    pub fn text(&self, token: Token) -> &str {
        &self.texts[token.name.0 as usize]
    }

    /// The first child of a node that is a token, such as the symbol of an operator.
    pub fn first_token<P>(&self, node: Id<P>) -> Option<Token> {
        self.children(node.index()).iter().find_map(|&child| match child {
            Child::Token(token) => Some(token),
            _ => None,
        })
    }

    /// The distinct texts of all the tokens.
    pub fn texts(&self) -> impl ExactSizeIterator<Item = &str> {
        self.texts.iter().map(String::as_str)
    }

    /// How many nodes there are.
    pub fn node_count(&self) -> usize {
        self.nodes.len()
    }

    /// The kind of the node at an index.
    pub fn kind(&self, index: usize) -> &'static Kind {
        &KINDS[self.kind_number(index)]
    }

    pub(crate) fn kind_number(&self, index: usize) -> usize {
        self.nodes[index].kind as usize
    }

    /// A child for each element of the node at an index.
    pub fn children(&self, index: usize) -> &[Child] {
        let first = self.nodes[index].first_child as usize;
        &self.children[first..first + self.kind(index).elements.len()]
    }

    /// The items of a list. Any other child has none.
    pub fn items(&self, list: Child) -> &[Child] {
        let Child::List(start, length) = list else { return &[] };
        &self.children[start as usize..][..length as usize]
    }

    pub(crate) fn validate(
        &mut self,
        roots: &[Id<Program>],
        holds: &dyn Fn(Span) -> bool,
    ) -> Result<(), &'static str> {
        self.renumber_kinds()?;
        let mut has_parent = vec![false; self.nodes.len()];
        let mut fits = |child: Child, holds_what: &str, parent: usize| match child {
            Child::Token(token) => {
                holds_what == "token"
                    && (token.name.0 as usize) < self.texts.len()
                    && holds(token.span)
            }
            Child::Node(index) => {
                let index = index as usize;
                index < parent
                    && self.kind(index).production == holds_what
                    && !std::mem::replace(&mut has_parent[index], true)
            }
            Child::Absent | Child::List(..) => false,
        };
        let run = |start: u32, length: usize| self.children.get(start as usize..)?.get(..length);
        // Runs that overlap could make a small file stand for a huge tree.
        let mut children_left = self.children.len();
        for (index, node) in self.nodes.iter().enumerate() {
            let elements = self.kind(index).elements;
            let children = run(node.first_child, elements.len()).ok_or("a child is missing")?;
            for (&child, &Element { holds: what, count, .. }) in children.iter().zip(elements) {
                let items = match (child, count) {
                    (Child::Absent, "?") => &[],
                    (Child::List(start, length), "*") => {
                        run(start, length as usize).ok_or("a list is cut short")?
                    }
                    (_, "*") => return Err("a list is missing"),
                    _ => std::slice::from_ref(&child),
                };
                children_left = children_left.checked_sub(items.len()).ok_or("lists overlap")?;
                if !items.iter().all(|&item| fits(item, what, index)) {
                    return Err("a node has a wrong child");
                }
            }
            if !holds(node.span) {
                return Err("a node lies outside the source");
            }
        }
        let count = self.nodes.len();
        let are_programs = roots.iter().all(|root| fits(Child::Node(root.0), Program::NAME, count));
        if are_programs { Ok(()) } else { Err("a file has no tree") }
    }

    fn renumber_kinds(&mut self) -> Result<(), &'static str> {
        let current = kind_names();
        let numbers: Vec<Option<usize>> =
            self.kinds.iter().map(|name| current.iter().position(|known| known == name)).collect();
        for node in &mut self.nodes {
            let number = numbers.get(node.kind as usize).copied().flatten();
            node.kind = number.ok_or("a node is of no known kind")? as u32;
        }
        self.kinds = current;
        Ok(())
    }
}

fn kind_names() -> Vec<String> {
    KINDS.iter().map(Kind::name).collect()
}

/// Makes a [`Tree`], from the leaves up. The caller gives each node the children of its kind.
#[derive(Default)]
pub struct Builder {
    tree: Tree,
    names: FxHashMap<String, Name>,
}

impl Builder {
    /// A token with this text.
    pub fn token(&mut self, text: &str, span: Span) -> Child {
        let name = self.names.get(text).copied().unwrap_or_else(|| {
            let name = Name(self.tree.texts.len() as u32);
            self.tree.texts.push(text.to_owned());
            self.names.insert(text.to_owned(), name);
            name
        });
        Child::Token(Token { name, span })
    }

    /// A list of tokens or of nodes.
    pub fn list(&mut self, items: &[Child]) -> Child {
        Child::List(self.add_run(items), items.len() as u32)
    }

    /// A node whose kind is at this position of [`KINDS`].
    pub fn node(&mut self, kind: u32, span: Span, children: &[Child]) -> Child {
        let first_child = self.add_run(children);
        self.tree.nodes.push(Node { kind, span, first_child });
        Child::Node(self.tree.nodes.len() as u32 - 1)
    }

    /// A node as the root of a file, if it is a `program`.
    pub fn root(&self, node: Child) -> Option<Id<Program>> {
        let Child::Node(index) = node else { return None };
        (self.tree.kind(index as usize).production == Program::NAME).then(|| Id::at(index))
    }

    /// What has been built so far.
    pub fn tree(&self) -> &Tree {
        &self.tree
    }

    /// The whole tree.
    pub fn finish(self) -> Tree {
        Tree { kinds: kind_names(), ..self.tree }
    }

    fn add_run(&mut self, children: &[Child]) -> u32 {
        let start = self.tree.children.len() as u32;
        self.tree.children.extend_from_slice(children);
        start
    }
}
