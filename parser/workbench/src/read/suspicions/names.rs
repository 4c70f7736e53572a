//! Terminals that were likely meant as a nonterminal, or as several symbols.

use etape_lexer::{Diagnostic, nearest_name};
use rustc_hash::FxHashSet;

use super::{MOST_WARNINGS, Rules, joined, span_of, touches, warning};
use crate::read::Word;
use crate::read::glued::{LONE_SIGNS, cut_at_signs, cut_at_symbols, is_in_name};

/// Terminals of many grammars, in either case. They are no misspelling, and are not cut up.
const USUAL_TERMINALS: &str = "id num nb int if then else while do begin end print true false let \
    in for and or not var val type case char real bool float string const number ident return \
    eof eq ne lt le gt ge lp rp";

/// The search for a misspelling compares each terminal with this many nonterminals at most.
const MOST_CANDIDATES: usize = 200;

fn is_usual(name: &str) -> bool {
    USUAL_TERMINALS.split(' ').any(|usual| usual.eq_ignore_ascii_case(name))
}

/// Such as `A`, `E'` or `S1`.
pub(super) fn is_capital(name: &str) -> bool {
    let letter = name.trim_end_matches(|mark: char| mark.is_numeric() || "'_".contains(mark));
    letter.chars().count() == 1 && letter.starts_with(char::is_uppercase)
}

/// Such as `Term`.
fn is_capitalised(name: &str) -> bool {
    name.starts_with(char::is_uppercase) && name.contains(char::is_lowercase)
}

/// Such as `NUM`.
fn is_in_capitals(name: &str) -> bool {
    name.starts_with(char::is_uppercase) && !is_capitalised(name) && !is_capital(name)
}

/// Such as `<term>`.
fn is_in_angles(name: &str) -> bool {
    name.starts_with('<') && name.ends_with('>') && name.contains(char::is_alphabetic)
}

