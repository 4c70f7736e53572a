//! All that can be said of a grammar with no word to parse.

use etape_draw::Report;
use etape_grammar::cfg::{Grammar, Nonterminal, Rule, Shortest, Symbol, Terminal, Witness, Word};
use fixedbitset::FixedBitSet;
use serde_json::{Map, Value, json};

use crate::ll::LlTable;
use crate::lr::LrTable;
use crate::parsing::{Parsed, earley};
use crate::read::{Content, Production};
use crate::sentences::shortest;
use crate::{Cfg, Method, Written, counted, limits, set};

const CONFLICTS_SHOWN: usize = 3;
const SENTENCES_SHOWN: usize = 8;
/// The search for an ambiguity follows so many conflicts, and parses so many short sentences.
const CONFLICTS_FOLLOWED: usize = 3;
const SENTENCES_TRIED: usize = 60;

/// Its type, sets, classes, conflicts and shortest sentences. A part that passes a limit says so.
pub fn analyse(written: &Written) -> Report {
    let mut report = Report::default();
    let cfg = match &written.content {
        Content::ContextFree(cfg) => cfg,
        Content::General(productions) => {
            general_type(productions, &mut report);
            return report;
        }
    };
    let grammar = cfg.augmented();
    let sizes = [
        (cfg.rules.len(), "rule"),
        (cfg.nonterminals.len(), "nonterminal"),
        (cfg.terminals.len(), "terminal"),
    ];
    report.line(format!(
        "{}; the start is {}.",
        sizes.map(|(count, noun)| counted(count, noun)).join(", "),
        cfg.nonterminals[cfg.start.index()]
    ));
    context_free_type(cfg, &mut report);
    symbols(cfg, &grammar, &mut report);
    sets(cfg, &grammar, &mut report);
    let is_unambiguous = classes(cfg, &grammar, &mut report);

    let mut sentences = shortest(cfg, SENTENCES_SHOWN, 24);
    sentences.extend(
        Shortest::new(&grammar)
            .of(&[Symbol::Nonterminal(cfg.start)])
            .filter(|_| sentences.is_empty()),
    );
    report.section("Shortest sentences");
    sentences.iter().for_each(|word| report.line(cfg.sentence(word)));
    if sentences.is_empty() {
        report.line(if grammar.productive()[cfg.start.index()] {
            "All are too long to show."
        } else {
            "There is none: the language is empty."
        });
    }
    report.fact("sentences", sentences.iter().map(|word| cfg.sentence(word)).collect::<Value>());
    ambiguity(cfg, &grammar, is_unambiguous, &mut report);
    report
}

fn general_type(productions: &[Production], report: &mut Report) {
    let start = &productions[0].left[0].text;
    let start_is_used = productions.iter().flat_map(|it| &it.right).any(|it| it.text == *start);
    let is_allowed = |it: &Production| {
        it.right.is_empty() && it.left.len() == 1 && it.left[0].text == *start && !start_is_used
    };
    let side = |words: &[crate::read::Word]| crate::spaced(words.iter().map(|it| &it.text));
    let shrinking = productions.iter().find(|it| it.right.len() < it.left.len() && !is_allowed(it));
    report.line(match shrinking {
        Some(it) => format!(
            "Type 0 (unrestricted): the rule {} -> {} makes a word shorter.",
            side(&it.left),
            side(&it.right)
        ),
        None => "Type 1 (context-sensitive): no rule makes a word shorter.".to_owned(),
    });
    report.line("A left side has several symbols, so the grammar is not context-free, and is not analysed further.");
    report.fact("chomsky_type", u8::from(shrinking.is_none()));
}

fn context_free_type(cfg: &Cfg, report: &mut Report) {
    let all_terminals = |symbols: &[Symbol]| symbols.iter().all(|it| it.terminal().is_some());
    let is_right_linear =
        cfg.rules.iter().all(|it| it.body.split_last().is_none_or(|it| all_terminals(it.1)));
    let is_left_linear =
        cfg.rules.iter().all(|it| it.body.split_first().is_none_or(|it| all_terminals(it.1)));
    report.line(match (is_right_linear, is_left_linear) {
        (true, _) => "Type 3 (regular): every rule is right-linear.",
        (_, true) => "Type 3 (regular): every rule is left-linear.",
        _ => "Type 2 (context-free).",
    });
    report.fact("chomsky_type", 2 + u8::from(is_right_linear || is_left_linear));
}

