//! What the command line may hold. The doc comments are the text of `--help`.

use std::ffi::OsString;
use std::path::PathBuf;

use clap::builder::{PossibleValue, PossibleValuesParser, TypedValueParser};
use clap::{Args, Parser, Subcommand, ValueEnum};
use etape_ast::Literal;
use etape_draw::Graph;

use crate::{
    CollectorKind, CompileOptions, Diagnostic, DiffOptions, Failure, Language, Optimisation, Pass,
    Phase, RunOptions, Stage, ViewOptions,
};

/// A compiler that you can stop at any stage.
///
/// source → .tokens → .ast → .tast → .bc → result. A command takes a source or the file of any
/// earlier stage, and runs the stages still missing.
#[derive(Parser)]
#[command(name = "etape", bin_name = "etape", version)]
pub(super) struct Arguments {
    #[command(subcommand)]
    pub(super) command: Command,
    /// How errors and warnings are printed
    #[arg(long, global = true, value_enum, default_value_t, value_name = "FORMAT")]
    pub(super) message_format: MessageFormat,
    /// Report the time and the size of each stage
    #[arg(short, long, global = true)]
    pub(super) verbose: bool,
}

#[derive(Subcommand)]
pub(super) enum Command {
    /// Run a program
    #[command(after_help = "Example: etape run examples/primes.imp --input 50 --gc copying")]
    Run {
        #[command(flatten)]
        input: Input,
        #[command(flatten)]
        machine: Machine,
    },
    /// Run a program on its tree, by the rules of the course
    #[command(after_help = "Example: etape eval examples/leap_year.expr --derivation")]
    Eval(super::semantics::Eval),
    /// Type and run phrases one at a time
    #[command(after_help = "Example: etape repl --lang lam")]
    Repl {
        #[arg(long, value_parser = languages(), default_value = "ml")]
        lang: Language,
        #[command(flatten)]
        limits: Limits,
    },
    /// Stop at the tokens
    #[command(after_help = "Example: etape lex examples/primes.imp -o primes.tokens")]
    Lex(Stop),
    /// Stop at the syntax tree
    #[command(after_help = "Example: etape parse primes.tokens -o primes.ast")]
    Parse(Stop),
    /// Stop at the typed tree
    #[command(after_help = "Example: etape check examples/church.lam")]
    Check(Stop),
    /// Stop at the verified bytecode
    #[command(after_help = "Example: etape compile -O0 examples/primes.imp")]
    Compile(Stop),
    /// Keep the file of every stage
    #[command(after_help = "Example: etape build examples/primes.imp --out-dir out")]
    Build {
        #[command(flatten)]
        input: Input,
        /// The folder to write to
        #[arg(long, value_name = "DIR")]
        out_dir: PathBuf,
        /// The last stage to run
        #[arg(long, value_enum, default_value = "compile", value_name = "STAGE")]
        stop_after: Stage,
    },
    /// Print a stage file
    #[command(after_help = "Example: etape show out/primes.bc --format json")]
    Show {
        /// A .tokens, .ast, .tast or .bc file
        file: PathBuf,
        #[command(flatten)]
        view: View,
    },
    /// Compare two files of one stage; exits with 1 if they differ
    #[command(after_help = "Example: etape diff before.bc after.bc")]
    Diff {
        old: PathBuf,
        new: PathBuf,
        /// Bring both files to this stage first [default: that of the stage file, or else parse]
        #[arg(long, value_enum)]
        stage: Option<Stage>,
        #[command(flatten)]
        options: DiffOptions,
        #[command(flatten)]
        compiler: Compiler,
    },
    /// Print the type of a program, or of what it declares
    #[command(after_help = "Example: etape types examples/church.lam")]
    Types {
        #[command(flatten)]
        input: Input,
        #[command(flatten)]
        tree: super::semantics::Tree,
    },
    /// Print the code of a textbook back end, or of the engine
    #[command(after_help = "Example: etape emit examples/primes.imp --target cfg --format svg")]
    Emit(super::emit::Emit),
    /// Write one web page that shows every stage of a program, or all about a grammar
    #[command(after_help = "Example: etape explore examples/fractions.imp -o fractions.html")]
    // The optimiser would remove much of what there is to step through.
    #[command(mut_arg("level", |level| level.default_value("0")))]
    Explore(super::explore::Explore),
    /// Compare the collectors, or watch one at work
    #[command(subcommand)]
    Gc(super::gc::Command),
    /// Follow a λ-term step by step
    #[command(subcommand)]
    Lambda(super::semantics::Lambda),
    /// Check, analyse or transform a grammar, parse with it, or generate a parser from it
    #[command(subcommand)]
    Grammar(super::grammar::Command),
    /// Build the automata of a regular expression, match a word, or compare two expressions
    #[command(after_help = "Example: etape regex '(a|b)*abb' --format svg > automata.svg")]
    Regex(super::workbench::Regex),
    /// Check a pushdown automaton, or run it on a word
    #[command(after_help = "Example: etape pda examples/grammars/balanced.pda --word aabb")]
    Pda(super::workbench::Pda),
}

