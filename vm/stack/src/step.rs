//! What each instruction does.

use etape_values::{Fault, Kind, Value};
use etape_vm::bytecode::{Constant, Instruction, Operator, Switch};

use crate::errors::{Stop, needs};
use crate::machine::{Handler, Machine, Step};

impl Machine<'_, '_> {
    pub(crate) fn execute(&mut self, instruction: &Instruction) -> Step {
        use Instruction::*;
        let undeclared = || needs("a declaration that the module does not have");
        match *instruction {
            Constant(constant) => self.values.push(self.constant(constant).ok_or_else(undeclared)?),
            Tuple(count) => self.build(count, Value::tuple)?,
            Array(_, count) => self.build(count, Value::array)?,
            New => self.build(1, |mut content| Value::location(content.swap_remove(0)))?,
            Construct(ty, index) => {
                let (shape, count) =
                    self.shapes.constructor(self.module, ty, index).ok_or_else(undeclared)?;
                self.build(count, |fields| Value::constructed(shape, fields))?;
            }
            Object(class) => {
                let (shape, count) = self.shapes.class(class).ok_or_else(undeclared)?;
                self.build(count, |fields| Value::block(shape, fields))?;
            }

            Load(slot) => {
                let value = self
                    .stack()
                    .get(slot as usize)
                    .ok_or_else(|| needs(format!("a value in slot {}", u64::from(slot) + 1)))?;
                self.values.push(value.clone());
            }
            Store(slot) => {
                let from_slot_up = self.stack().len().saturating_sub(slot as usize);
                if from_slot_up < 2 {
                    return Err(needs("a value above its slot"));
                }
                // The top value takes the place of the one that is removed.
                self.values.swap_remove(self.values.len() - from_slot_up);
            }
            Pop(count) => self.replace(count, None)?,
            Slide(count) => self.execute(&SlideSeveral(count, 1))?,
            SlideSeveral(count, kept) => {
                let first = self.values.len() - self.top(count.saturating_add(kept))?.len();
                self.values.drain(first..first + count as usize);
            }
            GetGlobal(id) => {
                let value = self.globals.get(id.index()).ok_or_else(undeclared)?.clone();
                self.values.push(value.ok_or(self::Stop::Unset(id))?);
            }
            SetGlobal(id) => {
                *self.globals.get_mut(id.index()).ok_or_else(undeclared)? = self.pop(1)?.pop()
            }

            Operate(operator) => self.operate(operator)?,
            Native(native) => {
                let count = native.parameters().len() as u32;
                let first = self.values.len() - self.top(count)?.len();
                let result = self.outside.native(native, &self.values[first..])?;
                self.replace(count, Some(result))?;
            }
            First => self.project(Some(Kind::Tuple), 0, "a pair")?,
            Second => self.project(Some(Kind::Tuple), 1, "a pair")?,
            Read => self.project(Some(Kind::Location), 0, "a location")?,
            Project(index) => self.project(None, index, "a value with that field")?,
            Put(index) => {
                self.put(0, None, index, "a value with that field, then its new content")?
            }
            Write => self.put(1, Some(Kind::Location), 0, "a value, then a location")?,
            Coerce(_) => self.top(1).map(drop)?,
            Cast(class) => {
                let found = self.class_of(&self.top(1)?[0])?;
                if !self.lineage(found).any(|ancestor| ancestor == class) {
                    return Err(self::Stop::Failed(Some((found, class))));
                }
            }

            Goto(target) => self.jump(target),
            Branch(target) => {
                let &[Value::Bool(goes_on)] = self.top(1)? else {
                    return Err(needs("a boolean on top of the stack"));
                };
                self.replace(1, None)?;
                if !goes_on {
                    self.jump(target);
                }
            }
            Switch(ref switch) => self.switch(switch)?,

            Call(segment, count) => self.call(segment, count, false)?,
            TailCall(segment, count) => self.call(segment, count, true)?,
            Closure(segment, count) => self.closure(segment, count)?,
            Apply(count) => self.apply_top(count, false)?,
            TailApply(count) => self.apply_top(count, true)?,
            Invoke(class, slot) => self.invoke(class, slot, false)?,
            TailInvoke(class, slot) => self.invoke(class, slot, true)?,
            Return => self.finish()?,
            Stop => return Err(Fault::Exit(0).into()),

            Catch(target) | Try(target) => self.handlers.push(Handler {
                takes_exceptions: matches!(instruction, Try(_)),
                target,
                frames: self.frames.len(),
                values: self.values.len(),
            }),
            Leave => {
                let frames = self.frames.len();
                self.handlers
                    .pop_if(|handler| handler.frames == frames)
                    .ok_or_else(|| needs("a handler to remove"))?;
            }
            Fail => return Err(self::Stop::Failed(None)),
            Raise | Reraise => return Err(self::Stop::Raised(self.top(1)?[0].clone())),
            Abort(why) => return Err(self::Stop::Aborted(why)),
        }
        Ok(())
    }

