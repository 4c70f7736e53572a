//! From the tree to stack code, by Amadio's scheme (section 9.2): each node is compiled with the
//! place κ where the run goes on, and a `goto` to the next instruction is dropped at the end.

mod code;
mod conditions;
mod jumps;
mod switches;

use etape_ast::descend;
use etape_lexer::Span;
use etape_vm::bytecode::{Constant, Instruction, Module, Segment, SegmentId};
use rustc_hash::FxHashMap;

use crate::ir::{Kind, Node, TailCalls, Unit, Var};
use crate::lift::FlatFunction;
use crate::{Optimisation, Result, malformed};
use code::{Code, Target};
use jumps::stray_jump;

pub(crate) fn emit(
    unit: Unit<'_>,
    mut functions: Vec<FlatFunction>,
    level: Optimisation,
) -> Result<Module> {
    let makes_tail_calls = match unit.tail_calls {
        TailCalls::Promised => true,
        TailCalls::Allowed => level == Optimisation::Full,
        TailCalls::Forbidden => false,
    };
    let mut segments = Vec::with_capacity(functions.len());
    for index in 0..functions.len() {
        // Each body is freed at once: it is still in the cache, and the next code can use its room.
        let body = functions[index].body.take();
        let function = &functions[index];
        let mut emitter = Emitter {
            functions: &functions,
            level,
            has_result: function.result.is_some(),
            is_main: index == 0,
            makes_tail_calls: index > 0 && makes_tail_calls,
            code: Code::new(function.parameters.len() as u32),
            slots: function.parameters.iter().copied().zip(0..).collect(),
            labels: FxHashMap::default(),
            regions: FxHashMap::default(),
        };
        emitter.node(&body, Then::Return)?;
        let (code, places) = emitter.code.finish();
        let parameters = function.parameters.iter().map(|&var| unit[var].ty).collect();
        segments.push(Segment {
            name: function.name.clone(),
            parameters,
            result: function.result,
            code,
            places,
        });
    }
    let types = unit.types.into_types();
    let strings = unit.strings.into_iter().collect();
    Ok(Module { types, strings, segments, ..unit.module })
}

/// What happens once a node is evaluated: the course's κ.
#[derive(Clone, Copy)]
enum Then {
    Return,
    /// Jumps to the target with the value pushed.
    Keep(Target),
    /// Drops the value, and jumps to the target.
    Drop(Target),
}

struct Emitter<'f> {
    functions: &'f [FlatFunction],
    level: Optimisation,
    has_result: bool,
    is_main: bool,
    makes_tail_calls: bool,
    code: Code,
    slots: FxHashMap<Var, u32>,
    /// The loops and the joins.
    labels: FxHashMap<Var, Target>,
    /// What happens after each region.
    regions: FxHashMap<Var, Then>,
}

