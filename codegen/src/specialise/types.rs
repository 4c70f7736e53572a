//! The bytecode type of each source type, in the instance that is being compiled.

use etape_ast::{self as ast, TypeName, Typed, descend};
use etape_vm::bytecode::{ClassId, DataId, Type, TypeId};

use super::Specialiser;
use crate::ir::{CHAR, FLOAT, NEVER, STRING, UNIT};

pub(super) struct Substitution {
    /// By source type: its value if it is a variable that an enclosing instance fixes.
    values: Vec<Option<TypeId>>,
    /// The variables that have a value, in the order in which they got it.
    fixed: Vec<ast::TypeId>,
    /// By source type: whether it holds no variable.
    ground: Vec<bool>,
    known: Vec<Option<Known>>,
    /// Changes with `values`, which makes what is known of types with variables stale.
    epoch: u64,
    /// By source type: the last epoch in which it was matched with an instance.
    matched_in: Vec<u64>,
}

#[derive(Clone, Copy)]
struct Known {
    ty: TypeId,
    is_open: bool,
    epoch: u64,
}

impl Substitution {
    pub(super) fn new(typed: &Typed) -> Self {
        let mut ground: Vec<bool> = Vec::with_capacity(typed.types.len());
        for ty in &typed.types {
            let is_variable = matches!(ty.name, TypeName::Variable(_));
            ground.push(!is_variable && ty.arguments.iter().all(|part| ground[part.index()]));
        }
        let count = ground.len();
        Self {
            values: vec![None; count],
            fixed: Vec::new(),
            ground,
            known: vec![None; count],
            epoch: 1,
            matched_in: vec![0; count],
        }
    }
}

impl Specialiser<'_> {
    /// A variable that nothing fixes becomes the empty type.
    pub(super) fn mono(&mut self, ty: ast::TypeId) -> TypeId {
        self.translate(ty).ty
    }

    /// Whether the type has a variable that no enclosing instance fixes.
    pub(super) fn is_open(&mut self, ty: ast::TypeId) -> bool {
        self.translate(ty).is_open
    }

    fn translate(&mut self, id: ast::TypeId) -> Known {
        let Substitution { epoch, ref known, ref ground, .. } = self.substitution;
        if let Some(known) = known[id.index()]
            && (known.epoch == epoch || ground[id.index()])
        {
            return known;
        }
        let source = &self.typed[id];
        self.work.type_nodes += 1 + source.arguments.len() / 8;
        let mut is_open = false;
        let mut parts = Vec::with_capacity(source.arguments.len());
        for &part in &source.arguments {
            let part = descend(|| self.translate(part));
            is_open |= part.is_open;
            parts.push(part.ty);
        }
        let types = &mut self.unit.types;
        let ty = match source.name {
            TypeName::Variable(_) => {
                let value = self.substitution.values[id.index()];
                is_open = value.is_none();
                value.unwrap_or(NEVER)
            }
            TypeName::Never | TypeName::Routine | TypeName::Weak(_) => NEVER,
            TypeName::Float => FLOAT,
            TypeName::Char => CHAR,
            TypeName::String | TypeName::Bytes => STRING,
            TypeName::Array => types.intern(Type::Array(parts[0])),
            TypeName::Alias(_) => parts[parts.len() - 1],
            TypeName::Data(ast::DataId::REF) if parts.len() == 1 => {
                types.intern(Type::Ref(parts[0]))
            }
            TypeName::Data(data) => types.intern(Type::Data(DataId(data.0), parts)),
            TypeName::Unit => UNIT,
            TypeName::Bool => types.intern(Type::Bool),
            TypeName::Int => types.intern(Type::Int),
            TypeName::Tuple => types.intern(Type::Tuple(parts)),
            TypeName::Ref => types.intern(Type::Ref(parts[0])),
            TypeName::Function => types.intern(Type::Function(parts[0], parts[1])),
            TypeName::Code => types.intern(Type::Function(UNIT, parts[0])),
            TypeName::Class(class) => types.intern(Type::Object(ClassId(class.0))),
        };
        let known = Known { ty, is_open, epoch };
        self.substitution.known[id.index()] = Some(known);
        known
    }

    /// Runs `compile` with the variables of `scheme` fixed so that it equals `instance`.
    pub(super) fn at_instance<T>(
        &mut self,
        scheme: ast::TypeId,
        instance: TypeId,
        compile: impl FnOnce(&mut Self) -> T,
    ) -> T {
        if self.substitution.ground[scheme.index()] {
            return compile(self);
        }
        self.fixing([(scheme, instance)], compile)
    }

    pub(super) fn fixing<T>(
        &mut self,
        pairs: impl IntoIterator<Item = (ast::TypeId, TypeId)>,
        compile: impl FnOnce(&mut Self) -> T,
    ) -> T {
        let outside = self.substitution.fixed.len();
        self.substitution.epoch += 1;
        for (scheme, instance) in pairs {
            self.fix_variables(scheme, instance);
        }
        let result = compile(self);
        for variable in self.substitution.fixed.drain(outside..) {
            self.substitution.values[variable.index()] = None;
        }
        self.substitution.epoch += 1;
        result
    }

    fn fix_variables(&mut self, scheme: ast::TypeId, instance: TypeId) {
        let state = &mut self.substitution;
        let scheme = self.typed.expand(scheme);
        let at = scheme.index();
        if state.ground[at] || state.matched_in[at] == state.epoch {
            return;
        }
        state.matched_in[at] = state.epoch;
        let source = &self.typed[scheme];
        let parts = match (source.name, &self.unit.types[instance]) {
            (TypeName::Variable(_), _) if state.values[at].is_none() => {
                state.values[at] = Some(instance);
                state.fixed.push(scheme);
                return;
            }
            (TypeName::Code, &Type::Function(_, content))
            | (_, &(Type::Ref(content) | Type::Array(content))) => {
                vec![content]
            }
            (_, &Type::Function(parameter, result)) => vec![parameter, result],
            (_, Type::Tuple(parts) | Type::Data(_, parts)) => parts.clone(),
            _ => return,
        };
        for (&scheme, instance) in source.arguments.iter().zip(parts) {
            descend(|| self.fix_variables(scheme, instance));
        }
    }
}
