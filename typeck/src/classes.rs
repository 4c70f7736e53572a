//! The table of classes, and the conditions that their declarations must meet (Amadio 7.1).

use etape_ast::{
    Class, ClassId, ClassInfo, Ident, Item, ItemId, MethodInfo, Name, Routine, TypeId, TypeName,
};
use etape_lexer::{Diagnostic, Span};
use rustc_hash::{FxHashMap, FxHashSet};

use crate::checker::{Checker, error};
use crate::types::Store;

pub(crate) struct Classes<'p> {
    entries: Vec<Entry<'p>>,
    by_name: FxHashMap<&'p str, ClassId>,
    /// Whether each declaration of the top level was entered. One that was not has an error.
    entered: FxHashMap<ItemId, bool>,
}

struct Entry<'p> {
    info: ClassInfo,
    ty: TypeId,
    depth: u32,
    /// Its own members. Inherited ones are found through the parent.
    fields: FxHashMap<Name, Field>,
    methods: FxHashMap<Name, Method<'p>>,
    field_count: u32,
    slot_count: u32,
}

#[derive(Clone, Copy)]
pub(crate) struct Field {
    pub(crate) position: u32,
    pub(crate) ty: TypeId,
    span: Span,
}

#[derive(Clone, Copy)]
pub(crate) struct Method<'p> {
    pub(crate) slot: u32,
    pub(crate) routine: &'p Routine,
}

const OBJECT: ClassId = ClassId(0);

impl<'p> Classes<'p> {
    pub(crate) fn new(store: &mut Store) -> Self {
        let mut classes = Self {
            entries: Vec::new(),
            by_name: FxHashMap::default(),
            entered: FxHashMap::default(),
        };
        classes.add("Object", None, store);
        classes
    }

    fn add(&mut self, name: &'p str, parent: Option<ClassId>, store: &mut Store) -> ClassId {
        let id = ClassId(self.entries.len() as u32);
        self.entries.push(Entry {
            info: ClassInfo {
                name: name.to_owned(),
                parent,
                fields: Vec::new(),
                methods: Vec::new(),
            },
            ty: store.make(TypeName::Class(id), &[]),
            depth: parent.map_or(0, |parent| self.entries[parent.index()].depth + 1),
            fields: FxHashMap::default(),
            methods: FxHashMap::default(),
            field_count: 0,
            slot_count: 0,
        });
        self.by_name.insert(name, id);
        id
    }

    pub(crate) fn find(&self, name: &str) -> Option<ClassId> {
        self.by_name.get(name).copied()
    }

    pub(crate) fn name(&self, class: ClassId) -> &str {
        &self.entries[class.index()].info.name
    }

    pub(crate) fn names(&self) -> impl Iterator<Item = &str> {
        self.entries.iter().map(|entry| entry.info.name.as_str())
    }

    pub(crate) fn type_of(&self, class: ClassId) -> TypeId {
        self.entries[class.index()].ty
    }

    /// The class, then its ancestors.
    fn lineage(&self, class: ClassId) -> impl Iterator<Item = &Entry<'p>> {
        let parent = |entry: &&Entry<'p>| Some(&self.entries[entry.info.parent?.index()]);
        std::iter::successors(Some(&self.entries[class.index()]), parent)
    }

    pub(crate) fn is_below(&self, class: ClassId, ancestor: ClassId) -> bool {
        self.join(class, ancestor) == self.type_of(ancestor)
    }

    /// The least common superclass.
    pub(crate) fn join(&self, mut ours: ClassId, mut theirs: ClassId) -> TypeId {
        while ours != theirs {
            let depth = |class: ClassId| self.entries[class.index()].depth;
            let deeper = if depth(ours) > depth(theirs) { &mut ours } else { &mut theirs };
            *deeper = self.entries[deeper.index()].info.parent.unwrap_or(OBJECT);
        }
        self.type_of(ours)
    }

    pub(crate) fn field(&self, class: ClassId, name: Name) -> Option<Field> {
        self.lineage(class).find_map(|entry| entry.fields.get(&name).copied())
    }

    pub(crate) fn method(&self, class: ClassId, name: Name) -> Option<Method<'p>> {
        self.lineage(class).find_map(|entry| entry.methods.get(&name).copied())
    }

    /// Inherited fields first.
    pub(crate) fn all_fields(&self, class: ClassId) -> Vec<(Name, TypeId)> {
        let own = self.lineage(class).flat_map(|entry| entry.info.fields.iter().rev().copied());
        let mut fields: Vec<_> = own.collect();
        fields.reverse();
        fields
    }

    pub(crate) fn method_names(&self, class: ClassId) -> impl Iterator<Item = Name> {
        self.lineage(class).flat_map(|entry| entry.methods.keys().copied())
    }

    pub(crate) fn into_infos(self) -> Vec<ClassInfo> {
        self.entries.into_iter().map(|entry| entry.info).collect()
    }
}

impl<'p> Checker<'p> {
    /// Enters every class, parents first, and then their members, which may name any class.
    pub(crate) fn declare_classes(&mut self, items: &[ItemId]) {
        let program = self.program;
        let mut declarations: FxHashMap<Name, &'p Class> = FxHashMap::default();
        let mut written = Vec::new();
        for &item in items {
            let Item::Class(class) = &program[item] else { continue };
            let first = *declarations.entry(class.name.name).or_insert(class);
            let is_new = std::ptr::eq(first, class) && &program[class.name.name] != "Object";
            self.classes.entered.insert(item, is_new);
            if is_new {
                written.push(class);
            } else {
                self.report(|checker| checker.class_declared_twice(class, first));
            }
        }
        let mut parents_first = Vec::new();
        for class in written {
            self.enter_with_ancestors(class, &declarations, &mut parents_first);
        }
        for (id, class) in parents_first {
            self.declare_members(id, class);
        }
    }

