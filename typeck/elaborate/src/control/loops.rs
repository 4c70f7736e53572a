//! Loops. Each becomes the kernel's one loop, which has a condition, a body and a step.

use etape_surface::nodes::{Direction, Exp, Item};
use etape_surface::{Id, Token};

use super::jumps::{Frame, Sort};
use crate::blocks::Steps;
use crate::checker::{Checked, Checker, Reported, Value};
use crate::kernel::{self, Code, Op, Step, Storage};
use crate::scope::{Change, Entity, Space, VariableId};
use crate::types::{BOOL, FAULTY, INT, Ty, Type};
use crate::values::Operation;

const BODY: &str = "the body of a loop";

impl Checker<'_> {
    fn loop_body(
        &mut self,
        whole: Id<Exp>,
        labels: Vec<String>,
        body: Id<Exp>,
    ) -> (Checked<Code>, Frame) {
        self.in_frame(Sort::Loop, whole, labels, |checker| checker.command(body, BODY))
    }

    fn repeat(
        &mut self,
        frame: Frame,
        condition: Option<Code>,
        body: Code,
        step: Option<Code>,
    ) -> Code {
        let repeated = self.kernel.add(Op::Loop { condition, step, body }, kernel::UNIT);
        self.close_frame(frame, repeated)
    }

    pub(crate) fn for_loop(
        &mut self,
        whole: Id<Exp>,
        start: &[Id<Item>],
        condition: Option<Id<Exp>>,
        steps: &[Id<Exp>],
        body: Id<Exp>,
    ) -> Checked<Code> {
        let labels = std::mem::take(&mut self.context.labels);
        self.in_block(|checker| {
            let mut all = Steps::default();
            checker.items(start, &mut all);
            let condition = condition.map(|condition| checker.condition(condition)).transpose();
            let (body, frame) = checker.loop_body(whole, labels, body);
            let steps =
                steps.iter().map(|&step| checker.effect(step).map(|value| Step::Do(value.code)));
            let steps = steps.collect::<Checked<Vec<_>>>()?;
            let step = if steps.is_empty() { None } else { Some(checker.kernel.commands(steps)) };
            let condition =
                condition?.filter(|&(_, known)| known != Some(true)).map(|(test, _)| test);
            let repeated = checker.repeat(frame, condition, body?, step);
            all.push(Step::Do(repeated));
            Ok(checker.kernel.commands(all.finish()))
        })
    }

    /// It goes on while the condition is `goes_on_if`.
    pub(crate) fn loop_tested_last(
        &mut self,
        whole: Id<Exp>,
        body: Id<Exp>,
        condition: Id<Exp>,
        goes_on_if: bool,
    ) -> Checked<Code> {
        let labels = std::mem::take(&mut self.context.labels);
        let (body, frame) = self.loop_body(whole, labels, body);
        let (mut test, _) = self.condition(condition)?;
        if !goes_on_if {
            test = self.kernel.not(test);
        }
        let mut steps = Vec::new();
        let yes = self.kernel.bool(true);
        let goes_on = self.kernel.local("goes_on", yes, &mut steps);
        let condition = self.kernel.get(goes_on);
        let step = self.kernel.set(goes_on, test);
        steps.push(Step::Do(self.repeat(frame, Some(condition), body?, Some(step))));
        Ok(self.kernel.commands(steps))
    }

    /// The bounds are evaluated once. The counter is tested before it moves, so it never overflows.
    pub(crate) fn counting_loop(
        &mut self,
        whole: Id<Exp>,
        counter: Token,
        bounds: [Id<Exp>; 2],
        direction: Id<Direction>,
        body: Id<Exp>,
    ) -> Checked<Code> {
        let labels = std::mem::take(&mut self.context.labels);
        let existing = self
            .rules
            .counters_are_variables
            .then(|| self.existing_counter(counter))
            .transpose()?;
        let counted = existing.map_or(INT, |variable| self.variables[variable.index()].ty);
        let ty = if counted == BOOL { INT } else { counted };
        let mut steps = Vec::new();
        let first = self.stored(bounds[0], counted)?;
        let first = self.renumbered(first, ty)?;
        let position = self.kernel.local(self.text(counter), first.code, &mut steps);
        let last = self.stored(bounds[1], counted)?;
        let last = self.renumbered(last, ty)?;
        let last = self.kernel.settle(last.code, &mut steps);
        let now = self.kernel.get(position);

        let (turn, frame) = self.in_block(|checker| {
            let start = match existing {
                Some(variable) => checker.start_turn(variable, Value::new(now, ty)),
                None => {
                    let variable =
                        checker.new_variable(counter, ty, Change::Counter, Storage::Fixed);
                    Ok(Step::Let(checker.variables[variable.index()].var, now))
                }
            };
            let (body, frame) = checker.loop_body(whole, labels, body);
            (
                start.and_then(|start| Ok(checker.kernel.commands(vec![start, Step::Do(body?)]))),
                frame,
            )
        });

        if let Some(variable) = existing {
            self.variables[variable.index()].change = Change::Free;
        }

        let is_upward = matches!(self.tree.get(direction), Direction::Up {});
        let within = if is_upward { Operation::LessOrEqual } else { Operation::GreaterOrEqual };
        let has_turn = self.comparison(within, [now, last], ty);
        let goes_on = self.kernel.local("goes_on", has_turn, &mut steps);
        let is_last = self.comparison(Operation::Equal, [now, last], ty);
        let no = self.kernel.bool(false);
        let stop = self.kernel.set(goes_on, no);
        let next = self.next_count(now, ty, if is_upward { 1 } else { -1 });
        let advance = self.kernel.set(position, next);
        let step = self.kernel.choose(is_last, stop, advance);
        let condition = self.kernel.get(goes_on);
        steps.push(Step::Do(self.repeat(frame, Some(condition), turn?, Some(step))));
        Ok(self.kernel.commands(steps))
    }

    fn next_count(&mut self, now: Code, ty: Ty, amount: i64) -> Code {
        let amount = self.integer_code(amount, ty);
        let held = self.kernel.type_of(now);
        self.kernel.primitive(
            if held == kernel::INT { "wadd" } else { "long_add" },
            [now, amount],
            held,
        )
    }

    /// Sets a counter that exists, and keeps the body from changing it.
    fn start_turn(&mut self, counter: VariableId, now: Value) -> Checked<Step> {
        let place = self.place_of_variable(counter);
        self.variables[counter.index()].change = Change::Counter;
        let now = self.renumbered(now, place.ty)?;
        Ok(Step::Do(self.store(&place, now.code)?))
    }

    fn existing_counter(&mut self, name: Token) -> Checked<VariableId> {
        let text = self.text(name);
        let Some(&Entity::Variable(variable)) =
            self.look_up(Space::Variables, text).map(|found| &found.entity)
        else {
            return self.refuse(name.span, format!("there is no variable `{text}`"));
        };
        let place = self.place_of_variable(variable);
        match &place.lock {
            _ if place.ty == FAULTY => Err(Reported),
            Some(why) => self.refuse(name.span, why.clone()),
            None if self.can_count(place.ty) => Ok(variable),
            None => self.refuse(name.span, format!("{} cannot count", self.shown(place.ty))),
        }
    }

    pub(crate) fn for_each(
        &mut self,
        whole: Id<Exp>,
        variable: Id<Item>,
        over: Id<Exp>,
        body: Id<Exp>,
    ) -> Checked<Code> {
        let labels = std::mem::take(&mut self.context.labels);
        let source = self.exp(over)?;
        let mut steps = Vec::new();
        let (has_next, next, step) = match self.types[source.ty].element() {
            Some(element) => self.through_array(source, element, &mut steps)?,
            None => self.through_iterator(source, over, &mut steps)?,
        };
        let (turn, frame) = self.in_block(|checker| {
            let mut turn = Steps::default();
            checker.declare_variables(variable, Some((next, over)), &mut turn);
            let (body, frame) = checker.loop_body(whole, labels, body);
            turn.early.extend(body.map(Step::Do));
            (body.map(|_| checker.kernel.commands(turn.finish())), frame)
        });
        steps.push(Step::Do(self.repeat(frame, Some(has_next), turn?, step)));
        Ok(self.kernel.commands(steps))
    }

    /// Gives whether there is a next element, that element, and the step after it.
    fn through_array(
        &mut self,
        array: Value,
        element: Ty,
        steps: &mut Vec<Step>,
    ) -> Checked<(Code, Value, Option<Code>)> {
        let items = self.items_of_array(&array)?;
        let items = self.kernel.settle(items, steps);
        let zero = self.kernel.int(0);
        let counter = self.kernel.local("index", zero, steps);
        let index = self.kernel.get(counter);
        let length = self.kernel.primitive("alength", [items], kernel::INT);
        let has_next = self.kernel.primitive("lt", [index, length], kernel::BOOL);
        let item_type = self.item_type(array.ty);
        let item = self.kernel.primitive("aget", [items, index], item_type);
        let held = self.kernel_type(element);
        let next = self.kernel.with_int("wadd", index, 1, kernel::INT);
        let step = self.kernel.set(counter, next);
        Ok((has_next, Value::new(self.kernel.downcast(item, held), element), Some(step)))
    }

    fn through_iterator(
        &mut self,
        source: Value,
        over: Id<Exp>,
        steps: &mut Vec<Step>,
    ) -> Checked<(Code, Value, Option<Code>)> {
        let rule = &self.rules.iteration;
        let is_iterable = match (self.types[source.ty], self.classes.iterable) {
            (Type::Class(class), Some(iterable)) => self.classes.inherits(class, iterable),
            _ => false,
        };
        if !is_iterable {
            return self.refuse_exp(
                over,
                format!("{} has no elements to go through", self.shown(source.ty)),
            );
        }
        let place = self.tree.span(over);
        let iterator = self.call_method_named(source, &rule[1], place)?;
        let iterator = Value::new(self.kernel.settle(iterator.code, steps), iterator.ty);
        let has_next = self.call_method_named(iterator.clone(), &rule[2], place)?;
        let has_next = self.renumbered(has_next, BOOL)?;
        Ok((has_next.code, self.call_method_named(iterator, &rule[3], place)?, None))
    }
}
