//! The handlers in force at an instruction, as shared lists like the stacks.

use rustc_hash::FxHashMap;

use super::StackId;
use crate::bytecode::Label;

#[derive(Clone, Debug)]
pub(crate) struct Handlers {
    nodes: Vec<Handler>,
    ids: FxHashMap<Handler, HandlerId>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct HandlerId(u32);

/// The latest handler, with what it adds to those around it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Handler {
    pub(super) outer: HandlerId,
    /// The stack when it was set, which the code under it must leave in place.
    pub(super) floor: StackId,
    /// Where a `fail` goes.
    pub(crate) on_fail: Option<Label>,
    /// Where a `raise` goes, and the slot that gets the exception.
    pub(crate) on_raise: Option<(Label, u32)>,
}

impl HandlerId {
    pub(crate) const NONE: HandlerId = HandlerId(0);
}

impl Handlers {
    pub(super) fn new() -> Handlers {
        let outer = HandlerId::NONE;
        let floor = StackId::EMPTY;
        let nodes = vec![Handler { outer, floor, on_fail: None, on_raise: None }];
        Handlers { nodes, ids: FxHashMap::default() }
    }

    pub(super) fn intern(&mut self, handler: Handler) -> HandlerId {
        *self.ids.entry(handler).or_insert_with(|| {
            self.nodes.push(handler);
            HandlerId(self.nodes.len() as u32 - 1)
        })
    }
}

impl std::ops::Index<HandlerId> for Handlers {
    type Output = Handler;

    fn index(&self, id: HandlerId) -> &Handler {
        &self.nodes[id.0 as usize]
    }
}
