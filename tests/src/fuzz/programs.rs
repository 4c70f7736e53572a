//! Sources, bytecode as text, and stage files: each is refused, or runs alike everywhere.

use etape::{
    CollectorKind, Compilation, EvalOptions, Failure, Optimisation, Phase, RunOptions, Source,
    StackOptions, Stage, ViewOptions,
};

use super::tagged;
use crate::differential::observe;
use crate::{listing, options, syntax_of};

/// A source after a line with its language.
pub fn source(bytes: &[u8]) {
    let Some((extension, bytes)) = tagged(bytes) else { return };
    let Some(language) = syntax_of(extension) else { return };
    let Ok(source) = Source::decode("p", bytes) else { return };
    let Some(typed) = reach(Compilation::new(source, language), Stage::Check) else { return };
    let mut results = Vec::new();
    for level in [Optimisation::None, Optimisation::Full] {
        let compiled = typed.clone().advance(Stage::Compile, &options(level), &mut Vec::new());
        if let Err(failure) = &compiled {
            assert_eq!(failure.diagnostics[0].phase, Phase::Limit, "typed, but: {failure}");
        }
        results.push(accepted(compiled).and_then(|compiled| run(&compiled)));
    }
    // Only the evaluator shows the code of a function.
    if results[0].as_ref().is_some_and(|it| !it.contains("<fun>") && !it.contains("<code>")) {
        let mut settings = EvalOptions::default();
        settings.run = bounded();
        results.push(finished(observe(|host| typed.evaluate(&settings, host))));
    }
    agreed(results);
}

/// The text of bytecode. What the verifier refuses still runs on the stack machine.
pub fn bytecode(bytes: &[u8]) {
    let Ok(source) = Source::decode("p.asm", bytes) else { return };
    match accepted(Compilation::assemble(source.clone())) {
        Some(program) => {
            let listing = Source::new("listing.asm", listing(&program));
            Compilation::assemble(listing).unwrap_or_else(|failure| panic!("{failure}"));
            run(&program);
        }
        None if is_closed(&source.text) => {
            let mut options = on_stack();
            (options.is_traced, options.run.fuel) = (true, Some(200));
            observe(|host| etape::run_unverified(&source, &options, host));
        }
        None => {}
    }
}

/// A stage file, whose size and checksums are mended first.
pub fn stage_file(bytes: &[u8]) {
    let loaded = accepted(Compilation::from_bytes("p", &resealed(bytes.to_vec())));
    let Some(loaded) = loaded else { return };
    let mut view = ViewOptions::default();
    view.positions = true;
    let _shown = (loaded.text(view), loaded.json(view), loaded.diff(&loaded, Default::default()));
    let Some(typed) = reach(loaded, Stage::Check) else { return };
    view.kernel = true;
    let _kernel = typed.text(view);
    let _typed = (typed.signature(), accepted(typed.typing(20)).map(|it| it.text()));
    // An edited tree may not mean what its types say, so the evaluator's result is not compared.
    if typed.stage() == Some(Stage::Check) && is_closed(&listing(&typed)) {
        let mut settings = EvalOptions::default();
        settings.run = bounded();
        observe(|host| typed.evaluate(&settings, host));
    }
    reach(typed, Stage::Compile).and_then(|compiled| run(&compiled));
}

/// Mends the header, as someone who edits a stage file on purpose would.
pub fn resealed(mut bytes: Vec<u8>) -> Vec<u8> {
    if let Some((header, payload)) = bytes.split_first_chunk_mut::<28>() {
        header[12..20].copy_from_slice(&(payload.len() as u64).to_le_bytes());
        header[20..24].copy_from_slice(&crc32fast::hash(payload).to_le_bytes());
        let checksum = crc32fast::hash(&header[..24]);
        header[24..].copy_from_slice(&checksum.to_le_bytes());
    }
    bytes
}

/// Drawing a refusal must not panic either.
fn accepted<T>(outcome: Result<T, Failure>) -> Option<T> {
    outcome.map_err(|failure| assert!(!failure.to_string().is_empty())).ok()
}

fn reach(program: Compilation, stage: Stage) -> Option<Compilation> {
    accepted(program.advance(stage, &Default::default(), &mut Vec::new()))
}

/// Whether a program leaves the machine's files alone, and reads neither the clock nor a seed.
fn is_closed(listing: &str) -> bool {
    let mut words = listing.split(|it: char| !it.is_ascii_alphabetic() && it != '_');
    !words.any(|word| ["open_input", "open_output", "time", "clock", "seed"].contains(&word))
}

fn bounded() -> RunOptions {
    let mut options = RunOptions::default();
    (options.fuel, options.stack_limit, options.heap.limit) = (Some(3000), 64 << 10, 1 << 20);
    options
}

fn on_stack() -> StackOptions {
    let mut options = StackOptions::default();
    options.run = bounded();
    options
}

/// What the stack machine gives, and the engine too under a collector with stress.
fn run(program: &Compilation) -> Option<String> {
    let listing = listing(program);
    if !is_closed(&listing) {
        return None;
    }
    let mut options = bounded();
    let collector = CollectorKind::ALL[listing.len() % CollectorKind::ALL.len()];
    (options.heap.collector, options.heap.stress) = (collector, true);
    let by_engine = finished(observe(|host| program.run(&options, host)));
    let by_stack = finished(observe(|host| program.run_on_stack_machine(&on_stack(), host)));
    // Without fuel the engine has other instructions, and this program is known to end.
    options.fuel = None;
    let unmetered =
        by_engine.as_ref().and_then(|_| finished(observe(|host| program.run(&options, host))));
    agreed(vec![by_engine, by_stack, unmetered])
}

/// `None` if the run was cut short, which each machine does at its own point.
fn finished(result: String) -> Option<String> {
    let signs = ["exhausted", "Stack_overflow", "StackOverflowError"];
    if signs.iter().any(|sign| result.contains(sign)) { None } else { Some(result) }
}

fn agreed(results: Vec<Option<String>>) -> Option<String> {
    let mut finished = results.iter().flatten();
    let first = finished.next()?;
    assert!(finished.all(|other| other == first), "the results differ: {results:#?}");
    Some(first.clone())
}
