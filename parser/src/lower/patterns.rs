//! Patterns.

use etape_ast::{Literal, Pattern, PatternId};
use etape_grammar::Node;

use super::core::Pattern as Form;
use super::{Lowering, node, nodes, only, optional, optional_token, token};

impl Lowering<'_> {
    pub(super) fn pattern(&mut self, mut it: Node<'_>) -> PatternId {
        while Form::of(it) == Form::Tuple
            && let Some(inner) = only(it, 0)
        {
            it = inner;
        }
        let pattern = self.nested(1, it, |this| this.pattern_form(it)).unwrap_or(Pattern::Any);
        self.program.add_pattern(pattern, it.span())
    }

    fn patterns<'t>(&mut self, nodes: impl IntoIterator<Item = Node<'t>>) -> Vec<PatternId> {
        nodes.into_iter().map(|part| self.pattern(part)).collect()
    }

    fn pattern_form(&mut self, it: Node<'_>) -> Pattern {
        match Form::of(it) {
            Form::Any => Pattern::Any,
            Form::Variable => Pattern::Variable(self.ident(token(it, 0))),
            Form::True => Pattern::Literal(Literal::Bool(true)),
            Form::False => Pattern::Literal(Literal::Bool(false)),
            Form::Literal => {
                let is_negated =
                    optional_token(it, 0).is_some_and(|sign| self.written(sign) == "-");
                Pattern::Literal(self.literal(node(it, 1), is_negated))
            }
            Form::Range => {
                Pattern::Range(self.character(token(it, 0)), self.character(token(it, 1)))
            }
            Form::Tuple => {
                let components = self.some(it, 0);
                Pattern::Tuple(self.patterns(components))
            }
            Form::List => Pattern::List(self.patterns(nodes(it, 0))),
            Form::Array => Pattern::Array(self.patterns(nodes(it, 0))),
            Form::Constructor => Pattern::Construct(
                self.dotted(it, 0),
                optional(it, 1).map(|part| self.pattern(part)),
            ),
            Form::Cons => {
                let parts = Pattern::Tuple(self.patterns([node(it, 0), node(it, 1)]));
                Pattern::Construct(
                    self.implied("::", it.span()).into(),
                    Some(self.program.add_pattern(parts, it.span())),
                )
            }
            Form::Record => {
                let fields = self.some(it, 0).into_iter().map(|field| {
                    let path = self.path(node(field, 0));
                    let pattern = optional(field, 2).map(|part| self.pattern(part));
                    let pattern = pattern.unwrap_or_else(|| {
                        self.program.add_pattern(Pattern::Variable(path.name), path.name.span)
                    });
                    (path, self.annotated_pattern(pattern, optional(field, 1)))
                });
                Pattern::Record(fields.collect())
            }
            Form::Or => {
                let (mut rest, mut sides) = (it, Vec::new());
                while Form::of(rest) == Form::Or {
                    sides.push(node(rest, 1));
                    rest = node(rest, 0);
                }
                Pattern::Or(self.patterns([rest].into_iter().chain(sides.into_iter().rev())))
            }
            Form::Alias => Pattern::Alias(self.pattern(node(it, 0)), self.binder(token(it, 1))),
            Form::Annotated => {
                Pattern::Annotated(self.pattern(node(it, 0)), self.type_expr(node(it, 1)))
            }
            Form::Exception => Pattern::Exception(self.pattern(node(it, 0))),
        }
    }

    pub(super) fn annotated_pattern(
        &mut self,
        pattern: PatternId,
        ty: Option<Node<'_>>,
    ) -> PatternId {
        let Some(ty) = ty else { return pattern };
        let (annotated, span) =
            (Pattern::Annotated(pattern, self.type_expr(ty)), self.program.pattern_span(pattern));
        self.program.add_pattern(annotated, span.to(ty.span()))
    }
}