fn symbols(cfg: &Cfg, grammar: &Grammar, report: &mut Report) {
    let (nullable, productive, corners) =
        (grammar.nullable(), grammar.productive(), grammar.left_corners());
    let with_rules = |rules: Vec<Rule>| Cfg { rules, ..cfg.clone() }.augmented();
    let ends = |rule: &&Rule| {
        rule.body.iter().filter_map(|it| it.nonterminal()).all(|it| productive[it.index()])
    };
    let reached = with_rules(cfg.rules.iter().filter(ends).cloned().collect()).reachable();
    // A symbol is cyclic if it is left-recursive by the steps that lead to one symbol alone.
    let alone = cfg.rules.iter().flat_map(|rule| {
        let solid: Vec<&Symbol> = rule
            .body
            .iter()
            .filter(|it| it.nonterminal().is_none_or(|it| !nullable[it.index()]))
            .collect();
        let survivors = if solid.is_empty() {
            rule.body.iter().collect()
        } else if solid.len() == 1 {
            solid
        } else {
            Vec::new()
        };
        survivors.into_iter().map(|&it| Rule { head: rule.head, body: vec![it] })
    });
    let cycles = with_rules(alone.collect()).left_corners();
    let properties: [(&str, &dyn Fn(usize) -> bool); 4] = [
        ("nullable", &|it| nullable[it]),
        ("useless", &|it| !productive[it] || !reached[it]),
        ("cyclic", &|it| cycles[it][it]),
        ("left_recursive", &|it| corners[it][it]),
    ];
    report.section("Nonterminals");
    report.row(["property", "which have it"]);
    for (key, holds) in properties {
        let names: Vec<&str> = cfg
            .heads()
            .filter(|it| holds(it.index()))
            .map(|it| cfg.name(Symbol::Nonterminal(it)))
            .collect();
        report.row([
            key.replace('_', "-"),
            if names.is_empty() { "none".to_owned() } else { names.join(" ") },
        ]);
        report.fact(key, names);
    }
}

fn sets(cfg: &Cfg, grammar: &Grammar, report: &mut Report) {
    let (first, follow, end) =
        (grammar.first(), grammar.follow(), grammar.name(Symbol::Terminal(grammar.end())));
    let names = |set: &FixedBitSet| {
        set.ones().map(|it| grammar.name(Symbol::Terminal(Terminal(it as u32)))).collect::<Vec<_>>()
    };
    report.section("FIRST and FOLLOW");
    let members = first.iter().chain(&follow).map(|it| it.count_ones(..)).sum();
    if let Err(refusal) = limits::SETS.check(members) {
        report.line(format!("They are left out: {refusal}."));
        return ["first", "follow"].into_iter().for_each(|key| report.fact(key, Value::Null));
    }
    report.line(format!("FIRST holds no ε. FOLLOW holds {end} for the end of the input."));
    report.row(["", "FIRST", "FOLLOW"]);
    let name = |head: Nonterminal| cfg.nonterminals[head.index()].clone();
    cfg.heads().for_each(|it| {
        report.row([name(it), set(names(&first[it.index()])), set(names(&follow[it.index()]))])
    });
    for (key, sets) in [("first", &first), ("follow", &follow)] {
        let members = |it: Nonterminal| {
            let mut all: Vec<&str> =
                names(&sets[it.index()]).into_iter().filter(|&it| it != end).collect();
            all.extend(
                (sets[it.index()][grammar.end().index()] && !all.contains(&"$")).then_some("$"),
            );
            Value::from(all)
        };
        report.fact(key, cfg.heads().map(|it| (name(it), members(it))).collect::<Map<_, _>>());
    }
}

/// Past this, the LR(1) automaton is not built only to count its states.
const MOST_STATES_TO_SPLIT: u64 = 1000;

