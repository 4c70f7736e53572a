//! Spellings from other languages, such as `==` or `let rec`, in a program of the course languages.
//!
//! They are not tokens, and the error may come before, inside or after one, so they are looked for
//! in the text once a program is refused.

use etape_lexer::{Diagnostic, Source, Span, Token};

use crate::Language;

#[derive(Clone, Copy, PartialEq)]
enum Foreign {
    Equal,
    NotEqual,
    And,
    Or,
    Not,
    Arrow,
    Fun,
    LetRec,
    Done,
}

/// The longer of two that start alike comes first.
const SYMBOLS: [(&str, Foreign); 9] = [
    ("==", Foreign::Equal),
    ("!=", Foreign::NotEqual),
    ("&&", Foreign::And),
    ("&", Foreign::And),
    ("||", Foreign::Or),
    ("|", Foreign::Or),
    ("!", Foreign::Not),
    ("->", Foreign::Arrow),
    ("=>", Foreign::Arrow),
];
/// How many tokens may stand between `fun` and its arrow.
const LONGEST_PARAMETERS: usize = 12;

#[derive(Clone, Copy)]
struct Found {
    what: Foreign,
    span: Span,
}

impl Found {
    fn causes(self, error: Span, source: &Source) -> bool {
        // `done` passes for the start of a command, so the parser stops at the next token.
        let between = source.text.get(self.span.end as usize..error.start as usize);
        let is_just_before = between.is_some_and(|text| text.trim_start().is_empty());
        self.span.range().contains(&(error.start as usize))
            || (self.what == Foreign::Done && is_just_before)
    }

    /// As it was written, on one line.
    fn text(self, source: &Source) -> String {
        if self.what == Foreign::LetRec {
            return "let rec".to_owned();
        }
        source.slice(self.span).split_whitespace().collect::<Vec<_>>().join(" ")
    }
}

/// Gives each error the hint of the spelling that it stands in. If none stands in one, the first
/// error is told of the nearest.
pub(crate) fn explain(
    errors: &mut [Diagnostic],
    language: Language,
    tokens: &[Token],
    source: &Source,
) {
    if errors.is_empty() {
        return;
    }
    let mut all = words(tokens, source);
    all.extend(symbols(errors, tokens, source));
    all.retain(|found| match found.what {
        Foreign::Not => language != Language::Imp,
        Foreign::Arrow => language == Language::Lam,
        _ => true,
    });
    let mut is_explained = false;
    for error in errors.iter_mut() {
        let Some(place) = error.span() else { continue };
        if let Some(&found) = all.iter().find(|found| found.causes(place, source)) {
            error.message = format!("did not expect `{}`", found.text(source));
            error.labels[0].span = found.span;
            error.notes.clear();
            error.hints = vec![hint(found, language, source)];
            is_explained = true;
        }
    }
    let first = &mut errors[0];
    let place = first.span().unwrap_or_default();
    let nearest = all.iter().min_by_key(|found| found.span.start.abs_diff(place.start));
    if let Some(&found) = nearest.filter(|_| !is_explained) {
        *first = first.clone().at(found.span, "this is from another language");
        first.hints.push(hint(found, language, source));
    }
}

/// Those that start at a token or at a stray character, and so not in a comment.
fn symbols(errors: &[Diagnostic], tokens: &[Token], source: &Source) -> Vec<Found> {
    let places = tokens.iter().map(|token| token.span);
    let mut all = Vec::new();
    for Span { start, .. } in places.chain(errors.iter().filter_map(Diagnostic::span)) {
        let rest = source.text.get(start as usize..).unwrap_or("");
        if let Some(&(symbol, what)) = SYMBOLS.iter().find(|(symbol, _)| rest.starts_with(symbol)) {
            all.push(Found { what, span: Span::new(start, start + symbol.len() as u32) });
        }
    }
    all
}

