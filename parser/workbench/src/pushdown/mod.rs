//! Pushdown automata (Amadio, sections 3.4 and 3.5).

mod notation;

use etape_draw::{Arrangement, Graph, Look, Report};
use etape_lexer::{Diagnostic, Phase, Retyped, Source};
use indexmap::IndexSet;
use rustc_hash::FxHashMap;

use crate::cfg::scan_names;
use crate::pasted::{located, naming, retyped};
use crate::read::lines::{lines_of, split_at_arrow, without_empty, words};
use crate::read::{Word, check_spelling, is_empty_word};
use crate::{LONGEST_TRACE, Result, Verdict, fault, limits, spaced, spaced_up_to, span};

/// An automaton, which need not be deterministic.
pub struct Pushdown {
    /// A state and the symbol on the stack.
    start: [String; 2],
    finals: IndexSet<String>,
    moves: Vec<Move>,
    warnings: Vec<Diagnostic>,
}

#[derive(Clone, PartialEq, Eq, Hash)]
struct Move {
    from: String,
    read: Option<String>,
    pop: String,
    to: String,
    /// The new top first.
    push: Vec<String>,
}

const MOST_MOVES: usize = 10_000;
const MOST_CONFIGURATIONS: usize = 200_000;

impl Move {
    fn label(&self) -> String {
        format!("{}, {} / {}", self.read.as_deref().unwrap_or("ε"), self.pop, spaced(&self.push))
    }

    fn text(&self) -> String {
        format!(
            "{} {} {} -> {} {}",
            self.from,
            self.read.as_deref().unwrap_or("ε"),
            self.pop,
            self.to,
            spaced(&self.push)
        )
    }
}

impl Pushdown {
    /// Reads a `.pda` file.
    pub fn read(text: &str) -> Result<Pushdown> {
        let plain = retyped(text);
        let mut automaton = Pushdown::read_plain(&plain).map_err(|error| located(&plain, error))?;
        for warning in &mut automaton.warnings {
            warning.relocate(&plain);
        }
        Ok(automaton)
    }

    /// About what was likely meant otherwise than it is read.
    pub fn warnings(&self) -> &[Diagnostic] {
        &self.warnings
    }

    fn read_plain(plain: &Retyped) -> Result<Pushdown> {
        let mut start = None;
        let mut finals = IndexSet::new();
        let mut moves = Vec::new();
        let mut all = Vec::new();
        let mut lines = Vec::new();
        for (at, line) in lines_of(plain.text()) {
            let (left, right) = split_at_arrow(line).unwrap_or((line, line.len()));
            let left = words(left, at, false);
            let right = words(&line[right..], at + right, false);
            let texts =
                |words: &[Word]| words.iter().map(|word| word.text.clone()).collect::<Vec<_>>();
            if let Some(bar) = right.iter().find(|word| word.is("|")) {
                return Err(fault(bar.span, "each move has a line of its own")
                    .hint("the symbol is written `'|'`")
                    .into());
            }
            let has_comma =
                |word: &&Word| !word.is_quoted && word.text.len() > 1 && word.text.ends_with(',');
            if let Some(word) = left.iter().chain(&right).find(has_comma) {
                return Err(fault(
                    word.span,
                    "the parts of a move stand apart by spaces, with no comma",
                ));
            }
            match (&left[..], &right[..]) {
                ([keyword, _, _], []) if keyword.text == "start" && start.is_some() => {
                    return Err(fault(keyword.span, "the automaton has a start already"));
                }
                ([keyword, state, bottom], []) if keyword.text == "start" => {
                    start = Some([state.text.clone(), bottom.text.clone()])
                }
                ([keyword, states @ ..], []) if keyword.text == "final" => {
                    finals.extend(texts(states))
                }
                ([_, _, pop], [_, ..]) if !pop.is_quoted && is_empty_word(&pop.text) => {
                    return Err(fault(pop.span, "each move pops one symbol"));
                }
                ([from, read, pop], [to, push @ ..]) => {
                    lines.push(notation::Line {
                        span: span(at, line.len()),
                        read: read.clone(),
                        push: without_empty(push),
                    });
                    moves.push(Move {
                        from: from.text.clone(),
                        read: (read.is_quoted || !is_empty_word(&read.text))
                            .then(|| read.text.clone()),
                        pop: pop.text.clone(),
                        to: to.text.clone(),
                        push: texts(&without_empty(push)),
                    });
                }
                _ => {
                    return Err(fault(
                        span(at, line.len()),
                        naming(
                            "expected `start STATE SYMBOL`, `final STATES` or `STATE READ POP -> STATE PUSH…`",
                            &line.replacen('→', "", 1),
                        ),
                    ));
                }
            }
            all.extend(left.into_iter().chain(right));
        }
        check_spelling(&all, plain)?;
        if moves.len() > MOST_MOVES {
            let message = format!("the automaton passes the limit of {MOST_MOVES} moves");
            return Err(Diagnostic::error(Phase::Limit, message).into());
        }
        let start = start.ok_or_else(|| {
            Diagnostic::error(Phase::Grammar, "the automaton has no line `start STATE SYMBOL`")
        })?;
        let warnings = notation::settle(&mut moves, &lines, &start[1]);
        Ok(Pushdown { start, finals, moves, warnings })
    }

