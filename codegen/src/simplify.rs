//! Folds constants, replaces variables that only rename a value, and drops what has no effect.
//!
//! An operation that would fail is never folded or dropped: the error belongs to the run.

use etape_ast::{Literal, descend};
use etape_vm::bytecode::{Constant, Instruction, Operator};

use crate::ir::{Node, Op, Unit};

/// Runs before any variable is assigned.
pub(crate) fn simplify(unit: &mut Unit<'_>, main: &mut Node) {
    let mut uses = vec![0; unit.vars.len()];
    main.walk(&mut |node| {
        if let Op::Get(var) = node.op {
            uses[var.index()] += 1;
        }
    });
    Simplifier { uses, renamed: vec![None; unit.vars.len()] }.node(main);
}

struct Simplifier {
    uses: Vec<u32>,
    /// The constant or the other variable that a variable stands for.
    renamed: Vec<Option<Op>>,
}

impl Simplifier {
    fn node(&mut self, node: &mut Node) {
        node.parts.iter_mut().for_each(|part| descend(|| self.node(part)));
        match (&node.op, node.parts.as_mut_slice()) {
            (Op::Get(var), _) => {
                if let Some(value) = &self.renamed[var.index()] {
                    node.op = value.clone();
                }
            }
            (Op::Let(var), [value]) => {
                if matches!(value.op, Op::Get(_)) || value.constant().is_some() {
                    self.renamed[var.index()] = Some(value.op.clone());
                    *node = Node::unit(node.span);
                } else if self.uses[var.index()] == 0 {
                    *node = value.take();
                }
            }
            (Op::Block, _) => {
                let result = node.parts.pop();
                node.parts.retain(|step| !is_harmless(step));
                node.parts.extend(result);
            }
            (Op::If, [condition, then, otherwise]) => match condition.constant() {
                Some(Constant::Bool(true)) => *node = then.take(),
                Some(Constant::Bool(false)) => *node = otherwise.take(),
                _ => {}
            },
            (&Op::Run(Instruction::Operate(operator)), _) => operation(operator, node),
            _ => {}
        }
    }
}

fn operation(operator: Operator, node: &mut Node) {
    let span = node.span;
    let operands: Option<Vec<Constant>> = node.parts.iter().map(Node::constant).collect();
    if let Some(result) = operands.and_then(|operands| fold(operator, &operands)) {
        *node = Node::run(Instruction::Constant(result), [], node.ty, span);
    } else if let (Operator::And | Operator::Or, [left, right]) = (operator, &mut node.parts[..])
        && is_harmless(right)
    {
        // The rules evaluate both operands, but nobody can tell if this one is skipped.
        let parts = match operator {
            Operator::And => [left.take(), right.take(), Node::bool(false, span)],
            _ => [left.take(), Node::bool(true, span), right.take()],
        };
        *node = Node::new(Op::If, parts, node.ty, span);
    }
}

fn fold(operator: Operator, operands: &[Constant]) -> Option<Constant> {
    use Constant::{Bool, Int};
    let int = |result: Option<i64>| {
        result.filter(|n| (Literal::MIN_INT..=Literal::MAX_INT).contains(n)).map(Int)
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

/// Whether the node surely ends, cannot fail and changes nothing. Large nodes are assumed not to.
fn is_harmless(node: &Node) -> bool {
    fn within(node: &Node, budget: &mut u32) -> bool {
        use Instruction as I;
        use Operator as O;
        let is_scalar = |part: &Node| part.ty == crate::ir::INT || part.ty == crate::ir::BOOL;
        let harmless = match &node.op {
            Op::Get(_) | Op::Partial(_) | Op::If => true,
            Op::Run(I::Operate(O::And | O::Or | O::Not)) => true,
            Op::Run(I::Operate(
                O::Equal | O::NotEqual | O::Less | O::LessOrEqual | O::Greater | O::GreaterOrEqual,
            )) => node.parts.iter().all(is_scalar),
            Op::Run(instruction) => matches!(
                instruction,
                I::Constant(_)
                    | I::Tuple(_)
                    | I::First
                    | I::Second
                    | I::Project(_)
                    | I::New
                    | I::Read
                    | I::Coerce(_)
            ),
            _ => false,
        };
        *budget = budget.saturating_sub(1);
        harmless && *budget > 0 && node.parts.iter().all(|part| within(part, budget))
    }
    within(node, &mut 32)
}
