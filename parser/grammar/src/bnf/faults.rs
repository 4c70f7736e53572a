//! Faults that show only in the plain rules, told in terms of the user's alternatives.

use etape_lexer::{Diagnostic, Phase};
use rustc_hash::FxHashMap;

use super::Bnf;
use crate::cfg::{Automaton, Conflict, Item, Nonterminal, RuleId, Symbol, Table};
use crate::check::Checked;

const MAX_CONFLICTS: usize = 10;
/// Of the tokens of one report, and of its items of each sort.
const MAX_LISTED: usize = 5;

/// One report for each set of alternatives that could be reduced, whatever the states and tokens.
pub(crate) fn report_conflicts(
    bnf: &Bnf,
    automaton: &Automaton,
    conflicts: &[Conflict],
) -> Vec<Diagnostic> {
    let mut groups: Vec<Vec<&Conflict>> = Vec::new();
    let mut group_of = FxHashMap::default();
    for conflict in conflicts {
        let origins: Vec<_> =
            conflict.reductions.iter().map(|rule| bnf.origins[rule.index()]).collect();
        let group = *group_of.entry((origins, conflict.shift.is_some())).or_insert_with(|| {
            groups.push(Vec::new());
            groups.len() - 1
        });
        groups[group].push(conflict);
    }
    let mut reports: Vec<_> =
        groups.iter().take(MAX_CONFLICTS).map(|group| report(bnf, automaton, group)).collect();
    if groups.len() > MAX_CONFLICTS
        && let Some(last) = reports.iter_mut().max_by_key(|report| report.span())
    {
        last.notes.push(format!("{} more conflicts are not shown", groups.len() - MAX_CONFLICTS));
    }
    reports
}

fn report(bnf: &Bnf, automaton: &Automaton, group: &[&Conflict]) -> Diagnostic {
    let grammar = &bnf.grammar;
    let conflict = group[0];
    let token = |terminal| match terminal == grammar.end() {
        true => "the end of the input".into(),
        false => format!("`{}`", grammar.name(Symbol::Terminal(terminal))),
    };
    let complete = |&rule: &RuleId| Item { rule, dot: grammar.rule(rule).body.len() as u32 };
    let reductions = conflict.reductions.iter().map(complete).map(|item| ("reduce", item));
    let shifted = conflict.shift.iter().flat_map(|target| &automaton.states[target.index()].kernel);
    let shifts = shifted.map(|&item| ("shift", Item { dot: item.dot - 1, ..item }));

    let sort = if conflict.shift.is_some() { "shift/reduce" } else { "reduce/reduce" };
    let origin = bnf.origins[conflict.reductions[0].index()];
    let production = Symbol::Nonterminal(Nonterminal(origin.production as u32));
    let message = format!(
        "{sort} conflict in `{}` on {}",
        grammar.name(production),
        token(conflict.terminal)
    );
    let mut report = Diagnostic::error(Phase::Conflict, message);
    for (action, item) in reductions.take(MAX_LISTED).chain(shifts.take(MAX_LISTED)) {
        let span = bnf.origins[item.rule.index()].span;
        if report.labels.iter().all(|label| label.span != span) {
            report = report
                .at(span, if action == "shift" { "this could go on" } else { "this could end" });
        }
        report = report.note(format!("{action}: {}", item.show(grammar)));
    }

    let mut others: Vec<_> = group.iter().map(|each| each.terminal).collect();
    others.sort_unstable();
    others.dedup();
    others.retain(|&other| other != conflict.terminal);
    if !others.is_empty() {
        let listed: Vec<String> =
            others.iter().take(MAX_LISTED).map(|&other| token(other)).collect();
        let more = if others.len() > MAX_LISTED { " and more" } else { "" };
        report = report.note(format!("likewise on {}{more}", listed.join(", ")));
    }
    report.hint(match conflict.shift {
        Some(_) => {
            "rewrite the alternatives, or give the token and the one that could end a level \
                    in `Precedence`"
        }
        None => "rewrite the alternatives so that the next token tells them apart",
    })
}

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
