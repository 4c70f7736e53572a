//! From the tree that a grammar builds to that of `etape_surface`. Both have the same kinds of nodes.

use etape_ast::descend;
use etape_grammar::{Child as Parsed, Node};
use etape_lexer::Span;
use etape_surface::nodes::Program;
use etape_surface::{Child, Id};

use super::refusals::Judge;
use super::{Draft, Input, Reader, Role};
use crate::limits::{self, DEEPEST};

/// Adds the nodes of one file to `draft`, with what is wrong in them.
pub(super) fn lower(
    reader: &Reader<'_>,
    input: &Input<'_>,
    root: Node<'_>,
    draft: &mut Draft,
) -> Option<Id<Program>> {
    let judge = Judge { tables: reader.tables, rules: &reader.rules, text: input.text };
    let has_spans = input.role != Role::Prelude;
    let mut lowering = Lowering { judge, has_spans, draft, lowered: Vec::new(), depth: 0 };
    let root = lowering.child(Parsed::Node(root), None);
    draft.builder.root(root)
}

struct Lowering<'a> {
    judge: Judge<'a>,
    has_spans: bool,
    draft: &'a mut Draft,
    /// The children so far of the nodes and lists that are under way.
    lowered: Vec<Child>,
    depth: usize,
}

impl Lowering<'_> {
    fn child(&mut self, child: Parsed<'_>, parent: Option<Node<'_>>) -> Child {
        if let Some((text, span)) = self.judge.token(child) {
            let span = self.place(span);
            return self.draft.builder.token(text, span);
        }
        match child {
            Parsed::Node(node) => self.node(node, parent),
            Parsed::List(list) => {
                let first = self.push_all(list.iter(), parent);
                let lowered = self.draft.builder.list(&self.lowered[first..]);
                self.lowered.truncate(first);
                lowered
            }
            Parsed::Null | Parsed::Token(_) => Child::Absent,
        }
    }

    fn node(&mut self, node: Node<'_>, parent: Option<Node<'_>>) -> Child {
        if self.depth == DEEPEST {
            limits::refuse_nesting(&mut self.draft.errors, node.span());
            return Child::Absent;
        }
        if let Some(error) = self.judge.refusal(node, parent) {
            limits::report(&mut self.draft.errors, error);
        }
        self.depth += 1;
        let first = descend(|| self.push_all(node.children(), Some(node)));
        self.depth -= 1;
        let span = self.place(node.span());
        let lowered = self.draft.builder.node(node.kind(), span, &self.lowered[first..]);
        self.lowered.truncate(first);
        lowered
    }

    /// Gives the position of the first of them in `self.lowered`.
    fn push_all<'t>(
        &mut self,
        children: impl Iterator<Item = Parsed<'t>>,
        parent: Option<Node<'_>>,
    ) -> usize {
        let first = self.lowered.len();
        for child in children {
            let lowered = self.child(child, parent);
            self.lowered.push(lowered);
        }
        first
    }

    fn place(&self, span: Span) -> Span {
        if self.has_spans { span } else { Span::default() }
    }
}
