//! What a source is read with: a built-in language, or a user's grammar.

use std::sync::Arc;

use etape_grammar::Tables;
use etape_lexer::{Diagnostic, Phase, Source};
use serde::{Deserialize, Serialize};

use crate::Language;

/// What a source is read with: a built-in language, or a user's grammar.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(into = "Saved", try_from = "Saved")]
pub struct Syntax(Kind);

#[derive(Clone, Debug, PartialEq)]
enum Kind {
    BuiltIn(Language),
    Grammar(Arc<(Source, Tables)>),
}

/// A saved file holds the grammar's text, and so needs no other file.
#[derive(Serialize, Deserialize)]
enum Saved {
    BuiltIn(Language),
    Grammar(Source),
}

impl Syntax {
    /// The language of a grammar that targets the core tree. The result is `None` exactly when a
    /// diagnostic is an error.
    pub fn from_grammar(grammar: &Source) -> (Option<Syntax>, Vec<Diagnostic>) {
        let (tables, mut diagnostics) = etape_grammar::compile(grammar);
        if tables.as_ref().is_some_and(|tables| !(tables.targets_core() && tables.can_parse())) {
            let message = format!(
                "`{}` does not target the core tree, so its programs have no meaning",
                grammar.name
            );
            let hint = "end it with `Abstract Syntax Tree Core;`, and build that tree with transformations";
            diagnostics.insert(0, Diagnostic::error(Phase::Grammar, message).hint(hint));
            return (None, diagnostics);
        }
        (
            tables.map(|tables| Syntax(Kind::Grammar(Arc::new((grammar.clone(), tables))))),
            diagnostics,
        )
    }

    pub(crate) fn language(&self) -> Option<Language> {
        match self.0 {
            Kind::BuiltIn(language) => Some(language),
            Kind::Grammar(_) => None,
        }
    }

    /// Whether a pasted character is read as the text that it stands for. OCaml forbids that, and a
    /// user's grammar says for itself what its characters are.
    pub(crate) fn reads_pasted_text(&self) -> bool {
        self.language().is_some_and(|language| language != Language::Ml)
    }

    pub(crate) fn tables(&self) -> &Tables {
        match &self.0 {
            Kind::BuiltIn(language) => language.tables(),
            Kind::Grammar(grammar) => &grammar.1,
        }
    }
}

impl From<Language> for Syntax {
    fn from(language: Language) -> Self {
        Syntax(Kind::BuiltIn(language))
    }
}

impl From<Syntax> for Saved {
    fn from(syntax: Syntax) -> Self {
        match syntax.0 {
            Kind::BuiltIn(language) => Saved::BuiltIn(language),
            Kind::Grammar(grammar) => Saved::Grammar(grammar.0.clone()),
        }
    }
}

impl TryFrom<Saved> for Syntax {
    type Error = &'static str;

    fn try_from(saved: Saved) -> Result<Self, Self::Error> {
        match saved {
            Saved::BuiltIn(language) => Ok(language.into()),
            Saved::Grammar(grammar) => {
                Syntax::from_grammar(&grammar).0.ok_or("the grammar has errors")
            }
        }
    }
}
