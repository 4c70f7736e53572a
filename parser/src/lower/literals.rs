//! The values of constants, written as in OCaml.

use etape_ast::Literal;
use etape_grammar::Node;
use etape_lexer::{Phase, Span};

use super::{Lowering, Word, core, token};

impl Lowering<'_> {
    pub(super) fn literal(&mut self, it: Node<'_>, is_negated: bool) -> Literal {
        match core::Literal::of(it) {
            core::Literal::Unit => Literal::Unit,
            core::Literal::Number => Literal::Int(self.number(token(it, 0), is_negated)),
            core::Literal::Float => {
                let text = self.written(token(it, 0));
                let value = text.replace('_', "").parse::<f64>().unwrap_or_else(|_| {
                    self.malformed(it.span(), format!("`{text}` is not a number"))
                });
                Literal::Float(if is_negated { -value } else { value }.to_bits())
            }
            core::Literal::Char => Literal::Char(self.character(token(it, 0))),
            core::Literal::String => Literal::String(self.string(token(it, 0))),
        }
    }

    fn number(&mut self, word: Word, is_negated: bool) -> i64 {
        let span = word.span;
        let text = self.written(word);
        let digits = text.replace('_', "").to_ascii_lowercase();
        let prefixed = [("0x", 16), ("0o", 8), ("0b", 2)]
            .into_iter()
            .find_map(|(prefix, radix)| Some((digits.strip_prefix(prefix)?, radix)));
        let (digits, radix) = prefixed.unwrap_or((&digits, 10));
        if digits.is_empty() || !digits.chars().all(|digit| digit.is_digit(radix)) {
            return self.malformed(span, format!("`{text}` is not a number"));
        }
        // Other bases may use the sign bit. As in OCaml, so may the one decimal that is `min_int`.
        let most = if radix == 10 { 1 << 62 } else { i64::MAX };
        match i64::from_str_radix(digits, radix).ok().filter(|&value| value <= most) {
            Some(value) => (if is_negated { -value } else { value }) << 1 >> 1,
            None => {
                self.report(Phase::Type, span, integer_too_large());
                0
            }
        }
    }

    pub(super) fn character(&mut self, word: Word) -> u8 {
        match self.unescape(word, false)[..] {
            [byte] => byte,
            [] => 0,
            _ => self.malformed(
                word.span,
                format!(
                    "{} takes several bytes, and a `char` holds one; use a string",
                    self.written(word)
                ),
            ),
        }
    }

    fn string(&mut self, word: Word) -> Vec<u8> {
        let text = self.written(word);
        match text.find('|').filter(|_| text.starts_with('{')) {
            Some(bar) => {
                let inside = text.get(bar + 1..text.len().saturating_sub(bar + 1));
                inside.unwrap_or_default().replace("\r\n", "\n").replace('\r', "\n").into()
            }
            None => self.unescape(word, true),
        }
    }

    /// The bytes between the quotes; none after an error.
    fn unescape(&mut self, word: Word, is_string: bool) -> Vec<u8> {
        let text = self.written(word).as_bytes();
        let mut rest = text.get(1..text.len().saturating_sub(1)).unwrap_or_default();
        let mut bytes = Vec::new();
        while let Some((&byte, after)) = rest.split_first() {
            rest = after;
            // A line end means the same however the file was saved.
            if byte == b'\r' {
                rest = rest.strip_prefix(b"\n").unwrap_or(rest);
                bytes.push(b'\n');
                continue;
            }
            if byte != b'\\' {
                bytes.push(byte);
                continue;
            }
            let start = text.len() - rest.len() - 2;
            match escape(rest, is_string, &mut bytes) {
                Ok(Some(length)) => rest = &rest[length..],
                Ok(None) if is_string => bytes.push(byte),
                Ok(None) => {
                    return self.malformed(
                        word.span,
                        format!("{} has no such escape", self.written(word)),
                    );
                }
                Err(length) => {
                    let escape = String::from_utf8_lossy(&text[start..][..=length]);
                    let start = word.span.start + start as u32;
                    let span = match word.literal {
                        Some(_) => word.span,
                        None => Span::new(start, start + 1 + length as u32),
                    };
                    return self.malformed(span, format!("the escape `{escape}` is out of range"));
                }
            }
        }
        bytes
    }

    fn malformed<T: Default>(&mut self, span: Span, message: String) -> T {
        self.report(Phase::Lexical, span, message);
        T::default()
    }
}

pub(super) fn integer_too_large() -> String {
    let (least, most) = (Literal::MIN_INT, Literal::MAX_INT);
    format!("this integer is too large: `int` goes from {least} to {most}")
}

/// Decodes what follows a backslash, and gives its length. `None` if it is no escape, which a
/// string keeps as it stands. The error is the length of one that is out of range.
fn escape(text: &[u8], is_string: bool, bytes: &mut Vec<u8>) -> Result<Option<usize>, usize> {
    let number = |digits: std::ops::Range<usize>, radix| {
        let digits = str::from_utf8(text.get(digits)?)
            .ok()
            .filter(|digits| digits.chars().all(|digit| digit.is_digit(radix)))?;
        u32::from_str_radix(digits, radix).ok()
    };
    let (code, length) = match text {
        [plain @ (b'\\' | b'"' | b'\'' | b' '), ..] => (Some(u32::from(*plain)), 1),
        [b'n', ..] => (Some(10), 1),
        [b't', ..] => (Some(9), 1),
        [b'r', ..] => (Some(13), 1),
        [b'b', ..] => (Some(8), 1),
        [b'x', ..] => (number(1..3, 16), 3),
        [b'o', ..] => (number(1..4, 8), 4),
        [b'\n' | b'\r', ..] if is_string => {
            let line_end = if text.starts_with(b"\r\n") { 2 } else { 1 };
            return Ok(Some(
                line_end + text[line_end..].iter().take_while(|byte| b" \t".contains(byte)).count(),
            ));
        }
        [b'u', b'{', ..] if is_string => {
            let digits = text[2..].iter().take_while(|byte| byte.is_ascii_hexdigit()).count();
            let end = 2 + digits;
            if digits == 0 || text.get(end) != Some(&b'}') {
                return Ok(None);
            }
            let code = number(2..end, 16).filter(|_| digits <= 6).ok_or(end + 1)?;
            bytes.extend(char::from_u32(code).ok_or(end + 1)?.to_string().bytes());
            return Ok(Some(end + 1));
        }
        _ => (number(0..3, 10), 3),
    };
    let Some(code) = code else { return Ok(None) };
    bytes.push(u8::try_from(code).map_err(|_| length)?);
    Ok(Some(length))
}
