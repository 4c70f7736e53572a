//! Small changes to a program, which mostly keep its syntax and often break its types or its flow.

use std::ops::Range;

use fastrand::Rng;

use super::{SUPPORT, program};

/// A word may be replaced by another of its family.
const FAMILIES: [&str; 8] = [
    "boolean byte short char int long float double String Object void C0 C1 C2 int[] Integer",
    "+ - * / % << >>> & | ^ && || < >= == != =",
    "= += -= *= /= %= <<= >>= >>>= &= |= ^=",
    "public private protected static final abstract default",
    "Checked Narrow Unchecked Exception RuntimeException Throwable ArithmeticException String",
    "break continue return throw",
    "this super null true false",
    "class interface extends implements",
];
const LITERALS: &str = "0 1 300 70000 2147483648 1L 1.5 1f 'c' \"s\" true false null this";
const MODIFIERS: &str = "final final final static static private private protected abstract public";
const JUMPS: [&str; 9] = [
    "break;",
    "continue;",
    "return;",
    "return 0;",
    "throw new Narrow();",
    "throw new Unchecked(0);",
    "while (true) { }",
    "T.risk(2);",
    "if (T.calls > 0) break;",
];

/// The program of this seed, with one change.
pub fn mutant(seed: u64) -> String {
    let original = program(seed);
    let own_part = original.strip_suffix(SUPPORT).unwrap_or(&original);
    let lines: Vec<String> = own_part.lines().map(str::to_owned).collect();
    let mut mutator = Mutator { random: Rng::with_seed(!seed), lines: lines.clone() };
    let kind = mutator.random.usize(..16);
    for attempt in 0.. {
        // A program may have no place for a change of the chosen kind.
        mutator.change(if attempt < 500 { kind } else { 0 });
        if mutator.lines != lines {
            break;
        }
    }
    mutator.lines.join("\n") + "\n" + SUPPORT
}

struct Mutator {
    random: Rng,
    lines: Vec<String>,
}

impl Mutator {
    /// Does nothing if the line that it picks does not suit this kind of change.
    fn change(&mut self, kind: usize) -> Option<()> {
        let line = self.random.usize(1..self.lines.len());
        match kind {
            0..=2 => self.replace_word(line, Self::relative),
            3 | 4 => self.replace_word(line, Self::other_name),
            5 => self.replace_word(line, |mutator, word| {
                let is_literal = word.starts_with(|first: char| first.is_ascii_digit());
                if is_literal { mutator.one_of(LITERALS) } else { None }
            }),
            6 => self.replace_word(line, |_, word| {
                FAMILIES[3].split(' ').any(|modifier| modifier == word).then(String::new)
            }),
            7 | 8 => self.add_modifier(line),
            9 => self.drop_part(line),
            10 | 11 => {
                let unit = self.unit(line)?;
                self.lines.drain(unit);
                Some(())
            }
            12 | 13 => self.copy(line, kind == 12),
            _ => {
                self.unit(line).filter(|_| self.lines[line].starts_with("    "))?;
                let after = usize::from(self.lines[line].ends_with(';'));
                self.lines.insert(line + after, self.random.choice(JUMPS)?.to_owned());
                Some(())
            }
        }
    }

    fn one_of(&mut self, words: &str) -> Option<String> {
        self.random.choice(words.split(' ').collect::<Vec<_>>()).map(str::to_owned)
    }

    fn replace_word(
        &mut self,
        line: usize,
        replacement: impl Fn(&mut Self, &str) -> Option<String>,
    ) -> Option<()> {
        let word = self.random.choice(words(&self.lines[line]))?;
        let old = self.lines[line][word.clone()].to_owned();
        let new = replacement(self, &old)?;
        self.lines[line].replace_range(word, &new);
        Some(())
    }

    fn relative(&mut self, word: &str) -> Option<String> {
        let family = self.random.choice(FAMILIES)?;
        if family.split(' ').any(|member| member == word) { self.one_of(family) } else { None }
    }

    /// Another of the program's own names, mostly of the same kind.
    fn other_name(&mut self, word: &str) -> Option<String> {
        let is_made_up = |name: &str| {
            name.starts_with(char::is_alphabetic)
                && name.ends_with(|last: char| last.is_ascii_digit())
        };
        if !is_made_up(word) {
            return None;
        }
        let kind = if self.random.usize(..4) == 0 { "" } else { &word[..1] };
        let names: Vec<&str> = (self.lines.iter())
            .flat_map(|line| words(line).into_iter().map(|name| &line[name]))
            .filter(|name| is_made_up(name) && name.starts_with(kind))
            .collect();
        self.random.choice(names).map(str::to_owned)
    }

    fn add_modifier(&mut self, line: usize) -> Option<()> {
        let text = self.lines[line].clone();
        let code = text.trim_start();
        let indentation = &text[..text.len() - code.len()];
        let first_word = code.split([' ', '[']).next()?;
        let modifier = if indentation.len() <= 2 && !code.starts_with('}') {
            self.one_of(MODIFIERS)?
        } else if FAMILIES[0].split(' ').any(|ty| ty == first_word) {
            "final".to_owned()
        } else {
            return None;
        };
        let code = code.strip_prefix("public ").unwrap_or(code);
        self.lines[line] = format!("{indentation}{modifier} {code}");
        Some(())
    }

    /// Drops an initialiser, a result, a cast, or a clause of a header.
    fn drop_part(&mut self, line: usize) -> Option<()> {
        let parts = [
            (" = ", ";"),
            (" throws", " {"),
            (" extends", " {"),
            (" implements", " {"),
            (" else", " {"),
            (", ", ")"),
        ];
        let (from, to) = self.random.choice(parts)?;
        let text = &mut self.lines[line];
        let start = text.find(from)?;
        let end = start + text[start..].find(to)?;
        text.replace_range(start..end, "");
        Some(())
    }

    /// Duplicates a statement or a member, or moves it a little.
    fn copy(&mut self, line: usize, keeps_original: bool) -> Option<()> {
        let unit = self.unit(line)?;
        let copied = self.lines[unit.clone()].to_vec();
        let mut target = line;
        if !keeps_original {
            self.lines.drain(unit);
            target = (line + self.random.usize(..10)).saturating_sub(5).min(self.lines.len());
        }
        self.lines.splice(target..target, copied);
        Some(())
    }

    /// The lines of the statement or member that starts on this line.
    fn unit(&self, start: usize) -> Option<Range<usize>> {
        let mut depth = 0;
        for (number, line) in self.lines.iter().enumerate().skip(start) {
            depth -= i32::from(line.trim_start().starts_with('}'));
            if depth < 0 {
                return None;
            }
            depth += i32::from(line.ends_with('{'));
            if depth == 0 {
                return Some(start..number + 1);
            }
        }
        None
    }
}

/// Where the names, numbers and operators of a line are.
fn words(line: &str) -> Vec<Range<usize>> {
    let in_name = |byte: &u8| byte.is_ascii_alphanumeric() || *byte == b'_';
    let in_operator = |byte: &u8| b"+-*/%<>=!&|^".contains(byte);
    let mut words = Vec::new();
    let mut start = 0;
    let same_word = |left: &u8, right: &u8| {
        in_name(left) && in_name(right) || in_operator(left) && in_operator(right)
    };
    for run in line.as_bytes().chunk_by(same_word) {
        if in_name(&run[0]) || in_operator(&run[0]) {
            words.push(start..start + run.len());
        }
        start += run.len();
    }
    words
}
