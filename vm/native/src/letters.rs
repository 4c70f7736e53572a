//! Letters and their cases, in the scripts where Rust's Unicode tables and Java 17's agree.

use std::ops::RangeInclusive;

/// Left out within a script are the marks that Rust counts as letters, the letters that gained a
/// capital after Unicode 13, and those whose one-letter capital differs from their full one.
const KNOWN: [RangeInclusive<i64>; 16] = [
    // Latin, Greek and Cyrillic.
    0x0000..=0x019a,
    0x019c..=0x0263,
    0x0265..=0x0294,
    0x0296..=0x0344,
    0x0370..=0x052f,
    0x1e00..=0x1f7f,
    // Punctuation, currencies, arrows, mathematics, boxes and shapes.
    0x2000..=0x2070,
    0x20a0..=0x20cf,
    0x2190..=0x245f,
    0x2500..=0x2bff,
    // Kana, Han and Hangul.
    0x3040..=0x30ff,
    0x4e00..=0x9ffc,
    0xac00..=0xd7a3,
    // Surrogates and private use, the last of the plane, and emoji.
    0xd800..=0xf8ff,
    0xfff0..=0xffff,
    0x1f300..=0x1faff,
];

/// The result of the native `letter_kind`.
pub(crate) fn kind(code: i64) -> i64 {
    if !KNOWN.iter().any(|range| range.contains(&code)) {
        return -1;
    }
    match character(code) {
        letter if letter.is_lowercase() => 1,
        letter if letter.is_uppercase() => 2,
        letter if letter.is_alphabetic() => 3,
        _ => 0,
    }
}

pub(crate) fn character(code: i64) -> char {
    u32::try_from(code).ok().and_then(char::from_u32).unwrap_or(char::REPLACEMENT_CHARACTER)
}
