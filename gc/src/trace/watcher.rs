//! From the steps of a collector to snapshots, with the addresses of the script for the real ones.

use std::cell::RefCell;

use super::{Cell, Field, Snapshot, State};
use crate::Word;
use crate::object::Object;
use crate::watch::{Step, Turn, Watch};

pub(super) struct Watcher<'a> {
    pub(super) roots: &'a RefCell<Vec<Word>>,
    pub(super) root_names: Vec<String>,
    pub(super) cells: Vec<Tracked>,
    /// A field that holds the small number `n` stands for the `n`th of these.
    pub(super) data: Vec<String>,
    pub(super) variables: Vec<(&'static str, Pointer)>,
    pub(super) counts_words: bool,
    /// The first counts are shown together.
    pub(super) is_counting_quietly: bool,
    pub(super) snapshots: Vec<Snapshot>,
    shown_roots: Vec<Pointer>,
    /// The address that the next copy gets.
    to_space: Option<u64>,
}

pub(super) struct Tracked {
    pub(super) name: String,
    pub(super) object: Object,
    pub(super) words: usize,
    pub(super) shown: Cell,
    fields: Vec<Pointer>,
    /// Where a compaction is taking it.
    destination: Option<(Object, String)>,
}

/// A text, and the real cell that it leads to.
pub(super) type Pointer = (String, Option<Object>);

/// Enough for one collection of the largest heap that a script can describe.
pub(super) const MOST_STEPS: usize = 2000;

impl Tracked {
    pub(super) fn new(name: &str, object: Object, state: State) -> Tracked {
        let shown = Cell { address: name.to_owned(), state, ..Cell::default() };
        Tracked {
            name: name.to_owned(),
            object,
            words: object.header().words(),
            shown,
            fields: Vec::new(),
            destination: None,
        }
    }

    fn is_free(&self) -> bool {
        matches!(self.shown.state, State::Free(_))
    }
}

impl<'a> Watcher<'a> {
    pub(super) fn new(
        roots: &'a RefCell<Vec<Word>>,
        counts_words: bool,
        to_space: Option<u64>,
    ) -> Self {
        let (root_names, cells, data, variables, snapshots, shown_roots) = Default::default();
        Watcher {
            roots,
            root_names,
            cells,
            data,
            variables,
            counts_words,
            is_counting_quietly: false,
            snapshots,
            shown_roots,
            to_space,
        }
    }

    /// The latest, since an address is used again once its cell is freed.
    fn index_of(&self, object: Object) -> Option<usize> {
        self.cells.iter().rposition(|it| it.object == object)
    }

    fn label(&self, object: Option<Object>) -> Pointer {
        let index = object.and_then(|it| self.index_of(it));
        (index.map_or("nil".to_owned(), |at| self.cells[at].shown.address.clone()), object)
    }

    /// During a compaction, a pointer that has been updated is to where its cell will be.
    fn pointer(&self, word: Word) -> Pointer {
        let planned = self.cells.iter().find_map(|it| {
            it.destination
                .as_ref()
                .filter(|to| to.0.address() == word)
                .map(|to| (to.1.clone(), Some(it.object)))
        });
        match Object::behind(word) {
            None if word > 0 => (format!("\"{}\"", self.data[word as usize - 1]), None),
            object => planned.unwrap_or_else(|| self.label(object)),
        }
    }

    fn read(&mut self, index: usize, object: Object) {
        self.cells[index].fields =
            (0..self.cells[index].words - 1).map(|at| self.pointer(object.field(at))).collect();
    }

    fn read_roots(&mut self) {
        self.shown_roots = self.roots.borrow().iter().map(|&root| self.pointer(root)).collect();
    }

    pub(super) fn read_all(&mut self) {
        for index in
            (0..self.cells.len()).filter(|&at| !self.cells[at].is_free()).collect::<Vec<_>>()
        {
            self.read(index, self.cells[index].object);
        }
        self.read_roots();
    }

    pub(super) fn show(&mut self, caption: String, active: Option<Object>) {
        let field = |(text, object): &Pointer| Field {
            text: text.clone(),
            target: object.and_then(|it| self.index_of(it)),
        };
        let roots = self.root_names.iter().cloned().zip(self.shown_roots.iter().map(field));
        let pointers = roots
            .chain(self.variables.iter().map(|(name, it)| ((*name).to_owned(), field(it))))
            .collect();
        let active = active.and_then(|it| self.index_of(it));
        let cells = self.cells.iter().enumerate().map(|(at, it)| Cell {
            fields: it.fields.iter().map(field).collect(),
            is_active: active == Some(at),
            ..it.shown.clone()
        });
        let snapshot = Snapshot { caption, pointers, cells: cells.collect() };
        self.snapshots.push(snapshot);
    }

