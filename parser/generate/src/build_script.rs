//! Generating from a `build.rs`.

use std::path::Path;
use std::{env, fmt, fs, io};

use etape_lexer::{Diagnostic, Source};

/// Generates the module for a grammar file into `$OUT_DIR/NAME/`, where `NAME` is the file's name
/// without its extension. Tells Cargo to run the script again when the grammar changes.
///
/// ```no_run
/// // In build.rs:
/// etape_generate::build("src/sums.sablecc")?;
/// // In the crate: mod sums { include!(concat!(env!("OUT_DIR"), "/sums/mod.rs")); }
/// # Ok::<(), etape_generate::BuildError>(())
/// ```
pub fn build(grammar: impl AsRef<Path>) -> Result<(), BuildError> {
    let grammar = grammar.as_ref();
    println!("cargo:rerun-if-changed={}", grammar.display());
    let out_dir = env::var_os("OUT_DIR")
        .ok_or_else(|| BuildError("`OUT_DIR` is not set: call this from a build script".into()))?;
    let folder = Path::new(&out_dir).join(grammar.file_stem().unwrap_or_default());
    for line in build_into(grammar, &folder)?.lines() {
        println!("cargo:warning={line}");
    }
    Ok(())
}

/// Like [`build`], but into `folder`, whose files it replaces, and with no word to Cargo. Gives the
/// rendered warnings.
pub fn build_into(grammar: &Path, folder: &Path) -> Result<String, BuildError> {
    let bytes = fs::read(grammar).map_err(|error| BuildError::io("read", grammar, &error))?;
    let source = Source::decode(&grammar.display().to_string(), &bytes)
        .map_err(|error| BuildError(error.render(None, false)))?;
    let (files, diagnostics) = crate::generate(&source);
    let render = |each: &Diagnostic| each.render(Some(&source), false) + "\n";
    let report: String = diagnostics.iter().map(render).collect();
    let Some(files) = files else { return Err(BuildError(report)) };
    fs::create_dir_all(folder).map_err(|error| BuildError::io("create", folder, &error))?;
    for file in files {
        let path = folder.join(file.name);
        fs::write(&path, file.text).map_err(|error| BuildError::io("write", &path, &error))?;
    }
    Ok(report)
}

/// Why no module was made: the grammar's rendered diagnostics, or a fault with a file.
pub struct BuildError(String);

impl BuildError {
    fn io(verb: &str, path: &Path, error: &io::Error) -> Self {
        Self(format!("cannot {verb} `{}`: {error}", path.display()))
    }
}

impl std::error::Error for BuildError {}

impl fmt::Display for BuildError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.0)
    }
}

/// This is the form that a failing `main` prints, so it is for people too.
impl fmt::Debug for BuildError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "cannot generate the parser\n{self}")
    }
}
