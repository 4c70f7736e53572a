//! What a prelude or a grammar may ask of the machine itself.

use etape_lexer::Span;
use etape_native::{Native, Sort};
use etape_surface::Id;
use etape_surface::nodes::Exp;
use etape_words::counted;

use super::conversions::Leeway;
use crate::checker::{Checked, Checker, Value};
use crate::kernel::{self, Code, Op, Step};
use crate::types::{BOOL, INT, TEXT, Ty, Type, VOID};

/// The natives that the checker makes of the machine's operators, with how many operands each takes.
const BUILT: &[(&str, usize)] = &[
    ("text_length", 1),
    ("text_byte", 2),
    ("text_of_byte", 1),
    ("text_make", 1),
    ("text_set", 3),
    ("sqrt", 1),
    ("class_name", 1),
    ("object_copy", 1),
    ("array_like", 2),
    ("array_copy", 5),
];

pub(crate) fn is_native(name: &str) -> bool {
    Native::named(name).is_some() || BUILT.iter().any(|&(built, _)| built == name)
}

impl<'a> Checker<'a> {
    /// What follows the rules' prefix for natives.
    pub(crate) fn native_name(&self, name: &'a str) -> Option<&'a str> {
        name.strip_prefix(self.rules.native_prefix.as_deref()?)
    }

    pub(super) fn native(&mut self, name: &str, place: Span, exps: &[Id<Exp>]) -> Checked {
        let native = Native::named(name);
        let count = match (native, BUILT.iter().find(|&&(built, _)| built == name)) {
            (_, Some(&(_, count))) => count,
            (Some(native), _) => {
                native.parameters().iter().filter(|&&sort| sort != Sort::Unit).count()
            }
            _ => return self.refuse(place, format!("there is no native `{name}`")),
        };
        if exps.len() != count {
            let message = format!(
                "`{name}` takes {}, but is given {}",
                counted(count, "argument"),
                exps.len()
            );
            return self.refuse(place, message);
        }
        match native.filter(|_| BUILT.iter().all(|&(built, _)| built != name)) {
            Some(native) => self.machine_native(native, place, exps),
            None => self.built_native(name, place, exps),
        }
    }

    fn machine_native(&mut self, native: Native, place: Span, exps: &[Id<Exp>]) -> Checked {
        let mut exps = exps.iter().copied();
        let mut operands = Vec::new();
        for (position, &sort) in native.parameters().iter().enumerate() {
            operands.push(match sort {
                Sort::Unit => self.kernel.unit(),
                _ => self.native_operand(
                    exps.next().ok_or(crate::checker::Reported)?,
                    sort,
                    native.takes_long(position),
                )?,
            });
        }
        let mut result = |ty| self.kernel.add(Op::Primitive(native.name(), operands.clone()), ty);
        Ok(match native.result() {
            Sort::Unit => Value::new(result(kernel::UNIT), VOID),
            Sort::String => Value::new(result(kernel::STRING), TEXT),
            Sort::Float => {
                Value::new(result(kernel::FLOAT), self.float_type(native.gives_long(), place)?)
            }
            Sort::Bool => {
                let truth = result(kernel::BOOL);
                self.truth_value(truth, None)
            }
            Sort::Int => {
                let number = result(kernel::INT);
                self.integer_of(number, INT)
            }
            Sort::Char => {
                let byte = result(kernel::CHAR);
                let number = self.kernel.primitive("code", [byte], kernel::INT);
                self.integer_of(number, INT)
            }
        })
    }

    fn native_operand(&mut self, exp: Id<Exp>, sort: Sort, is_long: bool) -> Checked<Code> {
        let wanted = match sort {
            Sort::Bool => return Ok(self.condition(exp)?.0),
            Sort::String => TEXT,
            Sort::Float => self.float_type(is_long, self.tree.span(exp))?,
            _ => INT,
        };
        let value = self.exp(exp)?;
        if wanted != INT {
            return Ok(self.assignable(value, wanted, exp)?.code);
        } else if !self.types[value.ty].is_ordinal() && value.ty != BOOL {
            return Err(self.report(self.mismatch(exp, value.ty, INT)));
        }
        let value = if value.ty == BOOL { self.renumbered(value, INT)? } else { value };
        let number = self.plain_integer(&value);
        Ok(if sort == Sort::Char {
            self.kernel.primitive("chr", [number], kernel::CHAR)
        } else {
            number
        })
    }

    /// The language's type for what the machine holds as a float.
    fn float_type(&mut self, is_long: bool, place: Span) -> Checked<Ty> {
        let wanted = if is_long { Type::Integer { bits: 64 } } else { Type::Real { bits: 64 } };
        let noun = if is_long { "integers" } else { "reals" };
        match self.types.find(|ty| ty == wanted) {
            Some(ty) => Ok(ty),
            None => self.refuse(place, format!("this native needs a type of {noun} of 64 bits")),
        }
    }

    fn built_native(&mut self, name: &str, place: Span, exps: &[Id<Exp>]) -> Checked {
        let mut operand = |position: usize, sort| self.native_operand(exps[position], sort, false);
        match name {
            "text_length" => {
                let text = Value::new(operand(0, Sort::String)?, TEXT);
                self.length_of(&text)
            }
            "text_byte" => {
                let [text, position] = [operand(0, Sort::String)?, operand(1, Sort::Int)?];
                let byte = self.byte_of_text(text, position);
                Ok(self.integer_of(byte, INT))
            }
            "text_of_byte" => {
                let byte = operand(0, Sort::Int)?;
                Ok(Value::new(self.text_of_byte(byte), TEXT))
            }
            "text_make" => {
                let length = operand(0, Sort::Int)?;
                Ok(Value::new(self.kernel.primitive("smake", [length], kernel::STRING), TEXT))
            }
            "text_set" => {
                let operands =
                    [operand(0, Sort::String)?, operand(1, Sort::Int)?, operand(2, Sort::Char)?];
                Ok(Value::new(self.kernel.primitive("sset", operands, kernel::UNIT), VOID))
            }
            "sqrt" => {
                let number = operand(0, Sort::Float)?;
                Ok(Value::new(
                    self.kernel.primitive("fsqrt", [number], kernel::FLOAT),
                    self.float_type(false, place)?,
                ))
            }
            "class_name" | "object_copy" => {
                let object = self.exp(exps[0])?;
                if !self.is_object(object.ty) {
                    return self.refuse_exp(
                        exps[0],
                        format!("expected an object, but found {}", self.shown(object.ty)),
                    );
                }
                if name == "object_copy" {
                    return self.copy_of_object(&object);
                }
                Ok(Value::new(self.class_name_of(object.code)?, TEXT))
            }
            "array_like" => {
                let array = self.array_operand(exps[0])?;
                let length = self.position(exps[1])?;
                Ok(Value::new(self.array_like(&array, length)?, array.ty))
            }
            _ => self.array_copy(exps),
        }
    }

    fn array_operand(&mut self, exp: Id<Exp>) -> Checked {
        let array = self.exp(exp)?;
        if self.types[array.ty].element().is_none_or(|element| self.types[element].is_aggregate()) {
            return self
                .refuse_exp(exp, format!("expected an array, but found {}", self.shown(array.ty)));
        }
        Ok(array)
    }

    fn array_copy(&mut self, exps: &[Id<Exp>]) -> Checked {
        let source = self.array_operand(exps[0])?;
        let target = self.array_operand(exps[2])?;
        if !self.converts(&source, target.ty, Leeway::Widening) {
            return Err(self.report(self.mismatch(exps[0], source.ty, target.ty)));
        }
        let operands = [
            self.items_of_array(&source)?,
            self.position(exps[1])?,
            self.items_of_array(&target)?,
            self.position(exps[3])?,
            self.position(exps[4])?,
        ];
        Ok(Value::new(self.kernel.primitive("acopy", operands, kernel::UNIT), VOID))
    }

    pub(super) fn byte_of_text(&mut self, text: Code, position: Code) -> Code {
        let byte = self.kernel.primitive("sget", [text, position], kernel::CHAR);
        self.kernel.primitive("code", [byte], kernel::INT)
    }

    pub(super) fn text_of_byte(&mut self, number: Code) -> Code {
        let mut steps = Vec::new();
        let byte = self.kernel.primitive("chr", [number], kernel::CHAR);
        let byte = self.kernel.settle(byte, &mut steps);
        let [zero, one] = [0, 1].map(|number| self.kernel.int(number));
        let text = self.kernel.primitive("smake", [one], kernel::STRING);
        let text = self.kernel.settle(text, &mut steps);
        steps.push(Step::Do(self.kernel.primitive("sset", [text, zero, byte], kernel::UNIT)));
        self.kernel.block(steps, text)
    }
}
