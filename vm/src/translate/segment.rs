//! The walk through one segment.

use rustc_hash::FxHashMap;

use super::calls::Stub;
use super::code::{Code, Line};
use super::lazy::{LazySlots, Operand};
use super::tables::Tables;
use super::{Settings, TooLarge};
use crate::Verified;
use crate::bytecode::{Constant, Instruction, Label, Operator, Segment, SegmentId, TypeId};
use crate::register::{Handler, Op, Register, RootList, Site, Target, Value};
use crate::verify::{HandlerId, StackId, State};

pub(super) fn translate<'source>(
    source: &'source Verified,
    settings: Settings,
    tables: &mut Tables<'source>,
    id: SegmentId,
) -> Result<Code, TooLarge> {
    let segment = &source.module().segments[id.index()];
    let states = &source.states[id.index()];
    let mut translator = Translator {
        source,
        settings,
        tables,
        id,
        segment,
        arrivals: arrivals(segment, states),
        code: Code::new(segment.code.len()),
        next: 0,
        state: State { stack: StackId::EMPTY, handler: HandlerId::NONE },
        site: Site::default(),
        lazy: LazySlots::new(),
        inherited: FxHashMap::default(),
        handlers: FxHashMap::default(),
        stubs: Vec::new(),
        falls_through: true,
        paid_until: 0,
    };
    while let Some(&state) = states.get(translator.next) {
        translator.next += 1;
        if let Some(state) = state {
            translator.visit(translator.next - 1, state)?;
        }
    }
    translator.emit_stubs();
    Ok(translator.code)
}

pub(super) struct Translator<'a, 'source> {
    pub(super) source: &'source Verified,
    pub(super) settings: Settings,
    pub(super) tables: &'a mut Tables<'source>,
    pub(super) id: SegmentId,
    pub(super) segment: &'source Segment,
    pub(super) arrivals: Vec<Arrival>,
    pub(super) code: Code,
    /// The first instruction that has not been translated.
    pub(super) next: usize,
    /// Before the present instruction.
    pub(super) state: State,
    pub(super) site: Site,
    pub(super) lazy: LazySlots,
    /// The lazy slots at each label that is reached by [`Arrival::OneJump`].
    pub(super) inherited: FxHashMap<Label, LazySlots>,
    /// Indices into the handlers of `code`.
    handlers: FxHashMap<HandlerId, u32>,
    pub(super) stubs: Vec<Stub>,
    /// Whether a run can get past the code emitted so far.
    falls_through: bool,
    /// The end of the last block that fuel was charged for.
    paid_until: usize,
}

/// How control gets to an instruction.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Arrival {
    /// By no jump.
    Straight,
    /// Only by one forward jump, so what is lazy there can stay so.
    OneJump,
    Join,
}

fn arrivals(segment: &Segment, states: &[Option<State>]) -> Vec<Arrival> {
    let reached = |at: usize| states[at].is_some();
    let mut arrivals = vec![Arrival::Straight; segment.code.len()];
    // A tail call of the segment itself jumps here.
    arrivals[0] = Arrival::Join;
    for (at, instruction) in segment.code.iter().enumerate().filter(|&(at, _)| reached(at)) {
        let sets_handler = matches!(instruction, Instruction::Catch(_) | Instruction::Try(_));
        for label in instruction.labels().map(|label| label as usize) {
            // The verifier does not follow a switch on `never`, which may name any label.
            let Some(arrival) = arrivals.get_mut(label) else { continue };
            let is_only_way = *arrival == Arrival::Straight
                && label > at
                && !sets_handler
                && !(reached(label - 1) && segment.code[label - 1].falls_through());
            *arrival = if is_only_way { Arrival::OneJump } else { Arrival::Join };
        }
    }
    arrivals
}

impl Translator<'_, '_> {
    /// The lowest of the top `count` slots; for 0, the first free one.
    pub(super) fn top(&self, count: u32) -> Register {
        Register(self.source.stacks.depth(self.state.stack) - count)
    }

    pub(super) fn type_of(&self, slot: Register) -> TypeId {
        self.source.stacks.slot(self.state.stack, slot.0)
    }

    pub(super) fn emit(&mut self, op: Op) {
        self.emit_with_roots(op, None);
    }

    /// For an instruction during which a collection may happen.
    pub(super) fn emit_with_roots(&mut self, op: Op, roots: RootList) {
        self.code.lines.push(Line { op, site: Site { roots, ..self.site } });
    }

    fn visit(&mut self, at: usize, state: State) -> Result<(), TooLarge> {
        if self.arrivals[at] != Arrival::Straight {
            if self.falls_through {
                self.settle_all();
            }
            self.lazy = self.inherited.remove(&(at as Label)).unwrap_or_default();
            self.code.bind(Target(at as u32));
        } else if !self.falls_through {
            return Ok(());
        }
        self.state = state;
        self.site = Site { place: self.segment.places[at], roots: None, handler: self.handler() };

        if self.tables.stack(state.stack).is_impossible {
            self.emit(Op::Unreachable);
            self.falls_through = false;
            return Ok(());
        }
        if self.settings.metered && at >= self.paid_until {
            self.charge(at);
        }
        self.settle_below_window();
        let instruction = &self.segment.code[at];
        self.falls_through = instruction.falls_through();
        self.instruction(instruction)
    }

