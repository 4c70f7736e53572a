//! The words that qualify a declaration.

use etape_lexer::Span;
use etape_surface::Id;
use etape_surface::nodes::Modifier;

use crate::checker::{Checker, error};

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Word {
    Public,
    Protected,
    Private,
    Static,
    Final,
    Abstract,
    Default,
    Override,
    ByReference,
    Variadic,
    Transient,
    Volatile,
    Strict,
    Synchronised,
    Foreign,
    Bridge,
}

/// A set of words.
#[derive(Clone, Copy, Default)]
pub(crate) struct Modifiers(u16);

/// Who may use a member, from the fewest to the most.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Access {
    Private,
    Package,
    Protected,
    Public,
}

/// The words that cannot stand together on a declaration that allows each.
const CLASHES: &[(Word, Word)] = &[
    (Word::Public, Word::Protected),
    (Word::Public, Word::Private),
    (Word::Protected, Word::Private),
    (Word::Abstract, Word::Private),
    (Word::Abstract, Word::Static),
    (Word::Abstract, Word::Final),
    (Word::Abstract, Word::Default),
    (Word::Default, Word::Static),
    (Word::Default, Word::Private),
    (Word::Final, Word::Volatile),
    (Word::Abstract, Word::Synchronised),
    (Word::Abstract, Word::Foreign),
    (Word::Foreign, Word::Strict),
];

impl Modifiers {
    pub(crate) fn has(self, word: Word) -> bool {
        self.0 >> word as u16 & 1 == 1
    }

    #[must_use]
    pub(crate) fn with(self, word: Word) -> Modifiers {
        Modifiers(self.0 | 1 << word as u16)
    }

    pub(crate) fn access(self) -> Access {
        if self.has(Word::Public) {
            Access::Public
        } else if self.has(Word::Protected) {
            Access::Protected
        } else if self.has(Word::Private) {
            Access::Private
        } else {
            Access::Package
        }
    }
}

impl Checker<'_> {
    /// Reads the modifiers of `what`, which is named at `place`. Those at fault are left out.
    pub(crate) fn modifiers(
        &mut self,
        written: &[Id<Modifier>],
        allowed: &[Word],
        what: &str,
        place: Span,
    ) -> Modifiers {
        let mut accepted: Vec<(Word, &str)> = Vec::new();
        for &modifier in written {
            let Some(word) = word_of(&self.tree.get(modifier)) else { continue };
            let text = self.text(self.symbol(modifier));
            let clashes =
                |other| CLASHES.contains(&(word, other)) || CLASHES.contains(&(other, word));
            if !allowed.contains(&word) || (word == Word::Bridge && !self.is_in_prelude()) {
                self.report(error(place, format!("{what} cannot be `{text}`")));
            } else if let Some((_, other)) = accepted.iter().find(|&&(other, _)| clashes(other)) {
                self.report(error(place, format!("{what} cannot be both `{other}` and `{text}`")));
            } else {
                accepted.push((word, text));
            }
        }
        let all = accepted.iter().fold(Modifiers::default(), |all, &(word, _)| all.with(word));
        let is_public = self.rules.public_by_default
            && allowed.contains(&Word::Public)
            && all.access() == Access::Package;
        if is_public { all.with(Word::Public) } else { all }
    }
}

fn word_of(modifier: &Modifier) -> Option<Word> {
    Some(match modifier {
        Modifier::Public { .. } => Word::Public,
        Modifier::Protected { .. } => Word::Protected,
        Modifier::Private { .. } => Word::Private,
        Modifier::Static { .. } => Word::Static,
        Modifier::Final { .. } => Word::Final,
        Modifier::Abstract { .. } => Word::Abstract,
        Modifier::Default { .. } => Word::Default,
        Modifier::Override { .. } => Word::Override,
        Modifier::ByReference { .. } => Word::ByReference,
        Modifier::Variadic { .. } => Word::Variadic,
        Modifier::Transient { .. } => Word::Transient,
        Modifier::Volatile { .. } => Word::Volatile,
        Modifier::Strict { .. } => Word::Strict,
        Modifier::Synchronised { .. } => Word::Synchronised,
        Modifier::Foreign { .. } => Word::Foreign,
        Modifier::Bridge { .. } => Word::Bridge,
        _ => return None,
    })
}
