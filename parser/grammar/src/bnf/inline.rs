//! Removes conflicts by inlining (thesis, chapter 7).
//!
//! A conflict asks the parser to reduce before it knows enough. Writing the production's rules in
//! place of its uses puts that decision off. Their transformations go along, so the tree stays.

use etape_lexer::{Budget, TooLarge};

use super::expand::{rewrite, size};
use super::{Bnf, Lalr};
use crate::cfg::{Grammar, Nonterminal, Rule, RuleId, Symbol};
use crate::check::model::Term;

/// As in SableCC, a production with more rules than this is left alone.
pub(super) const MOST_RULES: usize = 20;
const MOST_ROUNDS: usize = 50;
/// The symbols and terms that all the new rules may hold.
const MOST_GROWTH: usize = 300_000;
const DEEPEST_TERM: usize = 400;

/// How far inlining got.
pub(crate) struct Inlining {
    pub bnf: Bnf,
    pub lalr: Lalr,
    /// In the order that they were inlined.
    pub inlined: Vec<Nonterminal>,
    /// For each rule, the original rules that it is made of.
    pub sources: Vec<Vec<RuleId>>,
    pub refusal: Option<TooLarge>,
}

/// Inlines until there is no conflict, nothing more to inline, or a limit is reached.
pub(crate) fn inline(bnf: Bnf, lalr: Lalr) -> Inlining {
    let sources = (0..bnf.grammar.rules().len() as u32).map(|rule| vec![RuleId(rule)]).collect();
    let mut state = Inlining { bnf, lalr, inlined: Vec::new(), sources, refusal: None };
    let mut rounds = Budget::new("inlining", MOST_ROUNDS, "rounds");
    let mut growth = Budget::new("inlining", MOST_GROWTH, "symbols and terms");
    loop {
        match state.round(&mut growth).and_then(|next| rounds.spend(1).map(|()| next)) {
            Ok(Some(next)) => state = next,
            Ok(None) => return state,
            Err(refusal) => return Inlining { refusal: Some(refusal), ..state },
        }
    }
}

/// A rule with all that goes with it.
#[derive(Clone)]
struct Entry {
    rule: Rule,
    terms: Vec<Term>,
    /// The rule of the last round whose level and origin it keeps.
    outer: usize,
    sources: Vec<RuleId>,
}

impl Inlining {
    fn round(&self, growth: &mut Budget) -> Result<Option<Inlining>, TooLarge> {
        let Bnf { grammar, precedence, terms, origins, result_counts } = &self.bnf;
        let conflicts = self.lalr.table.conflicts().iter();
        let mut heads: Vec<_> = conflicts
            .flat_map(|conflict| &conflict.reductions)
            .map(|&rule| grammar.rule(rule).head)
            .collect();
        heads.sort_unstable();
        heads.dedup();
        let entry = |(outer, rule): (usize, &Rule)| Entry {
            rule: rule.clone(),
            terms: terms[outer].clone(),
            outer,
            sources: self.sources[outer].clone(),
        };
        let mut entries: Vec<Entry> = grammar.rules().iter().enumerate().map(entry).collect();
        let start = grammar.rule(grammar.start_rule()).head;
        let mut inlined = self.inlined.clone();
        for head in heads.into_iter().filter(|&head| head != start && head != Nonterminal(0)) {
            let own: Vec<Entry> =
                entries.iter().filter(|entry| entry.rule.head == head).cloned().collect();
            let is_recursive =
                own.iter().any(|entry| entry.rule.body.contains(&Symbol::Nonterminal(head)));
            // Without its own rules, a choice that precedence made for them would be lost.
            let has_level = own.iter().any(|entry| precedence.rules[entry.outer].is_some());
            if !is_recursive
                && own.len() <= MOST_RULES
                && !(has_level && self.lalr.table.settled_count() > 0)
            {
                entries = substitute(entries, head, &own, growth)?;
                inlined.push(head);
            }
        }
        if inlined.len() == self.inlined.len() {
            return Ok(None);
        }
        let mut bnf = Bnf {
            grammar: Grammar::with_rules(
                grammar,
                entries.iter().map(|entry| entry.rule.clone()).collect(),
            ),
            precedence: precedence.clone(),
            terms: entries.iter().map(|entry| entry.terms.clone()).collect(),
            origins: entries.iter().map(|entry| origins[entry.outer]).collect(),
            result_counts: result_counts.clone(),
        };
        bnf.precedence.rules = entries.iter().map(|entry| precedence.rules[entry.outer]).collect();
        let sources = entries.into_iter().map(|entry| entry.sources).collect();
        Ok(Some(Inlining { lalr: Lalr::new(&bnf)?, bnf, inlined, sources, refusal: None }))
    }
}

/// Replaces each use of `head` by each of its rules, and drops those rules.
fn substitute(
    entries: Vec<Entry>,
    head: Nonterminal,
    own: &[Entry],
    growth: &mut Budget,
) -> Result<Vec<Entry>, TooLarge> {
    let mut done = Vec::new();
    let mut pending: Vec<Entry> =
        entries.into_iter().filter(|entry| entry.rule.head != head).rev().collect();
    while let Some(entry) = pending.pop() {
        let Some(at) =
            entry.rule.body.iter().position(|&symbol| symbol == Symbol::Nonterminal(head))
        else {
            done.push(entry);
            continue;
        };
        for inner in own.iter().rev() {
            let body =
                [&entry.rule.body[..at], &inner.rule.body, &entry.rule.body[at + 1..]].concat();
            let terms: Vec<Term> = entry.terms.iter().map(|term| graft(term, at, inner)).collect();
            let sources = [&entry.sources[..], &inner.sources].concat();
            growth.spend(body.len() + size(&terms) + sources.len())?;
            Budget::new("inlining", DEEPEST_TERM, "levels of terms").spend(depth(&terms))?;
            pending.push(Entry {
                rule: Rule { body, ..entry.rule },
                terms,
                outer: entry.outer,
                sources,
            });
        }
    }
    Ok(done)
}

/// A term of the outer rule, once the symbol at `at` has given way to the body of `inner`.
fn graft(term: &Term, at: usize, inner: &Entry) -> Term {
    let moved = |position: usize| {
        if position > at { position + inner.rule.body.len() - 1 } else { position }
    };
    rewrite(term, &moved, &|element, index| {
        if element != at {
            return Term::Result { element: moved(element), index };
        }
        let result = |element, index| Term::Result { element: element + at, index };
        rewrite(&inner.terms[index], &|position| position + at, &result)
    })
}

fn depth(terms: &[Term]) -> usize {
    let depth_of = |term: &Term| match term {
        Term::Null | Term::Result { .. } => 1,
        Term::New { arguments: parts, .. } | Term::List(parts) => 1 + depth(parts),
    };
    terms.iter().map(depth_of).max().unwrap_or(0)
}
