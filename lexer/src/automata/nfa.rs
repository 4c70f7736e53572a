//! Thompson's construction: from regular expressions to an NFA with ε-moves.

use rustc_hash::{FxHashMap, FxHashSet};

use super::{CharSet, MAX_NFA_STATES, MAX_STEPS, Regex, RegexId, Regexes};
use crate::{Budget, TooLarge};

/// Builds one NFA for all `patterns`, with `start_count` start states.
pub fn thompson(
    regexes: &Regexes,
    patterns: &[Pattern],
    start_count: usize,
) -> Result<Nfa, TooLarge> {
    let mut builder = Builder {
        nfa: Nfa::default(),
        set_indices: FxHashMap::default(),
        pending: Vec::new(),
        states: Budget::new("the NFA", MAX_NFA_STATES, "states"),
    };
    let mut steps = Budget::new("the NFA", MAX_STEPS, "steps");
    builder.nfa.starts = (0..start_count).map(|_| builder.state()).collect::<Result<_, _>>()?;
    for (index, pattern) in patterns.iter().enumerate() {
        let (entry, exit) = builder.fragment(pattern.regex)?;
        builder.nfa.nodes[exit.index()].accepts = Some(index as u32);
        for &start in &pattern.starts {
            builder.epsilon(builder.nfa.starts[start as usize], entry);
        }
        while let Some((regex, entry, exit)) = builder.pending.pop() {
            steps.spend(1)?;
            builder.connect(&regexes[regex], entry, exit)?;
        }
    }
    Ok(builder.nfa)
}

/// An expression to recognise, and the indices of the start states that look for it.
#[derive(Clone, Debug)]
pub struct Pattern {
    pub regex: RegexId,
    pub starts: Vec<u32>,
}

/// An automaton with ε-moves.
#[derive(Clone, Debug, Default)]
pub struct Nfa {
    pub nodes: Vec<NfaNode>,
    pub starts: Vec<NfaState>,
    /// The distinct labels of the moves.
    pub sets: Vec<CharSet>,
}

/// The moves out of one state.
#[derive(Clone, Debug, Default)]
pub struct NfaNode {
    pub epsilon: Vec<NfaState>,
    /// The one move that reads a character: an index into [`Nfa::sets`], and the target.
    pub step: Option<(u32, NfaState)>,
    /// The index of the pattern that ends here.
    pub accepts: Option<u32>,
}

/// An index into [`Nfa::nodes`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct NfaState(pub u32);

impl NfaState {
    /// Its number, as an index.
    pub fn index(self) -> usize {
        self.0 as usize
    }
}

impl Nfa {
    /// The states that ε-moves reach from `states`, themselves included, in order.
    pub fn closure(&self, states: &[NfaState]) -> Vec<NfaState> {
        let mut reached = FxHashSet::default();
        let mut pending = states.to_vec();
        while let Some(state) = pending.pop() {
            if reached.insert(state) {
                pending.extend(&self.nodes[state.index()].epsilon);
            }
        }
        let mut closure: Vec<_> = reached.into_iter().collect();
        closure.sort_unstable();
        closure
    }
}

/// Works from the top down: an expression is given its entry and exit before it is looked into.
/// No fragment has a move into its entry or out of its exit, so neighbours can share a state.
struct Builder<'a> {
    nfa: Nfa,
    set_indices: FxHashMap<&'a CharSet, u32>,
    pending: Vec<(RegexId, NfaState, NfaState)>,
    states: Budget,
}

impl<'a> Builder<'a> {
    fn connect(&mut self, regex: &'a Regex, from: NfaState, to: NfaState) -> Result<(), TooLarge> {
        match regex {
            Regex::Set(set) => self.read(from, set, to),
            Regex::Automaton { start, states } => {
                let copies = states.iter().map(|_| self.state()).collect::<Result<Vec<_>, _>>()?;
                self.epsilon(from, copies[*start]);
                for ((accepts, moves), &copy) in states.iter().zip(&copies) {
                    if *accepts {
                        self.epsilon(copy, to);
                    }
                    for (set, target) in moves {
                        let before = self.state()?;
                        let after = self.state()?;
                        self.epsilon(copy, before);
                        self.read(before, set, after);
                        self.epsilon(after, copies[*target]);
                    }
                }
            }
            Regex::Sequence(parts) if parts.is_empty() => self.epsilon(from, to),
            Regex::Sequence(parts) => {
                let mut entry = from;
                for (index, &part) in parts.iter().enumerate() {
                    let exit = if index + 1 == parts.len() { to } else { self.state()? };
                    self.pending.push((part, entry, exit));
                    entry = exit;
                }
            }
            Regex::Choice(parts) => {
                for &part in parts {
                    let (entry, exit) = self.fragment(part)?;
                    self.epsilon(from, entry);
                    self.epsilon(exit, to);
                }
            }
            Regex::Optional(part) | Regex::Star(part) | Regex::Plus(part) => {
                let (entry, exit) = self.fragment(*part)?;
                self.epsilon(from, entry);
                self.epsilon(exit, to);
                if !matches!(regex, Regex::Plus(_)) {
                    self.epsilon(from, to);
                }
                if !matches!(regex, Regex::Optional(_)) {
                    self.epsilon(exit, entry);
                }
            }
        }
        Ok(())
    }

    fn read(&mut self, from: NfaState, set: &'a CharSet, to: NfaState) {
        let label = *self.set_indices.entry(set).or_insert_with(|| {
            self.nfa.sets.push(set.clone());
            self.nfa.sets.len() as u32 - 1
        });
        self.nfa.nodes[from.index()].step = Some((label, to));
    }

    /// Two new states, which `regex` will connect.
    fn fragment(&mut self, regex: RegexId) -> Result<(NfaState, NfaState), TooLarge> {
        let entry = self.state()?;
        let exit = self.state()?;
        self.pending.push((regex, entry, exit));
        Ok((entry, exit))
    }

    fn state(&mut self) -> Result<NfaState, TooLarge> {
        self.states.spend(1)?;
        self.nfa.nodes.push(NfaNode::default());
        Ok(NfaState(self.nfa.nodes.len() as u32 - 1))
    }

    fn epsilon(&mut self, from: NfaState, to: NfaState) {
        self.nfa.nodes[from.index()].epsilon.push(to);
    }
}
