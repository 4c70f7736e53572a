//! Lambda lifting: each function becomes a segment, and takes what it captures as further, last
//! parameters. A closure is then a segment with its last parameters given.
//!
//! A variable of the outermost block is not captured: it becomes a global.

use etape_ast::descend;
use etape_lexer::{Diagnostic, Phase, Span};
use etape_vm::bytecode::{Global, GlobalId, Instruction, SegmentId, Type, TypeId};
use indexmap::IndexSet;
use rustc_hash::{FxBuildHasher, FxHashMap};

use crate::ir::{Head, Node, Op, Unit, Var};
use crate::{Result, malformed};

/// A function that holds no definition and names no variable of another.
pub(crate) struct Function {
    pub(crate) name: String,
    pub(crate) parameters: Vec<Var>,
    pub(crate) result: Option<TypeId>,
    pub(crate) body: Node,
}

/// The functions, by segment; the main body is the first.
pub(crate) fn lift_functions(unit: &mut Unit<'_>, mut main: Node) -> Result<Vec<Function>> {
    let mut free =
        FreeVariables { homes: vec![Home::Unknown; unit.vars.len()], ..Default::default() };
    main.parts.iter().try_for_each(|step| free.visit(step, Home::Program))?;
    let mut lifter = Lifter {
        unit,
        free,
        lifted: FxHashMap::default(),
        globals: FxHashMap::default(),
        packed: FxHashMap::default(),
        functions: Vec::new(),
        names: UniqueNames::default(),
    };
    let result = lifter.unit.result;
    lifter.reserve("main", result);
    lifter.node(&mut main)?;
    lifter.functions[0].body = main;
    for (class, functions) in lifter.unit.module.classes.iter_mut().zip(&lifter.unit.methods) {
        for (method, var) in class.methods.iter_mut().zip(functions) {
            method.segment =
                lifter.lifted.get(var).ok_or_else(|| malformed("a method has no body"))?.0;
        }
    }
    Ok(lifter.functions)
}

/// Nested functions can capture a number of variables that is quadratic in their depth.
const SPARE_CAPTURES: usize = 2_000_000;
const CAPTURES_PER_VARIABLE: usize = 16;

type VarSet = IndexSet<Var, FxBuildHasher>;

/// Where a variable is bound.
#[derive(Clone, Copy, PartialEq)]
enum Home {
    Unknown,
    Program,
    /// In the outermost block, and named by a function.
    Global,
    /// In a function at this depth of nesting.
    Function(usize),
}

#[derive(Default)]
struct FreeVariables {
    homes: Vec<Home>,
    /// For each definition that is being visited, outermost first.
    open: Vec<VarSet>,
    /// For each definition, by its first function. Functions count as variables here.
    of_definition: FxHashMap<Var, VarSet>,
    /// The sum of their sizes.
    captures: usize,
}

impl FreeVariables {
    /// `home` is that of the variables that `node` itself defines.
    fn visit(&mut self, node: &Node, home: Home) -> Result<()> {
        match &node.op {
            &(Op::Get(var) | Op::Set(var) | Op::Call(var) | Op::Partial(var)) => self.mention(var),
            Op::Let(var) => self.homes[var.index()] = home,
            Op::Define(heads) => {
                self.open.push(VarSet::default());
                for head in heads {
                    self.homes[head.var.index()] = home;
                    let inside = Home::Function(self.open.len());
                    head.parameters.iter().for_each(|var| self.homes[var.index()] = inside);
                }
            }
            _ => {}
        }
        let inside = Home::Function(self.open.len());
        node.op.binds().into_iter().for_each(|var| self.homes[var.index()] = inside);
        node.parts.iter().try_for_each(|part| descend(|| self.visit(part, inside)))?;
        if let Op::Define(heads) = &node.op {
            let free = self.open.pop().unwrap_or_default();
            self.count_captures(free.len(), node.span)?;
            free.iter().for_each(|&var| self.mention(var));
            self.of_definition.extend(heads.first().map(|head| (head.var, free)));
        }
        Ok(())
    }

    fn count_captures(&mut self, more: usize, span: Span) -> Result<()> {
        self.captures += more;
        let limit = SPARE_CAPTURES + CAPTURES_PER_VARIABLE * self.homes.len();
        if self.captures <= limit {
            return Ok(());
        }
        let message = format!("the functions pass the limit of {limit} captured variables");
        let error = Diagnostic::error(Phase::Limit, message)
            .note("a function captures all that the functions inside it need from outside");
        let is_placed = span != Span::default();
        Err(Box::new(if is_placed { error.at(span, "the limit is reached here") } else { error }))
    }

    fn mention(&mut self, var: Var) {
        let depth = self.open.len();
        let Some(free) = self.open.last_mut() else { return };
        match self.homes[var.index()] {
            Home::Program => self.homes[var.index()] = Home::Global,
            Home::Function(home) if home < depth => free.extend([var]),
            _ => {}
        }
    }
}

