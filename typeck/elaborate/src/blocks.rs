//! Blocks, and the variables that they declare.

use etape_surface::nodes::{self, Declarator, Exp, Item};
use etape_surface::{Id, Token};

use crate::checker::{Checked, Checker, Reported, Value, error};
use crate::kernel::{Step, Storage};
use crate::modifiers::Word;
use crate::scope::{Change, Entity, Space, Variable, VariableId};
use crate::types::{FAULTY, NULL, Ty, VOID};
use crate::values::{Place, Site};

/// The code of a block, as its items are checked.
///
/// Its functions become one row of the kernel, so that any may call any other. A variable that is
/// declared after the first of them is made before the row, and gets its value where it stands.
#[derive(Default)]
pub(crate) struct Steps {
    /// What comes before the row.
    pub(crate) early: Vec<Step>,
    pub(crate) row: Vec<crate::kernel::RoutineId>,
    pub(crate) late: Vec<Step>,
    pub(crate) is_past_row: bool,
    /// Its variables are globals, and its functions are not nested.
    pub(crate) is_top: bool,
    /// The functions that have been announced, and have no body yet.
    pub(crate) announced: Vec<crate::functions::FunctionId>,
}

impl Steps {
    pub(crate) fn push(&mut self, step: Step) {
        if self.is_past_row { &mut self.late } else { &mut self.early }.push(step);
    }

    pub(crate) fn finish(mut self) -> Vec<Step> {
        if !self.row.is_empty() {
            self.early.push(Step::Routines(self.row));
        }
        self.early.append(&mut self.late);
        self.early
    }
}

