//! Comparing two compilations of one stage, line by line.

use std::fmt::Write;
use std::time::Duration;

use etape_draw::one_line;
use etape_lexer::{LineIndex, Span};
use etape_parser::Tokens;
use similar::TextDiff;

use crate::pipeline::{Form, span_of};
use crate::{Compilation, ViewOptions};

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
    /// Compare what the programs use of their language's library or prelude too.
    pub library: bool,
    /// Compare the kernels that typed trees were elaborated into, in place of what the users wrote.
    pub kernel: bool,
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
            for file in self.source.files() {
                let _ = writeln!(text, "source {}", one_line(file.name));
            }
        }
        match &self.form {
            Form::Text(_) => text.push_str(&self.source.text),
            Form::Tokens(tokens) => {
                self.write_tokens(tokens, positions, options.comments, &mut text)
            }
            Form::Tree(_) | Form::Typed(_) => {
                let DiffOptions { positions, library, kernel, .. } = options;
                text.push_str(&self.tree_text(ViewOptions { positions, library, kernel }));
            }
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
        let mut rest = tokens.as_slice().iter().peekable();
        for file in self.source.files() {
            let mut gap_start = file.span.start;
            loop {
                let token = rest.next_if(|token| token.span.start <= file.span.end);
                if comments {
                    let gap_end = token.map_or(file.span.end, |token| token.span.start);
                    write("comment", self.trimmed(Span::new(gap_start, gap_end)));
                }
                let Some(&token) = token else { break };
                write(tokens.kind_name(token), token.span);
                gap_start = token.span.end;
            }
        }
    }

    fn trimmed(&self, gap: Span) -> Span {
        let content = self.source.slice(gap).trim_start();
        let start = gap.end - content.len() as u32;
        Span::new(start, start + content.trim_end().len() as u32)
    }
}