#[derive(Args)]
pub(super) struct Input {
    /// A source, the file of an earlier stage, or - for standard input
    pub(super) file: PathBuf,
    #[command(flatten)]
    pub(super) compiler: Compiler,
}

#[derive(Args)]
pub(super) struct Compiler {
    /// The language of a source, if its extension does not say
    #[arg(long, value_parser = languages())]
    pub(super) lang: Option<Language>,
    /// Read a source with this grammar, which targets the core tree
    #[arg(long, value_name = "GRAMMAR", conflicts_with = "lang")]
    pub(super) syntax: Option<PathBuf>,
    /// 0 for the course's own scheme, 1 to optimise
    #[arg(short = 'O', default_value_t = 1, value_name = "LEVEL", value_parser = clap::value_parser!(u8).range(0..=1))]
    level: u8,
    /// Leave out these optimisations
    #[arg(long, value_name = "PASS", value_delimiter = ',', value_parser = passes())]
    without: Vec<Pass>,
}

impl Compiler {
    pub(super) fn options(&self) -> CompileOptions {
        CompileOptions {
            optimisation: if self.level == 0 { Optimisation::None } else { Optimisation::Full },
            skipped: self.without.clone(),
        }
    }
}

#[derive(Args)]
pub(super) struct Stop {
    #[command(flatten)]
    pub(super) input: Input,
    /// Write the stage file there, rather than print the form
    #[arg(short, long, value_name = "OUT", conflicts_with_all = ["format", "positions", "library"])]
    pub(super) output: Option<PathBuf>,
    #[command(flatten)]
    pub(super) view: View,
}

#[derive(Args)]
pub(super) struct View {
    #[arg(long, value_enum, default_value_t)]
    pub(super) format: Format,
    #[command(flatten)]
    pub(super) options: ViewOptions,
}

#[derive(Args)]
pub(super) struct Machine {
    /// What runs the bytecode [default: engine]
    #[arg(long, value_enum)]
    pub(super) machine: Option<Executor>,
    /// Print each instruction, on the stack machine
    #[arg(long)]
    pub(super) trace: bool,
    /// Run an .asm file without verifying it, on the stack machine
    #[arg(long)]
    pub(super) unverified: bool,
    /// The engine's garbage collector
    #[arg(long, value_name = "NAME", value_parser = collectors(), default_value = CollectorKind::default().name())]
    gc: CollectorKind,
    /// Collect at every allocation, and check the heap each time
    #[arg(long)]
    gc_stress: bool,
    /// Print the collector's figures at the end, as text or with =json
    #[arg(long, value_enum, value_name = "FORMAT", require_equals = true)]
    pub(super) gc_stats: Option<Option<MessageFormat>>,
    /// Print a line for each collection
    #[arg(long)]
    pub(super) gc_log: bool,
    #[command(flatten)]
    nursery: Nursery,
    #[command(flatten)]
    pub(super) limits: Limits,
}

#[derive(Clone, Copy, PartialEq, ValueEnum)]
pub(super) enum Executor {
    /// Register code, with a choice of collectors
    Engine,
    /// The plain machine of the course
    Stack,
}

impl Machine {
    pub(super) fn options(&self) -> RunOptions {
        let mut options = self.nursery.apply(self.limits.options());
        options.heap.survey = self.gc_stats.is_some();
        (options.heap.collector, options.heap.stress) = (self.gc, self.gc_stress);
        options
    }
}

#[derive(Args)]
pub(super) struct Nursery {
    /// The size of the generational collector's nursery [default: 2M]
    #[arg(long, value_name = "SIZE", value_parser = size)]
    nursery: Option<usize>,
}