    fn enter_with_ancestors(
        &mut self,
        class: &'p Class,
        declarations: &FxHashMap<Name, &'p Class>,
        entered: &mut Vec<(ClassId, &'p Class)>,
    ) {
        let program = self.program;
        let mut path: Vec<&'p Class> = Vec::new();
        let mut on_path = FxHashSet::default();
        let mut next = class.name;
        // A class whose parent has an error goes under `Object`, so that checking can go on.
        let mut parent = loop {
            if let Some(known) = self.classes.find(&program[next.name]) {
                break known;
            }
            let Some(&declared) = declarations.get(&next.name) else {
                let names = declarations.keys().map(|&name| &program[name]).chain(["Object"]);
                self.report(|checker| checker.unknown_class_among(next, names));
                break OBJECT;
            };
            if !on_path.insert(next.name) {
                self.report(|checker| checker.cyclic_inheritance(&path, next));
                break OBJECT;
            }
            path.push(declared);
            next = declared.parent;
        };
        for class in path.into_iter().rev() {
            parent = self.classes.add(&program[class.name.name], Some(parent), &mut self.store);
            entered.push((parent, class));
        }
    }

    fn declare_members(&mut self, id: ClassId, class: &'p Class) {
        let program = self.program;
        let parent = self.classes.entries[id.index()].info.parent.unwrap_or(OBJECT);
        let Entry { mut field_count, mut slot_count, .. } = self.classes.entries[parent.index()];
        for declared in &class.fields {
            let name = declared.name;
            let ty = self.written_type(declared.ty);
            if let Some(first) = self.classes.field(id, name.name) {
                self.report(|_| {
                    error(
                        name.span,
                        format!("the field `{}` is declared twice", &program[name.name]),
                    )
                    .at(first.span, "first declared here")
                    .note(
                        "a class has all the fields of its ancestors, and their names must differ",
                    )
                });
                continue;
            }
            let entry = &mut self.classes.entries[id.index()];
            entry.fields.insert(name.name, Field { position: field_count, ty, span: name.span });
            entry.info.fields.push((name.name, ty));
            field_count += 1;
        }
        for &item in &class.methods {
            let Item::Method(routine) = &program[item] else { continue };
            let Some((_, name)) = program.binder(routine.name) else { continue };
            self.declare_signature(routine, Some(self.classes.type_of(id)));
            if let Some(first) = self.classes.entries[id.index()].methods.get(&name).copied() {
                self.report(|_| {
                    let message =
                        format!("the method `{}` is declared twice in this class", &program[name]);
                    error(program.pattern_span(routine.name), message)
                        .at(program.pattern_span(first.routine.name), "first declared here")
                });
                continue;
            }
            let inherited = self.classes.method(parent, name);
            if let Some(inherited) = inherited {
                self.check_override(routine, inherited.routine);
            }
            let slot = inherited.map_or(slot_count, |inherited| inherited.slot);
            slot_count = slot_count.max(slot + 1);
            let entry = &mut self.classes.entries[id.index()];
            entry.methods.insert(name, Method { slot, routine });
            entry.info.methods.push(MethodInfo { item, slot });
        }
        let entry = &mut self.classes.entries[id.index()];
        entry.field_count = field_count;
        entry.slot_count = slot_count;
    }

    fn check_override(&mut self, routine: &Routine, inherited: &Routine) {
        let [ours, theirs] =
            [routine, inherited].map(|method| self.pattern_types[method.name.index()]);
        if self.store.unify(ours, theirs).is_err() {
            self.report(|checker| {
                let program = checker.program;
                let name = program.binder_text(routine.name);
                let ours = checker.show(ours);
                let theirs = checker.show(theirs);
                let message = format!(
                    "`{name}` must keep the type `{theirs}` that it inherits, but has `{ours}`"
                );
                error(program.pattern_span(routine.name), message)
                    .at(program.pattern_span(inherited.name), "the inherited method")
            });
        }
    }

    /// Checks the bodies of the methods.
    pub(crate) fn class_body(&mut self, item: ItemId, class: &Class) {
        let program = self.program;
        let entered = self.classes.entered.get(&item).copied();
        if entered.is_none() {
            self.report(|_| {
                error(class.name.span, "a class can only be declared at the top level")
            });
        }
        if entered != Some(true) {
            return;
        }
        for &method in &class.methods {
            if let Item::Method(routine) = &program[method] {
                self.routine_body(routine);
            }
        }
    }

    fn class_declared_twice(&self, class: &Class, first: &Class) -> Diagnostic {
        match &self.program[class.name.name] {
            "Object" => error(class.name.span, "the class `Object` is predefined"),
            name => error(class.name.span, format!("the class `{name}` is declared twice"))
                .at(first.name.span, "first declared here"),
        }
    }

    fn cyclic_inheritance(&self, path: &[&Class], again: Ident) -> Diagnostic {
        let cycle =
            path.iter().map(|class| class.name).skip_while(|class| class.name != again.name);
        let names: Vec<&str> =
            cycle.clone().chain([again]).map(|class| &self.program[class.name]).collect();
        let span = cycle.into_iter().next().unwrap_or(again).span;
        error(span, format!("the class `{}` inherits from itself", names[0]))
            .note(names.join(" extends "))
    }

    pub(crate) fn unknown_class(&self, name: Ident) -> Diagnostic {
        self.unknown_class_among(name, self.classes.names())
    }

    fn unknown_class_among<'a>(
        &self,
        name: Ident,
        known: impl Iterator<Item = &'a str>,
    ) -> Diagnostic {
        let text = &self.program[name.name];
        error(name.span, format!("unknown class `{text}`")).suggest(text, known)
    }
}