    /// Whether the conditions of proposition 3.16 hold, and a picture.
    pub fn describe(&self) -> Report {
        let mut report = Report::default();
        let compete = |a: &Move, b: &Move| {
            (&a.from, &a.pop) == (&b.from, &b.pop)
                && (a.read == b.read || a.read.is_none() || b.read.is_none())
                && a != b
        };
        let pairs = self.moves.iter().enumerate().flat_map(|(at, a)| {
            self.moves[at + 1..].iter().filter(move |b| compete(a, b)).map(move |b| (a, b))
        });
        let choices: Vec<String> =
            pairs.take(10).map(|(a, b)| format!("  {}  and  {}", a.text(), b.text())).collect();
        report.line(if choices.is_empty() {
            "The automaton is deterministic."
        } else {
            "The moves are not deterministic. These apply in the same configuration:"
        });
        for choice in &choices {
            report.line(choice);
        }
        report.fact("deterministic", choices.is_empty());

        let states: IndexSet<&String> = [&self.start[0]]
            .into_iter()
            .chain(self.moves.iter().flat_map(|step| [&step.from, &step.to]))
            .chain(&self.finals)
            .collect();
        let mut graph = Graph::new(Arrangement::Across);
        graph.add_node(["start".to_owned()], Look::Round);
        graph.add_edge(0, 1, &self.start[1]);
        for &state in &states {
            _ = graph.add_node(
                [state.clone()],
                if self.finals.contains(state) { Look::Final } else { Look::Plain },
            );
        }
        let node = |state| 1 + states.get_index_of(state).unwrap_or(0);
        for step in &self.moves {
            graph.add_edge(node(&step.from), node(&step.to), &step.label());
        }
        report.pictures.push(("automaton", graph));
        report
    }

    /// Searches the runs breadth first. By default it accepts by a final state, if there is one.
    pub fn run(&self, input: &Source, by_empty_stack: Option<bool>) -> Result<Verdict> {
        let by_empty_stack = by_empty_stack.unwrap_or(self.finals.is_empty());
        let alphabet: IndexSet<String> =
            self.moves.iter().filter_map(|step| step.read.clone()).collect();
        let tokens = scan_names(&Vec::from_iter(alphabet), input)?;
        let word: Vec<&str> = tokens.iter().map(|token| token.text.as_str()).collect();
        let mut moves = FxHashMap::<_, Vec<&Move>>::default();
        let mut budget = limits::RUNS.budget();
        for step in &self.moves {
            moves
                .entry((step.from.as_str(), step.pop.as_str(), step.read.as_deref()))
                .or_default()
                .push(step);
        }

        // A stack is its top and the number of the stack under it, so equal stacks are one.
        let mut stacks: IndexSet<(&str, Option<usize>)> =
            IndexSet::from([(self.start[1].as_str(), None)]);
        let mut reached: IndexSet<(&str, usize, Option<usize>)> =
            IndexSet::from([(self.start[0].as_str(), 0, Some(0))]);
        let mut origins = vec![None];
        let mut next = 0;
        let mut furthest = 0;
        let is_accepted = loop {
            let Some(&(state, at, stack)) = reached.get_index(next) else { break false };
            let is_final =
                if by_empty_stack { stack.is_none() } else { self.finals.contains(state) };
            if at >= reached[furthest].1 {
                furthest = next;
            }
            if is_final && at == word.len() {
                break true;
            } else if reached.len() > MOST_CONFIGURATIONS {
                return Err(Diagnostic::error(Phase::Limit, format!("no run accepts within the limit of {MOST_CONFIGURATIONS} configurations, and some go on")).into());
            }
            let (top, under) = stack.map_or(("", None), |number| stacks[number]);
            let reads = word.get(at).copied().map(Some).into_iter().chain([None]);
            for &step in reads.filter_map(|read| moves.get(&(state, top, read))).flatten() {
                budget.spend(1 + step.push.len())?;
                let stack = step
                    .push
                    .iter()
                    .rev()
                    .fold(under, |under, symbol| Some(stacks.insert_full((symbol, under)).0));
                let read = usize::from(step.read.is_some());
                if reached.insert((&step.to, at + read, stack)) {
                    origins.push(Some((next, step)));
                }
            }
            next += 1;
        };

        let mut report = self.describe();
        let how = if by_empty_stack { "an empty stack" } else { "a final state" };
        report.section(if is_accepted {
            format!("A run that accepts by {how}")
        } else {
            "A run that reads as much as any".to_owned()
        });
        let run: Vec<usize> = std::iter::successors(Some(furthest), |&index| {
            origins[index].map(|(previous, _)| previous)
        })
        .collect();
        if run.len() > LONGEST_TRACE {
            report.line(format!("It is cut after {LONGEST_TRACE} steps."));
        }
        report.row(["state", "input", "stack", "reached by"]);
        for &index in run.iter().rev().take(LONGEST_TRACE) {
            let (state, at, stack) = reached[index];
            let symbols = std::iter::successors(stack, |&number| stacks[number].1)
                .map(|number| stacks[number].0);
            report.row([
                state.to_owned(),
                spaced_up_to(&word[at..], 24),
                spaced_up_to(symbols, 24),
                origins[index].map(|(_, step)| step.text()).unwrap_or_default(),
            ]);
        }
        report.fact("accepted", is_accepted);
        Ok(Verdict {
            report,
            refusal: (!is_accepted).then(|| {
                Diagnostic::error(Phase::Syntax, format!("no run accepts the word by {how}"))
            }),
        })
    }
}
