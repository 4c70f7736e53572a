//! A place among the words of a grammar, with the small steps of recursive descent.

use etape_lexer::{Diagnostic, Phase, Span};

use super::syntax::{Count, Name};
use super::words::{Kind, Word};

pub(super) struct Cursor<'a> {
    words: Vec<Word<'a>>,
    next: usize,
    depth: usize,
}

pub(super) type Read<T> = Result<T, Diagnostic>;

/// Every later pass recurses on patterns and terms, so this bounds their stack too.
const MAX_NESTING: usize = 100;

impl<'a> Cursor<'a> {
    /// The last of `words` is the end.
    pub(super) fn new(words: Vec<Word<'a>>) -> Self {
        Self { words, next: 0, depth: 0 }
    }

    pub(super) fn peek(&self) -> Word<'a> {
        self.words[self.next]
    }

    pub(super) fn advance(&mut self) -> Word<'a> {
        let word = self.peek();
        self.next += usize::from(word.kind != Kind::End);
        word
    }

    /// Whether these keywords or signs come next.
    pub(super) fn at(&self, texts: &[&str]) -> bool {
        self.words[self.next..]
            .iter()
            .take(texts.len())
            .map(|word| word.text)
            .eq(texts.iter().copied())
    }

    pub(super) fn at_name(&self) -> bool {
        self.peek().kind == Kind::Name
    }

    pub(super) fn eat(&mut self, text: &str) -> bool {
        let present = self.at(&[text]);
        self.next += usize::from(present);
        present
    }

    pub(super) fn expect(&mut self, text: &str) -> Read<()> {
        if self.eat(text) { Ok(()) } else { Err(self.expected(&format!("`{text}`"))) }
    }

    /// Reads the `;` of a definition, which could also have gone on with `others`.
    pub(super) fn end_definition(&mut self, others: &str) -> Read<()> {
        if self.eat(";") {
            return Ok(());
        }
        let error = self.expected(&format!("{others} or `;`"));
        // Without its `;`, a definition swallows the name of the next one.
        Err(if self.at(&["="]) {
            error.hint("is the `;` missing before this definition?")
        } else {
            error
        })
    }

    pub(super) fn name(&mut self) -> Read<Name> {
        if !self.at_name() {
            return Err(self.expected("a name"));
        }
        let word = self.advance();
        Ok(Name { text: word.text.into(), span: word.span })
    }

    pub(super) fn at_quotation(&self) -> bool {
        self.peek().quotation().is_some()
    }

    /// A text in quotes, without them.
    pub(super) fn quotation(&mut self) -> Read<Name> {
        let text = self.peek().quotation().ok_or_else(|| self.expected("a text in quotes"))?;
        Ok(Name { text: text.into(), span: self.advance().span })
    }

    /// The name after `introducer`, if that comes next.
    pub(super) fn name_after(&mut self, introducer: &str) -> Read<Option<Name>> {
        self.eat(introducer).then(|| self.name()).transpose()
    }

    pub(super) fn count(&mut self) -> Count {
        let (optional, repeated) = match self.peek().text {
            "?" => (true, false),
            "*" => (true, true),
            "+" => (false, true),
            _ => return Count::ONE,
        };
        self.advance();
        Count { optional, repeated }
    }

    /// One item or more, with `separator` between them.
    pub(super) fn separated<T>(
        &mut self,
        separator: &str,
        mut item: impl FnMut(&mut Self) -> Read<T>,
    ) -> Read<Vec<T>> {
        let mut items = vec![item(self)?];
        while self.eat(separator) {
            items.push(item(self)?);
        }
        Ok(items)
    }

    /// Items, for as long as `starts` says that one comes next.
    pub(super) fn many<T>(
        &mut self,
        starts: impl Fn(&Self) -> bool,
        mut item: impl FnMut(&mut Self) -> Read<T>,
    ) -> Read<Vec<T>> {
        let mut items = Vec::new();
        while starts(self) {
            items.push(item(self)?);
        }
        Ok(items)
    }

    /// Reads something that may hold itself.
    pub(super) fn nested<T>(&mut self, read: impl FnOnce(&mut Self) -> Read<T>) -> Read<T> {
        if self.depth == MAX_NESTING {
            let message = format!("this is nested more deeply than the limit of {MAX_NESTING}");
            return Err(Diagnostic::error(Phase::Limit, message).at(self.peek().span, ""));
        }
        self.depth += 1;
        let result = read(self);
        self.depth -= 1;
        result
    }

    /// From the word at `start` to the last word read; just that word if nothing was read.
    pub(super) fn since(&self, start: Span) -> Span {
        let last = self.words[self.next.saturating_sub(1)].span;
        Span::new(start.start, last.end.max(start.end))
    }

    pub(super) fn expected(&self, what: &str) -> Diagnostic {
        let word = self.peek();
        let found = match word.kind {
            Kind::End => "the end of the grammar".into(),
            _ => format!("`{}`", word.text),
        };
        let message = format!("expected {what}, but found {found}");
        Diagnostic::error(Phase::Syntax, message).at(word.span, "")
    }
}
