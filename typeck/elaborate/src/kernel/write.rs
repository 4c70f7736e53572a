//! From the draft to a typed tree: the primitives, the globals, the routines and then the main body.

use std::collections::VecDeque;

use etape_ast::{
    self as ast, Arm, ClassId, ClassInfo, ConstructorInfo, DataInfo, Definition, Expr, ExprId,
    FieldInfo, Ident, Item, ItemId, Literal, Meaning, MethodInfo, Name, Pattern, PatternId,
    ProgramKind, TypeExpr, TypeId, TypeName, Typed, descend,
};
use etape_lexer::Span;
use rustc_hash::FxHashMap;

use super::{
    Code, Constructor, EXCEPTION, INT, Kernel, NEVER, Op, RoutineId, STRING, SelectorId, Step,
    Storage, UNIT, Var,
};

const NOWHERE: Span = Span::new(0, 0);

impl Kernel {
    /// The program that runs `main`. It holds what that needs, and the routines that are `kept`.
    pub(crate) fn write(mut self, main: Code, kept: &[RoutineId]) -> Typed {
        self.add_missing_methods();
        let mut writer = Writer::new(self);
        writer.declare_classes();
        for &routine in kept {
            writer.routine_binder(routine);
        }
        let main = writer.expr(main);
        let mut routines = Vec::new();
        while let Some(routine) = writer.unwritten.pop_front() {
            let item = writer.routine(routine);
            if !writer.methods.contains_key(&routine) {
                routines.push((routine, item));
            }
        }
        routines.sort_by_key(|&(routine, _)| routine.index());
        let mut items = std::mem::take(&mut writer.declarations);
        items.extend(routines.into_iter().map(|(_, item)| item));
        items.extend(writer.class_items());
        items.push(writer.typed.program.add_item(Item::Do(main), NOWHERE));
        writer.typed.program.body = writer.add(Expr::Block(items, None), UNIT, NOWHERE);
        writer.finish()
    }

    /// The owner of a selector must fill its slot, even if no object ever uses that method.
    fn add_missing_methods(&mut self) {
        self.at = NOWHERE;
        let mut is_filled = vec![false; self.selectors.len()];
        for (class, info) in (0..).map(ClassId).zip(&self.classes) {
            for &(selector, _) in &info.methods {
                is_filled[selector.index()] |= self.selectors[selector.index()].owner == class;
            }
        }
        for index in (0..is_filled.len()).filter(|&index| !is_filled[index]) {
            let super::Selector { ref name, owner, ref parameters, result } = self.selectors[index];
            let parameters = parameters.clone();
            let routine = self.routine(name.clone(), result, NOWHERE);
            for ty in [self.object_type(owner)].into_iter().chain(parameters) {
                self.take_parameters(routine, [("_", ty)]);
            }
            let body = self.add(Op::Unreachable, result);
            self.define(routine, body);
            self.classes[owner.index()].methods.push((SelectorId::new(index), routine));
        }
    }
}

struct Writer {
    kernel: Kernel,
    typed: Typed,
    names: FxHashMap<String, Name>,
    variables: FxHashMap<Var, PatternId>,
    routines: FxHashMap<RoutineId, PatternId>,
    primitives: FxHashMap<&'static str, PatternId>,
    /// The routines of the top level that have been named, and have no item yet.
    unwritten: VecDeque<RoutineId>,
    /// Those of the primitives and of the globals.
    declarations: Vec<ItemId>,
    /// The class and the selector of each routine that is a method.
    methods: FxHashMap<RoutineId, (ClassId, SelectorId)>,
    /// By selector.
    slots: Vec<u32>,
}

impl Writer {
    fn new(kernel: Kernel) -> Writer {
        let mut typed = Typed::default();
        typed.program.kind = ProgramKind::Ml;
        Writer {
            slots: vec![0; kernel.selectors.len()],
            kernel,
            typed,
            names: FxHashMap::default(),
            variables: FxHashMap::default(),
            routines: FxHashMap::default(),
            primitives: FxHashMap::default(),
            unwritten: VecDeque::new(),
            declarations: Vec::new(),
            methods: FxHashMap::default(),
        }
    }

