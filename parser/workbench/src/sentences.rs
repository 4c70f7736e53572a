//! The sentences of a grammar, by length.

use std::collections::BTreeSet;

use etape_draw::Report;
use etape_grammar::cfg::{Symbol, Terminal, Word};
use etape_lexer::{Budget, TooLarge};

use crate::{Cfg, counted, limits};

type Words = BTreeSet<Word>;

struct Sentences<'a> {
    cfg: &'a Cfg,
    /// Only this many words are kept of each set, the first in the order of the terminals.
    most: usize,
    /// By length, then by nonterminal.
    of_symbol: Vec<Vec<Words>>,
    /// By length, by rule, and by the number of its symbols that have been taken.
    of_prefix: Vec<Vec<Vec<Words>>>,
    words: Budget,
    steps: Budget,
}

impl<'a> Sentences<'a> {
    fn new(cfg: &'a Cfg, most: usize) -> Self {
        Sentences {
            cfg,
            most,
            of_symbol: Vec::new(),
            of_prefix: Vec::new(),
            words: limits::SENTENCE_WORDS.budget(),
            steps: limits::SENTENCE_STEPS.budget(),
        }
    }

    /// Those of length 0 at the first call, then of length 1, and so on.
    fn next_length(&mut self) -> Result<&Words, TooLarge> {
        let length = self.of_symbol.len();
        let rules = &self.cfg.rules;
        self.of_symbol.push(vec![Words::new(); self.cfg.nonterminals.len()]);
        self.of_prefix
            .push(rules.iter().map(|rule| vec![Words::new(); rule.body.len() + 1]).collect());
        if length == 0 {
            // The empty prefix of each rule derives the empty word.
            for prefixes in &mut self.of_prefix[0] {
                prefixes[0].insert(Word::new());
            }
        }
        // A word may come whole from one symbol, whose own words of this length are still growing.
        let mut splits: Vec<usize> = (0..=length).collect();
        let mut has_grown = true;
        while std::mem::take(&mut has_grown) {
            for (index, rule) in rules.iter().enumerate().rev() {
                self.steps.spend(1 + rule.body.len() * splits.len())?;
                for (dot, &symbol) in rule.body.iter().enumerate() {
                    for &split in &splits {
                        let joined = self.joined((split, index, dot), symbol, length)?;
                        add(&mut self.of_prefix[length][index][dot + 1], joined, self.most);
                    }
                }
                let whole = self.of_prefix[length][index][rule.body.len()].iter().cloned();
                has_grown |= add(&mut self.of_symbol[length][rule.head.index()], whole, self.most);
            }
            splits = vec![0, length];
        }
        Ok(&self.of_symbol[length][self.cfg.start.index()])
    }

    /// The words of this length that are those of a prefix, and then one of `symbol`.
    fn joined(
        &mut self,
        (split, rule, dot): (usize, usize, usize),
        symbol: Symbol,
        length: usize,
    ) -> Result<Vec<Word>, TooLarge> {
        let before = &self.of_prefix[split][rule][dot];
        let rest = length - split;
        let single = Words::from_iter(
            symbol
                .terminal()
                .filter(|_| rest == 1 && !before.is_empty())
                .map(|terminal| vec![terminal]),
        );
        let after =
            symbol.nonterminal().map_or(&single, |head| &self.of_symbol[rest][head.index()]);
        let count = before.len().saturating_mul(after.len()).min(self.most);
        self.words.spend(count)?;
        self.steps.spend(count * length)?;
        let all = before
            .iter()
            .flat_map(|left| after.iter().map(move |right| [&left[..], right].concat()));
        Ok(all.take(count).collect())
    }
}

/// Tells whether the set has changed.
fn add(set: &mut Words, words: impl IntoIterator<Item = Word>, most: usize) -> bool {
    let mut has_changed = false;
    for word in words {
        if (set.len() < most || set.last().is_some_and(|last| word < *last)) && set.insert(word) {
            has_changed = true;
            if set.len() > most {
                set.pop_last();
            }
        }
    }
    has_changed
}

/// The first few, by length.
pub(crate) fn shortest(cfg: &Cfg, count: usize, longest: usize) -> Vec<Word> {
    let mut sentences = Sentences::new(cfg, count);
    let mut found = Vec::new();
    for _ in 0..=longest {
        let Ok(words) = sentences.next_length() else { break };
        found.extend(words.iter().take(count - found.len()).cloned());
        if found.len() == count {
            break;
        }
    }
    found
}

/// Looks for a shortest word of one language and not of the other. Tells whether there is one.
pub fn compare(grammars: [(&str, &Cfg); 2], longest: usize) -> (Report, bool) {
    let mut report = Report::default();
    let mut both = grammars.map(|(_, cfg)| Sentences::new(cfg, usize::MAX));
    let mut total = 0;
    for length in 0..=longest {
        let named = |side: usize, words: &Words| -> BTreeSet<String> {
            words.iter().map(|word: &Vec<Terminal>| grammars[side].1.sentence(word)).collect()
        };
        let sets = match [0, 1].map(|side| both[side].next_length().map(|words| named(side, words)))
        {
            [Ok(ours), Ok(theirs)] => [ours, theirs],
            [Err(refusal), _] | [_, Err(refusal)] => {
                report.line(format!("The search stops at length {length}: {refusal}."));
                break;
            }
        };
        if let Some((side, word)) =
            (0..2).find_map(|side| Some((side, sets[side].difference(&sets[1 - side]).next()?)))
        {
            report.line(format!(
                "The languages differ: `{word}` is in that of {}, and not in that of {}.",
                grammars[side].0,
                grammars[1 - side].0
            ));
            let side = ["first", "second"][side];
            report.fact("difference", serde_json::json!({"word": word, "in": side}));
            return (report, true);
        }
        total += sets[0].len();
        report.fact("agree_up_to", length);
        if length == longest {
            report.line(format!(
                "The languages have the same {} of up to {}.",
                counted(total, "word"),
                counted(length, "terminal")
            ));
        }
    }
    report.line("No shorter word tells them apart. That does not prove that they are equal.");
    report.fact("difference", serde_json::Value::Null);
    (report, false)
}