/// `fun`, `rec` and `done` are names here, so only the company that they keep gives them away.
fn words(tokens: &[Token], source: &Source) -> Vec<Found> {
    let text = |at: usize| tokens.get(at).map_or("", |token| source.slice(token.span));
    let is_done_declared = (0..tokens.len()).any(|at| {
        matches!(
            [text(at), text(at + 1)],
            ["let" | "procedure" | "method" | "class" | "λ" | "\\", "done"] | ["done", ":" | "."]
        )
    });
    let mut all = Vec::new();
    for (at, token) in tokens.iter().enumerate() {
        let (what, span) = match text(at) {
            "done" if !is_done_declared => (Foreign::Done, token.span),
            "let" if text(at + 1) == "rec" && text(at + 2).starts_with(starts_name) => {
                (Foreign::LetRec, token.span.to(tokens[at + 2].span))
            }
            "fun" | "function" => match end_of_arrow(&tokens[at..], source) {
                Some(end) => (Foreign::Fun, Span::new(token.span.start, end)),
                None => continue,
            },
            _ => continue,
        };
        all.push(Found { what, span });
    }
    all
}

fn starts_name(first: char) -> bool {
    first.is_alphabetic() || first == '_'
}

/// Where the arrow ends, if these tokens are `fun`, parameters and an arrow.
fn end_of_arrow(tokens: &[Token], source: &Source) -> Option<u32> {
    let is_parameter = |token: &&Token| {
        source.slice(token.span).starts_with(|first| starts_name(first) || "(),:".contains(first))
    };
    tokens.iter().take(LONGEST_PARAMETERS).take_while(is_parameter).find_map(|token| {
        let rest = source.text[token.span.end as usize..].trim_start();
        let after = ["->", "=>", "→"].iter().find_map(|arrow| rest.strip_prefix(arrow))?;
        Some((source.text.len() - after.len()) as u32)
    })
}

fn hint(found: Found, language: Language, source: &Source) -> String {
    use Foreign::{And, Arrow, Done, Equal, Fun, LetRec, Not, NotEqual, Or};
    use Language::{Imp, Lam, Obj};
    let written = found.text(source);
    let keyword = if written.starts_with("function") { "function" } else { "fun" };
    let lacks_functions = |instead: &str| {
        format!("`{written}` makes a function, and this language has no `{keyword}`: {instead}")
    };
    let lacks = |why: &str| format!("this language has no `{written}`: {why}");
    let spelt = |spelling: &str| format!("`{written}` is written {spelling}");
    match (found.what, language) {
        (Equal | NotEqual, Obj) => lacks("it has no comparisons, and a definition takes one `=`"),
        (And | Or | Not, Obj) => lacks("it has no booleans, only objects"),
        (Equal, _) => spelt("`=`"),
        (NotEqual, Imp) => spelt("`<>`; here `!` reads a reference"),
        (NotEqual, _) => spelt("`<>`"),
        (And, _) => spelt("`and`"),
        (Or, _) => spelt("`or`"),
        (Not, _) => spelt("`not`"),
        (Arrow, _) => spelt("`.` in a function, as in `λx.e`"),
        (Fun, Lam) => {
            let parameters = written[keyword.len()..].trim_end_matches(['-', '=', '>', '→']).trim();
            let is_plain = !parameters.is_empty() && !parameters.contains(['(', ',', ':']);
            let names = if is_plain { parameters } else { "x" };
            spelt(&format!("`λ{names}.` or `\\{names}.`; this language has no `{keyword}`"))
        }
        (Fun, Imp) => lacks_functions("it has procedures, as in `(procedure f(x : int) = …);`"),
        (Fun, Obj) => lacks_functions("it has methods, as in `method f(x : C) : C = …`"),
        (Fun, _) => lacks_functions("functions are in `.lam`, as in `λx.e`"),
        (LetRec, Imp) => lacks("a procedure may call itself, as in `(procedure f() = f());`"),
        (LetRec, Obj) => lacks("a method may call itself through `this`"),
        (LetRec, Lam) => {
            lacks("a definition cannot use its own name, and is written `let f = λx.e in …`")
        }
        (LetRec, _) => lacks("it has no functions, and a definition cannot use its own name"),
        (Done, Imp) => {
            lacks("a loop reaches as far as it can; to end it, write `(while e do S); …`")
        }
        (Done, _) => lacks("it has no loops"),
    }
}
