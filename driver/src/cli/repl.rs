//! `etape repl`.

use std::io::{self, BufRead, IsTerminal};
use std::sync::atomic::Ordering;

use anyhow::Result;
use clap::Args;
use rustyline::DefaultEditor;
use rustyline::error::ReadlineError;

use super::options::{Files, Limits, one_of};
use super::terminal::Terminal;
use super::{signals, wrong_usage};
use crate::{Language, Repl, Source};

#[derive(Args)]
pub(super) struct Toplevel {
    /// The language of the phrases
    #[arg(long, ignore_case = true, default_value = "ml")]
    #[arg(value_parser = one_of(Repl::LANGUAGES.iter().copied(), |language| language.name().into()))]
    lang: Language,
    #[command(flatten)]
    files: Files,
    #[command(flatten)]
    limits: Limits,
}

/// Gives the exit code.
pub(super) fn repl(command: &Toplevel, terminal: &mut Terminal) -> Result<u8> {
    let language = command.lang;
    let mut repl = Repl::new(language, command.limits.options())
        .ok_or_else(|| wrong_usage("this language has no toplevel"))?;
    let mut editor = io::stdin().is_terminal().then(DefaultEditor::new).transpose()?;
    let ctrl_c = editor.is_some().then(signals::catch_ctrl_c);
    signals::keep_output_when_stopped();
    if let Some(ctrl_c) = ctrl_c {
        repl.interrupt_on(ctrl_c);
        let how = if language == Language::Ml {
            "End each phrase with ;;"
        } else {
            "Give an expression, or let x = e"
        };
        terminal.print(&format!(
            "etape {}. {how} and leave with Ctrl-D.\n",
            env!("CARGO_PKG_VERSION")
        ))?;
    }
    let mut phrase = String::new();
    loop {
        let line = match &mut editor {
            Some(editor) => editor.readline(if phrase.is_empty() { "# " } else { "  " }),
            None => piped_line(),
        };
        let has_ended = match line {
            Ok(line) if line.trim() == "#quit;;" => return Ok(0),
            Ok(line) => {
                phrase += &(line + "\n");
                false
            }
            Err(ReadlineError::Interrupted) => {
                phrase.clear();
                continue;
            }
            Err(ReadlineError::Eof) => true,
            Err(error) => return Err(error.into()),
        };
        if has_ended || repl.is_complete(&phrase) {
            editor
                .iter_mut()
                .try_for_each(|editor| editor.add_history_entry(phrase.trim_end()).map(drop))?;
            ctrl_c.iter().for_each(|flag| flag.store(false, Ordering::Relaxed));
            match repl.run(
                &std::mem::take(&mut phrase),
                terminal.host_reading(OneLine).files(command.files.access()),
            ) {
                Ok(answer) => {
                    terminal.report(&answer.warnings, answer.source.as_ref());
                    terminal.print(&answer.text)?;
                    if let Some(code) = answer.exit_code {
                        return Ok(code);
                    }
                }
                Err(failure) => terminal.report(&failure.diagnostics, failure.source.as_ref()),
            }
        }
        if has_ended {
            return Ok(0);
        }
    }
}

/// The next line of a standard input that is no terminal, in any encoding of one byte a unit.
fn piped_line() -> Result<String, ReadlineError> {
    let bytes = io::stdin().lock().split(b'\n').next().ok_or(ReadlineError::Eof)??;
    let is_wide = bytes.contains(&0);
    let line = Source::decode("<stdin>", &bytes).ok().filter(|_| !is_wide);
    Ok(line
        .ok_or_else(|| io::Error::other("the toplevel reads UTF-8, and this input is not"))?
        .text)
}

/// Standard input, never read past the end of a line, so that a phrase leaves the next ones alone.
struct OneLine;

impl io::Read for OneLine {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let mut input = io::stdin().lock();
        let ready = input.fill_buf()?;
        let count = ready
            .iter()
            .position(|&byte| byte == b'\n')
            .map_or(ready.len(), |end| end + 1)
            .min(buffer.len());
        buffer[..count].copy_from_slice(&ready[..count]);
        input.consume(count);
        Ok(count)
    }
}
