//! Chomsky's normal form, in which each body is two nonterminals or one terminal.

use std::collections::VecDeque;

use etape_grammar::cfg::{Nonterminal, Rule, Symbol};
use rustc_hash::FxHashMap;

use super::{Rewriter, rule_of};
use crate::Result;

/// A longer body is split first: dropping its nullable symbols in every way could take too many rules.
const LONGEST_BODY_TO_EXPAND: usize = 8;

impl Rewriter {
    pub(super) fn chomsky_normal_form(&mut self) -> Result<()> {
        if self.cfg.rules.iter().any(|rule| rule.body.len() > LONGEST_BODY_TO_EXPAND) {
            self.split_long_bodies()?;
        }
        self.remove_epsilon()?;
        self.remove_unit()?;
        self.remove_useless()?;
        self.name_terminals()?;
        self.split_long_bodies()
    }

    /// Turns `A -> a B` into `A -> T_a B` and `T_a -> a`.
    fn name_terminals(&mut self) -> Result<()> {
        let mut rules = self.cfg.rules.clone();
        let mut added: Vec<Rule> = Vec::new();
        let mut heads = FxHashMap::default();
        for rule in rules.iter_mut().filter(|rule| rule.body.len() > 1) {
            for symbol in rule.body.iter_mut().filter(|symbol| symbol.terminal().is_some()) {
                let head = *heads.entry(*symbol).or_insert_with(|| {
                    let text = self.cfg.name(*symbol);
                    let name = if text.chars().all(char::is_alphanumeric) {
                        format!("T_{text}")
                    } else {
                        format!("T{}", added.len() + 1)
                    };
                    let head = self.fresh(name);
                    added.push(Rule { head, body: vec![*symbol] });
                    head
                });
                *symbol = Symbol::Nonterminal(head);
            }
        }
        rules.extend(added);
        self.step("Give each terminal of a longer body a symbol of its own".to_owned(), rules)
    }

    /// Turns `A -> B C D` into `A -> B X1` and `X1 -> C D`. Equal tails get the same symbol.
    fn split_long_bodies(&mut self) -> Result<()> {
        // Keeping every tail of a body takes room that is quadratic in its length.
        self.work.spend(self.cfg.rules.iter().map(|rule| rule.body.len().pow(2) / 2).sum())?;
        let old_count = self.cfg.nonterminals.len();
        let mut pending = VecDeque::from(self.cfg.rules.clone());
        let mut heads: FxHashMap<Vec<Symbol>, Nonterminal> = FxHashMap::default();
        let mut rules = Vec::new();
        while let Some(mut rule) = pending.pop_front() {
            if rule.body.len() > 2 {
                let tail = rule.body.split_off(1);
                let head = *heads.entry(tail).or_insert_with_key(|tail| {
                    let number = self.cfg.nonterminals.len() - old_count + 1;
                    let head = self.fresh(format!("X{number}"));
                    pending.push_back(rule_of(head, &[tail]));
                    head
                });
                rule.body.push(Symbol::Nonterminal(head));
            }
            rules.push(rule);
        }
        self.step("Split each body of more than two symbols".to_owned(), rules)
    }
}
