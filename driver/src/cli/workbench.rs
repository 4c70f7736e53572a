//! The commands that answer an exercise on a grammar.

use std::path::{Path, PathBuf};

use anyhow::Result;
use clap::builder::TypedValueParser;
use clap::{Args, Subcommand};
use etape_draw::Report;
use etape_workbench::attributes::AttributeGrammar;
use etape_workbench::{Cfg, Method, Notation, Operation, Written};

use super::answer::{Format, Output, Word, within};
use super::options::one_of;
use super::terminal::Terminal;
use super::{REFUSED, reading};
use crate::grammar_input::Fit;
use crate::{Diagnostic, Failure, Source};

#[derive(Subcommand)]
pub(super) enum Command {
    /// Print a grammar's type, sets, classes, conflicts and shortest sentences
    #[command(
        alias = "analyse",
        after_help = "Example: etape grammar analyze examples/grammars/sums.cfg"
    )]
    Analyze {
        /// The file of the grammar, or - for standard input
        grammar: PathBuf,
        #[command(flatten)]
        reading: Reading,
        #[command(flatten)]
        output: Output,
    },
    /// Print the automaton and the table of a parsing method
    #[command(after_help = "Example: etape grammar table examples/grammars/sums.cfg --method slr1")]
    Table {
        /// The file of the grammar, or - for standard input
        grammar: PathBuf,
        /// The parsing method
        #[arg(long, value_parser = methods(), default_value = "lalr1")]
        method: Method,
        #[command(flatten)]
        reading: Reading,
        #[command(flatten)]
        output: Output,
    },
    /// Rewrite a grammar into another of the same language
    #[command(
        after_help = "Example: etape grammar transform examples/grammars/sums.cfg --op remove-left-recursion"
    )]
    Transform {
        /// The file of the grammar, or - for standard input
        grammar: PathBuf,
        /// The rewriting; cnf is Chomsky's normal form
        #[arg(long, value_parser = one_of(Operation::ALL.iter().copied(), |operation| operation.name().into()))]
        op: Operation,
        /// Show the grammar after each step, as comments
        #[arg(long)]
        steps: bool,
        #[command(flatten)]
        reading: Reading,
        #[command(flatten)]
        output: Output,
    },
    /// Look for a shortest word of one language and not of the other; exits with 1 if there is one
    #[command(
        after_help = "Example: etape grammar compare examples/grammars/sums.cfg examples/grammars/arithmetic.y"
    )]
    Compare {
        /// The file of one grammar
        first: PathBuf,
        /// The file of the other
        second: PathBuf,
        /// The longest words to try
        #[arg(long, value_name = "N", default_value_t = 8)]
        length: u8,
        #[command(flatten)]
        reading: Reading,
        #[command(flatten)]
        output: Output,
    },
    /// Check an attribute grammar, or evaluate it on an input
    #[command(
        after_help = "Example: etape grammar attributes examples/grammars/calculator.ag --word '3*5+4' --trace"
    )]
    Attributes {
        /// The file of the grammar, or - for standard input
        grammar: PathBuf,
        #[command(flatten)]
        word: Word,
        /// Show the parse, the decorated tree and the dependencies
        #[arg(long)]
        trace: bool,
        #[command(flatten)]
        output: Output,
    },
}

#[derive(Args)]
pub(super) struct Reading {
    /// How the grammar is written [default: by its extension, or else its text]
    #[arg(long, value_parser = notations())]
    notation: Option<Notation>,
    /// Read each letter as a symbol, as in S -> aSb | ε
    #[arg(long, conflicts_with = "notation")]
    letters: bool,
}

pub(super) fn methods() -> impl TypedValueParser<Value = Method> {
    one_of(Method::ALL.iter().copied(), |method| method.name().into())
}

fn notations() -> impl TypedValueParser<Value = Notation> {
    let named = [
        ("cfg", Notation::Cfg),
        ("grammophone", Notation::Grammophone),
        ("yacc", Notation::Yacc),
        ("sablecc", Notation::SableCc),
    ];
    one_of(named, |(name, _)| name.into()).map(|(_, notation)| notation)
}

impl Reading {
    pub(super) fn is_given(&self) -> bool {
        self.letters || self.notation.is_some()
    }

    pub(super) fn notation(&self, source: &Source) -> Notation {
        let given = self.letters.then_some(Notation::Letters).or(self.notation);
        given.unwrap_or_else(|| Notation::of(source))
    }

    pub(super) fn read(&self, source: &Source, terminal: &Terminal) -> Result<Written, Failure> {
        let written = Written::read(source, self.notation(source))
            .map_err(|errors| Failure::new(errors, source.clone()))?;
        terminal.report(written.warnings(), Some(source));
        Ok(written)
    }

    /// The answer to a question that only a context-free grammar has.
    fn ask(
        &self,
        grammar: &Path,
        terminal: &Terminal,
        question: impl FnOnce(&Cfg) -> Result<Report, Box<Diagnostic>>,
    ) -> Result<Report> {
        let source = reading::read_text(grammar)?;
        Ok(self
            .read(&source, terminal)?
            .context_free()
            .and_then(question)
            .map_err(within(&source))?)
    }
}

/// Gives the exit code.
pub(super) fn execute(command: Command, terminal: &mut Terminal) -> Result<u8> {
    match command {
        Command::Analyze { grammar, reading, output } => {
            let written = reading.read(&reading::read_text(&grammar)?, terminal)?;
            output.print(&etape_workbench::analyse(&written), terminal)?;
        }
        Command::Table { grammar, method, reading, output } => {
            let report =
                reading.ask(&grammar, terminal, |cfg| etape_workbench::table(cfg, method))?;
            output.print(&report, terminal)?;
        }
        Command::Transform { grammar, op, steps, reading, output } => {
            let report = reading
                .ask(&grammar, terminal, |cfg| etape_workbench::transform(cfg, op, steps))?;
            output.print(&report, terminal)?;
        }
        Command::Compare { first, second, length, reading, output } => {
            let (first, second) = (reading::read_text(&first)?, reading::read_text(&second)?);
            let (ours, theirs) =
                (reading.read(&first, terminal)?, reading.read(&second, terminal)?);
            let both = [
                (first.name.as_str(), ours.context_free().map_err(within(&first))?),
                (&second.name, theirs.context_free().map_err(within(&second))?),
            ];
            let (report, differ) = etape_workbench::compare(both, length.into());
            return output.print(&report, terminal).map(|()| if differ { REFUSED } else { 0 });
        }
        Command::Attributes { grammar, word, trace, output } => {
            let source = reading::read_text(&grammar)?;
            let grammar = AttributeGrammar::read(&source.text).map_err(within(&source))?;
            terminal.report(grammar.warnings(), Some(&source));
            let fit = |text: &Source| match grammar.evaluate(text, false) {
                Ok(_) => Fit::Parsed,
                Err(_) if grammar.scans(text) => Fit::Scanned,
                Err(_) => Fit::Unreadable,
            };
            let Some(input) = word.read(fit)? else {
                return output.print(&grammar.describe(), terminal).map(|()| 0);
            };
            output.conclude(
                grammar
                    .evaluate(&input, trace || output.format != Format::Text)
                    .map_err(within(&input))?,
                &source,
                terminal,
            )?;
        }
    }
    Ok(0)
}
