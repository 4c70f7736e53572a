//! The machine between two instructions, as plain data: frames, globals and the heap as a graph.

use std::collections::{BTreeSet, HashMap, HashSet};
use std::rc::Rc;

use etape_values::{Kind, Notation, Value};
use etape_vm::bytecode::{GlobalId, Module};

use crate::as_written::AsWritten;
use crate::calls::Closure;
use crate::machine::Machine;

/// The machine before an instruction, cut to what a page can show.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Moment {
    /// The innermost frames, outermost first. The last is about to run its instruction.
    pub calls: Vec<Call>,
    /// How many frames lie under those.
    pub hidden_calls: usize,
    /// The last of the program's own that are set, with their names.
    pub globals: Vec<(String, Slot)>,
    /// In the order of their numbers.
    pub objects: Vec<Object>,
    /// Whether `objects` has every object seen so far, garbage included, and all their pointers.
    pub is_whole: bool,
}

/// A frame.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Call {
    /// The name of its segment.
    pub segment: String,
    /// Counted from 0: the instruction to run or, in a caller, the call in progress.
    pub instruction: usize,
    /// The top of its stack, bottom first.
    pub values: Vec<Slot>,
}

/// What a slot, a field or a global holds.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Slot {
    /// A value that is shown in place.
    Data(String),
    /// The number of an object. They count from 1, in the order in which they were first seen.
    Pointer(usize),
}

/// A value in the heap.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub struct Object {
    /// What a [`Slot::Pointer`] to it holds.
    pub number: usize,
    /// Such as `tuple`, or the name of its constructor.
    pub kind: String,
    /// Its first fields.
    pub fields: Vec<Slot>,
    /// Whether a frame or a global points to it.
    pub is_root: bool,
    /// False for garbage.
    pub is_reachable: bool,
}

const MOST_CALLS: usize = 8;
const MOST_OBJECTS: usize = 32;
const MOST_FIELDS: usize = 8;
/// Of one frame, or of the globals.
const MOST_VALUES: usize = 24;
const LONGEST_TEXT: usize = 20;
/// In values. Past that, nothing is said to be garbage.
const LONGEST_SEARCH: usize = 5000;

pub(crate) struct Observer<'a> {
    module: &'a Module,
    own_globals: Vec<GlobalId>,
    /// For an elaborated program.
    as_written: Option<AsWritten<'a>>,
    numbers: HashMap<*const (), usize>,
    /// Holding them keeps garbage in view, and its addresses from being used again.
    seen: Vec<Value>,
}

impl<'a> Observer<'a> {
    pub(crate) fn new(module: &'a Module, string_class: Option<&'a str>) -> Self {
        let own_globals = module.own_globals();
        let as_written = module.is_elaborated().then_some(AsWritten { module, string_class });
        Observer { module, own_globals, as_written, numbers: HashMap::new(), seen: Vec::new() }
    }

    pub(crate) fn look(&mut self, machine: &Machine) -> Moment {
        let hidden_calls = machine.frames.len().saturating_sub(MOST_CALLS);
        let mut calls = Vec::new();
        for (index, frame) in machine.frames.iter().enumerate().skip(hidden_calls) {
            let (end, instruction) = match machine.frames.get(index + 1) {
                Some(callee) => (callee.base, frame.next.saturating_sub(1)),
                None => (machine.values.len(), frame.next),
            };
            let values = machine.values.get(frame.base..end).unwrap_or_default();
            let hidden = values.len().saturating_sub(MOST_VALUES);
            let mut shown = Vec::new();
            if hidden > 0 {
                shown.push(ellipsis());
            }
            shown.extend(values[hidden..].iter().map(|value| self.slot(value)));
            calls.push(Call { segment: frame.segment.name.clone(), instruction, values: shown });
        }
        let module = self.module;
        let mut globals: Vec<(&String, &Value)> = Vec::new();
        for id in &self.own_globals {
            if let Some(value) = &machine.globals[id.index()] {
                globals.push((&module.globals[id.index()].name, value));
            }
        }
        let waiting = machine.frames.iter().flat_map(|frame| &frame.waiting);
        let roots = machine.values.iter().rev().chain(waiting);
        let (mut objects, mut is_whole) =
            self.heap(roots.clone().chain(globals.iter().rev().map(|&(_, value)| value)));
        if objects.iter().any(|object| !object.is_reachable) {
            let live = live_addresses(roots.chain(machine.globals.iter().flatten()));
            is_whole &= live.is_some();
            self.keep_true_garbage(&mut objects, live.as_ref());
        }
        let latest = &globals[globals.len().saturating_sub(MOST_VALUES)..];
        let globals =
            latest.iter().map(|&(name, value)| (name.clone(), self.slot(value))).collect();
        Moment { calls, hidden_calls, globals, objects, is_whole }
    }

