//! What can be read and assigned: variables, fields, elements, and what pointers point to.

use etape_surface::nodes::Exp;
use etape_surface::{Id, Token};

use super::Constant;
use crate::checker::{Checked, Checker, Reported, Value, error};
use crate::classes::{ClassId, Owner};
use crate::flow::Subject;
use crate::kernel::{self, Code, Op, Step, Storage, Var};
use crate::scope::{Change, Entity, Space, VariableId};
use crate::types::{FAULTY, INT, Ty, Type};

#[derive(Clone)]
pub(crate) struct Place {
    pub(crate) ty: Ty,
    pub(crate) site: Site,
    pub(crate) constant: Option<Constant>,
    /// Why it cannot be assigned.
    pub(crate) lock: Option<String>,
}

#[derive(Clone)]
pub(crate) enum Site {
    Variable(Var),
    /// A static field, with what runs first, and the class that must be initialised before each use.
    Static {
        before: Option<Code>,
        class: ClassId,
        var: Var,
    },
    Field {
        reference: Code,
        position: u32,
    },
    Element {
        array: Value,
        index: Code,
    },
    Pointed(Code),
    /// It is no place, but was written like one.
    Computed(Code),
}

impl Place {
    pub(crate) fn new(ty: Ty, site: Site) -> Place {
        Place { ty, site, constant: None, lock: None }
    }

    pub(crate) fn computed(value: Value, lock: &str) -> Place {
        let site = Site::Computed(value.code);
        Place { ty: value.ty, site, constant: value.constant, lock: Some(lock.to_owned()) }
    }
}

const NO_PLACE: &str = "this is a value, but a variable, a field or an element must stand here";

