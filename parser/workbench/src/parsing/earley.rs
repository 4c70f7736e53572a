//! Earley's method: for each position, the items that are under way there, and where each began.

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
    let (nullable, mut chart, mut budget) =
        (grammar.nullable(), Chart::default(), limits::EARLEY.budget());
    let begin = |head, at, why| {
        grammar.rules_of(head).iter().map(move |&rule| (Item { rule, dot: 0 }, at, why))
    };
    let advanced = |item: Item| Item { dot: item.dot + 1, ..item };
    let mut waiting: FxHashMap<(Nonterminal, usize), Vec<(Item, usize)>> = FxHashMap::default();
    let (mut sets, mut pending): (Vec<Vec<Entry>>, Vec<Entry>) =
        (Vec::new(), begin(cfg.start, 0, "start").collect());
    while !pending.is_empty() || sets.is_empty() {
        let (at, mut set, mut scanned) = (sets.len(), Vec::new(), Vec::new());
        let mut completed = FxHashSet::default();
        let mut queue = std::collections::VecDeque::from(pending);
        while let Some(entry @ (item, origin, _)) = queue.pop_front() {
            budget.spend(1)?;
            if !chart.items.insert((item, origin, at)) {
                continue;
            }
            set.push(entry);
            match item.next_symbol(grammar) {
                Some(Symbol::Terminal(next)) => scanned.extend(
                    (word.get(at) == Some(&next)).then_some((advanced(item), origin, "scan")),
                ),
                Some(Symbol::Nonterminal(next)) => {
                    let others = waiting.entry((next, at)).or_default();
                    others.push((item, origin));
                    if others.len() == 1 {
                        queue.extend(begin(next, at, "predict"));
                    }
                    // Its empty phrase may have been completed already (Aycock and Horspool).
                    queue.extend(nullable[next.index()].then_some((
                        advanced(item),
                        origin,
                        "complete",
                    )));
                }
                None => {
                    let head = grammar.rule(item.rule).head;
                    if completed.insert((head, origin)) {
                        chart.starts.entry((head, at)).or_default().push(origin);
                        queue.extend(
                            waiting
                                .get(&(head, origin))
                                .into_iter()
                                .flatten()
                                .map(|&(it, from)| (advanced(it), from, "complete")),
                        );
                    }
                }
            }
        }
        sets.push(set);
        pending = scanned;
    }
    report.into_iter().for_each(|report| describe(grammar, word, &sets, report));

    let at = sets.len() - 1;
    let is_sentence = chart.starts.get(&(cfg.start, at)).is_some_and(|starts| starts.contains(&0));
    if is_sentence && at == word.len() {
        return Ok(Parsed::Forest(Forest::new(cfg, grammar, &chart, at)?));
    }
    let expected = sets[at]
        .iter()
        .filter_map(|it| it.0.next_symbol(grammar)?.terminal())
        .chain(is_sentence.then(|| grammar.end()));
    Ok(Parsed::Refused {
        at,
        expected: expected.collect::<std::collections::BTreeSet<_>>().into_iter().collect(),
    })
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
        let after = at
            .checked_sub(1)
            .map(|it| format!(", after {}", grammar.name(Symbol::Terminal(word[it]))))
            .unwrap_or_default();
        report.row([
            if index == 0 { format!("{at}{after}") } else { String::new() },
            item.show(grammar),
            origin.to_string(),
            (*why).to_owned(),
        ]);
    }
}
