//! Standard output for results, and standard error for diagnostics.

use std::io::{self, ErrorKind, IsTerminal, Read, Write};

use anyhow::{Context, Result};
use clap::ColorChoice;
use etape_lexer::{Diagnostic, LineIndex, Phase, Source};
use tracing_subscriber::filter::{LevelFilter, Targets};
use tracing_subscriber::layer::SubscriberExt;

use super::options::MessageFormat;
use super::streams::{self, AfterPrompt, Output};
use super::{out_of_memory, plain, signals, wrong_usage};
use crate::render::json::diagnostic_json;
use crate::{Failure, HeapReport, Host};

pub(super) struct Terminal {
    format: MessageFormat,
    colour: bool,
    reader_has_left: bool,
}

impl Terminal {
    pub(super) fn new(format: MessageFormat, verbose: bool, logs_collections: bool) -> Self {
        if verbose || logs_collections {
            let level = |is_wanted| if is_wanted { LevelFilter::TRACE } else { LevelFilter::OFF };
            let wanted = Targets::new()
                .with_default(level(verbose))
                .with_target("etape_gc", level(logs_collections));
            let log = tracing_subscriber::fmt().with_writer(io::stderr).without_time();
            let log = log
                .log_internal_errors(false)
                .with_target(false)
                .with_level(false)
                .with_max_level(LevelFilter::TRACE)
                .finish()
                .with(wanted);
            tracing::subscriber::set_global_default(log).ok();
        }
        Self { format, colour: takes_colour(&io::stderr()), reader_has_left: false }
    }

    pub(super) fn print(&mut self, text: &str) -> Result<()> {
        self.send(text.as_bytes())
    }

    /// For what is not text.
    pub(super) fn pipe(&mut self, bytes: &[u8]) -> Result<()> {
        if io::stdout().is_terminal() {
            return Err(wrong_usage("a stage file is not text: leave out `-o -` to see its form"));
        }
        self.send(bytes)
    }

    /// The standard streams, for a program to use.
    pub(super) fn host(&mut self, arguments: Vec<Vec<u8>>) -> Host<'_> {
        signals::keep_output_when_stopped();
        self.host_reading(io::stdin()).arguments(arguments)
    }

    /// The same, with standard input read through `input`. Signals are left to the caller.
    pub(super) fn host_reading(&mut self, input: impl Read + 'static) -> Host<'_> {
        out_of_memory::note_start_of_run();
        Host::new(self)
            .errors(Output::Errors)
            .unbuffered()
            .input(AfterPrompt(input))
            .input_length(streams::input_length())
    }

    /// Shows a short text that the next one replaces, if somebody is watching.
    pub(super) fn show_progress(&self, text: &str) {
        if io::stderr().is_terminal() {
            write!(io::stderr(), "\r{text:30}\r").ok();
        }
    }

    /// Whether the output is a pipe that was closed, as by `| head`, which is no fault.
    pub(super) fn reader_has_left(&self) -> bool {
        self.reader_has_left
    }

    pub(super) fn report(&self, diagnostics: &[Diagnostic], source: Option<&Source>) {
        if diagnostics.is_empty() {
            return;
        }
        let lines = LineIndex::new(source.map_or("", |source| &source.text));
        for (index, diagnostic) in diagnostics.iter().enumerate() {
            let text = match self.format {
                MessageFormat::Text if index > 0 => {
                    format!("\n{}", diagnostic.render(source, self.colour))
                }
                MessageFormat::Text => diagnostic.render(source, self.colour),
                MessageFormat::Json => diagnostic_json(diagnostic, source, &lines).to_string(),
            };
            // With standard error gone there is nobody left to tell.
            writeln!(io::stderr(), "{text}").ok();
        }
    }

    /// About the files or the options, at no place in a source.
    pub(super) fn warn(&self, message: String) {
        self.report(&[Diagnostic::warning(Phase::File, message)], None);
    }

    pub(super) fn report_heap(&self, report: &HeapReport, format: Option<MessageFormat>) {
        let is_json = format.unwrap_or(self.format) == MessageFormat::Json;
        // With standard error gone there is nobody left to tell.
        write!(io::stderr(), "{}", if is_json { report.json() + "\n" } else { report.text() }).ok();
    }

    /// The result of a step that reads `source`, once its warnings are reported.
    pub(super) fn accept<T>(
        &self,
        outcome: (Option<T>, Vec<Diagnostic>),
        source: &Source,
    ) -> Result<T, Failure> {
        let (Some(result), diagnostics) = outcome else {
            return Err(Failure::new(outcome.1, source.clone()));
        };
        self.report(&diagnostics, Some(source));
        Ok(result)
    }

    fn send(&mut self, bytes: &[u8]) -> Result<()> {
        let written = self.write_all(bytes).and_then(|()| self.flush());
        written.map_err(plain).context("cannot write the output")
    }

    fn watch<T>(&mut self, outcome: io::Result<T>) -> io::Result<T> {
        self.reader_has_left |=
            outcome.as_ref().is_err_and(|error| error.kind() == ErrorKind::BrokenPipe);
        outcome
    }
}

impl Write for Terminal {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.watch(Output::Results.write(bytes))
    }

    fn flush(&mut self) -> io::Result<()> {
        self.watch(Output::Results.flush())
    }
}

/// Help goes to one stream and wrong usage to the other, so colour needs both to take it.
pub(super) fn colour_of_help() -> ColorChoice {
    let is_wanted = takes_colour(&io::stdout()) && takes_colour(&io::stderr());
    if is_wanted { ColorChoice::Auto } else { ColorChoice::Never }
}

fn takes_colour(stream: &impl IsTerminal) -> bool {
    stream.is_terminal()
        && std::env::var_os("NO_COLOR").is_none_or(|value| value.is_empty())
        && std::env::var_os("TERM").is_none_or(|name| name != "dumb")
}
