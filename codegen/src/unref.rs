//! Keeps a reference in a slot, with no cell on the heap, if it is only ever read and written.

use etape_ast::descend;
use etape_vm::bytecode::Instruction;

use crate::ir::{Node, Op, Unit, Var};

pub(crate) fn keep_references_in_slots(unit: &mut Unit<'_>, main: &mut Node) {
    let mut references = References(vec![None; unit.vars.len()]);
    let finds = main.parts.iter().map(|step| references.find(step, Owner::Program, 0));
    let is_concerned: Vec<bool> = finds.collect();
    for (step, _) in main.parts.iter_mut().zip(is_concerned).filter(|it| it.1) {
        references.rewrite(unit, step);
    }
}

/// By variable: where a reference that has not escaped so far may be used.
struct References(Vec<Option<Owner>>);

#[derive(Clone, Copy, PartialEq)]
enum Owner {
    /// Anywhere, since it can become a global.
    Program,
    /// In the function at this depth of nesting. A closure would only get a copy of the slot.
    Function(u32),
}

impl References {
    /// `owner` is that of a reference that `node` itself defines. Tells whether there is any
    /// `new`, `read` or `write` within.
    fn find(&mut self, node: &Node, owner: Owner, depth: u32) -> bool {
        let mut parts = node.parts.as_slice();
        let mut inner = depth;
        match (&node.op, parts) {
            (Op::Let(var), [value]) if is_new_reference(value) => {
                self.0[var.index()] = Some(owner);
            }
            (Op::Get(var), _) => self.0[var.index()] = None,
            (Op::Define(_), _) => inner += 1,
            _ => {}
        }
        if let Some(var) = accessed(node) {
            let state = &mut self.0[var.index()];
            *state =
                state.filter(|&owner| owner == Owner::Program || owner == Owner::Function(depth));
            parts = &parts[..parts.len() - 1];
        }
        let mut has_any =
            matches!(node.op, Op::Run(Instruction::New | Instruction::Read | Instruction::Write));
        for part in parts {
            has_any |= descend(|| self.find(part, Owner::Function(inner), inner));
        }
        has_any
    }

    fn rewrite(&self, unit: &mut Unit<'_>, node: &mut Node) {
        let stays = |var: &Var| self.0[var.index()].is_some();
        if let Some(var) = accessed(node).filter(stays) {
            node.parts.pop();
            node.op = if node.parts.is_empty() { Op::Get(var) } else { Op::Set(var) };
        } else if let Op::Let(var) = node.op
            && stays(&var)
            && is_new_reference(&node.parts[0])
        {
            node.parts = std::mem::take(&mut node.parts[0].parts);
            unit.vars[var.index()].ty = node.parts[0].ty;
        }
        node.parts.iter_mut().for_each(|part| descend(|| self.rewrite(unit, part)));
    }
}

fn is_new_reference(node: &Node) -> bool {
    node.op == Op::Run(Instruction::New) && node.parts.len() == 1
}

/// The variable that a `read` or a `write` goes through.
fn accessed(node: &Node) -> Option<Var> {
    match (&node.op, &node.parts.last()?.op) {
        (Op::Run(Instruction::Read | Instruction::Write), &Op::Get(var)) => Some(var),
        _ => None,
    }
}
