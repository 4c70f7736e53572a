//! Functions, methods and constructors: their headings and their bodies.

use etape_lexer::Span;
use etape_surface::nodes::{self, Declarator, Exp, Item};
use etape_surface::{Id, Token};
use rustc_hash::FxHashMap;

use crate::blocks::Steps;
use crate::checker::{Checked, Checker, Context, Value, error, with_earlier};
use crate::classes::ClassId;
use crate::kernel::{Code, Op, RoutineId, Step, Storage};
use crate::modifiers::{Modifiers, Word};
use crate::scope::{Change, Entity, Space};
use crate::types::{FAULTY, Ty, Type, VOID};

crate::indices! {
    FunctionId,
}

#[derive(Clone)]
pub(crate) struct Function {
    pub(crate) name: String,
    /// Of its name.
    pub(crate) span: Span,
    pub(crate) file: usize,
    pub(crate) owner: Option<ClassId>,
    pub(crate) is_constructor: bool,
    pub(crate) modifiers: Modifiers,
    pub(crate) parameters: Vec<Parameter>,
    pub(crate) result: Ty,
    pub(crate) throws: Vec<Ty>,
    pub(crate) body: Option<Id<Exp>>,
    /// It is made when it is first asked for.
    pub(crate) routine: Option<RoutineId>,
    /// The method highest up that it overrides, if any.
    pub(crate) overrides: Option<FunctionId>,
    /// Where it says that it overrides.
    pub(crate) override_mark: Option<Span>,
    pub(crate) is_needed: bool,
}

#[derive(Clone)]
pub(crate) struct Parameter {
    pub(crate) name: Token,
    pub(crate) ty: Ty,
    pub(crate) modifiers: Modifiers,
}

impl Function {
    pub(crate) fn types(&self) -> impl Iterator<Item = Ty> {
        self.parameters.iter().map(|parameter| parameter.ty)
    }

    pub(crate) fn has_same_parameters(&self, other: &Function) -> bool {
        self.types().eq(other.types())
    }

    pub(crate) fn is_variadic(&self) -> bool {
        self.parameters.last().is_some_and(|last| last.modifiers.has(Word::Variadic))
    }

    pub(crate) fn is_faulty(&self) -> bool {
        self.result == FAULTY || self.types().any(|ty| ty == FAULTY)
    }

    /// Whether it is called on an object.
    pub(crate) fn has_this(&self) -> bool {
        self.owner.is_some() && !self.modifiers.has(Word::Static)
    }
}

impl std::ops::Index<FunctionId> for Checker<'_> {
    type Output = Function;

    fn index(&self, function: FunctionId) -> &Function {
        &self.functions[function.index()]
    }
}

