//! Puts the body of a small function in place of each call.
//!
//! Only a body that can neither fail nor call is moved, so no backtrace could have shown its frame.

use etape_lexer::Span;
use etape_vm::bytecode::{Constant, Effect, Instruction, Operator, TypeId};
use rustc_hash::FxHashMap;

use crate::ir::{BOOL, CHAR, FLOAT, Function, INT, Kind, Node, Renaming, Unit, Var};

const MOST_NODES: u32 = 31;

/// Runs before any variable is assigned.
pub(crate) fn inline_small_functions(unit: &mut Unit<'_>, main: &mut Node) {
    Inliner { unit, small: FxHashMap::default() }.node(main);
}

struct Inliner<'u, 'a> {
    unit: &'u mut Unit<'a>,
    small: FxHashMap<Var, Function>,
}

impl Inliner<'_, '_> {
    fn node(&mut self, node: &mut Node) {
        node.for_each_child_mut(|child| self.node(child));
        match &mut node.kind {
            Kind::Define(functions) => {
                for function in functions {
                    if function.result.is_some()
                        && function.body.is_small_and_all(MOST_NODES, is_safe)
                    {
                        self.small.insert(function.var, function.clone());
                    }
                }
            }
            Kind::Call { function, arguments } => {
                if let Some(function) = self.small.get(function) {
                    *node =
                        expand(self.unit, function, std::mem::take(arguments), node.ty, node.span);
                }
            }
            _ => {}
        }
    }
}

/// Binds the parameters to the arguments, before a copy of the body that has the call's place.
fn expand(
    unit: &mut Unit<'_>,
    function: &Function,
    arguments: Vec<Node>,
    ty: TypeId,
    span: Span,
) -> Node {
    let mut renaming = Renaming::default();
    let mut steps = Vec::new();
    for (&parameter, argument) in function.parameters.iter().zip(arguments) {
        let value = argument.coerced(unit[parameter].ty);
        steps.push(Node::bind(renaming.bind(unit, parameter), value));
    }
    let mut body = renaming.copy(unit, &function.body);
    body.walk_mut(&mut |node| node.span = span);
    Node::block(steps, body.coerced(ty))
}

/// Whether the node, apart from its children, can neither fail nor call.
fn is_safe(node: &Node) -> bool {
    use Instruction::*;
    match &node.kind {
        Kind::Get(_)
        | Kind::Let { .. }
        | Kind::Block { .. }
        | Kind::If { .. }
        | Kind::Switch { .. }
        | Kind::Join { .. }
        | Kind::Jump { .. }
        | Kind::Region { .. }
        | Kind::Exit { .. } => true,
        Kind::Run { instruction, operands } => match instruction {
            Operate(operator) => cannot_fail(*operator, operands),
            Constant(_) | Tuple(_) | Construct(..) | Coerce(_) => true,
            First | Second | Project(_) | Put(_) | New | Read | Write => true,
            _ => false,
        },
        _ => false,
    }
}

fn cannot_fail(operator: Operator, operands: &[Node]) -> bool {
    match operator.effect() {
        Effect::Pure => true,
        Effect::Compares => {
            operands.iter().all(|operand| [INT, BOOL, CHAR, FLOAT].contains(&operand.ty))
        }
        Effect::Divides => matches!(operands[1].as_constant(), Some(Constant::Int(1..))),
        _ => false,
    }
}
