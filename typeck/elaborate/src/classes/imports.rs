//! The package of a file, and what it imports.

use etape_surface::nodes::{Import, Program};
use etape_surface::{Id, Token};
use rustc_hash::FxHashMap;

use super::ClassId;
use super::names::PERHAPS_UNSUPPORTED;
use crate::checker::{Checked, Checker, error};
use crate::modifiers::{Modifiers, Word};
use crate::scope::Space;

/// What one file sees of the others.
#[derive(Default)]
pub(super) struct Imports {
    pub(super) package: String,
    pub(super) classes: FxHashMap<String, ClassId>,
    pub(super) packages: Vec<String>,
    /// Classes whose static members it takes: the one that is named, or else all.
    pub(super) members: Vec<(ClassId, Option<Token>)>,
}

impl Imports {
    pub(super) fn qualified(&self, name: &str) -> String {
        if self.package.is_empty() { name.to_owned() } else { format!("{}.{name}", self.package) }
    }
}

impl Checker<'_> {
    pub(super) fn package_of(&self, file: usize) -> Imports {
        let package = match self.tree.get(self.surface.files[file].root) {
            Program::Unit { package, .. } => self.dotted(&package),
            _ => String::new(),
        };
        Imports { package, packages: self.rules.implicit_imports.clone(), ..Imports::default() }
    }

    pub(super) fn dotted(&self, path: &[Token]) -> String {
        path.iter().map(|&name| self.key(name)).collect::<Vec<_>>().join(".")
    }

    /// A class stands for a package too, since it could have classes in it.
    fn knows_package(&self, package: &str) -> bool {
        self.classes.imports.iter().any(|imports| imports.package == package)
            || self.classes.by_full_name.contains_key(package) && package.contains('.')
            || self.is_of_library(package)
    }

    fn is_of_library(&self, package: &str) -> bool {
        let is_in_it =
            |class: &String| class.rsplit_once('.').is_some_and(|(home, _)| home == package);
        self.rules.unsupported_classes.iter().any(is_in_it)
    }

    /// A package cannot have the full name of a class, or be inside one that has.
    pub(super) fn check_package(&mut self, file: usize) {
        let Program::Unit { package, .. } = self.tree.get(self.surface.files[file].root) else {
            return;
        };
        if let Some(last) = package.last()
            && !self.is_in_prelude()
            && self.is_of_library(&self.dotted(&package))
        {
            self.report(error(
                last.span,
                "a program cannot add to a package of the standard library",
            ));
        }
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
            let is_offered = |modifiers: Modifiers| {
                modifiers.has(Word::Static) && self.may_use(class, modifiers, None)
            };
            let has_field = self
                .fields_named(class, &name)
                .iter()
                .any(|&field| is_offered(self.classes[field].modifiers));
            let has_method = self
                .methods_named(class, &name)
                .iter()
                .any(|&method| is_offered(self[method].modifiers));
            if !has_field && !has_method {
                self.report(self.no_member(
                    self.classes[class].ty,
                    member,
                    "static member for this file to import, named",
                    Space::Functions,
                ));
            }
        }
    }
}
