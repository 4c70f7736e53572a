//! From the steps of a collector to snapshots, with the addresses of the script for the real ones.

use std::cell::RefCell;
use std::ops::Range;

use super::{Cell, Field, Snapshot, State};
use crate::object::Object;
use crate::watch::{Step, Turn, Watch};
use crate::{Region, SMALL_LIMIT, Word};

pub(super) struct Watcher<'a> {
    pub(super) roots: &'a RefCell<Vec<Word>>,
    pub(super) root_names: Vec<String>,
    pub(super) cells: Vec<Tracked>,
    /// A field that holds the small number `n` stands for the `n`th of these.
    pub(super) data: Vec<String>,
    pub(super) variables: Vec<(&'static str, Label)>,
    pub(super) counts_words: bool,
    /// Set while the first counts are made, which are shown together as one step.
    pub(super) is_counting_quietly: bool,
    pub(super) snapshots: Vec<Snapshot>,
    shown_roots: Vec<Label>,
    /// The address that the next copy gets.
    to_space: Option<u64>,
}

/// A cell of the script, and the real object that stands for it.
pub(super) struct Tracked {
    pub(super) name: String,
    /// The real address by which pointers know it. A compaction changes it only at its end.
    address: Word,
    /// Where its fields can be read. `None` for the hole that a compaction leaves.
    pub(super) object: Option<Object>,
    pub(super) words: usize,
    pub(super) shown: Cell,
    fields: Vec<Label>,
    destination: Option<Destination>,
}

/// Where a compaction is taking a cell.
struct Destination {
    address: Word,
    shown: String,
}

/// How a field, a root or a variable is shown.
#[derive(Clone, PartialEq)]
pub(super) struct Label {
    text: String,
    /// The real address of the cell that it leads to.
    target: Option<Word>,
}

/// Enough for one collection of the largest heap that a script can describe.
pub(super) const MOST_STEPS: usize = 2000;

impl Tracked {
    pub(super) fn new(name: &str, object: Object, state: State) -> Tracked {
        Tracked {
            name: name.to_owned(),
            address: object.address(),
            object: Some(object),
            words: object.header().words(),
            shown: Cell { address: name.to_owned(), state, ..Cell::default() },
            fields: Vec::new(),
            destination: None,
        }
    }

    pub(super) fn is_free(&self) -> bool {
        matches!(self.shown.state, State::Free(_))
    }

    /// The address that is shown, unless that is a name.
    fn number(&self) -> Option<u64> {
        self.shown.address.parse().ok()
    }
}

impl<'a> Watcher<'a> {
    pub(super) fn new(
        roots: &'a RefCell<Vec<Word>>,
        counts_words: bool,
        to_space: Option<u64>,
    ) -> Self {
        Watcher {
            roots,
            root_names: Vec::new(),
            cells: Vec::new(),
            data: Vec::new(),
            variables: Vec::new(),
            counts_words,
            is_counting_quietly: false,
            snapshots: Vec::new(),
            shown_roots: Vec::new(),
            to_space,
        }
    }

    /// The state of a hole of this size.
    pub(super) fn hole(&self, words: usize) -> State {
        State::Free(if self.counts_words { Some(words) } else { None })
    }

    /// The latest cell at a real address, which is used again once its cell is freed.
    fn index_of(&self, address: Option<Word>) -> Option<usize> {
        self.cells.iter().rposition(|cell| Some(cell.address) == address)
    }

    fn label(&self, target: Option<Word>) -> Label {
        let text = match self.index_of(target) {
            Some(index) => self.cells[index].shown.address.clone(),
            None => "nil".to_owned(),
        };
        Label { text, target }
    }

    /// How to show what a field or a root holds.
    fn content(&self, word: Word) -> Label {
        if word == 0 {
            return self.label(None);
        }
        if word < SMALL_LIMIT {
            return Label { text: format!("\"{}\"", self.data[word as usize - 1]), target: None };
        }
        // During a compaction, an updated pointer holds the address where its cell will be.
        for cell in &self.cells {
            if let Some(destination) = &cell.destination
                && destination.address == word
            {
                return Label { text: destination.shown.clone(), target: Some(cell.address) };
            }
        }
        self.label(Some(word))
    }

    fn read_fields(&mut self, index: usize) {
        let cell = &self.cells[index];
        if !cell.is_free()
            && let Some(object) = cell.object
        {
            let fields = (0..cell.words - 1).map(|field| self.content(object.field(field)));
            self.cells[index].fields = fields.collect();
        }
    }

    fn read_roots(&mut self) {
        self.shown_roots = self.roots.borrow().iter().map(|&root| self.content(root)).collect();
    }

    pub(super) fn read_all(&mut self) {
        for index in 0..self.cells.len() {
            self.read_fields(index);
        }
        self.read_roots();
    }

