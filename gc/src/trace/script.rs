//! Reading the text of a heap.

use super::ScriptError;

/// A word, and where it starts.
#[derive(Clone, Copy)]
pub(super) struct Token<'a>(pub(super) &'a str, usize);

#[derive(Default)]
pub(super) struct Script<'a> {
    /// Whether an address counts words, a header included, rather than cells.
    pub(super) counts_words: bool,
    pub(super) to_space: Option<u64>,
    pub(super) statements: Vec<Statement<'a>>,
}

pub(super) enum Statement<'a> {
    /// In a row, so that they may point to each other.
    Cells(Vec<Declared<'a>>),
    /// `root r = x`, or `r := x` once `r` is declared.
    Root {
        name: Token<'a>,
        value: Token<'a>,
        is_new: bool,
    },
    Store {
        owner: Token<'a>,
        field: Token<'a>,
        value: Token<'a>,
    },
    Collect {
        is_full: bool,
    },
}

pub(super) struct Declared<'a> {
    pub(super) name: Token<'a>,
    pub(super) fields: Vec<Token<'a>>,
    /// The words of a hole.
    pub(super) free: Option<usize>,
}

const MOST_LINES: usize = 100;
const MOST_FIELDS: usize = 16;

impl Token<'_> {
    pub(super) fn error(self, message: impl Into<String>) -> ScriptError {
        ScriptError { message: message.into(), place: self.1..self.1 + self.0.len() }
    }

    pub(super) fn number(self) -> Result<u64, ScriptError> {
        self.0
            .parse::<u32>()
            .map(u64::from)
            .map_err(|_| self.error(format!("expected a number, but found `{}`", self.0)))
    }
}

pub(super) fn read(text: &str) -> Result<Script<'_>, ScriptError> {
    let (mut script, mut start, mut count) = (Script::default(), 0, 0);
    for line in text.split(['\n', '\r']) {
        let tokens = tokens(line, start)?;
        start += line.len() + 1;
        let Some(&first) = tokens.first() else { continue };
        count += 1;
        if count > MOST_LINES || tokens.len() > MOST_FIELDS + 2 {
            return Err(first.error(format!(
                "a heap to trace may have {MOST_LINES} lines, and a cell {MOST_FIELDS} fields"
            )));
        }
        let mut declare = |fields: &[_], free| {
            let cell = Declared { name: first, fields: fields.to_vec(), free };
            match script.statements.last_mut() {
                Some(Statement::Cells(cells)) => cells.push(cell),
                _ => script.statements.push(Statement::Cells(vec![cell])),
            }
        };
        match tokens[..] {
            [Token("nil", _), ..] => return Err(first.error("`nil` is the pointer to no cell")),
            [_, Token(":", _), Token("free", _), size] => {
                let words = Some(size.number()? as usize).filter(|it| (1..=MOST_FIELDS + 1).contains(it));
                declare(&[], Some(words.ok_or_else(|| size.error(format!("a hole has from 1 to {} words", MOST_FIELDS + 1)))?));
            }
            [_, Token(":", _), ref fields @ ..] => declare(fields, None),
            [Token("addresses", _), Token(unit @ ("cells" | "words"), _)] => script.counts_words = unit == "words",
            [Token("to-space", _), address] => script.to_space = Some(address.number()?),
            [Token("root", _), name, Token("=", _), value] => script.statements.push(Statement::Root { name, value, is_new: true }),
            [name, Token(":=", _), value] => script.statements.push(Statement::Root { name, value, is_new: false }),
            [owner, Token(".", _), field, Token(":=", _), value] => script.statements.push(Statement::Store { owner, field, value }),
            [Token("collect", _)] => script.statements.push(Statement::Collect { is_full: true }),
            [Token("collect", _), Token("minor", _)] => script.statements.push(Statement::Collect { is_full: false }),
            _ => return Err(first.error("expected `CELL: FIELDS`, `root R = CELL`, `R := CELL`, `CELL.f1 := CELL` or `collect`")),
        }
    }
    if !matches!(script.statements.last(), Some(Statement::Collect { .. })) {
        script.statements.push(Statement::Collect { is_full: true });
    }
    Ok(script)
}

fn tokens(line: &str, start: usize) -> Result<Vec<Token<'_>>, ScriptError> {
    let (mut tokens, mut rest) = (Vec::new(), line);
    loop {
        rest = rest.trim_start_matches(|c: char| c.is_whitespace() || c == ',');
        let at = start + line.len() - rest.len();
        let length = match rest.chars().next() {
            None | Some('#') => return Ok(tokens),
            Some('"') => {
                2 + rest[1..]
                    .find('"')
                    .ok_or_else(|| Token(rest, at).error("this `\"` is never closed"))?
            }
            Some(':') if rest.starts_with(":=") => 2,
            Some(':' | '=' | '.') => 1,
            Some(_) => rest
                .find(|c: char| c.is_whitespace() || ",:=.#\"".contains(c))
                .unwrap_or(rest.len()),
        };
        tokens.push(Token(&rest[..length], at));
        rest = &rest[length..];
    }
}
