//! Names and constants, written so that they can be read back.

use std::borrow::Cow;

use etape_native::literals::quoted;
use etape_pasted::plain_form;

/// Words that mean something else in a type.
const TYPE_WORDS: [&str; 10] =
    ["array", "bool", "char", "float", "int", "never", "ref", "string", "tuple", "unit"];
/// Words that mean something else after `build`.
const BUILD_WORDS: [&str; 6] = ["Array", "Pair", "Tuple", "false", "inf", "true"];

/// The name of a segment or a global, between backticks unless it is one word.
pub(super) fn word(name: &str) -> Cow<'_, str> {
    let breaks = |c: char| c.is_whitespace() || c.is_control() || "`\"();".contains(c);
    let plain = !(name.is_empty() || name.contains(breaks) || looks_pasted(name));
    if plain { name.into() } else { backticked(name) }
}

/// The name of a constructor, a field or a method, between backticks unless it is an identifier.
pub(super) fn identifier(name: &str) -> Cow<'_, str> {
    let plain = name.starts_with(|c: char| c.is_alphabetic() || c == '_')
        && name.chars().all(|c| c.is_alphanumeric() || "_'".contains(c))
        && !looks_pasted(name);
    if plain { name.into() } else { backticked(name) }
}

/// The name of a class or a data type.
pub(super) fn type_name(name: &str) -> Cow<'_, str> {
    if TYPE_WORDS.contains(&name) { backticked(name) } else { identifier(name) }
}

/// The name of a class, once it is written as a type, for `build`.
pub(super) fn built_class(name: &str) -> Cow<'_, str> {
    if BUILD_WORDS.contains(&name) { backticked(name) } else { name.into() }
}

fn looks_pasted(name: &str) -> bool {
    name.contains(|character| plain_form(character).is_some())
}

fn backticked(name: &str) -> Cow<'static, str> {
    quoted(name.as_bytes(), '`').into()
}

pub(super) fn float(bits: u64) -> String {
    match f64::from_bits(bits) {
        number if !number.is_nan() => format!("{number:?}"),
        _ => format!("nan:{bits:#x}"),
    }
}

pub(crate) fn quoted_char(byte: u8) -> String {
    quoted(&[byte], '\'')
}

pub(crate) fn quoted_string(bytes: &[u8]) -> String {
    quoted(bytes, '"')
}
