//! Expressions: one arm for each form.

use etape_ast::{BinaryOperator, Expr, ExprId, Literal, Meaning, TypeName, UnaryOperator, descend};
use etape_lexer::Span;
use etape_vm::bytecode::{Constant, Instruction, Operator, TypeId};

use super::Specialiser;
use super::matching::Unmatched;
use crate::Result;
use crate::ir::{CHAR, FLOAT, Kind, Node, UNIT};

impl Specialiser<'_> {
    pub(super) fn expr(&mut self, id: ExprId) -> Result<Node> {
        let source_type = self.typed.type_of(id);
        let span = self.span(id);
        self.count_expression(span)?;
        if !self.frozen.is_empty()
            && let Some(node) = self.frozen_effect(id, span)?
        {
            return Ok(node);
        }
        let ty = self.mono(source_type);
        let node = descend(|| self.form(id, ty, span))?;
        if self.typed[source_type].name != TypeName::Never
            || matches!(node.kind, Kind::Run { instruction: Instruction::Fail, .. })
            || matches!(node.kind, Kind::Exit { .. })
        {
            return Ok(node);
        }
        // What surrounds a failing expression may treat it as anything, so that code must be dead.
        Ok(Node::block(vec![node], self.abort("this expression has no value", ty, span)))
    }

    pub(super) fn exprs(&mut self, ids: &[ExprId]) -> Result<Vec<Node>> {
        ids.iter().map(|&id| self.expr(id)).collect()
    }

    pub(super) fn optional_expr(&mut self, id: Option<ExprId>) -> Result<Option<Node>> {
        match id {
            Some(id) => Ok(Some(self.expr(id)?)),
            None => Ok(None),
        }
    }

    /// An expression that is left out stands for `()` at `span`.
    pub(super) fn expr_or_unit(&mut self, id: Option<ExprId>, span: Span) -> Result<Node> {
        match id {
            Some(id) => self.expr(id),
            None => Ok(Node::unit(span)),
        }
    }

    fn form(&mut self, id: ExprId, ty: TypeId, span: Span) -> Result<Node> {
        let program = self.program;
        Ok(match &program[id] {
            Expr::Literal(Literal::String(text)) if self.typed.meaning(id) == Meaning::Format => {
                self.format(text, ty, span)?
            }
            Expr::Literal(literal) => self.literal(literal, span),
            Expr::Variable(_) | Expr::Qualified(_) => {
                self.variable(self.binder_of(id)?, ty, false, span)?
            }
            &Expr::Unary(operator, operand) => unary(operator, self.expr(operand)?, ty, span),
            &Expr::Binary(operator, left, right) => {
                binary(operator, self.expr(left)?, self.expr(right)?, ty, span)
            }
            &Expr::If { condition, then, otherwise } => {
                let condition = self.expr(condition)?;
                let then = self.expr(then)?.coerced(ty);
                let otherwise = self.expr_or_unit(otherwise, span)?.coerced(ty);
                Node::conditional(condition, then, otherwise, ty, span)
            }
            Expr::Block(items, result) => self.block(id, items, *result)?,
            Expr::Tuple(fields) if self.is_ml() => {
                self.built(Instruction::Tuple(fields.len() as u32), fields, ty, span)?
            }
            Expr::Tuple(fields) => {
                Node::run(Instruction::Tuple(fields.len() as u32), self.exprs(fields)?, ty, span)
            }
            &Expr::Write { location, value } => {
                Node::run(Instruction::Write, self.exprs(&[value, location])?, UNIT, span)
            }

            Expr::Call(_, arguments) => self.call(id, arguments, ty, span)?,
            &Expr::While { condition, body } => {
                let condition = self.expr(condition)?;
                let body = self.expr(body)?;
                self.while_loop(condition, vec![body], span)
            }
            &Expr::Repeat { body, until } => self.repeat_loop(body, until, span)?,
            &Expr::ForNonZero { counter, step, body } => {
                self.for_loop(counter, step, body, span)?
            }
            &Expr::Label(name, body) => self.labelled(id, &program[name.name], body, span)?,
            Expr::Goto(_) => self.goto(id, span)?,
            Expr::Fail => Node::run(Instruction::Fail, [], ty, span),
            &Expr::Catch { body, handler } => {
                let body = Box::new(self.expr(body)?.coerced(ty));
                let handler = Box::new(self.expr(handler)?.coerced(ty));
                Node::new(Kind::Catch { body, handler }, ty, span)
            }

            &Expr::Assign(_, value) => self.assign(id, value, span)?,
            &Expr::Loop { condition, step, body } => {
                self.general_loop(condition, step, body, span)?
            }
            Expr::Break => self.exit(self.exits.of_loop, None, span)?,
            Expr::Continue => self.exit(self.exits.of_turn, None, span)?,
            &Expr::Return(value) => self.exit(self.exits.of_routine, value, span)?,

            Expr::New(_, arguments) => self.new_object(arguments, ty, span)?,
            &Expr::Field(object, _) => self.field(id, object, None, span)?,
            &Expr::SetField(object, _, value) => self.field(id, object, Some(value), span)?,
            Expr::Invoke(object, _, arguments) => self.invoke(id, *object, arguments, ty, span)?,
            &Expr::Cast(object, _) => {
                Node::run(Instruction::Cast(self.class_of(ty)?), [self.expr(object)?], ty, span)
            }

            Expr::Function(..) | Expr::Cases(_) => self.anonymous_function(id, ty, span)?,
            Expr::Apply(function, arguments) if self.is_ml() => {
                self.ml_application(*function, arguments, span)?
            }
            Expr::Apply(function, arguments) => self.application(*function, arguments, span)?,
            &Expr::Quote(inner) => self.quotation(inner, ty, span)?,
            Expr::Bottom => self.abort("⊥ was evaluated: this computation never ends", ty, span),

            &Expr::Construct(_, argument) => self.construction(id, argument, ty, span)?,
            Expr::Record(base, fields) => self.record(id, *base, fields, ty, span)?,
            &Expr::Select(record, _) => self.select(id, record, None, span)?,
            &Expr::Update(record, _, value) => self.select(id, record, Some(value), span)?,
            Expr::List(items) => self.list(items, ty, span)?,
            Expr::Array(items) => self.array(items, ty, span)?,
            Expr::Match(subject, arms) => self.match_expression(*subject, arms, ty, span)?,
            Expr::Try(body, arms) => {
                let body = self.expr(*body)?;
                self.handled(body, arms, Unmatched::PassOn, ty, span)?
            }
            &Expr::For { counter, from, to, is_upward, body } => {
                self.counting_loop(counter, [from, to], is_upward, body, span)?
            }
            &Expr::Annotated(inner, _) => self.expr(inner)?.coerced(ty),
            &Expr::Assert(condition) => self.assertion(condition, ty, span)?,
        })
    }

    fn literal(&mut self, literal: &Literal, span: Span) -> Node {
        match *literal {
            Literal::Unit => Node::unit(span),
            Literal::Bool(value) => Node::bool(value, span),
            Literal::Int(value) => Node::int(value, span),
            Literal::Float(bits) => Node::constant(Constant::Float(bits), FLOAT, span),
            Literal::Char(code) => Node::constant(Constant::Char(code), CHAR, span),
            Literal::String(ref text) => self.unit.text(text, span),
        }
    }

    pub(super) fn abort(&mut self, why: &str, ty: TypeId, span: Span) -> Node {
        Node::run(Instruction::Abort(self.unit.string(why.as_bytes())), [], ty, span)
    }

    /// Steps that evaluate `operands` in the order given, and what then stands for each of them,
    /// to be used in any order.
    pub(super) fn in_order(&mut self, mut operands: Vec<Node>) -> (Vec<Node>, Vec<Node>) {
        let mut steps = Vec::new();
        let last_active = operands.iter().rposition(|operand| !is_inert(operand)).unwrap_or(0);
        for operand in operands[..last_active].iter_mut().filter(|operand| !is_inert(operand)) {
            let var = self.unit.variable("operand", operand.ty);
            let value = std::mem::replace(operand, self.unit.get(var, operand.span));
            steps.push(Node::bind(var, value));
        }
        (steps, operands)
    }

    /// Applies an instruction to operands that are evaluated from the last to the first.
    pub(super) fn backwards(
        &mut self,
        instruction: Instruction,
        last_first: Vec<Node>,
        ty: TypeId,
        span: Span,
    ) -> Node {
        let (steps, mut operands) = self.in_order(last_first);
        operands.reverse();
        Node::block(steps, Node::run(instruction, operands, ty, span))
    }
}

