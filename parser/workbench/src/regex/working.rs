//! The three automata of an expression, as tables and pictures.

use std::collections::BTreeMap;

use etape_draw::{Arrangement, Graph, Look, Report};
use etape_lexer::automata::{CharSet, Dfa, DfaState, NfaState};
use indexmap::IndexSet;
use serde_json::json;

use super::Automata;
use crate::{LONGEST_TRACE, counted, set};

/// `A` to `Z`, then `A1` and so on. The dead state is `∅`.
pub(super) fn state_name(state: DfaState) -> String {
    let Some(index) = state.index().checked_sub(1) else { return "∅".to_owned() };
    format!(
        "{}{}",
        char::from(b'A' + (index % 26) as u8),
        if index < 26 { String::new() } else { (index / 26).to_string() }
    )
}

pub(super) fn class_text(class: &CharSet) -> String {
    let others = class.complement();
    let text = match class.only() {
        Some(it) if it.is_alphanumeric() => it.to_string(),
        _ if class.contains(char::MAX) => format!(
            "[^{}]",
            others
                .to_string()
                .strip_prefix('[')
                .and_then(|it| it.strip_suffix(']'))
                .map_or(others.to_string(), str::to_owned)
        ),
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
        let (nfa, dfa) = (&self.nfa, &self.subsets.dfa);
        let order = self.reading_order();
        let number = |state: &NfaState| order.get_index_of(state).unwrap_or(0);
        let numbers = |states: &[NfaState]| {
            set(states.iter().map(number).collect::<std::collections::BTreeSet<_>>())
        };
        let sizes = [
            ("nfa", order.len()),
            ("dfa", dfa.state_count() - 1),
            ("minimal", self.minimal.dfa.state_count() - 1),
        ];
        sizes.iter().for_each(|(key, size)| report.fact(key, json!({"states": size})));
        if sizes.iter().any(|it| it.1 > LONGEST_TRACE) {
            report.line(format!(
                "The NFA has {} states, the DFA {} and the minimal DFA {}.",
                sizes[0].1, sizes[1].1, sizes[2].1
            ));
            return report.line(format!("The working is shown up to {LONGEST_TRACE} states."));
        }

        report.section(format!("Thompson's NFA: {}", counted(order.len(), "state")));
        report.line("> marks the start, and * a state that accepts.");
        report.row(["state", "move", "ε-moves", "ε-closure"]);
        let mut graph = starting_graph(1);
        for (index, state) in order.iter().enumerate() {
            let node = &nfa.nodes[state.index()];
            let step =
                node.step.map(|(class, to)| (class_text(&nfa.sets[class as usize]), number(&to)));
            let moved =
                step.as_ref().map(|(class, to)| format!("{class}→{to}")).unwrap_or_default();
            let empty =
                if node.epsilon.is_empty() { String::new() } else { numbers(&node.epsilon) };
            report.row([
                marked(index.to_string(), index == 0, node.accepts.is_some()),
                moved,
                empty,
                numbers(&nfa.closure(&[*state])),
            ]);
            graph.add_node(
                [index.to_string()],
                if node.accepts.is_some() { Look::Final } else { Look::Plain },
            );
            step.into_iter()
                .chain(node.epsilon.iter().map(|to| ("ε".to_owned(), number(to))))
                .for_each(|(label, to)| graph.add_edge(1 + index, 1 + to, &label));
        }
        report.pictures.push(("nfa", graph));

        report.section(format!("The subset construction: {}", counted(sizes[1].1, "state")));
        report.line("The dead state ∅ is not counted.");
        describe_dfa(
            dfa,
            "dfa",
            "subset",
            |state| numbers(&self.subsets.subsets[state.index()]),
            report,
        );

        report.section("Minimisation");
        report.row(["round", "the states that no word of that length tells apart"]);
        let mut block_of = vec![0; dfa.state_count()];
        for (round, split_off) in self.minimal.rounds.iter().enumerate() {
            let fresh = block_of.iter().max().map_or(0, |it| it + 1);
            split_off.iter().zip(fresh..).for_each(|(block, number)| {
                block.iter().for_each(|it| block_of[it.index()] = number)
            });
            let mut blocks: indexmap::IndexMap<usize, Vec<String>> = Default::default();
            (1..dfa.state_count()).chain([0]).for_each(|it| {
                blocks.entry(block_of[it]).or_default().push(state_name(DfaState(it as u32)))
            });
            report.row([
                round.to_string(),
                blocks.into_values().map(set).collect::<Vec<_>>().join(" "),
            ]);
        }

        report.section(format!("The minimal DFA: {}", counted(sizes[2].1, "state")));
        let members = |state| {
            set((0..)
                .map(DfaState)
                .zip(&self.minimal.merged_into)
                .filter(|it| *it.1 == state)
                .map(|it| state_name(it.0)))
        };
        describe_dfa(&self.minimal.dfa, "minimal", "merges", members, report);
    }

    /// The states that the start reaches, numbered as one would from left to right.
    fn reading_order(&self) -> IndexSet<NfaState> {
        let successors = |state: NfaState| {
            let node = &self.nfa.nodes[state.index()];
            node.epsilon.iter().copied().chain(node.step.map(|it| it.1))
        };
        let (mut seen, mut finished, mut pending) =
            (IndexSet::new(), Vec::new(), vec![(self.nfa.starts[0], false)]);
        while let Some((state, is_done)) = pending.pop() {
            if is_done {
                finished.push(state);
            } else if seen.insert(state) {
                pending.push((state, true));
                pending.extend(successors(state).map(|it| (it, false)));
            }
        }
        finished.into_iter().rev().collect()
    }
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
        .map(|it| (it, dfa.alphabet.members(it as u32)))
        .collect();
    classes.sort_by_key(|it| it.1.contains(char::MAX));
    report.row(
        ["state".to_owned(), heading.to_owned()]
            .into_iter()
            .chain(classes.iter().map(|it| class_text(&it.1))),
    );
    let mut graph = starting_graph(dfa.starts[0].index());
    for (state, row) in (0..).map(DfaState).zip(&dfa.moves).skip(1) {
        let accepts = dfa.accepts[state.index()].is_some();
        let first = [marked(state_name(state), state == dfa.starts[0], accepts), origin(state)];
        report.row(first.into_iter().chain(classes.iter().map(|it| state_name(row[it.0]))));
        graph.add_node([state_name(state)], if accepts { Look::Final } else { Look::Plain });
        let mut edges: BTreeMap<DfaState, CharSet> = BTreeMap::new();
        for (class, members) in classes.iter().filter(|it| row[it.0] != DfaState::DEAD) {
            edges
                .entry(row[*class])
                .and_modify(|it| *it = it.union(members))
                .or_insert_with(|| members.clone());
        }
        edges
            .iter()
            .for_each(|(to, class)| graph.add_edge(state.index(), to.index(), &class_text(class)));
    }
    report.pictures.push((name, graph));
}
