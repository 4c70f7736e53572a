//! Lambda lifting: each function becomes a segment, and takes what it captures as further, last
//! parameters. A closure is then a segment with its last parameters given.
//!
//! A variable of the outermost block is not captured: it becomes a global.

mod free;

use etape_ast::descend;
use etape_lexer::Span;
use etape_vm::bytecode::{Global, GlobalId, Instruction, SegmentId, Type, TypeId};
use rustc_hash::FxHashMap;

use crate::ir::{Function, Kind, Node, Unit, Var};
use crate::names::UniqueNames;
use crate::{Result, malformed};
use free::{FreeVariables, VarSet};

/// A function that holds no definition and names no variable of another.
pub(crate) struct FlatFunction {
    pub(crate) name: String,
    pub(crate) parameters: Vec<Var>,
    pub(crate) result: Option<TypeId>,
    pub(crate) body: Node,
}

/// The functions, by segment; the main body is the first.
pub(crate) fn lift_functions(unit: &mut Unit<'_>, mut main: Node) -> Result<Vec<FlatFunction>> {
    let free = FreeVariables::of_program(unit, &main)?;
    let result = unit.result;
    let mut lifter = Lifter {
        unit,
        free,
        lifted: FxHashMap::default(),
        globals: FxHashMap::default(),
        packed: FxHashMap::default(),
        functions: Vec::new(),
        names: UniqueNames::default(),
    };
    let segment = lifter.reserve("main", Vec::new(), result);
    lifter.node(&mut main)?;
    lifter.functions[segment.index()].body = main;
    lifter.link_methods()?;
    Ok(lifter.functions)
}

/// A function that captures more gets them in one tuple, so that calls and chains of local
/// functions stay short.
const MOST_CAPTURES: usize = 8;

struct Lifter<'u, 'a> {
    unit: &'u mut Unit<'a>,
    free: FreeVariables,
    lifted: FxHashMap<Var, Lifted>,
    globals: FxHashMap<Var, GlobalId>,
    /// The variables that the current function reaches through a tuple.
    packed: FxHashMap<Var, Packed>,
    functions: Vec<FlatFunction>,
    names: UniqueNames,
}

/// How to call a function once it is lifted.
#[derive(Clone)]
struct Lifted {
    segment: SegmentId,
    /// The variables that a caller adds to its arguments.
    captures: Vec<Var>,
}

/// Where a captured variable is kept.
#[derive(Clone, Copy)]
struct Packed {
    tuple: Var,
    field: u32,
}

impl Lifter<'_, '_> {
    fn node(&mut self, node: &mut Node) -> Result<()> {
        let span = node.span;
        if let Kind::Define(functions) = &mut node.kind {
            *node = self.definition(std::mem::take(functions), span)?;
            return Ok(());
        }
        node.try_for_each_child_mut(|child| self.node(child))?;
        match &mut node.kind {
            Kind::Get(var) => *node = self.get(*var, span),
            Kind::Let { var, value } | Kind::Set { var, value } if self.free.is_global(*var) => {
                let set = Instruction::SetGlobal(self.global(*var));
                *node = Node::run(set, [value.take()], node.ty, span);
            }
            Kind::Call { function, arguments } => {
                let segment = self.add_captures(*function, arguments, span)?;
                let call = Instruction::Call(segment, arguments.len() as u32);
                *node = Node::run(call, std::mem::take(arguments), node.ty, span);
            }
            Kind::Partial { function, arguments } => {
                let segment = self.add_captures(*function, arguments, span)?;
                let closure = Instruction::Closure(segment, arguments.len() as u32);
                *node = Node::run(closure, std::mem::take(arguments), node.ty, span);
            }
            // Most definitions leave only `()` behind.
            Kind::Block { steps, .. } => steps.retain(|step| step.as_constant().is_none()),
            _ => {}
        }
        Ok(())
    }

