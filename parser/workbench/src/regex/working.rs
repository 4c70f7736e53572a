//! The three automata of an expression, as tables and pictures.

use std::collections::{BTreeMap, BTreeSet};

use etape_draw::{Arrangement, Graph, Look, Report};
use etape_lexer::automata::{CharSet, Dfa, DfaState, NfaState};
use indexmap::{IndexMap, IndexSet};
use serde_json::json;

use super::Automata;
use crate::{LONGEST_TRACE, counted, set};

/// `A` to `Z`, then `A1` and so on. The dead state is `∅`.
pub(super) fn state_name(state: DfaState) -> String {
    let Some(index) = state.index().checked_sub(1) else { return "∅".to_owned() };
    let letter = char::from(b'A' + (index % 26) as u8);
    if index < 26 { letter.to_string() } else { format!("{letter}{}", index / 26) }
}

pub(super) fn class_text(class: &CharSet) -> String {
    let text = match class.only() {
        Some(character) if character.is_alphanumeric() => character.to_string(),
        _ if class.contains(char::MAX) => {
            let others = class.complement().to_string();
            let inside = others.strip_prefix('[').and_then(|rest| rest.strip_suffix(']'));
            format!("[^{}]", inside.unwrap_or(&others))
        }
        _ => class.to_string(),
    };
    let text = text
        .replace("\\u{a}", "\\n")
        .replace("\\u{9}", "\\t")
        .replace("\\u{d}", "\\r")
        .replace("\\u{20}", "␣");
    if text.chars().count() > 20 {
        text.chars().take(16).collect::<String>() + "…]"
    } else {
        text
    }
}

impl Automata {
    pub(super) fn describe(&self, report: &mut Report) {
        let order = self.reading_order();
        let nfa_size = order.len();
        let dfa_size = self.subsets.dfa.state_count() - 1;
        let minimal_size = self.minimal.dfa.state_count() - 1;
        for (key, size) in [("nfa", nfa_size), ("dfa", dfa_size), ("minimal", minimal_size)] {
            report.fact(key, json!({"states": size}));
        }
        if nfa_size.max(dfa_size).max(minimal_size) > LONGEST_TRACE {
            report.line(format!(
                "The NFA has {nfa_size} states, the DFA {dfa_size} and the minimal DFA {minimal_size}."
            ));
            report.line(format!("The working is shown up to {LONGEST_TRACE} states."));
            return;
        }

        report.section(format!("Thompson's NFA: {}", counted(nfa_size, "state")));
        self.describe_nfa(&order, report);

        report.section(format!("The subset construction: {}", counted(dfa_size, "state")));
        report.line("The dead state ∅ is not counted.");
        let subset = |state: DfaState| numbers(&self.subsets.subsets[state.index()], &order);
        describe_dfa(&self.subsets.dfa, "dfa", "subset", subset, report);

        report.section("Minimisation");
        self.describe_rounds(report);

        report.section(format!("The minimal DFA: {}", counted(minimal_size, "state")));
        let members = |state: DfaState| {
            let merges = (0..).map(DfaState).zip(&self.minimal.merged_into);
            set(merges.filter(|&(_, &new)| new == state).map(|(old, _)| state_name(old)))
        };
        describe_dfa(&self.minimal.dfa, "minimal", "merges", members, report);
    }

    fn describe_nfa(&self, order: &IndexSet<NfaState>, report: &mut Report) {
        report.line("> marks the start, and * a state that accepts.");
        report.row(["state", "move", "ε-moves", "ε-closure"]);
        let mut graph = starting_graph(1);
        for (index, &state) in order.iter().enumerate() {
            let node = &self.nfa.nodes[state.index()];
            let accepts = node.accepts.is_some();
            graph.add_node([index.to_string()], if accepts { Look::Final } else { Look::Plain });
            let mut step = String::new();
            if let Some((class, target)) = node.step {
                let label = class_text(&self.nfa.sets[class as usize]);
                step = format!("{label}→{}", number(target, order));
                graph.add_edge(1 + index, 1 + number(target, order), &label);
            }
            for &target in &node.epsilon {
                graph.add_edge(1 + index, 1 + number(target, order), "ε");
            }
            let empty_moves =
                if node.epsilon.is_empty() { String::new() } else { numbers(&node.epsilon, order) };
            let closure = numbers(&self.nfa.closure(&[state]), order);
            report.row([
                marked(index.to_string(), index == 0, accepts),
                step,
                empty_moves,
                closure,
            ]);
        }
        report.pictures.push(("nfa", graph));
    }

