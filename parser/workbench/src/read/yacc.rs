//! The rules and the precedences of a yacc or Bison file. Its code is skipped.

use etape_lexer::Retyped;

use etape_grammar::cfg::{Associativity, Level, Nonterminal};
use rustc_hash::{FxHashMap, FxHashSet};

use super::{Production, Word, level_of, numbered};
use crate::pasted::{is_garbled, naming};
use crate::{Cfg, Result, fault, span};

pub(super) fn read(plain: &Retyped) -> Result<Cfg> {
    let text = plain.text();
    let mut all = tokens(text)?;
    keep_quotes_of_namesakes(&mut all);
    let split = all
        .iter()
        .position(|word| word.is("%%"))
        .ok_or_else(|| fault(span(0, 0), "a yacc file has `%%` before its rules"))?;

    let mut levels = FxHashMap::default();
    let mut aliases = FxHashMap::default();
    let mut start = None;
    for (declaration, strength) in
        all[..split].chunk_by(|_, next| next.is_quoted || !next.text.starts_with('%')).zip(1..)
    {
        let associativity = match declaration[0].text.as_str() {
            "%left" => Associativity::Left,
            "%right" => Associativity::Right,
            "%nonassoc" => Associativity::None,
            "%precedence" => Associativity::Undeclared,
            "%start" => {
                start = declaration.get(1);
                continue;
            }
            "%token" => {
                let named = declaration[1..].windows(2).filter(|pair| {
                    !pair[0].is_quoted && text[pair[1].span.range()].starts_with('"')
                });
                aliases
                    .extend(named.map(|pair| (&text[pair[1].span.range()], pair[0].text.clone())));
                continue;
            }
            _ => continue,
        };
        for word in declaration[1..].iter().filter(|word| !word.is(";")) {
            levels.insert(
                aliases.get(&text[word.span.range()]).unwrap_or(&word.text).clone(),
                Level { strength, associativity },
            );
        }
    }

    let mut productions = Vec::<Production>::new();
    let mut overrides = FxHashMap::default();
    let mut rest = all[split + 1..].iter().peekable();
    let mut is_closed = false;
    let mut follows_action = false;
    let mut markers = Vec::new();
    while let Some(word) = rest.next() {
        let name =
            |word: &Word| aliases.get(&text[word.span.range()]).unwrap_or(&word.text).clone();
        if rest.next_if(|next| next.is(":")).is_some() {
            productions.push(Production { left: vec![word.clone()], right: Vec::new() });
            is_closed = false;
            follows_action = false;
            continue;
        }
        if !word.is_quoted && word.text.starts_with('%') && !word.is("%empty") && !word.is("%prec")
        {
            return Err(fault(word.span, format!("`{}` is not supported in a rule", word.text)));
        }
        let index = productions
            .len()
            .checked_sub(1)
            .filter(|_| !is_closed || word.is("|") || word.is(";"))
            .ok_or_else(|| fault(word.span, "expected a rule such as `sum : sum '+' term ;`"))?;
        is_closed = word.is(";");
        // As in yacc, an action that more of the rule follows is a nonterminal with an empty body.
        if !["%prec", "%empty"].iter().any(|keyword| word.is(keyword)) {
            if follows_action && !word.is("|") && !is_closed {
                let marker =
                    Word { text: format!("$@{}", markers.len() + 1), is_quoted: false, ..*word };
                productions[index].right.push(marker.clone());
                markers.push(Production { left: vec![marker], right: Vec::new() });
            }
            follows_action = word.is("{");
        }
        match word.text.as_str() {
            "|" if !word.is_quoted => productions
                .push(Production { left: productions[index].left.clone(), right: Vec::new() }),
            ";" | "{" | "%empty" | "ε" if !word.is_quoted => {}
            "%prec" if !word.is_quoted => {
                _ = overrides
                    .insert(index, rest.next().and_then(|token| levels.get(&name(token)).copied()))
            }
            _ => productions[index].right.push(Word { text: name(word), ..word.clone() }),
        }
    }

    productions.extend(markers);
    let mut cfg = numbered(&productions, plain)?;
    if let Some(start) = start {
        let index = cfg.nonterminals.iter().position(|name| *name == start.text);
        cfg.start = Nonterminal(
            index.ok_or_else(|| fault(start.span, format!("`{}` has no rule", start.text)))? as u32,
        );
    }
    let terminals: Vec<Option<Level>> =
        cfg.terminals.iter().map(|terminal| levels.get(terminal).copied()).collect();
    cfg.precedence.rules = cfg
        .rules
        .iter()
        .enumerate()
        .map(|(at, rule)| overrides.get(&at).copied().unwrap_or_else(|| level_of(rule, &terminals)))
        .collect();
    cfg.precedence.terminals = terminals;
    Ok(cfg)
}

