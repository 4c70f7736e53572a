//! Cuts text into tokens: the longest match wins, then the token declared first.

use super::error::{Error, Problem};
use super::kinds::{KINDS, State, TokenKind};
use super::lexer_tables::{FIRST_STATE, STARTS, extent, switch};
use super::matcher::{Match, Matcher};
use super::token::{Position, Token};

/// As an iterator, it gives every token, ignored or not, up to the end or the first error.
pub struct Lexer<'s> {
    source: &'s str,
    matcher: Matcher<'s>,
    position: Position,
    state: State,
    /// The states that `Push` has left, each with where the token that did so starts and ends.
    suspended: Vec<(State, Position, usize)>,
    has_failed: bool,
}

/// Where a token ends, given the text that its expression matched.
pub(super) enum Extent {
    Match,
    /// After this many characters. The rest was a look-ahead.
    First(usize),
    /// Before this many last characters, which were a look-ahead.
    AllBut(usize),
    /// After the first mirror image of the match.
    Fenced,
}

/// What a token does to the state.
pub(super) enum Switch {
    Stay,
    Go(State),
    Push(State),
    Pop,
}

impl<'s> Lexer<'s> {
    pub fn new(source: &'s str) -> Self {
        Self {
            source,
            matcher: Matcher::new(source),
            position: Position { offset: 0, line: 1, column: 1 },
            state: FIRST_STATE,
            suspended: Vec::new(),
            has_failed: false,
        }
    }

    /// The whole text.
    pub fn source(&self) -> &'s str {
        self.source
    }

    /// Where the next token starts.
    pub fn position(&self) -> Position {
        self.position
    }

    /// The state in which the next token is read.
    pub fn state(&self) -> State {
        self.state
    }

    pub fn set_state(&mut self, state: State) {
        self.state = state;
    }

    /// The next token, ignored or not. After the last, it is [`TokenKind::EndOfInput`].
    pub fn next_token(&mut self) -> Result<Token<'s>, Error> {
        let (kind, position) = self.advance().map_err(|error| *error)?;
        Ok(self.token(kind, position))
    }

    /// The token that was just passed, given where it starts.
    #[inline(always)]
    pub(super) fn token(&self, kind: TokenKind, position: Position) -> Token<'s> {
        let text = &self.source[position.offset as usize..self.position.offset as usize];
        Token { kind, text: text.into(), position }
    }

    /// Passes one token, and gives its kind and where it starts. Errors are boxed to keep it quick.
    #[inline(always)]
    pub(super) fn advance(&mut self) -> Result<(TokenKind, Position), Box<Error>> {
        let position = self.position;
        let start = position.offset as usize;
        let mut found = match self.matcher.longest(STARTS[self.state as usize], start) {
            Ok(found) => found,
            Err(stop) => return self.stop_at(stop).map(|()| (TokenKind::EndOfInput, position)),
        };
        let kind = KINDS[found.kind].kind;
        if !matches!(extent(kind), Extent::Match) {
            found = Match { end: self.end_of(kind, found.end)?, is_plain: false, ..found };
        }
        if found.end >= u32::MAX as usize {
            return Err(Box::new(Error { position, problem: Problem::TooLarge }));
        }
        match switch(self.state, kind) {
            Switch::Stay => {}
            Switch::Go(state) => self.state = state,
            Switch::Push(state) => {
                self.suspended.push((self.state, position, found.end));
                self.state = state;
            }
            Switch::Pop => match self.suspended.pop() {
                Some((state, ..)) => self.state = state,
                None => return Err(self.error(Problem::ClosesNothing, position, found.end)),
            },
        }
        if found.is_plain {
            self.position.column += (found.end - start) as u32;
        } else {
            self.count_lines(found.end);
        }
        self.position.offset = found.end as u32;
        Ok((kind, position))
    }

    fn count_lines(&mut self, end: usize) {
        let bytes = self.source.as_bytes();
        let Position { offset, mut line, mut column } = self.position;
        for (at, &byte) in bytes[..end].iter().enumerate().skip(offset as usize) {
            if byte == b'\n' || (byte == b'\r' && bytes.get(at + 1) != Some(&b'\n')) {
                (line, column) = (line + 1, 1);
            } else {
                // Only the first byte of a character counts.
                column += u32::from(byte & 0xC0 != 0x80);
            }
        }
        self.position = Position { offset, line, column };
    }

    /// Nothing matches, and the DFA ran to `stop`. That is right only at the end of the text.
    #[cold]
    fn stop_at(&self, stop: usize) -> Result<(), Box<Error>> {
        if (self.position.offset as usize) < self.source.len() {
            let obstacle = self.source[stop..].chars().next().map_or(0, char::len_utf8);
            return Err(self.error(Problem::NoToken, self.position, stop + obstacle));
        }
        match self.suspended.first() {
            Some(&(_, opening, end)) => Err(self.error(Problem::NeverClosed, opening, end)),
            None => Ok(()),
        }
    }

    /// Where a token ends whose expression matched up to `end`.
    fn end_of(&self, kind: TokenKind, end: usize) -> Result<usize, Box<Error>> {
        let start = self.position.offset as usize;
        let matched = &self.source[start..end];
        let lengths = matched.chars().map(char::len_utf8);
        match extent(kind) {
            Extent::Match => Ok(end),
            Extent::First(count) => Ok(start + lengths.take(count).sum::<usize>()),
            Extent::AllBut(count) => Ok(end - lengths.rev().take(count).sum::<usize>()),
            Extent::Fenced => {
                let closing = mirror(matched);
                let distance = self.source[end..].find(&closing);
                let never_closed = || self.error(Problem::NeverClosed, self.position, end);
                Ok(end + distance.ok_or_else(never_closed)? + closing.len())
            }
        }
    }

    #[cold]
    fn error(&self, problem: fn(String) -> Problem, position: Position, end: usize) -> Box<Error> {
        let text = &self.source[position.offset as usize..end];
        Box::new(Error { position, problem: problem(text.into()) })
    }
}

impl<'s> Iterator for Lexer<'s> {
    type Item = Result<Token<'s>, Error>;

    fn next(&mut self) -> Option<Self::Item> {
        if self.has_failed {
            return None;
        }
        let next = self.next_token();
        self.has_failed = next.is_err();
        Some(next).filter(|next| !matches!(next, Ok(Token { kind: TokenKind::EndOfInput, .. })))
    }
}

/// The text that closes a fence: its two ends change places and face the other way.
fn mirror(opening: &str) -> String {
    let flip = |end: char| "([{<>}])".find(end).map_or(end, |at| char::from(b")]}><{[("[at]));
    let mut middle = opening.chars();
    let (first, last) = (middle.next().map(flip), middle.next_back().map(flip));
    last.into_iter().chain(middle).chain(first).collect()
}
