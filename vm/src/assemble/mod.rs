//! The assembler: from the text of a listing, or text like it, to a module.
//!
//! One pass collects the names, so that a line may use what a later one declares. A second reads
//! the declarations in full, and a third the segments. Types are left to the verifier.

mod classes;
mod cursor;
mod declarations;
mod implied_main;
mod instructions;
mod library;
mod pasted;
mod types;

use rustc_hash::FxHashMap;

use crate::bytecode::{Instruction, Label, Module, Place, StringId, TypeId, TypeTable};
use classes::Classes;
use cursor::Cursor;
use library::Library;
use pasted::Plain;

/// Text that is not bytecode.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{message}")]
#[non_exhaustive]
pub struct AssemblyError {
    /// What is wrong.
    pub message: String,
    /// The bytes at fault.
    pub place: Place,
    /// How to mend it, if the message does not say.
    pub hint: Option<String>,
}

impl AssemblyError {
    fn new(message: String, place: Place) -> AssemblyError {
        AssemblyError { message, place, hint: None }
    }
}

type Result<T> = std::result::Result<T, AssemblyError>;

/// Reads a module, which is not verified yet. The place of each instruction is its text,
/// unless its segment is marked as the library's.
pub fn assemble(text: &str) -> Result<Module> {
    let (mut module, is_main_implied) = assemble_as_written(text)?;
    if is_main_implied {
        implied_main::infer_result(&mut module)?;
    }
    Ok(module)
}

/// Reads a module for a machine that checks each value as it runs, and so needs no verifier.
pub fn assemble_unverified(text: &str) -> Result<Module> {
    let (mut module, is_main_implied) = assemble_as_written(text)?;
    if is_main_implied {
        implied_main::leave_result_open(&mut module);
    }
    Ok(module)
}

/// Also tells whether `main` has no `segment` line.
fn assemble_as_written(text: &str) -> Result<(Module, bool)> {
    if u32::try_from(text.len()).is_err() {
        let message = "the text passes the limit of 4 GiB".to_owned();
        return Err(AssemblyError::new(message, Place::default()));
    }
    let plain = Plain::of(text)?;
    let mut lines = Cursor::lines(plain.text());
    let library = Library::take_marks(&mut lines).map_err(|error| plain.error(error))?;
    let (mut module, is_main_implied) = read(&lines).map_err(|error| plain.error(error))?;
    for place in module.segments.iter_mut().flat_map(|segment| &mut segment.places) {
        *place = plain.place(*place);
    }
    library.mark(&mut module);
    Ok((module, is_main_implied))
}

fn read(lines: &[Cursor]) -> Result<(Module, bool)> {
    let mut assembler = Assembler::default();
    let is_main_implied = assembler.collect_names(lines)?;
    assembler.read_declarations(lines)?;
    assembler.read_segments(lines)?;
    assembler.module.types = assembler.types.into_types();
    Ok((assembler.module, is_main_implied))
}

#[derive(Default)]
struct Assembler {
    module: Module,
    types: TypeTable,
    /// By what it is, the index of what it belongs to, and its name.
    names: FxHashMap<(Sort, u32, String), u32>,
    abbreviations: FxHashMap<u64, TypeId>,
    strings: FxHashMap<Vec<u8>, StringId>,
    classes: Classes,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Sort {
    Data,
    Constructor,
    Class,
    Global,
    Segment,
    Label,
}

impl Sort {
    fn noun(self) -> &'static str {
        match self {
            Sort::Data => "data type",
            Sort::Constructor => "constructor",
            Sort::Class => "class",
            Sort::Global => "global",
            Sort::Segment => "segment",
            Sort::Label => "label",
        }
    }
}

impl Assembler {
    fn find(&self, sort: Sort, owner: u32, name: &str) -> Option<u32> {
        self.names.get(&(sort, owner, name.to_owned())).copied()
    }

    /// Reads the name of something that is declared.
    fn known(&self, sort: Sort, owner: u32, line: &mut Cursor) -> Result<u32> {
        let name = if matches!(sort, Sort::Global | Sort::Segment) {
            line.word()?
        } else {
            line.identifier()?
        };
        self.find(sort, owner, &name)
            .ok_or_else(|| line.error_behind(format!("there is no {} `{name}`", sort.noun())))
    }

    fn declare(
        &mut self,
        sort: Sort,
        owner: u32,
        name: &str,
        index: usize,
        line: &Cursor,
    ) -> Result<()> {
        match self.names.insert((sort, owner, name.to_owned()), index as u32) {
            Some(_) => {
                Err(line.error_behind(format!("the {} `{name}` is declared twice", sort.noun())))
            }
            None => Ok(()),
        }
    }

    /// A number is the line that starts with it or, where lines have none, a position.
    fn label(&self, segment: u32, line: &mut Cursor) -> Result<Label> {
        if !line.is_at_digit() {
            return self.known(Sort::Label, segment, line);
        }
        let position = line.position()?;
        Ok(self
            .find(Sort::Label, segment, &(u64::from(position) + 1).to_string())
            .unwrap_or(position))
    }

    fn string(&mut self, line: &mut Cursor) -> Result<StringId> {
        let strings = &mut self.module.strings;
        Ok(*self.strings.entry(line.quoted('"')?).or_insert_with_key(|bytes| {
            strings.push(bytes.clone());
            StringId(strings.len() as u32 - 1)
        }))
    }

    fn push(&mut self, segment: u32, instruction: Instruction, place: Place) {
        let segment = &mut self.module.segments[segment as usize];
        segment.code.push(instruction);
        segment.places.push(place);
    }
}
