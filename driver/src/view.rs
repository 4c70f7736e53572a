//! Each form as text for people, and as JSON for tools.

use etape_draw::{Outline, Table};
use etape_lexer::{LineIndex, Source};
use etape_parser::Tokens;
use etape_vm::Verified;
use etape_vm::bytecode::SegmentId;
use serde_json::{Value, json};

use crate::pipeline::{Form, span_of};
use crate::{Compilation, Stage};

impl Compilation {
    /// The form as text. With `positions`, the nodes of a tree show their line and column.
    pub fn text(&self, positions: bool) -> String {
        let lines = LineIndex::new(&self.source.text);
        match &self.form {
            Form::Text(_) => self.source.text.clone(),
            Form::Tokens(tokens) => {
                let mut table = Table::default();
                for &token in tokens.as_slice() {
                    let (at, text) =
                        (lines.position(token.span.start), self.source.slice(token.span));
                    table.push([
                        at.to_string(),
                        tokens.kind_name(token).to_owned(),
                        one_line(text),
                    ]);
                }
                table.text()
            }
            Form::Tree(_) | Form::Typed(_) => self.outline(positions.then_some(&lines)).text(),
            Form::Bytecode(verified) => verified.listing(),
        }
    }

    /// The form as one line of JSON.
    pub fn json(&self) -> String {
        let lines = LineIndex::new(&self.source.text);
        let (key, content) = match &self.form {
            Form::Text(_) => ("text", Value::from(self.source.text.as_str()).to_string()),
            Form::Tokens(tokens) => ("tokens", tokens_json(tokens, &self.source, &lines)),
            Form::Tree(_) | Form::Typed(_) => ("tree", self.outline(Some(&lines)).json()),
            Form::Bytecode(verified) => ("segments", segments_json(verified, &lines)),
        };
        let stage = self.stage().map_or("source", Stage::extension);
        let file = Value::from(self.source.name.as_str());
        format!("{{\"stage\":\"{stage}\",\"file\":{file},\"{key}\":{content}}}\n")
    }

    /// Empty unless the form is a tree.
    pub(crate) fn outline(&self, lines: Option<&LineIndex<'_>>) -> Outline {
        match &self.form {
            Form::Tree(program) => program.outline(lines),
            Form::Typed(typed) => typed.outline(lines),
            _ => Outline::default(),
        }
    }
}

/// The text with its line ends and other control characters escaped.
pub(crate) fn one_line(text: &str) -> String {
    text.chars()
        .map(|c| if c.is_control() { c.escape_default().to_string() } else { c.to_string() })
        .collect()
}

/// Serialises one element at a time, which takes a fraction of the memory of one big value.
fn array(elements: impl Iterator<Item = String>) -> String {
    format!("[{}]", elements.collect::<Vec<_>>().join(","))
}

fn tokens_json(tokens: &Tokens, source: &Source, lines: &LineIndex<'_>) -> String {
    array(tokens.as_slice().iter().map(|&token| {
        let (at, text) = (lines.position(token.span.start), source.slice(token.span));
        json!({"token": tokens.kind_name(token), "text": text, "line": at.line, "column": at.column}).to_string()
    }))
}

fn segments_json(verified: &Verified, lines: &LineIndex<'_>) -> String {
    let module = verified.module();
    array(module.segments.iter().zip(0..).map(|(segment, id)| {
        let code = array(segment.code.iter().zip(&segment.places).enumerate().map(
            |(at, (instruction, &place))| {
                let stack = verified.stack_before(SegmentId(id), at);
                let mut entry =
                    json!({"text": module.instruction_text(instruction), "stack": stack});
                if let Some(at) = span_of(place).map(|span| lines.position(span.start)) {
                    (entry["line"], entry["column"]) = (at.line.into(), at.column.into());
                }
                entry.to_string()
            },
        ));
        let name = Value::from(segment.name.as_str());
        let parameters: Value = segment.parameters.iter().map(|&ty| module.type_text(ty)).collect();
        let result = Value::from(segment.result.map(|ty| module.type_text(ty)));
        format!(
            "{{\"name\":{name},\"parameters\":{parameters},\"result\":{result},\"code\":{code}}}"
        )
    }))
}
