//! Classes and interfaces. This file has what is known of each, and the others the rules.

mod access;
mod bodies;
mod declare;
mod dispatch;
mod fields;
mod imports;
mod inheritance;
mod initialise;
mod members;
mod methods;
mod names;
mod run_time_types;

pub(crate) use dispatch::Dispatch;
pub(crate) use names::Owner;

use etape_lexer::Span;
use etape_surface::Id;
use etape_surface::nodes::{Exp, Item};
use indexmap::{IndexMap, IndexSet};
use rustc_hash::{FxBuildHasher, FxHashMap};

use crate::functions::FunctionId;
use crate::kernel::{RoutineId, Var};
use crate::modifiers::{Modifiers, Word};
use crate::scope::Space;
use crate::types::Ty;
use crate::values::Constant;

crate::indices! {
    ClassId,
    FieldId,
}

#[derive(Default)]
pub(crate) struct Classes {
    all: Vec<Class>,
    fields: Vec<Field>,
    by_full_name: FxHashMap<String, ClassId>,
    /// How many classes have each simple name.
    namesakes: FxHashMap<String, usize>,
    /// By file.
    imports: Vec<imports::Imports>,

    // Those that the rules name.
    pub(crate) root: Option<ClassId>,
    pub(crate) string: Option<ClassId>,
    pub(crate) throwable: Option<ClassId>,
    pub(crate) support: Option<ClassId>,
    pub(crate) iterable: Option<ClassId>,
    pub(crate) closeable: Option<ClassId>,
    pub(crate) unchecked: Vec<ClassId>,
    array_interfaces: Vec<ClassId>,
    pub(crate) array_of_root: Option<Ty>,
    /// Each primitive type with the class that boxes it.
    boxes: Vec<(Ty, Ty)>,
}

pub(crate) struct Class {
    pub(crate) name: String,
    /// With its package.
    pub(crate) full_name: String,
    /// Of its name.
    span: Span,
    item: Id<Item>,
    file: usize,
    pub(crate) ty: Ty,
    pub(crate) is_interface: bool,
    pub(crate) modifiers: Modifiers,
    /// That of an interface is the root.
    pub(crate) parent: Option<ClassId>,
    interfaces: Vec<ClassId>,
    /// Itself, the classes above it from the nearest on, and then all its interfaces.
    ancestors: IndexSet<ClassId, FxBuildHasher>,
    has_subclass: bool,

    fields: IndexMap<String, FieldId, FxBuildHasher>,
    /// The fields of its objects, inherited ones included.
    pub(crate) field_count: u32,
    pub(crate) methods: IndexMap<String, Vec<FunctionId>, FxBuildHasher>,
    constructors: Vec<FunctionId>,
    /// The first values of its fields, and its initialising blocks, in the order of the text.
    pub(crate) initialisers: Vec<Initialiser>,
    /// The routine that runs those of an object.
    object_initialiser: Option<RoutineId>,
    /// `None` until it is asked for. Inside is `None` if the class needs no initialising.
    class_initialiser: Option<Option<initialise::ClassInitialiser>>,
    /// Whether it, or a class below it, may have objects.
    is_live: bool,
}

pub(crate) struct Field {
    pub(crate) name: String,
    pub(crate) span: Span,
    owner: ClassId,
    pub(crate) ty: Ty,
    pub(crate) modifiers: Modifiers,
    pub(crate) value: Option<Id<Exp>>,
    /// How many fields of its class are declared before it.
    order: usize,
    /// Among the fields of an object, unless it is static.
    position: u32,
    /// That of a static field, once it is used.
    global: Option<Var>,
    /// `None` until it is asked for.
    constant: Option<Option<Constant>>,
}

#[derive(Clone, Copy)]
pub(crate) struct Initialiser {
    pub(crate) is_static: bool,
    /// `None` for a block.
    pub(crate) field: Option<FieldId>,
    pub(crate) exp: Id<Exp>,
    /// How many fields of the class are declared before it.
    declared_fields: usize,
}

impl std::ops::Index<ClassId> for Classes {
    type Output = Class;

    fn index(&self, class: ClassId) -> &Class {
        &self.all[class.index()]
    }
}

impl std::ops::IndexMut<ClassId> for Classes {
    fn index_mut(&mut self, class: ClassId) -> &mut Class {
        &mut self.all[class.index()]
    }
}

impl std::ops::Index<FieldId> for Classes {
    type Output = Field;

    fn index(&self, field: FieldId) -> &Field {
        &self.fields[field.index()]
    }
}

impl Field {
    pub(crate) fn is_static(&self) -> bool {
        self.modifiers.has(Word::Static)
    }
}

impl Classes {
    fn ids(&self) -> impl Iterator<Item = ClassId> + use<> {
        (0..self.all.len()).map(ClassId::new)
    }

    /// Whether `class` is `ancestor`, or is below it.
    pub(crate) fn inherits(&self, class: ClassId, ancestor: ClassId) -> bool {
        self[class].ancestors.contains(&ancestor)
    }

    pub(crate) fn is_above_arrays(&self, class: ClassId) -> bool {
        Some(class) == self.root || self.array_interfaces.contains(&class)
    }

    /// A class and those that it extends, from the nearest on.
    fn lineage(&self, class: ClassId) -> impl Iterator<Item = ClassId> {
        std::iter::successors(Some(class), |&class| self[class].parent)
    }

    /// With its package only if another class has the same name.
    pub(crate) fn shown_name(&self, class: ClassId) -> &str {
        let Class { name, full_name, .. } = &self[class];
        if self.namesakes.get(name).is_some_and(|&count| count > 1) { full_name } else { name }
    }

    pub(crate) fn has_simple_name(&self, name: &str) -> bool {
        self.namesakes.contains_key(name)
    }

    /// Those that the class itself declares.
    pub(crate) fn own_fields(&self, class: ClassId) -> impl Iterator<Item = FieldId> {
        self[class].fields.values().copied()
    }

    pub(crate) fn instance_fields(&self, class: ClassId) -> impl Iterator<Item = &Field> {
        self.own_fields(class).map(|field| &self[field]).filter(|field| !field.is_static())
    }

    pub(crate) fn methods_in_file(&self, file: usize, name: &str) -> Vec<FunctionId> {
        let classes = self.all.iter().filter(|class| class.file == file);
        classes.filter_map(|class| class.methods.get(name)).flatten().copied().collect()
    }

    /// The names of the fields or of the methods of a class, inherited ones included.
    pub(crate) fn member_names(&self, class: ClassId, space: Space) -> Vec<&str> {
        let mut names = Vec::new();
        for &ancestor in &self[class].ancestors {
            match space {
                Space::Variables => names.extend(self[ancestor].fields.keys().map(String::as_str)),
                Space::Functions => names.extend(self[ancestor].methods.keys().map(String::as_str)),
                Space::Types => {}
            }
        }
        names
    }

    pub(crate) fn box_of(&self, primitive: Ty) -> Option<Ty> {
        self.boxes.iter().find(|&&(content, _)| content == primitive).map(|&(_, boxed)| boxed)
    }

    pub(crate) fn content_of_box(&self, class: Ty) -> Option<Ty> {
        self.boxes.iter().find(|&&(_, boxed)| boxed == class).map(|&(content, _)| content)
    }
}
