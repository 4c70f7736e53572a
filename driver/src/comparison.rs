//! One program under every collector.

use std::cell::RefCell;
use std::io::{self, Read};

use etape_draw::{Sheet, Table};
use etape_vm::RuntimeErrorKind;
use serde_json::{Value, json};

use crate::render::heap_report::FIGURES;
use crate::run::MEMORY_HINT;
use crate::{
    CollectorKind, Compilation, Diagnostic, Failure, FileAccess, HeapReport, Host, Phase, Run,
    RunOptions,
};

pub(crate) struct Comparison {
    /// Each with how its result compares.
    runs: Vec<(HeapReport, &'static str)>,
    /// The first run that had room enough, which the others must match.
    first: Option<(CollectorKind, Result<u8, Failure>)>,
    dissenter: Option<CollectorKind>,
    pub(crate) is_out_of_fuel: bool,
}

/// What a program is given from outside, the same for each of its runs. The user did not ask for
/// these runs by name, so they change no file.
pub(crate) struct Surroundings<'a> {
    arguments: Vec<Vec<u8>>,
    input_length: Option<u64>,
    input: RefCell<(Box<dyn Read + 'a>, Vec<u8>)>,
}

impl<'a> Surroundings<'a> {
    pub(crate) fn new(
        arguments: Vec<Vec<u8>>,
        input: impl Read + 'a,
        input_length: Option<u64>,
    ) -> Self {
        Surroundings { arguments, input_length, input: RefCell::new((Box::new(input), Vec::new())) }
    }

    pub(crate) fn host<'h>(&'h self, output: &'h mut dyn io::Write) -> Host<'h> {
        Host::new(output)
            .input(Replayed { from: self, at: 0 })
            .input_length(self.input_length)
            .arguments(self.arguments.clone())
            .files(FileAccess::InMemory)
    }
}

/// Reads no more of the input than some run asks for.
struct Replayed<'h, 'a> {
    from: &'h Surroundings<'a>,
    at: usize,
}

impl Read for Replayed<'_, '_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let (input, read) = &mut *self.from.input.borrow_mut();
        if self.at == read.len() {
            let count = input.read(buffer)?;
            read.extend_from_slice(&buffer[..count]);
        }
        let count = (&read[self.at..]).read(buffer)?;
        self.at += count;
        Ok(count)
    }
}

impl Comparison {
    /// `announce` hears of each run before it starts.
    pub(crate) fn run(
        program: &Compilation,
        options: &RunOptions,
        surroundings: &Surroundings,
        announce: impl Fn(usize, CollectorKind),
    ) -> Result<Comparison, Failure> {
        let mut comparison =
            Comparison { runs: Vec::new(), first: None, dissenter: None, is_out_of_fuel: false };
        let mut expected = None;
        for (&collector, number) in CollectorKind::ALL.iter().zip(1..) {
            announce(number, collector);
            let (mut options, mut output) = (*options, Vec::new());
            (options.heap.collector, options.heap.survey) = (collector, true);
            let Run { result: outcome, heap: report, error } =
                program.run_reporting(&options, surroundings.host(&mut output))?;
            comparison.is_out_of_fuel |= error == Some(RuntimeErrorKind::Fuel);
            let end =
                outcome.as_ref().map_err(|failure| failure.diagnostics[0].message.clone()).copied();
            let seen = Some((output, end));
            // Running out of heap is a figure of the collector, not another result.
            let result = if error == Some(RuntimeErrorKind::Heap) {
                "out of heap"
            } else if error == Some(RuntimeErrorKind::Memory) {
                "out of memory"
            } else if expected.is_none() {
                (expected, comparison.first) = (seen, Some((collector, outcome)));
                "same"
            } else if expected == seen {
                "same"
            } else {
                comparison.dissenter.get_or_insert(collector);
                "differs"
            };
            comparison.runs.push((report, result));
        }
        Ok(comparison)
    }

    /// With its heading.
    pub(crate) fn rows(&self) -> Vec<Vec<String>> {
        let heading = FIGURES.into_iter().chain(["result"]).map(str::to_owned).collect();
        let row = |(report, result): &(HeapReport, &str)| {
            report.figures().into_iter().chain([(*result).to_owned()]).collect()
        };
        std::iter::once(heading).chain(self.runs.iter().map(row)).collect()
    }

    pub(crate) fn text(&self) -> String {
        let mut table = Table::default();
        self.rows().into_iter().for_each(|row| table.push(row));
        table.text()
    }

    pub(crate) fn json(&self) -> Value {
        let rows = self.runs.iter().map(|(report, result)| {
            let mut row = report.json_value();
            row["result"] = (*result).into();
            row
        });
        json!({"agree": self.dissenter.is_none(), "collectors": rows.collect::<Value>()})
    }

    pub(crate) fn svg(&self) -> String {
        let mut sheet = Sheet::default();
        self.runs.iter().for_each(|(report, _)| report.draw(&mut sheet));
        sheet.svg(2)
    }

    /// How the program ended, if the collectors agree on that.
    pub(crate) fn outcome(self) -> Result<(), Failure> {
        match (self.first, self.dissenter) {
            (Some((one, _)), Some(other)) => {
                let message = format!("the output under `{other}` differs from that under `{one}`");
                Err(Failure::file(message).hint(
                    "a program that reads the clock or seeds `Random` from the system differs from run to run",
                ))
            }
            (Some((_, outcome)), None) => outcome.map(drop),
            (None, _) if self.runs.iter().any(|run| run.1 == "out of memory") => {
                let error =
                    Diagnostic::error(Phase::Runtime, "out of memory under every collector");
                Err(Failure::from(error).hint(MEMORY_HINT))
            }
            (None, _) => {
                let error =
                    Diagnostic::error(Phase::Runtime, "heap exhausted under every collector");
                Err(Failure::from(error).hint("`--heap` sets the limit"))
            }
        }
    }
}
