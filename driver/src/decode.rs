//! From the bytes of a file to its text, whatever an editor saved it as.

use encoding_rs::{Encoding, UTF_16BE, UTF_16LE, WINDOWS_1252};
use etape_lexer::{Diagnostic, Phase, Source};

use crate::Failure;

/// Spans are 32 bits wide, and every stage file holds its source.
const LARGEST_SOURCE: usize = 64 << 20;

/// Reads UTF-8, UTF-16 and Windows-1252, with or without a byte-order mark.
pub(crate) fn decode(name: &str, bytes: &[u8]) -> Result<Source, Failure> {
    if bytes.len() > LARGEST_SOURCE {
        let message =
            format!("`{name}` passes the limit of {} MiB for a source", LARGEST_SOURCE >> 20);
        return Err(Diagnostic::error(Phase::Limit, message).into());
    }
    let (encoding, mark) = Encoding::for_bom(bytes).unwrap_or_else(|| (unmarked(bytes), 0));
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
