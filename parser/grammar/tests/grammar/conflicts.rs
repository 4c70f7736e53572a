//! What is said of conflicts, and what inlining makes of them, against slow and obvious methods.

use std::collections::{BTreeMap, BTreeSet};

use etape_grammar::cfg::{
    Automaton, Example, Grammar, Item, Nonterminal, Precedence, Search, StateId, Symbol, Table,
    Terminal, Witness, lalr_lookaheads,
};
use etape_grammar::{Child, Options, build};
use etape_lexer::Source;
use proptest::prelude::*;

use crate::lookaheads::{first_by_iteration, first_of, grammar};
use crate::show::seeded;

/// The number of trees of a word, up to 2.
fn trees(grammar: &Grammar, word: &[Terminal]) -> usize {
    type Counts = BTreeMap<(Nonterminal, usize, usize), usize>;
    fn of(body: &[Symbol], word: &[Terminal], from: usize, to: usize, counts: &Counts) -> usize {
        let Some((&first, rest)) = body.split_first() else { return usize::from(from == to) };
        let with_cut = |cut: usize| {
            let ways = match first {
                Symbol::Terminal(terminal) => usize::from(word[from..cut] == [terminal]),
                Symbol::Nonterminal(head) => counts.get(&(head, from, cut)).copied().unwrap_or(0),
            };
            if ways == 0 { 0 } else { ways * of(rest, word, cut, to, counts) }
        };
        (from..=to).map(with_cut).sum()
    }
    let mut counts = Counts::new();
    for (from, to) in (0..=word.len()).flat_map(|to| (0..=to).rev().map(move |from| (from, to))) {
        let mut is_changing = true;
        while std::mem::take(&mut is_changing) {
            for head in (0..grammar.nonterminal_count() as u32).map(Nonterminal) {
                let rules = grammar.rules_of(head).iter();
                let count = rules
                    .map(|&it| of(&grammar.rule(it).body, word, from, to, &counts))
                    .sum::<usize>()
                    .min(2);
                is_changing |= counts.insert((head, from, to), count).unwrap_or(0) != count;
            }
        }
    }
    counts[&(grammar.rule(grammar.start_rule()).head, 0, word.len())]
}

/// The canonical LR(1) states, each with the LR(0) state that it merges into.
fn lr1_states(
    grammar: &Grammar,
    automaton: &Automaton,
) -> BTreeSet<(StateId, BTreeSet<(Item, usize)>)> {
    let (first, mut states) = (first_by_iteration(grammar), BTreeSet::new());
    let mut pending = vec![(
        StateId(0),
        vec![(Item { rule: grammar.start_rule(), dot: 0 }, grammar.end().index())],
    )];
    while let Some((state, mut open)) = pending.pop() {
        let mut items = BTreeSet::new();
        while let Some((item, lookahead)) = open.pop() {
            if let (true, Some(Symbol::Nonterminal(head))) =
                (items.insert((item, lookahead)), item.next_symbol(grammar))
            {
                for next in first_of(&grammar.rule(item.rule).body[item.dot as usize + 1..], &first)
                {
                    open.extend(
                        grammar
                            .rules_of(head)
                            .iter()
                            .map(|&rule| (Item { rule, dot: 0 }, next.unwrap_or(lookahead))),
                    );
                }
            }
        }
        if states.insert((state, items.clone())) {
            for (symbol, target) in automaton.states[state.index()].moves() {
                let moving =
                    items.iter().filter(|(item, _)| item.next_symbol(grammar) == Some(symbol));
                pending.push((
                    target,
                    moving
                        .map(|&(item, next)| (Item { dot: item.dot + 1, ..item }, next))
                        .collect(),
                ));
            }
        }
    }
    states
}

/// The same grammar as a file, where the alternative of rule 3 is named `r3`.
fn as_file(grammar: &Grammar) -> String {
    let name = |symbol| match symbol {
        Symbol::Terminal(_) => grammar.name(symbol).to_owned(),
        Symbol::Nonterminal(head) => format!("n{}", head.0),
    };
    let production = |head| {
        let alternatives = grammar.rules_of(head).iter().map(|&rule| {
            let elements = grammar
                .rule(rule)
                .body
                .iter()
                .enumerate()
                .map(|(at, &it)| format!(" [e{at}]:{}", name(it)));
            format!("{{r{}}}{}", rule.0, elements.collect::<String>())
        });
        format!("n{} = {};\n", head.0, alternatives.collect::<Vec<_>>().join(" | "))
    };
    format!(
        "Tokens a = 'a'; b = 'b'; c = 'c'; Productions {}",
        (0..4).map(Nonterminal).map(production).collect::<String>()
    )
}

