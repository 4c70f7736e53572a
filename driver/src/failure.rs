//! Why a compilation or a run did not succeed.

use etape_lexer::{Diagnostic, Phase, Source};

/// At least one error, with the source that the diagnostics point into.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Failure {
    /// The errors, and the warnings of the same stage.
    pub diagnostics: Vec<Diagnostic>,
    /// `None` if the fault is of a file as a whole.
    pub source: Option<Source>,
}

impl Failure {
    pub(crate) fn new(diagnostics: Vec<Diagnostic>, source: Source) -> Self {
        Self { diagnostics, source: Some(source) }
    }

    /// A fault of a file as a whole.
    pub(crate) fn file(message: impl Into<String>) -> Self {
        Diagnostic::error(Phase::File, message).into()
    }

    #[must_use]
    pub(crate) fn hint(mut self, text: impl Into<String>) -> Self {
        if let Some(last) = self.diagnostics.last_mut() {
            last.hints.push(text.into());
        }
        self
    }

    /// Whether the program was accepted, and failed while running.
    pub fn is_runtime(&self) -> bool {
        self.diagnostics.iter().any(|diagnostic| diagnostic.phase == Phase::Runtime)
    }
}

impl From<Diagnostic> for Failure {
    fn from(diagnostic: Diagnostic) -> Self {
        Self { diagnostics: vec![diagnostic], source: None }
    }
}

impl std::fmt::Display for Failure {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        let render = |diagnostic: &Diagnostic| diagnostic.render(self.source.as_ref(), false);
        f.write_str(&self.diagnostics.iter().map(render).collect::<Vec<_>>().join("\n\n"))
    }
}

impl std::error::Error for Failure {}
