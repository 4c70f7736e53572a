//! Folds constants, replaces variables that only rename a value, and drops what has no effect.
//!
//! An operation that would fail is never folded or dropped: the error belongs to the run.

use etape_ast::Literal;
use etape_lexer::Span;
use etape_vm::bytecode::{Constant, Instruction, Operator, TypeId};

use crate::ir::{BOOL, INT, Kind, Node, Unit};

/// A larger tree is assumed to have an effect, so that looking for one takes little time.
const MOST_HARMLESS_NODES: u32 = 31;

/// Runs before any variable is assigned.
pub(crate) fn simplify(unit: &mut Unit<'_>, main: &mut Node) {
    let mut uses = vec![0; unit.vars.len()];
    main.walk(&mut |node| {
        if let Kind::Get(var) = node.kind {
            uses[var.index()] += 1;
        }
    });
    Simplifier { uses, renamed: vec![None; unit.vars.len()] }.node(main);
}

struct Simplifier {
    /// By variable: how many times it is read.
    uses: Vec<u32>,
    /// The constant or the other variable that a variable stands for.
    renamed: Vec<Option<Kind>>,
}

impl Simplifier {
    fn node(&mut self, node: &mut Node) {
        node.for_each_child_mut(|child| self.node(child));
        match &mut node.kind {
            Kind::Get(var) => {
                if let Some(value) = &self.renamed[var.index()] {
                    node.kind = value.clone();
                }
            }
            Kind::Let { var, value } => {
                if matches!(value.kind, Kind::Get(_)) || value.as_constant().is_some() {
                    self.renamed[var.index()] = Some(value.kind.clone());
                    *node = Node::unit(node.span);
                } else if self.uses[var.index()] == 0 {
                    *node = value.take();
                }
            }
            Kind::Block { steps, .. } => steps.retain(|step| !is_harmless(step)),
            Kind::If { condition, then, otherwise } => match condition.as_constant() {
                Some(Constant::Bool(true)) => *node = then.take(),
                Some(Constant::Bool(false)) => *node = otherwise.take(),
                _ => {}
            },
            Kind::Run { instruction: Instruction::Operate(operator), operands } => {
                if let Some(simpler) = operation(*operator, operands, node.ty, node.span) {
                    *node = simpler;
                }
            }
            _ => {}
        }
    }
}

/// A simpler node for an operation, if there is one. It may take the operands.
fn operation(operator: Operator, operands: &mut [Node], ty: TypeId, span: Span) -> Option<Node> {
    let constants: Option<Vec<Constant>> = operands.iter().map(Node::as_constant).collect();
    if let Some(constants) = constants
        && let Some(result) = fold(operator, &constants)
    {
        return Some(Node::constant(result, ty, span));
    }
    // The rules evaluate both operands, but nobody can tell if a harmless one is skipped.
    match (operator, operands) {
        (Operator::And, [left, right]) if is_harmless(right) => {
            Some(Node::conditional(left.take(), right.take(), Node::bool(false, span), ty, span))
        }
        (Operator::Or, [left, right]) if is_harmless(right) => {
            Some(Node::conditional(left.take(), Node::bool(true, span), right.take(), ty, span))
        }
        _ => None,
    }
}

fn fold(operator: Operator, operands: &[Constant]) -> Option<Constant> {
    use Constant::{Bool, Int};
    let int = |result: Option<i64>| {
        result.filter(|number| (Literal::MIN_INT..=Literal::MAX_INT).contains(number)).map(Int)
    };
    match (operator, operands) {
        (Operator::Add, &[Int(a), Int(b)]) => int(a.checked_add(b)),
        (Operator::Subtract, &[Int(a), Int(b)]) => int(a.checked_sub(b)),
        (Operator::Multiply, &[Int(a), Int(b)]) => int(a.checked_mul(b)),
        (Operator::Divide, &[Int(a), Int(b)]) => int(a.checked_div(b)),
        (Operator::Modulo, &[Int(a), Int(b)]) => int(a.checked_rem(b)),
        (Operator::WrappingAdd, &[Int(a), Int(b)]) => int(a.checked_add(b)),
        (Operator::WrappingSubtract, &[Int(a), Int(b)]) => int(a.checked_sub(b)),
        (Operator::WrappingMultiply, &[Int(a), Int(b)]) => int(a.checked_mul(b)),
        (Operator::Negate | Operator::WrappingNegate, &[Int(a)]) => int(a.checked_neg()),
        (Operator::Equal, &[Int(a), Int(b)]) => Some(Bool(a == b)),
        (Operator::NotEqual, &[Int(a), Int(b)]) => Some(Bool(a != b)),
        (Operator::Less, &[Int(a), Int(b)]) => Some(Bool(a < b)),
        (Operator::LessOrEqual, &[Int(a), Int(b)]) => Some(Bool(a <= b)),
        (Operator::Greater, &[Int(a), Int(b)]) => Some(Bool(a > b)),
        (Operator::GreaterOrEqual, &[Int(a), Int(b)]) => Some(Bool(a >= b)),
        (Operator::And, &[Bool(a), Bool(b)]) => Some(Bool(a && b)),
        (Operator::Or, &[Bool(a), Bool(b)]) => Some(Bool(a || b)),
        (Operator::Not, &[Bool(a)]) => Some(Bool(!a)),
        _ => None,
    }
}

/// Whether the node surely ends, cannot fail and changes nothing.
fn is_harmless(node: &Node) -> bool {
    node.is_small_and_all(MOST_HARMLESS_NODES, is_harmless_itself)
}

fn is_harmless_itself(node: &Node) -> bool {
    use Instruction::*;
    use Operator::*;
    match &node.kind {
        Kind::Get(_) | Kind::Partial { .. } | Kind::If { .. } => true,
        Kind::Run { instruction, operands } => match instruction {
            Operate(And | Or | Not) => true,
            Operate(Equal | NotEqual | Less | LessOrEqual | Greater | GreaterOrEqual) => {
                operands.iter().all(|operand| operand.ty == INT || operand.ty == BOOL)
            }
            Constant(_) | Tuple(_) | First | Second | Project(_) | New | Read | Coerce(_) => true,
            _ => false,
        },
        _ => false,
    }
}
