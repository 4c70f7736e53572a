//! The lines that declare something.

use super::cursor::Cursor;
use super::types::PARAMETERS_IN_ORDER;
use super::{Assembler, Result, Sort};
use crate::bytecode::{
    Class, ClassId, Constructor, Data, DataId, Field, Global, Place, Segment, Type, TypeId,
};

const MAIN: &str = "main";

/// The declaration that a line continues.
#[derive(Clone, Copy)]
enum Within {
    Nothing,
    /// With how many of its constructors have been read.
    Data(DataId, usize),
    Class(ClassId),
}

impl Assembler {
    /// Declares each name with no type yet. `main` is the first segment, wherever it stands, and
    /// has the instructions that come before any other. Tells whether there are such instructions.
    pub(super) fn collect_names(&mut self, lines: &[Cursor]) -> Result<bool> {
        let is_main = |line: &Cursor| {
            let mut line = line.clone();
            line.keyword("segment") && line.word().is_ok_and(|name| name == MAIN)
        };
        let first_code =
            lines.iter().find(|&line| line.clone().keyword("segment") || !is_declaration(line));
        let is_main_implied = first_code.is_none_or(|line| !is_declaration(line));
        if is_main_implied {
            self.names.insert((Sort::Segment, 0, MAIN.to_owned()), 0);
        }
        if is_main_implied || lines.iter().any(is_main) {
            self.module.segments.push(segment(MAIN.to_owned()));
        }
        let mut within = 0;
        let mut length = 0;
        for mut line in lines.iter().cloned() {
            let line = &mut line;
            let module = &self.module;
            if !is_declaration(line) {
                while let Some(label) = line.label() {
                    self.declare(Sort::Label, within, label, length, line)?;
                }
                length += usize::from(!line.is_at_end());
            } else if line.keyword("data") {
                let name = line.identifier()?;
                self.declare(Sort::Data, 0, &name, module.data.len(), line)?;
                self.module.data.push(Data { name, parameters: 0, constructors: Vec::new() });
            } else if line.accept("|") && !module.data.is_empty() {
                let name = line.identifier()?;
                let owner = module.data.len() - 1;
                let constructors = &mut self.module.data[owner].constructors;
                self.names
                    .entry((Sort::Constructor, owner as u32, name.clone()))
                    .or_insert(constructors.len() as u32);
                constructors.push(Constructor { name, fields: Vec::new() });
            } else if line.keyword("class") {
                let name = line.identifier()?;
                self.declare(Sort::Class, 0, &name, module.classes.len(), line)?;
                self.module.classes.push(Class {
                    name,
                    parent: None,
                    fields: Vec::new(),
                    methods: Vec::new(),
                });
            } else if line.keyword("global") {
                let name = line.word_and_colon()?;
                self.declare(Sort::Global, 0, &name, module.globals.len(), line)?;
                self.module.globals.push(Global { name, ty: TypeId(0) });
            } else if line.keyword("segment") {
                let name = line.word()?;
                if name == MAIN && is_main_implied {
                    return Err(
                        line.error_behind("the instructions above are `main` already".to_owned())
                    );
                }
                within = if name == MAIN { 0 } else { module.segments.len() as u32 };
                length = 0;
                self.declare(Sort::Segment, 0, &name, within as usize, line)?;
                if name != MAIN {
                    self.module.segments.push(segment(name));
                }
            }
        }
        Ok(is_main_implied)
    }

    pub(super) fn read_declarations(&mut self, lines: &[Cursor]) -> Result<()> {
        let mut within = Within::Nothing;
        for mut line in lines.iter().filter(|line| is_declaration(line)).cloned() {
            if line.keyword("segment") {
                within = Within::Nothing;
            } else {
                within = self.declaration(&mut line, within)?;
                line.end()?;
            }
        }
        Ok(())
    }

