//! From the bytes of a file to its text, whatever an editor saved it as.

use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};

use crate::{Diagnostic, LineIndex, Phase, Source};

/// Spans are 32 bits wide, and every stage file holds its source.
const LARGEST_SOURCE: usize = 64 << 20;

impl Source {
    /// The text of a file in UTF-8, UTF-16 or Windows-1252, with or without a byte-order mark.
    pub fn decode(name: &str, bytes: &[u8]) -> Result<Source, Box<Diagnostic>> {
        if bytes.len() > LARGEST_SOURCE {
            let message =
                format!("`{name}` passes the limit of {} MiB for a source", LARGEST_SOURCE >> 20);
            return Err(Diagnostic::error(Phase::Limit, message).into());
        }
        let (encoding, mark) = Encoding::for_bom(bytes).unwrap_or_else(|| (unmarked(bytes), 0));
        let refusal = |why: String| Diagnostic::error(Phase::File, format!("`{name}` {why}"));
        if encoding == WINDOWS_1252 {
            if let Some(line) = line_of_stray_byte(bytes) {
                let error =
                    refusal(format!("looks like UTF-8, but line {line} has a byte that is not"));
                return Err(error
                    .hint("type that character again, and save the file as UTF-8")
                    .into());
            } else if let Some(line) = line_of_foreign_epsilon(bytes) {
                let why =
                    format!("is not UTF-8, and line {line} may hold an `ε` of another encoding");
                return Err(refusal(why).hint("save the file as UTF-8").into());
            }
        }
        match encoding.decode_without_bom_handling_and_without_replacement(&bytes[mark..]) {
            Some(text) if encoding == UTF_8 || !text.contains('\0') => Ok(Source::new(name, text)),
            Some(_) => Err(refusal("is not text: it holds a zero byte".into()).into()),
            None => {
                Err(refusal(format!("starts as {} text, but does not go on so", encoding.name()))
                    .into())
            }
        }
    }

    /// The text of a file if each zero in it is a character, and no sign of UTF-16 or of a file that
    /// is not text. `None` if that text would hold no zero.
    pub fn decode_with_zeros(name: &str, bytes: &[u8]) -> Option<Source> {
        if bytes.len() > LARGEST_SOURCE || !bytes.contains(&0) {
            return None;
        }
        let (encoding, mark) = Encoding::for_bom(bytes).unwrap_or_else(|| (narrow(bytes), 0));
        if encoding == WINDOWS_1252 && line_of_stray_byte(bytes).is_some() {
            return None;
        }
        let text = encoding.decode_without_bom_handling_and_without_replacement(&bytes[mark..])?;
        text.contains('\0').then(|| Source::new(name, text))
    }
}

/// Read as Windows-1252, such a text would have all its other accents and symbols garbled.
fn line_of_stray_byte(bytes: &[u8]) -> Option<u32> {
    let (mut whole, mut broken) = (0, 0);
    for chunk in bytes.utf8_chunks() {
        whole += chunk.valid().chars().filter(|it| !it.is_ascii()).count();
        broken += usize::from(!chunk.invalid().is_empty());
    }
    let start = bytes.utf8_chunks().next().filter(|_| whole >= broken)?.valid();
    Some(LineIndex::new(start).position(start.len() as u32).line)
}

/// In a rule of a grammar or an automaton, a garbled `ε` would pass for one more symbol.
fn line_of_foreign_epsilon(bytes: &[u8]) -> Option<u32> {
    // In the Greek, Chinese, Japanese and Korean code pages of Windows, read as Windows-1252.
    const EPSILONS: [&str; 4] = ["å", "¦Å", "ƒÃ", "¥å"];
    let text = WINDOWS_1252.decode_without_bom_handling(bytes).0;
    let has_epsilon = |line: &&str| {
        let rule = line.split('#').next().unwrap_or_default();
        let is_rule = rule.contains(['>', '|']) || rule.contains("::=");
        let is_prose = ["//", "/*", "(*", "\""].iter().any(|opening| rule.contains(opening));
        let mut words = rule.split(|it: char| it.is_whitespace() || "|,>".contains(it));
        is_rule && !is_prose && words.any(|word| EPSILONS.contains(&word))
    };
    let lines = text.split("\r\n").flat_map(|part| part.split(['\n', '\r']));
    lines.zip(1..).find(|it| has_epsilon(&it.0)).map(|it| it.1)
}

fn unmarked(bytes: &[u8]) -> &'static Encoding {
    // In UTF-16, every other byte of a mostly ASCII text is zero.
    let mostly_zero = |first| {
        4 * bytes.iter().skip(first).step_by(2).filter(|&&it| it == 0).count() > bytes.len()
    };
    let may_be_wide = bytes.len() >= 6 && bytes.len().is_multiple_of(2) && bytes.contains(&0);
    if may_be_wide && mostly_zero(1) {
        UTF_16LE
    } else if may_be_wide && mostly_zero(0) {
        UTF_16BE
    } else {
        narrow(bytes)
    }
}

fn narrow(bytes: &[u8]) -> &'static Encoding {
    if str::from_utf8(bytes).is_ok() { UTF_8 } else { WINDOWS_1252 }
}

#[cfg(test)]
mod tests {
    use crate::Source;

    #[test]
    fn windows_1252_is_read_unless_that_would_be_a_guess() {
        let text = |bytes| Source::decode("g", bytes).map(|it| it.text).map_err(|it| it.message);
        assert_eq!(text(b"S -> caf\xE9 # \xE5").as_deref(), Ok("S -> café # å"));
        assert!(
            text(b"S -> a\nS -> \xE5\r\n").is_err_and(|it| it.contains("line 2 may hold an `ε`"))
        );
        assert!(text(b"S -> \xCE\xB5\n# \xE9\n").is_err_and(|it| it.contains("line 2 has a byte")));
        assert_eq!(text(b"a | b (* for \xE5 se *)").as_deref(), Ok("a | b (* for å se *)"));
    }
}
