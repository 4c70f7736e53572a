//! Conflicts that explain themselves: one report for each cause, in the user's own alternatives.

use std::rc::Rc;

use etape_lexer::scanner::TokenKind;
use etape_lexer::{Diagnostic, Phase, Span};
use rustc_hash::{FxHashMap, FxHashSet};

use super::inline::MOST_RULES;
use super::{Bnf, Inlining, Lalr};
use crate::cfg::{
    Conflict, Derivation, Example, Item, Nonterminal, RuleId, Search, Symbol, Terminal, Witness,
};

const MOST_REPORTS: usize = 10;
/// Of the tokens of one report, and of its further alternatives.
const MOST_LISTED: usize = 5;
/// Each conflict between two reductions takes a search to tell whether LR(1) has it too.
const MOST_MERGE_TESTS: usize = 40;

/// Explains the conflicts of the grammar as written, less those that inlining has removed.
pub(crate) fn report_conflicts(
    bnf: &Bnf,
    lalr: &Lalr,
    kinds: &[TokenKind],
    inlining: Option<&Inlining>,
) -> Vec<Diagnostic> {
    let explainer =
        Explainer { bnf, lalr, kinds, witness: Witness::new(&bnf.grammar, &lalr.automaton) };
    let all = lalr.table.conflicts();
    let kept = inlining.map(|after| after.kept(all)).filter(|kept| !kept.is_empty());
    let causes = explainer.causes(kept.unwrap_or_else(|| all.iter().collect()).into_iter());
    let is_lr1 = all.len() <= MOST_MERGE_TESTS
        && all.iter().all(|conflict| explainer.comes_from_merging(conflict));
    let shown = causes.iter().take(MOST_REPORTS);
    let mut reports: Vec<_> =
        shown.map(|cause| explainer.report(cause, is_lr1, inlining)).collect();
    if let Some(last) = reports.iter_mut().max_by_key(|report| report.span()) {
        if causes.len() > MOST_REPORTS {
            last.notes.push(format!(
                "{} more causes of conflicts are not shown",
                causes.len() - MOST_REPORTS
            ));
        }
        last.notes.extend(
            inlining
                .and_then(|inlining| inlining.refusal)
                .map(|refusal| format!("{refusal}, so it was given up")),
        );
    }
    reports
}

impl Inlining {
    /// Those conflicts of the original grammar of which a rule is still part of a conflict.
    fn kept<'a>(&self, original: &'a [Conflict]) -> Vec<&'a Conflict> {
        let mut tokens_by_rule: FxHashMap<RuleId, FxHashSet<Terminal>> = FxHashMap::default();
        for conflict in self.lalr.table.conflicts() {
            for &source in conflict.reductions.iter().flat_map(|rule| &self.sources[rule.index()]) {
                tokens_by_rule.entry(source).or_default().insert(conflict.terminal);
            }
        }
        let still_reduced: FxHashSet<RuleId> =
            self.sources.iter().map(|sources| sources[0]).collect();
        let is_kept = |conflict: &&Conflict| {
            // If none of its rules is reduced by itself any more, it may show on other tokens.
            let may_move = !conflict.reductions.iter().any(|rule| still_reduced.contains(rule));
            let mut tokens = conflict.reductions.iter().filter_map(|rule| tokens_by_rule.get(rule));
            tokens.any(|tokens| may_move || tokens.contains(&conflict.terminal))
        };
        original.iter().filter(is_kept).collect()
    }
}

#[derive(PartialEq, Eq, Hash)]
enum Party {
    Alternative(Span),
    Productions(Vec<Nonterminal>),
}

struct Explainer<'a> {
    bnf: &'a Bnf,
    lalr: &'a Lalr,
    kinds: &'a [TokenKind],
    witness: Witness<'a>,
}

