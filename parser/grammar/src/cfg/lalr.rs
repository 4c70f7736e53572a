//! LALR(1) look-aheads, by DeRemer and Pennello's method.
//!
//! A *goto* (p, A) is a move from state p on nonterminal A. Follow(p, A) holds the terminals that
//! can come next once that move is made. There are three steps:
//!
//! 1. Follow(p, A) holds what the target of the move can *read*, perhaps after nullable symbols.
//! 2. It *includes* Follow(q, B) if B -> β A γ, where β leads from q to p and γ is nullable.
//! 3. A reduction by A -> ω in state r *looks back* to each (p, A) where ω leads from p to r.

use fixedbitset::FixedBitSet;

use super::analysis::vanishes;
use super::digraph::propagate;
use super::{Automaton, Grammar, Nonterminal};

/// The LALR(1) look-aheads of the reductions of an LR(0) automaton.
pub fn lalr_lookaheads(grammar: &Grammar, automaton: &Automaton) -> Lookaheads {
    let states = &automaton.states;
    let nullable = grammar.nullable();
    let readable = readable(grammar, automaton, &nullable);
    let no_terminals = FixedBitSet::with_capacity(grammar.terminal_count());

    // Goto 0 is made up: the start symbol, from the first state, followed by the end.
    let mut gotos: Vec<(usize, Nonterminal)> = vec![(0, grammar.rule(grammar.start_rule()).head)];
    let mut follow = vec![no_terminals.clone()];
    follow[0].insert(grammar.end().index());
    let mut first_goto = Vec::new();
    for (source, state) in states.iter().enumerate() {
        first_goto.push(gotos.len());
        for &(nonterminal, target) in &state.gotos {
            gotos.push((source, nonterminal));
            follow.push(readable[target.index()].clone());
        }
    }

    // One walk along each rule of each goto finds both relations.
    let mut includes = vec![Vec::new(); gotos.len()];
    let mut lookbacks = Vec::new();
    for (goto, &(source, head)) in (0u32..).zip(&gotos) {
        for &rule in grammar.rules_of(head) {
            let body = &grammar.rule(rule).body;
            let last_solid = body.iter().rposition(|&symbol| !vanishes(symbol, &nullable));
            let mut state = source;
            for (position, &symbol) in body.iter().enumerate() {
                if last_solid.is_none_or(|last| position >= last)
                    && let Some(inner) = symbol.nonterminal()
                    && let Some(offset) = states[state].goto_position(inner)
                {
                    includes[first_goto[state] + offset].push(goto);
                }
                state = states[state].after(symbol).expect("a state holds its closure").index();
            }
            let reduction = states[state].reductions.partition_point(|&other| other < rule);
            lookbacks.push((state as u32, reduction as u32, goto));
        }
    }
    propagate(&includes, &mut follow);

    let mut lookaheads: Lookaheads =
        states.iter().map(|state| vec![no_terminals.clone(); state.reductions.len()]).collect();
    for (state, reduction, goto) in lookbacks {
        lookaheads[state as usize][reduction as usize].union_with(&follow[goto as usize]);
    }
    lookaheads
}

/// For each state, for each of its reductions in order, the terminals on which to reduce.
pub type Lookaheads = Vec<Vec<FixedBitSet>>;

/// For each state, the terminals that it shifts, at once or after nullable nonterminals.
fn readable(grammar: &Grammar, automaton: &Automaton, nullable: &FixedBitSet) -> Vec<FixedBitSet> {
    let mut sets = Vec::new();
    let mut reads = Vec::new();
    for state in &automaton.states {
        let mut shifted = FixedBitSet::with_capacity(grammar.terminal_count());
        shifted.extend(state.shifts.iter().map(|(terminal, _)| terminal.index()));
        sets.push(shifted);
        let free = state.gotos.iter().filter(|(nonterminal, _)| nullable[nonterminal.index()]);
        reads.push(free.map(|(_, target)| target.0).collect());
    }
    propagate(&reads, &mut sets);
    sets
}
