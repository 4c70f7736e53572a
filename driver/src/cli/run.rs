//! `etape run`.

use anyhow::Result;
use clap::{Args, ValueEnum};

use super::loading::reach;
use super::options::{Files, Input, Limits, MessageFormat, Nursery, collectors};
use super::reading::{self, Kind};
use super::terminal::Terminal;
use super::wrong_usage;
use crate::{
    CollectorKind, Failure, Host, Language, RunOptions, StackOptions, Stage, run_unverified,
};

#[derive(Args)]
pub(super) struct Run {
    #[command(flatten)]
    input: Input,
    /// What runs the bytecode [default: engine]
    #[arg(long, value_enum)]
    machine: Option<Machine>,
    /// Print each instruction, on the stack machine
    #[arg(long)]
    trace: bool,
    /// Trace the code of the language's prelude too
    #[arg(long, requires = "trace")]
    library: bool,
    /// Run an .asm file without verifying it, on the stack machine
    #[arg(long)]
    unverified: bool,
    /// The engine's garbage collector
    #[arg(long, value_name = "NAME", value_parser = collectors())]
    #[arg(default_value = CollectorKind::default().name())]
    gc: CollectorKind,
    /// Collect at every allocation, and check the heap each time
    #[arg(long)]
    gc_stress: bool,
    /// Print the collector's figures at the end, as text or with =json
    #[arg(long, value_enum, value_name = "FORMAT", require_equals = true)]
    gc_stats: Option<Option<MessageFormat>>,
    /// Print a line for each collection
    #[arg(long)]
    pub(super) gc_log: bool,
    #[command(flatten)]
    nursery: Nursery,
    #[command(flatten)]
    files: Files,
    #[command(flatten)]
    limits: Limits,
}

#[derive(Clone, Copy, PartialEq, ValueEnum)]
enum Machine {
    /// Register code, with a choice of collectors
    Engine,
    /// The plain machine of the course
    Stack,
}

/// Gives the exit code.
pub(super) fn run(command: &Run, terminal: &mut Terminal) -> Result<u8> {
    let (machine, input) = (command.machine()?, &command.input);
    let options = command.options();
    let on_stack =
        StackOptions { run: options, is_traced: command.trace, traces_prelude: command.library };
    if command.unverified {
        if input.compiler.lang.or(Kind::of(&input.file)) != Some(Kind::Assembly) {
            Err(Failure::file("only an `.asm` file can run unverified")
                .hint("`etape compile FILE > FILE.asm` writes one"))?;
        }
        let source = reading::read_text(&input.file)?;
        return Ok(run_unverified(&source, &on_stack, command.host(terminal))?);
    }
    let program = reach(Stage::Compile, input, terminal)?;
    let is_of_course = matches!(Kind::of(&input.file), Some(Kind::Source(it)) if !matches!(it, Language::Ml | Language::Java));
    if is_of_course && input.compiler.lang.is_none() && command.limits.has_arguments() {
        terminal
            .warn("only ML and Java read what follows `--`; `--input N` sets `input`".to_owned());
    }
    if machine == Machine::Stack {
        return Ok(program.run_on_stack_machine(&on_stack, command.host(terminal))?);
    }
    let run = program.run_reporting(&options, command.host(terminal))?;
    command.gc_stats.into_iter().for_each(|format| terminal.report_heap(&run.heap, format));
    Ok(run.result?)
}

impl Run {
    fn machine(&self) -> Result<Machine> {
        let needs_stack = self.trace || self.unverified;
        match self.machine.unwrap_or(if needs_stack { Machine::Stack } else { Machine::Engine }) {
            Machine::Engine if needs_stack => {
                Err(wrong_usage("`--trace` and `--unverified` need `--machine stack`"))
            }
            Machine::Stack if self.gc_log || self.gc_stats.is_some() => Err(wrong_usage(
                "the stack machine has no collector to report on: use `--machine engine`",
            )),
            machine => Ok(machine),
        }
    }

    fn host<'t>(&self, terminal: &'t mut Terminal) -> Host<'t> {
        terminal.host(self.limits.arguments(&self.input.file)).files(self.files.access())
    }

    fn options(&self) -> RunOptions {
        let mut options = self.nursery.apply(self.limits.options());
        options.heap.survey = self.gc_stats.is_some();
        (options.heap.collector, options.heap.stress) = (self.gc, self.gc_stress);
        options
    }
}