impl<'a> Explainer<'a> {
    /// Two conflicts have one cause if an alternative that one would reduce takes part in the other,
    /// or if both hesitate between the same productions.
    fn causes(&self, conflicts: impl Iterator<Item = &'a Conflict>) -> Vec<Vec<&'a Conflict>> {
        let mut causes: Vec<(FxHashSet<Party>, FxHashSet<Party>, Vec<&Conflict>)> = Vec::new();
        for conflict in conflicts {
            let alternative = |rule: RuleId| Party::Alternative(self.span(rule));
            let heads = conflict.reductions.iter().map(|&rule| self.bnf.grammar.rule(rule).head);
            let productions =
                (conflict.shift.is_none()).then(|| Party::Productions(heads.collect()));
            let reduced: FxHashSet<Party> = conflict
                .reductions
                .iter()
                .map(|&rule| alternative(rule))
                .chain(productions)
                .collect();
            let shifted: FxHashSet<Party> =
                self.shifted(conflict).map(|item| alternative(item.rule)).collect();
            let (related, apart): (Vec<_>, Vec<_>) =
                causes.into_iter().partition(|(ours, theirs, _)| {
                    !(reduced.is_disjoint(ours)
                        && reduced.is_disjoint(theirs)
                        && shifted.is_disjoint(ours))
                });
            causes = apart;
            let joined = related.into_iter().chain([(reduced, shifted, vec![conflict])]).reduce(
                |mut all, more| {
                    all.0.extend(more.0);
                    all.1.extend(more.1);
                    all.2.extend(more.2);
                    all
                },
            );
            causes.extend(joined);
        }
        let mut causes: Vec<_> = causes.into_iter().map(|(.., conflicts)| conflicts).collect();
        causes
            .iter_mut()
            .for_each(|cause| cause.sort_by_key(|conflict| (conflict.state, conflict.terminal)));
        causes.sort_by_key(|conflicts| self.span(conflicts[0].reductions[0]));
        causes
    }

    fn report(&self, cause: &[&Conflict], is_lr1: bool, inlining: Option<&Inlining>) -> Diagnostic {
        let grammar = &self.bnf.grammar;
        let mut candidates = cause.iter().take(MOST_MERGE_TESTS);
        let real = if is_lr1 {
            None
        } else {
            candidates.find(|conflict| !self.comes_from_merging(conflict))
        };
        let conflict = *real.unwrap_or(&cause[0]);
        let sort = if conflict.shift.is_some() { "shift/reduce" } else { "reduce/reduce" };
        let head = grammar.name(Symbol::Nonterminal(grammar.rule(conflict.reductions[0]).head));
        let ambiguity =
            real.and_then(|conflict| self.witness.ambiguity(&self.lalr.table, conflict));
        let verdict = match (&ambiguity, real) {
            (Some(_), _) => "the grammar is ambiguous",
            (None, Some(_)) => "one token of look-ahead is not enough",
            (None, None) if is_lr1 => "the grammar is LR(1), but not LALR(1)",
            (None, None) => "LALR(1) merges states that LR(1) keeps apart",
        };
        // Two reductions may meet again at once, and then the sentence goes on as it likes.
        let next = ambiguity
            .as_ref()
            .map(|found| found.example.after.first().copied().unwrap_or(grammar.end()));
        let message = format!(
            "{sort} conflict in `{head}` on {}: {verdict}",
            self.token(next.unwrap_or(conflict.terminal))
        );
        let mut report = self.with_labels(Diagnostic::error(Phase::Conflict, message), conflict);

        let choices = self.choices(conflict);
        match &ambiguity {
            Some(ambiguity) => {
                report = report.note(format!(
                    "this input has two trees: {}",
                    self.sentence(&ambiguity.example)
                ));
                for ((choice, _), reading) in choices.iter().zip(&ambiguity.readings) {
                    report =
                        report.note(format!("{choice}\n  reads it as {}", self.bracketed(reading)));
                }
            }
            None => {
                for (choice, rule) in &choices {
                    let example = self
                        .example(conflict, *rule)
                        .map(|example| format!("\n  as in {}", self.sentence(&example)));
                    report = report.note(format!("{choice}{}", example.unwrap_or_default()));
                }
                if real.is_some() {
                    report = report.note("a bounded search found no input with two trees");
                }
            }
        }
        if matches!(conflict.reductions[..], [first, second, ..] if self.bnf.origins[first.index()] == self.bnf.origins[second.index()])
        {
            report = report.note(
                "the alternative matches in two ways, with different `?` or `*` elements present",
            );
        }
        report.notes.extend(self.extent(cause, conflict));
        report.notes.extend(inlining.map(|inlining| self.why_inlining_fails(conflict, inlining)));
        report.hint(match (ambiguity, conflict.shift) {
            (Some(_), Some(_)) => "choose a reading with `Precedence`, or give each level of phrase its own production",
            (Some(_), None) => "remove one of the two ways to write this, or join the alternatives",
            (None, _) if real.is_none() => "give each context its own copy of the production",
            (None, _) => "put the choice off: share the common start, and tell the alternatives apart where they differ",
        })
    }

    fn with_labels(&self, mut report: Diagnostic, conflict: &Conflict) -> Diagnostic {
        let ending = conflict.reductions.iter().map(|&rule| (self.span(rule), "this could end"));
        let going_on =
            self.shifted(conflict).map(|item| (self.span(item.rule), "this could go on"));
        for (span, text) in ending.take(MOST_LISTED).chain(going_on.take(MOST_LISTED)) {
            match report.labels.iter_mut().find(|label| label.span == span) {
                Some(label) if label.text != text => {
                    label.text = "this could end, or go on".to_owned()
                }
                Some(_) => {}
                None => report = report.at(span, text),
            }
        }
        report
    }

    /// The first two actions: a reduction, then the shift or another reduction.
    fn choices(&self, conflict: &Conflict) -> Vec<(String, Option<RuleId>)> {
        let grammar = &self.bnf.grammar;
        let mut reductions = conflict.reductions.iter().map(|&rule| {
            let item = Item { rule, dot: grammar.rule(rule).body.len() as u32 };
            (format!("reduce: {}", item.show(grammar)), Some(rule))
        });
        let shift = self
            .shifted(conflict)
            .next()
            .map(|item| (format!("shift: {}", item.show(grammar)), None));
        reductions.next().into_iter().chain(shift).chain(reductions).take(2).collect()
    }

    /// A sentence for one choice, with a start that suits the other choice too if there is one.
    fn example(&self, conflict: &Conflict, rule: Option<RuleId>) -> Option<Example> {
        let shared = &conflict.reductions[..if conflict.shift.is_some() { 1 } else { 2 }];
        let prefix = [shared, rule.as_slice()].into_iter().find_map(|rules| {
            match self.witness.prefix(conflict.state, conflict.terminal, rules) {
                Search::Found(prefix) => Some(prefix),
                _ => None,
            }
        });
        self.witness.example(&prefix?, conflict.terminal, rule)
    }

    fn comes_from_merging(&self, conflict: &Conflict) -> bool {
        let rules = &conflict.reductions;
        let mut pairs = (0..rules.len()).flat_map(|i| (0..i).map(move |j| [rules[j], rules[i]]));
        conflict.shift.is_none()
            && rules.len() <= MOST_LISTED
            && pairs.all(|pair| {
                self.witness.prefix(conflict.state, conflict.terminal, &pair) == Search::Absent
            })
    }

    /// What else the same cause touches.
    fn extent(&self, cause: &[&Conflict], shown: &Conflict) -> Option<String> {
        let grammar = &self.bnf.grammar;
        let list = |mut items: Vec<String>| {
            let mut seen = FxHashSet::default();
            items.retain(|item| seen.insert(item.clone()));
            let more = items.len().saturating_sub(MOST_LISTED);
            items.truncate(MOST_LISTED);
            items.join(", ") + &if more > 0 { format!(" and {more} more") } else { String::new() }
        };
        let tokens = list(cause.iter().map(|conflict| self.token(conflict.terminal)).collect());
        let others = cause
            .iter()
            .flat_map(|conflict| &conflict.reductions)
            .filter(|rule| !shown.reductions.contains(rule));
        let rules = list(others.map(|&rule| format!("`{}`", grammar.show_rule(rule))).collect());
        let rules = if rules.is_empty() { rules } else { format!(", also in {rules}") };
        (cause.len() > 1)
            .then(|| format!("the same cause makes {} conflicts, on {tokens}{rules}", cause.len()))
    }

    fn why_inlining_fails(&self, conflict: &Conflict, inlining: &Inlining) -> String {
        let grammar = &inlining.bnf.grammar;
        let head = self.bnf.grammar.rule(conflict.reductions[0]).head;
        let (name, rules) = (grammar.name(Symbol::Nonterminal(head)), grammar.rules_of(head));
        let original = &self.bnf.grammar;
        if original
            .rules_of(head)
            .iter()
            .any(|&rule| original.rule(rule).body.contains(&Symbol::Nonterminal(head)))
        {
            format!("`{name}` is recursive, so it cannot be inlined")
        } else if rules.len() > MOST_RULES {
            format!("`{name}` has more than the limit of {MOST_RULES} rules, so it is not inlined")
        } else {
            "inlining does not remove the conflict".to_owned()
        }
    }

    fn shifted(&self, conflict: &Conflict) -> impl Iterator<Item = Item> + use<'a> {
        let states = &self.lalr.automaton.states;
        let kernel = conflict.shift.map_or(&[][..], |target| &states[target.index()].kernel);
        kernel.iter().map(|&item| Item { dot: item.dot - 1, ..item })
    }

