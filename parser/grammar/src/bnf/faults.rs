//! Faults that show only in the plain rules, told in terms of the user's alternatives.

use etape_lexer::{Diagnostic, Phase};

use super::Bnf;
use crate::cfg::{Symbol, Table};
use crate::check::Checked;

/// A grammar that lets a parser reduce for ever has conflicts, but precedence can hide them.
pub(crate) fn refuse_endless_reductions(
    checked: &Checked,
    bnf: &Bnf,
    table: &Table,
) -> Result<(), Diagnostic> {
    let grammar = &bnf.grammar;
    let endless = if table.settled_count() > 0 { grammar.endless_nonterminal() } else { None };
    let Some(endless) = endless else { return Ok(()) };
    let span = match checked.productions.get(endless.index()) {
        Some(production) => production.name.span,
        None => bnf.origins[grammar.rules_of(endless)[0].index()].span,
    };
    let name = grammar.name(Symbol::Nonterminal(endless));
    let message = format!("`{name}` can come back to itself without reading a token");
    Err(Diagnostic::error(Phase::Conflict, message)
        .at(span, "")
        .note("precedence cannot settle this: the parser could reduce for ever")
        .hint("write `?` or `*` in place of a production that can be empty, or break the cycle"))
}

/// Warns of productions that take no part in any sentence.
pub(crate) fn useless_productions(checked: &Checked, bnf: &Bnf) -> Vec<Diagnostic> {
    let (reachable, productive) = (bnf.grammar.reachable(), bnf.grammar.productive());
    let warnings = checked.productions.iter().enumerate().filter_map(|(index, production)| {
        let (fault, hint) = match (reachable[index], productive[index]) {
            (false, _) => ("cannot be reached from the first one", "use it, or remove it"),
            (_, false) => ("matches no input", "give it an alternative that can come to an end"),
            _ => return None,
        };
        let message = format!("the production `{}` {fault}", production.name.text);
        Some(Diagnostic::warning(Phase::Grammar, message).at(production.name.span, "").hint(hint))
    });
    warnings.collect()
}
