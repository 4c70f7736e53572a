//! Rows of text, printed in aligned columns.

use unicode_width::UnicodeWidthStr;

/// Rows of cells, which need not be of one length.
#[derive(Clone, Debug, Default)]
pub struct Table {
    pub(crate) rows: Vec<Vec<String>>,
}

/// A longer cell pushes its own row to the right rather than widening every row.
const WIDEST_COLUMN: usize = 60;

impl Table {
    /// Adds a row.
    pub fn push<Cell: Into<String>>(&mut self, row: impl IntoIterator<Item = Cell>) {
        self.rows.push(row.into_iter().map(Into::into).collect());
    }

    /// A Markdown table, whose heading is the first row.
    pub(crate) fn markdown(&self) -> String {
        let escaped = |cell: &String| {
            let mut text = String::new();
            for character in cell.trim().chars() {
                if "\\|*_`<>[]&$~".contains(character) {
                    text.push('\\');
                }
                text.push(character);
            }
            text
        };
        let mut lines: Vec<String> = self
            .padded()
            .map(|row| format!("| {} |\n", row.iter().map(escaped).collect::<Vec<_>>().join(" | ")))
            .collect();
        lines.insert(1.min(lines.len()), "|---".repeat(self.width()) + "|\n");
        lines.concat()
    }

    /// A LaTeX table, whose heading is the first row.
    pub(crate) fn latex(&self) -> String {
        let mut lines: Vec<String> = self
            .padded()
            .map(|row| {
                row.iter().map(|cell| crate::latex::tex(cell)).collect::<Vec<_>>().join(" & ")
                    + " \\\\\n"
            })
            .collect();
        lines.insert(1.min(lines.len()), "\\hline\n".to_owned());
        format!(
            "\\par\\noindent\\begin{{tabular}}{{{}}}\n{}\\end{{tabular}}\n",
            "l".repeat(self.width()),
            lines.concat()
        )
    }

    fn width(&self) -> usize {
        self.rows.iter().map(Vec::len).max().unwrap_or(0)
    }

    fn padded(&self) -> impl Iterator<Item = Vec<String>> {
        let width = self.width();
        self.rows.iter().map(move |row| {
            row.iter().cloned().chain(std::iter::repeat(String::new())).take(width).collect()
        })
    }

    /// Columns two spaces apart.
    pub fn text(&self) -> String {
        let mut widths = Vec::new();
        for row in &self.rows {
            widths.resize(widths.len().max(row.len()), 0);
            for (width, cell) in widths.iter_mut().zip(row) {
                *width = cell.width().min(WIDEST_COLUMN).max(*width);
            }
        }
        let mut out = String::new();
        for row in &self.rows {
            let mut line = String::new();
            for (width, cell) in widths.iter().zip(row) {
                line.push_str(cell);
                line.push_str(&" ".repeat(width.saturating_sub(cell.width()) + 2));
            }
            out.push_str(line.trim_end());
            out.push('\n');
        }
        out
    }
}
