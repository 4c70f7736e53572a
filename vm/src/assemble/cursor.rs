//! Reading the words of one line.

use super::{AssemblyError, Result};
use crate::bytecode::Place;

/// An error quotes this many characters of a word. Looking ahead makes errors too, so it must be cheap.
const LONGEST_QUOTED: usize = 40;

#[derive(Clone)]
pub(super) struct Cursor<'a> {
    /// What is left of the line, with no space in front.
    rest: &'a str,
    /// Where the line ends in the whole text.
    end: usize,
    /// What was read last.
    pub(super) last: Place,
}

impl<'a> Cursor<'a> {
    /// The lines that hold more than a comment.
    pub(super) fn lines(text: &'a str) -> Vec<Cursor<'a>> {
        let mut start = 0;
        let lines = text.split(['\n', '\r']).map(|line| {
            start += line.len() + 1;
            Cursor { rest: line.trim_start(), end: start - 1, last: Place::default() }
        });
        lines.filter(|line| !line.is_at_end()).collect()
    }

    pub(super) fn offset(&self) -> u32 {
        (self.end - self.rest.len()) as u32
    }

    fn take(&mut self, length: usize) -> &'a str {
        let (taken, rest) = self.rest.split_at(length);
        self.last = Place { start: self.offset(), end: self.offset() + length as u32 };
        self.rest = rest.trim_start();
        taken
    }

