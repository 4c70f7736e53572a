//! What a syntax error in ML most likely means: a part of OCaml that is outside the subset, or one
//! of a beginner's usual slips.

use etape_lexer::{Diagnostic, Phase, Source, Token};

use crate::{ml_comments, ml_semicolons};

const CHANGED_CHARACTER: &str = "`s.[i] <- c` is";

pub(crate) fn explain(
    mut error: Diagnostic,
    at: usize,
    tokens: &[Token],
    source: &Source,
) -> Diagnostic {
    let text = |token: &Token| source.slice(token.span);
    let before: Vec<&str> = tokens[..at].iter().rev().map(text).collect();
    let after: Vec<&str> = tokens[at..].iter().take(3).map(text).collect();
    let span = error.span().unwrap_or_default();
    // The grammar tells these apart, and a programmer does not.
    error.message = error.message.replace("a sequence", "an expression");
    let hints = error.hints.len();
    ml_comments::explain(&mut error, tokens, source);
    if error.hints.len() > hints {
        error.hints.drain(..hints);
        return error;
    }
    if is_keyword(after.first().copied().unwrap_or("")) && is_used_as_name(&before, &after) {
        return error.hint(format!("`{}` is a keyword, so it cannot be a name", after[0]));
    }
    let is_directive = ml_comments::is_directive(&tokens[at..], source);
    let feature =
        if is_directive { Some("toplevel directives are") } else { unsupported(&before, &after) };
    if let Some(feature) = feature {
        let refusal =
            Diagnostic::error(Phase::Syntax, format!("{feature} not supported")).at(span, "");
        let refusal = refusal.note("etape runs a subset of OCaml");
        if feature == CHANGED_CHARACTER {
            return refusal
                .hint("an array is changed with `a.(i) <- x`, and bytes with `Bytes.set`");
        }
        return refusal;
    }
    if let Some(blamed) = ml_semicolons::blame(&error, at, tokens, source) {
        return blamed;
    }
    if let Some((back, closing)) =
        open_block(&before).filter(|_| after.first().is_none_or(|word| *word == ";;"))
    {
        error = error.at(tokens[at - 1 - back].span, format!("`{closing}` would close this"));
    }
    match slip(&before, &after) {
        Some(hint) => error.hint(hint),
        None => error,
    }
}

/// How far back the innermost block that is still open starts, and the word that would end it.
fn open_block(before: &[&str]) -> Option<(usize, &'static str)> {
    let (mut ends, mut dones) = (0, 0);
    before.iter().enumerate().find_map(|(back, word)| {
        match *word {
            "end" => ends += 1,
            "done" => dones += 1,
            "begin" | "struct" if ends == 0 => return Some((back, "end")),
            "do" if dones == 0 => return Some((back, "done")),
            "begin" | "struct" => ends -= 1,
            "do" => dones -= 1,
            _ => {}
        }
        None
    })
}

fn is_keyword(word: &str) -> bool {
    const KEYWORDS: &str = "and as assert begin class constraint do done downto else end exception external for fun \
        function functor if in include inherit initializer lazy let match method module mutable new object of open or \
        private sig struct then to try type val virtual when while with";
    KEYWORDS.split_whitespace().any(|keyword| keyword == word)
}

fn is_used_as_name(before: &[&str], after: &[&str]) -> bool {
    let is_defined =
        matches!(before.first(), Some(&("let" | "rec" | "and" | "fun" | "{" | "mutable")));
    let is_feature =
        matches!(after[0], "module" | "exception" | "lazy") && after.get(1) != Some(&"=");
    (is_defined && !is_feature)
        || (matches!(after.get(1), Some(&("=" | "->" | ":")))
            && before.iter().take(6).any(|word| matches!(*word, "let" | "fun")))
}

fn is_capitalised(word: &str) -> bool {
    word.starts_with(|first: char| first.is_ascii_uppercase())
}