    fn constant(&self, constant: Constant) -> Option<Value> {
        Some(match constant {
            Constant::Unit => Value::Unit,
            Constant::Bool(truth) => Value::Bool(truth),
            Constant::Int(number) => Value::Int(number << 1 >> 1),
            Constant::Char(code) => Value::Char(code),
            Constant::Float(bits) => Value::Float(f64::from_bits(bits)),
            Constant::String(id) => self.strings.get(id.index())?.clone(),
        })
    }

    fn build(&mut self, count: u32, make: impl FnOnce(Vec<Value>) -> Value) -> Step {
        let value = make(self.pop(count)?);
        self.note_change(&value);
        self.values.push(value);
        Ok(())
    }

    fn operate(&mut self, operator: Operator) -> Step {
        let first = self.values.len() - self.top(operator.arity())?.len();
        let result = self.outside.operate(operator, &self.values[first..])?;
        match operator {
            Operator::ArrayMake => self.note_change(&result),
            Operator::ArraySet | Operator::ArrayCopy => {
                self.note_change(&self.values[self.values.len() - 3].clone())
            }
            _ => {}
        }
        let result = if operator.has_result() { Some(result) } else { None };
        self.replace(operator.arity(), result)
    }

    fn project(&mut self, kind: Option<Kind>, index: u32, what: &str) -> Step {
        let block = self.top(1)?[0]
            .as_block()
            .filter(|block| kind.is_none_or(|kind| block.shape.kind == kind));
        let field = block
            .and_then(|block| block.get(index as usize))
            .ok_or_else(|| needs(format!("{what} on top of the stack")))?;
        self.replace(1, Some(field))
    }

    /// `owner` says which of the top two values is changed; the other is its new content.
    fn put(&mut self, owner: usize, kind: Option<Kind>, index: u32, what: &str) -> Step {
        let top = self.top(2)?;
        let content = top[1 - owner].clone();
        let owner = top[owner].clone();
        let block = owner.as_block().filter(|block| {
            block.shape.is_mutable && kind.is_none_or(|kind| block.shape.kind == kind)
        });
        block
            .and_then(|block| block.set(index as usize, content))
            .ok_or_else(|| needs(format!("{what}, on top of the stack")))?;
        self.note_change(&owner);
        self.replace(2, None)
    }

    fn switch(&mut self, switch: &Switch) -> Step {
        let subject = &self.top(1)?[0];
        let key = match *subject {
            Value::Int(number) => Some(number),
            Value::Char(code) => Some(code.into()),
            _ => subject.tag().map(i64::from),
        };
        let key =
            key.ok_or_else(|| needs("a number, a character or a data value on top of the stack"))?;
        let case = switch
            .cases
            .binary_search_by_key(&key, |case| case.0)
            .ok()
            .map(|at| switch.cases[at].1);
        let target = case.or(switch.default).ok_or_else(|| needs(format!("a case for {key}")))?;
        if case.is_none() || subject.as_block().is_none() {
            self.replace(1, None)?;
        }
        self.jump(target);
        Ok(())
    }
}
