//! Symbols that are written with no space between them, as in `(E)`, `S$` or `aSb`.

use rustc_hash::FxHashSet;

use super::{Production, Word};
use crate::span;

/// In characters. Cutting a word tries each of its parts as a name, so a longer one stays whole.
const LONGEST_WORD: usize = 100;
/// Each of these is a symbol by itself. Other signs may join, as in `:=`.
pub(super) const LONE_SIGNS: &str = "()[]{};,$";

pub(super) fn is_in_name(character: char) -> bool {
    character.is_alphanumeric() || matches!(character, '_' | '\'')
}

/// Cuts each word in which signs touch a nonterminal, unless it may well be one name.
pub(crate) fn separate(productions: &mut [Production], is_nonterminal: impl Fn(&str) -> bool) {
    let words = productions.iter().flat_map(|production| &production.right);
    let whole: FxHashSet<String> = words.map(|word| word.text.clone()).collect();
    let is_known = |name: &str| is_nonterminal(name) || whole.contains(name);
    for production in productions {
        for word in std::mem::take(&mut production.right) {
            let pieces = cut_at_signs(&word.text, &is_nonterminal);
            let holds_nonterminal = pieces.iter().any(|piece| is_nonterminal(piece));
            if word.is_quoted || !holds_nonterminal || may_be_one_name(&pieces, is_known) {
                production.right.push(word);
                continue;
            }
            let mut start = word.span.start as usize;
            for piece in pieces {
                let span = span(start, piece.len());
                production.right.push(Word { text: piece.to_owned(), is_quoted: false, span });
                start += piece.len();
            }
        }
    }
}

/// Such as `<list>`, `#if` or `end-block`, whatever `list`, `if` and `block` are.
fn may_be_one_name(pieces: &[&str], is_known: impl Fn(&str) -> bool) -> bool {
    let is_tag = matches!(pieces, ["<" | "</", .., ">" | "/>"]);
    let has_prefix = matches!(pieces, ["#" | "%" | "@" | "$" | "\\" | "//", ..]);
    let has_quote = pieces.iter().any(|piece| piece.starts_with('\'') || piece.contains('"'));
    let is_compound = pieces.windows(3).any(|three| {
        let sides = [three[0], three[2]];
        matches!(three[1], "-" | "." | "/")
            && sides.iter().all(|side| side.starts_with(is_in_name))
            && sides.iter().any(|side| side.chars().count() > 1 && !is_known(side))
    });
    is_tag || has_prefix || has_quote || is_compound
}

/// Names and signs. The name of a nonterminal may hold signs, as `<sum>` does.
pub(crate) fn cut_at_signs(word: &str, is_nonterminal: impl Fn(&str) -> bool) -> Vec<&str> {
    if word.chars().count() > LONGEST_WORD {
        return vec![word];
    }
    let nonterminal_at = |text: &str| {
        let cuts_a_name =
            |end| text[..end].ends_with(is_in_name) && text[end..].starts_with(is_in_name);
        ends(text).rfind(|&end| !cuts_a_name(end) && is_nonterminal(&text[..end]))
    };
    let is_joining = |sign: char| !is_in_name(sign) && !LONE_SIGNS.contains(sign);
    let mut pieces = Vec::new();
    let mut rest = word;
    while let Some(first) = rest.chars().next() {
        let goes_on = |after: &str| match is_in_name(first) {
            true => after.starts_with(is_in_name),
            false => {
                is_joining(first)
                    && after.starts_with(is_joining)
                    && nonterminal_at(after).is_none()
            }
        };
        let length =
            nonterminal_at(rest).or_else(|| ends(rest).find(|&end| !goes_on(&rest[end..])));
        let (piece, after) = rest.split_at(length.unwrap_or(rest.len()));
        pieces.push(piece);
        rest = after;
    }
    pieces
}

/// The known symbols that a word holds, each the longest that fits, and what lies between them.
pub(crate) fn cut_at_symbols(word: &str, is_known: impl Fn(&str) -> bool) -> Vec<&str> {
    if word.chars().count() > LONGEST_WORD {
        return vec![word];
    }
    let symbol_at = |text: &str| ends(text).rfind(|&end| is_known(&text[..end]));
    let mut pieces = Vec::new();
    let mut rest = word;
    while !rest.is_empty() {
        let next_symbol = || ends(rest).find(|&end| symbol_at(&rest[end..]).is_some());
        let (piece, after) =
            rest.split_at(symbol_at(rest).or_else(next_symbol).unwrap_or(rest.len()));
        pieces.push(piece);
        rest = after;
    }
    pieces
}

/// The offset after each character.
fn ends(text: &str) -> impl DoubleEndedIterator<Item = usize> {
    text.char_indices().map(|(at, character)| at + character.len_utf8())
}
