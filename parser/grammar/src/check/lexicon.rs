//! Checks helpers, states and tokens, and turns them into what a scanner is built from.

use etape_lexer::automata::{CharSet, Regex, RegexId, Regexes};
use etape_lexer::scanner::{Extent, Lexicon, Scanner, Switch, TokenDefinition};
use etape_lexer::{Budget, Diagnostic};

use super::Checked;
use super::names::{Names, Report, error, warning};
use crate::reader::syntax::{self, Ending, File, Name, Pattern, PatternKind, Transition};

pub(super) fn lexicon(file: &File, tokens: &Names<'_>, report: &mut Report) -> Lexicon {
    let helper_names = file.helpers.iter().map(|helper| &helper.name);
    let mut translator = Translator {
        helper_names: Names::declare("helper", helper_names, "rename one of them", report),
        states: Names::declare("state", &file.states, "remove one of them", report),
        regexes: Regexes::default(),
        helpers: Vec::new(),
        letter: None,
        ranges: Budget::new("the computation of sets", 2_000_000, "ranges"),
        report,
    };
    for helper in &file.helpers {
        let regex = translator.regex(&helper.pattern);
        translator.helpers.push(regex);
    }
    let mut modes: Vec<String> = file.states.iter().map(|state| state.text.clone()).collect();
    if modes.is_empty() {
        modes.push("initial".into());
    }
    let mut definitions: Vec<_> =
        file.tokens.iter().map(|token| translator.token(token, modes.len())).collect();
    let regexes = translator.regexes;
    cut_look_aheads(file, &regexes, &mut definitions, report);
    for name in &file.ignored {
        if let Some(kind) = tokens.find(name, "define it in `Tokens`", report) {
            definitions[kind].ignored = true;
        }
    }
    Lexicon { regexes, modes, tokens: definitions }
}

/// Warns of tokens that no text gives, and of those that match the empty text.
pub(crate) fn useless_tokens(file: &File, checked: &Checked, scanner: &Scanner) -> Vec<Diagnostic> {
    let roots: Vec<_> = checked.lexicon.tokens.iter().map(|token| token.regex).collect();
    let facts = scanner.matchable_kinds().into_iter().zip(checked.lexicon.regexes.lengths(&roots));
    let mut report = Report::default();
    for (token, (matchable, (shortest, longest))) in file.tokens.iter().zip(facts) {
        let Name { text, span } = &token.name;
        if !matchable {
            let never = warning(format!("the token `{text}` can never match"), *span);
            report.add(match longest {
                0 => never.hint("give it an expression that reads a character"),
                _ => never.hint("if an earlier token matches the same texts, move this one up"),
            });
        } else if shortest == 0 {
            let message =
                format!("the token `{text}` matches the empty text, which is never taken");
            report.add(warning(message, *span).hint("write `+` in place of `*`"));
        }
    }
    report.warnings
}

/// A DFA does not tell where a look-ahead began, so one of the two sides must have a known length.
fn cut_look_aheads(
    file: &File,
    regexes: &Regexes,
    definitions: &mut [TokenDefinition],
    report: &mut Report,
) {
    let sides = |token: &TokenDefinition| match &regexes[token.regex] {
        Regex::Sequence(parts) if token.regex != token.spelling => [parts[0], parts[1]],
        _ => [token.regex; 2],
    };
    let lengths = regexes.lengths(&definitions.iter().flat_map(sides).collect::<Vec<_>>());
    for ((token, definition), sides) in file.tokens.iter().zip(definitions).zip(lengths.chunks(2)) {
        let Ending::LookAhead(look_ahead) = &token.ending else { continue };
        let (own, ahead) = (sides[0], sides[1]);
        if own.0 == 0 {
            let message = "a token with a look-ahead cannot be empty";
            report.add(error(message, token.pattern.span).hint("make it read a character"));
        } else if own.0 == own.1 {
            definition.extent = Extent::First(own.0);
        } else if ahead.0 == ahead.1 {
            definition.extent = Extent::AllBut(ahead.0);
        } else {
            let message = "this token and its look-ahead both vary in length";
            let hint = "give one side a fixed number of characters, or use several tokens";
            report.add(error(message, token.pattern.span.to(look_ahead.span)).hint(hint));
        }
    }
}

struct Translator<'a> {
    helper_names: Names<'a>,
    states: Names<'a>,
    regexes: Regexes,
    /// Those defined so far.
    helpers: Vec<RegexId>,
    letter: Option<RegexId>,
    /// For the operands of `+` and `-`, which are copied.
    ranges: Budget,
    report: &'a mut Report,
}

