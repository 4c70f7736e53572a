//! `etape gc`.

use std::io;
use std::path::PathBuf;

use anyhow::Result;
use clap::{Args, Subcommand, ValueEnum};
use etape_draw::Sheet;
use etape_lexer::{Diagnostic, Phase, Span};
use serde_json::{Value, json};

use super::loading::reach;
use super::options::{Format, Input, Limits, Nursery, collectors};
use super::terminal::Terminal;
use super::{reading, streams};
use crate::comparison::{Comparison, Surroundings};
use crate::render::snapshot_view::{snapshot_graph, snapshot_json, snapshot_text};
use crate::{CollectorKind, Failure, Stage};

#[derive(Subcommand)]
pub(super) enum Command {
    /// Run a program under every collector, check that they agree, and print their figures
    #[command(
        after_help = "Example: etape gc compare examples/queens.ml --format svg -- 9 > heaps.svg"
    )]
    Compare(Compare),
    /// Show a collector's work on a small heap, step by step
    #[command(after_help = "Example: etape gc trace examples/heaps/cycle.heap --gc refcount")]
    Trace(Trace),
}

#[derive(Args)]
pub(super) struct Compare {
    #[command(flatten)]
    input: Input,
    /// How the figures are printed
    #[arg(long, value_enum, default_value = "text")]
    format: Figures,
    #[command(flatten)]
    nursery: Nursery,
    #[command(flatten)]
    limits: Limits,
}

#[derive(Clone, Copy, ValueEnum)]
enum Figures {
    Text,
    Json,
    /// The heap over time, and the pauses
    Svg,
}

#[derive(Args)]
pub(super) struct Trace {
    /// Cells, roots and assignments, as text
    heap: PathBuf,
    /// The collector to watch
    #[arg(long, value_name = "NAME", value_parser = collectors())]
    #[arg(default_value = CollectorKind::default().name())]
    gc: CollectorKind,
    /// How the steps are printed
    #[arg(long, value_enum, default_value_t)]
    format: Format,
    /// Show this step alone
    #[arg(long, value_name = "N")]
    step: Option<usize>,
}

pub(super) fn execute(command: &Command, terminal: &mut Terminal) -> Result<()> {
    match command {
        Command::Compare(command) => compare(command, terminal),
        Command::Trace(command) => trace(command, terminal),
    }
}

fn compare(command: &Compare, terminal: &mut Terminal) -> Result<()> {
    let Compare { input, format, nursery, limits } = command;
    let program = reach(Stage::Compile, input, terminal)?;
    let surroundings =
        Surroundings::new(limits.arguments(&input.file), io::stdin(), streams::input_length());
    let options = nursery.apply(limits.options());
    let comparison = Comparison::run(&program, &options, &surroundings, |number, collector| {
        terminal.show_progress(&format!("[{number}/{}] {collector}", CollectorKind::ALL.len()));
    })?;
    terminal.show_progress("");
    terminal.print(&match format {
        Figures::Text => comparison.text(),
        Figures::Json => format!("{}\n", comparison.json()),
        Figures::Svg => comparison.svg(),
    })?;
    Ok(comparison.outcome()?)
}

fn trace(command: &Trace, terminal: &mut Terminal) -> Result<()> {
    let source = reading::read_text(&command.heap)?;
    let snapshots = etape_gc::trace::trace(&source.text, command.gc).map_err(|error| {
        let span = Span::new(error.place.start as u32, error.place.end as u32);
        let error = Diagnostic::error(Phase::Syntax, error.message).at(span, "");
        Failure::new(vec![error], source.clone())
    })?;
    if command.step.is_some_and(|step| step >= snapshots.len()) {
        let last = snapshots.len() - 1;
        Err(Failure::file(format!("the steps of this trace go from 0 to {last}")))?;
    }
    let chosen = snapshots
        .iter()
        .enumerate()
        .filter(|numbered| command.step.is_none_or(|step| step == numbered.0));
    terminal.print(&match command.format {
        Format::Text => chosen
            .map(|(number, snapshot)| snapshot_text(number, snapshot))
            .collect::<Vec<_>>()
            .join("\n"),
        Format::Json => {
            let steps: Value = chosen.map(|numbered| snapshot_json(numbered.1)).collect();
            format!("{}\n", json!({"steps": steps}))
        }
        Format::Dot => chosen.map(|numbered| snapshot_graph(numbered.1).dot()).collect(),
        Format::Svg => {
            let mut sheet = Sheet::default();
            for (number, it) in chosen {
                sheet.add_graph(&format!("{number}. {}", it.caption), &snapshot_graph(it));
            }
            sheet.svg(4)
        }
    })
}
