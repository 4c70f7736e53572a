//! What the transformations build the tree with.
//!
//! A list is a ring of links until it becomes the child of a node, so joining two lists takes
//! constant time, whichever end the grammar makes them grow at.

use super::id::Id;
use super::nodes::Arenas;
use super::tree::Production;

/// Nothing, the number of a token or a node, or `RING` plus the index of the last link of a ring.
/// The first two also serve as lists of no item and of one. The grammar's checks fix the type.
pub(super) type Value = u32;

pub(super) const NULL: Value = 0;
const RING: Value = 1 << 31;
/// So far below `RING` that it is enough to check once for each reduction.
const FULL: Value = 1 << 30;

#[derive(Default)]
pub(super) struct Builder {
    pub(super) arenas: Arenas,
    /// What the symbols on the parser's stack yield.
    values: Vec<Value>,
    links: Vec<Link>,
    /// Links whose lists have become children.
    spare_links: Vec<u32>,
    /// The union of the bits of all numbers given out.
    bits_in_use: Value,
}

#[derive(Clone, Copy)]
struct Link {
    item: Value,
    next: u32,
}

impl Builder {
    #[inline]
    pub(super) fn push(&mut self, value: Value) {
        self.values.push(value);
    }

    #[inline]
    pub(super) fn discard(&mut self, count: usize) {
        self.values.truncate(self.values.len() - count);
    }

    /// The last values, which stay on the stack.
    #[inline]
    pub(super) fn top<const N: usize>(&self) -> [Value; N] {
        *self.values.last_chunk().expect("each symbol has left its values")
    }

    /// Puts `results` in the place of the last `count` values.
    #[inline]
    pub(super) fn replace<const N: usize>(&mut self, count: usize, results: [Value; N]) {
        let base = self.values.len() - count;
        if N <= count {
            self.values[base..base + N].copy_from_slice(&results);
            self.values.truncate(base + N);
        } else {
            self.values.truncate(base);
            self.values.extend(results);
        }
    }

    #[inline]
    pub(super) fn add<T: Production>(&mut self, node: T) -> Value {
        let arena = T::arena_mut(&mut self.arenas);
        arena.push(node);
        let count = arena.len();
        self.number(count)
    }

    /// The number of the last of `count` things.
    #[inline]
    pub(super) fn number(&mut self, count: usize) -> Value {
        self.bits_in_use |= count as Value;
        count as Value
    }

    #[inline]
    pub(super) fn is_full(&self) -> bool {
        self.bits_in_use >= FULL
    }

    /// The items of `first`, then those of `second`.
    pub(super) fn join(&mut self, first: Value, second: Value) -> Value {
        if first == NULL || second == NULL {
            return first | second;
        }
        // Two rings become one when their last links exchange successors.
        let (first, second) = (self.last_link(first), self.last_link(second));
        let head = self.links[first].next;
        self.links[first].next = std::mem::replace(&mut self.links[second].next, head);
        RING | second as Value
    }

    /// Uses up a list.
    pub(super) fn items<T>(&mut self, list: Value) -> Vec<Id<T>> {
        if list < RING {
            return Vec::from_iter(Id::optional(list));
        }
        let (last, known) = (list - RING, self.spare_links.len());
        let mut link = last;
        loop {
            link = self.links[link as usize].next;
            self.spare_links.push(link);
            if link == last {
                break;
            }
        }
        let item = |&link: &u32| Id::required(self.links[link as usize].item);
        self.spare_links[known..].iter().map(item).collect()
    }

    /// Makes a lone item into a ring if needed.
    #[inline]
    fn last_link(&mut self, list: Value) -> usize {
        if list >= RING {
            return (list - RING) as usize;
        }
        let Some(next) = self.spare_links.pop() else {
            let next = self.number(self.links.len());
            self.links.push(Link { item: list, next });
            return next as usize;
        };
        self.links[next as usize] = Link { item: list, next };
        next as usize
    }
}
