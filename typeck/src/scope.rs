//! The names that are visible at a point of the program.

use etape_ast::{Name, Program};

/// One namespace. Looking up, declaring and forgetting a name each take constant time.
pub(crate) struct Scope<T> {
    /// By name: its latest declaration.
    visible: Vec<Option<u32>>,
    declarations: Vec<Declaration<T>>,
}

struct Declaration<T> {
    name: Name,
    meaning: Entry<T>,
    hides: Option<u32>,
    /// Whether an `open` brought it here, so that the enclosing module does not offer it.
    is_borrowed: bool,
}

#[derive(Clone, Copy)]
enum Entry<T> {
    Known(T),
    /// In OCaml, the library module with this number defines the name. Ours does not.
    Lacking(usize),
}

impl<T> Entry<T> {
    fn known(self) -> Option<T> {
        match self {
            Entry::Known(meaning) => Some(meaning),
            Entry::Lacking(_) => None,
        }
    }
}

/// A point to come back to.
#[derive(Clone, Copy)]
pub(crate) struct Mark(usize);

impl<T: Copy> Scope<T> {
    pub(crate) fn new(program: &Program) -> Self {
        Self { visible: vec![None; program.names.len()], declarations: Vec::new() }
    }

    pub(crate) fn get(&self, name: Name) -> Option<T> {
        self.entries(name).next()?.known()
    }

    /// The latest meaning, then those that it hides.
    pub(crate) fn all(&self, name: Name) -> impl Iterator<Item = T> {
        self.entries(name).filter_map(Entry::known)
    }

    /// The opened module that should give the name its latest meaning, and lacks it.
    pub(crate) fn lacking_in(&self, name: Name) -> Option<usize> {
        match self.entries(name).next()? {
            Entry::Known(_) => None,
            Entry::Lacking(module) => Some(module),
        }
    }

    fn entries(&self, name: Name) -> impl Iterator<Item = Entry<T>> {
        let at = |index: Option<u32>| index.map(|index| &self.declarations[index as usize]);
        std::iter::successors(at(self.visible[name.index()]), move |last| at(last.hides))
            .map(|declaration| declaration.meaning)
    }

    pub(crate) fn declare(&mut self, name: Name, meaning: T) {
        self.add(name, Entry::Known(meaning), false);
    }

    pub(crate) fn borrow(&mut self, names: impl IntoIterator<Item = (Name, T)>) {
        for (name, meaning) in names {
            self.add(name, Entry::Known(meaning), true);
        }
    }

    /// Hides the name behind a member that the opened `module` lacks.
    pub(crate) fn borrow_lacking(&mut self, name: Name, module: usize) {
        self.add(name, Entry::Lacking(module), true);
    }

    fn add(&mut self, name: Name, meaning: Entry<T>, is_borrowed: bool) {
        let hides = self.visible[name.index()].replace(self.declarations.len() as u32);
        self.declarations.push(Declaration { name, meaning, hides, is_borrowed });
    }

    pub(crate) fn mark(&self) -> Mark {
        Mark(self.declarations.len())
    }

    /// What was declared since `mark`, oldest first.
    pub(crate) fn since(&self, mark: Mark) -> impl Iterator<Item = (Name, T)> {
        self.declarations[mark.0..]
            .iter()
            .filter(|entry| !entry.is_borrowed)
            .filter_map(|declaration| Some((declaration.name, declaration.meaning.known()?)))
    }

    /// Forgets what was declared since `mark`.
    pub(crate) fn restore(&mut self, mark: Mark) {
        for declaration in self.declarations.drain(mark.0..).rev() {
            self.visible[declaration.name.index()] = declaration.hides;
        }
    }

    pub(crate) fn names<'a>(&'a self, program: &'a Program) -> impl Iterator<Item = &'a str> {
        let names = self.declarations.iter().map(|declaration| declaration.name);
        names.filter(|&name| self.get(name).is_some()).map(move |name| &program[name])
    }
}
