//! Which method a call through an object runs, and how much of the prelude the program needs.
//!
//! A method and all that override it share one selector, whose owner is the highest of their classes.
//! If any interface has the signature, the owner is the root, so that objects of unrelated classes
//! have it in one slot. A method gets its slot only once its selector is used and its class is live,
//! and a body of the prelude is checked only once something can run it.

use etape_lexer::Span;
use indexmap::IndexMap;
use rustc_hash::{FxBuildHasher, FxHashMap, FxHashSet};

use super::ClassId;
use crate::checker::Checker;
use crate::functions::FunctionId;
use crate::kernel::{ROOT, Selector, SelectorId};
use crate::modifiers::{Access, Word};
use crate::types::Ty;

#[derive(Default)]
pub(crate) struct Dispatch {
    /// The names and parameters of the methods of all interfaces.
    of_interfaces: FxHashSet<(String, Vec<Ty>)>,
    used: FxHashMap<Key, SelectorId>,
    /// The methods of live classes whose selector is not used so far.
    waiting: FxHashMap<Key, Vec<(ClassId, FunctionId)>>,
    tasks: Vec<Task>,
    /// Whether all of the prelude is being checked, so that no task need be planned.
    pub(super) checks_prelude: bool,
    /// The selector that tests for each type.
    pub(super) tests: IndexMap<Ty, SelectorId, FxBuildHasher>,
    pub(super) class_name: Option<SelectorId>,
    pub(super) copy: Option<SelectorId>,
    pub(super) admits: Option<SelectorId>,
    pub(super) array_like: Option<SelectorId>,
}

#[derive(Clone, PartialEq, Eq, Hash)]
enum Key {
    /// The highest method of a family.
    Method(FunctionId),
    /// A name, the parameters and the result, where all objects count as the root.
    Signature(String, Vec<Ty>, Ty),
}

/// Code of the prelude that is still to be made.
pub(super) enum Task {
    Function(FunctionId),
    Class(ClassId),
    Object(ClassId),
}

