//! The start of a run on the stack machine, a step for each instruction of the program's own.

use std::cell::RefCell;
use std::collections::HashMap;
use std::io::{self, Write};

use etape_draw::{Arrangement, Graph, Look};
use etape_stack::{Moment, Object, Slot};
use etape_vm::{RunOptions, RuntimeErrorKind, Verified};
use serde_json::{Value, json};

use crate::comparison::Surroundings;

const MOST_STEPS: usize = 2000;
/// In bytes. The recording is cut when the program has printed more.
const MOST_OUTPUT: usize = 64 << 10;

pub(super) struct Recording {
    pub(super) moments: Vec<Moment>,
    /// What was printed before each moment and since the one before it, then after the last.
    printed: Vec<String>,
    is_cut: bool,
    error: Option<String>,
}

struct Shared<'a>(&'a RefCell<Vec<u8>>);

impl Write for Shared<'_> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        let mut all = self.0.borrow_mut();
        let room = MOST_OUTPUT - all.len();
        all.extend(bytes.iter().take(room));
        Ok(bytes.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

pub(super) fn record(
    program: &Verified,
    options: &RunOptions,
    string_class: Option<&str>,
    surroundings: &Surroundings,
) -> Recording {
    let (output, mut moments, mut ends) = (RefCell::new(Vec::new()), Vec::new(), vec![0]);
    let (mut writer, mut is_cut) = (Shared(&output), false);
    let host = surroundings.host(&mut writer);
    let outcome = etape_stack::observe_with_strings(
        program.module(),
        options,
        string_class,
        host,
        |moment| {
            is_cut = moments.len() == MOST_STEPS || output.borrow().len() == MOST_OUTPUT;
            if !is_cut {
                moments.push(moment);
                ends.push(output.borrow().len());
            }
            !is_cut
        },
    );
    let (output, error) = (output.into_inner(), outcome.err());
    is_cut |= output.len() == MOST_OUTPUT
        || error.as_ref().is_some_and(|it| it.kind == RuntimeErrorKind::Fuel);
    ends.push(output.len());
    // A character that is printed a byte at a time shows once it is complete.
    for end in &mut ends {
        while *end > 0 && output.get(*end).is_some_and(|byte| byte & 0xC0 == 0x80) {
            *end -= 1;
        }
    }
    let piece = |ends: &[usize]| String::from_utf8_lossy(&output[ends[0]..ends[1]]).into_owned();
    let printed = ends.windows(2).map(piece).collect();
    Recording { moments, printed, is_cut, error: error.filter(|_| !is_cut).map(|it| it.message) }
}

impl Recording {
    pub(super) fn json(&self) -> Value {
        // Most instructions leave the heap as it was.
        let (mut pictures, mut numbers) = (Vec::new(), HashMap::new());
        let step = |moment: &'_ Moment, heap: usize| {
            let texts = |slots: &[Slot]| slots.iter().map(Slot::to_string).collect::<Value>();
            let calls = moment.calls.iter().map(|it| {
                json!({"segment": it.segment, "instruction": it.instruction, "stack": texts(&it.values)})
            });
            let globals = moment.globals.iter().map(|(name, it)| json!([name, it.to_string()]));
            json!({
                "calls": calls.collect::<Value>(),
                "hidden_calls": moment.hidden_calls,
                "globals": globals.collect::<Value>(),
                "heap": heap,
                "is_whole": moment.is_whole,
            })
        };
        let mut steps = Vec::new();
        for moment in &self.moments {
            let heap = *numbers.entry(&moment.objects).or_insert_with(|| {
                pictures.push((!moment.objects.is_empty()).then(|| graph(&moment.objects).svg()));
                pictures.len() - 1
            });
            steps.push(step(moment, heap));
        }
        json!({
            "steps": steps,
            "heaps": pictures,
            "printed": self.printed,
            "is_cut": self.is_cut,
            "error": self.error,
        })
    }
}

fn graph(objects: &[Object]) -> Graph {
    let mut graph = Graph::new(Arrangement::Down);
    for (node, object) in objects.iter().enumerate() {
        let look = match (object.is_root, object.is_reachable) {
            (true, _) => Look::Round,
            (_, true) => Look::Plain,
            _ => Look::Faded,
        };
        let fields: Vec<String> = object.fields.iter().map(Slot::to_string).collect();
        let title = format!("{} {}", Slot::Pointer(object.number), object.kind);
        graph.add_node([title, fields.join(" │ ")], look);
        for target in object.targets() {
            if let Some(to) = objects.iter().position(|it| it.number == target) {
                graph.add_edge(node, to, "");
            }
        }
    }
    graph
}