    /// Adds a snapshot. `active` is the real address of the cell that the step was about.
    pub(super) fn show(&mut self, caption: String, active: Option<Word>) {
        let field =
            |label: &Label| Field { text: label.text.clone(), target: self.index_of(label.target) };
        let mut pointers = Vec::new();
        for (name, label) in self.root_names.iter().zip(&self.shown_roots) {
            pointers.push((name.clone(), field(label)));
        }
        for (name, label) in &self.variables {
            pointers.push(((*name).to_owned(), field(label)));
        }
        let active = self.index_of(active);
        let cells = self.cells.iter().enumerate().map(|(index, cell)| Cell {
            fields: cell.fields.iter().map(field).collect(),
            is_active: active == Some(index),
            ..cell.shown.clone()
        });
        let snapshot = Snapshot { caption, pointers, cells: cells.collect() };
        self.snapshots.push(snapshot);
    }

    pub(super) fn end_quiet_counting(&mut self) {
        if !self.is_counting_quietly {
            return;
        }
        self.is_counting_quietly = false;
        for cell in &mut self.cells {
            if !cell.is_free() && cell.shown.count.is_none() {
                cell.shown.count = Some(0);
            }
        }
        self.show("count the pointers to each cell".to_owned(), None);
    }

    pub(super) fn show_end(&mut self) {
        let reached = self.reached();
        let mut leaked = Vec::new();
        for (index, cell) in self.cells.iter_mut().enumerate() {
            if !cell.is_free() && !reached.contains(&index) {
                cell.shown.state = State::Leaked;
                leaked.push(cell.shown.address.clone());
            }
        }
        let caption = if leaked.is_empty() {
            "the end".to_owned()
        } else {
            format!("the end; not reachable, and not freed: {}", leaked.join(", "))
        };
        self.show(caption, None);
    }

    /// The indices of the cells that the roots reach.
    fn reached(&self) -> Vec<usize> {
        let mut reached = Vec::new();
        let mut pending = Vec::from_iter(&self.shown_roots);
        while let Some(label) = pending.pop() {
            if let Some(index) = self.index_of(label.target)
                && !reached.contains(&index)
            {
                reached.push(index);
                pending.extend(&self.cells[index].fields);
            }
        }
        reached
    }

    /// How many of the script's addresses a cell takes.
    fn size(&self, cell: &Tracked) -> u64 {
        if self.counts_words { cell.words as u64 } else { 1 }
    }

    /// The script's addresses that each numbered cell takes.
    fn extents(&self) -> impl Iterator<Item = Range<u64>> {
        self.cells.iter().filter_map(|cell| {
            let start = cell.number()?;
            Some(start..start + self.size(cell))
        })
    }

    /// The script's address after the last numbered cell.
    fn end(&self) -> Option<u64> {
        self.extents().map(|extent| extent.end).max()
    }

    /// Adds the copy of a cell, and gives the address that is shown for it.
    fn copy(&mut self, index: usize, to: Object) -> String {
        let original = &self.cells[index];
        let next = match self.to_space {
            Some(wanted) if !self.extents().any(|extent| extent.contains(&wanted)) => wanted,
            _ => self.end().unwrap_or(0),
        };
        let address = if original.number().is_some() {
            next.to_string()
        } else {
            format!("{}'", original.shown.address)
        };
        self.to_space = Some(next + self.size(original));
        self.cells.push(Tracked {
            name: original.name.clone(),
            fields: original.fields.clone(),
            ..Tracked::new(&address, to, State::Unscanned)
        });
        self.cells[index].shown.state = State::Forwarded(address.clone());
        address
    }

    /// Notes where a cell will slide, and gives the address to show for that. A cell with a name
    /// keeps it. One with a number takes the first number that no earlier cell will take.
    fn plan(&mut self, index: usize, to: Word) -> String {
        let planned =
            self.cells.iter().filter(|cell| cell.destination.is_some() && cell.number().is_some());
        let taken: u64 = planned.map(|cell| self.size(cell)).sum();
        let first_free = self.extents().flatten().nth(taken as usize);
        let cell = &mut self.cells[index];
        let shown = match first_free {
            Some(number) if cell.number().is_some() => number.to_string(),
            _ => cell.shown.address.clone(),
        };
        cell.destination = Some(Destination { address: to, shown: shown.clone() });
        cell.shown.state = State::Forwarded(shown.clone());
        shown
    }

