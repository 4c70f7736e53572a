//! Puts the body of a small function in place of each call.
//!
//! Only a body that can neither fail nor call is moved, so no backtrace could have shown its frame.

use etape_ast::descend;
use etape_lexer::Span;
use etape_vm::bytecode::{Constant, Instruction, Operator};
use rustc_hash::FxHashMap;

use crate::ir::{BOOL, CHAR, FLOAT, Head, INT, Node, Op, Unit, Var};

const MOST_NODES: u32 = 32;

/// Runs before any variable is assigned.
pub(crate) fn inline_small_functions(unit: &mut Unit<'_>, main: &mut Node) {
    Inliner { unit, small: FxHashMap::default() }.node(main);
}

struct Inliner<'u, 'a> {
    unit: &'u mut Unit<'a>,
    small: FxHashMap<Var, (Head, Node)>,
}

impl Inliner<'_, '_> {
    fn node(&mut self, node: &mut Node) {
        node.parts.iter_mut().for_each(|part| descend(|| self.node(part)));
        match &node.op {
            Op::Define(heads) => {
                for (head, body) in heads.iter().zip(&node.parts) {
                    if head.result.is_some() && is_small_and_safe(body, &mut { MOST_NODES }) {
                        self.small.insert(
                            head.var,
                            (head.clone(), copy(body, body.span, &mut |var, _| var)),
                        );
                    }
                }
            }
            Op::Call(function) => {
                let Some((head, body)) = self.small.get(function) else { return };
                let (unit, mut renamed) = (&mut *self.unit, FxHashMap::default());
                let types: Vec<_> =
                    head.parameters.iter().map(|&parameter| unit[parameter].ty).collect();
                // Each variable is bound at one place, so the copy needs its own.
                let mut rename = |var: Var, is_bound_here: bool| {
                    if is_bound_here {
                        renamed.insert(var, unit.variable(unit[var].name.clone(), unit[var].ty));
                    }
                    renamed.get(&var).copied().unwrap_or(var)
                };
                let arguments =
                    node.parts.drain(..).zip(types).map(|(argument, ty)| argument.coerced(ty));
                let steps = head
                    .parameters
                    .iter()
                    .zip(arguments)
                    .map(|(&it, argument)| Node::bind(rename(it, true), argument))
                    .collect();
                *node = Node::block(steps, copy(body, node.span, &mut rename).coerced(node.ty));
            }
            _ => {}
        }
    }
}

/// The copy has the place of the call.
fn copy(node: &Node, span: Span, rename: &mut dyn FnMut(Var, bool) -> Var) -> Node {
    let mut op = node.op.clone();
    match &mut op {
        Op::Get(var) | Op::Exit(var) | Op::Jump(var) => *var = rename(*var, false),
        Op::Let(var) | Op::Region(var) => *var = rename(*var, true),
        Op::Join(label, parameters) => {
            std::iter::once(label).chain(parameters).for_each(|var| *var = rename(*var, true))
        }
        Op::Switch(cases) => cases
            .iter_mut()
            .flat_map(|case| &mut case.view)
            .for_each(|var| *var = rename(*var, true)),
        _ => {}
    }
    Node::new(
        op,
        node.parts.iter().map(|part| copy(part, span, rename)).collect::<Vec<_>>(),
        node.ty,
        span,
    )
}

fn is_small_and_safe(node: &Node, budget: &mut u32) -> bool {
    use Instruction::*;
    let is_safe = match &node.op {
        Op::Get(_)
        | Op::Let(_)
        | Op::Block
        | Op::If
        | Op::Switch(_)
        | Op::Join(..)
        | Op::Jump(_)
        | Op::Region(_)
        | Op::Exit(_) => true,
        Op::Run(Operate(operator)) => cannot_fail(*operator, &node.parts),
        Op::Run(it) => matches!(
            it,
            Constant(_)
                | Tuple(_)
                | Construct(..)
                | First
                | Second
                | Project(_)
                | Put(_)
                | New
                | Read
                | Write
                | Coerce(_)
        ),
        _ => false,
    };
    *budget = budget.saturating_sub(1);
    is_safe && *budget > 0 && node.parts.iter().all(|part| is_small_and_safe(part, budget))
}

fn cannot_fail(operator: Operator, operands: &[Node]) -> bool {
    use Operator::*;
    match operator {
        Equal | NotEqual | Less | LessOrEqual | Greater | GreaterOrEqual | Compare => {
            operands.iter().all(|it| [INT, BOOL, CHAR, FLOAT].contains(&it.ty))
        }
        Modulo | WrappingDivide => matches!(operands[1].constant(), Some(Constant::Int(1..))),
        WrappingAdd | WrappingSubtract | WrappingMultiply | WrappingNegate | BitAnd | BitOr
        | BitXor | ShiftLeft | ShiftRight | ShiftRightSigned => true,
        FloatAdd | FloatSubtract | FloatMultiply | FloatDivide | FloatNegate | FloatSquareRoot
        | IntToFloat | FloatToInt => true,
        And | Or | Not | Same | CharToInt | IntToChar | ArrayLength | StringLength => true,
        _ => false,
    }
}
