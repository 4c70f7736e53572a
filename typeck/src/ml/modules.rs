//! Modules, which are namespaces only, and the lookup of names through them.

use etape_ast::{DataId, Ident, ItemId, Meaning, Name, Path, descend};
use etape_lexer::Diagnostic;
use indexmap::IndexMap;
use rustc_hash::FxBuildHasher;

use super::advice::outside_subset;
use crate::checker::{Checker, error};
use crate::scope::{Mark, Scope};

type Members<T> = IndexMap<Name, T, FxBuildHasher>;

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
    members: fn(&Module) -> &Members<T>,
    scope: for<'a> fn(&'a Checker<'_>) -> &'a Scope<T>,
}

pub(super) const VALUES: Namespace<Meaning> =
    Namespace { noun: "value", members: |it| &it.values, scope: |it| &it.variables };
pub(super) const TYPES: Namespace<DataId> =
    Namespace { noun: "type", members: |it| &it.types, scope: |it| &it.ml.types };
pub(super) const CONSTRUCTORS: Namespace<(DataId, u32)> = Namespace {
    noun: "constructor",
    members: |it| &it.constructors,
    scope: |it| &it.ml.constructors,
};
pub(super) const FIELDS: Namespace<DataId> =
    Namespace { noun: "field", members: |it| &it.fields, scope: |it| &it.ml.fields };
const MODULES: Namespace<ModuleId> =
    Namespace { noun: "module", members: |it| &it.modules, scope: |it| &it.ml.module_names };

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

    fn unbound<T: Copy>(
        &self,
        namespace: &Namespace<T>,
        module: Option<ModuleId>,
        path: &Path,
    ) -> Diagnostic {
        let (program, noun) = (self.program, namespace.noun);
        let (name, whole) = (&program[path.name.name], program.path_text(path));
        let span =
            path.modules.first().map_or(path.name.span, |first| first.span.to(path.name.span));
        match module {
            Some(ModuleId(number)) if number < self.ml.loaded.len() => error(
                span,
                format!("the {noun} `{whole}` is unknown, or not supported by etape's library"),
            )
            .suggest(name, self.ml.library_values(number)),
            Some(ModuleId(index)) => {
                let members =
                    (namespace.members)(&self.ml.modules[index]).keys().map(|&it| &program[it]);
                error(span, format!("unknown {noun} `{whole}`")).suggest(name, members)
            }
            None if outside_subset(noun, name) => error(
                span,
                format!("the {noun} `{name}` is not supported: etape's library does not have it"),
            ),
            None => {
                let predefined = self.ml.predefined_names(noun);
                error(span, format!("unknown {noun} `{name}`"))
                    .suggest(name, (namespace.scope)(self).names(program).chain(predefined))
            }
        }
    }

    pub(crate) fn unbound_value(&self, name: Ident) -> Diagnostic {
        let is_named = |&&it: &&etape_ast::PatternId| {
            self.program.binder(it).is_some_and(|(_, it)| it == name.name)
        };
        match self.ml.not_recursive.iter().rfind(is_named) {
            Some(&function) => {
                error(name.span, format!("unknown value `{}`", &self.program[name.name]))
                    .at(
                        self.program.pattern_span(function),
                        "this is not in scope in its own definition",
                    )
                    .hint("a function that calls itself is defined with `let rec`")
            }
            None => self.unbound(&VALUES, None, &name.into()),
        }
    }

    fn module(&mut self, id: ModuleId) -> &Module {
        if id.0 < self.ml.loaded.len() {
            self.load(id.0);
        }
        &self.ml.modules[id.0]
    }

    pub(super) fn open(&mut self, path: &Path) {
        if let Some(module) = self.resolve(&MODULES, path) {
            self.open_module(module);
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
        let (outside, marks) = (self.ml.prefix.len(), self.marks());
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
