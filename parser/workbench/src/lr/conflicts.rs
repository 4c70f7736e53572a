//! The conflicts of an LR table in words, each with an input that leads to it.

use std::collections::VecDeque;

use etape_grammar::cfg::{Action, Item, Shortest, StateId, Symbol, Terminal};

use super::LrTable;
use crate::{Method, spaced};

const ITEMS_SHOWN: usize = 3;

/// A place where the parser has several choices.
#[derive(Clone, Copy)]
pub(super) struct Fault {
    pub(super) state: StateId,
    /// `None` for LR(0), which does not look at the next terminal.
    next: Option<Terminal>,
}

/// For each state but the first, the last move of a shortest path to it.
type LastMoves = Vec<Option<(StateId, Symbol)>>;

impl LrTable<'_> {
    /// The number of conflicts, and a description of the first `most`.
    pub(crate) fn conflicts(&self, most: usize) -> (usize, Vec<String>) {
        let faults = self.faults();
        if faults.is_empty() {
            return (0, Vec::new());
        }
        let last_moves = self.last_moves();
        let shortest = Shortest::new(self.grammar);
        let describe = |&fault: &Fault| {
            let path = path_to(fault.state, &last_moves);
            let example = match shortest.of(&path) {
                Some(word) => word.into_iter().map(Symbol::Terminal).collect(),
                None => path,
            };
            self.fault_text(fault, &example)
        };
        (faults.len(), faults.iter().take(most).map(describe).collect())
    }

    /// Sorted by state.
    pub(super) fn faults(&self) -> Vec<Fault> {
        let mut faults = Vec::new();
        if self.method == Method::Lr0 {
            // Definition 5.8 allows no item beside a complete one, whatever the table holds.
            for (id, state) in (0..).map(StateId).zip(&self.automaton.states) {
                let choices = state.reductions.len() + state.shifts.len() + state.gotos.len();
                if !state.reductions.is_empty() && choices > 1 {
                    faults.push(Fault { state: id, next: None });
                }
            }
        } else {
            for conflict in self.table.conflicts() {
                faults.push(Fault { state: conflict.state, next: Some(conflict.terminal) });
            }
        }
        faults
    }

    fn fault_text(&self, fault: Fault, example: &[Symbol]) -> String {
        let grammar = self.grammar;
        let mut items = self.automaton.states[fault.state.index()].items(grammar);
        items.retain(|&item| self.takes_part(item, fault));
        // The complete items come first.
        items.sort_by_key(|item| item.next_symbol(grammar).is_some());
        let items: Vec<String> =
            items.iter().take(ITEMS_SHOWN).map(|item| item.show(grammar)).collect();

        let mut place = format!("state {}", fault.state.0);
        let mut input: Vec<&str> = example.iter().map(|&symbol| grammar.name(symbol)).collect();
        input.push("•");
        if let Some(next) = fault.next {
            let name = grammar.name(Symbol::Terminal(next));
            place += &format!(" on {name}");
            input.push(name);
        }
        format!("{place}: {}, as in {}", items.join(" or "), spaced(input))
    }

    fn takes_part(&self, item: Item, fault: Fault) -> bool {
        match (item.next_symbol(self.grammar), fault.next) {
            (None, None) => true,
            (Some(_), None) => item.dot > 0 || fault.state == StateId(0),
            (Some(symbol), Some(next)) => symbol == Symbol::Terminal(next),
            (None, Some(next)) => self.table.allows(fault.state, next, Action::Reduce(item.rule)),
        }
    }

    /// Searches breadth first from the first state.
    fn last_moves(&self) -> LastMoves {
        let mut last_moves = vec![None; self.automaton.states.len()];
        let mut queue = VecDeque::from([StateId(0)]);
        while let Some(state) = queue.pop_front() {
            for (symbol, target) in self.automaton.states[state.index()].moves() {
                if last_moves[target.index()].is_none() {
                    last_moves[target.index()] = Some((state, symbol));
                    queue.push_back(target);
                }
            }
        }
        last_moves
    }
}

fn path_to(mut state: StateId, last_moves: &LastMoves) -> Vec<Symbol> {
    let mut path = Vec::new();
    while let Some((source, symbol)) = last_moves[state.index()] {
        path.push(symbol);
        state = source;
    }
    path.reverse();
    path
}
