//! Keeps a reference in a slot, with no cell on the heap, if it is only ever read and written.

use etape_ast::descend;
use etape_vm::bytecode::Instruction;

use crate::ir::{Kind, Node, Unit, Var};

pub(crate) fn keep_references_in_slots(unit: &mut Unit<'_>, main: &mut Node) {
    let mut references = References { owners: vec![None; unit.vars.len()], operations: 0 };
    // Most steps of the main body use no reference, and need no second visit.
    let mut uses_references = Vec::new();
    main.for_each_child(|step| {
        let before = references.operations;
        references.find(step, Owner::Program, 0);
        uses_references.push(references.operations > before);
    });
    let mut uses_references = uses_references.into_iter();
    main.for_each_child_mut(|step| {
        if uses_references.next() == Some(true) {
            step.walk_mut(&mut |node| references.rewrite(unit, node));
        }
    });
}

struct References {
    /// By variable: where a reference that has not escaped so far may be used.
    owners: Vec<Option<Owner>>,
    /// How many `new`, `read` and `write` have been met.
    operations: usize,
}

#[derive(Clone, Copy, PartialEq)]
enum Owner {
    /// Anywhere, since it can become a global.
    Program,
    /// In the function at this depth of nesting. A closure would only get a copy of the slot.
    Function(u32),
}

impl References {
    /// Finds the references that do not escape. One that `node` itself defines gets `owner`.
    fn find(&mut self, node: &Node, owner: Owner, mut depth: u32) {
        match &node.kind {
            Kind::Let { var, value } if is_new_reference(value) => {
                self.owners[var.index()] = Some(owner)
            }
            Kind::Get(var) => self.owners[var.index()] = None,
            Kind::Define(_) => depth += 1,
            Kind::Run { instruction: Instruction::New, .. } => self.operations += 1,
            Kind::Run { instruction: Instruction::Read | Instruction::Write, operands } => {
                self.operations += 1;
                if let [written @ .., Node { kind: Kind::Get(var), .. }] = &operands[..] {
                    self.access(*var, depth);
                    for value in written {
                        descend(|| self.find(value, Owner::Function(depth), depth));
                    }
                    return;
                }
            }
            _ => {}
        }
        node.for_each_child(|child| self.find(child, Owner::Function(depth), depth));
    }

    /// A reference escapes if a function other than its owner reads or writes it.
    fn access(&mut self, var: Var, depth: u32) {
        if let Some(Owner::Function(home)) = self.owners[var.index()]
            && home != depth
        {
            self.owners[var.index()] = None;
        }
    }

    fn fits_in_slot(&self, var: Var) -> bool {
        self.owners[var.index()].is_some()
    }

    fn rewrite(&self, unit: &mut Unit<'_>, node: &mut Node) {
        match &mut node.kind {
            Kind::Run { instruction: Instruction::Read, operands } => {
                if let [Node { kind: Kind::Get(var), .. }] = operands[..]
                    && self.fits_in_slot(var)
                {
                    node.kind = Kind::Get(var);
                }
            }
            Kind::Run { instruction: Instruction::Write, operands } => {
                if let [value, Node { kind: Kind::Get(var), .. }] = &mut operands[..]
                    && self.fits_in_slot(*var)
                {
                    node.kind = Kind::Set { var: *var, value: Box::new(value.take()) };
                }
            }
            Kind::Let { var, value } if self.fits_in_slot(*var) => {
                if let Kind::Run { instruction: Instruction::New, operands } = &mut value.kind
                    && let [content] = &mut operands[..]
                {
                    unit.vars[var.index()].ty = content.ty;
                    **value = content.take();
                }
            }
            _ => {}
        }
    }
}

fn is_new_reference(node: &Node) -> bool {
    match &node.kind {
        Kind::Run { instruction: Instruction::New, operands } => operands.len() == 1,
        _ => false,
    }
}
