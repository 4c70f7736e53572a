//! One self-contained HTML page for a program or a grammar.
//!
//! Everything is worked out here, by the code behind the other commands. The scripts of
//! `driver/page/` only lay it out.

mod collectors;
mod grammar;
mod program;
mod recording;

use etape_draw::escaped;
use etape_lexer::LineIndex;
use serde_json::{Value, json};

use crate::render::json::diagnostic_json;
use crate::{Diagnostic, Failure, Phase, Source};

pub(crate) use grammar::grammar_page;
pub(crate) use program::program_page;

/// Every page has this near its start.
pub(crate) const SIGNATURE: &str = "<meta name=\"generator\" content=\"etape\">";

const LARGEST_SOURCE: usize = 1 << 20;

const FRAME: &str = include_str!("../../page/frame.html");
const STYLE: &str = include_str!("../../page/style.css");
/// In the order in which they use each other.
const SCRIPTS: [&str; 8] = [
    include_str!("../../page/widgets.js"),
    include_str!("../../page/panes.js"),
    include_str!("../../page/glossary.js"),
    include_str!("../../page/stages.js"),
    include_str!("../../page/stepper.js"),
    include_str!("../../page/collectors.js"),
    include_str!("../../page/grammar.js"),
    include_str!("../../page/main.js"),
];

pub(crate) struct Page {
    source: Source,
    kind: &'static str,
    diagnostics: Vec<Value>,
    /// For the terminal too, since they may put the whole page in doubt.
    warnings: Vec<Diagnostic>,
    /// JSON by name. It is kept as text because a tree may be too deep for a `Value`.
    parts: Vec<(&'static str, String)>,
}

impl Page {
    fn new(kind: &'static str, source: &Source) -> Result<Page, Failure> {
        if source.text.len() > LARGEST_SOURCE {
            let message = format!("`{}` passes the limit of 1 MiB for a page", source.name);
            return Err(Diagnostic::error(Phase::Limit, message).into());
        }
        Ok(Page {
            source: source.clone(),
            kind,
            diagnostics: Vec::new(),
            warnings: Vec::new(),
            parts: Vec::new(),
        })
    }

    fn add(&mut self, name: &'static str, json: impl ToString) {
        self.parts.push((name, json.to_string()));
    }

    fn report(&mut self, diagnostics: &[Diagnostic]) {
        let lines = LineIndex::new(&self.source.text);
        for diagnostic in diagnostics {
            let mut json = diagnostic_json(diagnostic, Some(&self.source), &lines);
            json["rendered"] = diagnostic.render(Some(&self.source), false).into();
            self.diagnostics.push(json);
        }
        self.warnings.extend(diagnostics.iter().filter(|said| !said.is_error()).cloned());
    }

    pub(crate) fn warnings(&self) -> (&[Diagnostic], &Source) {
        (&self.warnings, &self.source)
    }

    pub(crate) fn error_count(&self) -> usize {
        self.diagnostics.iter().filter(|it| it["severity"] == "error").count()
    }

    pub(crate) fn html(mut self) -> String {
        let name = &self.source.name;
        let files = self.source.files();
        let text = self.source.slice(files[0].span);
        let mut added = Vec::new();
        for file in &files[1..] {
            added.push(json!({"name": file.name, "text": self.source.slice(file.span)}));
        }
        let about = json!({
            "kind": self.kind,
            "file": name,
            "text": text,
            "added_files": added,
            "diagnostics": self.diagnostics,
        });
        let title = escaped(name);
        self.add("source", about);
        // With no `<` in it, no text can end its element.
        let part = |(name, json): &(&str, String)| {
            let json = json.trim_end().replace('<', "\\u003c");
            format!("<script type=\"application/json\" id=\"data-{name}\">{json}</script>\n")
        };
        // One pass over the frame, so that nothing which is put in is taken for a blank.
        let fill = |piece: &str| match piece {
            "title" => title.clone(),
            "style" => STYLE.to_owned(),
            "data" => self.parts.iter().map(part).collect(),
            "script" => SCRIPTS.join("\n"),
            text => text.to_owned(),
        };
        FRAME.split("@@").map(fill).collect()
    }
}
