//! How types print: in the course's notation or in OCaml's, with no needless parentheses.

use rustc_hash::{FxHashMap, FxHashSet};

use crate::{ClassId, DataId, DataInfo, TypeId, TypeName, Typed, descend};

/// A table of types: that of a typed program, or the checker's while it works.
pub trait TypeSource {
    /// The head of a type, and its arguments.
    fn head(&self, ty: TypeId) -> (TypeName, &[TypeId]);
    /// The name of a class.
    fn class_name(&self, class: ClassId) -> &str;
    /// The declaration of a type.
    fn data(&self, data: DataId) -> &DataInfo;
    /// The name that an annotation gave to a variable.
    fn variable_name(&self, variable: u32) -> Option<&str>;
}

impl TypeSource for Typed {
    fn head(&self, ty: TypeId) -> (TypeName, &[TypeId]) {
        (self[ty].name, &self[ty].arguments)
    }

    fn class_name(&self, class: ClassId) -> &str {
        &self.classes[class.index()].name
    }

    fn data(&self, data: DataId) -> &DataInfo {
        &self.data[data.index()]
    }

    fn variable_name(&self, variable: u32) -> Option<&str> {
        let at = self.variable_names.binary_search_by_key(&variable, |it| it.0).ok()?;
        Some(&self.program[self.variable_names[at].1])
    }
}

/// Names variables `'a`, `'b`… in order of appearance, across all the types that it prints.
pub struct TypePrinter<'a> {
    source: &'a dyn TypeSource,
    variables: FxHashMap<TypeName, String>,
    taken: FxHashSet<String>,
    letters_used: usize,
    weak: FxHashMap<TypeName, usize>,
    /// The modules that the text stands in, such as `M.N.`, which names need not repeat.
    pub(crate) inside: String,
    /// A type shares its parts, so its text can be exponentially longer than the program.
    longest: usize,
    out: String,
}

/// How tightly a form binds, weakest first.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
enum Level {
    Arrow,
    Product,
    Atom,
}

impl<'a> TypePrinter<'a> {
    /// For messages and trees: cuts a type after a few lines.
    pub fn brief(source: &'a dyn TypeSource) -> Self {
        Self {
            source,
            variables: FxHashMap::default(),
            taken: FxHashSet::default(),
            letters_used: 0,
            weak: FxHashMap::default(),
            inside: String::new(),
            longest: 300,
            out: String::new(),
        }
    }

    /// For answers: cuts a type only after a megabyte.
    pub fn full(source: &'a dyn TypeSource) -> Self {
        Self { longest: 1 << 20, ..Self::brief(source) }
    }

    /// The text of a type, which ends in `…` if it was cut.
    pub fn text(&mut self, ty: TypeId) -> String {
        self.text_within(ty, Level::Arrow)
    }

    /// The text of a type that is one factor of a product.
    pub(crate) fn factor(&mut self, ty: TypeId) -> String {
        self.text_within(ty, Level::Atom)
    }

    /// Starts again from `'a`. Weak variables keep their numbers.
    pub(crate) fn forget_variables(&mut self) {
        (self.variables, self.taken, self.letters_used) = Default::default();
    }

    fn text_within(&mut self, ty: TypeId, context: Level) -> String {
        self.reserve_given_names(ty);
        self.write(ty, context);
        if self.out.len() > self.longest {
            self.out.push('…');
        }
        std::mem::take(&mut self.out)
    }

    fn reserve_given_names(&mut self, ty: TypeId) {
        let (mut pending, mut seen) = (vec![ty], FxHashSet::default());
        while let Some(ty) = pending.pop().filter(|_| seen.len() < self.longest) {
            let (name, arguments) = self.source.head(ty);
            if let TypeName::Variable(number) = name
                && let Some(given) = self.source.variable_name(number)
                && !self.variables.contains_key(&name)
            {
                let mut candidates =
                    std::iter::once(given.to_owned()).chain((0..).map(|n| format!("{given}{n}")));
                let free = candidates.find(|it| self.taken.insert(it.clone()));
                self.variables.extend(free.map(|free| (name, free)));
            }
            pending.extend(arguments.iter().rev().filter(|&&part| seen.insert(part)));
        }
    }

