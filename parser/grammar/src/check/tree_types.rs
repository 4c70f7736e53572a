//! The types of a grammar's abstract tree, for tools that give it a typed form.

use etape_lexer::Source;

use super::tree::{Schema, Slot, Type};
use crate::reader;

/// The productions of the abstract tree, in written order. Their alternatives, taken in turn, are
/// numbered as [`Node::kind`](crate::Node::kind).
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct TreeTypes {
    pub productions: Vec<ProductionType>,
    /// The production of the root.
    pub root: usize,
}

/// One production of the tree.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct ProductionType {
    pub name: String,
    pub alternatives: Vec<AlternativeType>,
}

/// One kind of node.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct AlternativeType {
    pub name: Option<String>,
    pub children: Vec<ChildType>,
}

/// One element of a kind of node.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct ChildType {
    pub name: String,
    pub holds: Holds,
    /// It has `?` or `*`.
    pub optional: bool,
    /// It has `*` or `+`.
    pub repeated: bool,
}

/// What a child is, or a list of.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Holds {
    /// A token of this kind.
    Token(usize),
    AnyToken,
    /// A node of this production.
    Node(usize),
}

impl TreeTypes {
    /// There are none if the grammar has no productions, or fails a check.
    pub fn of(grammar: &Source) -> Option<Self> {
        let file = reader::read(&grammar.text).ok()?;
        super::check_with_types(&file, &mut Vec::new())?.1
    }

    /// `root` is what the first production yields.
    pub(super) fn new(schema: &Schema<'_>, root: &[Slot<'_>]) -> Option<Self> {
        let &[Slot { holds: Type::Node(root), .. }] = root else { return None };
        let mut kinds = schema.children.iter();
        let mut productions = Vec::new();
        for production in schema.productions {
            let mut alternatives = Vec::new();
            for (alternative, slots) in production.alternatives.iter().zip(&mut kinds) {
                let name = alternative.name.as_ref().map(|name| name.text.clone());
                let children = slots.iter().map(child_type).collect::<Option<_>>()?;
                alternatives.push(AlternativeType { name, children });
            }
            productions.push(ProductionType { name: production.name.text.clone(), alternatives });
        }
        Some(Self { productions, root })
    }
}

fn child_type(slot: &Slot<'_>) -> Option<ChildType> {
    let holds = match slot.holds {
        Type::Token(kind) => Holds::Token(kind),
        Type::AnyToken => Holds::AnyToken,
        Type::Node(production) => Holds::Node(production),
        Type::Unknown => return None,
    };
    let (optional, repeated) = (slot.count.optional, slot.count.repeated);
    Some(ChildType { name: slot.name.text.clone(), holds, optional, repeated })
}
