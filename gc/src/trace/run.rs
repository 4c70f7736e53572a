//! Carrying out the statements on a real heap.
//!
//! Every field and every root gets its word from [`Run::value`], which gives only small numbers and
//! the addresses of cells that are not freed. Each `unsafe` block here rests on that.

#![allow(unsafe_code)]

use std::cell::RefCell;

use super::script::{Declared, Operand, Script, Statement, Token, read};
use super::watcher::{MOST_STEPS, Tracked, Watcher};
use super::words::lines;
use super::{ScriptError, Snapshot, State};
use crate::object::{Object, Pointer, RootSet, Slot};
use crate::{CollectorKind, Form, Header, Heap, HeapOptions, Region, Roots, Shape, Word};

/// Every field of a cell may hold a pointer.
const SHAPES: &[Shape] = &[Shape::Pointers];

/// The heap as it is written, then after each step of the collector.
pub fn trace(text: &str, collector: CollectorKind) -> Result<Vec<Snapshot>, ScriptError> {
    let lines = lines(text)?;
    let Script { counts_words, to_space, statements } = read(&lines)?;
    let options = HeapOptions { collector, limit: 8 << 20, ..HeapOptions::default() };
    let roots = RefCell::new(Vec::new());
    let mut run = Run {
        heap: Heap::new(options, SHAPES.to_vec()),
        watcher: Watcher::new(&roots, counts_words, to_space),
    };
    // Counts follow each assignment, as they do in the course.
    let counts = collector.facts().has_barrier && !collector.facts().moves_objects;
    let mut was_description = true;
    for statement in &statements {
        let is_description =
            matches!(statement, Statement::Cells(_) | Statement::Root { is_new: true, .. });
        if was_description && !is_description {
            run.show_start(counts);
        }
        was_description = is_description;
        match *statement {
            Statement::Cells(ref cells) => run.allocate(cells)?,
            Statement::Root { name, value, is_new } => run.set_root(name, value, is_new)?,
            Statement::Store { owner, field, value } => run.store(owner, field, value)?,
            Statement::Collect { is_full, .. } => run.collect(is_full),
        }
        if counts
            && matches!(statement, Statement::Store { .. } | Statement::Root { is_new: false, .. })
        {
            run.collect(false);
        }
        if run.watcher.snapshots.len() > MOST_STEPS {
            let message = format!("the trace passes the limit of {MOST_STEPS} steps here");
            return Err(statement.head().error(message));
        }
    }
    run.watcher.show_end();
    Ok(run.watcher.snapshots)
}

struct Run<'a> {
    heap: Heap,
    watcher: Watcher<'a>,
}

/// The watcher reads the roots while the collector is changing them.
struct Shared<'a>(&'a RefCell<Vec<Word>>);

impl Roots for Shared<'_> {
    fn visit(&mut self, visit: &mut dyn FnMut(&mut Word)) {
        for index in 0..self.words() {
            let mut root = self.0.borrow()[index];
            visit(&mut root);
            self.0.borrow_mut()[index] = root;
        }
    }

    fn words(&self) -> usize {
        self.0.borrow().len()
    }
}

