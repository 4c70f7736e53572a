//! The nodes as data, for whatever treats them all alike: the checks of a grammar, loading, printing.

use crate::{Child, Id, Token, Tree};

pub use crate::nodes::KINDS;

/// One kind of node. A grammar makes it with `New production.alternative(…)`.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Kind {
    /// Such as `exp`.
    pub production: &'static str,
    /// Such as `if`. It is empty for the only alternative of a production.
    pub alternative: &'static str,
    /// Its children, in order.
    pub elements: &'static [Element],
    /// The rule that a language must declare to use it.
    pub needs: Option<&'static str>,
}

/// One child of a kind of node.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Element {
    /// What the child is to its parent.
    pub label: &'static str,
    /// A production, or `token` for a token of any kind.
    pub holds: &'static str,
    /// Nothing, `?` or `*`.
    pub count: &'static str,
}

impl Kind {
    /// Such as `exp.if`.
    pub fn name(&self) -> String {
        match self.alternative {
            "" => self.production.to_owned(),
            alternative => format!("{}.{alternative}", self.production),
        }
    }
}

/// The section `Abstract Syntax Tree` that the word `Surface` stands for. Its alternatives are
/// numbered as [`KINDS`].
pub fn as_grammar() -> String {
    let mut text = "Abstract Syntax Tree\n".to_owned();
    for kinds in KINDS.chunk_by(|one, next| one.production == next.production) {
        let alternatives: Vec<String> = kinds.iter().map(alternative_text).collect();
        text += &format!("{} ={};\n", kinds[0].production, alternatives.join("\n  |"));
    }
    text
}

fn alternative_text(kind: &Kind) -> String {
    let mut text = String::new();
    if !kind.alternative.is_empty() {
        text += &format!(" {{{}}}", kind.alternative);
    }
    for Element { label, holds, count } in kind.elements {
        text += &format!(" [{label}]:{holds}{count}");
    }
    text
}

/// The Rust form of a production.
pub trait Production: Sized {
    /// As a grammar names it.
    const NAME: &'static str;

    /// Takes a node apart.
    fn of(tree: &Tree, node: Id<Self>) -> Self;
}

/// The Rust form of a child.
pub(crate) trait Part: Sized {
    const HOLDS: &'static str;
    const COUNT: &'static str = "";

    /// The tree was built by a checked grammar, or has been validated.
    fn of(tree: &Tree, child: Child) -> Self;
}

impl Part for Token {
    const HOLDS: &'static str = "token";

    fn of(_: &Tree, child: Child) -> Self {
        let Child::Token(token) = child else { unreachable!("the schema has a token here") };
        token
    }
}

impl<P: Production> Part for Id<P> {
    const HOLDS: &'static str = P::NAME;

    fn of(_: &Tree, child: Child) -> Self {
        let Child::Node(index) = child else { unreachable!("the schema has a node here") };
        Id::at(index)
    }
}

impl<P: Part> Part for Option<P> {
    const HOLDS: &'static str = P::HOLDS;
    const COUNT: &'static str = "?";

    fn of(tree: &Tree, child: Child) -> Self {
        (child != Child::Absent).then(|| P::of(tree, child))
    }
}

impl<P: Part> Part for Vec<P> {
    const HOLDS: &'static str = P::HOLDS;
    const COUNT: &'static str = "*";

    fn of(tree: &Tree, child: Child) -> Self {
        tree.items(child).iter().map(|&item| P::of(tree, item)).collect()
    }
}

/// `==`, which a constant cannot use.
pub(crate) const fn are_equal(left: &[u8], right: &[u8]) -> bool {
    match (left, right) {
        ([], []) => true,
        ([first, left @ ..], [other, right @ ..]) => *first == *other && are_equal(left, right),
        _ => false,
    }
}

/// Declares each production once: as an enum to match on, and as rows of [`KINDS`].
macro_rules! productions {
    ($(
        $(#[$production_doc:meta])*
        $production:ident $production_name:literal {$(
            $(#[$doc:meta])*
            $variant:ident $name:literal $(needs $rule:literal)? { $($label:ident: $part:ty),* },
        )*}
    )*) => {
        /// Every kind of node.
        pub const KINDS: &[Kind] = &[$($(Kind {
            production: $production_name,
            alternative: $name,
            elements: &[$(Element {
                label: stringify!($label),
                holds: <$part as Part>::HOLDS,
                count: <$part as Part>::COUNT,
            }),*],
            needs: [$(Some($rule),)? None][0],
        },)*)*];

        /// The position in [`KINDS`] of the first alternative of each production.
        const fn first_kind(production: &str) -> usize {
            let mut position = 0;
            while !crate::schema::are_equal(KINDS[position].production.as_bytes(), production.as_bytes()) {
                position += 1;
            }
            position
        }

        $(
            $(#[$production_doc])*
            #[derive(Clone, Debug)]
            #[allow(missing_docs)]
            #[non_exhaustive]
            pub enum $production {
                $($(#[$doc])* $variant { $($label: $part),* },)*
            }

            impl Production for $production {
                const NAME: &'static str = $production_name;

                #[allow(unused_mut, unused_variables)]
                fn of(tree: &Tree, node: Id<Self>) -> Self {
                    const FIRST: usize = first_kind($production_name);
                    const READERS: &[fn(&Tree, &[Child]) -> $production] = &[$(|tree, children| {
                        let mut children = children.iter().copied();
                        $production::$variant {$(
                            $label: Part::of(tree, children.next().unwrap_or(Child::Absent))
                        ),*}
                    }),*];
                    READERS[tree.kind_number(node.index()) - FIRST](tree, tree.children(node.index()))
                }
            }
        )*
    };
}
pub(crate) use productions;
