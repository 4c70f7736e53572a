//! Grammars in each notation that people write them in.

pub(crate) mod lines;
mod yacc;

use etape_grammar::cfg::{Level, Nonterminal, Precedence, Rule, Symbol, Terminal};
use etape_lexer::{Diagnostic, Source, Span};
use rustc_hash::FxHashMap;

use crate::{Cfg, Result, fault};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Notation {
    /// A rule a line, with spaces between symbols.
    Cfg,
    /// The same, with one letter a symbol.
    Letters,
    /// Each rule ends with a full stop.
    Grammophone,
    Yacc,
    SableCc,
}

/// A grammar of any of Chomsky's types.
pub struct Written(pub(crate) Content);

pub(crate) enum Content {
    ContextFree(Box<Cfg>),
    /// Some left side has several symbols.
    General(Vec<Production>),
}

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Word {
    pub(crate) text: String,
    /// Then it is a terminal, whatever its text.
    pub(crate) is_quoted: bool,
    pub(crate) span: Span,
}

#[derive(Clone)]
pub(crate) struct Production {
    pub(crate) left: Vec<Word>,
    pub(crate) right: Vec<Word>,
}

pub(crate) fn is_empty_word(text: &str) -> bool {
    ["ε", "ϵ", "Ɛ", "epsilon"].contains(&text)
}

const MOST_SYMBOLS: usize = 5000;

impl Notation {
    /// By the extension or, failing that, by the text.
    pub fn of(source: &Source) -> Notation {
        let extension = source.name.rsplit_once('.').map_or("", |it| it.1).to_ascii_lowercase();
        let mut lines = source
            .text
            .lines()
            .map(str::trim)
            .filter(|line| !line.is_empty() && !line.starts_with('#'));
        let is_rule = |line: &str| {
            lines::split_at_arrow(line).is_some_and(|(left, _)| !left.contains(['{', '/', '=']))
        };
        match extension.as_str() {
            "cfg" => Notation::Cfg,
            "y" | "yy" => Notation::Yacc,
            "sablecc" => Notation::SableCc,
            _ if source.text.lines().any(|line| line.trim_end() == "%%") => Notation::Yacc,
            _ if !lines.clone().next().is_some_and(is_rule) => Notation::SableCc,
            _ if lines.next_back().is_some_and(|line| line.ends_with('.')) => Notation::Grammophone,
            _ => Notation::Cfg,
        }
    }
}

impl Written {
    pub fn read(
        source: &Source,
        notation: Notation,
    ) -> std::result::Result<Written, Vec<Diagnostic>> {
        let text = source.text.as_str();
        let content = match notation {
            Notation::SableCc => return from_sablecc(source),
            Notation::Yacc => yacc::read(text).map(|it| Content::ContextFree(Box::new(it))),
            Notation::Grammophone => lines::read_grammophone(text).and_then(classify),
            _ => lines::read(text, notation == Notation::Letters).and_then(classify),
        };
        content.map(Written).map_err(|error| vec![*error])
    }

    pub fn context_free(&self) -> Result<&Cfg> {
        match &self.0 {
            Content::ContextFree(cfg) => Ok(cfg),
            Content::General(all) => {
                let left = all
                    .iter()
                    .map(|it| &it.left)
                    .find(|it| it.len() > 1)
                    .map(|it| it[0].span.to(it[it.len() - 1].span));
                Err(fault(
                    left.unwrap_or_default(),
                    "the grammar is not context-free: this left side has several symbols",
                )
                .hint("`etape grammar analyze` gives its type")
                .into())
            }
        }
    }
}

fn classify(productions: Vec<Production>) -> Result<Content> {
    if productions.iter().any(|it| it.left.len() > 1) {
        Ok(Content::General(productions))
    } else {
        Ok(Content::ContextFree(Box::new(numbered(&productions)?)))
    }
}

/// The heads are the nonterminals, and the first is the start.
pub(crate) fn numbered(productions: &[Production]) -> Result<Cfg> {
    fn number<'a>(
        known: &mut FxHashMap<&'a str, u32>,
        names: &mut Vec<String>,
        name: &'a str,
    ) -> u32 {
        *known.entry(name).or_insert_with(|| {
            names.push(name.to_owned());
            names.len() as u32 - 1
        })
    }
    let (mut heads, mut nonterminals, mut known, mut terminals) = Default::default();
    let numbers: Vec<u32> = productions
        .iter()
        .map(|it| number(&mut heads, &mut nonterminals, &it.left[0].text))
        .collect();
    let mut rules = Vec::new();
    for (production, head) in productions.iter().zip(numbers) {
        let body = production.right.iter().map(|word| {
            match heads.get(word.text.as_str()).filter(|_| !word.is_quoted) {
                Some(&it) => Symbol::Nonterminal(Nonterminal(it)),
                None => Symbol::Terminal(Terminal(number(&mut known, &mut terminals, &word.text))),
            }
        });
        rules.push(Rule { head: Nonterminal(head), body: body.collect() });
    }
    if rules.is_empty() {
        return Err(
            Diagnostic::error(etape_lexer::Phase::Grammar, "the grammar has no rule").into()
        );
    } else if terminals.len().max(nonterminals.len()) > MOST_SYMBOLS {
        return Err(Diagnostic::error(
            etape_lexer::Phase::Limit,
            format!("the grammar passes the limit of {MOST_SYMBOLS} symbols of one sort"),
        )
        .into());
    }
    Ok(Cfg {
        terminals,
        nonterminals,
        rules,
        start: Nonterminal(0),
        precedence: Precedence::default(),
        scanner: None,
    })
}

/// The level of a rule is that of its last terminal, as in yacc.
fn level_of(rule: &Rule, terminals: &[Option<Level>]) -> Option<Level> {
    terminals[rule.body.iter().rev().find_map(|it| it.terminal())?.index()]
}

fn from_sablecc(source: &Source) -> std::result::Result<Written, Vec<Diagnostic>> {
    let (grammar, precedence, scanner) = etape_grammar::plain_rules(source)?;
    let names = |count, symbol: fn(u32) -> Symbol| {
        (0..count as u32).map(|it| grammar.name(symbol(it)).to_owned()).collect::<Vec<_>>()
    };
    let mut nonterminals =
        names(grammar.nonterminal_count(), |it| Symbol::Nonterminal(Nonterminal(it)));
    let (mut rules, mut start) =
        (grammar.rules().to_vec(), grammar.rule(grammar.start_rule()).head);
    // The start rule that the generator adds is no part of what was written.
    if let (true, &[Symbol::Nonterminal(own)]) = (
        grammar.start_rule().index() + 1 == rules.len() && start.index() + 1 == nonterminals.len(),
        &grammar.rule(grammar.start_rule()).body[..],
    ) {
        (start, _, _) = (own, rules.pop(), nonterminals.pop());
    }
    let terminals = names(grammar.terminal_count() - 1, |it| Symbol::Terminal(Terminal(it)));
    Ok(Written(Content::ContextFree(Box::new(Cfg {
        terminals,
        nonterminals,
        rules,
        start,
        precedence,
        scanner: Some(scanner.into()),
    }))))
}
