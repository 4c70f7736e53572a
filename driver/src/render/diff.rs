//! Comparing two compilations of one stage, line by line.

use std::fmt::Write;
use std::time::Duration;

use etape_draw::one_line;
use etape_lexer::{LineIndex, Span};
use etape_parser::Tokens;
use similar::TextDiff;

use crate::Compilation;
use crate::pipeline::{Form, span_of};

/// What counts as a difference, beside the form itself.
#[derive(Clone, Copy, Debug, Default)]
#[non_exhaustive]
pub struct DiffOptions {
    /// Compare lines and columns too.
    pub positions: bool,
    /// Compare comments too, which only tokens keep.
    pub comments: bool,
    /// Compare the names of the source files too.
    pub names: bool,
    /// Compare what ML programs use of the library too.
    pub library: bool,
}

/// Past this the search settles for a longer list of changes, which is still a right one.
const LONGEST_SEARCH: Duration = Duration::from_secs(2);

impl Compilation {
    /// The hunks of a unified diff from `self` to `other`; empty if they are equal.
    pub fn diff(&self, other: &Compilation, options: DiffOptions) -> String {
        let (ours, theirs) = (self.comparable(options), other.comparable(options));
        let diff = TextDiff::configure().timeout(LONGEST_SEARCH).diff_lines(&ours, &theirs);
        diff.unified_diff().context_radius(3).to_string()
    }

    /// A text in which one change to the program changes few lines.
    fn comparable(&self, options: DiffOptions) -> String {
        let lines = LineIndex::new(&self.source.text);
        let positions = options.positions.then_some(&lines);
        let mut text = String::new();
        if options.names {
            let _ = writeln!(text, "source {}", one_line(&self.source.name));
        }
        match &self.form {
            Form::Text(_) => text.push_str(&self.source.text),
            Form::Tokens(tokens) => {
                self.write_tokens(tokens, positions, options.comments, &mut text)
            }
            Form::Tree(_) | Form::Typed(_) => text
                .push_str(&(self.outline(positions).text() + &self.library_text(options.library))),
            Form::Bytecode(verified) => {
                let module = verified.module();
                text.push_str(&module.diff_text(options.library));
                for segment in module.segments.iter().filter(|_| options.positions) {
                    for (instruction, &place) in segment.code.iter().zip(&segment.places) {
                        let Some(span) = span_of(place) else { continue };
                        let (instruction, at) =
                            (module.instruction_text(instruction), lines.position(span.start));
                        let _ = writeln!(text, "{}: {instruction}  @{at}", segment.name);
                    }
                }
            }
        }
        text
    }

    fn write_tokens(
        &self,
        tokens: &Tokens,
        lines: Option<&LineIndex<'_>>,
        comments: bool,
        text: &mut String,
    ) {
        let mut write = |kind: &str, span: Span| {
            let content = self.source.slice(span);
            if kind != "comment" || !content.trim().is_empty() {
                let at = lines.map(|lines| format!("  @{}", lines.position(span.start)));
                let _ = writeln!(text, "{kind} {}{}", one_line(content), at.unwrap_or_default());
            }
        };
        let mut gap_start = 0;
        let end = self.source.text.len() as u32;
        for token in tokens.as_slice().iter().map(Some).chain([None]) {
            let span = token.map_or(Span::new(end, end), |token| token.span);
            if comments {
                write("comment", self.trimmed(Span::new(gap_start, span.start)));
            }
            if let Some(&token) = token {
                write(tokens.kind_name(token), span);
            }
            gap_start = span.end;
        }
    }

    fn trimmed(&self, gap: Span) -> Span {
        let content = self.source.slice(gap).trim_start();
        let start = gap.end - content.len() as u32;
        Span::new(start, start + content.trim_end().len() as u32)
    }
}
