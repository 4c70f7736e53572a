//! Parsing a word by any of seven methods, and the tables of the five that have one.

mod cyk;
mod earley;
mod forest;
mod tree;

use etape_draw::Report;
use etape_grammar::cfg::{Grammar, Symbol, Terminal};
use etape_lexer::{Diagnostic, Phase, Source, Span};
use serde_json::{Value, json};

use crate::cfg::Token;
use crate::ll::LlTable;
use crate::lr::LrTable;
use crate::{Cfg, LONGEST_TRACE, Result, Verdict, counted, spaced_up_to};
pub(crate) use earley::earley;
pub(crate) use forest::Forest;
pub(crate) use tree::{Node, Tree};

/// A way to parse.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Method {
    /// Top down, with one terminal of look-ahead.
    Ll1,
    /// Bottom up, with no look-ahead.
    Lr0,
    /// The LR(0) automaton, with FOLLOW for look-ahead.
    Slr1,
    /// The LR(0) automaton, with the look-aheads of LR(1) merged.
    Lalr1,
    /// Knuth's canonical automaton.
    Lr1,
    /// Cocke, Younger and Kasami's table, for any grammar.
    Cyk,
    /// Earley's sets, for any grammar.
    Earley,
}

impl Method {
    /// Every method, those with a table first.
    pub const ALL: &[Method] = &[
        Method::Ll1,
        Method::Lr0,
        Method::Slr1,
        Method::Lalr1,
        Method::Lr1,
        Method::Cyk,
        Method::Earley,
    ];

    /// As the command line and JSON write it.
    pub fn name(self) -> &'static str {
        ["ll1", "lr0", "slr1", "lalr1", "lr1", "cyk", "earley"][self as usize]
    }

    /// As a textbook writes it.
    pub fn title(self) -> &'static str {
        ["LL(1)", "LR(0)", "SLR(1)", "LALR(1)", "LR(1)", "CYK", "Earley"][self as usize]
    }
}

pub(crate) enum Parsed {
    Tree(Tree),
    Forest(Forest),
    /// No sentence goes on with the terminal at this position.
    Refused {
        at: usize,
        expected: Vec<Terminal>,
    },
    /// CYK cannot say where.
    NoSentence,
    TooLarge,
}

/// The steps of a deterministic parser: its stack, its position in the input, and its action.
pub(crate) struct Trace {
    is_wanted: bool,
    steps: Vec<(String, usize, String)>,
}

impl Trace {
    pub(crate) fn new(is_wanted: bool) -> Trace {
        Trace { is_wanted, steps: Vec::new() }
    }

    pub(crate) fn is_on(&self) -> bool {
        self.is_wanted && self.steps.len() <= LONGEST_TRACE
    }

    pub(crate) fn step(&mut self, stack: String, at: usize, action: String) {
        if self.is_on() {
            self.steps.push((stack, at, action));
        }
    }

    pub(crate) fn describe(&self, input: &[&str], end: &str, report: &mut Report) {
        if self.steps.is_empty() {
            return;
        }
        report.section("Trace");
        if self.steps.len() > LONGEST_TRACE {
            report.line(format!("It is cut after {LONGEST_TRACE} steps."));
        }
        report.row(["stack", "input", "action"]);
        let steps = self.steps.iter().take(LONGEST_TRACE).map(|(stack, at, action)| {
            let rest = spaced_up_to(input[*at..].iter().chain([&end]), 16);
            report.row([stack, &rest, action]);
            json!({"stack": stack, "input": rest, "action": action})
        });
        let steps: Value = steps.collect();
        report.fact("trace", steps);
    }
}

const CONFLICTS_SHOWN: usize = 5;
const EXPECTED_SHOWN: usize = 12;

/// The table of a method, with its conflicts marked.
pub fn table(cfg: &Cfg, method: Method) -> Result<Report> {
    let grammar = cfg.augmented();
    let mut report = Report::default();
    let (count, conflicts) = match method {
        Method::Cyk | Method::Earley => {
            return Err(Diagnostic::error(
                Phase::Grammar,
                format!("{} has a table only for a given word", method.title()),
            )
            .hint("use `etape grammar parse --trace`")
            .into());
        }
        Method::Ll1 => {
            let table = LlTable::new(cfg, &grammar)?;
            table.describe(&mut report)?;
            table.conflicts(LONGEST_TRACE)
        }
        _ => {
            let table = LrTable::new(cfg, &grammar, method)?;
            table.describe(&mut report)?;
            table.conflicts(LONGEST_TRACE)
        }
    };
    report.section(if count == 0 {
        format!("No conflict: the grammar is {}", method.title())
    } else {
        counted(count, "conflict")
    });
    for conflict in &conflicts {
        report.line(conflict);
    }
    if count > conflicts.len() {
        report.line(format!("The list is cut after {LONGEST_TRACE} conflicts."));
    }
    report.fact("conflicts", conflicts);
    Ok(report)
}

