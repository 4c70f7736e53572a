//! Types ML's library, so that a run has only to decode the modules that it names.

use std::error::Error;
use std::path::Path;
use std::{env, fs};

use etape_ast::Typed;
use etape_lexer::{Diagnostic, Source};
use etape_parser::{Language, ML_LIBRARY};
use etape_typeck::Library;

type Result<T> = std::result::Result<T, Box<dyn Error>>;

/// The modules that are typed already.
struct SoFar(Vec<Typed>);

impl Library for SoFar {
    fn names(&self) -> Vec<&str> {
        ML_LIBRARY.iter().take(self.0.len()).map(|&(name, _)| name).collect()
    }

    fn module(&self, number: usize) -> Typed {
        self.0[number].clone()
    }

    fn declarations(&self) -> Typed {
        self.module(self.0.len() - 1)
    }
}

fn main() -> Result<()> {
    println!("cargo::rerun-if-changed=build.rs");
    let mut library = SoFar(Vec::new());
    let mut entries = String::new();
    for &(name, text) in ML_LIBRARY {
        let path = format!("library/{}.ml", name.to_lowercase());
        let typed = check(name, &Source::new(path, text), &library)?;
        entries += &format!("({name:?}, {}),", store(name, &typed)?);
        library.0.push(typed);
    }
    let declarations = store("declarations", &check("", &Source::new("", ""), &library)?)?;
    let code = format!(
        "const MODULES: &[(&str, &[u8])] = &[{entries}];\nconst DECLARATIONS: &[u8] = {declarations};\n"
    );
    Ok(fs::write(Path::new(&env::var("OUT_DIR")?).join("library.rs"), code)?)
}

fn check(name: &str, source: &Source, library: &SoFar) -> Result<Typed> {
    let tokens = accept(etape_parser::lex(Language::Ml.into(), source), source)?;
    let program = accept(etape_parser::parse(&tokens, source), source)?;
    accept(etape_typeck::check_module(program, name, library), source)
}

fn accept<T>((result, diagnostics): (Option<T>, Vec<Diagnostic>), source: &Source) -> Result<T> {
    for diagnostic in &diagnostics {
        eprintln!("{}", diagnostic.render(Some(source), false));
    }
    Ok(result
        .filter(|_| diagnostics.is_empty())
        .ok_or_else(|| format!("{} has faults", source.name))?)
}

/// Gives the expression that includes the file.
fn store(name: &str, typed: &Typed) -> Result<String> {
    let path = Path::new(&env::var("OUT_DIR")?).join(name);
    fs::write(&path, etape_payload::encode(typed).ok_or("the module is too large")?)?;
    Ok(format!("include_bytes!({path:?})"))
}
