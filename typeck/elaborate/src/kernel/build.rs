//! Short ways to make code, which leave out what is plainly needless.

use etape_ast::{Literal, TypeId, TypeName};

use super::{
    BOOL, Code, Constructor, FLOAT, INT, Kernel, NEVER, Op, RoutineId, STRING, Step, Storage, UNIT,
    Var,
};

impl Kernel {
    pub(crate) fn unit(&mut self) -> Code {
        self.add(Op::Literal(Literal::Unit), UNIT)
    }

    pub(crate) fn bool(&mut self, truth: bool) -> Code {
        self.add(Op::Literal(Literal::Bool(truth)), BOOL)
    }

    pub(crate) fn int(&mut self, number: i64) -> Code {
        self.add(Op::Literal(Literal::Int(number)), INT)
    }

    pub(crate) fn float(&mut self, number: f64) -> Code {
        self.add(Op::Literal(Literal::Float(number.to_bits())), FLOAT)
    }

    pub(crate) fn string(&mut self, bytes: impl Into<Vec<u8>>) -> Code {
        self.add(Op::Literal(Literal::String(bytes.into())), STRING)
    }

    /// Zero, false, an empty string or array, or null.
    pub(crate) fn zero(&mut self, ty: TypeId) -> Code {
        match ty {
            UNIT => self.unit(),
            BOOL => self.bool(false),
            INT => self.int(0),
            FLOAT => self.float(0.0),
            STRING => self.string(""),
            _ if self.types[ty.index()].name == TypeName::Array => {
                self.add(Op::Array(Vec::new()), ty)
            }
            _ => self.add(Op::Construct(Constructor::Null, None), ty),
        }
    }

    pub(crate) fn get(&mut self, var: Var) -> Code {
        self.add(Op::Get(var), self.variables[var.index()].ty)
    }

    pub(crate) fn set(&mut self, var: Var, value: Code) -> Code {
        self.add(Op::Set(var, value), UNIT)
    }

    pub(crate) fn primitive<const N: usize>(
        &mut self,
        name: &'static str,
        operands: [Code; N],
        ty: TypeId,
    ) -> Code {
        self.add(Op::Primitive(name, operands.into()), ty)
    }

    /// An operator whose second operand is a number.
    pub(crate) fn with_int(
        &mut self,
        name: &'static str,
        left: Code,
        right: i64,
        ty: TypeId,
    ) -> Code {
        let right = self.int(right);
        self.primitive(name, [left, right], ty)
    }

    pub(crate) fn call(&mut self, routine: RoutineId, arguments: Vec<Code>) -> Code {
        self.add(Op::Call(routine, arguments), self.routines[routine.index()].result)
    }

    pub(crate) fn block(&mut self, steps: Vec<Step>, result: Code) -> Code {
        if steps.is_empty() {
            result
        } else {
            self.add(Op::Block(steps, result), self.type_of(result))
        }
    }

    /// Steps with no result.
    pub(crate) fn commands(&mut self, mut steps: Vec<Step>) -> Code {
        let last = match steps.last() {
            Some(&Step::Do(last)) if self.type_of(last) == UNIT => {
                steps.pop();
                last
            }
            _ => self.unit(),
        };
        self.block(steps, last)
    }

    /// Drops the value, if there is one.
    pub(crate) fn command(&mut self, code: Code) -> Code {
        self.commands(vec![Step::Do(code)])
    }

    pub(crate) fn choose(&mut self, condition: Code, then: Code, otherwise: Code) -> Code {
        self.add(Op::If { condition, then, otherwise }, self.type_of(then))
    }

    pub(crate) fn when(&mut self, condition: Code, then: Code) -> Code {
        let otherwise = self.unit();
        self.choose(condition, then, otherwise)
    }

    pub(crate) fn not(&mut self, truth: Code) -> Code {
        self.primitive("not", [truth], BOOL)
    }

    pub(crate) fn and_then(&mut self, left: Code, right: Code) -> Code {
        let no = self.bool(false);
        self.choose(left, right, no)
    }

    pub(crate) fn or_else(&mut self, left: Code, right: Code) -> Code {
        let yes = self.bool(true);
        self.choose(left, yes, right)
    }

    /// 1 or 0.
    pub(crate) fn int_of_truth(&mut self, truth: Code) -> Code {
        let [one, zero] = [1, 0].map(|number| self.int(number));
        self.choose(truth, one, zero)
    }

    /// Whether an integer is not 0. It undoes [`Self::int_of_truth`].
    pub(crate) fn truth_of_int(&mut self, number: Code) -> Code {
        let is =
            |code, wanted| matches!(*self.op(code), Op::Literal(Literal::Int(n)) if n == wanted);
        match *self.op(number) {
            Op::If { condition, then, otherwise } if is(then, 1) && is(otherwise, 0) => condition,
            _ => self.with_int("neq", number, 0, BOOL),
        }
    }

