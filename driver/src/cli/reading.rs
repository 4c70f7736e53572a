//! Reading the files that a command names.

use std::fs::File;
use std::io::{self, Read};
use std::path::Path;
use std::sync::atomic::{AtomicBool, Ordering};

use anyhow::{Context, Result};

use super::{folders, plain, wrong_usage};
use crate::grammar_input::{self, Fit};
use crate::stage_file::{LARGEST_FILE, is_stage_file};
use crate::{Compilation, Failure, Language, Source, Stage, Syntax};

/// What the text of a program is written in.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Kind {
    Source(Language),
    Assembly,
}

impl Kind {
    pub(super) fn all() -> impl Iterator<Item = Kind> {
        Language::ALL.iter().map(|&language| Kind::Source(language)).chain([Kind::Assembly])
    }

    /// The extension of its files.
    pub(super) fn name(self) -> &'static str {
        match self {
            Kind::Source(language) => language.name(),
            Kind::Assembly => "asm",
        }
    }

    pub(super) fn of(path: &Path) -> Option<Kind> {
        Kind::all().find(|kind| kind.name().eq_ignore_ascii_case(extension(path)))
    }
}

/// A stage file, or a text of the kind that is given or that its name says.
pub(super) fn read_program(path: &Path, kind: Option<Kind>) -> Result<Compilation> {
    let (name, bytes) = read(path)?;
    if is_stage_file(&bytes) || (kind.is_none() && Stage::with_extension(extension(path)).is_some())
    {
        return Ok(load(path, &name, &bytes)?);
    }
    match kind.or(Kind::of(path)) {
        Some(Kind::Source(language)) => start(path, decode(&name, &bytes)?, language.into()),
        Some(Kind::Assembly) => Ok(Compilation::assemble(decode(&name, &bytes)?)?),
        None => Err(unknown_language(path, &name).into()),
    }
}

/// A stage file, or a text in a language of the user's.
pub(super) fn read_program_with(path: &Path, syntax: Syntax) -> Result<Compilation> {
    let (name, bytes) = read(path)?;
    if is_stage_file(&bytes) {
        return Ok(load(path, &name, &bytes)?);
    }
    let source = grammar_input::decode(&name, &bytes, |text| Fit::to_syntax(&syntax, text));
    start(path, source.map_err(|error| Failure::from(*error))?, syntax)
}

fn start(path: &Path, main: Source, syntax: Syntax) -> Result<Compilation> {
    Ok(Compilation::new(folders::with_named_files(path, main, &syntax)?, syntax))
}

pub(super) fn read_stage_file(path: &Path) -> Result<Compilation> {
    if Kind::of(path).is_none() {
        let (name, bytes) = read(path)?;
        return Ok(load(path, &name, &bytes)?);
    }
    let compilation = read_program(path, None)?;
    if compilation.stage().is_none() {
        let failure = Failure::file(format!("`{}` is a source, not a stage file", path.display()));
        Err(
            failure.hint("`etape lex`, `parse`, `check` and `compile` print the forms of a source")
        )?;
    }
    Ok(compilation)
}

pub(super) fn read_text(path: &Path) -> Result<Source> {
    read_input(path, |_| Fit::Unreadable)
}

/// A text for a grammar, which may hold zero bytes if the grammar reads them.
pub(super) fn read_input(path: &Path, fit: impl Fn(&Source) -> Fit) -> Result<Source> {
    let (name, bytes) = read(path)?;
    if is_stage_file(&bytes) {
        Err(Failure::file(format!("`{name}` is a stage file, and this command reads a text")))?;
    }
    Ok(grammar_input::decode(&name, &bytes, fit).map_err(|error| Failure::from(*error))?)
}

pub(super) fn extension(path: &Path) -> &str {
    path.extension().and_then(|extension| extension.to_str()).unwrap_or("")
}

pub(super) fn is_named_as_grammar(path: &Path) -> bool {
    ["cfg", "grammar", "sablecc", "y", "yy"]
        .iter()
        .any(|known| known.eq_ignore_ascii_case(extension(path)))
}

fn decode(name: &str, bytes: &[u8]) -> Result<Source, Failure> {
    Source::decode(name, bytes).map_err(|error| Failure::from(*error))
}

fn load(path: &Path, name: &str, bytes: &[u8]) -> Result<Compilation, Failure> {
    let compilation = Compilation::from_bytes(name, bytes)?;
    match (Stage::with_extension(extension(path)), compilation.stage()) {
        (Some(named), Some(held)) if named != held => {
            let (holds, promised) = (held.product(), named.product());
            let message = format!(
                "`{name}` is of the wrong stage: it holds {holds}, but its name promises {promised}"
            );
            Err(Failure::file(message).hint(format!("rename it to end in `.{}`", held.extension())))
        }
        _ => Ok(compilation),
    }
}

fn unknown_language(path: &Path, name: &str) -> Failure {
    let failure = Failure::file(format!("cannot tell the language of `{name}`"));
    let known =
        |dot: &str| Kind::all().map(|kind| format!("{dot}{}", kind.name())).collect::<Vec<_>>();
    // Windows hides the `.txt` that Notepad adds.
    let hidden = path.file_stem().and_then(|stem| Kind::of(Path::new(stem)));
    failure.hint(match (hidden, extension(path).to_ascii_lowercase().as_str()) {
        _ if path == Path::new("-") => format!("give `--lang` with one of {}", known("").join(" ")),
        (Some(kind), added) => {
            format!("take `.{added}` off its name, or give `--lang {}`", kind.name())
        }
        (_, other) if other == "ag" || is_named_as_grammar(path) => {
            "`etape grammar` reads grammars".to_owned()
        }
        (_, "pda") => "`etape pda` reads automata".to_owned(),
        (_, "heap") => "`etape gc trace` reads heaps".to_owned(),
        _ => format!(
            "a source ends in one of {}; `--lang` or `--syntax` gives the language of any other",
            known(".").join(" ")
        ),
    })
}

/// The name for messages, and the content up to one byte past any limit.
fn read(path: &Path) -> Result<(String, Vec<u8>)> {
    static HAS_READ_STANDARD_INPUT: AtomicBool = AtomicBool::new(false);
    let (name, reader): (_, io::Result<Box<dyn Read>>) = if path != Path::new("-") {
        (path.display().to_string(), File::open(path).map(|file| Box::new(file) as _))
    } else if HAS_READ_STANDARD_INPUT.swap(true, Ordering::Relaxed) {
        return Err(wrong_usage("only one file can be `-`, since standard input is read once"));
    } else {
        ("<stdin>".to_owned(), Ok(Box::new(io::stdin())))
    };
    let mut bytes = Vec::new();
    let outcome =
        reader.and_then(|reader| reader.take(LARGEST_FILE as u64 + 1).read_to_end(&mut bytes));
    outcome.map_err(plain).with_context(|| format!("cannot read `{name}`"))?;
    Ok((name, bytes))
}
