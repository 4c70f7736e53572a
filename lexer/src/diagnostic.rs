//! The one diagnostic type of all stages, and how it is drawn.

use annotate_snippets::{Annotation, AnnotationKind, Group, Level, Origin, Renderer, Snippet};

use crate::files::{self, SourceFile};
use crate::{LineIndex, Retyped, Source, Span};

/// Something to tell the user about their input.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Diagnostic {
    pub severity: Severity,
    pub phase: Phase,
    /// One sentence that stands alone: tools show nothing else.
    pub message: String,
    /// The first label is the place of the fault.
    pub labels: Vec<Label>,
    /// Facts that explain the fault.
    pub notes: Vec<String>,
    /// Ways to mend it.
    pub hints: Vec<String>,
}

/// A place in the source, with what to say of it.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Label {
    pub span: Span,
    pub text: String,
}

/// Whether the input is refused.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Severity {
    Error,
    Warning,
}

impl Severity {
    /// In lower case, as messages show it.
    pub fn name(self) -> &'static str {
        match self {
            Severity::Error => "error",
            Severity::Warning => "warning",
        }
    }
}

/// The part of the pipeline that found the fault.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Phase {
    /// Reading or writing a file.
    File,
    /// Cutting text into tokens.
    Lexical,
    /// Parsing.
    Syntax,
    /// Checking names and types.
    Type,
    /// Verifying bytecode.
    Verify,
    /// Running the program.
    Runtime,
    /// Checking a grammar.
    Grammar,
    /// Building a grammar's tables.
    Conflict,
    /// Any stage that stopped at a limit on size.
    Limit,
}

impl Phase {
    /// In lower case, as messages show it.
    pub fn name(self) -> &'static str {
        match self {
            Phase::File => "file",
            Phase::Lexical => "lexical",
            Phase::Syntax => "syntax",
            Phase::Type => "type",
            Phase::Verify => "verify",
            Phase::Runtime => "runtime",
            Phase::Grammar => "grammar",
            Phase::Conflict => "conflict",
            Phase::Limit => "limit",
        }
    }
}

impl Diagnostic {
    /// A fault that refuses the input. It has no place yet.
    pub fn error(phase: Phase, message: impl Into<String>) -> Self {
        Self {
            severity: Severity::Error,
            phase,
            message: message.into(),
            labels: Vec::new(),
            notes: Vec::new(),
            hints: Vec::new(),
        }
    }

    /// A doubt that does not refuse the input.
    pub fn warning(phase: Phase, message: impl Into<String>) -> Self {
        Self { severity: Severity::Warning, ..Self::error(phase, message) }
    }

    /// Adds a label, whose text may be empty.
    #[must_use]
    pub fn at(mut self, span: Span, text: impl Into<String>) -> Self {
        self.labels.push(Label { span, text: text.into() });
        self
    }

    /// Adds a fact that explains the fault.
    #[must_use]
    pub fn note(mut self, text: impl Into<String>) -> Self {
        self.notes.push(text.into());
        self
    }

    /// Adds a way to mend the fault.
    #[must_use]
    pub fn hint(mut self, text: impl Into<String>) -> Self {
        self.hints.push(text.into());
        self
    }

    /// Adds a hint if one of `candidates` looks like the misspelt `name`.
    #[must_use]
    pub fn suggest<'a>(self, name: &str, candidates: impl IntoIterator<Item = &'a str>) -> Self {
        match nearest_name(name, candidates) {
            Some(nearest) => self.hint(format!("did you mean `{nearest}`?")),
            None => self,
        }
    }

    /// Whether it refuses the input.
    pub fn is_error(&self) -> bool {
        self.severity == Severity::Error
    }

    /// Moves the labels from a plain text to the pasted one.
    pub fn relocate(&mut self, retyped: &Retyped) {
        self.labels.iter_mut().for_each(|label| label.span = label.span.origin_in(retyped));
    }

    /// The place of the fault.
    pub fn span(&self) -> Option<Span> {
        self.labels.first().map(|label| label.span)
    }

    /// The message with the source lines that it points at.
    pub fn render(&self, source: Option<&Source>, colour: bool) -> String {
        let level = if self.is_error() { Level::ERROR } else { Level::WARNING };
        let mut group = Group::with_title(level.primary_title(&self.message).id(self.phase.name()));
        let text = source.map(|source| with_line_feeds(&source.text)).unwrap_or_default();
        if let Some(source) = source {
            let snippets = self.snippets(source, &text);
            if !snippets.is_empty() {
                group = group.elements(snippets);
            } else if let Some(span) = self.span() {
                let at = LineIndex::new(&source.text).position(span.start);
                let origin = Origin::path(source.file_at(span.start).name).line(at.line as usize);
                group = group.element(origin.char_column(at.column as usize));
            }
        }
        let group = group
            .elements(self.notes.iter().map(|note| Level::NOTE.message(note)))
            .elements(self.hints.iter().map(|hint| Level::HELP.message(hint)));
        let renderer = if colour { Renderer::styled() } else { Renderer::plain() };
        renderer.render(&[group])
    }

    /// One for each file that has a label, in the order of the labels. `text` is that of `source`.
    fn snippets<'a>(
        &'a self,
        source: &'a Source,
        text: &'a str,
    ) -> Vec<Snippet<'a, Annotation<'a>>> {
        let files = source.files();
        let mut by_file: Vec<(SourceFile<'_>, Vec<Annotation<'_>>)> = Vec::new();
        for (index, label) in
            self.labels.iter().filter(|label| source.holds(label.span)).enumerate()
        {
            let file = files[files::index_at(&files, label.span.start)];
            let within = |offset: u32| (offset.min(file.span.end) - file.span.start) as usize;
            let kind = if index == 0 { AnnotationKind::Primary } else { AnnotationKind::Context };
            let shown = (!label.text.is_empty()).then_some(label.text.as_str());
            let annotation =
                kind.span(within(label.span.start)..within(label.span.end)).label(shown);
            match by_file.iter_mut().find(|(known, _)| *known == file) {
                Some((_, annotations)) => annotations.push(annotation),
                None => by_file.push((file, vec![annotation])),
            }
        }
        by_file.retain(|(file, _)| !file.span.range().is_empty());
        let snippets = by_file.into_iter().map(|(file, annotations)| {
            Snippet::source(&text[file.span.range()]).path(file.name).annotations(annotations)
        });
        snippets.collect()
    }
}

/// The renderer knows LF and CRLF only. Swapping a lone CR for LF keeps every offset.
fn with_line_feeds(text: &str) -> std::borrow::Cow<'_, str> {
    if !text.contains('\r') {
        return text.into();
    }
    let lines: Vec<String> = text.split("\r\n").map(|part| part.replace('\r', "\n")).collect();
    lines.join("\r\n").into()
}

/// The candidate that `name` is most likely a misspelling of, if any is close enough.
pub fn nearest_name<'a>(
    name: &str,
    candidates: impl IntoIterator<Item = &'a str>,
) -> Option<&'a str> {
    // A comparison takes quadratic time.
    const LONGEST_NAME: usize = 100;
    let length = Some(name.chars().count()).filter(|&length| length <= LONGEST_NAME)?;
    let tolerance = (length / 3).min(3);
    let folded = name.to_lowercase();
    candidates
        .into_iter()
        .filter(|&other| other != name && other.chars().count().abs_diff(length) <= tolerance)
        .map(|other| (strsim::osa_distance(&folded, &other.to_lowercase()), other))
        .filter(|&(distance, _)| distance <= tolerance)
        .min()
        .map(|(_, other)| other)
}
