//! The shift-reduce parser, which is the same for every LR table.

use etape_grammar::cfg::{Action, StateId, Symbol, Terminal};

use super::LrTable;
use crate::parsing::{Node, Parsed, Trace, Tree};
use crate::spaced;

/// A trace shows this many entries from the top of the stack.
const ENTRIES_SHOWN: usize = 10;

/// Follows a parse, as an attribute grammar does.
pub(crate) trait Listener {
    fn reduced(&mut self, tree: &Tree, node: usize);
    /// What the trace shows beside a symbol of the stack.
    fn note(&self, node: usize) -> String;
}

impl Listener for () {
    fn reduced(&mut self, _: &Tree, _: usize) {}

    fn note(&self, _: usize) -> String {
        String::new()
    }
}

/// A symbol of the stack, as a node of the tree, and the state that it led to.
struct Entry {
    node: usize,
    state: StateId,
}

impl LrTable<'_> {
    pub(crate) fn parse(
        &self,
        word: &[Terminal],
        trace: &mut Trace,
        listener: &mut impl Listener,
    ) -> Parsed {
        let grammar = self.grammar;
        let is_start_rule_added = grammar.start_rule().index() >= self.cfg.rules.len();
        let mut tree = Tree::default();
        let mut stack: Vec<Entry> = Vec::new();
        let mut at = 0;
        while tree.nodes.len() <= Tree::MOST_NODES {
            let next = word.get(at).copied().unwrap_or(grammar.end());
            let action = self.table.actions(top_state(&stack))[next.index()];
            if trace.is_on() {
                trace.step(self.stack_text(&stack, &tree, listener), at, self.action_text(action));
            }
            let rule = match action {
                Action::Error => {
                    return Parsed::Refused { at, expected: self.expected(&word[..at]) };
                }
                Action::Shift(state) => {
                    let symbol = Symbol::Terminal(next);
                    let leaf = Node { symbol, rule: None, children: Vec::new(), start: at };
                    stack.push(Entry { node: tree.add(leaf), state });
                    at += 1;
                    continue;
                }
                Action::Accept if is_start_rule_added => return Parsed::Tree(tree),
                Action::Accept => grammar.start_rule(),
                Action::Reduce(rule) => rule,
            };

            // Reduce: pop the rule's body, then push its head.
            let body = stack.drain(stack.len() - grammar.rule(rule).body.len()..);
            let children: Vec<usize> = body.map(|entry| entry.node).collect();
            let symbol = Symbol::Nonterminal(grammar.rule(rule).head);
            let start = children.first().map_or(at, |&child| tree.nodes[child].start);
            let node = tree.add(Node { symbol, rule: Some(rule), children, start });
            listener.reduced(&tree, node);
            match self.automaton.states[top_state(&stack).index()].after(symbol) {
                Some(state) => stack.push(Entry { node, state }),
                None => return Parsed::Tree(tree),
            }
        }
        Parsed::TooLarge
    }

    fn stack_text(&self, stack: &[Entry], tree: &Tree, listener: &impl Listener) -> String {
        let hidden = stack.len().saturating_sub(ENTRIES_SHOWN);
        let bottom = if hidden > 0 { "…" } else { "0" };
        let mut words = vec![bottom.to_owned()];
        for entry in &stack[hidden..] {
            let name = self.grammar.name(tree.nodes[entry.node].symbol);
            words.push(format!("{name}{} {}", listener.note(entry.node), entry.state.0));
        }
        spaced(words)
    }

    fn action_text(&self, action: Action) -> String {
        match action {
            Action::Shift(_) => "shift".to_owned(),
            Action::Reduce(rule) => format!("reduce {}", self.grammar.show_rule(rule)),
            Action::Accept => "accept".to_owned(),
            Action::Error => "error".to_owned(),
        }
    }

    /// The terminals that can follow a prefix. The row where the parser stopped does not give
    /// them: all the methods but LR(1) may reduce on a terminal that they then refuse.
    fn expected(&self, prefix: &[Terminal]) -> Vec<Terminal> {
        let mut states = vec![StateId(0)];
        for &next in prefix {
            self.takes(&mut states, next);
        }
        let terminals = (0..self.grammar.terminal_count() as u32).map(Terminal);
        terminals.filter(|&next| self.takes(&mut states.clone(), next)).collect()
    }

    /// Reduces until `next` is shifted or accepted. Tells whether that ever happens.
    fn takes(&self, states: &mut Vec<StateId>, next: Terminal) -> bool {
        for _ in 0..Tree::MOST_NODES {
            let rule = match self.table.actions(states[states.len() - 1])[next.index()] {
                Action::Error => return false,
                Action::Accept => return true,
                Action::Shift(target) => {
                    states.push(target);
                    return true;
                }
                Action::Reduce(rule) => self.grammar.rule(rule),
            };
            states.truncate(states.len() - rule.body.len());
            let below = &self.automaton.states[states[states.len() - 1].index()];
            if let Some(target) = below.after(Symbol::Nonterminal(rule.head)) {
                states.push(target);
            }
        }
        false
    }
}

fn top_state(stack: &[Entry]) -> StateId {
    stack.last().map_or(StateId(0), |entry| entry.state)
}
