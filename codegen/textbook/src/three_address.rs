//! Three-address code, from verified bytecode.
//!
//! Slot `i` of the stack becomes the variable `ti`. A constant or a copy is not written down until
//! it must be, so `load 1; build 2 0; add 2` is the one statement `t2 = t1 + 2`.

use std::collections::BTreeSet;

use etape_vm::Verified;
use etape_vm::bytecode::{
    Constant, Instruction, Label, Module, Operator, SegmentId, StackEffect, Written,
};

/// The code of one segment.
pub struct Routine<'a> {
    segment: SegmentId,
    pub(crate) module: &'a Module,
    pub blocks: Vec<Block>,
}

/// Statements that are entered only at the first and left only at the last.
#[non_exhaustive]
pub struct Block {
    /// The instruction that it starts at, which is how jumps name it.
    pub label: Label,
    /// Where the exception or the case arrives, if the block is a handler's or a case's.
    pub receives: Option<u32>,
    pub statements: Vec<Statement>,
}

/// `result = operation operands`, where variables are numbered from 0.
#[non_exhaustive]
pub struct Statement {
    pub result: Option<u32>,
    /// `None` for a copy.
    pub operation: Option<Instruction>,
    pub operands: Vec<Operand>,
}

/// What a statement reads.
#[derive(Clone, Copy, PartialEq)]
pub enum Operand {
    Variable(u32),
    Constant(Constant),
}