    /// What is nearest to the roots and, while there is room for all of it, the garbage.
    fn heap<'v>(&mut self, roots: impl Iterator<Item = &'v Value>) -> (Vec<Object>, bool) {
        let mut queue = Vec::new();
        let mut reached = BTreeSet::new();
        for root in roots {
            if queue.len() > MOST_OBJECTS {
                break;
            }
            queue.extend(self.number(root).filter(|&number| reached.insert(number)));
        }
        let root_count = queue.len();
        let mut objects = Vec::new();
        let mut is_whole = true;
        while let Some(&number) = queue.get(objects.len()).filter(|_| objects.len() < MOST_OBJECTS)
        {
            let object = self.object(number, objects.len() < root_count, true, &mut is_whole);
            queue.extend(object.targets().filter(|&number| reached.insert(number)));
            objects.push(object);
        }
        let mut number = 1;
        while is_whole && number <= self.seen.len() && self.seen.len() <= MOST_OBJECTS {
            if !reached.contains(&number) {
                objects.push(self.object(number, false, false, &mut is_whole));
            }
            number += 1;
        }
        is_whole &= self.seen.len() <= MOST_OBJECTS;
        objects.retain(|object| is_whole || object.is_reachable);
        objects.sort_by_key(|object| object.number);
        (objects, is_whole)
    }

    /// Leaves out what is reached only by pointers that are not drawn, such as the library's.
    fn keep_true_garbage(&self, objects: &mut Vec<Object>, live: Option<&HashSet<*const ()>>) {
        objects.retain(|object| {
            let address = address(&self.seen[object.number - 1]);
            let is_dead = live.zip(address).is_some_and(|(live, address)| !live.contains(&address));
            object.is_reachable || is_dead
        });
        let kept: BTreeSet<usize> = objects.iter().map(|object| object.number).collect();
        for object in objects.iter_mut().filter(|object| !object.is_reachable) {
            for field in &mut object.fields {
                if matches!(field, Slot::Pointer(number) if !kept.contains(number)) {
                    *field = Slot::Data(field.to_string());
                }
            }
        }
    }

    fn object(
        &mut self,
        number: usize,
        is_root: bool,
        is_reachable: bool,
        is_whole: &mut bool,
    ) -> Object {
        let value = self.seen[number - 1].clone();
        let (kind, holder) = match value.as_function::<Closure>() {
            Some(closure) => (self.function_text(closure), &closure.stored),
            None => (kind_text(&value), &value),
        };
        let mut fields = Vec::new();
        if let Some(block) = holder.as_block() {
            let stored = block.fields.borrow();
            let written =
                self.as_written.as_ref().and_then(|view| view.fields(block, LONGEST_SEARCH));
            let all = written.as_ref().unwrap_or(&*stored);
            fields.extend(all.iter().take(MOST_FIELDS).map(|field| self.slot(field)));
            if all.len() > MOST_FIELDS {
                fields.push(ellipsis());
            }
            *is_whole =
                *is_whole && all.iter().skip(MOST_FIELDS).all(|field| address(field).is_none());
        }
        Object { number, kind, fields, is_root, is_reachable }
    }

    fn number(&mut self, value: &Value) -> Option<usize> {
        let value = self.shown(value);
        if self.string_text(&value).is_some() {
            return None;
        }
        Some(*self.numbers.entry(address(&value)?).or_insert_with(|| {
            self.seen.push(value.clone());
            self.seen.len()
        }))
    }

    fn shown(&self, value: &Value) -> Value {
        self.as_written.as_ref().map_or_else(|| value.clone(), |view| view.unwrapped(value))
    }

    fn string_text(&self, value: &Value) -> Option<String> {
        Some(format!("{:?}", self.as_written.as_ref()?.text(value, LONGEST_TEXT)?))
    }

    fn slot(&mut self, value: &Value) -> Slot {
        if let Some(number) = self.number(value) {
            return Slot::Pointer(number);
        }
        let text = match value.as_function::<Closure>() {
            Some(closure) => self.function_text(closure),
            None => self
                .string_text(&self.shown(value))
                .unwrap_or_else(|| value.text(Notation::OCaml, 1)),
        };
        let mut brief: String = text.chars().take(LONGEST_TEXT).collect();
        if brief.len() < text.len() {
            brief.push('…');
        }
        Slot::Data(brief)
    }

    fn function_text(&self, closure: &Closure) -> String {
        format!("<{}>", self.module.segments[closure.segment.index()].name)
    }
}

