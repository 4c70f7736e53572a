//! Reading a regular expression, with JFlex's operators.

use etape_lexer::automata::{CharSet, Regex, RegexId, Regexes};
use etape_lexer::scanner::describe_character;
use etape_lexer::{Budget, Diagnostic, Phase};

use super::Automata;
use crate::pasted::is_garbled;
use crate::{Result, limits, span};

pub(super) struct Reader<'a> {
    text: &'a str,
    rest: &'a str,
    plus_is_union: bool,
    depth: usize,
    complements: Budget,
    pub(super) regexes: Regexes,
    /// The characters that are given by their code, and so stand for no other.
    pub(super) exact: CharSet,
}

const DEEPEST: usize = 200;
const MOST_REPEATS: usize = 10_000;
/// In print these are operators, or `->`, more often than they are letters.
const DOUBTFUL: &str = "·⋅∘•⁺⋆⌀→";

impl<'a> Reader<'a> {
    pub(super) fn new(text: &'a str, plus_is_union: bool) -> Self {
        Reader {
            text,
            rest: text,
            plus_is_union,
            depth: 0,
            complements: limits::COMPLEMENTS.budget(),
            regexes: Regexes::default(),
            exact: CharSet::default(),
        }
    }

    /// Spaces mean nothing, outside quotes and classes.
    fn peek(&mut self) -> Option<char> {
        self.rest = self.rest.trim_start();
        self.rest.chars().next()
    }

    pub(super) fn accept(&mut self, symbol: &str) -> bool {
        self.peek();
        self.accept_here(symbol)
    }

    fn accept_here(&mut self, symbol: &str) -> bool {
        self.rest.strip_prefix(symbol).map(|rest| self.rest = rest).is_some()
    }

    fn take(&mut self, what: &str) -> Result<char> {
        let next = self
            .rest
            .chars()
            .next()
            .ok_or_else(|| self.error(format!("expected {what}, but the expression ends")))?;
        self.rest = &self.rest[next.len_utf8()..];
        Ok(next)
    }

    fn error(&self, message: impl Into<String>) -> Box<Diagnostic> {
        let place = span(
            self.text.len() - self.rest.len(),
            self.rest.chars().next().map_or(0, char::len_utf8),
        );
        Box::new(Diagnostic::error(Phase::Grammar, message).at(place, ""))
    }

    pub(super) fn end(&mut self) -> Result<()> {
        let Some(next) = self.peek() else { return Ok(()) };
        let mut error = *self.error(format!("`{next}` cannot stand here"));
        if next == '/' {
            error = error.hint("union is `|`");
        } else if next == '^' {
            error = error.hint("a power is written `{2}`, and its exponent must be a number");
        }
        Err(error.hint(format!("the character itself is `\\{next}`")).into())
    }

    fn one_or(&mut self, mut parts: Vec<RegexId>, join: fn(Vec<RegexId>) -> Regex) -> RegexId {
        if parts.len() == 1 { parts.remove(0) } else { self.regexes.add(join(parts)) }
    }

    pub(super) fn union(&mut self) -> Result<RegexId> {
        let mut parts = vec![self.sequence()?];
        while self.accept("|") || self.accept("∪") || (self.plus_is_union && self.accept("+")) {
            parts.push(self.sequence()?);
        }
        Ok(self.one_or(parts, Regex::Choice))
    }

    fn sequence(&mut self) -> Result<RegexId> {
        let mut parts = Vec::new();
        while self
            .peek()
            .is_some_and(|next| !("|∪)/$".contains(next) || (self.plus_is_union && next == '+')))
        {
            parts.push(self.prefixed()?);
        }
        Ok(self.one_or(parts, Regex::Sequence))
    }

