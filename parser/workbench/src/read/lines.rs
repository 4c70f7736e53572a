//! Rules with an arrow: `.cfg`, the textbook's letters, and Grammophone's format.

use etape_lexer::Retyped;

use etape_lexer::scanner::describe_character;
use rustc_hash::FxHashSet;

use super::{Production, Word, glued, is_empty_word};
use crate::pasted::naming;
use crate::{Result, fault, span};

/// A word processor ends some lines with a vertical tab, and a PDF with a form feed.
pub(crate) const LINE_ENDS: [char; 4] = ['\n', '\r', '\x0b', '\x0c'];

/// The lines that are neither empty nor comments, each with where it starts.
pub(crate) fn lines_of(text: &str) -> impl Iterator<Item = (usize, &str)> {
    let lines = text
        .split(LINE_ENDS)
        .scan(0, |at, line| Some((std::mem::replace(at, *at + line.len() + 1), line)));
    lines.filter(|(_, line)| !line.trim().is_empty() && !line.trim_start().starts_with('#'))
}

/// What stands before the first arrow, and where what follows it starts.
pub(crate) fn split_at_arrow(line: &str) -> Option<(&str, usize)> {
    let (at, arrow) = ["->", "→", "::=", "-->", "-→"]
        .into_iter()
        .filter_map(|arrow| Some((line.find(arrow)?, arrow)))
        .min()?;
    Some((&line[..at], at + arrow.len()))
}

/// A bar is a word by itself, unless it is quoted or doubled.
pub(crate) fn words(text: &str, start: usize, are_letters: bool) -> Vec<Word> {
    let mut words = Vec::new();
    let mut rest = text.trim_start();
    while let Some(first) = rest.chars().next() {
        let ends = |text: &str| {
            are_letters
                || text.is_empty()
                || text.starts_with(|c: char| c.is_whitespace() || c == '|')
        };
        let closing = if matches!(first, '\'' | '"') {
            rest.match_indices(first).map(|(at, _)| at).find(|&at| at > 1 && ends(&rest[at + 1..]))
        } else {
            None
        };
        let length = match closing {
            Some(at) => at + 1,
            None if rest.starts_with("||") && !are_letters => {
                rest.find(char::is_whitespace).unwrap_or(rest.len())
            }
            None if first == '|' => 1,
            None if are_letters && rest.starts_with("epsilon") => "epsilon".len(),
            None if are_letters => {
                rest.len()
                    - rest[first.len_utf8()..]
                        .trim_start_matches(|c| c == '\'' && first.is_alphabetic())
                        .len()
            }
            None => rest.find(|c: char| c.is_whitespace() || c == '|').unwrap_or(rest.len()),
        };
        let name = closing.map_or(&rest[..length], |at| &rest[1..at]);
        words.push(Word {
            text: name.to_owned(),
            is_quoted: closing.is_some(),
            span: span(start + text.len() - rest.len(), length),
        });
        rest = rest[length..].trim_start();
    }
    words
}

pub(crate) fn without_empty(words: &[Word]) -> Vec<Word> {
    words.iter().filter(|word| word.is_quoted || !is_empty_word(&word.text)).cloned().collect()
}

fn add(
    productions: &mut Vec<Production>,
    left: &[Word],
    right: &[Word],
    plain: &Retyped,
) -> Result<()> {
    // Beside a plain bar, one that only looks like it may be meant as a terminal.
    let bars = || {
        right
            .iter()
            .filter(|word| word.is("|"))
            .map(|bar| (bar.span, plain.replaced(bar.span.range())))
    };
    if let Some((place, Some((bar, _)))) = bars().find(|(_, replaced)| replaced.is_some())
        && bars().any(|(_, replaced)| replaced.is_none())
    {
        let message = format!("this rule has both `|` and {}", describe_character(bar));
        return Err(fault(place, message)
            .hint("write `|` between bodies, and a terminal in quotes")
            .into());
    }
    productions.extend(
        right
            .split(|word| word.is("|"))
            .map(|body| Production { left: left.to_vec(), right: without_empty(body) }),
    );
    Ok(())
}

