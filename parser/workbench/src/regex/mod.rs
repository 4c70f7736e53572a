//! From a regular expression to its minimal DFA, matching, and equivalence.

mod suspicions;
mod syntax;
mod working;

use etape_draw::Report;
use etape_lexer::automata::{
    CharSet, Dfa, DfaState, Minimal, Nfa, Pattern, Regex, RegexId, Regexes, Subsets, determinise,
    minimise, thompson,
};
use etape_lexer::{Diagnostic, Phase};
use indexmap::IndexMap;

use crate::pasted::{located, retyped, retyped_but};
use crate::{LONGEST_TRACE, Result, limits};
use syntax::Reader;
use working::{class_text, state_name};

/// A regular expression, with its automata.
pub struct Expression {
    /// For `R/S`, those of `R` followed by `S`.
    automata: Automata,
    /// For `R/S`, one for each.
    parts: Option<[Dfa; 2]>,
    /// Whether it has `^`, and `$`.
    anchors: [bool; 2],
    /// The characters that it gives by their code.
    exact: CharSet,
    warnings: Vec<Diagnostic>,
}

struct Automata {
    nfa: Nfa,
    subsets: Subsets,
    minimal: Minimal,
}

impl Automata {
    fn new(regexes: &Regexes, regex: RegexId) -> Result<Automata> {
        let mut nfa = thompson(regexes, &[Pattern { regex, starts: vec![0] }], 1)?;
        // A lexer's start state only leads to its patterns, and the textbook has none.
        nfa.starts = nfa.nodes[0].epsilon.clone();
        let subsets = determinise(&nfa)?;
        Ok(Automata { minimal: minimise(&subsets.dfa)?, nfa, subsets })
    }
}

impl Expression {
    /// With JFlex's operators, or with `+` for union as textbooks have it.
    pub fn read(text: &str, plus_is_union: bool) -> Result<Expression> {
        let plain = retyped(text);
        let mut expression = Expression::read_plain(plain.text(), plus_is_union)
            .map_err(|error| located(&plain, error))?;
        for warning in &mut expression.warnings {
            warning.relocate(&plain);
        }
        Ok(expression)
    }

    /// About what was likely meant otherwise than it is read.
    pub fn warnings(&self) -> &[Diagnostic] {
        &self.warnings
    }

    fn read_plain(text: &str, plus_is_union: bool) -> Result<Expression> {
        let mut reader = Reader::new(text, plus_is_union);
        let starts_line = reader.accept("^");
        let own = reader.union()?;
        let context = if reader.accept("/") { Some(reader.union()?) } else { None };
        let ends_line = reader.accept("$");
        reader.end()?;
        let whole =
            context.map_or(own, |context| reader.regexes.add(Regex::Sequence(vec![own, context])));
        let dfa =
            |regex| Automata::new(&reader.regexes, regex).map(|automata| automata.minimal.dfa);
        let parts = match context {
            Some(context) => Some([dfa(own)?, dfa(context)?]),
            None => None,
        };
        Ok(Expression {
            automata: Automata::new(&reader.regexes, whole)?,
            parts,
            anchors: [starts_line, ends_line],
            exact: reader.exact,
            warnings: suspicions::about(text, plus_is_union),
        })
    }

    /// Whether this character of a word is itself, even if it looks like another.
    pub(crate) fn is_exact(&self, character: char) -> bool {
        self.exact.contains(character)
    }

    /// Each automaton, with the working that leads to it.
    pub fn describe(&self) -> Report {
        let mut report = Report::default();
        if self.parts.is_some() || self.anchors != [false; 2] {
            report.line("The automata read `R/S` as `RS`. `^` and `$` say where a match may stand, and add no state.");
        }
        self.automata.describe(&mut report);
        report
    }

    /// The length of the longest start of `text` that it matches, context aside.
    pub(crate) fn longest_match(&self, text: &str) -> Option<usize> {
        accepted_prefixes(&self.automata.minimal.dfa, text).pop()
    }

