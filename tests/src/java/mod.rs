//! Random Java programs and mutations of them, to compare etape with the JDK.
//!
//! A program is well typed by construction. It ends, since each loop counts its turns and all
//! methods share a budget of calls. It has one statement or member to a line.

mod classes;
mod expressions;
mod jumps;
mod literals;
mod members;
mod mutate;
pub mod peer;
mod places;
pub mod recorded;
mod statements;
mod types;

use fastrand::Rng;

pub use mutate::mutant;
use types::{Class, Type, Variable};

/// The classes that every program ends with.
const SUPPORT: &str = include_str!("Support.java");

/// The same seed gives the same text. Its file is `Main.java`.
pub fn program(seed: u64) -> String {
    let mut generator = Generator {
        random: Rng::with_seed(seed),
        classes: Vec::new(),
        context: Context::default(),
        names: 0,
        text: String::new(),
        indentation: 0,
    };
    generator.program();
    generator.text + SUPPORT
}

struct Generator {
    random: Rng,
    classes: Vec<Class>,
    context: Context,
    names: usize,
    text: String,
    indentation: usize,
}

/// What the code that is being written may use.
#[derive(Clone, Default)]
struct Context {
    scope: Vec<Variable>,
    /// The class of `this`.
    this: Option<usize>,
    /// Only classes before this one are instantiated, so that constructors cannot recurse.
    instantiable: usize,
    /// Each `break` and `continue` that has a target.
    jumps: Vec<String>,
    may_return: bool,
    result: Option<Type>,
    may_throw_checked: bool,
}

impl Generator {
    fn below(&mut self, bound: usize) -> usize {
        self.random.usize(..bound)
    }

    fn one_in(&mut self, count: usize) -> bool {
        self.below(count) == 0
    }

    fn pick<T: Clone>(&mut self, choices: &[T]) -> T {
        choices[self.below(choices.len())].clone()
    }

    fn name(&mut self, prefix: &str) -> String {
        self.names += 1;
        format!("{prefix}{}", self.names)
    }

    /// Writes a line, indented by its braces.
    fn line(&mut self, line: impl AsRef<str>) {
        let line = line.as_ref();
        if line.starts_with('}') {
            self.indentation -= 1;
        }
        self.text += &format!("{}{line}\n", "  ".repeat(self.indentation));
        if line.ends_with('{') {
            self.indentation += 1;
        }
    }

    /// Undoes what `write` does to the context.
    fn scoped(&mut self, write: impl FnOnce(&mut Self)) {
        let outside = self.context.clone();
        write(self);
        self.context = outside;
    }

    fn declare(&mut self, name: &str, ty: &Type, is_final: bool) {
        self.context.scope.retain(|hidden| hidden.name != name);
        self.context.scope.push(Variable { name: name.to_owned(), ty: ty.clone(), is_final });
    }
}
