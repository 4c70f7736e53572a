//! One small heap of the program, as `etape gc trace` collects it under each collector.

use std::cmp::Reverse;

use etape_gc::trace::{Snapshot, State, trace};
use etape_stack::{Moment, Object, Slot};
use serde_json::{Value, json};

use crate::CollectorKind;
use crate::render::snapshot_view::snapshot_graph;

const A_FEW: usize = 5;

/// Null if the recording has no heap that is small enough to be whole.
pub(super) fn collections(moments: &[Moment]) -> Value {
    // The most telling heap is the smallest with a few survivors and a little garbage.
    let interest = |moment: &Moment| {
        let live = moment.objects.iter().filter(|it| it.is_reachable).count();
        let size = moment.objects.len();
        (live.min(size - live).min(A_FEW), live.min(A_FEW), Reverse(size))
    };
    let candidates = moments.iter().zip(1..).filter(|it| it.0.is_whole && !it.0.objects.is_empty());
    let Some((moment, step)) = candidates.max_by_key(|it| interest(it.0)) else {
        return Value::Null;
    };
    let script = script(&moment.objects);
    let traces = CollectorKind::ALL.iter().filter_map(|&collector| {
        let snapshots = trace(&script, collector).ok()?;
        let picture = |snapshot: &Snapshot| snapshot_graph(snapshot).svg();
        // Of equals, the earliest: the sweep has not started.
        let working = snapshots.iter().rev().filter(|it| progress(it) > 0);
        let midway = working.max_by_key(|it| progress(it));
        Some(json!({
            "name": collector.name(),
            "summary": collector.summary(),
            "before": picture(snapshots.first()?),
            "midway": midway.map(picture),
            "after": picture(snapshots.last()?),
            "captions": snapshots[1..].iter().map(|it| it.caption.as_str()).collect::<Value>(),
        }))
    });
    json!({"step": step, "script": script, "traces": traces.collect::<Value>()})
}

/// How many cells are marked or forwarded.
fn progress(snapshot: &Snapshot) -> usize {
    let cells = snapshot.cells.iter();
    cells.filter(|cell| matches!(cell.state, State::Marked | State::Forwarded(_))).count()
}

/// The text of a `.heap` file.
fn script(objects: &[Object]) -> String {
    let field = |slot: &Slot| match slot {
        Slot::Pointer(number) => format!(" {number}"),
        // That format has no escape for a quote.
        Slot::Data(text) => format!(" \"{}\"", text.trim_matches('"').replace('"', "'")),
    };
    let cells = objects
        .iter()
        .map(|it| format!("{}:{}\n", it.number, it.fields.iter().map(field).collect::<String>()));
    let roots = (objects.iter().filter(|it| it.is_root).zip(1..))
        .map(|(it, index)| format!("root r{index} = {}\n", it.number));
    cells.chain(roots).collect::<String>() + "collect\n"
}
