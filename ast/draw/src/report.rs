//! An answer with its working: sentences, tables and pictures, for any format.

use serde_json::{Map, Value, json};

use crate::latex::tex;
use crate::{Graph, Table, one_line};

/// Sections of lines and a table, with pictures and facts beside them.
#[derive(Default)]
pub struct Report {
    sections: Vec<Section>,
    /// Each with a name to ask for it by.
    pub pictures: Vec<(&'static str, Graph)>,
    facts: Map<String, Value>,
}

struct Section {
    title: String,
    lines: Vec<String>,
    /// The first row is its heading.
    table: Table,
}

impl Report {
    /// Starts a section. With an empty title, its lines stand by themselves.
    pub fn section(&mut self, title: impl Into<String>) {
        self.sections.push(Section {
            title: title.into(),
            lines: Vec::new(),
            table: Table::default(),
        });
    }

    fn latest(&mut self) -> &mut Section {
        if self.sections.is_empty() {
            self.section("");
        }
        let last = self.sections.len() - 1;
        &mut self.sections[last]
    }

    /// Adds a line to the latest section. Lines come before its table.
    pub fn line(&mut self, line: impl AsRef<str>) {
        self.latest().lines.push(one_line(line.as_ref()));
    }

    /// Adds a row to the table of the latest section. The first is its heading.
    pub fn row<Cell: AsRef<str>>(&mut self, row: impl IntoIterator<Item = Cell>) {
        self.latest().table.push(row.into_iter().map(|cell| one_line(cell.as_ref())));
    }

    /// A key of the JSON.
    pub fn fact(&mut self, key: &str, value: impl Into<Value>) {
        self.facts.insert(key.to_owned(), value.into());
    }

    /// For a terminal.
    pub fn text(&self) -> String {
        self.join(
            |title| format!("{title}\n"),
            |lines, indent| lines.iter().map(|line| format!("{indent}{line}\n")).collect(),
            |table, indent| table.text().lines().map(|line| format!("{indent}{line}\n")).collect(),
        )
    }

    /// With a heading for each section.
    pub fn markdown(&self) -> String {
        self.join(
            |title| format!("## {title}\n\n"),
            |lines, _| lines.iter().map(|line| format!("    {line}\n")).collect::<String>() + "\n",
            |table, _| table.markdown(),
        )
    }

    /// A fragment, which needs the package `amssymb`.
    pub fn latex(&self) -> String {
        let lines = |lines: &[String], _: &str| {
            lines.iter().map(|line| format!("\\par\\noindent {}\n", tex(line))).collect()
        };
        self.join(
            |title| format!("\\subsection*{{{}}}\n", tex(title)),
            lines,
            |table, _| table.latex(),
        )
    }

    /// The facts, and under `sections` all that the text shows.
    pub fn json(&self) -> String {
        let mut all = self.facts.clone();
        all.insert("sections".to_owned(), self.sections_json());
        format!("{}\n", Value::Object(all))
    }

    /// Each section as its `title`, `lines` and `rows`.
    pub fn sections_json(&self) -> Value {
        let sections = self.sections.iter();
        sections
            .map(|section| json!({"title": section.title, "lines": section.lines, "rows": section.table.rows}))
            .collect()
    }

    fn join(
        &self,
        title: impl Fn(&str) -> String,
        lines: impl Fn(&[String], &str) -> String,
        table: impl Fn(&Table, &str) -> String,
    ) -> String {
        let section = |section: &Section| {
            let (mut text, indent) = if section.title.is_empty() {
                (String::new(), "")
            } else {
                (title(&section.title), "  ")
            };
            if !section.lines.is_empty() {
                text += &lines(&section.lines, indent);
            }
            if !section.table.rows.is_empty() {
                text += &table(&section.table, indent);
            }
            text
        };
        self.sections.iter().map(section).collect::<Vec<_>>().join("\n")
    }
}
