//! Warnings about rules that are read, but likely not as their author meant them.

mod names;
mod signs;

use etape_lexer::{Diagnostic, Phase, Span};
use indexmap::{IndexMap, IndexSet};
use rustc_hash::FxHashSet;

use super::{Production, Word};
use crate::spaced;

/// What other books and tools write for `ε`.
pub(crate) const EMPTY_WORDS: [&str; 12] =
    ["λ", "Λ", "lambda", "eps", "EPS", "Epsilon", "EPSILON", "empty", "%empty", "∈", "є", "€"];

pub(crate) const MOST_WARNINGS: usize = 10;

struct Rules<'a> {
    /// The text that the words point into.
    text: &'a str,
    productions: &'a [Production],
    heads: IndexSet<&'a str>,
    /// Those with no quotes, each with its first use.
    terminals: IndexMap<&'a str, &'a Word>,
    are_letters: bool,
}

/// In the order of the text. A place gets one warning, and a warning is given once.
pub(crate) fn about(text: &str, productions: &[Production], are_letters: bool) -> Vec<Diagnostic> {
    let rules = Rules::new(text, productions, are_letters);
    let mut found = Vec::from_iter(rules.empty_word());
    found.extend(rules.comment());
    found.extend(rules.misread_signs());
    found.extend(rules.misread_names());
    found.extend(rules.repeated());

    let mut warnings: Vec<Diagnostic> = Vec::new();
    for warning in found {
        let place = warning.span().unwrap_or_default();
        let says_the_same = |earlier: &Diagnostic| {
            let overlaps = |other: Span| other.start < place.end && place.start < other.end;
            earlier.message == warning.message || earlier.span().is_some_and(overlaps)
        };
        if warnings.len() < MOST_WARNINGS && !warnings.iter().any(says_the_same) {
            warnings.push(warning);
        }
    }
    warnings.sort_by_key(Diagnostic::span);
    warnings
}

pub(crate) fn warning(place: Span, message: impl Into<String>) -> Diagnostic {
    Diagnostic::warning(Phase::Grammar, message).at(place, "")
}

fn read_as_terminal(word: &Word, mend: &str) -> Diagnostic {
    warning(word.span, format!("`{}` is read as a terminal", word.text))
        .hint(format!("{mend}; if it is a terminal, put it in quotes"))
}

fn touches(left: &Word, right: &Word) -> bool {
    left.span.end == right.span.start
}

fn joined(words: &[Word]) -> String {
    words.iter().map(|word| word.text.as_str()).collect()
}

fn span_of(words: &[Word]) -> Span {
    words.iter().map(|word| word.span).reduce(Span::to).unwrap_or_default()
}

impl<'a> Rules<'a> {
    fn new(text: &'a str, productions: &'a [Production], are_letters: bool) -> Self {
        let left_words = productions.iter().flat_map(|production| &production.left);
        let heads: IndexSet<&str> = left_words.map(|word| word.text.as_str()).collect();
        let mut terminals = IndexMap::new();
        for word in productions.iter().flat_map(|production| &production.right) {
            if !word.is_quoted && !heads.contains(word.text.as_str()) {
                terminals.entry(word.text.as_str()).or_insert(word);
            }
        }
        Rules { text, productions, heads, terminals, are_letters }
    }

    fn bodies(&self) -> impl Iterator<Item = &'a [Word]> + use<'a> {
        self.productions.iter().map(|production| production.right.as_slice())
    }

    fn is_bare_terminal(&self, word: &Word) -> bool {
        !word.is_quoted && !self.heads.contains(word.text.as_str())
    }

    fn empty_word(&self) -> Option<Diagnostic> {
        let long_bodies = self.bodies().filter(|body| body.len() > 1);
        let beside_others: FxHashSet<&str> =
            long_bodies.flatten().map(|word| &*word.text).collect();
        let word = self.terminals.values().find(|word| {
            EMPTY_WORDS.contains(&&*word.text) && !beside_others.contains(&*word.text)
        })?;
        Some(read_as_terminal(word, "the empty body is `ε`, `epsilon` or nothing"))
    }

    fn comment(&self) -> Option<Diagnostic> {
        let is_prose = |word: &Word| {
            let letters = word.text.chars().filter(|character| character.is_alphabetic());
            self.is_bare_terminal(word) && letters.count() > 2
        };
        let opens_comment = |word: &Word| {
            self.is_bare_terminal(word)
                && (word.text.starts_with('#') || word.text.starts_with("//"))
        };
        let word = self.bodies().find_map(|body| {
            let at = body.iter().position(opens_comment)?;
            if body[at..].iter().any(is_prose) { Some(&body[at]) } else { None }
        })?;
        Some(read_as_terminal(word, "a comment has a line of its own, which starts with `#`"))
    }

    fn repeated(&self) -> Vec<Diagnostic> {
        // A terminal in quotes may have the name of a nonterminal.
        let symbols = |words: &'a [Word]| -> Vec<(&str, bool)> {
            let is_head = |word: &Word| !word.is_quoted && self.heads.contains(word.text.as_str());
            words.iter().map(|word| (word.text.as_str(), is_head(word))).collect()
        };
        let mut seen = FxHashSet::default();
        let mut warnings = Vec::new();
        for Production { left, right } in self.productions {
            if !seen.insert((symbols(left), symbols(right))) {
                let [head, body] =
                    [left, right].map(|side| spaced(side.iter().map(|word| &word.text)));
                let place = span_of(if right.is_empty() { left } else { right });
                warnings.push(
                    warning(place, format!("the rule `{head} -> {body}` is written twice"))
                        .hint("remove one: as two rules, they conflict wherever they are used"),
                );
            }
        }
        warnings
    }
}
