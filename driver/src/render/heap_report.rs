//! What a collector did in one run: its figures and its charts.

use std::time::Duration;

use etape_draw::{Chart, Sheet, Table};
use etape_gc::{ByteSize, CollectorKind, Event, Statistics, WORD_BYTES};
use serde_json::{Value, json};

/// The heap's side of one run on the engine.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct HeapReport {
    /// The one that ran.
    pub collector: CollectorKind,
    /// Its totals.
    pub statistics: Statistics,
    /// Empty unless the run was surveyed.
    pub history: Vec<Event>,
    /// Of the whole run.
    pub time: Duration,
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

    /// A figure a line, as `--gc-stats` prints them.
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
            "collection_time": it.time.as_secs_f64(),
            "longest_pause": it.longest_pause.as_secs_f64(),
            "ns_per_reclaimed_word": self.cost_per_word(),
            "leaked": it.leaked,
        })
    }

    /// Two charts: the heap over time, and the pauses.
    pub(crate) fn draw(&self, sheet: &mut Sheet) {
        let end = self.history.last().map_or(0.0, |last| last.at.as_secs_f64());
        let corners = |collection: &Event| {
            [
                (collection.at.as_secs_f64(), collection.size as f64),
                ((collection.at + collection.pause).as_secs_f64(), collection.kept as f64),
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
        let points = self
            .history
            .iter()
            .map(|collection| (collection.at.as_secs_f64(), collection.pause.as_secs_f64()))
            .collect();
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