    /// `Break`, `Continue` or `Return`, as a command.
    pub(crate) fn jump(&mut self, jump: Op) -> Code {
        let jump = self.add(jump, NEVER);
        self.upcast(jump, UNIT)
    }

    /// Ends the run with this message. It can stand for a value of any type.
    pub(crate) fn abort(&mut self, message: Code, ty: TypeId) -> Code {
        let stop = self.primitive("abort", [message], UNIT);
        let never = self.add(Op::Unreachable, ty);
        self.block(vec![Step::Do(stop)], never)
    }

    pub(crate) fn upcast(&mut self, code: Code, ty: TypeId) -> Code {
        match *self.op(code) {
            _ if self.type_of(code) == ty => code,
            Op::Construct(constructor, field) => self.add(Op::Construct(constructor, field), ty),
            _ => self.add(Op::Upcast(code), ty),
        }
    }

    /// A reference that is known to be null, or of the class in `ty`, seen at that type.
    pub(crate) fn downcast(&mut self, reference: Code, ty: TypeId) -> Code {
        if self.type_of(reference) == ty {
            return reference;
        }
        let null = self.zero(ty);
        self.if_present(reference, null, |kernel, object| {
            let object = kernel.add(Op::Downcast(object), kernel.content(ty));
            kernel.present(object)
        })
    }

    /// An object, as a reference.
    pub(crate) fn present(&mut self, object: Code) -> Code {
        let ty = self.nullable_type(self.type_of(object));
        self.add(Op::Construct(Constructor::Present, Some(object)), ty)
    }

    /// The object of a reference that cannot be null, such as `this`.
    pub(crate) fn known_object(&mut self, reference: Code) -> Option<Code> {
        let Op::Construct(Constructor::Present, Some(object)) = *self.op(reference) else {
            return None;
        };
        Some(self.upcast(object, self.content(self.type_of(reference))))
    }

    /// Gives the object of a reference to `present`, or runs `absent` if it is null.
    pub(crate) fn if_present(
        &mut self,
        reference: Code,
        absent: Code,
        present: impl FnOnce(&mut Self, Code) -> Code,
    ) -> Code {
        let field = self.variable("object", self.content(self.type_of(reference)), Storage::Fixed);
        let object = self.get(field);
        let present = present(self, object);
        let constructor = Constructor::Present;
        self.add(
            Op::Case { subject: reference, constructor, field, present, absent },
            self.type_of(absent),
        )
    }

    pub(crate) fn is_null(&mut self, reference: Code) -> Code {
        let yes = self.bool(true);
        self.if_present(reference, yes, |kernel, _| kernel.bool(false))
    }

    /// Code that gives the value again and again, with no effect. A new step evaluates it now.
    pub(crate) fn settle(&mut self, code: Code, steps: &mut Vec<Step>) -> Code {
        if self.is_settled(code) {
            return code;
        }
        if let Some(object) = self.known_object(code) {
            let object = self.settle(object, steps);
            return self.present(object);
        }
        let var = self.variable("value", self.type_of(code), Storage::Fixed);
        steps.push(Step::Let(var, code));
        self.get(var)
    }

    fn is_settled(&self, code: Code) -> bool {
        match *self.op(code) {
            Op::Literal(_) | Op::Construct(_, None) => true,
            Op::Get(var) => self.variables[var.index()].storage == Storage::Fixed,
            _ => false,
        }
    }

    /// A new variable, which a new step gives its first value.
    pub(crate) fn local(&mut self, name: &str, value: Code, steps: &mut Vec<Step>) -> Var {
        let var = self.variable(name, self.type_of(value), Storage::Local);
        steps.push(Step::Let(var, value));
        var
    }

    /// A loop whose counter goes from 0 to just below a settled `count`.
    pub(crate) fn count_up(&mut self, counter: Var, count: Code, body: Code) -> Code {
        let zero = self.int(0);
        let now = self.get(counter);
        let condition = Some(self.primitive("lt", [now, count], BOOL));
        let next = self.with_int("wadd", now, 1, INT);
        let step = Some(self.set(counter, next));
        let repeated = self.add(Op::Loop { condition, step, body }, UNIT);
        self.block(vec![Step::Let(counter, zero)], repeated)
    }

    /// Gives a routine fixed parameters of these types, and the code that reads each.
    pub(crate) fn take_parameters<const N: usize>(
        &mut self,
        routine: RoutineId,
        parameters: [(&str, TypeId); N],
    ) -> [Code; N] {
        parameters.map(|(name, ty)| {
            let var = self.variable(name, ty, Storage::Fixed);
            self.routines[routine.index()].parameters.push(var);
            self.get(var)
        })
    }

    pub(crate) fn define(&mut self, routine: RoutineId, body: Code) {
        self.routines[routine.index()].body = Some(body);
    }
}
