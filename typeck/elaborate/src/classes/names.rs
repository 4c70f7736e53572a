//! Packages and imports: which class a name means, and what stands before a dot.

use etape_lexer::{Diagnostic, Span};
use etape_surface::nodes::{Exp, Import, Program};
use etape_surface::{Id, Token};
use rustc_hash::FxHashMap;

use super::ClassId;
use crate::checker::{Checked, Checker, Reported, Value, error};
use crate::modifiers::{Access, Modifiers, Word};
use crate::scope::Space;
use crate::types::{Ty, Type};

const PERHAPS_UNSUPPORTED: &str =
    "if it belongs to the language's standard library, it is not supported";

/// What one file sees of the others.
#[derive(Default)]
pub(super) struct Imports {
    package: String,
    classes: FxHashMap<String, ClassId>,
    packages: Vec<String>,
    /// Classes whose static members it takes: the one that is named, or else all.
    pub(super) members: Vec<(ClassId, Option<Token>)>,
}

impl Imports {
    pub(super) fn qualified(&self, name: &str) -> String {
        if self.package.is_empty() { name.to_owned() } else { format!("{}.{name}", self.package) }
    }
}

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
    pub(super) fn package_of(&self, file: usize) -> Imports {
        let package = match self.tree.get(self.surface.files[file].root) {
            Program::Unit { package, .. } => self.dotted(&package),
            _ => String::new(),
        };
        Imports { package, packages: self.rules.implicit_imports.clone(), ..Imports::default() }
    }

    fn dotted(&self, path: &[Token]) -> String {
        path.iter().map(|&name| self.key(name)).collect::<Vec<_>>().join(".")
    }

    /// A class stands for a package too, since it could have classes in it.
    fn knows_package(&self, package: &str) -> bool {
        let is_in_it =
            |class: &String| class.rsplit_once('.').is_some_and(|(home, _)| home == package);
        self.classes.imports.iter().any(|imports| imports.package == package)
            || self.classes.by_full_name.contains_key(package) && package.contains('.')
            || self.rules.unsupported_classes.iter().any(is_in_it)
    }

    /// A package cannot have the full name of a class, or be inside one that has.
    pub(super) fn check_package(&mut self, file: usize) {
        let Program::Unit { package, .. } = self.tree.get(self.surface.files[file].root) else {
            return;
        };
        for length in 2..=package.len() {
            let name = self.dotted(&package[..length]);
            if self.classes.by_full_name.contains_key(&name) {
                self.report(error(
                    package[length - 1].span,
                    format!("`{name}` is a class, so it cannot be a package too"),
                ));
            }
        }
    }

    /// Other files find a public class by the name of its file. The main file may have any name.
    pub(super) fn check_file_name(&mut self, class: Token, file: usize) {
        let Some(extension) = &self.rules.file_extension else { return };
        let wanted = format!("{}.{extension}", self.text(class));
        let found = &self.surface.files[file];
        let name = found.path.rsplit(['/', '\\']).next().unwrap_or_default();
        if file > 0 && !found.is_prelude && self.folded(name) != self.folded(&wanted) {
            let message = format!(
                "`{}` is {}, so its file must be named `{wanted}`",
                self.text(class),
                self.word("public")
            );
            self.report(error(class.span, message));
        }
    }

    pub(super) fn resolve_imports(&mut self, file: usize) {
        let Program::Unit { imports, .. } = self.tree.get(self.surface.files[file].root) else {
            return;
        };
        for import in imports {
            self.resolve_import(import, file).ok();
        }
    }

    fn resolve_import(&mut self, import: Id<Import>, file: usize) -> Checked<()> {
        match self.tree.get(import) {
            Import::Package { path } => {
                let package = self.dotted(&path);
                if !self.is_in_prelude() && !self.knows_package(&package) {
                    let fault =
                        error(self.tree.span(import), format!("there is no package `{package}`"));
                    return Err(self.report(fault.note(PERHAPS_UNSUPPORTED)));
                }
                self.classes.imports[file].packages.push(package);
            }
            // The prelude is loaded only as far as it is used.
            Import::Class { path }
                if self.is_in_prelude()
                    && !self.classes.by_full_name.contains_key(&self.dotted(&path)) => {}
            Import::Class { path } => {
                let class = self.class_in_package(&path)?;
                let name = self.folded(&self.classes[class].name);
                let imports = &self.classes.imports[file];
                let own = self.classes.by_full_name.get(&imports.qualified(&name));
                let rival = own
                    .filter(|&&own| self.classes[own].file == file)
                    .or(imports.classes.get(&name));
                if rival.is_some_and(|&rival| rival != class) {
                    return self.refuse(
                        self.tree.span(import),
                        format!("this file has another class `{name}` already"),
                    );
                }
                self.classes.imports[file].classes.insert(name, class);
            }
            Import::Members { path } => {
                let class = self.class_in_package(&path)?;
                self.classes.imports[file].members.push((class, None));
            }
            Import::Member { mut path } => {
                let member = path.pop();
                let class = self.class_in_package(&path)?;
                self.classes.imports[file].members.push((class, member));
            }
            _ => {}
        }
        Ok(())
    }

    pub(super) fn check_imported_members(&mut self, file: usize) {
        for (class, member) in self.classes.imports[file].members.clone() {
            let Some(member) = member else { continue };
            let name = self.key(member);
            let has_field = self
                .fields_named(class, &name)
                .iter()
                .any(|&field| self.classes[field].is_static());
            if !has_field
                && self.methods_named(class, &name).iter().all(|&method| self[method].has_this())
            {
                self.report(self.no_member(
                    self.classes[class].ty,
                    member,
                    "static member",
                    Space::Functions,
                ));
            }
        }
    }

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

    fn class_in_package(&mut self, path: &[Token]) -> Checked<ClassId> {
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

    /// Whether the code that is being checked may use a member of `owner`, on an object of the class
    /// `through` if it is not static.
    pub(super) fn may_use(
        &self,
        owner: ClassId,
        modifiers: Modifiers,
        through: Option<ClassId>,
    ) -> bool {
        let here = self.context.class;
        match modifiers.access() {
            Access::Public => true,
            Access::Private => here == Some(owner),
            Access::Package => self.is_in_package_of(owner),
            _ if self.is_in_package_of(owner) && !self.rules.protected_excludes_package => true,
            Access::Protected => here.is_some_and(|here| {
                let is_own_object =
                    through.is_none_or(|through| self.classes.inherits(through, here));
                self.classes.inherits(here, owner) && (modifiers.has(Word::Static) || is_own_object)
            }),
        }
    }

    pub(super) fn refuse_access<T>(
        &mut self,
        span: Span,
        what: &str,
        owner: ClassId,
        modifiers: Modifiers,
    ) -> Checked<T> {
        let owner = self.classes.shown_name(owner);
        let message = match modifiers.access() {
            Access::Private => format!("{what} is {} in `{owner}`", self.word("private")),
            Access::Protected => format!("{what} is {} in `{owner}`", self.word("protected")),
            _ => format!(
                "{what} is not {}, so only the package of `{owner}` can use it",
                self.word("public")
            ),
        };
        self.refuse(span, message)
    }

    /// Whether `heir` inherits a member that `owner` declares with these modifiers.
    pub(super) fn is_inherited(&self, heir: ClassId, owner: ClassId, modifiers: Modifiers) -> bool {
        match modifiers.access() {
            _ if heir == owner => true,
            Access::Private => false,
            Access::Package => {
                self.share_package(self.classes[heir].file, self.classes[owner].file)
            }
            _ => true,
        }
    }

    /// The same, where a class of another package between the two stops a member of the package.
    pub(super) fn is_passed_down(
        &self,
        heir: ClassId,
        owner: ClassId,
        modifiers: Modifiers,
    ) -> bool {
        let mut below = self.classes.lineage(heir).take_while(|&class| class != owner);
        below.all(|class| self.is_inherited(class, owner, modifiers))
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
