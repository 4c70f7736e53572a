//! The core of OCaml: modules, declared types, patterns and the library.
//!
//! Expressions are typed in OCaml's order, with what is expected going down into them, so that an
//! error is found where OCaml finds it, and a known type selects among fields of one name.

mod advice;
mod bindings;
mod comma_lists;
mod data;
mod definitions;
mod exhaustive;
mod expr;
mod library;
mod modules;
mod nonexpansive;
mod ocaml_names;
mod overlap;
mod patterns;
mod unbound;

pub(crate) use exhaustive::warnings;

use etape_ast::{
    Binding, DataId, DataInfo, ExprId, Item, ItemId, Name, PatternId, Program, TypeDefinition,
    TypeId,
};
use rustc_hash::{FxHashMap, FxHashSet};

use crate::Library;
use crate::checker::{Checker, error};
use crate::scope::Scope;
use comma_lists::CommaList;
use library::Loaded;
use modules::{Module, ModuleId};

/// What the checker knows beyond variables.
pub(crate) struct Context<'p> {
    library: &'p dyn Library,
    /// By number, those that were asked for.
    loaded: Vec<Option<Loaded>>,
    /// The name of each text, since the library knows only texts.
    name_of: FxHashMap<&'p str, Name>,
    is_library: bool,
    /// The modules that the present item stands in: `M.N.`.
    prefix: String,

    pub(crate) data: Vec<DataInfo>,
    modules: Vec<Module>,
    module_names: Scope<ModuleId>,
    types: Scope<DataId>,
    constructors: Scope<(DataId, u32)>,
    fields: Scope<DataId>,

    /// The variables of annotations, which last for one item of a module, and their level.
    type_variables: FxHashMap<Name, TypeId>,
    item_level: Option<u32>,
    /// While a type or an exception is declared, no other variable may appear.
    is_declaring: bool,
    /// The abbreviations of the present group; `None` while one is being resolved.
    unresolved: FxHashMap<DataId, Option<&'p TypeDefinition>>,
    /// What is being defined without `rec`, for a hint.
    not_recursive: Vec<Binding>,
    /// The lists and arrays so far that are written `[a, b]`, for a hint.
    comma_lists: Vec<CommaList>,
    /// The applications whose arguments are being checked, innermost last.
    applications: Vec<ExprId>,
    /// How many mutable fields and items of arrays the patterns so far have read.
    mutable_reads: usize,
    /// The patterns of `let`s and arms that read one.
    reading_patterns: FxHashSet<PatternId>,
}

impl<'p> Context<'p> {
    pub(crate) fn new(
        program: &'p Program,
        module: Option<&str>,
        library: &'p dyn Library,
    ) -> Self {
        Self {
            library,
            loaded: Vec::new(),
            name_of: FxHashMap::default(),
            is_library: module.is_some(),
            prefix: module
                .filter(|&name| name != library::ALWAYS_OPEN)
                .map_or(String::new(), |name| format!("{name}.")),
            data: Vec::new(),
            modules: Vec::new(),
            module_names: Scope::new(program),
            types: Scope::new(program),
            constructors: Scope::new(program),
            fields: Scope::new(program),
            type_variables: FxHashMap::default(),
            item_level: None,
            is_declaring: false,
            unresolved: FxHashMap::default(),
            not_recursive: Vec::new(),
            comma_lists: Vec::new(),
            applications: Vec::new(),
            mutable_reads: 0,
            reading_patterns: FxHashSet::default(),
        }
    }
}

impl Checker<'_> {
    /// Tells whether the item is one of ML's.
    pub(crate) fn ml_item(&mut self, item: ItemId) -> bool {
        let program = self.program;
        let is_outermost =
            self.ml.item_level.is_none() && !matches!(program[item], Item::Module(..));
        if is_outermost {
            self.ml.item_level = Some(self.store.level() + 1);
            self.ml.type_variables.clear();
        }
        let mut is_known = true;
        match &program[item] {
            Item::Let(bindings) => self.ml_let(bindings),
            Item::LetRecursive(bindings) => self.let_recursive(bindings),
            &Item::Evaluate(expr) => {
                self.store.enter_let();
                let ty = self.infer(expr);
                self.store.leave_let();
                // A toplevel prints this type, with its weak variables.
                if is_outermost && !self.is_nonexpansive(expr) {
                    self.store.keep_inputs_monomorphic(ty, &self.ml.data);
                }
            }
            Item::Open(path) => self.open(path),
            Item::Types(_) | Item::Exception(_) | Item::Module(..)
                if !is_outermost && self.ml.item_level.is_some() =>
            {
                self.report(|_| {
                    error(program.item_span(item), "this cannot be defined inside an expression")
                });
            }
            Item::Types(group) => self.define_types(group),
            Item::Exception(declaration) => self.define_exception(item, declaration),
            Item::Module(name, items) => self.define_module(*name, items),
            Item::ModuleAlias(name, path) => self.alias_module(*name, path),
            &Item::External { name, ty, .. } if self.ml.is_library => {
                let ty = self.generalised(|checker| checker.written_type(ty));
                self.bind(name, ty);
            }
            Item::External { .. } => {
                self.report(|_| error(program.item_span(item), "`external` is not supported"));
            }
            _ => is_known = false,
        }
        if is_outermost {
            self.ml.item_level = None;
        }
        is_known
    }
}
