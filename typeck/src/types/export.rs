//! Turns the solved types into the table of a typed program.

use etape_ast::{Type, TypeId, TypeName, descend};
use indexmap::IndexSet;
use rustc_hash::FxBuildHasher;

use super::Store;

pub(crate) struct Exporter {
    store: Store,
    exported: Vec<Option<TypeId>>,
    table: IndexSet<Type, FxBuildHasher>,
    variables: u32,
}

impl Exporter {
    pub(crate) fn new(store: Store) -> Self {
        let exported = vec![None; store.nodes.len()];
        Self { store, exported, table: IndexSet::default(), variables: 0 }
    }

    pub(crate) fn export(&mut self, ty: TypeId) -> TypeId {
        let ty = self.store.find(ty);
        if let Some(known) = self.exported[ty.index()] {
            return known;
        }
        let mut name = self.store.name(ty);
        if let TypeName::Variable(number) = &mut name {
            *number = self.variables;
            self.variables += 1;
        }
        let places = self.store.argument_places(ty);
        let arguments =
            descend(|| places.map(|place| self.export(self.store.arguments[place])).collect());
        let id = TypeId(self.table.insert_full(Type { name, arguments }).0 as u32);
        self.exported[ty.index()] = Some(id);
        id
    }

    pub(crate) fn into_table(self) -> Vec<Type> {
        self.table.into_iter().collect()
    }
}