    fn describe_rounds(&self, report: &mut Report) {
        report.row(["round", "the states that no word of that length tells apart"]);
        let count = self.subsets.dfa.state_count();
        let mut block_of = vec![0; count];
        let mut last_block = 0;
        for (round, split_off) in self.minimal.rounds.iter().enumerate() {
            for block in split_off {
                last_block += 1;
                for state in block {
                    block_of[state.index()] = last_block;
                }
            }
            let mut blocks: IndexMap<usize, Vec<String>> = IndexMap::new();
            // The dead state, which is number 0, is shown last.
            for state in (1..count).chain([0]) {
                blocks.entry(block_of[state]).or_default().push(state_name(DfaState(state as u32)));
            }
            let blocks: Vec<String> = blocks.into_values().map(set).collect();
            report.row([round.to_string(), blocks.join(" ")]);
        }
    }

    /// The states that the start reaches, numbered as one would from left to right.
    fn reading_order(&self) -> IndexSet<NfaState> {
        let successors = |state: NfaState| {
            let node = &self.nfa.nodes[state.index()];
            node.epsilon.iter().copied().chain(node.step.map(|(_, target)| target))
        };
        let mut seen = IndexSet::new();
        let mut finished = Vec::new();
        let mut pending = vec![(self.nfa.starts[0], false)];
        while let Some((state, is_done)) = pending.pop() {
            if is_done {
                finished.push(state);
            } else if seen.insert(state) {
                pending.push((state, true));
                pending.extend(successors(state).map(|next| (next, false)));
            }
        }
        finished.into_iter().rev().collect()
    }
}

fn number(state: NfaState, order: &IndexSet<NfaState>) -> usize {
    order.get_index_of(&state).unwrap_or(0)
}

/// Such as `{0, 1, 4}`.
fn numbers(states: &[NfaState], order: &IndexSet<NfaState>) -> String {
    set(states.iter().map(|&state| number(state, order)).collect::<BTreeSet<_>>())
}

fn marked(name: String, is_start: bool, accepts: bool) -> String {
    format!("{}{}{name}", if is_start { '>' } else { ' ' }, if accepts { '*' } else { ' ' })
}

/// With a first node that points to the start state.
fn starting_graph(start: usize) -> Graph {
    let mut graph = Graph::new(Arrangement::Across);
    graph.add_node(["start".to_owned()], Look::Round);
    if start > 0 {
        graph.add_edge(0, start, "");
    }
    graph
}

fn describe_dfa(
    dfa: &Dfa,
    name: &'static str,
    heading: &str,
    origin: impl Fn(DfaState) -> String,
    report: &mut Report,
) {
    let is_used = |&class: &usize| dfa.moves.iter().any(|row| row[class] != DfaState::DEAD);
    let mut classes: Vec<(usize, CharSet)> = (0..dfa.alphabet.class_count())
        .filter(is_used)
        .map(|class| (class, dfa.alphabet.members(class as u32)))
        .collect();
    classes.sort_by_key(|(_, members)| members.contains(char::MAX));
    report.row(
        ["state".to_owned(), heading.to_owned()]
            .into_iter()
            .chain(classes.iter().map(|(_, members)| class_text(members))),
    );
    let mut graph = starting_graph(dfa.starts[0].index());
    for (state, row) in (0..).map(DfaState).zip(&dfa.moves).skip(1) {
        let accepts = dfa.accepts[state.index()].is_some();
        let first = [marked(state_name(state), state == dfa.starts[0], accepts), origin(state)];
        report
            .row(first.into_iter().chain(classes.iter().map(|&(class, _)| state_name(row[class]))));
        graph.add_node([state_name(state)], if accepts { Look::Final } else { Look::Plain });
        let mut edges: BTreeMap<DfaState, CharSet> = BTreeMap::new();
        for (class, members) in classes.iter().filter(|&&(class, _)| row[class] != DfaState::DEAD) {
            let label = edges.entry(row[*class]).or_default();
            *label = label.union(members);
        }
        for (to, class) in &edges {
            graph.add_edge(state.index(), to.index(), &class_text(class));
        }
    }
    report.pictures.push((name, graph));
}
