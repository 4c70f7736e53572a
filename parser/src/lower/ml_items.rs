//! The definitions of ML.

use etape_ast::{
    Binding, ConstructorDeclaration, FieldDeclaration, Item, ItemId, Pattern, Representation,
    TypeDefinition,
};
use etape_grammar::Node;

use super::{Lowering, core, node, nodes, optional, optional_token, token, tokens};

impl Lowering<'_> {
    pub(super) fn bindings(&mut self, it: Node<'_>) -> Vec<Binding> {
        nodes(it, 0).map(|binding| self.binding(binding)).collect()
    }

    /// `let f x : t = e` is `let f = fun x -> (e : t)`, and `let p : t = e` is `let (p : t) = e`.
    fn binding(&mut self, it: Node<'_>) -> Binding {
        let (pattern, parameters) = (self.pattern(node(it, 0)), nodes(it, 1).collect::<Vec<_>>());
        let Some(first) = parameters.first() else {
            let pattern = self.annotated_pattern(pattern, optional(it, 2));
            return Binding { pattern, value: self.child(it, 3) };
        };
        let function = self.function(&parameters, optional(it, 2), node(it, 3));
        Binding {
            pattern,
            value: self.program.add_expr(function, first.span().to(node(it, 3).span())),
        }
    }

    pub(super) fn type_definition(&mut self, it: Node<'_>) -> ItemId {
        let parameters = tokens(it, 0).map(|parameter| self.ident(parameter)).collect();
        let name = self.ident(token(it, 1));
        let representation = optional(it, 2)
            .map_or(Representation::Abstract, |written| self.representation(written));
        self.program
            .add_item(Item::Type(TypeDefinition { name, parameters, representation }), it.span())
    }

    fn representation(&mut self, it: Node<'_>) -> Representation {
        match core::Representation::of(it) {
            core::Representation::Alias => Representation::Alias(self.type_expr(node(it, 0))),
            core::Representation::Variant => {
                let constructors = nodes(it, 0).map(|written| {
                    let constructor = Item::Constructor(self.constructor(written));
                    self.program.add_item(constructor, written.span())
                });
                Representation::Variant(constructors.collect())
            }
            core::Representation::Record => {
                let fields = self.some(it, 0).into_iter().map(|field| FieldDeclaration {
                    mutable: optional_token(field, 0).is_some(),
                    name: self.ident(token(field, 1)),
                    ty: self.type_expr(node(field, 2)),
                });
                Representation::Record(fields.collect())
            }
        }
    }

    pub(super) fn constructor(&mut self, it: Node<'_>) -> ConstructorDeclaration {
        let name = self.ident(token(it, 0));
        ConstructorDeclaration {
            name,
            arguments: nodes(it, 1).map(|ty| self.type_expr(ty)).collect(),
        }
    }

    pub(super) fn external(&mut self, it: Node<'_>) -> Item {
        let (name, ty, quoted) =
            (self.ident(token(it, 0)), self.type_expr(node(it, 1)), token(it, 2));
        let primitive = self.implied(self.written(quoted).trim_matches('"'), quoted.span);
        Item::External {
            name: self.program.add_pattern(Pattern::Variable(name), name.span),
            ty,
            primitive,
        }
    }
}
