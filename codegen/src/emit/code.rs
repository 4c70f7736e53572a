//! A segment under construction: symbolic labels, the depth of the stack, and what can be reached.

use etape_lexer::Span;
use etape_vm::bytecode::{Instruction, Label, Place};

pub(super) struct Code {
    instructions: Vec<Instruction>,
    places: Vec<Place>,
    /// By label: its address, and whether some instruction jumps there.
    labels: Vec<(u32, bool)>,
    depth: u32,
    handlers: u32,
    reachable: bool,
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
        let (instructions, places, labels) = (Vec::new(), Vec::new(), Vec::new());
        Self { instructions, places, labels, depth, handlers: 0, reachable: true }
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
        for_each_label(&mut instruction, |label| self.labels[*label as usize].1 = true);
        self.instructions.push(instruction);
        self.places.push(Place { start: span.start, end: span.end });
    }

    /// A new label, to be reached with `values` more on the stack than now.
    pub(super) fn target(&mut self, values: u32) -> Target {
        self.labels.push((0, false));
        Target {
            label: self.labels.len() as Label - 1,
            depth: self.depth + values,
            handlers: self.handlers,
        }
    }

    /// Puts a label here. All code that leads to it has jumped, or is level with it.
    pub(super) fn place(&mut self, target: Target) {
        let (address, used) = &mut self.labels[target.label as usize];
        *address = self.instructions.len() as u32;
        self.reachable |= *used;
        (self.depth, self.handlers) = (target.depth, target.handlers);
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

    /// How many handlers a jump there must leave.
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
            let falls_through = matches!(instruction, Instruction::Goto(label) if {
                let target = self.labels[*label as usize].0 as usize;
                target > at && kept_from[target] == kept_from[at + 1]
            });
            kept_from[at] = kept_from[at + 1] + u32::from(!falls_through);
        }
        let address =
            |label: Label| kept_from[0] - kept_from[self.labels[label as usize].0 as usize];
        let all = self.instructions.into_iter().zip(self.places).enumerate();
        all.filter(|(at, _)| kept_from[*at] != kept_from[at + 1])
            .map(|(_, (mut instruction, place))| {
                for_each_label(&mut instruction, |label| *label = address(*label));
                (instruction, place)
            })
            .unzip()
    }
}

fn for_each_label(instruction: &mut Instruction, mut visit: impl FnMut(&mut Label)) {
    use Instruction as I;
    match instruction {
        I::Goto(label) | I::Branch(label) | I::Catch(label) | I::Try(label) => visit(label),
        I::Switch(switch) => {
            switch
                .cases
                .iter_mut()
                .map(|(_, label)| label)
                .chain(&mut switch.default)
                .for_each(visit);
        }
        _ => {}
    }
}
