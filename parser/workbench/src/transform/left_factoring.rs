//! Left factoring: `A -> α β | α γ` becomes `A -> α A'` and `A' -> β | γ`.

use etape_grammar::cfg::{Rule, Symbol};
use rustc_hash::FxHashMap;

use super::{Rewriter, rule_of};
use crate::{Result, spaced};

impl Rewriter {
    pub(super) fn left_factor(&mut self) -> Result<()> {
        self.step("Remove repeated rules".to_owned(), self.cfg.rules.clone())?;
        while let Some(group) = first_group(&self.cfg.rules) {
            let mut rules = self.cfg.rules.clone();
            let head = rules[group[0]].head;
            let prefix = common_prefix(&rules, &group);
            let tail = self.fresh(self.name(head));
            for &index in &group {
                rules[index] = rule_of(tail, &[&rules[index].body[prefix.len()..]]);
            }
            rules.insert(group[0], rule_of(head, &[&prefix, &[Symbol::Nonterminal(tail)]]));
            let shared = spaced(prefix.iter().map(|&symbol| self.cfg.name(symbol)));
            let what = format!("Share the start `{shared}` of the rules of {}", self.name(head));
            self.step(what, rules)?;
        }
        Ok(())
    }
}

/// The indices of the earliest rules that have one head and one first symbol, if any two do.
fn first_group(rules: &[Rule]) -> Option<Vec<usize>> {
    let mut groups: FxHashMap<_, Vec<usize>> = FxHashMap::default();
    for (index, rule) in rules.iter().enumerate() {
        groups.entry((rule.head, rule.body.first())).or_default().push(index);
    }
    groups.into_values().filter(|group| group.len() > 1).min()
}

fn common_prefix(rules: &[Rule], group: &[usize]) -> Vec<Symbol> {
    let mut prefix = Vec::new();
    for (at, symbol) in rules[group[0]].body.iter().enumerate() {
        if group.iter().any(|&index| rules[index].body.get(at) != Some(symbol)) {
            break;
        }
        prefix.push(*symbol);
    }
    prefix
}