/// The symbol that a tree derives from and its word, if each node follows its rule.
fn derivation(
    grammar: &Grammar,
    tables: &etape_grammar::Tables,
    tree: Child<'_>,
    word: &mut Vec<Terminal>,
) -> Symbol {
    match tree {
        Child::Token(token) => {
            word.push(Terminal(token.kind));
            Symbol::Terminal(Terminal(token.kind))
        }
        Child::Node(node) => {
            let rule =
                &grammar.rules()[tables.node_name(node.kind()).1.expect("a named alternative")
                    [1..]
                    .parse::<usize>()
                    .expect("its number")];
            let body: Vec<Symbol> =
                node.children().map(|it| derivation(grammar, tables, it, word)).collect();
            assert_eq!(body, rule.body);
            Symbol::Nonterminal(rule.head)
        }
        _ => panic!("there is no `?`, `*` or `+`"),
    }
}

proptest! {
    #![proptest_config(seeded(60))]

    #[test]
    fn examples_and_verdicts_are_true(grammar in grammar()) {
        let automaton = Automaton::new(&grammar)?;
        let table = Table::new(&grammar, &automaton, &lalr_lookaheads(&grammar, &automaton), &Precedence::default());
        let (witness, lr1) = (Witness::new(&grammar, &automaton), lr1_states(&grammar, &automaton));
        let count = |example: Example| trees(&grammar, &[example.before, example.after].concat());
        for conflict in table.conflicts().iter().take(2) {
            let (rules, next) = (&conflict.reductions, conflict.terminal);
            let reduces = |items: &BTreeSet<_>, &rule| {
                items.contains(&(Item { rule, dot: grammar.rule(rule).body.len() as u32 }, next.index()))
            };
            let is_real = lr1.iter().any(|(state, items)| *state == conflict.state && rules.iter().all(|it| reduces(items, it)));
            let Search::Found(prefix) = witness.prefix(conflict.state, next, rules) else {
                prop_assert!(!is_real);
                continue;
            };
            prop_assert!(is_real);
            let example = witness.example(&prefix, next, Some(rules[0])).unwrap();
            prop_assert_eq!(example.after.first().copied().unwrap_or(grammar.end()), next);
            prop_assert!(count(example) >= 1);
            if let Some(ambiguity) = witness.ambiguity(&table, conflict) {
                prop_assert_eq!(count(ambiguity.example), 2);
            }
        }
    }
}

#[test]
fn inlining_keeps_the_language_and_the_trees() {
    use proptest::strategy::ValueTree;
    let mut runner = proptest::test_runner::TestRunner::new(seeded(1));
    let mut tried = 0;
    while tried < 12 {
        let grammar = grammar().new_tree(&mut runner).unwrap().current();
        // Explaining a conflict takes long, so only grammars that might do without are tried.
        let words = (0..5).flat_map(|length| {
            (0..3u32.pow(length)).map(move |code| {
                (0..length).map(|at| Terminal(code / 3u32.pow(at) % 3)).collect::<Vec<_>>()
            })
        });
        if words.clone().any(|word| trees(&grammar, &word) > 1) {
            continue;
        }
        let (built, _) = build(&Source::new("g", as_file(&grammar)), &Options::default());
        let Some(built) = built.filter(|built| !built.inlined.is_empty()) else { continue };
        tried += 1;
        for word in words {
            let text: String = word.iter().map(|&it| grammar.name(Symbol::Terminal(it))).collect();
            let leaves = built.tables.read(&text).ok().map(|tree| {
                let mut leaves = Vec::new();
                derivation(&grammar, &built.tables, Child::Node(tree.root()), &mut leaves);
                leaves
            });
            assert_eq!(
                leaves,
                (trees(&grammar, &word) == 1).then_some(word),
                "{}",
                as_file(&grammar)
            );
        }
    }
}
