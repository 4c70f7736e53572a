//! What the fuzzer does with any bytes, for each of our readers. A panic is a find.
//!
//! `tests/fuzz` calls these under cargo-fuzz, and the tests call them on some of the seeds.

mod mutate;
mod notations;
mod programs;
mod seeds;

pub use mutate::mutated;
pub use notations::{grammar, regex};
pub use programs::{bytecode, resealed, source, stage_file};
pub use seeds::seeds;

/// What is done with an input.
pub type Reader = fn(&[u8]);

/// Each reader, by the name of its fuzz target.
pub const READERS: [(&str, Reader); 5] = [
    ("source", source),
    ("grammar", grammar),
    ("regex", regex),
    ("bytecode", bytecode),
    ("stage_file", stage_file),
];

/// Ends the first part of an input that has two, such as a grammar and a word.
const DIVIDER: &str = "\n====\n";

/// The first line, which says what kind of file the rest is.
fn tagged(bytes: &[u8]) -> Option<(&str, &[u8])> {
    let end = bytes.iter().position(|&byte| byte == b'\n')?;
    Some((str::from_utf8(&bytes[..end]).ok()?, &bytes[end + 1..]))
}
