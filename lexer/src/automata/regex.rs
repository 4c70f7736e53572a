//! Regular expressions.

use super::CharSet;

/// An arena of regular expressions. A part may be shared, and always comes before its users.
#[derive(Clone, Debug, Default)]
pub struct Regexes {
    nodes: Vec<Regex>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct RegexId(u32);

#[derive(Clone, Debug, PartialEq, Eq)]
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
    pub fn fixed_texts(&self, roots: &[RegexId]) -> Vec<Option<String>> {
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
            (text.len() <= LONGEST_FIXED_TEXT).then_some(text)
        });
        roots.iter().map(|root| texts[root.0 as usize].clone()).collect()
    }

    /// For each of `roots`, whether it matches the empty word.
    pub fn nullable(&self, roots: &[RegexId]) -> Vec<bool> {
        let nullable = self.fold(|regex, nullable: &[bool]| match regex {
            Regex::Set(_) => false,
            Regex::Sequence(parts) => parts.iter().all(|part| nullable[part.0 as usize]),
            Regex::Choice(parts) => parts.iter().any(|part| nullable[part.0 as usize]),
            Regex::Optional(_) | Regex::Star(_) => true,
            Regex::Plus(part) => nullable[part.0 as usize],
        });
        roots.iter().map(|root| nullable[root.0 as usize]).collect()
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
