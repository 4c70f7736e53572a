//! `switch`, as a few tests, a table of jumps or a binary search.

use super::branches::{jump_with_number, jump_with_registers};
use super::lazy::Operand;
use super::segment::{Arrival, Translator};
use crate::bytecode::{Constructor, Label, Switch};
use crate::register::{Op, Register, Relation, Target, Test, TestWith, Unary, Value};

/// Up to this many cases are tested one after another.
const FEW_CASES: usize = 2;
/// A table may have this many entries for each case.
const SPARSENESS: usize = 4;

impl Translator<'_, '_> {
    pub(super) fn switch(&mut self, switch: &Switch) {
        let ty = self.type_of(self.top(1));
        let constructors = self.source.types.constructors(self.source.module(), ty);
        let from = self.prepare_edges(switch, constructors);

        // Where every constructor has a case, the last needs no test.
        let (cases, default) = match (switch.default, switch.cases.split_last()) {
            (Some(default), _) => (switch.cases.as_slice(), default),
            (None, Some((&(_, last), others))) => (others, last),
            (None, None) => return self.emit(Op::Unreachable),
        };
        let label_of = |key: i64| match cases.binary_search_by_key(&key, |&(key, _)| key) {
            Ok(index) => cases[index].1,
            Err(_) => default,
        };
        let keys = 0..constructors.len() as i64;

        if !cases.iter().any(|&(key, _)| is_boxed(constructors, key)) {
            // An address is larger than any of these numbers, and goes to the default.
            self.search(from, cases, default);
        } else if self.tables.boxed_constructors(ty) == 1 && constructors.len() <= FEW_CASES + 1 {
            let (boxed, plain): (Vec<_>, Vec<_>) = (keys.map(|key| (key, label_of(key))))
                .partition(|&(key, _)| is_boxed(constructors, key));
            self.search(from, &plain, boxed[0].1);
        } else if constructors.len() <= SPARSENESS * (cases.len() + 1) {
            self.emit(Op::SwitchTag { from });
            for key in keys {
                self.emit(Op::Case(Target(label_of(key))));
            }
        } else {
            let tag = self.top(0);
            self.emit(Op::Tag(Unary { to: tag, from }));
            self.search(tag, cases, default);
        }
    }

    /// Gets the stack ready for every target, and gives the register of the subject. A `Case` is
    /// the subject itself, so a target that no other path leads to gets it for nothing.
    fn prepare_edges(&mut self, switch: &Switch, constructors: &[Constructor]) -> Register {
        let slot = self.top(1);
        let cases = switch.cases.iter().map(|&(key, label)| (label, is_boxed(constructors, key)));
        let (private, shared): (Vec<_>, Vec<_>) = (cases
            .chain(switch.default.map(|label| (label, false))))
        .partition(|&(label, _)| self.arrivals[label as usize] == Arrival::OneJump);

        if !shared.is_empty() {
            let needs_subject = shared.iter().any(|&(_, gets_case)| gets_case);
            self.settle(|lazy, _| lazy < slot || needs_subject);
        }
        let from = self.register(slot);
        for (label, gets_case) in private {
            let mut lazy = self.lazy.clone();
            lazy.retain(|&(lazy, _)| lazy < slot || gets_case);
            self.inherited.insert(label, lazy);
        }
        from
    }

    /// Each call halves the cases, so the recursion is shallow.
    fn search(&mut self, from: Register, cases: &[(i64, Label)], default: Label) {
        if cases.len() <= FEW_CASES {
            for &(key, label) in cases {
                self.jump_if(from, Relation::EQUAL, key, Target(label));
            }
        } else if let Some((lowest, entries)) = dense_range(cases) {
            self.emit(Op::Switch { from, lowest, cases: entries });
            let mut rest = cases.iter().peekable();
            for key in (i64::from(lowest)..).take(entries as usize) {
                let label = rest.next_if(|case| case.0 == key).map_or(default, |case| case.1);
                self.emit(Op::Case(Target(label)));
            }
        } else {
            let (lower, upper) = cases.split_at(cases.len() / 2);
            let upper_half = self.code.new_label();
            self.jump_if(from, Relation::GREATER_OR_EQUAL, upper[0].0, upper_half);
            self.search(from, lower, default);
            self.code.bind(upper_half);
            return self.search(from, upper, default);
        }
        self.emit(Op::Jump(Target(default)));
    }

    fn jump_if(&mut self, from: Register, relation: Relation, key: i64, target: Target) {
        let key = Operand::Known(Value::Int(key));
        if let Some(value) = key.immediate() {
            return self.emit(jump_with_number(relation, TestWith { from, value, target }));
        }
        // Only an `int` has such cases, so the free register does not hold a tag.
        let right = self.top(0);
        self.copy(right, key);
        self.emit(jump_with_registers(relation, Test { left: from, right, target }));
    }
}

fn is_boxed(constructors: &[Constructor], key: i64) -> bool {
    constructors.get(key as usize).is_some_and(|constructor| !constructor.fields.is_empty())
}

/// The first key and the number of entries of a table, if it would be full enough.
fn dense_range(cases: &[(i64, Label)]) -> Option<(i32, u32)> {
    let lowest = cases.first()?.0;
    let highest = cases.last()?.0;
    let entries = u32::try_from(highest.abs_diff(lowest) + 1).ok()?;
    if entries as usize > SPARSENESS * cases.len() {
        return None;
    }
    Some((lowest.try_into().ok()?, entries))
}
