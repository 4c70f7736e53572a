//! Removing left recursion, by Paull's method.

use etape_grammar::cfg::{Nonterminal, Rule, Symbol};
use etape_lexer::Budget;

use super::{Rewriter, rule_of};
use crate::{Result, limits};

impl Rewriter {
    pub(super) fn left_recursive(&self) -> Vec<Nonterminal> {
        let corners = self.cfg.augmented().left_corners();
        self.cfg.heads().filter(|head| corners[head.index()][head.index()]).collect()
    }

    /// Takes the left-recursive symbols in turn. It makes the recursion of each one direct, by
    /// writing out the earlier symbols that can start with it, and then removes that recursion.
    pub(super) fn remove_left_recursion(&mut self) -> Result<()> {
        let corners = self.cfg.augmented().left_corners();
        let order = self.left_recursive();
        let mut size = limits::NEW_GRAMMAR.budget();
        for (rank, &head) in order.iter().enumerate() {
            for &earlier in &order[..rank] {
                if corners[earlier.index()][head.index()] {
                    self.write_out(earlier, head, &mut size)?;
                }
            }
            self.remove_direct_recursion(head)?;
        }
        Ok(())
    }

    /// Replaces each rule `head -> earlier γ` by `head -> δ γ`, for every body δ of `earlier`.
    fn write_out(
        &mut self,
        earlier: Nonterminal,
        head: Nonterminal,
        size: &mut Budget,
    ) -> Result<()> {
        self.work.spend(self.cfg.rules.len())?;
        if !self.cfg.rules.iter().any(|rule| starts_with(rule, head, earlier)) {
            return Ok(());
        }
        let starts: Vec<&Rule> =
            self.cfg.rules.iter().filter(|rule| rule.head == earlier).collect();
        let mut rules = Vec::new();
        for old in &self.cfg.rules {
            if starts_with(old, head, earlier) {
                let rest = &old.body[1..];
                for start in &starts {
                    size.spend(1 + start.body.len() + rest.len())?;
                    rules.push(rule_of(head, &[&start.body, rest]));
                }
            } else {
                rules.push(old.clone());
            }
        }
        let what = format!(
            "Write out {} where it starts a rule of {}",
            self.name(earlier),
            self.name(head)
        );
        self.step(what, rules)
    }

    /// Turns `A -> A α | β` into `A -> β A'` and `A' -> α A' | ε`.
    fn remove_direct_recursion(&mut self, head: Nonterminal) -> Result<()> {
        let mut rules = self.cfg.rules.clone();
        // The rule `A -> A` adds nothing to the language.
        rules.retain(|rule| rule.head != head || rule.body != [Symbol::Nonterminal(head)]);
        if rules.iter().any(|rule| starts_with(rule, head, head)) {
            let tail = self.fresh(self.name(head));
            for rule in rules.iter_mut().filter(|rule| rule.head == head) {
                if starts_with(rule, head, head) {
                    rule.head = tail;
                    rule.body.remove(0);
                }
                rule.body.push(Symbol::Nonterminal(tail));
            }
            rules.push(Rule { head: tail, body: Vec::new() });
        }
        self.step(format!("Turn the left recursion of {} into a right one", self.name(head)), rules)
    }
}

/// Whether the rule has the form `head -> first …`.
fn starts_with(rule: &Rule, head: Nonterminal, first: Nonterminal) -> bool {
    rule.head == head && rule.body.first() == Some(&Symbol::Nonterminal(first))
}