/// Whether it makes no difference when the node is evaluated.
pub(super) fn is_inert(node: &Node) -> bool {
    let Kind::Block { steps, result } = &node.kind else { return is_atom(node) };
    matches!(steps[..], [Node { kind: Kind::Define(_), .. }]) && is_atom(result)
}

/// Whether the node is a variable, a constant or the name of a function.
fn is_atom(node: &Node) -> bool {
    match &node.kind {
        Kind::Get(_) | Kind::Run { instruction: Instruction::Constant(_), .. } => true,
        Kind::Partial { arguments, .. } => arguments.is_empty(),
        _ => false,
    }
}

fn unary(operator: UnaryOperator, operand: Node, ty: TypeId, span: Span) -> Node {
    let instruction = match operator {
        UnaryOperator::Negate => Instruction::Operate(Operator::Negate),
        UnaryOperator::Not => Instruction::Operate(Operator::Not),
        UnaryOperator::Print => Instruction::Operate(Operator::Print),
        UnaryOperator::First => Instruction::First,
        UnaryOperator::Second => Instruction::Second,
        UnaryOperator::Ref => Instruction::New,
        UnaryOperator::Read => Instruction::Read,
        UnaryOperator::Unquote => {
            return Node::run(Instruction::Apply(1), [Node::unit(span), operand], ty, span);
        }
    };
    Node::run(instruction, [operand], ty, span)
}

pub(super) fn binary(
    operator: BinaryOperator,
    left: Node,
    right: Node,
    ty: TypeId,
    span: Span,
) -> Node {
    let operator = match operator {
        BinaryOperator::AndThen => {
            return Node::conditional(left, right, Node::bool(false, span), ty, span);
        }
        BinaryOperator::OrElse => {
            return Node::conditional(left, Node::bool(true, span), right, ty, span);
        }
        BinaryOperator::Add => Operator::Add,
        BinaryOperator::Subtract => Operator::Subtract,
        BinaryOperator::Multiply => Operator::Multiply,
        BinaryOperator::Divide => Operator::Divide,
        BinaryOperator::Modulo => Operator::Modulo,
        BinaryOperator::Equal => Operator::Equal,
        BinaryOperator::NotEqual => Operator::NotEqual,
        BinaryOperator::Less => Operator::Less,
        BinaryOperator::LessOrEqual => Operator::LessOrEqual,
        BinaryOperator::Greater => Operator::Greater,
        BinaryOperator::GreaterOrEqual => Operator::GreaterOrEqual,
        BinaryOperator::And => Operator::And,
        BinaryOperator::Or => Operator::Or,
    };
    Node::operate(operator, [left, right], ty, span)
}
