//! A context-free grammar as its author has it: with no added start rule, and no end marker.

use std::rc::Rc;

use etape_grammar::Tables;
use etape_grammar::cfg::{Grammar, Nonterminal, Precedence, Rule, Symbol, Terminal};
use etape_lexer::{Diagnostic, Phase, Source, Span};

use crate::{Result, spaced, span};

#[derive(Clone)]
pub struct Cfg {
    pub(crate) terminals: Vec<String>,
    pub(crate) nonterminals: Vec<String>,
    pub(crate) rules: Vec<Rule>,
    pub(crate) start: Nonterminal,
    pub(crate) precedence: Precedence,
    /// The tokens of a SableCC grammar. Any other has the names of its terminals for its input.
    pub(crate) scanner: Option<Rc<Tables>>,
}

pub(crate) type Token = (Terminal, Span);

impl Cfg {
    /// The same rules under the same numbers, and perhaps a start rule after them.
    pub(crate) fn augmented(&self) -> Grammar {
        Grammar::new(
            self.terminals.clone(),
            self.nonterminals.clone(),
            self.rules.clone(),
            self.start,
        )
    }

    pub(crate) fn heads(&self) -> impl Iterator<Item = Nonterminal> + use<> {
        (0..self.nonterminals.len() as u32).map(Nonterminal)
    }

    pub(crate) fn name(&self, symbol: Symbol) -> &str {
        match symbol {
            Symbol::Terminal(it) => &self.terminals[it.index()],
            Symbol::Nonterminal(it) => &self.nonterminals[it.index()],
        }
    }

    pub(crate) fn sentence(&self, word: &[Terminal]) -> String {
        spaced(word.iter().map(|it| &self.terminals[it.index()]))
    }

    /// As a `.cfg` file, the start first.
    pub(crate) fn lines(&self) -> Vec<String> {
        let mut bodies = vec![Vec::new(); self.nonterminals.len()];
        self.rules.iter().for_each(|rule| {
            bodies[rule.head.index()].push(spaced(rule.body.iter().map(|&it| self.quoted(it))))
        });
        let heads = std::iter::once(self.start).chain(self.heads().filter(|&it| it != self.start));
        heads
            .filter(|it| !bodies[it.index()].is_empty())
            .map(|it| {
                format!(
                    "{} -> {}",
                    self.name(Symbol::Nonterminal(it)),
                    bodies[it.index()].join(" | ")
                )
            })
            .collect()
    }

    fn quoted(&self, symbol: Symbol) -> String {
        let name = self.name(symbol);
        let is_awkward = name.contains(|c: char| c.is_whitespace() || c == '|')
            || name.starts_with(['\'', '"', '#'])
            || crate::read::is_empty_word(name);
        let holds_head = || {
            self.nonterminals.iter().any(|it| {
                it == name
                    || (it.chars().count() == 1
                        && name.contains(it.as_str())
                        && it.starts_with(char::is_uppercase))
            })
        };
        match symbol {
            Symbol::Terminal(_) if is_awkward || holds_head() => {
                if name.contains('\'') {
                    format!("\"{name}\"")
                } else {
                    format!("'{name}'")
                }
            }
            _ => name.to_owned(),
        }
    }

    /// Terminals need no spaces between them: the longest name that fits is taken.
    pub(crate) fn scan(&self, input: &Source) -> Result<Vec<Token>> {
        if let Some(scanner) = &self.scanner {
            let (tokens, errors) = scanner.scan(&input.text);
            return errors.into_iter().next().map_or_else(
                || Ok(tokens.iter().map(|it| (Terminal(it.kind), it.span)).collect()),
                |it| Err(it.into()),
            );
        } else if crate::read::is_empty_word(input.text.trim())
            && !self.terminals.iter().any(|it| it == input.text.trim())
        {
            return Ok(Vec::new());
        }
        scan_with(&input.text, |rest| longest_name(&self.terminals, rest))
    }
}

/// The index and the length of the longest of these names that `text` starts with.
pub(crate) fn longest_name(names: &[String], text: &str) -> Option<(usize, usize)> {
    names
        .iter()
        .enumerate()
        .filter(|it| text.starts_with(it.1.as_str()))
        .map(|(index, name)| (index, name.len()))
        .max_by_key(|it| it.1)
}

/// `next` gives the terminal that a text starts with, and its length.
pub(crate) fn scan_with(
    text: &str,
    next: impl Fn(&str) -> Option<(usize, usize)>,
) -> Result<Vec<Token>> {
    const LONGEST_INPUT: usize = 20_000;
    let (mut tokens, mut rest) = (Vec::new(), text.trim_start());
    while let Some(word) = rest.split_whitespace().next() {
        let at = text.len() - rest.len();
        let unknown = || {
            Diagnostic::error(Phase::Syntax, format!("`{word}` is not a terminal"))
                .at(span(at, word.len()), "")
        };
        let (terminal, length) = next(rest).filter(|it| it.1 > 0).ok_or_else(unknown)?;
        if tokens.len() == LONGEST_INPUT {
            return Err(Diagnostic::error(
                Phase::Limit,
                format!("the input passes the limit of {LONGEST_INPUT} terminals"),
            )
            .into());
        }
        tokens.push((Terminal(terminal as u32), span(at, length)));
        rest = rest[length..].trim_start();
    }
    Ok(tokens)
}
