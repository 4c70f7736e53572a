//! Constants, as OCaml's toplevel writes them.

use crate::numbers;

/// With 12 digits, or 15 or 18 if fewer would read back as another number.
pub fn float(number: f64) -> String {
    let sign = if number.is_sign_negative() { "-" } else { "" };
    let size = number.abs();
    match numbers::special(number) {
        Some(name) if number.is_nan() => name.to_owned(),
        Some(_) => if number < 0.0 { "neg_infinity" } else { "infinity" }.to_owned(),
        None => {
            let exact = [12, 15]
                .map(|digits| numbers::general(size, digits))
                .into_iter()
                .find(|text| text.parse() == Ok(size));
            format!(
                "{sign}{}",
                numbers::with_point(exact.unwrap_or_else(|| numbers::general(size, 18)))
            )
        }
    }
}

/// With OCaml's escapes. A byte that is not part of a printable character is three decimal digits.
pub fn quoted(bytes: &[u8], quote: char) -> String {
    let numbered =
        |bytes: &[u8]| String::from_iter(bytes.iter().map(|byte| format!("\\{byte:03}")));
    let mut text = String::from(quote);
    for chunk in bytes.utf8_chunks() {
        for character in chunk.valid().chars() {
            match character {
                '\n' => text += "\\n",
                '\r' => text += "\\r",
                '\u{8}' => text += "\\b",
                '\t' => text += "\\t",
                c if c == quote || c == '\\' => text.extend(['\\', c]),
                c if c.is_control() => text += &numbered(c.to_string().as_bytes()),
                c => text.push(c),
            }
        }
        text += &numbered(chunk.invalid());
    }
    text.push(quote);
    text
}
