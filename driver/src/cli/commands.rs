//! What each command does.

use std::path::Path;

use anyhow::{Context, Result};

use super::arguments::{Command, Compiler, Format, Input, Stop, View};
use super::terminal::Terminal;
use super::{REFUSED, files};
use crate::{Compilation, DiffOptions, Failure, Stage};

/// Gives the exit code.
pub(super) fn execute(command: Command, terminal: &mut Terminal) -> Result<u8> {
    match command {
        Command::Run { input, machine } => {
            reach(Stage::Compile, &input, terminal)?.run(&machine.options(), terminal)?;
        }
        Command::Lex(stop) => stop_at(Stage::Lex, &stop, terminal)?,
        Command::Parse(stop) => stop_at(Stage::Parse, &stop, terminal)?,
        Command::Check(stop) => stop_at(Stage::Check, &stop, terminal)?,
        Command::Compile(stop) => stop_at(Stage::Compile, &stop, terminal)?,
        Command::Build { input, out_dir, stop_after } => {
            build(&input, &out_dir, stop_after, terminal)?
        }
        Command::Show { file, view } => show(&files::read_stage_file(&file)?, &view, terminal)?,
        Command::Diff { old, new, stage, options, compiler } => {
            return diff([&old, &new], stage, options, &compiler, terminal);
        }
        Command::Types(input) => {
            let signature = reach(Stage::Check, &input, terminal)?.signature();
            terminal.print(&signature.unwrap_or_default())?;
        }
    }
    Ok(0)
}

fn reach(goal: Stage, input: &Input, terminal: &Terminal) -> Result<Compilation> {
    let compilation = files::read_program(&input.file, input.compiler.lang)?;
    refuse_going_back(&input.file, &compilation, goal)?;
    advance(compilation, goal, &input.compiler, terminal)
}

fn refuse_going_back(file: &Path, compilation: &Compilation, goal: Stage) -> Result<(), Failure> {
    let Some(stage) = compilation.stage().filter(|&stage| stage > goal) else { return Ok(()) };
    let (file, holds, wanted) = (file.display(), stage.product(), goal.product());
    let message =
        format!("`{file}` is of the wrong stage: it holds {holds}, which comes after {wanted}");
    Err(Failure::file(message).hint("start from the source, or from the file of an earlier stage"))
}

fn advance(
    compilation: Compilation,
    goal: Stage,
    compiler: &Compiler,
    terminal: &Terminal,
) -> Result<Compilation> {
    let mut warnings = Vec::new();
    let advanced = compilation.advance(goal, &compiler.options(), &mut warnings);
    let source = advanced.as_ref().map_or_else(|it| it.source.as_ref(), |it| Some(it.source()));
    terminal.report(&warnings, source);
    Ok(advanced?)
}

fn stop_at(stage: Stage, stop: &Stop, terminal: &mut Terminal) -> Result<()> {
    let compilation = reach(stage, &stop.input, terminal)?;
    match &stop.output {
        Some(output) => files::write_stage_file(output, &compilation, &stop.input.file),
        None => show(&compilation, &stop.view, terminal),
    }
}

fn show(compilation: &Compilation, view: &View, terminal: &mut Terminal) -> Result<()> {
    terminal.print(&match view.format {
        Format::Text => compilation.text(view.positions),
        Format::Json => compilation.json(),
    })
}

/// Writes each stage as soon as it is done, so that a later error leaves the earlier files.
fn build(input: &Input, folder: &Path, last: Stage, terminal: &Terminal) -> Result<()> {
    let mut compilation = files::read_program(&input.file, input.compiler.lang)?;
    refuse_going_back(&input.file, &compilation, last)?;
    let stem = input.file.file_stem().filter(|&stem| stem != "-").unwrap_or("stdin".as_ref());
    let done = compilation.stage();
    for stage in Stage::ALL.into_iter().filter(|&stage| Some(stage) > done && stage <= last) {
        compilation = advance(compilation, stage, &input.compiler, terminal)?;
        std::fs::create_dir_all(folder)
            .with_context(|| format!("cannot make the folder `{}`", folder.display()))?;
        let mut name = stem.to_owned();
        name.push(format!(".{}", stage.extension()));
        files::write_stage_file(&folder.join(name), &compilation, &input.file)?;
    }
    Ok(())
}

fn diff(
    paths: [&Path; 2],
    stage: Option<Stage>,
    options: DiffOptions,
    compiler: &Compiler,
    terminal: &mut Terminal,
) -> Result<u8> {
    let [old_name, new_name] = paths.map(Path::display);
    let (old, new) = (
        files::read_program(paths[0], compiler.lang)?,
        files::read_program(paths[1], compiler.lang)?,
    );
    if let (None, Some(ours), Some(theirs)) = (stage, old.stage(), new.stage())
        && ours != theirs
    {
        let (later, ours, theirs) = (ours.max(theirs).command(), ours.product(), theirs.product());
        let message = format!(
            "the files are of different stages: `{old_name}` holds {ours}, and `{new_name}` holds {theirs}"
        );
        Err(Failure::file(message).hint(format!("`--stage {later}` brings both to the later one")))?;
    }
    let of_sources = if options.comments { Stage::Lex } else { Stage::Parse };
    let stage = stage.or(old.stage()).or(new.stage()).unwrap_or(of_sources);
    if options.comments && stage != Stage::Lex {
        Err(Failure::file(format!(
            "`--comments` needs tokens: there are no comments in {}",
            stage.product()
        )))?;
    }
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