impl<'a> Routine<'a> {
    /// Translates the instructions of a segment that can be reached.
    pub fn new(program: &'a Verified, segment: SegmentId) -> Routine<'a> {
        let module = program.module();
        let code = &program.module().segments[segment.index()].code;
        let depth = |at: usize| program.depth_before(segment, at);
        let reached = || (0..code.len()).filter(|&at| depth(at).is_some());
        let after_jumps = reached()
            .filter(|&at| code[at].labels().next().is_some() || !code[at].falls_through())
            .map(|at| at as Label + 1);
        let leaders: BTreeSet<Label> =
            reached().flat_map(|at| code[at].labels()).chain(after_jumps).chain([0]).collect();
        let handlers: BTreeSet<Label> = code
            .iter()
            .filter_map(|instruction| {
                if let Instruction::Try(handler) = *instruction { Some(handler) } else { None }
            })
            .collect();

        let mut translator = Translator { stack: Vec::new(), settled: 0, statements: Vec::new() };
        let mut blocks: Vec<Block> = Vec::new();
        for at in reached() {
            let before = depth(at).unwrap_or(0);
            if leaders.contains(&(at as Label)) || blocks.is_empty() {
                let receives =
                    if handlers.contains(&(at as Label)) { Some(before - 1) } else { None };
                blocks.push(Block { label: at as Label, receives, statements: Vec::new() });
                translator.start_block(before);
            }
            let (taken, gives) = effect(module, segment, &code[at], before, depth(at + 1));
            // The verifier stops at an operand of type `never`, so the others may be missing.
            translator.translate(&code[at], taken.min(before), gives);
            if leaders.contains(&(at as Label + 1)) || depth(at + 1).is_none() {
                if code[at].falls_through() {
                    translator.settle(0, |_| true);
                }
                if let Some(block) = blocks.last_mut() {
                    block.statements = std::mem::take(&mut translator.statements);
                }
            }
        }
        Routine { segment, module, blocks }
    }

    /// The labels that some statement names, in order.
    pub(crate) fn targets(&self) -> Vec<Label> {
        let operations = self
            .blocks
            .iter()
            .flat_map(|block| &block.statements)
            .flat_map(|statement| &statement.operation);
        operations.flat_map(Instruction::labels).collect::<BTreeSet<_>>().into_iter().collect()
    }

    pub(crate) fn heading(&self) -> String {
        let segment = &self.module.segments[self.segment.index()];
        format!(
            "{}({})",
            segment.name,
            (1..=segment.parameters.len())
                .map(|number| format!("t{number}"))
                .collect::<Vec<_>>()
                .join(", ")
        )
    }

    /// A statement a line, with labels where a jump arrives.
    pub fn text(&self) -> String {
        let targets = self.targets();
        let name =
            |label: Label| format!("L{}", targets.partition_point(|&target| target <= label));
        let mut out = format!("{}:\n", self.heading());
        for block in &self.blocks {
            if targets.binary_search(&block.label).is_ok() {
                out += &format!("{}:\n", name(block.label));
            }
            out.extend(self.lines(block, &name).into_iter().map(|line| format!("  {line}\n")));
        }
        out
    }

    pub(crate) fn lines(&self, block: &Block, name: &dyn Fn(Label) -> String) -> Vec<String> {
        let mut lines = Vec::new();
        if let Some(slot) = block.receives {
            lines.push(format!("t{} = exception", slot + 1));
        }
        for Statement { result, operation, operands } in &block.statements {
            let operands: Vec<String> =
                operands.iter().map(|&operand| self.operand(operand)).collect();
            let text = match operation {
                None => operands.concat(),
                Some(instruction) => match self.expression(instruction, &operands, name) {
                    Some(text) => text,
                    None => {
                        lines.extend(operands.iter().map(|operand| format!("param {operand}")));
                        self.module.instruction_text_with(instruction, name)
                    }
                },
            };
            let text = text.trim_end();
            lines.push(match result {
                Some(slot) => format!("t{} = {text}", slot + 1),
                None => text.to_owned(),
            });
        }
        lines
    }

    /// `None` if three addresses may be too few, so that each operand needs its own statement.
    fn expression(
        &self,
        instruction: &Instruction,
        operands: &[String],
        name: &dyn Fn(Label) -> String,
    ) -> Option<String> {
        let text = || self.module.instruction_text_with(instruction, name);
        let always_takes_one = matches!(instruction.stack_effect(), StackEffect::Fixed(1, _));
        Some(match (instruction, operands) {
            (&Instruction::Operate(operator), _) => operation(operator, operands)?,
            (&Instruction::Branch(label), [condition]) => {
                format!("if not {condition} goto {}", name(label))
            }
            (Instruction::Read, [location]) => format!("*{location}"),
            (Instruction::Write, [value, location]) => format!("*{location} = {value}"),
            (Instruction::Project(field), [owner]) => format!("{owner}.{}", field + 1),
            (Instruction::Put(field), [owner, value]) => format!("{owner}.{} = {value}", field + 1),
            (Instruction::Switch(_), [subject]) => {
                text().replacen("switch", &format!("switch {subject}:"), 1)
            }
            (Instruction::Return, [result]) => format!("return {result}"),
            (_, [operand]) if always_takes_one => format!("{} {operand}", text()),
            _ => return None,
        })
    }

    fn operand(&self, operand: Operand) -> String {
        match operand {
            Operand::Variable(slot) => format!("t{}", slot + 1),
            Operand::Constant(constant) => {
                let text = self.module.instruction_text(&Instruction::Constant(constant));
                text["build ".len()..text.len() - " 0".len()].to_owned()
            }
        }
    }
}

struct Translator {
    /// Where the value of each slot is: in the slot's own variable, in a lower one, or nowhere yet.
    stack: Vec<Operand>,
    /// So many slots from the bottom have their own variables, and need not be looked at.
    settled: usize,
    statements: Vec<Statement>,
}

impl Translator {
    fn start_block(&mut self, depth: u32) {
        self.stack.truncate(self.settled.min(depth as usize));
        self.stack.extend((self.stack.len() as u32..depth).map(Operand::Variable));
        self.settled = self.stack.len();
    }

    fn translate(&mut self, instruction: &Instruction, taken: u32, gives: bool) {
        let first = self.stack.len() - taken as usize;
        self.settled = self.settled.min(first);
        match *instruction {
            Instruction::Constant(constant) => self.stack.push(Operand::Constant(constant)),
            Instruction::Load(slot) => self.stack.push(self.stack[slot as usize]),
            Instruction::Pop(_) => self.stack.truncate(first),
            Instruction::Coerce(_) => {}
            Instruction::Store(slot) => {
                let value = self.stack.swap_remove(first);
                self.settle(slot as usize, |other| other == Operand::Variable(slot));
                self.stack[slot as usize] = Operand::Variable(slot);
                self.copy(slot, value, first);
            }
            Instruction::Slide(count) | Instruction::SlideSeveral(count, _) => {
                let kept = first + count as usize;
                // What is copied from a slot that goes away must be in its own slot first.
                if self.stack.len() - kept > 1 {
                    self.settle(
                        first,
                        |value| matches!(value, Operand::Variable(slot) if slot as usize >= first),
                    );
                }
                self.stack.drain(first..kept);
                self.settled = self.settled.min(first);
                self.settle(
                    first,
                    |value| matches!(value, Operand::Variable(slot) if slot as usize >= first),
                );
            }
            _ => {
                let operands = self.stack.split_off(first);
                if instruction.labels().next().is_some() {
                    self.settle(0, |_| true);
                }
                // The case of a constructor finds the value where it was.
                if matches!(instruction, Instruction::Switch(_))
                    && operands[0] != Operand::Variable(first as u32)
                {
                    self.statements.push(Statement {
                        result: Some(first as u32),
                        operation: None,
                        operands: operands.clone(),
                    });
                }
                let result = if gives { Some(first as u32) } else { None };
                self.statements.push(Statement {
                    result,
                    operation: Some(instruction.clone()),
                    operands,
                });
                self.stack.extend(result.map(Operand::Variable));
            }
        }
    }

