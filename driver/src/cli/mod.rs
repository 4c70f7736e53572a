//! The `etape` command: arguments, files, the terminal and exit codes.

mod arguments;
mod commands;
mod emit;
mod explore;
mod files;
mod gc;
mod grammar;
mod repl;
mod semantics;
mod terminal;
mod workbench;

use std::process::ExitCode;

use clap::Parser;

use crate::Failure;
use arguments::Arguments;
use terminal::Terminal;

const REFUSED: u8 = 1;
const FAILED_WHILE_RUNNING: u8 = 2;
const WRONG_USAGE: u8 = 64;

/// Runs the command that the process was started with.
pub fn main() -> ExitCode {
    let arguments = match Arguments::try_parse() {
        Ok(arguments) => arguments,
        Err(message) => {
            // With the terminal gone there is nobody left to tell.
            message.print().ok();
            return if message.use_stderr() { WRONG_USAGE.into() } else { ExitCode::SUCCESS };
        }
    };
    let logs_collections =
        matches!(&arguments.command, arguments::Command::Run { machine, .. } if machine.gc_log);
    let mut terminal = Terminal::new(arguments.message_format, arguments.verbose, logs_collections);
    match commands::execute(arguments.command, &mut terminal) {
        Ok(code) => code.into(),
        Err(_) if terminal.reader_has_left() => ExitCode::SUCCESS,
        Err(error) => {
            let failure =
                error.downcast().unwrap_or_else(|other| Failure::file(format!("{other:#}")));
            terminal.report(&failure.diagnostics, failure.source.as_ref());
            if failure.is_runtime() { FAILED_WHILE_RUNNING } else { REFUSED }.into()
        }
    }
}