impl Rules<'_> {
    pub(super) fn misread_names(&self) -> Vec<Diagnostic> {
        let style = Style::of(self);
        let about = |word: &&Word| {
            let name = word.text.as_str();
            let meant = self.misspelt(name);
            let pieces = self.glued(name, &style).filter(|_| meant.is_none() && !is_capital(name));
            match pieces {
                Some(pieces) => Some(one_terminal(word, &pieces)),
                None if meant.is_some() || style.is_of_nonterminal(name) => {
                    Some(no_rule(word, meant))
                }
                None => None,
            }
        };
        let terminals = self.terminals.values();
        let mut warnings: Vec<_> = terminals.filter_map(about).take(MOST_WARNINGS).collect();
        warnings.extend(self.cut_head());
        warnings.extend(self.glued_head());
        if self.are_letters {
            warnings.extend(self.bodies().filter_map(cut_terminal));
            warnings.extend(self.numbered_occurrence());
        }
        warnings
    }

    /// As in `E -> E1 + T` or `E -> E₁+T`, where each letter is a symbol. In `S -> 0S1`, the digit
    /// is a terminal: other digits are, and no space follows.
    fn numbered_occurrence(&self) -> Option<Diagnostic> {
        let is_digit = |word: &Word| !word.is_quoted && word.text.starts_with(char::is_numeric);
        let mut numbered = Vec::new();
        for body in self.bodies() {
            for (at, pair) in body.windows(2).enumerate() {
                let is_head = !pair[0].is_quoted && self.heads.contains(pair[0].text.as_str());
                let is_subscript = !pair[1].text.is_ascii();
                let is_set_off = body.get(at + 2).is_some_and(|next| !touches(&pair[1], next));
                if is_head
                    && is_digit(&pair[1])
                    && touches(&pair[0], &pair[1])
                    && (is_subscript || is_set_off)
                {
                    numbered.push(pair);
                }
            }
        }
        let digit_count = self.bodies().flatten().filter(|word| is_digit(word)).count();
        let pair = numbered
            .iter()
            .find(|pair| !pair[1].text.is_ascii() || numbered.len() == digit_count)?;
        let message = format!("`{}` is read as a nonterminal and then a terminal", joined(pair));
        let hint = "only an attribute grammar numbers its symbols; if the digit is a terminal, put it in quotes";
        Some(warning(span_of(pair), message).hint(hint))
    }

    /// The nonterminal that `name` is a slip for.
    fn misspelt(&self, name: &str) -> Option<&str> {
        let length = name.chars().count();
        if length < 3
            || is_usual(name)
            || !name.chars().all(|part| is_in_name(part) || "<->".contains(part))
        {
            return None;
        }
        let initial = |name: &str| name.chars().flat_map(char::to_lowercase).next();
        let is_candidate = |head: &&str| {
            // `digits` and `digit_list` are made of `digit`.
            let ending = head.to_lowercase().strip_prefix(&name.to_lowercase()).map(str::to_owned);
            let is_derived = ending.is_some_and(|ending| ending == "s" || ending.len() > 1);
            let is_other_short_word =
                length == 3 && head.len() == 3 && !head.eq_ignore_ascii_case(name);
            initial(head) == initial(name)
                && is_in_capitals(head) == is_in_capitals(name)
                && !is_derived
                && !is_other_short_word
        };
        let head = nearest_name(
            name,
            self.heads.iter().copied().take(MOST_CANDIDATES).filter(is_candidate),
        )?;
        // In `Loop -> loop Body`, the nonterminal is named after its keyword.
        let is_keyword = head.eq_ignore_ascii_case(name)
            && self.productions.iter().any(|rule| {
                rule.left[0].text == head && rule.right.first().is_some_and(|first| first.is(name))
            });
        if !is_keyword { Some(head) } else { None }
    }

    /// The symbols that `word` likely stands for, if they are several.
    fn glued<'w>(&self, word: &'w str, style: &Style) -> Option<Vec<&'w str>> {
        if is_in_angles(word) {
            return None;
        }
        let parts = cut_at_signs(word, |part| self.heads.contains(part));
        let mut pieces = Vec::new();
        for &part in &parts {
            pieces.extend(self.glued_letters(part, style).unwrap_or_else(|| vec![part]));
        }
        let is_known = |part: &&str| self.heads.contains(part) || self.terminals.contains_key(part);
        let is_sign =
            |part: &&str| LONE_SIGNS.contains(part) || ["=", ":=", "+", "*"].contains(part);
        let has_name_and_sign = word.contains(char::is_alphanumeric) && parts.iter().any(is_sign);
        let is_doubtful =
            pieces.len() > parts.len() || has_name_and_sign || parts.iter().all(is_known);
        if pieces.len() > 1 && is_doubtful { Some(pieces) } else { None }
    }

    /// The symbols that a word with no sign in it likely stands for, as `aSb` does for three.
    fn glued_letters<'w>(&self, name: &'w str, style: &Style) -> Option<Vec<&'w str>> {
        let is_token_name = style.has_token_names && is_in_capitals(name);
        if is_usual(name) || is_token_name || self.heads.contains(name) {
            return None;
        }
        let is_head =
            |piece: &str| piece.starts_with(char::is_uppercase) && self.heads.contains(piece);
        let is_terminal = |piece: &str| {
            piece != name
                && piece.starts_with(char::is_alphanumeric)
                && self.terminals.contains_key(piece)
        };
        let is_known = |piece: &str| is_head(piece) || is_terminal(piece);
        let is_letter = |piece: &str| piece.chars().count() == 1;
        let is_few_letters = |piece: &str| piece.len() <= 2 && !piece.contains(char::is_uppercase);
        let pieces = cut_at_symbols(name, is_known);
        let is_doubtful = if pieces.iter().any(|piece| is_head(piece)) {
            pieces.iter().all(|piece| is_known(piece) || is_few_letters(piece))
        } else {
            !is_in_capitals(name) && pieces.iter().all(|piece| is_known(piece) && is_letter(piece))
        };
        if pieces.len() > 1 && is_doubtful { Some(pieces) } else { None }
    }

    /// As in `CB -> B C`, where no body has `CB`, and the rule was not meant to be context-free.
    fn glued_head(&self) -> Option<Diagnostic> {
        let used: FxHashSet<&str> =
            self.bodies().flatten().map(|word| word.text.as_str()).collect();
        let start = &self.productions.first()?.left[0].text;
        self.productions.iter().find_map(|production| {
            let [head] = &production.left[..] else { return None };
            if head.text == *start || used.contains(head.text.as_str()) || is_capital(&head.text) {
                return None;
            }
            let is_letter = |piece: &str| piece.chars().count() == 1 && used.contains(piece);
            let pieces = cut_at_symbols(&head.text, is_letter);
            if pieces.len() > 1 && pieces.iter().all(|piece| is_letter(piece)) {
                Some(
                    warning(head.span, format!("`{}` is read as one nonterminal", head.text))
                        .hint(format!("symbols stand apart by spaces: `{}`", pieces.join(" "))),
                )
            } else {
                None
            }
        })
    }

    /// A left side that was meant as one name, and makes the grammar one that is not context-free.
    fn cut_head(&self) -> Option<Diagnostic> {
        self.productions.iter().enumerate().find_map(|(index, production)| {
            let left = &production.left;
            let name = joined(left);
            let is_one_name = index == 0
                || is_capital(&name)
                || is_in_angles(&name)
                || (is_capitalised(&name) && left.len() > 3);
            if left.len() == 1 || !is_one_name {
                return None;
            }
            let mend = match self.are_letters {
                true => {
                    "give it one letter, or leave out `--letters` and put spaces between symbols"
                }
                false => "the name of a nonterminal holds no space",
            };
            let count = left.len();
            Some(
                warning(span_of(left), format!("this left side is read as {count} symbols"))
                    .hint(mend),
            )
        })
    }
}

