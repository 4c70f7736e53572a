//! Constructors, and the first values of objects and of classes.
//!
//! A class is initialised at its first use, after the class above it. Using a constant is no use.

use etape_lexer::Span;
use etape_surface::Id;
use etape_surface::nodes::{Exp, Item};
use indexmap::IndexSet;

use super::dispatch::Task;
use super::{ClassId, Initialiser};
use crate::checker::{Checked, Checker, Reported, Value};
use crate::functions::FunctionId;
use crate::kernel::{self, Code, Op, RoutineId, Step, Storage, Var};
use crate::types::{FAULTY, VOID};

#[derive(Clone, Copy)]
pub(super) struct ClassInitialiser {
    has_started: Var,
    routine: RoutineId,
}

impl Checker<'_> {
    /// What must run before a class is used from here, if anything.
    pub(crate) fn initialise(&mut self, class: ClassId) -> Option<Code> {
        let is_started = |here: ClassId| {
            here == class
                || (self.classes.inherits(here, class) && !self.classes[class].is_interface)
        };
        if self.context.class.is_some_and(is_started) {
            None
        } else {
            self.initialise_from_outside(class)
        }
    }

    fn initialise_from_outside(&mut self, class: ClassId) -> Option<Code> {
        let ClassInitialiser { has_started, routine } = self.class_initialiser(class)?;
        let has_started = self.kernel.get(has_started);
        let nothing = self.kernel.unit();
        let start = self.kernel.call(routine, Vec::new());
        Some(self.kernel.choose(has_started, nothing, start))
    }

    /// `None` if neither the class nor one above it has anything to run.
    pub(super) fn class_initialiser(&mut self, class: ClassId) -> Option<ClassInitialiser> {
        if let Some(known) = self.classes[class].class_initialiser {
            return known;
        }
        // Finding the constants may lead back here, from code that is never run.
        self.classes[class].class_initialiser = Some(None);
        let initialisers = self.classes[class].initialisers.clone();
        let mut statics = initialisers.iter().filter(|initialiser| initialiser.is_static);
        let has_work = statics.any(|initialiser| {
            initialiser.field.is_none_or(|field| self.field_constant(field).is_none())
        });
        let interfaces = self.interfaces_with_bodies(class);
        let has_work = has_work
            || interfaces.into_iter().any(|interface| self.class_initialiser(interface).is_some());
        let parent = self.classes[class].parent.filter(|_| !self.classes[class].is_interface);
        let initialiser = if has_work {
            let super::Class { ref name, span, .. } = self.classes[class];
            let has_started = self.kernel.variable(
                &format!("{name}.is_initialised"),
                kernel::BOOL,
                Storage::Global,
            );
            let routine =
                self.kernel.routine(format!("{name}.initialise_class"), kernel::UNIT, span);
            self.plan(Task::Class(class), self.classes[class].file);
            Some(ClassInitialiser { has_started, routine })
        } else {
            parent.and_then(|parent| etape_ast::descend(|| self.class_initialiser(parent)))
        };
        self.classes[class].class_initialiser = Some(initialiser);
        initialiser
    }

    /// The interfaces that are initialised with a class, each after those above it.
    fn interfaces_with_bodies(&self, class: ClassId) -> Vec<ClassId> {
        let mut found = IndexSet::new();
        if !self.classes[class].is_interface {
            self.list_interfaces(class, &mut found);
        }
        let has_body =
            |&method: &FunctionId| self[method].has_this() && self[method].body.is_some();
        found
            .into_iter()
            .filter(|&interface| self.classes[interface].methods.values().flatten().any(has_body))
            .collect()
    }

    fn list_interfaces(&self, below: ClassId, found: &mut IndexSet<ClassId>) {
        for &interface in &self.classes[below].interfaces {
            if !found.contains(&interface) {
                etape_ast::descend(|| self.list_interfaces(interface, found));
                found.insert(interface);
            }
        }
    }

    /// Checks the static initialisers of a class, and gives its routine their code.
    pub(super) fn define_class_initialiser(&mut self, class: ClassId) {
        let work = self.in_class(class, |checker| {
            let work = checker.initialisers(class, true);
            checker.report_uncaught(&[]);
            work
        });
        let parent = self.classes[class].parent.filter(|_| !self.classes[class].is_interface);
        let inherited =
            parent.and_then(|parent| self.class_initialiser(parent)).map(|above| above.routine);
        let Some(ClassInitialiser { has_started, routine }) = self.class_initialiser(class) else {
            return;
        };
        if Some(routine) == inherited {
            return;
        }
        let yes = self.kernel.bool(true);
        let start = Step::Do(self.kernel.set(has_started, yes));
        let mut steps = Vec::new();
        let Ok(work) = work else { return };
        let above = parent.into_iter().chain(self.interfaces_with_bodies(class));
        let codes = above.filter_map(|above| self.initialise_from_outside(above)).chain([work]);
        let work = codes.map(Step::Do).collect();
        let work = self.kernel.commands(work);
        let Ok(work) = self.watched(class, work, has_started, &mut steps) else { return };
        steps.extend([start, Step::Do(work)]);
        let body = self.kernel.commands(steps);
        self.kernel.define(routine, body);
    }

    /// What a static initialiser throws is wrapped, and its class cannot be used afterwards.
    fn watched(
        &mut self,
        class: ClassId,
        work: Code,
        has_started: Var,
        steps: &mut Vec<Step>,
    ) -> Checked<Code> {
        if !self.has_support("initialiser_fault")
            || self.surface.files[self.classes[class].file].is_prelude
        {
            return Ok(work);
        }
        let name = self.classes[class].name.clone();
        let has_failed =
            self.kernel.variable(&format!("{name}.has_failed"), kernel::BOOL, Storage::Global);
        let stop = self.failed_class_fault(self.classes[class].ty)?;
        let failed_before = self.kernel.get(has_failed);
        steps.push(Step::Do(self.kernel.when(failed_before, stop)));
        self.guarded(work, |checker, exception| {
            let [no, yes] = [false, true].map(|truth| checker.kernel.bool(truth));
            let marks = [checker.kernel.set(has_started, no), checker.kernel.set(has_failed, yes)];
            let cause = checker.thrown_object(exception)?;
            let wrapped = checker.support("initialiser_fault", vec![cause])?;
            let object = checker.object_of(wrapped.code)?;
            let throw = checker.raise(object, kernel::UNIT);
            Ok(checker.kernel.block(marks.map(Step::Do).into(), throw))
        })
    }

    /// `None` if the class gives the fields of its objects no first values.
    fn object_initialiser(&mut self, class: ClassId) -> Option<RoutineId> {
        let info = &self.classes[class];
        if info.object_initialiser.is_none()
            && info.initialisers.iter().any(|initialiser| !initialiser.is_static)
        {
            let routine =
                self.kernel.routine(format!("{}.initialise", info.name), kernel::UNIT, info.span);
            self.classes[class].object_initialiser = Some(routine);
            self.plan(Task::Object(class), self.classes[class].file);
        }
        self.classes[class].object_initialiser
    }

    pub(super) fn define_object_initialiser(&mut self, class: ClassId) {
        let Some(routine) = self.object_initialiser(class) else { return };
        self.in_class(class, |checker| {
            checker.take_this(class, routine);
            checker.kernel.routines[routine.index()].body = checker.initialisers(class, false).ok();
            // It may throw what every constructor declares.
            let constructors = &checker.classes[class].constructors;
            let is_declared_by_all = |&ty: &crate::types::Ty| {
                constructors.iter().all(|&other| {
                    checker[other].throws.iter().any(|&allowed| checker.is_subtype(ty, allowed))
                })
            };
            let declared =
                constructors.iter().flat_map(|&constructor| checker[constructor].throws.clone());
            let declared: Vec<_> = declared.filter(is_declared_by_all).collect();
            checker.report_uncaught(&declared);
        });
    }

    fn initialisers(&mut self, class: ClassId, is_static: bool) -> Checked<Code> {
        let mut codes = Vec::new();
        for initialiser in self.classes[class].initialisers.clone() {
            if initialiser.is_static == is_static {
                self.context.declared_fields = Some(initialiser.declared_fields);
                let span = self.tree.span(initialiser.exp);
                codes.push(self.at(span, |checker| {
                    checker.in_block(|checker| checker.initialiser(initialiser))
                }));
            }
        }
        let steps = codes.into_iter().map(|code| code.map(Step::Do)).collect::<Checked<_>>()?;
        Ok(self.kernel.commands(steps))
    }

    fn initialiser(
        &mut self,
        Initialiser { field, exp, is_static, .. }: Initialiser,
    ) -> Checked<Code> {
        let Some(field) = field else { return self.command(exp, "an initialiser") };
        let super::Field { ty, position, .. } = self.classes[field];
        if ty == FAULTY {
            return Err(Reported);
        }
        let value = self.stored(exp, ty)?;
        if is_static && self.field_constant(field).is_some() {
            return Ok(self.kernel.unit());
        } else if is_static {
            let global = self.global_of(field);
            return Ok(self.kernel.set(global, value.code));
        }
        let this = self.kernel.get(self.context.this.ok_or(Reported)?);
        Ok(self.kernel.add(Op::SetField(this, position, value.code), kernel::UNIT))
    }

    /// Another constructor runs first: one of the class itself, or one of the class above and then
    /// the first values of the fields.
    pub(crate) fn constructor_body(&mut self, constructor: FunctionId) -> Checked {
        let class = self[constructor].owner.ok_or(Reported)?;
        let body = self[constructor].body;
        let (items, rest) = match body.map(|body| self.tree.get(body)) {
            Some(Exp::Block { items, result: None }) => (items, None),
            _ => (Vec::new(), body),
        };
        let first = items.first().and_then(|&first| match self.tree.get(first) {
            Item::Do { command } => Some((command, self.tree.get(command))),
            _ => None,
        });
        let (start, items) = match first {
            Some((call, Exp::ConstructThis { arguments })) => {
                (self.delegate(constructor, call, &arguments), &items[1..])
            }
            Some((call, Exp::ConstructSuper { arguments })) => {
                (self.construct_parent(class, self.tree.span(call), &arguments), &items[1..])
            }
            _ => {
                let place = body.map_or(self[constructor].span, |body| self.tree.span(body));
                (
                    self.construct_parent(
                        class,
                        Span::new(place.start, place.end.min(place.start + 1)),
                        &[],
                    ),
                    &items[..],
                )
            }
        };
        let rest = self.block_in_scope(items, rest)?;
        Ok(Value::new(self.kernel.commands(vec![Step::Do(start?), Step::Do(rest.code)]), VOID))
    }

    fn delegate(
        &mut self,
        constructor: FunctionId,
        call: Id<Exp>,
        exps: &[Id<Exp>],
    ) -> Checked<Code> {
        let class = self[constructor].owner.ok_or(Reported)?;
        let (other, code) = self.construct_as(class, self.tree.span(call), exps)?;
        self.facts.delegates.insert(constructor, other);
        Ok(code)
    }

    fn construct_parent(&mut self, class: ClassId, place: Span, exps: &[Id<Exp>]) -> Checked<Code> {
        let mut steps = Vec::new();
        // The root class has nothing to do, unless it says so.
        match self.classes[class].parent {
            Some(parent) => {
                let (chosen, call) = self.construct_as(parent, place, exps)?;
                if !self.is_idle(chosen) {
                    steps.push(Step::Do(call));
                }
            }
            None if exps.is_empty() => {}
            None => return self.refuse(place, "no class is above this one"),
        }
        if let (Some(routine), Some(this)) = (self.object_initialiser(class), self.context.this) {
            let this = self.kernel.get(this);
            steps.push(Step::Do(self.kernel.call(routine, vec![this])));
        }
        Ok(self.kernel.commands(steps))
    }

    /// Whether this is a constructor of the root class with no parameter and nothing to run.
    fn is_idle(&self, constructor: FunctionId) -> bool {
        let function = &self[constructor];
        let is_empty = |body| matches!(self.tree.get(body), Exp::Block { items, result: None } if items.is_empty());
        function.owner.is_some_and(|class| {
            Some(class) == self.classes.root && self.classes[class].initialisers.is_empty()
        }) && function.parameters.is_empty()
            && function.body.is_none_or(is_empty)
    }

    fn construct_as(
        &mut self,
        class: ClassId,
        place: Span,
        exps: &[Id<Exp>],
    ) -> Checked<(FunctionId, Code)> {
        self.context.is_before_construction = true;
        let arguments = self.arguments(exps);
        self.context.is_before_construction = false;
        let this = self.kernel.get(self.context.this.ok_or(Reported)?);
        self.at(place, |checker| checker.run_constructor(class, this, arguments?, place, None))
    }
}
