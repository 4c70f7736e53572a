//! Reading an `.ag` file.

use etape_lexer::{Diagnostic, Retyped};

use etape_grammar::cfg::Symbol;
use rustc_hash::FxHashSet;

use super::formula::Reader;
use super::{Attribute, AttributeGrammar, Block, Occurrence, TOKEN_ATTRIBUTES};
use crate::pasted::naming;
use crate::read::lines::{LINE_ENDS, lines_of, split_at_arrow, without_empty, words};
use crate::read::{Production, Word, glued, numbered, suspicions};
use crate::regex::Expression;
use crate::{Result, fault, span};

/// How the symbols of a body are told apart.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Spacing {
    /// By signs too, as in `(E)`, and an occurrence may be written `E_1` or `E₁`.
    Free,
    /// By spaces alone.
    Strict,
}

pub(super) fn read(plain: &Retyped, spacing: Spacing) -> Result<AttributeGrammar> {
    let text = plain.text();
    let mut tokens = Vec::new();
    let mut declared = Vec::new();
    let mut productions = Vec::new();
    let mut blocks = Vec::new();
    let mut read_up_to = 0;
    let mut warnings = Vec::new();
    for (start, line) in lines_of(text) {
        let all = words(line, start, false);
        match (all[0].text.as_str(), &all[1..], split_at_arrow(line)) {
            _ if start < read_up_to => {}
            ("token", [name, equals, ..], _) if equals.text == "=" => {
                if tokens.iter().any(|(known, _)| *known == name.text) {
                    return Err(fault(
                        name.span,
                        format!("the token `{}` is defined twice", name.text),
                    ));
                }
                let at = equals.span.end as usize;
                let in_file = |mut diagnostic: Diagnostic| {
                    for label in &mut diagnostic.labels {
                        label.span = span(at + label.span.start as usize, label.span.range().len());
                    }
                    diagnostic
                };
                let expression = Expression::read(&text[at..start + line.len()], false)
                    .map_err(|error| in_file(*error))?;
                warnings.extend(expression.warnings().iter().cloned().map(in_file));
                tokens.push((name.text.clone(), Some(expression)));
            }
            (
                kind @ ("synthesised" | "synthesized" | "inherited"),
                [name, of, owners @ ..],
                None,
            ) if of.text == "of" => {
                declared.extend(
                    owners.iter().map(|owner| (owner.clone(), name.clone(), kind == "inherited")),
                );
            }
            (_, _, Some((left, right))) if words(left, start, false).len() == 1 => {
                let mut body = words(&line[right..], start + right, false);
                let brace =
                    body.iter().position(|word| !word.is_quoted && word.text.starts_with('{'));
                let inside = brace.map_or(0..0, |at| body[at].span.start as usize + 1..text.len());
                body.truncate(brace.unwrap_or(body.len()));
                check_no_rule(&body, |attribute| {
                    declared.iter().any(|(_, name, _): &(Word, Word, bool)| name.text == attribute)
                })?;
                if let Some(bar) = body.iter().find(|word| word.is("|")) {
                    return Err(fault(
                        bar.span,
                        "each production has a line of its own, with its rules",
                    ));
                }
                let end =
                    brace.map(|_| closing_brace(text, inside.start)).transpose()?.unwrap_or(0);
                productions.push(Production {
                    left: words(left, start, false),
                    right: without_empty(&body),
                });
                blocks.push((inside.start..end, span(start, line.len())));
                if brace.is_some() {
                    read_up_to = end + 1;
                    check_line_end(text, read_up_to)?;
                }
            }
            _ => {
                return Err(fault(
                    span(start, line.len()),
                    naming(
                        "expected `token NAME = REGEX`, `synthesised NAME of SYMBOLS`, `inherited NAME of SYMBOLS` or `A -> B c { RULES }`",
                        &line.replacen('→', "", 1),
                    ),
                ));
            }
        }
    }

    let heads = productions.iter().map(|production| &production.left[0].text);
    let symbols: FxHashSet<String> =
        heads.chain(tokens.iter().map(|(name, _)| name)).cloned().collect();
    if spacing == Spacing::Free {
        glued::separate(&mut productions, |name| symbol_of(name, &symbols, spacing).is_some());
    }
    let written = productions.clone();
    for word in productions.iter_mut().flat_map(|production| &mut production.right) {
        if let Some(symbol) = symbol_of(&word.text, &symbols, spacing).filter(|_| !word.is_quoted) {
            word.text = symbol.to_owned();
        }
    }
    warnings.extend(suspicions_about(text, &productions, |name| {
        tokens.iter().any(|(token, _)| token == name)
    }));
    let cfg = numbered(&productions, plain)?;
    let mut attributes: Vec<Vec<Attribute>> = cfg.heads().map(|_| Vec::new()).collect();
    for (owner, name, is_inherited) in declared {
        let index =
            cfg.nonterminals.iter().position(|head| *head == owner.text).ok_or_else(|| {
                fault(owner.span, format!("`{}` is not a nonterminal", owner.text))
            })?;
        if attributes[index].iter().any(|known| known.name == name.text) {
            return Err(fault(
                owner.span,
                format!("`{}` has an attribute `{}` already", owner.text, name.text),
            ));
        } else if is_inherited && index == cfg.start.index() {
            return Err(fault(
                owner.span,
                "the start symbol can inherit nothing, since the root has no parent",
            ));
        }
        attributes[index].push(Attribute { name: name.text, is_inherited });
    }
    let tokens = cfg
        .terminals
        .iter()
        .map(|name| tokens.iter_mut().find(|(token, _)| token == name)?.1.take())
        .collect();

    let mut grammar = AttributeGrammar { cfg, tokens, attributes, blocks: Vec::new(), warnings };
    for (rule, (production, (inside, span))) in written.iter().zip(blocks).enumerate() {
        let names: Vec<String> = production
            .left
            .iter()
            .chain(&production.right)
            .map(|word: &Word| word.text.clone())
            .collect();
        let resolve = |owner: &str, attribute: &str| {
            let positions: Vec<usize> = (0..names.len()).filter(|&at| names[at] == owner).collect();
            let position = match positions[..] {
                [position] => position,
                [] => return Err(format!("this production has no `{owner}`")),
                _ => {
                    return Err(format!(
                        "this production has several `{owner}`; number them, as in `{owner}1`"
                    ));
                }
            };
            let found = match grammar.symbol(rule, position) {
                Symbol::Terminal(_) => {
                    TOKEN_ATTRIBUTES.iter().position(|&known| known == attribute)
                }
                symbol => {
                    grammar.attributes_of(symbol).iter().position(|known| known.name == attribute)
                }
            };
            match (found, grammar.symbol(rule, position)) {
                (Some(attribute), _) => Ok(Occurrence { position, attribute }),
                (None, Symbol::Terminal(_)) => Err(format!(
                    "`{owner}` has no attribute `{attribute}`; a terminal has `text` and `val`"
                )),
                (None, symbol) => Err(format!(
                    "`{owner}` has no attribute `{attribute}`; declare it, as in `synthesised {attribute} of {}`",
                    grammar.cfg.name(symbol)
                )),
            }
        };
        let equations = Reader::new(text, inside, &resolve).equations()?;
        grammar.blocks.push(Block { names, equations, span });
    }
    Ok(grammar)
}

