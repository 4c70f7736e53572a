//! Rows of text, printed in aligned columns.

use unicode_width::UnicodeWidthStr;

#[derive(Clone, Debug, Default)]
pub struct Table {
    rows: Vec<Vec<String>>,
}

/// A longer cell pushes its own row to the right rather than widening every row.
const WIDEST_COLUMN: usize = 60;

impl Table {
    pub fn push<Cell: Into<String>>(&mut self, row: impl IntoIterator<Item = Cell>) {
        self.rows.push(row.into_iter().map(Into::into).collect());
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
