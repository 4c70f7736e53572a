//! When a value of one type may stand for another.

use rustc_hash::{FxHashMap, FxHashSet};

use super::types::TOO_COSTLY;
use super::{Classes, Types, VerifyError};
use crate::bytecode::{DataId, Module, Type, TypeId};

pub(super) struct Subtyping {
    /// The parameters of data types whose arguments must be equal, not merely below one another.
    invariant: FxHashSet<(DataId, u32)>,
    proven: FxHashSet<(TypeId, TypeId)>,
}

impl Subtyping {
    /// Finds the invariant parameters: those that occur where a value can be put in. That is under
    /// a mutable field, a `ref`, an array, the left of an arrow, or another invariant parameter.
    pub(super) fn new(module: &Module, types: &mut Types) -> Result<Subtyping, VerifyError> {
        // A part of a declaration, and whether it stands in such a place.
        let mut pending = Vec::new();
        for (id, data) in (0..).map(DataId).zip(&module.data) {
            let fields = data.constructors.iter().flat_map(|constructor| &constructor.fields);
            pending.extend(fields.map(|field| (id, field.ty, field.mutable)));
        }
        let mut seen = FxHashSet::default();
        let mut invariant = FxHashSet::default();
        // The arguments to look at again if a parameter turns out to be invariant.
        let mut waiting = FxHashMap::<_, Vec<_>>::default();

        while let Some(occurrence @ (owner, ty, is_input)) = pending.pop() {
            types.spend(1);
            if types.is_out_of_steps() {
                let subject = format!("data type `{}`", module.data[owner.index()].name);
                return Err(VerifyError::new(subject, TOO_COSTLY));
            }
            if types.parameters_needed(ty) == 0 || !seen.insert(occurrence) {
                continue;
            }
            match types[ty] {
                Type::Parameter(index) if is_input => {
                    invariant.insert((owner, index));
                    pending.extend(waiting.remove(&(owner, index)).unwrap_or_default());
                }
                Type::Ref(part) | Type::Array(part) => pending.push((owner, part, true)),
                Type::Function(parameter, result) => {
                    pending.extend([(owner, parameter, true), (owner, result, is_input)]);
                }
                Type::Data(data, ref arguments) if !is_input => {
                    for (index, &argument) in (0..).zip(arguments) {
                        pending.push((owner, argument, invariant.contains(&(data, index))));
                        waiting.entry((data, index)).or_default().push((owner, argument, true));
                    }
                }
                ref other => pending.extend(other.parts().map(|part| (owner, part, is_input))),
            }
        }
        Ok(Subtyping { invariant, proven: FxHashSet::default() })
    }

    /// Whether `lower` is at or below `upper`. Each pair of parts is compared once.
    pub(super) fn holds(
        &mut self,
        types: &mut Types,
        classes: &Classes,
        lower: TypeId,
        upper: TypeId,
    ) -> bool {
        if lower == upper {
            return true;
        }
        let mut pending = vec![(lower, upper)];
        let mut assumed = Vec::new();
        while let Some(pair @ (lower, upper)) = pending.pop() {
            if lower == upper || !self.proven.insert(pair) {
                continue;
            }
            assumed.push(pair);
            types.spend(1 + types[lower].parts().count());
            if types.is_out_of_steps() || !self.split(types, classes, pair, &mut pending) {
                for pair in &assumed {
                    self.proven.remove(pair);
                }
                return false;
            }
        }
        true
    }

    /// Compares the outermost forms of two types, and adds what must hold of their parts.
    fn split(
        &self,
        types: &Types,
        classes: &Classes,
        (lower, upper): (TypeId, TypeId),
        pending: &mut Vec<(TypeId, TypeId)>,
    ) -> bool {
        let parts = || types[lower].parts().zip(types[upper].parts());
        match (&types[lower], &types[upper]) {
            (Type::Never, _) => return true,
            (Type::Object(class), Type::Object(other)) => return classes.inherits(*class, *other),
            (Type::Case(data, _), Type::Data(..)) => pending.push((*data, upper)),
            (Type::Case(_, a), Type::Case(_, b)) if a == b => pending.extend(parts()),
            (Type::Tuple(a), Type::Tuple(b)) if a.len() == b.len() => pending.extend(parts()),
            (Type::Function(a, _), Type::Function(b, _)) if a == b => pending.extend(parts()),
            (Type::Data(data, _), Type::Data(other, _)) if data == other => {
                for (index, (a, b)) in (0..).zip(parts()) {
                    if a != b && self.invariant.contains(&(*data, index)) {
                        return false;
                    }
                    pending.push((a, b));
                }
            }
            _ => return false,
        }
        true
    }
}