/// `'n'` is another terminal than the token `n`.
fn keep_quotes_of_namesakes(words: &mut [Word]) {
    let bare = || words.iter().enumerate().filter(|(_, word)| !word.is_quoted);
    let is_head = |at: usize| words.get(at + 1).is_some_and(|next| next.is(":"));
    let heads: FxHashSet<&str> =
        bare().filter(|&(at, _)| is_head(at)).map(|(_, word)| &*word.text).collect();
    let is_token =
        |name: &&String| name.starts_with(char::is_alphabetic) && !heads.contains(name.as_str());
    let tokens: FxHashSet<String> =
        bare().map(|(_, word)| &word.text).filter(is_token).cloned().collect();
    for word in words.iter_mut().filter(|word| word.is_quoted && tokens.contains(&word.text)) {
        word.text = format!("'{}'", word.text);
    }
}

/// Up to the second `%%`, with no comment, type, number or name of a value. Of an action, `{` stays.
fn tokens(text: &str) -> Result<Vec<Word>> {
    let mut words = Vec::new();
    let mut at = 0;
    let mut depth = 0usize;
    let mut sections = 0;
    let mut opened = 0;
    while let Some(first) = text[at..].chars().next() {
        let rest = &text[at..];
        let up_to = |end: &str| {
            rest[1..]
                .find(end)
                .map(|found| 1 + found + end.len())
                .ok_or_else(|| fault(span(at, 1), format!("this is never closed by `{end}`")))
        };
        let (length, is_kept) = match first {
            '/' if rest.starts_with("/*") => (
                1 + rest[2..]
                    .find("*/")
                    .ok_or_else(|| fault(span(at, 2), "this comment is never closed"))?
                    + 3,
                false,
            ),
            '/' if rest.starts_with("//") => (rest.find(['\n', '\r']).unwrap_or(rest.len()), false),
            '\'' | '"' => match literal_length(rest, first) {
                length if depth > 0 => (length.unwrap_or(1), false),
                Some(length @ 3..) => (length, true),
                Some(_) => return Err(fault(span(at, 2), "these quotes hold nothing")),
                None => return Err(fault(span(at, 1), "this quote is not closed on its line")),
            },
            '{' | '}' => {
                opened = if depth == 0 { at } else { opened };
                depth = if first == '{' { depth + 1 } else { depth.saturating_sub(1) };
                (1, first == '{' && depth == 1 && sections == 1)
            }
            _ if depth > 0 || first.is_whitespace() => (first.len_utf8(), false),
            '%' if rest.starts_with("%{") => (up_to("%}")?, false),
            '%' if rest.starts_with("%%") => (2, true),
            '<' => (up_to(">")?, false),
            '[' => (up_to("]")?, false),
            ':' | ';' | '|' => (1, true),
            _ if is_garbled(first) || !(first.is_ascii() || first.is_alphanumeric()) => {
                let message = "expected a name, `:`, `|`, `;` or a terminal in quotes";
                return Err(fault(span(at, first.len_utf8()), naming(message, &first.to_string())));
            }
            '0'..='9' if sections == 1 && !words.last().is_some_and(takes_number) => {
                return Err(fault(span(at, 1), "a digit is a terminal only in quotes"));
            }
            _ => {
                let length = first.len_utf8()
                    + rest[first.len_utf8()..]
                        .find(|c: char| !c.is_alphanumeric() && !"_.-".contains(c))
                        .unwrap_or(rest.len() - first.len_utf8());
                (length, !first.is_ascii_digit())
            }
        };
        sections += usize::from(is_kept && rest.starts_with("%%"));
        if sections == 2 {
            break;
        }
        let is_quoted = matches!(first, '\'' | '"');
        if is_kept {
            words.push(Word {
                text: if is_quoted { &rest[1..length - 1] } else { &rest[..length] }.to_owned(),
                is_quoted,
                span: span(at, length),
            });
        }
        at += length;
    }
    if depth > 0 { Err(fault(span(opened, 1), "this `{` is never closed")) } else { Ok(words) }
}

fn takes_number(word: &Word) -> bool {
    !word.is_quoted && ["%dprec", "%expect", "%expect-rr"].contains(&word.text.as_str())
}

fn literal_length(text: &str, quote: char) -> Option<usize> {
    let mut characters = text.char_indices().skip(1);
    loop {
        match characters.next().filter(|&(_, character)| !matches!(character, '\n' | '\r'))? {
            (at, '\\') if text[at + 1..].starts_with("\r\n") => _ = characters.nth(1),
            (_, '\\') => _ = characters.next(),
            (at, end) if end == quote => return Some(at + 1),
            _ => {}
        }
    }
}
