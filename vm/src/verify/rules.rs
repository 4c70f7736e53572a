//! The typing rule of each instruction.

use etape_words::counted;

use super::handlers::Handler;
use super::step::{Check, Step, refuse};
use super::{HandlerId, State};
use crate::bytecode::{ClassId, Constant, Instruction, Label, SegmentId, Switch, Type, TypeId};

impl Step<'_, '_> {
    pub(super) fn check(&mut self, instruction: &Instruction) -> Check {
        use Instruction as I;
        let module = self.checker.module;
        match *instruction {
            I::Constant(constant) => self.push_new(type_of(constant)),
            I::Tuple(count) => {
                let parts = self.pop_any(count)?;
                self.push_new(Type::Tuple(parts));
            }
            I::Construct(ty, index) => {
                let types = &mut self.checker.types;
                let fields = &types.constructors(module, ty)[index as usize].fields;
                let fields =
                    Vec::from_iter(fields.iter().map(|field| types.instantiate(ty, field.ty)));
                self.pop_as(&fields)?;
                self.push(ty);
            }
            I::Object(class) => {
                let fields = self.checker.classes[class].fields.iter().map(|&(ty, _)| ty);
                self.pop_as(&Vec::from_iter(fields))?;
                self.push_new(Type::Object(class));
            }
            I::Array(item, count) => {
                self.depth_under(count.into())?;
                self.pop_as(&vec![item; count as usize])?;
                self.push_new(Type::Array(item));
            }

            I::Load(slot) => self.push(self.slot(slot)?),
            I::Store(slot) => {
                self.pop_as(&[self.slot(slot)?])?;
                if slot == self.depth() {
                    return refuse("needs a slot under the value that it stores");
                }
            }
            I::Pop(count) => self.discard(count.into())?,
            I::Slide(count) => {
                let top = self.peek(0)?;
                self.discard(u64::from(count) + 1)?;
                self.push(top);
            }
            I::SlideSeveral(count, kept) => {
                self.depth_under(u64::from(count) + u64::from(kept))?;
                let kept = self.pop_any(kept)?;
                self.discard(count.into())?;
                for ty in kept {
                    self.push(ty);
                }
            }
            I::GetGlobal(id) => self.push(module.globals[id.index()].ty),
            I::SetGlobal(id) => self.pop_as(&[module.globals[id.index()].ty])?,

            I::Operate(operator) => self.operate(operator)?,
            I::Native(native) => self.native(native)?,
            I::First | I::Second => {
                let pair = self.subject(0)?;
                if !matches!(&self.checker.types[pair], Type::Tuple(parts) if parts.len() == 2) {
                    return refuse("needs a pair on top of the stack");
                }
                self.project(u32::from(*instruction == I::Second))?;
            }
            I::Project(index) => self.project(index)?,
            I::Put(index) => {
                let owner = self.subject(1)?;
                let (field, true) = self.field(owner, index)? else {
                    return refuse(format!("changes an immutable field of `{}`", self.text(owner)));
                };
                self.pop_as(&[owner, field])?;
            }
            I::New => {
                let content = self.pop()?;
                self.push_new(Type::Ref(content));
            }
            I::Read => {
                let content = self.content()?;
                self.discard(1)?;
                self.push(content);
            }
            I::Write => self.pop_as(&[self.content()?, self.peek(0)?])?,
            I::Coerce(ty) => {
                self.pop_as(&[ty])?;
                self.push(ty);
            }
            I::Cast(class) => {
                let object = self.pop()?;
                if !matches!(self.checker.types[object], Type::Object(_) | Type::Never) {
                    return refuse("needs an object on top of the stack");
                }
                self.push_new(Type::Object(class));
            }

            I::Goto(label) => self.jump(label, self.state),
            I::Branch(label) => {
                let condition = self.intern(Type::Bool);
                self.pop_as(&[condition])?;
                self.jump(label, self.state);
            }
            I::Switch(ref switch) => self.switch(switch)?,

            I::Call(callee, count) => {
                let result = self.call(callee, count)?;
                self.push_result(result);
            }
            I::TailCall(callee, count) => {
                let result = self.call(callee, count)?;
                self.tail(result)?;
            }
            I::Closure(callee, stored) => self.closure(callee, stored)?,
            I::Apply(count) => {
                let result = self.apply(count)?;
                self.push(result);
            }
            I::TailApply(count) => {
                let result = self.apply(count)?;
                self.tail(Some(result))?;
            }
            I::Invoke(class, slot) => {
                let result = self.invoke(class, slot)?;
                self.push_result(result);
            }
            I::TailInvoke(class, slot) => {
                let result = self.invoke(class, slot)?;
                self.tail(result)?;
            }
            I::Return => {
                self.leave_frame()?;
                self.pop_as(self.segment.result.as_slice())?;
            }
            I::Stop | I::Fail | I::Abort(_) => {}

            I::Catch(label) => {
                self.jump(label, self.state);
                self.enter(|handler| handler.on_fail = Some(label));
            }
            I::Try(label) => {
                let exception = self.exception()?;
                let slot = self.depth();
                self.jump_with(label, exception);
                self.enter(|handler| handler.on_raise = Some((label, slot)));
            }
            I::Leave if self.state.handler == HandlerId::NONE => {
                return refuse("has no handler to leave");
            }
            I::Leave => self.state.handler = self.checker.handlers[self.state.handler].outer,
            I::Raise | I::Reraise => {
                let exception = self.exception()?;
                self.pop_as(&[exception])?;
            }
        }
        Ok(())
    }

