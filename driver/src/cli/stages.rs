//! The commands that stop at a stage, and those that show and compare the files.

use std::path::{Path, PathBuf};

use anyhow::Result;
use clap::Args;
use clap::builder::{PossibleValue, TypedValueParser};

use super::loading::{advance, reach, read, refuse_going_back};
use super::options::{Compiler, Format, Input, one_of};
use super::terminal::Terminal;
use super::{REFUSED, reading, writing, wrong_usage};
use crate::{Compilation, DiffOptions, Failure, Source, Stage, ViewOptions};

#[derive(Args)]
pub(super) struct Stop {
    #[command(flatten)]
    input: Input,
    /// Write the stage file there, or with - to a pipe, rather than print the form
    #[arg(short, long, value_name = "OUT", conflicts_with_all = ["format", "positions", "library", "kernel"])]
    output: Option<PathBuf>,
    #[command(flatten)]
    view: View,
}

#[derive(Args)]
pub(super) struct Build {
    #[command(flatten)]
    input: Input,
    /// The folder to write to
    #[arg(long, value_name = "DIR")]
    out_dir: PathBuf,
    /// The last stage to run
    #[arg(long, value_parser = stages(), default_value = "compile", value_name = "STAGE")]
    stop_after: Stage,
}

#[derive(Args)]
pub(super) struct Show {
    /// A .tokens, .ast, .tast or .bc file, or - for standard input
    file: PathBuf,
    #[command(flatten)]
    view: View,
}

#[derive(Args)]
struct View {
    /// How the form is printed
    #[arg(long, value_enum, default_value_t)]
    format: Format,
    /// Show the line and column of each node of a tree
    #[arg(long)]
    positions: bool,
    /// Show what the program uses of its language's library or prelude too
    #[arg(long)]
    library: bool,
    /// Show the kernel that a typed tree was elaborated into
    #[arg(long)]
    kernel: bool,
}

#[derive(Args)]
pub(super) struct Diff {
    /// A stage file or a source, whose own lines are marked with -
    old: PathBuf,
    /// Another, whose own lines are marked with +
    new: PathBuf,
    /// Bring both files to this stage first [default: that of the stage file, or else parse]
    #[arg(long, value_parser = stages())]
    stage: Option<Stage>,
    /// Compare lines and columns too
    #[arg(long)]
    positions: bool,
    /// Compare comments too, which only tokens keep
    #[arg(long)]
    comments: bool,
    /// Compare the names of the source files too
    #[arg(long)]
    names: bool,
    /// Compare what the programs use of their language's library or prelude too
    #[arg(long)]
    library: bool,
    /// Compare the kernels that typed trees were elaborated into
    #[arg(long)]
    kernel: bool,
    #[command(flatten)]
    compiler: Compiler,
}

fn stages() -> impl TypedValueParser<Value = Stage> {
    one_of(Stage::ALL.iter().copied(), |stage| {
        let help = format!("gives {} (.{})", stage.product(), stage.extension());
        PossibleValue::new(stage.command()).help(help)
    })
}

pub(super) fn stop_at(stage: Stage, command: &Stop, terminal: &mut Terminal) -> Result<u8> {
    let compilation = reach(stage, &command.input, terminal)?;
    match &command.output {
        Some(output) if output == Path::new("-") => terminal.pipe(&compilation.to_bytes()?)?,
        Some(output) => writing::write_stage_file(output, &compilation, &command.input.file)?,
        None => terminal.print(&command.view.of(&compilation)?)?,
    }
    Ok(0)
}

pub(super) fn show(command: &Show, terminal: &mut Terminal) -> Result<u8> {
    terminal.print(&command.view.of(&reading::read_stage_file(&command.file)?)?).map(|()| 0)
}

