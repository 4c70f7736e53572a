//! The LR(0) automaton: the sets of items that a parser can be in.

use etape_lexer::{Budget, TooLarge};
use fixedbitset::FixedBitSet;
use rustc_hash::FxHashMap;

use super::{Grammar, Nonterminal, RuleId, Symbol, Terminal, index_type};

/// The first state is the start. No state follows the end of the input.
#[derive(Clone, Debug)]
pub struct Automaton {
    pub states: Vec<State>,
}

/// All the lists of a state are sorted.
#[derive(Clone, Debug, Default)]
pub struct State {
    /// The items that are not there by closure.
    pub kernel: Vec<Item>,
    pub shifts: Vec<(Terminal, StateId)>,
    pub gotos: Vec<(Nonterminal, StateId)>,
    /// The rules of the items whose dot is at the end.
    pub reductions: Vec<RuleId>,
}

/// A rule, and how many of its symbols have been seen.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Item {
    pub rule: RuleId,
    pub dot: u32,
}

index_type!(
    /// An index into [`Automaton::states`].
    StateId
);

// These also bound the look-aheads and the table, which therefore need no limits of their own.
const MAX_CELLS: usize = 20_000_000;
const MAX_STEPS: usize = 50_000_000;
const MAX_LOOKAHEAD_BITS: usize = 200_000_000;

impl Automaton {
    /// Builds the LR(0) automaton of a grammar.
    pub fn new(grammar: &Grammar) -> Result<Self, TooLarge> {
        let mut cells = Budget::new("the LR table", MAX_CELLS, "cells");
        let mut steps = Budget::new("the LR automaton", MAX_STEPS, "steps");
        let mut bits = Budget::new("the LR automaton", MAX_LOOKAHEAD_BITS, "bits of look-ahead");

        let start = vec![Item { rule: grammar.start_rule(), dot: 0 }];
        let mut states = vec![State { kernel: start, ..State::default() }];
        let mut by_kernel: FxHashMap<Vec<Item>, StateId> = FxHashMap::default();
        let mut done = 0;
        while done < states.len() {
            let mut state = std::mem::take(&mut states[done]);
            let mut moves = Vec::new();
            for item in state.items(grammar) {
                steps.spend(if item.dot == 0 {
                    1 + grammar.rule(item.rule).body.len()
                } else {
                    1
                })?;
                match item.next_symbol(grammar) {
                    Some(symbol) => moves.push((symbol, Item { dot: item.dot + 1, ..item })),
                    None => state.reductions.push(item.rule),
                }
            }
            state.reductions.sort_unstable();
            moves.sort_unstable();
            for group in moves.chunk_by(|one, other| one.0 == other.0) {
                let kernel = group.iter().map(|&(_, item)| item).collect();
                let target = *by_kernel.entry(kernel).or_insert_with_key(|kernel| {
                    states.push(State { kernel: kernel.clone(), ..State::default() });
                    StateId(states.len() as u32 - 1)
                });
                match group[0].0 {
                    Symbol::Terminal(terminal) => state.shifts.push((terminal, target)),
                    Symbol::Nonterminal(nonterminal) => state.gotos.push((nonterminal, target)),
                }
            }
            cells.spend(grammar.terminal_count() + grammar.nonterminal_count())?;
            bits.spend((state.gotos.len() + state.reductions.len()) * grammar.terminal_count())?;
            states[done] = state;
            done += 1;
        }
        Ok(Self { states })
    }
}

impl State {
    /// The kernel, then its closure.
    pub fn items(&self, grammar: &Grammar) -> Vec<Item> {
        let mut items = self.kernel.clone();
        let mut opened = FixedBitSet::with_capacity(grammar.nonterminal_count());
        let mut done = 0;
        while let Some(item) = items.get(done) {
            if let Some(Symbol::Nonterminal(next)) = item.next_symbol(grammar)
                && !opened.put(next.index())
            {
                items.extend(grammar.rules_of(next).iter().map(|&rule| Item { rule, dot: 0 }));
            }
            done += 1;
        }
        items
    }

    /// The shifts, then the gotos.
    pub fn moves(&self) -> impl Iterator<Item = (Symbol, StateId)> {
        let shifts = self.shifts.iter().map(|&(terminal, to)| (Symbol::Terminal(terminal), to));
        shifts.chain(self.gotos.iter().map(|&(head, to)| (Symbol::Nonterminal(head), to)))
    }

    /// Where `symbol` leads from here.
    pub fn after(&self, symbol: Symbol) -> Option<StateId> {
        match symbol {
            Symbol::Terminal(terminal) => {
                let position = self.shifts.binary_search_by_key(&terminal, |shift| shift.0).ok()?;
                Some(self.shifts[position].1)
            }
            Symbol::Nonterminal(nonterminal) => {
                Some(self.gotos[self.goto_position(nonterminal)?].1)
            }
        }
    }

    pub(super) fn goto_position(&self, nonterminal: Nonterminal) -> Option<usize> {
        self.gotos.binary_search_by_key(&nonterminal, |goto| goto.0).ok()
    }
}

impl Item {
    /// The symbol after the dot.
    pub fn next_symbol(self, grammar: &Grammar) -> Option<Symbol> {
        grammar.rule(self.rule).body.get(self.dot as usize).copied()
    }

    /// Such as `sum -> sum • plus term`.
    pub fn show(self, grammar: &Grammar) -> String {
        let rule = grammar.rule(self.rule);
        let mut words: Vec<&str> = rule.body.iter().map(|&symbol| grammar.name(symbol)).collect();
        words.insert(self.dot as usize, "•");
        format!("{} -> {}", grammar.name(Symbol::Nonterminal(rule.head)), words.join(" "))
    }
}
