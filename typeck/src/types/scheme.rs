//! Polymorphism: quantifying the variables of a `let`, and copying them at each use.

use etape_ast::{DataInfo, TypeId, TypeName, descend};

use super::{ERROR, GENERIC, Store};

impl Store {
    /// Starts on the value of a `let`.
    pub(crate) fn enter_let(&mut self) {
        self.level += 1;
    }

    pub(crate) fn leave_let(&mut self) {
        self.level -= 1;
    }

    /// Whether only the `let` that was just left can see this variable.
    pub(crate) fn is_local(&mut self, variable: TypeId) -> bool {
        self.level_of(variable) > self.level
    }

    /// Quantifies the variables that only the `let` that was just left can see.
    pub(crate) fn generalise(&mut self, ty: TypeId) {
        self.move_local_variables(ty, GENERIC);
    }

    /// Hands the variables of the `let` that was just left to the enclosing one, unquantified.
    pub(crate) fn keep_monomorphic(&mut self, ty: TypeId) {
        self.move_local_variables(ty, self.level);
    }

    /// The relaxed value restriction: keeps monomorphic only the variables through which the value
    /// could take something in. It holds no value of the other variables, so those may be any type.
    pub(crate) fn keep_inputs_monomorphic(&mut self, ty: TypeId, data: &[DataInfo]) {
        self.start_walk();
        let mut pending = vec![ty];
        let mut inputs = Vec::new();
        while let Some(ty) = pending.pop().map(|ty| self.expand(ty)) {
            if !self.is_local(ty) || !self.first_visit(ty) {
                continue;
            }
            for (index, place) in self.argument_places(ty).enumerate() {
                let argument = self.arguments[place];
                if is_output(self.name(ty), index, data) {
                    pending.push(argument);
                } else {
                    inputs.push(argument);
                }
            }
        }
        // Only the variables go, so that each use still gets its own copy of what is around them.
        self.start_walk();
        while let Some(ty) = inputs.pop().map(|ty| self.find(ty)) {
            if self.is_variable(ty) {
                self.keep_monomorphic(ty);
            } else if self.is_local(ty) && self.first_visit(ty) {
                inputs.extend(self.argument_places(ty).map(|place| self.arguments[place]));
            }
        }
    }

    /// Copies of `types`, with `arguments` in place of the quantified `parameters`.
    pub(crate) fn substitute(
        &mut self,
        parameters: &[TypeId],
        arguments: &[TypeId],
        types: impl Iterator<Item = TypeId>,
    ) -> Vec<TypeId> {
        self.start_walk();
        for (&parameter, &argument) in parameters.iter().zip(arguments) {
            self.first_visit(parameter);
            self.nodes[parameter.index()].copy = argument;
        }
        types.map(|ty| self.copy(ty)).collect()
    }

    fn move_local_variables(&mut self, ty: TypeId, target: u32) -> u32 {
        let ty = self.find(ty);
        let level = self.nodes[ty.index()].level;
        if level <= self.level || level == GENERIC {
            return level;
        }
        let mut highest = self.floor(ty, target);
        for place in self.argument_places(ty) {
            let part = descend(|| self.move_local_variables(self.arguments[place], target));
            highest = highest.max(part);
        }
        self.nodes[ty.index()].level = highest;
        highest
    }

    /// A copy of the type, with fresh variables for the quantified ones.
    pub(crate) fn instantiate(&mut self, ty: TypeId) -> TypeId {
        self.start_walk();
        self.copy(ty)
    }

    fn copy(&mut self, ty: TypeId) -> TypeId {
        let ty = self.find(ty);
        if self.nodes[ty.index()].level != GENERIC {
            return ty;
        }
        if self.is_full() {
            return ERROR;
        }
        if self.first_visit(ty) {
            let copy = if self.is_variable(ty) {
                self.fresh()
            } else {
                let places = self.argument_places(ty);
                let parts: Vec<TypeId> =
                    descend(|| places.map(|place| self.copy(self.arguments[place])).collect());
                self.make(self.name(ty), &parts)
            };
            self.nodes[ty.index()].copy = copy;
        }
        self.nodes[ty.index()].copy
    }
}

/// Whether values at this argument of a type are only ever read out of it.
pub(crate) fn is_output(name: TypeName, argument: usize, data: &[DataInfo]) -> bool {
    match name {
        TypeName::Tuple => true,
        TypeName::Function => argument == 1,
        TypeName::Data(id) => data[id.index()].covariant[argument],
        _ => false,
    }
}
