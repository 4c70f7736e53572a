//! Random programs that are well typed, by construction: each expression is made for a given type.

mod functional;
mod imperative;
mod ml;
mod objects;

use fastrand::Rng;

/// The extensions that [`program`] knows.
pub const LANGUAGES: [&str; 5] = ["expr", "lam", "imp", "obj", "ml"];

/// The same seed gives the same text.
pub fn program(language: &str, seed: u64) -> String {
    let mut generator = Generator { random: Rng::with_seed(seed), scope: Vec::new(), names: 0 };
    match language {
        "expr" => generator.functional_program(false),
        "lam" => generator.functional_program(true),
        "imp" => generator.imperative_program(),
        "obj" => generator.object_program(),
        _ => generator.ml_program(),
    }
}

#[derive(Clone, Debug, PartialEq)]
enum Type {
    Int,
    Bool,
    Float,
    String,
    Class(usize),
    /// A type constructor of one argument, by its name in ML.
    Of(&'static str, Box<Type>),
    Pair(Box<Type>, Box<Type>),
    Function(Box<Type>, Box<Type>),
}

impl Type {
    fn within(&self, name: &'static str) -> Type {
        Type::Of(name, Box::new(self.clone()))
    }

    fn and(&self, second: &Type) -> Type {
        Type::Pair(Box::new(self.clone()), Box::new(second.clone()))
    }

    fn to(&self, result: &Type) -> Type {
        Type::Function(Box::new(self.clone()), Box::new(result.clone()))
    }
}

struct Generator {
    random: Rng,
    scope: Vec<(String, Type)>,
    names: usize,
}

impl Generator {
    fn below(&mut self, bound: usize) -> usize {
        self.random.usize(..bound)
    }

    fn pick<T: Clone>(&mut self, choices: &[T]) -> T {
        choices[self.below(choices.len())].clone()
    }

    /// Mostly a new name, and now and then one that hides another.
    fn name(&mut self) -> String {
        self.names += 1;
        format!("v{}", if self.below(8) == 0 { self.below(self.names) } else { self.names })
    }

    fn variable(&mut self, fits: impl Fn(&Type) -> bool) -> Option<(String, Type)> {
        let is_seen =
            |at: usize| self.scope[at + 1..].iter().all(|later| later.0 != self.scope[at].0);
        let choices: Vec<usize> =
            (0..self.scope.len()).filter(|&at| fits(&self.scope[at].1) && is_seen(at)).collect();
        let at = self.random.choice(choices)?;
        Some(self.scope[at].clone())
    }

    /// Gives a name for a value of this type, and what `body` makes with it in scope.
    fn binding(&mut self, ty: &Type, body: impl FnOnce(&mut Self) -> String) -> (String, String) {
        let name = self.name();
        self.scope.push((name.clone(), ty.clone()));
        let body = body(self);
        self.scope.pop();
        (name, body)
    }

    /// Mostly small, and now and then near a limit of 32 or 63 bits.
    fn integer(&mut self) -> String {
        match self.below(40) {
            0 => self
                .pick(&["2147483647", "2147483648", "4294967296", "4611686018427387903"])
                .to_owned(),
            1..=4 => format!("(-{})", self.below(9)),
            _ => self.below(10).to_string(),
        }
    }
}
