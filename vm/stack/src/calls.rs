//! Frames come and go: calls, closures, methods and returns.

use std::rc::Rc;

use etape_values::{Fault, Kind, Value};
use etape_vm::bytecode::{ClassId, Segment, SegmentId, Type, TypeId};

use crate::errors::needs;
use crate::machine::{Frame, Machine, Step};

/// A segment, and a tuple of its last parameters.
pub(crate) struct Closure {
    pub(crate) segment: SegmentId,
    pub(crate) stored: Value,
}

impl etape_values::Function for Closure {
    fn is_same(&self, other: &Value) -> bool {
        let stored = |closure: &Closure| {
            let block = closure.stored.as_block();
            (0..).map_while(move |at| block?.get(at)).collect::<Vec<_>>()
        };
        other.as_function::<Closure>().is_some_and(|other| {
            let ours = stored(self);
            let theirs = stored(other);
            (self.segment, ours.len()) == (other.segment, theirs.len())
                && ours.iter().zip(&theirs).all(|(a, b)| a.is_same_word(b))
        })
    }
}

/// What a value and a frame count for against the limit of the stack: what they take in the engine.
const BYTES_OF_VALUE: usize = 8;
const BYTES_OF_FRAME: usize = 16;

impl<'a> Machine<'a, '_> {
    fn segment(&self, id: SegmentId) -> Step<&'a Segment> {
        self.module.segments.get(id.index()).ok_or_else(|| needs("a segment that exists"))
    }

    fn stack_bytes(&self) -> usize {
        BYTES_OF_VALUE * (self.values.len() + self.handlers.len())
            + BYTES_OF_FRAME * self.frames.len()
    }

    /// Only a call can overflow the stack of verified code. Other code may also push in a loop.
    pub(crate) fn check_growth(&self, segment: &Segment) -> Step {
        let most_values = segment.parameters.len() + segment.code.len();
        let widest_frame = BYTES_OF_FRAME + BYTES_OF_VALUE * most_values;
        let is_over = self.stack_bytes().saturating_sub(widest_frame) > self.outside.limits.stack;
        if is_over { Err(Fault::OutOfStack.into()) } else { Ok(()) }
    }

    pub(crate) fn enter(
        &mut self,
        id: SegmentId,
        arguments: Vec<Value>,
        waiting: Vec<Value>,
    ) -> Step {
        if self.stack_bytes() + BYTES_OF_VALUE * waiting.len() > self.outside.limits.stack {
            return Err(Fault::OutOfStack.into());
        }
        self.frames.push(Frame {
            segment: self.segment(id)?,
            next: 0,
            base: self.values.len(),
            waiting,
        });
        self.values.extend(arguments);
        Ok(())
    }

    /// If the call `is_tail`, drops the present frame and gives the arguments that waited for it.
    fn give_way(&mut self, is_tail: bool) -> Vec<Value> {
        let Some(frame) = self.frames.pop_if(|_| is_tail) else { return Vec::new() };
        self.values.truncate(frame.base);
        self.handlers
            .truncate(self.handlers.partition_point(|handler| handler.frames <= self.frames.len()));
        frame.waiting
    }

    pub(crate) fn call(&mut self, id: SegmentId, count: u32, is_tail: bool) -> Step {
        let parameters = self.segment(id)?.parameters.len();
        if parameters != count as usize {
            return Err(needs(format!(
                "to give as many arguments as the segment takes, which is {parameters}"
            )));
        }
        let arguments = self.pop(count)?;
        let waiting = self.give_way(is_tail);
        self.enter(id, arguments, waiting)
    }

    /// `return`. The result of the main body is printed.
    pub(crate) fn finish(&mut self) -> Step {
        let declared = self.frames.last().and_then(|frame| frame.segment.result);
        // No value has the type `never`, so unverified text uses it for a result that is not known.
        let is_open = |ty: TypeId| self.module.types.get(ty.index()) == Some(&Type::Never);
        let has_result = declared.is_some_and(|ty| !(is_open(ty) && self.stack().is_empty()));
        let result = self.pop(has_result.into())?.pop();
        let waiting = self.give_way(true);
        result.map_or(Ok(()), |result| self.apply(result, waiting))
    }

    pub(crate) fn closure(&mut self, segment: SegmentId, count: u32) -> Step {
        if count as usize >= self.segment(segment)?.parameters.len() {
            return Err(needs("to leave the segment a parameter"));
        }
        let stored = Value::tuple(self.pop(count)?);
        self.values.push(Value::Function(Rc::new(Closure { segment, stored })));
        Ok(())
    }

    pub(crate) fn apply_top(&mut self, count: u32, is_tail: bool) -> Step {
        let Some(function @ Value::Function(_)) =
            self.top(count.saturating_add(1))?.last().cloned()
        else {
            return Err(needs("a function on top of the stack"));
        };
        self.replace(1, None)?;
        let arguments = self.pop(count)?;
        let mut waiting = self.give_way(is_tail);
        waiting.extend(arguments);
        self.apply(function, waiting)
    }

    /// Gives a function the `arguments` that it lacks, the first of which is last. The others wait
    /// for its result. With none left, the value is a result itself.
    fn apply(&mut self, function: Value, mut arguments: Vec<Value>) -> Step {
        if arguments.is_empty() && self.frames.is_empty() {
            self.trace_changes()?;
            return Ok(self.outside.print(&function)?);
        } else if arguments.is_empty() {
            self.values.push(function);
            return Ok(());
        }
        let &Closure { segment, ref stored } = function
            .as_function()
            .ok_or_else(|| needs("a function for the arguments that are left"))?;
        let stored =
            stored.as_block().map(|block| block.fields.borrow().clone()).unwrap_or_default();
        let lacking = self.segment(segment)?.parameters.len() - stored.len();
        let mut parameters = arguments.split_off(arguments.len().saturating_sub(lacking));
        let is_full = parameters.len() == lacking;
        parameters.extend(stored);
        if is_full {
            return self.enter(segment, parameters, arguments);
        }
        self.apply(
            Value::Function(Rc::new(Closure { segment, stored: Value::tuple(parameters) })),
            arguments,
        )
    }

    pub(crate) fn invoke(&mut self, class: ClassId, slot: u32, is_tail: bool) -> Step {
        let count = self.segment(self.method(class, slot)?)?.parameters.len() as u32;
        let own_class = self.class_of(self.top(count)?.first().unwrap_or(&Value::Unit))?;
        self.call(self.method(own_class, slot)?, count, is_tail)
    }

    fn method(&self, class: ClassId, slot: u32) -> Step<SegmentId> {
        let mut methods =
            self.lineage(class).flat_map(|id| &self.module.classes[id.index()].methods);
        methods
            .find(|method| method.slot == slot)
            .map(|method| method.segment)
            .ok_or_else(|| needs("an object that has the method"))
    }

    pub(crate) fn class_of(&self, object: &Value) -> Step<ClassId> {
        object
            .of_kind(Kind::Object)
            .map(|block| ClassId(block.shape.tag))
            .ok_or_else(|| needs("an object"))
    }

    /// A class and its ancestors.
    pub(crate) fn lineage(&self, class: ClassId) -> impl Iterator<Item = ClassId> {
        let classes = &self.module.classes;
        let first = Some(class).filter(|class| class.index() < classes.len());
        std::iter::successors(first, |&id| classes[id.index()].parent.filter(|&parent| parent < id))
    }
}
