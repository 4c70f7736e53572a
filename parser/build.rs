//! Makes the tables of each built-in language, and an enum for each production of the core tree.

use std::error::Error;
use std::fmt::Write;
use std::path::Path;
use std::{env, fs};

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
        fs::write(Path::new(&out).join(language).with_extension("rs"), tables(&grammar)?)?;
    }
    fs::write(Path::new(&out).join("core.rs"), core_enums()?)?;
    Ok(())
}

fn tables(grammar: &Path) -> Result<String, Box<dyn Error>> {
    let source = Source::new(grammar.display().to_string(), fs::read_to_string(grammar)?);
    let (tables, diagnostics) = etape_grammar::compile(&source);
    for diagnostic in &diagnostics {
        eprintln!("{}", diagnostic.render(Some(&source), false));
    }
    let clean = tables.filter(|_| diagnostics.is_empty());
    Ok(clean.ok_or_else(|| format!("{} has faults", source.name))?.to_rust())
}

/// With these, the compiler checks that the lowering handles every node of the core tree.
fn core_enums() -> Result<String, std::fmt::Error> {
    let mut code = String::new();
    let mut first_kind = 0;
    for group in etape_grammar::core_alternatives().chunk_by(|a, b| a.0 == b.0) {
        let variants: Vec<String> =
            group.iter().filter_map(|(_, it)| it.as_deref().map(camel_case)).collect();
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