    /// Numbers the slots, and makes distinct the names that the bytecode needs to be so.
    fn declare_classes(&mut self) {
        let mut uses = FxHashMap::default();
        let mut slot_counts: Vec<u32> = Vec::new();
        let mut selector_uses = FxHashMap::default();
        for (class, info) in (0..).map(ClassId).zip(std::mem::take(&mut self.kernel.classes)) {
            let mut count = info.parent.map_or(0, |parent| slot_counts[parent.index()]);
            for (selector, routine) in info.methods {
                let declared = &mut self.kernel.selectors[selector.index()];
                if declared.owner == class {
                    declared.name = distinct(&declared.name, &mut selector_uses);
                    self.slots[selector.index()] = count;
                    count += 1;
                }
                self.methods.insert(routine, (class, selector));
                self.routine_binder(routine);
            }
            slot_counts.push(count);
            let fields = info.fields.iter().map(|(name, ty)| (self.name(name), *ty)).collect();
            let name = distinct(&info.name, &mut uses);
            self.typed.classes.push(ClassInfo {
                name,
                parent: info.parent,
                fields,
                methods: Vec::new(),
            });
        }
    }

    fn class_items(&mut self) -> Vec<ItemId> {
        let mut items = Vec::new();
        for index in 0..self.typed.classes.len() {
            self.typed.classes[index].methods.sort_by_key(|method| method.slot);
            let ClassInfo { name, parent, fields, methods } = self.typed.classes[index].clone();
            let parent = parent.map(|parent| self.typed.classes[parent.index()].name.clone());
            let fields = fields.into_iter().map(|(name, _)| ast::FieldDeclaration {
                name: Ident { name, span: NOWHERE },
                ty: self.typed.program.add_type_expr(TypeExpr::Any, NOWHERE),
                mutable: true,
            });
            let class = ast::Class {
                fields: fields.collect(),
                name: self.ident(&name),
                parent: self.ident(&parent.unwrap_or_default()),
                methods: methods.iter().map(|method| method.item).collect(),
            };
            items.push(self.typed.program.add_item(Item::Class(class), NOWHERE));
        }
        items
    }

    fn routine(&mut self, id: RoutineId) -> ItemId {
        let name = self.routine_binder(id);
        let super::Routine { ref parameters, result, body, span, .. } =
            self.kernel.routines[id.index()];
        let parameters = parameters.clone();
        let mut signature: Vec<TypeId> =
            parameters.iter().map(|var| self.kernel.variables[var.index()].ty).collect();
        signature.push(result);
        self.typed.pattern_types[name.index()] = self.kernel.intern(TypeName::Routine, signature);

        let parameters = parameters.into_iter().map(|var| self.bind(var)).collect();
        let body = body.unwrap_or_else(|| self.kernel.add(Op::Unreachable, result));
        let mut body = self.expr(body);
        let method = self.methods.get(&id).copied();
        // Every method has a result, if only `()`.
        let has_result = result != UNIT || method.is_some();
        if has_result && self.typed.program.is_command(body) {
            body = self.annotated(body, result, span);
        }
        let program = &mut self.typed.program;
        let result = has_result.then(|| program.add_type_expr(TypeExpr::Any, NOWHERE));
        let routine = ast::Routine { name, parameters, result, body };
        let Some((class, selector)) = method else {
            return program.add_item(Item::Function(routine), span);
        };
        let item = program.add_item(Item::Method(routine), span);
        let slot = self.slots[selector.index()];
        self.typed.classes[class.index()].methods.push(MethodInfo { item, slot });
        item
    }

    fn expr(&mut self, code: Code) -> ExprId {
        descend(|| self.form(code))
    }

    fn exprs(&mut self, codes: &[Code]) -> Vec<ExprId> {
        codes.iter().map(|&code| self.expr(code)).collect()
    }

