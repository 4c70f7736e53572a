//! The answers for the first few seeds, in the form in which the JDK's are kept for the tests.
//!
//! Each has a checksum of its program, which tells a change of the generator from a wrong answer.

use super::peer::refused_lines;
use super::{mutant, program};

pub const RUNS: &str = "tests/programs/random-java/runs.txt";
pub const VERDICTS: &str = "tests/programs/random-java/verdicts.txt";

pub fn runs(mut run: impl FnMut(&str) -> String) -> String {
    let mut record = String::new();
    for seed in 0..6 {
        let text = program(seed);
        record += &format!("==== {}\n", title(seed, &text));
        for line in run(&text).split_terminator('\n') {
            record += &format!("{}\n", line.escape_default());
        }
    }
    record
}

pub fn verdicts(mut check: impl FnMut(&str) -> String) -> String {
    let mut record = String::new();
    for seed in 0..30 {
        let text = mutant(seed);
        let verdict = match refused_lines(&check(&text)).first() {
            Some(line) => format!("refused on line {line}"),
            None => "accepted".to_owned(),
        };
        record += &format!("{}: {verdict}\n", title(seed, &text));
    }
    record
}

fn title(seed: u64, text: &str) -> String {
    format!("seed {seed}, checksum {:08x}", crc32fast::hash(text.as_bytes()))
}
