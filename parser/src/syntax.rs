//! What a source is read with: a built-in language, or a user's grammar.

use std::sync::Arc;

use etape_grammar::{Built, Definition, Options, Tables};
use etape_lexer::{Diagnostic, Phase, Source};
use etape_surface::{Supplied, Surface};
use serde::{Deserialize, Serialize};

use crate::Language;
use crate::surface::Reader;

/// What a source is read with: a built-in language, or a user's grammar.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(into = "Saved", try_from = "Saved")]
pub struct Syntax(Kind);

#[derive(Clone, Debug, PartialEq)]
enum Kind {
    BuiltIn(Language),
    Grammar(Arc<Folder>),
}

/// A user's language.
#[derive(Debug, PartialEq)]
struct Folder {
    /// The grammar, and then the files of its prelude.
    source: Source,
    tables: Tables,
    /// For a grammar that targets the surface.
    definition: Option<Definition>,
    /// For such a grammar, the whole prelude with its spans in `source`.
    prelude: Option<Surface>,
}

/// A saved file holds the text of the grammar and of its prelude, and so needs no other file.
#[derive(Serialize, Deserialize)]
enum Saved {
    BuiltIn(Language),
    Grammar(Source),
}

impl Syntax {
    /// The language of a grammar that targets the core tree or the surface. The result is `None`
    /// exactly when a diagnostic is an error.
    ///
    /// The grammar is the first file of `folder`. The others are its prelude, which
    /// [`etape_grammar::Prelude`] locates and [`Source::add_file`] adds.
    pub fn from_grammar(folder: &Source) -> (Option<Syntax>, Vec<Diagnostic>) {
        let grammar = Source::new(&folder.name, folder.slice(folder.files()[0].span));
        let (built, mut diagnostics) = etape_grammar::build(&grammar, &Options::default());
        match built.map(|built| Syntax::from_built(built, folder)) {
            Some(Ok(syntax)) => (Some(syntax), diagnostics),
            Some(Err(errors)) => {
                diagnostics.splice(0..0, errors);
                (None, diagnostics)
            }
            None => (None, diagnostics),
        }
    }

    /// The same, once the grammar of `folder` is built.
    pub fn from_built(built: Built, folder: &Source) -> Result<Syntax, Vec<Diagnostic>> {
        let Built { tables, definition, .. } = built;
        if !(tables.can_parse() && (tables.targets_core() || definition.is_some())) {
            let message = format!(
                "`{}` does not target the core tree, so its programs have no meaning",
                folder.name
            );
            let hint = "end it with `Abstract Syntax Tree Core;` or `Abstract Syntax Tree Surface;`, \
                        and build that tree with transformations";
            return Err(vec![Diagnostic::error(Phase::Grammar, message).hint(hint)]);
        }
        if let Some(span) = definition.as_ref().and_then(|definition| definition.prelude)
            && folder.files().len() == 1
        {
            let message = "the files of the prelude are not given with the grammar";
            return Err(vec![Diagnostic::error(Phase::Grammar, message).at(span, "")]);
        }
        let prelude = match &definition {
            Some(definition) => {
                Some(Reader::new(&tables, definition.clone(), Vec::new()).whole_prelude(folder)?)
            }
            None => None,
        };
        let source = folder.clone();
        Ok(Syntax(Kind::Grammar(Arc::new(Folder { source, tables, definition, prelude }))))
    }

    /// What a checker needs to judge a user's language, if that targets the surface: all of its
    /// prelude, and the names that its grammar supplies. Their spans are in the source that it was
    /// made from.
    pub fn prelude_to_check(&self) -> Option<(&Surface, &[Supplied])> {
        let Kind::Grammar(folder) = &self.0 else { return None };
        Some((folder.prelude.as_ref()?, &folder.definition.as_ref()?.supplied))
    }

    /// Whether its grammar ends with `Abstract Syntax Tree Surface;`.
    pub fn targets_surface(&self) -> bool {
        match &self.0 {
            Kind::BuiltIn(language) => language.definition().is_some(),
            Kind::Grammar(folder) => folder.definition.is_some(),
        }
    }

    pub(crate) fn surface_reader(&self) -> Option<Reader<'_>> {
        let (definition, prelude) = match &self.0 {
            Kind::BuiltIn(language) => (language.definition()?, language.prelude().to_vec()),
            Kind::Grammar(folder) => {
                let definition = folder.definition.clone()?;
                let files = folder.source.files().into_iter().skip(1);
                (
                    definition,
                    files.map(|file| (file.name, folder.source.slice(file.span))).collect(),
                )
            }
        };
        Some(Reader::new(self.tables(), definition, prelude))
    }

    pub(crate) fn language(&self) -> Option<Language> {
        match self.0 {
            Kind::BuiltIn(language) => Some(language),
            Kind::Grammar(_) => None,
        }
    }

    /// Whether a pasted character is read as the text that it stands for. OCaml and Java forbid that,
    /// and a user's grammar says for itself what its characters are.
    pub(crate) fn reads_pasted_text(&self) -> bool {
        self.language().is_some_and(|language| language != Language::Ml) && !self.targets_surface()
    }

    pub(crate) fn tables(&self) -> &Tables {
        match &self.0 {
            Kind::BuiltIn(language) => language.tables(),
            Kind::Grammar(folder) => &folder.tables,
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
            Kind::Grammar(folder) => Saved::Grammar(folder.source.clone()),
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