    fn form(&mut self, code: Code) -> ExprId {
        let super::Node { ty, span, .. } = self.kernel.nodes[code.index()];
        let mut meaning = Meaning::None;
        let expr = match self.kernel.op(code).clone() {
            Op::Literal(literal) => Expr::Literal(literal),
            Op::Get(var) => Expr::Variable(self.mention(var, &mut meaning)),
            Op::Set(var, value) => Expr::Assign(self.mention(var, &mut meaning), self.expr(value)),
            Op::Block(steps, result) => {
                let items = steps.into_iter().flat_map(|step| self.step(step, span)).collect();
                Expr::Block(items, Some(self.expr(result)))
            }
            Op::If { condition, then, otherwise } => Expr::If {
                condition: self.expr(condition),
                then: self.expr(then),
                otherwise: Some(self.expr(otherwise)),
            },
            Op::Switch { subject, arms, otherwise } => {
                let subject = self.expr(subject);
                let mut arms: Vec<Arm> =
                    arms.into_iter().map(|(keys, body)| self.arm_of_keys(&keys, body)).collect();
                arms.push(self.last_arm(INT, otherwise));
                Expr::Match(subject, arms)
            }
            Op::Loop { condition, step, body } => Expr::Loop {
                condition: condition.map(|condition| self.expr(condition)),
                step: step.map(|step| self.expr(step)),
                body: self.expr(body),
            },
            Op::Break => Expr::Break,
            Op::Continue => Expr::Continue,
            Op::Return(value) => Expr::Return(value.map(|value| self.expr(value))),
            Op::Unreachable => Expr::Bottom,

            Op::Call(routine, arguments) => {
                let binder = self.routine_binder(routine);
                meaning = Meaning::Variable(binder);
                Expr::Call(self.ident_of(binder), self.exprs(&arguments))
            }
            Op::Primitive(name, operands) => {
                let binder = self.primitive_binder(name);
                meaning = Meaning::Variable(binder);
                Expr::Call(self.ident_of(binder), self.exprs(&operands))
            }
            Op::Closure(parameter, body) => {
                Expr::Function(vec![self.bind(parameter)], self.expr(body))
            }
            Op::Apply(function, argument) => {
                Expr::Apply(self.expr(function), self.exprs(&[argument]))
            }

            Op::New(fields) => Expr::New(self.class_ident(ty), self.exprs(&fields)),
            Op::Field(object, position) => {
                meaning = Meaning::Field(position);
                Expr::Field(self.expr(object), self.ident(&(position + 1).to_string()))
            }
            Op::SetField(object, position, value) => {
                meaning = Meaning::Field(position);
                let name = self.ident(&(position + 1).to_string());
                Expr::SetField(self.expr(object), name, self.expr(value))
            }
            Op::Invoke(selector, operands) => {
                meaning = Meaning::Method(self.slots[selector.index()]);
                let name = self.ident(&self.kernel.selectors[selector.index()].name.clone());
                Expr::Invoke(self.expr(operands[0]), name, self.exprs(&operands[1..]))
            }
            Op::Downcast(object) => Expr::Cast(self.expr(object), self.class_ident(ty)),
            Op::Upcast(inner) => {
                let inner = self.expr(inner);
                return self.annotated(inner, ty, span);
            }
            Op::Array(items) => Expr::Array(self.exprs(&items)),

            Op::Construct(constructor, field) => {
                meaning = Meaning::Constructor(constructor.index());
                Expr::Construct(
                    self.ident(constructor.name()).into(),
                    field.map(|field| self.expr(field)),
                )
            }
            Op::Case { subject, constructor, field, present, absent } => {
                let subject_type = self.kernel.type_of(subject);
                let subject = self.expr(subject);
                let test = Pattern::Construct(
                    self.ident(constructor.name()).into(),
                    Some(self.bind(field)),
                );
                let pattern = self.pattern(test, subject_type, span);
                self.typed.pattern_meanings[pattern.index()] =
                    Meaning::Constructor(constructor.index());
                let present = Arm { pattern, guard: None, body: self.expr(present) };
                Expr::Match(subject, vec![present, self.last_arm(subject_type, absent)])
            }
            Op::Try { body, exception, handler } => {
                let body = self.expr(body);
                let arm =
                    Arm { pattern: self.bind(exception), guard: None, body: self.expr(handler) };
                Expr::Try(body, vec![arm])
            }
        };
        let id = self.add(expr, ty, span);
        self.typed.meanings[id.index()] = meaning;
        id
    }

