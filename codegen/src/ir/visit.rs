//! Visits the children of a node of any kind. Each visit has room on the native stack, so a pass
//! may recurse through these functions to any depth.

use etape_ast::descend;

use super::{Kind, Node};
use crate::Result;

impl Node {
    /// Visits the children in the order of their code. The body of a function is a child of its
    /// definition.
    pub(crate) fn for_each_child(&self, mut visit: impl FnMut(&Node)) {
        let mut visit = |child: &Node| descend(|| visit(child));
        match &self.kind {
            Kind::Get(_) | Kind::Again(_) => {}
            Kind::Set { value, .. } | Kind::Let { value, .. } | Kind::Exit { value, .. } => {
                visit(value)
            }
            Kind::Loop { body, .. } | Kind::Region { body, .. } => visit(body),
            Kind::Run { operands: arguments, .. }
            | Kind::Call { arguments, .. }
            | Kind::Partial { arguments, .. }
            | Kind::Jump { arguments, .. } => {
                for argument in arguments {
                    visit(argument);
                }
            }
            Kind::Block { steps, result } => {
                for step in steps {
                    visit(step);
                }
                visit(result);
            }
            Kind::Define(functions) => {
                for function in functions {
                    visit(&function.body);
                }
            }
            Kind::If { condition, then, otherwise } => {
                visit(condition);
                visit(then);
                visit(otherwise);
            }
            Kind::Switch { subject, arms, default } => {
                visit(subject);
                for arm in arms {
                    visit(&arm.body);
                }
                if let Some(default) = default {
                    visit(default);
                }
            }
            Kind::Join { body, handler, .. }
            | Kind::Catch { body, handler }
            | Kind::Try { body, handler, .. } => {
                visit(body);
                visit(handler);
            }
        }
    }

    /// Visits the children in the order of their code, and may change them.
    pub(crate) fn for_each_child_mut(&mut self, mut visit: impl FnMut(&mut Node)) {
        let mut visit = |child: &mut Node| descend(|| visit(child));
        match &mut self.kind {
            Kind::Get(_) | Kind::Again(_) => {}
            Kind::Set { value, .. } | Kind::Let { value, .. } | Kind::Exit { value, .. } => {
                visit(value)
            }
            Kind::Loop { body, .. } | Kind::Region { body, .. } => visit(body),
            Kind::Run { operands: arguments, .. }
            | Kind::Call { arguments, .. }
            | Kind::Partial { arguments, .. }
            | Kind::Jump { arguments, .. } => {
                for argument in arguments {
                    visit(argument);
                }
            }
            Kind::Block { steps, result } => {
                for step in steps {
                    visit(step);
                }
                visit(result);
            }
            Kind::Define(functions) => {
                for function in functions {
                    visit(&mut function.body);
                }
            }
            Kind::If { condition, then, otherwise } => {
                visit(condition);
                visit(then);
                visit(otherwise);
            }
            Kind::Switch { subject, arms, default } => {
                visit(subject);
                for arm in arms {
                    visit(&mut arm.body);
                }
                if let Some(default) = default {
                    visit(default);
                }
            }
            Kind::Join { body, handler, .. }
            | Kind::Catch { body, handler }
            | Kind::Try { body, handler, .. } => {
                visit(body);
                visit(handler);
            }
        }
    }

    /// Visits the children, and may change them, until one visit fails.
    pub(crate) fn try_for_each_child_mut(
        &mut self,
        mut visit: impl FnMut(&mut Node) -> Result<()>,
    ) -> Result<()> {
        let mut outcome = Ok(());
        self.for_each_child_mut(|child| {
            if outcome.is_ok() {
                outcome = visit(child);
            }
        });
        outcome
    }

    /// Visits every node of the tree, parents first.
    pub(crate) fn walk(&self, visit: &mut impl FnMut(&Node)) {
        visit(self);
        self.for_each_child(|child| child.walk(visit));
    }

    /// Visits every node of the tree, parents first, and may change it.
    pub(crate) fn walk_mut(&mut self, visit: &mut impl FnMut(&mut Node)) {
        visit(self);
        self.for_each_child_mut(|child| child.walk_mut(visit));
    }

    /// Whether the tree has at most `most_nodes` nodes, and each of them passes the test.
    pub(crate) fn is_small_and_all(&self, most_nodes: u32, test: fn(&Node) -> bool) -> bool {
        let mut budget = most_nodes;
        self.fits(&mut budget, test)
    }

    fn fits(&self, budget: &mut u32, test: fn(&Node) -> bool) -> bool {
        if *budget == 0 || !test(self) {
            return false;
        }
        *budget -= 1;
        let mut all_fit = true;
        self.for_each_child(|child| all_fit = all_fit && child.fits(budget, test));
        all_fit
    }
}