    fn prefixed(&mut self) -> Result<RegexId> {
        self.depth += 1;
        if self.depth > DEEPEST {
            return Err(Diagnostic::error(
                Phase::Limit,
                format!("the expression passes the limit of {DEEPEST} levels"),
            )
            .into());
        }
        let regex = if self.accept("!") {
            self.prefixed().and_then(|operand| self.complement(operand))?
        } else if self.accept("~") {
            // Up to the first occurrence: a text that does not hold it, and then it.
            let end = self.prefixed()?;
            let any = self.regexes.add(Regex::Set(CharSet::default().complement()));
            let anything = self.regexes.add(Regex::Star(any));
            let holding = self.regexes.add(Regex::Sequence(vec![anything, end, anything]));
            let before = self.complement(holding)?;
            self.regexes.add(Regex::Sequence(vec![before, end]))
        } else {
            self.repeated()?
        };
        self.depth -= 1;
        Ok(regex)
    }

    /// No operator of Thompson's gives it: it is the minimal DFA, with the other states accepting.
    fn complement(&mut self, regex: RegexId) -> Result<RegexId> {
        let Automata { nfa, subsets, minimal } = Automata::new(&self.regexes, regex)?;
        self.complements.spend(nfa.nodes.len() + subsets.dfa.state_count())?;
        let dfa = minimal.dfa;
        let classes: Vec<CharSet> = (0..dfa.alphabet.class_count() as u32)
            .map(|class| dfa.alphabet.members(class))
            .collect();
        let moves = dfa.moves.iter().map(|row| {
            classes
                .iter()
                .cloned()
                .zip(row.iter().map(|target| target.index()))
                .filter(|(class, _)| !class.ranges().is_empty())
                .collect()
        });
        Ok(self.regexes.add(Regex::Automaton {
            start: dfa.starts[0].index(),
            states: dfa.accepts.iter().map(Option::is_none).zip(moves).collect(),
        }))
    }

    fn repeated(&mut self) -> Result<RegexId> {
        let mut regex = self.atom()?;
        loop {
            let whole = match self.peek() {
                Some('*') => Regex::Star(regex),
                Some('?') => Regex::Optional(regex),
                Some('+') if !self.plus_is_union => Regex::Plus(regex),
                Some('{') => self.counted(regex)?,
                _ => return Ok(regex),
            };
            self.take("")?;
            regex = self.regexes.add(whole);
        }
    }

    /// Leaves the closing brace to be read.
    fn counted(&mut self, regex: RegexId) -> Result<Regex> {
        let malformed = || {
            self.error(format!("expected a count such as `{{2}}`, `{{2,5}}`, `{{2,}}` or `{{,5}}`, up to {MOST_REPEATS}"))
        };
        let inside = self.rest[1..].split_once('}').ok_or_else(malformed)?.0;
        let number = |text: &str| {
            if text.trim().is_empty() {
                Ok(None)
            } else {
                text.trim()
                    .parse()
                    .ok()
                    .filter(|&count| count <= MOST_REPEATS)
                    .map(Some)
                    .ok_or_else(malformed)
            }
        };
        let (least, most) = inside.split_once(',').unwrap_or((inside, inside));
        let least: usize = number(least)?.unwrap_or(0);
        let most = number(most)?;
        if most.is_some_and(|most| most < least) || inside.trim().is_empty() {
            return Err(malformed());
        }
        self.rest = &self.rest[1 + inside.len()..];
        let extra = self.regexes.add(if most.is_some() {
            Regex::Optional(regex)
        } else {
            Regex::Star(regex)
        });
        Ok(Regex::Sequence(
            [vec![regex; least], vec![extra; most.map_or(1, |most| most - least)]].concat(),
        ))
    }

    fn atom(&mut self) -> Result<RegexId> {
        if self.peek().is_some_and(|next| "*+?{})|/$^]".contains(next)) {
            self.end()?;
        } else if let Some(next) = self
            .peek()
            .filter(|&next| DOUBTFUL.contains(next) || (is_garbled(next) && !next.is_ascii()))
        {
            let error = self.error(format!("{} is no operator", describe_character(next)));
            return Err(error.hint(format!("the character itself is `\\{next}`")).into());
        }
        let set = if let Some(set) = self.named_class()? {
            set
        } else {
            match self.take("an expression")? {
                '(' => {
                    let inner = self.union()?;
                    return if self.accept(")") {
                        Ok(inner)
                    } else {
                        self.end().and(Err(self.error("expected `)`, but the expression ends")))
                    };
                }
                '"' => {
                    let mut parts = Vec::new();
                    while !self.accept_here("\"") {
                        let set = self.member("`\"`")?;
                        parts.push(self.regexes.add(Regex::Set(set)));
                    }
                    return Ok(self.one_or(parts, Regex::Sequence));
                }
                'ε' => return Ok(self.regexes.add(Regex::Sequence(Vec::new()))),
                '∅' => return Ok(self.regexes.add(Regex::Choice(Vec::new()))),
                '.' => CharSet::single('\n').complement(),
                '[' => self.class()?,
                '\\' => self.escape()?,
                other => CharSet::single(other),
            }
        };
        Ok(self.regexes.add(Regex::Set(set)))
    }

