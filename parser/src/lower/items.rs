//! Declarations and written types.

use etape_ast::{
    Binding, Class, FieldDeclaration, Item, ItemId, Pattern, PatternId, Routine, TypeExpr,
    TypeExprId,
};
use etape_grammar::Node;
use etape_lexer::Span;

use super::{Lowering, Word, core, node, nodes, optional, token};

impl Lowering<'_> {
    pub(super) fn item(&mut self, it: Node<'_>) -> ItemId {
        let item = match core::Item::of(it) {
            core::Item::Let => return self.let_item(token(it, 0), node(it, 1), it.span()),
            core::Item::Do => Item::Do(self.expr(node(it, 0))),
            core::Item::Evaluate => Item::Evaluate(self.expr(node(it, 0))),
            core::Item::Variable => Item::Variable(self.parameter(it), self.optional_child(it, 2)),
            core::Item::Function => {
                Item::Function(self.routine(it, None, optional(it, 2), node(it, 3)))
            }
            core::Item::Procedure => Item::Procedure(self.routine(it, None, None, node(it, 2))),
            core::Item::Class => Item::Class(self.class(it)),
            core::Item::Bindings => Item::Let(self.bindings(it)),
            core::Item::Recursive => Item::LetRecursive(self.bindings(it)),
            core::Item::Types => Item::Types(
                nodes(it, 0).map(|definition| self.type_definition(definition)).collect(),
            ),
            core::Item::Exception => Item::Exception(self.constructor(node(it, 0))),
            core::Item::Module => Item::Module(
                self.ident(token(it, 0)),
                self.nested(1, it, |this| nodes(it, 1).map(|item| this.item(item)).collect())
                    .unwrap_or_default(),
            ),
            core::Item::ModuleAlias => {
                Item::ModuleAlias(self.ident(token(it, 0)), self.dotted(it, 1))
            }
            core::Item::Open => Item::Open(self.dotted(it, 0)),
            core::Item::External => self.external(it),
        };
        self.program.add_item(item, it.span())
    }

    pub(super) fn let_item(&mut self, name: Word, value: Node<'_>, span: Span) -> ItemId {
        let binding = Binding { pattern: self.binder(name), value: self.expr(value) };
        self.program.add_item(Item::Let(vec![binding]), span)
    }

    /// `it` starts with the name and the parameters.
    fn routine(
        &mut self,
        it: Node<'_>,
        this: Option<PatternId>,
        result: Option<Node<'_>>,
        body: Node<'_>,
    ) -> Routine {
        Routine {
            name: self.binder(token(it, 0)),
            parameters: this
                .into_iter()
                .chain(nodes(it, 1).map(|parameter| self.parameter(parameter)))
                .collect(),
            result: result.map(|result| self.type_expr(result)),
            body: self.expr(body),
        }
    }

    /// `it` starts with a name, and perhaps its type.
    fn parameter(&mut self, it: Node<'_>) -> PatternId {
        let binder = self.binder(token(it, 0));
        let Some(ty) = optional(it, 1) else { return binder };
        let pattern = Pattern::Annotated(binder, self.type_expr(ty));
        self.program.add_pattern(pattern, token(it, 0).span.to(ty.span()))
    }

    fn class(&mut self, it: Node<'_>) -> Class {
        let (name, parent) = (self.ident(token(it, 0)), self.ident(token(it, 1)));
        let mut class = Class { name, parent, fields: Vec::new(), methods: Vec::new() };
        for member in nodes(it, 2) {
            match core::Member::of(member) {
                core::Member::Field => class.fields.push(FieldDeclaration {
                    name: self.ident(token(member, 0)),
                    ty: self.type_expr(node(member, 1)),
                    mutable: true,
                }),
                core::Member::Method => {
                    let this = self.implicit("this", token(member, 0).span);
                    let routine =
                        self.routine(member, Some(this), Some(node(member, 2)), node(member, 3));
                    class.methods.push(self.program.add_item(Item::Method(routine), member.span()));
                }
            }
        }
        class
    }

    pub(super) fn type_expr(&mut self, mut it: Node<'_>) -> TypeExprId {
        while core::Type::of(it) == core::Type::Tuple
            && let Some(inner) = super::only(it, 0)
        {
            it = inner;
        }
        let ty = self.nested(1, it, |this| this.type_form(it)).unwrap_or(TypeExpr::Any);
        self.program.add_type_expr(ty, it.span())
    }

    fn type_form(&mut self, it: Node<'_>) -> TypeExpr {
        match core::Type::of(it) {
            core::Type::Named => TypeExpr::Named(self.ident(token(it, 0))),
            core::Type::Ref => TypeExpr::Ref(self.type_expr(node(it, 0))),
            core::Type::Tuple => TypeExpr::Tuple(
                self.some(it, 0).into_iter().map(|part| self.type_expr(part)).collect(),
            ),
            core::Type::Function => {
                TypeExpr::Function(self.type_expr(node(it, 0)), self.type_expr(node(it, 1)))
            }
            core::Type::Applied => TypeExpr::Applied(
                self.path(node(it, 1)),
                nodes(it, 0).map(|part| self.type_expr(part)).collect(),
            ),
            core::Type::Variable => TypeExpr::Variable(self.ident(token(it, 0))),
            core::Type::Any => TypeExpr::Any,
            core::Type::Pair => {
                TypeExpr::Tuple([0, 1].map(|at| self.type_expr(node(it, at))).into())
            }
        }
    }
}
