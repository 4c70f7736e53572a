//! Carrying out the statements on a real heap.

#![allow(unsafe_code)]

use std::cell::RefCell;

use super::script::{Declared, Operand, Script, Statement, Token, read};
use super::watcher::{MOST_STEPS, Tracked, Watcher};
use super::words::lines;
use super::{ScriptError, Snapshot, State};
use crate::object::Object;
use crate::{CollectorKind, Form, Header, Heap, HeapOptions, Region, Roots, Shape, Word};

/// The heap as it is written, then after each step of the collector.
pub fn trace(text: &str, collector: CollectorKind) -> Result<Vec<Snapshot>, ScriptError> {
    let lines = lines(text)?;
    let Script { counts_words, to_space, statements } = read(&lines)?;
    let options = HeapOptions { collector, limit: 8 << 20, ..HeapOptions::default() };
    let roots = RefCell::new(Vec::new());
    let mut run = Run {
        heap: Heap::new(options, vec![Shape::Pointers]),
        watcher: Watcher::new(&roots, counts_words, to_space),
    };
    // Counts follow each assignment, as they do in the course.
    let counts = collector.facts().has_barrier && !collector.facts().moves_objects;
    let mut is_described = true;
    for statement in &statements {
        let is_description =
            matches!(statement, Statement::Cells(_) | Statement::Root { is_new: true, .. });
        if !is_description && std::mem::take(&mut is_described) {
            run.show_start(counts);
        }
        is_described |= is_description;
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
        // Only stress, or a collection that nobody asked for, can fail.
        self.heap
            .collect(0, is_full, &mut Shared(self.watcher.roots), Some(&mut self.watcher))
            .ok();
        self.watcher.variables.clear();
    }

    fn allocate(&mut self, cells: &[Declared]) -> Result<(), ScriptError> {
        let mut objects = Vec::new();
        for cell in cells {
            let (length, mut room) =
                (cell.free.map_or(cell.fields.len(), |words| words - 1), Region::default());
            self.check_address(cell.name)?;
            // SAFETY: each object is filled at once, and holds only small numbers and cells. The
            // cells of a script are too few to start a collection.
            unsafe { self.heap.refill(&mut room, length + 1, &mut Shared(self.watcher.roots)) }
                .map_err(|it| cell.name.error(it.to_string()))?;
            let object = Object::at(
                room.take(length + 1).ok_or_else(|| cell.name.error("there is no room"))?,
            );
            object.set_header(Header::new(Form::default(), length));
            (0..length).for_each(|index| object.set_field(index, 0));
            self.heap.take_back(&mut room);
            let state = if cell.free.is_some() {
                State::Free(self.watcher.counts_words.then_some(length + 1))
            } else {
                State::Plain
            };
            self.watcher.cells.push(Tracked::new(cell.name.0, object, state));
            objects.push(object);
        }
        for (cell, object) in cells.iter().zip(objects) {
            for (index, &field) in cell.fields.iter().enumerate() {
                object.set_field(index, self.value(field)?);
            }
        }
        self.watcher.read_all();
        Ok(())
    }

    fn check_address(&self, name: Token) -> Result<(), ScriptError> {
        if self.watcher.cells.iter().any(|it| it.name == name.0 || it.shown.address == name.0) {
            return Err(name.error(format!("there is a cell `{}` already", name.0)));
        }
        if name.0.parse::<u64>().is_ok() {
            name.number()?;
        }
        if self.watcher.counts_words {
            let (address, last) = (
                name.number()?,
                self.watcher.cells.last().filter(|_| self.watcher.snapshots.is_empty()),
            );
            let expected = last
                .and_then(|it| Some(it.name.parse::<u64>().ok()? + it.words as u64))
                .unwrap_or(address);
            if address != expected {
                return Err(name.error(format!(
                    "the cell before this one ends at {}, so this one must be at {expected}",
                    expected - 1
                )));
            }
        }
        Ok(())
    }

    /// A root stands for what it holds. A cell keeps the name that it was declared with.
    fn value(&mut self, token: Token) -> Result<Word, ScriptError> {
        if token.0 == "nil" {
            return Ok(0);
        } else if let Some(data) = token.0.strip_prefix('"') {
            self.watcher.data.push(data.trim_end_matches('"').to_owned());
            return Ok(self.watcher.data.len() as Word);
        } else if let Some(root) = self.watcher.root_names.iter().position(|it| it == token.0) {
            return Ok(self.watcher.roots.borrow()[root]);
        }
        match self
            .watcher
            .cells
            .iter()
            .find(|it| it.name == token.0 && !matches!(it.shown.state, State::Free(_)))
        {
            Some(cell) => Ok(cell.object.address()),
            None if self.watcher.snapshots.is_empty() => {
                Err(token
                    .error(format!("there is no cell `{}`; data is written in quotes", token.0)))
            }
            None => {
                Err(token.error(format!("there is no cell `{}`, or it has been freed", token.0)))
            }
        }
    }

    fn set_root(&mut self, name: Token, value: Operand, is_new: bool) -> Result<(), ScriptError> {
        let (word, known) =
            (self.operand(value)?, self.watcher.root_names.iter().position(|it| it == name.0));
        match (known, is_new) {
            (Some(root), false) => self.watcher.roots.borrow_mut()[root] = word,
            (None, true) if self.watcher.cells.iter().all(|it| it.name != name.0) => {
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

    fn operand(&mut self, operand: Operand) -> Result<Word, ScriptError> {
        match operand.field {
            None => self.value(operand.start),
            Some(field) => {
                self.place(operand.start, field).map(|(object, index)| object.field(index))
            }
        }
    }

    /// The cell and the index of `owner.field`.
    fn place(&mut self, owner: Token, field: Token) -> Result<(Object, usize), ScriptError> {
        let object = Object::behind(self.value(owner)?)
            .ok_or_else(|| owner.error(format!("`{}` is not a cell", owner.0)))?;
        let length = object.header().length();
        let index = field
            .0
            .trim_start_matches('f')
            .parse::<usize>()
            .ok()
            .filter(|it| (1..=length).contains(it));
        let index = index.ok_or_else(|| {
            field.error(format!("the fields are `f1`, `f2`…, and this cell has {length}"))
        })?;
        Ok((object, index - 1))
    }

    fn store(&mut self, owner: Token, field: Token, value: Operand) -> Result<(), ScriptError> {
        let ((object, index), word) = (self.place(owner, field)?, self.operand(value)?);
        // The picture shows the store before what the barrier does about it.
        let old = object.field(index);
        object.set_field(index, word);
        self.watcher.read_all();
        self.watcher.show(format!("{}.f{} := {value}", owner.0, index + 1), Some(object));
        if self.heap.barrier().stops(object.address(), old, word) {
            object.set_field(index, old);
            self.heap.write_watched(object, index, word, Some(&mut self.watcher));
        }
        Ok(())
    }
}
