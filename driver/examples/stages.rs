//! Drives the stages from Rust: `cargo run --example stages`.

use std::error::Error;
use std::io;

use etape::{
    CollectorKind, Compilation, CompileOptions, Host, Language, RunOptions, Source, Stage,
};

const PROGRAM: &str = "let rec upto n = if n = 0 then [] else n :: upto (n - 1)
let () = Printf.printf \"%d\\n\" (List.fold_left ( + ) 0 (upto 1000))";

fn main() -> Result<(), Box<dyn Error>> {
    let (options, mut warnings) = (CompileOptions::default(), Vec::new());
    let source = Compilation::new(Source::new("sum.ml", PROGRAM), Language::Ml);

    let typed = source.advance(Stage::Check, &options, &mut warnings)?;
    print!("{}", typed.signature().unwrap_or_default());

    // These are the bytes of a `.tast` file.
    let saved = typed.to_bytes()?;
    let resumed = Compilation::from_bytes("sum.tast", &saved)?;
    let bytecode = resumed.advance(Stage::Compile, &options, &mut warnings)?;

    let mut settings = RunOptions::default();
    settings.heap.collector = "copying".parse::<CollectorKind>()?;
    let run = bytecode.run_reporting(&settings, Host::new(&mut io::stdout()))?;
    println!("{} bytes allocated under {}", run.heap.statistics.allocated, run.heap.collector);
    run.result?;
    Ok(())
}

#[test]
fn runs() {
    assert!(main().is_ok());
}