impl Translator<'_> {
    fn token(&mut self, token: &syntax::Token, mode_count: usize) -> TokenDefinition {
        let listed = token.states.iter().map(|(state, _)| state);
        Names::declare("state", listed, "a token does one thing in each state", self.report);
        let modes = match token.states.is_empty() {
            true => (0..mode_count as u32).map(|mode| (mode, Switch::Stay)).collect(),
            false => token.states.iter().filter_map(|(from, to)| self.switch(from, to)).collect(),
        };
        let spelling = self.regex(&token.pattern);
        let (regex, extent) = match &token.ending {
            Ending::Plain => (spelling, Extent::Match),
            Ending::Fenced => (spelling, Extent::Fenced),
            Ending::LookAhead(pattern) => {
                let both = Regex::Sequence(vec![spelling, self.regex(pattern)]);
                (self.regexes.add(both), Extent::Match)
            }
        };
        let name = token.name.text.clone();
        TokenDefinition { name, regex, spelling, modes, ignored: false, extent }
    }

    fn switch(&mut self, from: &Name, transition: &Transition) -> Option<(u32, Switch)> {
        let mut mode =
            |name| Some(self.states.find(name, "list it in `States`", self.report)? as u32);
        let from = mode(from)?;
        let switch = match transition {
            Transition::Stay => Switch::Stay,
            Transition::Go(to) => Switch::Go(mode(to)?),
            Transition::Push(to) => Switch::Push(mode(to)?),
            Transition::Pop => Switch::Pop,
        };
        Some((from, switch))
    }

    /// What is at fault becomes the empty set, which causes no further error.
    fn regex(&mut self, pattern: &Pattern) -> RegexId {
        let regex = match &pattern.kind {
            PatternKind::Text(text) => return self.regexes.literal(text),
            PatternKind::Letter => {
                let letters =
                    || self.regexes.add(Regex::Set(CharSet::matching(char::is_alphabetic)));
                return *self.letter.get_or_insert_with(letters);
            }
            PatternKind::Helper(name) => match self.helper(name) {
                Some(regex) => return regex,
                None => Regex::Set(CharSet::default()),
            },
            &PatternKind::Character(code) => Regex::Set(CharSet::range(code, code)),
            // SableCC has 16-bit characters, so its users end a range here to mean "and all above".
            &PatternKind::Range(first, 0xffff) if first <= 0xffff => {
                Regex::Set(CharSet::range(first, char::MAX.into()))
            }
            &PatternKind::Range(first, last) => {
                if first > last {
                    let hint = "put the lower character first";
                    self.report.add(warning("this range is empty", pattern.span).hint(hint));
                }
                Regex::Set(CharSet::range(first, last))
            }
            PatternKind::Union(left, right) => Regex::Set(self.set(left).union(&self.set(right))),
            PatternKind::Difference(left, right) => {
                self.refuse_range_of_letters(left, right);
                Regex::Set(self.set(left).difference(&self.set(right)))
            }
            PatternKind::Sequence(parts) => Regex::Sequence(self.each(parts)),
            PatternKind::Choice(parts) => Regex::Choice(self.each(parts)),
            PatternKind::Repeat(part, count) => match (count.optional, count.repeated) {
                (true, true) => Regex::Star(self.regex(part)),
                (true, false) => Regex::Optional(self.regex(part)),
                (false, _) => Regex::Plus(self.regex(part)),
            },
        };
        self.regexes.add(regex)
    }

    /// In `[a-z]`, the letters would be the names of helpers.
    fn refuse_range_of_letters(&mut self, left: &Pattern, right: &Pattern) {
        let (PatternKind::Helper(first), PatternKind::Helper(last)) = (&left.kind, &right.kind)
        else {
            return;
        };
        let is_letter =
            |name: &Name| name.text.len() == 1 && self.helper_names.get(&name.text).is_none();
        if is_letter(first) && is_letter(last) {
            let hint = format!("a range is written `['{}' .. '{}']`", first.text, last.text);
            for name in [first, last] {
                let message = format!("there is no helper named `{}`", name.text);
                self.report.add(error(message, name.span).hint(&hint));
            }
        }
    }

    fn each(&mut self, parts: &[Pattern]) -> Vec<RegexId> {
        parts.iter().map(|part| self.regex(part)).collect()
    }

    fn helper(&mut self, name: &Name) -> Option<RegexId> {
        let remedy = "define it in `Helpers`; an expression cannot name a token";
        let regex = self.helpers.get(self.helper_names.find(name, remedy, self.report)?).copied();
        if regex.is_none() {
            let message = format!("the helper `{}` is used before it is defined", name.text);
            let hint = "move its definition up; a helper cannot use itself";
            self.report.add(error(message, name.span).hint(hint));
        }
        regex
    }

    fn set(&mut self, operand: &Pattern) -> CharSet {
        let regex = self.regex(operand);
        if let Regex::Set(set) = &self.regexes[regex] {
            let Err(refusal) = self.ranges.spend(set.ranges().len()) else { return set.clone() };
            self.report.add(refusal.into());
            return CharSet::default();
        }
        let message = "`+` and `-` work on sets of characters, and this is not one";
        let hint = "join characters with `['a' + 'b']`, not with `'a' | 'b'`";
        self.report.add(error(message, operand.span).hint(hint));
        CharSet::default()
    }
}