    fn slot(&self, slot: u32) -> Check<TypeId> {
        self.depth_under(u64::from(slot) + 1)?;
        Ok(self.checker.stacks.slot(self.state.stack, slot))
    }

    /// What the location on top of the stack holds.
    fn content(&self) -> Check<TypeId> {
        match self.checker.types[self.subject(0)?] {
            Type::Ref(content) => Ok(content),
            _ => refuse("needs a location on top of the stack"),
        }
    }

    fn project(&mut self, index: u32) -> Check {
        let (field, _) = self.field(self.subject(0)?, index)?;
        self.discard(1)?;
        self.push(field);
        Ok(())
    }

    /// The type of a field, and whether it is mutable.
    fn field(&mut self, owner: TypeId, index: u32) -> Check<(TypeId, bool)> {
        let index = index as usize;
        let types = &mut self.checker.types;
        let constructors = types.constructors(self.checker.module, owner);
        let field = match types[owner] {
            Type::Tuple(ref parts) => parts.get(index).map(|&part| (part, false)),
            Type::Object(class) => self.checker.classes[class].fields.get(index).copied(),
            Type::Data(..) if constructors.len() > 1 => {
                let owner = self.text(owner);
                return refuse(format!("needs a `switch` to find the constructor of `{owner}`"));
            }
            ref other => {
                let known = if let Type::Case(_, known) = *other { known as usize } else { 0 };
                let field = constructors.get(known).and_then(|known| known.fields.get(index));
                field
                    .map(|field| (types.instantiate(types.widened(owner), field.ty), field.mutable))
            }
        };
        match field {
            Some(field) => Ok(field),
            None => {
                let owner = self.text(owner);
                refuse(format!("needs a field {}, which `{owner}` lacks", index + 1))
            }
        }
    }

    fn switch(&mut self, switch: &Switch) -> Check {
        let subject = self.checker.types.widened(self.subject(0)?);
        self.discard(1)?;
        let constructors = self.checker.types.constructors(self.checker.module, subject);
        let (keys, can_be_complete) = match self.checker.types[subject] {
            Type::Int => (i64::MIN..i64::MAX, false),
            Type::Char => (0..256, false),
            Type::Data(..) => (0..constructors.len() as i64, true),
            _ => return refuse("needs an `int`, a `char` or a data value on top of the stack"),
        };

        for &(key, label) in &switch.cases {
            if !keys.contains(&key) {
                return refuse(format!("has a case {key}, which no `{}` is", self.text(subject)));
            }
            if constructors.get(key as usize).is_some_and(|known| !known.fields.is_empty()) {
                let case = self.intern(Type::Case(subject, key as u32));
                self.jump_with(label, case);
            } else {
                self.jump(label, self.state);
            }
        }
        match switch.default {
            Some(label) => self.jump(label, self.state),
            None if can_be_complete && switch.cases.len() == constructors.len() => {}
            None => {
                return refuse(format!("needs an `else` for the other `{}`", self.text(subject)));
            }
        }
        Ok(())
    }

    /// Jumps with one more value on the stack.
    fn jump_with(&mut self, label: Label, ty: TypeId) {
        let stack = self.checker.stacks.push(self.state.stack, ty);
        self.jump(label, State { stack, ..self.state });
    }

