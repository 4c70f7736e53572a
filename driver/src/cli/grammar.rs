//! `etape grammar`: the commands that take a grammar rather than a program.

use std::path::{Path, PathBuf};
use std::time::Instant;

use anyhow::Result;
use clap::{Args, Subcommand};
use etape_grammar::{Built, Options, Tables};
use etape_lexer::{Diagnostic, Source};
use etape_words::counted;
use etape_workbench::{Method, Notation};

use super::answer::{Format, Output, Word, within};
use super::terminal::Terminal;
use super::workbench::{self, Reading, methods};
use super::{folders, loading, reading, writing};
use crate::grammar_input::Fit;
use crate::render::grammar_view::Parsed;
use crate::render::view::{tokens_json, tokens_text};
use crate::{Failure, Syntax};

#[derive(Subcommand)]
pub(super) enum Command {
    /// Check a grammar and build its tables
    #[command(after_help = "Example: etape grammar check examples/mini-c/mini_c.sablecc")]
    Check(Grammar),
    /// Print the tree, or the tokens, of an input
    #[command(
        after_help = "Example: etape grammar parse examples/mini-c/mini_c.sablecc --word 'int x;' --cst"
    )]
    Parse(Parse),
    /// Write a lexer, a parser, a typed tree and visitors in Rust
    #[command(
        after_help = "Example: etape grammar generate examples/mini-c/mini_c.sablecc -o src/syntax"
    )]
    Generate {
        /// A grammar in SableCC 3's format
        grammar: PathBuf,
        /// The folder of the new module
        #[arg(short, long, value_name = "DIR")]
        output: PathBuf,
    },
    #[command(flatten)]
    Workbench(workbench::Command),
}

#[derive(Args)]
pub(super) struct Grammar {
    /// The file of the grammar, or - for standard input
    grammar: PathBuf,
    /// Refuse a conflict rather than remove it by inlining productions
    #[arg(long)]
    no_inline: bool,
    #[command(flatten)]
    reading: Reading,
}

#[derive(Args)]
#[command(group = clap::ArgGroup::new("text").args(["input", "word"]).required(true))]
pub(super) struct Parse {
    #[command(flatten)]
    grammar: Grammar,
    #[command(flatten)]
    word: Word,
    /// The parsing method [default: lalr1 or, if a grammar that is not SableCC's does not fit it, earley]
    #[arg(long, value_parser = methods(), conflicts_with_all = ["tokens", "cst"])]
    method: Option<Method>,
    /// Show each step, and both derivations
    #[arg(long, conflicts_with_all = ["tokens", "cst"])]
    trace: bool,
    /// Stop at the tokens
    #[arg(long, conflicts_with = "cst")]
    tokens: bool,
    /// Show the concrete tree, and count the nodes of both trees
    #[arg(long)]
    cst: bool,
    /// Show the line and column of each node
    #[arg(long)]
    positions: bool,
    #[command(flatten)]
    output: Output,
}

/// Gives the exit code.
pub(super) fn execute(command: Command, terminal: &mut Terminal) -> Result<u8> {
    match command {
        Command::Check(grammar) => check(&grammar, terminal)?,
        Command::Parse(arguments) => parse(&arguments, terminal)?,
        Command::Generate { grammar, output } => generate(&grammar, &output, terminal)?,
        Command::Workbench(command) => return workbench::execute(command, terminal),
    }
    Ok(0)
}

fn check(grammar: &Grammar, terminal: &mut Terminal) -> Result<()> {
    let source = reading::read_text(&grammar.grammar)?;
    if grammar.reading.notation(&source) == Notation::SableCc {
        let built = terminal.accept(grammar.build(&source, false), &source)?;
        let summary = summary(&source.name, &built);
        if built.definition.is_some() && built.tables.can_parse() {
            let folder = folders::with_prelude(&grammar.grammar, source)?;
            let syntax = Syntax::from_built(built, &folder)
                .map_err(|errors| Failure::new(errors, folder.clone()))?;
            loading::check_language(&syntax, &folder, terminal)?;
        }
        return terminal.print(&summary);
    }
    let written = grammar.reading.read(&source, terminal)?;
    // Whether the empty word is refused does not matter, only whether the table can be built.
    written
        .context_free()
        .and_then(|cfg| etape_workbench::parse(cfg, Method::Lalr1, &Source::new("", ""), false))
        .map_err(within(&source))?;
    terminal.print(&format!("{}: the grammar is LALR(1)\n", source.name))
}

impl Grammar {
    fn build(&self, source: &Source, concrete: bool) -> (Option<Built>, Vec<Diagnostic>) {
        let mut options = Options::default();
        (options.no_inline, options.concrete) = (self.no_inline, concrete);
        let started = Instant::now();
        let outcome = etape_grammar::build(source, &options);
        tracing::info!(stage = %"tables", time = ?started.elapsed());
        outcome
    }
}

fn summary(name: &str, built: &Built) -> String {
    let mut text = format!("{name}: {}", counted(built.tables.token_count() as usize, "token"));
    if built.tables.can_parse() {
        let (productions, rules) =
            (counted(built.productions, "production"), counted(built.rules, "rule"));
        text +=
            &format!(", {productions}, {rules}, {}", counted(built.parser_states, "LALR(1) state"));
    }
    if built.settled_by_precedence > 0 {
        text +=
            &format!("\nprecedence settles {}", counted(built.settled_by_precedence, "conflict"));
    }
    if !built.inlined.is_empty() {
        text += &format!("\ninlined to remove conflicts: {}", built.inlined.join(", "));
    }
    text + "\n"
}