    pub(super) fn read_segments(&mut self, lines: &[Cursor]) -> Result<()> {
        let mut segment = 0;
        for mut line in lines.iter().cloned() {
            let line = &mut line;
            if line.keyword("segment") {
                segment = self.known(Sort::Segment, 0, line)?;
                let parameters = self.parenthesised(line, Self::ty)?;
                let result = if line.accept(":") { Some(self.ty(line)?) } else { None };
                let segment = &mut self.module.segments[segment as usize];
                segment.parameters = parameters;
                segment.result = result;
            } else if is_declaration(line) {
                continue;
            } else {
                while line.label().is_some() {}
                if !line.is_at_end() {
                    let start = line.offset();
                    let instruction = self.instruction(segment, line)?;
                    self.push(segment, instruction, Place { start, end: line.last.end });
                }
            }
            line.end()?;
        }
        Ok(())
    }

    /// Gives what the next line continues.
    fn declaration(&mut self, line: &mut Cursor, within: Within) -> Result<Within> {
        match within {
            Within::Data(data, read) if line.accept("|") => {
                line.identifier()?;
                let fields = self.parenthesised(line, Self::field)?;
                self.module.data[data.index()].constructors[read].fields = fields;
                return Ok(Within::Data(data, read + 1));
            }
            Within::Class(class) if line.keyword("field") => {
                let field = self.field(line)?;
                self.add_field(class, field);
            }
            Within::Class(class) if line.keyword("method") => self.method(class, line)?,
            _ => return self.opening(line, within),
        }
        Ok(within)
    }

    fn opening(&mut self, line: &mut Cursor, within: Within) -> Result<Within> {
        if line.keyword("data") {
            let data = DataId(self.known(Sort::Data, 0, line)?);
            self.module.data[data.index()].parameters = self.type_parameters(line)?;
            return Ok(Within::Data(data, 0));
        } else if line.keyword("class") {
            return self.class(line).map(Within::Class);
        } else if line.keyword("exceptions") {
            self.module.exceptions = Some(DataId(self.known(Sort::Data, 0, line)?));
        } else if line.keyword("global") {
            let index = self.find(Sort::Global, 0, &line.word_and_colon()?).unwrap_or_default();
            self.module.globals[index as usize].ty = self.ty(line)?;
        } else if line.keyword("type") {
            line.expect("$")?;
            let number = line.number("a number")?;
            if self.abbreviations.contains_key(&number) {
                return Err(line.error_behind(format!("the type `${number}` is declared twice")));
            }
            line.expect("=")?;
            let ty = self.ty(line)?;
            self.abbreviations.insert(number, ty);
        } else {
            return Err(line.expected("a `data` or a `class` above this line"));
        }
        Ok(within)
    }

    /// Reads the parameters of a data type, and gives their number.
    /// A letter is a position, so any other order would mislead.
    fn type_parameters(&mut self, line: &mut Cursor) -> Result<u32> {
        let mut count = 0;
        self.parenthesised(line, |assembler, line| {
            let ty = assembler.ty(line)?;
            if assembler.types[ty] != Type::Parameter(count) {
                return Err(line.error_behind(PARAMETERS_IN_ORDER.to_owned()));
            }
            count += 1;
            Ok(())
        })?;
        Ok(count)
    }

    fn field(&mut self, line: &mut Cursor) -> Result<Field> {
        let is_named = |line: &Cursor| {
            let mut ahead = line.clone();
            ahead.identifier().is_ok() && ahead.is_at(":")
        };
        let mutable = !is_named(line) && line.keyword("mutable");
        let name = if is_named(line) { line.identifier()? } else { String::new() };
        line.accept(":");
        Ok(Field { name, ty: self.ty(line)?, mutable })
    }
}

fn is_declaration(line: &Cursor) -> bool {
    const KEYWORDS: [&str; 8] =
        ["data", "exceptions", "class", "field", "method", "global", "type", "segment"];
    line.is_at("|") || KEYWORDS.contains(&line.next_identifier())
}

fn segment(name: String) -> Segment {
    Segment { name, parameters: Vec::new(), result: None, code: Vec::new(), places: Vec::new() }
}
