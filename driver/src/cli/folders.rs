//! The files that are read because another names them: a grammar's prelude, and a program's classes.

use std::fs;
use std::path::{Component, Path, PathBuf};

use anyhow::Result;
use etape_grammar::Prelude;

use super::{plain, reading};
use crate::{Diagnostic, Failure, Phase, Source, Syntax};

/// Links can make a folder hold itself.
const DEEPEST_FOLDER: usize = 16;

/// The grammar that was read from `path`, followed by the files of its prelude.
pub(super) fn with_prelude(path: &Path, mut grammar: Source) -> Result<Source, Failure> {
    let prelude = Prelude::of(&grammar);
    for (relative, span) in &prelude.paths {
        match read_prelude(&beside(path, relative), &prelude) {
            Ok(files) => files.iter().for_each(|file| grammar.add_file(file)),
            Err(why) => {
                let error = Diagnostic::error(Phase::Grammar, format!("in the prelude, {why:#}"));
                return Err(Failure::new(vec![error.at(*span, "")], grammar));
            }
        }
    }
    Ok(grammar)
}

/// The main file that was read from `path`, followed by the other files of its program.
pub(super) fn with_named_files(path: &Path, mut main: Source, syntax: &Syntax) -> Result<Source> {
    if path != Path::new("-") {
        etape_parser::add_named_files(syntax, &mut main, &mut |relative| {
            let mut file = beside(path, relative);
            if file.file_stem().is_some_and(|stem| stem == "*") {
                file = first_like(&file).unwrap_or(file);
            }
            file.is_file().then(|| reading::read_text(&file)).transpose()
        })?;
    }
    Ok(main)
}

/// The first file, by name, with the folder and the extension of `pattern`.
fn first_like(pattern: &Path) -> Option<PathBuf> {
    let entries = std::fs::read_dir(pattern.parent()?).ok()?;
    let paths = entries.flatten().map(|entry| entry.path());
    paths.filter(|path| path.is_file() && path.extension() == pattern.extension()).min()
}

fn read_prelude(path: &Path, prelude: &Prelude) -> Result<Vec<Source>> {
    if !path.is_dir() {
        return Ok(vec![reading::read_text(path)?]);
    }
    let mut files = Vec::new();
    let cannot_list = |error| plain(error).context(format!("cannot list `{}`", path.display()));
    list(path, 0, &mut files).map_err(cannot_list)?;
    files.retain(|file| prelude.takes(file));
    files.sort();
    anyhow::ensure!(!files.is_empty(), "`{}` holds no file of this language", path.display());
    files.iter().map(|file| reading::read_text(file)).collect()
}

fn list(folder: &Path, depth: usize, files: &mut Vec<PathBuf>) -> std::io::Result<()> {
    if depth > DEEPEST_FOLDER {
        return Err(std::io::Error::other(format!("its folders nest over {DEEPEST_FOLDER} deep")));
    }
    for entry in fs::read_dir(folder)? {
        let path = entry?.path();
        if path.is_dir() {
            list(&path, depth + 1, files)?;
        } else if path.is_file() {
            files.push(path);
        }
    }
    Ok(())
}

/// A path from the folder of `file`, as the user would write it: with no `..` that can be saved.
fn beside(file: &Path, relative: &str) -> PathBuf {
    let mut path = file.parent().unwrap_or(Path::new("")).to_owned();
    for part in Path::new(relative).components() {
        if part == Component::ParentDir && path.file_name().is_some() && !path.is_symlink() {
            path.pop();
        } else {
            path.push(part);
        }
    }
    // A bare `-` would be standard input.
    if path == Path::new("-") { Path::new(".").join(path) } else { path }
}
