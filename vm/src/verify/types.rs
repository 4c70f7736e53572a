//! The module's types, and those that its code makes from them.

use rustc_hash::FxHashMap;

use crate::bytecode::{Constructor, DataId, Module, Type, TypeId, TypeTable};
use crate::text::TypeText;

/// Interned types. Those of the module keep their indices.
#[derive(Clone, Debug)]
pub(crate) struct Types {
    table: TypeTable,
    /// For each type, one more than the highest `Parameter` in it.
    parameters_needed: Vec<u32>,
    /// From a data type and a part of its declaration, to that part with the arguments put in.
    instances: FxHashMap<(TypeId, TypeId), TypeId>,
    /// The steps that the verifier may still take. A few instructions can ask for much work, by
    /// popping the same wide stack on many paths or by comparing huge types; this keeps it linear.
    steps_left: usize,
}

const FREE_STEPS: usize = 1 << 22;
const STEPS_PER_ITEM: usize = 32;
const STEPS_PER_INSTANCE: usize = 8;

pub(super) const TOO_COSTLY: &str = "takes more work to verify than a module of this size may";

impl Types {
    pub(super) fn new(module_size: usize) -> Types {
        Types {
            table: TypeTable::default(),
            parameters_needed: Vec::new(),
            instances: FxHashMap::default(),
            steps_left: FREE_STEPS + STEPS_PER_ITEM * module_size,
        }
    }

    pub(super) fn intern(&mut self, ty: Type) -> TypeId {
        let needed = match ty {
            Type::Parameter(index) => index.saturating_add(1),
            _ => ty.parts().map(|part| self.parameters_needed(part)).max().unwrap_or(0),
        };
        let id = self.table.intern(ty);
        if id.index() == self.parameters_needed.len() {
            self.parameters_needed.push(needed);
        }
        id
    }

    pub(super) fn parameters_needed(&self, ty: TypeId) -> u32 {
        self.parameters_needed[ty.index()]
    }

    pub(super) fn spend(&mut self, steps: usize) {
        self.steps_left = self.steps_left.saturating_sub(steps);
    }

    pub(super) fn is_out_of_steps(&self) -> bool {
        self.steps_left == 0
    }

    pub(crate) fn text<'a>(&'a self, module: &'a Module) -> TypeText<'a> {
        TypeText::new(module, self.table.types())
    }

    /// The data type of a `Case`; any other type as it is.
    pub(crate) fn widened(&self, ty: TypeId) -> TypeId {
        if let Type::Case(data, _) = self[ty] { data } else { ty }
    }

    /// The declaration behind a data type or one of its cases.
    pub(crate) fn data_of(&self, ty: TypeId) -> Option<DataId> {
        if let Type::Data(data, _) = self[self.widened(ty)] { Some(data) } else { None }
    }

    /// The constructors of a data type or of one of its cases; none for another type.
    pub(crate) fn constructors<'a>(&self, module: &'a Module, ty: TypeId) -> &'a [Constructor] {
        self.data_of(ty).map_or(&[], |data| &module.data[data.index()].constructors)
    }

    /// The type of a field that is declared as `declared`, in a value of the data type `owner`.
    ///
    /// A type like `t('a) = Cons('a, t('a * 'a))` has endless instances, so this unfolds one step.
    pub(crate) fn instantiate(&mut self, owner: TypeId, declared: TypeId) -> TypeId {
        let mut pending = vec![declared];
        while let Some(&ty) = pending.last() {
            if self.instance(owner, ty).is_some() {
                pending.pop();
                continue;
            }
            let waiting = pending.len();
            pending.extend(self[ty].parts().filter(|&part| self.instance(owner, part).is_none()));
            if pending.len() == waiting {
                self.spend(STEPS_PER_INSTANCE + self[ty].parts().count());
                let instance = with_parts(&self[ty], |id| self.instance(owner, id).unwrap_or(id));
                let instance = self.intern(instance);
                self.instances.insert((owner, ty), instance);
            }
        }
        self.instance(owner, declared).unwrap_or(declared)
    }

    fn instance(&self, owner: TypeId, ty: TypeId) -> Option<TypeId> {
        match (&self[ty], &self[owner]) {
            _ if self.parameters_needed(ty) == 0 => Some(ty),
            (&Type::Parameter(index), Type::Data(_, arguments)) => Some(arguments[index as usize]),
            _ => self.instances.get(&(owner, ty)).copied(),
        }
    }
}

impl std::ops::Index<TypeId> for Types {
    type Output = Type;

    fn index(&self, id: TypeId) -> &Type {
        &self.table[id]
    }
}

fn with_parts(ty: &Type, replace: impl Fn(TypeId) -> TypeId) -> Type {
    match *ty {
        Type::Tuple(_) => Type::Tuple(ty.parts().map(replace).collect()),
        Type::Data(data, _) => Type::Data(data, ty.parts().map(replace).collect()),
        Type::Ref(content) => Type::Ref(replace(content)),
        Type::Array(item) => Type::Array(replace(item)),
        Type::Case(data, index) => Type::Case(replace(data), index),
        Type::Function(parameter, result) => Type::Function(replace(parameter), replace(result)),
        _ => ty.clone(),
    }
}
