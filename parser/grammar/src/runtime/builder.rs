//! Applies transformations as rules are reduced (thesis, chapter 6).
//!
//! Each symbol on the parser's stack has a known number of values on the stack here. A list is a
//! ring of links until it becomes the child of a node, so joining two lists takes constant time,
//! whichever end a grammar makes them grow at.

use etape_lexer::{Span, Token};

use super::raw::{Operation, Rule};
use super::tree::{Record, Run, Slot, Tree};

pub(super) struct Builder {
    tree: Tree,
    values: Vec<Value>,
    links: Vec<Link>,
}

#[derive(Clone, Copy)]
enum Value {
    Null,
    Token(u32),
    Node(u32),
    EmptyList,
    /// The last link of a ring, which leads on to the first.
    Ring(u32),
}

#[derive(Clone, Copy)]
struct Link {
    item: Slot,
    next: u32,
}

impl Builder {
    pub(super) fn new() -> Self {
        let tree = Tree { tokens: vec![], nodes: vec![], slots: vec![], lists: vec![], root: 0 };
        Self { tree, values: Vec::new(), links: Vec::new() }
    }

    #[inline]
    pub(super) fn shift(&mut self, token: u32) {
        self.values.push(Value::Token(token));
    }

    /// Replaces the values of a body with those of its head. `span` places a range of the body.
    #[inline]
    pub(super) fn reduce(
        &mut self,
        rule: &Rule,
        code: &[Operation],
        span: impl Fn(u32, u32) -> Span,
    ) {
        let top = self.values.len();
        let base = top - rule.consumed as usize;
        for &operation in &code[rule.code.0 as usize..rule.code.1 as usize] {
            let value = match operation {
                Operation::Null => Value::Null,
                Operation::Load(offset) => self.values[base + offset as usize],
                Operation::List(count) => self.list(count),
                Operation::New { kind, arity, from, to } => self.node(kind, arity, span(from, to)),
            };
            self.values.push(value);
        }
        for result in 0..self.values.len() - top {
            self.values[base + result] = self.values[top + result];
        }
        self.values.truncate(base + rule.produced as usize);
    }

    /// Whether indices are about to outgrow 32 bits.
    #[inline]
    pub(super) fn is_full(&self) -> bool {
        self.tree.nodes.len() + self.tree.slots.len() + self.links.len() > i32::MAX as usize
    }

    pub(super) fn finish(self, tokens: &[Token]) -> Tree {
        let [Value::Node(root)] = self.values[..] else {
            unreachable!("the first production is checked to yield one node");
        };
        Tree { tokens: tokens.to_vec(), root, ..self.tree }
    }

    fn list(&mut self, count: u32) -> Value {
        let base = self.values.len() - count as usize;
        let mut last = None;
        for index in base..self.values.len() {
            let ring = match self.values[index] {
                Value::Null | Value::EmptyList => continue,
                Value::Token(token) => self.ring_of(Slot::Token(token)),
                Value::Node(node) => self.ring_of(Slot::Node(node)),
                Value::Ring(ring) => ring,
            };
            // Two rings become one when their last links exchange successors.
            if let Some(before) = last.replace(ring) {
                let first = self.links[before as usize].next;
                self.links[before as usize].next =
                    std::mem::replace(&mut self.links[ring as usize].next, first);
            }
        }
        self.values.truncate(base);
        last.map_or(Value::EmptyList, Value::Ring)
    }

    fn ring_of(&mut self, item: Slot) -> u32 {
        let link = self.links.len() as u32;
        self.links.push(Link { item, next: link });
        link
    }

    #[inline]
    fn node(&mut self, kind: u32, arity: u32, span: Span) -> Value {
        let base = self.values.len() - arity as usize;
        // The items of list children go after the run of the children themselves.
        let start = self.tree.slots.len();
        self.tree.slots.resize(start + arity as usize, Slot::Null);
        for index in 0..arity as usize {
            self.tree.slots[start + index] = match self.values[base + index] {
                Value::Null => Slot::Null,
                Value::Token(token) => Slot::Token(token),
                Value::Node(node) => Slot::Node(node),
                Value::EmptyList => self.flatten(None),
                Value::Ring(last) => self.flatten(Some(last)),
            };
        }
        self.values.truncate(base);
        let children = Run { start: start as u32, end: start as u32 + arity };
        self.tree.nodes.push(Record { kind, span, children });
        Value::Node(self.tree.nodes.len() as u32 - 1)
    }

    fn flatten(&mut self, last: Option<u32>) -> Slot {
        let start = self.tree.slots.len() as u32;
        let mut next = last.map(|last| self.links[last as usize].next);
        while let Some(index) = next {
            let link = self.links[index as usize];
            self.tree.slots.push(link.item);
            next = (next != last).then_some(link.next);
        }
        self.tree.lists.push(Run { start, end: self.tree.slots.len() as u32 });
        Slot::List(self.tree.lists.len() as u32 - 1)
    }
}
