//! Comparisons and jumps. A comparison that only decides a `branch` is fused with it.

use super::lazy::Operand;
use super::segment::{Arrival, Translator};
use crate::bytecode::{Instruction, Label, Operator, Type};
use crate::register::{Immediate, Kind, Op, Relation, Target, Test, TestWith, Unary, Value};

/// What the static type says about the operands of a comparison.
#[derive(Clone, Copy)]
enum Domain {
    Ints,
    Floats,
    Strings,
    Structures,
}

impl Translator<'_, '_> {
    pub(super) fn goto(&mut self, label: Label) {
        let target = self.edge_to(label);
        self.emit(Op::Jump(target));
    }

    /// Pops a boolean, and jumps if it is `when`.
    pub(super) fn branch(&mut self, when: bool, label: Label) {
        let top = self.top(1);
        let condition = self.operand(top);
        self.pop_from(top);
        match condition {
            Operand::In(from) => {
                let test = TestWith { from, value: 0, target: self.edge_to(label) };
                self.emit(if when { Op::IfNotEqualTo(test) } else { Op::IfEqualTo(test) });
            }
            Operand::Known(value) if value == Value::Int(when.into()) => self.goto(label),
            Operand::Known(_) => {}
        }
    }

    pub(super) fn not(&mut self) {
        let negates = !self.absorb_negations();
        match self.absorb_branch() {
            Some(label) => self.branch(negates, label),
            None if negates => {
                self.unary(|Unary { to, from }| Op::XorBy(Immediate { to, from, value: 1 }))
            }
            None => {}
        }
    }

    pub(super) fn test(&mut self, relation: Relation) {
        // A constructor with no field equals nothing but the same word.
        let is_number =
            |count| matches!(self.operand(self.top(count)), Operand::Known(Value::Int(_)));
        let is_equality = [Relation::EQUAL, Relation::NOT_EQUAL].contains(&relation);
        let by_word = is_equality && (is_number(1) || is_number(2));
        self.test_in(if by_word { Domain::Ints } else { self.domain() }, relation);
    }

    pub(super) fn test_words(&mut self, relation: Relation) {
        self.test_in(Domain::Ints, relation);
    }

    pub(super) fn test_identity(&mut self) {
        let is_function =
            |at| matches!(self.source.types[self.type_of(self.top(at))], Type::Function(..));
        if is_function(1) && is_function(2) {
            self.binary(Op::SameClosures);
        } else {
            self.test_words(Relation::EQUAL);
        }
    }

    pub(super) fn compare(&mut self) {
        self.binary(match self.domain() {
            Domain::Ints => Op::CompareInts,
            Domain::Floats => Op::CompareFloats,
            Domain::Strings => Op::CompareStrings,
            Domain::Structures => Op::CompareStructures,
        });
    }

    /// Gets the stack ready for a jump, and gives its target.
    fn edge_to(&mut self, label: Label) -> Target {
        if self.arrivals[label as usize] == Arrival::OneJump {
            self.inherited.insert(label, self.lazy.clone());
        } else {
            self.settle_all();
        }
        Target(label)
    }

    fn domain(&self) -> Domain {
        let ty = self.type_of(self.top(1));
        match self.tables.kind(ty) {
            Kind::Int => Domain::Ints,
            Kind::Float => Domain::Floats,
            Kind::Pointer if self.source.types[ty] == Type::String => Domain::Strings,
            Kind::Pointer => Domain::Structures,
        }
    }

    fn test_in(&mut self, domain: Domain, relation: Relation) {
        let relation = if self.absorb_negations() { relation.negated() } else { relation };
        match domain {
            Domain::Strings => self.binary(|x| Op::TestStrings(relation, x)),
            Domain::Structures => self.binary(|x| Op::TestStructures(relation, x)),
            Domain::Ints => match self.absorb_branch() {
                Some(label) => self.jump_if_ints(relation.negated(), label),
                None => self.binary(|x| Op::TestInts(relation, x)),
            },
            Domain::Floats => match self.absorb_branch() {
                Some(label) => {
                    let [left, right] = self.pop_registers();
                    let test = Test { left, right, target: self.edge_to(label) };
                    self.emit(Op::IfFloats(relation.negated(), test));
                }
                None => self.binary(|x| Op::TestFloats(relation, x)),
            },
        }
    }

    fn jump_if_ints(&mut self, relation: Relation, label: Label) {
        let left = self.top(2);
        let right = self.top(1);
        let with_number = match (self.operand(left).immediate(), self.operand(right).immediate()) {
            (_, Some(value)) => Some((left, relation, value)),
            (Some(value), _) => Some((right, relation.mirrored(), value)),
            _ => None,
        };
        let op = if let Some((slot, relation, value)) = with_number {
            let from = self.register(slot);
            self.pop_from(left);
            jump_with_number(relation, TestWith { from, value, target: self.edge_to(label) })
        } else {
            let [left, right] = self.pop_registers();
            jump_with_registers(relation, Test { left, right, target: self.edge_to(label) })
        };
        self.emit(op);
    }

    /// Takes the `not` instructions that follow, and says whether their number is odd.
    fn absorb_negations(&mut self) -> bool {
        let mut is_odd = false;
        while self.following() == Some(&Instruction::Operate(Operator::Not)) {
            self.next += 1;
            is_odd = !is_odd;
        }
        is_odd
    }

    /// Takes the `branch` that follows, if one does.
    fn absorb_branch(&mut self) -> Option<Label> {
        let &Instruction::Branch(label) = self.following()? else { return None };
        self.next += 1;
        Some(label)
    }

    /// The next instruction, unless something jumps to it.
    fn following(&self) -> Option<&Instruction> {
        self.segment.code.get(self.next).filter(|_| self.arrivals[self.next] == Arrival::Straight)
    }
}

pub(super) fn jump_with_number(relation: Relation, test: TestWith) -> Op {
    let with_next = TestWith { value: test.value + 1, ..test };
    match relation.among_numbers() {
        Relation::EQUAL => Op::IfEqualTo(test),
        Relation::LESS => Op::IfBelow(test),
        Relation::LESS_OR_EQUAL => Op::IfBelow(with_next),
        Relation::GREATER => Op::IfAtLeast(with_next),
        Relation::GREATER_OR_EQUAL => Op::IfAtLeast(test),
        _ => Op::IfNotEqualTo(test),
    }
}

pub(super) fn jump_with_registers(relation: Relation, test: Test) -> Op {
    let mirrored = Test { left: test.right, right: test.left, ..test };
    match relation.among_numbers() {
        Relation::EQUAL => Op::IfEqual(test),
        Relation::LESS => Op::IfLess(test),
        Relation::LESS_OR_EQUAL => Op::IfLessOrEqual(test),
        Relation::GREATER => Op::IfLess(mirrored),
        Relation::GREATER_OR_EQUAL => Op::IfLessOrEqual(mirrored),
        _ => Op::IfNotEqual(test),
    }
}
