//! The commands that answer an exercise on grammars or automata.

use std::path::PathBuf;

use anyhow::Result;
use clap::builder::{PossibleValuesParser, TypedValueParser};
use clap::{Args, Subcommand, ValueEnum};
use etape_draw::{Report, Sheet};
use etape_lexer::{Diagnostic, Source};
use etape_workbench::attributes::AttributeGrammar;
use etape_workbench::pushdown::Pushdown;
use etape_workbench::regex::Expression;
use etape_workbench::{Method, Notation, Operation, Verdict, Written};

use super::arguments::Picture;
use super::terminal::Terminal;
use super::{REFUSED, files};
use crate::Failure;

#[derive(Subcommand)]
pub(super) enum Command {
    /// Print a grammar's type, sets, classes, conflicts and shortest sentences
    #[command(
        alias = "analyse",
        after_help = "Example: etape grammar analyze examples/grammars/sums.cfg"
    )]
    Analyze {
        grammar: PathBuf,
        #[command(flatten)]
        reading: Reading,
        #[command(flatten)]
        output: Output,
    },
    /// Print the automaton and the table of a parsing method
    #[command(after_help = "Example: etape grammar table examples/grammars/sums.cfg --method slr1")]
    Table {
        grammar: PathBuf,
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
        grammar: PathBuf,
        #[arg(long, value_enum)]
        op: Op,
        /// Show the grammar after each step, as comments
        #[arg(long)]
        steps: bool,
        #[command(flatten)]
        reading: Reading,
        #[command(flatten)]
        output: Output,
    },
    /// Look for a shortest word of one language and not of the other; exits with 1 if there is one
    #[command(after_help = "Example: etape grammar compare before.cfg after.cfg --length 10")]
    Compare {
        first: PathBuf,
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
    automaton: PathBuf,
    #[command(flatten)]
    word: Word,
    /// By a final state or by an empty stack [default: final, if there is such a state]
    #[arg(long, value_parser = ["final", "empty"])]
    accept: Option<String>,
    #[command(flatten)]
    output: Output,
}

#[derive(Args)]
pub(super) struct Word {
    /// The file to read, or - for standard input
    input: Option<PathBuf>,
    /// The text to read, in place of a file
    #[arg(long, conflicts_with = "input", allow_hyphen_values = true)]
    word: Option<String>,
}

#[derive(Args)]
pub(super) struct Reading {
    /// How the grammar is written [default: by its extension, or else its text]
    #[arg(long, value_parser = ["cfg", "grammophone", "yacc", "sablecc"])]
    notation: Option<String>,
    /// Read each letter as a symbol, as in S -> aSb | ε
    #[arg(long, conflicts_with = "notation")]
    letters: bool,
}

#[derive(Args)]
pub(super) struct Output {
    #[arg(long, value_enum, default_value = "text")]
    pub(super) format: Format,
    /// With dot or svg, draw only this picture
    #[arg(long, value_name = "NAME")]
    picture: Option<String>,
}

#[derive(Clone, Copy, PartialEq, ValueEnum)]
pub(super) enum Format {
    Text,
    Json,
    Markdown,
    Latex,
    Dot,
    Svg,
}

#[derive(Clone, Copy, ValueEnum)]
pub(super) enum Op {
    RemoveUseless,
    RemoveEpsilon,
    RemoveUnit,
    RemoveLeftRecursion,
    LeftFactor,
    /// Chomsky's normal form
    Cnf,
}

pub(super) fn methods() -> impl TypedValueParser<Value = Method> {
    let names = PossibleValuesParser::new(Method::ALL.iter().map(|it| it.name()));
    names.try_map(|name| {
        Method::ALL.iter().copied().find(|it| it.name() == name).ok_or("no such method")
    })
}

pub(super) fn within(source: &Source) -> impl Fn(Box<Diagnostic>) -> Failure {
    |error| Failure::new(vec![*error], source.clone())
}

impl Word {
    pub(super) fn read(&self) -> Result<Option<Source>> {
        Ok(self
            .input
            .as_deref()
            .map(files::read_text)
            .transpose()?
            .or(self.word.clone().map(|it| Source::new("--word", it))))
    }
}

impl Reading {
    pub(super) fn is_given(&self) -> bool {
        self.letters || self.notation.is_some()
    }

    pub(super) fn notation(&self, source: &Source) -> Notation {
        match self.notation.as_deref() {
            _ if self.letters => Notation::Letters,
            Some("cfg") => Notation::Cfg,
            Some("grammophone") => Notation::Grammophone,
            Some("yacc") => Notation::Yacc,
            Some(_) => Notation::SableCc,
            None => Notation::of(source),
        }
    }

    pub(super) fn read(&self, source: &Source) -> Result<Written, Failure> {
        Written::read(source, self.notation(source))
            .map_err(|errors| Failure::new(errors, source.clone()))
    }
}

