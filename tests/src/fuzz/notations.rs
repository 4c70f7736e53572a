//! Grammars in every notation, automata, heaps and regular expressions.

use etape::{CollectorKind, Compilation, Diagnostic, Phase, Source, Stage, Syntax};
use etape_workbench::attributes::AttributeGrammar;
use etape_workbench::pushdown::Pushdown;
use etape_workbench::regex::Expression;
use etape_workbench::{Cfg, Method, Notation, Operation, Written};

use super::{DIVIDER, tagged};

/// A line with a file's extension, the file, the divider and a word.
pub fn grammar(bytes: &[u8]) {
    let Some((extension, Ok(text))) = tagged(bytes).map(|it| (it.0, str::from_utf8(it.1))) else {
        return;
    };
    let (text, word) = text.split_once(DIVIDER).unwrap_or((text, ""));
    let (file, word) = (Source::new(format!("g.{extension}"), text), Source::new("word", word));
    match extension {
        "sablecc" => sablecc(&file, word),
        "cfg" | "grammar" | "y" => workbench(&file, Notation::of(&file), &word),
        "letters" => workbench(&file, Notation::Letters, &word),
        "ag" => {
            let Some(grammar) = accepted(AttributeGrammar::read(text), &file) else { return };
            grammar.describe().text();
            accepted(grammar.evaluate(&word, true), &word).map(|it| it.report.text());
        }
        "pda" => {
            let Some(automaton) = accepted(Pushdown::read(text), &file) else { return };
            automaton.describe().text();
            accepted(automaton.run(&word, None), &word).map(|it| it.report.text());
        }
        "heap" => {
            let collector = CollectorKind::ALL[text.len() % CollectorKind::ALL.len()];
            etape_gc::trace::trace(text, collector).ok();
        }
        _ => {}
    }
}

/// An expression, the divider and a word.
pub fn regex(bytes: &[u8]) {
    let Ok(text) = str::from_utf8(bytes) else { return };
    let (text, word) = text.split_once(DIVIDER).unwrap_or((text, ""));
    let read = |text: &str| {
        accepted(Expression::read(text, word.len() % 2 == 1), &Source::new("expression", text))
    };
    let Some(expression) = read(text) else { return };
    expression.describe().text();
    let matches = expression.matches(word).1;
    // The word may be an expression too.
    if let Some(other) = read(word)
        && let Ok((_, true)) = expression.equivalent(&other)
    {
        assert_eq!(other.matches(word).1, matches);
    }
    assert!(expression.equivalent(&expression).map_or(true, |verdict| verdict.1));
}

fn sablecc(file: &Source, word: Source) {
    let (tables, diagnostics) = etape_grammar::compile(file);
    draw(&diagnostics, file);
    let Some(tables) = tables else { return };
    draw(&etape_generate::generate(file).1, file);
    if !tables.can_parse() {
        return draw(&tables.scan(&word.text).1, &word);
    }
    draw(&tables.read(&word.text).err().unwrap_or_default(), &word);
    if let (Some(syntax), _) = Syntax::from_grammar(file) {
        let program = Compilation::new(word, syntax);
        if let Err(failure) = program.advance(Stage::Compile, &Default::default(), &mut Vec::new())
        {
            assert!(
                !matches!(failure.diagnostics[0].phase, Phase::Verify | Phase::File),
                "{failure}"
            );
        }
    }
}

/// Every method that fits the grammar must give one verdict on the word, before and after a rewriting.
fn workbench(file: &Source, notation: Notation, word: &Source) {
    let Ok(written) = Written::read(file, notation).map_err(|errors| draw(&errors, file)) else {
        return;
    };
    etape_workbench::analyse(&written).text();
    let Some(cfg) = accepted(written.context_free(), file) else { return };
    let accepts = |cfg: &Cfg, method| {
        let verdict = accepted(etape_workbench::parse(cfg, method, word, true), file)?;
        draw(verdict.refusal.as_slice(), word);
        verdict.refusal.map_or(Some(true), |it| (it.phase != Phase::Limit).then_some(false))
    };
    let verdicts: Vec<bool> = Method::ALL.iter().filter_map(|&it| accepts(cfg, it)).collect();
    // Precedence can take words out of the language of the LR methods alone.
    assert!(
        file.text.contains('%') || verdicts.iter().all(|it| *it == verdicts[0]),
        "{verdicts:?}"
    );

    let operation = Operation::ALL[file.text.len() % Operation::ALL.len()];
    let Some(report) = accepted(etape_workbench::transform(cfg, operation, false), file) else {
        return;
    };
    let printed = Source::new("printed.cfg", report.text());
    let again = Written::read(&printed, Notation::Cfg);
    assert!(again.is_ok(), "{operation:?} printed what cannot be read:\n{}", printed.text);
}

fn accepted<T>(outcome: Result<T, Box<Diagnostic>>, source: &Source) -> Option<T> {
    outcome.map_err(|error| draw(&[*error], source)).ok()
}

fn draw(diagnostics: &[Diagnostic], source: &Source) {
    assert!(diagnostics.iter().all(|it| !it.render(Some(source), false).is_empty()));
}