/// A function that captures more gets them in one tuple, so that calls and chains of local
/// functions stay short.
const MOST_CAPTURES: usize = 8;

struct Lifter<'u, 'a> {
    unit: &'u mut Unit<'a>,
    free: FreeVariables,
    /// The segment of each function, and the variables that a caller adds to its arguments.
    lifted: FxHashMap<Var, (SegmentId, Vec<Var>)>,
    globals: FxHashMap<Var, GlobalId>,
    /// The variables that the current function reaches through a tuple, with their field.
    packed: FxHashMap<Var, (Var, u32)>,
    functions: Vec<Function>,
    names: UniqueNames,
}

impl Lifter<'_, '_> {
    fn node(&mut self, node: &mut Node) -> Result<()> {
        if let Op::Define(heads) = &mut node.op {
            let heads = std::mem::take(heads);
            *node = self.definition(heads, std::mem::take(&mut node.parts), node.span)?;
            return Ok(());
        }
        node.parts.iter_mut().try_for_each(|part| descend(|| self.node(part)))?;
        match node.op {
            Op::Get(var) => *node = self.get(var, node.span),
            Op::Let(var) | Op::Set(var) if self.free.homes[var.index()] == Home::Global => {
                node.op = Op::Run(Instruction::SetGlobal(self.global(var)));
            }
            Op::Call(var) | Op::Partial(var) => {
                let lifted = self.lifted.get(&var).cloned();
                let (segment, captures) =
                    lifted.ok_or_else(|| malformed("a function is out of scope"))?;
                node.parts.extend(captures.iter().map(|&var| self.get(var, node.span)));
                let given = node.parts.len() as u32;
                node.op = Op::Run(match node.op {
                    Op::Call(_) => Instruction::Call(segment, given),
                    _ => Instruction::Closure(segment, given),
                });
            }
            Op::Block => {
                let result = node.parts.pop();
                node.parts.retain(|step| step.constant().is_none());
                node.parts.extend(result);
            }
            _ => {}
        }
        Ok(())
    }

    fn get(&mut self, var: Var, span: Span) -> Node {
        let ty = self.unit[var].ty;
        if let Some(&(tuple, field)) = self.packed.get(&var) {
            Node::run(Instruction::Project(field), [self.unit.get(tuple, span)], ty, span)
        } else if self.free.homes.get(var.index()) == Some(&Home::Global) {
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
    fn definition(&mut self, heads: Vec<Head>, bodies: Vec<Node>, span: Span) -> Result<Node> {
        let mut captures = self.captures(&heads);
        let (mut step, mut packed) = (Node::unit(span), FxHashMap::default());
        if captures.len() > MOST_CAPTURES {
            let fields: Vec<Node> = captures.iter().map(|&var| self.get(var, span)).collect();
            let ty = self.unit.types.intern(Type::Tuple(fields.iter().map(|it| it.ty).collect()));
            let tuple = self.unit.variable("captured", ty);
            step = Node::bind(
                tuple,
                Node::run(Instruction::Tuple(fields.len() as u32), fields, ty, span),
            );
            packed.extend(captures.iter().zip(0..).map(|(&var, field)| (var, (tuple, field))));
            captures = vec![tuple];
        }
        let first = self.functions.len();
        for head in &heads {
            let segment = self.reserve(&self.unit[head.var].name.clone(), head.result);
            self.functions[segment.index()].parameters = [&head.parameters[..], &captures].concat();
            self.lifted.insert(head.var, (segment, captures.clone()));
        }
        let outside = std::mem::replace(&mut self.packed, packed);
        for (index, mut body) in (first..).zip(bodies) {
            descend(|| self.node(&mut body))?;
            self.functions[index].body = body;
        }
        self.packed = outside;
        Ok(step)
    }

    /// The free variables of a definition, where a function stands for what it captures.
    fn captures(&mut self, heads: &[Head]) -> Vec<Var> {
        let free = heads.first().and_then(|head| self.free.of_definition.remove(&head.var));
        let mut captures = VarSet::default();
        for var in free.unwrap_or_default() {
            match self.lifted.get(&var) {
                Some((_, theirs)) => captures.extend(theirs),
                None if self.unit[var].arity.is_none() => captures.extend([var]),
                None => {}
            }
        }
        captures.into_iter().collect()
    }

    fn reserve(&mut self, name: &str, result: Option<TypeId>) -> SegmentId {
        let (name, body) = (self.names.make(name), Node::unit(Span::default()));
        self.functions.push(Function { name, parameters: Vec::new(), result, body });
        SegmentId(self.functions.len() as u32 - 1)
    }
}

/// Tells things of one name apart, as `f`, `f#2`, `f#3`.
#[derive(Default)]
pub(crate) struct UniqueNames(FxHashMap<String, u32>);

impl UniqueNames {
    pub(crate) fn make(&mut self, name: &str) -> String {
        let count = self.0.entry(name.to_owned()).or_default();
        *count += 1;
        if *count == 1 { name.to_owned() } else { format!("{name}#{count}") }
    }
}
