//! Bringing the typed library into the checker, one module and one type at a time.
//!
//! A name that starts with `_` is the library's own. So are the fields and constructors of the
//! types of its modules, which are abstract to a program.

use etape_ast::{
    ConstructorInfo, DataId, DataInfo, Definition, FieldInfo, Item, LibraryModule, Meaning, Name,
    PatternId, Representation, TypeId, TypeName, Typed, descend,
};
use rustc_hash::FxHashMap;

use super::Context;
use super::definitions::BASE_TYPES;
use super::modules::{Module, ModuleId};
use crate::checker::Checker;
use crate::types::Store;

pub(super) const ALWAYS_OPEN: &str = "Stdlib";

pub(super) struct Loaded {
    typed: Typed,
    /// Its types that are in the store already.
    imported: FxHashMap<TypeId, TypeId>,
}

impl Checker<'_> {
    pub(crate) fn enter_library(&mut self) {
        let program = self.program;
        let library = self.ml.library;
        let is_abbreviation = |&item: &_| matches!(&program[item], Item::Type(definition) if matches!(definition.representation, Representation::Alias(_)));
        self.store.tracks_abbreviations = (0..program.item_count() as u32)
            .map(etape_ast::ItemId)
            .any(|item| is_abbreviation(&item));
        self.ml.name_of = program.names.iter().map(String::as_str).zip((0..).map(Name)).collect();
        let count = library.names().len();
        self.ml.loaded.resize_with(count, || None);
        self.ml.modules.resize_with(count, Module::default);
        if count == 0 {
            self.declare_exceptions_and_lists();
            self.ml.modules.push(self.types_of_module(""));
        } else {
            let mut declarations =
                Loaded { typed: library.declarations(), imported: FxHashMap::default() };
            self.ml.data = std::mem::take(&mut declarations.typed.data);
            for data in &mut self.ml.data {
                data.item = None;
                for constructor in &mut data.constructors {
                    constructor.item = None;
                }
                for ty in data.types_mut() {
                    *ty = declarations.import(*ty, &mut self.store);
                }
            }
        }
        self.open_module(ModuleId(0));
    }

    /// No declaration could spell these two.
    fn declare_exceptions_and_lists(&mut self) {
        self.store.enter_let();
        let item = self.store.fresh();
        let list = self.store.make(TypeName::Data(DataId::LIST), &[item]);
        self.store.leave_let();
        self.store.generalise(list);
        let constructor = |name: &str, fields: &[TypeId]| ConstructorInfo {
            name: name.to_owned(),
            item: None,
            fields: fields
                .iter()
                .map(|&ty| FieldInfo { name: String::new(), ty, mutable: false })
                .collect(),
        };
        let variant = |name: &str, parameters: Vec<TypeId>, constructors| DataInfo {
            name: name.to_owned(),
            item: None,
            covariant: vec![true; parameters.len()],
            parameters,
            definition: Definition::Variant,
            constructors,
        };
        let constructors = vec![constructor("[]", &[]), constructor("::", &[item, list])];
        self.ml.data =
            vec![variant("exn", Vec::new(), Vec::new()), variant("list", vec![item], constructors)];
    }

    pub(super) fn load(&mut self, number: usize) {
        if self.ml.loaded[number].is_some() {
            return;
        }
        let names = self.ml.library.names();
        let typed = self.ml.library.module(number);
        let mut module = self.types_of_module(&if number == 0 {
            String::new()
        } else {
            format!("{}.", names[number])
        });
        for (text, binder) in values(&typed) {
            module.values.extend(
                self.ml.visible(text).map(|name| (name, Meaning::Library(number as u32, binder))),
            );
        }
        module.constructors.extend(self.repeated_constructors(names[number]));
        if number == 0 {
            let numbered = names.iter().zip((0..).map(ModuleId));
            module
                .modules
                .extend(numbered.filter_map(|(text, id)| Some((self.ml.visible(text)?, id))));
        }
        self.ml.modules[number] = module;
        self.ml.loaded[number] = Some(Loaded { typed, imported: FxHashMap::default() });
    }

    /// The constructors of the type that the module's `t` stands for, as in `Option.Some`.
    fn repeated_constructors(&self, module: &str) -> Vec<(Name, (DataId, u32))> {
        let own_type = format!("{module}.t");
        if let Some(own) = self.ml.data.iter().find(|data| data.name == own_type)
            && let (None, Definition::Alias(body)) = (own.item, &own.definition)
            && let TypeName::Data(id) = self.store.shape(*body).0
        {
            let numbered = self.ml.data[id.index()].constructors.iter().zip(0..);
            return numbered
                .filter_map(|(info, index)| Some((self.ml.visible(&info.name)?, (id, index))))
                .collect();
        }
        Vec::new()
    }

    /// A module with the library's types and exceptions whose names have this prefix.
    fn types_of_module(&self, prefix: &str) -> Module {
        let own = |text: &str| self.ml.visible(text.strip_prefix(prefix)?);
        let mut module = Module::default();
        for (id, data) in
            (0..).map(DataId).zip(&self.ml.data).filter(|(_, data)| data.item.is_none())
        {
            module.types.extend(own(&data.name).map(|name| (name, id)));
            if id != DataId::EXCEPTION && self.is_hidden(id) {
                continue;
            }
            module
                .fields
                .extend(data.fields().iter().filter_map(|field| Some((own(&field.name)?, id))));
            let constructors = data.constructors.iter().zip(0..).filter(|(constructor, _)| {
                constructor.item.is_none() && data.definition == Definition::Variant
            });
            module.constructors.extend(
                constructors.filter_map(|(constructor, index)| {
                    Some((own(&constructor.name)?, (id, index)))
                }),
            );
        }
        module
    }

    /// Whether it is a type of the library whose definition a program may not see.
    pub(super) fn is_hidden(&self, id: DataId) -> bool {
        let data = &self.ml.data[id.index()];
        let has_own_field = || data.fields().iter().any(|field| field.name.starts_with('_'));
        data.item.is_none()
            && !self.ml.is_library
            && (has_own_field() || data.name.starts_with('_') || data.name.contains('.'))
    }

    pub(crate) fn library_type(&mut self, module: u32, binder: PatternId) -> TypeId {
        let Some(loaded) = &mut self.ml.loaded[module as usize] else { return crate::types::ERROR };
        loaded.import(loaded.typed.type_of_pattern(binder), &mut self.store)
    }
}

