//! The checker's state, and what it hands over at the end.

use std::collections::BTreeSet;

use etape_ast::{
    ClassId, DataId, DataInfo, ExprId, Meaning, PatternId, Program, ProgramKind, Routine, TypeId,
    TypeName, TypePrinter, TypeSource, Typed,
};
use etape_lexer::{Diagnostic, Phase, Span};
use rustc_hash::{FxHashMap, FxHashSet};

use crate::classes::Classes;
use crate::ml;
use crate::scope::Scope;
use crate::statements::Exits;
use crate::types::{ERROR, Exporter, NEVER, Store};

pub(crate) struct Checker<'p> {
    pub(crate) program: &'p Program,
    pub(crate) store: Store,
    pub(crate) variables: Scope<Meaning>,
    pub(crate) procedures: Scope<&'p Routine>,
    /// For each procedure, the one that a call to it runs.
    pub(crate) called_procedures: FxHashMap<PatternId, PatternId>,
    pub(crate) labels: Scope<ExprId>,
    pub(crate) classes: Classes<'p>,
    pub(crate) ml: ml::Context<'p>,
    pub(crate) expr_types: Vec<TypeId>,
    pub(crate) pattern_types: Vec<TypeId>,
    pub(crate) meanings: Vec<Meaning>,
    pub(crate) pattern_meanings: Vec<Meaning>,
    pub(crate) nonexpansive: BTreeSet<ExprId>,
    /// The operands of `=` and `<>`, until they are known to be `int` or `bool`.
    pub(crate) compared: Vec<(TypeId, Span)>,
    /// The name of the procedure or method that is being checked.
    pub(crate) routine: Option<PatternId>,
    /// Where `return`, `break` and `continue` may go from here.
    pub(crate) exits: Exits,
    pub(crate) assignable: FxHashSet<PatternId>,
    pub(crate) is_pure: bool,
    is_out_of_room: bool,
    diagnostics: Vec<Diagnostic>,
    pub(crate) errors: usize,
}

/// After this many, more errors would help nobody, and each costs a search for near-miss names.
const MOST_ERRORS: usize = 50;
/// Room for the nodes of types, beyond what a program of this size needs with no growth.
const SPARE_TYPE_NODES: usize = 1_000_000;
const TYPE_NODES_PER_EXPR: usize = 64;

impl<'p> Checker<'p> {
    pub(crate) fn new(program: &'p Program, ml: ml::Context<'p>) -> Self {
        let mut store = Store::new(SPARE_TYPE_NODES + TYPE_NODES_PER_EXPR * program.expr_count());
        Self {
            program,
            classes: Classes::new(&mut store),
            store,
            ml,
            pattern_meanings: vec![Meaning::None; program.pattern_count()],
            nonexpansive: BTreeSet::new(),
            variables: Scope::new(program),
            procedures: Scope::new(program),
            called_procedures: FxHashMap::default(),
            labels: Scope::new(program),
            expr_types: vec![NEVER; program.expr_count()],
            pattern_types: vec![NEVER; program.pattern_count()],
            meanings: vec![Meaning::None; program.expr_count()],
            compared: Vec::new(),
            routine: None,
            exits: Exits::default(),
            assignable: FxHashSet::default(),
            is_pure: program.is_pure(),
            is_out_of_room: false,
            diagnostics: Vec::new(),
            errors: 0,
        }
    }

    /// Reports an error, and gives the type that lets checking go on with no further complaint.
    pub(crate) fn report(&mut self, describe: impl FnOnce(&Self) -> Diagnostic) -> TypeId {
        if self.errors < MOST_ERRORS {
            self.diagnostics.push(describe(self));
        }
        self.errors += 1;
        ERROR
    }

    pub(crate) fn warn(&mut self, warning: Diagnostic) {
        self.diagnostics.push(warning);
    }

    pub(crate) fn show(&self, ty: TypeId) -> String {
        TypePrinter::brief(self).text(ty)
    }

    /// A copy of a polymorphic type, unless types have outgrown their limit.
    pub(crate) fn instantiate(&mut self, ty: TypeId, span: Span) -> TypeId {
        let instance = self.store.instantiate(ty);
        self.check_room(span);
        instance
    }

    /// A full store makes no more copies, so the program must be refused.
    pub(crate) fn check_room(&mut self, span: Span) {
        if self.store.is_full() && !self.is_out_of_room {
            self.is_out_of_room = true;
            let limit = self.store.capacity();
            let message = format!("the types of this program pass the limit of {limit} nodes");
            self.report(|_| {
                Diagnostic::error(Phase::Limit, message)
                    .at(span, "the limit is reached at this use")
                    .note(
                        "a type can double in size with each `let` that uses the one before twice",
                    )
            });
        }
    }

    pub(crate) fn is_ml(&self) -> bool {
        self.program.kind == ProgramKind::Ml
    }

    /// The typed program, less the tree that the checker only borrowed.
    pub(crate) fn finish(mut self) -> (Typed, Vec<Diagnostic>) {
        // With inference, the error that is found first is the likeliest cause of the others.
        if !self.is_ml() {
            self.diagnostics.sort_by_key(|diagnostic| diagnostic.span().map(|span| span.start));
        }
        if self.errors > MOST_ERRORS {
            let message = format!("{} more errors are not shown", self.errors - MOST_ERRORS);
            self.diagnostics.push(Diagnostic::warning(Phase::Limit, message));
        }

        let mut exporter = Exporter::new(self.store, self.program.kind == ProgramKind::Ml);
        let mut classes = self.classes.into_infos();
        let mut data = std::mem::take(&mut self.ml.data);
        let fields = classes.iter_mut().flat_map(|class| &mut class.fields).map(|(_, ty)| ty);
        let declared = data.iter_mut().flat_map(DataInfo::types_mut).chain(fields);
        for ty in self.expr_types.iter_mut().chain(&mut self.pattern_types).chain(declared) {
            *ty = exporter.export(*ty);
        }
        let Self { expr_types, pattern_types, meanings, pattern_meanings, nonexpansive, .. } = self;
        let (types, variable_names) = exporter.finish();
        let library = self.ml.into_library();
        let typed = Typed {
            program: Program::default(),
            types,
            expr_types,
            pattern_types,
            meanings,
            classes,
            pattern_meanings,
            data,
            nonexpansive,
            variable_names,
            library,
        };
        (typed, self.diagnostics)
    }
}

impl TypeSource for Checker<'_> {
    fn head(&self, ty: TypeId) -> (TypeName, &[TypeId]) {
        self.store.head(ty)
    }

    fn class_name(&self, class: ClassId) -> &str {
        self.classes.name(class)
    }

    fn data(&self, data: DataId) -> &DataInfo {
        &self.ml.data[data.index()]
    }

    fn variable_name(&self, variable: u32) -> Option<&str> {
        self.store.names.get(&TypeId(variable)).map(|&name| &self.program[name])
    }
}

pub(crate) fn error(span: Span, message: impl Into<String>) -> Diagnostic {
    Diagnostic::error(Phase::Type, message).at(span, "")
}
