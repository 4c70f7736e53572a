//! Places and diagnostics in JSON.

use etape_lexer::{Diagnostic, LineIndex, Source, Span};
use etape_vm::bytecode::Place;
use serde_json::{Value, json};

use crate::pipeline::span_of;

/// Adds where the span starts and ends, or nulls.
fn placed(mut object: Value, span: Option<Span>, lines: &LineIndex<'_>) -> Value {
    let start = span.map(|span| lines.position(span.start));
    let end = span.map(|span| lines.position(span.end));
    object["line"] = start.map(|position| position.line).into();
    object["column"] = start.map(|position| position.column).into();
    object["end_line"] = end.map(|position| position.line).into();
    object["end_column"] = end.map(|position| position.column).into();
    with_added_file(object, span.unwrap_or_default(), lines)
}

/// Sets the key `file` of what is not in the main file.
pub(crate) fn with_added_file(mut object: Value, span: Span, lines: &LineIndex<'_>) -> Value {
    if let Some(name) = lines.added_file(span.start) {
        object["file"] = name.into();
    }
    object
}

/// The same for code, which gets nothing if it has no source.
pub(crate) fn place_json(object: Value, place: Place, lines: &LineIndex<'_>) -> Value {
    match span_of(place) {
        None => object,
        span => placed(object, span, lines),
    }
}

pub(crate) fn diagnostic_json(
    diagnostic: &Diagnostic,
    source: Option<&Source>,
    lines: &LineIndex<'_>,
) -> Value {
    let labels = diagnostic.labels.iter();
    let labels = labels.map(|label| placed(json!({"text": label.text}), Some(label.span), lines));
    let object = json!({
        "severity": diagnostic.severity.name(),
        "phase": diagnostic.phase.name(),
        "line": null,
        "column": null,
        "message": diagnostic.message,
        "file": source.map(|source| &source.name),
        "labels": labels.collect::<Value>(),
        "notes": diagnostic.notes,
        "hints": diagnostic.hints,
    });
    placed(object, diagnostic.span(), lines)
}
