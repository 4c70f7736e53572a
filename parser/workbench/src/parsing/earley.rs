//! Earley's method: for each position, the items that are under way there, and where each began.

use std::collections::{BTreeSet, VecDeque};

use etape_draw::Report;
use etape_grammar::cfg::{Grammar, Item, Nonterminal, Symbol, Terminal};
use rustc_hash::{FxHashMap, FxHashSet};

use super::forest::Chart;
use super::{Forest, Parsed};
use crate::{Cfg, LONGEST_TRACE, Result, limits};

/// An item, its origin, and the step that made it.
type Entry = (Item, usize, &'static str);

pub(crate) fn earley(
    cfg: &Cfg,
    grammar: &Grammar,
    word: &[Terminal],
    report: Option<&mut Report>,
) -> Result<Parsed> {
    let nullable = grammar.nullable();
    let mut chart = Chart::default();
    let mut budget = limits::EARLEY.budget();
    let begin = |head, at, why| {
        grammar.rules_of(head).iter().map(move |&rule| (Item { rule, dot: 0 }, at, why))
    };
    let advanced = |item: Item| Item { dot: item.dot + 1, ..item };
    // By a nonterminal and a position: the items that wait for it there, with their origins.
    let mut waiting: FxHashMap<(Nonterminal, usize), Vec<(Item, usize)>> = FxHashMap::default();
    let mut sets: Vec<Vec<Entry>> = Vec::new();
    let mut pending: Vec<Entry> = begin(cfg.start, 0, "start").collect();
    while !pending.is_empty() || sets.is_empty() {
        let at = sets.len();
        let mut set = Vec::new();
        let mut scanned = Vec::new();
        let mut completed = FxHashSet::default();
        let mut queue = VecDeque::from(pending);
        while let Some(entry @ (item, origin, _)) = queue.pop_front() {
            budget.spend(1)?;
            if !chart.items.insert((item, origin, at)) {
                continue;
            }
            set.push(entry);
            match item.next_symbol(grammar) {
                Some(Symbol::Terminal(next)) => {
                    if word.get(at) == Some(&next) {
                        scanned.push((advanced(item), origin, "scan"));
                    }
                }
                Some(Symbol::Nonterminal(next)) => {
                    let others = waiting.entry((next, at)).or_default();
                    others.push((item, origin));
                    if others.len() == 1 {
                        queue.extend(begin(next, at, "predict"));
                    }
                    // Its empty phrase may have been completed already (Aycock and Horspool).
                    if nullable[next.index()] {
                        queue.push_back((advanced(item), origin, "complete"));
                    }
                }
                None => {
                    let head = grammar.rule(item.rule).head;
                    if completed.insert((head, origin)) {
                        chart.starts.entry((head, at)).or_default().push(origin);
                        for &(parent, from) in waiting.get(&(head, origin)).into_iter().flatten() {
                            queue.push_back((advanced(parent), from, "complete"));
                        }
                    }
                }
            }
        }
        sets.push(set);
        pending = scanned;
    }
    if let Some(report) = report {
        describe(grammar, word, &sets, report);
    }

    let at = sets.len() - 1;
    let is_sentence = chart.starts.get(&(cfg.start, at)).is_some_and(|starts| starts.contains(&0));
    if is_sentence && at == word.len() {
        return Ok(Parsed::Forest(Forest::new(cfg, grammar, &chart, at)?));
    }
    let mut expected: BTreeSet<Terminal> =
        sets[at].iter().filter_map(|(item, ..)| item.next_symbol(grammar)?.terminal()).collect();
    if is_sentence {
        expected.insert(grammar.end());
    }
    Ok(Parsed::Refused { at, expected: expected.into_iter().collect() })
}

fn describe(grammar: &Grammar, word: &[Terminal], sets: &[Vec<Entry>], report: &mut Report) {
    report.section("Earley's sets");
    if sets.iter().map(Vec::len).sum::<usize>() > LONGEST_TRACE {
        report.line(format!("They are cut after {LONGEST_TRACE} items."));
    }
    report.row(["set", "item", "from", "by"]);
    let entries = sets
        .iter()
        .enumerate()
        .flat_map(|(at, set)| set.iter().enumerate().map(move |(index, entry)| (at, index, entry)));
    for (at, index, (item, origin, why)) in entries.take(LONGEST_TRACE) {
        let set = match (index, at) {
            (0, 0) => "0".to_owned(),
            (0, _) => format!("{at}, after {}", grammar.name(Symbol::Terminal(word[at - 1]))),
            _ => String::new(),
        };
        report.row([set, item.show(grammar), origin.to_string(), (*why).to_owned()]);
    }
}