/// An error says that the method does not fit the grammar. A refusal points into `input`.
pub fn parse(cfg: &Cfg, method: Method, input: &Source, is_traced: bool) -> Result<Verdict> {
    let grammar = cfg.augmented();
    let mut report = Report::default();
    let mut trace = Trace::new(is_traced);
    let scanned = cfg.scan(input);
    let word: Vec<Terminal> = scanned.iter().flatten().map(|token| token.terminal).collect();
    let working = if is_traced { Some(&mut report) } else { None };
    let parsed = match method {
        Method::Cyk => cyk::cyk(cfg, &grammar, &word, working)?,
        Method::Earley => earley(cfg, &grammar, &word, working)?,
        Method::Ll1 => {
            let table = LlTable::new(cfg, &grammar)?;
            refuse_conflicts(method, table.conflicts(CONFLICTS_SHOWN))?;
            table.parse(&word, &mut trace)
        }
        _ => {
            let table = LrTable::new(cfg, &grammar, method)?;
            refuse_conflicts(method, table.conflicts(CONFLICTS_SHOWN))?;
            table.parse(&word, &mut trace, &mut ())
        }
    };
    let tokens = match scanned {
        Ok(tokens) => tokens,
        Err(error) => return Ok(Verdict { report: Report::default(), refusal: Some(*error) }),
    };
    let texts: Vec<&str> = tokens.iter().map(|token| token.text.as_str()).collect();
    trace.describe(&texts, grammar.name(Symbol::Terminal(grammar.end())), &mut report);
    let (count, trees) = match parsed.trees(cfg, &grammar, &tokens, input) {
        Ok(found) => found,
        Err(refusal) => return Ok(Verdict { report, refusal: Some(*refusal) }),
    };
    if count != "1" {
        report.section(format!("The word has {count} trees"));
    }
    for (tree, (title, key)) in trees.iter().zip([("Tree", "tree"), ("Another tree", "other_tree")])
    {
        let outline = tree.outline(cfg, |node| {
            let has_own_text = node.rule.is_none() && texts[node.start] != cfg.name(node.symbol);
            if has_own_text { texts[node.start].to_owned() } else { String::new() }
        });
        report.section(if is_traced || count != "1" { title } else { "" });
        for line in outline.text().lines() {
            report.line(line);
        }
        report.fact(key, tree.json(cfg));
        report.pictures.push((key, outline.graph()));
    }
    if is_traced {
        describe_derivations(cfg, &trees[0], &mut report);
    }
    let is_number = count.starts_with(|first: char| first.is_ascii_digit());
    report.fact("trees", if is_number { &count } else { "infinite" });
    Ok(Verdict { report, refusal: None })
}

fn refuse_conflicts(method: Method, (count, shown): (usize, Vec<String>)) -> Result<()> {
    if count == 0 {
        return Ok(());
    }
    let message =
        format!("the grammar is not {}: it has {}", method.title(), counted(count, "conflict"));
    let mut error = Diagnostic::error(Phase::Conflict, message);
    for conflict in shown {
        error = error.note(conflict);
    }
    Err(error.hint("`etape grammar parse --method earley` takes any grammar").into())
}

fn describe_derivations(cfg: &Cfg, tree: &Tree, report: &mut Report) {
    for (title, is_leftmost) in [("leftmost", true), ("rightmost", false)] {
        let forms = tree.derivation(cfg, is_leftmost);
        report.section(format!("The {title} derivation"));
        for (at, form) in forms.iter().enumerate() {
            let arrow = if at == 0 { ' ' } else { '⇒' };
            report.line(format!("{arrow} {form}"));
        }
        report.fact(title, forms);
    }
}

impl Parsed {
    /// How many trees there are, and up to two of them.
    pub(crate) fn trees(
        self,
        cfg: &Cfg,
        grammar: &Grammar,
        tokens: &[Token],
        input: &Source,
    ) -> Result<(String, Vec<Tree>)> {
        let too_many = || {
            Box::new(Diagnostic::error(
                Phase::Limit,
                format!("the tree passes the limit of {} nodes", Tree::MOST_NODES),
            ))
        };
        let (at, expected) = match self {
            Parsed::Tree(tree) => return Ok(("1".to_owned(), vec![tree])),
            Parsed::Forest(forest) => {
                return Ok((forest.count(), forest.trees(cfg).ok_or_else(too_many)?));
            }
            Parsed::TooLarge => return Err(too_many()),
            Parsed::NoSentence => {
                return Err(
                    Diagnostic::error(Phase::Syntax, "the word is not in the language").into()
                );
            }
            Parsed::Refused { at, expected } => (at, expected),
        };
        let name = |terminal: Terminal| {
            if terminal == grammar.end() {
                "the end of the input".to_owned()
            } else {
                format!("`{}`", cfg.name(Symbol::Terminal(terminal)))
            }
        };
        let end = input.text.trim_end().len() as u32;
        let (found, place) = tokens
            .get(at)
            .map_or((grammar.end(), Span::new(end, end)), |token| (token.terminal, token.span));
        let mut names: Vec<String> =
            expected.iter().copied().take(EXPECTED_SHOWN).map(name).collect();
        if expected.len() > EXPECTED_SHOWN {
            names.push("another".to_owned());
        }
        let message = match (names.pop(), names.join(", ")) {
            (None, _) => format!("no sentence goes on with {}", name(found)),
            (Some(last), others) => format!(
                "expected {others}{}{last}, but found {}",
                if others.is_empty() { "" } else { " or " },
                name(found)
            ),
        };
        Err(Diagnostic::error(Phase::Syntax, message).at(place, "").into())
    }
}