impl Object {
    /// The numbers of the objects that it points to.
    pub fn targets(&self) -> impl Iterator<Item = usize> {
        self.fields.iter().filter_map(|field| match *field {
            Slot::Pointer(number) => Some(number),
            Slot::Data(_) => None,
        })
    }
}

impl std::fmt::Display for Slot {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        match self {
            Slot::Data(text) => f.write_str(text),
            Slot::Pointer(number) => write!(f, "ℓ{number}"),
        }
    }
}

/// Strings, and closures that store nothing, read better in place than as objects.
fn address(value: &Value) -> Option<*const ()> {
    let block =
        value.as_function::<Closure>().map_or(value, |closure| &closure.stored).as_block()?;
    let is_bare = block.length() == 0 && value.as_block().is_none();
    if is_bare { None } else { Some(Rc::as_ptr(block).cast()) }
}

/// All that the roots reach, or `None` if that is too much.
fn live_addresses<'v>(roots: impl Iterator<Item = &'v Value>) -> Option<HashSet<*const ()>> {
    let mut live = HashSet::new();
    let mut pending: Vec<Value> = roots.take(LONGEST_SEARCH + 1).cloned().collect();
    let mut room = LONGEST_SEARCH.checked_sub(pending.len())?;
    while let Some(value) = pending.pop() {
        if address(&value).is_some_and(|address| live.insert(address)) {
            let holder = value.as_function::<Closure>().map_or(&value, |closure| &closure.stored);
            let fields = holder.as_block()?.fields.borrow();
            // The items of an array are all of one sort, so a buffer of numbers costs nothing.
            if !matches!(fields.first(), Some(Value::Int(_)))
                || holder.of_kind(Kind::Array).is_none()
            {
                room = room.checked_sub(fields.len())?;
                pending.extend(fields.iter().cloned());
            }
        }
    }
    Some(live)
}

fn kind_text(value: &Value) -> String {
    let Some(block) = value.as_block() else { return String::new() };
    match block.shape.kind {
        Kind::Tuple => "tuple".to_owned(),
        Kind::Location => "ref".to_owned(),
        Kind::Array => format!("array of {}", block.length()),
        Kind::Record => format!("{{{}}}", block.shape.field_names.join("; ")),
        _ => block.shape.name.clone(),
    }
}

fn ellipsis() -> Slot {
    Slot::Data("…".to_owned())
}
