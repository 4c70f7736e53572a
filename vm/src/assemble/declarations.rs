//! The lines that declare something.

use super::cursor::Cursor;
use super::{Assembler, Result, Sort, Within};
use crate::bytecode::{
    Class, ClassId, Constructor, Data, DataId, Field, Global, Method, Place, Segment, SegmentId,
    TypeId,
};

const MAIN: &str = "main";

impl Assembler {
    /// Declares each name with no type yet. `main` is the first segment, wherever it stands, and
    /// has the instructions that come before any other.
    pub(super) fn collect_names(&mut self, lines: &[Cursor]) -> Result<()> {
        let is_main = |line: &Cursor| {
            let mut line = line.clone();
            line.keyword("segment") && line.word().is_ok_and(|name| name == MAIN)
        };
        let first_code =
            lines.iter().find(|&line| line.clone().keyword("segment") || !is_declaration(line));
        if lines.iter().any(is_main) || first_code.is_none_or(|line| !is_declaration(line)) {
            self.module.segments.push(segment(MAIN.to_owned()));
        }
        let (mut within, mut length) = (0, 0);
        for line in &mut lines.to_vec() {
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
                let (name, owner) = (line.identifier()?, module.data.len() - 1);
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
                if name == MAIN && within == 0 && length > 0 {
                    return Err(
                        line.error_behind("the instructions above are `main` already".to_owned())
                    );
                }
                (within, length) = (if name == MAIN { 0 } else { module.segments.len() as u32 }, 0);
                self.declare(Sort::Segment, 0, &name, within as usize, line)?;
                self.module.segments.extend((name != MAIN).then(|| segment(name)));
            }
        }
        Ok(())
    }

    /// Gives what the next line continues.
    pub(super) fn line(&mut self, line: &mut Cursor, within: Within) -> Result<Within> {
        if !is_declaration(line) {
            let segment = if let Within::Segment(segment) = within { segment } else { 0 };
            while line.label().is_some() {}
            if !line.is_at_end() {
                let (start, instruction) = (line.offset(), self.instruction(segment, line)?);
                self.push(segment, instruction, Place { start, end: line.last.end });
            }
            return Ok(within);
        }
        match within {
            Within::Data(data) if line.accept("|") => {
                line.identifier()?;
                let fields = self.parenthesised(line, Self::field)?;
                self.module.data[data as usize].constructors[self.constructors_read].fields =
                    fields;
                self.constructors_read += 1;
            }
            Within::Class(class) if line.keyword("field") => {
                let field = self.field(line)?;
                self.module.classes[class as usize].fields.push(field);
            }
            Within::Class(class) if line.keyword("method") => self.method(ClassId(class), line)?,
            _ => return self.opening(line, within),
        }
        Ok(within)
    }

    fn opening(&mut self, line: &mut Cursor, within: Within) -> Result<Within> {
        if line.keyword("data") {
            let data = self.known(Sort::Data, 0, line)?;
            self.module.data[data as usize].parameters =
                self.parenthesised(line, Self::ty)?.len() as u32;
            self.constructors_read = 0;
            return Ok(Within::Data(data));
        } else if line.keyword("class") {
            let class = self.known(Sort::Class, 0, line)?;
            if line.keyword("extends") {
                self.module.classes[class as usize].parent =
                    Some(ClassId(self.known(Sort::Class, 0, line)?));
            }
            return Ok(Within::Class(class));
        } else if line.keyword("segment") {
            let index = self.known(Sort::Segment, 0, line)?;
            let parameters = self.parenthesised(line, Self::ty)?;
            let result = line.accept(":").then(|| self.ty(line)).transpose()?;
            let segment = &mut self.module.segments[index as usize];
            (segment.parameters, segment.result) = (parameters, result);
            return Ok(Within::Segment(index));
        } else if line.keyword("exceptions") {
            self.module.exceptions = Some(DataId(self.known(Sort::Data, 0, line)?));
        } else if line.keyword("global") {
            let index = self.find(Sort::Global, 0, &line.word_and_colon()?).unwrap_or_default();
            self.module.globals[index as usize].ty = self.ty(line)?;
        } else if line.keyword("type") {
            line.expect("$")?;
            let number = line.number("a number")?;
            line.expect("=")?;
            let ty = self.ty(line)?;
            self.abbreviations.insert(number, ty);
        } else {
            return Err(line.expected("a `data` or a `class` above this line"));
        }
        Ok(within)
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

    fn method(&mut self, class: ClassId, line: &mut Cursor) -> Result<()> {
        let name = line.identifier()?;
        line.expect("=")?;
        let segment = SegmentId(self.known(Sort::Segment, 0, line)?);
        let free = self.methods(class).map(|it| it.slot + 1).max().unwrap_or(0);
        let slot = self.methods(class).find(|it| it.name == name).map_or(free, |it| it.slot);
        self.module.classes[class.index()].methods.push(Method { name, slot, segment });
        Ok(())
    }

    pub(super) fn methods(&self, class: ClassId) -> impl Iterator<Item = &Method> {
        crate::text::lineage(&self.module, class).flat_map(|class| &class.methods)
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
