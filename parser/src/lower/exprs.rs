//! Expressions and commands.

use etape_ast::{BinaryOperator, Expr, ExprId, ItemId, Literal, UnaryOperator};
use etape_grammar::Node;
use etape_lexer::Span;

use super::core::{self, Exp};
use super::literals::integer_too_large;
use super::{Lowering, Word, node, nodes, optional, token, tokens};

impl Lowering<'_> {
    pub(super) fn expr(&mut self, mut it: Node<'_>) -> ExprId {
        while let Some(inner) = sole_command(it).or_else(|| sole_component(it)) {
            it = inner;
        }
        let expr = self.nested(1, it, |this| this.form(it)).unwrap_or(Expr::Bottom);
        self.program.add_expr(expr, it.span())
    }

    pub(super) fn child(&mut self, parent: Node<'_>, index: usize) -> ExprId {
        self.expr(node(parent, index))
    }

    pub(super) fn optional_child(&mut self, parent: Node<'_>, index: usize) -> Option<ExprId> {
        optional(parent, index).map(|child| self.expr(child))
    }

    pub(super) fn children(&mut self, parent: Node<'_>, index: usize) -> Vec<ExprId> {
        nodes(parent, index).map(|child| self.expr(child)).collect()
    }

    fn form(&mut self, it: Node<'_>) -> Expr {
        match Exp::of(it) {
            Exp::Integer => self.integer(token(it, 0), false),
            Exp::True => Expr::Literal(Literal::Bool(true)),
            Exp::False => Expr::Literal(Literal::Bool(false)),
            Exp::Variable => Expr::Variable(self.ident(token(it, 0))),
            Exp::Negate if Exp::of(node(it, 0)) == Exp::Integer => {
                self.integer(token(node(it, 0), 0), true)
            }
            Exp::Negate => Expr::Unary(UnaryOperator::Negate, self.child(it, 0)),
            Exp::Not => Expr::Unary(UnaryOperator::Not, self.child(it, 0)),
            Exp::Binary => {
                Expr::Binary(operator(node(it, 1)), self.child(it, 0), self.child(it, 2))
            }
            Exp::If => Expr::If {
                condition: self.child(it, 0),
                then: self.child(it, 1),
                otherwise: self.optional_child(it, 2),
            },
            Exp::Let | Exp::Block => {
                let mut items = Vec::new();
                let result = self.flatten(Some(it), &mut items);
                Expr::Block(items, result)
            }

            Exp::Pair => Expr::Tuple(vec![self.child(it, 0), self.child(it, 1)]),
            Exp::First => Expr::Unary(UnaryOperator::First, self.child(it, 0)),
            Exp::Second => Expr::Unary(UnaryOperator::Second, self.child(it, 0)),
            Exp::Ref => Expr::Unary(UnaryOperator::Ref, self.child(it, 0)),
            Exp::Read => Expr::Unary(UnaryOperator::Read, self.child(it, 0)),
            Exp::Write => Expr::Write { location: self.child(it, 0), value: self.child(it, 1) },

            Exp::Skip => Expr::Literal(Literal::Unit),
            Exp::Print => Expr::Unary(UnaryOperator::Print, self.child(it, 0)),
            Exp::Call => Expr::Call(self.ident(token(it, 0)), self.children(it, 1)),
            Exp::While => Expr::While { condition: self.child(it, 0), body: self.child(it, 1) },
            Exp::Repeat => Expr::Repeat { body: self.child(it, 0), until: self.child(it, 1) },
            Exp::For => {
                let name = self.ident(token(it, 0));
                let counter = self.program.add_expr(Expr::Variable(name), name.span);
                Expr::ForNonZero { counter, step: self.child(it, 1), body: self.child(it, 2) }
            }
            Exp::Label => Expr::Label(self.ident(token(it, 0)), self.child(it, 1)),
            Exp::Goto => Expr::Goto(self.ident(token(it, 0))),
            Exp::Fail => Expr::Fail,
            Exp::Catch => Expr::Catch { body: self.child(it, 0), handler: self.child(it, 1) },

            Exp::Assign => Expr::Assign(self.ident(token(it, 0)), self.child(it, 1)),
            Exp::Loop => Expr::Loop {
                condition: self.optional_child(it, 0),
                step: self.optional_child(it, 1),
                body: self.child(it, 2),
            },
            Exp::Break => Expr::Break,
            Exp::Continue => Expr::Continue,
            Exp::Return => Expr::Return(self.optional_child(it, 0)),

            Exp::New => Expr::New(self.ident(token(it, 0)), self.children(it, 1)),
            Exp::Field => Expr::Field(self.child(it, 0), self.ident(token(it, 1))),
            Exp::SetField => {
                Expr::SetField(self.child(it, 0), self.ident(token(it, 1)), self.child(it, 2))
            }
            Exp::Invoke => {
                Expr::Invoke(self.child(it, 0), self.ident(token(it, 1)), self.children(it, 2))
            }
            Exp::Cast => Expr::Cast(self.child(it, 0), self.ident(token(it, 1))),

            Exp::Lambda => {
                let parameters: Vec<_> = tokens(it, 0).map(|name| self.binder(name)).collect();
                if parameters.is_empty() {
                    self.refuse(it.span(), "a function needs at least one parameter".to_owned());
                }
                Expr::Function(parameters, self.child(it, 1))
            }
            Exp::Apply => self.application(it),
            Exp::Quote => Expr::Quote(self.child(it, 0)),
            Exp::Unquote => Expr::Unary(UnaryOperator::Unquote, self.child(it, 0)),
            Exp::Bottom => Expr::Bottom,

            Exp::Literal => Expr::Literal(self.literal(node(it, 0), false)),
            Exp::Path => Expr::Qualified(self.path(node(it, 0))),
            Exp::Infix => {
                let name = self.ident(token(it, 1));
                self.operation(name.into(), &[node(it, 0), node(it, 2)])
            }
            Exp::Prefix => {
                let name = self.ident(token(it, 0));
                self.operation(name.into(), &[node(it, 1)])
            }
            Exp::Sign => self.signed(it),
            Exp::Tuple => {
                Expr::Tuple(self.some(it, 0).into_iter().map(|part| self.expr(part)).collect())
            }
            Exp::List => Expr::List(self.children(it, 0)),
            Exp::Array => Expr::Array(self.children(it, 0)),
            Exp::Constructor => Expr::Construct(self.dotted(it, 0), None),
            Exp::Cons => self.cons(it),
            Exp::Record => self.record(it),
            Exp::Select => Expr::Select(self.child(it, 0), self.path(node(it, 1))),
            Exp::Update => {
                Expr::Update(self.child(it, 0), self.path(node(it, 1)), self.child(it, 2))
            }
            Exp::Element => self.indexing("Array", it),
            Exp::Character => self.indexing("String", it),
            Exp::Function => {
                let parameters = self.some(it, 0);
                self.function(&parameters, optional(it, 1), node(it, 2))
            }
            Exp::Cases => Expr::Cases(self.arms(it, 0)),
            Exp::Match => Expr::Match(self.child(it, 0), self.arms(it, 1)),
            Exp::Try => Expr::Try(self.child(it, 0), self.arms(it, 1)),
            Exp::Count => Expr::For {
                counter: self.pattern(node(it, 0)),
                from: self.child(it, 1),
                is_upward: core::Direction::of(node(it, 2)) == core::Direction::Up,
                to: self.child(it, 3),
                body: self.child(it, 4),
            },
            Exp::Annotated => Expr::Annotated(self.child(it, 0), self.type_expr(node(it, 1))),
            Exp::Assert => Expr::Assert(self.child(it, 0)),
        }
    }

    /// Turns a chain of `let`s and blocks, each the result of the last, into one row of items.
    pub(super) fn flatten(
        &mut self,
        mut rest: Option<Node<'_>>,
        items: &mut Vec<ItemId>,
    ) -> Option<ExprId> {
        loop {
            let it = rest?;
            rest = match Exp::of(it) {
                Exp::Let => {
                    let span =
                        Span::new(it.span().start, node(it, 1).span().end).to(token(it, 0).span);
                    items.push(self.let_item(token(it, 0), node(it, 1), span));
                    Some(node(it, 2))
                }
                Exp::Block => {
                    items.extend(nodes(it, 0).map(|item| self.item(item)));
                    optional(it, 1)
                }
                _ => return Some(self.expr(it)),
            };
        }
    }

    /// `f a b` is one application with two arguments.
    fn application(&mut self, mut it: Node<'_>) -> Expr {
        let mut arguments = Vec::new();
        let is_construction = |application| Exp::of(node(application, 0)) == Exp::Constructor;
        if is_construction(it) {
            return Expr::Construct(self.dotted(node(it, 0), 0), Some(self.child(it, 1)));
        }
        while Exp::of(it) == Exp::Apply && !is_construction(it) {
            arguments.push(node(it, 1));
            it = node(it, 0);
        }
        Expr::Apply(
            self.expr(it),
            arguments.into_iter().rev().map(|argument| self.expr(argument)).collect(),
        )
    }

    fn integer(&mut self, digits: Word, negated: bool) -> Expr {
        let text = self.text(digits);
        let value =
            text.parse::<i64>().ok().and_then(|n| if negated { n.checked_neg() } else { Some(n) });
        let value = value.filter(|n| (Literal::MIN_INT..=Literal::MAX_INT).contains(n));
        if value.is_none() && text.bytes().all(|byte| byte.is_ascii_digit()) {
            self.refuse(digits.span, integer_too_large());
        } else if value.is_none() {
            self.refuse(digits.span, format!("`{text}` is not an integer"));
        }
        Expr::Literal(Literal::Int(value.unwrap_or(0)))
    }
}

