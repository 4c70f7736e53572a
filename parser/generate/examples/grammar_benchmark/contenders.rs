//! Builds the programs to compare. A peer that is not installed is left out, with a note.

use std::hash::{DefaultHasher, Hash, Hasher};
use std::path::{Path, PathBuf};
use std::{env, fs};

use crate::Result;
use crate::measure::Program;

pub(crate) fn data(name: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("../../tests/benchmarks/grammar").join(name)
}

pub(crate) fn generated_rust(work: &Path, grammar: &Path) -> Result<Program> {
    let folder = folder_for(work, "rust", grammar)?;
    etape_generate::build_into(grammar, &folder.join("syntax"))?;
    let source = folder.join("driver.rs");
    let binary = folder.join("driver");
    fs::copy(data("driver.rs"), &source)?;
    tool("rustc")
        .with("--edition=2024")
        .with("-O")
        .with(source)
        .with("-o")
        .with(&binary)
        .output()?;
    Ok(Program::new("etape, generated Rust", binary).with_digest())
}

pub(crate) fn flex_and_bison(work: &Path) -> Result<Option<Program>> {
    if !are_installed(&["flex", "bison", "gcc"]) {
        return Ok(None);
    }
    let lexer = work.join("assignments.yy.c");
    let parser = work.join("assignments.tab.c");
    let binary = work.join("assignments");
    tool("flex").with("-o").with(&lexer).with(data("assignments.l")).output()?;
    tool("bison").with("-d").with("-o").with(&parser).with(data("assignments.y")).output()?;
    tool("gcc")
        .with("-O2")
        .with("-flto")
        .with(lexer)
        .with(parser)
        .with("-o")
        .with(&binary)
        .output()?;
    Ok(Some(Program::new("flex and Bison", binary).with_digest()))
}

/// The command that makes SableCC's Java for a grammar.
pub(crate) fn sablecc_tables(work: &Path, grammar: &Path) -> Result<Option<Program>> {
    let jar = env::var_os("SABLECC_JAR").unwrap_or("/usr/share/java/sablecc.jar".into());
    if !Path::new(&jar).exists() {
        println!("SableCC is left out: set SABLECC_JAR to its jar");
        return Ok(None);
    }
    let folder = folder_for(work, "sablecc", grammar)?;
    let program = Program::new("SableCC", "java").with("-jar").with(jar).with("-d").with(folder);
    Ok(are_installed(&["java"]).then(|| program.with(grammar)))
}

/// Uses what an earlier run has left in `work`, since SableCC is slow.
pub(crate) fn sablecc_parser(work: &Path, grammar: &Path) -> Result<Option<Program>> {
    let Some(tables) = sablecc_tables(work, grammar)?.filter(|_| are_installed(&["javac"])) else {
        return Ok(None);
    };
    let folder = folder_for(work, "sablecc", grammar)?;
    if !folder.join("Driver.class").exists() {
        let text = String::from_utf8_lossy(&fs::read(grammar)?).into_owned();
        let package =
            text.lines().find_map(|line| line.strip_prefix("Package ")?.split(';').next());
        let package = package.ok_or("the Java grammar needs a line `Package name;`")?.trim();
        if !folder.join(package.replace('.', "/")).join("parser/parser.dat").exists() {
            tables.output()?;
        }
        let driver = folder.join("Driver.java");
        fs::write(&driver, fs::read_to_string(data("Driver.java"))?.replace("GRAMMAR", package))?;
        tool("javac").with("-cp").with(&folder).with(driver).output()?;
    }
    Ok(Some(Program::new("SableCC", "java").with("-cp").with(folder).with("Driver").with_digest()))
}

/// It is named after the grammar's content, so that what it keeps is never stale.
fn folder_for(work: &Path, contender: &str, grammar: &Path) -> Result<PathBuf> {
    let mut hasher = DefaultHasher::new();
    fs::read(grammar).map_err(|error| format!("{}: {error}", grammar.display()))?.hash(&mut hasher);
    let folder = work.join(format!("{contender}-{:016x}", hasher.finish()));
    fs::create_dir_all(&folder)?;
    Ok(folder)
}

fn tool(name: &'static str) -> Program {
    Program::new(name, name)
}

fn are_installed(tools: &[&'static str]) -> bool {
    let missing = tools.iter().find(|name| tool(name).with("--version").output().is_err());
    missing.inspect(|name| println!("{name} is not installed, so its peer is left out")).is_none()
}
