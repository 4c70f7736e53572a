//! Grammars in each notation that people write them in.

pub(crate) mod glued;
pub(crate) mod lines;
pub(crate) mod suspicions;
mod yacc;

use etape_grammar::cfg::{Level, Nonterminal, Precedence, Rule, Symbol, Terminal};
use etape_lexer::scanner::describe_character;
use etape_lexer::{Diagnostic, Retyped, Source, Span};
use rustc_hash::FxHashMap;

use crate::pasted::{is_garbled, located, retyped, retyped_code};
use crate::{Cfg, Result, fault};

/// A way to write a grammar.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Notation {
    /// A rule a line, with spaces between symbols.
    Cfg,
    /// A rule a line, in which each letter is a symbol.
    Letters,
    /// Each rule ends with a full stop.
    Grammophone,
    /// That of yacc and Bison, whose code is skipped.
    Yacc,
    /// That of SableCC 3, with its tokens.
    SableCc,
}

/// A grammar of any of Chomsky's types.
pub struct Written {
    pub(crate) content: Content,
    warnings: Vec<Diagnostic>,
}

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

impl Word {
    /// Whether it is this text, with no quotes.
    pub(crate) fn is(&self, text: &str) -> bool {
        !self.is_quoted && self.text == text
    }
}

#[derive(Clone)]
pub(crate) struct Production {
    pub(crate) left: Vec<Word>,
    pub(crate) right: Vec<Word>,
}

pub(crate) fn is_empty_word(text: &str) -> bool {
    ["ε", "epsilon"].contains(&text)
}

const MOST_SYMBOLS: usize = 5000;

impl Notation {
    /// By the extension or, failing that, by the text.
    pub fn of(source: &Source) -> Notation {
        let extension = source
            .name
            .rsplit_once('.')
            .map_or("", |(_, extension)| extension)
            .to_ascii_lowercase();
        let text = retyped(&source.text).text().to_owned();
        let lines = || lines::lines_of(&text).map(|(_, line)| line.trim_end());
        let is_rule = |line: &str| {
            lines::split_at_arrow(line).is_some_and(|(left, _)| !left.contains(['{', '/', '=']))
        };
        match extension.as_str() {
            "cfg" => Notation::Cfg,
            "y" | "yy" => Notation::Yacc,
            "sablecc" => Notation::SableCc,
            _ if lines().any(|line| line == "%%") => Notation::Yacc,
            _ if !lines().next().is_some_and(is_rule) => Notation::SableCc,
            _ if lines().last().is_some_and(|line| line.ends_with('.')) => Notation::Grammophone,
            _ => Notation::Cfg,
        }
    }
}

impl Written {
    /// Only a SableCC grammar can have several errors.
    pub fn read(
        source: &Source,
        notation: Notation,
    ) -> std::result::Result<Written, Vec<Diagnostic>> {
        let plain = if notation == Notation::Yacc {
            retyped_code(&source.text)
        } else {
            retyped(&source.text)
        };
        let mut warnings = Vec::new();
        let classify = |productions: Vec<Production>| {
            warnings = suspicions::about(plain.text(), &productions, notation == Notation::Letters);
            classify(productions, &plain)
        };
        let content = match notation {
            Notation::SableCc => return from_sablecc(source),
            Notation::Yacc => yacc::read(&plain).map(|cfg| Content::ContextFree(Box::new(cfg))),
            Notation::Grammophone => lines::read_grammophone(&plain).and_then(classify),
            _ => lines::read(&plain, notation == Notation::Letters).and_then(classify),
        };
        for warning in &mut warnings {
            warning.relocate(&plain);
        }
        Ok(Written { content: content.map_err(|error| vec![*located(&plain, error)])?, warnings })
    }

    /// About what was likely meant otherwise than it is read.
    pub fn warnings(&self) -> &[Diagnostic] {
        &self.warnings
    }

