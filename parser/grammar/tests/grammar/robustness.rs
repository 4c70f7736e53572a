use etape_grammar::compile;
use etape_lexer::{Phase, Source, Span, Token};
use proptest::prelude::*;
use proptest::sample::Index;

use crate::parsing::CALCULATOR;
use crate::show::{seeded, tables};

#[test]
fn explosive_grammars_are_refused() {
    let optional: String = (0..13).map(|n| format!("[e{n}]:a? ")).collect();
    let doubling: String = (1..40).map(|n| format!("h{n} = h{0} h{0};", n - 1)).collect();
    let grammars = [
        format!("Tokens a = {}'a';", "(".repeat(100_000)),
        format!("Productions s = {{-> {}", "New s(".repeat(100_000)),
        format!("Tokens a = 'a'; Productions s = {optional};"),
        format!("Helpers h0 = 'a'; {doubling} Tokens a = h39;"),
        format!("Tokens a = {};", "[Letter - 'a']".repeat(4000)),
    ];
    let refusals = grammars.map(|grammar| {
        let (tables, diagnostics) = compile(&Source::new("grammar", grammar));
        assert_eq!((tables, diagnostics[0].phase), (None, Phase::Limit));
        diagnostics[0].message.clone()
    });
    insta::assert_snapshot!(refusals.join("\n"), @"
    this is nested more deeply than the limit of 100
    this is nested more deeply than the limit of 100
    this alternative has 13 elements with `?` or `*`, more than the limit of 12
    the NFA needs more than the limit of 500000 states
    the computation of sets needs more than the limit of 2000000 ranges
    ");
}

#[test]
fn an_exponential_tree_of_nothing_is_refused() {
    let doubling: String = (0..60).map(|n| format!("p{n} = [l]:p{0} [r]:p{0};", n + 1)).collect();
    let error = tables(&format!("Productions {doubling} p60 = ;")).parse("", &[]).unwrap_err();
    assert_eq!(error.diagnostic.phase, Phase::Limit);
}

/// Comparing each conflict with each other would take thousands of millions of steps.
#[test]
fn many_conflicts_with_one_cause_are_one_report() {
    let tokens: String = (0..150).map(|n| format!("t{n} = 't{n}';")).collect();
    let infix: String = (0..150).map(|n| format!("| {{x{n}}} [l]:e t{n} [r]:e")).collect();
    let grammar = format!("Tokens {tokens} n = 'n'; Productions e = {{n}} n {infix};");
    let phases = compile(&Source::new("grammar", grammar)).1.into_iter().map(|each| each.phase);
    assert_eq!(phases.collect::<Vec<_>>(), [Phase::Conflict]);
}

#[test]
fn deep_input_needs_no_stack() {
    let tables = tables(CALCULATOR);
    let text = format!("{}1{}", "-(".repeat(200_000), ")".repeat(200_000));
    let tokens = tables.scan(&text).0;
    assert_eq!(tables.parse(&text, &tokens).unwrap().root().span().range(), 0..text.len());
    assert_eq!(tables.parse(&text, &tokens[..500_000]).unwrap_err().token, 500_000);
}

#[test]
fn any_tokens_are_safe() {
    let tables = tables(CALCULATOR);
    let token = (0..tables.token_count() + 2, 0..9u32, 0..9u32)
        .prop_map(|(kind, start, end)| Token { kind, span: Span::new(start, end) });
    proptest!(seeded(2000), |(tokens in prop::collection::vec(token, 0..5))| {
        if let Err(error) = tables.parse("é thn é", &tokens) {
            // What comes before the offending token is the start of some sentence.
            let before = tables.parse("", &tokens[..error.token]);
            prop_assert!(before.err().is_none_or(|shorter| shorter.token == error.token));
        }
    });
}

proptest! {
    #![proptest_config(seeded(400))]

    #[test]
    fn a_damaged_grammar_is_refused_or_works(from: Index, to: Index, suffix in "[?*+]?") {
        let grammar = CALCULATOR.replace("Letter", "['a'..'z']");
        let mut words: Vec<&str> = grammar.split_inclusive([' ', '(', '.']).collect();
        let (from, to) = (from.index(words.len()), to.index(words.len()));
        let damaged = format!("{}{suffix} ", words[to].trim_end());
        words[to] = if suffix.is_empty() { words[from] } else { &damaged };
        let source = Source::new("grammar", words.concat());
        let (tables, diagnostics) = compile(&source);
        prop_assert_eq!(tables.is_none(), diagnostics.iter().any(|each| each.is_error()));
        for diagnostic in &diagnostics {
            prop_assert!(diagnostic.span().is_some_and(|span| source.holds(span)));
        }
        let text = "let x = f(1, -2) in if x < 3 then (x) else g()";
        if let Some(tables) = tables
            && let Ok(tree) = tables.parse(text, &tables.scan(text).0)
        {
            prop_assert!(tree.root().span().range().end <= text.len());
        }
    }
}