impl View {
    fn of(&self, compilation: &Compilation) -> Result<String> {
        let &View { positions, library, kernel, .. } = self;
        refuse_missing_kernel(kernel, compilation.stage())?;
        let options = ViewOptions { positions, library, kernel };
        let graph = || {
            compilation.graph(options).ok_or_else(|| {
                wrong_usage("only a tree can be drawn: use `parse`, `check` or their files")
            })
        };
        Ok(match self.format {
            Format::Text => compilation.text(options),
            Format::Json => compilation.json(options)?,
            Format::Dot => graph()?.dot(),
            Format::Svg => graph()?.svg(),
        })
    }
}

fn refuse_missing_kernel(is_wanted: bool, stage: Option<Stage>) -> Result<()> {
    if is_wanted && stage != Some(Stage::Check) {
        return Err(wrong_usage("only a typed tree has a kernel: use `check` or its files"));
    }
    Ok(())
}

/// Writes each stage as soon as it is done, so that a later error leaves the earlier files.
pub(super) fn build(command: &Build, terminal: &Terminal) -> Result<u8> {
    let Build { input, out_dir, stop_after } = command;
    let mut compilation = read(&input.file, &input.compiler, terminal)?;
    refuse_going_back(&input.file, &compilation, *stop_after)?;
    let path = |stage: Stage| out_dir.join(writing::named_after(&input.file, stage.extension()));
    let (done, source) = (compilation.stage(), compilation.source().clone());
    let mut last_written = None;
    let write_each = || -> Result<()> {
        for &stage in Stage::ALL.iter().filter(|&stage| Some(*stage) > done && stage <= stop_after)
        {
            compilation = advance(compilation, stage, &input.compiler, terminal)?;
            writing::make_folder(out_dir)?;
            writing::write_stage_file(&path(stage), &compilation, &input.file)?;
            last_written = Some(stage);
        }
        Ok(())
    };
    let outcome = write_each();
    let later = Stage::ALL.iter().filter(|&&stage| last_written.is_some_and(|last| stage > last));
    later.for_each(|&stage| warn_if_stale(&path(stage), &source, terminal));
    outcome.map(|()| 0)
}

fn warn_if_stale(path: &Path, source: &Source, terminal: &Terminal) {
    if path.is_file()
        && reading::read_stage_file(path).is_ok_and(|old| old.source().text != source.text)
    {
        terminal
            .warn(format!("`{}` is left as it was, and comes from another source", path.display()));
    }
}

pub(super) fn diff(command: &Diff, terminal: &mut Terminal) -> Result<u8> {
    let &Diff { stage, positions, comments, names, library, kernel, ref compiler, .. } = command;
    let (paths, options) = (
        [command.old.as_path(), &command.new],
        DiffOptions { positions, comments, names, library, kernel },
    );
    let [old_name, new_name] = paths.map(Path::display);
    let (old, new) = (read(paths[0], compiler, terminal)?, read(paths[1], compiler, terminal)?);
    if let (None, Some(ours), Some(theirs)) = (stage, old.stage(), new.stage())
        && ours != theirs
    {
        let (later, ours, theirs) = (ours.max(theirs).command(), ours.product(), theirs.product());
        let message = format!(
            "the files are of different stages: `{old_name}` holds {ours}, and `{new_name}` holds {theirs}"
        );
        Err(Failure::file(message).hint(format!("`--stage {later}` brings both to the later one")))?;
    }
    let of_sources = match (comments, kernel) {
        (true, _) => Stage::Lex,
        (false, true) => Stage::Check,
        (false, false) => Stage::Parse,
    };
    let stage = stage.or(old.stage()).or(new.stage()).unwrap_or(of_sources);
    if options.comments && stage != Stage::Lex {
        Err(Failure::file(format!(
            "`--comments` needs tokens: there are no comments in {}",
            stage.product()
        )))?;
    }
    refuse_missing_kernel(kernel, Some(stage))?;
    refuse_going_back(paths[0], &old, stage)?;
    refuse_going_back(paths[1], &new, stage)?;
    let hunks = advance(old, stage, compiler, terminal)?
        .diff(&advance(new, stage, compiler, terminal)?, options);
    if hunks.is_empty() {
        return Ok(0);
    }
    terminal.print(&format!("--- {old_name}\n+++ {new_name}\n{hunks}"))?;
    Ok(REFUSED)
}