    /// Pops the arguments, and gives the type of the result.
    fn call(&mut self, callee: SegmentId, count: u32) -> Check<Option<TypeId>> {
        let callee = &self.checker.module.segments[callee.index()];
        if callee.parameters.len() != count as usize {
            let given = counted(count, "argument");
            let taken = callee.parameters.len();
            return refuse(format!("gives {given} to `{}`, which takes {taken}", callee.name));
        }
        self.pop_as(&callee.parameters)?;
        Ok(callee.result)
    }

    /// Pops the object and the arguments, and gives the type of the result.
    fn invoke(&mut self, class: ClassId, slot: u32) -> Check<Option<TypeId>> {
        let Some(method) = self.checker.classes[class].methods.get(slot as usize) else {
            return refuse(format!("calls the method in slot {slot}, which its class lacks"));
        };
        let method = &self.checker.module.segments[method.index()];
        let mut parameters = method.parameters.clone();
        parameters[0] = self.intern(Type::Object(class));
        self.pop_as(&parameters)?;
        Ok(method.result)
    }

    /// Pops the function and its arguments, and gives the type of the result.
    fn apply(&mut self, count: u32) -> Check<TypeId> {
        if count == 0 {
            return refuse("needs at least one argument");
        }
        self.depth_under(u64::from(count) + 1)?;
        let function = self.subject(0)?;
        let mut needed = vec![function];
        let mut result = function;
        for above in 1..=count {
            match self.checker.types[result] {
                Type::Function(parameter, rest) => {
                    needed.push(parameter);
                    result = rest;
                }
                // The function does not return, so any further argument will do.
                Type::Never => needed.push(self.peek(above)?),
                _ => {
                    let arguments = counted(count, "argument");
                    return refuse(format!("needs a function of {arguments} on top of the stack"));
                }
            }
        }
        needed.reverse();
        self.pop_as(&needed)?;
        Ok(result)
    }

    fn closure(&mut self, callee: SegmentId, stored: u32) -> Check {
        let callee = &self.checker.module.segments[callee.index()];
        let Some(result) = callee.result else {
            return refuse(format!("needs a function, but `{}` has no result", callee.name));
        };
        let missing = callee.parameters.len().saturating_sub(stored as usize);
        if missing == 0 {
            return refuse(format!("leaves no parameter of `{}` to apply it to", callee.name));
        }
        let (missing, stored) = callee.parameters.split_at(missing);
        self.pop_as(stored)?;
        self.checker.types.spend(missing.len());
        let mut function = result;
        for &parameter in missing {
            function = self.intern(Type::Function(parameter, function));
        }
        self.push(function);
        Ok(())
    }

    fn push_result(&mut self, result: Option<TypeId>) {
        if let Some(ty) = result {
            self.push(ty);
        }
    }

    /// The callee's result becomes that of this segment.
    fn tail(&mut self, result: Option<TypeId>) -> Check {
        self.leave_frame()?;
        match (result, self.segment.result) {
            (None, None) => Ok(()),
            (Some(found), Some(needed)) if self.is_subtype(found, needed) => Ok(()),
            (found, needed) => {
                let text = |ty| format!("`{}`", self.text(ty));
                let [found, needed] = [found, needed].map(|ty| ty.map_or("nothing".into(), text));
                refuse(format!("returns {found} from a segment that returns {needed}"))
            }
        }
    }

    fn leave_frame(&self) -> Check {
        match self.state.handler {
            HandlerId::NONE => Ok(()),
            _ => refuse("needs a `leave` first, since a handler is still in force"),
        }
    }

    fn enter(&mut self, set_target: impl FnOnce(&mut Handler)) {
        let State { stack: floor, handler: outer } = self.state;
        let mut handler = Handler { outer, floor, ..self.checker.handlers[outer] };
        set_target(&mut handler);
        self.state.handler = self.checker.handlers.intern(handler);
    }

    fn exception(&self) -> Check<TypeId> {
        match self.checker.exception_type {
            Some(ty) => Ok(ty),
            None => refuse("needs the module to declare a type of exceptions"),
        }
    }
}

fn type_of(constant: Constant) -> Type {
    match constant {
        Constant::Unit => Type::Unit,
        Constant::Bool(_) => Type::Bool,
        Constant::Int(_) => Type::Int,
        Constant::Char(_) => Type::Char,
        Constant::Float(_) => Type::Float,
        Constant::String(_) => Type::String,
    }
}