/// The command of a block that holds nothing else.
fn sole_command(it: Node<'_>) -> Option<Node<'_>> {
    if Exp::of(it) != Exp::Block || optional(it, 1).is_some() {
        return None;
    }
    let item = super::only(it, 0)?;
    (core::Item::of(item) == core::Item::Do).then(|| node(item, 0))
}

fn sole_component(it: Node<'_>) -> Option<Node<'_>> {
    (Exp::of(it) == Exp::Tuple).then(|| super::only(it, 0))?
}

fn operator(it: Node<'_>) -> BinaryOperator {
    match core::Operator::of(it) {
        core::Operator::Add => BinaryOperator::Add,
        core::Operator::Subtract => BinaryOperator::Subtract,
        core::Operator::Multiply => BinaryOperator::Multiply,
        core::Operator::Divide => BinaryOperator::Divide,
        core::Operator::Modulo => BinaryOperator::Modulo,
        core::Operator::Equal => BinaryOperator::Equal,
        core::Operator::NotEqual => BinaryOperator::NotEqual,
        core::Operator::Less => BinaryOperator::Less,
        core::Operator::LessOrEqual => BinaryOperator::LessOrEqual,
        core::Operator::Greater => BinaryOperator::Greater,
        core::Operator::GreaterOrEqual => BinaryOperator::GreaterOrEqual,
        core::Operator::And => BinaryOperator::And,
        core::Operator::Or => BinaryOperator::Or,
        core::Operator::AndThen => BinaryOperator::AndThen,
        core::Operator::OrElse => BinaryOperator::OrElse,
    }
}
