//! Calls by a plain name, and what every call does with its arguments and its result.

use etape_lexer::Span;
use etape_surface::nodes::Exp;
use etape_surface::{Id, Token};

use super::overloads::{Argument, Chosen};
use crate::checker::{Checked, Checker, Reported, Value, error};
use crate::functions::FunctionId;
use crate::kernel::{Code, Step};
use crate::modifiers::Word;
use crate::scope::{Entity, Space};

impl Checker<'_> {
    pub(super) fn call(&mut self, name: Token, exps: &[Id<Exp>]) -> Checked {
        let text = self.text(name);
        if let Some(native) = self.native_name(text).filter(|_| self.is_in_prelude()) {
            return self.native(native, name.span, exps);
        }
        let arguments = self.arguments(exps)?;
        let binding = self.look_up(Space::Functions, text);
        let is_local = binding.is_some_and(|binding| binding.depth >= self.context.first_depth);
        let entity = binding.map(|binding| binding.entity.clone());
        if !is_local && let Some(value) = self.call_method_in_scope(name, &arguments)? {
            return Ok(value);
        }
        match entity {
            Some(Entity::Functions(candidates)) => {
                let chosen = self.choose_function(&candidates, &arguments, name.span)?;
                self.call_chosen(chosen, arguments, name.span)
            }
            Some(other) => {
                self.refuse(name.span, format!("`{text}` is {}, not a function", other.noun()))
            }
            None => {
                let noun = if self.context.class.is_some() { "method" } else { "function" };
                let fault = error(name.span, format!("there is no {noun} `{text}`"));
                Err(self.report(self.with_suggestion(fault, text, Space::Functions)))
            }
        }
    }

    /// Calls a function that takes no object.
    pub(crate) fn call_chosen(
        &mut self,
        chosen: Chosen,
        arguments: Vec<Argument>,
        place: Span,
    ) -> Checked {
        let like = arguments.first().map(|first| first.value.ty);
        let codes = self.passed(chosen, arguments)?;
        self.note_throws(chosen.function, place);
        let call = self.call_directly(chosen.function, codes);
        let value = self.result_of(chosen.function, call);
        let Some(like) = like.filter(|&like| self.gives_like_argument(chosen.function, like))
        else {
            return Ok(value);
        };
        let held = self.kernel_type(like);
        Ok(Value::new(self.seen_as(value.code, held), like))
    }

    fn gives_like_argument(&self, id: FunctionId, argument: crate::types::Ty) -> bool {
        let function = &self[id];
        let owner = function.owner.map(|class| format!("{}.", self.classes[class].full_name));
        let name = || owner.unwrap_or_default() + &function.name;
        self.surface.files[function.file].is_prelude
            && self.is_object(argument)
            && self.is_subtype(argument, function.result)
            && self.rules.results_like_arguments.contains(&name())
    }

    /// The code of each argument, as the routine takes it.
    pub(crate) fn passed(
        &mut self,
        chosen: Chosen,
        arguments: Vec<Argument>,
    ) -> Checked<Vec<Code>> {
        let parameters = self[chosen.function].parameters.clone();
        let plain_count = parameters.len() - usize::from(chosen.gathers);
        let mut codes = Vec::new();
        let mut gathered = Vec::new();
        for (position, Argument { value, exp }) in arguments.into_iter().enumerate() {
            let formal = self.formal_type(chosen, position).ok_or(Reported)?;
            if position < plain_count && parameters[position].modifiers.has(Word::ByReference) {
                let mut pointer = self.address(exp.ok_or(Reported)?)?;
                if self.is_opened(value.ty, formal) {
                    let opened = self.converted(Value::new(pointer.code, value.ty), formal)?;
                    pointer = self.new_variable_behind_pointer(opened.code, formal)?;
                }
                codes.push(pointer.code);
                continue;
            }
            let value = self.converted(value, formal)?;
            let value = self.copied(value);
            if position < plain_count { codes.push(value.code) } else { gathered.push(value) }
        }
        if let Some(last) = parameters.last().filter(|_| chosen.gathers) {
            codes.push(self.array_from(last.ty, gathered).code);
        }
        Ok(codes)
    }

    /// Calls this very function, whatever overrides it. A static one first initialises its class.
    pub(crate) fn call_directly(&mut self, function: FunctionId, mut arguments: Vec<Code>) -> Code {
        let mut steps = Vec::new();
        let class = self[function].owner.filter(|_| !self[function].has_this());
        if let Some(initialisation) = class.and_then(|class| self.initialise(class)) {
            arguments =
                arguments.into_iter().map(|code| self.kernel.settle(code, &mut steps)).collect();
            steps.push(Step::Do(initialisation));
        }
        self.need(function);
        let routine = self.routine_of(function);
        let call = self.kernel.call(routine, arguments);
        self.kernel.block(steps, call)
    }

    /// The value of a call, whose routine may give it at a higher type.
    pub(crate) fn result_of(&mut self, function: FunctionId, call: Code) -> Value {
        let ty = self[function].result;
        let held = self.kernel_type(ty);
        let code = if self.kernel.type_of(call) == held { call } else { self.seen_as(call, held) };
        Value::new(code, ty)
    }

    pub(crate) fn has_support(&self, name: &str) -> bool {
        self.classes.support.is_some_and(|class| self.classes[class].methods.contains_key(name))
    }

    /// Calls a function of the support class.
    pub(crate) fn support(&mut self, name: &str, values: Vec<Value>) -> Checked {
        let class = self.classes.support.map(|class| &self.classes[class]);
        let candidates =
            class.and_then(|class| class.methods.get(name)).cloned().unwrap_or_default();
        let arguments: Vec<_> =
            values.into_iter().map(|value| Argument { value, exp: None }).collect();
        let is_static = candidates.iter().all(|&candidate| !self[candidate].has_this());
        if !is_static || self.applicable(&candidates, &arguments).is_empty() {
            let given = self.list_of(arguments.iter().map(|argument| argument.value.ty));
            let message = format!("the language's support class has no static `{name}({given})`");
            return self.refuse(self.kernel.at, message);
        }
        let chosen = self.choose_function(&candidates, &arguments, self.kernel.at)?;
        let codes = self.passed(chosen, arguments)?;
        let call = self.call_directly(chosen.function, codes);
        Ok(self.result_of(chosen.function, call))
    }
}