/// Tells whether a class proves the grammar unambiguous.
fn classes(cfg: &Cfg, grammar: &Grammar, report: &mut Report) -> bool {
    let (mut classes, mut states, mut conflicts, mut is_unambiguous) =
        (Map::new(), Map::new(), Map::new(), false);
    report.section("Classes");
    report.line("A start rule is added only if the start has several rules or stands in a body. No state follows");
    report.line("the end of the input. LR(0) allows no other item beside a complete one.");
    report.row(["class", "", "states", "conflicts"]);
    for &method in &Method::ALL[..5] {
        let key = method.name().to_owned();
        // Every LALR(1) grammar is LR(1), however many states that takes.
        let is_implied = classes.get("lalr1") == Some(&Value::Bool(true));
        let outcome = match method {
            Method::Ll1 => LlTable::new(cfg, grammar)
                .map(|it| (it.conflicts(CONFLICTS_SHOWN), None, 0))
                .map_err(|it| it.to_string()),
            _ if is_implied && states["lalr1"].as_u64() > Some(MOST_STATES_TO_SPLIT) => {
                Err(format!(
                    "as it is LALR(1); over {MOST_STATES_TO_SPLIT} states, only `grammar table --method lr1` counts them"
                ))
            }
            _ => LrTable::new(cfg, grammar, method).map_err(|it| it.to_string()).map(|it| {
                (
                    it.conflicts(CONFLICTS_SHOWN),
                    Some(it.automaton.states.len()),
                    it.table.settled_count(),
                )
            }),
        };
        let ((count, shown), size, settled) = match outcome {
            Ok(outcome) => outcome,
            Err(refusal) => {
                report.row([
                    method.title(),
                    if is_implied { "yes" } else { "unknown" },
                    "",
                    &refusal,
                ]);
                classes.insert(key.clone(), is_implied.then_some(true).into());
                states.extend((method != Method::Ll1).then_some((key, Value::Null)));
                continue;
            }
        };
        let notes = [
            (count > 0).then(|| counted(count, "conflict")),
            (settled > 0).then(|| format!("precedence settles {settled}")),
        ];
        let notes = notes.into_iter().flatten().collect::<Vec<_>>().join("; ");
        report.row([
            method.title(),
            if count == 0 { "yes" } else { "no" },
            &size.map(|it| it.to_string()).unwrap_or_default(),
            &notes,
        ]);
        shown.iter().for_each(|it| report.row(["", "", "", it]));
        is_unambiguous |= count + settled == 0;
        classes.insert(key.clone(), (count == 0).into());
        states.extend(size.map(|it| (key.clone(), it.into())));
        conflicts.insert(
            key,
            json!({"count": count, "examples": shown, "settled_by_precedence": settled}),
        );
    }
    [("classes", classes), ("states", states), ("conflicts", conflicts)]
        .into_iter()
        .for_each(|(key, value)| report.fact(key, value));
    is_unambiguous
}

/// A sentence counts only once Earley's parser has found two trees for it.
fn ambiguity(cfg: &Cfg, grammar: &Grammar, is_unambiguous: bool, report: &mut Report) {
    report.section("Ambiguity");
    report.fact("ambiguous", is_unambiguous.then_some(false));
    if is_unambiguous {
        return report.line("There is none, since the grammar is in one of those classes.");
    }
    let two_trees = |word: Word| {
        let Ok(Parsed::Forest(forest)) = earley(cfg, grammar, &word, None) else { return None };
        forest.trees(cfg).filter(|trees| trees.len() == 2).map(|trees| (word, trees))
    };
    let from_conflicts = || {
        let plain = Cfg { precedence: Default::default(), ..cfg.clone() };
        let lalr = LrTable::new(&plain, grammar, Method::Lalr1).ok()?;
        let (witness, conflicts) = (Witness::new(grammar, &lalr.automaton), lalr.table.conflicts());
        let spread = conflicts.iter().step_by(conflicts.len().div_ceil(CONFLICTS_FOLLOWED).max(1));
        spread
            .filter_map(|it| witness.ambiguity(&lalr.table, it))
            .find_map(|it| two_trees([it.example.before, it.example.after].concat()))
    };
    let Some((word, trees)) =
        shortest(cfg, SENTENCES_TRIED, 10).into_iter().find_map(two_trees).or_else(from_conflicts)
    else {
        return report.line("A bounded search found no sentence with two trees. That does not prove that there is none.");
    };
    let aside = if cfg.precedence.terminals.iter().any(Option::is_some) {
        "Precedence aside, the"
    } else {
        "The"
    };
    report.line(format!(
        "{aside} grammar is ambiguous: `{}` has these two trees.",
        cfg.sentence(&word)
    ));
    let texts: Vec<String> = trees.iter().map(|tree| tree.bracketed(cfg)).collect();
    texts.iter().for_each(|text| report.line(text));
    report.pictures.extend(
        ["tree", "other_tree"]
            .into_iter()
            .zip(trees.iter().map(|tree| tree.outline(cfg, |_| String::new()).graph())),
    );
    report.fact("ambiguous", true);
    report.fact("ambiguity", json!({"sentence": cfg.sentence(&word), "trees": texts}));
}
