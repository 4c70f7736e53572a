//! The kernel that a surface is elaborated into. It has ML's data and matching, and beside them the
//! functions, variables and objects of the other languages, with every name resolved by the checker.

use std::rc::Rc;

use etape_ast::{Expr, ExprId, Item, ItemId, Meaning, PatternId, Routine, TypeName, Typed};
use etape_lexer::Span;
use etape_native::{Native, Operator};
use etape_values::{Kind, Shape, Value};
use rustc_hash::FxHashMap;

use crate::environment::{Environment, Key};
use crate::evaluator::{Cause, Evaluator, Outcome, SKIP, Step, Stop};
use crate::functions::Callable;
use crate::ml::damaged;

/// What is found once, before the run.
#[derive(Default)]
pub(crate) struct Elaborated<'a> {
    /// By binder.
    callees: Vec<Option<Callee<'a>>>,
    /// By class.
    shapes: Vec<Rc<Shape>>,
    /// By class and slot, for the methods that a class itself has.
    methods: FxHashMap<(u32, u32), &'a Routine>,
    /// Where the exception that was last caught came from.
    pub(crate) last_raised: Option<Span>,
}

#[derive(Clone, Copy)]
enum Callee<'a> {
    Routine(&'a Routine),
    Operator(Operator),
    Native(Native),
    Raise,
    /// An exception goes on, and keeps its place.
    Reraise,
}

impl<'a> Elaborated<'a> {
    /// `None` for a program that has no surface.
    pub(crate) fn of(typed: &'a Typed) -> Option<Self> {
        let program = &typed.program;
        program.surface()?;
        let mut all =
            Elaborated { callees: vec![None; program.pattern_count()], ..Self::default() };
        for item in (0..program.item_count() as u32).map(ItemId) {
            if let Some(routine) = program[item].routine() {
                all.callees[routine.name.index()] = Some(Callee::Routine(routine));
            } else if let Item::External { name, primitive, .. } = program[item] {
                all.callees[name.index()] = Callee::primitive(&program[primitive.name]);
            }
        }
        for (tag, class) in (0..).zip(&typed.classes) {
            let name = class.name.clone();
            all.shapes.push(Rc::new(Shape {
                kind: Kind::Object,
                name,
                tag,
                is_mutable: true,
                ..Shape::default()
            }));
            for method in &class.methods {
                all.methods.extend(
                    program[method.item].routine().map(|routine| ((tag, method.slot), routine)),
                );
            }
        }
        Some(all)
    }
}

impl Callee<'_> {
    fn primitive(name: &str) -> Option<Self> {
        match name {
            "raise" => Some(Callee::Raise),
            "reraise" => Some(Callee::Reraise),
            _ => Operator::named(name)
                .map(Callee::Operator)
                .or(Native::named(name).map(Callee::Native)),
        }
    }
}

