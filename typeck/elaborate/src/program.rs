//! A whole program: the order in which its parts are checked, and where it starts.

use etape_ast::Typed;
use etape_lexer::{Diagnostic, Phase, Span};
use etape_surface::nodes::{Item, Program};
use etape_surface::{Findings, Id, Supplied};
use rustc_hash::FxHashMap;

use crate::blocks::Steps;
use crate::checker::{Checked, Checker};
use crate::functions::FunctionId;
use crate::kernel::{self, Code, Step};
use crate::modifiers::Word;
use crate::scope::{Entity, Space};
use crate::types::{INT, Type, VOID};

impl Checker<'_> {
    pub(crate) fn program(mut self) -> Result<(Typed, Findings), Vec<Diagnostic>> {
        let mut steps = self.declare_prelude();
        self.scope.open();
        steps.extend(self.top_level(false));
        self.check_classes(false);
        self.context.file = 0;
        let (entry, missing_entry) = match self.entry() {
            Ok(entry) => (entry, None),
            Err(missing) => (None, Some(missing)),
        };
        let main = if self.errors.is_empty() { self.start(steps, entry).ok() } else { None };
        // What the program declares must not hide anything from the prelude.
        self.scope.close();
        if main.is_some() {
            self.complete_dispatch();
        }
        let Some(main) = main.filter(|_| self.errors.is_empty()) else { return Err(self.errors) };

        let main = self.with_literal_table(main);
        self.lay_out_fields();
        let mut findings = self.findings();
        findings.missing_entry = missing_entry;
        let own =
            self.functions.iter().filter(|function| !self.surface.files[function.file].is_prelude);
        let own: Vec<_> = own.filter_map(|function| function.routine).collect();
        let has_code = |routine: &kernel::RoutineId| {
            let routine = &self.kernel.routines[routine.index()];
            routine.body.is_some() && !routine.is_nested
        };
        let kept: Vec<_> = own.into_iter().filter(has_code).collect();
        Ok((self.kernel.write(main, &kept), findings))
    }

    /// Checks a language, for its author.
    pub(crate) fn language(mut self, supplied: &[Supplied]) -> Vec<Diagnostic> {
        self.declare_prelude();
        self.check_classes(true);
        if self.errors.is_empty() {
            self.check_support_class();
        }
        for Supplied { node, name, span, .. } in supplied {
            let (is_known, noun) = match node.as_str() {
                "exp.native" => (crate::values::is_native(name), "native"),
                "type.named" => (self.knows_type(name), "type"),
                "exp.call" if self.classes.root.is_none() => {
                    (self.look_up(Space::Functions, name).is_some(), "function")
                }
                _ => continue,
            };
            if !is_known {
                let message = format!("the language has no {noun} `{name}`");
                self.report(Diagnostic::error(Phase::Grammar, message).at(*span, ""));
            }
        }
        self.errors
    }

    fn knows_type(&self, name: &str) -> bool {
        self.look_up(Space::Types, name).is_some()
            || self.rules.inferred_type.as_deref() == Some(name)
            || self.classes.has_simple_name(name.rsplit('.').next().unwrap_or(name))
    }

    /// Opens the scope of the language itself. Gives the steps that start its prelude.
    fn declare_prelude(&mut self) -> Vec<Step> {
        self.scope.open();
        let named: Vec<_> = self.types.named().map(|(name, ty)| (name.to_owned(), ty)).collect();
        for (name, ty) in named {
            self.bind(&name, Span::default(), Entity::Type(ty));
        }
        self.declare_classes();
        self.top_level(true)
    }

    pub(crate) fn items_of(&self, file: usize) -> Vec<Id<Item>> {
        match self.tree.get(self.surface.files[file].root) {
            Program::Script { items } | Program::Unit { items, .. } => items,
            _ => Vec::new(),
        }
    }

    /// Checks what stands outside the classes, in the prelude or in the program.
    fn top_level(&mut self, is_prelude: bool) -> Vec<Step> {
        let mut steps = Steps { is_top: true, ..Steps::default() };
        for file in 0..self.surface.files.len() {
            if self.surface.files[file].is_prelude == is_prelude {
                self.context.file = file;
                let items = self.items_of(file);
                self.items(&items, &mut steps);
                self.context.thrown.clear();
                if self.errors.is_empty() {
                    self.check_flow_of_items(&items);
                }
            }
        }
        steps.finish()
    }

    /// The main body.
    fn start(&mut self, mut steps: Vec<Step>, entry: Option<FunctionId>) -> Checked<Code> {
        if let Some(entry) = entry {
            // No line of the program calls its entry, so a list of calls ends there.
            let call = self.at(Span::default(), |checker| checker.call_entry(entry))?;
            steps.push(Step::Do(call));
        }
        let main = self.kernel.commands(steps);
        self.catch_all(main)
    }

    /// A script has none. The error is a place, and what the program would need.
    fn entry(&self) -> Result<Option<FunctionId>, (Span, String)> {
        let root = self.surface.files[0].root;
        let Program::Unit { .. } = self.tree.get(root) else { return Ok(None) };
        let file = self.tree.span(root);
        let name = self.rules.entry.clone().unwrap_or_default();
        let mut candidates = match self.look_up(Space::Functions, &name).map(|found| &found.entity)
        {
            Some(Entity::Functions(functions)) => functions.clone(),
            _ => Vec::new(),
        };
        candidates.extend(self.classes.methods_in_file(0, &self.folded(&name)));
        if let Some(&entry) = candidates.iter().find(|&&function| self.can_start(function)) {
            return Ok(Some(entry));
        }
        let place =
            candidates.first().map_or(Span::new(file.start, file.start), |&first| self[first].span);
        let hint = match self.classes.string {
            Some(string) => {
                let [public, fixed, void] =
                    ["public", "static", "void"].map(|word| self.word(word));
                let string = &self.classes[string].name;
                format!(
                    "a class of its main file needs a `{public} {fixed} {void}` method `{name}` that takes a `{string}[]`"
                )
            }
            None => format!("it needs a function `{name}` with no parameter"),
        };
        Err((place, hint))
    }

    /// Where strings are objects, the entry takes an array of them. Otherwise it takes nothing.
    fn can_start(&self, function: FunctionId) -> bool {
        let function = &self[function];
        let Some(string) = self.classes.string else {
            return function.parameters.is_empty() && !function.has_this();
        };
        let is_arguments = |ty| self.types[ty] == Type::Array(self.classes[string].ty);
        let is_open = function.owner.is_none() || function.modifiers.has(Word::Public);
        matches!(&function.parameters[..], [only] if is_arguments(only.ty))
            && function.result == VOID
            && is_open
            && !function.has_this()
    }

    /// An entry that gives an integer gives the exit code.
    fn call_entry(&mut self, entry: FunctionId) -> Checked<Code> {
        let mut arguments = Vec::new();
        if !self[entry].parameters.is_empty() {
            arguments.push(self.support("arguments", Vec::new())?.code);
        }
        let call = self.call_directly(entry, arguments);
        if self[entry].result != INT || self.kernel.type_of(call) != kernel::INT {
            return Ok(call);
        }
        Ok(self.kernel.primitive("exit", [call], kernel::UNIT))
    }

    fn findings(&mut self) -> Findings {
        let mut findings = Findings::default();
        let mut numbers = FxHashMap::default();
        for (node, ty) in (0..).zip(&self.node_types) {
            let Some(ty) = *ty else { continue };
            let number = *numbers.entry(ty).or_insert_with(|| {
                findings.types.push(self.text_of(ty));
                findings.types.len() as u32 - 1
            });
            findings.typed_nodes.push((node, number));
        }
        findings.signature = std::mem::take(&mut self.signature);
        findings
    }
}
