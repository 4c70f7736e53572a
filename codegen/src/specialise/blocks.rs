//! Blocks and their definitions.
//!
//! A block is compiled from its end to its start, so that by the time a polymorphic definition is
//! reached, all the types that it is used at are known.

use etape_ast::patterns::Shapes;
use etape_ast::{Binding, ExprId, Item, ItemId, PatternId};

use super::Specialiser;
use super::instances::{Binder, Instance};
use crate::ir::{Node, UNIT};
use crate::{Optimisation, Result, malformed};

impl Specialiser<'_> {
    pub(super) fn block(
        &mut self,
        id: ExprId,
        items: &[ItemId],
        mut result: Option<ExprId>,
    ) -> Result<Node> {
        let program = self.program;
        let items = program.without_modules(items);
        for &item in &items {
            self.declare(item, id == program.body)?;
        }
        // A block with no result gives the value of its last command.
        let mut items = &items[..];
        if result.is_none()
            && let [rest @ .., last] = items
            && let Item::Do(command) = program[*last]
        {
            items = rest;
            result = Some(command);
        }
        let result = self.expr_or_unit(result, self.span(id))?;
        Ok(Node::block(self.steps(items)?, result))
    }

    /// The code of declared items, once all that follows them is compiled.
    pub(super) fn steps(&mut self, items: &[ItemId]) -> Result<Vec<Node>> {
        let program = self.program;
        // In an elaborated program, functions and methods all call each other.
        let joins_row = |item: &Item| matches!(item, Item::Class(_)) && program.surface().is_some();
        let is_routine =
            |&item: &ItemId| program[item].routine().is_some() || joins_row(&program[item]);
        let mut reversed = Vec::new();
        for group in items.chunk_by(|item, next| is_routine(item) && is_routine(next)).rev() {
            let steps = match &program[group[0]] {
                Item::Let(bindings) | Item::LetRecursive(bindings) => self.define(bindings)?,
                &(Item::Do(command) | Item::Evaluate(command)) => vec![self.expr(command)?],
                &Item::Variable(pattern, value) => vec![self.initialise(pattern, value)?],
                Item::Procedure(_) | Item::Function(_) | Item::Class(_) => {
                    vec![self.routines(group)?]
                }
                &Item::External { name, .. } => self.define_primitive(name)?,
                _ => continue,
            };
            reversed.extend(steps.into_iter().rev());
        }
        reversed.reverse();
        Ok(reversed)
    }

    pub(super) fn declare(&mut self, item: ItemId, is_global: bool) -> Result<()> {
        let program = self.program;
        match &program[item] {
            Item::Let(bindings) | Item::LetRecursive(bindings) => {
                for binding in bindings {
                    match (program.binder(binding.pattern), self.arity(binding.value)) {
                        (Some((binder, _)), arity)
                            if arity.is_some() || (is_global && self.module.is_some()) =>
                        {
                            self.add_definition(binder, arity, is_global);
                        }
                        _ => {
                            self.declare_binders(&self.binders_of(binding.pattern), binding.value)?
                        }
                    }
                }
            }
            &Item::Variable(pattern, _) => {
                let var = self.parameter(pattern)?;
                self.make_assignable(pattern, var);
            }
            Item::Procedure(routine) | Item::Function(routine) => {
                let var = self.unit.function(
                    program.binder_text(routine.name),
                    UNIT,
                    routine.parameters.len(),
                );
                self.binders[routine.name.index()] = Binder::Variable(var);
            }
            &Item::External { name, primitive, .. } => {
                self.declare_primitive(name, &program[primitive.name])
            }
            _ => {}
        }
        Ok(())
    }

    pub(super) fn binder(&self, pattern: PatternId) -> Result<PatternId> {
        let binder = self.program.binder(pattern);
        binder.map(|(binder, _)| binder).ok_or_else(|| malformed("a definition has no name"))
    }

    pub(super) fn binders_of(&self, pattern: PatternId) -> Vec<PatternId> {
        if let Some((binder, _)) = self.program.binder(pattern) {
            return vec![binder];
        }
        let mut shapes = Shapes::new(self.typed);
        match shapes.of_value(pattern).or_else(|| shapes.of_exception(pattern)) {
            Some(shape) => shapes.binders(shape),
            None => Vec::new(),
        }
    }

    /// The values in order, then the functions, which may use them and each other.
    fn define(&mut self, bindings: &[Binding]) -> Result<Vec<Node>> {
        let mut functions = Vec::new();
        let mut values = Vec::new();
        for &binding in bindings {
            match self.function_defined_by(binding) {
                Some(definition) => functions.push((binding, definition)),
                None => values.push(binding),
            }
        }
        let functions = self.define_functions(&functions)?;
        let mut steps = Vec::new();
        for binding in values {
            steps.extend(self.define_value(binding)?);
        }
        steps.extend(functions);
        Ok(steps)
    }

    /// The index of the definition that a binding makes, if it is a function.
    fn function_defined_by(&self, binding: Binding) -> Option<usize> {
        let (binder, _) = self.program.binder(binding.pattern)?;
        match self.binders[binder.index()] {
            Binder::Definition(definition) if self.definitions[definition].arity.is_some() => {
                Some(definition)
            }
            _ => None,
        }
    }

    /// One definition of all the instances of the functions, and then their closures.
    fn define_functions(&mut self, functions: &[(Binding, usize)]) -> Result<Vec<Node>> {
        for &(binding, definition) in functions {
            self.definitions[definition].is_at_hand = true;
            // `-O0` shows the code of an unused function too.
            if self.definitions[definition].instances.is_empty()
                && self.level == Optimisation::None
                && self.module.is_none()
            {
                let ty = self.mono(self.typed.type_of_pattern(binding.pattern));
                self.instance(definition, ty);
            }
        }
        let mut compiled = Vec::new();
        let mut closures = Vec::new();
        let mut done = vec![0; functions.len()];
        // An instance of one function may ask for a new instance of another.
        while let Some(next) = self.next_requested(functions) {
            let (binding, definition) = functions[next];
            let Some((&ty, &Instance { var, closure })) =
                self.definitions[definition].instances.get_index(done[next])
            else {
                self.requested.remove(&definition);
                continue;
            };
            done[next] += 1;
            let scheme = self.typed.type_of_pattern(binding.pattern);
            let function = self
                .at_instance(scheme, ty, |specialiser| specialiser.function(var, binding.value))?;
            compiled.push(function);
            if let Some(closure) = closure {
                let value = Node::partial(var, Vec::new(), ty, self.span(binding.value));
                closures.push(Node::bind(closure, value));
            }
        }
        let mut steps = Vec::new();
        if let Some((first, _)) = functions.first()
            && !compiled.is_empty()
        {
            steps.push(Node::define(compiled, self.span(first.value)));
        }
        steps.extend(closures);
        Ok(steps)
    }

    /// The first of these functions that may have a new instance. They are sorted by definition.
    fn next_requested(&mut self, functions: &[(Binding, usize)]) -> Option<usize> {
        let &(_, first) = functions.first()?;
        let &(_, last) = functions.last()?;
        loop {
            let definition = *self.requested.range(first..).next()?;
            if definition > last {
                return None;
            }
            if let Ok(at) = functions.binary_search_by_key(&definition, |&(_, index)| index) {
                return Some(at);
            }
            self.requested.remove(&definition);
        }
    }

    fn define_value(&mut self, Binding { pattern, value }: Binding) -> Result<Vec<Node>> {
        let binders = self.binders_of(pattern);
        let instances = |&binder: &PatternId| match self.binders[binder.index()] {
            Binder::Definition(definition) => Some(&self.definitions[definition].instances),
            _ => None,
        };
        let is_rebuilt = binders.iter().any(|binder| instances(binder).is_some());
        let named = self
            .program
            .binder(pattern)
            .and_then(|(binder, _)| instances(&binder))
            .map(|instances| instances.keys().copied().collect::<Vec<_>>());
        // The first evaluation is needless if it has no effect and another stands for it. Those of
        // the library have no effect that matters.
        let first = self.mono(self.typed.type_of_pattern(pattern));
        let is_needless = named.is_some_and(|types| {
            !types.contains(&first)
                && (self.module.is_some() || !types.is_empty())
                && self.effects_in(value).is_empty()
        });
        let mut steps = if is_rebuilt { self.prepare_recording(value) } else { Vec::new() };
        let cells = steps.len();
        if !is_needless {
            self.bind_pattern(pattern, &binders, value, &mut steps)?;
        }
        steps.extend(self.other_instances(pattern, &binders, value)?);
        self.end_recording(&steps[..cells]);
        Ok(steps)
    }
}
