//! What a collector did: the figures of a run, and the steps of a trace.

use std::time::Duration;

use etape_draw::{Arrangement, Chart, Graph, Look, Sheet, Table, one_line};
use etape_gc::trace::{Cell, Snapshot, State};
use etape_gc::{ByteSize, CollectorKind, Event, Statistics, WORD_BYTES};
use serde_json::{Value, json};

/// The heap's side of one run on the engine.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct HeapReport {
    pub collector: CollectorKind,
    pub statistics: Statistics,
    /// Empty unless the run was surveyed.
    pub history: Vec<Event>,
    /// Of the whole run.
    pub time: Duration,
    pub is_exhausted: bool,
}

pub(crate) const FIGURES: [&str; 10] = [
    "collector",
    "run",
    "collections",
    "allocated",
    "live",
    "peak",
    "collecting",
    "longest pause",
    "per word freed",
    "leaked",
];

impl HeapReport {
    /// In nanoseconds. The course's cell is a word here, since objects differ in size.
    fn cost_per_word(&self) -> Option<f64> {
        let words = self.statistics.reclaimed / WORD_BYTES as u64;
        (words > 0).then(|| self.statistics.time.as_nanos() as f64 / words as f64)
    }

    /// As [`FIGURES`] names them.
    pub(crate) fn figures(&self) -> [String; 10] {
        let (it, bytes) = (&self.statistics, |size: usize| ByteSize(size as u64).to_string());
        let full = if it.full_collections < it.collections {
            format!(" ({} full)", it.full_collections)
        } else {
            String::new()
        };
        [
            self.collector.to_string(),
            seconds(self.time.as_secs_f64()),
            format!("{}{full}", it.collections),
            ByteSize(it.allocated).to_string(),
            if it.collections > 0 { bytes(it.live) } else { "-".to_owned() },
            bytes(it.peak),
            seconds(it.time.as_secs_f64()),
            seconds(it.longest_pause.as_secs_f64()),
            self.cost_per_word().map_or("-".to_owned(), |cost| format!("{cost:.2} ns")),
            it.leaked.map_or("-".to_owned(), bytes),
        ]
    }

    pub fn text(&self) -> String {
        let mut table = Table::default();
        FIGURES
            .iter()
            .zip(self.figures())
            .for_each(|(&name, figure)| table.push([name.to_owned(), figure]));
        table.text()
    }

    /// One object. Sizes are in bytes, and times in seconds.
    pub fn json(&self) -> String {
        self.json_value().to_string()
    }

    pub(crate) fn json_value(&self) -> Value {
        let it = &self.statistics;
        json!({
            "collector": self.collector.name(),
            "run_time": self.time.as_secs_f64(),
            "collections": it.collections,
            "full_collections": it.full_collections,
            "allocated": it.allocated,
            "reclaimed": it.reclaimed,
            "live": it.live,
            "peak": it.peak,
            "time": it.time.as_secs_f64(),
            "longest_pause": it.longest_pause.as_secs_f64(),
            "ns_per_reclaimed_word": self.cost_per_word(),
            "leaked": it.leaked,
        })
    }

    /// Two charts: the heap over time, and the pauses.
    pub(crate) fn draw(&self, sheet: &mut Sheet) {
        let end = self.history.last().map_or(0.0, |last| last.at.as_secs_f64());
        let corners = |it: &Event| {
            [
                (it.at.as_secs_f64(), it.size as f64),
                ((it.at + it.pause).as_secs_f64(), it.kept as f64),
            ]
        };
        let points =
            [(0.0, 0.0)].into_iter().chain(self.history.iter().flat_map(corners)).collect();
        let title = format!("{}: heap", self.collector);
        sheet.add_chart(&Chart {
            title,
            points,
            has_bars: false,
            end,
            units: [seconds, |size| ByteSize(size as u64).to_string()],
        });
        let points =
            self.history.iter().map(|it| (it.at.as_secs_f64(), it.pause.as_secs_f64())).collect();
        sheet.add_chart(&Chart {
            title: format!("{}: pauses", self.collector),
            points,
            has_bars: true,
            end,
            units: [seconds; 2],
        });
    }
}

fn seconds(time: f64) -> String {
    match time {
        0.0 => "0".to_owned(),
        ..1e-3 => format!("{:.0} µs", time * 1e6),
        ..1.0 => format!("{:.1} ms", time * 1e3),
        _ => format!("{time:.2} s"),
    }
}

fn state_text(cell: &Cell) -> String {
    match &cell.state {
        State::Marked => "marked".to_owned(),
        State::Forwarded(to) => format!("→ {to}"),
        State::Unscanned => "to scan".to_owned(),
        State::Remembered => "remembered".to_owned(),
        State::Free(Some(words)) => {
            format!("free, {words} word{}", if *words == 1 { "" } else { "s" })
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
            .map(|at| cell.fields.get(at).map(|it| one_line(&it.text)).unwrap_or_default());
        let count = has_counts.then(|| cell.count.map(|it| it.to_string()).unwrap_or_default());
        table.push([address].into_iter().chain(fields).chain(count).chain([state_text(cell)]));
    }
    let pointers: Vec<String> =
        snapshot.pointers.iter().map(|(name, it)| format!("{name} = {}", it.text)).collect();
    let pointers = if pointers.is_empty() {
        String::new()
    } else {
        format!("  {}\n", one_line(&pointers.join(", ")))
    };
    format!("{number}. {}\n{pointers}{}", one_line(&snapshot.caption), table.text())
}

pub(crate) fn snapshot_json(snapshot: &Snapshot) -> Value {
    let cell = |it: &Cell| json!({"address": it.address, "fields": it.fields.iter().map(|it| it.text.as_str()).collect::<Value>(), "count": it.count, "state": state_text(it)});
    let pointers: Value = snapshot
        .pointers
        .iter()
        .map(|(name, it)| json!({"name": name, "value": it.text}))
        .collect();
    json!({"caption": snapshot.caption, "pointers": pointers, "cells": snapshot.cells.iter().map(cell).collect::<Value>()})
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
        let fields = cell.fields.iter().map(|it| it.text.as_str()).collect::<Vec<_>>().join(" │ ");
        let node = graph.add_node(
            [
                cell.address.clone(),
                fields,
                cell.count.map(|it| format!("count {it}")).unwrap_or_default(),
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
