//! Terminals that were likely meant as notation: the operators of EBNF, ranges and punctuation.

use etape_lexer::Diagnostic;
use rustc_hash::FxHashMap;

use super::names::is_capital;
use super::{Rules, joined, read_as_terminal, span_of, touches, warning};
use crate::read::glued::is_in_name;
use crate::read::lines::split_at_arrow;
use crate::read::{Production, Word};
use crate::spaced;

const IN_QUOTES: &str = "if it is a terminal, put it in quotes";

impl Rules<'_> {
    pub(super) fn misread_signs(&self) -> Vec<Diagnostic> {
        let mut warnings = Vec::new();
        for production in self.productions {
            warnings.extend(self.second_rule(&production.right));
            warnings.extend(range(&production.right));
            warnings.extend(
                (0..production.right.len()).filter_map(|at| self.repetition(production, at)),
            );
            warnings.extend(self.option(production));
            warnings.extend(self.last_comma(&production.right));
            warnings.extend(rule_number(&production.right));
        }
        warnings.extend(self.productions.windows(2).filter_map(|pair| group(&pair[0], &pair[1])));
        warnings.extend(self.full_stop());
        warnings.extend(self.slash());
        warnings
    }

    /// As in `S -> a B    B -> b`, but not in `Type -> Type -> Type`.
    fn second_rule(&self, body: &[Word]) -> Option<Diagnostic> {
        let width = if self.are_letters { 2 } else { 1 };
        (1..body.len()).find_map(|at| {
            let arrow = &body[at..body.len().min(at + width)];
            let is_arrow = split_at_arrow(&joined(arrow)).is_some_and(|(left, _)| left.is_empty());
            let head = &body[at - 1];
            let is_set_off = body[..at - 1].last().is_some_and(|before| {
                head.span.start > before.span.end + 1 || before.text.ends_with(',')
            });
            let follows_a_body = body[..at - 1].last().is_some_and(|before| !before.is("("));
            let is_head = match self.is_bare_terminal(head) {
                true => head.text.starts_with(char::is_uppercase),
                false => is_set_off || (is_capital(&head.text) && follows_a_body),
            };
            if !is_arrow || arrow[0].is_quoted || !is_head {
                return None;
            }
            let message = format!("`{} ->` is read as part of the rule before it", head.text);
            let hint =
                "each rule has a line of its own; if the arrow is a terminal, put it in quotes";
            Some(warning(head.span.to(arrow[0].span), message).hint(hint))
        })
    }

    /// As in `a*` or `(a b)+`. In `E*T` or `E -> EE*`, the sign is an operator of the language.
    fn repetition(&self, production: &Production, at: usize) -> Option<Diagnostic> {
        let body = &production.right;
        let word = &body[at];
        let sign = word.text.chars().last().filter(|sign| "*+?".contains(*sign))?;
        let before = body[..at].last().filter(|before| touches(before, word));
        let (operand, place) = match (&word.text[..word.text.len() - 1], before) {
            ("", Some(before)) => (before.text.as_str(), before.span.to(word.span)),
            (stem, _) => (stem, word.span),
        };
        let is_nonterminal = self.heads.contains(operand);
        let is_group = operand.ends_with([')', ']']);
        let is_postfix = match body.get(at + 1).filter(|next| touches(word, next)) {
            None => true,
            Some(next) if next.is(")") => true,
            Some(next) => sign == '*' && !is_nonterminal && self.is_bare_terminal(next),
        };
        let is_operand = is_nonterminal || is_group || operand.ends_with(is_in_name);
        let is_own_head = production.left[0].text == operand;
        if !self.is_bare_terminal(word) || !is_operand || !is_postfix || is_own_head {
            return None;
        }
        let part = if is_group { "…" } else { operand };
        let (meaning, rule) = match sign {
            '*' => ("a repetition", format!("{part} X | ε")),
            '+' => ("a repetition", format!("{part} X | {part}")),
            _ => ("an option", format!("{part} | ε")),
        };
        let message = format!("`{operand}{sign}` is read as it is written, and not as {meaning}");
        let hint = format!(
            "use a new nonterminal, with `X -> {rule}`; if `{sign}` is a terminal, put it in quotes"
        );
        Some(warning(place, message).hint(hint))
    }

    /// As in `[else S]` or `{, id}`, but not in `id[E]` or `S -> [S]`.
    fn option(&self, production: &Production) -> Option<Diagnostic> {
        let body = &production.right;
        body.iter().enumerate().filter(|_| !self.are_letters).find_map(|(at, word)| {
            let bracket = word.text.chars().next().filter(|first| "[{".contains(*first))?;
            let holds_other = |next: &Word| touches(word, next) && next.text != production.left[0].text;
            let is_opening = match &word.text[1..] {
                "" => body.get(at + 1).is_some_and(holds_other),
                inside => !inside.starts_with([']', '}', '[', '{']),
            };
            let is_index = body[..at].last().is_some_and(|before| touches(before, word));
            if !self.is_bare_terminal(word) || !is_opening || is_index {
                return None;
            }
            let (meaning, rule) = if bracket == '[' { ("an option", "… | ε") } else { ("a repetition", "… X | ε") };
            let message = format!("`{bracket}` is read as it is written, and not as the start of {meaning}");
            Some(warning(word.span, message).hint(format!("use a new nonterminal, with `X -> {rule}`; if it is a terminal, put a space after it")))
        })
    }

    /// The one that ends the sentence in which a book gives the grammar.
    fn full_stop(&self) -> Option<Diagnostic> {
        let Production { left, right } = self.productions.last()?;
        let last = right.last().filter(|word| self.is_bare_terminal(word))?;
        let stem = last.text.strip_suffix('.').filter(|stem| !stem.ends_with('.'))?;
        let is_only_body =
            self.productions.iter().filter(|other| other.left[0].text == left[0].text).count() == 1;
        let is_sentence = is_only_body && self.heads.len() == 1;
        let is_alone = stem.is_empty() && right.len() == 1 && !self.follows_empty_word(last);
        if !is_alone && !is_sentence {
            Some(read_as_terminal(last, "a rule ends with its line, and has no full stop"))
        } else {
            None
        }
    }

    /// As in `S -> a B,` or `S -> ε,` with more rules to follow.
    fn last_comma(&self, body: &[Word]) -> Option<Diagnostic> {
        let (last, others) = body.split_last()?;
        let ends_a_body = match others.last() {
            Some(before) => touches(before, last),
            None => self.follows_empty_word(last),
        };
        if !last.is(",") || !ends_a_body {
            return None;
        }
        Some(read_as_terminal(last, "a rule ends with its line, and has no comma"))
    }

    /// A body does not keep its `ε`, so only the text tells `ε .` from `.` alone.
    fn follows_empty_word(&self, word: &Word) -> bool {
        let before = self.text[..word.span.start as usize].trim_end_matches([' ', '\t']);
        before.ends_with('ε') || before.ends_with("epsilon")
    }

    /// As in `S -> aS/b`, where a slash stands for the bar. It is taken for a division if the
    /// grammar has a bar, or if its head has another rule.
    fn slash(&self) -> Option<Diagnostic> {
        let has_bar = self.productions.windows(2).any(|pair| pair[0].left == pair[1].left);
        if has_bar {
            return None;
        }
        let head_of =
            |production: &Production| spaced(production.left.iter().map(|word| &word.text));
        let mut rule_counts: FxHashMap<String, usize> = FxHashMap::default();
        for production in self.productions {
            *rule_counts.entry(head_of(production)).or_default() += 1;
        }
        let only_rules = self
            .productions
            .iter()
            .filter(|rule| rule.right.len() > 1 && rule_counts[&head_of(rule)] == 1);
        let slash = only_rules.flat_map(|rule| &rule.right).find(|word| word.is("/"))?;
        Some(read_as_terminal(slash, "write `|` between the bodies of a rule"))
    }
}