    fn step(&mut self, step: Step, span: Span) -> Vec<ItemId> {
        let item = match step {
            Step::Do(code) if self.kernel.type_of(code) == UNIT => Item::Do(self.expr(code)),
            Step::Do(code) => Item::Evaluate(self.expr(code)),
            Step::Let(var, value) => {
                let value = self.expr(value);
                Item::Variable(self.bind(var), Some(value))
            }
            Step::Routines(row) => return row.into_iter().map(|id| self.routine(id)).collect(),
        };
        vec![self.typed.program.add_item(item, span)]
    }

    fn arm_of_keys(&mut self, keys: &[i64], body: Code) -> Arm {
        let literal = |&key: &i64| self.pattern(Pattern::Literal(Literal::Int(key)), INT, NOWHERE);
        let cases: Vec<PatternId> = keys.iter().map(literal).collect();
        let pattern = match cases[..] {
            [only] => only,
            _ => self.pattern(Pattern::Or(cases), INT, NOWHERE),
        };
        Arm { pattern, guard: None, body: self.expr(body) }
    }

    fn last_arm(&mut self, subject: TypeId, body: Code) -> Arm {
        Arm {
            pattern: self.pattern(Pattern::Any, subject, NOWHERE),
            guard: None,
            body: self.expr(body),
        }
    }

    fn annotated(&mut self, inner: ExprId, ty: TypeId, span: Span) -> ExprId {
        let written = self.typed.program.add_type_expr(TypeExpr::Any, NOWHERE);
        self.add(Expr::Annotated(inner, written), ty, span)
    }

    fn add(&mut self, expr: Expr, ty: TypeId, span: Span) -> ExprId {
        self.typed.expr_types.push(ty);
        self.typed.meanings.push(Meaning::None);
        self.typed.program.add_expr(expr, span)
    }

    fn pattern(&mut self, pattern: Pattern, ty: TypeId, span: Span) -> PatternId {
        self.typed.pattern_types.push(ty);
        self.typed.pattern_meanings.push(Meaning::None);
        self.typed.program.add_pattern(pattern, span)
    }

    fn binder(&mut self, name: &str, ty: TypeId, span: Span) -> PatternId {
        let name = self.ident(name);
        self.pattern(Pattern::Variable(name), ty, span)
    }

    fn bind(&mut self, var: Var) -> PatternId {
        let super::Variable { ref name, ty, span, .. } = self.kernel.variables[var.index()];
        let binder = self.binder(&name.clone(), ty, span);
        self.variables.insert(var, binder);
        binder
    }

    /// A global is declared when it is first named.
    fn mention(&mut self, var: Var, meaning: &mut Meaning) -> Ident {
        let binder = self.variables.get(&var).copied().unwrap_or_else(|| {
            let super::Variable { ty, span, storage, .. } = self.kernel.variables[var.index()];
            debug_assert!(storage == Storage::Global);
            let zero = self.kernel.zero(ty);
            let item = Item::Variable(self.bind(var), Some(self.expr(zero)));
            self.declarations.push(self.typed.program.add_item(item, span));
            self.variables[&var]
        });
        *meaning = Meaning::Variable(binder);
        self.ident_of(binder)
    }

    fn routine_binder(&mut self, id: RoutineId) -> PatternId {
        if let Some(&binder) = self.routines.get(&id) {
            return binder;
        }
        let routine = &self.kernel.routines[id.index()];
        let name = match self.methods.get(&id) {
            Some(&(_, selector)) => self.kernel.selectors[selector.index()].name.clone(),
            None => routine.name.clone(),
        };
        if !routine.is_nested {
            self.unwritten.push_back(id);
        }
        let binder = self.binder(&name, NEVER, routine.span);
        self.routines.insert(id, binder);
        binder
    }

