//! From the bytes of a file to its text, whatever an editor saved it as.

use encoding_rs::{Encoding, UTF_16BE, UTF_16LE, WINDOWS_1252};
use etape_lexer::{Diagnostic, Phase, Source};

use crate::Failure;

/// Spans are 32 bits wide, and every stage file holds its source.
const LARGEST_SOURCE: usize = 64 << 20;

/// The text of a file in UTF-8, UTF-16 or Windows-1252, with or without a byte-order mark.
pub fn decode(name: &str, bytes: &[u8]) -> Result<Source, Failure> {
    if bytes.len() > LARGEST_SOURCE {
        let message =
            format!("`{name}` passes the limit of {} MiB for a source", LARGEST_SOURCE >> 20);
        return Err(Diagnostic::error(Phase::Limit, message).into());
    }
    let (encoding, mark) = Encoding::for_bom(bytes).unwrap_or_else(|| (unmarked(bytes), 0));
    if encoding == WINDOWS_1252 {
        refuse_damaged_utf8(name, bytes)?;
    }
    match encoding.decode_without_bom_handling_and_without_replacement(&bytes[mark..]) {
        Some(text) if encoding == encoding_rs::UTF_8 || !text.contains('\0') => {
            Ok(Source::new(name, text))
        }
        Some(_) => Err(Failure::file(format!("`{name}` is not text: it holds a zero byte"))),
        None => Err(Failure::file(format!(
            "`{name}` starts as {} text, but does not go on so",
            encoding.name()
        ))),
    }
}

/// Read as Windows-1252, such a text would have all its other accents and symbols garbled.
fn refuse_damaged_utf8(name: &str, bytes: &[u8]) -> Result<(), Failure> {
    let (mut whole, mut broken) = (0, 0);
    for chunk in bytes.utf8_chunks() {
        whole += chunk.valid().chars().filter(|it| !it.is_ascii()).count();
        broken += usize::from(!chunk.invalid().is_empty());
    }
    let Some(first) = bytes.utf8_chunks().next().filter(|_| whole >= broken) else { return Ok(()) };
    let line = 1 + first.valid().matches('\n').count();
    let message = format!("`{name}` looks like UTF-8, but line {line} has a byte that is not");
    Err(Failure::file(message).hint("type that character again, and save the file as UTF-8"))
}

/// For grammars and automata, where a garbled `ε` would pass for one more symbol.
pub(crate) fn decode_notation(name: &str, bytes: &[u8]) -> Result<Source, Failure> {
    // In the Greek, Chinese, Japanese and Korean code pages of Windows.
    const EPSILONS: [&[u8]; 4] = [b"\xE5", b"\xA6\xC5", b"\x83\xC3", b"\xA5\xE5"];
    let has_epsilon = |line: &[u8]| {
        let rule = line.split(|&byte| byte == b'#').next().unwrap_or_default();
        let mut words = rule.split(|byte| byte.is_ascii_whitespace() || b"|,>".contains(byte));
        words.any(|word| EPSILONS.contains(&word))
    };
    if Encoding::for_bom(bytes).is_none()
        && unmarked(bytes) == WINDOWS_1252
        && let Some(index) = bytes.split(|&byte| byte == b'\n').position(has_epsilon)
    {
        let line = index + 1;
        let message =
            format!("`{name}` is not UTF-8, and line {line} may hold an `ε` of another encoding");
        return Err(Failure::file(message).hint("save the file as UTF-8"));
    }
    decode(name, bytes)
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
    } else if str::from_utf8(bytes).is_ok() {
        encoding_rs::UTF_8
    } else {
        WINDOWS_1252
    }
}

#[cfg(test)]
mod tests {
    use super::{decode, decode_notation};

    #[test]
    fn windows_1252_is_read_unless_that_would_be_a_guess() {
        let text =
            |bytes| decode_notation("g", bytes).map(|it| it.text).map_err(|it| it.to_string());
        assert_eq!(text(b"S -> caf\xE9 # \xE5").as_deref(), Ok("S -> café # å"));
        assert!(
            text(b"S -> a\nS -> \xE5\r\n").is_err_and(|it| it.contains("line 2 may hold an `ε`"))
        );
        assert!(text(b"S -> \xCE\xB5\n# \xE9\n").is_err_and(|it| it.contains("line 2 has a byte")));
        assert!(decode("p", b"(* \xE5 *)").is_ok_and(|it| it.text == "(* å *)"));
    }
}
