//! The shortest words that symbols derive.

use super::{Grammar, Symbol, Terminal};

/// A sequence of terminals.
pub type Word = Vec<Terminal>;

/// Shortest words can be exponentially long. One longer than this counts as none.
const LONGEST_WORD: usize = 200;

/// For each nonterminal, a shortest word that it derives.
#[derive(Clone, Debug)]
pub struct Shortest(Vec<Option<Word>>);

impl Shortest {
    /// Finds the words of all the nonterminals.
    pub fn new(grammar: &Grammar) -> Self {
        Self(least_words(grammar, |known, body| join(body, |symbol| word_of(known, symbol))))
    }

    /// A shortest word that `symbols` derive, unless there is none or it is very long.
    pub fn of(&self, symbols: &[Symbol]) -> Option<Word> {
        join(symbols, |symbol| word_of(&self.0, symbol))
    }

    /// The shortest words among those that start with `first`.
    pub(super) fn starting_with(&self, grammar: &Grammar, first: Terminal) -> Starting<'_> {
        let words = least_words(grammar, |known, body| self.with_first(known, first, body));
        Starting { shortest: self, first, words }
    }

    fn with_first(
        &self,
        known: &[Option<Word>],
        first: Terminal,
        symbols: &[Symbol],
    ) -> Option<Word> {
        let mut best: Option<Word> = None;
        for (at, &symbol) in symbols.iter().enumerate() {
            let start = word_of(known, symbol).filter(|word| word.first() == Some(&first));
            let word = start.and_then(|start| Some([start, self.of(&symbols[at + 1..])?].concat()));
            best = best.into_iter().chain(word).min_by_key(Vec::len);
            if word_of(&self.0, symbol).is_none_or(|word| !word.is_empty()) {
                break;
            }
        }
        best.filter(|word| word.len() <= LONGEST_WORD)
    }
}

/// For each nonterminal, a shortest word that it derives and that starts with one terminal.
pub(super) struct Starting<'a> {
    shortest: &'a Shortest,
    pub(super) first: Terminal,
    words: Vec<Option<Word>>,
}

impl Starting<'_> {
    pub(super) fn of(&self, symbols: &[Symbol]) -> Option<Word> {
        self.shortest.with_first(&self.words, self.first, symbols)
    }
}

/// Improves each nonterminal's word by its rules, looking again only at the rules that use one
/// that has changed.
fn least_words(
    grammar: &Grammar,
    by_rule: impl Fn(&[Option<Word>], &[Symbol]) -> Option<Word>,
) -> Vec<Option<Word>> {
    let mut uses = vec![Vec::new(); grammar.nonterminal_count()];
    for rule in grammar.rules() {
        for used in rule.body.iter().filter_map(|symbol| symbol.nonterminal()) {
            uses[used.index()].push(rule);
        }
    }
    let mut words: Vec<Option<Word>> = vec![None; grammar.nonterminal_count()];
    let mut pending: std::collections::VecDeque<_> = grammar.rules().iter().collect();
    while let Some(rule) = pending.pop_front() {
        let Some(word) = by_rule(&words, &rule.body) else { continue };
        let known = &mut words[rule.head.index()];
        if known.as_ref().is_none_or(|known| word.len() < known.len()) {
            *known = Some(word);
            pending.extend(&uses[rule.head.index()]);
        }
    }
    words
}

fn word_of(known: &[Option<Word>], symbol: Symbol) -> Option<Word> {
    match symbol {
        Symbol::Terminal(terminal) => Some(vec![terminal]),
        Symbol::Nonterminal(nonterminal) => known[nonterminal.index()].clone(),
    }
}

fn join(symbols: &[Symbol], word_of: impl Fn(Symbol) -> Option<Word>) -> Option<Word> {
    symbols.iter().try_fold(Vec::new(), |mut word, &symbol| {
        word.extend(word_of(symbol)?);
        if word.len() <= LONGEST_WORD { Some(word) } else { None }
    })
}