    /// Gives the slots from `lowest` up whose value `is_wanted` their own variables.
    fn settle(&mut self, lowest: usize, is_wanted: impl Fn(Operand) -> bool) {
        for slot in lowest.max(self.settled)..self.stack.len() {
            if is_wanted(self.stack[slot]) {
                let value =
                    std::mem::replace(&mut self.stack[slot], Operand::Variable(slot as u32));
                self.copy(slot as u32, value, lowest);
            }
        }
        while self.stack.get(self.settled) == Some(&Operand::Variable(self.settled as u32)) {
            self.settled += 1;
        }
    }

    /// No slot below `lowest` needs a value that has left the stack.
    fn copy(&mut self, slot: u32, value: Operand, lowest: usize) {
        // The statement that has just made a value which nothing else needs may as well write `slot`.
        let is_dead = |made: u32| {
            made as usize >= self.stack.len()
                && value == Operand::Variable(made)
                && !self.stack[lowest..].contains(&value)
        };
        match self.statements.last_mut().and_then(|statement| statement.result.as_mut()) {
            _ if value == Operand::Variable(slot) => {}
            Some(made) if is_dead(*made) => *made = slot,
            _ => self.statements.push(Statement {
                result: Some(slot),
                operation: None,
                operands: vec![value],
            }),
        }
    }
}

/// How many values an instruction takes, and whether it gives one. `after` is the depth that follows.
fn effect(
    module: &Module,
    segment: SegmentId,
    instruction: &Instruction,
    before: u32,
    after: Option<u32>,
) -> (u32, bool) {
    let has_result = |id: SegmentId| module.segments[id.index()].result.is_some();
    match (instruction, instruction.stack_effect()) {
        (&Instruction::Call(callee, count), _) => (count, has_result(callee)),
        (&Instruction::Invoke(class, slot) | &Instruction::TailInvoke(class, slot), _) => {
            let lineage = std::iter::successors(Some(&module.classes[class.index()]), |class| {
                Some(&module.classes[class.parent?.index()])
            });
            let mut methods = lineage.flat_map(|class| &class.methods);
            let method = methods.find(|method| method.slot == slot);
            let callee = method.map_or(segment, |method| method.segment);
            let taken = module.segments[callee.index()].parameters.len() as u32;
            (taken, has_result(callee) && instruction.falls_through())
        }
        (Instruction::Return, _) => (has_result(segment).into(), false),
        (Instruction::Operate(operator), _) => (operator.arity(), operator.has_result()),
        (_, StackEffect::Fixed(pops, pushes) | StackEffect::Counted(pops, pushes))
            if pushes == 0 || after.is_some() =>
        {
            (pops, pushes > 0)
        }
        _ => match after {
            // It builds one value, so the two depths tell how many fields it takes.
            Some(after) => ((before + 1).saturating_sub(after), true),
            // A path ends where it takes apart a value that cannot exist.
            None => (0, false),
        },
    }
}

/// `None` if the operator has too many operands for one statement.
fn operation(operator: Operator, operands: &[String]) -> Option<String> {
    Some(match (operator.written(), operands) {
        (Written::Infix(symbol), [left, right]) => format!("{left} {symbol} {right}"),
        (Written::Indexed, [row, index]) => format!("{row}[{index}]"),
        (Written::Indexed, [row, index, item]) => format!("{row}[{index}] = {item}"),
        (_, [] | [_] | [_, _]) => format!("{} {}", operator.name(), operands.join(", ")),
        _ => return None,
    })
}