impl Checker<'_> {
    /// Reads the heading of an `item.function` or an `item.constructor`, but for its modifiers.
    pub(crate) fn heading(&mut self, item: Id<Item>) -> Option<(Token, Function)> {
        let (name, parameters, result, throws, body, is_constructor) = match self.tree.get(item) {
            Item::Function { name, parameters, result, throws, body, .. } => {
                (name, parameters, result, throws, body, false)
            }
            Item::Constructor { name, parameters, throws, body, .. } => {
                (name, parameters, None, throws, body, true)
            }
            _ => return None,
        };
        let is_announcement = body.is_none() && self.classes.root.is_none();
        let result = result.map_or(VOID, |result| self.written_type(result).unwrap_or(FAULTY));
        let parameters = self.parameters(&parameters, is_announcement);
        let throws =
            throws.into_iter().filter_map(|class| self.exception_type(class).ok()).collect();
        self.note_type(item, result);
        let function = Function {
            name: self.text(name).to_owned(),
            span: name.span,
            file: self.context.file,
            owner: None,
            is_constructor,
            modifiers: Modifiers::default(),
            parameters,
            result,
            throws,
            body,
            routine: None,
            overrides: None,
            override_mark: None,
            is_needed: false,
        };
        Some((name, function))
    }

    /// Those of an announcement may all have one name, which the grammar gives to the nameless.
    fn parameters(
        &mut self,
        groups: &[Id<nodes::Parameter>],
        is_announcement: bool,
    ) -> Vec<Parameter> {
        let mut parameters: Vec<Parameter> = Vec::new();
        let mut places = FxHashMap::default();
        for &group in groups {
            let nodes::Parameter::Parameter { modifiers, of, declarators } = self.tree.get(group)
            else {
                continue;
            };
            let allowed = [Word::Final, Word::ByReference, Word::Variadic];
            let modifiers =
                self.modifiers(&modifiers, &allowed, "a parameter", self.tree.span(group));
            let base = self.written_type(of);
            for declarator in declarators {
                let Declarator::Declarator { name, shapes, .. } = self.tree.get(declarator) else {
                    continue;
                };
                if let Some(last) =
                    parameters.last().filter(|last| last.modifiers.has(Word::Variadic))
                {
                    self.report(error(
                        last.name.span,
                        "only the last parameter can take any number of values",
                    ));
                }
                if let Some(earlier) = places.insert(self.key(name), name.span)
                    && !is_announcement
                {
                    self.report_twice(name, earlier);
                }
                let mut ty =
                    base.and_then(|base| self.shaped(base, &shapes, name.span)).unwrap_or(FAULTY);
                if modifiers.has(Word::Variadic) && ty != FAULTY {
                    ty = self.types.intern(Type::Array(ty));
                }
                self.note_type(declarator, ty);
                parameters.push(Parameter { name, ty, modifiers });
            }
        }
        parameters
    }

    pub(crate) fn add_function(&mut self, function: Function) -> FunctionId {
        self.functions.push(function);
        FunctionId::new(self.functions.len() - 1)
    }

    /// Declares the functions of a block that see each other, and gives those that have a body.
    pub(crate) fn declare_functions(
        &mut self,
        row: &[Id<Item>],
        steps: &mut Steps,
    ) -> Vec<FunctionId> {
        steps.is_past_row |= !steps.is_top;
        let mut with_bodies = Vec::new();
        let first_of_row = self.functions.len();
        for &item in row {
            let Some((name, function)) = self.heading(item) else { continue };
            if let Item::Function { modifiers, .. } = self.tree.get(item) {
                self.modifiers(&modifiers, &[Word::Static, Word::Public], "a function", name.span);
            }
            let has_body = function.body.is_some();
            let id = self.declare_function(name, function, first_of_row, steps);
            if has_body {
                with_bodies.push(id);
            }
        }
        with_bodies
    }

    fn declare_function(
        &mut self,
        name: Token,
        function: Function,
        first_of_row: usize,
        steps: &mut Steps,
    ) -> FunctionId {
        let earlier = self.look_up(Space::Functions, &function.name);
        let mut namesakes = match earlier.filter(|earlier| earlier.depth == self.scope.depth()) {
            Some(crate::scope::Binding { entity: Entity::Functions(all), .. }) => all.clone(),
            _ => Vec::new(),
        };
        let may_overload = self.rules.overloading || self.is_in_prelude();
        let is_rival =
            |&other: &FunctionId| !may_overload || self[other].has_same_parameters(&function);
        if let Some(rival) = namesakes.iter().copied().find(is_rival) {
            if self[rival].body.is_none() || function.body.is_none() {
                return self.complete_announcement(rival, function);
            } else if !self.rules.redeclaration || rival.index() >= first_of_row {
                self.report_twice(name, self[rival].span);
            }
            namesakes.retain(|&other| other != rival);
        } else if namesakes.is_empty() {
            self.declare(name, Entity::Functions(Vec::new()));
        }

        let id = self.add_function(function);
        self.add_to_signature(&self.declaration_of(id));
        namesakes.push(id);
        self.bind(self.text(name), name.span, Entity::Functions(namesakes));
        let routine = self.routine_of(id);
        if !steps.is_top {
            self.kernel.routines[routine.index()].is_nested = true;
            steps.row.push(routine);
        }
        if self[id].body.is_none() {
            steps.announced.push(id);
        }
        id
    }

    /// A function that is written twice, at most once with a body.
    fn complete_announcement(&mut self, id: FunctionId, mut again: Function) -> FunctionId {
        let has_no_heading = again.parameters.is_empty() && again.result == VOID;
        if has_no_heading && self.rules.bodies_inherit_headings {
            again.parameters = self[id].parameters.clone();
            again.result = self[id].result;
        }
        let by_reference = |parameter: &Parameter| parameter.modifiers.has(Word::ByReference);
        let first = &self[id];
        let agrees = first.has_same_parameters(&again)
            && first.result == again.result
            && first
                .parameters
                .iter()
                .map(by_reference)
                .eq(again.parameters.iter().map(by_reference));
        if !agrees {
            let fault =
                error(again.span, format!("`{}` was announced with another heading", again.name));
            let fault = with_earlier(fault, first.span, "here");
            self.report(fault);
            // One error is enough: it is not also without a body.
            self.functions[id.index()].body = again.body.or(self[id].body);
            return self.add_function(again);
        }
        if again.body.is_some() {
            self.functions[id.index()] = Function { routine: first.routine, ..again };
        }
        id
    }

    pub(crate) fn report_missing_bodies(&mut self, steps: &mut Steps) {
        for function in std::mem::take(&mut steps.announced) {
            let Function { ref name, span, body: None, .. } = self[function] else { continue };
            self.report(error(span, format!("`{name}` is announced, but never gets a body")));
        }
    }

    /// Such as `area : (int, int) -> int`.
    pub(crate) fn declaration_of(&self, function: FunctionId) -> String {
        let function = &self[function];
        let parameters = self.list_of_parameters(function);
        format!("{} : ({parameters}) -> {}", function.name, self.text_of(function.result))
    }

    /// Such as `area(int, int)`, in quotes.
    pub(crate) fn shown_function(&self, function: FunctionId) -> String {
        format!("`{}({})`", self[function].name, self.list_of_parameters(&self[function]))
    }

    fn list_of_parameters(&self, function: &Function) -> String {
        let text = |parameter: &Parameter| {
            let mark = if parameter.modifiers.has(Word::ByReference) { "variable " } else { "" };
            format!("{mark}{}", self.text_of(parameter.ty))
        };
        function.parameters.iter().map(text).collect::<Vec<_>>().join(", ")
    }

    /// The kernel's routine for a function. It may have no body yet.
    pub(crate) fn routine_of(&mut self, id: FunctionId) -> RoutineId {
        if let Some(routine) = self[id].routine {
            return routine;
        }
        let Function { ref name, span, owner, is_constructor, file, .. } = self[id];
        let name = match owner {
            Some(class) if is_constructor => format!("{}.new", self.classes[class].name),
            Some(class) => format!("{}.{name}", self.classes[class].name),
            None if self.surface.files[file].is_prelude => format!("prelude.{name}"),
            None => name.clone(),
        };
        let result = self.kernel_type(self.result_in_kernel(id));
        let routine = self.kernel.routine(name, result, span);
        self.functions[id.index()].routine = Some(routine);
        routine
    }

    /// Checks the body of a function, and gives its routine its code.
    pub(crate) fn define_function(&mut self, id: FunctionId) {
        let Function { file, owner, span, .. } = self[id];
        let first_depth = self.scope.depth() + 1;
        let context =
            Context { file, class: owner, function: Some(id), first_depth, ..Context::default() };
        let routine = self.routine_of(id);
        self.within(context, |checker| {
            checker.in_block(|checker| {
                let body = checker.at(span, |checker| checker.function_code(id, routine));
                checker.kernel.routines[routine.index()].body = body.ok();
                checker.report_uncaught(&checker[id].throws.clone());
            })
        });
        self.facts.results.remove(&id);
        if owner.is_none() && self.errors.is_empty() {
            self.check_flow_of_function(id);
        }
    }

    fn function_code(&mut self, id: FunctionId, routine: RoutineId) -> Checked<Code> {
        let function = self[id].clone();
        if let Some(class) = function.owner.filter(|_| function.has_this()) {
            self.take_this(class, routine);
        }
        for parameter in &function.parameters {
            self.take_parameter(parameter, routine);
        }
        let held = self.kernel.routines[routine.index()].result;
        let mut steps = Vec::new();
        if function.result != VOID && self.rules.result_by_name {
            let blank = self.blank(function.result);
            let result = self.kernel.local(&function.name, blank, &mut steps);
            self.context.result = Some(result);
            self.facts.results.insert(id, result);
        }

        let body = if function.is_constructor {
            self.constructor_body(id)?
        } else {
            self.body(&function)?
        };
        let end = match self.context.result {
            _ if function.result == VOID => body.code,
            _ if body.ty != VOID => self.kernel.upcast(body.code, held),
            result => {
                steps.push(Step::Do(body.code));
                self.end_of_function(&function, result.filter(|_| self.rules.result_by_name), held)
            }
        };
        if let Some(result) = self.context.result.filter(|_| !self.rules.result_by_name) {
            steps.insert(0, Step::Let(result, self.kernel.zero(held)));
        }
        Ok(self.kernel.block(steps, end))
    }

    /// What a function does if its commands reach their end.
    fn end_of_function(
        &mut self,
        function: &Function,
        result: Option<crate::kernel::Var>,
        held: etape_ast::TypeId,
    ) -> Code {
        if let Some(result) = result {
            let value = self.kernel.get(result);
            self.kernel.upcast(value, held)
        } else if self.rules.reachability {
            self.kernel.add(Op::Unreachable, held)
        } else if self.rules.entry.as_ref() == Some(&function.name) {
            self.kernel.zero(held)
        } else {
            let message =
                self.kernel.string(format!("`{}` reached its end with no result", function.name));
            self.kernel.abort(message, held)
        }
    }

    /// The body, with no value or with that of the function. Its block is that of the parameters.
    fn body(&mut self, function: &Function) -> Checked {
        let Some(body) = function.body else { return Ok(Value::new(self.kernel.unit(), VOID)) };
        let value = match self.tree.get(body) {
            Exp::Block { items, result } if !self.rules.redeclaration => {
                let value = self.block_in_scope(&items, result)?;
                self.note_type(body, value.ty);
                value
            }
            _ => self.exp(body)?,
        };
        match (function.result, value.ty) {
            (FAULTY, _) => Err(crate::checker::Reported),
            (VOID, _) => {
                let what = format!("`{}` has no result type, so its body", function.name);
                self.dropped(value, body, &what).map(|code| Value::new(code, VOID))
            }
            (_, VOID) if !self.rules.bodies_are_values => Ok(value),
            (result, _) => self.assignable(value, result, body).map(|value| self.copied(value)),
        }
    }

    pub(crate) fn take_this(&mut self, class: ClassId, routine: RoutineId) {
        let object = self.object_type(self.classes[class].ty);
        let this = self.kernel.variable(self.word("this"), object, Storage::Fixed);
        self.kernel.routines[routine.index()].parameters.push(this);
        self.context.this = Some(this);
    }

    fn take_parameter(&mut self, parameter: &Parameter, routine: RoutineId) {
        let Parameter { name, ty, modifiers } = *parameter;
        let is_by_reference = modifiers.has(Word::ByReference);
        let held = self.parameter_type(parameter);
        let var = self.kernel.variable(self.text(name), held, Storage::Local);
        self.kernel.routines[routine.index()].parameters.push(var);
        let change = if modifiers.has(Word::Final) { Change::Never } else { Change::Free };
        let name_text = self.text(name).to_owned();
        let variable = crate::scope::Variable {
            name: name_text,
            ty,
            var,
            change,
            is_by_reference,
            constant: None,
        };
        let variable = self.add_variable(variable);
        self.bind(self.text(name), name.span, Entity::Variable(variable));
    }

    /// How the kernel passes a parameter.
    pub(crate) fn parameter_type(&mut self, parameter: &Parameter) -> etape_ast::TypeId {
        let mut ty = parameter.ty;
        if parameter.modifiers.has(Word::ByReference) {
            ty = self.types.intern(Type::Pointer(ty));
        }
        self.kernel_type(ty)
    }
}
