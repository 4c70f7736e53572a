//! The rules for objects (section 7.2). An object is `C(ℓ1, …, ℓn)`.

use std::rc::Rc;

use etape_ast::{Class, Expr, ExprId, Ident, Item, ItemId, Name, PatternId, Program, Routine};
use etape_values::{Block, Kind, Shape, Value};
use rustc_hash::FxHashMap;

use crate::environment::Environment;
use crate::evaluator::{Cause, Evaluator, Outcome, Step, shown, stuck};

/// The classes and procedures, which are the same wherever they are used.
#[derive(Default)]
pub(crate) struct Declarations<'a> {
    classes: FxHashMap<&'a str, &'a Class>,
    /// Of two with one name, every call runs the last.
    by_name: FxHashMap<Name, &'a Routine>,
    by_binder: FxHashMap<PatternId, &'a Routine>,
    pub(crate) has_return: bool,
}

const ROOT: &str = "Object";

impl<'a> Declarations<'a> {
    pub(crate) fn new(program: &'a Program) -> Self {
        let has_return = (0..program.expr_count() as u32)
            .any(|id| matches!(program[ExprId(id)], Expr::Return(_)));
        let mut all = Declarations { has_return, ..Declarations::default() };
        for id in (0..program.item_count() as u32).map(ItemId) {
            match &program[id] {
                Item::Class(class) => _ = all.classes.insert(&program[class.name.name], class),
                Item::Procedure(routine) | Item::Function(routine) => {
                    all.by_name
                        .extend(program.binder(routine.name).map(|(_, name)| (name, routine)));
                    all.by_binder.insert(routine.name, routine);
                }
                _ => {}
            }
        }
        all
    }

    /// `binder` is what the checker found, if the program was checked.
    pub(crate) fn routine(&self, name: Name, binder: Option<PatternId>) -> Option<&'a Routine> {
        binder.map_or(self.by_name.get(&name), |binder| self.by_binder.get(&binder)).copied()
    }
}

impl<'a> Evaluator<'a, '_> {
    /// A class and its ancestors, but for `Object`.
    fn lineage(&self, start: &str) -> Outcome<Vec<&'a Class>> {
        let mut name = start;
        let (classes, mut lineage) = (&self.declarations.classes, Vec::new());
        while name != ROOT {
            let class =
                *classes.get(name).ok_or_else(|| stuck(format!("there is no class `{name}`")))?;
            if lineage.len() == classes.len() {
                return Err(stuck(format!("the class `{name}` inherits from itself")));
            }
            lineage.push(class);
            name = &self.whole.program[class.parent.name];
        }
        Ok(lineage)
    }

    fn object(
        &mut self,
        expr: ExprId,
        environment: &Environment,
    ) -> Outcome<(Rc<Block>, Vec<&'a Class>)> {
        let value = self.value(expr, environment)?;
        let object = value
            .of_kind(Kind::Object)
            .ok_or_else(|| stuck(format!("{} is not an object", shown(&value))))?;
        Ok((object.clone(), self.lineage(&object.shape.name)?))
    }

    pub(crate) fn new_object(
        &mut self,
        class: Ident,
        arguments: &[ExprId],
        environment: &Environment,
    ) -> Outcome {
        let (name, values) =
            (&self.whole.program[class.name], self.values(arguments, environment)?);
        if self.lineage(name)?.iter().map(|it| it.fields.len()).sum::<usize>() != values.len() {
            return Err(stuck(format!("`new {name}` needs one value for each field")));
        }
        let shape = Shape { kind: Kind::Object, name: name.to_owned(), ..Shape::default() };
        Ok(Value::block(
            Rc::new(shape),
            values.into_iter().map(|value| self.allocate(value)).collect(),
        ))
    }

    /// The location of a field.
    pub(crate) fn field(
        &mut self,
        object: ExprId,
        name: Ident,
        environment: &Environment,
    ) -> Outcome<Rc<Block>> {
        let (object, lineage) = self.object(object, environment)?;
        let position =
            lineage.iter().rev().flat_map(|it| &it.fields).position(|it| it.name.name == name.name);
        let location = position.and_then(|at| object.get(at)?.as_block().cloned());
        location.ok_or_else(|| {
            stuck(format!(
                "the class `{}` has no field `{}`",
                object.shape.name, &self.whole.program[name.name]
            ))
        })
    }

    /// The body sees only `this` and the parameters.
    pub(crate) fn invoke(
        &mut self,
        object: ExprId,
        name: Ident,
        arguments: &[ExprId],
        environment: &Environment,
    ) -> Outcome<Step> {
        let (program, (object, lineage)) = (&self.whole.program, self.object(object, environment)?);
        let mut methods =
            lineage.iter().flat_map(|it| &it.methods).filter_map(|&it| program[it].routine());
        let method = methods.find(|it| program.binder(it.name).is_some_and(|it| it.1 == name.name));
        let method = method.ok_or_else(|| {
            stuck(format!(
                "the class `{}` has no method `{}`",
                object.shape.name, &program[name.name]
            ))
        })?;
        let arguments = [vec![Value::Block(object)], self.values(arguments, environment)?].concat();
        self.enter(method, arguments, Environment::empty(0))
    }

    pub(crate) fn cast(
        &mut self,
        object: ExprId,
        class: Ident,
        environment: &Environment,
    ) -> Outcome {
        let (needed, (object, lineage)) =
            (&self.whole.program[class.name], self.object(object, environment)?);
        self.lineage(needed)?;
        if needed == ROOT || lineage.iter().any(|it| it.name.name == class.name) {
            return Ok(Value::Block(object));
        }
        Err(Cause::Failed(format!(
            "uncaught fail: an object of class {} cannot be cast to {needed}",
            object.shape.name
        ))
        .into())
    }
}
