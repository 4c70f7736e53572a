//! Writing and reading values of the built-in types, for a language whose commands do that.

use etape_surface::Id;
use etape_surface::nodes::Exp;

use crate::checker::{Checked, Checker, Value};
use crate::kernel::{self, Code, Step};
use crate::types::{TEXT, Ty, Type};

const INPUT: i64 = 0;
const OUTPUT: i64 = 1;

impl Checker<'_> {
    pub(super) fn write(&mut self, values: &[Id<Exp>], ending: &str) -> Checked<Code> {
        let mut texts = Vec::new();
        for &exp in values {
            let mut value = self.exp(exp)?;
            if self.is_array_of_letters(value.ty) {
                value = Value::new(self.text_of_letters(&value)?, TEXT);
            }
            match self.as_text(&value) {
                Some(text) => texts.push(text),
                None => {
                    return self
                        .refuse_exp(exp, format!("{} cannot be written", self.shown(value.ty)));
                }
            }
        }
        if !ending.is_empty() {
            texts.push(self.kernel.string(ending));
        }
        let output = self.kernel.int(OUTPUT);
        let write =
            |text| Step::Do(self.kernel.primitive("write_string", [output, text], kernel::BOOL));
        let steps = texts.into_iter().map(write).collect();
        Ok(self.kernel.commands(steps))
    }

    fn as_text(&mut self, value: &Value) -> Option<Code> {
        let native = match self.types[value.ty] {
            Type::Text => return Some(value.code),
            Type::Character { bits: 8 } => return Some(self.text_of_byte(value.code)),
            Type::Bool => {
                let [yes, no] = ["true", "false"].map(|word| self.kernel.string(self.word(word)));
                return Some(self.kernel.choose(value.code, yes, no));
            }
            Type::Integer { bits: 64 } => "long_to_string",
            Type::Integer { .. } => "int_to_string",
            Type::Real { bits: 32 } => "single_to_decimal",
            Type::Real { .. } => "float_to_decimal",
            _ => return None,
        };
        Some(self.kernel.primitive(native, [value.code], kernel::STRING))
    }

    pub(super) fn read_input(&mut self, places: &[Id<Exp>]) -> Checked<Code> {
        let mut steps = Vec::new();
        for &exp in places {
            let place = self.place_to_assign(exp, &mut steps)?;
            let Some(value) = self.next_input(place.ty, &mut steps)? else {
                return self.refuse_exp(exp, format!("{} cannot be read", self.shown(place.ty)));
            };
            steps.push(Step::Do(self.store(&place, value)?));
        }
        Ok(self.kernel.commands(steps))
    }

    /// A character is the next byte. Anything else is the next word.
    fn next_input(&mut self, ty: Ty, steps: &mut Vec<Step>) -> Checked<Option<Code>> {
        const ENDED: &str = "the input has ended";
        let input = self.kernel.int(INPUT);
        if let Type::Character { .. } = self.types[ty] {
            return Ok(Some(self.attempt("read_byte", input, kernel::INT, ENDED, steps)));
        }
        let word = self.attempt("read_word", input, kernel::STRING, ENDED, steps);
        Ok(Some(match self.types[ty] {
            Type::Text => word,
            Type::Integer { .. } => {
                let number = self.attempt(
                    "parse_int",
                    word,
                    kernel::INT,
                    "the input has no integer here",
                    steps,
                );
                self.integer_of(number, ty).code
            }
            Type::Real { bits } => {
                let number = self.attempt(
                    "parse_float",
                    word,
                    kernel::FLOAT,
                    "the input has no number here",
                    steps,
                );
                if bits == 32 {
                    self.kernel.primitive("round_to_single", [number], kernel::FLOAT)
                } else {
                    number
                }
            }
            _ => return Ok(None),
        }))
    }

    /// Calls a native that sets the status, and ends the run if it fails.
    fn attempt(
        &mut self,
        native: &'static str,
        operand: Code,
        result: etape_ast::TypeId,
        failure: &str,
        steps: &mut Vec<Step>,
    ) -> Code {
        let value = self.kernel.primitive(native, [operand], result);
        let value = self.kernel.settle(value, steps);
        let nothing = self.kernel.unit();
        let status = self.kernel.primitive("status", [nothing], kernel::INT);
        let has_failed = self.kernel.truth_of_int(status);
        let message = self.kernel.string(failure);
        let stop = self.kernel.abort(message, kernel::UNIT);
        steps.push(Step::Do(self.kernel.when(has_failed, stop)));
        value
    }
}
