//! From text to the surface, for any language whose grammar targets it.

mod lower;
mod named_files;
mod prelude;
mod refusals;
mod scopes;

use etape_grammar::{Definition, ParseOptions, Tables};
use etape_lexer::{Diagnostic, Phase, Source, Span, Token};
use etape_surface::{Builder, File, Rules, Surface};

pub use named_files::add_named_files;

use crate::limits;

/// All that reads one such language.
pub(crate) struct Reader<'a> {
    tables: &'a Tables,
    definition: Definition,
    rules: Rules,
    /// The path and the text of each file.
    prelude: Vec<(&'a str, &'a str)>,
}

/// The files that have been read so far.
#[derive(Default)]
struct Draft {
    builder: Builder,
    files: Vec<File>,
    errors: Vec<Diagnostic>,
}

/// What a file is read as.
#[derive(Clone, Copy, PartialEq)]
enum Role {
    Program,
    /// Its text is not in the program's source, so its spans are left empty.
    Prelude,
    CheckedPrelude,
}

/// One file to read. Its spans are in `text`, which may hold other files too.
struct Input<'a> {
    path: &'a str,
    text: &'a str,
    tokens: &'a [Token],
    role: Role,
}

impl<'a> Reader<'a> {
    pub(crate) fn new(
        tables: &'a Tables,
        definition: Definition,
        prelude: Vec<(&'a str, &'a str)>,
    ) -> Self {
        let rules = Rules::new(&definition.rules).expect("the grammar's rules were checked");
        Self { tables, definition, rules, prelude }
    }

    /// Scans each file on its own, so that no comment or string runs on into the next.
    pub(crate) fn scan(&self, source: &Source) -> (Vec<Token>, Vec<Diagnostic>) {
        let mut all_tokens = Vec::new();
        let mut all_errors = Vec::new();
        for file in source.files() {
            let (tokens, errors) = self.scan_part(source, file.span);
            all_tokens.extend(tokens);
            all_errors.extend(errors);
        }
        (all_tokens, all_errors)
    }

    /// The files of a program, and what they need of the prelude.
    pub(crate) fn program(
        &self,
        tokens: &[Token],
        source: &Source,
    ) -> Result<Surface, Vec<Diagnostic>> {
        let mut draft = Draft::default();
        for file in source.files() {
            let first = tokens.partition_point(|token| token.span.start < file.span.start);
            let end = tokens.partition_point(|token| token.span.start < file.span.end);
            let tokens = &tokens[first..end];
            let input = Input { path: file.name, text: &source.text, tokens, role: Role::Program };
            self.add_file(&input, &mut draft);
        }
        if draft.errors.is_empty() {
            self.add_prelude(&mut draft);
        }
        self.finish(draft)
    }

    fn scan_part(&self, source: &Source, part: Span) -> (Vec<Token>, Vec<Diagnostic>) {
        let (mut tokens, mut errors) = self.tables.scan(source.slice(part));
        let labels = errors.iter_mut().flat_map(|error| &mut error.labels);
        let spans = tokens.iter_mut().map(|token| &mut token.span);
        for span in spans.chain(labels.map(|label| &mut label.span)) {
            *span = Span::new(part.start + span.start, part.start + span.end);
        }
        (tokens, errors)
    }

    fn add_file(&self, input: &Input<'_>, draft: &mut Draft) {
        match self.parse(input) {
            Ok(tree) => {
                let root = lower::lower(self, input, tree.root(), draft);
                let is_prelude = input.role != Role::Program;
                draft.files.extend(root.map(|root| File::new(input.path, root, is_prelude)));
            }
            Err(error) => limits::report(&mut draft.errors, *error),
        }
    }

    fn parse(&self, input: &Input<'_>) -> Result<etape_grammar::Tree, Box<Diagnostic>> {
        let mut options = ParseOptions::default();
        options.missing_tokens_follow = self.rules.missing_tokens_follow;
        self.tables.parse_with(input.text, input.tokens, options).map_err(|error| {
            let known = self.definition.known_error(input.tokens, error.token);
            Box::new(match known.filter(|_| error.diagnostic.phase == Phase::Syntax) {
                Some(message) => {
                    Diagnostic::error(Phase::Syntax, message).at(input.tokens[error.token].span, "")
                }
                None => error.diagnostic,
            })
        })
    }

    fn finish(&self, draft: Draft) -> Result<Surface, Vec<Diagnostic>> {
        let Draft { builder, files, mut errors } = draft;
        if !errors.is_empty() {
            errors.sort_by_key(|error| error.span().map(|span| span.start));
            return Err(errors);
        }
        let words =
            self.tables.fixed_tokens().map(|(name, text)| (name.to_owned(), text.to_owned()));
        let mut surface = Surface::default();
        surface.tree = builder.finish();
        surface.files = files;
        surface.rules = self.definition.rules.clone();
        surface.words = words.collect();
        Ok(surface)
    }
}