impl Checker<'_> {
    pub(super) fn read(&mut self, exp: Id<Exp>) -> Checked {
        let place = self.place(exp, false)?;
        self.value_at(&place)
    }

    pub(crate) fn value_at(&mut self, place: &Place) -> Checked {
        let Some(constant) = place.constant.clone() else {
            return Ok(Value::new(self.load(place)?, place.ty));
        };
        let value = self.constant(constant, place.ty)?;
        // What leads to a constant field still runs, and the whole is then no constant.
        let before = match place.site {
            Site::Static { before: Some(before), .. } => before,
            Site::Field { reference, .. } => self.object_of(reference)?,
            _ => return Ok(value),
        };
        Ok(Value::new(self.kernel.block(vec![Step::Do(before)], value.code), place.ty))
    }

    /// A place that can be used again and again, once the new steps have run.
    pub(crate) fn place_to_assign(
        &mut self,
        exp: Id<Exp>,
        steps: &mut Vec<Step>,
    ) -> Checked<Place> {
        let root = self.whole_of(exp, |_, _| true);
        let outer_target = self.context.target.replace(root);
        let place = etape_ast::descend(|| self.place(exp, true));
        self.context.target = outer_target;
        let mut place = place?;
        self.note_type(exp, place.ty);
        self.facts.stores.insert(exp.index());
        if let Some(&Subject::Variable(variable)) = self.facts.subjects.get(&exp.index()) {
            self.facts.assigned.insert(variable);
        }
        if let Some(why) = place.lock.take().or_else(|| self.lock_of_whole(exp)) {
            return self.refuse_exp(exp, why);
        }
        match &mut place.site {
            Site::Static { before, .. } => steps.extend(before.take().map(Step::Do)),
            Site::Field { reference, .. } | Site::Pointed(reference) => {
                *reference = self.kernel.settle(*reference, steps);
            }
            Site::Element { array, index } => {
                array.code = self.kernel.settle(array.code, steps);
                *index = self.kernel.settle(*index, steps);
            }
            Site::Variable(_) | Site::Computed(_) => {}
        }
        Ok(place)
    }

    /// What a field, an element or a pointer's target is reached from, as far out as `is_part_of` allows.
    fn whole_of(&self, mut exp: Id<Exp>, is_part_of: fn(&Self, Id<Exp>) -> bool) -> Id<Exp> {
        while let Exp::Field { of: whole, .. }
        | Exp::Element { array: whole, .. }
        | Exp::Dereference { pointer: whole } = self.tree.get(exp)
            && is_part_of(self, whole)
        {
            exp = whole;
        }
        exp
    }

    /// To assign a part of an aggregate is to change that aggregate.
    fn lock_of_whole(&mut self, part: Id<Exp>) -> Option<String> {
        let whole = self.whole_of(part, |checker, whole| {
            checker.node_types[whole.index()].is_some_and(|ty| checker.types[ty].is_aggregate())
        });
        match (self.tree.get(whole), self.facts.subjects.get(&whole.index())) {
            _ if whole.index() == part.index() => None,
            (_, Some(&Subject::Variable(variable))) => self.place_of_variable(variable).lock,
            (Exp::Variable { name }, None) if self.result_named(name).is_some() => None,
            (Exp::Field { .. } | Exp::Element { .. } | Exp::Dereference { .. }, _)
            | (_, Some(_)) => None,
            _ => Some("this is part of a value that no variable holds".to_owned()),
        }
    }

    /// The result of a function that is being checked, under the rule `result_by_name`.
    fn result_named(&self, name: Token) -> Option<Place> {
        let binding = self.look_up(Space::Functions, self.text(name))?;
        let Entity::Functions(functions) = &binding.entity else { return None };
        functions.iter().find_map(|function| {
            let &var = self.facts.results.get(function)?;
            Some(Place::new(self[*function].result, Site::Variable(var)))
        })
    }

    fn place(&mut self, exp: Id<Exp>, is_target: bool) -> Checked<Place> {
        let place = match self.tree.get(exp) {
            Exp::Variable { name } => self.named_place(exp, name, is_target)?,
            Exp::Field { of, name } => {
                let owner = match self.owner(of, exp)? {
                    Owner::Value(value) => Owner::Value(self.followed(value, of)?),
                    other => other,
                };
                self.member(exp, of, owner, name)?
            }
            Exp::Element { array, index } => self.element(array, index)?,
            Exp::Dereference { pointer } => {
                let value = self.exp(pointer)?;
                let Type::Pointer(target) = self.types[value.ty] else {
                    return self.refuse_exp(
                        pointer,
                        format!("expected a pointer, but found {}", self.shown(value.ty)),
                    );
                };
                Place::new(target, Site::Pointed(value.code))
            }
            _ => Place::computed(self.exp(exp)?, NO_PLACE),
        };
        if place.ty == FAULTY { Err(Reported) } else { Ok(place) }
    }

    fn named_place(&mut self, exp: Id<Exp>, name: Token, is_target: bool) -> Checked<Place> {
        let text = self.text(name);
        let binding = self.look_up(Space::Variables, text);
        let is_local = binding.is_some_and(|binding| binding.depth >= self.context.first_depth);
        let entity = binding.map(|binding| binding.entity.clone());
        if !is_local && let Some(mut field) = self.field_in_scope(exp, name, is_target)? {
            // Nothing has to run to reach a constant by its bare name.
            if let (Some(constant), Site::Field { .. }) = (&field.constant, &field.site) {
                field.site = Site::Computed(self.constant(constant.clone(), field.ty)?.code);
            }
            return Ok(field);
        }
        let functions = self.look_up(Space::Functions, text).map(|binding| binding.entity.clone());
        match entity.or(functions) {
            Some(Entity::Variable(variable)) => Ok(self.variable_place(exp, variable)),
            Some(Entity::Functions(_)) => {
                let is_assigned =
                    self.context.target.is_some_and(|root| root.index() == exp.index());
                match self.result_named(name) {
                    Some(result) if is_assigned => Ok(result),
                    None if is_target && self.rules.result_by_name => {
                        let message = format!("`{text}` has no result that can be assigned here");
                        self.refuse(name.span, message)
                    }
                    _ if self.rules.calls_without_brackets => {
                        Ok(Place::computed(self.call(name, &[])?, NO_PLACE))
                    }
                    _ => self.refuse(name.span, format!("`{text}` is a function, not a variable")),
                }
            }
            Some(Entity::Type(_)) => {
                self.refuse(name.span, format!("`{text}` is a type, not a variable"))
            }
            None if self.rules.calls_without_brackets
                && self.is_in_prelude()
                && self.native_name(text).is_some() =>
            {
                Ok(Place::computed(self.call(name, &[])?, NO_PLACE))
            }
            None if self.rules.implicit_variables => {
                let variable = self.implicit_variable(name);
                Ok(self.variable_place(exp, variable))
            }
            None => {
                let fault = error(name.span, format!("there is no variable `{text}`"));
                Err(self.report(self.with_suggestion(fault, text, Space::Variables)))
            }
        }
    }

    fn implicit_variable(&mut self, name: Token) -> VariableId {
        let key = self.key(name);
        if let Some(&known) = self.implicit_variables.get(&key) {
            return known;
        }
        let variable =
            self.in_block(|checker| checker.new_variable(name, INT, Change::Free, Storage::Global));
        self.implicit_variables.insert(key, variable);
        variable
    }

    fn variable_place(&mut self, exp: Id<Exp>, id: VariableId) -> Place {
        self.facts.subjects.insert(exp.index(), Subject::Variable(id));
        self.facts.mentioned.insert(id);
        self.place_of_variable(id)
    }

    pub(crate) fn place_of_variable(&mut self, id: VariableId) -> Place {
        let variable = &self.variables[id.index()];
        let lock = match variable.change {
            Change::Free | Change::Once => None,
            Change::Never => {
                Some(format!("`{}` is a constant, and cannot be assigned", variable.name))
            }
            Change::Counter => {
                Some(format!("`{}` counts a loop, and cannot be assigned", variable.name))
            }
        };
        let site = match variable.is_by_reference {
            true => Site::Pointed(self.kernel.get(variable.var)),
            false => Site::Variable(variable.var),
        };
        Place { ty: variable.ty, site, constant: variable.constant.clone(), lock }
    }

    pub(crate) fn with_suggestion(
        &self,
        fault: etape_lexer::Diagnostic,
        name: &str,
        space: Space,
    ) -> etape_lexer::Diagnostic {
        if self.has_said_enough() {
            return fault;
        }
        let members = self
            .context
            .class
            .into_iter()
            .flat_map(|class| self.classes.member_names(class, space));
        fault.suggest(name, self.names_in(space).chain(members))
    }

    pub(crate) fn load(&mut self, place: &Place) -> Checked<Code> {
        let held = self.kernel_type(place.ty);
        Ok(match place.site {
            Site::Variable(var) => self.kernel.get(var),
            Site::Computed(code) => code,
            Site::Static { before, class, var } => {
                let steps =
                    before.into_iter().chain(self.initialise(class)).map(Step::Do).collect();
                let value = self.kernel.get(var);
                self.kernel.block(steps, value)
            }
            Site::Field { reference, position } => {
                let object = self.object_of(reference)?;
                self.kernel.add(Op::Field(object, position), held)
            }
            Site::Element { ref array, index } => self.load_element(array, index)?,
            Site::Pointed(pointer) if self.types[place.ty].is_aggregate() => pointer,
            Site::Pointed(pointer) => {
                let nothing = self.kernel.unit();
                self.through_pointer(pointer, place.ty, 0, nothing, held)?
            }
        })
    }

    /// The place must come from [`Self::place_to_assign`]. Its faults come after the value is computed.
    pub(crate) fn store(&mut self, place: &Place, value: Code) -> Checked<Code> {
        if self.types[place.ty].is_aggregate() {
            let target = self.load(place)?;
            return self.overwrite(target, value, place.ty);
        } else if let Site::Variable(var) = place.site {
            return Ok(self.kernel.set(var, value));
        }
        let mut steps = Vec::new();
        let value = self.kernel.settle(value, &mut steps);
        let store = match place.site {
            Site::Static { class, var, .. } => {
                steps.extend(self.initialise(class).map(Step::Do));
                self.kernel.set(var, value)
            }
            Site::Field { reference, position } => {
                let object = self.object_of(reference)?;
                self.kernel.add(Op::SetField(object, position, value), kernel::UNIT)
            }
            Site::Element { ref array, index } => self.store_element(array, index, value)?,
            Site::Pointed(pointer) => {
                self.through_pointer(pointer, place.ty, 1, value, kernel::UNIT)?
            }
            Site::Variable(_) | Site::Computed(_) => return Err(Reported),
        };
        Ok(self.kernel.block(steps, store))
    }

    /// A position among the elements, as an integer of the kernel.
    pub(crate) fn position(&mut self, exp: Id<Exp>) -> Checked<Code> {
        let value = self.exp(exp)?;
        let value = self.assignable(value, INT, exp)?;
        Ok(self.plain_integer(&value))
    }
}
