//! Hints for the slips that are typical of one language, which its grammar cannot know.

use etape_grammar::SyntaxError;
use etape_lexer::{Diagnostic, Phase, Source, Token};

use crate::{Language, Tokens, foreign, ml_comments, ml_hints};

const ASSIGNMENT: &str = "assignment is written `:=`";

/// `tokens` are those that could be read around the errors.
pub(crate) fn add_lexical_hints(
    errors: &mut [Diagnostic],
    language: Language,
    tokens: &[Token],
    source: &Source,
) {
    if language == Language::Ml {
        return errors.iter_mut().for_each(|error| ml_comments::explain(error, tokens, source));
    }
    foreign::explain(errors, language, tokens, source);
    for error in errors.iter_mut().filter(|error| error.hints.is_empty()) {
        let found = source.slice(error.span().unwrap_or_default());
        let hint = match language {
            Language::Lam if found.starts_with(['→', '↦']) => "a function is written `λx.e`",
            Language::Imp | Language::Obj if found.starts_with('←') => ASSIGNMENT,
            _ => continue,
        };
        error.hints.push(hint.into());
    }
}

pub(crate) fn with_hints(error: SyntaxError, tokens: &Tokens, source: &Source) -> Diagnostic {
    let (mut diagnostic, at) = (error.diagnostic, error.token);
    match tokens.syntax().language() {
        None => diagnostic,
        _ if diagnostic.phase != Phase::Syntax => diagnostic,
        Some(Language::Ml) => ml_hints::explain(diagnostic, at, tokens.as_slice(), source),
        Some(language) => {
            let errors = std::slice::from_mut(&mut diagnostic);
            foreign::explain(errors, language, tokens.as_slice(), source);
            if language == Language::Imp { explain_imp(diagnostic, at, tokens) } else { diagnostic }
        }
    }
}

fn explain_imp(diagnostic: Diagnostic, at: usize, tokens: &Tokens) -> Diagnostic {
    let all = tokens.as_slice();
    let kind = |at: usize| all.get(at).map_or("", |&token| tokens.kind_name(token));
    if at == all.len() && diagnostic.message.contains("declarations") {
        let last_procedure = (0..at).rfind(|&at| kind(at) == "procedure");
        let is_bare = |&start: &usize| start == 0 || kind(start - 1) != "procedure_l_paren";
        if let Some(start) = last_procedure.filter(is_bare) {
            return diagnostic
                .at(all[start].span, "all the commands after this are its body")
                .hint("to end it before the main body, write `(procedure … );`");
        }
    }
    if kind(at) == "equal" && at > 0 && kind(at - 1) == "name" {
        return diagnostic.hint(ASSIGNMENT);
    }
    diagnostic
}
