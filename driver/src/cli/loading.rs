//! Bringing the file that a command names to the stage that the command needs.

use std::path::Path;

use anyhow::Result;

use super::options::{Compiler, Input};
use super::terminal::Terminal;
use super::{folders, reading};
use crate::{Compilation, Diagnostic, Failure, Source, Stage, Syntax};

/// A tree that is typed only if its file was.
pub(super) fn reach_tree(input: &Input, terminal: &Terminal) -> Result<Compilation> {
    let compilation = read(&input.file, &input.compiler, terminal)?;
    refuse_going_back(&input.file, &compilation, Stage::Check)?;
    advance(compilation, Stage::Parse, &input.compiler, terminal)
}

pub(super) fn reach(goal: Stage, input: &Input, terminal: &Terminal) -> Result<Compilation> {
    let compilation = read(&input.file, &input.compiler, terminal)?;
    refuse_going_back(&input.file, &compilation, goal)?;
    warn_if_compiled(input, &compilation, terminal);
    advance(compilation, goal, &input.compiler, terminal)
}

pub(super) fn read(file: &Path, compiler: &Compiler, terminal: &Terminal) -> Result<Compilation> {
    let Some(grammar) = &compiler.syntax else {
        return reading::read_program(file, compiler.lang);
    };
    let folder = folders::with_prelude(grammar, reading::read_text(grammar)?)?;
    let syntax = terminal.accept(Syntax::from_grammar(&folder), &folder)?;
    check_language(&syntax, &folder, terminal)?;
    reading::read_program_with(file, syntax)
}

/// Tells the author of a language what is wrong in its prelude, or in the names that it supplies.
pub(super) fn check_language(
    syntax: &Syntax,
    folder: &Source,
    terminal: &Terminal,
) -> Result<(), Failure> {
    let diagnostics = crate::pipeline::check_language(syntax);
    let is_sound = !diagnostics.iter().any(Diagnostic::is_error);
    terminal.accept((is_sound.then_some(()), diagnostics), folder)
}

pub(super) fn refuse_going_back(
    file: &Path,
    compilation: &Compilation,
    goal: Stage,
) -> Result<(), Failure> {
    let Some(stage) = compilation.stage().filter(|&stage| stage > goal) else { return Ok(()) };
    let (file, holds, wanted) = (file.display(), stage.product(), goal.product());
    let message =
        format!("`{file}` is of the wrong stage: it holds {holds}, which comes after {wanted}");
    Err(Failure::file(message).hint("start from the source, or from the file of an earlier stage"))
}

pub(super) fn advance(
    compilation: Compilation,
    goal: Stage,
    compiler: &Compiler,
    terminal: &Terminal,
) -> Result<Compilation> {
    let mut warnings = Vec::new();
    let advanced = compilation.advance(goal, &compiler.options(), &mut warnings);
    let source = advanced
        .as_ref()
        .map_or_else(|failure| failure.source.as_ref(), |done| Some(done.source()));
    terminal.report(&warnings, source);
    Ok(advanced?)
}

pub(super) fn warn_if_compiled(input: &Input, compilation: &Compilation, terminal: &Terminal) {
    if compilation.stage() == Some(Stage::Compile) && !input.compiler.optimises_fully() {
        let file = input.file.display();
        terminal
            .warn(format!("`{file}` is compiled already, so `-O0` and `--without` change nothing"));
    }
}
