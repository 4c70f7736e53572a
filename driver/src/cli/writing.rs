//! Writing files so that nothing is lost, and nobody sees half of one.

use std::ffi::OsString;
use std::fs::{self, File};
use std::io::{self, Read, Write};
use std::path::{Path, PathBuf};

use anyhow::{Context, Result};
use tempfile::NamedTempFile;

use super::reading::{Kind, extension};
use super::{plain, signals};
use crate::stage_file::is_stage_file;
use crate::{Compilation, Failure, Stage};

pub(super) fn write_stage_file(path: &Path, compilation: &Compilation, input: &Path) -> Result<()> {
    let stage = compilation.stage().unwrap_or(Stage::Lex);
    if let Some(why) = objection(path, stage, input) {
        let failure = Failure::file(format!("will not write `{}`: {why}", path.display()));
        Err(failure.hint(format!("give another name, ending in `.{}`", stage.extension())))?;
    }
    write_all(&[(path.to_owned(), compilation.to_bytes()?)])
}

/// Writes each beside its place, and renames them once all are whole.
pub(super) fn write_all(files: &[(PathBuf, Vec<u8>)]) -> Result<()> {
    let failed =
        |path: &Path, error| plain(error).context(format!("cannot write `{}`", path.display()));
    // A device or a pipe must not be renamed over.
    let (special, plain_files): (Vec<_>, Vec<_>) =
        files.iter().partition(|(path, _)| path.exists() && !path.is_file());
    for (path, bytes) in special {
        fs::write(path, bytes).map_err(|error| failed(path, error))?;
    }
    let _held = signals::hold_interruptions();
    let drafts = plain_files
        .iter()
        .map(|(path, bytes)| draft(path, bytes).map_err(|error| failed(path, error)));
    for ((draft, place), (path, bytes)) in
        drafts.collect::<Result<Vec<_>>>()?.into_iter().zip(&plain_files)
    {
        draft.persist(place).map_err(|refusal| failed(path, refusal.error))?;
        tracing::info!(wrote = %path.display(), bytes = bytes.len());
    }
    Ok(())
}

/// Refuses to replace a file unless its start `is_ours`. `why` says what it is not.
pub(super) fn refuse_replacing(
    path: &Path,
    is_ours: impl Fn(&[u8]) -> bool,
    why: &str,
) -> Result<(), Failure> {
    if is_taken(path, is_ours) {
        return Err(Failure::file(format!(
            "will not write `{}`: it exists, and {why}",
            path.display()
        )));
    }
    Ok(())
}

/// Whether writing there would lose a file, other than one whose start `is_ours`.
fn is_taken(path: &Path, is_ours: impl Fn(&[u8]) -> bool) -> bool {
    let mut start = Vec::new();
    let mut read = || File::open(path)?.take(512).read_to_end(&mut start);
    path.is_file() && !(read().is_ok() && (start.is_empty() || is_ours(&start)))
}

pub(super) fn make_folder(path: &Path) -> Result<()> {
    fs::create_dir_all(path)
        .map_err(plain)
        .with_context(|| format!("cannot make the folder `{}`", path.display()))
}

/// The name of a file that is made from `input`.
pub(super) fn named_after(input: &Path, extension: &str) -> OsString {
    let mut name =
        input.file_stem().filter(|&stem| stem != "-").unwrap_or("stdin".as_ref()).to_owned();
    name.push(format!(".{extension}"));
    name
}

/// Why writing there would lose something or mislead.
fn objection(path: &Path, stage: Stage, input: &Path) -> Option<String> {
    let real = behind_links(path).unwrap_or_else(|_| path.to_owned());
    if fs::canonicalize(input).is_ok_and(|input| input == real) {
        return Some("it is the input".to_owned());
    }
    match Stage::with_extension(extension(path)) {
        Some(named) if named != stage => {
            Some(format!("its name promises {}, not {}", named.product(), stage.product()))
        }
        _ if Kind::of(&real).is_some() => Some("that is the name of a source".to_owned()),
        None if is_taken(path, is_stage_file) => {
            Some("it exists, and is not a stage file".to_owned())
        }
        _ => None,
    }
}

/// A temporary file with the bytes, and what to rename it to: a link should stay a link.
fn draft(path: &Path, bytes: &[u8]) -> io::Result<(NamedTempFile, PathBuf)> {
    let place = behind_links(path)?;
    let permissions = fs::metadata(&place).map(|old| old.permissions()).ok();
    if permissions.as_ref().is_some_and(fs::Permissions::readonly) {
        return Err(io::Error::other("it is read-only"));
    }
    let folder =
        place.parent().filter(|folder| !folder.as_os_str().is_empty()).unwrap_or(Path::new("."));
    // Unlike the default, this gives the file the permissions of any other new file.
    let create = |path: &Path| File::create_new(path);
    let mut file = tempfile::Builder::new().prefix(".etape-").make_in(folder, create)?;
    file.as_file_mut().write_all(bytes)?;
    if let Some(permissions) = permissions {
        // Some file systems have none to set.
        file.as_file().set_permissions(permissions).ok();
    }
    Ok((file, place))
}

/// The file that a path leads to, which need not exist yet.
fn behind_links(path: &Path) -> io::Result<PathBuf> {
    const MOST_LINKS: usize = 40;
    let mut place = path.to_owned();
    for _ in 0..MOST_LINKS {
        let Ok(target) = fs::read_link(&place) else {
            return Ok(fs::canonicalize(&place).unwrap_or(place));
        };
        place.pop();
        place.push(target);
    }
    Err(io::Error::other("its links go round in a circle"))
}
