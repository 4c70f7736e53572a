//! Hints for the slips that are typical of one language, which its grammar cannot know.

use etape_grammar::SyntaxError;
use etape_lexer::{Diagnostic, Phase, Source};

use crate::{Language, Syntax, Tokens};

pub(crate) fn add_lexical_hint(error: &mut Diagnostic, syntax: &Syntax, source: &Source) {
    let found = source.slice(error.span().unwrap_or_default());
    let hint = match syntax.language() {
        Some(Language::Lam) if found.starts_with(['→', '↦']) => "a function is written `λx.e`",
        Some(Language::Imp | Language::Obj) if found.starts_with('←') => ASSIGNMENT,
        _ => return,
    };
    error.hints.push(hint.into());
}

const ASSIGNMENT: &str = "assignment is written `:=`";

pub(crate) fn with_hints(error: SyntaxError, tokens: &Tokens, source: &Source) -> Diagnostic {
    let all = tokens.as_slice();
    let kind = |at: usize| all.get(at).map_or("", |&token| tokens.kind_name(token));
    let (diagnostic, at) = (error.diagnostic, error.token);
    match tokens.syntax().language() {
        _ if diagnostic.phase != Phase::Syntax => diagnostic,
        Some(Language::Ml) => crate::ml_hints::explain(diagnostic, at, all, source),
        Some(Language::Imp) if at == all.len() => {
            let last_procedure = (0..at).rfind(|&at| kind(at) == "procedure");
            let is_bare = |&start: &usize| start == 0 || kind(start - 1) != "procedure_l_paren";
            match last_procedure.filter(is_bare) {
                Some(start) if diagnostic.message.contains("declarations") => diagnostic
                    .at(all[start].span, "all the commands after this are its body")
                    .hint("to end it before the main body, write `(procedure … );`"),
                _ => diagnostic,
            }
        }
        Some(Language::Imp) if kind(at) == "equal" && at > 0 && kind(at - 1) == "name" => {
            diagnostic.hint(ASSIGNMENT)
        }
        _ => diagnostic,
    }
}