    fn run(&self, belongs: impl Fn(char) -> bool) -> &'a str {
        &self.rest[..self.rest.find(|c| !belongs(c)).unwrap_or(self.rest.len())]
    }

    fn next_word(&self) -> &'a str {
        self.run(|c| !c.is_whitespace() && !"`\"();".contains(c))
    }

    pub(super) fn next_identifier(&self) -> &'a str {
        if self.rest.starts_with(|c: char| c.is_alphabetic() || c == '_') {
            self.run(|c| c.is_alphanumeric() || "_'".contains(c))
        } else {
            ""
        }
    }

    pub(super) fn is_at_end(&self) -> bool {
        self.rest.is_empty() || self.is_at(";")
    }

    pub(super) fn is_at(&self, symbol: &str) -> bool {
        self.rest.starts_with(symbol)
    }

    pub(super) fn is_at_digit(&self) -> bool {
        self.rest.starts_with(|c: char| c.is_ascii_digit())
    }

    pub(super) fn end(&self) -> Result<()> {
        if self.is_at_end() { Ok(()) } else { Err(self.expected("the end of the line")) }
    }

    pub(super) fn accept(&mut self, symbol: &str) -> bool {
        let is_there = self.is_at(symbol);
        if is_there {
            self.take(symbol.len());
        }
        is_there
    }

    pub(super) fn keyword(&mut self, keyword: &str) -> bool {
        self.next_identifier() == keyword && self.accept(keyword)
    }

    pub(super) fn expect(&mut self, symbol: &str) -> Result<()> {
        if self.accept(symbol) { Ok(()) } else { Err(self.expected(&format!("`{symbol}`"))) }
    }

    /// The name of a segment or a global.
    pub(super) fn word(&mut self) -> Result<String> {
        self.name(self.next_word())
    }

    pub(super) fn identifier(&mut self) -> Result<String> {
        self.name(self.next_identifier())
    }

    /// The name of a global where it is declared, so that `x: int` will do as well as `x : int`.
    pub(super) fn word_and_colon(&mut self) -> Result<String> {
        let word = self.next_word();
        let is_apart = self.rest[word.len()..].trim_start().starts_with(':');
        let name =
            self.name(if is_apart { word } else { word.split(':').next().unwrap_or(word) })?;
        let place = self.last;
        self.expect(":")?;
        self.last = place;
        Ok(name)
    }

    fn name(&mut self, plain: &str) -> Result<String> {
        match plain {
            "" if self.is_at("`") => Ok(String::from_utf8_lossy(&self.quoted('`')?).into_owned()),
            "" => Err(self.expected("a name")),
            _ => Ok(self.take(plain.len()).to_owned()),
        }
    }

    /// A number or a name in front of an instruction.
    pub(super) fn label(&mut self) -> Option<&'a str> {
        let label = if self.is_at_digit() {
            self.run(|c| c.is_ascii_digit())
        } else {
            self.next_identifier()
        };
        let has_colon = self.rest[label.len()..].trim_start().starts_with(':');
        if label.is_empty() || !(has_colon || self.is_at_digit()) {
            return None;
        }
        self.take(label.len());
        let place = self.last;
        self.accept(":");
        self.last = place;
        // A jump names a number by its value.
        Some(&label[label.find(|c| c != '0').unwrap_or(0)..])
    }

    pub(super) fn number<T: std::str::FromStr>(&mut self, what: &str) -> Result<T> {
        let sign = usize::from(self.is_at("-"));
        let length = sign
            + self.rest[sign..]
                .find(|c: char| !c.is_ascii_digit())
                .unwrap_or(self.rest.len() - sign);
        let number = self.rest[..length].parse().map_err(|_| self.expected(what))?;
        self.take(length);
        Ok(number)
    }

    /// Reads a number that counts from 1, and gives one that counts from 0.
    pub(super) fn position(&mut self) -> Result<u32> {
        Ok(self.number::<std::num::NonZeroU32>("a position, counted from 1")?.get() - 1)
    }

    /// The bits of a float, if one comes next.
    pub(super) fn float(&mut self) -> Option<u64> {
        let word = self.next_word();
        let bits = match word.strip_prefix("nan:0x") {
            Some(digits) => u64::from_str_radix(digits, 16).ok()?,
            None if word.ends_with("inf") || word.contains(['.', 'e']) => {
                word.parse::<f64>().ok()?.to_bits()
            }
            None => return None,
        };
        self.take(word.len());
        Some(bits)
    }

    pub(super) fn quoted(&mut self, quote: char) -> Result<Vec<u8>> {
        let mut rest = self
            .rest
            .strip_prefix(quote)
            .ok_or_else(|| self.expected(&format!("`{quote}`")))?
            .as_bytes();
        let mut bytes = Vec::new();
        loop {
            let (byte, length) = match *rest {
                [] => {
                    return Err(self
                        .error_ahead(self.rest.len(), format!("this `{quote}` is never closed")));
                }
                [end, ..] if end == quote as u8 => break,
                [b'\\', b'n', ..] => (Some(b'\n'), 2),
                [b'\\', b'r', ..] => (Some(b'\r'), 2),
                [b'\\', b't', ..] => (Some(b'\t'), 2),
                [b'\\', b'b', ..] => (Some(8), 2),
                [b'\\', byte @ (b'\\' | b'"' | b'\'' | b'`'), ..] => (Some(byte), 2),
                [b'\\', ..] => {
                    (rest.get(1..4).and_then(|digits| str::from_utf8(digits).ok()?.parse().ok()), 4)
                }
                [byte, ..] => (Some(byte), 1),
            };
            bytes.push(byte.ok_or_else(|| {
                self.error_ahead(
                    self.rest.len(),
                    "a `\\` is followed by one of `n r t b \\ \" '`, or by three digits".into(),
                )
            })?);
            rest = &rest[length..];
        }
        self.take(self.rest.len() - rest.len() + 1);
        Ok(bytes)
    }

    pub(super) fn expected(&self, what: &str) -> AssemblyError {
        if self.is_at_end() {
            return self.error_behind(format!("expected {what} after this"));
        }
        let word = self.rest.chars().take_while(|c| !c.is_whitespace());
        let found = String::from_iter(word.take(LONGEST_QUOTED));
        self.error_ahead(found.len(), format!("expected {what}, but found `{found}`"))
    }

    pub(super) fn error_behind(&self, message: String) -> AssemblyError {
        AssemblyError::new(message, self.last)
    }

    fn error_ahead(&self, length: usize, message: String) -> AssemblyError {
        let start = self.offset();
        AssemblyError::new(message, Place { start, end: start + length as u32 })
    }
}
