//! Warnings about what a textbook and JFlex read differently.

use etape_lexer::Diagnostic;

use crate::read::suspicions::warning;
use crate::span;

/// What other books write for an operator or a constant, with what is written here.
const SPELLINGS: [(&str, &str); 11] = [
    ("λ", "the empty word is `ε`"),
    ("Λ", "the empty word is `ε`"),
    ("epsilon", "the empty word is `ε`"),
    ("∈", "the empty word is `ε`"),
    ("Ø", "the empty language is `∅`"),
    ("Φ", "the empty language is `∅`"),
    ("Σ", "write the alphabet out, as in `(a|b)`"),
    ("∑", "write the alphabet out, as in `(a|b)`"),
    ("∨", "union is `|`"),
    ("²", "a power is written `{2}`"),
    ("³", "a power is written `{3}`"),
];

/// At most one of each sort, for an expression that has been read.
pub(super) fn about(text: &str, plus_is_union: bool) -> Vec<Diagnostic> {
    let bare = blanked(text);
    let mut warnings = Vec::new();
    warnings.extend(if plus_is_union { lone_plus(&bare) } else { plus_between(&bare) });
    warnings.extend(dots(&bare, plus_is_union));
    warnings.extend(listed_class(text, &bare));
    warnings.extend(slash(&bare));
    for (spelling, mend) in SPELLINGS {
        if let Some(at) = bare.find(spelling) {
            warnings.push(
                warning(span(at, spelling.len()), format!("`{spelling}` is read as text to match"))
                    .hint(format!("{mend}; if it is text, put it in double quotes")),
            );
        }
    }
    warnings
}

/// The text with `_` for each byte that is escaped, quoted or inside a class, so offsets stay.
fn blanked(text: &str) -> String {
    let mut bare = String::new();
    let mut closing = None;
    let mut is_escaped = false;
    for character in text.chars() {
        let is_hidden = is_escaped || closing.is_some_and(|closing| closing != character);
        if is_hidden {
            bare += &"_".repeat(character.len_utf8());
        } else {
            bare.push(character);
            closing = match (closing, character) {
                (None, '"') => Some('"'),
                (None, '[') => Some(']'),
                _ => None,
            };
        }
        is_escaped = !is_escaped && character == '\\';
    }
    bare
}

fn starts_with_operand(text: &str) -> bool {
    text.trim_start().starts_with(|next| !"|∪)/$+*?{".contains(next))
}

/// A `+` between operands, with spaces around it or in an expression that has nothing else of JFlex's.
fn plus_between(bare: &str) -> Option<Diagnostic> {
    let pluses = || bare.match_indices('+').map(|(at, _)| at);
    let is_between = |&at: &usize| starts_with_operand(&bare[at + 1..]);
    let is_of_textbook =
        !bare.contains(['|', '∪', '[', '\\', '"', '?', '{']) && pluses().all(|at| is_between(&at));
    let at = pluses().filter(is_between).find(|&at| is_of_textbook || bare[..at].ends_with(' '))?;
    Some(warning(span(at, 1), "this `+` is read as \"once or more\", and not as a union").hint(
        "for a union, write `|` or give `etape regex --plus-is-union`; to repeat, write `(a+)`",
    ))
}

fn lone_plus(bare: &str) -> Option<Diagnostic> {
    let (at, _) = bare.match_indices('+').find(|(at, _)| !starts_with_operand(&bare[at + 1..]))?;
    Some(
        warning(span(at, 1), "this `+` is read as a union with the empty word")
            .hint("for \"once or more\", write `{1,}`; for the empty word, write `ε`"),
    )
}

/// A `/` in an expression that has no `|` and nothing else of JFlex's, which some courses write for union.
fn slash(bare: &str) -> Option<Diagnostic> {
    let (before, after) = bare.split_once('/')?;
    if bare.contains(['|', '∪', '[', '\\', '"', '?', '{', '+'])
        || after.trim_start().starts_with('(')
    {
        return None;
    }
    let hint = "for a union, write `|`; for a context, put parentheses around it";
    Some(
        warning(
            span(before.len(), 1),
            "this `/` is read as \"if followed by\", and not as a union",
        )
        .hint(hint),
    )
}

/// An ellipsis among alternatives, or the dot of concatenation.
fn dots(bare: &str, plus_is_union: bool) -> Option<Diagnostic> {
    let is_alternative = |at: &usize| bare[..*at].trim_end().ends_with(['|', '+', '∪']);
    if let Some(at) = bare.match_indices("...").map(|(at, _)| at).find(is_alternative) {
        let hint = "a range is a class, such as `[0-9]`; three characters are `.{3}`";
        return Some(warning(span(at, 3), "`...` is read as any three characters").hint(hint));
    }
    let joins = |at: &usize| {
        let before = &bare[..*at];
        let after = &bare[at + 1..];
        let is_spaced = before.ends_with(' ') && after.starts_with(' ');
        let has_left = before.trim_end().ends_with(|last| !"|∪(+.".contains(last));
        (plus_is_union || is_spaced) && has_left && starts_with_operand(after)
    };
    let at = bare.match_indices('.').map(|(at, _)| at).find(joins)?;
    let hint = "concatenation has no sign; any character is also written `[^\\n]`";
    Some(warning(span(at, 1), "this `.` is read as any character").hint(hint))
}

/// Such as `[0..9]`.
fn listed_class(text: &str, bare: &str) -> Option<Diagnostic> {
    bare.match_indices('[').find_map(|(start, _)| {
        let class = &text[start..=start + bare[start..].find(']')?];
        let (first, last) = class[1..class.len() - 1].split_once("..")?;
        let first = first.trim();
        let last = last.trim_start_matches('.').trim();
        let is_range =
            first.ends_with(char::is_alphanumeric) && last.starts_with(char::is_alphanumeric);
        if is_range {
            Some(
                warning(
                    span(start, class.len()),
                    format!("`{class}` is read as the characters that it shows"),
                )
                .hint(format!("a range is written `[{first}-{last}]`")),
            )
        } else {
            None
        }
    })
}
