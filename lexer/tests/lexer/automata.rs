use std::fmt::Write;

use etape_lexer::TooLarge;
use etape_lexer::automata::{
    CharSet, Dfa, Minimal, Pattern, Regex, RegexId, Regexes, determinise, minimise, thompson,
};
use proptest::prelude::*;

use crate::expression::{expression, letter, seeded};

fn minimal(regexes: &Regexes, roots: &[RegexId]) -> Result<Minimal, TooLarge> {
    let patterns: Vec<_> = roots.iter().map(|&regex| Pattern { regex, starts: vec![0] }).collect();
    minimise(&determinise(&thompson(regexes, &patterns, 1)?)?.dfa)
}

/// By filling the table of pairs.
fn has_equivalent_states(dfa: &Dfa) -> bool {
    let count = dfa.state_count();
    let pairs = || (0..count).flat_map(|one| (0..count).map(move |other| (one, other)));
    let mut differ: Vec<bool> = pairs().map(|(a, b)| dfa.accepts[a] != dfa.accepts[b]).collect();
    loop {
        let next = pairs().map(|(a, b)| {
            let mut targets = dfa.moves[a].iter().zip(&dfa.moves[b]);
            differ[a * count + b] || targets.any(|(x, y)| differ[x.index() * count + y.index()])
        });
        let next: Vec<bool> = next.collect();
        if next == differ {
            return pairs().any(|(a, b)| a != b && !differ[a * count + b]);
        }
        differ = next;
    }
}

proptest! {
    #![proptest_config(seeded())]

    #[test]
    fn the_minimal_dfa_is_right_and_minimal(
        expressions in prop::collection::vec(expression(), 1..4),
        words in prop::collection::vec(prop::collection::vec(letter(), 0..6), 30),
    ) {
        let mut regexes = Regexes::default();
        let roots: Vec<_> = expressions.iter().map(|each| each.add_to(&mut regexes)).collect();
        let dfa = minimal(&regexes, &roots)?.dfa;
        prop_assert!(!has_equivalent_states(&dfa));
        for word in words.into_iter().map(String::from_iter) {
            let first = expressions.iter().position(|each| each.ends(&word, &[0].into()).contains(&word.len()));
            prop_assert_eq!(dfa.recognise(dfa.starts[0], &word), first.map(|index| index as u32));
        }
    }

    #[test]
    fn set_operations_agree_with_membership(
        left in prop::collection::vec((0..40u32, 0..40u32), 0..4),
        right in prop::collection::vec((0..40u32, 0..40u32), 0..4),
    ) {
        let holds = |ranges: &[(u32, u32)], code| ranges.iter().any(|&(a, b)| (a..=b).contains(&code));
        let (one, other) = (CharSet::from_ranges(left.clone()), CharSet::from_ranges(right.clone()));
        for character in '\0'..'0' {
            let (in_left, in_right) = (holds(&left, character.into()), holds(&right, character.into()));
            prop_assert_eq!(one.union(&other).contains(character), in_left || in_right);
            prop_assert_eq!(one.difference(&other).contains(character), in_left && !in_right);
        }
        prop_assert_eq!(one.complement().complement(), one);
    }
}

/// `(a|b)*` and then `tail`.
fn ending_in(
    regexes: &mut Regexes,
    tail: impl FnOnce(&mut Regexes, RegexId) -> Vec<RegexId>,
) -> RegexId {
    let letters = vec![regexes.literal("a"), regexes.literal("b")];
    let either = regexes.add(Regex::Choice(letters));
    let mut parts = vec![regexes.add(Regex::Star(either))];
    parts.extend(tail(regexes, either));
    regexes.add(Regex::Sequence(parts))
}

#[test]
fn each_construction_keeps_its_working() -> Result<(), Box<dyn std::error::Error>> {
    let mut regexes = Regexes::default();
    let regex = ending_in(&mut regexes, |regexes, _| vec![regexes.literal("abb")]);
    let subsets = determinise(&thompson(&regexes, &[Pattern { regex, starts: vec![0] }], 1)?)?;
    let dfa = &subsets.dfa;
    let minimal = minimise(dfa)?;

    let mut shown = String::from("(a|b)*abb\n\n");
    for (state, subset) in subsets.subsets.iter().enumerate() {
        write!(shown, "{state} = {:?}", subset.iter().map(|each| each.0).collect::<Vec<_>>())?;
        for (class, target) in (0..).zip(&dfa.moves[state]).filter(|(_, target)| target.0 != 0) {
            write!(shown, ", {} -> {}", dfa.alphabet.members(class), target.0)?;
        }
        writeln!(shown, "; becomes {}", minimal.merged_into[state].0)?;
    }
    for (round, blocks) in minimal.rounds.iter().enumerate() {
        writeln!(shown, "round {round} splits off {blocks:?}")?;
    }
    insta::assert_snapshot!(shown);
    Ok(())
}

#[test]
fn deep_and_long_expressions_need_no_stack() -> Result<(), TooLarge> {
    let mut regexes = Regexes::default();
    let letter = regexes.literal("a");
    let deep = (0..100_000).fold(letter, |inner, _| regexes.add(Regex::Plus(inner)));
    assert_eq!(minimal(&regexes, &[deep])?.dfa.state_count(), 3);
    let long = regexes.literal(&"ab".repeat(10_000));
    assert_eq!(minimal(&regexes, &[long])?.dfa.state_count(), 20_002);
    Ok(())
}

#[test]
fn explosions_stop_at_their_limits() {
    let mut regexes = Regexes::default();
    let letter = regexes.literal("a");
    let doubled = (0..60).fold(letter, |half, _| regexes.add(Regex::Sequence(vec![half, half])));
    let far_from_end =
        ending_in(&mut regexes, |_, either| [vec![letter], vec![either; 30]].concat());
    let refusal = |root| minimal(&regexes, &[root]).unwrap_err().to_string();
    assert_eq!(refusal(doubled), "the NFA needs more than the limit of 500000 states");
    assert_eq!(refusal(far_from_end), "the DFA needs more than the limit of 50000 states");
}
