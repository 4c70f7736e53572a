//! What the end-to-end tests of etape share: running programs in memory, and finding the samples.

#![forbid(unsafe_code)]

pub mod differential;
pub mod fuzz;
pub mod generate;
pub mod java;

use std::path::{Path, PathBuf};
use std::sync::OnceLock;

use etape::{
    CollectorKind, Compilation, CompileOptions, Host, Language, Optimisation, RunOptions, Source,
    Stage, Syntax,
};

/// A path in the checkout.
pub fn checkout(path: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("..").join(path)
}

/// The files directly in a folder of the checkout, by name.
pub fn files_in(folder: &str) -> Vec<PathBuf> {
    let entries = std::fs::read_dir(checkout(folder)).expect("the folder is in the checkout");
    let mut files: Vec<PathBuf> =
        entries.flatten().map(|it| it.path()).filter(|it| it.is_file()).collect();
    files.sort();
    files
}

/// A source whose name ends in its language.
pub fn program(name: &str, text: &str) -> Compilation {
    let syntax = name.rsplit('.').next().and_then(syntax_of).expect("a known extension");
    Compilation::new(Source::new(name, text), syntax)
}

/// The languages that are read from their folders: an extension, then a grammar and its prelude.
const FOLDERS: [(&str, &[&str]); 7] = [
    ("tig", &["examples/tiger/tiger.sablecc", "examples/tiger/prelude.tig"]),
    ("pl0", &["examples/pl0/pl0.sablecc"]),
    ("pas", &["examples/pascal/pascal.sablecc", "examples/pascal/prelude.pas"]),
    ("c", &["tests/programs/c/c.sablecc", "tests/programs/c/prelude.c"]),
    ("decaf", &["tests/programs/decaf/decaf.sablecc", "tests/programs/decaf/prelude.decaf"]),
    ("oberon", &["tests/programs/oberon/oberon.sablecc"]),
    ("while", &["tests/programs/while/while.sablecc"]),
];

/// A built-in language or one of a folder, by the extension of its files.
pub fn syntax_of(extension: &str) -> Option<Syntax> {
    static READ: [OnceLock<Syntax>; FOLDERS.len()] = [const { OnceLock::new() }; FOLDERS.len()];
    match FOLDERS.iter().position(|&(known, _)| known == extension) {
        Some(index) => Some(READ[index].get_or_init(|| read_syntax(FOLDERS[index].1)).clone()),
        None => Language::named(extension).map(Syntax::from),
    }
}

/// From files of the checkout: a grammar, and then those of its prelude.
pub fn read_syntax(paths: &[&str]) -> Syntax {
    let read = |path: &str| {
        let name = path.rsplit('/').next().unwrap_or(path);
        Source::new(name, std::fs::read_to_string(checkout(path)).expect("the file is text"))
    };
    let mut folder = read(paths[0]);
    for path in &paths[1..] {
        folder.add_file(&read(path));
    }
    Syntax::from_grammar(&folder).0.expect("the grammar is sound")
}

pub fn read_program(path: &Path) -> Compilation {
    let name = path.file_name().unwrap_or_default().to_string_lossy();
    program(&name, &std::fs::read_to_string(path).expect("the sample is text"))
}

/// The programs of a file that holds several, each after a line `==== name`.
pub fn read_cases(path: &Path) -> Vec<(String, Compilation)> {
    let whole = read_program(path);
    let Source { name, text } = whole.source();
    let cases = text.split("==== ").skip(1).filter_map(|case| case.split_once('\n'));
    cases.map(|(title, text)| (title.to_owned(), program(name, text.trim_end()))).collect()
}

pub fn options(optimisation: Optimisation) -> CompileOptions {
    let mut options = CompileOptions::default();
    options.optimisation = optimisation;
    options
}

/// The text of its form, with what it uses of the library.
pub fn listing(program: &Compilation) -> String {
    let mut view = etape::ViewOptions::default();
    view.library = true;
    program.text(view)
}

/// All that a user would see: warnings, output, then any error.
pub fn transcript(program: Compilation, level: Optimisation, run: &RunOptions) -> String {
    let (source, mut warnings, mut output) = (program.source().clone(), Vec::new(), Vec::new());
    let outcome = program
        .advance(Stage::Compile, &options(level), &mut warnings)
        .and_then(|bytecode| bytecode.run(run, Host::new(&mut output)));
    let warnings = warnings.iter().map(|warning| warning.render(Some(&source), false) + "\n");
    let error = outcome.err().map(|failure| format!("{failure}\n"));
    warnings.chain([String::from_utf8_lossy(&output).into_owned()]).chain(error).collect()
}

/// The output under the default settings.
pub fn run(program: Compilation) -> String {
    transcript(program, Optimisation::Full, &RunOptions::default())
}

/// Each collector, collecting at every allocation.
pub fn stressed() -> impl Iterator<Item = RunOptions> {
    CollectorKind::ALL.iter().map(|&collector| {
        let mut options = RunOptions::default();
        (options.heap.collector, options.heap.stress) = (collector, true);
        options
    })
}