impl Nursery {
    pub(super) fn apply(&self, mut options: RunOptions) -> RunOptions {
        options.heap.nursery = self.nursery.unwrap_or(options.heap.nursery);
        options
    }
}

#[derive(Args)]
pub(super) struct Limits {
    /// All the memory that the heap may take, such as 64M [default: 2G]
    #[arg(long, value_name = "SIZE", value_parser = size)]
    heap: Option<usize>,
    /// The room for calls in progress [default: 128M]
    #[arg(long, value_name = "SIZE", value_parser = size)]
    stack: Option<usize>,
    /// Stop with an error after about this many instructions or rules
    #[arg(long, value_name = "N")]
    fuel: Option<u64>,
    /// The number that the variable `input` starts with
    #[arg(long, value_name = "N", default_value_t = 0, allow_negative_numbers = true)]
    #[arg(value_parser = clap::value_parser!(i64).range(Literal::MIN_INT..=Literal::MAX_INT))]
    input: i64,
    /// What an ML program finds in Sys.argv, after its own name
    #[arg(last = true)]
    pub(super) arguments: Vec<OsString>,
}

impl Limits {
    pub(super) fn options(&self) -> RunOptions {
        let mut options = RunOptions::default();
        (options.fuel, options.input) = (self.fuel, self.input);
        options.heap.limit = self.heap.unwrap_or(options.heap.limit);
        options.stack_limit = self.stack.unwrap_or(options.stack_limit);
        options
    }
}

#[derive(Clone, Copy, PartialEq, ValueEnum)]
pub(super) enum Picture {
    Text,
    /// For Graphviz
    Dot,
    Svg,
}

impl Picture {
    pub(super) fn draw(self, graph: &Graph) -> Result<String, Failure> {
        if self == Picture::Svg {
            Picture::check_size(graph).map(|()| graph.svg())
        } else {
            Ok(graph.dot())
        }
    }

    /// Nobody can read a larger picture, and its long edges would be slow to place.
    pub(super) fn check_size(graph: &Graph) -> Result<(), Failure> {
        const LARGEST: usize = 6000;
        let message = format!("the picture passes the limit of {LARGEST} nodes and edges");
        let refusal = || {
            Failure::from(Diagnostic::error(Phase::Limit, message))
                .hint("`--format dot` has no limit")
        };
        if graph.size() > LARGEST { Err(refusal()) } else { Ok(()) }
    }
}

#[derive(Clone, Copy, Default, PartialEq, ValueEnum)]
pub(super) enum Format {
    #[default]
    Text,
    Json,
    /// A tree, for Graphviz
    Dot,
    /// A tree, as a picture
    Svg,
}

#[derive(Clone, Copy, Default, PartialEq, ValueEnum)]
pub(super) enum MessageFormat {
    #[default]
    Text,
    Json,
}

fn languages() -> impl TypedValueParser<Value = Language> {
    let names = PossibleValuesParser::new(Language::ALL.iter().map(|language| language.name()));
    names.try_map(|name| Language::named(&name).ok_or("no such language"))
}

fn passes() -> impl TypedValueParser<Value = Pass> {
    let names = PossibleValuesParser::new(Pass::ALL.iter().map(|pass| pass.name()));
    names.try_map(|name| {
        Pass::ALL.iter().copied().find(|pass| pass.name() == name).ok_or("no such pass")
    })
}

pub(super) fn collectors() -> impl TypedValueParser<Value = CollectorKind> {
    let described =
        CollectorKind::ALL.iter().map(|kind| PossibleValue::new(kind.name()).help(kind.summary()));
    PossibleValuesParser::new(described).try_map(|name| name.parse::<CollectorKind>())
}

/// Bytes, or a number of K, M or G, each 1024 times the one before.
fn size(text: &str) -> Result<usize, &'static str> {
    let (digits, unit) =
        text.split_at(text.find(|c: char| !c.is_ascii_digit()).unwrap_or(text.len()));
    let shift = match unit.trim().to_ascii_uppercase().as_str() {
        "" | "B" => Some(0),
        "K" | "KB" | "KIB" => Some(10),
        "M" | "MB" | "MIB" => Some(20),
        "G" | "GB" | "GIB" => Some(30),
        _ => None,
    };
    let bytes = digits
        .parse::<usize>()
        .ok()
        .zip(shift)
        .and_then(|(count, shift)| count.checked_mul(1 << shift));
    bytes.filter(|&bytes| bytes > 0).ok_or("expected a size such as 512K, 64M or 2G")
}
