//! A context-free grammar as its author has it: with no added start rule, and no end marker.

use std::rc::Rc;

use etape_grammar::Tables;
use etape_grammar::cfg::{Grammar, Nonterminal, Precedence, Rule, Symbol, Terminal};
use etape_lexer::{Diagnostic, Phase, Retyped, Source, Span};
use rustc_hash::FxHashSet;

use crate::pasted::{located, naming, retyped};
use crate::read::glued::cut_at_signs;
use crate::read::is_empty_word;
use crate::{Result, spaced, span};

/// A context-free grammar, which [`Written::context_free`](crate::Written::context_free) gives.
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

pub(crate) struct Token {
    pub(crate) terminal: Terminal,
    pub(crate) span: Span,
    /// As it is read, which a pasted character may make differ from the input.
    pub(crate) text: String,
}

impl Cfg {
    /// The grammar for the LR construction. Its rules keep their numbers, and a start rule may follow them.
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
            Symbol::Terminal(terminal) => &self.terminals[terminal.index()],
            Symbol::Nonterminal(nonterminal) => &self.nonterminals[nonterminal.index()],
        }
    }

    pub(crate) fn sentence(&self, word: &[Terminal]) -> String {
        spaced(word.iter().map(|terminal| &self.terminals[terminal.index()]))
    }

    /// As a `.cfg` file, the start first.
    pub(crate) fn lines(&self) -> Vec<String> {
        let mut bodies = vec![Vec::new(); self.nonterminals.len()];
        let terminals = self.quoted();
        let name = |&symbol: &Symbol| {
            symbol.terminal().map_or(self.name(symbol), |terminal| &terminals[terminal.index()])
        };
        for rule in &self.rules {
            bodies[rule.head.index()].push(spaced(rule.body.iter().map(name)));
        }
        let heads =
            std::iter::once(self.start).chain(self.heads().filter(|&head| head != self.start));
        heads
            .filter(|head| !bodies[head.index()].is_empty())
            .map(|head| {
                format!(
                    "{} -> {}",
                    self.name(Symbol::Nonterminal(head)),
                    bodies[head.index()].join(" | ")
                )
            })
            .collect()
    }

    /// Each terminal, in quotes if it would be read as something else.
    fn quoted(&self) -> Vec<String> {
        let heads: FxHashSet<&str> = self.nonterminals.iter().map(String::as_str).collect();
        let is_head = |name: &str| heads.contains(name);
        let quoted = |name: &String| {
            let is_awkward = name.contains(|c: char| c.is_whitespace() || c == '|')
                || name.starts_with(['\'', '"', '#'])
                || is_empty_word(name)
                || cut_at_signs(name, is_head).into_iter().any(is_head)
                || name.matches(char::is_uppercase).any(|letter| heads.contains(letter));
            match (is_awkward, name.contains('\'')) {
                (false, _) => name.clone(),
                (true, false) => format!("'{name}'"),
                (true, true) => format!("\"{name}\""),
            }
        };
        self.terminals.iter().map(quoted).collect()
    }

    /// Whether the input is made of its terminals, in whatever order.
    pub fn scans(&self, input: &Source) -> bool {
        self.scan(input).is_ok()
    }

    pub(crate) fn scan(&self, input: &Source) -> Result<Vec<Token>> {
        let Some(scanner) = &self.scanner else { return scan_names(&self.terminals, input) };
        let (tokens, errors) = scanner.scan(&input.text);
        if let Some(error) = errors.into_iter().next() {
            return Err(error.into());
        }
        let token = |token: &etape_lexer::Token| Token {
            terminal: Terminal(token.kind),
            span: token.span,
            text: input.slice(token.span).to_owned(),
        };
        Ok(tokens.iter().map(token).collect())
    }
}

/// Terminals need no spaces between them: the longest name that fits is taken.
pub(crate) fn scan_names(names: &[String], input: &Source) -> Result<Vec<Token>> {
    let plain = retyped(&input.text);
    scan_with(&plain, |rest| longest_name(names, rest))
}

/// The index and the length of the longest of these names that `text` starts with.
fn longest_name(names: &[String], text: &str) -> Option<(usize, usize)> {
    names
        .iter()
        .enumerate()
        .filter(|(_, name)| text.starts_with(name.as_str()))
        .map(|(index, name)| (index, name.len()))
        .max_by_key(|&(_, length)| length)
}

/// The search for the end of an unknown word looks at this many characters.
const LONGEST_BLAMED: usize = 100;

/// What books write after the last terminal of a word.
const END_MARKERS: [&str; 3] = ["$", "⊣", "⊢"];

/// `next` gives the terminal that a text starts with, and its length. A lone `ε` is the empty word,
/// and an end marker is left out, unless they are terminals.
pub(crate) fn scan_with(
    plain: &Retyped,
    next: impl Fn(&str) -> Option<(usize, usize)>,
) -> Result<Vec<Token>> {
    const LONGEST_INPUT: usize = 20_000;
    let mut tokens = Vec::new();
    let mut rest = plain.text().trim_start();
    let is_end = |text: &str| {
        END_MARKERS.contains(&text.trim())
            && next(text.trim()).is_none_or(|(_, length)| length == 0)
    };
    let whole = rest.trim_end();
    let unmarked = whole.char_indices().last().filter(|&(at, _)| is_end(&whole[at..]));
    let stem = unmarked.map_or(whole, |(at, _)| whole[..at].trim_end());
    if is_empty_word(stem) && next(stem).is_none_or(|(_, length)| length < stem.len()) {
        return Ok(Vec::new());
    }
    while !rest.is_empty() && !is_end(rest) {
        let at = plain.text().len() - rest.len();
        let unknown = || {
            let word = unknown_word(rest, |text| next(text).is_some_and(|(_, length)| length > 0));
            let message = naming(format!("`{word}` is not a terminal"), word);
            located(
                plain,
                Diagnostic::error(Phase::Syntax, message).at(span(at, word.len()), "").into(),
            )
        };
        let (terminal, length) =
            next(rest).filter(|&(_, length)| length > 0).ok_or_else(unknown)?;
        if tokens.len() == LONGEST_INPUT {
            return Err(Diagnostic::error(
                Phase::Limit,
                format!("the input passes the limit of {LONGEST_INPUT} terminals"),
            )
            .into());
        }
        tokens.push(Token {
            terminal: Terminal(terminal as u32),
            span: span(at, length).origin_in(plain),
            text: rest[..length].to_owned(),
        });
        rest = rest[length..].trim_start();
    }
    Ok(tokens)
}

/// What a text that starts with no terminal is blamed for: its first word, up to any sign that is one.
fn unknown_word(text: &str, starts_with_terminal: impl Fn(&str) -> bool) -> &str {
    let word = text.split_whitespace().next().unwrap_or(text);
    for (at, character) in word.char_indices().skip(1).take(LONGEST_BLAMED) {
        if !character.is_alphanumeric() && starts_with_terminal(&word[at..]) {
            return &word[..at];
        }
    }
    word
}
