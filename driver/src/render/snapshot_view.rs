//! One step of a traced collection, as a table, as JSON and as a picture.

use etape_draw::{Arrangement, Graph, Look, Table, one_line};
use etape_gc::trace::{Cell, Snapshot, State};
use etape_words::counted;
use serde_json::{Value, json};

fn state_text(cell: &Cell) -> String {
    match &cell.state {
        State::Marked => "marked".to_owned(),
        State::Forwarded(to) => format!("→ {to}"),
        State::Unscanned => "to scan".to_owned(),
        State::Remembered => "remembered".to_owned(),
        State::Free(Some(words)) => {
            format!("free, {}", counted(words, "word"))
        }
        State::Free(None) => "free".to_owned(),
        State::Leaked => "leaked".to_owned(),
        _ => String::new(),
    }
}

pub(crate) fn snapshot_text(number: usize, snapshot: &Snapshot) -> String {
    let width = snapshot.cells.iter().map(|cell| cell.fields.len()).max().unwrap_or(0);
    let has_counts = snapshot.cells.iter().any(|cell| cell.count.is_some());
    let mut table = Table::default();
    table.push(
        ["  cell".to_owned()]
            .into_iter()
            .chain((1..=width).map(|at| format!("f{at}")))
            .chain(has_counts.then(|| "count".to_owned())),
    );
    for cell in &snapshot.cells {
        let address =
            format!("{} {}", if cell.is_active { '>' } else { ' ' }, one_line(&cell.address));
        let fields = (0..width)
            .map(|at| cell.fields.get(at).map(|field| one_line(&field.text)).unwrap_or_default());
        let count =
            has_counts.then(|| cell.count.map(|count| count.to_string()).unwrap_or_default());
        table.push([address].into_iter().chain(fields).chain(count).chain([state_text(cell)]));
    }
    let pointers: Vec<String> = snapshot
        .pointers
        .iter()
        .map(|(name, pointer)| format!("{name} = {}", pointer.text))
        .collect();
    let pointers = if pointers.is_empty() {
        String::new()
    } else {
        format!("  {}\n", one_line(&pointers.join(", ")))
    };
    format!("{number}. {}\n{pointers}{}", one_line(&snapshot.caption), table.text())
}

pub(crate) fn snapshot_json(snapshot: &Snapshot) -> Value {
    let cell = |cell: &Cell| {
        let fields: Value = cell.fields.iter().map(|field| field.text.as_str()).collect();
        json!({"address": cell.address, "fields": fields, "count": cell.count, "state": state_text(cell)})
    };
    let cells: Value = snapshot.cells.iter().map(cell).collect();
    let pointers: Value = snapshot
        .pointers
        .iter()
        .map(|(name, pointer)| json!({"name": name, "value": pointer.text}))
        .collect();
    json!({"caption": snapshot.caption, "pointers": pointers, "cells": cells})
}

pub(crate) fn snapshot_graph(snapshot: &Snapshot) -> Graph {
    let (mut graph, first_cell) = (Graph::new(Arrangement::Down), snapshot.pointers.len());
    for (node, (name, pointer)) in snapshot.pointers.iter().enumerate() {
        graph.add_node(
            [if pointer.target.is_some() {
                name.clone()
            } else {
                format!("{name} = {}", pointer.text)
            }],
            Look::Round,
        );
        pointer.target.into_iter().for_each(|cell| graph.add_edge(node, first_cell + cell, ""));
    }
    for cell in &snapshot.cells {
        let look = match cell.state {
            _ if cell.is_active => Look::Alert,
            State::Marked => Look::Done,
            State::Free(_) | State::Forwarded(_) | State::Leaked => Look::Faded,
            _ => Look::Plain,
        };
        let fields =
            cell.fields.iter().map(|field| field.text.as_str()).collect::<Vec<_>>().join(" │ ");
        let node = graph.add_node(
            [
                cell.address.clone(),
                fields,
                cell.count.map(|count| format!("count {count}")).unwrap_or_default(),
                state_text(cell),
            ],
            look,
        );
        for (field, number) in cell.fields.iter().zip(1..) {
            field
                .target
                .into_iter()
                .for_each(|to| graph.add_edge(node, first_cell + to, &format!("f{number}")));
        }
    }
    graph
}
