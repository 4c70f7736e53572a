//! Stacks of types, as shared lists.
//!
//! A stack is a type on top of another stack, and equal stacks have the same index. So it costs
//! one entry to keep the stack of every instruction, and one comparison to check a join.

use rustc_hash::FxHashMap;

use crate::bytecode::TypeId;
use crate::text::TypeText;

#[derive(Clone, Debug)]
pub(crate) struct Stacks {
    nodes: Vec<Node>,
    ids: FxHashMap<(StackId, TypeId), StackId>,
}

/// A stack comes after the one that it stands on.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct StackId(u32);

#[derive(Clone, Copy, Debug)]
struct Node {
    top: TypeId,
    below: StackId,
    /// A stack further down, chosen so that any depth is reached in a logarithmic number of steps
    /// (Myers's random-access stacks).
    shortcut: StackId,
    depth: u32,
}

/// A line shows this many types from the top of a stack.
const SHOWN: u32 = 12;

impl StackId {
    pub(crate) const EMPTY: StackId = StackId(0);

    pub(crate) fn index(self) -> usize {
        self.0 as usize
    }
}

impl Stacks {
    pub(super) fn new() -> Stacks {
        let empty = StackId::EMPTY;
        let nodes = vec![Node { top: TypeId(0), below: empty, shortcut: empty, depth: 0 }];
        Stacks { nodes, ids: FxHashMap::default() }
    }

    pub(super) fn push(&mut self, below: StackId, top: TypeId) -> StackId {
        let nodes = &mut self.nodes;
        *self.ids.entry((below, top)).or_insert_with(|| {
            let first = nodes[below.index()];
            let second = nodes[first.shortcut.index()];
            let third = nodes[second.shortcut.index()];
            let spans_match = first.depth - second.depth == second.depth - third.depth;
            let shortcut = if spans_match { second.shortcut } else { below };
            nodes.push(Node { top, below, shortcut, depth: first.depth + 1 });
            StackId(nodes.len() as u32 - 1)
        })
    }

    /// The stack under the top one, and the type on top; `None` for the empty stack.
    pub(crate) fn split(&self, stack: StackId) -> Option<(StackId, TypeId)> {
        let node = self.nodes[stack.index()];
        if node.depth == 0 { None } else { Some((node.below, node.top)) }
    }

    pub(crate) fn depth(&self, stack: StackId) -> u32 {
        self.nodes[stack.index()].depth
    }

    /// The lowest `depth` slots of a stack.
    pub(crate) fn cut(&self, mut stack: StackId, depth: u32) -> StackId {
        while self.depth(stack) > depth {
            let Node { below, shortcut, .. } = self.nodes[stack.index()];
            stack = if self.depth(shortcut) >= depth { shortcut } else { below };
        }
        stack
    }

    /// The type of a slot that the stack has, counted from the bottom.
    pub(crate) fn slot(&self, stack: StackId, slot: u32) -> TypeId {
        self.nodes[self.cut(stack, slot + 1).index()].top
    }

    /// The highest `count` types, bottom first.
    pub(crate) fn top(&self, stack: StackId, count: u32) -> Vec<TypeId> {
        let downwards = std::iter::successors(self.split(stack), |&(below, _)| self.split(below));
        let mut types = Vec::from_iter(downwards.take(count as usize).map(|(_, ty)| ty));
        types.reverse();
        types
    }

    /// Every stack that has been made.
    pub(crate) fn all(&self) -> impl Iterator<Item = StackId> {
        (0..self.nodes.len() as u32).map(StackId)
    }

    pub(super) fn text(&self, stack: StackId, types: TypeText) -> String {
        list_text(&self.top(stack, SHOWN), self.depth(stack) as usize, types)
    }
}

/// The last few of `total` types, which end with `last`.
pub(super) fn list_text(last: &[TypeId], total: usize, types: TypeText) -> String {
    let shown = &last[last.len().saturating_sub(SHOWN as usize)..];
    let mut words = Vec::new();
    if total > shown.len() {
        words.push(format!("… {} more", total - shown.len()));
    }
    words.extend(shown.iter().map(|&ty| types.of(ty)));
    words.join(", ")
}
