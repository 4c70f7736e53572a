//! Which commands can be reached, and which can end (Java Language Specification, 14.22).
//!
//! Only the constant condition of a loop counts. That of an `if` does not, so that `if (false)` can
//! switch code off.

use etape_ast::descend;
use etape_lexer::Diagnostic;
use etape_surface::Id;
use etape_surface::nodes::{Case, Exp, Handler, Item, Label};

use crate::checker::{Checker, error};

pub(super) struct Reach<'c, 'a> {
    checker: &'c Checker<'a>,
    faults: &'c mut Vec<Diagnostic>,
    /// The jumps that have not met their command yet: its node, and whether each is a `continue`.
    jumps: Vec<(usize, bool)>,
}

impl<'c, 'a> Reach<'c, 'a> {
    pub(super) fn new(checker: &'c Checker<'a>, faults: &'c mut Vec<Diagnostic>) -> Self {
        Reach { checker, faults, jumps: Vec::new() }
    }

    /// Whether the last item can end. Only the first that cannot be reached is reported.
    pub(super) fn items(&mut self, items: &[Id<Item>], mut is_reached: bool) -> bool {
        for &item in items {
            let command = match self.checker.tree.get(item) {
                Item::Do { command } => Some(command),
                Item::Variables { .. } => None,
                _ => continue,
            };
            if !is_reached {
                self.faults.push(error(self.checker.tree.span(item), "this can never be reached"));
            }
            is_reached = command.is_none_or(|command| self.command(command));
        }
        is_reached
    }

    /// Whether a command that is reached can end.
    pub(super) fn command(&mut self, exp: Id<Exp>) -> bool {
        let first_jump = self.jumps.len();
        let can_end = descend(|| self.form(exp, first_jump));
        self.takes(exp, false, first_jump) || can_end
    }

    fn form(&mut self, exp: Id<Exp>, first_jump: usize) -> bool {
        let facts = &self.checker.facts;
        let truth = |condition: Id<Exp>| facts.truths.get(&condition.index()).copied();
        match self.checker.tree.get(exp) {
            Exp::Block { items, result } => {
                self.items(&items, true) & result.is_none_or(|result| self.command(result))
            }
            Exp::Labelled { body, .. } => self.command(body),
            Exp::If { then, otherwise, .. } => {
                self.command(then) | otherwise.is_none_or(|otherwise| self.command(otherwise))
            }
            Exp::While { condition, body } => self.tested_first(truth(condition), body),
            Exp::For { condition, body, .. } => {
                self.tested_first(condition.map_or(Some(true), truth), body)
            }
            Exp::Count { body, .. } | Exp::ForEach { body, .. } => self.tested_first(None, body),
            Exp::DoWhile { body, condition } => {
                (self.command(body) | self.takes(exp, true, first_jump))
                    && truth(condition) != Some(true)
            }
            Exp::Repeat { body, until } => {
                (self.command(body) | self.takes(exp, true, first_jump))
                    && truth(until) != Some(false)
            }
            Exp::Switch { cases, .. } => self.switch(&cases),
            Exp::Try { body, handlers, finally, .. } => {
                let mut can_end = self.command(body);
                for handler in handlers {
                    if let Handler::Handler { body, .. } = self.checker.tree.get(handler) {
                        can_end |= self.command(body);
                    }
                }
                let inner_jumps = first_jump..self.jumps.len();
                if finally.is_some_and(|finally| !self.command(finally)) {
                    self.jumps.drain(inner_jumps);
                    return false;
                }
                can_end
            }
            jump @ (Exp::Break { .. } | Exp::Continue { .. }) => {
                let is_continue = matches!(jump, Exp::Continue { .. });
                self.jumps
                    .extend(facts.targets.get(&exp.index()).map(|&target| (target, is_continue)));
                false
            }
            Exp::Return { .. } | Exp::Throw { .. } => false,
            _ => true,
        }
    }

    fn tested_first(&mut self, condition: Option<bool>, body: Id<Exp>) -> bool {
        if condition == Some(false) {
            self.faults.push(error(self.checker.tree.span(body), "this can never be reached"));
        }
        self.command(body);
        condition != Some(true)
    }

    fn switch(&mut self, cases: &[Id<Case>]) -> bool {
        let tree = self.checker.tree;
        let mut has_default = false;
        let mut last_ends = true;
        let mut closed_one_ends = false;
        for &case in cases {
            let (Case::Open { labels, items } | Case::Closed { labels, items }) = tree.get(case)
            else {
                continue;
            };
            has_default |= labels.iter().any(|&label| matches!(tree.get(label), Label::Default {}));
            last_ends = self.items(&items, true);
            closed_one_ends |= last_ends && matches!(tree.get(case), Case::Closed { .. });
        }
        last_ends || closed_one_ends || !has_default
    }

    /// Whether a `continue`, or else a `break`, refers to this command. Those jumps are then done.
    fn takes(&mut self, command: Id<Exp>, is_continue: bool, first_jump: usize) -> bool {
        let mut inner = self.jumps.split_off(first_jump);
        let is_taken = inner.contains(&(command.index(), is_continue));
        // A `continue` that is left when its loop is done matters no more.
        inner.retain(|&(target, continues)| {
            target != command.index() || (is_continue && !continues)
        });
        inner.dedup();
        self.jumps.append(&mut inner);
        is_taken
    }
}
