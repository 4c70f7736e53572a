//! Definite assignment (Java Language Specification, chapter 16).
//!
//! At each point, two sets are known: the variables that some path leaves with no value, which may
//! not be read, and those that some path has assigned, which may not be assigned again if they are
//! final. Paths join by union, and where no path leads, both sets are empty.

use etape_ast::descend;
use etape_lexer::{Diagnostic, Span};
use etape_surface::Id;
use etape_surface::nodes::{Case, Declarator, Exp, Handler, Item, Label, Operator, Unary};
use fixedbitset::FixedBitSet;
use indexmap::IndexMap;
use rustc_hash::FxBuildHasher;

use super::Subject;
use crate::checker::{Checker, error};
use crate::classes::FieldId;
use crate::scope::Change;

#[derive(Clone, Default)]
struct State {
    unassigned: FixedBitSet,
    assigned: FixedBitSet,
}

impl State {
    fn join(mut self, other: &State) -> State {
        self.unassigned.union_with(&other.unassigned);
        self.assigned.union_with(&other.assigned);
        self
    }
}

#[derive(Clone, Copy, PartialEq)]
enum Exit {
    Break(usize),
    Continue(usize),
    Return(Span),
}

pub(super) struct Assignments<'c, 'a> {
    checker: &'c Checker<'a>,
    faults: &'c mut Vec<Diagnostic>,
    /// The variables that are followed, by their number in the sets, with their latest assignment.
    subjects: IndexMap<Subject, Span, FxBuildHasher>,
    state: State,
    /// The jumps that have not met their command yet.
    exits: Vec<(Exit, State)>,
    /// What has been assigned since the innermost `try` began.
    touched: FixedBitSet,
}

impl<'c, 'a> Assignments<'c, 'a> {
    pub(super) fn new(checker: &'c Checker<'a>, faults: &'c mut Vec<Diagnostic>) -> Self {
        let (subjects, state, exits, touched) = Default::default();
        Assignments { checker, faults, subjects, state, exits, touched }
    }

    pub(super) fn declare(&mut self, subject: Subject) {
        let (number, _) = self.subjects.insert_full(subject, Span::default());
        self.state.unassigned.grow_and_insert(number);
    }

    /// Follows a constructor from where the initialisers have led, and comes back there.
    pub(super) fn constructor(
        &mut self,
        blanks: &[FieldId],
        delegates: bool,
        body: Option<(Id<Exp>, Span)>,
    ) {
        let start = self.state.clone();
        if delegates {
            let mut all = FixedBitSet::with_capacity(blanks.len());
            all.insert_range(..);
            self.state = State { unassigned: FixedBitSet::new(), assigned: all };
        }
        if let Some((body, _)) = body {
            self.exp(body);
        }
        self.require_fields(blanks, body.map(|(_, end)| end));
        for (exit, state) in std::mem::take(&mut self.exits) {
            if let Exit::Return(span) = exit {
                self.state = state;
                self.require_fields(blanks, Some(span));
            }
        }
        self.state = start;
    }

    /// The fields were declared first. With no `place`, each is reported where it is declared.
    pub(super) fn require_fields(&mut self, blanks: &[FieldId], place: Option<Span>) {
        for (number, &field) in blanks.iter().enumerate() {
            if self.state.unassigned.contains(number) {
                let field = &self.checker.classes[field];
                let message = format!(
                    "`{}` is {}, and may be left with no value",
                    field.name,
                    self.checker.word("final")
                );
                self.faults.push(error(place.unwrap_or(field.span), message));
            }
        }
    }