impl Output {
    pub(super) fn print(&self, report: &Report, terminal: &mut Terminal) -> Result<()> {
        terminal.print(&match self.format {
            Format::Text => report.text(),
            Format::Json => report.json(),
            Format::Markdown => report.markdown(),
            Format::Latex => report.latex(),
            Format::Dot | Format::Svg => self.draw(report)?,
        })
    }

    /// The working of an input that is refused is printed too, unless it is a picture.
    pub(super) fn conclude(
        &self,
        verdict: Verdict,
        source: &Source,
        terminal: &mut Terminal,
    ) -> Result<()> {
        if verdict.refusal.is_none()
            || !(verdict.report.text().is_empty()
                || matches!(self.format, Format::Dot | Format::Svg))
        {
            self.print(&verdict.report, terminal)?;
        }
        verdict.refusal.map_or(Ok(()), |refusal| Err(within(source)(refusal.into()).into()))
    }

    fn draw(&self, report: &Report) -> Result<String, Failure> {
        let chosen: Vec<_> = report
            .pictures
            .iter()
            .filter(|it| self.picture.as_deref().is_none_or(|name| name == it.0))
            .collect();
        let names: Vec<&str> = report.pictures.iter().map(|it| it.0).collect();
        match chosen[..] {
            [] if names.is_empty() => Err(Failure::file("this answer has no picture")),
            [] => {
                Err(Failure::file(format!("the pictures of this answer are: {}", names.join(", "))))
            }
            _ if self.format == Format::Dot => Ok(chosen.iter().map(|it| it.1.dot()).collect()),
            [(_, only)] => Picture::Svg.draw(only),
            _ => {
                let mut sheet = Sheet::default();
                chosen.iter().try_for_each(|(name, graph)| {
                    Picture::check_size(graph).map(|()| sheet.add_graph(name, graph))
                })?;
                Ok(sheet.svg(1))
            }
        }
    }
}

/// Gives the exit code, as the next two do.
pub(super) fn grammar(command: Command, terminal: &mut Terminal) -> Result<u8> {
    match command {
        Command::Analyze { grammar, reading, output } => output.print(
            &etape_workbench::analyse(&reading.read(&files::read_text(&grammar)?)?),
            terminal,
        )?,
        Command::Table { grammar, method, reading, output } => {
            let source = files::read_text(&grammar)?;
            output.print(
                &reading
                    .read(&source)?
                    .context_free()
                    .and_then(|it| etape_workbench::table(it, method))
                    .map_err(within(&source))?,
                terminal,
            )?;
        }
        Command::Transform { grammar, op, steps, reading, output } => {
            use Operation::*;
            let operation = [
                RemoveUseless,
                RemoveEpsilon,
                RemoveUnit,
                RemoveLeftRecursion,
                LeftFactor,
                ChomskyNormalForm,
            ][op as usize];
            let source = files::read_text(&grammar)?;
            output.print(
                &reading
                    .read(&source)?
                    .context_free()
                    .and_then(|it| etape_workbench::transform(it, operation, steps))
                    .map_err(within(&source))?,
                terminal,
            )?;
        }
        Command::Compare { first, second, length, reading, output } => {
            let (first, second) = (files::read_text(&first)?, files::read_text(&second)?);
            let (ours, theirs) = (reading.read(&first)?, reading.read(&second)?);
            let both = [
                (first.name.as_str(), ours.context_free().map_err(within(&first))?),
                (&second.name, theirs.context_free().map_err(within(&second))?),
            ];
            let (report, differ) = etape_workbench::compare(both, length.into());
            return output.print(&report, terminal).map(|()| if differ { REFUSED } else { 0 });
        }
        Command::Attributes { grammar, word, trace, output } => {
            let source = files::read_text(&grammar)?;
            let grammar = AttributeGrammar::read(&source.text).map_err(within(&source))?;
            let Some(input) = word.read()? else {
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

pub(super) fn regex(command: Regex, terminal: &mut Terminal) -> Result<u8> {
    let read = |text: &str| {
        Expression::read(text, command.plus_is_union)
            .map_err(within(&Source::new("<expression>", text)))
    };
    let expression = read(&command.expression)?;
    let (report, holds) = match (&command.word, &command.equivalent) {
        (Some(word), _) => expression.matches(word),
        (_, Some(other)) => {
            expression.equivalent(&read(other)?).map_err(|error| Failure::from(*error))?
        }
        _ => (expression.describe(), true),
    };
    command.output.print(&report, terminal).map(|()| if holds { 0 } else { REFUSED })
}

pub(super) fn pda(command: Pda, terminal: &mut Terminal) -> Result<u8> {
    let source = files::read_text(&command.automaton)?;
    let automaton = Pushdown::read(&source.text).map_err(within(&source))?;
    let Some(input) = command.word.read()? else {
        return command.output.print(&automaton.describe(), terminal).map(|()| 0);
    };
    let verdict =
        automaton.run(&input, command.accept.map(|it| it == "empty")).map_err(within(&input))?;
    command.output.conclude(verdict, &input, terminal).map(|()| 0)
}
