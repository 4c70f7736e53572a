//! One line for each instruction, with the frames that it finds, and one for what it changes.

use etape_values::{Fault, Locations, Value};
use etape_vm::bytecode::{Instruction, Module};

use crate::calls::Closure;
use crate::machine::{Machine, Step};

#[derive(Default)]
pub(crate) struct Trace {
    locations: Locations,
    changed: Option<Value>,
    /// How many more instructions may be shown, if the library is stepped over.
    own_room: Option<u64>,
    is_stepping_over: bool,
}

impl Trace {
    pub(crate) fn of_own_code(most_shown: u64) -> Trace {
        Trace { own_room: Some(most_shown), ..Trace::default() }
    }
}

/// Of a deep stack, only the top shows.
const MOST_FRAMES: usize = 4;
const MOST_VALUES: usize = 12;
const INSTRUCTION_WIDTH: usize = 18;

impl Machine<'_, '_> {
    /// The frames are the course's triples: a segment, an instruction and a stack.
    pub(crate) fn trace_instruction(&mut self, instruction: &Instruction) -> Step {
        let Some(trace) = &mut self.trace else { return Ok(()) };
        if let (Some(room), Some(frame)) = (&mut trace.own_room, self.frames.last()) {
            // The main body starts the library too, with code that has no place.
            let place = frame.segment.places.get(frame.next - 1).copied().unwrap_or_default();
            trace.is_stepping_over =
                place.start == place.end && (self.frames.len() == 1 || frame.segment.is_library());
            if trace.is_stepping_over {
                return Ok(());
            }
            *room = room.checked_sub(1).ok_or(Fault::OutOfFuel)?;
        }
        let hidden = self.frames.len().saturating_sub(MOST_FRAMES);
        let mut line = format!("{:INSTRUCTION_WIDTH$}", self.module.instruction_text(instruction));
        if hidden > 0 {
            line += &format!(" ({hidden} more)");
        }
        for (index, frame) in self.frames.iter().enumerate().skip(hidden) {
            // A caller's counter has already moved on to where it will resume.
            let (end, counter) = match self.frames.get(index + 1) {
                Some(callee) => (callee.base, frame.next + 1),
                None => (self.values.len(), frame.next),
            };
            let values = row(
                self.values.get(frame.base..end).unwrap_or_default(),
                " ",
                &mut trace.locations,
                self.module,
            );
            line += &format!(
                " ({}, {counter}, {})",
                frame.segment.name,
                if values.is_empty() { "-" } else { &values }
            );
        }
        Ok(writeln!(self.outside.world.output(), "{line}").map_err(Fault::from)?)
    }

    pub(crate) fn note_change(&mut self, value: &Value) {
        if let Some(trace) = &mut self.trace {
            trace.changed = Some(value.clone());
        }
    }

    pub(crate) fn trace_changes(&mut self) -> Step {
        let Some(trace) = &mut self.trace else { return Ok(()) };
        let changed = trace.changed.take().filter(|_| !trace.is_stepping_over);
        let Some(block) =
            changed.as_ref().and_then(Value::as_block).filter(|block| block.shape.is_mutable)
        else {
            return Ok(());
        };
        let content =
            trace.locations.content(block, &|function| function_text(function, self.module));
        Ok(writeln!(self.outside.world.output(), "{:INSTRUCTION_WIDTH$}   {content}", "")
            .map_err(Fault::from)?)
    }

    /// The values of the present frame, for an error.
    pub(crate) fn stack_text(&mut self) -> String {
        let mut trace = self.trace.take().unwrap_or_default();
        let values = row(self.stack(), ", ", &mut trace.locations, self.module);
        if values.is_empty() { "empty".to_owned() } else { format!("`{values}`") }
    }
}

fn row(values: &[Value], between: &str, locations: &mut Locations, module: &Module) -> String {
    let hidden = values.len().saturating_sub(MOST_VALUES);
    let shown = values[hidden..]
        .iter()
        .map(|value| locations.text(value, &|function| function_text(function, module)));
    let mut words = Vec::new();
    if hidden > 0 {
        words.push("…".to_owned());
    }
    words.extend(shown);
    words.join(between)
}

fn function_text(function: &Value, module: &Module) -> String {
    format!(
        "<{}>",
        function
            .as_function::<Closure>()
            .map_or("fun", |closure| &module.segments[closure.segment.index()].name)
    )
}