impl Emitter<'_> {
    fn node(&mut self, node: &Node, then: Then) -> Result<()> {
        descend(|| match &node.kind {
            Kind::Block { steps, result } => {
                for step in steps {
                    self.step(step)?;
                }
                self.node(result, then)
            }
            Kind::Region { label, body } => {
                self.regions.insert(*label, then);
                self.node(body, then)
            }
            Kind::Exit { label, value } => {
                let &after_region = self.regions.get(label).ok_or_else(stray_jump)?;
                self.node(value, after_region)
            }
            _ if matches!(then, Then::Return) && self.returns_from_one_place(node) => {
                self.in_two_stages(node, then)
            }
            Kind::Run { instruction: Instruction::Coerce(_), operands } => {
                match (&operands[..], then) {
                    ([inner], Then::Return | Then::Drop(_)) => self.node(inner, then),
                    _ => self.straight(node, then),
                }
            }
            Kind::Run { .. } | Kind::Get(_) | Kind::Set { .. } => self.straight(node, then),
            Kind::If { condition, then: yes, otherwise: no } => {
                self.conditional(condition, yes, no, then)
            }
            Kind::Switch { subject, arms, default } => {
                self.switch(subject, arms, default.as_deref(), then)
            }
            Kind::Loop { label, body } => {
                let start = self.code.target(0);
                self.code.place(start);
                self.labels.insert(*label, start);
                self.node(body, then)
            }
            Kind::Again(label) => self.jump(*label, &[], node.span),
            Kind::Jump { label, arguments } => self.jump(*label, arguments, node.span),
            Kind::Join { body, label, parameters, handler } => {
                let target = self.target_receiving(parameters);
                self.labels.insert(*label, target);
                self.body_and_handler(body, target, handler, then)
            }
            Kind::Catch { .. } | Kind::Try { .. } if self.leaves_many_handlers(then) => {
                self.in_two_stages(node, then)
            }
            Kind::Catch { body, handler } => {
                let target = self.code.target(0);
                self.code.open_handler(Instruction::Catch, target, node.span);
                self.body_and_handler(body, target, handler, then)
            }
            Kind::Try { body, exception, handler } => {
                let target = self.target_receiving(&[*exception]);
                self.code.open_handler(Instruction::Try, target, node.span);
                self.body_and_handler(body, target, handler, then)
            }
            Kind::Let { .. } | Kind::Define(_) | Kind::Call { .. } | Kind::Partial { .. } => {
                Err(malformed("an expression is ill formed"))
            }
        })
    }

    /// Brings all the branches of a node together, and goes on from that one place.
    fn in_two_stages(&mut self, node: &Node, then: Then) -> Result<()> {
        let has_value = self.wants_value(then);
        if has_value {
            self.value(node)?;
        } else {
            self.step(node)?;
        }
        self.go_on(has_value, then, node.span);
        Ok(())
    }

    fn wants_value(&self, then: Then) -> bool {
        match then {
            Then::Return => self.has_result,
            Then::Keep(_) => true,
            Then::Drop(_) => false,
        }
    }

    /// The course gives a procedure a single `return`. A handler must be left before a `return`.
    fn returns_from_one_place(&self, node: &Node) -> bool {
        (self.code.has_handlers() && !matches!(node.kind, Kind::Jump { .. }))
            || (!self.has_result && (self.is_main || self.level == Optimisation::None))
    }

    /// Leaves the node's value on the stack.
    fn value(&mut self, node: &Node) -> Result<()> {
        if matches!(node.kind, Kind::Run { .. } | Kind::Get(_) | Kind::Set { .. }) {
            if !descend(|| self.operation(node))? {
                self.code.emit(Instruction::Constant(Constant::Unit), 0, 1, node.span);
            }
            return Ok(());
        }
        let next = self.code.target(1);
        self.node(node, Then::Keep(next))?;
        self.code.place(next);
        Ok(())
    }

    fn values(&mut self, nodes: &[Node]) -> Result<()> {
        for node in nodes {
            self.value(node)?;
        }
        Ok(())
    }

    /// Evaluates a node for its effect. The value of a `Let` stays on the stack, as its slot.
    fn step(&mut self, node: &Node) -> Result<()> {
        if let Kind::Let { var, value } = &node.kind {
            self.slots.insert(*var, self.code.depth());
            return self.value(value);
        }
        let next = self.code.target(0);
        self.node(node, Then::Drop(next))?;
        self.code.place(next);
        Ok(())
    }

    /// A node that does not branch.
    fn straight(&mut self, node: &Node, then: Then) -> Result<()> {
        if let Then::Return = then
            && let Kind::Run { instruction, operands } = &node.kind
            && let Some(call) = self.tail_form(instruction)
        {
            self.values(operands)?;
            self.code.emit(call, operands.len() as u32, 0, node.span);
        } else if self.wants_value(then) {
            self.value(node)?;
            self.go_on(true, then, node.span);
        } else {
            if node.as_constant().is_none() {
                self.operation(node)?;
            }
            self.go_on(false, then, node.span);
        }
        Ok(())
    }

    /// The tail call that can stand for an instruction followed by `return`.
    fn tail_form(&self, instruction: &Instruction) -> Option<Instruction> {
        if !self.makes_tail_calls || self.pushes(instruction) != self.has_result {
            return None;
        }
        match *instruction {
            Instruction::Call(segment, count) => Some(Instruction::TailCall(segment, count)),
            Instruction::Apply(count) => Some(Instruction::TailApply(count)),
            Instruction::Invoke(class, slot) => Some(Instruction::TailInvoke(class, slot)),
            _ => None,
        }
    }

    /// Evaluates the operands, then applies the instruction. Tells whether it pushed a value.
    fn operation(&mut self, node: &Node) -> Result<bool> {
        let (instruction, operands) = match &node.kind {
            Kind::Run { instruction, operands } => (instruction.clone(), &operands[..]),
            Kind::Get(var) => (Instruction::Load(self.slot(*var)?), &[][..]),
            Kind::Set { var, value } => {
                (Instruction::Store(self.slot(*var)?), std::slice::from_ref(&**value))
            }
            _ => return Err(malformed("a definition stands in place of a value")),
        };
        self.values(operands)?;
        let pushes = self.pushes(&instruction);
        self.code.emit(instruction, operands.len() as u32, u32::from(pushes), node.span);
        Ok(pushes)
    }

    fn slot(&self, var: Var) -> Result<u32> {
        self.slots.get(&var).copied().ok_or_else(|| malformed("a variable is out of scope"))
    }

    fn pushes(&self, instruction: &Instruction) -> bool {
        use Instruction as I;
        match *instruction {
            I::Call(SegmentId(segment), _) => self.functions[segment as usize].result.is_some(),
            I::Operate(operator) => operator.has_result(),
            I::Write | I::Store(_) | I::SetGlobal(_) | I::Put(_) => false,
            _ => true,
        }
    }

    fn go_on(&mut self, has_value: bool, then: Then, span: Span) {
        match then {
            Then::Return if self.is_main && !has_value => {
                self.code.emit(Instruction::Stop, 0, 0, span)
            }
            Then::Return => {
                self.code.leave_handlers(0, span);
                self.code.emit(Instruction::Return, 0, 0, span);
            }
            Then::Keep(target) | Then::Drop(target) => {
                self.code.jump(target, u32::from(has_value), span)
            }
        }
    }
}
