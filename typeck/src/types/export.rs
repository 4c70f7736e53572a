//! Turns the solved types into the table of a typed program.

use etape_ast::{Name, Type, TypeId, TypeName, descend};
use indexmap::IndexSet;
use rustc_hash::FxBuildHasher;

use super::Store;

pub(crate) struct Exporter {
    store: Store,
    exported: Vec<Option<TypeId>>,
    table: IndexSet<Type, FxBuildHasher>,
    variables: u32,
    names: Vec<(u32, Name)>,
    marks_weak_variables: bool,
}

impl Exporter {
    pub(crate) fn new(store: Store, marks_weak_variables: bool) -> Self {
        let exported = vec![None; store.nodes.len()];
        Self {
            store,
            exported,
            table: IndexSet::default(),
            variables: 0,
            names: Vec::new(),
            marks_weak_variables,
        }
    }

    pub(crate) fn export(&mut self, ty: TypeId) -> TypeId {
        let ty = self.store.find(ty);
        if let Some(known) = self.exported[ty.index()] {
            return known;
        }
        let mut name = self.store.name(ty);
        if let TypeName::Variable(_) = name {
            // The program is one `let`, which has been left.
            let is_weak =
                self.marks_weak_variables && self.store.level_of(ty) <= self.store.level + 1;
            name = if is_weak {
                TypeName::Weak(self.variables)
            } else {
                TypeName::Variable(self.variables)
            };
            if let Some(&written) = self.store.names.get(&ty) {
                self.names.push((self.variables, written));
            }
            self.variables += 1;
        }
        let places = self.store.argument_places(ty);
        let arguments =
            descend(|| places.map(|place| self.export(self.store.arguments[place])).collect());
        let id = TypeId(self.table.insert_full(Type { name, arguments }).0 as u32);
        self.exported[ty.index()] = Some(id);
        id
    }

    /// The types, and the names of their variables.
    pub(crate) fn finish(self) -> (Vec<Type>, Vec<(u32, Name)>) {
        (self.table.into_iter().collect(), self.names)
    }
}
