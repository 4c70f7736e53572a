//! The input of a user's grammar, where only the grammar can tell what the text is.

use etape_grammar::Tables;
use etape_workbench::{Cfg, Method};

use crate::{Compilation, Diagnostic, Phase, Source, Stage, Syntax};

/// How far a grammar gets with a text.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
pub(crate) enum Fit {
    Unreadable,
    Scanned,
    Parsed,
}

impl Fit {
    pub(crate) fn to_tables(tables: &Tables, input: &Source) -> Fit {
        let (tokens, errors) = tables.scan(&input.text);
        if !errors.is_empty() {
            Fit::Unreadable
        } else if tables.parse(&input.text, &tokens).is_ok() {
            Fit::Parsed
        } else {
            Fit::Scanned
        }
    }

    pub(crate) fn to_cfg(cfg: &Cfg, input: &Source) -> Fit {
        if !cfg.scans(input) {
            return Fit::Unreadable;
        }
        let by = |method| etape_workbench::parse(cfg, method, input, false);
        match by(Method::Lalr1).or_else(|_| by(Method::Earley)) {
            Ok(verdict) if verdict.refusal.is_none() => Fit::Parsed,
            _ => Fit::Scanned,
        }
    }

    pub(crate) fn to_syntax(syntax: &Syntax, input: &Source) -> Fit {
        let program = Compilation::new(input.clone(), syntax.clone());
        match program.advance(Stage::Parse, &Default::default(), &mut Vec::new()) {
            Ok(_) => Fit::Parsed,
            Err(failure)
                if failure.diagnostics.iter().any(|error| error.phase == Phase::Lexical) =>
            {
                Fit::Unreadable
            }
            Err(_) => Fit::Scanned,
        }
    }
}

/// A zero byte is a character if the grammar gets as far that way as by taking it for half of one.
pub(crate) fn decode(
    name: &str,
    bytes: &[u8],
    fit: impl Fn(&Source) -> Fit,
) -> Result<Source, Box<Diagnostic>> {
    let usual = Source::decode(name, bytes);
    let Some(literal) = Source::decode_with_zeros(name, bytes) else { return usual };
    let to_match = match &usual {
        Ok(source) if source.text == literal.text => return usual,
        Ok(source) => fit(source),
        Err(_) => Fit::Unreadable,
    };
    let own = fit(&literal);
    if own > Fit::Unreadable && own >= to_match { Ok(literal) } else { usual }
}

/// A word of the command line, less a final `$` that the grammar has no token for.
pub(crate) fn word(text: &str, fit: impl Fn(&Source) -> Fit) -> Source {
    let whole = Source::new("--word", text);
    match text.trim_end().strip_suffix('$') {
        Some(stem) if fit(&whole) == Fit::Unreadable => Source::new("--word", stem.trim_end()),
        _ => whole,
    }
}
