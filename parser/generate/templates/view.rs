//! Nodes without their types, for code that treats them all alike.

use std::fmt;

use super::id::{Id, TokenId};
use super::nodes::Node;
use super::tree::{Production, Tree};

/// One node, in the words of the grammar.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct View {
    pub production: &'static str,
    pub alternative: Option<&'static str>,
    /// One for each element of the alternative.
    pub children: Vec<Child>,
}

/// What stands for one element of a node.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Child {
    Absent,
    Token(TokenId),
    Node(Node),
    /// Of tokens or of nodes.
    List(Vec<Child>),
}

/// The type of a field of a node.
pub(super) trait Field {
    fn child(&self) -> Child;
}

impl Tree<'_> {
    /// The names and the children of a node of any production.
    pub fn view(&self, node: impl Into<Node>) -> View {
        self.arenas.view(node.into())
    }
}

impl View {
    pub(super) fn new(
        production: &'static str,
        alternative: Option<&'static str>,
        fields: &[&dyn Field],
    ) -> Self {
        Self { production, alternative, children: fields.iter().map(|each| each.child()).collect() }
    }
}

impl Field for TokenId {
    fn child(&self) -> Child {
        Child::Token(*self)
    }
}

impl<T: Production> Field for Id<T> {
    fn child(&self) -> Child {
        Child::Node(T::node(*self))
    }
}

impl<T: Field> Field for Option<T> {
    fn child(&self) -> Child {
        self.as_ref().map_or(Child::Absent, T::child)
    }
}

impl<T: Field> Field for Vec<T> {
    fn child(&self) -> Child {
        Child::List(self.iter().map(T::child).collect())
    }
}

/// Such as `exp.call(name "f" 1:1, [], null)`. It is one line, as indenting would be quadratic.
impl fmt::Debug for Tree<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut open = vec![(vec![self.root.child()].into_iter(), "")];
        let mut separator = "";
        while let Some((children, closing)) = open.last_mut() {
            let Some(child) = children.next() else {
                f.write_str(closing)?;
                open.pop();
                separator = ", ";
                continue;
            };
            f.write_str(separator)?;
            separator = if matches!(child, Child::Absent | Child::Token(_)) { ", " } else { "" };
            match child {
                Child::Absent => f.write_str("null")?,
                Child::Token(id) => {
                    let token = &self[id];
                    write!(f, "{} {:?} {}", token.kind.name(), token.text, token.position)?;
                }
                Child::Node(node) => {
                    let View { production, alternative, children } = self.view(node);
                    match alternative {
                        Some(alternative) => write!(f, "{production}.{alternative}(")?,
                        None => write!(f, "{production}(")?,
                    }
                    open.push((children.into_iter(), ")"));
                }
                Child::List(items) => {
                    f.write_str("[")?;
                    open.push((items.into_iter(), "]"));
                }
            }
        }
        Ok(())
    }
}
