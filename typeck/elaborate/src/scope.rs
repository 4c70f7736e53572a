//! What the names of blocks and functions stand for. Those of classes are in `classes::names`.

use etape_lexer::Span;
use etape_surface::Token;
use rustc_hash::FxHashMap;

use crate::checker::{Checker, error, with_earlier};
use crate::functions::FunctionId;
use crate::kernel::Var;
use crate::types::Ty;
use crate::values::Constant;

crate::indices! {
    VariableId,
}

pub(crate) struct Variable {
    pub(crate) name: String,
    pub(crate) ty: Ty,
    pub(crate) var: Var,
    pub(crate) change: Change,
    /// It holds a pointer to what it stands for.
    pub(crate) is_by_reference: bool,
    pub(crate) constant: Option<Constant>,
}

/// Whether a variable may be assigned.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Change {
    Free,
    /// It is final, and has no value yet. The check of flow sees that it gets only one.
    Once,
    Never,
    /// Only its loop changes it.
    Counter,
}

#[derive(Clone)]
pub(crate) enum Entity {
    Variable(VariableId),
    /// More than one only in a prelude, or under the rule `overloading`.
    Functions(Vec<FunctionId>),
    Type(Ty),
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) enum Space {
    Variables,
    Functions,
    Types,
}

#[derive(Default)]
pub(crate) struct Scope {
    /// The innermost meaning of a name is the last.
    meanings: FxHashMap<(Space, String), Vec<Binding>>,
    /// For each open block, what it declares.
    blocks: Vec<Vec<(Space, String)>>,
    /// The depths whose names are out of sight.
    hidden: std::ops::Range<usize>,
}

pub(crate) struct Binding {
    pub(crate) entity: Entity,
    pub(crate) depth: usize,
    pub(crate) span: Span,
}

impl Scope {
    pub(crate) fn depth(&self) -> usize {
        self.blocks.len()
    }

    pub(crate) fn open(&mut self) {
        self.blocks.push(Vec::new());
    }

    pub(crate) fn close(&mut self) {
        for name in self.blocks.pop().unwrap_or_default() {
            self.meanings.get_mut(&name).and_then(Vec::pop);
        }
    }
}

impl Entity {
    fn space(&self) -> Space {
        match self {
            Entity::Variable(_) => Space::Variables,
            Entity::Functions(_) => Space::Functions,
            Entity::Type(_) => Space::Types,
        }
    }

    pub(crate) fn noun(&self) -> &'static str {
        match self {
            Entity::Variable(_) => "a variable",
            Entity::Functions(_) => "a function",
            Entity::Type(_) => "a type",
        }
    }
}

impl Checker<'_> {
    pub(crate) fn in_block<T>(&mut self, check: impl FnOnce(&mut Self) -> T) -> T {
        self.scope.open();
        let result = check(self);
        self.scope.close();
        result
    }

    /// The space that the rules put these names in.
    fn shared(&self, space: Space) -> Space {
        match space {
            Space::Functions if self.rules.functions_share_names => Space::Variables,
            Space::Types if self.rules.types_share_names => Space::Variables,
            _ => space,
        }
    }

    /// If spaces are shared, what is found may be of another sort.
    pub(crate) fn look_up(&self, space: Space, name: &str) -> Option<&Binding> {
        let bindings = self.scope.meanings.get(&(self.shared(space), self.folded(name)))?;
        bindings.iter().rfind(|binding| !self.scope.hidden.contains(&binding.depth))
    }

    /// Runs `check` as if no function were open, for code elsewhere that declares nothing.
    pub(crate) fn hiding_locals<T>(&mut self, check: impl FnOnce(&mut Self) -> T) -> T {
        // Below these are the scopes of the language and of the program. The prelude has only one.
        let first_local = if self.is_in_prelude() { 2 } else { 3 };
        let outside = std::mem::replace(&mut self.scope.hidden, first_local..usize::MAX);
        let result = check(self);
        self.scope.hidden = outside;
        result
    }

    /// The names that are in scope, for a suggestion.
    pub(crate) fn names_in(&self, space: Space) -> impl Iterator<Item = &str> {
        let visible = self.scope.meanings.iter().filter(move |(_, bindings)| {
            bindings.last().is_some_and(|binding| binding.entity.space() == space)
        });
        visible.map(|((_, name), _)| name.as_str())
    }

    /// Gives a name a meaning, whatever it had.
    pub(crate) fn bind(&mut self, name: &str, span: Span, entity: Entity) {
        let key = (self.shared(entity.space()), self.folded(name));
        let binding = Binding { entity, depth: self.scope.depth(), span };
        self.scope.meanings.entry(key.clone()).or_default().push(binding);
        if let Some(block) = self.scope.blocks.last_mut() {
            block.push(key);
        }
    }

    /// The same, but it reports a name that the rules do not let be declared again.
    pub(crate) fn declare(&mut self, name: Token, entity: Entity) {
        let text = self.text(name);
        if let Some(earlier) = self.look_up(entity.space(), text) {
            let is_in_block = earlier.depth == self.scope.depth() && !self.rules.redeclaration;
            let hides_local = self.rules.no_local_hiding
                && self.context.first_depth > 0
                && earlier.depth >= self.context.first_depth;
            if is_in_block || hides_local {
                self.report_twice(name, earlier.span);
            }
        }
        self.bind(text, name.span, entity);
    }

    pub(crate) fn report_twice(&mut self, name: Token, earlier: Span) {
        let fault = error(name.span, format!("`{}` is declared twice", self.text(name)));
        self.report(with_earlier(fault, earlier, "first here"));
    }

    pub(crate) fn add_variable(&mut self, variable: Variable) -> VariableId {
        self.variables.push(variable);
        VariableId::new(self.variables.len() - 1)
    }
}
