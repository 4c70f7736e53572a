//! Removing useless symbols, ε-rules and unit rules.

use std::collections::VecDeque;

use etape_grammar::cfg::{Rule, Symbol};
use etape_lexer::Budget;
use fixedbitset::FixedBitSet;
use rustc_hash::FxHashSet;

use super::{Rewriter, rule_of};
use crate::{Result, limits};

impl Rewriter {
    /// The order matters: removing what derives no word can make more symbols unreachable.
    pub(super) fn remove_useless(&mut self) -> Result<()> {
        self.keep_only(&self.cfg.augmented().productive(), "Remove what derives no word")?;
        self.keep_only(&self.cfg.augmented().reachable(), "Remove what the start does not reach")
    }

    fn keep_only(&mut self, kept: &FixedBitSet, what: &str) -> Result<()> {
        let mut rules = self.cfg.rules.clone();
        rules.retain(|rule| kept[rule.head.index()]);
        let removed = self.names(|head| !kept[head]);
        self.step(format!("{what}: {removed}"), rules)
    }

    pub(super) fn remove_epsilon(&mut self) -> Result<()> {
        let nullable = self.cfg.augmented().nullable();
        let mut size = limits::NEW_GRAMMAR.budget();
        let mut rules = Vec::new();
        for old in &self.cfg.rules {
            for body in variants(&old.body, &nullable, &mut self.work, &mut size)? {
                if !body.is_empty() && body != [Symbol::Nonterminal(old.head)] {
                    rules.push(Rule { head: old.head, body });
                }
            }
        }
        let dropped = self.names(|head| nullable[head]);

        // If the language holds ε, the start gets an empty body, and must then stand in no body.
        if nullable[self.cfg.start.index()] {
            let old_start = Symbol::Nonterminal(self.cfg.start);
            if rules.iter().any(|rule| rule.body.contains(&old_start)) {
                self.cfg.start = self.fresh(self.name(self.cfg.start));
                rules.push(Rule { head: self.cfg.start, body: vec![old_start] });
            }
            rules.push(Rule { head: self.cfg.start, body: Vec::new() });
        }
        self.step(format!("Drop the nullable symbols {dropped} in every way"), rules)
    }

    pub(super) fn remove_unit(&mut self) -> Result<()> {
        let grammar = self.cfg.augmented();
        let mut size = limits::NEW_GRAMMAR.budget();
        let mut rules = Vec::new();
        for head in self.cfg.heads() {
            let mut seen = FxHashSet::from_iter([head]);
            let mut queue = VecDeque::from([head]);
            while let Some(reached) = queue.pop_front() {
                for &rule in grammar.rules_of(reached) {
                    let body = &grammar.rule(rule).body;
                    size.spend(1 + body.len())?;
                    if let [Symbol::Nonterminal(next)] = body[..] {
                        if seen.insert(next) {
                            queue.push_back(next);
                        }
                    } else {
                        rules.push(rule_of(head, &[body]));
                    }
                }
            }
        }
        let what = "Give each symbol the bodies of those that it becomes by unit rules";
        self.step(what.to_owned(), rules)
    }
}

/// Every body that comes of keeping or dropping each nullable symbol of `body`.
fn variants(
    body: &[Symbol],
    nullable: &FixedBitSet,
    work: &mut Budget,
    size: &mut Budget,
) -> Result<Vec<Vec<Symbol>>> {
    let mut variants = vec![Vec::new()];
    for &symbol in body {
        if symbol.nonterminal().is_some_and(|nonterminal| nullable[nonterminal.index()]) {
            work.spend(variants.iter().map(Vec::len).sum())?;
            for without in std::mem::take(&mut variants) {
                let with = [&without[..], &[symbol]].concat();
                variants.push(with);
                variants.push(without);
            }
            let mut seen = FxHashSet::default();
            variants.retain(|variant| seen.insert(variant.clone()));
        } else {
            for variant in &mut variants {
                variant.push(symbol);
            }
        }
        size.spend(variants.len())?;
    }
    Ok(variants)
}
