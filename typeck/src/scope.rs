//! The names that are visible at a point of the program.

use etape_ast::{Name, Program};

/// One namespace. Looking up, declaring and forgetting a name each take constant time.
pub(crate) struct Scope<T> {
    visible: Vec<Option<T>>,
    /// Each declaration, with what it hid.
    hidden: Vec<(Name, Option<T>)>,
}

/// A point to come back to.
#[derive(Clone, Copy)]
pub(crate) struct Mark(usize);

impl<T: Copy> Scope<T> {
    pub(crate) fn new(program: &Program) -> Self {
        Self { visible: vec![None; program.names.len()], hidden: Vec::new() }
    }

    pub(crate) fn get(&self, name: Name) -> Option<T> {
        self.visible[name.index()]
    }

    pub(crate) fn declare(&mut self, name: Name, meaning: T) {
        self.hidden.push((name, self.visible[name.index()].replace(meaning)));
    }

    pub(crate) fn mark(&self) -> Mark {
        Mark(self.hidden.len())
    }

    /// Forgets what was declared since `mark`.
    pub(crate) fn restore(&mut self, mark: Mark) {
        for (name, before) in self.hidden.drain(mark.0..).rev() {
            self.visible[name.index()] = before;
        }
    }

    pub(crate) fn names<'a>(&'a self, program: &'a Program) -> impl Iterator<Item = &'a str> {
        self.hidden.iter().map(move |&(name, _)| &program[name])
    }
}
