//! `etape gc`.

use std::cell::RefCell;
use std::io::{self, IsTerminal, Read};
use std::path::PathBuf;

use anyhow::Result;
use clap::Subcommand;
use etape_draw::{Sheet, Table};
use etape_lexer::{Diagnostic, Phase, Span};
use serde_json::{Value, json};

use super::arguments::{Format, Input, Limits, Nursery, collectors};
use super::commands::{program_arguments, reach};
use super::files;
use super::terminal::Terminal;
use crate::heap_view::{FIGURES, snapshot_graph, snapshot_json, snapshot_text};
use crate::{CollectorKind, Failure, Host, Stage};

#[derive(Subcommand)]
pub(super) enum Command {
    /// Run a program under every collector, check that they agree, and print their figures
    #[command(
        after_help = "Example: etape gc compare examples/queens.ml --format svg -- 9 > heaps.svg"
    )]
    Compare {
        #[command(flatten)]
        input: Input,
        /// With svg, the heap over time and the pauses
        #[arg(long, default_value = "text", value_parser = ["text", "json", "svg"])]
        format: String,
        #[command(flatten)]
        nursery: Nursery,
        #[command(flatten)]
        limits: Limits,
    },
    /// Show a collector's work on a small heap, step by step
    #[command(after_help = "Example: etape gc trace examples/heaps/cycle.heap --gc refcount")]
    Trace {
        /// Cells, roots and assignments, as text
        heap: PathBuf,
        #[arg(long, value_name = "NAME", value_parser = collectors(), default_value = CollectorKind::default().name())]
        gc: CollectorKind,
        #[arg(long, value_enum, default_value_t)]
        format: Format,
        /// Show this step alone
        #[arg(long, value_name = "N")]
        step: Option<usize>,
    },
}

pub(super) fn execute(command: Command, terminal: &mut Terminal) -> Result<()> {
    match command {
        Command::Compare { input, format, nursery, limits } => {
            compare(&input, &format, &nursery, &limits, terminal)
        }
        Command::Trace { heap, gc, format, step } => {
            let source = files::read_text(&heap)?;
            let snapshots = etape_gc::trace::trace(&source.text, gc).map_err(|error| {
                let span = Span::new(error.place.start as u32, error.place.end as u32);
                Failure::new(
                    vec![Diagnostic::error(Phase::Syntax, error.message).at(span, "")],
                    source.clone(),
                )
            })?;
            if step.is_some_and(|step| step >= snapshots.len()) {
                Err(Failure::file(format!(
                    "the steps of this trace go from 0 to {}",
                    snapshots.len() - 1
                )))?;
            }
            let chosen =
                snapshots.iter().enumerate().filter(|it| step.is_none_or(|step| step == it.0));
            terminal.print(&match format {
                Format::Text => chosen
                    .map(|(number, it)| snapshot_text(number, it))
                    .collect::<Vec<_>>()
                    .join("\n"),
                Format::Json => format!(
                    "{}\n",
                    json!({"steps": chosen.map(|it| snapshot_json(it.1)).collect::<Value>()})
                ),
                Format::Dot => chosen.map(|it| snapshot_graph(it.1).dot()).collect(),
                Format::Svg => {
                    let mut sheet = Sheet::default();
                    chosen.for_each(|(number, it)| {
                        sheet.add_graph(&format!("{number}. {}", it.caption), &snapshot_graph(it))
                    });
                    sheet.svg(4)
                }
            })
        }
    }
}

fn compare(
    input: &Input,
    format: &str,
    nursery: &Nursery,
    limits: &Limits,
    terminal: &mut Terminal,
) -> Result<()> {
    let (program, read) = (reach(Stage::Compile, input, terminal)?, RefCell::new(Vec::new()));
    let (mut table, mut sheet, mut rows) = (Table::default(), Sheet::default(), Vec::new());
    table.push(FIGURES.into_iter().chain(["result"]));
    let (mut first, mut dissenter) = (None, None);
    for (&collector, number) in CollectorKind::ALL.iter().zip(1..) {
        show_progress(&format!("[{number}/{}] {collector}", CollectorKind::ALL.len()));
        let (mut options, mut output) = (nursery.apply(limits.options()), Vec::new());
        (options.heap.collector, options.heap.survey) = (collector, true);
        let host = Host::new(&mut output)
            .input(Replayed { read: &read, at: 0 })
            .arguments(program_arguments(input, limits));
        let (outcome, report) = program.run_reporting(&options, host)?;
        // Running out of heap is a figure of the collector, not another result.
        let seen =
            (output, outcome.as_ref().map_err(|it| it.diagnostics[0].message.clone()).copied());
        let result = match &first {
            _ if report.is_exhausted => "out of heap",
            Some((_, expected, _)) if *expected != seen => {
                dissenter.get_or_insert((collector, "differs")).1
            }
            Some(_) => "same",
            None => {
                first = Some((collector, seen, outcome));
                "same"
            }
        };
        table.push(report.figures().into_iter().chain([result.to_owned()]));
        report.draw(&mut sheet);
        rows.push(report.json_value());
        rows[number - 1]["result"] = result.into();
    }
    show_progress("");
    terminal.print(&match format {
        "text" => table.text(),
        "json" => format!("{}\n", json!({"agree": dissenter.is_none(), "collectors": rows})),
        _ => sheet.svg(2),
    })?;
    match (first, dissenter) {
        (Some((one, ..)), Some((other, _))) => {
            Err(Failure::file(format!("the output under `{other}` differs from that under `{one}`"))
                .hint("a program that reads the clock, seeds `Random` or changes files differs from run to run"))?
        }
        (Some((_, _, outcome)), None) => Ok(outcome.map(drop)?),
        (None, _) => Err(Failure::from(Diagnostic::error(Phase::Runtime, "heap exhausted under every collector")).hint("`--heap` sets the limit"))?,
    }
}

fn show_progress(text: &str) {
    if io::stderr().is_terminal() {
        eprint!("\r{text:30}\r");
    }
}

/// Gives each run the same standard input, and reads no more of it than a run asks for.
struct Replayed<'a> {
    read: &'a RefCell<Vec<u8>>,
    at: usize,
}

impl Read for Replayed<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let mut read = self.read.borrow_mut();
        if self.at == read.len() {
            let count = io::stdin().read(buffer)?;
            read.extend_from_slice(&buffer[..count]);
        }
        let count = (&read[self.at..]).read(buffer)?;
        self.at += count;
        Ok(count)
    }
}
