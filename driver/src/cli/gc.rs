//! `etape gc`.

use std::io::{self, IsTerminal};
use std::path::PathBuf;

use anyhow::Result;
use clap::Subcommand;
use etape_draw::Sheet;
use etape_lexer::{Diagnostic, Phase, Span};
use serde_json::{Value, json};

use super::arguments::{Format, Input, Limits, Nursery, collectors};
use super::commands::{program_arguments, reach};
use super::files;
use super::terminal::Terminal;
use crate::comparison::{Comparison, Surroundings};
use crate::heap_view::{snapshot_graph, snapshot_json, snapshot_text};
use crate::{CollectorKind, Failure, Stage};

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
    let program = reach(Stage::Compile, input, terminal)?;
    let surroundings = Surroundings::new(program_arguments(input, limits), io::stdin());
    let options = nursery.apply(limits.options());
    let comparison = Comparison::run(&program, &options, &surroundings, |number, collector| {
        show_progress(&format!("[{number}/{}] {collector}", CollectorKind::ALL.len()));
    })?;
    show_progress("");
    terminal.print(&match format {
        "text" => comparison.text(),
        "json" => format!("{}\n", comparison.json()),
        _ => comparison.svg(),
    })?;
    Ok(comparison.outcome()?)
}

fn show_progress(text: &str) {
    if io::stderr().is_terminal() {
        eprint!("\r{text:30}\r");
    }
}
