//! Types under inference: a union-find forest in which each node has a level.
//!
//! The level of a variable is the depth of the outermost `let` that can see it. The level of any
//! other node bounds those of the variables inside it, so most walks stop early.

mod export;
mod scheme;
mod unify;

pub(crate) use export::Exporter;
pub(crate) use scheme::is_output;
pub(crate) use unify::Clash;

use etape_ast::{Name, TypeId, TypeName};
use rustc_hash::{FxHashMap, FxHashSet};

pub(crate) struct Store {
    nodes: Vec<Node>,
    arguments: Vec<TypeId>,
    level: u32,
    /// Marks the nodes that the current walk has seen, since types share their parts.
    stamp: u32,
    most_nodes: usize,
    /// Whether each use of a type gets nodes of its own, even if it has no variable. A node can
    /// then take on the name of an abbreviation that it meets, as in OCaml.
    pub(crate) tracks_abbreviations: bool,
    /// Whether some abbreviation ignores a parameter, so that a type can equal a part of itself.
    has_phantoms: bool,
    /// What two abbreviations stand for, once unified. Each keeps its own names, so they stay apart.
    equal_expansions: FxHashSet<(TypeId, TypeId)>,
    /// The names that annotations gave to variables.
    pub(crate) names: FxHashMap<TypeId, Name>,
}

#[derive(Clone, Copy)]
struct Node {
    name: TypeName,
    first_argument: u32,
    argument_count: u32,
    /// The node that it was unified with, or itself.
    link: TypeId,
    level: u32,
    stamp: u32,
    /// Its copy in the instantiation that stamped it.
    copy: TypeId,
}

/// So many arguments take the room of one node.
const ARGUMENTS_PER_NODE: usize = 8;

/// The level of a type with no variable.
const GROUND: u32 = 0;
/// The level of a quantified variable.
const GENERIC: u32 = u32::MAX;

/// The type of an expression that already has an error. It agrees with every type.
pub(crate) const ERROR: TypeId = TypeId(0);
pub(crate) const NEVER: TypeId = TypeId(1);
pub(crate) const UNIT: TypeId = TypeId(2);
pub(crate) const BOOL: TypeId = TypeId(3);
pub(crate) const INT: TypeId = TypeId(4);

impl Store {
    /// A store that stops instantiating once it holds `most_nodes`.
    pub(crate) fn new(most_nodes: usize) -> Self {
        let mut store = Self {
            nodes: Vec::new(),
            arguments: Vec::new(),
            level: 1,
            stamp: 0,
            most_nodes,
            tracks_abbreviations: false,
            has_phantoms: false,
            equal_expansions: FxHashSet::default(),
            names: FxHashMap::default(),
        };
        for name in
            [TypeName::Never, TypeName::Never, TypeName::Unit, TypeName::Bool, TypeName::Int]
        {
            store.make(name, &[]);
        }
        store
    }

    pub(crate) fn fresh(&mut self) -> TypeId {
        self.fresh_at(self.level)
    }

    pub(crate) fn fresh_at(&mut self, level: u32) -> TypeId {
        let variable = self.make(TypeName::Variable(self.nodes.len() as u32), &[]);
        self.nodes[variable.index()].level = level;
        variable
    }

    pub(crate) fn level(&self) -> u32 {
        self.level
    }

    /// The type that an abbreviation stands for, or any other type itself.
    pub(crate) fn expand(&self, mut ty: TypeId) -> TypeId {
        while let (TypeName::Alias(_), [.., inner]) = self.head(ty) {
            ty = *inner;
        }
        self.root(ty)
    }

    /// The head of a type, seen through abbreviations.
    pub(crate) fn shape(&self, ty: TypeId) -> (TypeName, &[TypeId]) {
        self.head(self.expand(ty))
    }

    /// The least level of a node that is moved to `level`.
    fn floor(&self, ty: TypeId, level: u32) -> u32 {
        if self.tracks_abbreviations || self.is_variable(ty) { level } else { GROUND }
    }

    pub(crate) fn make(&mut self, name: TypeName, arguments: &[TypeId]) -> TypeId {
        let id = TypeId(self.nodes.len() as u32);
        let floor = if self.tracks_abbreviations { self.level } else { GROUND };
        let level = arguments.iter().map(|&part| self.level_of(part)).fold(floor, u32::max);
        let first_argument = self.arguments.len() as u32;
        let argument_count = arguments.len() as u32;
        self.arguments.extend_from_slice(arguments);
        let node =
            Node { name, first_argument, argument_count, link: id, level, stamp: 0, copy: id };
        self.nodes.push(node);
        id
    }

    /// The representative of a type, shortening the path to it.
    pub(crate) fn find(&mut self, mut ty: TypeId) -> TypeId {
        let root = self.root(ty);
        while ty != root {
            ty = std::mem::replace(&mut self.nodes[ty.index()].link, root);
        }
        root
    }

    fn root(&self, mut ty: TypeId) -> TypeId {
        while self.nodes[ty.index()].link != ty {
            ty = self.nodes[ty.index()].link;
        }
        ty
    }

    pub(crate) fn head(&self, ty: TypeId) -> (TypeName, &[TypeId]) {
        let node = &self.nodes[self.root(ty).index()];
        let first = node.first_argument as usize;
        (node.name, &self.arguments[first..first + node.argument_count as usize])
    }

    pub(crate) fn name(&self, ty: TypeId) -> TypeName {
        self.head(ty).0
    }

    pub(crate) fn is_variable(&self, ty: TypeId) -> bool {
        matches!(self.name(ty), TypeName::Variable(_))
    }

    pub(crate) fn is_error(&self, ty: TypeId) -> bool {
        self.root(ty) == ERROR
    }

    pub(crate) fn is_full(&self) -> bool {
        self.nodes.len().max(self.arguments.len() / ARGUMENTS_PER_NODE) > self.most_nodes
    }

    pub(crate) fn capacity(&self) -> usize {
        self.most_nodes
    }

    fn level_of(&mut self, ty: TypeId) -> u32 {
        let root = self.find(ty);
        self.nodes[root.index()].level
    }

    /// The places in `self.arguments` of a representative's arguments.
    fn argument_places(&self, ty: TypeId) -> std::ops::Range<usize> {
        let node = &self.nodes[ty.index()];
        node.first_argument as usize..(node.first_argument + node.argument_count) as usize
    }

    fn start_walk(&mut self) {
        self.stamp += 1;
    }

    /// Whether the current walk meets this representative for the first time.
    fn first_visit(&mut self, ty: TypeId) -> bool {
        std::mem::replace(&mut self.nodes[ty.index()].stamp, self.stamp) != self.stamp
    }
}
