//! Calls. The callee's frame starts at the first argument, so arguments are not copied again.

use super::lazy::Operand;
use super::segment::Translator;
use crate::bytecode::{ClassId, SegmentId};
use crate::register::{Op, Register, Site, Target, Unary};

/// Code to add after the segment, for an `apply` whose closure lacks fewer arguments than it gets.
pub(super) struct Stub {
    start: Target,
    steps: Vec<(Op, Site)>,
}

impl Translator<'_, '_> {
    pub(super) fn call(&mut self, segment: SegmentId, count: u32) {
        self.call_with(count, |base| Op::Call { base, entry: Target(0), segment });
    }

    pub(super) fn invoke(&mut self, class: ClassId, slot: u32) {
        self.call_with(self.method_arity(class, slot), |base| Op::Invoke { base, slot });
    }

    pub(super) fn tail_call(&mut self, segment: SegmentId, count: u32) {
        self.move_arguments_down(count);
        let start = Target(0);
        let is_loop = segment == self.id;
        self.emit(if is_loop { Op::Jump(start) } else { Op::TailCall { entry: start, segment } });
    }

    pub(super) fn tail_invoke(&mut self, class: ClassId, slot: u32) {
        self.move_arguments_down(self.method_arity(class, slot));
        self.emit(Op::TailInvoke { slot });
    }

    pub(super) fn apply(&mut self, count: u32, is_tail: bool) {
        let base = self.top(count + 1);
        let function = self.top(1);
        let closure = self.register(function);
        if count == 1 {
            let argument = self.register(base);
            let roots = self.roots_under(self.top(0));
            self.emit_with_roots(apply_one(closure, argument, base, is_tail), roots);
        } else {
            self.settle(|slot, _| (base..function).contains(&slot));
            self.apply_several(closure, base, is_tail);
        }
        self.pop_from(base);
        if is_tail {
            self.emit(Op::Return(base));
        }
    }

    pub(super) fn emit_stubs(&mut self) {
        for Stub { start, steps } in std::mem::take(&mut self.stubs) {
            self.code.bind(start);
            for (op, site) in steps {
                self.site = site;
                self.emit_with_roots(op, site.roots);
            }
        }
    }

    fn apply_several(&mut self, closure: Register, base: Register, is_tail: bool) {
        let function = self.top(1);
        let singly = self.code.new_label();
        let end = self.code.new_label();
        let roots = self.roots_under(self.top(0));
        let op = match u16::try_from(function.0 - base.0) {
            Ok(count) if is_tail => Op::TailApply { count, closure, base, singly },
            Ok(count) => Op::Apply { count, closure, base, singly },
            Err(_) => Op::Jump(singly),
        };
        self.emit_with_roots(op, roots);
        self.code.bind(end);

        // Each step leaves a closure just above the next argument.
        let mut steps = Vec::new();
        if closure != function {
            steps.push((Op::Move(Unary { to: function, from: closure }), self.site));
        }
        for argument in (base.0..function.0).rev().map(Register) {
            let closure = argument.plus(1);
            let under = self.roots_under(closure);
            let site = Site { roots: self.tables.with_root(under, closure), ..self.site };
            steps.push((apply_one(closure, argument, argument, is_tail && argument == base), site));
        }
        steps.push((Op::Jump(end), self.site));
        self.stubs.push(Stub { start: singly, steps });
    }

    fn method_arity(&self, class: ClassId, slot: u32) -> u32 {
        let method = self.source.classes[class].methods[slot as usize];
        self.source.module().segments[method.index()].parameters.len() as u32
    }

    fn call_with(&mut self, count: u32, op: impl FnOnce(Register) -> Op) {
        let base = self.top(count);
        self.settle_from(base);
        let roots = self.roots_under(base);
        self.emit_with_roots(op(base), roots);
    }

    /// Moves the top `count` values to the first registers, as if all at once.
    fn move_arguments_down(&mut self, count: u32) {
        let base = self.top(count);
        let mut sources = Vec::from_iter((0..count).map(|index| self.operand(base.plus(index))));

        // The argument that was computed last may go straight to its place, if nothing reads that.
        let is_computed = |&index: &u32| sources[index as usize] == Operand::In(base.plus(index));
        if let Some(index) = (0..count).rfind(is_computed).filter(|&index| index < base.0) {
            let from = base.plus(index);
            let to = Register(index);
            let readers =
                |register| sources.iter().filter(|&&s| s == Operand::In(register)).count();
            if readers(from) == 1 && readers(to) == 0 && self.code.redirect(from, to) {
                sources[index as usize] = Operand::In(to);
            }
        }

        // The moves go upwards, so a source below its destination could be overwritten first.
        for index in 0..count {
            let source = sources[index as usize];
            if matches!(source, Operand::In(r) if r.0 < index && sources[r.0 as usize] != source) {
                self.copy(base.plus(index), source);
                sources[index as usize] = Operand::In(base.plus(index));
            }
        }
        for (to, source) in (0..).map(Register).zip(sources) {
            self.copy(to, source);
        }
    }
}

fn apply_one(closure: Register, argument: Register, base: Register, is_tail: bool) -> Op {
    if is_tail {
        Op::TailApplyOne { closure, argument, base }
    } else {
        Op::ApplyOne { closure, argument, base }
    }
}
