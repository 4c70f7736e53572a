//! The abstract tree's kinds of nodes, and the types of the values that go into them.

use rustc_hash::FxHashMap;

use super::names::{Report, error};
use super::scope::{Scope, element_names};
use crate::cfg::Symbol;
use crate::reader::syntax::{Count, Element, File, Name, Production, Specifier, Target, TermKind};
use crate::runtime::LITERAL;

pub(super) struct Schema<'a> {
    pub scope: Scope<'a>,
    pub productions: &'a [Production],
    /// Whether it is the core or the surface.
    pub is_shared: bool,
    /// The children of each kind of node.
    pub children: Vec<Vec<Slot<'a>>>,
    /// By the index of the production and the name of the alternative.
    pub kinds: FxHashMap<(usize, Option<&'a str>), u32>,
    /// The kind of the leaf that stands for each literal token. They come after the tree's own kinds.
    pub literals: FxHashMap<&'a str, u32>,
}

/// A place for a value: a child of a node, or a result of a production.
#[derive(Clone, Copy)]
pub(super) struct Slot<'a> {
    pub name: &'a Name,
    pub holds: Type,
    pub count: Count,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Type {
    Token(usize),
    AnyToken,
    /// A node of this production of the tree.
    Node(usize),
    /// Already reported. It fits everything, so that one fault gives one error.
    Unknown,
}

impl Type {
    pub(super) fn fits(self, wanted: Type) -> bool {
        self == wanted
            || matches!(
                (self, wanted),
                (Type::Unknown, _) | (_, Type::Unknown) | (Type::Token(_), Type::AnyToken)
            )
    }
}

impl<'a> Schema<'a> {
    pub(super) fn new(
        scope: Scope<'a>,
        productions: &'a [Production],
        file: &'a File,
        report: &mut Report,
    ) -> Self {
        let mut schema = Self {
            scope,
            productions,
            is_shared: file.target != Target::Own,
            children: Vec::new(),
            kinds: FxHashMap::default(),
            literals: FxHashMap::default(),
        };
        for (index, production) in productions.iter().enumerate() {
            for alternative in &production.alternatives {
                let name = alternative.name.as_ref().map(|name| name.text.as_str());
                schema.kinds.entry((index, name)).or_insert(schema.children.len() as u32);
                schema.children.push(schema.slots(&alternative.elements, report));
            }
        }
        for term in file.terms() {
            if let TermKind::Literal(text) = &term.kind {
                let next_kind = schema.children.len() + schema.literals.len();
                schema.literals.entry(text).or_insert(next_kind as u32);
            }
        }
        schema
    }

    /// What [`node_names`] would give for the leaves of the literal tokens.
    pub(super) fn literal_names(&self) -> Vec<(String, Option<String>)> {
        let mut literals: Vec<_> = self.literals.iter().collect();
        literals.sort_unstable_by_key(|&(_, &kind)| kind);
        literals.iter().map(|&(&text, _)| (LITERAL.to_owned(), Some(text.to_owned()))).collect()
    }

    pub(super) fn slots(&self, elements: &'a [Element], report: &mut Report) -> Vec<Slot<'a>> {
        element_names(elements, report);
        let slot = |element: &'a Element| Slot {
            name: &element.name,
            holds: self.type_of(element, report),
            count: element.count,
        };
        elements.iter().map(slot).collect()
    }

    fn type_of(&self, element: &Element, report: &mut Report) -> Type {
        // A shared tree cannot know the user's tokens, so its own names hide theirs.
        if self.is_shared && element.specifier != Some(Specifier::Token) {
            if element.symbol.text == "token" {
                return Type::AnyToken;
            }
            if let Some(index) = self.scope.productions.get(&element.symbol.text) {
                return Type::Node(index);
            }
        }
        match self.scope.resolve(element, report) {
            Some(Symbol::Terminal(kind)) => Type::Token(kind.index()),
            Some(Symbol::Nonterminal(index)) => Type::Node(index.index()),
            None => Type::Unknown,
        }
    }

    /// The name of a type, as an element would give it.
    pub(super) fn name(&self, holds: Type) -> &str {
        match holds {
            Type::Token(kind) => &self.scope.definitions[kind].name,
            Type::AnyToken => "token",
            Type::Node(index) => &self.productions[index].name.text,
            Type::Unknown => "?",
        }
    }

    pub(super) fn describe(&self, holds: Type) -> String {
        match holds {
            Type::Token(_) => format!("the token `{}`", self.name(holds)),
            Type::AnyToken => "a token of any kind".into(),
            Type::Node(_) | Type::Unknown => format!("a node of `{}`", self.name(holds)),
        }
    }

    /// Such as `[left]:exp operator*`.
    pub(super) fn show(&self, slots: &[Slot<'_>]) -> String {
        let show = |slot: &Slot<'_>| match (self.name(slot.holds), slot.count.operator()) {
            (name, count) if name == slot.name.text => format!("{name}{count}"),
            (name, count) => format!("[{}]:{name}{count}", slot.name.text),
        };
        slots.iter().map(show).collect::<Vec<_>>().join(" ")
    }
}

/// The production and the name of each alternative, in written order.
pub(crate) fn node_names(productions: &[Production]) -> Vec<(String, Option<String>)> {
    let mut names = Vec::new();
    for production in productions {
        for alternative in &production.alternatives {
            let name = alternative.name.as_ref().map(|name| name.text.clone());
            names.push((production.name.text.clone(), name));
        }
    }
    names
}

/// The alternatives of a production have different names. With `as_types`, the names of the types
/// that SableCC makes of them must differ too: `z.x_y` and `y_z.x` would both be `AXYZ`.
pub(super) fn check_alternative_names(
    productions: &[Production],
    as_types: bool,
    report: &mut Report,
) {
    let mut seen = FxHashMap::default();
    for (index, production) in productions.iter().enumerate() {
        let head = &production.name.text;
        for alternative in &production.alternatives {
            let name = alternative.name.as_ref().map_or("", |name| &name.text);
            let span = alternative.name.as_ref().map_or(alternative.span, |name| name.span);
            let key = match as_types {
                true => format!("A{}{}", camel_case(name), camel_case(head)),
                false => format!("{head}.{name}"),
            };
            let Some((other, other_span)) = seen.insert(key.clone(), (index, span)) else {
                continue;
            };
            let message = match name {
                _ if other != index && productions[other].name.text == *head => continue,
                _ if other != index => format!("two alternatives make a type named `{key}`"),
                "" => format!("`{head}` has two alternatives without a name"),
                _ => format!("`{head}` has two alternatives named `{name}`"),
            };
            let hint = "start each alternative with a `{name}` of its own";
            report.add(error(message, span).at(other_span, "the other one").hint(hint));
        }
    }
}

fn camel_case(name: &str) -> String {
    let capitalise = |word: &str| word[..1].to_ascii_uppercase() + &word[1..];
    name.split('_').filter(|word| !word.is_empty()).map(capitalise).collect()
}
