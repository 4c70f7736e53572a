//! The ACTION and GOTO tables, and their conflicts.

use std::cmp::Ordering;

use super::{Automaton, Grammar, Lookaheads, Nonterminal, RuleId, StateId, Terminal};

/// Where there is a conflict, the table holds the shift, or else the first reduction.
#[derive(Clone, Debug)]
pub struct Table {
    actions: Vec<Vec<Action>>,
    gotos: Vec<Vec<(Nonterminal, StateId)>>,
    conflicts: Vec<Conflict>,
    settled: usize,
}

/// What the parser does in a state, on a terminal.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Action {
    Error,
    Shift(StateId),
    Reduce(RuleId),
    Accept,
}

/// A cell with several actions, between which precedence does not choose.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Conflict {
    pub state: StateId,
    pub terminal: Terminal,
    pub shift: Option<StateId>,
    pub reductions: Vec<RuleId>,
}

/// The levels of terminals and of rules, by index. Those past the end of a list have none.
#[derive(Clone, Debug, Default)]
pub struct Precedence {
    pub terminals: Vec<Option<Level>>,
    pub rules: Vec<Option<Level>>,
}

/// The precedence of a terminal or a rule.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Level {
    /// The higher binds the tighter.
    pub strength: u32,
    pub associativity: Associativity,
}

/// How operators of one level group.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Associativity {
    /// `a + b + c` is `(a + b) + c`.
    Left,
    /// It is `a + (b + c)`.
    Right,
    /// It is a syntax error.
    None,
    /// It is a conflict, as with Bison's `%precedence`.
    Undeclared,
}

impl Table {
    /// Fills the tables, and lets `precedence` choose between a shift and a reduction.
    pub fn new(
        grammar: &Grammar,
        automaton: &Automaton,
        lookaheads: &Lookaheads,
        precedence: &Precedence,
    ) -> Self {
        let gotos = automaton.states.iter().map(|state| state.gotos.clone()).collect();
        let mut table = Self { actions: Vec::new(), gotos, conflicts: Vec::new(), settled: 0 };
        let mut cells = vec![Cell::default(); grammar.terminal_count()];
        for ((id, state), lookaheads) in (0..).map(StateId).zip(&automaton.states).zip(lookaheads) {
            for &(terminal, target) in &state.shifts {
                cells[terminal.index()].shift = Some(target);
            }
            for (&rule, terminals) in state.reductions.iter().zip(lookaheads) {
                for terminal in terminals.ones() {
                    let settled = cells[terminal].add(rule, precedence.grouping(rule, terminal));
                    table.settled += usize::from(settled);
                }
            }
            let mut row = Vec::with_capacity(cells.len());
            for (terminal, cell) in (0..).map(Terminal).zip(&mut cells) {
                row.push(cell.action(grammar.start_rule()));
                if usize::from(cell.shift.is_some()) + cell.reductions.len() > 1 {
                    let shift = cell.shift;
                    let reductions = cell.reductions.clone();
                    table.conflicts.push(Conflict { state: id, terminal, shift, reductions });
                }
                cell.clear();
            }
            table.actions.push(row);
        }
        table.drop_unreachable_conflicts();
        table
    }

    /// The number of states.
    pub fn state_count(&self) -> usize {
        self.actions.len()
    }

    /// The actions of a state, by terminal.
    pub fn actions(&self, state: StateId) -> &[Action] {
        &self.actions[state.index()]
    }

    /// The state after each nonterminal that can follow a state.
    pub fn gotos(&self, state: StateId) -> &[(Nonterminal, StateId)] {
        &self.gotos[state.index()]
    }

    /// The conflicts that a parser can reach, by state and then by terminal.
    pub fn conflicts(&self) -> &[Conflict] {
        &self.conflicts
    }

    /// Whether a cell holds a shift or a reduction, alone or in a conflict.
    pub fn allows(&self, state: StateId, terminal: Terminal, action: Action) -> bool {
        let cell = |conflict: &Conflict| (conflict.state, conflict.terminal);
        match (self.conflicts.binary_search_by_key(&(state, terminal), cell), action) {
            (Ok(at), Action::Reduce(rule)) => self.conflicts[at].reductions.contains(&rule),
            _ => self.actions(state)[terminal.index()] == action,
        }
    }

    /// How many choices between a shift and a reduction precedence made.
    pub fn settled_count(&self) -> usize {
        self.settled
    }

    /// Precedence removes shifts, and with them perhaps the only way into a state.
    fn drop_unreachable_conflicts(&mut self) {
        let mut reached = vec![false; self.state_count()];
        let mut pending = vec![StateId(0)];
        while let Some(state) = pending.pop() {
            if !std::mem::replace(&mut reached[state.index()], true) {
                pending.extend(self.gotos(state).iter().map(|&(_, target)| target));
                pending.extend(self.actions(state).iter().filter_map(|&action| match action {
                    Action::Shift(target) => Some(target),
                    _ => None,
                }));
            }
        }
        self.conflicts.retain(|conflict| reached[conflict.state.index()]);
    }
}

impl Precedence {
    /// Which way the input groups when `terminal` follows the body of `rule`, if both have levels.
    fn grouping(&self, rule: RuleId, terminal: usize) -> Option<Associativity> {
        let rule = (*self.rules.get(rule.index())?)?;
        let terminal = (*self.terminals.get(terminal)?)?;
        Some(match rule.strength.cmp(&terminal.strength) {
            Ordering::Greater => Associativity::Left,
            Ordering::Less => Associativity::Right,
            Ordering::Equal => terminal.associativity,
        })
    }
}

/// What a state could do on one terminal.
#[derive(Clone, Default)]
struct Cell {
    shift: Option<StateId>,
    reductions: Vec<RuleId>,
    /// An operator that does not associate follows one of its level.
    forbidden: bool,
}

impl Cell {
    /// Adds a reduction, and says whether `grouping` chose between it and a shift. As in Bison,
    /// rules meet the shift in order, and precedence never chooses between two reductions.
    fn add(&mut self, rule: RuleId, grouping: Option<Associativity>) -> bool {
        match self.shift.and(grouping) {
            None | Some(Associativity::Undeclared) => {
                self.reductions.push(rule);
                return false;
            }
            Some(Associativity::Left) => {
                self.shift = None;
                self.reductions.push(rule);
            }
            Some(Associativity::Right) => {}
            Some(Associativity::None) => {
                self.shift = None;
                self.forbidden = true;
            }
        }
        true
    }

    fn action(&self, start_rule: RuleId) -> Action {
        match (self.shift, self.reductions.first()) {
            _ if self.forbidden => Action::Error,
            (Some(target), _) => Action::Shift(target),
            (None, Some(&rule)) if rule == start_rule => Action::Accept,
            (None, Some(&rule)) => Action::Reduce(rule),
            (None, None) => Action::Error,
        }
    }

    fn clear(&mut self) {
        self.shift = None;
        self.reductions.clear();
        self.forbidden = false;
    }
}