    fn primitive_binder(&mut self, name: &'static str) -> PatternId {
        if let Some(&binder) = self.primitives.get(name) {
            return binder;
        }
        let binder = self.binder(name, NEVER, NOWHERE);
        let ty = self.typed.program.add_type_expr(TypeExpr::Any, NOWHERE);
        let item = Item::External { name: binder, ty, primitive: self.ident(name) };
        self.declarations.push(self.typed.program.add_item(item, NOWHERE));
        self.primitives.insert(name, binder);
        binder
    }

    fn name(&mut self, text: &str) -> Name {
        if let Some(&name) = self.names.get(text) {
            return name;
        }
        let name = Name(self.typed.program.names.len() as u32);
        self.typed.program.names.push(text.to_owned());
        self.names.insert(text.to_owned(), name);
        name
    }

    fn ident(&mut self, text: &str) -> Ident {
        Ident { name: self.name(text), span: NOWHERE }
    }

    fn ident_of(&self, binder: PatternId) -> Ident {
        let Pattern::Variable(ident) = self.typed.program[binder] else {
            unreachable!("it is a binder")
        };
        ident
    }

    fn class_ident(&mut self, object: TypeId) -> Ident {
        let TypeName::Class(class) = self.kernel.types[object.index()].name else {
            unreachable!("only an object is made or cast")
        };
        self.ident(&self.typed.classes[class.index()].name.clone())
    }

    /// Declares the data types: the four that the kernel predefines, and `nullable`.
    fn finish(mut self) -> Typed {
        let place = self.kernel.intern(TypeName::Tuple, vec![STRING, INT, INT]);
        let mut exceptions = vec![constructor("Match_failure", Some(place))];
        if let Some(class) = self.kernel.thrown {
            let object = self.kernel.object_type(class);
            exceptions.push(constructor(Constructor::Thrown.name(), Some(object)));
            exceptions.push(constructor("Stack_overflow", None));
        }
        let parameter = self.kernel.intern(TypeName::Variable(0), Vec::new());
        let nullable = vec![
            constructor(Constructor::Null.name(), None),
            constructor(Constructor::Present.name(), Some(parameter)),
        ];
        debug_assert_eq!(
            self.kernel.types[EXCEPTION.index()].name,
            TypeName::Data(ast::DataId::EXCEPTION)
        );
        self.typed.data = vec![
            data("exn", Vec::new(), exceptions),
            data("list", Vec::new(), Vec::new()),
            data("ref", Vec::new(), Vec::new()),
            data("format", Vec::new(), Vec::new()),
            data("nullable", vec![parameter], nullable),
        ];
        self.typed.types = self.kernel.types.into_iter().collect();
        self.typed
    }
}

impl Constructor {
    fn name(self) -> &'static str {
        match self {
            Constructor::Null => "Null",
            Constructor::Present => "Present",
            Constructor::Thrown => "Thrown",
        }
    }

    /// Its position in its type.
    fn index(self) -> u32 {
        u32::from(self != Constructor::Null)
    }
}

fn constructor(name: &str, field: Option<TypeId>) -> ConstructorInfo {
    let fields = field.map(|ty| FieldInfo { name: String::new(), ty, mutable: false });
    ConstructorInfo { name: name.to_owned(), item: None, fields: fields.into_iter().collect() }
}

fn data(name: &str, parameters: Vec<TypeId>, constructors: Vec<ConstructorInfo>) -> DataInfo {
    let definition =
        if constructors.is_empty() { Definition::Abstract } else { Definition::Variant };
    let covariant = vec![true; parameters.len()];
    DataInfo { name: name.to_owned(), item: None, parameters, covariant, definition, constructors }
}

/// The name itself the first time, and then with a number.
fn distinct(name: &str, uses: &mut FxHashMap<String, usize>) -> String {
    let count = uses.entry(name.to_owned()).or_default();
    *count += 1;
    if *count == 1 { name.to_owned() } else { format!("{name}#{count}") }
}