pub(super) fn read(plain: &Retyped, are_letters: bool) -> Result<Vec<Production>> {
    let mut productions: Vec<Production> = Vec::new();
    let mut is_open = false;
    for (start, line) in lines_of(plain.text()) {
        let (left, right) = match (
            line.trim_start().strip_prefix('|'),
            productions.last(),
            split_at_arrow(line),
        ) {
            (Some(rest), Some(last), _) => (last.left.clone(), line.len() - rest.len()),
            (None, _, Some((left, right))) if !left.trim().is_empty() => {
                (words(left, start, are_letters), right)
            }
            _ => {
                return Err(fault(
                    span(start, line.len()),
                    naming(
                        "expected a rule such as `A -> a B | ε`, or a line that goes on with `|`",
                        line,
                    ),
                ));
            }
        };
        // An arrow that ends its line, over a line that starts with a bar, is not an empty body.
        if std::mem::replace(
            &mut is_open,
            line[right..].trim().is_empty() && !line.trim_start().starts_with('|'),
        ) && line.trim_start().starts_with('|')
        {
            productions.pop();
        }
        add(&mut productions, &left, &words(&line[right..], start + right, are_letters), plain)?;
    }
    let is_letter = |production: &Production| {
        production.left.len() == 1
            && production.left[0].text.trim_end_matches('\'').chars().count() == 1
    };
    let is_unspaced = !are_letters
        && productions.iter().all(|production| production.right.len() <= 1)
        && productions.first().is_some_and(is_letter);
    if !are_letters {
        separate_signs(&mut productions);
    }
    let heads: FxHashSet<&str> = productions
        .iter()
        .filter(|production| is_letter(production))
        .map(|production| production.left[0].text.as_str())
        .collect();
    let all_heads: FxHashSet<&str> =
        productions.iter().map(|production| production.left[0].text.as_str()).collect();
    let holds_head = |word: &&Word| {
        let name = word.text.as_str();
        let held = name.matches(char::is_uppercase).filter(|letter| heads.contains(letter)).count();
        // Such as `SEMI` or `NUM`, where `S` and `N` have rules.
        let is_token_name = !name.contains(char::is_lowercase)
            && name.matches(char::is_uppercase).count() > (2 * held).max(2);
        !word.is_quoted
            && heads.iter().any(|head| head.starts_with(char::is_uppercase) && name.contains(head))
            && !is_token_name
            && !all_heads.contains(name)
    };
    match productions
        .iter()
        .flat_map(|production| &production.right)
        .filter(|_| is_unspaced)
        .find(holds_head)
    {
        Some(word) => Err(fault(
            word.span,
            format!("`{}` would be one terminal, since symbols stand apart by spaces", word.text),
        )
        .hint(format!(
            "write `{}`",
            glued::cut_at_symbols(&word.text, |piece| heads.contains(piece)).join(" ")
        ))
        .hint("`--letters` reads each letter as a symbol; if it is one terminal, put it in quotes")
        .into()),
        None => Ok(productions),
    }
}

/// `A -> a B | .` may take any number of lines.
pub(super) fn read_grammophone(plain: &Retyped) -> Result<Vec<Production>> {
    let mut all = Vec::new();
    for word in lines_of(plain.text()).flat_map(|(start, line)| words(line, start, false)) {
        match word.text.strip_suffix('.').filter(|name| !word.is_quoted && !name.is_empty()) {
            Some(name) => {
                all.extend([name, "."].map(|text| Word { text: text.to_owned(), ..word.clone() }))
            }
            None => all.push(word),
        }
    }
    let mut productions = Vec::new();
    for rule in all.split_inclusive(|word| word.is(".")) {
        let is_arrow = |word: &Word| {
            !word.is_quoted && split_at_arrow(&word.text) == Some(("", word.text.len()))
        };
        match rule {
            [head, arrow, right @ .., stop]
                if is_arrow(arrow) && stop.is(".") && !right.iter().any(is_arrow) =>
            {
                add(&mut productions, std::slice::from_ref(head), right, plain)?
            }
            _ => {
                return Err(fault(
                    rule[0].span,
                    naming(
                        "expected a rule such as `A -> a B | .`, which ends with a full stop",
                        rule.get(1).map_or("", |word| &word.text),
                    ),
                ));
            }
        }
    }
    separate_signs(&mut productions);
    Ok(productions)
}

fn separate_signs(productions: &mut [Production]) {
    let left_words = productions.iter().flat_map(|production| &production.left);
    let heads: FxHashSet<String> = left_words.map(|word| word.text.clone()).collect();
    glued::separate(productions, |name| heads.contains(name));
}
