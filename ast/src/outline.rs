//! How the tree and the typed tree print.

use etape_draw::{Outline, Row};
use etape_lexer::{LineIndex, Span};

use crate::parts::{Child, Node, Parts};
use crate::{Expr, Item, Literal, Pattern, Program, TypePrinter, Typed};

impl Program {
    /// The tree, with each node's place if `lines` is given.
    pub fn outline(&self, lines: Option<&LineIndex<'_>>) -> Outline {
        self.outline_with(lines, |_| None)
    }

    fn outline_with(
        &self,
        lines: Option<&LineIndex<'_>>,
        mut type_of: impl FnMut(Node) -> Option<String>,
    ) -> Outline {
        let place = |span: Span| {
            let lines = lines?;
            Some([span.start, span.end].map(|at| lines.position(at)).map(|at| (at.line, at.column)))
        };
        let mut rows = Vec::new();
        let mut pending = vec![(0, Child { role: "", name: None, node: Node::Expr(self.body) })];
        while let Some((mut depth, Child { mut role, name, node })) = pending.pop() {
            let Some((parts, span)) = self.parts(node) else { continue };
            if let Some(name) = name {
                let (kind, text) = ("Name".to_owned(), self[name.name].to_owned());
                rows.push(Row { depth, role, kind, text, ty: None, place: place(name.span) });
                (depth, role) = (depth + 1, "");
            }
            // These only hold their parts, and need no line of their own.
            if !matches!(node, Node::Item(item) if matches!(self[item], Item::Do(_) | Item::Evaluate(_) | Item::Types(_)))
            {
                let (kind, text) = (parts.kind.to_owned(), self.text_of(node, &parts));
                rows.push(Row { depth, role, kind, text, ty: type_of(node), place: place(span) });
                depth += 1;
            }
            pending.extend(parts.children.iter().rev().map(|&child| (depth, child)));
        }
        Outline { rows }
    }

    fn text_of(&self, node: Node, parts: &Parts) -> String {
        let names = |separator| {
            parts.names.iter().map(|ident| &self[ident.name]).collect::<Vec<_>>().join(separator)
        };
        match node {
            Node::Expr(id) => match &self[id] {
                Expr::Literal(literal) => literal.to_string(),
                Expr::Unary(operator, _) => operator.symbol().to_owned(),
                Expr::Binary(operator, ..) => operator.symbol().to_owned(),
                _ => names("."),
            },
            Node::Pattern(id) => match self[id] {
                Pattern::Literal(ref literal) => literal.to_string(),
                Pattern::Range(first, last) => {
                    format!("{} .. {}", Literal::Char(first), Literal::Char(last))
                }
                _ => names("."),
            },
            Node::Item(id) => match &self[id] {
                Item::Class(_) => names(" extends "),
                Item::Type(_) => names(" "),
                Item::ModuleAlias(..) => names(".").replacen('.', " = ", 1),
                _ => names("."),
            },
            _ => names("."),
        }
    }
}

impl Typed {
    /// The tree with the type of each expression and variable.
    pub fn outline(&self, lines: Option<&LineIndex<'_>>) -> Outline {
        // One printer for the whole tree, so that a type variable keeps its name from row to row.
        let mut printer = TypePrinter::brief(self);
        self.program.outline_with(lines, |node| match node {
            Node::Expr(id) => Some(printer.text(self.expr_types[id.index()])),
            Node::Pattern(id) => Some(printer.text(self.pattern_types[id.index()])),
            Node::Item(_) | Node::Type(_) => None,
        })
    }
}

impl std::fmt::Display for Literal {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        match self {
            Literal::Unit => write!(f, "()"),
            Literal::Bool(value) => write!(f, "{value}"),
            Literal::Int(value) => write!(f, "{value}"),
            &Literal::Float(bits) => write!(f, "{:?}", f64::from_bits(bits)),
            Literal::Char(code) => write!(f, "'{}'", code.escape_ascii()),
            Literal::String(text) => match str::from_utf8(text) {
                Ok(text) => write!(f, "{text:?}"),
                Err(_) => write!(f, "\"{}\"", text.escape_ascii()),
            },
        }
    }
}
