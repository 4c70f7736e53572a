//! Writes the kinds of tokens, the lexer's states and its tables.

use etape_lexer::scanner::{Extent, Scanner, Switch, TokenKind};

use crate::code::{Code, literal};
use crate::names::type_names;

const DERIVE: &str = "#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]";

/// The text of `kinds.rs`.
pub(crate) fn kinds(scanner: &Scanner) -> String {
    let names = kind_names(scanner);
    let mut code = Code::default();
    code.line("//! The grammar's tokens and states.\n\nuse super::token::Kind;");
    code.line(format!("\n/// The `Tokens` of the grammar, and the end of the input.\n{DERIVE}"));
    code.block("pub enum TokenKind", |code| {
        for name in &names {
            code.line(format!("{name},"));
        }
        code.line("EndOfInput,");
    });
    code.line(format!("\n/// The `States` of the grammar.\n{DERIVE}"));
    code.block("pub enum State", |code| {
        for name in &state_names(scanner) {
            code.line(format!("{name},"));
        }
    });
    let entry = |variant: &str, name: &str, shown: &str, ignored: bool| {
        format!(
            "Kind {{ kind: TokenKind::{variant}, name: {}, shown: {}, ignored: {ignored} }}",
            literal(name),
            literal(shown)
        )
    };
    let entries = scanner.kinds.iter().zip(&names);
    let entries = entries.map(|(kind, name)| entry(name, &kind.name, &shown(kind), kind.ignored));
    code.line("");
    let end = entry("EndOfInput", "", "the end of the input", false);
    code.array("KINDS", "Kind", entries.chain([end]));
    code.finish()
}

/// The text of `lexer_tables.rs`.
pub(crate) fn tables(scanner: &Scanner) -> String {
    let kinds = kind_names(scanner);
    let states = state_names(scanner);
    let mut code = Code::default();
    code.line("//! The minimal DFA, and what each token does besides matching.\n");
    code.line("use super::kinds::{State, TokenKind};\nuse super::lexer::{Extent, Switch};\n");
    code.line(format!("pub(super) const FIRST_STATE: State = State::{};", states[0]));

    let extents = scanner.kinds.iter().zip(&kinds).filter(|(kind, _)| kind.extent != Extent::Match);
    let extents =
        extents.map(|(kind, name)| format!("TokenKind::{name} => Extent::{:?},", kind.extent));
    lookup(&mut code, "extent(kind: TokenKind) -> Extent", "kind", extents, "Extent::Match");

    let mut switches = Vec::new();
    for (mode, state) in scanner.modes.iter().zip(&states) {
        for (switch, kind) in mode.switches.iter().zip(&kinds) {
            let switch = match *switch {
                Switch::Stay => continue,
                Switch::Go(next) => format!("Go(State::{})", states[next as usize]),
                Switch::Push(next) => format!("Push(State::{})", states[next as usize]),
                Switch::Pop => "Pop".into(),
            };
            switches.push(format!("(State::{state}, TokenKind::{kind}) => Switch::{switch},"));
        }
    }
    let signature = "switch(state: State, kind: TokenKind) -> Switch";
    lookup(&mut code, signature, "(state, kind)", switches.into_iter(), "Switch::Stay");

    code.line("\n/// Where the DFA starts, in each state of the lexer.");
    code.array("STARTS", "u32", scanner.modes.iter().map(|mode| mode.start));
    code.line("");
    code.array("ASCII_COLUMNS", "u32", scanner.ascii_columns);
    code.line(
        "\n/// The first code of each run of characters that share a column, and that column.",
    );
    code.array(
        "COLUMN_RUNS",
        "(u32, u32)",
        scanner.column_runs.iter().map(|run| format!("{run:?}")),
    );
    code.runs("ROWS", &scanner.rows);
    code.finish()
}

/// A function that is one `match`. The end of the input has no arm, so the default is reachable.
fn lookup(
    code: &mut Code,
    signature: &str,
    subject: &str,
    arms: impl Iterator<Item = String>,
    default: &str,
) {
    code.line("\n#[allow(clippy::match_single_binding)]\n#[inline]");
    code.block(format!("pub(super) fn {signature}"), |code| {
        code.block(format!("match {subject}"), |code| {
            for arm in arms {
                code.line(arm);
            }
            code.line(format!("_ => {default},"));
        });
    });
}

fn kind_names(scanner: &Scanner) -> Vec<String> {
    type_names(scanner.kinds.iter().map(|kind| &*kind.name), &["EndOfInput"])
}

fn state_names(scanner: &Scanner) -> Vec<String> {
    type_names(scanner.modes.iter().map(|mode| &*mode.name), &[])
}

/// A fixed text if it can be seen, or else the token's name in words.
fn shown(kind: &TokenKind) -> String {
    let is_visible = |text: &&str| !text.trim().is_empty() && !text.contains(char::is_control);
    let text = kind.text.as_deref().filter(is_visible);
    text.map_or_else(|| kind.name.replace('_', " "), |text| format!("`{text}`"))
}
