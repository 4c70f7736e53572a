//! `etape grammar`: the commands that take a grammar rather than a program.

use std::path::{Path, PathBuf};
use std::time::Instant;

use anyhow::Result;
use clap::{Args, Subcommand};
use etape_grammar::{Built, Options, Tables};
use etape_lexer::{Diagnostic, Source};

use super::arguments::{Format, View};
use super::files;
use super::terminal::Terminal;
use crate::Failure;
use crate::grammar_view::Parsed;
use crate::view::{tokens_json, tokens_text};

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
    #[command(after_help = "Example: etape grammar generate my.sablecc -o src/syntax")]
    Generate {
        /// A grammar in SableCC 3's format
        grammar: PathBuf,
        /// The folder of the new module
        #[arg(short, long, value_name = "DIR")]
        output: PathBuf,
    },
}

#[derive(Args)]
pub(super) struct Grammar {
    /// A grammar in SableCC 3's format
    grammar: PathBuf,
    /// Refuse a conflict rather than remove it by inlining productions
    #[arg(long)]
    no_inline: bool,
}

#[derive(Args)]
pub(super) struct Parse {
    #[command(flatten)]
    grammar: Grammar,
    /// The file to parse, or - for standard input
    #[arg(required_unless_present = "word")]
    input: Option<PathBuf>,
    /// The text to parse, in place of a file
    #[arg(long, conflicts_with = "input", allow_hyphen_values = true)]
    word: Option<String>,
    /// Stop at the tokens
    #[arg(long, conflicts_with = "cst")]
    tokens: bool,
    /// Show the concrete tree, and count the nodes of both trees
    #[arg(long)]
    cst: bool,
    #[command(flatten)]
    view: View,
}

pub(super) fn execute(command: Command, terminal: &mut Terminal) -> Result<()> {
    match command {
        Command::Check(grammar) => {
            let source = files::read_text(&grammar.grammar)?;
            let built = terminal.accept(grammar.build(&source, false), &source)?;
            terminal.print(&summary(&source.name, &built))
        }
        Command::Parse(arguments) => {
            let text = parse(&arguments, terminal)?;
            terminal.print(&text)
        }
        Command::Generate { grammar, output } => generate(&grammar, &output, terminal),
    }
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
    let count = |number: usize, noun: &str| {
        format!("{number} {noun}{}", if number == 1 { "" } else { "s" })
    };
    let mut text = format!("{name}: {}", count(built.tables.token_count() as usize, "token"));
    if built.tables.can_parse() {
        let (productions, rules) =
            (count(built.productions, "production"), count(built.rules, "rule"));
        text +=
            &format!(", {productions}, {rules}, {}", count(built.parser_states, "LALR(1) state"));
    }
    if built.settled_by_precedence > 0 {
        text += &format!("\nprecedence settles {}", count(built.settled_by_precedence, "conflict"));
    }
    if !built.inlined.is_empty() {
        text += &format!("\ninlined to remove conflicts: {}", built.inlined.join(", "));
    }
    text + "\n"
}

fn parse(arguments: &Parse, terminal: &Terminal) -> Result<String> {
    let grammar = files::read_text(&arguments.grammar.grammar)?;
    let tables = terminal.accept(arguments.grammar.build(&grammar, false), &grammar)?.tables;
    let input = match &arguments.input {
        Some(path) => files::read_text(path)?,
        None => Source::new("--word", arguments.word.clone().unwrap_or_default()),
    };
    if arguments.tokens || !tables.can_parse() {
        return Ok(scan(&tables, &input, arguments.view.format)?);
    }
    let abstract_tree = read(&tables, &input)?;
    if !arguments.cst {
        return Ok(show(&abstract_tree, &arguments.view, None));
    }
    let (concrete, diagnostics) = arguments.grammar.build(&grammar, true);
    let concrete = concrete.ok_or_else(|| Failure::new(diagnostics, grammar))?;
    let concrete_tree = read(&concrete.tables, &input)?;
    Ok(show(&concrete_tree, &arguments.view, Some([concrete_tree.size(), abstract_tree.size()])))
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
        Format::Dot | Format::Svg => {
            Err(Failure::file("only a tree can be drawn, and these are tokens"))
        }
    }
}

fn read<'a>(tables: &'a Tables, source: &'a Source) -> Result<Parsed<'a>, Failure> {
    let started = Instant::now();
    let tree = tables.read(&source.text).map_err(|errors| Failure::new(errors, source.clone()))?;
    tracing::info!(stage = %"parse", time = ?started.elapsed());
    Ok(Parsed { tables, tree, source })
}

/// `sizes` are those of the concrete and of the abstract tree.
fn show(parsed: &Parsed<'_>, view: &View, sizes: Option<[usize; 2]>) -> String {
    let told = |before: &str, after: &str| {
        let line = |[concrete, reduced]: [usize; 2]| {
            format!(
                "{before}{concrete} nodes in the concrete tree, {reduced} in the abstract one{after}\n"
            )
        };
        sizes.map(line).unwrap_or_default()
    };
    match view.format {
        Format::Text => parsed.outline(view.options.positions).text() + &told("\n", ""),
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
    let source = files::read_text(grammar)?;
    let generated = terminal.accept(etape_generate::generate(&source), &source)?;
    for path in generated.iter().map(|file| folder.join(&file.name)) {
        if std::fs::read(&path).is_ok_and(|old| !old.starts_with(etape_generate::MARKER.as_bytes()))
        {
            let message = format!(
                "will not write `{}`: it exists, and etape did not generate it",
                path.display()
            );
            Err(Failure::file(message).hint("give the generated module a folder of its own"))?;
        }
    }
    files::make_folder(folder)?;
    for file in generated {
        let path = folder.join(&file.name);
        files::write(&path, file.text.as_bytes())?;
        terminal.print(&format!("{}\n", path.display()))?;
    }
    Ok(())
}
