//! How types print: in the course's notation, with no needless parentheses.

use rustc_hash::FxHashMap;

use crate::{ClassId, Expr, Item, ProgramKind, TypeId, TypeName, Typed, descend};

/// A table of types: that of a typed program, or the checker's while it works.
pub trait TypeSource {
    fn head(&self, ty: TypeId) -> (TypeName, &[TypeId]);
    fn class_name(&self, class: ClassId) -> &str;
}

impl TypeSource for Typed {
    fn head(&self, ty: TypeId) -> (TypeName, &[TypeId]) {
        (self[ty].name, &self[ty].arguments)
    }

    fn class_name(&self, class: ClassId) -> &str {
        &self.classes[class.index()].name
    }
}

/// Names variables `'a`, `'b`… in order of appearance, across all the types that it prints.
pub struct TypePrinter<'a> {
    source: &'a dyn TypeSource,
    variables: FxHashMap<TypeName, usize>,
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
        Self { source, variables: FxHashMap::default(), longest: 300, out: String::new() }
    }

    /// For answers: cuts a type only after a megabyte.
    pub fn full(source: &'a dyn TypeSource) -> Self {
        Self { longest: 1 << 20, ..Self::brief(source) }
    }

    pub fn text(&mut self, ty: TypeId) -> String {
        self.write(ty, Level::Arrow);
        if self.out.len() > self.longest {
            self.out.push('…');
        }
        std::mem::take(&mut self.out)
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
            TypeName::Class(class) => self.push(self.source.class_name(class)),
            TypeName::Tuple => self.write_all(arguments, " * ", Level::Atom),
            TypeName::Ref => {
                self.push("ref ");
                self.write(arguments[0], Level::Atom);
            }
            TypeName::Code => {
                self.write(arguments[0], Level::Atom);
                self.push(" code");
            }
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

    fn write_variable(&mut self, variable: TypeName) {
        let next = self.variables.len();
        let number = *self.variables.entry(variable).or_insert(next);
        let letter = char::from(b'a' + (number % 26) as u8);
        match number / 26 {
            0 => self.push(&format!("'{letter}")),
            round => self.push(&format!("'{letter}{round}")),
        }
    }
}

impl Typed {
    /// What `etape types` prints: the type of the program's value, or of each thing that it declares.
    pub fn signature(&self) -> String {
        let program = &self.program;
        let text = |ty| TypePrinter::full(self).text(ty);
        let ProgramKind::Commands { input, output } = program.kind else {
            return format!("- : {}\n", text(self.type_of(program.body)));
        };
        let mut declared = Vec::new();
        if let Expr::Block(items, _) = &program[program.body] {
            for &item in items {
                match &program[item] {
                    Item::Let(bindings) => {
                        declared.extend(bindings.iter().map(|binding| ("val", binding.pattern)));
                    }
                    Item::Procedure(routine) => declared.push(("procedure", routine.name)),
                    Item::Function(routine) => declared.push(("function", routine.name)),
                    &Item::Variable(pattern, _) => declared.push(("var", pattern)),
                    _ => {}
                }
            }
        }
        let predefined = [input, output].into_iter().filter(|&variable| self.is_used(variable));
        let line = |(keyword, pattern)| {
            let name = program.binder_text(pattern);
            format!("{keyword} {name} : {}\n", text(self.type_of_pattern(pattern)))
        };
        predefined.map(|variable| ("val", variable)).chain(declared).map(line).collect()
    }
}
