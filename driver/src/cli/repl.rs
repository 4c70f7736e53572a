//! `etape repl`.

use std::io::{self, IsTerminal};

use anyhow::Result;
use rustyline::DefaultEditor;
use rustyline::error::ReadlineError;

use super::terminal::Terminal;
use crate::{Failure, Host, Language, Repl, RunOptions};

/// Gives the exit code.
pub(super) fn repl(language: Language, options: RunOptions, terminal: &mut Terminal) -> Result<u8> {
    let mut repl = Repl::new(language, options)
        .ok_or_else(|| Failure::file("the toplevel is for `ml`, `expr` and `lam`"))?;
    let mut editor = io::stdin().is_terminal().then(DefaultEditor::new).transpose()?;
    if editor.is_some() {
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
            None => io::stdin().lines().next().map_or(Err(ReadlineError::Eof), |line| Ok(line?)),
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
                .try_for_each(|it| it.add_history_entry(phrase.trim_end()).map(drop))?;
            match repl.run(
                &std::mem::take(&mut phrase),
                Host::new(terminal).input(OneLine).errors(io::stderr()),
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

/// Standard input, never read past the end of a line, so that a phrase leaves the next ones alone.
struct OneLine;

impl io::Read for OneLine {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        use io::BufRead;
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
