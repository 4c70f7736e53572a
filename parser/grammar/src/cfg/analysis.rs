//! What can be said of a grammar's nonterminals without an automaton. Results are by their index.

use fixedbitset::FixedBitSet;

use super::digraph::propagate;
use super::{Grammar, Nonterminal, Rule, Symbol};

impl Grammar {
    /// The nonterminals that derive the empty word.
    pub fn nullable(&self) -> FixedBitSet {
        self.deriving(|rule| rule.body.iter().all(|symbol| symbol.terminal().is_none()))
    }

    /// The nonterminals that derive some word.
    pub fn productive(&self) -> FixedBitSet {
        self.deriving(|_| true)
    }

    /// The nonterminals that the start symbol leads to.
    pub fn reachable(&self) -> FixedBitSet {
        let mut reached = FixedBitSet::with_capacity(self.nonterminal_count());
        let mut pending = vec![self.rule(self.start_rule()).head];
        while let Some(head) = pending.pop() {
            if !reached.put(head.index()) {
                let bodies = self.rules_of(head).iter().flat_map(|&rule| &self.rule(rule).body);
                pending.extend(bodies.filter_map(|symbol| symbol.nonterminal()));
            }
        }
        reached
    }

    /// FIRST: the terminals that each can start with. The empty word is not a member.
    pub fn first(&self) -> Vec<FixedBitSet> {
        self.starting_with(self.terminal_count(), |symbol| Some(symbol.terminal()?.index()))
    }

    /// FOLLOW: the terminals that can come just after each, in what the start symbol derives.
    pub fn follow(&self) -> Vec<FixedBitSet> {
        let first = self.first();
        let nullable = self.nullable();
        let reachable = self.reachable();
        let mut sets =
            vec![FixedBitSet::with_capacity(self.terminal_count()); self.nonterminal_count()];
        let mut edges = vec![Vec::new(); self.nonterminal_count()];
        sets[self.rule(self.start_rule()).head.index()].insert(self.end().index());
        for rule in self.rules().iter().filter(|rule| reachable[rule.head.index()]) {
            for (at, symbol) in rule.body.iter().enumerate() {
                let Some(inner) = symbol.nonterminal() else { continue };
                let rest = &rule.body[at + 1..];
                let rest_is_nullable = add_first(rest, &first, &nullable, &mut sets[inner.index()]);
                if rest_is_nullable {
                    // What follows the head then follows `inner` too.
                    edges[inner.index()].push(rule.head.0);
                }
            }
        }
        propagate(&edges, &mut sets);
        sets
    }

    /// The nonterminals that each can start with. A left-recursive one is in its own set.
    pub fn left_corners(&self) -> Vec<FixedBitSet> {
        self.starting_with(self.nonterminal_count(), |symbol| Some(symbol.nonterminal()?.index()))
    }

    /// A nonterminal that derives itself alone, or itself after nullable symbols. Either would let
    /// an LR parser reduce for ever without reading anything.
    pub(crate) fn endless_nonterminal(&self) -> Option<Nonterminal> {
        let nullable = self.nullable();
        let corners = self.left_corners();
        let reachable = self.reachable();
        let count = self.nonterminal_count();
        let mut alone = vec![FixedBitSet::with_capacity(count); count];
        let mut edges = vec![Vec::new(); count];
        for rule in self.rules().iter().filter(|rule| reachable[rule.head.index()]) {
            let head = rule.head.index();
            let last_solid = rule.body.iter().rposition(|&symbol| !vanishes(symbol, &nullable));
            for (position, symbol) in leading(rule, &nullable).iter().enumerate() {
                let Some(corner) = symbol.nonterminal() else { continue };
                if position > 0 && (corner == rule.head || corners[corner.index()][head]) {
                    return Some(rule.head);
                }
                if last_solid.is_none_or(|last| last == position) {
                    alone[head].insert(corner.index());
                    edges[head].push(corner.0);
                }
            }
        }
        propagate(&edges, &mut alone);
        (0..count).find(|&index| alone[index][index]).map(|index| Nonterminal(index as u32))
    }

    /// The least set that holds the head of each usable rule whose nonterminals it all holds.
    fn deriving(&self, usable: impl Fn(&Rule) -> bool) -> FixedBitSet {
        let rules: Vec<&Rule> = self.rules().iter().filter(|rule| usable(rule)).collect();
        let mut missing = vec![0; rules.len()];
        let mut uses = vec![Vec::new(); self.nonterminal_count()];
        let mut pending = Vec::new();
        for (index, rule) in rules.iter().enumerate() {
            for used in rule.body.iter().filter_map(|symbol| symbol.nonterminal()) {
                missing[index] += 1;
                uses[used.index()].push(index);
            }
            if missing[index] == 0 {
                pending.push(rule.head);
            }
        }
        let mut found = FixedBitSet::with_capacity(self.nonterminal_count());
        while let Some(head) = pending.pop() {
            if !found.put(head.index()) {
                for &index in &uses[head.index()] {
                    missing[index] -= 1;
                    if missing[index] == 0 {
                        pending.push(rules[index].head);
                    }
                }
            }
        }
        found
    }

    fn starting_with(&self, size: usize, member: fn(Symbol) -> Option<usize>) -> Vec<FixedBitSet> {
        let nullable = self.nullable();
        let mut sets = vec![FixedBitSet::with_capacity(size); self.nonterminal_count()];
        let mut edges = vec![Vec::new(); self.nonterminal_count()];
        for rule in self.rules() {
            for &symbol in leading(rule, &nullable) {
                if let Some(index) = member(symbol) {
                    sets[rule.head.index()].insert(index);
                }
                if let Symbol::Nonterminal(corner) = symbol {
                    edges[rule.head.index()].push(corner.0);
                }
            }
        }
        propagate(&edges, &mut sets);
        sets
    }
}

/// Adds the terminals that `symbols` can start with to `set`. Tells whether they are all nullable.
pub fn add_first(
    symbols: &[Symbol],
    first: &[FixedBitSet],
    nullable: &FixedBitSet,
    set: &mut FixedBitSet,
) -> bool {
    for &symbol in symbols {
        match symbol {
            Symbol::Terminal(terminal) => set.insert(terminal.index()),
            Symbol::Nonterminal(nonterminal) => set.union_with(&first[nonterminal.index()]),
        }
        if !vanishes(symbol, nullable) {
            return false;
        }
    }
    true
}

pub(super) fn vanishes(symbol: Symbol, nullable: &FixedBitSet) -> bool {
    symbol.nonterminal().is_some_and(|nonterminal| nullable[nonterminal.index()])
}

/// The symbols of a body that have only nullable ones before them.
fn leading<'a>(rule: &'a Rule, nullable: &FixedBitSet) -> &'a [Symbol] {
    let first_solid = rule.body.iter().position(|&symbol| !vanishes(symbol, nullable));
    first_solid.map_or(&rule.body, |position| &rule.body[..=position])
}