    fn span(&self, rule: RuleId) -> Span {
        self.bnf.origins[rule.index()].span
    }

    fn token(&self, terminal: Terminal) -> String {
        self.kinds
            .get(terminal.index())
            .map_or("the end of the input".into(), |kind| format!("`{}`", kind.name))
    }

    /// Fixed tokens as they are written, and the others by name.
    fn sentence(&self, example: &Example) -> String {
        let spell = |terminal: &Terminal| {
            let kind = &self.kinds[terminal.index()];
            kind.text
                .as_deref()
                .filter(|text| !text.contains(char::is_whitespace))
                .unwrap_or(&kind.name)
        };
        let words =
            example.before.iter().map(spell).chain(["•"]).chain(example.after.iter().map(spell));
        words.collect::<Vec<_>>().join(" ")
    }

    /// Such as `exp[exp plus exp[exp times exp]]`.
    fn bracketed(&self, trees: &[Rc<Derivation>]) -> String {
        let grammar = &self.bnf.grammar;
        let show = |tree: &Rc<Derivation>| match &**tree {
            &Derivation::Leaf(symbol) => grammar.name(symbol).to_owned(),
            Derivation::Node(rule, children) => {
                let head = grammar.name(Symbol::Nonterminal(grammar.rule(*rule).head));
                format!("{head}[{}]", self.bracketed(children))
            }
        };
        trees.iter().map(show).collect::<Vec<_>>().join(" ")
    }
}