    fn name(&self, subject: Subject) -> &'c str {
        match subject {
            Subject::Variable(variable) => &self.checker.variables[variable.index()].name,
            Subject::Field(field) => &self.checker.classes[field].name,
        }
    }

    fn is_final(&self, subject: Subject) -> bool {
        match subject {
            Subject::Variable(variable) => {
                self.checker.variables[variable.index()].change == Change::Once
            }
            Subject::Field(_) => true,
        }
    }

    /// What a place stands for, if that is followed.
    fn followed(&self, place: Id<Exp>) -> Option<(usize, Subject)> {
        let &subject = self.checker.facts.subjects.get(&place.index())?;
        Some((self.subjects.get_index_of(&subject)?, subject))
    }

    fn read(&mut self, place: Id<Exp>) {
        if let Some((number, subject)) = self.followed(place)
            && self.state.unassigned.contains(number)
        {
            let message = format!("`{}` may have no value yet", self.name(subject));
            self.faults.push(error(self.checker.tree.span(place), message));
            self.state.unassigned.remove(number);
        }
    }

    fn assign(&mut self, place: Id<Exp>) {
        let Some((number, subject)) = self.followed(place) else { return };
        let span = self.checker.tree.span(place);
        if self.is_final(subject) && self.state.assigned.contains(number) {
            let message = format!(
                "`{}` is {}, and may have a value already",
                self.name(subject),
                self.checker.word("final")
            );
            self.faults.push(error(span, message));
        }
        self.subjects[number] = span;
        self.mark(number);
    }

    fn mark(&mut self, number: usize) {
        if self.state.unassigned.contains(number) {
            self.state.unassigned.remove(number);
        }
        self.state.assigned.grow_and_insert(number);
        self.touched.grow_and_insert(number);
    }

    pub(super) fn items(&mut self, items: &[Id<Item>]) {
        for &item in items {
            match self.checker.tree.get(item) {
                Item::Do { command } => self.exp(command),
                Item::Variables { declarators, .. } => {
                    declarators.into_iter().for_each(|each| self.declarator(each))
                }
                _ => {}
            }
        }
    }

    fn declarator(&mut self, declarator: Id<Declarator>) {
        let Some(&variable) = self.checker.facts.declared.get(&declarator.index()) else { return };
        let Declarator::Declarator { value, .. } = self.checker.tree.get(declarator) else {
            return;
        };
        let number = self.subjects.len();
        self.declare(Subject::Variable(variable));
        if let Some(value) = value {
            self.exp(value);
        }
        if value.is_some()
            || self.checker.types[self.checker.variables[variable.index()].ty].is_aggregate()
        {
            self.mark(number);
        }
    }

    pub(super) fn exp(&mut self, exp: Id<Exp>) {
        let first_exit = self.exits.len();
        descend(|| self.form(exp));
        if self.exits.len() > first_exit {
            self.arrive(Exit::Break(exp.index()), first_exit);
        }
    }

    fn form(&mut self, exp: Id<Exp>) {
        let tree = self.checker.tree;
        match tree.get(exp) {
            Exp::Variable { .. } if self.checker.facts.stores.contains(&exp.index()) => {
                self.assign(exp)
            }
            Exp::Variable { .. } => self.read(exp),
            Exp::Field { of, .. } => {
                self.exp(of);
                self.read(exp);
            }
            Exp::Assign { place, value } => {
                if self.followed(place).is_none() {
                    self.exp(place);
                }
                self.exp(value);
                self.assign(place);
            }
            Exp::Update { place, value, .. } => self.update(place, Some(value)),
            Exp::StepBefore { place, .. } | Exp::StepAfter { place, .. } => {
                self.update(place, None)
            }
            Exp::Binary { operator, .. }
                if matches!(
                    tree.get(operator),
                    Operator::AndThen { .. } | Operator::OrElse { .. }
                ) =>
            {
                let [yes, no] = self.condition(exp);
                self.state = yes.join(&no);
            }
            Exp::Choice { condition, then, otherwise } => {
                self.branches(condition, then, Some(otherwise))
            }
            Exp::If { condition, then, otherwise } => self.branches(condition, then, otherwise),
            Exp::Block { items, result } => {
                self.items(&items);
                result.into_iter().for_each(|result| self.exp(result));
            }
            Exp::While { condition, body } => self.tested_first(exp, Some(condition), body, &[]),
            Exp::For { start, condition, steps, body } => {
                self.items(&start);
                self.tested_first(exp, condition, body, &steps);
            }
            Exp::DoWhile { body, condition } => self.tested_last(exp, body, condition, true),
            Exp::Repeat { body, until } => self.tested_last(exp, body, until, false),
            Exp::Count { from, to, body, .. } => self.any_number_of_times(exp, &[from, to], body),
            Exp::ForEach { over, body, .. } => self.any_number_of_times(exp, &[over], body),
            Exp::Switch { subject, cases } => self.switch(exp, subject, &cases),
            Exp::Try { resources, body, handlers, finally } => {
                self.try_command(&resources, body, &handlers, finally)
            }
            Exp::Assert { condition, message } => {
                let before = self.state.clone();
                let [yes, no] = self.condition(condition);
                self.state = no;
                message.into_iter().for_each(|message| self.exp(message));
                self.state = before.join(&yes);
            }
            Exp::Break { .. } => {
                self.leave(self.checker.facts.targets.get(&exp.index()).copied().map(Exit::Break))
            }
            Exp::Continue { .. } => self
                .leave(self.checker.facts.targets.get(&exp.index()).copied().map(Exit::Continue)),
            Exp::Return { value } => {
                value.into_iter().for_each(|value| self.exp(value));
                self.leave(Some(Exit::Return(tree.span(exp))));
            }
            Exp::Throw { value } => {
                self.exp(value);
                self.leave(None);
            }
            _ => tree.exps_in(exp).into_iter().for_each(|part| self.exp(part)),
        }
    }

    fn update(&mut self, place: Id<Exp>, value: Option<Id<Exp>>) {
        if self.followed(place).is_some() {
            self.read(place)
        } else {
            self.exp(place)
        }
        value.into_iter().for_each(|value| self.exp(value));
        self.assign(place);
    }

    /// The states in which a condition holds, and in which it does not.
    fn condition(&mut self, exp: Id<Exp>) -> [State; 2] {
        let tree = self.checker.tree;
        if let Some(&truth) = self.checker.facts.truths.get(&exp.index()) {
            let state = std::mem::take(&mut self.state);
            return if truth { [state, State::default()] } else { [State::default(), state] };
        }
        match tree.get(exp) {
            Exp::Unary { operator, operand } if matches!(tree.get(operator), Unary::Not { .. }) => {
                let [yes, no] = descend(|| self.condition(operand));
                [no, yes]
            }
            Exp::Binary { left, operator, right }
                if matches!(tree.get(operator), Operator::AndThen { .. }) =>
            {
                let [first_yes, first_no] = descend(|| self.condition(left));
                let [yes, no] = self.condition_from(first_yes, right);
                [yes, no.join(&first_no)]
            }
            Exp::Binary { left, operator, right }
                if matches!(tree.get(operator), Operator::OrElse { .. }) =>
            {
                let [first_yes, first_no] = descend(|| self.condition(left));
                let [yes, no] = self.condition_from(first_no, right);
                [yes.join(&first_yes), no]
            }
            Exp::Choice { condition, then, otherwise } => {
                let [first_yes, first_no] = descend(|| self.condition(condition));
                let [yes, no] = self.condition_from(first_yes, then);
                let [other_yes, other_no] = self.condition_from(first_no, otherwise);
                [yes.join(&other_yes), no.join(&other_no)]
            }
            _ => {
                self.exp(exp);
                [self.state.clone(), std::mem::take(&mut self.state)]
            }
        }
    }

    fn condition_from(&mut self, state: State, exp: Id<Exp>) -> [State; 2] {
        self.state = state;
        descend(|| self.condition(exp))
    }

    fn branches(&mut self, condition: Id<Exp>, then: Id<Exp>, otherwise: Option<Id<Exp>>) {
        let [yes, no] = self.condition(condition);
        self.state = yes;
        self.exp(then);
        let after_then = std::mem::replace(&mut self.state, no);
        otherwise.into_iter().for_each(|otherwise| self.exp(otherwise));
        self.state = after_then.join(&self.state);
    }

    fn leave(&mut self, exit: Option<Exit>) {
        let state = std::mem::take(&mut self.state);
        self.exits.extend(exit.map(|exit| (exit, state)));
    }

    /// Joins the paths that come here by this jump.
    fn arrive(&mut self, wanted: Exit, first_exit: usize) {
        for (_, state) in self.exits.extract_if(first_exit.., |(exit, _)| *exit == wanted) {
            self.state = std::mem::take(&mut self.state).join(&state);
        }
    }

    /// Follows the body of a loop, up to where its `continue`s lead.
    fn turn(&mut self, whole: Id<Exp>, body: Id<Exp>) {
        let first_exit = self.exits.len();
        self.exp(body);
        self.arrive(Exit::Continue(whole.index()), first_exit);
    }

    /// The present state leads back to the `start` of a loop, before which `declared` variables were
    /// declared. Gives what a later turn finds assigned.
    fn go_round(&mut self, start: &State, declared: usize) -> State {
        for number in
            self.state.assigned.difference(&start.assigned).filter(|&number| number < declared)
        {
            let Some((&subject, &span)) = self.subjects.get_index(number) else { continue };
            if self.is_final(subject) {
                let message = format!(
                    "`{}` is {}, and this loop may assign it again",
                    self.name(subject),
                    self.checker.word("final")
                );
                self.faults.push(error(span, message));
            }
        }
        State { unassigned: FixedBitSet::new(), assigned: std::mem::take(&mut self.state.assigned) }
    }

    fn tested_first(
        &mut self,
        whole: Id<Exp>,
        condition: Option<Id<Exp>>,
        body: Id<Exp>,
        steps: &[Id<Exp>],
    ) {
        let start = self.state.clone();
        let declared = self.subjects.len();
        let [yes, no] = condition
            .map_or([start.clone(), State::default()], |condition| self.condition(condition));
        self.state = yes;
        self.turn(whole, body);
        steps.iter().for_each(|&step| self.exp(step));
        self.go_round(&start, declared);
        self.state = no;
    }

    fn tested_last(&mut self, whole: Id<Exp>, body: Id<Exp>, condition: Id<Exp>, goes_on_if: bool) {
        let start = self.state.clone();
        let declared = self.subjects.len();
        self.turn(whole, body);
        let [yes, no] = self.condition(condition);
        let [again, done] = if goes_on_if { [yes, no] } else { [no, yes] };
        self.state = again;
        self.go_round(&start, declared);
        self.state = done;
    }

    fn any_number_of_times(&mut self, whole: Id<Exp>, first: &[Id<Exp>], body: Id<Exp>) {
        first.iter().for_each(|&exp| self.exp(exp));
        let start = self.state.clone();
        let declared = self.subjects.len();
        self.turn(whole, body);
        self.state = self.go_round(&start, declared).join(&start);
    }

    fn switch(&mut self, whole: Id<Exp>, subject: Id<Exp>, cases: &[Id<Case>]) {
        let tree = self.checker.tree;
        self.exp(subject);
        let mut chosen = std::mem::take(&mut self.state);
        let mut has_default = false;
        for &case in cases {
            let (Case::Open { labels, items } | Case::Closed { labels, items }) = tree.get(case)
            else {
                continue;
            };
            has_default |= labels.iter().any(|&label| matches!(tree.get(label), Label::Default {}));
            self.state = std::mem::take(&mut self.state).join(&chosen);
            let declared = self.subjects.len();
            self.items(&items);
            // A jump to a later case passes the declarations of this one.
            (declared..self.subjects.len())
                .for_each(|number| chosen.unassigned.grow_and_insert(number));
            if matches!(tree.get(case), Case::Closed { .. }) {
                self.leave(Some(Exit::Break(whole.index())));
            }
        }
        if !has_default {
            self.state = chosen.join(&self.state);
        }
    }

    fn try_command(
        &mut self,
        resources: &[Id<Item>],
        body: Id<Exp>,
        handlers: &[Id<Handler>],
        finally: Option<Id<Exp>>,
    ) {
        let start = self.state.clone();
        let first_exit = self.exits.len();
        let outside = std::mem::take(&mut self.touched);
        // An exception can leave at any point, with any part of the assignments done.
        let interrupted = |touched: &FixedBitSet| {
            State { unassigned: FixedBitSet::new(), assigned: touched.clone() }.join(&start)
        };
        self.items(resources);
        self.exp(body);
        let caught = interrupted(&self.touched);
        for &handler in handlers {
            let Handler::Handler { body, .. } = self.checker.tree.get(handler) else { continue };
            let so_far = std::mem::replace(&mut self.state, caught.clone());
            self.exp(body);
            self.state = so_far.join(&self.state);
        }
        if let Some(finally) = finally {
            let mut ended = std::mem::replace(&mut self.state, interrupted(&self.touched));
            let inner_exits = first_exit..self.exits.len();
            self.exp(finally);
            for state in
                self.exits[inner_exits].iter_mut().map(|(_, state)| state).chain([&mut ended])
            {
                state.unassigned.intersect_with(&self.state.unassigned);
                state.assigned.union_with(&self.state.assigned);
            }
            self.state = ended;
        }
        self.touched.union_with(&outside);
    }
}