/// `before` goes backwards from the token that does not fit, and `after` forwards from it.
fn unsupported(before: &[&str], after: &[&str]) -> Option<&'static str> {
    let is_variable = |word: &str| word.starts_with('\'') && !word.ends_with('\'');
    let path_length =
        before.iter().take_while(|word| **word == "." || is_capitalised(word)).count();
    let in_type_definition = before
        .iter()
        .find(|word| matches!(**word, "type" | "let" | "exception"))
        .is_some_and(|word| *word != "let");
    Some(match (before, after) {
        (_, ["functor", ..]) | ([_, "module", ..], ["(", ..]) => "functors are",
        (_, ["(", ..])
            if matches!(before[path_length..], ["=", _, "module", ..] | ["open", ..])
                && path_length > 0 =>
        {
            "functors are"
        }
        (_, ["sig", ..]) | (["module", ..], ["type", ..]) | ([_, "module", ..], [":", ..]) => {
            "signatures are"
        }
        (["module", ..], ["rec", ..]) => "recursive modules are",
        (["let", ..], ["module", ..]) => "`let module` is",
        (["let", ..], ["exception", ..]) => "`let exception` is",
        (["(", ..], ["module" | "val", ..]) | (["=", _, "module", ..], ["(", "val", ..]) => {
            "first-class modules are"
        }
        (["=", _, "module", ..], ["(", ..]) | (_, ["val", ..]) => "signatures are",
        (["open", ..], ["struct", ..]) => "`open struct` is",
        (_, ["include", ..]) => "`include` is",
        (
            _,
            [
                "class" | "object" | "new" | "method" | "inherit" | "initializer" | "virtual" | "#"
                | "{<",
                ..,
            ],
        ) => "objects and classes are",
        ([":" | "=" | "of", ..], ["<", ..]) if in_type_definition || before[0] == ":" => {
            "objects and classes are"
        }
        (_, ["`" | "[<" | "[>", ..] | ["[" | "[|", "`" | "|", ..]) => "polymorphic variants are",
        (_, ["lazy", ..]) => "`lazy` is",
        (_, ["private", ..]) => "private types are",
        (_, ["constraint", ..]) => "type constraints are",
        (_, ["nonrec", ..]) => "`type nonrec` is",
        (_, [":>", ..]) => "coercions are",
        (_, ["[%" | "{%", ..]) | (["let" | "match" | "fun" | "if" | "try", ..], ["%", ..]) => {
            "extension nodes are"
        }
        (_, ["~" | "?", ..]) | ([_, ":" | "->", ..], [":", ..]) => {
            "labelled and optional arguments are"
        }
        (["(" | ":", ..], ["type", ..]) => {
            "locally abstract types, and so polymorphic recursion, are"
        }
        ([variable, ..], [next, ..])
            if is_variable(variable) && (*next == "." || is_variable(next)) =>
        {
            "explicit polymorphism, and so polymorphic recursion, is"
        }
        (_, ["as", variable, ..]) | (["as", ..], [variable, ..]) if is_variable(variable) => {
            "`as` in types is"
        }
        (["of", ..], ["{", ..]) => "inline records are",
        ([name, ..], [":", ..]) if is_capitalised(name) && in_type_definition => "GADTs are",
        (["=", ..], ["..", ..]) | (_, ["+=", ..]) => "extensible variants are",
        ([_, "exception", ..], ["=", ..]) => "`exception E = F` is",
        (_, ["=", next, ..])
            if in_type_definition && (is_capitalised(next) || matches!(*next, "{" | "|")) =>
        {
            "re-exported type definitions are"
        }
        (["]", ..], ["<-", ..])
            if before.iter().skip_while(|word| **word != "[").nth(1) == Some(&".") =>
        {
            CHANGED_CHARACTER
        }
        ([".", name, ..], ["(" | "{" | "[", ..]) if is_capitalised(name) => {
            "`M.(…)` in patterns is"
        }
        ([".", ..], ["{", ..]) => "big arrays are",
        (["(", ..], ["::", ")", ..]) => "`(::)` as a name is",
        (_, [word, ..])
            if word.len() > 3
                && (word.starts_with("let") || word.starts_with("and"))
                && !word.ends_with(|last: char| last.is_alphanumeric() || "_'".contains(last)) =>
        {
            "binding operators are"
        }
        (_, [word, ..]) if word.len() > 1 && word.starts_with('.') && *word != ".." => {
            "user-defined index operators are"
        }
        (_, [word, ..]) if word.starts_with(|first: char| first.is_ascii_digit()) => match word
            .chars()
            .last()?
        {
            'l' | 'L' | 'n' => "`int32`, `int64` and `nativeint` literals are",
            _ if word.to_ascii_lowercase().starts_with("0x") && word.contains(['.', 'p', 'P']) => {
                "hexadecimal floats are"
            }
            _ => return None,
        },
        _ => return None,
    })
}

fn slip(before: &[&str], after: &[&str]) -> Option<&'static str> {
    let since = |stop: &'static [&'static str]| {
        before.iter().copied().take_while(move |word| !stop.contains(word))
    };
    Some(match (before, after) {
        (_, ["else", ..])
            if before.iter().find(|word| matches!(**word, "if" | "then")) == Some(&"if") =>
        {
            "this `if` has no `then`"
        }
        (["in" | "then" | "else" | "do" | "->" | "=" | ";" | ";;", ..], [";", ..]) => {
            "a `;` stands between two expressions; take this one out"
        }
        (_, [";", ..])
            if since(&["let", "{", ";;"])
                .any(|word| matches!(word, "type" | "exception" | "open" | "module")) =>
        {
            "a `;` does not end a definition; take it out, or write `;;`"
        }
        (_, ["in", ..]) => "a `let … in` after a definition needs `;;` before it, or `let () =`",
        (_, ["for" | "while" | "if" | "match" | "try", ..]) => {
            "a `;` may be missing before this; after a definition, write `;;` or `let () =`; as an argument, it needs parentheses"
        }
        (_, ["fun" | "function", ..]) => "as an argument, a function needs parentheses",
        (_, [] | ["let" | ";;" | "type", ..]) if has_open_let(before) => {
            "a `let` inside an expression needs `in`; a `;` at the end of a definition makes the next `let` such a one"
        }
        (_, ["=", ..])
            if since(&["->", "let", "when"])
                .any(|word| matches!(word, "|" | "with" | "function" | "fun")) =>
        {
            "a pattern is followed by `->`"
        }
        (["]", ..], ["<-", ..]) => "an element of an array is written `a.(i)`",
        ([name, "=" | "|", ..], ["|" | "of", ..])
            if !is_capitalised(name) && since(&["let", ";;"]).any(|word| word == "type") =>
        {
            "a constructor starts with a capital letter"
        }
        (_, ["<-", ..]) => "`<-` changes a field or an element; a reference is changed with `:=`",
        ([name, "let" | "rec", ..], _) | (["let" | "rec" | "type", ..], [name, ..])
            if is_capitalised(name) =>
        {
            "only constructors and modules start with a capital letter"
        }
        _ => return None,
    })
}

/// Whether the last `let` that has no `in` follows something that wants an expression.
fn has_open_let(before: &[&str]) -> bool {
    let mut closed = 0;
    for pair in before.windows(2) {
        match pair {
            ["in", _] => closed += 1,
            ["let", previous] if closed == 0 => {
                return matches!(*previous, ";" | "in" | "=" | "->" | "then" | "else" | "do");
            }
            ["let", _] => closed -= 1,
            _ => {}
        }
    }
    false
}
