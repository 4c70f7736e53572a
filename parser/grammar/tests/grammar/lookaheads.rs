//! The analyses and the LALR(1) look-aheads against their definitions.

use std::collections::{BTreeMap, BTreeSet};

use etape_grammar::cfg::{
    Automaton, Grammar, Item, Nonterminal, Rule, Symbol, Terminal, lalr_lookaheads,
};
use proptest::prelude::*;

use crate::show::seeded;

/// Three terminals and four nonterminals, all of which derive some word.
pub(crate) fn grammar() -> impl Strategy<Value = Grammar> {
    let symbol = prop_oneof![
        (0..3u32).prop_map(|index| Symbol::Terminal(Terminal(index))),
        (0..4u32).prop_map(|index| Symbol::Nonterminal(Nonterminal(index))),
    ];
    let rule = (0..4u32, prop::collection::vec(symbol, 0..4))
        .prop_map(|(head, body)| Rule { head: Nonterminal(head), body });
    let names = |letters: &str| letters.chars().map(String::from).collect();
    prop::collection::vec(rule, 6..12)
        .prop_map(move |rules| Grammar::new(names("abc"), names("SABC"), rules, Nonterminal(0)))
        .prop_filter("productive", |grammar| grammar.productive().is_full())
}

/// `None` stands for the empty word.
type First = BTreeSet<Option<usize>>;

pub(crate) fn first_of(symbols: &[Symbol], sets: &[First]) -> First {
    let mut first = First::from([None]);
    for symbol in symbols {
        match symbol {
            _ if !first.remove(&None) => break,
            Symbol::Terminal(terminal) => first.extend([Some(terminal.index())]),
            Symbol::Nonterminal(nonterminal) => first.extend(&sets[nonterminal.index()]),
        }
    }
    first
}

pub(crate) fn first_by_iteration(grammar: &Grammar) -> Vec<First> {
    let mut sets = vec![First::new(); grammar.nonterminal_count()];
    loop {
        let before = sets.clone();
        for rule in grammar.rules() {
            sets[rule.head.index()].extend(first_of(&rule.body, &before));
        }
        if sets == before {
            return sets;
        }
    }
}

/// Every LR(1) item, with the LR(0) state that it merges into.
fn lr1_items(grammar: &Grammar, automaton: &Automaton) -> BTreeSet<(usize, Item, usize)> {
    let first = first_by_iteration(grammar);
    let mut items = BTreeSet::new();
    let mut pending = vec![(0, Item { rule: grammar.start_rule(), dot: 0 }, grammar.end().index())];
    while let Some((state, item, lookahead)) = pending.pop() {
        let is_new = items.insert((state, item, lookahead));
        let Some(symbol) = item.next_symbol(grammar).filter(|_| is_new) else { continue };
        let target = automaton.states[state].after(symbol).expect("a move for each item");
        pending.push((target.index(), Item { dot: item.dot + 1, ..item }, lookahead));
        let Some(opened) = symbol.nonterminal() else { continue };
        for next in first_of(&grammar.rule(item.rule).body[item.dot as usize + 1..], &first) {
            let rules = grammar.rules_of(opened).iter();
            pending.extend(
                rules.map(|&rule| (state, Item { rule, dot: 0 }, next.unwrap_or(lookahead))),
            );
        }
    }
    items
}

proptest! {
    #![proptest_config(seeded(1000))]

    #[test]
    fn nullable_and_first_are_the_least_solutions(grammar in grammar()) {
        let (nullable, first) = (grammar.nullable(), grammar.first());
        for (index, expected) in first_by_iteration(&grammar).into_iter().enumerate() {
            let found = first[index].ones().map(Some).chain(nullable[index].then_some(None));
            prop_assert_eq!(found.collect::<First>(), expected);
        }
    }

    #[test]
    fn lalr_is_lr1_with_its_states_merged(grammar in grammar()) {
        let automaton = Automaton::new(&grammar)?;
        let mut expected = BTreeMap::<_, Vec<usize>>::new();
        for (state, item, lookahead) in lr1_items(&grammar, &automaton) {
            if item.next_symbol(&grammar).is_none() {
                expected.entry((state, item.rule)).or_default().push(lookahead);
            }
        }
        let mut found = BTreeMap::new();
        for (state, sets) in lalr_lookaheads(&grammar, &automaton).iter().enumerate() {
            for (&rule, set) in automaton.states[state].reductions.iter().zip(sets) {
                found.insert((state, rule), set.ones().collect::<Vec<_>>());
            }
        }
        prop_assert_eq!(found, expected);
    }
}
