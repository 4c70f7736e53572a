//! On random grammars, the seven methods agree with each other, and with a plain count of trees.

#![allow(clippy::unwrap_used)]

use etape_lexer::{Phase, Source};
use etape_workbench::regex::Expression;
use etape_workbench::{Method, Notation, Operation, Written, analyse, compare, parse, transform};
use fastrand::Rng;
use serde_json::Value;

fn read(text: &str) -> Written {
    Written::read(&Source::new("g", text), Notation::Cfg)
        .unwrap_or_else(|errors| panic!("{text}{errors:?}"))
}

/// With empty bodies, cycles and useless symbols.
fn random_grammar(random: &mut Rng) -> String {
    let line = |head| {
        let body = |random: &mut Rng| {
            (0..random.usize(..4))
                .map(|_| random.choice(["S", "A", "B", "a", "b", "a", "b"]).unwrap())
                .collect::<Vec<_>>()
                .join(" ")
        };
        format!(
            "{head} -> {}\n",
            (0..random.usize(1..4)).map(|_| body(random)).collect::<Vec<_>>().join(" | ")
        )
    };
    ["S", "A", "B"].map(line).concat()
}

fn words(longest: usize) -> impl Iterator<Item = String> {
    (0..=longest).flat_map(|length| {
        (0..1 << length).map(move |bits| {
            (0..length).map(|at| if bits >> at & 1 == 0 { 'a' } else { 'b' }).collect()
        })
    })
}

#[test]
fn the_methods_agree() {
    let mut random = Rng::with_seed(1);
    let mut deterministic = 0;
    let mut ambiguous = 0;
    for _ in 0..200 {
        let text = random_grammar(&mut random);
        let written = read(&text);
        let mut has_two_trees = false;
        let facts: Value = serde_json::from_str(&analyse(&written).json()).unwrap();
        for word in words(4) {
            let answer = |method| {
                let verdict = parse(
                    written.context_free().unwrap(),
                    method,
                    &Source::new("w", word.as_str()),
                    false,
                )?;
                let json: Value = serde_json::from_str(&verdict.report.json()).unwrap();
                Ok::<_, Box<etape_lexer::Diagnostic>>((
                    verdict.refusal.is_none(),
                    json["trees"].clone(),
                    (json["trees"] == "1").then(|| json["tree"].clone()),
                ))
            };
            let expected = answer(Method::Earley).unwrap();
            has_two_trees |= expected.0 && expected.1 != "1";
            for &method in Method::ALL {
                match answer(method) {
                    Ok(found) => assert_eq!(found, expected, "{text}{method:?} on {word:?}"),
                    Err(error) => assert!(
                        error.phase == Phase::Conflict && facts["classes"][method.name()] == false,
                        "{text}{error:?}"
                    ),
                }
            }
        }
        assert!(!has_two_trees || facts["ambiguous"] == true, "{text}");
        deterministic += usize::from(facts["classes"]["lr1"] == true);
        ambiguous += usize::from(has_two_trees);
    }
    assert!(deterministic > 30 && ambiguous > 30, "{deterministic} {ambiguous}");
}

#[test]
fn the_methods_expect_the_same_terminals() {
    let mut random = Rng::with_seed(3);
    let mut compared = 0;
    let classic =
        ["S -> S a A | A\nA -> b S b | a a", "S -> a A b | b A a\nA -> c | ε"].map(String::from);
    for text in classic.into_iter().chain((0..300).map(|_| random_grammar(&mut random))) {
        let written = read(&text);
        let facts: Value = serde_json::from_str(&analyse(&written).json()).unwrap();
        for word in words(4).filter(|_| facts["useless"] == Value::Array(Vec::new())) {
            let refusal = |method| {
                let word = Source::new("w", word.as_str());
                parse(written.context_free().unwrap(), method, &word, false).ok()?.refusal
            };
            for found in Method::ALL[..5].iter().filter_map(|&method| refusal(method)) {
                assert_eq!(Some(found), refusal(Method::Earley), "{text} on {word:?}");
                compared += 1;
            }
        }
    }
    assert!(compared > 500, "{compared}");
}

#[test]
fn a_transformation_keeps_the_language() {
    let mut random = Rng::with_seed(2);
    for _ in 0..200 {
        let text = random_grammar(&mut random);
        let before = read(&text);
        for &operation in Operation::ALL {
            let printed = match transform(before.context_free().unwrap(), operation, true) {
                Ok(report) => report.text(),
                Err(error) if error.message.contains("is empty") => continue,
                Err(error) => panic!("{text}{error:?}"),
            };
            let after = read(&printed);
            let (report, differ) = compare(
                [
                    ("before", before.context_free().unwrap()),
                    ("after", after.context_free().unwrap()),
                ],
                5,
            );
            assert!(!differ, "{text}{printed}{}", report.text());
            if operation == Operation::RemoveLeftRecursion && printed.len() < 1000 {
                let facts: Value = serde_json::from_str(&analyse(&after).json()).unwrap();
                assert_eq!(facts["left_recursive"], Value::Array(Vec::new()), "{text}{printed}");
            }
        }
    }
}

#[test]
fn trees_are_counted_and_not_listed() {
    let count = |grammar: &str, word: String| {
        let verdict = parse(
            read(grammar).context_free().unwrap(),
            Method::Cyk,
            &Source::new("w", word),
            false,
        )
        .unwrap();
        serde_json::from_str::<Value>(&verdict.report.json()).unwrap()["trees"].clone()
    };
    // The 49th Catalan number.
    assert_eq!(count("S -> S S | a", "a".repeat(50)), "509552245179617138054608572");
    assert_eq!(count("S -> S S | a | ε", "a".to_owned()), "infinite");
    assert_eq!(count("S -> A A a\nA -> a | ε", "aa".to_owned()), "2");
}

#[test]
fn the_operators_of_jflex() {
    let same = |a: &str, b: &str| {
        Expression::read(a, false)
            .unwrap()
            .equivalent(&Expression::read(b, false).unwrap())
            .unwrap()
            .1
    };
    assert!(
        same("a{2,3}", "aaa?")
            && same("a{,2}", "(a|ε)a?")
            && same("a{2,}", "aa+")
            && same(r"\d", "[:digit:]")
    );
    assert!(same("!!a", "a") && same("!(!(a|b)|!(b|c))", "b") && same("![^]*", "∅"));
    assert!(same(r#""/*" ~"*/""#, r"\/\*([^*]|\*+[^*/])*\*+\/"));
    assert!(!same("(a|b)*", "a*|b*") && !same(".", "[^]"));
    let (report, is_match) = Expression::read("a+/ab", false).unwrap().matches("aaab");
    assert!(is_match && report.text().contains("The token is \"aa\""));
}
