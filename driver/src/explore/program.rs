//! The page of a program: each stage that succeeds, then its runs.

use etape_lexer::LineIndex;
use serde_json::{Value, json};

use super::{Page, collectors, recording};
use crate::comparison::{Comparison, Surroundings};
use crate::render::json::place_json;
use crate::render::own_code::own_register_lines;
use crate::{Compilation, CompileOptions, Failure, RunOptions, Stage, ViewOptions};

/// A program that never ends must still get its page.
const DEFAULT_FUEL: u64 = 20_000_000;

pub(crate) fn program_page(
    mut compilation: Compilation,
    compiler: &CompileOptions,
    mut options: RunOptions,
    surroundings: &Surroundings,
) -> Result<Page, Failure> {
    let mut page = Page::new("program", compilation.source())?;
    let done = compilation.stage();
    let mut string_class = None;
    for stage in Stage::ALL.iter().copied().filter(|&stage| Some(stage) >= done) {
        let mut warnings = Vec::new();
        let advanced = compilation.advance(stage, compiler, &mut warnings);
        page.report(&warnings);
        compilation = match advanced {
            Ok(advanced) => advanced,
            Err(failure) => {
                page.report(&failure.diagnostics);
                return Ok(page);
            }
        };
        string_class = string_class.or_else(|| string_class_of(&compilation));
        page.add(stage.extension(), compilation.json(ViewOptions::default())?);
    }
    page.add("registers", registers(&compilation, &options)?);

    let fuel = *options.fuel.get_or_insert(DEFAULT_FUEL);
    let recording =
        recording::record(compilation.bytecode()?, &options, string_class.as_deref(), surroundings);
    page.add("run", recording.json());
    let comparison = Comparison::run(&compilation, &options, surroundings, |_, _| ())?;
    let mut figures = json!({"rows": comparison.rows(), "chart": comparison.svg()});
    if comparison.is_out_of_fuel {
        figures["cut_after"] = fuel.into();
    } else if let Err(failure) = comparison.outcome() {
        page.report(&failure.diagnostics);
    }
    page.add("comparison", figures);
    page.add("collections", collectors::collections(&recording.moments));
    Ok(page)
}

/// The simple name of the class of strings, if the form still says which that is.
fn string_class_of(compilation: &Compilation) -> Option<String> {
    let rules = etape_surface::Rules::new(&compilation.form.surface()?.rules).ok()?;
    rules.string_class.as_deref()?.rsplit('.').next().map(str::to_owned)
}

fn registers(compilation: &Compilation, options: &RunOptions) -> Result<Value, Failure> {
    let (program, lines) = (compilation.bytecode()?, LineIndex::new(&compilation.source().text));
    let own = own_register_lines(program, options).into_iter();
    Ok(own.map(|line| place_json(json!({"text": line.text}), line.place, &lines)).collect())
}