    /// Runs the minimal DFA on the whole word, as on a line by itself. Tells whether it accepts.
    pub fn matches(&self, word: &str) -> (Report, bool) {
        let dfa = &self.automata.minimal.dfa;
        let mut report = Report::default();
        let accepts = |dfa: &Dfa, word| dfa.recognise(dfa.starts[0], word).is_some();
        let plain = retyped_but(word, |character| self.is_exact(character));
        let is_empty = plain.text() == "ε" && dfa.step(dfa.starts[0], 'ε') == DfaState::DEAD;
        let word = if is_empty { "" } else { plain.text() };
        let word = ["\r\n", "\n", "\r"]
            .into_iter()
            .find_map(|end| word.strip_suffix(end))
            .filter(|_| self.anchors[1] && !accepts(dfa, word))
            .unwrap_or(word);
        report.row(["state", "reads", "goes to"]);
        let mut state = dfa.starts[0];
        for next in word.chars().take(LONGEST_TRACE) {
            let target = dfa.step(state, next);
            report.row([state_name(state), class_text(&CharSet::single(next)), state_name(target)]);
            state = target;
            if state == DfaState::DEAD {
                break;
            }
        }
        if state != DfaState::DEAD && word.chars().count() > LONGEST_TRACE {
            report.line(format!("The trace is cut after {LONGEST_TRACE} steps."));
        }
        let is_match = accepts(dfa, word);
        report.section("");
        report.line(if is_match { "The word matches." } else { "The word does not match." });
        if is_match
            && let Some([own, context]) = &self.parts
            && let Some(end) = accepted_prefixes(own, word)
                .into_iter()
                .rfind(|&end| accepts(context, &word[end..]))
        {
            report.line(format!(
                "The token is {:?}, and {:?} is its context.",
                &word[..end],
                &word[end..]
            ));
            report.fact("token", &word[..end]);
        }
        report.fact("match", is_match);
        report.fact("minimal", serde_json::json!({"states": dfa.state_count() - 1}));
        (report, is_match)
    }

    /// Walks both minimal DFAs together, breadth first. Tells whether they have one language.
    pub fn equivalent(&self, other: &Expression) -> Result<(Report, bool)> {
        if self.parts.is_some() || other.parts.is_some() || self.anchors != other.anchors {
            return Err(Diagnostic::error(
                Phase::Grammar,
                "expressions with `/`, or with different anchors, cannot be compared as languages",
            )
            .into());
        }
        let [ours, theirs] = [self, other].map(|expression| &expression.automata.minimal.dfa);
        // One character for each pair of classes, and one that prints if there is a choice.
        let edges = [ours, theirs].into_iter().flat_map(|dfa| {
            (0..dfa.alphabet.class_count() as u32)
                .flat_map(|class| dfa.alphabet.members(class).ranges().to_vec())
        });
        let mut letters = IndexMap::new();
        for letter in ('a'..='z')
            .chain('0'..='9')
            .chain('!'..='~')
            .chain(edges.filter_map(|range| char::from_u32(range.0)))
        {
            letters
                .entry([ours, theirs].map(|dfa| dfa.alphabet.class_of(letter)))
                .or_insert(letter);
        }
        // Each pair of states, with the index of the pair that it came from and the letter read.
        let mut reached = IndexMap::from([((ours.starts[0], theirs.starts[0]), None)]);
        let mut next = 0;
        let mut report = Report::default();
        let mut budget = limits::PRODUCT.budget();
        while let Some((&(a, b), _)) = reached.get_index(next) {
            let is_ours = ours.accepts[a.index()].is_some();
            if is_ours != theirs.accepts[b.index()].is_some() {
                let steps: Vec<(usize, char)> =
                    std::iter::successors(reached[next], |&(previous, _): &(usize, char)| {
                        reached[previous]
                    })
                    .collect();
                let word = steps.iter().rev().map(|&(_, letter)| letter).collect::<String>();
                let side = if is_ours { "first" } else { "second" };
                report.line(format!("They differ: only the {side} matches {word:?}, and no shorter word tells them apart."));
                report.fact("equivalent", false);
                report.fact("difference", serde_json::json!({"word": word, "in": side}));
                return Ok((report, false));
            }
            budget.spend(letters.len())?;
            for &letter in letters.values() {
                let pair = (ours.step(a, letter), theirs.step(b, letter));
                reached.entry(pair).or_insert(Some((next, letter)));
            }
            next += 1;
        }
        report.line("They are equivalent.");
        report.fact("equivalent", true);
        Ok((report, true))
    }
}

/// The lengths of the prefixes of `text` that the DFA accepts, in rising order.
fn accepted_prefixes(dfa: &Dfa, text: &str) -> Vec<usize> {
    let mut lengths = Vec::new();
    let mut state = dfa.starts[0];
    if dfa.accepts[state.index()].is_some() {
        lengths.push(0);
    }
    for (at, next) in text.char_indices() {
        state = dfa.step(state, next);
        if state == DfaState::DEAD {
            break;
        }
        if dfa.accepts[state.index()].is_some() {
            lengths.push(at + next.len_utf8());
        }
    }
    lengths
}
