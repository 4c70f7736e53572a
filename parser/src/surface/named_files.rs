//! Finds the files of a program from its main one, in a language with the rule `file_extension`.

use etape_lexer::Source;
use etape_surface::nodes::{Exp, Import, Item, Program, Type};
use etape_surface::{Id, Token, Tree};
use rustc_hash::FxHashSet;

use super::scopes::Scopes;
use super::{Draft, Input, Reader, Role};
use crate::Syntax;

/// A qualified name with more parts than this goes on with fields.
const LONGEST_PATH: usize = 32;

/// The names of a package, and perhaps then that of a class.
type Path = Vec<String>;

/// Adds to `source`, which is a main file, the files of the classes that it names, and of those
/// that they name in turn.
///
/// `read` is given a path from the folder of the main file, with `/` between its parts, and gives
/// that file if there is one. For a name such as `*.java` it gives any file of the folder with that
/// extension. A file that does not parse is added too, for its stage to refuse.
pub fn add_named_files<E>(
    syntax: &Syntax,
    source: &mut Source,
    read: &mut dyn FnMut(&str) -> Result<Option<Source>, E>,
) -> Result<(), E> {
    let Some(reader) = syntax.surface_reader() else { return Ok(()) };
    let Some(extension) = &reader.rules.file_extension else { return Ok(()) };
    let Some(main) = Names::of(&reader, source) else { return Ok(()) };
    let mut search = Search {
        reader: &reader,
        extension,
        main_package: main.package.clone(),
        source,
        read,
        found: FxHashSet::default(),
        absent: FxHashSet::default(),
        pending: Vec::new(),
    };
    search.add(main);
    let mut imported = Vec::new();
    loop {
        if let Some(names) = search.pending.pop() {
            search.follow(&names)?;
            imported.extend(names.imported_packages);
        } else if let Some(package) = imported.pop() {
            search.find_witness(&package)?;
        } else {
            break;
        }
    }
    Ok(())
}

struct Search<'a, E> {
    reader: &'a Reader<'a>,
    extension: &'a str,
    main_package: Path,
    source: &'a mut Source,
    read: &'a mut dyn FnMut(&str) -> Result<Option<Source>, E>,
    /// The classes that the files so far declare, or are named after.
    found: FxHashSet<Path>,
    absent: FxHashSet<Path>,
    pending: Vec<Names>,
}

impl<E> Search<'_, E> {
    fn add(&mut self, names: Names) {
        self.found.extend(names.classes.iter().map(|class| within(&names.package, class)));
        self.pending.push(names);
    }

    fn follow(&mut self, names: &Names) -> Result<(), E> {
        for class in names.imported_classes.iter().chain(&names.owners_of_members) {
            self.find(class)?;
        }
        for path in &names.used {
            if self.find_simple(&path[0], names)? {
                continue;
            }
            for length in 2..=path.len() {
                if self.find(&path[..length])? {
                    break;
                }
            }
        }
        Ok(())
    }

    /// Adds a file of a package that has none so far, to show that the package exists.
    fn find_witness(&mut self, package: &[String]) -> Result<(), E> {
        let is_in_it = |class: &Path| class.split_last().is_some_and(|(_, home)| home == package);
        if !self.found.iter().any(is_in_it) && !self.find(package)? {
            self.find(&within(package, &"*".to_owned()))?;
        }
        Ok(())
    }

    /// Whether a name is that of a class in the file that has `names`.
    fn find_simple(&mut self, name: &String, names: &Names) -> Result<bool, E> {
        let is_imported = names.imported_classes.iter().any(|class| class.last() == Some(name));
        if is_imported || self.find(&within(&names.package, name))? {
            return Ok(true);
        }
        // Each package is tried, since a name that two of them have is an error.
        let mut is_found = false;
        for package in &names.imported_packages {
            is_found |= self.find(&within(package, name))?;
        }
        Ok(is_found)
    }

    /// Whether there is such a class. Its file is added the first time.
    fn find(&mut self, class: &[String]) -> Result<bool, E> {
        if self.found.contains(class) || self.absent.contains(class) {
            return Ok(self.found.contains(class));
        }
        let is_found = self.is_in_prelude(class) || self.add_file_of(class)?;
        if is_found {
            self.found.insert(class.to_vec());
        } else {
            self.absent.insert(class.to_vec());
        }
        Ok(is_found)
    }

    fn is_in_prelude(&self, class: &[String]) -> bool {
        let name = self.file_name(class);
        let is_its_file = |&(path, _): &(&str, &str)| std::path::Path::new(path).ends_with(&name);
        class.len() > 1 && self.reader.prelude.iter().any(is_its_file)
    }

    fn add_file_of(&mut self, class: &[String]) -> Result<bool, E> {
        // A grammar may let a name hold anything, but a name must not lead out of its folder.
        let is_plain = |name: &String| !name.is_empty() && !name.contains(['/', '\\', '.', ':']);
        let Some((_, package)) = class.split_last().filter(|_| class.iter().all(is_plain)) else {
            return Ok(false);
        };
        let pairs = package.iter().zip(&self.main_package);
        let shared = pairs.take_while(|(theirs, ours)| theirs == ours).count();
        let path =
            "../".repeat(self.main_package.len() - shared) + &self.file_name(&class[shared..]);
        let Some(file) = (self.read)(&path)? else { return Ok(false) };
        self.source.add_file(&file);
        if let Some(names) = Names::of(self.reader, &file) {
            self.add(names);
        }
        Ok(true)
    }

    fn file_name(&self, class: &[String]) -> String {
        format!("{}.{}", class.join("/"), self.extension)
    }
}

