//! Runs one program in every way, and compares what a user would see.

use etape::{
    Compilation, EvalOptions, Failure, Host, Optimisation, Pass, RunOptions, Source, Stage,
};

use crate::{listing, options, stressed};

/// A function in a reference can call itself for ever, so the evaluator gets this many rules.
const FUEL: u64 = 200_000;

/// The output, then the first line of any error.
pub fn observe(run: impl FnOnce(Host<'_>) -> Result<u8, Failure>) -> String {
    let mut output = Vec::new();
    let error = run(Host::new(&mut output))
        .err()
        .map(|failure| format!("error: {}", failure.diagnostics[0].message));
    String::from_utf8_lossy(&output).into_owned() + &error.unwrap_or_default()
}

/// What the evaluator, the stack machine and the engine all give, at both levels and under every
/// collector with stress; or how they differ. `None` if the program runs too long.
pub fn agreed_result(program: Compilation) -> Result<Option<String>, String> {
    let advance = |program: Compilation, stage, level| {
        program.advance(stage, &options(level), &mut Vec::new()).map_err(|it| it.to_string())
    };
    let typed = advance(program, Stage::Check, Optimisation::Full)?;
    let mut settings = EvalOptions::default();
    (settings.run.fuel, settings.run.heap.limit) = (Some(FUEL), 16 << 20);
    let expected = observe(|host| typed.evaluate(&settings, host));
    if expected.ends_with("exhausted") {
        return Ok(None);
    }
    let agree = |way: String, found: String| {
        if found == expected {
            Ok(())
        } else {
            Err(format!("the evaluator gives\n{expected}\nbut {way} gives\n{found}"))
        }
    };
    for level in [Optimisation::None, Optimisation::Full] {
        let compiled = advance(typed.clone(), Stage::Compile, level)?;
        agree(
            format!("the stack machine at {level:?}"),
            observe(|host| compiled.run_on_stack_machine(&Default::default(), host)),
        )?;
        for mut run in stressed() {
            run.stack_limit = 64 << 10;
            agree(
                format!("the engine at {level:?} with {}", run.heap.collector),
                observe(|host| compiled.run(&run, host)),
            )?;
        }
    }
    // Each pass must be right without the others, too.
    let mut without = options(Optimisation::Full);
    without.skipped.push(Pass::ALL[typed.source().text.len() % Pass::ALL.len()]);
    let compiled =
        typed.advance(Stage::Compile, &without, &mut Vec::new()).map_err(|it| it.to_string())?;
    agree(
        format!("the engine without {:?}", without.skipped),
        observe(|host| compiled.run(&RunOptions::default(), host)),
    )?;
    Ok(Some(expected))
}

/// Checks that the listing of a compiled program assembles to the same code.
pub fn assert_assembles(compiled: &Compilation) {
    let text = listing(compiled);
    let again = Compilation::assemble(Source::new("listing.asm", text.as_str()))
        .unwrap_or_else(|it| panic!("{it}"));
    // The abbreviations of large types are numbered afresh.
    let plain = |text: &str| {
        let mut lines: Vec<String> = text
            .lines()
            .filter(|line| !line.contains('$'))
            .map(|line| line.split_whitespace().collect())
            .collect();
        lines.retain(|line| !line.is_empty());
        lines
    };
    assert_eq!(plain(&listing(&again)), plain(&text));
}
