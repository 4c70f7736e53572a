//! The classes of all files, and how they stand to each other. Each is seen by the whole program.

use etape_lexer::{Diagnostic, Phase, Span};
use etape_surface::Id;
use etape_surface::nodes::{self, Item};

use super::{Class, ClassId};
use crate::checker::{Checked, Checker, Context, error};
use crate::modifiers::Word;
use crate::types::{Ty, Type};

/// Each class lists those above it, so a longer chain would cost quadratic time and memory.
const MOST_ANCESTORS: usize = 1000;

#[derive(Clone, Copy, PartialEq)]
enum Progress {
    NotStarted,
    UnderWay,
    Done,
}

impl Checker<'_> {
    pub(crate) fn declare_classes(&mut self) {
        let files = 0..self.surface.files.len();
        // A fault of the program must not be blamed on the prelude, so that comes first.
        let (prelude, own): (Vec<usize>, Vec<usize>) =
            files.clone().partition(|&file| self.surface.files[file].is_prelude);
        self.classes.imports = files.map(|file| self.package_of(file)).collect();
        for &file in prelude.iter().chain(&own) {
            for item in self.items_of(file) {
                self.enter_class(item, file);
            }
        }
        self.find_ruled_classes();
        if self.classes.root.is_none() {
            return;
        }
        let errors_before = self.errors.len();
        for &file in prelude.iter().chain(&own) {
            self.within(Context { file, ..Context::default() }, |checker| {
                checker.check_package(file);
                checker.resolve_imports(file);
            });
        }
        for class in self.classes.ids() {
            self.in_class(class, |checker| checker.resolve_parents(class));
        }
        let mut progress = vec![Progress::NotStarted; self.classes.all.len()];
        let mut parents_first = Vec::new();
        for class in self.classes.ids() {
            self.list_ancestors(class, &mut progress, &mut parents_first);
        }
        for &class in &parents_first {
            self.in_class(class, |checker| checker.declare_members(class));
        }
        self.find_boxes();
        for &file in &own {
            self.within(Context { file, ..Context::default() }, |checker| {
                checker.check_imported_members(file)
            });
        }
        self.errors[errors_before..].sort_by_key(Diagnostic::span);
    }

    /// Runs `check` in the static context of a class.
    pub(super) fn in_class<T>(&mut self, class: ClassId, check: impl FnOnce(&mut Self) -> T) -> T {
        let first_depth = self.scope.depth() + 1;
        let context = Context {
            file: self.classes[class].file,
            class: Some(class),
            first_depth,
            ..Context::default()
        };
        self.within(context, check)
    }

    fn enter_class(&mut self, item: Id<Item>, file: usize) {
        let (modifiers, name, is_interface) = match self.tree.get(item) {
            Item::Class { modifiers, name, .. } => (modifiers, name, false),
            Item::Interface { modifiers, name, .. } => (modifiers, name, true),
            _ => return,
        };
        let mut modifiers = match is_interface {
            true => self.modifiers(
                &modifiers,
                &[Word::Public, Word::Abstract, Word::Strict],
                "an interface",
                name.span,
            ),
            false => self.modifiers(
                &modifiers,
                &[Word::Public, Word::Abstract, Word::Final, Word::Strict],
                "a class",
                name.span,
            ),
        };
        if is_interface {
            modifiers = modifiers.with(Word::Abstract);
        }
        if modifiers.has(Word::Public) {
            self.check_file_name(name, file);
        }
        let full_name = self.classes.imports[file].qualified(&self.key(name));
        if let Some(&earlier) = self.classes.by_full_name.get(&full_name) {
            return self.report_twice(name, self.classes[earlier].span);
        }
        let id = ClassId::new(self.classes.all.len());
        self.classes.by_full_name.insert(full_name.clone(), id);
        *self.classes.namesakes.entry(self.text(name).to_owned()).or_default() += 1;
        let class = Class {
            name: self.text(name).to_owned(),
            full_name,
            span: name.span,
            item,
            file,
            ty: self.types.intern(Type::Class(id)),
            is_interface,
            modifiers,
            parent: None,
            interfaces: Vec::new(),
            ancestors: Default::default(),
            has_subclass: false,
            fields: Default::default(),
            field_count: 0,
            methods: Default::default(),
            constructors: Vec::new(),
            initialisers: Vec::new(),
            object_initialiser: None,
            class_initialiser: None,
            is_live: false,
        };
        self.classes.all.push(class);
    }

    fn find_ruled_classes(&mut self) {
        let rules = self.rules;
        let mut find = |name: Option<&String>| {
            let class = self.classes.by_full_name.get(&self.folded(name?)).copied();
            if class.is_none() {
                let message =
                    format!("the rules name the class `{}`, which the prelude lacks", name?);
                self.report(Diagnostic::error(Phase::Grammar, message));
            }
            class
        };
        let [root, string, throwable, support] =
            [&rules.root_class, &rules.string_class, &rules.exception_class, &rules.support_class]
                .map(|name| find(name.as_ref()));
        let [iterable, closeable] =
            [&rules.iteration, &rules.resource].map(|names| find(names.first()));
        let [unchecked, array_interfaces] = [&rules.unchecked_exceptions, &rules.array_interfaces]
            .map(|names| names.iter().filter_map(|name| find(Some(name))).collect());
        let Some(root) = root else { return self.classes.all.clear() };
        let array_of_root = Some(self.types.intern(Type::Array(self.classes[root].ty)));
        self.classes = super::Classes {
            root: Some(root),
            string,
            throwable,
            support,
            iterable,
            closeable,
            unchecked,
            array_interfaces,
            array_of_root,
            ..std::mem::take(&mut self.classes)
        };
    }

    fn resolve_parents(&mut self, class: ClassId) {
        let (parent, interfaces) = match self.tree.get(self.classes[class].item) {
            Item::Class { extends, implements, .. } => (extends, implements),
            Item::Interface { extends, .. } => (None, extends),
            _ => return,
        };
        if Some(class) != self.classes.root {
            let written = parent.and_then(|parent| self.parent(parent, false).ok());
            self.classes[class].parent = written.or(self.classes.root);
        }
        for written in interfaces {
            let Ok(interface) = self.parent(written, true) else { continue };
            if self.classes[class].interfaces.contains(&interface) {
                self.report(error(self.tree.span(written), "this interface is named twice"));
            }
            self.classes[class].interfaces.push(interface);
        }
    }

    fn parent(&mut self, written: Id<nodes::Type>, wants_interface: bool) -> Checked<ClassId> {
        let ty = self.written_type(written)?;
        let fault = match self.types[ty] {
            Type::Class(class) if self.classes[class].is_interface != wants_interface => {
                if wants_interface {
                    "is not an interface"
                } else {
                    "is an interface, and a class is needed here"
                }
            }
            Type::Class(class) if self.classes[class].modifiers.has(Word::Final) => {
                "is final, so no class can extend it"
            }
            Type::Class(class) => return Ok(class),
            _ => "is not a class",
        };
        self.refuse(self.tree.span(written), format!("{} {fault}", self.shown(ty)))
    }

    /// A class that inherits from itself is cut off from its parents.
    fn list_ancestors(
        &mut self,
        class: ClassId,
        progress: &mut [Progress],
        order: &mut Vec<ClassId>,
    ) {
        match progress[class.index()] {
            Progress::Done => return,
            Progress::UnderWay => {
                let Class { ref name, span, .. } = self.classes[class];
                self.report(error(span, format!("`{name}` inherits from itself")));
                self.cut_off(class);
            }
            Progress::NotStarted => progress[class.index()] = Progress::UnderWay,
        }
        for parent in self.parents_of(class) {
            etape_ast::descend(|| self.list_ancestors(parent, progress, order));
        }
        if progress[class.index()] == Progress::Done {
            return;
        }
        let inherited: usize = self
            .parents_of(class)
            .iter()
            .map(|&parent| self.classes[parent].ancestors.len())
            .max()
            .unwrap_or(0);
        if inherited >= MOST_ANCESTORS {
            let message =
                format!("a class has at most {MOST_ANCESTORS} classes and interfaces above it");
            self.report(Diagnostic::error(Phase::Limit, message).at(self.classes[class].span, ""));
            self.cut_off(class);
            self.classes
                .root
                .into_iter()
                .for_each(|root| self.list_ancestors(root, progress, order));
        }
        let mut ancestors: indexmap::IndexSet<_, _> = self.classes.lineage(class).collect();
        for parent in self.parents_of(class) {
            ancestors.extend(&self.classes[parent].ancestors);
            self.classes[parent].has_subclass = true;
        }
        self.classes[class].ancestors = ancestors;
        progress[class.index()] = Progress::Done;
        order.push(class);
    }

    fn cut_off(&mut self, class: ClassId) {
        self.classes[class].parent = self.classes.root.filter(|&root| root != class);
        self.classes[class].interfaces.clear();
    }

    fn parents_of(&self, class: ClassId) -> Vec<ClassId> {
        self.classes[class].parent.iter().chain(&self.classes[class].interfaces).copied().collect()
    }

    /// The support class has a `box` for each type that has a box.
    fn find_boxes(&mut self) {
        let support = self.classes.support.map(|class| &self.classes[class]);
        let makers = support.and_then(|class| class.methods.get("box")).into_iter().flatten();
        let pairs =
            makers.filter_map(|&maker| Some((self[maker].types().next()?, self[maker].result)));
        self.classes.boxes = pairs
            .filter(|&(content, boxed)| self.types[content].is_primitive() && self.is_object(boxed))
            .collect();
        if let Some(throwable) = self.classes.throwable {
            self.kernel.thrown = Some(self.kernel_class(self.classes[throwable].ty));
        }
    }

    /// Checks that the support class has what the rules need of it.
    pub(crate) fn check_support_class(&mut self) {
        let mut needed = Vec::new();
        if self.classes.string.is_some() {
            needed.extend(["literal", "text_of", "concatenate", "same_text"]);
            needed.extend(self.rules.entry.as_ref().map(|_| "arguments"));
        }
        if !self.classes.boxes.is_empty() {
            needed.push("unbox");
        }
        for name in needed {
            if !self.has_support(name) {
                self.report(error(
                    Span::default(),
                    format!("the support class needs a static function `{name}`"),
                ));
            }
        }
    }

    /// The lowest type that is above both. Of several, a class is preferred to an interface.
    pub(crate) fn least_supertype(&self, one: Ty, other: Ty) -> Option<Ty> {
        if self.is_subtype(one, other) {
            return Some(other);
        } else if self.is_subtype(other, one) {
            return Some(one);
        } else if !self.is_object(one) || !self.is_object(other) {
            return None;
        }
        let holds_objects =
            |ty: Ty| self.types[ty].element().is_some_and(|element| self.is_object(element));
        if holds_objects(one) && holds_objects(other) {
            return self.classes.array_of_root;
        }
        let mut common = self.classes.root?;
        if let Type::Class(class) = self.types[one] {
            for &ancestor in &self.classes[class].ancestors {
                if self.is_subtype(other, self.classes[ancestor].ty)
                    && self.classes.inherits(ancestor, common)
                {
                    common = ancestor;
                }
            }
        }
        Some(self.classes[common].ty)
    }
}