fn parse(arguments: &Parse, terminal: &mut Terminal) -> Result<()> {
    let grammar = reading::read_text(&arguments.grammar.grammar)?;
    let is_sablecc = arguments.grammar.reading.notation(&grammar) == Notation::SableCc;
    let is_plain =
        arguments.method.is_none_or(|method| method == Method::Lalr1) && !arguments.trace;
    if is_sablecc
        && is_plain
        && !matches!(arguments.output.format, Format::Markdown | Format::Latex)
    {
        let text = parse_with_tables(arguments, grammar, terminal)?;
        return terminal.print(&text);
    } else if arguments.tokens || arguments.cst || arguments.positions {
        Err(Failure::file(
            "`--tokens`, `--cst` and `--positions` are for the LALR(1) parser of a SableCC grammar",
        ))?;
    }
    let written = arguments.grammar.reading.read(&grammar, terminal)?;
    let cfg = written.context_free().map_err(within(&grammar))?;
    let input = arguments.input(|text| Fit::to_cfg(cfg, text))?;
    let by = |method| etape_workbench::parse(cfg, method, &input, arguments.trace);
    let mut verdict = arguments
        .method
        .map_or_else(|| by(Method::Lalr1).or_else(|_| by(Method::Earley)), by)
        .map_err(within(&grammar))?;
    // In JSON, the tree of a SableCC grammar has one shape, whatever the method.
    if is_sablecc
        && arguments.output.format == Format::Json
        && let (Some(built), _) = arguments.grammar.build(&grammar, false)
        && let Ok(parsed) = read(&built.tables, &input)
        && let Ok(tree) = serde_json::from_str::<serde_json::Value>(&parsed.json())
    {
        verdict.report.fact("tree", tree);
    }
    arguments.output.conclude(verdict, &input, terminal)
}

impl Parse {
    fn input(&self, fit: impl Fn(&Source) -> Fit) -> Result<Source> {
        Ok(self.word.read(fit)?.unwrap_or_else(|| Source::new("--word", "")))
    }
}

fn parse_with_tables(arguments: &Parse, grammar: Source, terminal: &Terminal) -> Result<String> {
    let tables = terminal.accept(arguments.grammar.build(&grammar, false), &grammar)?.tables;
    let input = arguments.input(|text| Fit::to_tables(&tables, text))?;
    if arguments.tokens || !tables.can_parse() {
        return Ok(scan(&tables, &input, arguments.output.format)?);
    }
    let abstract_tree = read(&tables, &input)?;
    if !arguments.cst {
        return Ok(show(&abstract_tree, arguments, None));
    }
    let (concrete, diagnostics) = arguments.grammar.build(&grammar, true);
    let concrete = concrete.ok_or_else(|| Failure::new(diagnostics, grammar))?;
    let concrete_tree = read(&concrete.tables, &input)?;
    Ok(show(&concrete_tree, arguments, Some([concrete_tree.size(), abstract_tree.size()])))
}

fn scan(tables: &Tables, input: &Source, format: Format) -> Result<String, Failure> {
    let (tokens, errors) = tables.scan(&input.text);
    if !errors.is_empty() {
        return Err(Failure::new(errors, input.clone()));
    }
    let named = tokens.iter().map(|&token| (tables.token_name(token.kind), token));
    match format {
        Format::Text => Ok(tokens_text(named, input)),
        Format::Json => Ok(format!("{{\"tokens\":{}}}\n", tokens_json(named, input))),
        _ => Err(Failure::file("only a tree can be drawn, and these are tokens")),
    }
}

fn read<'a>(tables: &'a Tables, source: &'a Source) -> Result<Parsed<'a>, Failure> {
    let started = Instant::now();
    let tree = tables.read(&source.text).map_err(|errors| Failure::new(errors, source.clone()))?;
    tracing::info!(stage = %"parse", time = ?started.elapsed());
    Ok(Parsed { tables, tree, source })
}

/// `sizes` are those of the concrete and of the abstract tree.
fn show(parsed: &Parsed<'_>, arguments: &Parse, sizes: Option<[usize; 2]>) -> String {
    let told = |before: &str, after: &str| {
        let line = |[concrete, reduced]: [usize; 2]| {
            format!(
                "{before}{concrete} nodes in the concrete tree, {reduced} in the abstract one{after}\n"
            )
        };
        sizes.map(line).unwrap_or_default()
    };
    match arguments.output.format {
        Format::Text | Format::Markdown | Format::Latex => {
            parsed.outline(arguments.positions).text() + &told("\n", "")
        }
        Format::Dot => parsed.outline(false).graph().dot() + &told("// ", ""),
        Format::Svg => parsed.outline(false).graph().svg() + &told("<!-- ", " -->"),
        Format::Json => {
            let counts = sizes.map(|[concrete, reduced]| {
                format!(",\"nodes\":{{\"concrete\":{concrete},\"abstract\":{reduced}}}")
            });
            format!("{{\"tree\":{}{}}}\n", parsed.json(), counts.unwrap_or_default())
        }
    }
}

fn generate(grammar: &Path, folder: &Path, terminal: &mut Terminal) -> Result<()> {
    let source = reading::read_text(grammar)?;
    let generated = terminal.accept(etape_generate::generate(&source), &source)?;
    let files: Vec<_> = generated
        .into_iter()
        .map(|file| (folder.join(file.name), file.text.into_bytes()))
        .collect();
    let is_ours = |start: &[u8]| start.starts_with(etape_generate::MARKER.as_bytes());
    for (path, _) in &files {
        writing::refuse_replacing(path, is_ours, "etape did not generate it")
            .map_err(|refusal| refusal.hint("give the generated module a folder of its own"))?;
    }
    writing::make_folder(folder)?;
    writing::write_all(&files)?;
    terminal
        .print(&files.iter().map(|(path, _)| format!("{}\n", path.display())).collect::<String>())
}
