//! The expressions and definitions of ML, in the order in which `ocamlc` evaluates them.

use std::rc::Rc;

use etape_ast::{
    Binding, DataId, Definition, Expr, ExprId, Item, ItemId, Literal, Meaning, Path, PatternId,
    TypeName,
};
use etape_values::{Fault, Kind, Shape, Value};

use crate::environment::{Code, Environment, Key};
use crate::evaluator::{Cause, Evaluator, Outcome, SKIP, Step, Stop, stuck, then};
use crate::expressions::constant;
use crate::functions::Callable;
use crate::patterns::has_exception;
use crate::primitives::Primitive;

/// The checker cannot have made what is being run.
pub(crate) fn damaged() -> Box<Stop> {
    stuck("the typed tree is damaged")
}

impl Evaluator<'_, '_> {
    /// Runs the modules that have not run yet, which costs no fuel.
    pub(crate) fn load_library(&mut self) -> Outcome<()> {
        let fuel = self.outside.limits.fuel.take();
        for module in &self.whole.library {
            let unit = module.number as usize + 1;
            if !std::ptr::eq(self.typed(&Environment::empty(unit)), &module.typed) {
                return Err(damaged());
            } else if self.globals.values.get(unit).is_none_or(Vec::is_empty) {
                self.top_level(module.typed.program.top_items(), unit)?;
            }
        }
        self.outside.limits.fuel = fuel;
        Ok(())
    }

    /// What these items define goes into a table, so that no environment is as long as the program.
    pub(crate) fn top_level(&mut self, items: &[ItemId], unit: usize) -> Outcome<()> {
        let empty = Environment::empty(unit);
        let (program, table) = (self.code(&empty), &mut self.globals.values);
        table.resize(table.len().max(unit + 1), Vec::new());
        table[unit].resize(program.pattern_count(), None);
        for item in program.without_modules(items) {
            let defined = self.item(&[item], 0, &empty)?;
            let recursive =
                if let Item::LetRecursive(bindings) = &program[item] { &bindings[..] } else { &[] };
            let functions = recursive
                .iter()
                .filter_map(|it| program.binder(it.pattern))
                .map(|it| Key::Binder(it.0));
            for key in defined.values().map(|it| it.0).chain(functions) {
                if let Key::Binder(binder) = key {
                    *self.globals.values[unit].get_mut(binder.index()).ok_or_else(damaged)? =
                        defined.get(key);
                }
            }
        }
        Ok(())
    }

    pub(crate) fn ml_definition(
        &mut self,
        item: &Item,
        environment: &Environment,
    ) -> Outcome<Environment> {
        let program = self.code(environment);
        let function = |it: &Binding| {
            Some((
                Key::Binder(program.binder(it.pattern)?.0),
                Code::Function(program.bare(it.value)),
            ))
        };
        match item {
            Item::Let(bindings) => self.bind_all(bindings.iter(), environment),
            // The values among them do not mention the names that are being defined.
            Item::LetRecursive(bindings) => {
                let (functions, values): (Vec<_>, Vec<_>) =
                    bindings.iter().partition(|it| program.is_function(it.value));
                Ok(self
                    .bind_all(values.into_iter(), environment)?
                    .with_recursive(functions.into_iter().filter_map(function).collect()))
            }
            &Item::Variable(binder, Some(value)) => {
                Ok(environment.with(Key::Binder(binder), self.value(value, environment)?))
            }
            Item::External { .. } if self.elaborated.is_some() => Ok(environment.clone()),
            &Item::External { name, ty, primitive } => {
                let value = Primitive::declared(program, primitive, ty).ok_or_else(damaged)?;
                Ok(environment.with(Key::Binder(name), value))
            }
            _ => Ok(environment.clone()),
        }
    }

