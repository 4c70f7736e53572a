//! From the words of a heap to its statements.

use std::num::IntErrorKind;

use etape_pasted::describe_character;

use super::ScriptError;
use super::words::{MOST_FIELDS, Word};

/// A word, and where it starts and ends.
#[derive(Clone, Copy)]
pub(super) struct Token<'a>(pub(super) &'a str, (usize, usize));

#[derive(Default)]
pub(super) struct Script<'a> {
    /// Whether an address counts words, a header included, rather than cells.
    pub(super) counts_words: bool,
    pub(super) to_space: Option<u64>,
    pub(super) statements: Vec<Statement<'a>>,
}

pub(super) enum Statement<'a> {
    /// Cells that are declared on adjacent lines, and so may point to each other.
    Cells(Vec<Declared<'a>>),
    /// `root r = x`, or `r := x` once `r` is declared.
    Root {
        name: Token<'a>,
        value: Operand<'a>,
        is_new: bool,
    },
    Store {
        owner: Token<'a>,
        field: Token<'a>,
        value: Operand<'a>,
    },
    Collect {
        keyword: Token<'a>,
        is_full: bool,
    },
}

/// `x`, or `x.f1`.
#[derive(Clone, Copy)]
pub(super) struct Operand<'a> {
    pub(super) start: Token<'a>,
    pub(super) field: Option<Token<'a>>,
}

impl std::fmt::Display for Operand<'_> {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.write_str(self.start.0)?;
        self.field.map_or(Ok(()), |field| write!(f, ".{}", field.0))
    }
}

pub(super) struct Declared<'a> {
    pub(super) name: Token<'a>,
    pub(super) fields: Vec<Token<'a>>,
    /// The words of a hole.
    pub(super) free: Option<usize>,
}

impl Token<'_> {
    /// The message names a foreign character of the token, which may pass for a plain one.
    pub(super) fn error(self, message: impl Into<String>) -> ScriptError {
        let note = self
            .foreign()
            .map(|foreign| format!("; the text has {} here", describe_character(foreign)));
        let (start, end) = self.1;
        ScriptError { message: message.into() + &note.unwrap_or_default(), place: start..end }
    }

    fn foreign(self) -> Option<char> {
        let is_data = self.0.starts_with('"');
        if is_data {
            return None;
        }
        self.0
            .chars()
            .find(|character| !character.is_ascii_graphic() && !character.is_alphanumeric())
    }

    pub(super) fn number(self) -> Result<u64, ScriptError> {
        self.0.parse::<u32>().map(u64::from).map_err(|error| {
            self.error(match error.kind() {
                IntErrorKind::PosOverflow => format!("a number may be at most {}", u32::MAX),
                _ => format!("expected a number, but found `{}`", self.0),
            })
        })
    }
}

pub(super) fn read(lines: &[Vec<Word>]) -> Result<Script<'_>, ScriptError> {
    let mut script = Script::default();
    let mut last = Token("", (0, 0));
    for line in lines {
        let tokens = Vec::from_iter(line.iter().map(|word| Token(&word.text, word.place)));
        last = tokens[0];
        script.add(&tokens)?;
    }
    if !matches!(script.statements.last(), Some(Statement::Collect { .. })) {
        script.statements.push(Statement::Collect { keyword: last, is_full: true });
    }
    Ok(script)
}

impl<'a> Script<'a> {
    fn add(&mut self, line: &[Token<'a>]) -> Result<(), ScriptError> {
        let operand = |tokens: &[Token<'a>]| match *tokens {
            [start] => Ok(Operand { start, field: None }),
            [start, Token(".", _), field] => Ok(Operand { start, field: Some(field) }),
            _ => Err(unreadable(line)),
        };
        let statement = match *line {
            [nil @ Token("nil", _), ..] | [Token("root", _), nil @ Token("nil", _), ..] => {
                return Err(nil.error("`nil` is the pointer to no cell"));
            }
            [name, Token(":", _), Token("free", _), size] => {
                let words = size.number()? as usize;
                if !(1..=MOST_FIELDS + 1).contains(&words) {
                    return Err(
                        size.error(format!("a hole has from 1 to {} words", MOST_FIELDS + 1))
                    );
                }
                Statement::Cells(vec![Declared { name, fields: Vec::new(), free: Some(words) }])
            }
            [name, Token(":", _), ref fields @ ..] => {
                Statement::Cells(vec![Declared { name, fields: fields.to_vec(), free: None }])
            }
            [Token("addresses", _), Token(unit @ ("cells" | "words"), _)] => {
                self.counts_words = unit == "words";
                return Ok(());
            }
            [Token("to-space", _), address] => {
                self.to_space = Some(address.number()?);
                return Ok(());
            }
            [Token("root", _), name, Token("=", _), ref value @ ..] => {
                Statement::Root { name, value: operand(value)?, is_new: true }
            }
            [name, Token(":=", _), ref value @ ..] => {
                Statement::Root { name, value: operand(value)?, is_new: false }
            }
            [owner, Token(".", _), field, Token(":=", _), ref value @ ..] => {
                Statement::Store { owner, field, value: operand(value)? }
            }
            [keyword @ Token("collect", _)] => Statement::Collect { keyword, is_full: true },
            [keyword @ Token("collect", _), Token("minor", _)] => {
                Statement::Collect { keyword, is_full: false }
            }
            _ => return Err(unreadable(line)),
        };
        match (self.statements.last_mut(), statement) {
            (Some(Statement::Cells(row)), Statement::Cells(cells)) => row.extend(cells),
            (_, statement) => self.statements.push(statement),
        }
        Ok(())
    }
}

impl<'a> Statement<'a> {
    /// The token that an error about all of it points to.
    pub(super) fn head(&self) -> Token<'a> {
        match *self {
            Statement::Cells(ref cells) => cells[0].name,
            Statement::Root { name: head, .. }
            | Statement::Store { owner: head, .. }
            | Statement::Collect { keyword: head, .. } => head,
        }
    }
}

fn unreadable(line: &[Token]) -> ScriptError {
    let culprit = line.iter().find(|token| token.foreign().is_some()).unwrap_or(&line[0]);
    culprit.error(
        "expected `CELL: FIELDS`, `root R = CELL`, `R := CELL`, `CELL.f1 := CELL` or `collect`",
    )
}