    pub(super) fn end_quiet_counting(&mut self) {
        if std::mem::take(&mut self.is_counting_quietly) {
            self.cells
                .iter_mut()
                .filter(|it| !it.is_free())
                .for_each(|it| _ = it.shown.count.get_or_insert(0));
            self.show("count the pointers to each cell".to_owned(), None);
        }
    }

    pub(super) fn show_end(&mut self) {
        let (mut reached, mut pending) =
            (Vec::new(), self.shown_roots.iter().filter_map(|it| it.1).collect::<Vec<_>>());
        while let Some(index) = pending.pop().and_then(|it| self.index_of(it)) {
            if !reached.contains(&index) {
                reached.push(index);
                pending.extend(self.cells[index].fields.iter().filter_map(|it| it.1));
            }
        }
        let leaked = self
            .cells
            .iter_mut()
            .enumerate()
            .filter(|(at, it)| !it.is_free() && !reached.contains(at));
        let names: Vec<String> = leaked
            .map(|(_, it)| (it.shown.state = State::Leaked, it.shown.address.clone()).1)
            .collect();
        self.show(
            if names.is_empty() {
                "the end".to_owned()
            } else {
                format!("the end; not reachable, and not freed: {}", names.join(", "))
            },
            None,
        );
    }

    fn size(&self, cell: &Tracked) -> u64 {
        if self.counts_words { cell.words as u64 } else { 1 }
    }

    /// The numbered addresses that are in use: the first of each cell, and the one after it.
    fn extents(&self) -> impl Iterator<Item = (u64, u64)> {
        self.cells.iter().filter_map(|it| {
            it.shown.address.parse().ok().map(|start: u64| (start, start + self.size(it)))
        })
    }

    fn copy(&mut self, index: usize, to: Object) -> String {
        let original = &self.cells[index];
        let end = self.extents().map(|it| it.1).max().unwrap_or(0);
        let next = self.to_space.map_or(end, |wanted| {
            if self.extents().any(|it| it.0 <= wanted && wanted < it.1) { end } else { wanted }
        });
        let address = if original.shown.address.parse::<u64>().is_ok() {
            next.to_string()
        } else {
            format!("{}'", original.shown.address)
        };
        self.to_space = Some(next + self.size(original));
        let shown = Cell { address: address.clone(), state: State::Unscanned, ..Cell::default() };
        self.cells.push(Tracked {
            name: original.name.clone(),
            object: to,
            words: original.words,
            shown,
            fields: original.fields.clone(),
            destination: None,
        });
        self.cells[index].shown.state = State::Forwarded(address.clone());
        address
    }

    /// A cell with a name keeps it. One with a number takes the first that is not taken.
    fn plan(&mut self, index: usize, to: Object) -> String {
        let planned = self
            .cells
            .iter()
            .filter(|it| it.destination.is_some() && it.shown.address.parse::<u64>().is_ok());
        let slot = (self.extents().flat_map(|(start, end)| start..end))
            .nth(planned.map(|it| self.size(it) as usize).sum::<usize>())
            .filter(|_| self.cells[index].shown.address.parse::<u64>().is_ok());
        let address = slot.map_or(self.cells[index].shown.address.clone(), |it| it.to_string());
        self.cells[index].destination = Some((to, address.clone()));
        self.cells[index].shown.state = State::Forwarded(address.clone());
        address
    }

    /// Gives whether anything changes.
    fn abandon(&mut self, region: crate::Region) -> bool {
        let (before, end) = (self.cells.len(), self.extents().map(|it| it.1).max());
        let was_compaction = self.cells.iter().any(|it| it.destination.is_some());
        self.cells.retain(|it| it.destination.is_some() || !region.holds(it.object.address()));
        let mut has_changed = self.cells.len() < before;
        for cell in &mut self.cells {
            if let Some((object, address)) = cell.destination.take() {
                has_changed |= address != cell.shown.address;
                (cell.object, cell.shown.address, cell.shown.state) =
                    (object, address, State::Plain);
            }
        }
        self.read_all();
        if let (true, Some(end), Some(top)) =
            (was_compaction && self.counts_words, end, self.extents().map(|it| it.1).max())
            && top < end
        {
            let shown = Cell {
                address: top.to_string(),
                state: State::Free(Some((end - top) as usize)),
                ..Cell::default()
            };
            let object = Object::at(region.end - 1);
            self.cells.push(Tracked {
                name: String::new(),
                object,
                words: (end - top) as usize,
                shown,
                fields: Vec::new(),
                destination: None,
            });
        }
        has_changed || was_compaction
    }

