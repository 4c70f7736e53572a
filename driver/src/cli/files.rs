//! Reading programs, and writing stage files so that nothing is lost.

use std::ffi::OsStr;
use std::fs::{self, File};
use std::io::{self, Read, Write};
use std::path::Path;

use anyhow::{Context, Result};

use crate::decode::{decode, decode_notation};
use crate::stage_file::{LARGEST_FILE, is_stage_file};
use crate::{Compilation, Failure, Language, Source, Stage, Syntax};

/// A source or a stage file.
pub(super) fn read_program(path: &Path, syntax: Option<Syntax>) -> Result<Compilation> {
    let (name, bytes) = read(path)?;
    let named_stage = Stage::with_extension(extension(path));
    if is_stage_file(&bytes) || (named_stage.is_some() && syntax.is_none()) {
        let compilation = Compilation::from_bytes(&name, &bytes)?;
        if let (Some(named), Some(held)) = (named_stage, compilation.stage())
            && named != held
        {
            let (holds, promised) = (held.product(), named.product());
            let message = format!(
                "`{name}` is of the wrong stage: it holds {holds}, but its name promises {promised}"
            );
            Err(
                Failure::file(message).hint(format!("rename it to end in `.{}`", held.extension()))
            )?;
        }
        return Ok(compilation);
    }
    if syntax.is_none() && is_assembly(path) {
        return Ok(Compilation::assemble(decode(&name, &bytes)?)?);
    }
    let Some(syntax) = syntax.or_else(|| Language::named(extension(path)).map(Syntax::from)) else {
        let known: Vec<String> = Language::ALL.iter().map(|it| format!(".{}", it.name())).collect();
        let hint = format!(
            "a source ends in one of {} .asm; `--lang` or `--syntax` gives the language of any other",
            known.join(" ")
        );
        return Err(Failure::file(format!("cannot tell the language of `{name}`"))
            .hint(hint)
            .into());
    };
    Ok(Compilation::new(decode(&name, &bytes)?, syntax))
}

pub(super) fn read_text(path: &Path) -> Result<Source> {
    let (name, bytes) = read(path)?;
    Ok(decode_notation(&name, &bytes)?)
}

pub(super) fn read_stage_file(path: &Path) -> Result<Compilation> {
    let compilation = read_program(path, None)?;
    if compilation.stage().is_none() {
        let failure = Failure::file(format!("`{}` is a source, not a stage file", path.display()));
        Err(
            failure.hint("`etape lex`, `parse`, `check` and `compile` print the forms of a source")
        )?;
    }
    Ok(compilation)
}

/// The name for messages, and the content up to one byte past any limit.
fn read(path: &Path) -> Result<(String, Vec<u8>)> {
    let (name, reader): (_, io::Result<Box<dyn Read>>) = if path == Path::new("-") {
        ("<stdin>".to_owned(), Ok(Box::new(io::stdin())))
    } else {
        (path.display().to_string(), File::open(path).map(|file| Box::new(file) as _))
    };
    let mut bytes = Vec::new();
    let outcome =
        reader.and_then(|reader| reader.take(LARGEST_FILE as u64 + 1).read_to_end(&mut bytes));
    outcome.map_err(plain).with_context(|| format!("cannot read `{name}`"))?;
    Ok((name, bytes))
}

pub(super) fn is_assembly(path: &Path) -> bool {
    extension(path).eq_ignore_ascii_case("asm")
}

/// What to name the files that are made from this one.
pub(super) fn stem(path: &Path) -> &OsStr {
    path.file_stem().filter(|&stem| stem != "-").unwrap_or("stdin".as_ref())
}

pub(super) fn extension(path: &Path) -> &str {
    path.extension().and_then(|extension| extension.to_str()).unwrap_or("")
}

/// The system's reason, without its error number.
pub(super) fn plain(error: io::Error) -> anyhow::Error {
    let text = error.to_string();
    anyhow::anyhow!(text.split(" (os error").next().unwrap_or_default().to_lowercase())
}

pub(super) fn write_stage_file(path: &Path, compilation: &Compilation, input: &Path) -> Result<()> {
    let stage = compilation.stage().unwrap_or(Stage::Lex);
    if let Some(why) = objection(path, stage, input) {
        let failure = Failure::file(format!("will not write `{}`: {why}", path.display()));
        Err(failure.hint(format!("give another name, ending in `.{}`", stage.extension())))?;
    }
    let bytes = compilation.to_bytes()?;
    write(path, &bytes)
}

pub(super) fn write(path: &Path, bytes: &[u8]) -> Result<()> {
    replace(path, bytes)
        .map_err(plain)
        .with_context(|| format!("cannot write `{}`", path.display()))?;
    tracing::info!(wrote = %path.display(), bytes = bytes.len());
    Ok(())
}

pub(super) fn make_folder(path: &Path) -> Result<()> {
    fs::create_dir_all(path)
        .map_err(plain)
        .with_context(|| format!("cannot make the folder `{}`", path.display()))
}

/// Why writing there would lose something or mislead.
fn objection(path: &Path, stage: Stage, input: &Path) -> Option<String> {
    if fs::canonicalize(path)
        .is_ok_and(|path| fs::canonicalize(input).is_ok_and(|input| input == path))
    {
        return Some("it is the input".to_owned());
    }
    match Stage::with_extension(extension(path)) {
        Some(named) if named == stage => None,
        Some(named) => {
            Some(format!("its name promises {}, not {}", named.product(), stage.product()))
        }
        None if Language::named(extension(path)).is_some() || is_assembly(path) => {
            Some("that is the name of a source".to_owned())
        }
        None if path.is_file()
            && fs::read(path).is_ok_and(|old| !old.is_empty() && !is_stage_file(&old)) =>
        {
            Some("it exists, and is not a stage file".to_owned())
        }
        None => None,
    }
}

/// Writes beside the file and then renames, so that nobody sees half of it.
fn replace(path: &Path, bytes: &[u8]) -> io::Result<()> {
    // A device or a pipe must not be renamed over, and a link should stay a link.
    if path.exists() && !path.is_file() {
        return fs::write(path, bytes);
    }
    let path = fs::canonicalize(path).unwrap_or_else(|_| path.to_owned());
    let folder = path.parent().filter(|it| !it.as_os_str().is_empty()).unwrap_or(Path::new("."));
    // Unlike the default, this gives the file the permissions of any other new file.
    let create = |path: &Path| File::create_new(path);
    let mut file = tempfile::Builder::new().prefix(".etape-").make_in(folder, create)?;
    file.as_file_mut().write_all(bytes)?;
    file.persist(&path).map(drop).map_err(|failed| failed.error)
}
