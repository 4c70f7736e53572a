//! The surface: programs as their authors wrote them, in any language that is made from a grammar.
//!
//! A grammar builds a [`Tree`] of the [`nodes`], and declares the [`Rules`] of its language. The
//! checker elaborates both into the kernel, which is all that later stages know. Unlike the kernel,
//! the surface grows: nodes and rules are saved by name, and every list of them may gain members.

#![forbid(unsafe_code)]

pub mod literals;
pub mod nodes;
mod outline;
pub mod rules;
pub mod schema;
mod tree;

use serde::{Deserialize, Serialize};

pub use rules::Rules;
pub use tree::{Builder, Child, Id, Name, Token, Tree};

/// A whole program, with all that gives it a meaning.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Surface {
    /// The nodes of all the files.
    pub tree: Tree,
    /// The main file, the program's other files, and then what it names of the prelude.
    pub files: Vec<File>,
    /// As the grammar declares them.
    pub rules: Vec<rules::Declaration>,
    /// The name and the text of each token of the grammar that is one fixed word. A message takes
    /// the language's word for `null`, `this` and their kin from the token of that name.
    pub words: Vec<(String, String)>,
    /// Empty until the program is checked.
    pub findings: Findings,
}

/// One file of a program or of its prelude.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct File {
    /// For messages, and for the rule that names a file after its class.
    pub path: String,
    /// Its whole content.
    pub root: Id<nodes::Program>,
    /// The nodes of a prelude have empty spans, unless the prelude itself is being checked.
    pub is_prelude: bool,
}

impl File {
    /// A file whose nodes are in the tree of its [`Surface`].
    pub fn new(path: impl Into<String>, root: Id<nodes::Program>, is_prelude: bool) -> File {
        File { path: path.into(), root, is_prelude }
    }
}

/// A name that a grammar supplies as a literal token, and that its language must so declare.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Supplied {
    /// `exp.call`, `exp.variable`, `exp.native` or `type.named`.
    pub node: String,
    /// The parts of a path are joined by dots.
    pub name: String,
    /// Where the grammar writes it.
    pub span: etape_lexer::Span,
}

impl Supplied {
    /// The `name` that is given to a `node`.
    pub fn new(node: String, name: String, span: etape_lexer::Span) -> Supplied {
        Supplied { node, name, span }
    }
}

/// What the checker found, in the language's own words.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Findings {
    /// The distinct types.
    pub types: Vec<String>,
    /// For each node that has a type, by rising node: its index, and that of the type.
    pub typed_nodes: Vec<(u32, u32)>,
    /// The declarations of the program, as `etape types` prints them.
    pub signature: String,
    /// For a program that is well typed but cannot start: a place, and what it would need.
    pub missing_entry: Option<(etape_lexer::Span, String)>,
}

impl Surface {
    /// Checks a program that was loaded from a file, and numbers its kinds of nodes as this release
    /// does. `holds` tells whether a span lies in the source.
    pub fn validate(
        &mut self,
        holds: &dyn Fn(etape_lexer::Span) -> bool,
    ) -> Result<(), &'static str> {
        let roots: Vec<_> = self.files.iter().map(|file| file.root).collect();
        self.tree.validate(&roots, holds)?;
        if roots.is_empty() {
            return Err("it has no file");
        }
        Rules::new(&self.rules).map_err(|_| "its rules are ill formed")?;
        let Findings { types, typed_nodes, missing_entry, .. } = &self.findings;
        if typed_nodes.iter().any(|&(_, ty)| ty as usize >= types.len()) {
            return Err("a type is missing");
        }
        if missing_entry.as_ref().is_some_and(|&(place, _)| !holds(place)) {
            return Err("a place lies outside its source");
        }
        Ok(())
    }
}