impl Checker<'_> {
    /// Whether the class of the object says which body runs.
    pub(super) fn is_virtual(&self, method: FunctionId) -> bool {
        let function = &self[method];
        function.has_this() && !function.is_constructor && !function.modifiers.has(Word::Private)
    }

    /// Notes a method that has just been declared.
    pub(super) fn note_method(&mut self, method: FunctionId) {
        if !self.is_virtual(method) {
            return;
        }
        if self[method].owner.is_some_and(|class| self.classes[class].is_interface) {
            self.dispatch
                .of_interfaces
                .insert((self.folded(&self[method].name), self[method].types().collect()));
        }
        let nearest = self.overridden(method).into_iter().find(|&other| self.is_virtual(other));
        self.functions[method.index()].overrides =
            nearest.map(|other| self[other].overrides.unwrap_or(other));
    }

    fn key_of(&self, method: FunctionId) -> Key {
        let signature = (self.folded(&self[method].name), self[method].types().collect());
        if !self.dispatch.of_interfaces.contains(&signature) {
            return Key::Method(self[method].overrides.unwrap_or(method));
        }
        let result = self[method].result;
        let root = self.classes.root.filter(|_| self.is_object(result));
        Key::Signature(signature.0, signature.1, root.map_or(result, |root| self.classes[root].ty))
    }

    /// A method above this one that would share its slot, although it is not overridden.
    pub(super) fn rival_for_slot(
        &self,
        method: FunctionId,
        overridden: &[FunctionId],
    ) -> Option<FunctionId> {
        let key = self.key_of(method);
        let Key::Signature(name, ..) = &key else { return None };
        let above = self.classes.lineage(self[method].owner?).skip(1);
        let mut namesakes =
            above.filter_map(|class| self.classes[class].methods.get(name)).flatten().copied();
        namesakes.find(|&other| {
            self.is_virtual(method)
                && self.is_virtual(other)
                && !overridden.contains(&other)
                && self[other].modifiers.access() == Access::Package
                && self.key_of(other) == key
        })
    }

    /// All the methods of a selector give their result at one type.
    pub(crate) fn result_in_kernel(&self, function: FunctionId) -> Ty {
        if !self.is_virtual(function) {
            return self[function].result;
        }
        match self.key_of(function) {
            Key::Method(highest) => self[highest].result,
            Key::Signature(.., result) => result,
        }
    }

    pub(super) fn use_selector(&mut self, method: FunctionId) -> SelectorId {
        let key = self.key_of(method);
        if let Some(&selector) = self.dispatch.used.get(&key) {
            return selector;
        }
        let owner = match key {
            Key::Method(highest) => {
                self[highest].owner.map_or(ROOT, |class| self.kernel_class(self.classes[class].ty))
            }
            Key::Signature(..) => ROOT,
        };
        let parameters = self[method].parameters.clone();
        let selector = Selector {
            name: self[method].name.clone(),
            owner,
            parameters: parameters.iter().map(|parameter| self.parameter_type(parameter)).collect(),
            result: self.kernel_type(self.result_in_kernel(method)),
        };
        let selector = self.kernel.selector(selector);
        self.dispatch.used.insert(key.clone(), selector);
        for (class, method) in self.dispatch.waiting.remove(&key).unwrap_or_default() {
            self.fill_slot(class, selector, method);
        }
        selector
    }

    /// Notes that the class may have objects.
    pub(super) fn make_live(&mut self, class: ClassId) {
        let is_new =
            |&class: &ClassId| !self.classes[class].is_live && !self.classes[class].is_interface;
        for class in self.classes.lineage(class).take_while(is_new).collect::<Vec<_>>() {
            self.classes[class].is_live = true;
            for method in self.own_and_default_methods(class) {
                let key = self.key_of(method);
                match self.dispatch.used.get(&key) {
                    Some(&selector) => self.fill_slot(class, selector, method),
                    None => self.dispatch.waiting.entry(key).or_default().push((class, method)),
                }
            }
        }
    }

    /// An array has the methods of the root.
    pub(crate) fn note_array(&mut self, array: Ty) {
        if let Some(root) = self.classes.root.filter(|_| self.is_object(array)) {
            self.make_live(root);
        }
    }

    fn own_and_default_methods(&self, class: ClassId) -> Vec<FunctionId> {
        let owners = self.classes[class]
            .ancestors
            .iter()
            .filter(|&&owner| owner == class || self.classes[owner].is_interface);
        let methods =
            owners.flat_map(|&owner| self.classes[owner].methods.values().flatten().copied());
        let is_run = |&method: &FunctionId| {
            self.is_virtual(method)
                && self[method].body.is_some()
                && (self[method].owner == Some(class)
                    || self.implementations(class, method) == [method])
        };
        methods.filter(is_run).collect()
    }

    fn fill_slot(&mut self, class: ClassId, selector: SelectorId, method: FunctionId) {
        self.need(method);
        let mut routine = self.routine_of(method);
        // A routine can fill one slot only, and the body of an interface serves many classes.
        if self[method].owner != Some(class) {
            let Selector { ref parameters, result, .. } = self.kernel.selectors[selector.index()];
            let types = parameters.clone();
            let bridge = self.kernel.routine(self[method].name.clone(), result, Span::default());
            let this = self.object_type(self.classes[class].ty);
            self.at(Span::default(), |checker| {
                let types = [this].into_iter().chain(types);
                let arguments = types
                    .flat_map(|ty| checker.kernel.take_parameters(bridge, [("argument", ty)]))
                    .collect();
                let call = checker.kernel.call(routine, arguments);
                checker.kernel.define(bridge, call);
            });
            routine = bridge;
        }
        let held = self.kernel_class(self.classes[class].ty);
        self.kernel.classes[held.index()].methods.push((selector, routine));
    }

    /// Notes that a function may run.
    pub(crate) fn need(&mut self, function: FunctionId) {
        let is_new = !std::mem::replace(&mut self.functions[function.index()].is_needed, true);
        if is_new && self[function].owner.is_some() {
            self.plan(Task::Function(function), self[function].file);
        }
    }

    /// All of the program's own code is checked anyway.
    pub(super) fn plan(&mut self, task: Task, file: usize) {
        if self.surface.files[file].is_prelude && !self.dispatch.checks_prelude {
            self.dispatch.tasks.push(task);
        }
    }

    /// Makes what the program needs of the prelude, and what that needs in turn.
    pub(crate) fn complete_dispatch(&mut self) {
        while let Some(task) = self.dispatch.tasks.pop() {
            self.kernel.at = Span::default();
            match task {
                Task::Function(function) => self.define_function(function),
                Task::Class(class) => self.define_class_initialiser(class),
                Task::Object(class) => self.define_object_initialiser(class),
            }
        }
        self.define_run_time_types();
    }
}
