//! A stray `;` in ML is legal where it stands, and the parser stops only later. This finds it.

use etape_lexer::{Diagnostic, LineIndex, Phase, Source, Token};

const MOST_SHOWN: usize = 4;

/// The error to report in place of `error`, which is at the token `at`, if a `;` is its cause.
pub(crate) fn blame(
    error: &Diagnostic,
    at: usize,
    tokens: &[Token],
    source: &Source,
) -> Option<Diagnostic> {
    let before: Vec<&str> = tokens[..at].iter().map(|token| source.slice(token.span)).collect();
    let place = error.span()?;
    match source.slice(place) {
        "else" => {
            let stray = end_of_then(&before)?;
            let written = before[stray];
            let hint = if stray + 1 == at {
                format!("take the `{written}` out")
            } else {
                "put the commands of the `then` branch between `begin` and `end`".to_owned()
            };
            let message = format!("this `{written}` ends the `if` before its `else`");
            let blamed = Diagnostic::error(Phase::Syntax, message).at(tokens[stray].span, "");
            Some(blamed.at(place, "so this has no `if`").hint(hint))
        }
        "" | "let" | ";;" | "type" | "exception" | "module" | "open" | "end" => {
            let strays = ends_of_definitions(&before, tokens, source);
            let (&first, others) = strays.split_first()?;
            let mut blamed = Diagnostic::error(Phase::Syntax, "a `;` does not end a definition")
                .at(tokens[first].span, "")
                .at(tokens[first + 1].span, "so this `let` is inside it, and has no `in`");
            for &other in others {
                blamed = blamed.at(tokens[other].span, "nor does this one");
            }
            Some(blamed.hint("take the `;` out, or write `;;`; a local `let` ends with `in`"))
        }
        _ => None,
    }
}

/// The first `;` after the last `then` that has no `else`, outside any brackets.
fn end_of_then(before: &[&str]) -> Option<usize> {
    let mut depth = 0;
    let mut elses = 0;
    let mut finished_ifs = 0;
    let mut stray = None;
    for (at, &word) in before.iter().enumerate().rev() {
        match word {
            ")" | "]" | "|]" | "}" | "end" | "done" => depth += 1,
            "(" | "[" | "[|" | "{" | "begin" | "struct" | "do" if depth == 0 => return None,
            "(" | "[" | "[|" | "{" | "begin" | "struct" | "do" => depth -= 1,
            _ if depth > 0 => {}
            ";" | ";;" if elses == 0 => stray = Some(at),
            "else" => elses += 1,
            "then" if elses > 0 => {
                elses -= 1;
                finished_ifs += 1;
            }
            "then" => return stray,
            "if" if finished_ifs == 0 => return None,
            "if" => finished_ifs -= 1,
            _ => {}
        }
    }
    None
}

/// Each `;` of the last definition that comes before a `let` with no `in`, if that `let` is laid
/// out as a new definition: on the same line as the `;`, or no further right than the definition.
fn ends_of_definitions(before: &[&str], tokens: &[Token], source: &Source) -> Vec<usize> {
    let lines = LineIndex::new(&source.text);
    let position = |at: usize| lines.position(tokens[at].span.start);
    let mut ins = 0;
    let mut strays = Vec::new();
    let mut definition = 0;
    for (at, &word) in before.iter().enumerate().rev() {
        match (word, before[..at].last().copied()) {
            ("in", _) => ins += 1,
            ("let", _) if ins > 0 => ins -= 1,
            ("let", Some(";")) => strays.push(at - 1),
            ("let", Some("in" | "=" | "->" | "then" | "else" | "do" | "(" | "begin")) => {
                return Vec::new();
            }
            ("let", _) | (_, Some(";;")) => {
                definition = at;
                break;
            }
            _ => {}
        }
    }
    let starts_definition = |&stray: &usize| {
        let next = position(stray + 1);
        next.column <= position(definition).column || next.line == position(stray).line
    };
    strays.into_iter().rev().filter(starts_definition).take(MOST_SHOWN).collect()
}
