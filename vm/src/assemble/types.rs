//! Reading a type.

use super::cursor::Cursor;
use super::{Assembler, Result, Sort};
use crate::bytecode::{ClassId, DataId, Type, TypeId};

/// A listing abbreviates larger types, and a person can.
const DEEPEST_TYPE: usize = 200;

pub(super) const PARAMETERS_IN_ORDER: &str = "the parameters of a type are `'a`, `'b`…, in order";

impl Assembler {
    pub(super) fn ty(&mut self, line: &mut Cursor) -> Result<TypeId> {
        self.function_type(line, 0)
    }

    /// Items apart by commas, or none if no parenthesis comes next.
    pub(super) fn parenthesised<T>(
        &mut self,
        line: &mut Cursor,
        mut item: impl FnMut(&mut Self, &mut Cursor) -> Result<T>,
    ) -> Result<Vec<T>> {
        let mut items = Vec::new();
        if line.accept("(") && !line.accept(")") {
            while items.is_empty() || line.accept(",") {
                items.push(item(self, line)?);
            }
            line.expect(")")?;
        }
        Ok(items)
    }

    fn function_type(&mut self, line: &mut Cursor, depth: usize) -> Result<TypeId> {
        let mut parts = vec![self.atom(line, depth + 1)?];
        while line.accept("*") {
            parts.push(self.atom(line, depth + 1)?);
        }
        let product =
            if let [only] = parts[..] { only } else { self.types.intern(Type::Tuple(parts)) };
        if !line.accept("->") {
            return Ok(product);
        }
        let result = self.function_type(line, depth + 1)?;
        Ok(self.types.intern(Type::Function(product, result)))
    }

    fn atom(&mut self, line: &mut Cursor, depth: usize) -> Result<TypeId> {
        if depth > DEEPEST_TYPE {
            return Err(line.error_behind(format!(
                "this type passes the limit of {DEEPEST_TYPE} levels; name a part with `type $1 = …`"
            )));
        }
        let mut ty = if line.accept("(") {
            let inner = self.function_type(line, depth)?;
            line.expect(")").map(|()| inner)?
        } else if line.accept("$") {
            let number = line.number("a number")?;
            *self.abbreviations.get(&number).ok_or_else(|| {
                line.error_behind(format!("no `type ${number}` comes before this"))
            })?
        } else {
            let ty = self.named_type(line, depth)?;
            self.types.intern(ty)
        };
        if line.accept(".") {
            let index = self.constructor(ty, &mut line.clone())?;
            constructor_name(line)?;
            ty = self.types.intern(Type::Case(ty, index));
        }
        Ok(ty)
    }

    fn named_type(&mut self, line: &mut Cursor, depth: usize) -> Result<Type> {
        use Type::*;
        let inner = |assembler: &mut Self, line: &mut Cursor| assembler.function_type(line, depth);
        let simple = [
            ("never", Never),
            ("unit", Unit),
            ("bool", Bool),
            ("int", Int),
            ("char", Char),
            ("float", Float),
            ("string", String),
        ];
        if let Some((_, ty)) = simple.into_iter().find(|(word, _)| line.keyword(word)) {
            return Ok(ty);
        } else if line.keyword("ref") {
            return self.atom(line, depth + 1).map(Ref);
        } else if line.keyword("array") {
            return self.atom(line, depth + 1).map(Array);
        } else if line.keyword("tuple") {
            return self.parenthesised(line, inner).map(Tuple);
        } else if line.accept("'") {
            let name = line.identifier()?;
            let letter = if let &[letter @ b'a'..=b'z'] = name.as_bytes() {
                Some((letter - b'a').into())
            } else {
                None
            };
            let index = letter.or_else(|| name.strip_prefix('t')?.parse().ok());
            return index
                .map(Parameter)
                .ok_or_else(|| line.error_behind(PARAMETERS_IN_ORDER.to_owned()));
        }
        let name = line.identifier().map_err(|_| line.expected("a type"))?;
        match (self.find(Sort::Data, 0, &name), self.find(Sort::Class, 0, &name)) {
            (Some(data), _) => Ok(Data(DataId(data), self.parenthesised(line, inner)?)),
            (_, Some(class)) => Ok(Object(ClassId(class))),
            _ => Err(line.error_behind(format!("there is no type `{name}`"))),
        }
    }

    /// Reads the name of a constructor of `ty`, and gives its index.
    pub(super) fn constructor(&self, ty: TypeId, line: &mut Cursor) -> Result<u32> {
        let (name, number) = constructor_name(line)?;
        let found = if let Type::Data(data, _) = self.types[ty] {
            number.or(self.find(Sort::Constructor, data.0, &name))
        } else {
            None
        };
        found.ok_or_else(|| line.error_behind(format!("the type has no constructor `{name}`")))
    }
}

/// Exceptions that share a name have a number too.
pub(super) fn constructor_name(line: &mut Cursor) -> Result<(String, Option<u32>)> {
    let name = line.identifier()?;
    let number = if line.accept("#") { Some(line.number("a number")?) } else { None };
    Ok((name, number))
}