impl<'a> Evaluator<'a, '_> {
    fn tables(&self) -> Outcome<&Elaborated<'a>> {
        self.elaborated.as_ref().ok_or_else(damaged)
    }

    /// The forms that ML itself lacks.
    pub(crate) fn elaborated_expression(
        &mut self,
        id: ExprId,
        environment: &Environment,
    ) -> Outcome<Step> {
        let typed = self.whole;
        let value = match (&typed.program[id], typed.meaning(id)) {
            (Expr::Call(_, arguments), Meaning::Variable(binder)) => {
                let arguments = self.operands(arguments, environment)?;
                return self.call_resolved(binder, arguments, environment);
            }
            (&Expr::Assign(_, value), Meaning::Variable(binder)) => {
                let value = self.operand(value, environment)?;
                match self.globals.values[0].get_mut(binder.index()) {
                    Some(Some(global)) => *global = value,
                    _ => environment.assign(Key::Binder(binder), value).ok_or_else(damaged)?,
                }
                return SKIP;
            }
            (Expr::Loop { .. } | Expr::Break | Expr::Continue | Expr::Return(_), _) => {
                return self.command(id, environment);
            }

            (Expr::New(_, fields), _) => {
                let TypeName::Class(class) = typed[typed.type_of(id)].name else {
                    return Err(damaged());
                };
                let shape = self.tables()?.shapes.get(class.index()).ok_or_else(damaged)?.clone();
                Value::block(shape, self.operands(fields, environment)?)
            }
            (&Expr::Field(object, _), Meaning::Field(position)) => {
                let object = self.operand(object, environment)?;
                object
                    .as_block()
                    .and_then(|fields| fields.get(position as usize))
                    .ok_or_else(damaged)?
            }
            (&Expr::SetField(object, _, value), Meaning::Field(position)) => {
                let object = self.operand(object, environment)?;
                let value = self.operand(value, environment)?;
                object
                    .as_block()
                    .and_then(|fields| fields.set(position as usize, value))
                    .ok_or_else(damaged)?;
                return SKIP;
            }
            (Expr::Invoke(object, _, arguments), Meaning::Method(slot)) => {
                let mut operands = vec![self.operand(*object, environment)?];
                operands.extend(self.operands(arguments, environment)?);
                let method = self.method(&operands[0], slot)?;
                return self.run_routine(method, operands, Environment::empty(0));
            }
            // The checker casts only an object whose class it has tested.
            (&Expr::Cast(object, _), _) => self.operand(object, environment)?,
            _ => return Err(damaged()),
        };
        Ok(Step::Done(value))
    }

    fn operands(&mut self, exprs: &[ExprId], environment: &Environment) -> Outcome<Vec<Value>> {
        exprs.iter().map(|&expr| self.operand(expr, environment)).collect()
    }

    fn method(&self, object: &Value, slot: u32) -> Outcome<&'a Routine> {
        let tables = self.tables()?;
        let own_class = object.of_kind(Kind::Object).map(|object| object.shape.tag);
        let parent = |&class: &u32| Some(self.whole.classes.get(class as usize)?.parent?.0);
        let mut lineage = std::iter::successors(own_class, parent);
        lineage.find_map(|class| tables.methods.get(&(class, slot)).copied()).ok_or_else(damaged)
    }

    fn call_resolved(
        &mut self,
        binder: PatternId,
        arguments: Vec<Value>,
        environment: &Environment,
    ) -> Outcome<Step> {
        let tables = self.tables()?;
        let last_raised = tables.last_raised;
        let (cause, span) =
            match (tables.callees[binder.index()].ok_or_else(damaged)?, &arguments[..]) {
                (Callee::Routine(routine), _) => {
                    // A nested function sees the variables around it.
                    let outer = match environment
                        .get(Key::Binder(binder))
                        .as_ref()
                        .and_then(Value::as_function)
                    {
                        Some(Callable::Closure { environment, .. }) => environment.clone(),
                        _ => Environment::empty(0),
                    };
                    return self.run_routine(routine, arguments, outer);
                }
                (Callee::Operator(operator), _) => {
                    return self.operate(operator, &arguments).map(Step::Done);
                }
                (Callee::Native(native), _) => match self.outside.native(native, &arguments) {
                    Ok(value) => return Ok(Step::Done(value)),
                    Err(fault) if native == Native::Uncaught => (Cause::Fault(fault), last_raised),
                    Err(fault) => return Err(self.fault(fault)),
                },
                (Callee::Raise, [exception]) => (Cause::Raised(exception.clone()), None),
                (Callee::Reraise, [exception]) => (Cause::Raised(exception.clone()), last_raised),
                _ => return Err(damaged()),
            };
        Err(Box::new(Stop { cause, span }))
    }

    /// It is never a tail call, so an endless recursion exhausts the stack.
    fn run_routine(
        &mut self,
        routine: &Routine,
        arguments: Vec<Value>,
        mut environment: Environment,
    ) -> Outcome<Step> {
        for (&parameter, value) in routine.parameters.iter().zip(arguments) {
            environment = environment.with(Key::Binder(parameter), value);
        }
        match self.value(routine.body, &environment).map_err(|stop| *stop) {
            Ok(value) | Err(Stop { cause: Cause::Return(value), .. }) => Ok(Step::Done(value)),
            Err(stop) => Err(Box::new(stop)),
        }
    }
}