    fn bind_all<'b>(
        &mut self,
        mut bindings: impl Iterator<Item = &'b Binding>,
        environment: &Environment,
    ) -> Outcome<Environment> {
        bindings.try_fold(environment.clone(), |extended, binding| {
            let value = self.value(binding.value, environment)?;
            self.destructure(binding.pattern, &value, extended)
        })
    }

    pub(crate) fn ml_expression(&mut self, id: ExprId, environment: &Environment) -> Outcome<Step> {
        let typed = self.typed(environment);
        let value = match (&typed.program[id], typed.meaning(id)) {
            (Expr::Literal(Literal::String(text)), Meaning::Format) => self.format(text)?,
            (Expr::Literal(literal), _) => constant(literal),
            (Expr::Variable(_) | Expr::Qualified(_), meaning) => {
                self.look_up(meaning, environment).ok_or_else(damaged)?
            }
            (Expr::Function(..) | Expr::Cases(_), _) => Callable::Closure {
                code: Code::Function(id),
                taken: 0,
                environment: environment.clone(),
            }
            .into(),
            (Expr::Apply(function, arguments), _) => {
                return self.ml_application(*function, arguments, environment);
            }
            (&Expr::Annotated(inner, _), _) => return then(inner, environment),
            (Expr::If { .. } | Expr::Block(..) | Expr::While { .. }, _) => {
                return self.expression(id, environment);
            }
            (&Expr::For { counter, from, to, is_upward, body }, _) => {
                return self.count(counter, [from, to], is_upward, body, environment);
            }
            (Expr::Match(subject, arms), _) => {
                // OCaml goes left to right through a tuple that is matched, unless an arm catches.
                let catches = || arms.iter().any(|arm| has_exception(typed, arm.pattern));
                let outcome = match &typed.program[*subject] {
                    Expr::Tuple(parts) if !catches() => {
                        self.values(parts, environment).map(Value::tuple)
                    }
                    _ => self.value(*subject, environment),
                };
                return self.choose(arms, outcome, environment);
            }
            (Expr::Try(body, arms), _) => {
                return self
                    .value(*body, environment)
                    .map(Step::Done)
                    .or_else(|stop| self.handle(arms, stop, environment));
            }
            (&Expr::Assert(condition), _) => {
                return if self.test(condition, environment)? {
                    SKIP
                } else {
                    Err(self.failure("Assert_failure"))
                };
            }

            (Expr::Tuple(parts), _) => Value::tuple(self.backwards(parts, environment)?),
            (Expr::Array(items), _) => Value::array(self.backwards(items, environment)?),
            (Expr::List(items), _) => {
                let (empty, cell) =
                    (Value::Constant(self.shape(DataId::LIST, 0)?), self.shape(DataId::LIST, 1)?);
                self.backwards(items, environment)?
                    .into_iter()
                    .rfold(empty, |rest, item| Value::block(cell.clone(), vec![item, rest]))
            }
            (Expr::Construct(_, argument), Meaning::Constructor(index)) => {
                let shape = self.shape(self.data_of(id, environment)?, index)?;
                let fields = match argument.map(|it| &typed.program[it]) {
                    Some(Expr::Tuple(parts)) if shape.field_names.len() > 1 => parts,
                    _ => argument.as_slice(),
                };
                Value::constructed(shape, self.backwards(fields, environment)?)
            }
            (Expr::Record(base, given), _) => self.record(id, *base, given, environment)?,
            (&Expr::Select(record, _), Meaning::Field(at)) => self
                .value(record, environment)?
                .as_block()
                .and_then(|it| it.get(at as usize))
                .ok_or_else(damaged)?,
            (&Expr::Update(record, _, value), Meaning::Field(at)) => {
                let (value, record) =
                    (self.value(value, environment)?, self.value(record, environment)?);
                return record
                    .as_block()
                    .and_then(|it| it.set(at as usize, value))
                    .map_or_else(|| Err(damaged()), |()| SKIP);
            }
            (Expr::Bottom, _) => return self.expression(id, environment),
            _ => return self.elaborated_expression(id, environment),
        };
        Ok(Step::Done(value))
    }

    pub(crate) fn look_up(&self, meaning: Meaning, environment: &Environment) -> Option<Value> {
        let global = |unit: usize, binder: PatternId| {
            self.globals.values.get(unit)?.get(binder.index())?.clone()
        };
        match meaning {
            Meaning::Variable(binder) => {
                global(environment.unit, binder).or_else(|| environment.get(Key::Binder(binder)))
            }
            Meaning::Library(module, binder) => global(module as usize + 1, binder),
            _ => None,
        }
    }

    /// Evaluates from the last to the first, and gives the values in the order of the source.
    pub(crate) fn backwards(
        &mut self,
        exprs: &[ExprId],
        environment: &Environment,
    ) -> Outcome<Vec<Value>> {
        let mut values = exprs
            .iter()
            .rev()
            .map(|&it| self.value(it, environment))
            .collect::<Outcome<Vec<_>>>()?;
        values.reverse();
        Ok(values)
    }

    fn count(
        &mut self,
        counter: PatternId,
        bounds: [ExprId; 2],
        is_upward: bool,
        body: ExprId,
        environment: &Environment,
    ) -> Outcome<Step> {
        let [Value::Int(from), Value::Int(to)] = self.values(&bounds, environment)?[..] else {
            return Err(damaged());
        };
        for turn in 0..=if is_upward { to - from } else { from - to } {
            let inner = self.destructure(
                counter,
                &Value::Int(if is_upward { from + turn } else { from - turn }),
                environment.clone(),
            )?;
            self.value(body, &inner)?;
        }
        SKIP
    }

    /// The base comes first, then the fields from the last declared to the first.
    fn record(
        &mut self,
        id: ExprId,
        base: Option<ExprId>,
        given: &[(Path, ExprId)],
        environment: &Environment,
    ) -> Outcome {
        let (program, shape) =
            (self.code(environment), self.shape(self.data_of(id, environment)?, 0)?);
        let base = base.map(|it| self.value(it, environment)).transpose()?;
        let mut fields = vec![Value::Unit; shape.field_names.len()];
        for (at, name) in shape.field_names.iter().enumerate().rev() {
            fields[at] = match given.iter().find(|(path, _)| program[path.name.name] == *name) {
                Some(&(_, value)) => self.value(value, environment)?,
                None => base.as_ref().and_then(|it| it.as_block()?.get(at)).ok_or_else(damaged)?,
            };
        }
        Ok(Value::block(shape, fields))
    }

    fn data_of(&self, id: ExprId, environment: &Environment) -> Outcome<DataId> {
        let typed = self.typed(environment);
        if let TypeName::Data(data) = typed[typed.expand(typed.type_of(id))].name {
            Ok(data)
        } else {
            Err(damaged())
        }
    }

    pub(crate) fn shape(&mut self, data: DataId, tag: u32) -> Outcome<Rc<Shape>> {
        if let Some(known) = self.globals.shapes.get(&(data, tag)) {
            return Ok(known.clone());
        }
        let info = self.whole.data.get(data.index()).ok_or_else(damaged)?;
        let constructor = info.constructors.get(tag as usize).ok_or_else(damaged)?;
        let kind = match (data, info.definition) {
            (DataId::LIST, _) => Kind::List,
            (DataId::REF, _) => Kind::Location,
            (_, Definition::Record) if info.item.is_none() => Kind::Abstract,
            (_, Definition::Record) => Kind::Record,
            _ => Kind::Variant,
        };
        let (name, fields) = (constructor.name.clone(), constructor.fields.iter());
        let shape = Shape {
            kind,
            name,
            tag,
            is_mutable: fields.clone().any(|it| it.mutable),
            field_names: fields.map(|it| it.name.clone()).collect(),
        };
        Ok(self.globals.shapes.entry((data, tag)).or_insert(Rc::new(shape)).clone())
    }

    /// Raises an exception of the library.
    pub(crate) fn raise(&mut self, name: &str, fields: Vec<Value>) -> Box<Stop> {
        let tag = self
            .whole
            .data
            .first()
            .and_then(|it| it.constructors.iter().position(|it| it.name == name));
        match tag
            .ok_or_else(|| Cause::Fault(Fault::Mismatch).into())
            .and_then(|tag| self.shape(DataId::EXCEPTION, tag as u32))
        {
            Ok(shape) => Cause::Raised(Value::constructed(shape, fields)).into(),
            Err(stop) => stop,
        }
    }

    /// `Match_failure` or `Assert_failure`.
    pub(crate) fn failure(&mut self, name: &str) -> Box<Stop> {
        self.raise(
            name,
            vec![Value::tuple(vec![Value::string(Vec::new()), Value::Int(0), Value::Int(0)])],
        )
    }
}