impl Loaded {
    /// The type, with all its variables quantified.
    fn import(&mut self, ty: TypeId, store: &mut Store) -> TypeId {
        store.enter_let();
        let imported = self.copy(ty, store);
        store.leave_let();
        store.generalise(imported);
        imported
    }

    fn copy(&mut self, ty: TypeId, store: &mut Store) -> TypeId {
        if let Some(&known) = self.imported.get(&ty) {
            return known;
        }
        let name = self.typed[ty].name;
        let arguments = self.typed[ty].arguments.clone();
        let arguments: Vec<TypeId> =
            descend(|| arguments.into_iter().map(|argument| self.copy(argument, store)).collect());
        let is_variable = matches!(name, TypeName::Variable(_));
        let copy = if is_variable { store.fresh() } else { store.make(name, &arguments) };
        // Each `int` of `int -> int` must be free to take the name of another abbreviation.
        if is_variable || !store.tracks_abbreviations {
            self.imported.insert(ty, copy);
        }
        copy
    }
}

impl<'p> Context<'p> {
    pub(super) fn library_name(&self, number: usize) -> &'p str {
        self.library.names()[number]
    }

    fn visible(&self, text: &str) -> Option<Name> {
        self.name_of.get(text).copied().filter(|_| self.is_library || !text.starts_with('_'))
    }

    pub(super) fn library_values(&self, number: usize) -> impl Iterator<Item = &str> {
        let loaded = self.loaded.get(number).into_iter().flatten();
        loaded
            .flat_map(|loaded| values(&loaded.typed))
            .map(|(text, _)| text)
            .filter(|text| !text.starts_with('_'))
    }

    /// The names of one sort that are in scope from the start, for suggestions.
    pub(super) fn predefined_names(&self, noun: &str) -> Vec<&str> {
        let predefined =
            self.data.iter().filter(|data| data.item.is_none() && !data.name.contains(['.', '_']));
        match noun {
            "value" => self.library_values(0).collect(),
            "module" => self.library.names(),
            "type" => predefined
                .map(|data| data.name.as_str())
                .chain(BASE_TYPES.map(|(name, _)| name))
                .collect(),
            "constructor" => predefined
                .flat_map(|data| &data.constructors)
                .map(|constructor| constructor.name.as_str())
                .collect(),
            _ => Vec::new(),
        }
    }

    /// The modules that were asked for, and those that they use.
    pub(crate) fn into_library(self) -> Vec<LibraryModule> {
        let mut modules: Vec<Option<Typed>> =
            self.loaded.into_iter().map(|module| Some(module?.typed)).collect();
        let mut library = Vec::new();
        while let Some(module) = modules.pop() {
            let Some(typed) = module else { continue };
            for meaning in &typed.meanings {
                if let &Meaning::Library(used, _) = meaning {
                    modules[used as usize]
                        .get_or_insert_with(|| self.library.module(used as usize));
                }
            }
            let name = self.library.names()[modules.len()].to_owned();
            library.push(LibraryModule { number: modules.len() as u32, name, typed });
        }
        library.reverse();
        library
    }
}

/// What a module of the library defines, in order.
fn values(module: &Typed) -> impl Iterator<Item = (&str, PatternId)> {
    let program = &module.program;
    let patterns = program.top_items().iter().flat_map(|&item| {
        let (bindings, external) = match &program[item] {
            Item::Let(bindings) | Item::LetRecursive(bindings) => (&bindings[..], None),
            &Item::External { name, .. } => (&[][..], Some(name)),
            _ => (&[][..], None),
        };
        bindings.iter().map(|binding| binding.pattern).chain(external)
    });
    patterns
        .filter_map(|pattern| program.binder(pattern))
        .map(|(binder, name)| (&program[name], binder))
}