impl Run<'_> {
    fn show_start(&mut self, counts: bool) {
        self.watcher.show("the heap".to_owned(), None);
        if counts {
            self.watcher.is_counting_quietly = true;
            self.collect(false);
            self.watcher.end_quiet_counting();
        }
    }

    fn collect(&mut self, is_full: bool) {
        self.heap.ask_for_collection();
        let mut roots = Shared(self.watcher.roots);
        // SAFETY: roots and fields hold only small numbers and cells.
        let roots = unsafe { RootSet::new(&mut roots) };
        // Only stress, or a collection that nobody asked for, can fail.
        self.heap.collect(0, is_full, roots, Some(&mut self.watcher)).ok();
        self.watcher.variables.clear();
    }

    fn allocate(&mut self, cells: &[Declared]) -> Result<(), ScriptError> {
        let mut objects = Vec::new();
        for cell in cells {
            let length = cell.free.map_or(cell.fields.len(), |words| words - 1);
            self.check_address(cell.name)?;
            let object = self.new_object(length).map_err(|message| cell.name.error(message))?;
            let state = match cell.free {
                Some(words) => self.watcher.hole(words),
                None => State::Plain,
            };
            self.watcher.cells.push(Tracked::new(cell.name.0, object, state));
            objects.push(object);
        }
        for (cell, object) in cells.iter().zip(objects) {
            for (index, &field) in cell.fields.iter().enumerate() {
                let value = self.value(field)?;
                // SAFETY: the object was made with a field for each of the cell's.
                unsafe { object.set_field(index, value.word()) };
            }
        }
        self.watcher.read_all();
        Ok(())
    }

    /// An object whose fields are all `nil`.
    fn new_object(&mut self, length: usize) -> Result<Object, String> {
        let header = Header::new(Form::default(), length);
        let mut room = Region::default();
        let mut roots = Shared(self.watcher.roots);
        // SAFETY: roots and fields hold only small numbers and cells, and the object fills the words
        // that it takes. The cells of a script are too few to start a collection.
        unsafe {
            self.heap
                .refill(&mut room, header.words(), &mut roots)
                .map_err(|error| error.to_string())?;
            let object =
                Object::create(room.take(header.words()).ok_or("there is no room")?, header);
            for index in 0..length {
                object.set_field(index, Pointer::NIL.word());
            }
            self.heap.take_back(&mut room);
            Ok(object)
        }
    }

    fn check_address(&self, name: Token) -> Result<(), ScriptError> {
        let cells = &self.watcher.cells;
        if cells.iter().any(|cell| cell.name == name.0 || cell.shown.address == name.0) {
            return Err(name.error(format!("there is a cell `{}` already", name.0)));
        }
        if name.0.parse::<u64>().is_ok() {
            name.number()?;
        }
        if !self.watcher.counts_words {
            return Ok(());
        }
        let address = name.number()?;
        // The cells of the first picture must be adjacent.
        if self.watcher.snapshots.is_empty()
            && let Some(last) = cells.last()
            && let Ok(start) = last.name.parse::<u64>()
        {
            let expected = start + last.words as u64;
            if address != expected {
                return Err(name.error(format!(
                    "the cell before this one ends at {}, so this one must be at {expected}",
                    expected - 1
                )));
            }
        }
        Ok(())
    }

    /// What a token stands for: `nil`, a datum, the content of a root, or a cell. A cell keeps the
    /// name that it was declared with.
    fn value(&mut self, token: Token) -> Result<Pointer, ScriptError> {
        if token.0 == "nil" {
            return Ok(Pointer::NIL);
        }
        if let Some(data) = token.0.strip_prefix('"') {
            self.watcher.data.push(data.trim_end_matches('"').to_owned());
            // SAFETY: a script has too few words for this number not to be small.
            return Ok(unsafe { Pointer::from_word(self.watcher.data.len() as Word) });
        }
        if let Some(root) = self.root_named(token) {
            // SAFETY: roots hold only small numbers and cells.
            return Ok(unsafe { Pointer::from_word(self.watcher.roots.borrow()[root]) });
        }
        let cell = self.watcher.cells.iter().find(|cell| cell.name == token.0 && !cell.is_free());
        match cell.and_then(|cell| cell.object) {
            Some(object) => Ok(object.pointer()),
            None if self.watcher.snapshots.is_empty() => {
                Err(token
                    .error(format!("there is no cell `{}`; data is written in quotes", token.0)))
            }
            None => {
                Err(token.error(format!("there is no cell `{}`, or it has been freed", token.0)))
            }
        }
    }

    fn root_named(&self, name: Token) -> Option<usize> {
        self.watcher.root_names.iter().position(|known| known == name.0)
    }

    fn set_root(&mut self, name: Token, value: Operand, is_new: bool) -> Result<(), ScriptError> {
        let word = self.operand(value)?.word();
        match (self.root_named(name), is_new) {
            (Some(root), false) => self.watcher.roots.borrow_mut()[root] = word,
            (None, true) if self.watcher.cells.iter().all(|cell| cell.name != name.0) => {
                self.watcher.root_names.push(name.0.to_owned());
                self.watcher.roots.borrow_mut().push(word);
            }
            (_, true) => {
                return Err(name.error(format!("`{}` is a root or a cell already", name.0)));
            }
            (None, false) => {
                return Err(name.error(format!(
                    "there is no root `{0}`; `root {0} = …` declares one",
                    name.0
                )));
            }
        }
        self.watcher.read_all();
        if !is_new {
            self.watcher.show(format!("{} := {value}", name.0), None);
        }
        Ok(())
    }

    fn operand(&mut self, operand: Operand) -> Result<Pointer, ScriptError> {
        match operand.field {
            None => self.value(operand.start),
            Some(field) => Ok(self.slot(operand.start, field)?.get()),
        }
    }

    /// The field that `owner.field` names.
    fn slot(&mut self, owner: Token, field: Token) -> Result<Slot, ScriptError> {
        let Some(object) = self.value(owner)?.object() else {
            return Err(owner.error(format!("`{}` is not a cell", owner.0)));
        };
        if let Ok(number @ 1..) = field.0.trim_start_matches('f').parse::<usize>()
            && let Some(slot) = object.nth_slot(SHAPES, number - 1)
        {
            return Ok(slot);
        }
        let length = object.header().length();
        Err(field.error(format!("the fields are `f1`, `f2`…, and this cell has {length}")))
    }

    fn store(&mut self, owner: Token, field: Token, value: Operand) -> Result<(), ScriptError> {
        let slot = self.slot(owner, field)?;
        let address = slot.object().address();
        let new = self.operand(value)?;
        let old = slot.get();
        // The picture shows the store before what the barrier does about it.
        slot.set(new);
        self.watcher.read_all();
        self.watcher.show(format!("{}.f{} := {value}", owner.0, slot.index() + 1), Some(address));
        if self.heap.barrier().stops(address, old.word(), new.word()) {
            slot.set(old);
            self.heap.write_watched(slot, new, Some(&mut self.watcher));
        }
        Ok(())
    }
}
