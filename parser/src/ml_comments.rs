//! Comments in ML that are written as in other languages: `# …`, `// …` and `/* … */`.

use etape_lexer::{Diagnostic, Source, Span, Token};

const DIRECTIVES: &str = "cd directory help install_printer load load_rec mod_use open print_depth \
    print_length quit require show show_module show_type show_val trace untrace untrace_all use warnings";

/// Points at the start of such a comment, if the error is at one or after one. Its words are read
/// as code, so the error may be anywhere further on.
pub(crate) fn explain(error: &mut Diagnostic, tokens: &[Token], source: &Source) {
    let place = error.span().unwrap_or_default();
    let Some(start) = first(tokens, source).filter(|start| start.start <= place.start) else {
        return;
    };
    let written = source.slice(start);
    if start == place {
        error.message = format!("`{written}` does not start a comment");
        error.notes.clear();
        error.hints.push("a comment is written `(* … *)`".to_owned());
    } else {
        *error = error.clone().at(start, "what follows this is read as code");
        error.hints.push(format!("`{written}` does not start a comment; write `(* … *)`"));
    }
    if written == "#" && source.text[start.end as usize..].starts_with(" let ") {
        error.hints.push("if this is the prompt of a toplevel, leave it out".to_owned());
    }
}

fn first(tokens: &[Token], source: &Source) -> Option<Span> {
    let text = |at: usize| tokens.get(at).map_or("", |token| source.slice(token.span));
    let mut own_operators = Vec::new();
    for (at, token) in tokens.iter().enumerate() {
        let word = text(at);
        if word == "#" && !is_directive(&tokens[at..], source) && !is_method_call(*token, source) {
            return Some(token.span);
        }
        if word.starts_with("//") || word.starts_with("/*") {
            if text(at + 1) == ")" {
                own_operators.push(word);
            } else if !own_operators.contains(&word) {
                return Some(token.span);
            }
        }
    }
    None
}

/// Whether the tokens start as `#use "file"` or `#quit` does.
pub(crate) fn is_directive(tokens: &[Token], source: &Source) -> bool {
    let [hash, name, rest @ ..] = tokens else { return false };
    let has_operand =
        rest.first().is_some_and(|next| source.slice(next.span).starts_with(['"', ';']));
    source.slice(hash.span) == "#"
        && DIRECTIVES.split_whitespace().any(|directive| directive == source.slice(name.span))
        && (hash.span.end == name.span.start || has_operand)
}

/// As in `point#x`, where the `#` touches both its neighbours.
fn is_method_call(hash: Token, source: &Source) -> bool {
    let ends_object = |last: char| last.is_alphanumeric() || "_')".contains(last);
    source.text[..hash.span.start as usize].ends_with(ends_object)
        && source.text[hash.span.end as usize..].starts_with(char::is_lowercase)
}
