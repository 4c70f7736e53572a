//! One conversion of `Printf`.

use crate::{Native, literals, numbers};

/// No width or precision may pass this.
const WIDEST: u64 = 1 << 30;

pub(crate) struct Style<'a> {
    flags: &'a [u8],
    letter: u8,
    /// Negative for a text that stands on the left.
    width: i64,
    precision: Option<usize>,
}

impl<'a> Style<'a> {
    /// `None` if the width or the precision is too large.
    pub(crate) fn new(style: &'a [u8], width: i64, precision: i64) -> Option<Self> {
        let (&letter, flags) = style.split_last().unwrap_or((&b's', &[]));
        let precision =
            if precision == Native::NO_PRECISION { None } else { Some(precision.unsigned_abs()) };
        let width = if flags.contains(&b'-') { -width.abs() } else { width };
        if width.unsigned_abs().max(precision.unwrap_or(0)) > WIDEST {
            return None;
        }
        Some(Style { flags, letter, width, precision: precision.map(|digits| digits as usize) })
    }

    pub(crate) fn int(&self, number: i64, text: &mut Vec<u8>) {
        if self.flags.is_empty()
            && self.letter == b'd'
            && self.width == 0
            && self.precision.is_none()
        {
            return numbers::write_int(number, text);
        }
        let bits = number as u64 & (u64::MAX >> 1);
        let is_marked = self.has(b'#') && number != 0;
        let (prefix, mut digits) = match self.letter {
            b'x' => (if is_marked { "0x" } else { "" }, format!("{bits:x}")),
            b'X' => (if is_marked { "0X" } else { "" }, format!("{bits:X}")),
            b'o' => ("", if is_marked { format!("0{bits:o}") } else { format!("{bits:o}") }),
            b'u' => ("", bits.to_string()),
            _ => (self.sign(number < 0), number.unsigned_abs().to_string()),
        };
        if is_marked && b"diu".contains(&self.letter) {
            for at in (1..digits.len()).rev().skip(2).step_by(3) {
                digits.insert(at, '_');
            }
        }
        let zeros = "0".repeat(self.precision.unwrap_or(0).saturating_sub(digits.len()));
        self.pad(
            prefix,
            (zeros + &digits).as_bytes(),
            self.has(b'0') && self.precision.is_none(),
            text,
        );
    }

    pub(crate) fn float(&self, number: f64, text: &mut Vec<u8>) {
        let size = number.abs();
        let precision = self.precision.unwrap_or(6);
        let mut sign = self.sign(number.is_sign_negative());
        let mut digits = match (numbers::special(number), self.letter) {
            (Some(_), b'F') => {
                sign = "";
                literals::float(number)
            }
            (Some(name), _) => name.to_owned(),
            (None, b'F') if self.has(b'#') => numbers::hexadecimal(size, self.precision),
            (None, b'F') => {
                numbers::with_point(numbers::general(size, self.precision.unwrap_or(12)))
            }
            (None, b'e' | b'E') => numbers::scientific(size, precision),
            (None, b'g' | b'G') => numbers::general(size, precision),
            (None, _) => numbers::fixed(size, precision),
        };
        if b"EG".contains(&self.letter) {
            digits.make_ascii_uppercase();
        }
        self.pad(sign, digits.as_bytes(), self.has(b'0'), text);
    }

    pub(crate) fn string(&self, string: &[u8], text: &mut Vec<u8>) {
        if self.letter == b'S' {
            let mut quoted = Vec::new();
            quote(string, b'"', &mut quoted);
            self.pad("", &quoted, false, text);
        } else {
            self.pad("", string, false, text);
        }
    }

    /// OCaml accepts a width here, and ignores it.
    pub(crate) fn char(&self, byte: u8, text: &mut Vec<u8>) {
        if self.letter == b'C' { quote(&[byte], b'\'', text) } else { text.push(byte) }
    }

    fn has(&self, flag: u8) -> bool {
        self.flags.contains(&flag)
    }

    fn sign(&self, is_negative: bool) -> &'static str {
        let signs = [("-", is_negative), ("+", self.has(b'+')), (" ", self.has(b' '))];
        signs.iter().find(|sign| sign.1).map_or("", |sign| sign.0)
    }

    fn pad(&self, prefix: &str, body: &[u8], with_zeros: bool, text: &mut Vec<u8>) {
        let missing =
            (self.width.unsigned_abs() as usize).saturating_sub(prefix.len() + body.len());
        let (before, zeros, after) = match (self.width < 0, with_zeros) {
            (true, _) => (0, 0, missing),
            (false, true) => (0, missing, 0),
            (false, false) => (missing, 0, 0),
        };
        text.extend(
            std::iter::repeat_n(b' ', before)
                .chain(prefix.bytes())
                .chain(std::iter::repeat_n(b'0', zeros)),
        );
        text.extend_from_slice(body);
        text.extend(std::iter::repeat_n(b' ', after));
    }
}

fn quote(bytes: &[u8], mark: u8, text: &mut Vec<u8>) {
    text.push(mark);
    for &byte in bytes {
        escape(byte, mark, text);
    }
    text.push(mark);
}

/// A byte as it is written between these quotation marks.
pub(crate) fn escape(byte: u8, mark: u8, text: &mut Vec<u8>) {
    match byte {
        b'\n' => text.extend(b"\\n"),
        b'\t' => text.extend(b"\\t"),
        b'\r' => text.extend(b"\\r"),
        8 => text.extend(b"\\b"),
        _ if byte == b'\\' || byte == mark => text.extend([b'\\', byte]),
        b' '..=b'~' => text.push(byte),
        _ => text.extend(format!("\\{byte:03}").bytes()),
    }
}
