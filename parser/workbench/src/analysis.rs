//! All that can be said of a grammar with no word to parse.

use etape_draw::Report;
use etape_grammar::cfg::{Grammar, Nonterminal, Rule, Shortest, Symbol, Terminal, Witness, Word};
use etape_lexer::TooLarge;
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
    if sentences.is_empty()
        && let Some(word) = Shortest::new(&grammar).of(&[Symbol::Nonterminal(cfg.start)])
    {
        sentences.push(word);
    }
    report.section("Shortest sentences");
    for word in &sentences {
        report.line(cfg.sentence(word));
    }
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
    let start_is_used =
        productions.iter().flat_map(|rule| &rule.right).any(|word| word.text == *start);
    // Type 1 allows `S -> ε` for a start that stands in no body.
    let is_allowed = |rule: &Production| {
        rule.right.is_empty()
            && rule.left.len() == 1
            && rule.left[0].text == *start
            && !start_is_used
    };
    let side = |words: &[crate::read::Word]| crate::spaced(words.iter().map(|word| &word.text));
    let shrinking =
        productions.iter().find(|rule| rule.right.len() < rule.left.len() && !is_allowed(rule));
    report.line(match shrinking {
        Some(rule) => format!(
            "Type 0 (unrestricted): the rule {} -> {} makes a word shorter.",
            side(&rule.left),
            side(&rule.right)
        ),
        None => "Type 1 (context-sensitive): no rule makes a word shorter.".to_owned(),
    });
    report.line("A left side has several symbols, so the grammar is not context-free, and is not analysed further.");
    report.fact("chomsky_type", if shrinking.is_some() { 0 } else { 1 });
}

fn context_free_type(cfg: &Cfg, report: &mut Report) {
    let is_terminal = |symbol: &Symbol| symbol.terminal().is_some();
    let is_right_linear =
        cfg.rules.iter().all(|rule| rule.body.iter().rev().skip(1).all(is_terminal));
    let is_left_linear = cfg.rules.iter().all(|rule| rule.body.iter().skip(1).all(is_terminal));
    report.line(match (is_right_linear, is_left_linear) {
        (true, _) => "Type 3 (regular): every rule is right-linear.",
        (_, true) => "Type 3 (regular): every rule is left-linear.",
        _ => "Type 2 (context-free).",
    });
    report.fact("chomsky_type", if is_right_linear || is_left_linear { 3 } else { 2 });
}

fn symbols(cfg: &Cfg, grammar: &Grammar, report: &mut Report) {
    let nullable = grammar.nullable();
    let productive = grammar.productive();
    let corners = grammar.left_corners();
    let with_rules = |rules: Vec<Rule>| Cfg { rules, ..cfg.clone() }.augmented();
    let is_productive = |rule: &&Rule| {
        rule.body
            .iter()
            .filter_map(|symbol| symbol.nonterminal())
            .all(|used| productive[used.index()])
    };
    let reached = with_rules(cfg.rules.iter().filter(is_productive).cloned().collect()).reachable();
    // A symbol is cyclic if it derives itself alone.
    let cycles = with_rules(unit_steps(cfg, &nullable)).left_corners();
    let properties: [(&str, &dyn Fn(usize) -> bool); 4] = [
        ("nullable", &|head| nullable[head]),
        ("useless", &|head| !productive[head] || !reached[head]),
        ("cyclic", &|head| cycles[head][head]),
        ("left_recursive", &|head| corners[head][head]),
    ];
    report.section("Nonterminals");
    report.row(["property", "which have it"]);
    for (key, holds) in properties {
        let heads = cfg.heads().filter(|head| holds(head.index()));
        let names: Vec<&str> = heads.map(|head| cfg.name(Symbol::Nonterminal(head))).collect();
        let text = if names.is_empty() { "none".to_owned() } else { names.join(" ") };
        report.row([key.replace('_', "-"), text]);
        report.fact(key, names);
    }
}

/// A rule `A -> X` for each body of `A` in which all but the symbol `X` can vanish.
fn unit_steps(cfg: &Cfg, nullable: &FixedBitSet) -> Vec<Rule> {
    let is_solid =
        |symbol: &Symbol| symbol.nonterminal().is_none_or(|used| !nullable[used.index()]);
    let mut steps = Vec::new();
    for rule in &cfg.rules {
        let solid: Vec<Symbol> = rule.body.iter().copied().filter(is_solid).collect();
        let survivors = match solid.len() {
            0 => &rule.body,
            1 => &solid,
            _ => continue,
        };
        for &symbol in survivors {
            steps.push(Rule { head: rule.head, body: vec![symbol] });
        }
    }
    steps
}

fn sets(cfg: &Cfg, grammar: &Grammar, report: &mut Report) {
    let first = grammar.first();
    let follow = grammar.follow();
    let end = grammar.name(Symbol::Terminal(grammar.end()));
    let names = |set: &FixedBitSet| {
        set.ones()
            .map(|index| grammar.name(Symbol::Terminal(Terminal(index as u32))))
            .collect::<Vec<_>>()
    };
    report.section("FIRST and FOLLOW");
    let members = first.iter().chain(&follow).map(|set| set.count_ones(..)).sum();
    if let Err(refusal) = limits::SETS.check(members) {
        report.line(format!("They are left out: {refusal}."));
        report.fact("first", Value::Null);
        report.fact("follow", Value::Null);
        return;
    }
    report.line(format!("FIRST holds no ε. FOLLOW holds {end} for the end of the input."));
    report.row(["", "FIRST", "FOLLOW"]);
    let name = |head: Nonterminal| cfg.nonterminals[head.index()].clone();
    for head in cfg.heads() {
        report.row([
            name(head),
            set(names(&first[head.index()])),
            set(names(&follow[head.index()])),
        ]);
    }
    // JSON always writes the end of the input as `$`, even where `$` is a terminal too.
    let in_json = |set: &FixedBitSet| {
        let mut members = names(set);
        members.retain(|&member| member != end);
        if set[grammar.end().index()] && !members.contains(&"$") {
            members.push("$");
        }
        Value::from(members)
    };
    for (key, sets) in [("first", &first), ("follow", &follow)] {
        let by_head = cfg.heads().map(|head| (name(head), in_json(&sets[head.index()])));
        report.fact(key, by_head.collect::<Map<_, _>>());
    }
}

