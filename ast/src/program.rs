//! The arenas that hold a program's nodes.

use std::sync::Arc;

use etape_lexer::Span;
use etape_surface::Surface;
use serde::{Deserialize, Serialize};

use crate::{Expr, Item, Pattern, TypeExpr};

/// A parsed program, in any language.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Program {
    pub kind: ProgramKind,
    /// A block that holds the whole program.
    pub body: ExprId,
    /// Distinct texts, by [`Name`].
    pub names: Vec<String>,
    pub(crate) exprs: Vec<(Expr, Span)>,
    pub(crate) items: Vec<(Item, Span)>,
    pub(crate) patterns: Vec<(Pattern, Span)>,
    pub(crate) type_exprs: Vec<(TypeExpr, Span)>,
    /// A stage file holds it after the rest, which so keeps the form of version 1.
    #[serde(skip)]
    surface: Option<Arc<Surface>>,
}

/// What running a program means.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub enum ProgramKind {
    /// Its value is printed.
    #[default]
    Value,
    /// It runs for its effects. These two `ref int` variables exist if it names them.
    Commands { input: PatternId, output: PatternId },
    /// It runs for its effects, with OCaml's rules, library and order of evaluation.
    Ml,
}

crate::indices! {
    /// An index among the expressions of a [`Program`].
    ExprId,
    /// An index among its items.
    ItemId,
    /// A variable is known by the pattern that binds it.
    PatternId,
    /// An index among its written types.
    TypeExprId,
    /// An index into [`Program::names`].
    Name,
}

/// A name where it is written.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Ident {
    pub name: Name,
    pub span: Span,
}

macro_rules! arenas {
    ($($field:ident: $node:ident by $id:ident, $add:ident, $span:ident, $count:ident;)*) => {$(
        impl Program {
            /// Stores a node, and gives its index.
            pub fn $add(&mut self, node: $node, span: Span) -> $id {
                self.$field.push((node, span));
                $id(self.$field.len() as u32 - 1)
            }

            /// Where the node is written.
            pub fn $span(&self, id: $id) -> Span {
                self.$field[id.index()].1
            }

            /// How many nodes of this sort there are.
            pub fn $count(&self) -> usize {
                self.$field.len()
            }
        }

        impl std::ops::Index<$id> for Program {
            type Output = $node;

            fn index(&self, id: $id) -> &$node {
                &self.$field[id.index()].0
            }
        }
    )*};
}

arenas! {
    exprs: Expr by ExprId, add_expr, expr_span, expr_count;
    items: Item by ItemId, add_item, item_span, item_count;
    patterns: Pattern by PatternId, add_pattern, pattern_span, pattern_count;
    type_exprs: TypeExpr by TypeExprId, add_type_expr, type_expr_span, type_expr_count;
}

impl std::ops::Index<Name> for Program {
    type Output = str;

    fn index(&self, name: Name) -> &str {
        &self.names[name.index()]
    }
}

impl Program {
    /// A program that has only a surface so far. The checker gives it its kernel.
    pub fn of_surface(surface: Surface) -> Program {
        let mut program = Program { kind: ProgramKind::Ml, ..Program::default() };
        program.body = program.add_expr(Expr::Block(Vec::new(), None), Span::default());
        program.with_surface(surface)
    }

    /// This program, as the kernel that `surface` was elaborated into.
    #[must_use]
    pub fn with_surface(self, surface: Surface) -> Program {
        Program { surface: Some(Arc::new(surface)), ..self }
    }

    /// What the user wrote, in a language that is elaborated. The nodes of the program itself are
    /// then its kernel.
    pub fn surface(&self) -> Option<&Surface> {
        self.surface.as_deref()
    }

    /// Takes the surface out, and drops the kernel.
    pub fn into_surface(self) -> Option<Surface> {
        self.surface.map(Arc::unwrap_or_clone)
    }

    /// Every pattern, in no particular order.
    pub fn patterns(&self) -> impl Iterator<Item = PatternId> + use<> {
        (0..self.patterns.len() as u32).map(PatternId)
    }

    /// The variable that a pattern consists of, with or without a type.
    pub fn binder(&self, mut pattern: PatternId) -> Option<(PatternId, Name)> {
        loop {
            match self[pattern] {
                Pattern::Variable(name) => return Some((pattern, name.name)),
                Pattern::Annotated(inner, _) => pattern = inner,
                _ => return None,
            }
        }
    }

    /// The text of [`Self::binder`], or `_`.
    pub fn binder_text(&self, pattern: PatternId) -> &str {
        self.binder(pattern).map_or("_", |(_, name)| &self[name])
    }

    /// Whether evaluating a part twice cannot be told from evaluating it once. Every `let` of
    /// such a program may be polymorphic.
    pub fn is_pure(&self) -> bool {
        self.kind == ProgramKind::Value
            && self.exprs.iter().all(|(expr, _)| {
                use crate::UnaryOperator::{Print, Ref};
                !matches!(expr, Expr::Unary(Ref | Print, _) | Expr::SetField(..) | Expr::Assign(..))
            })
    }

    /// Whether the expression is, by its form, run only for its effects.
    pub fn is_command(&self, expr: ExprId) -> bool {
        crate::descend(|| match self[expr] {
            Expr::Block(_, Some(last)) | Expr::If { then: last, otherwise: Some(_), .. } => {
                self.is_command(last)
            }
            Expr::Literal(ref literal) => *literal == crate::Literal::Unit,
            Expr::Block(..) | Expr::If { .. } | Expr::While { .. } | Expr::Loop { .. } => true,
            _ => false,
        })
    }

    /// The `e` of an item `e` or `let _ = e`, whose value a toplevel shows.
    pub fn evaluated(&self, item: ItemId) -> Option<ExprId> {
        match &self[item] {
            &Item::Evaluate(expr) => Some(expr),
            Item::Let(bindings) => match bindings[..] {
                [ref only] if self[only.pattern] == Pattern::Any => Some(only.value),
                _ => None,
            },
            _ => None,
        }
    }

    /// The expression inside any type annotations and local `open`s.
    pub fn bare(&self, mut expr: ExprId) -> ExprId {
        let is_open = |&item: &ItemId| matches!(self[item], Item::Open(_));
        loop {
            expr = match self[expr] {
                Expr::Annotated(inner, _) => inner,
                Expr::Block(ref items, Some(inner))
                    if !items.is_empty() && items.iter().all(is_open) =>
                {
                    inner
                }
                _ => return expr,
            };
        }
    }

    /// Whether the expression is a `fun` or a `function`, with or without a type.
    pub fn is_function(&self, expr: ExprId) -> bool {
        matches!(self[self.bare(expr)], Expr::Function(..) | Expr::Cases(_))
    }

    /// The items of a block, with those of its modules in their place.
    pub fn without_modules(&self, items: &[ItemId]) -> Vec<ItemId> {
        let (mut pending, mut flat) = (items.iter().rev().copied().collect::<Vec<_>>(), Vec::new());
        while let Some(item) = pending.pop() {
            match &self[item] {
                Item::Module(_, inner) => pending.extend(inner.iter().rev()),
                _ => flat.push(item),
            }
        }
        flat
    }

    /// The items of the outermost block.
    pub fn top_items(&self) -> &[ItemId] {
        match &self[self.body] {
            Expr::Block(items, _) => items,
            _ => &[],
        }
    }

    /// Such as `List.map`.
    pub fn path_text(&self, path: &crate::Path) -> String {
        path.modules
            .iter()
            .chain([&path.name])
            .map(|it| &self[it.name])
            .collect::<Vec<_>>()
            .join(".")
    }
}
