//! Each limit is reached, and named.

#![allow(clippy::unwrap_used)]

use etape_lexer::{Phase, Source};

use super::*;
use crate::attributes::AttributeGrammar;
use crate::pushdown::Pushdown;
use crate::regex::Expression;
use crate::{
    Cfg, Method, Notation, Operation, Result, Verdict, Written, analyse, compare, parse, table,
    transform,
};

fn read(text: &str) -> Result<Written> {
    Written::read(&Source::new("g", text), Notation::Cfg).map_err(|errors| errors[0].clone().into())
}

fn cfg(text: &str) -> Cfg {
    read(text).unwrap().context_free().unwrap().clone()
}

fn each(count: usize, separator: &str, part: impl Fn(usize) -> String) -> String {
    (0..count).map(part).collect::<Vec<_>>().join(separator)
}

fn terminals(count: usize) -> String {
    each(count, " | ", |index| format!("t{index}"))
}

fn letters(count: usize) -> Source {
    Source::new("w", "a".repeat(count))
}

fn concluded(verdict: Result<Verdict>) -> Result<()> {
    verdict?.refusal.map_or(Ok(()), |refusal| Err(refusal.into()))
}

fn parsed(grammar: &str, method: Method, length: usize) -> Result<()> {
    concluded(parse(&cfg(grammar), method, &letters(length), false))
}

#[track_caller]
fn says(text: &str, expected: &str) {
    assert!(text.contains(expected), "{}", text.chars().take(2000).collect::<String>());
}

#[track_caller]
fn refuses<T>(outcome: Result<T>, expected: &str) {
    let error = outcome.err().unwrap();
    says(&error.message, expected);
    assert_eq!(error.phase, Phase::Limit);
}

fn name(limit: Limit) -> String {
    limit.check(usize::MAX).unwrap_err().to_string()
}

#[test]
fn regular_expressions() {
    let read = |text: &str| Expression::read(text, false);
    refuses(read(&"(".repeat(201)), "200 levels");
    says(&read("a{10001}").err().unwrap().message, "up to 10000");
    refuses(read("a{10000}{10000}"), "the NFA needs");
    refuses(read(&"!(a{100})".repeat(30)), &name(COMPLEMENTS));
    refuses(read("(a|b)*a(a|b){16}"), "the DFA needs");
    let wide = read(&('\u{4e00}'..'\u{4efa}').collect::<String>()).unwrap();
    refuses(wide.equivalent(&wide), &name(PRODUCT));
    says(&read("a{2001}").unwrap().describe().text(), "shown up to 2000 states");
    says(&read("a*").unwrap().matches(&"a".repeat(2001)).0.text(), "cut after 2000 steps");
}

#[test]
fn grammars_and_tables() {
    refuses(read(&format!("S -> {}", terminals(5001))), "5000 symbols");
    let square =
        format!("{}\nT -> {}", each(150, "\n", |index| format!("A{index} -> T")), terminals(150));
    let analysis = analyse(&read(&square).unwrap()).text();
    says(&analysis, &name(SETS));
    says(&analysis, &name(LL_ENTRIES));
    refuses(table(&cfg(&square), Method::Ll1), &name(LL_ENTRIES));
    let diagonal =
        cfg(&each(400, "\n", |index| format!("A{index} -> t{index} A{}", (index + 1) % 400)));
    refuses(table(&diagonal, Method::Ll1), &name(PRINTED_CELLS));
    refuses(table(&diagonal, Method::Lr0), &name(PRINTED_CELLS));
    refuses(table(&cfg(&format!("S ->{}", " a".repeat(600))), Method::Lr0), &name(PRINTED_ITEMS));
    let wide = cfg(&format!("S -> T\nU -> T\nT -> {}", terminals(1700)));
    says(&table(&wide, Method::Ll1).unwrap().text(), "shown for up to 5000 cells");
}

#[test]
fn analysis_counts_the_lr1_states_of_a_small_automaton_only() {
    let facts = |length: usize| {
        let report = analyse(&read(&format!("S ->{}", " a".repeat(length))).unwrap());
        serde_json::from_str::<serde_json::Value>(&report.json()).unwrap()
    };
    let at_limit = facts(999);
    let over = facts(1000);
    assert_eq!(at_limit["states"]["lr1"], 1000);
    assert_eq!(over["states"]["lalr1"], 1001);
    assert!(over["states"]["lr1"].is_null() && over["classes"]["lr1"] == true);
    says(&over["sections"].to_string(), "over 1000 states");
}

