//! Expressions that other tools read one way, and SableCC another.

use etape_lexer::Diagnostic;

use super::names::{Report, warning};
use crate::reader::syntax::{Ending, File, Pattern, PatternKind};

pub(super) fn warn(file: &File, report: &mut Report) {
    let mut roots: Vec<&Pattern> = file.helpers.iter().map(|helper| &helper.pattern).collect();
    for token in &file.tokens {
        roots.push(&token.pattern);
        if let Ending::LookAhead(pattern) = &token.ending {
            roots.push(pattern);
        }
    }
    let patterns = with_parts(roots);
    // With `[11 .. 12]`, the codes `[0 .. 9]` are a way to leave out the line feed.
    let skips_line_feed = patterns.iter().any(|pattern| {
        matches!(pattern.kind, PatternKind::Range(11 | 14, _) | PatternKind::Character(11))
    });
    for pattern in patterns {
        if let Some(warning) = difference_of_characters(pattern) {
            report.add(warning);
        } else if let Some(warning) = codes_for_digits(pattern).filter(|_| !skips_line_feed) {
            report.add(warning);
        }
    }
}

fn with_parts(mut patterns: Vec<&Pattern>) -> Vec<&Pattern> {
    let mut next = 0;
    while let Some(&pattern) = patterns.get(next) {
        match &pattern.kind {
            PatternKind::Union(left, right) | PatternKind::Difference(left, right) => {
                patterns.extend([&**left, &**right]);
            }
            PatternKind::Sequence(parts) | PatternKind::Choice(parts) => patterns.extend(parts),
            PatternKind::Repeat(part, _) => patterns.push(part),
            _ => {}
        }
        next += 1;
    }
    patterns
}

/// Such as `[0-9]` or `['a'-'z']`.
fn difference_of_characters(pattern: &Pattern) -> Option<Diagnostic> {
    let PatternKind::Difference(left, right) = &pattern.kind else { return None };
    let (&PatternKind::Character(first), &PatternKind::Character(last)) = (&left.kind, &right.kind)
    else {
        return None;
    };
    let are_digits = first <= 9 && last <= 9;
    let written = |code: u32| match char::from_u32(code).filter(char::is_ascii_graphic) {
        Some(character) => format!("'{character}'"),
        None => code.to_string(),
    };
    let [first, last] = [first, last].map(written);
    let range = if are_digits {
        format!("['{first}' .. '{last}']")
    } else {
        format!("[{first} .. {last}]")
    };
    let message = format!(
        "`[{first}-{last}]` is read as the difference of two characters, and not as a range"
    );
    Some(warning(message, pattern.span).hint(format!("the range is written `{range}`")))
}

/// Such as `[0 .. 9]` or `0 | 1`.
fn codes_for_digits(pattern: &Pattern) -> Option<Diagnostic> {
    let is_small_code = |part: &Pattern| matches!(part.kind, PatternKind::Character(0..=9));
    let digits = match &pattern.kind {
        PatternKind::Range(first @ (0 | 1), 9) => format!("['{first}' .. '9']"),
        PatternKind::Choice(parts) if parts.len() > 1 && parts.iter().all(is_small_code) => {
            "'0' | '1'".to_owned()
        }
        _ => return None,
    };
    let message = "these numbers are read as the codes of control characters, and not as digits";
    Some(warning(message, pattern.span).hint(format!("digits stand in quotes, as in `{digits}`")))
}