/// How a grammar tells its terminals from its nonterminals.
struct Style {
    has_capital_heads: bool,
    has_heads_in_angles: bool,
    /// Such as `NUM` or `PLUS`, which are not made of nonterminals.
    has_token_names: bool,
    /// Such as `Plus` and `Number`, with none in lower case.
    has_capitalised_terminals: bool,
}

impl Style {
    fn of(rules: &Rules<'_>) -> Style {
        let terminals = || rules.terminals.keys().copied();
        let is_head = |piece: &str| rules.heads.contains(piece);
        let is_token_name = |name: &str| {
            is_in_capitals(name) && !cut_at_symbols(name, is_head).into_iter().all(is_head)
        };
        Style {
            has_capital_heads: rules.heads.iter().any(|head| head.starts_with(char::is_uppercase)),
            has_heads_in_angles: rules.heads.iter().any(|head| is_in_angles(head)),
            has_token_names: terminals().any(is_token_name),
            has_capitalised_terminals: terminals().filter(|name| is_capitalised(name)).count() > 1
                && !terminals().any(|name| name.starts_with(char::is_lowercase)),
        }
    }

    fn is_of_nonterminal(&self, name: &str) -> bool {
        let is_odd_one = is_capitalised(name) && !self.has_capitalised_terminals && !is_usual(name);
        (self.has_capital_heads && (is_capital(name) || is_odd_one))
            || (self.has_heads_in_angles && is_in_angles(name))
    }
}

fn no_rule(word: &Word, meant: Option<&str>) -> Diagnostic {
    let name = &word.text;
    let mend = match meant {
        Some(head) => format!("did you mean `{head}`?"),
        None => format!(
            "give it a rule; `{name} -> {name}` makes it a nonterminal that derives no word"
        ),
    };
    warning(word.span, format!("`{name}` has no rule, so it is read as a terminal"))
        .hint(mend)
        .hint("if it is a terminal, put it in quotes")
}

fn one_terminal(word: &Word, pieces: &[&str]) -> Diagnostic {
    warning(word.span, format!("`{}` is read as one terminal", word.text)).hint(format!(
        "symbols stand apart by spaces: `{}`; if it is one terminal, put it in quotes",
        pieces.join(" ")
    ))
}

/// A usual terminal such as `id`, where each letter is a symbol.
fn cut_terminal(body: &[Word]) -> Option<Diagnostic> {
    let is_small = |word: &Word| !word.is_quoted && word.text.starts_with(char::is_lowercase);
    let mut runs =
        body.chunk_by(|left, right| is_small(left) && is_small(right) && touches(left, right));
    let run = runs.find(|run| run.len() > 1 && is_usual(&joined(run)))?;
    let name = joined(run);
    let message = format!("`{name}` is read as {} terminals, a letter each", run.len());
    Some(warning(span_of(run), message).hint(format!(
        "one terminal is written `'{name}'`; if they are several, put spaces between them"
    )))
}
