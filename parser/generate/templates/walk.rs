//! Depth-first walks, with a stack of their own.

use super::nodes::Node;
use super::tree::Tree;
use super::view::Child;
use super::visitor::{Visitor, enter, leave};

/// Where a walk goes after it enters a node.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Flow {
    /// Through the children, and then it leaves the node.
    Descend,
    /// It leaves the node at once.
    Skip,
    /// Nowhere: no other hook is called.
    Stop,
}

enum Step {
    Visit(Child),
    Leave(Node),
}

impl Tree<'_> {
    /// Visits `from` and all below it, with children from first to last.
    pub fn walk(&self, from: impl Into<Node>, visitor: &mut (impl Visitor + ?Sized)) {
        self.traverse(from.into(), visitor, false);
    }

    /// Visits `from` and all below it, with children and the items of lists from last to first.
    pub fn walk_reversed(&self, from: impl Into<Node>, visitor: &mut (impl Visitor + ?Sized)) {
        self.traverse(from.into(), visitor, true);
    }

    fn traverse(&self, from: Node, visitor: &mut (impl Visitor + ?Sized), reversed: bool) {
        let mut steps = vec![Step::Visit(Child::Node(from))];
        while let Some(step) = steps.pop() {
            let mut children = Vec::new();
            match step {
                Step::Leave(node) => leave(visitor, self, node),
                Step::Visit(Child::Absent) => {}
                Step::Visit(Child::Token(id)) => visitor.token(self, id),
                Step::Visit(Child::List(items)) => children = items,
                Step::Visit(Child::Node(node)) => {
                    match enter(visitor, self, node) {
                        Flow::Descend => children = self.view(node).children,
                        Flow::Skip => {}
                        Flow::Stop => return,
                    }
                    steps.push(Step::Leave(node));
                }
            }
            // The step pushed last is taken first.
            if !reversed {
                children.reverse();
            }
            steps.extend(children.into_iter().map(Step::Visit));
        }
    }
}
