//! Places and diagnostics in JSON.

use etape_lexer::{Diagnostic, LineIndex, Source, Span};
use etape_vm::bytecode::Place;
use serde_json::{Value, json};

use crate::pipeline::span_of;

/// Adds where the span starts and ends, or nulls.
fn placed(mut object: Value, span: Option<Span>, lines: &LineIndex<'_>) -> Value {
    let [start, end] =
        [span.map(|it| it.start), span.map(|it| it.end)].map(|at| at.map(|at| lines.position(at)));
    (object["line"], object["column"]) =
        (start.map(|it| it.line).into(), start.map(|it| it.column).into());
    (object["end_line"], object["end_column"]) =
        (end.map(|it| it.line).into(), end.map(|it| it.column).into());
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
