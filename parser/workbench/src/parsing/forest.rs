//! All the trees of a word, with their common parts shared, from the chart of CYK or of Earley.

use std::collections::VecDeque;

use etape_grammar::cfg::{Grammar, Item, Nonterminal, RuleId, Symbol};
use etape_lexer::TooLarge;
use indexmap::IndexSet;
use num_bigint::BigUint;
use rustc_hash::{FxBuildHasher, FxHashMap, FxHashSet};

use super::Tree;
use crate::{Cfg, limits};

/// What a parser has found out about the stretches of a word.
#[derive(Default)]
pub(super) struct Chart {
    /// The symbols before the item's dot derive the stretch.
    pub(super) items: FxHashSet<(Item, usize, usize)>,
    /// By a nonterminal and the end of a stretch that it derives: the starts.
    pub(super) starts: FxHashMap<(Nonterminal, usize), Vec<usize>>,
}

/// The root is the first node.
pub(crate) struct Forest {
    /// For each node, the ways to derive it.
    ways: Vec<Vec<Way>>,
}

struct Way {
    /// For a way to derive a nonterminal.
    rule: Option<RuleId>,
    parts: Vec<usize>,
}

/// What derives a node's stretch: a nonterminal, or the symbols before an item's dot.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Label {
    Symbol(Nonterminal),
    Prefix(Item),
}

impl Forest {
    pub(super) fn new(
        cfg: &Cfg,
        grammar: &Grammar,
        chart: &Chart,
        length: usize,
    ) -> Result<Forest, TooLarge> {
        let mut budget = limits::FOREST.budget();
        // Each node is a label, with the start and the end of its stretch.
        let mut nodes = IndexSet::with_hasher(FxBuildHasher);
        nodes.insert((Label::Symbol(cfg.start), 0, length));
        let mut all = Vec::new();
        while let Some(&(label, start, end)) = nodes.get_index(all.len()) {
            let mut node = |key| nodes.insert_full(key).0;
            let mut ways = Vec::new();
            match label {
                Label::Symbol(head) => {
                    let complete = grammar
                        .rules_of(head)
                        .iter()
                        .map(|&rule| Item { rule, dot: cfg.rules[rule.index()].body.len() as u32 });
                    for item in complete.filter(|&item| chart.items.contains(&(item, start, end))) {
                        ways.push(Way {
                            rule: Some(item.rule),
                            parts: vec![node((Label::Prefix(item), start, end))],
                        });
                    }
                }
                Label::Prefix(Item { dot: 0, .. }) => {
                    ways.push(Way { rule: None, parts: Vec::new() })
                }
                Label::Prefix(item) => {
                    let before = Item { dot: item.dot - 1, ..item };
                    match cfg.rules[item.rule.index()].body[before.dot as usize] {
                        Symbol::Terminal(_) => ways.push(Way {
                            rule: None,
                            parts: vec![node((Label::Prefix(before), start, end - 1))],
                        }),
                        Symbol::Nonterminal(last) => {
                            let splits =
                                chart.starts.get(&(last, end)).map_or(&[][..], Vec::as_slice);
                            budget.spend(splits.len())?;
                            for &split in splits
                                .iter()
                                .filter(|&&split| chart.items.contains(&(before, start, split)))
                            {
                                ways.push(Way {
                                    rule: None,
                                    parts: vec![
                                        node((Label::Prefix(before), start, split)),
                                        node((Label::Symbol(last), split, end)),
                                    ],
                                });
                            }
                        }
                    }
                }
            }
            all.push(ways);
        }
        Ok(Forest { ways: all })
    }

    /// The number of trees, as text. Every node has some finite tree, so a cycle gives infinitely many.
    pub(crate) fn count(&self) -> String {
        /// Repeated squaring can make a count that no memory holds.
        const MOST_BITS: u64 = 1 << 16;
        let mut counts = vec![None::<BigUint>; self.ways.len()];
        let mut is_open = vec![false; self.ways.len()];
        let mut pending = vec![(0, false)];
        while let Some((node, has_parts)) = pending.pop() {
            if has_parts {
                let product = |way: &Way| {
                    way.parts.iter().filter_map(|&part| counts[part].as_ref()).product::<BigUint>()
                };
                let count: BigUint = self.ways[node].iter().map(product).sum();
                if count.bits() > MOST_BITS {
                    return format!("over 2^{MOST_BITS}");
                }
                counts[node] = Some(count);
                is_open[node] = false;
            } else if is_open[node] {
                return "infinitely many".to_owned();
            } else if counts[node].is_none() {
                is_open[node] = true;
                pending.push((node, true));
                pending.extend(
                    self.ways[node].iter().flat_map(|way| &way.parts).map(|&part| (part, false)),
                );
            }
        }
        counts[0].take().unwrap_or_default().to_string()
    }

    /// One tree, and a second if there is one. `None` if they are too large.
    pub(crate) fn trees(&self, cfg: &Cfg) -> Option<Vec<Tree>> {
        let chosen = self.finite_ways();
        let mut trees = Vec::new();
        for mut must_differ in [false, true] {
            let mut rules = Vec::new();
            let mut pending = vec![0];
            while let Some(node) = pending.pop().filter(|_| rules.len() <= Tree::MOST_NODES) {
                let ways = &self.ways[node];
                let mut index = chosen[node]?;
                // The second tree takes another way at the first node that has a choice.
                if must_differ && ways.len() > 1 {
                    index = (index + 1) % ways.len();
                    must_differ = false;
                }
                let way = &ways[index];
                if let Some(rule) = way.rule {
                    rules.push(rule);
                }
                pending.extend(way.parts.iter().rev());
            }
            if !must_differ {
                trees.push(Tree::of_leftmost(cfg, &rules)?);
            }
        }
        Some(trees)
    }

    /// For each node, a way whose parts were all settled before it, which therefore leads to no cycle.
    fn finite_ways(&self) -> Vec<Option<usize>> {
        let mut chosen = vec![None; self.ways.len()];
        let mut users = vec![Vec::new(); self.ways.len()];
        let mut ready = VecDeque::new();
        for (node, ways) in self.ways.iter().enumerate() {
            for (index, way) in ways.iter().enumerate() {
                for &part in &way.parts {
                    users[part].push((node, index));
                }
                if way.parts.is_empty() {
                    ready.push_back((node, index));
                }
            }
        }
        while let Some((node, index)) = ready.pop_front() {
            if chosen[node].is_none()
                && self.ways[node][index].parts.iter().all(|&part| chosen[part].is_some())
            {
                chosen[node] = Some(index);
                ready.extend(&users[node]);
            }
        }
        chosen
    }
}
