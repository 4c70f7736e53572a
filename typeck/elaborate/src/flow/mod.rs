//! The checks that follow the paths through a body, once it is known to be well typed.

mod assigned;
mod reach;

use etape_lexer::{Diagnostic, Span};
use etape_surface::Id;
use etape_surface::nodes::{Exp, Item};
use rustc_hash::{FxHashMap, FxHashSet};

use crate::checker::{Checker, error};
use crate::classes::{ClassId, FieldId};
use crate::functions::FunctionId;
use crate::kernel::Var;
use crate::modifiers::Word;
use crate::scope::VariableId;
use crate::types::{Ty, VOID};
use assigned::Assignments;
use reach::Reach;

/// What typing has found out, for the rules that need it later. A node is known by its index.
#[derive(Default)]
pub(crate) struct Facts {
    /// The variable of each declarator.
    pub(crate) declared: FxHashMap<usize, VariableId>,
    /// What each bare name, and each field of `this`, stands for.
    pub(crate) subjects: FxHashMap<usize, Subject>,
    /// The places that are stored into, and not only read.
    pub(crate) stores: FxHashSet<usize>,
    /// The conditions that are constant.
    pub(crate) truths: FxHashMap<usize, bool>,
    /// The command that each `break` or `continue` refers to.
    pub(crate) targets: FxHashMap<usize, usize>,
    pub(crate) mentioned: FxHashSet<VariableId>,
    pub(crate) assigned: FxHashSet<VariableId>,
    /// The checked exceptions that the variable of a handler can hold, if it is never assigned.
    pub(crate) caught: FxHashMap<VariableId, Vec<Ty>>,
    /// Under the rule `result_by_name`, what holds the result of each function.
    pub(crate) results: FxHashMap<FunctionId, Var>,
    /// The constructor of its own class that a constructor starts with.
    pub(crate) delegates: FxHashMap<FunctionId, FunctionId>,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) enum Subject {
    Variable(VariableId),
    Field(FieldId),
}

/// The faults of each kind. Those of one kind are reported before any of the next.
#[derive(Default)]
struct Faults {
    of_reach: Vec<Diagnostic>,
    of_assignment: Vec<Diagnostic>,
}

impl Checker<'_> {
    /// Whether a run of the command can get to its end.
    pub(crate) fn can_end(&self, command: Id<Exp>) -> bool {
        Reach::new(self, &mut Vec::new()).command(command)
    }

    pub(crate) fn check_flow_of_items(&mut self, items: &[Id<Item>]) {
        let mut faults = Faults::default();
        Reach::new(self, &mut faults.of_reach).items(items, true);
        Assignments::new(self, &mut faults.of_assignment).items(items);
        self.report_flow(faults);
    }

    pub(crate) fn check_flow_of_function(&mut self, function: FunctionId) {
        let mut faults = Faults::default();
        self.follow_function(function, &mut faults);
        self.report_flow(faults);
    }

    pub(crate) fn check_flow_of_class(
        &mut self,
        class: ClassId,
        constructors: &[FunctionId],
        methods: &[FunctionId],
    ) {
        let mut faults = Faults::default();
        for initialiser in self.classes[class]
            .initialisers
            .iter()
            .filter(|initialiser| initialiser.field.is_none())
        {
            if !Reach::new(self, &mut faults.of_reach).command(initialiser.exp) {
                faults.of_reach.push(error(
                    self.tree.span(initialiser.exp),
                    "an initialiser must be able to end",
                ));
            }
        }
        for &constructor in constructors {
            self.follow_to_end(constructor, &mut faults);
        }
        self.follow_final_fields(class, constructors, &mut faults.of_assignment);
        for &method in methods {
            self.follow_function(method, &mut faults);
        }
        self.report_flow(faults);
    }

    fn follow_function(&self, function: FunctionId, faults: &mut Faults) {
        self.follow_to_end(function, faults);
        if let Some(body) = self[function].body.filter(|_| self.rules.definite_assignment) {
            Assignments::new(self, &mut faults.of_assignment).exp(body);
        }
    }

    fn follow_to_end(&self, function: FunctionId, faults: &mut Faults) {
        let Some(body) = self[function].body.filter(|_| self.rules.reachability) else { return };
        let can_end = Reach::new(self, &mut faults.of_reach).command(body);
        let gives_value =
            self.node_types[body.index()].is_some_and(|ty| ty != VOID) || self.rules.result_by_name;
        if can_end && self[function].result != VOID && !gives_value {
            let message = format!("`{}` can reach its end with no result", self[function].name);
            faults.of_reach.push(error(self.end_of(body), message));
        }
    }

    /// The last character of a body.
    fn end_of(&self, body: Id<Exp>) -> Span {
        let Span { start, end } = self.tree.span(body);
        Span::new(end.saturating_sub(1).max(start), end)
    }

    /// Each final field with no first value must get exactly one.
    fn follow_final_fields(
        &self,
        class: ClassId,
        constructors: &[FunctionId],
        faults: &mut Vec<Diagnostic>,
    ) {
        for is_static in [true, false] {
            let is_blank = |&field: &FieldId| {
                let field = &self.classes[field];
                field.modifiers.has(Word::Final)
                    && field.value.is_none()
                    && field.is_static() == is_static
            };
            let blanks: Vec<FieldId> = self.classes.own_fields(class).filter(is_blank).collect();
            let mut walk = Assignments::new(self, faults);
            for &field in &blanks {
                walk.declare(Subject::Field(field));
            }
            for initialiser in
                self.classes[class].initialisers.iter().filter(|each| each.is_static == is_static)
            {
                walk.exp(initialiser.exp);
            }
            if is_static {
                walk.require_fields(&blanks, None);
                continue;
            }
            for &constructor in constructors {
                let delegates = self.facts.delegates.contains_key(&constructor);
                let body = self[constructor].body;
                walk.constructor(&blanks, delegates, body.map(|body| (body, self.end_of(body))));
            }
        }
    }

    fn report_flow(&mut self, faults: Faults) {
        let of_reach = if self.rules.reachability { faults.of_reach } else { Vec::new() };
        let of_assignment =
            if self.rules.definite_assignment { faults.of_assignment } else { Vec::new() };
        for mut faults in [of_reach, of_assignment, std::mem::take(&mut self.flow_errors)] {
            faults.sort_by_key(Diagnostic::span);
            for fault in faults {
                self.report(fault);
            }
        }
    }
}
