//! A segment under construction: symbolic labels, the depth of the stack, and what can be reached.

use etape_lexer::Span;
use etape_vm::bytecode::{Instruction, Label, Place};

pub(super) struct Code {
    instructions: Vec<Instruction>,
    places: Vec<Place>,
    labels: Vec<LabelInfo>,
    depth: u32,
    handlers: u32,
    reachable: bool,
}

#[derive(Default)]
struct LabelInfo {
    address: u32,
    /// Whether some instruction jumps to the label.
    is_used: bool,
}

/// A label, with the state that the machine must be in on arrival.
#[derive(Clone, Copy)]
pub(super) struct Target {
    pub(super) label: Label,
    depth: u32,
    handlers: u32,
}

impl Code {
    pub(super) fn new(depth: u32) -> Self {
        Self {
            instructions: Vec::new(),
            places: Vec::new(),
            labels: Vec::new(),
            depth,
            handlers: 0,
            reachable: true,
        }
    }

    pub(super) fn depth(&self) -> u32 {
        self.depth
    }

    /// Adds an instruction, unless nothing can reach it.
    pub(super) fn emit(
        &mut self,
        mut instruction: Instruction,
        pops: u32,
        pushes: u32,
        span: Span,
    ) {
        self.depth = (self.depth + pushes).saturating_sub(pops);
        if !self.reachable {
            return;
        }
        self.reachable = instruction.falls_through();
        for_each_label(&mut instruction, |label| self.labels[*label as usize].is_used = true);
        self.instructions.push(instruction);
        self.places.push(Place { start: span.start, end: span.end });
    }

    /// A new label, to be reached with `values` more on the stack than now.
    pub(super) fn target(&mut self, values: u32) -> Target {
        self.labels.push(LabelInfo::default());
        Target {
            label: self.labels.len() as Label - 1,
            depth: self.depth + values,
            handlers: self.handlers,
        }
    }

    /// Puts a label here. All code that leads to it has jumped, or is level with it.
    pub(super) fn place(&mut self, target: Target) {
        let label = &mut self.labels[target.label as usize];
        label.address = self.instructions.len() as u32;
        self.reachable |= label.is_used;
        self.depth = target.depth;
        self.handlers = target.handlers;
    }

    /// Counts a value as gone before the instruction that takes it is added.
    pub(super) fn forget_top(&mut self) {
        self.depth = self.depth.saturating_sub(1);
    }

    pub(super) fn is_level_with(&self, target: Target) -> bool {
        (self.depth, self.handlers) == (target.depth, target.handlers)
    }

    /// Leaves the handlers and drops the slots that `target` does not have, and goes there.
    pub(super) fn jump(&mut self, target: Target, kept: u32, span: Span) {
        self.leave_handlers(target.handlers, span);
        let extra = self.depth.saturating_sub(target.depth);
        if extra > 0 {
            let drop = match kept {
                0 => Instruction::Pop(extra),
                1 => Instruction::Slide(extra),
                _ => Instruction::SlideSeveral(extra, kept),
            };
            self.emit(drop, extra, 0, span);
        }
        self.emit(Instruction::Goto(target.label), 0, 0, span);
    }

    pub(super) fn has_handlers(&self) -> bool {
        self.handlers > 0
    }

    /// How many handlers a jump to `target` must leave.
    pub(super) fn handlers_before(&self, target: Target) -> u32 {
        self.handlers.saturating_sub(target.handlers)
    }

    pub(super) fn leave_handlers(&mut self, kept: u32, span: Span) {
        for _ in kept..self.handlers {
            self.emit(Instruction::Leave, 0, 0, span);
        }
    }

    pub(super) fn branch(&mut self, target: Target, span: Span) {
        self.emit(Instruction::Branch(target.label), 1, 0, span);
    }

    pub(super) fn open_handler(
        &mut self,
        open: fn(Label) -> Instruction,
        handler: Target,
        span: Span,
    ) {
        self.emit(open(handler.label), 0, 0, span);
        self.handlers += 1;
    }

    /// Drops each `goto` to the next instruction, and turns labels into addresses.
    pub(super) fn finish(self) -> (Vec<Instruction>, Vec<Place>) {
        let count = self.instructions.len();
        // For each address, how many instructions are kept from there to the end.
        let mut kept_from = vec![0; count + 1];
        for (at, instruction) in self.instructions.iter().enumerate().rev() {
            let mut is_needless = false;
            if let Instruction::Goto(label) = *instruction {
                let target = self.labels[label as usize].address as usize;
                is_needless = target > at && kept_from[target] == kept_from[at + 1];
            }
            kept_from[at] = kept_from[at + 1] + u32::from(!is_needless);
        }
        let kept = kept_from[0];
        let address = |label: Label| kept - kept_from[self.labels[label as usize].address as usize];
        let mut instructions = Vec::with_capacity(kept as usize);
        let mut places = Vec::with_capacity(kept as usize);
        for (at, mut instruction) in self.instructions.into_iter().enumerate() {
            if kept_from[at] != kept_from[at + 1] {
                for_each_label(&mut instruction, |label| *label = address(*label));
                instructions.push(instruction);
                places.push(self.places[at]);
            }
        }
        (instructions, places)
    }
}

fn for_each_label(instruction: &mut Instruction, mut visit: impl FnMut(&mut Label)) {
    use Instruction as I;
    match instruction {
        I::Goto(label) | I::Branch(label) | I::Catch(label) | I::Try(label) => visit(label),
        I::Switch(switch) => {
            for (_, label) in &mut switch.cases {
                visit(label);
            }
            if let Some(label) = &mut switch.default {
                visit(label);
            }
        }
        _ => {}
    }
}
