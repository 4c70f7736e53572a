//! Terminals that were likely meant as the empty word or as a comment.

use etape_lexer::{Diagnostic, Phase};
use rustc_hash::FxHashSet;

use super::{Production, Word};

/// What other books and tools write for `ε`.
const EMPTY_WORDS: [&str; 12] =
    ["λ", "Λ", "lambda", "eps", "EPS", "Epsilon", "EPSILON", "empty", "%empty", "∈", "є", "€"];

/// At most one warning of each sort.
pub(super) fn about(productions: &[Production]) -> Vec<Diagnostic> {
    let warning = |word: &Word, hint: &str| {
        Diagnostic::warning(Phase::Grammar, format!("`{}` is read as a terminal", word.text))
            .at(word.span, "")
            .hint(format!("{hint}; if it is a terminal, put it in quotes"))
    };
    let heads: FxHashSet<&str> =
        productions.iter().flat_map(|it| &it.left).map(|it| &*it.text).collect();
    let is_bare = |word: &Word| !word.is_quoted && !heads.contains(&*word.text);
    let bodies = || productions.iter().map(|it| it.right.as_slice());
    let beside_others: FxHashSet<&str> =
        bodies().filter(|it| it.len() > 1).flatten().map(|it| &*it.text).collect();

    let empty = bodies().flatten().find(|it| {
        is_bare(it) && EMPTY_WORDS.contains(&&*it.text) && !beside_others.contains(&*it.text)
    });
    let is_prose =
        |it: &Word| is_bare(it) && it.text.chars().filter(|it| it.is_alphabetic()).count() > 2;
    let comment = bodies().find_map(|body| {
        let at = body.iter().position(|it| {
            is_bare(it) && (it.text.starts_with('#') || it.text.starts_with("//"))
        })?;
        body[at..].iter().any(is_prose).then(|| &body[at])
    });
    let warnings = [
        empty.map(|word| warning(word, "the empty body is `ε`, `epsilon` or nothing")),
        comment.map(|word| warning(word, "a comment has a line of its own, which starts with `#`")),
    ];
    warnings.into_iter().flatten().collect()
}