#[test]
fn parsing() {
    refuses(parsed("S -> S a | a", Method::Lalr1, 20_001), "20000 terminals");
    refuses(parsed("S -> S a | a", Method::Cyk, 501), "500 terminals");
    refuses(parsed("S -> S a | a", Method::Cyk, 200), &name(CYK_STEPS));
    let many = format!("S -> {}", terminals(1000));
    refuses(parsed(&format!("{many} | a"), Method::Cyk, 60), &name(CYK_ITEMS));
    refuses(parsed("S -> a S | a", Method::Earley, 1000), &name(EARLEY));
    refuses(parsed("S -> S S | a", Method::Cyk, 70), &name(FOREST));
    let doubling = |count, last| {
        each(count, "\n", |index| format!("A{index} -> A{0} A{0}", index + 1))
            + &format!("\nA{count} -> {last}")
    };
    for method in [Method::Ll1, Method::Lalr1, Method::Earley] {
        refuses(parsed(&doubling(30, "ε"), method, 0), "200000 nodes");
    }
    let Ok(crate::parsing::Parsed::Forest(forest)) = ({
        let cfg = cfg(&doubling(17, "ε | ε"));
        crate::parsing::earley(&cfg, &cfg.augmented(), &[], None)
    }) else {
        panic!("the empty word is a sentence")
    };
    assert_eq!(forest.count(), "over 2^65536");
}

#[test]
fn traces() {
    let traced = |method| parse(&cfg("S -> S a | a"), method, &letters(2001), true).unwrap().report;
    let report = traced(Method::Lalr1);
    says(&report.text(), "It is cut after 2000 steps");
    says(&report.text(), "… cut after 2000 steps");
    says(&report.json(), "\"cut\":true");
    says(&report.pictures[0].1.dot(), "more nodes");
    says(&traced(Method::Earley).text(), "cut after 2000 items");
}

#[test]
fn sentences() {
    let compared = |text: &str| compare([("a", &cfg(text)), ("b", &cfg(text))], 255).0.text();
    says(&compared(&format!("S -> T T\nT -> {}", terminals(200))), &name(SENTENCE_WORDS));
    says(&compared(&format!("S ->{}", " a".repeat(1000))), &name(SENTENCE_STEPS));
}

#[test]
fn transformations() {
    let run = |text: &str, operation, with_steps| transform(&cfg(text), operation, with_steps);
    let optional = each(20, "\n", |index| format!("A{index} -> a | ε"));
    let nullable = format!("S -> {}\n{optional}", each(20, " ", |index| format!("A{index}")));
    refuses(run(&nullable, Operation::RemoveEpsilon, false), &name(NEW_GRAMMAR));
    let chain = each(100, "\n", |index| format!("A{index} -> A{} | t{index}", index + 1));
    refuses(run(&chain, Operation::RemoveUnit, false), &name(NEW_GRAMMAR));
    let ring = each(20, "\n", |index| format!("A{index} -> A{0} a | A{0} b | c", (index + 1) % 20));
    refuses(run(&ring, Operation::RemoveLeftRecursion, false), &name(NEW_GRAMMAR));
    let long = format!("S ->{}", " a".repeat(1000));
    refuses(run(&long, Operation::ChomskyNormalForm, false), &name(REWRITING));
    let pairs = |count| each(count, "\n", |index| format!("A{index} -> a x | a y"));
    refuses(run(&pairs(300), Operation::LeftFactor, false), &name(REWRITING));
    refuses(run(&pairs(100), Operation::LeftFactor, true), &name(PRINTED_STEPS));
}

#[test]
fn pushdown_automata() {
    let run = |moves: &str, length| {
        Pushdown::read(&format!("start p Z\n{moves}"))?.run(&letters(length), None)
    };
    refuses(run(&"p a Z -> p Z\n".repeat(10_001), 0), "10000 moves");
    refuses(run(&format!("p ε Z -> p{}", " Z".repeat(100)), 0), &name(RUNS));
    says(&run("p a Z -> p Z", 2001).unwrap().report.text(), "cut after 2000 steps");
}

#[test]
fn attribute_grammars() {
    let run = |rule: &str, length, is_traced| {
        let text =
            format!("synthesised v of S\nS -> a {{ S.v = [1] }}\nS -> S1 a {{ S.v = {rule} }}");
        AttributeGrammar::read(&text)?.evaluate(&letters(length), is_traced)
    };
    says(&run(&"-".repeat(201), 1, false).err().unwrap().message, "200 operands");
    says(&concluded(run("S1.v + S1.v", 20, false)).unwrap_err().message, "5000 parts");
    refuses(concluded(run("S1.v + [1]", 1000, false)), &name(VALUES));
    says(&run("S1.v", 1500, true).unwrap().report.text(), "cut after 2000 lines");
    let choices = format!(
        "synthesised s of A\ninherited i of A\nS -> {} {{ {} }}\n\
         A -> a {{ A.s = A.i }}\nA -> b {{ A.s = 1 }}",
        each(12, " ", |index| format!("A{index}")),
        each(12, "; ", |index| format!("A{index}.i = 1"))
    );
    refuses(AttributeGrammar::read(&choices), &name(CYCLES));
}