    /// Adds what a function captures to its arguments, and gives its segment.
    fn add_captures(
        &mut self,
        function: Var,
        arguments: &mut Vec<Node>,
        span: Span,
    ) -> Result<SegmentId> {
        let Some(lifted) = self.lifted.get(&function).cloned() else {
            return Err(malformed("a function is out of scope"));
        };
        for var in lifted.captures {
            arguments.push(self.get(var, span));
        }
        Ok(lifted.segment)
    }

    /// Reads a variable from the tuple of captures, from its global, or from its slot.
    fn get(&mut self, var: Var, span: Span) -> Node {
        let ty = self.unit[var].ty;
        if let Some(&Packed { tuple, field }) = self.packed.get(&var) {
            Node::run(Instruction::Project(field), [self.unit.get(tuple, span)], ty, span)
        } else if self.free.is_global(var) {
            Node::run(Instruction::GetGlobal(self.global(var)), [], ty, span)
        } else {
            self.unit.get(var, span)
        }
    }

    fn global(&mut self, var: Var) -> GlobalId {
        *self.globals.entry(var).or_insert_with(|| {
            let global =
                Global { name: self.names.make(&self.unit[var].name), ty: self.unit[var].ty };
            self.unit.module.globals.push(global);
            GlobalId(self.unit.module.globals.len() as u32 - 1)
        })
    }

    /// Lifts the functions out, and gives the step that stays in their place.
    fn definition(&mut self, functions: Vec<Function>, span: Span) -> Result<Node> {
        let mut captures = self.captures(&functions);
        let mut step = Node::unit(span);
        let mut packed = FxHashMap::default();
        if captures.len() > MOST_CAPTURES {
            let value = self.tuple_of(&captures, span);
            let tuple = self.unit.variable("captured", value.ty);
            step = Node::bind(tuple, value);
            for (field, &var) in (0..).zip(&captures) {
                packed.insert(var, Packed { tuple, field });
            }
            captures = vec![tuple];
        }
        // The functions may call each other, so all get their segment before any body is lifted.
        let mut bodies = Vec::new();
        for Function { var, mut parameters, result, body } in functions {
            parameters.extend(&captures);
            let name = self.unit[var].name.clone();
            let segment = self.reserve(&name, parameters, result);
            self.lifted.insert(var, Lifted { segment, captures: captures.clone() });
            bodies.push((segment, body));
        }
        let outside = std::mem::replace(&mut self.packed, packed);
        for (segment, mut body) in bodies {
            descend(|| self.node(&mut body))?;
            self.functions[segment.index()].body = body;
        }
        self.packed = outside;
        Ok(step)
    }

    /// The free variables of a definition, where a function stands for what it captures.
    fn captures(&mut self, definition: &[Function]) -> Vec<Var> {
        let mut captures = VarSet::default();
        for var in self.free.take(definition) {
            if let Some(function) = self.lifted.get(&var) {
                captures.extend(&function.captures);
            } else if self.unit[var].arity.is_none() {
                captures.insert(var);
            }
        }
        captures.into_iter().collect()
    }

    fn tuple_of(&mut self, vars: &[Var], span: Span) -> Node {
        let fields: Vec<Node> = vars.iter().map(|&var| self.get(var, span)).collect();
        let types = fields.iter().map(|field| field.ty).collect();
        let ty = self.unit.types.intern(Type::Tuple(types));
        Node::run(Instruction::Tuple(fields.len() as u32), fields, ty, span)
    }

    /// Adds a segment whose body is still to come.
    fn reserve(&mut self, name: &str, parameters: Vec<Var>, result: Option<TypeId>) -> SegmentId {
        let name = self.names.make(name);
        let body = Node::unit(Span::default());
        self.functions.push(FlatFunction { name, parameters, result, body });
        SegmentId(self.functions.len() as u32 - 1)
    }

    /// Tells each class the segments of its methods.
    fn link_methods(&mut self) -> Result<()> {
        for (class, functions) in self.unit.module.classes.iter_mut().zip(&self.unit.methods) {
            for (method, function) in class.methods.iter_mut().zip(functions) {
                let lifted =
                    self.lifted.get(function).ok_or_else(|| malformed("a method has no body"))?;
                method.segment = lifted.segment;
            }
        }
        Ok(())
    }
}