impl Checker<'_> {
    pub(crate) fn block(&mut self, items: &[Id<Item>], result: Option<Id<Exp>>) -> Checked {
        self.in_block(|checker| checker.block_in_scope(items, result))
    }

    /// The same, in the scope that is open.
    pub(crate) fn block_in_scope(
        &mut self,
        items: &[Id<Item>],
        result: Option<Id<Exp>>,
    ) -> Checked {
        let mut steps = Steps::default();
        self.items(items, &mut steps);
        let Some(result) = result else {
            return Ok(Value::new(self.kernel.commands(steps.finish()), VOID));
        };
        let value = self.exp(result)?;
        Ok(Value::new(self.kernel.block(steps.finish(), value.code), value.ty))
    }

    /// Checks each item, whatever the faults of those before it.
    pub(crate) fn items(&mut self, items: &[Id<Item>], steps: &mut Steps) {
        let tree = self.tree;
        let sort = |item: &Id<Item>| tree.kind(item.index()).alternative;
        let are_one_row = |one: &Id<Item>, next: &Id<Item>| match (sort(one), sort(next)) {
            ("type", "type") => self.rules.adjacent_types_are_recursive,
            ("function", "function") => self.rules.adjacent_functions_are_recursive,
            _ => false,
        };
        let rows: Vec<&[Id<Item>]> = items.chunk_by(are_one_row).collect();

        // For a function to be seen from the start, the types that it names must be so too.
        let is_hoisted =
            |row: &&[Id<Item>]| self.rules.functions_in_any_order && sort(&row[0]) == "type";
        let (types, mut rows): (Vec<_>, Vec<_>) = rows.into_iter().partition(is_hoisted);
        types.into_iter().for_each(|row| self.type_row(row));
        let mut declared = std::collections::VecDeque::new();
        if self.rules.functions_in_any_order {
            for row in rows.iter().filter(|row| sort(&row[0]) == "function") {
                declared.push_back(self.declare_functions(row, steps));
            }
        }

        // A program that starts at an entry has set all its globals by then, so functions see them all.
        let sees_all =
            self.rules.functions_in_any_order && steps.is_top && self.rules.entry.is_some();
        if sees_all {
            rows.sort_by_key(|row| sort(&row[0]) == "function");
        }
        for row in rows {
            self.at(tree.span(row[0]), |checker| match tree.get(row[0]) {
                Item::Type { .. } => checker.type_row(row),
                Item::Function { .. } => {
                    let functions = declared.pop_front();
                    for function in
                        functions.unwrap_or_else(|| checker.declare_functions(row, steps))
                    {
                        checker.define_function(function);
                    }
                }
                _ => checker.item(row[0], steps),
            });
        }
        self.report_missing_bodies(steps);
    }

    pub(crate) fn item(&mut self, item: Id<Item>, steps: &mut Steps) {
        match self.tree.get(item) {
            Item::Do { command } => {
                if let Ok(value) = self.effect(command) {
                    steps.push(Step::Do(value.code));
                    if steps.is_top && value.ty != VOID && !self.is_in_prelude() {
                        self.signature += &format!("- : {}\n", self.text_of(value.ty));
                    }
                }
            }
            Item::Variables { .. } => _ = self.declare_variables(item, None, steps),
            Item::Constants { declarators } => self.declare_constants(&declarators),
            // Classes are declared before anything else.
            Item::Class { .. } | Item::Interface { .. } if steps.is_top => {}
            _ => _ = self.report(error(self.tree.span(item), "this cannot be declared here")),
        }
    }

    fn type_row(&mut self, row: &[Id<Item>]) {
        let mut definitions = Vec::new();
        for &item in row {
            if let Item::Type { name, is } = self.tree.get(item) {
                definitions.push((name, is));
            }
        }
        self.declare_types(&definitions);
        for (name, _) in definitions {
            let binding = self.look_up(Space::Types, self.text(name));
            if let Some(&Entity::Type(ty)) = binding.map(|binding| &binding.entity) {
                let line = format!(
                    "type {} = {}",
                    self.text(name),
                    self.definition_of(ty, self.text(name))
                );
                self.add_to_signature(&line);
            }
        }
    }

    /// Notes a declaration that is outside every function, for `etape types`.
    pub(crate) fn add_to_signature(&mut self, line: &str) {
        if self.context.function.is_none() && self.context.first_depth == 0 && !self.is_in_prelude()
        {
            self.signature += line;
            self.signature.push('\n');
        }
    }

    /// Declares the variables of an `item.variables`. `given` is the value of one that has none
    /// written, such as the variable of a `for_each`.
    pub(crate) fn declare_variables(
        &mut self,
        item: Id<Item>,
        given: Option<(Value, Id<Exp>)>,
        steps: &mut Steps,
    ) -> Vec<VariableId> {
        let Item::Variables { modifiers, of, declarators } = self.tree.get(item) else {
            self.report(error(self.tree.span(item), "a variable must be declared here"));
            return Vec::new();
        };
        // Where there are classes, `static` is a word for their members.
        let allowed: &[Word] =
            if self.classes.root.is_some() { &[Word::Final] } else { &[Word::Final, Word::Static] };
        let modifiers = self.modifiers(&modifiers, allowed, "a variable", self.tree.span(item));
        let base = of.filter(|&of| !self.is_inferred(of)).map(|of| self.written_type(of));
        let mut variables = Vec::new();
        for &declarator in &declarators {
            let Declarator::Declarator { name, shapes, value } = self.tree.get(declarator) else {
                continue;
            };
            if base.is_none() && of.is_some() && (declarators.len() > 1 || !shapes.is_empty()) {
                self.report(error(name.span, "a type is inferred for one plain name at a time"));
            }
            let ty = base.map(|base| base.and_then(|base| self.shaped(base, &shapes, name.span)));
            let first = match (value, &given) {
                (Some(exp), _) => First::Written(exp),
                (None, Some((value, exp))) => First::Given(value.clone(), *exp),
                (None, None) => First::Absent,
            };
            let is_final = modifiers.has(Word::Final);
            let variable = if modifiers.has(Word::Static) && !steps.is_top {
                self.declare_lasting_variable(name, ty, first, is_final, steps)
            } else {
                self.declare_variable(name, ty, first, is_final, steps)
            };
            self.facts.declared.insert(declarator.index(), variable);
            self.note_type(declarator, self.variables[variable.index()].ty);
            variables.push(variable);
        }
        variables
    }

    fn is_inferred(&self, written: Id<nodes::Type>) -> bool {
        let nodes::Type::Named { path } = self.tree.get(written) else { return false };
        matches!(path[..], [name] if self.rules.inferred_type.as_deref() == Some(self.text(name)))
    }

    fn declare_variable(
        &mut self,
        name: Token,
        written: Option<Checked<Ty>>,
        first: First,
        is_final: bool,
        steps: &mut Steps,
    ) -> VariableId {
        let change = match first {
            _ if !is_final => Change::Free,
            First::Absent if self.rules.definite_assignment => Change::Once,
            _ => Change::Never,
        };
        let storage = if steps.is_top { Storage::Global } else { Storage::Local };
        let early = written.filter(|_| self.rules.variables_see_themselves);
        let early = early.map(|ty| self.new_variable(name, ty.unwrap_or(FAULTY), change, storage));

        let value = self.first_value(name, written, first);
        let ty = written.unwrap_or(value.as_ref().map(|value| value.ty).map_err(|&fault| fault));
        let id =
            early.unwrap_or_else(|| self.new_variable(name, ty.unwrap_or(FAULTY), change, storage));
        let Ok(value) = value else { return id };
        self.add_to_signature(&format!("{} : {}", self.text(name), self.text_of(value.ty)));

        let variable = &mut self.variables[id.index()];
        variable.constant = value.constant.filter(|_| change == Change::Never);
        let var = variable.var;
        let is_own_value = self.facts.mentioned.contains(&id);
        let is_made_early = is_own_value || (steps.is_past_row && !steps.is_top);
        if is_made_early {
            // An aggregate keeps its place, since its own value or a later case may lead to it.
            let blank = self.blank(value.ty);
            let made = if steps.is_top {
                Step::Do(self.kernel.set(var, blank))
            } else {
                Step::Let(var, blank)
            };
            steps.early.push(made);
            let place = Place::new(value.ty, Site::Variable(var));
            if let Ok(store) = self.store(&place, value.code) {
                steps.push(Step::Do(store));
            }
        } else if steps.is_top {
            steps.push(Step::Do(self.kernel.set(var, value.code)));
        } else {
            steps.push(Step::Let(var, value.code));
        }
        id
    }

    /// A global that only its block can name. It gets its value when that block first reaches it.
    fn declare_lasting_variable(
        &mut self,
        name: Token,
        written: Option<Checked<Ty>>,
        first: First,
        is_final: bool,
        steps: &mut Steps,
    ) -> VariableId {
        let mut first_time = Steps { is_top: true, ..Steps::default() };
        let variable = self.declare_variable(name, written, first, is_final, &mut first_time);
        let flag_name = format!("{}.is_set", self.text(name));
        let is_set = self.kernel.variable(&flag_name, crate::kernel::BOOL, Storage::Global);
        let yes = self.kernel.bool(true);
        first_time.push(Step::Do(self.kernel.set(is_set, yes)));
        let start = self.kernel.commands(first_time.finish());
        let was_set = self.kernel.get(is_set);
        let is_new = self.kernel.not(was_set);
        steps.push(Step::Do(self.kernel.when(is_new, start)));
        variable
    }

    fn first_value(&mut self, name: Token, written: Option<Checked<Ty>>, first: First) -> Checked {
        match (written, first) {
            (Some(Err(Reported)), _) => Err(Reported),
            (Some(Ok(ty)), First::Absent) => Ok(Value::new(self.blank(ty), ty)),
            (Some(Ok(ty)), First::Written(exp)) => self.stored(exp, ty),
            (Some(Ok(ty)), First::Given(value, exp)) => {
                self.assignable(value, ty, exp).map(|v| self.copied(v))
            }
            (None, First::Absent) => {
                self.refuse(name.span, format!("`{}` needs a type or a value", self.text(name)))
            }
            (None, First::Given(value, _)) => Ok(self.copied(value)),
            (None, First::Written(exp)) => {
                let value = self.inferred_value(name, exp)?;
                if value.ty == NULL || (value.ty == VOID && !self.rules.bodies_are_values) {
                    let found =
                        if value.ty == NULL { self.shown(NULL) } else { "a command".to_owned() };
                    let message =
                        format!("the type of `{}` cannot be told from {found}", self.text(name));
                    return Err(self.report(error(name.span, message).hint("write its type")));
                }
                Ok(self.copied(value))
            }
        }
    }

    /// A variable that is in scope in its own first value has no type there yet.
    fn inferred_value(&mut self, name: Token, exp: Id<Exp>) -> Checked {
        let is_taken = self.look_up(Space::Variables, self.text(name)).is_some();
        if !self.rules.variables_see_themselves || is_taken {
            return self.exp(exp);
        }
        self.in_block(|checker| {
            let id = checker.new_variable(name, FAULTY, Change::Free, Storage::Local);
            let value = checker.exp(exp);
            if checker.facts.mentioned.contains(&id) {
                let message = format!(
                    "the type of `{}` cannot be told from a value that uses it",
                    checker.text(name)
                );
                return checker.refuse(name.span, message);
            }
            value
        })
    }

    /// Declares a variable. The caller gives it its value.
    pub(crate) fn new_variable(
        &mut self,
        name: Token,
        ty: Ty,
        change: Change,
        storage: Storage,
    ) -> VariableId {
        let held = self.kernel_type(ty);
        let text = self.text(name);
        let var = self.at(name.span, |checker| checker.kernel.variable(text, held, storage));
        let variable = Variable {
            name: text.to_owned(),
            ty,
            var,
            change,
            is_by_reference: false,
            constant: None,
        };
        let id = self.add_variable(variable);
        self.declare(name, Entity::Variable(id));
        id
    }

    /// What stands after the `=` of a type's declaration.
    fn definition_of(&self, ty: Ty, name: &str) -> String {
        use crate::types::Type;
        match self.types[ty] {
            _ if self.text_of(ty) != name => self.text_of(ty),
            Type::Array(element) => format!("array of {}", self.text_of(element)),
            Type::Record | Type::Structure => {
                let fields = self.types.fields(ty).iter();
                let fields =
                    fields.map(|field| format!("{} : {}", field.name, self.text_of(field.ty)));
                format!("{{{}}}", fields.collect::<Vec<_>>().join(", "))
            }
            _ => format!("({})", self.types.constants(ty).collect::<Vec<_>>().join(", ")),
        }
    }
}

/// The first value of a variable.
enum First {
    Absent,
    Written(Id<Exp>),
    /// With the expression that it comes from.
    Given(Value, Id<Exp>),
}
