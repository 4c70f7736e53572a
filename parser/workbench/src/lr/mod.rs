//! The four LR methods (Amadio, sections 5.4 and 5.5). They differ only in their look-aheads.

mod conflicts;
mod parse;
mod working;

use etape_grammar::cfg::{
    Automaton, Canonical, Grammar, Lookaheads, Precedence, RuleId, State, Table, lalr_lookaheads,
};
use etape_lexer::TooLarge;
use fixedbitset::FixedBitSet;

use crate::{Cfg, Method};
pub(crate) use parse::Listener;

pub(crate) struct LrTable<'a> {
    cfg: &'a Cfg,
    grammar: &'a Grammar,
    method: Method,
    pub(crate) automaton: Automaton,
    lookaheads: Lookaheads,
    /// The look-aheads of every item, by state. Empty unless the method is LR(1).
    of_items: Vec<Vec<FixedBitSet>>,
    pub(crate) table: Table,
}

impl<'a> LrTable<'a> {
    pub(crate) fn new(
        cfg: &'a Cfg,
        grammar: &'a Grammar,
        method: Method,
    ) -> Result<Self, TooLarge> {
        let mut automaton = Automaton::new(grammar)?;
        let mut of_items = Vec::new();
        let lookaheads = match method {
            Method::Lr0 => by_head(grammar, &automaton, &any_terminal(grammar)),
            Method::Lalr1 => lalr_lookaheads(grammar, &automaton),
            Method::Lr1 => {
                let canonical = Canonical::new(grammar, &automaton)?;
                automaton = canonical.automaton;
                of_items = canonical.of_items;
                canonical.lookaheads
            }
            _ => by_head(grammar, &automaton, &grammar.follow()),
        };
        let no_precedence = Precedence::default();
        let precedence = if method == Method::Lr0 { &no_precedence } else { &cfg.precedence };
        let table = Table::new(grammar, &automaton, &lookaheads, precedence);
        Ok(LrTable { cfg, grammar, method, automaton, lookaheads, of_items, table })
    }
}

/// Gives each reduction the set of its rule's head, whatever its state.
fn by_head(grammar: &Grammar, automaton: &Automaton, sets: &[FixedBitSet]) -> Lookaheads {
    let of_rule = |&rule: &RuleId| sets[grammar.rule(rule).head.index()].clone();
    let of_state = |state: &State| state.reductions.iter().map(of_rule).collect();
    automaton.states.iter().map(of_state).collect()
}

/// By nonterminal: LR(0) reduces on any terminal, but accepts only at the end of the input.
fn any_terminal(grammar: &Grammar) -> Vec<FixedBitSet> {
    let start = grammar.rule(grammar.start_rule()).head.index();
    let mut sets = grammar.follow();
    for (head, set) in sets.iter_mut().enumerate() {
        if head != start {
            set.insert_range(..);
        }
    }
    sets
}