fn within(package: &[String], class: &String) -> Path {
    package.iter().chain([class]).cloned().collect()
}

/// What one file declares and names.
#[derive(Default)]
struct Names {
    package: Path,
    classes: Vec<String>,
    imported_classes: Vec<Path>,
    imported_packages: Vec<Path>,
    /// The classes whose members it imports.
    owners_of_members: Vec<Path>,
    /// The paths that may be a class, or start with one. None is empty.
    used: Vec<Path>,
}

impl Names {
    /// There are none if the file is refused.
    fn of(reader: &Reader<'_>, file: &Source) -> Option<Names> {
        let (tokens, errors) = reader.tables.scan(&file.text);
        let mut draft = Draft { errors, ..Draft::default() };
        let input =
            Input { path: &file.name, text: &file.text, tokens: &tokens, role: Role::Program };
        reader.add_file(&input, &mut draft);
        let root = draft.files.first().filter(|_| draft.errors.is_empty())?.root;
        let tree = draft.builder.tree();
        let mut names = Names { used: used_paths(tree), ..Names::default() };
        if let Program::Unit { package, imports, .. } = tree.get(root) {
            names.package = texts(tree, &package);
            imports.into_iter().for_each(|import| names.add_import(tree, import));
        }
        for item in tree.all::<Item>() {
            if let Item::Class { name, .. } | Item::Interface { name, .. } = tree.get(item) {
                names.classes.push(tree.text(name).to_owned());
            }
        }
        Some(names)
    }

    fn add_import(&mut self, tree: &Tree, import: Id<Import>) {
        match tree.get(import) {
            Import::Class { path } => self.imported_classes.push(texts(tree, &path)),
            Import::Package { path } => self.imported_packages.push(texts(tree, &path)),
            Import::Members { path } => self.owners_of_members.push(texts(tree, &path)),
            Import::Member { mut path } => {
                path.pop();
                self.owners_of_members.push(texts(tree, &path));
            }
            _ => {}
        }
    }
}

/// The written types, and what stands before a dot unless a variable of that name is in scope.
fn used_paths(tree: &Tree) -> Vec<Path> {
    let scopes = Scopes::of(tree);
    let types = tree.all::<Type>().filter_map(|written| match tree.get(written) {
        Type::Named { path } if !path.is_empty() => Some(path),
        _ => None,
    });
    let qualifiers = tree.all::<Exp>().filter_map(|exp| match tree.get(exp) {
        Exp::Field { of: qualifier, .. } | Exp::Invoke { on: qualifier, .. } => {
            dotted_name(tree, qualifier).filter(|path| !scopes.has_variable(path[0]))
        }
        _ => None,
    });
    let mut paths: Vec<Path> = types.chain(qualifiers).map(|path| texts(tree, &path)).collect();
    paths.sort_unstable();
    paths.dedup();
    paths
}

/// The names of `a.b.c`.
fn dotted_name(tree: &Tree, mut exp: Id<Exp>) -> Option<Vec<Token>> {
    let mut names = Vec::new();
    while names.len() < LONGEST_PATH {
        match tree.get(exp) {
            Exp::Field { of, name } => {
                names.push(name);
                exp = of;
            }
            Exp::Variable { name } => {
                names.push(name);
                names.reverse();
                return Some(names);
            }
            _ => return None,
        }
    }
    None
}

fn texts(tree: &Tree, tokens: &[Token]) -> Path {
    tokens.iter().map(|&token| tree.text(token).to_owned()).collect()
}
