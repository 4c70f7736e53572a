//! Finds the earlier patterns of a match that may share a value with a new one, so that an arm
//! is not held against thousands that plainly differ from it.

use etape_ast::patterns::{Head, Shape, ShapeId, Shapes};
use rustc_hash::FxHashMap;

/// A head with its number of parts, or `None` for any value. A choice counts as any value.
type Symbol<'a> = Option<(Head<'a>, usize)>;

/// A trie of patterns, each spelt as its symbols in prefix order.
pub(super) struct Earlier<'a> {
    nodes: Vec<Node>,
    edges: FxHashMap<(usize, Symbol<'a>), usize>,
}

#[derive(Default)]
struct Node {
    /// Each with the number of parts of the symbol that leads to it.
    children: Vec<(usize, usize)>,
    /// Those that end here.
    patterns: Vec<ShapeId>,
}

impl<'a> Earlier<'a> {
    pub(super) fn new() -> Self {
        Self { nodes: vec![Node::default()], edges: FxHashMap::default() }
    }

    pub(super) fn insert(&mut self, shapes: &Shapes<'a>, pattern: ShapeId) {
        let mut node = 0;
        for symbol in spell(shapes, pattern) {
            let new = self.nodes.len();
            let child = *self.edges.entry((node, symbol)).or_insert(new);
            if child == new {
                self.nodes.push(Node::default());
                self.nodes[node].children.push((new, parts_of(symbol)));
            }
            node = child;
        }
        self.nodes[node].patterns.push(pattern);
    }

    /// Takes from `steps` one for each node that it visits.
    pub(super) fn overlapping(
        &self,
        shapes: &Shapes<'a>,
        pattern: ShapeId,
        steps: &mut usize,
    ) -> Vec<ShapeId> {
        let symbols = spell(shapes, pattern);
        // By symbol: where the pattern that it starts ends.
        let mut ends = vec![0; symbols.len()];
        for (at, &symbol) in symbols.iter().enumerate().rev() {
            ends[at] = (0..parts_of(symbol)).fold(at + 1, |part, _| ends[part]);
        }
        // A node, a place in `symbols`, and how many patterns of the trie to pass over first.
        let mut pending = vec![(0, 0, 0)];
        let mut found = Vec::new();
        while let Some((node, at, skipped)) = pending.pop() {
            *steps = steps.saturating_sub(1);
            let Node { children, patterns } = &self.nodes[node];
            match symbols.get(at) {
                _ if skipped > 0 => pending.extend(
                    children.iter().map(|&(child, parts)| (child, at, skipped - 1 + parts)),
                ),
                None => found.extend(patterns),
                Some(None) => pending.push((node, at + 1, 1)),
                Some(&symbol) => {
                    if let Some(&child) = self.edges.get(&(node, symbol)) {
                        pending.push((child, at + 1, 0));
                    }
                    // An earlier wildcard matches the whole pattern that starts here.
                    if let Some(&child) = self.edges.get(&(node, None)) {
                        pending.push((child, ends[at], 0));
                    }
                }
            }
        }
        found
    }
}

fn parts_of(symbol: Symbol<'_>) -> usize {
    symbol.map_or(0, |(_, parts)| parts)
}

fn spell<'a>(shapes: &Shapes<'a>, pattern: ShapeId) -> Vec<Symbol<'a>> {
    let mut pending = vec![pattern];
    let mut symbols = Vec::new();
    while let Some(shape) = pending.pop() {
        match &shapes[shape] {
            Shape::Any | Shape::Or(_) => symbols.push(None),
            &Shape::Bind(_, inner) => pending.push(inner),
            Shape::Test(head, parts) => {
                symbols.push(Some((*head, parts.len())));
                pending.extend(parts.iter().rev());
            }
        }
    }
    symbols
}
