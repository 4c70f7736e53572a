//! Literals, often at the limits of their types, and new arrays and objects.

use super::Generator;
use super::types::{Kind, Type};

const INTS: &str = "2147483647 -2147483648 -1 0 31 32 33 65536 0xFF 0x80000000 017 0b101 1_000_003";
const LONGS: &str = "9223372036854775807L -9223372036854775808L -1L 0L 63L 64L 4294967296L 7L \
    0xFFFFFFFFL 9007199254740993L 123456789012L 4611686293305294849L";
const FLOATS: &str = "0.1f 1.5f -2.75f 0f -0f 16777216f 3.4e38f 1.4e-45f 1e10f Float.NaN 100f";
const DOUBLES: &str = "0.1 2.5 -3.75 0.0 -0.0 1e7 1e-3 1e-4 1e19 1.7e308 4.9e-324 .5 3d 2147483648.5 \
    Double.NaN Double.NEGATIVE_INFINITY 123456.789";
const CHARS: &str = r"'a' 'b' 'Z' '0' '~' '\t' '\'' '\\' '\101' '\u00e9' '\uffff'";
const TEXTS: &str = r#""" "a" "ab" "Aa" "BB" "null" "x\ty" "\"q\"" "caf\u00e9" "12""#;

impl Generator {
    fn one_of(&mut self, words: &str) -> String {
        let word = self.pick(&words.split_whitespace().collect::<Vec<_>>());
        if word.starts_with('-') { format!("({word})") } else { word.to_owned() }
    }

    pub(super) fn literal(&mut self, ty: &Type) -> String {
        match ty {
            Type::Boolean => self.random.bool().to_string(),
            Type::Byte | Type::Short => {
                format!("(({ty}) {})", self.one_of("1 3 -1 127 -128 200 32767 40000"))
            }
            Type::Char => self.one_of(CHARS),
            Type::Int if self.one_in(3) => self.one_of(INTS),
            Type::Int => (1 + self.below(12)).to_string(),
            Type::Long => self.one_of(LONGS),
            Type::Float => self.one_of(FLOATS),
            Type::Double => self.one_of(DOUBLES),
            Type::Text | Type::Object => self.one_of(TEXTS),
            Type::Class(_) => self.new_object(ty, 0),
            Type::Array(_) => self.new_array(ty, 0),
        }
    }

    pub(super) fn new_object(&mut self, ty: &Type, depth: usize) -> String {
        let choices: Vec<usize> = (0..self.context.instantiable)
            .filter(|&class| self.classes[class].kind == Kind::Concrete)
            .filter(|&class| self.widens(&Type::Class(class), ty))
            .collect();
        let Some(class) = self.random.choice(choices) else { return format!("(({ty}) null)") };
        if self.one_in(2) {
            return format!("new C{class}()");
        }
        format!("new C{class}({})", self.exp(&self.classes[class].parameter.clone(), depth))
    }

    pub(super) fn new_array(&mut self, ty: &Type, depth: usize) -> String {
        if self.one_in(2) {
            return format!("new {ty} {}", self.elements(ty, depth));
        }
        let mut written = ty.to_string();
        while written.contains("[]") {
            let size = if depth > 0 && self.one_in(3) {
                format!("{} % 3 + 1", self.exp(&Type::Int, depth))
            } else {
                (2 + self.below(2)).to_string()
            };
            written = written.replacen("[]", &format!("[{}]", size.replace("[]", "[ ]")), 1);
            if self.one_in(8) {
                break;
            }
        }
        format!("(new {written})")
    }

    /// An array's initialiser.
    pub(super) fn elements(&mut self, ty: &Type, depth: usize) -> String {
        let Type::Array(element) = ty else { return self.exp(ty, depth) };
        let values: Vec<String> = (0..2).map(|_| self.value(element, depth)).collect();
        format!("{{{}}}", values.join(", "))
    }

    /// What may follow the `=` of a declaration.
    pub(super) fn value(&mut self, ty: &Type, depth: usize) -> String {
        match ty {
            Type::Array(_) if self.one_in(2) => self.elements(ty, 0),
            Type::Byte | Type::Short | Type::Char if self.one_in(3) => {
                format!("{} + 40", self.below(80))
            }
            _ => self.exp(ty, depth),
        }
    }
}
