//! All the trees of a word, with their common parts shared, from the chart of CYK or of Earley.

use etape_grammar::cfg::{Grammar, Item, Nonterminal, RuleId, Symbol};
use etape_lexer::TooLarge;
use num_bigint::BigUint;
use rustc_hash::{FxHashMap, FxHashSet};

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
        let (mut found, mut numbers, mut all) =
            (vec![(Label::Symbol(cfg.start), 0, length)], FxHashMap::default(), Vec::new());
        numbers.insert(found[0], 0);
        while let Some(&(label, start, end)) = found.get(all.len()) {
            let mut node =
                |key| *numbers.entry(key).or_insert_with(|| (found.push(key), found.len() - 1).1);
            let mut ways = Vec::new();
            match label {
                Label::Symbol(head) => {
                    let complete = grammar
                        .rules_of(head)
                        .iter()
                        .map(|&rule| Item { rule, dot: cfg.rules[rule.index()].body.len() as u32 });
                    for item in complete.filter(|&it| chart.items.contains(&(it, start, end))) {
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
                            let splits = chart.starts.get(&(last, end)).map_or(&[][..], |it| it);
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

    /// Every node has some finite tree, so a cycle gives infinitely many.
    pub(crate) fn count(&self) -> String {
        /// Repeated squaring can make a count that no memory holds.
        const MOST_BITS: u64 = 1 << 16;
        let (mut counts, mut is_open) =
            (vec![None::<BigUint>; self.ways.len()], vec![false; self.ways.len()]);
        let mut pending = vec![(0, false)];
        while let Some((node, has_parts)) = pending.pop() {
            if has_parts {
                let product = |way: &Way| {
                    way.parts.iter().filter_map(|&it| counts[it].as_ref()).product::<BigUint>()
                };
                let count: BigUint = self.ways[node].iter().map(product).sum();
                if count.bits() > MOST_BITS {
                    return format!("over 2^{MOST_BITS}");
                }
                (counts[node], is_open[node]) = (Some(count), false);
            } else if is_open[node] {
                return "infinitely many".to_owned();
            } else if counts[node].is_none() {
                is_open[node] = true;
                pending.push((node, true));
                pending.extend(
                    self.ways[node].iter().flat_map(|it| &it.parts).map(|&part| (part, false)),
                );
            }
        }
        counts[0].take().unwrap_or_default().to_string()
    }

    /// One tree, and a second if there is one. `None` if they are too large.
    pub(crate) fn trees(&self, cfg: &Cfg) -> Option<Vec<Tree>> {
        let (chosen, mut trees) = (self.finite_ways(), Vec::new());
        for mut must_differ in [false, true] {
            let (mut rules, mut pending) = (Vec::new(), vec![0]);
            while let Some(node) = pending.pop().filter(|_| rules.len() <= Tree::MOST_NODES) {
                let differs = self.ways[node].len() > 1 && std::mem::take(&mut must_differ);
                let way = &self.ways[node]
                    [(chosen[node]? + usize::from(differs)) % self.ways[node].len()];
                rules.extend(way.rule);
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
        let (mut chosen, mut users) =
            (vec![None; self.ways.len()], vec![Vec::new(); self.ways.len()]);
        let mut ready = std::collections::VecDeque::new();
        for (node, ways) in self.ways.iter().enumerate() {
            for (index, way) in ways.iter().enumerate() {
                way.parts.iter().for_each(|&part| users[part].push((node, index)));
                ready.extend(way.parts.is_empty().then_some((node, index)));
            }
        }
        while let Some((node, index)) = ready.pop_front() {
            if chosen[node].is_none()
                && self.ways[node][index].parts.iter().all(|&it| chosen[it].is_some())
            {
                chosen[node] = Some(index);
                ready.extend(&users[node]);
            }
        }
        chosen
    }
}