    fn class(&mut self) -> Result<CharSet> {
        let is_negated = self.accept_here("^");
        let mut set = CharSet::default();
        while !self.accept_here("]") {
            let mut part = self.named_class()?.map_or_else(|| self.member("`]`"), Ok)?;
            if let Some(first) =
                part.only().filter(|_| !self.rest.starts_with("-]") && self.accept_here("-"))
            {
                let wrong = self.error("a range goes from one character up to another");
                let last = self.member("`]`")?.only().filter(|&last| last >= first).ok_or(wrong)?;
                part = CharSet::range(first.into(), last.into());
                if self.exact.contains(last) {
                    self.exact = self.exact.union(&part);
                }
            }
            set = set.union(&part);
        }
        Ok(if is_negated { set.complement() } else { set })
    }

    fn member(&mut self, closing: &str) -> Result<CharSet> {
        self.take(closing)
            .and_then(|next| if next == '\\' { self.escape() } else { Ok(CharSet::single(next)) })
    }

    fn named_class(&mut self) -> Result<Option<CharSet>> {
        let Some((name, rest)) = self
            .rest
            .strip_prefix("[:")
            .and_then(|rest| rest.split_once(":]"))
            .filter(|(name, _)| name.chars().all(char::is_alphabetic))
        else {
            return Ok(None);
        };
        let set = CharSet::matching(match name {
            "letter" => char::is_alphabetic,
            "digit" => |character: char| character.is_ascii_digit(),
            "uppercase" => char::is_uppercase,
            "lowercase" => char::is_lowercase,
            "jletter" => |character: char| character.is_alphabetic() || "_$".contains(character),
            "jletterdigit" => |character: char| character.is_alphabetic() || character.is_ascii_digit() || "_$".contains(character),
            _ => return Err(self.error("the named classes are letter, digit, uppercase, lowercase, jletter and jletterdigit")),
        });
        self.rest = rest;
        Ok(Some(set))
    }

    fn escape(&mut self) -> Result<CharSet> {
        let unknown = self.error("this escape means nothing");
        let letter = self.take("a character after `\\`")?;
        let ranges = |all: &[(char, char)]| {
            CharSet::from_ranges(all.iter().map(|&(first, last)| (first.into(), last.into())))
        };
        let set = match letter.to_ascii_lowercase() {
            'd' => ranges(&[('0', '9')]),
            's' => ranges(&[('\t', '\r'), (' ', ' ')]),
            'w' => ranges(&[('0', '9'), ('A', 'Z'), ('_', '_'), ('a', 'z')]),
            _ => {
                let digits = if letter == 'u' { 4 } else { 2 };
                return Ok(CharSet::single(match letter {
                    'n' => '\n',
                    'r' => '\r',
                    't' => '\t',
                    'f' => '\u{c}',
                    'b' => '\u{8}',
                    'u' | 'x' => {
                        let code = self
                            .rest
                            .get(..digits)
                            .filter(|code| !code.starts_with('+'))
                            .and_then(|code| char::from_u32(u32::from_str_radix(code, 16).ok()?))
                            .ok_or(unknown)?;
                        self.rest = &self.rest[digits..];
                        self.exact = self.exact.union(&CharSet::single(code));
                        code
                    }
                    _ if letter.is_ascii_alphanumeric() => return Err(unknown),
                    _ => letter,
                }));
            }
        };
        Ok(if letter.is_uppercase() { set.complement() } else { set })
    }
}
