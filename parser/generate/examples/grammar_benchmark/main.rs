//! Measures etape's tables and parsers beside SableCC, flex and Bison. See docs/generating-rust.md.

mod contenders;
mod measure;

use std::path::{Path, PathBuf};
use std::{env, fs};

use contenders::{data, flex_and_bison, generated_rust, sablecc_parser, sablecc_tables};
use etape_lexer::Source;
use measure::{Program, compare};

type Result<T> = std::result::Result<T, Box<dyn std::error::Error>>;

const USAGE: &str = "usage: grammar_benchmark WORK_FOLDER [--tables GRAMMAR]... [--java GRAMMAR]";
/// With this, the program is a contender: it builds the tables of a grammar, and parses any input.
const AS_CONTENDER: &str = "--as-contender";

fn main() -> Result<()> {
    let arguments: Vec<String> = env::args().skip(1).collect();
    let (work, options) = match &arguments[..] {
        [first, grammar, inputs @ ..] if first == AS_CONTENDER => {
            return interpret(grammar, inputs);
        }
        [work, options @ ..] if !work.starts_with('-') => (Path::new(work), options),
        _ => return Err(USAGE.into()),
    };
    fs::create_dir_all(work)?;
    for option in options.chunks(2) {
        match option {
            [name, grammar] if name == "--tables" => tables(work, Path::new(grammar))?,
            [name, grammar] if name == "--java" => java(work, Path::new(grammar))?,
            _ => return Err(USAGE.into()),
        }
    }
    let grammar = data("assignments.sablecc");
    let mut programs = vec![generated_rust(work, &grammar)?, interpreter(&grammar)?];
    programs.extend(flex_and_bison(work)?);
    parsers(work, "assignments.txt", &programs)
}

fn tables(work: &Path, grammar: &Path) -> Result<()> {
    let mut programs = vec![interpreter(grammar)?];
    programs.extend(sablecc_tables(work, grammar)?);
    compare(&format!("Tables of {}", grammar.display()), &programs, None, work)
}

fn java(work: &Path, grammar: &Path) -> Result<()> {
    let mut programs = vec![generated_rust(work, grammar)?, interpreter(grammar)?];
    programs.extend(sablecc_parser(work, grammar)?);
    parsers(work, "Ledger.java", &programs)
}

/// Checks that the programs build the same tree, then times them on 1 MB and 10 MB of `sample`.
fn parsers(work: &Path, sample: &str, programs: &[Program]) -> Result<()> {
    let digests = programs.iter().filter(|program| program.has_digest);
    let digests = digests.map(|program| program.with(data(sample)).with("digest").output());
    let digests = digests.collect::<Result<Vec<_>>>()?;
    if digests.iter().any(|digest| *digest != digests[0]) {
        return Err(format!("the trees of {sample} differ: their digests are {digests:?}").into());
    }
    for megabytes in [1, 10] {
        let input = repeated(work, sample, megabytes)?;
        compare(&format!("Parsing {megabytes} MB of {sample}"), programs, Some(&input), work)?;
    }
    Ok(())
}

fn repeated(work: &Path, sample: &str, megabytes: usize) -> Result<PathBuf> {
    let text = fs::read_to_string(data(sample))?;
    let path = work.join(format!("{megabytes}-{sample}"));
    fs::write(&path, text.repeat((megabytes * 1_000_000).div_ceil(text.len())))?;
    Ok(path)
}

fn interpreter(grammar: &Path) -> Result<Program> {
    Ok(Program::new("etape, from the grammar", env::current_exe()?)
        .with(AS_CONTENDER)
        .with(grammar))
}

fn interpret(grammar: &str, inputs: &[String]) -> Result<()> {
    let source = Source::new(grammar, String::from_utf8_lossy(&fs::read(grammar)?));
    let tables = etape_grammar::compile(&source).0.ok_or("the grammar is refused")?;
    for input in inputs {
        let text = fs::read_to_string(input)?;
        let (tokens, errors) = tables.scan(&text);
        if let Some(error) = errors.first() {
            return Err(error.message.as_str().into());
        }
        std::hint::black_box(tables.parse(&text, &tokens)?);
    }
    Ok(())
}
