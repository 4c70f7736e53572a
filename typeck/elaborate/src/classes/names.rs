//! Which class a name means, and what stands before a dot.

use etape_lexer::{Diagnostic, Span};
use etape_surface::nodes::Exp;
use etape_surface::{Id, Token};

use super::ClassId;
use crate::checker::{Checked, Checker, Reported, Value, error};
use crate::modifiers::Word;
use crate::scope::Space;
use crate::types::{Ty, Type};

pub(super) const PERHAPS_UNSUPPORTED: &str =
    "if it belongs to the language's standard library, it is not supported";

/// What stands before a dot.
pub(crate) enum Owner {
    Value(Value),
    /// `this`, seen as an object of the parent class.
    Parent(Value),
    Class(ClassId),
    /// Names that mean nothing unless they lead to a class.
    Package(Vec<Token>),
}

impl Checker<'_> {
    /// The class that a simple or a qualified name means here.
    pub(crate) fn class_at(&mut self, path: &[Token]) -> Checked<ClassId> {
        let name = match *path {
            [name] => name,
            // A class hides a package of its name.
            [first, second, ..] if self.class_named(first)?.is_some() => {
                let [outer, inner] = [first, second].map(|name| self.text(name));
                return self.refuse(
                    second.span,
                    format!("`{outer}` is a class here, and has no class `{inner}` in it"),
                );
            }
            _ => return self.class_in_package(path),
        };
        match self.class_named(name)? {
            Some(class) => Ok(class),
            None => Err(self.report(self.no_class(name.span, self.text(name), "class"))),
        }
    }

    pub(super) fn class_in_package(&mut self, path: &[Token]) -> Checked<ClassId> {
        let span = path.last().map_or(Span::default(), |last| last.span);
        let name = self.dotted(path);
        match self.classes.by_full_name.get(&name) {
            Some(&class) if self.sees_class(class) => Ok(class),
            Some(_) => self.refuse(
                span,
                format!("`{name}` is not public, so only its own package can use it"),
            ),
            None => Err(self.report(self.no_class(span, &name, "class"))),
        }
    }

    fn no_class(&self, span: Span, name: &str, noun: &str) -> Diagnostic {
        let is_meant = |class: &&String| *class == name || class.rsplit('.').next() == Some(name);
        if let Some(class) = self.rules.unsupported_classes.iter().find(is_meant) {
            return error(span, format!("there is no {noun} `{name}`"))
                .note(format!("the library's class `{class}` is not supported"));
        }
        let fault = error(span, format!("there is no {noun} `{name}`"));
        let elsewhere = self
            .classes
            .all
            .iter()
            .find(|class| class.name == name && class.modifiers.has(Word::Public));
        match elsewhere {
            _ if self.has_said_enough() => fault,
            Some(class) => fault.hint(format!("import `{}`", class.full_name)),
            None => {
                let known = self
                    .classes
                    .all
                    .iter()
                    .map(|class| class.name.as_str())
                    .chain(self.names_in(Space::Types));
                let fault = fault.suggest(name, known);
                let is_capital = name
                    .rsplit('.')
                    .next()
                    .is_some_and(|last| last.starts_with(char::is_uppercase));
                if fault.hints.is_empty() && is_capital && self.lacks_some_library() {
                    fault.note(PERHAPS_UNSUPPORTED)
                } else {
                    fault
                }
            }
        }
    }

    fn sees_class(&self, class: ClassId) -> bool {
        self.classes[class].modifiers.has(Word::Public) || self.is_in_package_of(class)
    }

    pub(super) fn is_in_package_of(&self, class: ClassId) -> bool {
        self.share_package(self.context.file, self.classes[class].file)
    }

    pub(super) fn share_package(&self, one_file: usize, other_file: usize) -> bool {
        self.classes.imports[one_file].package == self.classes.imports[other_file].package
    }

    fn class_named(&mut self, name: Token) -> Checked<Option<ClassId>> {
        let key = self.key(name);
        let imports = &self.classes.imports[self.context.file];
        let near = imports
            .classes
            .get(&key)
            .or_else(|| self.classes.by_full_name.get(&imports.qualified(&key)));
        if let Some(&class) = near {
            return Ok(Some(class));
        }
        let mut found: Vec<String> =
            imports.packages.iter().map(|package| format!("{package}.{key}")).collect();
        found.retain(|full_name| match self.classes.by_full_name.get(full_name) {
            Some(&class) => self.sees_class(class),
            None => self.rules.unsupported_classes.contains(full_name),
        });
        let Some(one) = found.first() else { return Ok(None) };
        if let Some(other) = found.iter().find(|&other| other != one) {
            return self.refuse(name.span, format!("`{key}` could be `{one}` or `{other}`"));
        }
        Ok(self.classes.by_full_name.get(one).copied())
    }

    /// `exp` stands before the dot of `whole`.
    pub(crate) fn owner(&mut self, exp: Id<Exp>, whole: Id<Exp>) -> Checked<Owner> {
        // The tree keeps no brackets, but only a value can stand in them.
        let [inner, outer] = [exp, whole].map(|exp| self.tree.span(exp));
        let is_bracketed = outer.start < inner.start
            && inner.start < inner.end
            && self.rules.file_extension.is_some();
        if self.classes.root.is_none()
            || is_bracketed && !matches!(self.tree.get(exp), Exp::Super {})
        {
            return self.exp(exp).map(Owner::Value);
        }
        let owner = match self.tree.get(exp) {
            Exp::Variable { name } if !self.is_variable(name) => {
                self.class_named(name)?.map_or(Owner::Package(vec![name]), Owner::Class)
            }
            Exp::Field { of, name } => match etape_ast::descend(|| self.owner(of, exp))? {
                Owner::Package(mut path) => {
                    path.push(name);
                    let is_class = self.classes.by_full_name.contains_key(&self.dotted(&path));
                    if is_class {
                        Owner::Class(self.class_in_package(&path)?)
                    } else {
                        Owner::Package(path)
                    }
                }
                outer => Owner::Value(self.checked(exp, |checker| {
                    let place = checker.member(exp, of, outer, name)?;
                    checker.value_at(&place)
                })?),
            },
            Exp::Super {} => {
                let span = self.tree.span(exp);
                let this = self.this(span, self.word("super"))?;
                let class = self.context.class.filter(|&class| !self.classes[class].is_interface);
                let Some(parent) = class.and_then(|class| self.classes[class].parent) else {
                    return self.refuse(span, "no class is above this one");
                };
                Owner::Parent(self.converted(this, self.classes[parent].ty)?)
            }
            _ => Owner::Value(self.exp(exp)?),
        };
        Ok(owner)
    }

    /// For names before a dot that lead to no class.
    pub(super) fn refuse_package(&mut self, path: &[Token]) -> Reported {
        let first = self.text(path[0]);
        let is_package = self
            .classes
            .imports
            .iter()
            .any(|imports| imports.package.split('.').next() == Some(first));
        if is_package && let [_, .., last] = path {
            return self.report(self.no_class(last.span, &self.dotted(path), "class"));
        }
        let fault = self.no_class(path[0].span, first, "variable or class");
        self.report(if fault.hints.is_empty() {
            self.with_suggestion(fault, first, Space::Variables)
        } else {
            fault
        })
    }

    /// The members of a class, and those of its arrays, are for the code that sees the class.
    pub(super) fn check_sight_of(&mut self, mut ty: Ty, member: Token) -> Checked<()> {
        while let (Type::Array(element), Some(_)) = (self.types[ty], self.classes.root) {
            ty = element;
        }
        match self.types[ty] {
            Type::Class(class) if !self.sees_class(class) => self.refuse(
                member.span,
                format!(
                    "{} is not public, so only its own package can use its members",
                    self.shown(ty)
                ),
            ),
            _ => Ok(()),
        }
    }

    /// The class whose members a value has.
    pub(super) fn class_of_value(&mut self, ty: Ty, name: Token) -> Checked<ClassId> {
        self.check_sight_of(ty, name)?;
        match (self.types[ty], self.classes.root) {
            (Type::Class(class), _) => Ok(class),
            (Type::Array(_), Some(root)) => Ok(root),
            _ => self.refuse(
                name.span,
                format!("this gives {}, which has no member `{}`", self.shown(ty), self.text(name)),
            ),
        }
    }

    /// Whether the language has a standard library of which the prelude is only a part.
    pub(crate) fn lacks_some_library(&self) -> bool {
        !self.rules.unsupported_classes.is_empty()
    }

    pub(super) fn no_member(&self, ty: Ty, name: Token, noun: &str, space: Space) -> Diagnostic {
        let text = self.text(name);
        let fault = error(name.span, format!("{} has no {noun} `{text}`", self.shown(ty)));
        let Type::Class(class) = self.types[ty] else { return fault };
        let fault = fault.suggest(text, self.classes.member_names(class, space));
        let is_of_library = self.surface.files[self.classes[class].file].is_prelude;
        if fault.hints.is_empty() && is_of_library && self.lacks_some_library() {
            return fault.note("if the language's standard library has it, it is not supported");
        }
        fault
    }

    /// The object that a method or a constructor runs on. `what` is the word that needs it.
    pub(crate) fn this(&mut self, span: Span, what: &str) -> Checked {
        let (Some(this), Some(class)) = (self.context.this, self.context.class) else {
            return self.refuse(
                span,
                format!("`{what}` needs an object, and this code is {}", self.word("static")),
            );
        };
        if self.context.is_before_construction {
            return self
                .refuse(span, format!("`{what}` cannot be used before the object is constructed"));
        }
        let object = self.kernel.get(this);
        Ok(Value::new(self.kernel.present(object), self.classes[class].ty))
    }
}
