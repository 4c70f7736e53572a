//! Environments: lists that share their tails, so that a closure keeps one at no cost.

use std::cell::RefCell;
use std::rc::Rc;

use etape_ast::{ExprId, Name, PatternId, descend};
use etape_values::{Value, Weight};

use crate::functions::Callable;

#[derive(Clone, Default)]
pub(crate) struct Environment {
    /// Whose code sees it: 0 for the program, and one more than its number for a library module.
    pub(crate) unit: usize,
    latest: Option<Rc<Link>>,
}

/// The course's languages find a variable by its name. In ML, where modules make that harder, the
/// checker has said which binder it means.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Key {
    Variable(Name),
    Label(Name),
    Binder(PatternId),
}

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Code {
    Function(ExprId),
    /// A `function` of the core tree, which a call finds by its binder.
    Routine,
}

struct Link {
    entry: Entry,
    earlier: Environment,
    _weight: Weight,
}

enum Entry {
    Value(Key, RefCell<Value>),
    /// Functions that see each other. Making the closure at each use avoids a cycle.
    Recursive(Vec<(Key, Code)>),
}

impl Environment {
    pub(crate) fn empty(unit: usize) -> Environment {
        Environment { unit, latest: None }
    }

    pub(crate) fn is_same(&self, other: &Environment) -> bool {
        let address = |it: &Environment| (it.unit, it.latest.as_ref().map(Rc::as_ptr));
        address(self) == address(other)
    }

    /// The course's η[v/x].
    pub(crate) fn with(&self, key: Key, value: Value) -> Environment {
        self.extended(Entry::Value(key, RefCell::new(value)))
    }

    pub(crate) fn with_recursive(&self, functions: Vec<(Key, Code)>) -> Environment {
        self.extended(Entry::Recursive(functions))
    }

    fn extended(&self, entry: Entry) -> Environment {
        Environment {
            unit: self.unit,
            latest: Some(Rc::new(Link { entry, earlier: self.clone(), _weight: Weight::of(0) })),
        }
    }

    /// Each entry, the latest first, with the environment that starts at it.
    fn entries(&self) -> impl Iterator<Item = (&Entry, &Environment)> {
        let tails =
            std::iter::successors(Some(self), |it| it.latest.as_ref().map(|link| &link.earlier));
        tails.filter_map(|tail| Some((&tail.latest.as_ref()?.entry, tail)))
    }

    pub(crate) fn get(&self, wanted: Key) -> Option<Value> {
        self.entries().find_map(|(entry, tail)| match entry {
            Entry::Value(key, value) => (*key == wanted).then(|| value.borrow().clone()),
            Entry::Recursive(functions) => {
                let &(_, code) = functions.iter().find(|(key, _)| *key == wanted)?;
                Some(Callable::Closure { code, taken: 0, environment: tail.clone() }.into())
            }
        })
    }

    pub(crate) fn assign(&self, wanted: Key, new: Value) -> Option<()> {
        let (_, value) = self.values().find(|(key, _)| *key == wanted)?;
        value.replace(new);
        Some(())
    }

    /// The latest first, hidden ones included.
    pub(crate) fn values(&self) -> impl Iterator<Item = (Key, &RefCell<Value>)> {
        self.entries().filter_map(|(entry, _)| {
            if let Entry::Value(key, value) = entry { Some((*key, value)) } else { None }
        })
    }
}

impl Drop for Link {
    fn drop(&mut self) {
        descend(|| (self.entry, self.earlier.latest) = (Entry::Recursive(Vec::new()), None));
    }
}