    fn walk(&mut self, turn: Turn, [current, pred, next]: [Option<Object>; 3]) -> String {
        let [at, back, ahead] = [current, pred, next].map(|it| self.label(it));
        self.variables =
            vec![("current", at.clone()), ("pred", back.clone()), ("next", ahead.clone())];
        let [current, pred] = [current, pred].map(|it| it.and_then(|it| self.index_of(it)));
        current.into_iter().for_each(|at| self.cells[at].shown.state = State::Marked);
        match (turn, current, pred) {
            (Turn::Down(field, earlier), _, Some(pred)) => {
                let (text, object) = self.label(earlier);
                self.cells[pred].fields[field] = (format!("↩{text}"), object);
                format!("mark {} and go down to it; {}.f{} now leads back", at.0, back.0, field + 1)
            }
            (Turn::Up(field), Some(current), _) => {
                self.cells[current].fields[field] = ahead;
                format!("go back up to {}, and restore its f{}", at.0, field + 1)
            }
            (Turn::Start, ..) => format!("mark {}", at.0),
            (Turn::Skip, ..) if next.is_some() => format!("{} is marked already", ahead.0),
            (Turn::Skip, ..) => "the next field leads to no cell".to_owned(),
            _ => format!("{} is done, and there is nothing to go back to", ahead.0),
        }
    }
}

impl Watch for Watcher<'_> {
    fn step(&mut self, step: Step) {
        let object = match step {
            Step::RootsUpdated => {
                let before = self.shown_roots.clone();
                self.read_roots();
                return if before == self.shown_roots {
                } else {
                    self.show("update the roots".to_owned(), None)
                };
            }
            Step::Abandoned(region) => {
                return if self.abandon(region) {
                    self.show("the rest of that space is free".to_owned(), None)
                };
            }
            Step::Walked { turn, current, pred, next } => {
                let caption = self.walk(turn, [current, pred, next]);
                return self.show(caption, current);
            }
            Step::Marked(it)
            | Step::Unmarked(it)
            | Step::Freed(it)
            | Step::Scanned(it)
            | Step::Remembered(it)
            | Step::Counted(it, _) => it,
            Step::Planned { from, .. } | Step::Slid { from, .. } | Step::Copied { from, .. } => {
                from
            }
        };
        let Some(index) = self.index_of(object).filter(|&at| !self.cells[at].is_free()) else {
            return;
        };
        if !matches!(step, Step::Counted(..)) {
            self.end_quiet_counting();
        }
        self.variables.clear();
        let (name, words) = (
            self.cells[index].shown.address.clone(),
            self.counts_words.then_some(self.cells[index].words),
        );
        let (state, caption) = match step {
            Step::Marked(_) => (Some(State::Marked), format!("mark {name}")),
            Step::Unmarked(_) => (Some(State::Plain), format!("keep {name}, and clear its mark")),
            Step::Remembered(_) => (
                Some(State::Remembered),
                format!("{name} is old and points to a young cell: remember it"),
            ),
            Step::Freed(_) => {
                (self.cells[index].fields, self.cells[index].shown.count) = (Vec::new(), None);
                (Some(State::Free(words)), format!("free {name}"))
            }
            Step::Counted(_, count) => {
                self.cells[index].shown.count = Some(count);
                (None, format!("the count of {name} is now {count}"))
            }
            Step::Copied { to, .. } => (None, format!("copy {name} to {}", self.copy(index, to))),
            Step::Planned { to, .. } => {
                (None, format!("{name} will be at {}", self.plan(index, to)))
            }
            Step::Slid { to, .. } => {
                self.read(index, to);
                (None, format!("update the pointers of {name}, and slide it"))
            }
            _ => {
                self.read(index, object);
                (Some(State::Plain), format!("scan {name}: its pointers now lead to the copies"))
            }
        };
        state.into_iter().for_each(|state| self.cells[index].shown.state = state);
        if !self.is_counting_quietly {
            self.show(caption, Some(object));
        }
    }
}
