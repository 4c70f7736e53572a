//! From the tree to stack code, by Amadio's scheme (section 9.2): each node is compiled with the
//! place κ where the run goes on, and a `goto` to the next instruction is dropped at the end.

mod code;
mod conditions;
mod switches;

use etape_ast::descend;
use etape_lexer::Span;
use etape_vm::bytecode::{Constant, Instruction, Module, Segment, SegmentId};
use rustc_hash::FxHashMap;

use crate::ir::{Node, Op, Unit, Var};
use crate::lift::Function;
use crate::{Optimisation, Result, malformed};
use code::{Code, Target};

pub(crate) fn emit(
    unit: Unit<'_>,
    mut functions: Vec<Function>,
    level: Optimisation,
) -> Result<Module> {
    let mut segments = Vec::with_capacity(functions.len());
    for index in 0..functions.len() {
        // Each body is freed at once: it is still in the cache, and the next code can use its room.
        let (body, function) = (functions[index].body.take(), &functions[index]);
        let mut emitter = Emitter {
            functions: &functions,
            level,
            has_result: function.result.is_some(),
            is_main: index == 0,
            makes_tail_calls: index > 0 && (unit.needs_tail_calls || level == Optimisation::Full),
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
    let (types, strings) = (unit.types.into_types(), unit.strings.into_iter().collect());
    Ok(Module { types, strings, segments, ..unit.module })
}

/// Deeper handlers are left in stages, since for each to leave all the others is quadratic.
const MOST_HANDLERS_LEFT: u32 = 8;

/// What happens once a node is evaluated: the course's κ.
#[derive(Clone, Copy)]
enum Then {
    Return,
    /// Jumps there with the value pushed.
    Keep(Target),
    /// Jumps there without it.
    Drop(Target),
}

struct Emitter<'f> {
    functions: &'f [Function],
    level: Optimisation,
    has_result: bool,
    is_main: bool,
    makes_tail_calls: bool,
    code: Code,
    slots: FxHashMap<Var, u32>,
    /// The loops and the joins.
    labels: FxHashMap<Var, Target>,
    regions: FxHashMap<Var, Then>,
}

impl Emitter<'_> {
    fn node(&mut self, node: &Node, then: Then) -> Result<()> {
        descend(|| match (&node.op, node.parts.as_slice(), then) {
            (Op::Block, [steps @ .., result], _) => {
                steps.iter().try_for_each(|step| self.step(step))?;
                self.node(result, then)
            }
            (&Op::Region(var), [body], _) => {
                self.regions.insert(var, then);
                self.node(body, then)
            }
            (Op::Exit(var), [value], _) => {
                let &then =
                    self.regions.get(var).ok_or_else(|| malformed("a jump leaves its function"))?;
                self.node(value, then)
            }
            (_, _, Then::Return) if self.returns_from_one_place(node) => {
                if self.has_result { self.value(node) } else { self.step(node) }?;
                self.go_on(self.has_result, then, node.span);
                Ok(())
            }
            (Op::Run(Instruction::Coerce(_)), [inner], Then::Return | Then::Drop(_)) => {
                self.node(inner, then)
            }
            (Op::If, [condition, yes, no], _) => self.conditional(condition, yes, no, then),
            (&Op::Loop(var), [body], _) => {
                let start = self.code.target(0);
                self.code.place(start);
                self.labels.insert(var, start);
                self.node(body, then)
            }
            (Op::Again(var) | Op::Jump(var), arguments, _) => {
                let &target =
                    self.labels.get(var).ok_or_else(|| malformed("a jump leaves its function"))?;
                arguments.iter().try_for_each(|argument| self.value(argument))?;
                self.code.jump(target, arguments.len() as u32, node.span);
                Ok(())
            }
            (Op::Catch | Op::Try(_), _, Then::Keep(target) | Then::Drop(target))
                if self.code.handlers_before(target) >= MOST_HANDLERS_LEFT =>
            {
                let has_value = matches!(then, Then::Keep(_));
                if has_value { self.value(node) } else { self.step(node) }?;
                self.go_on(has_value, then, node.span);
                Ok(())
            }
            (Op::Catch | Op::Try(_) | Op::Join(..), [body, handler], _) => {
                let received = node.op.binds();
                let target = self.code.target(received.len() as u32);
                self.slots.extend(received.into_iter().zip(self.code.depth()..));
                match node.op {
                    Op::Join(label, _) => self.labels.extend([(label, target)]),
                    Op::Try(_) => self.code.open_handler(Instruction::Try, target, node.span),
                    _ => self.code.open_handler(Instruction::Catch, target, node.span),
                }
                self.node(body, then)?;
                self.code.place(target);
                self.node(handler, then)
            }
            (Op::Switch(cases), [subject, arms @ ..], _) => self.switch(subject, cases, arms, then),
            (Op::Run(_) | Op::Get(_) | Op::Set(_), ..) => self.straight(node, then),
            _ => Err(malformed("an expression is ill formed")),
        })
    }

    /// The course gives a procedure a single `return`. A handler must be left before a `return`.
    fn returns_from_one_place(&self, node: &Node) -> bool {
        (self.code.has_handlers() && !matches!(node.op, Op::Jump(_)))
            || (!self.has_result && (self.is_main || self.level == Optimisation::None))
    }

    /// Leaves the node's value on the stack.
    fn value(&mut self, node: &Node) -> Result<()> {
        if matches!(node.op, Op::Run(_) | Op::Get(_) | Op::Set(_)) {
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

    fn step(&mut self, node: &Node) -> Result<()> {
        if let (&Op::Let(var), [value]) = (&node.op, node.parts.as_slice()) {
            self.slots.insert(var, self.code.depth());
            return self.value(value);
        }
        let next = self.code.target(0);
        self.node(node, Then::Drop(next))?;
        self.code.place(next);
        Ok(())
    }

    /// A node that does not branch.
    fn straight(&mut self, node: &Node, then: Then) -> Result<()> {
        let wants_value =
            matches!(then, Then::Keep(_)) || (matches!(then, Then::Return) && self.has_result);
        if let (Then::Return, Some(call)) = (then, self.tail_form(node)) {
            node.parts.iter().try_for_each(|part| self.value(part))?;
            self.code.emit(call, node.parts.len() as u32, 0, node.span);
        } else if wants_value {
            self.value(node)?;
            self.go_on(true, then, node.span);
        } else {
            if node.constant().is_none() {
                self.operation(node)?;
            }
            self.go_on(false, then, node.span);
        }
        Ok(())
    }

    fn tail_form(&self, node: &Node) -> Option<Instruction> {
        let Op::Run(instruction) = &node.op else { return None };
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
        let slot = |var| {
            self.slots.get(var).copied().ok_or_else(|| malformed("a variable is out of scope"))
        };
        let instruction = match &node.op {
            Op::Run(instruction) => instruction.clone(),
            Op::Get(var) => Instruction::Load(slot(var)?),
            Op::Set(var) => Instruction::Store(slot(var)?),
            _ => return Err(malformed("a definition stands in place of a value")),
        };
        node.parts.iter().try_for_each(|part| self.value(part))?;
        let pushes = self.pushes(&instruction);
        self.code.emit(instruction, node.parts.len() as u32, u32::from(pushes), node.span);
        Ok(pushes)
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
