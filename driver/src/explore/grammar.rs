//! The page of a grammar: the workbench's reports, method by method.

use etape_draw::Report;
use etape_workbench::{Method, Notation, Written};
use serde_json::{Value, json};

use super::Page;
use crate::grammar_input::{self, Fit};
use crate::{Diagnostic, Failure, Source};

/// In nodes and edges, and in bytes. The commands print what is larger.
const LARGEST_PICTURE: usize = 1000;
const LARGEST_REPORT: usize = 1 << 20;

pub(crate) fn grammar_page(
    source: &Source,
    notation: Notation,
    word: Option<&Source>,
) -> Result<Page, Failure> {
    let mut page = Page::new("grammar", source)?;
    let written = match Written::read(source, notation) {
        Ok(written) => written,
        Err(errors) => {
            page.report(&errors);
            return Ok(page);
        }
    };
    page.report(written.warnings());
    page.add("analysis", shown(&etape_workbench::analyse(&written), "analyze"));
    let Ok(cfg) = written.context_free() else { return Ok(page) };
    let refused = |error: &Diagnostic, source: &Source| error.render(Some(source), false);

    let with_tables = Method::ALL.iter().filter(|it| !matches!(it, Method::Cyk | Method::Earley));
    let tables = with_tables.map(|&method| match etape_workbench::table(cfg, method) {
        Ok(report) => named(method, shown(&report, "table")),
        Err(error) => named(method, json!({"error": refused(&error, source)})),
    });
    page.add("tables", tables.collect::<Value>());

    let Some(word) = word else { return Ok(page) };
    let word = &grammar_input::word(&word.text, |text| Fit::to_cfg(cfg, text));
    let parse = |&method: &Method| match etape_workbench::parse(cfg, method, word, true) {
        Ok(verdict) => {
            let mut json = shown(&verdict.report, "parse --trace");
            json["refusal"] = verdict.refusal.map(|it| refused(&it, word)).into();
            named(method, json)
        }
        Err(error) => named(method, json!({"error": refused(&error, source)})),
    };
    page.add("parses", Method::ALL.iter().map(parse).collect::<Value>());
    Ok(page)
}

fn named(method: Method, mut json: Value) -> Value {
    json["name"] = method.title().into();
    json
}

/// `command` is the one that prints this report.
fn shown(report: &Report, command: &str) -> Value {
    if report.text().len() > LARGEST_REPORT {
        let error = format!("This is too large for the page. `etape grammar {command}` prints it.");
        return json!({"error": error});
    }
    let pictures = report.pictures.iter().map(|(name, graph)| {
        json!({"name": name, "svg": (graph.size() <= LARGEST_PICTURE).then(|| graph.svg())})
    });
    json!({"sections": report.sections_json(), "pictures": pictures.collect::<Value>()})
}