    /// Drops the cells of a region that were not moved, and gives whether there is a change to show.
    fn abandon(&mut self, region: Region) -> bool {
        let old_count = self.cells.len();
        let old_end = self.end();
        let was_compaction = self.cells.iter().any(|cell| cell.destination.is_some());
        self.cells.retain(|cell| cell.destination.is_some() || !region.holds(cell.address));
        for cell in &mut self.cells {
            if let Some(destination) = cell.destination.take() {
                cell.address = destination.address;
                cell.shown.address = destination.shown;
                cell.shown.state = State::Plain;
            }
        }
        self.read_all();
        if was_compaction
            && self.counts_words
            && let Some(old_end) = old_end
            && let Some(end) = self.end()
            && end < old_end
        {
            let words = (old_end - end) as usize;
            self.cells.push(Tracked {
                name: String::new(),
                // No object is at an odd address.
                address: region.end - 1,
                object: None,
                words,
                shown: Cell {
                    address: end.to_string(),
                    state: self.hole(words),
                    ..Cell::default()
                },
                fields: Vec::new(),
                destination: None,
            });
        }
        was_compaction || self.cells.len() < old_count
    }

    /// Shows one turn of the walk with pointer reversal.
    fn walk(&mut self, turn: Turn, registers: [Option<Object>; 3]) {
        let [current, pred, next] = registers.map(|object| self.label(object.map(Object::address)));
        self.variables =
            vec![("current", current.clone()), ("pred", pred.clone()), ("next", next.clone())];
        let current_index = self.index_of(current.target);
        if let Some(index) = current_index {
            self.cells[index].shown.state = State::Marked;
        }
        let caption = match (turn, current_index, self.index_of(pred.target)) {
            (Turn::Down(field, earlier), _, Some(pred_index)) => {
                let mut back = self.label(earlier.map(Object::address));
                back.text.insert(0, '↩');
                self.cells[pred_index].fields[field] = back;
                let reversed = format!("{}.f{}", pred.text, field + 1);
                format!("mark {} and go down to it; {reversed} now leads back", current.text)
            }
            (Turn::Up(field), Some(index), _) => {
                self.cells[index].fields[field] = next;
                format!("go back up to {}, and restore its f{}", current.text, field + 1)
            }
            (Turn::Start, ..) => format!("mark {}", current.text),
            (Turn::Skip, ..) if next.target.is_some() => format!("{} is marked already", next.text),
            (Turn::Skip, ..) => "the next field leads to no cell".to_owned(),
            _ => format!("{} is done, and there is nothing to go back to", next.text),
        };
        self.show(caption, current.target);
    }

    /// Shows a step that is about one object.
    fn change_cell(&mut self, object: Object, step: Step) {
        let Some(index) = self.index_of(Some(object.address())) else { return };
        if self.cells[index].is_free() {
            return;
        }
        if !matches!(step, Step::Counted(..)) {
            self.end_quiet_counting();
        }
        self.variables.clear();
        let hole = self.hole(self.cells[index].words);
        let cell = &mut self.cells[index];
        let name = cell.shown.address.clone();
        let caption = match step {
            Step::Marked(_) => {
                cell.shown.state = State::Marked;
                format!("mark {name}")
            }
            Step::Unmarked(_) => {
                cell.shown.state = State::Plain;
                format!("keep {name}, and clear its mark")
            }
            Step::Remembered(_) => {
                cell.shown.state = State::Remembered;
                format!("{name} is old and points to a young cell: remember it")
            }
            Step::Freed(_) => {
                cell.fields.clear();
                cell.shown.count = None;
                cell.shown.state = hole;
                format!("free {name}")
            }
            Step::Counted(_, count) => {
                cell.shown.count = Some(count);
                format!("the count of {name} is now {count}")
            }
            Step::Copied { to, .. } => format!("copy {name} to {}", self.copy(index, to)),
            Step::Planned { to, .. } => format!("{name} will be at {}", self.plan(index, to)),
            Step::Slid { to, .. } => {
                cell.object = Some(to);
                self.read_fields(index);
                format!("update the pointers of {name}, and slide it")
            }
            Step::Scanned(_) => {
                cell.shown.state = State::Plain;
                self.read_fields(index);
                format!("scan {name}: its pointers now lead to the copies")
            }
            Step::RootsUpdated | Step::Abandoned(_) | Step::Walked { .. } => return,
        };
        if !self.is_counting_quietly {
            self.show(caption, Some(object.address()));
        }
    }
}

impl Watch for Watcher<'_> {
    fn step(&mut self, step: Step) {
        match step {
            Step::RootsUpdated => {
                let before = self.shown_roots.clone();
                self.read_roots();
                if before != self.shown_roots {
                    self.show("update the roots".to_owned(), None);
                }
            }
            Step::Abandoned(region) => {
                if self.abandon(region) {
                    self.show("the rest of that space is free".to_owned(), None);
                }
            }
            Step::Walked { turn, current, pred, next } => self.walk(turn, [current, pred, next]),
            Step::Marked(object)
            | Step::Unmarked(object)
            | Step::Freed(object)
            | Step::Scanned(object)
            | Step::Remembered(object)
            | Step::Counted(object, _)
            | Step::Planned { from: object, .. }
            | Step::Slid { from: object, .. }
            | Step::Copied { from: object, .. } => self.change_cell(object, step),
        }
    }
}
