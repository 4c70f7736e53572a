//! Makes the tables of each built-in language, embeds its definition and its prelude, and makes an
//! enum for each production of the core tree.

use std::error::Error;
use std::fmt::Write;
use std::path::{Path, PathBuf};
use std::{env, fs};

use etape_grammar::{Built, Options, Prelude};
use etape_lexer::Source;

fn main() -> Result<(), Box<dyn Error>> {
    // A new language is first named there.
    println!("cargo::rerun-if-changed=src/language.rs");
    let out = env::var("OUT_DIR")?;
    for entry in fs::read_dir("languages")? {
        let folder = entry?.path();
        let Some(language) = folder.file_name().filter(|_| folder.is_dir()) else { continue };
        let grammar = folder.join(language).with_extension("sablecc");
        println!("cargo::rerun-if-changed={}", grammar.display());
        let source = Source::new(grammar.display().to_string(), fs::read_to_string(grammar)?);
        let built = build(&source)?;
        let definition =
            etape_payload::encode(&built.definition).ok_or("a definition is too large")?;
        let stem = Path::new(&out).join(language);
        fs::write(stem.with_extension("rs"), built.tables.to_rust())?;
        fs::write(stem.with_extension("definition"), definition)?;
        fs::write(stem.with_extension("prelude.rs"), prelude(&source, &folder)?)?;
    }
    fs::write(Path::new(&out).join("core.rs"), core_enums()?)?;
    Ok(())
}

fn build(source: &Source) -> Result<Built, Box<dyn Error>> {
    let (built, diagnostics) = etape_grammar::build(source, &Options::default());
    for diagnostic in &diagnostics {
        eprintln!("{}", diagnostic.render(Some(source), false));
    }
    let clean = built.filter(|_| diagnostics.is_empty());
    Ok(clean.ok_or_else(|| format!("{} has faults", source.name))?)
}

/// A slice that holds the path and the text of each file of a prelude.
fn prelude(grammar: &Source, folder: &Path) -> Result<String, Box<dyn Error>> {
    let prelude = Prelude::of(grammar);
    let mut files = Vec::new();
    let mut pending: Vec<PathBuf> =
        prelude.paths.iter().map(|(path, _)| folder.join(path)).collect();
    while let Some(path) = pending.pop() {
        println!("cargo::rerun-if-changed={}", path.display());
        if path.is_dir() {
            for entry in fs::read_dir(path)? {
                pending.push(entry?.path());
            }
        } else if prelude.takes(&path) {
            files.push(path);
        }
    }
    files.sort();
    let mut code = "&[\n".to_owned();
    for file in files {
        let name = file.strip_prefix(folder)?.to_string_lossy().replace('\\', "/");
        writeln!(code, "({name:?}, {:?}),", fs::read_to_string(&file)?)?;
    }
    Ok(code + "]")
}

/// With these, the compiler checks that the lowering handles every node of the core tree.
fn core_enums() -> Result<String, std::fmt::Error> {
    let mut code = String::new();
    let mut first_kind = 0;
    for group in etape_grammar::core_alternatives().chunk_by(|a, b| a.0 == b.0) {
        let variants: Vec<String> =
            group.iter().filter_map(|(_, name)| name.as_deref().map(camel_case)).collect();
        if variants.len() == group.len() {
            let (name, variants) = (camel_case(&group[0].0), variants.join(", "));
            writeln!(
                code,
                "#[derive(Clone, Copy, PartialEq)] pub(crate) enum {name} {{ {variants} }}"
            )?;
            writeln!(
                code,
                "impl {name} {{ pub(crate) fn of(node: etape_grammar::Node<'_>) -> Self {{"
            )?;
            writeln!(
                code,
                "use {name}::*; [{variants}][(node.kind() as usize).wrapping_sub({first_kind})] }} }}"
            )?;
        }
        first_kind += group.len();
    }
    Ok(code)
}

fn camel_case(name: &str) -> String {
    name.split('_').map(|word| word[..1].to_uppercase() + &word[1..]).collect()
}
