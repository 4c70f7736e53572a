//! Why a name has no meaning: our library lacks it, it is misspelt, or it is not defined yet.

use etape_ast::{Binding, Expr, ExprId, Ident, Path};
use etape_lexer::{Diagnostic, Span, nearest_name};

use super::modules::{ModuleId, Namespace, VALUES};
use super::ocaml_names;
use crate::checker::{Checker, error};

impl Checker<'_> {
    pub(super) fn unbound<T: Copy>(
        &self,
        namespace: &Namespace<T>,
        module: Option<ModuleId>,
        path: &Path,
    ) -> Diagnostic {
        let program = self.program;
        let noun = namespace.noun;
        let name = &program[path.name.name];
        let whole = program.path_text(path);
        let span =
            path.modules.first().map_or(path.name.span, |first| first.span.to(path.name.span));
        let unknown = error(span, format!("unknown {noun} `{whole}`"));
        match module {
            Some(ModuleId(number)) if number < self.ml.loaded.len() => {
                let in_ocaml = ocaml_names::members(self.ml.library_name(number), noun);
                if in_ocaml.contains(&name) {
                    return not_supported(span, noun, &whole);
                }
                let ours = self.ml.library_values(number).filter(|_| noun == VALUES.noun);
                match nearest_name(name, ours) {
                    Some(nearest) => unknown.suggest(name, [nearest]),
                    None => unknown.suggest(name, in_ocaml),
                }
            }
            Some(ModuleId(index)) => {
                let members = (namespace.members)(&self.ml.modules[index]).keys();
                unknown.suggest(name, members.map(|&member| &program[member]))
            }
            None => {
                let scope = (namespace.scope)(self);
                if let Some(number) = scope.lacking_in(path.name.name) {
                    let opened = self.ml.library_name(number);
                    return not_supported(span, noun, &format!("{opened}.{name}")).note(format!(
                        "`{opened}` is open here, so its `{name}` hides any earlier one"
                    ));
                }
                if ocaml_names::is_predefined(noun, name) {
                    return not_supported(span, noun, name);
                }
                unknown.suggest(name, scope.names(program).chain(self.ml.predefined_names(noun)))
            }
        }
    }

    pub(crate) fn unbound_value(&self, name: Ident) -> Diagnostic {
        let program = self.program;
        let text = &program[name.name];
        let defines_it = |binding: &&Binding| {
            program.binder(binding.pattern).is_some_and(|(_, defined)| defined == name.name)
        };
        let definition = self.ml.not_recursive.iter().rfind(defines_it);
        let Some(definition) =
            definition.filter(|_| self.variables.lacking_in(name.name).is_none())
        else {
            return self.unbound(&VALUES, None, &name.into());
        };
        let is_function = program.is_function(definition.value);
        let statement = self.statement_before(definition.value, name.span);
        if !is_function && (statement.is_none() || ocaml_names::is_predefined(VALUES.noun, text)) {
            return self.unbound(&VALUES, None, &name.into());
        }
        let mut unknown = error(name.span, format!("unknown value `{text}`"));
        if is_function {
            let own = program.pattern_span(definition.pattern);
            unknown = unknown
                .at(own, "this is not in scope in its own definition")
                .hint("a function that calls itself is defined with `let rec`");
        }
        if let Some(statement) = statement {
            unknown = unknown
                .at(program.expr_span(statement), "the `;` after this does not end the definition")
                .hint(format!(
                    "to end the definition of `{text}` there, write `in` or `;;` for the `;`"
                ));
        }
        unknown
    }

    /// The `a` of `let x = a; b`, if `used` is in `b`.
    fn statement_before(&self, value: ExprId, used: Span) -> Option<ExprId> {
        let program = self.program;
        let body = match program[value] {
            Expr::Function(_, body) => body,
            _ => value,
        };
        let Expr::Block(items, _) = &program[body] else { return None };
        let mut statements = items.iter().filter_map(|&item| program.evaluated(item));
        statements.rfind(|&statement| program.expr_span(statement).end <= used.start)
    }

    /// `x // words` parses as an operation, whose words are not worth an error each.
    pub(super) fn foreign_comment(&self, operator: ExprId) -> Option<Diagnostic> {
        let &Expr::Variable(name) = &self.program[operator] else { return None };
        let text = &self.program[name.name];
        let is_comment = text.starts_with("//") || text.starts_with("/*");
        if !is_comment || self.variables.get(name.name).is_some() {
            return None;
        }
        let unknown = error(name.span, format!("unknown operator `{text}`"))
            .hint(format!("`{text}` does not start a comment; write `(* … *)`"));
        Some(if text == "//" { unknown.hint("integers are divided with `/`") } else { unknown })
    }
}

fn not_supported(span: Span, noun: &str, name: &str) -> Diagnostic {
    error(span, format!("the {noun} `{name}` is not supported: etape's library does not have it"))
}