    /// An error if some left side has several symbols.
    pub fn context_free(&self) -> Result<&Cfg> {
        match &self.content {
            Content::ContextFree(cfg) => Ok(cfg),
            Content::General(all) => {
                let left = all
                    .iter()
                    .map(|production| &production.left)
                    .find(|left| left.len() > 1)
                    .map(|left| left[0].span.to(left[left.len() - 1].span));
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

fn classify(mut productions: Vec<Production>, plain: &Retyped) -> Result<Content> {
    if productions.iter().all(|production| production.left.len() == 1) {
        return Ok(Content::ContextFree(Box::new(numbered(&productions, plain)?)));
    }
    check_spelling(
        productions.iter().flat_map(|production| production.left.iter().chain(&production.right)),
        plain,
    )?;
    for word in productions.iter_mut().flat_map(|production| &mut production.left) {
        word.span = word.span.origin_in(plain);
    }
    Ok(Content::General(productions))
}

/// Refuses the symbols that could only be guessed at.
pub(crate) fn check_spelling<'a>(
    words: impl IntoIterator<Item = &'a Word>,
    plain: &Retyped,
) -> Result<()> {
    let mut quoted = FxHashMap::default();
    for word in words {
        if let Some(garbled) = word.text.chars().find(|&character| is_garbled(character)) {
            let message = format!("{} is no character of a symbol", describe_character(garbled));
            return Err(fault(word.span, message).hint("type the symbol again").into());
        } else if !word.is_quoted {
            continue;
        }
        let inside = Span::new(word.span.start + 1, word.span.end - 1);
        let own = plain.replaced(inside.range()).map(|(character, _)| character);
        let earlier = *quoted.entry(&word.text).or_insert(own);
        if let Some(character) = own.or(earlier).filter(|_| own != earlier) {
            let message = format!(
                "two terminals are both read as `{}`, though only one has {}",
                word.text,
                describe_character(character)
            );
            return Err(fault(word.span, message).hint("spell them alike, or rename one").into());
        }
    }
    Ok(())
}

/// The heads are the nonterminals, and the first is the start.
pub(crate) fn numbered(productions: &[Production], plain: &Retyped) -> Result<Cfg> {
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
    check_spelling(
        productions.iter().flat_map(|production| production.left.iter().chain(&production.right)),
        plain,
    )?;
    let mut heads = FxHashMap::default();
    let mut nonterminals = Vec::new();
    let mut known = FxHashMap::default();
    let mut terminals = Vec::new();
    let numbers: Vec<u32> = productions
        .iter()
        .map(|production| number(&mut heads, &mut nonterminals, &production.left[0].text))
        .collect();
    let mut rules = Vec::new();
    for (production, head) in productions.iter().zip(numbers) {
        let body = production.right.iter().map(|word| {
            match heads.get(word.text.as_str()).filter(|_| !word.is_quoted) {
                Some(&index) => Symbol::Nonterminal(Nonterminal(index)),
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
    terminals[rule.body.iter().rev().find_map(|symbol| symbol.terminal())?.index()]
}

fn from_sablecc(source: &Source) -> std::result::Result<Written, Vec<Diagnostic>> {
    let (grammar, precedence, scanner) = etape_grammar::plain_rules(source)?;
    let names = |count, symbol: fn(u32) -> Symbol| {
        (0..count as u32).map(|index| grammar.name(symbol(index)).to_owned()).collect::<Vec<_>>()
    };
    let mut nonterminals =
        names(grammar.nonterminal_count(), |index| Symbol::Nonterminal(Nonterminal(index)));
    let mut rules = grammar.rules().to_vec();
    let mut start = grammar.rule(grammar.start_rule()).head;
    // The start rule that the generator adds is no part of what was written.
    if grammar.start_rule().index() + 1 == rules.len()
        && start.index() + 1 == nonterminals.len()
        && let [Symbol::Nonterminal(own)] = grammar.rule(grammar.start_rule()).body[..]
    {
        start = own;
        rules.pop();
        nonterminals.pop();
    }
    let terminals = names(grammar.terminal_count() - 1, |index| Symbol::Terminal(Terminal(index)));
    let cfg =
        Cfg { terminals, nonterminals, rules, start, precedence, scanner: Some(scanner.into()) };
    Ok(Written {
        content: Content::ContextFree(Box::new(cfg)),
        warnings: etape_grammar::warnings(source),
    })
}
