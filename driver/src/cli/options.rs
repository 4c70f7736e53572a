//! The options that several commands share.

use std::ffi::OsString;
use std::path::{Path, PathBuf};

use clap::builder::{PossibleValue, PossibleValuesParser, TypedValueParser};
use clap::{Args, ValueEnum};
use etape_ast::Literal;
use etape_draw::Graph;

use super::reading::Kind;
use crate::{
    CollectorKind, CompileOptions, Diagnostic, Failure, FileAccess, Optimisation, Pass, Phase,
    RunOptions,
};

#[derive(Args)]
pub(super) struct Input {
    /// A source, the file of an earlier stage, or - for standard input
    pub(super) file: PathBuf,
    #[command(flatten)]
    pub(super) compiler: Compiler,
}

#[derive(Args)]
pub(super) struct Compiler {
    /// The language of a source, if its extension does not say; asm is the text of bytecode
    #[arg(long, ignore_case = true, value_parser = one_of(Kind::all(), |kind| kind.name().into()))]
    pub(super) lang: Option<Kind>,
    /// Read a source with this grammar, such as examples/tiger/tiger.sablecc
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
    pub(super) fn optimises_fully(&self) -> bool {
        self.level > 0 && self.without.is_empty()
    }

    pub(super) fn options(&self) -> CompileOptions {
        CompileOptions {
            optimisation: if self.level == 0 { Optimisation::None } else { Optimisation::Full },
            skipped: self.without.clone(),
        }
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
pub(super) struct Files {
    /// Let the program open no file
    #[arg(long)]
    no_files: bool,
}

impl Files {
    pub(super) fn access(&self) -> FileAccess {
        if self.no_files { FileAccess::Denied } else { FileAccess::Full }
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
    /// The program's arguments: those of `main` in Java, and Sys.argv in ML
    #[arg(last = true)]
    arguments: Vec<OsString>,
}

impl Limits {
    pub(super) fn has_arguments(&self) -> bool {
        !self.arguments.is_empty()
    }

    /// All of `Sys.argv`.
    pub(super) fn arguments(&self, program: &Path) -> Vec<Vec<u8>> {
        let all = std::iter::once(program.into()).chain(self.arguments.clone());
        all.map(OsString::into_encoded_bytes).collect()
    }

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
    /// A picture, for Graphviz
    Dot,
    /// A picture
    Svg,
}

#[derive(Clone, Copy, Default, PartialEq, ValueEnum)]
pub(super) enum MessageFormat {
    #[default]
    Text,
    Json,
}

/// Reads one of `all` by its name.
pub(super) fn one_of<T: Copy + Send + Sync + 'static>(
    all: impl IntoIterator<Item = T>,
    name: impl Fn(T) -> PossibleValue,
) -> impl TypedValueParser<Value = T> {
    let named: Vec<(PossibleValue, T)> =
        all.into_iter().map(|value| (name(value), value)).collect();
    PossibleValuesParser::new(named.iter().map(|choice| choice.0.clone())).try_map(move |given| {
        named
            .iter()
            .find(|choice| choice.0.matches(&given, true))
            .map(|choice| choice.1)
            .ok_or("no such name")
    })
}

fn passes() -> impl TypedValueParser<Value = Pass> {
    one_of(Pass::ALL.iter().copied(), |pass| pass.name().into())
}

pub(super) fn collectors() -> impl TypedValueParser<Value = CollectorKind> {
    let described = |kind: CollectorKind| PossibleValue::new(kind.name()).help(kind.summary());
    one_of(CollectorKind::ALL.iter().copied(), described)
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
