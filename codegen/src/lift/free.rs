//! Finds what each definition needs from outside, and which variables become globals.

use etape_lexer::{Diagnostic, Phase, Span};
use indexmap::IndexSet;
use rustc_hash::{FxBuildHasher, FxHashMap};

use crate::Result;
use crate::ir::{Function, Kind, Node, Unit, Var};

/// Nested functions can capture a number of variables that is quadratic in their depth.
const SPARE_CAPTURES: usize = 2_000_000;
const CAPTURES_PER_VARIABLE: usize = 16;

pub(super) type VarSet = IndexSet<Var, FxBuildHasher>;

/// Where a variable is bound.
#[derive(Clone, Copy, PartialEq)]
enum Home {
    Unknown,
    /// In the outermost block, and named by no function so far.
    Program,
    /// In the outermost block, and named by a function.
    Global,
    /// In a function at this depth of nesting.
    Function(usize),
}

#[derive(Default)]
pub(super) struct FreeVariables {
    homes: Vec<Home>,
    /// The free variables of each definition that is being visited, outermost first.
    open: Vec<VarSet>,
    /// The free variables and functions of each visited definition, by its first function.
    of_definition: FxHashMap<Var, VarSet>,
    /// How many variables the visited definitions capture in all.
    captures: usize,
    /// The definition at which `captures` passed its limit. Nothing more is visited then.
    limit_reached_at: Option<Span>,
}

impl FreeVariables {
    pub(super) fn of_program(unit: &Unit<'_>, main: &Node) -> Result<Self> {
        let mut free = Self { homes: vec![Home::Unknown; unit.vars.len()], ..Self::default() };
        main.for_each_child(|step| free.visit(step, Home::Program));
        match free.limit_reached_at {
            Some(span) => Err(too_many_captures(free.limit(), span)),
            None => Ok(free),
        }
    }

    pub(super) fn is_global(&self, var: Var) -> bool {
        self.homes.get(var.index()) == Some(&Home::Global)
    }

    /// Hands over the variables and the functions that a definition names from outside.
    pub(super) fn take(&mut self, definition: &[Function]) -> VarSet {
        let Some(first) = definition.first() else { return VarSet::default() };
        self.of_definition.remove(&first.var).unwrap_or_default()
    }

    /// A variable that `node` defines for the steps after it gets `home`.
    fn visit(&mut self, node: &Node, home: Home) {
        if self.limit_reached_at.is_some() {
            return;
        }
        match &node.kind {
            Kind::Get(var) | Kind::Set { var, .. } => self.mention(*var),
            Kind::Call { function, .. } | Kind::Partial { function, .. } => self.mention(*function),
            Kind::Let { var, .. } => self.homes[var.index()] = home,
            Kind::Try { exception, .. } => self.bind_here(&[*exception]),
            Kind::Join { parameters, .. } => self.bind_here(parameters),
            Kind::Switch { arms, .. } => {
                for arm in arms {
                    self.bind_here(arm.view.as_slice());
                }
            }
            Kind::Define(functions) => self.enter(functions, home),
            _ => {}
        }
        let here = Home::Function(self.open.len());
        node.for_each_child(|child| self.visit(child, here));
        if let Kind::Define(functions) = &node.kind
            && self.limit_reached_at.is_none()
        {
            self.leave(functions, node.span);
        }
    }

    fn bind_here(&mut self, vars: &[Var]) {
        for var in vars {
            self.homes[var.index()] = Home::Function(self.open.len());
        }
    }

    fn enter(&mut self, definition: &[Function], home: Home) {
        self.open.push(VarSet::default());
        for function in definition {
            self.homes[function.var.index()] = home;
            self.bind_here(&function.parameters);
        }
    }

    /// What a definition needs from outside, the function around it needs too.
    fn leave(&mut self, definition: &[Function], span: Span) {
        let free = self.open.pop().unwrap_or_default();
        self.captures += free.len();
        if self.captures > self.limit() {
            self.limit_reached_at = Some(span);
        }
        for &var in &free {
            self.mention(var);
        }
        if let Some(first) = definition.first() {
            self.of_definition.insert(first.var, free);
        }
    }

    fn mention(&mut self, var: Var) {
        let depth = self.open.len();
        let Some(free) = self.open.last_mut() else { return };
        match self.homes[var.index()] {
            Home::Program => self.homes[var.index()] = Home::Global,
            Home::Function(home) if home < depth => {
                free.insert(var);
            }
            _ => {}
        }
    }

    fn limit(&self) -> usize {
        SPARE_CAPTURES + CAPTURES_PER_VARIABLE * self.homes.len()
    }
}

fn too_many_captures(limit: usize, span: Span) -> Box<Diagnostic> {
    let message = format!("the functions pass the limit of {limit} captured variables");
    let error = Diagnostic::error(Phase::Limit, message)
        .note("a function captures all that the functions inside it need from outside");
    let is_placed = span != Span::default();
    Box::new(if is_placed { error.at(span, "the limit is reached here") } else { error })
}
