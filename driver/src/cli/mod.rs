//! The `etape` command: arguments, files, the terminal and exit codes.
//!
//! `commands` lists the commands, each of which has its options beside what it does. The doc
//! comments on both are the text of `--help` and of the man pages.

mod answer;
mod automata;
mod commands;
mod emit;
mod explore;
mod folders;
mod gc;
mod grammar;
mod loading;
mod options;
mod out_of_memory;
mod reading;
mod repl;
mod run;
mod semantics;
mod shell;
mod signals;
mod stages;
mod streams;
mod terminal;
mod workbench;
mod writing;

use std::io::{self, ErrorKind};
use std::process::ExitCode;

use clap::{CommandFactory, FromArgMatches};

use crate::Failure;
use commands::Arguments;
use terminal::Terminal;

const REFUSED: u8 = 1;
const FAILED_WHILE_RUNNING: u8 = 2;
const WRONG_USAGE: u8 = 64;

/// Runs the `etape` command with the arguments of the process, and gives its exit code.
pub fn main() -> ExitCode {
    etape_memory::with_stack_in_hand(run_command)
}

fn run_command() -> ExitCode {
    signals::survive_the_file_size_limit();
    let command = Arguments::command().color(terminal::colour_of_help());
    let arguments =
        match command.try_get_matches().and_then(|matches| Arguments::from_arg_matches(&matches)) {
            Ok(arguments) => arguments,
            Err(usage) => return explain_usage(&usage).into(),
        };
    out_of_memory::prepare(arguments.message_format);
    let logs_collections = arguments.command.logs_collections();
    let mut terminal = Terminal::new(arguments.message_format, arguments.verbose, logs_collections);
    let code = match arguments.command.execute(&mut terminal).map_err(anyhow::Error::downcast) {
        Ok(code) => code,
        Err(_) if terminal.reader_has_left() => 0,
        Err(Ok(usage)) => explain_usage(&usage),
        Err(Err(error)) => {
            let failure =
                error.downcast().unwrap_or_else(|other| Failure::file(format!("{other:#}")));
            terminal.report(&failure.diagnostics, failure.source.as_ref());
            if failure.is_runtime() { FAILED_WHILE_RUNNING } else { REFUSED }
        }
    };
    code.into()
}

/// Prints the help that was asked for, or what is wrong with the arguments.
fn explain_usage(usage: &clap::Error) -> u8 {
    match usage.print() {
        _ if usage.use_stderr() => WRONG_USAGE,
        Err(error) if error.kind() != ErrorKind::BrokenPipe => REFUSED,
        _ => 0,
    }
}

/// For options that do not go together.
fn wrong_usage(message: &str) -> anyhow::Error {
    clap::Error::raw(clap::error::ErrorKind::ArgumentConflict, format!("{message}\n")).into()
}

/// The system's reason, without its error number.
fn plain(error: io::Error) -> anyhow::Error {
    let text = error.to_string();
    anyhow::anyhow!(text.split(" (os error").next().unwrap_or_default().to_lowercase())
}
