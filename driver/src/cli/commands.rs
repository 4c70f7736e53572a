//! What each command does.

use std::ffi::OsString;
use std::io;
use std::path::Path;

use anyhow::Result;

use super::arguments::{Command, Compiler, Executor, Format, Input, Limits, Machine, Stop, View};
use super::terminal::Terminal;
use super::{REFUSED, emit, explore, files, gc, grammar, repl, semantics, workbench};
use crate::{Compilation, DiffOptions, Failure, Host, Stage, Syntax, run_unverified};

/// Gives the exit code.
pub(super) fn execute(command: Command, terminal: &mut Terminal) -> Result<u8> {
    match command {
        Command::Run { input, machine } => return run(&input, &machine, terminal),
        Command::Eval(command) => return semantics::eval(command, terminal),
        Command::Repl { lang, limits } => return repl::repl(lang, limits.options(), terminal),
        Command::Emit(command) => emit::emit(command, terminal)?,
        Command::Explore(command) => explore::explore(&command, terminal)?,
        Command::Gc(command) => gc::execute(command, terminal)?,
        Command::Lambda(command) => semantics::lambda(command, terminal)?,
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
        Command::Grammar(command) => return grammar::execute(command, terminal),
        Command::Regex(command) => return workbench::regex(command, terminal),
        Command::Pda(command) => return workbench::pda(command, terminal),
        Command::Types { input, tree } if tree.derivation => {
            return semantics::typing(&input, &tree, terminal);
        }
        Command::Types { input, .. } => {
            let signature = reach(Stage::Check, &input, terminal)?.signature();
            terminal.print(&signature.unwrap_or_default())?;
        }
    }
    Ok(0)
}

fn run(input: &Input, machine: &Machine, terminal: &mut Terminal) -> Result<u8> {
    let (options, needs_stack) = (machine.options(), machine.trace || machine.unverified);
    if needs_stack && machine.machine == Some(Executor::Engine) {
        Err(Failure::file("`--trace` and `--unverified` need the stack machine")
            .hint("use `--machine stack`"))?;
    } else if (needs_stack || machine.machine == Some(Executor::Stack))
        && (machine.gc_log || machine.gc_stats.is_some())
    {
        Err(Failure::file("the stack machine has no collector to report on")
            .hint("use `--machine engine`"))?;
    } else if machine.unverified {
        if !files::is_assembly(&input.file) {
            Err(Failure::file("only an `.asm` file can run unverified")
                .hint("`etape compile FILE > FILE.asm` writes one"))?;
        }
        let source = files::read_text(&input.file)?;
        return Ok(run_unverified(
            &source,
            &options,
            machine.trace,
            host(input, &machine.limits, terminal),
        )?);
    }
    let program = reach(Stage::Compile, input, terminal)?;
    let host = host(input, &machine.limits, terminal);
    if needs_stack || machine.machine == Some(Executor::Stack) {
        return Ok(program.run_on_stack_machine(&options, machine.trace, host)?);
    }
    let (result, report) = program.run_reporting(&options, host)?;
    machine.gc_stats.into_iter().for_each(|format| terminal.report_heap(&report, format));
    Ok(result?)
}

pub(super) fn host<'a>(input: &Input, limits: &Limits, terminal: &'a mut Terminal) -> Host<'a> {
    Host::new(terminal)
        .input(io::stdin())
        .errors(io::stderr())
        .arguments(program_arguments(input, limits))
}

pub(super) fn program_arguments(input: &Input, limits: &Limits) -> Vec<Vec<u8>> {
    std::iter::once(input.file.clone().into())
        .chain(limits.arguments.clone())
        .map(OsString::into_encoded_bytes)
        .collect()
}

/// A tree that is typed only if its file was.
pub(super) fn reach_tree(input: &Input, terminal: &Terminal) -> Result<Compilation> {
    let compilation = read(&input.file, &input.compiler, terminal)?;
    refuse_going_back(&input.file, &compilation, Stage::Check)?;
    advance(compilation, Stage::Parse, &input.compiler, terminal)
}

pub(super) fn reach(goal: Stage, input: &Input, terminal: &Terminal) -> Result<Compilation> {
    let compilation = read(&input.file, &input.compiler, terminal)?;
    refuse_going_back(&input.file, &compilation, goal)?;
    advance(compilation, goal, &input.compiler, terminal)
}

pub(super) fn read(file: &Path, compiler: &Compiler, terminal: &Terminal) -> Result<Compilation> {
    let Some(grammar) = &compiler.syntax else {
        return files::read_program(file, compiler.lang.map(Syntax::from));
    };
    let grammar = files::read_text(grammar)?;
    files::read_program(file, Some(terminal.accept(Syntax::from_grammar(&grammar), &grammar)?))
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
        Format::Text => compilation.text(view.options),
        Format::Json => compilation.json(view.options),
        Format::Dot | Format::Svg => {
            let no_picture = || {
                Failure::file("only a tree can be drawn")
                    .hint("use `parse`, `check` or their files")
            };
            let graph = compilation.graph().ok_or_else(no_picture)?;
            if view.format == Format::Dot { graph.dot() } else { graph.svg() }
        }
    })
}

/// Writes each stage as soon as it is done, so that a later error leaves the earlier files.
fn build(input: &Input, folder: &Path, last: Stage, terminal: &Terminal) -> Result<()> {
    let mut compilation = read(&input.file, &input.compiler, terminal)?;
    refuse_going_back(&input.file, &compilation, last)?;
    let stem = files::stem(&input.file);
    let done = compilation.stage();
    for stage in Stage::ALL.into_iter().filter(|&stage| Some(stage) > done && stage <= last) {
        compilation = advance(compilation, stage, &input.compiler, terminal)?;
        files::make_folder(folder)?;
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
