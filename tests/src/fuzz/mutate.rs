//! Changes to a text that mostly keep its syntax, which changes to its bytes seldom do.

use fastrand::Rng;

/// Replaces, repeats, drops or moves words or lines. `None` if the bytes should be changed instead.
pub fn mutated(bytes: &[u8], seed: u32) -> Option<Vec<u8>> {
    let mut random = Rng::with_seed(seed.into());
    let text = str::from_utf8(bytes).ok().filter(|text| !text.is_empty() && random.u8(..4) > 0)?;
    let mut parts: Vec<&str> = match random.u8(..3) {
        0 => text.split_inclusive('\n').collect(),
        _ => words(text),
    };
    let (at, other) = (random.usize(..parts.len()), random.usize(..parts.len()));
    let run = |start: usize, random: &mut Rng| start..parts.len().min(start + random.usize(1..12));
    let (here, there) = (run(at, &mut random), run(other, &mut random));
    match random.u8(..8) {
        0 => parts.swap(at, other),
        1 => _ = parts.drain(here),
        2 => _ = parts.splice(at..at, parts[there].to_vec()),
        3 => _ = parts.splice(here, parts[there].to_vec()),
        _ => {
            let alike: Vec<&str> =
                parts.iter().copied().filter(|it| sort(it) == sort(parts[at])).collect();
            parts[at] = random.choice(alike)?;
        }
    }
    Some(parts.concat().into_bytes())
}

/// Runs of letters and digits, of blanks, or of other characters.
fn words(text: &str) -> Vec<&str> {
    let class = |it: u8| {
        (it.is_ascii_alphanumeric() || it == b'_' || !it.is_ascii(), it.is_ascii_whitespace())
    };
    let runs = text.as_bytes().chunk_by(|&a, &b| class(a) == class(b));
    runs.filter_map(|run| str::from_utf8(run).ok()).collect()
}

/// A word is best replaced by one that starts as it does.
fn sort(word: &str) -> [bool; 4] {
    let tests = [char::is_lowercase, char::is_uppercase, char::is_numeric, char::is_whitespace];
    tests.map(|test| word.starts_with(test))
}
