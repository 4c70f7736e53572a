//! Writes indented Rust.

use std::fmt::Display;

const WIDTH: usize = 100;
const INDENT: &str = "    ";

/// Source text that grows by lines.
#[derive(Default)]
pub(crate) struct Code {
    text: String,
    depth: usize,
}

impl Code {
    /// Adds one line, or several.
    pub(crate) fn line(&mut self, lines: impl AsRef<str>) {
        for line in lines.as_ref().split('\n') {
            if !line.is_empty() {
                self.text.extend(std::iter::repeat_n(INDENT, self.depth));
            }
            self.text.extend([line, "\n"]);
        }
    }

    /// Adds what `inside` writes, indented between two lines.
    pub(crate) fn nest(
        &mut self,
        opening: impl AsRef<str>,
        closing: &str,
        inside: impl FnOnce(&mut Self),
    ) {
        self.line(opening);
        self.depth += 1;
        inside(self);
        self.depth -= 1;
        self.line(closing);
    }

    /// Adds `head { ... }`.
    pub(crate) fn block(&mut self, head: impl Display, inside: impl FnOnce(&mut Self)) {
        self.nest(format!("{head} {{"), "}", inside);
    }

    /// Adds a `static` array, with as many items on a line as fit.
    pub(crate) fn array<T: Display>(
        &mut self,
        name: &str,
        item_type: &str,
        items: impl IntoIterator<Item = T>,
    ) {
        let items: Vec<String> = items.into_iter().map(|item| format!("{item},")).collect();
        let opening = format!("pub(super) static {name}: &[{item_type}; {}] = &[", items.len());
        self.nest(opening, "];", |code| {
            let mut line = String::new();
            for item in items {
                if !line.is_empty() && INDENT.len() + line.len() + item.len() > WIDTH {
                    code.line(std::mem::take(&mut line).trim_end());
                }
                line.extend([&item, " "]);
            }
            code.line(line.trim_end());
        });
    }

    /// Adds a table in the form that `templates/runs.rs` unpacks.
    pub(crate) fn runs(&mut self, name: &str, cells: &[u32]) {
        let runs = cells.chunk_by(|left, right| left == right);
        self.line("\n/// Pairs of a count and a cell.");
        self.array(name, "u32", runs.flat_map(|run| [run.len() as u32, run[0]]));
    }

    pub(crate) fn finish(self) -> String {
        self.text
    }
}

/// A string literal in ASCII, so that no text can end it or upset a lint.
pub(crate) fn literal(text: &str) -> String {
    format!("\"{}\"", text.escape_default())
}
