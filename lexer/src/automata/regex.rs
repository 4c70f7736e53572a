//! Regular expressions.

use super::CharSet;

/// An arena of regular expressions. A part may be shared, and always comes before its users.
#[derive(Clone, Debug, Default)]
pub struct Regexes {
    nodes: Vec<Regex>,
}

/// An index into [`Regexes`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct RegexId(u32);

/// One expression, whose parts are in the same arena.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Regex {
    /// One character of the set.
    Set(CharSet),
    /// The parts in turn. With no part, the empty word.
    Sequence(Vec<RegexId>),
    /// One of the parts. With no part, nothing matches.
    Choice(Vec<RegexId>),
    Optional(RegexId),
    Star(RegexId),
    Plus(RegexId),
    /// What a DFA accepts. For each state: whether it accepts, and its moves.
    Automaton {
        start: usize,
        states: Vec<(bool, Vec<(CharSet, usize)>)>,
    },
}

/// Longer texts are of no use in a message, and sharing could make them exponentially long.
const LONGEST_FIXED_TEXT: usize = 60;

impl Regexes {
    /// Adds an expression whose parts are already in this arena.
    pub fn add(&mut self, regex: Regex) -> RegexId {
        self.nodes.push(regex);
        RegexId(self.nodes.len() as u32 - 1)
    }

    /// Adds the expression that matches exactly `text`.
    pub fn literal(&mut self, text: &str) -> RegexId {
        let parts = text.chars().map(|each| self.add(Regex::Set(CharSet::single(each)))).collect();
        self.add(Regex::Sequence(parts))
    }

    /// For each of `roots` that is a fixed text or a choice of fixed texts, the first such text.
    pub(crate) fn fixed_texts(&self, roots: &[RegexId]) -> Vec<Option<String>> {
        let texts = self.fold(|regex, texts: &[Option<String>]| {
            let text_of = |part: &RegexId| texts[part.0 as usize].as_deref();
            let text: String = match regex {
                Regex::Set(set) => set.only()?.into(),
                Regex::Sequence(parts) => parts.iter().map(text_of).collect::<Option<_>>()?,
                Regex::Choice(parts) if parts.iter().all(|part| text_of(part).is_some()) => {
                    text_of(parts.first()?)?.into()
                }
                _ => return None,
            };
            if text.len() <= LONGEST_FIXED_TEXT { Some(text) } else { None }
        });
        roots.iter().map(|root| texts[root.0 as usize].clone()).collect()
    }

    /// For each of `roots`, bounds on the number of characters in a match; `u32::MAX` is no bound.
    pub fn lengths(&self, roots: &[RegexId]) -> Vec<(u32, u32)> {
        let lengths = self.fold(|regex, lengths: &[(u32, u32)]| {
            let length = |part: &RegexId| lengths[part.0 as usize];
            match regex {
                Regex::Set(_) => (1, 1),
                Regex::Sequence(parts) => parts.iter().map(length).fold((0, 0), |sum, next| {
                    (next.0.saturating_add(sum.0), next.1.saturating_add(sum.1))
                }),
                Regex::Choice(parts) => {
                    let widen = |a: (u32, u32), b: (u32, u32)| (a.0.min(b.0), a.1.max(b.1));
                    parts.iter().map(length).fold((u32::MAX, 0), widen)
                }
                Regex::Optional(part) => (0, length(part).1),
                Regex::Star(_) | Regex::Automaton { .. } => (0, u32::MAX),
                Regex::Plus(part) => (length(part).0, u32::MAX),
            }
        });
        roots.iter().map(|root| lengths[root.0 as usize]).collect()
    }

    /// Computes a fact about every expression from the facts about the earlier ones.
    fn fold<T>(&self, fact: impl Fn(&Regex, &[T]) -> T) -> Vec<T> {
        let mut facts = Vec::with_capacity(self.nodes.len());
        for regex in &self.nodes {
            facts.push(fact(regex, &facts));
        }
        facts
    }
}

impl std::ops::Index<RegexId> for Regexes {
    type Output = Regex;

    fn index(&self, id: RegexId) -> &Regex {
        &self.nodes[id.0 as usize]
    }
}
