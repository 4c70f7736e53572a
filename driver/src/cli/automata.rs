//! `etape regex` and `etape pda`.

use std::path::PathBuf;

use anyhow::Result;
use clap::{Args, ValueEnum};
use etape_workbench::pushdown::Pushdown;
use etape_workbench::regex::Expression;

use super::answer::{Output, Word, within};
use super::terminal::Terminal;
use super::{REFUSED, reading};
use crate::grammar_input::Fit;
use crate::{Failure, Source};

#[derive(Args)]
pub(super) struct Regex {
    /// With JFlex's operators
    #[arg(allow_hyphen_values = true)]
    expression: String,
    /// Trace this word on the minimal DFA; exits with 1 if it does not match
    #[arg(long = "match", value_name = "WORD", allow_hyphen_values = true)]
    word: Option<String>,
    /// Compare with this expression; exits with 1 if they differ
    #[arg(long, value_name = "REGEX", conflicts_with = "word", allow_hyphen_values = true)]
    equivalent: Option<String>,
    /// Read + as union, as textbooks do
    #[arg(long)]
    plus_is_union: bool,
    #[command(flatten)]
    output: Output,
}

#[derive(Args)]
pub(super) struct Pda {
    /// States and transitions, as text
    automaton: PathBuf,
    #[command(flatten)]
    word: Word,
    /// By a final state or by an empty stack [default: final, if there is such a state]
    #[arg(long, value_enum)]
    accept: Option<Acceptance>,
    #[command(flatten)]
    output: Output,
}

#[derive(Clone, Copy, PartialEq, ValueEnum)]
enum Acceptance {
    Final,
    Empty,
}

/// Gives the exit code.
pub(super) fn regex(command: &Regex, terminal: &mut Terminal) -> Result<u8> {
    let read = |text: &str| {
        let source = Source::new("<expression>", text);
        Expression::read(text, command.plus_is_union)
            .inspect(|expression| terminal.report(expression.warnings(), Some(&source)))
            .map_err(within(&source))
    };
    let expression = read(&command.expression)?;
    let (report, holds) = match (&command.word, &command.equivalent) {
        (Some(word), _) => expression.matches(word),
        (_, Some(other)) => {
            expression.equivalent(&read(other)?).map_err(|error| Failure::from(*error))?
        }
        _ => (expression.describe(), true),
    };
    let unmarked = command.word.as_ref().and_then(|word| word.strip_suffix('$'));
    if !holds && unmarked.is_some_and(|word| expression.matches(word).1) {
        terminal
            .warn("the final `$` is read as a character; the word matches without it".to_owned());
    }
    command.output.print(&report, terminal).map(|()| if holds { 0 } else { REFUSED })
}

pub(super) fn pda(command: &Pda, terminal: &mut Terminal) -> Result<()> {
    let source = reading::read_text(&command.automaton)?;
    let automaton = Pushdown::read(&source.text).map_err(within(&source))?;
    terminal.report(automaton.warnings(), Some(&source));
    // No move reads a zero byte, and the automaton itself sees to a final `$`.
    let fit = |word: &Source| if word.text.contains('\0') { Fit::Unreadable } else { Fit::Scanned };
    let Some(input) = command.word.read(fit)? else {
        return command.output.print(&automaton.describe(), terminal);
    };
    let verdict = automaton
        .run(&input, command.accept.map(|acceptance| acceptance == Acceptance::Empty))
        .map_err(within(&input))?;
    command.output.conclude(verdict, &input, terminal)
}
