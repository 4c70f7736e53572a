//! Tables as Rust source, so that a build script can put them in a `static`.

use super::Tables;
use super::raw::{Cow, Mode, NodeName, Parser, Phrase, Scanner, TokenKind};

impl Tables {
    /// A constant expression of type `etape_grammar::Tables` that equals `self`.
    pub fn to_rust(&self) -> String {
        let Self { scanner, parser, node_names, targets_core } = self;
        format!(
            "{{\nuse ::etape_grammar::raw::*;\nTables {{\nscanner: {},\nparser: {},\n\
             node_names: {},\ntargets_core: {targets_core},\n}}\n}}",
            scanner_source(scanner),
            option(parser.as_ref().map(parser_source)),
            slice(node_names, |NodeName { production, alternative }| {
                let (production, alternative) =
                    (text(production), alternative.as_deref().map(text));
                format!(
                    "NodeName {{ production: {production}, alternative: {} }}",
                    option(alternative)
                )
            }),
        )
    }
}

fn scanner_source(scanner: &Scanner) -> String {
    let Scanner { kinds, modes, ascii_columns, column_runs, row_width, rows } = scanner;
    let kinds = slice(kinds, |TokenKind { name, text: fixed, ignored, extent }| {
        let (name, fixed) = (text(name), option(fixed.as_deref().map(text)));
        format!(
            "TokenKind {{ name: {name}, text: {fixed}, ignored: {ignored}, extent: Extent::{extent:?} }}"
        )
    });
    let modes = slice(modes, |Mode { name, start, switches }| {
        let switches = slice(switches, |switch| format!("Switch::{switch:?}"));
        format!("Mode {{ name: {}, start: {start}, switches: {switches} }}", text(name))
    });
    format!(
        "Scanner {{\nkinds: {kinds},\nmodes: {modes},\nascii_columns: {ascii_columns:?},\n\
         column_runs: {},\nrow_width: {row_width},\nrows: {},\n}}",
        plain(column_runs),
        plain(rows),
    )
}

fn parser_source(parser: &Parser) -> String {
    let Parser { end, row_width, rows, rules, code, phrases, operators, unchained } = parser;
    let phrases = slice(phrases, |Phrase { name, column, first }| {
        format!("Phrase {{ name: {}, column: {column}, first: {} }}", text(name), plain(first))
    });
    format!(
        "Parser {{\nend: {end},\nrow_width: {row_width},\nrows: {},\nrules: {},\ncode: {},\n\
         phrases: {phrases},\noperators: {},\nunchained: {},\n}}",
        plain(rows),
        plain(rules),
        slice(code, |operation| format!("Operation::{operation:?}")),
        plain(operators),
        plain(unchained),
    )
}

/// A slice of numbers, or of tuples and structs of numbers, whose debug form is their source.
fn plain<T: std::fmt::Debug>(items: &[T]) -> String {
    slice(items, |item| format!("{item:?}"))
}

fn slice<T>(items: &[T], source: impl Fn(&T) -> String) -> String {
    let mut lines = String::from("Cow::Borrowed(&[");
    let mut line_start = 0;
    for item in items {
        if lines.len() - line_start > 80 {
            lines.push('\n');
            line_start = lines.len();
        }
        lines += &source(item);
        lines.push(',');
    }
    lines + "])"
}

fn text(text: &str) -> String {
    format!("Cow::Borrowed(\"{}\")", text.escape_default())
}

fn option(source: Option<String>) -> Cow<'static, str> {
    source.map_or("None".into(), |source| format!("Some({source})").into())
}