    /// Pays for a whole block at its start. A block also ends at a call and at any output, so that
    /// all that the fuel is enough for is printed.
    fn charge(&mut self, start: usize) {
        use Instruction::*;
        let code = &self.segment.code;
        let ends_block = |at: usize| {
            matches!(code[at], Branch(_) | Call(..) | Apply(_) | Invoke(..) | Cast(_) | Native(_))
                || code[at] == Operate(Operator::Print)
                || !code[at].falls_through()
                || self.arrivals.get(at + 1) != Some(&Arrival::Straight)
        };
        self.paid_until = (start..code.len()).find(|&at| ends_block(at)).unwrap_or(start) + 1;
        self.emit(Op::Charge((self.paid_until - start) as u32));
    }

    fn handler(&mut self) -> Option<u32> {
        let id = Some(self.state.handler).filter(|&id| id != HandlerId::NONE)?;
        Some(*self.handlers.entry(id).or_insert_with(|| {
            let handler = self.source.handlers[id];
            self.code.handlers.push(Handler {
                on_fail: handler.on_fail.map(Target),
                on_raise: handler.on_raise.map(|(label, slot)| (Target(label), Register(slot))),
            });
            self.code.handlers.len() as u32 - 1
        }))
    }

    fn instruction(&mut self, instruction: &Instruction) -> Result<(), TooLarge> {
        use Instruction as I;
        match *instruction {
            I::Constant(constant) => {
                let value = self.constant(constant)?;
                self.set_top(self.top(0), Operand::Known(value));
            }
            I::Tuple(count) => self.build_immutable(count, 0)?,
            I::Construct(ty, index) => self.construct(ty, index)?,
            I::Object(class) => {
                self.build(self.source.classes[class].fields.len() as u32, class.0)?
            }
            I::Array(item, count) => self.build_array(item, count)?,

            I::Load(slot) => self.set_top(self.top(0), self.operand(Register(slot))),
            I::Store(slot) => self.store(Register(slot)),
            I::Pop(count) => self.pop_from(self.top(count)),
            I::Slide(count) => self.slide(self.top(count + 1)),
            I::SlideSeveral(count, kept) => self.slide_several(count, kept),
            I::GetGlobal(global) => self.emit(Op::GetGlobal { to: self.top(0), global }),
            I::SetGlobal(global) => self.consume(|[from]| Op::SetGlobal { global, from }),

            I::Operate(operator) => self.operate(operator)?,
            I::Native(native) => self.native(native)?,
            I::First | I::Read => self.project(0),
            I::Second => self.project(1),
            I::Project(index) => self.project(index),
            I::Put(index) => self.put(self.top(2), index, self.top(1)),
            I::Write => self.put(self.top(1), 0, self.top(2)),
            I::New => self.build(1, 0)?,
            I::Coerce(_) | I::Leave => {}
            I::Cast(class) => {
                let object = self.register(self.top(1));
                self.emit(Op::Cast { object, class });
            }

            I::Goto(label) => self.goto(label),
            I::Branch(label) => self.branch(false, label),
            I::Switch(ref switch) => self.switch(switch),

            I::Call(segment, count) => self.call(segment, count),
            I::TailCall(segment, count) => self.tail_call(segment, count),
            I::Closure(segment, stored) => self.closure(segment, stored)?,
            I::Apply(count) => self.apply(count, false),
            I::TailApply(count) => self.apply(count, true),
            I::Invoke(class, slot) => self.invoke(class, slot),
            I::TailInvoke(class, slot) => self.tail_invoke(class, slot),
            I::Return if self.segment.result.is_none() => self.emit(Op::ReturnNothing),
            I::Return => self.consume(|[from]| Op::Return(from)),
            I::Stop => self.emit(Op::Stop),

            // The handler is found from the site, but it expects every slot in its register.
            I::Catch(_) | I::Try(_) => self.settle_all(),
            I::Fail => {
                let caught_here = self.source.handlers[self.state.handler].on_fail;
                self.emit(caught_here.map_or(Op::Fail, |label| Op::Jump(Target(label))));
            }
            I::Raise => self.consume(|[from]| Op::Raise(from)),
            I::Reraise => self.consume(|[from]| Op::Reraise(from)),
            I::Abort(why) => self.emit(Op::Abort(why)),
        }
        Ok(())
    }

    /// Pops the top `N` values into an instruction.
    pub(super) fn consume<const N: usize>(&mut self, op: impl FnOnce([Register; N]) -> Op) {
        let registers = self.pop_registers();
        self.emit(op(registers));
    }

    fn constant(&mut self, constant: Constant) -> Result<Value, TooLarge> {
        Ok(match constant {
            Constant::Unit => Value::Int(0),
            Constant::Bool(truth) => Value::Int(truth.into()),
            Constant::Int(number) => Value::Int(number),
            Constant::Char(byte) => Value::Int(byte.into()),
            Constant::Float(bits) => Value::Float(bits),
            Constant::String(id) => self.tables.string(id)?,
        })
    }
}