/// As in `S -> aSb (1)`, where a book numbers its rules.
fn rule_number(body: &[Word]) -> Option<Diagnostic> {
    let last_gap = body.windows(2).rposition(|pair| !touches(&pair[0], &pair[1]))?;
    let label = &body[last_gap + 1..];
    let text = joined(label);
    let digits = text.strip_prefix('(')?.strip_suffix(')')?;
    if digits.parse::<u32>().is_err() || label.iter().any(|word| word.is_quoted) {
        return None;
    }
    let message = format!("`{text}` is read as part of the body, and not as the rule's number");
    let hint = "leave the number out; if these are terminals, put spaces between them";
    Some(warning(span_of(label), message).hint(hint))
}

/// As in `0 | ... | 9`, `a..z` or `[0-9]`.
fn range(body: &[Word]) -> Option<Diagnostic> {
    let text = joined(body);
    let inside = text.trim_start_matches('[').trim_end_matches([']', '*', '+']);
    let is_end = |end: &str| {
        end.parse::<u32>().is_ok()
            || (end.len() == 1 && end.starts_with(char::is_alphabetic) && !is_capital(end))
    };
    let has_dots = inside
        .split_once("..")
        .is_some_and(|(first, last)| is_end(first) && is_end(last.trim_start_matches('.')));
    let has_dash = ["0-9", "1-9", "a-z", "A-Z"].iter().any(|range| inside.starts_with(range));
    if body.iter().any(|word| word.is_quoted) || !(text == "..." || has_dots || has_dash) {
        return None;
    }
    Some(warning(span_of(body), format!("`{text}` is read as it is written, and not as a range"))
        .hint("write each terminal out, with `|` between them; if it is meant as written, put it in quotes"))
}

/// As in `( a | b ) c`, where the bar ends a body.
fn group(first: &Production, second: &Production) -> Option<Diagnostic> {
    let unclosed = |body: &[Word]| -> isize {
        let signs = body.iter().filter(|word| !word.is_quoted).flat_map(|word| word.text.chars());
        signs.map(|sign| isize::from(sign == '(') - isize::from(sign == ')')).sum()
    };
    let text = joined(&first.right);
    // `( E ]` and a lone `(` are whole bodies.
    let is_open = unclosed(&first.right) > 0 && text != "(" && !text.contains(']');
    let is_continued = first.left == second.left && unclosed(&second.right) < 0;
    let opening = first.right.iter().rfind(|word| word.text.contains('('))?;
    let is_factored = first.right.last().is_some_and(|last| last.text.ends_with('('));
    if is_open && is_continued && !is_factored {
        Some(
            warning(
                opening.span,
                "`(` is read as it is written, so the `|` after it ends the body",
            )
            .hint(format!("give the group a nonterminal of its own; {IN_QUOTES}")),
        )
    } else {
        None
    }
}
