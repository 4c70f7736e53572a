//! Slots whose register has not been written.
//!
//! A *lazy* slot is known to hold a constant, or the same value as a lower slot that is not lazy.
//! To *settle* it is to emit the instruction that writes its register. That must happen before the
//! lower slot changes, and wherever paths join, since they would not agree on what is lazy.

use super::segment::Translator;
use crate::register::{Kind, Op, Register, RootList, Unary, Value};

/// Where a value is to be found.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Operand {
    In(Register),
    Known(Value),
}

/// In rising order of slots.
pub(super) type LazySlots = Vec<(Register, Operand)>;

/// Only this many slots at the top may be lazy, which bounds the work for each instruction.
const WINDOW: u32 = 32;

impl Operand {
    /// The number that it is, if an instruction can hold that and its neighbours.
    pub(super) fn immediate(self) -> Option<i32> {
        let Operand::Known(Value::Int(number)) = self else { return None };
        i32::try_from(number).ok().filter(|&number| i32::MIN < number && number < i32::MAX)
    }
}

impl Translator<'_, '_> {
    pub(super) fn operand(&self, slot: Register) -> Operand {
        self.lazy_index(slot).map_or(Operand::In(slot), |index| self.lazy[index].1)
    }

    /// A register that holds the value of a slot.
    pub(super) fn register(&mut self, slot: Register) -> Register {
        match self.operand(slot) {
            Operand::In(register) => register,
            Operand::Known(_) => {
                self.settle(|lazy, _| lazy == slot);
                slot
            }
        }
    }

    /// Pops the top `N` values, and gives registers that hold them.
    pub(super) fn pop_registers<const N: usize>(&mut self) -> [Register; N] {
        let first = self.top(N as u32);
        let registers = std::array::from_fn(|offset| self.register(first.plus(offset as u32)));
        self.pop_from(first);
        registers
    }

    /// Forgets this slot and those above. A result written to its register then takes its place.
    pub(super) fn pop_from(&mut self, first: Register) {
        self.lazy.truncate(self.lazy.partition_point(|&(slot, _)| slot < first));
    }

    /// Makes `slot` the top of the stack, with this value.
    pub(super) fn set_top(&mut self, slot: Register, value: Operand) {
        self.pop_from(slot);
        if value != Operand::In(slot) {
            self.lazy.push((slot, value));
        }
    }

    pub(super) fn settle(&mut self, is_needed: impl Fn(Register, Operand) -> bool) {
        let mut lazy = std::mem::take(&mut self.lazy);
        for (slot, value) in lazy.extract_if(.., |&mut (slot, value)| is_needed(slot, value)) {
            self.copy(slot, value);
        }
        self.lazy = lazy;
    }

    pub(super) fn settle_from(&mut self, first: Register) {
        self.settle(|slot, _| slot >= first);
    }

    pub(super) fn settle_all(&mut self) {
        self.settle_from(Register(0));
    }

    pub(super) fn settle_below_window(&mut self) {
        let top = self.top(0);
        if self.lazy.first().is_some_and(|&(lowest, _)| lowest.plus(WINDOW) < top) {
            self.settle(|slot, _| slot.plus(WINDOW) < top);
        }
    }

    pub(super) fn copy(&mut self, to: Register, value: Operand) {
        self.emit(match value {
            Operand::In(from) if from == to => return,
            Operand::In(from) => Op::Move(Unary { to, from }),
            Operand::Known(Value::Int(value)) => Op::Int { to, value },
            Operand::Known(Value::Float(bits)) => Op::Float { to, bits },
            Operand::Known(Value::Static(index)) => Op::Static { to, object: index.into() },
        });
    }

    /// `store`: pops the top value into a lower slot.
    pub(super) fn store(&mut self, slot: Register) {
        let top = self.top(1);
        let value = self.operand(top);
        self.pop_from(top);
        self.settle(|_, other| other == Operand::In(slot));
        self.lazy.retain(|&(lazy, _)| lazy != slot);
        self.move_top(value, slot);
    }

    /// `slide`: the top value becomes that of a lower slot, which is the new top.
    pub(super) fn slide(&mut self, slot: Register) {
        match self.operand(self.top(1)) {
            value @ Operand::In(register) if register > slot => {
                self.pop_from(slot);
                self.move_top(value, slot);
            }
            value => self.set_top(slot, value),
        }
    }

    /// Each value comes from its own slot, from one that is dropped or from below, so a value
    /// that is still needed is never overwritten once those of the second sort are settled.
    pub(super) fn slide_several(&mut self, count: u32, kept: u32) {
        let to = self.top(count + kept);
        let from = self.top(kept);
        self.settle(|slot, value| {
            slot >= from && matches!(value, Operand::In(other) if other >= to)
        });
        let values: Vec<Operand> = (0..kept).map(|at| self.operand(from.plus(at))).collect();
        self.pop_from(to);
        for (slot, value) in (to.0..).map(Register).zip(values) {
            match value {
                Operand::In(register) if register >= to => self.copy(slot, value),
                _ => self.set_top(slot, value),
            }
        }
    }

    /// The value is popped, so the instruction that has just made it may as well write `to`.
    fn move_top(&mut self, value: Operand, to: Register) {
        let top = self.top(1);
        if value != Operand::In(top) || !self.code.redirect(top, to) {
            self.copy(to, value);
        }
    }

    /// The registers under `end` that hold pointers. Those of lazy slots hold rubbish.
    pub(super) fn roots_under(&mut self, end: Register) -> RootList {
        let stacks = &self.source.stacks;
        let stack = stacks.cut(self.state.stack, end.0);
        let first_lazy = self.lazy.first().map_or(end, |&(slot, _)| slot.min(end));

        let mut roots = self.tables.stack(stacks.cut(stack, first_lazy.0)).roots;
        for (slot, ty) in
            (first_lazy.0..).map(Register).zip(stacks.top(stack, end.0 - first_lazy.0))
        {
            if self.tables.kind(ty) == Kind::Pointer && self.lazy_index(slot).is_none() {
                roots = self.tables.with_root(roots, slot);
            }
        }
        roots
    }

    fn lazy_index(&self, slot: Register) -> Option<usize> {
        self.lazy.binary_search_by_key(&slot, |&(slot, _)| slot).ok()
    }
}
