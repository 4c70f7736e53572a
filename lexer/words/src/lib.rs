//! The bits of English that messages share.

#![forbid(unsafe_code)]

use std::fmt::Display;

/// A number with its noun: `1 value`, `2 values`, `3 classes`.
pub fn counted(count: impl Display, noun: &str) -> String {
    let count = count.to_string();
    let ending = match noun {
        _ if count == "1" => "",
        _ if noun.ends_with('s') => "es",
        _ => "s",
    };
    format!("{count} {noun}{ending}")
}

#[cfg(test)]
mod tests {
    use super::counted;

    #[test]
    fn only_one_is_singular() {
        let texts = [counted(0, "value"), counted(1, "value"), counted(11, "class")];
        assert_eq!(texts, ["0 values", "1 value", "11 classes"]);
    }
}