/// The symbol that a word stands for. A number after it only tells its occurrences apart.
fn symbol_of<'a>(word: &'a str, symbols: &FxHashSet<String>, spacing: Spacing) -> Option<&'a str> {
    let stem = match spacing {
        Spacing::Free => word.trim_end_matches(char::is_numeric),
        Spacing::Strict => word.trim_end_matches(|last: char| last.is_ascii_digit()),
    };
    let before_underscore =
        stem.strip_suffix('_').filter(|_| spacing == Spacing::Free && stem != word);
    [word, stem].into_iter().chain(before_underscore).find(|name| symbols.contains(*name))
}

/// A declared token is as surely a terminal as one in quotes.
fn suspicions_about(
    text: &str,
    productions: &[Production],
    is_token: impl Fn(&str) -> bool,
) -> Vec<Diagnostic> {
    let mut productions = productions.to_vec();
    for word in productions.iter_mut().flat_map(|production| &mut production.right) {
        word.is_quoted |= is_token(&word.text);
    }
    suspicions::about(text, &productions, false)
}

/// A book prints a rule such as `E.val := T.val` in a column beside its production, with no braces.
fn check_no_rule(body: &[Word], is_attribute: impl Fn(&str) -> bool) -> Result<()> {
    for pair in body.windows(2) {
        let names_attribute = !pair[0].is_quoted
            && pair[0].text.split_once('.').is_some_and(|(_, name)| is_attribute(name));
        if names_attribute && (pair[1].is("=") || pair[1].is(":=")) {
            let error = fault(
                pair[0].span.to(pair[1].span),
                "the rules of a production stand between `{` and `}`",
            );
            return Err(error.hint("write it as in `A -> B c { A.x = B.x }`").into());
        }
    }
    Ok(())
}

/// Only a `;` and a comment may follow the rules of a production.
fn check_line_end(text: &str, start: usize) -> Result<()> {
    let line = text[start..].split(LINE_ENDS).next().unwrap_or_default();
    let rest = line.trim_start_matches([' ', '\t', ';']);
    if rest.is_empty() || rest.starts_with('#') || rest.starts_with("//") {
        return Ok(());
    }
    let place = span(start + line.len() - rest.len(), rest.len());
    Err(fault(place, "each production has a line of its own, with its rules"))
}

fn closing_brace(text: &str, start: usize) -> Result<usize> {
    let mut is_in_string = false;
    let found = text[start..].find(|c| {
        is_in_string ^= c == '"';
        c == '}' && !is_in_string
    });
    found.map(|at| start + at).ok_or_else(|| {
        fault(span(start - 1, 1), "this `{` is never closed; the terminal is written `'{'`")
    })
}