    fn push(&mut self, text: &str) {
        if self.out.len() <= self.longest {
            self.out.push_str(text);
        }
    }

    fn write(&mut self, ty: TypeId, context: Level) {
        if self.out.len() > self.longest {
            return;
        }
        let (name, arguments) = self.source.head(ty);
        let level = match name {
            TypeName::Function | TypeName::Routine => Level::Arrow,
            TypeName::Tuple => Level::Product,
            _ => Level::Atom,
        };
        if level < context {
            self.push("(");
        }
        descend(|| self.write_bare(name, arguments));
        if level < context {
            self.push(")");
        }
    }

    fn write_bare(&mut self, name: TypeName, arguments: &[TypeId]) {
        match name {
            TypeName::Variable(_) | TypeName::Never => self.write_variable(name),
            TypeName::Unit => self.push("unit"),
            TypeName::Bool => self.push("bool"),
            TypeName::Int => self.push("int"),
            TypeName::Float => self.push("float"),
            TypeName::Char => self.push("char"),
            TypeName::String => self.push("string"),
            TypeName::Bytes => self.push("bytes"),
            TypeName::Array => self.write_applied(arguments, "array"),
            TypeName::Data(data) => self.write_applied(arguments, &self.source.data(data).name),
            TypeName::Alias(data) => {
                self.write_applied(&arguments[..arguments.len() - 1], &self.source.data(data).name)
            }
            TypeName::Weak(_) => {
                let next = self.weak.len() + 1;
                let number = *self.weak.entry(name).or_insert(next);
                self.push(&format!("'_weak{number}"));
            }
            TypeName::Class(class) => self.push(self.source.class_name(class)),
            TypeName::Tuple => self.write_all(arguments, " * ", Level::Atom),
            TypeName::Ref => {
                self.push("ref ");
                self.write(arguments[0], Level::Atom);
            }
            TypeName::Code => self.write_applied(arguments, "code"),
            TypeName::Function => {
                self.write(arguments[0], Level::Product);
                self.push(" -> ");
                self.write(arguments[1], Level::Arrow);
            }
            TypeName::Routine => {
                let Some((&result, parameters)) = arguments.split_last() else { return };
                self.push("(");
                self.write_all(parameters, ", ", Level::Arrow);
                self.push(")");
                if self.source.head(result).0 != TypeName::Unit {
                    self.push(" -> ");
                    self.write(result, Level::Arrow);
                }
            }
        }
    }

    fn write_all(&mut self, types: &[TypeId], separator: &str, context: Level) {
        for (index, &ty) in types.iter().enumerate() {
            if index > 0 {
                self.push(separator);
            }
            self.write(ty, context);
        }
    }

    fn write_applied(&mut self, arguments: &[TypeId], name: &str) {
        match arguments {
            [] => {}
            &[only] => {
                self.write(only, Level::Atom);
                self.push(" ");
            }
            several => {
                self.push("(");
                self.write_all(several, ", ", Level::Arrow);
                self.push(") ");
            }
        }
        let mut enclosing =
            self.inside.match_indices('.').map(|(dot, _)| &self.inside[..=dot]).rev();
        let short = enclosing.find_map(|modules| name.strip_prefix(modules)).unwrap_or(name);
        self.push(short);
    }

    fn write_variable(&mut self, variable: TypeName) {
        while !self.variables.contains_key(&variable) {
            let (round, letter) =
                (self.letters_used / 26, char::from(b'a' + (self.letters_used % 26) as u8));
            let name = if round == 0 { format!("'{letter}") } else { format!("'{letter}{round}") };
            self.letters_used += 1;
            if self.taken.insert(name.clone()) {
                self.variables.insert(variable, name);
            }
        }
        self.push(&self.variables[&variable].clone());
    }
}
