//! Modules, which are namespaces only, and the lookup of names through them.

use etape_ast::{DataId, Ident, ItemId, Meaning, Name, Path, descend};
use indexmap::IndexMap;
use rustc_hash::FxBuildHasher;

use super::ocaml_names;
use crate::checker::Checker;
use crate::scope::{Mark, Scope};

pub(super) type Members<T> = IndexMap<Name, T, FxBuildHasher>;

#[derive(Clone, Default)]
pub(super) struct Module {
    pub(super) values: Members<Meaning>,
    pub(super) types: Members<DataId>,
    pub(super) constructors: Members<(DataId, u32)>,
    pub(super) fields: Members<DataId>,
    pub(super) modules: Members<ModuleId>,
}

/// The first are those of the library, by number.
#[derive(Clone, Copy)]
pub(super) struct ModuleId(pub(super) usize);

/// One sort of name.
pub(super) struct Namespace<T: 'static> {
    pub(super) noun: &'static str,
    pub(super) members: fn(&Module) -> &Members<T>,
    pub(super) scope: for<'a> fn(&'a Checker<'_>) -> &'a Scope<T>,
    scope_mut: for<'a> fn(&'a mut Checker<'_>) -> &'a mut Scope<T>,
}

pub(super) const VALUES: Namespace<Meaning> = Namespace {
    noun: "value",
    members: |module| &module.values,
    scope: |checker| &checker.variables,
    scope_mut: |checker| &mut checker.variables,
};
pub(super) const TYPES: Namespace<DataId> = Namespace {
    noun: "type",
    members: |module| &module.types,
    scope: |checker| &checker.ml.types,
    scope_mut: |checker| &mut checker.ml.types,
};
pub(super) const CONSTRUCTORS: Namespace<(DataId, u32)> = Namespace {
    noun: "constructor",
    members: |module| &module.constructors,
    scope: |checker| &checker.ml.constructors,
    scope_mut: |checker| &mut checker.ml.constructors,
};
pub(super) const FIELDS: Namespace<DataId> = Namespace {
    noun: "field",
    members: |module| &module.fields,
    scope: |checker| &checker.ml.fields,
    scope_mut: |checker| &mut checker.ml.fields,
};
const MODULES: Namespace<ModuleId> = Namespace {
    noun: "module",
    members: |module| &module.modules,
    scope: |checker| &checker.ml.module_names,
    scope_mut: |checker| &mut checker.ml.module_names,
};

impl Checker<'_> {
    /// The meaning of a path, or `None` once the fault is reported.
    pub(super) fn resolve<T: Copy>(&mut self, namespace: &Namespace<T>, path: &Path) -> Option<T> {
        let mut module = None;
        for (depth, &name) in path.modules.iter().enumerate() {
            module = Some(self.member(&MODULES, module, &path.modules[..depth], name)?);
        }
        self.member(namespace, module, &path.modules, path.name)
    }

    fn member<T: Copy>(
        &mut self,
        namespace: &Namespace<T>,
        module: Option<ModuleId>,
        modules: &[Ident],
        name: Ident,
    ) -> Option<T> {
        let found = match module {
            Some(module) => (namespace.members)(self.module(module)).get(&name.name).copied(),
            None => (namespace.scope)(self).get(name.name),
        };
        if found.is_none() {
            self.report(|checker| {
                checker.unbound(namespace, module, &Path { modules: modules.to_vec(), name })
            });
        }
        found
    }

    fn module(&mut self, id: ModuleId) -> &Module {
        if id.0 < self.ml.loaded.len() {
            self.load(id.0);
        }
        &self.ml.modules[id.0]
    }

    pub(super) fn open(&mut self, path: &Path) {
        let Some(module) = self.resolve(&MODULES, path) else { return };
        // `Stdlib` is open already. Ours also holds what OCaml predefines outside it, such as
        // `None`, which must not come back over the program's own names.
        if module.0 != 0 {
            self.open_module(module);
        }
        if module.0 < self.ml.loaded.len() {
            self.open_as_in_ocaml(&VALUES, module);
            self.open_as_in_ocaml(&TYPES, module);
            self.open_as_in_ocaml(&CONSTRUCTORS, module);
            self.open_as_in_ocaml(&FIELDS, module);
            self.open_as_in_ocaml(&MODULES, module);
        }
    }

    /// Each name of OCaml's module hides the earlier ones, even if our module lacks it.
    fn open_as_in_ocaml<T: Copy>(&mut self, namespace: &Namespace<T>, module: ModuleId) {
        for text in ocaml_names::members(self.ml.library_name(module.0), namespace.noun) {
            let Some(&name) = self.ml.name_of.get(text) else { continue };
            let ours = (namespace.members)(self.module(module)).get(&name).copied();
            let scope = (namespace.scope_mut)(self);
            match ours {
                Some(meaning) => scope.borrow([(name, meaning)]),
                None => scope.borrow_lacking(name, module.0),
            }
        }
    }

    pub(super) fn open_module(&mut self, id: ModuleId) {
        let module = self.module(id).clone();
        self.variables.borrow(module.values);
        self.ml.types.borrow(module.types);
        self.ml.constructors.borrow(module.constructors);
        self.ml.fields.borrow(module.fields);
        self.ml.module_names.borrow(module.modules);
    }

    pub(super) fn alias_module(&mut self, name: Ident, path: &Path) {
        if let Some(module) = self.resolve(&MODULES, path) {
            self.ml.module_names.declare(name.name, module);
        }
    }

    pub(super) fn define_module(&mut self, name: Ident, items: &[ItemId]) {
        let outside = self.ml.prefix.len();
        let marks = self.marks();
        self.ml.prefix += &format!("{}.", &self.program[name.name]);
        descend(|| self.items(items));
        self.ml.prefix.truncate(outside);
        let [values, types, constructors, fields, modules] = marks;
        let module = Module {
            values: self.variables.since(values).collect(),
            types: self.ml.types.since(types).collect(),
            constructors: self.ml.constructors.since(constructors).collect(),
            fields: self.ml.fields.since(fields).collect(),
            modules: self.ml.module_names.since(modules).collect(),
        };
        self.restore(marks);
        self.ml.module_names.declare(name.name, ModuleId(self.ml.modules.len()));
        self.ml.modules.push(module);
    }

    pub(super) fn marks(&self) -> [Mark; 5] {
        let ml = &self.ml;
        [
            self.variables.mark(),
            ml.types.mark(),
            ml.constructors.mark(),
            ml.fields.mark(),
            ml.module_names.mark(),
        ]
    }

    pub(super) fn restore(&mut self, [values, types, constructors, fields, modules]: [Mark; 5]) {
        self.variables.restore(values);
        self.ml.types.restore(types);
        self.ml.constructors.restore(constructors);
        self.ml.fields.restore(fields);
        self.ml.module_names.restore(modules);
    }
}