/// Past this, the LR(1) automaton is not built only to count its states.
const MOST_STATES_TO_SPLIT: u64 = 1000;

/// What building the table of a method found.
struct Outcome {
    conflicts: usize,
    examples: Vec<String>,
    /// `None` for LL(1), which has no automaton.
    states: Option<usize>,
    settled_by_precedence: usize,
}

fn build_table(cfg: &Cfg, grammar: &Grammar, method: Method) -> Result<Outcome, TooLarge> {
    if method == Method::Ll1 {
        let (conflicts, examples) = LlTable::new(cfg, grammar)?.conflicts(CONFLICTS_SHOWN);
        return Ok(Outcome { conflicts, examples, states: None, settled_by_precedence: 0 });
    }
    let lr = LrTable::new(cfg, grammar, method)?;
    let (conflicts, examples) = lr.conflicts(CONFLICTS_SHOWN);
    let states = Some(lr.automaton.states.len());
    Ok(Outcome { conflicts, examples, states, settled_by_precedence: lr.table.settled_count() })
}

impl Outcome {
    fn describe(&self, method: Method, report: &mut Report) {
        let mut notes = Vec::new();
        if self.conflicts > 0 {
            notes.push(counted(self.conflicts, "conflict"));
        }
        if self.settled_by_precedence > 0 {
            notes.push(format!("precedence settles {}", self.settled_by_precedence));
        }
        let answer = if self.conflicts == 0 { "yes" } else { "no" };
        let states = self.states.map(|count| count.to_string()).unwrap_or_default();
        report.row([method.title(), answer, &states, &notes.join("; ")]);
        for example in &self.examples {
            report.row(["", "", "", example]);
        }
    }
}

/// Tells whether a class proves the grammar unambiguous.
fn classes(cfg: &Cfg, grammar: &Grammar, report: &mut Report) -> bool {
    let mut classes = Map::new();
    let mut states = Map::new();
    let mut conflicts = Map::new();
    let mut is_unambiguous = false;
    report.section("Classes");
    report.line("A start rule is added only if the start has several rules or stands in a body. No state follows");
    report.line("the end of the input. LR(0) allows no other item beside a complete one.");
    report.row(["class", "", "states", "conflicts"]);
    for method in [Method::Ll1, Method::Lr0, Method::Slr1, Method::Lalr1, Method::Lr1] {
        let key = method.name().to_owned();
        // Every LALR(1) grammar is LR(1), however many states that takes.
        let is_implied = classes.get("lalr1") == Some(&Value::Bool(true));
        let outcome = if is_implied && states["lalr1"].as_u64() > Some(MOST_STATES_TO_SPLIT) {
            Err(format!(
                "as it is LALR(1); over {MOST_STATES_TO_SPLIT} states, only `grammar table --method lr1` counts them"
            ))
        } else {
            build_table(cfg, grammar, method).map_err(|refusal| refusal.to_string())
        };
        match outcome {
            Ok(outcome) => {
                outcome.describe(method, report);
                is_unambiguous |= outcome.conflicts == 0 && outcome.settled_by_precedence == 0;
                classes.insert(key.clone(), (outcome.conflicts == 0).into());
                if let Some(count) = outcome.states {
                    states.insert(key.clone(), count.into());
                }
                let details = json!({
                    "count": outcome.conflicts,
                    "examples": outcome.examples,
                    "settled_by_precedence": outcome.settled_by_precedence,
                });
                conflicts.insert(key, details);
            }
            Err(refusal) => {
                let answer = if is_implied { "yes" } else { "unknown" };
                report.row([method.title(), answer, "", &refusal]);
                classes
                    .insert(key.clone(), if is_implied { Value::Bool(true) } else { Value::Null });
                if method != Method::Ll1 {
                    states.insert(key, Value::Null);
                }
            }
        }
    }
    report.fact("classes", classes);
    report.fact("states", states);
    report.fact("conflicts", conflicts);
    is_unambiguous
}

/// A sentence counts only once Earley's parser has found two trees for it.
fn ambiguity(cfg: &Cfg, grammar: &Grammar, is_unambiguous: bool, report: &mut Report) {
    report.section("Ambiguity");
    report.fact("ambiguous", if is_unambiguous { Value::Bool(false) } else { Value::Null });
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
        let witness = Witness::new(grammar, &lalr.automaton);
        let conflicts = lalr.table.conflicts();
        let spread = conflicts.iter().step_by(conflicts.len().div_ceil(CONFLICTS_FOLLOWED).max(1));
        spread
            .filter_map(|conflict| witness.ambiguity(&lalr.table, conflict))
            .find_map(|found| two_trees([found.example.before, found.example.after].concat()))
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
    for text in &texts {
        report.line(text);
    }
    for (name, tree) in ["tree", "other_tree"].into_iter().zip(&trees) {
        report.pictures.push((name, tree.outline(cfg, |_| String::new()).graph()));
    }
    report.fact("ambiguous", true);
    report.fact("ambiguity", json!({"sentence": cfg.sentence(&word), "trees": texts}));
}
