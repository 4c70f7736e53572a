//! The collectors against a model: a graph in ordinary Rust values, changed in step with the heap.

#![allow(unsafe_code)]

use std::collections::{HashMap, HashSet};

use fastrand::Rng;

use crate::object::{Object, Pointer};
use crate::*;

/// The shapes, by index. Each object's tag is its index in the model.
const NO_POINTER: usize = 0;
const EVEN_POINTERS: usize = 1;
const ALL_POINTERS: usize = 2;

fn is_pointer(shape: usize, field: usize) -> bool {
    shape == ALL_POINTERS || (shape == EVEN_POINTERS && field.is_multiple_of(2) && field < 100)
}

struct Program {
    heap: Heap,
    room: Region,
    roots: Vec<Word>,
}

impl Roots for Vec<Word> {
    fn visit(&mut self, visit: &mut dyn FnMut(&mut Word)) {
        self.iter_mut().for_each(visit);
    }

    fn words(&self) -> usize {
        self.len()
    }
}

impl Program {
    fn new(collector: CollectorKind, limit: usize, stress: bool) -> Program {
        let even = Shape::Fields((0..100).step_by(2).collect());
        let shapes = vec![Shape::Fields(Vec::new()), even, Shape::Pointers];
        let heap =
            Heap::new(HeapOptions { collector, limit, stress, ..HeapOptions::default() }, shapes);
        Program { heap, room: Region::default(), roots: vec![0; 8] }
    }

    /// An object whose fields are all zero.
    fn allocate(&mut self, shape: usize, tag: u16, length: usize) -> Result<Object, HeapError> {
        let header = Header::new(Form::new(shape, tag).unwrap(), length);
        if self.room.words() < header.words() {
            // SAFETY: the tests fill each object, and put only objects and zero in pointer fields.
            unsafe { self.heap.refill(&mut self.room, header.words(), &mut self.roots) }?;
        }
        // SAFETY: the heap has lent these words, and zero may stand in any field.
        let object = unsafe { Object::create(self.room.take(header.words()).unwrap(), header) };
        for field in 0..length {
            // SAFETY: the object was made with this length.
            unsafe { object.set_field(field, 0) };
        }
        Ok(object)
    }

    fn store(&mut self, object: Object, field: usize, value: Word) {
        if self.heap.barrier().stops(object.address(), object.field(field), value) {
            // SAFETY: the callers store an object or zero in a pointer field.
            unsafe { self.heap.write(object.address(), field, value) }
        } else {
            // SAFETY: the callers store an object or zero, and reading the field has checked it.
            unsafe { object.set_field(field, value) };
        }
    }

    /// Adds a cell of three words to the list at the first root.
    fn push_cell(&mut self) -> Result<(), HeapError> {
        let cell = self.allocate(EVEN_POINTERS, 0, 2)?;
        // SAFETY: the cell has two fields, and a root holds an object or zero.
        unsafe { cell.set_field(0, self.roots[0]) };
        self.roots[0] = cell.address();
        Ok(())
    }

    fn statistics(&self) -> Statistics {
        self.heap.statistics(self.room)
    }
}

/// What follows a cell that `push_cell` has made.
fn next_cell(cell: Object) -> Option<Object> {
    assert_eq!(cell.header().shape(), EVEN_POINTERS);
    // SAFETY: in this shape, the first field is a pointer.
    unsafe { Pointer::from_word(cell.field(0)) }.object()
}

#[derive(Clone, Copy)]
enum Field {
    Number(Word),
    Node(usize),
}

struct Model {
    nodes: Vec<Vec<Field>>,
    roots: Vec<Field>,
}

impl Model {
    /// Checks that the heap has the same graph, and gives the address of each reachable node.
    fn compare(&self, roots: &[Word]) -> HashMap<usize, Word> {
        let mut addresses = HashMap::new();
        let mut pending = Vec::from_iter(self.roots.iter().copied().zip(roots.iter().copied()));
        while let Some((field, word)) = pending.pop() {
            match field {
                Field::Number(number) => assert_eq!(word, number),
                Field::Node(node) => match addresses.insert(node, word) {
                    Some(address) => assert_eq!(word, address, "sharing is lost"),
                    None => {
                        // SAFETY: the model has a node here, so a correct collector has kept it.
                        let object = unsafe { Object::at(word) };
                        let fields = &self.nodes[node];
                        assert_eq!(usize::from(object.header().tag()), node);
                        assert_eq!(object.header().length(), fields.len());
                        pending.extend((0..fields.len()).map(|at| (fields[at], object.field(at))));
                    }
                },
            }
        }
        addresses
    }

    /// The words that a full collection must leave, given the nodes that can be reached.
    fn kept_by(&self, collector: CollectorKind, mut kept: HashSet<usize>) -> usize {
        let targets = |node: usize| {
            self.nodes[node].iter().filter_map(|field| match *field {
                Field::Node(target) => Some(target),
                Field::Number(_) => None,
            })
        };
        match collector.name() {
            "none" => kept.extend(0..self.nodes.len()),
            // What is left once the unreachable nodes that nothing points to are peeled off.
            "refcount" => {
                let mut counts = vec![0; self.nodes.len()];
                (0..self.nodes.len())
                    .flat_map(targets)
                    .chain(kept.iter().copied())
                    .for_each(|node| counts[node] += 1);
                let mut dead = Vec::from_iter((0..counts.len()).filter(|&node| counts[node] == 0));
                while let Some(node) = dead.pop() {
                    for target in targets(node) {
                        counts[target] -= 1;
                        if counts[target] == 0 {
                            dead.push(target);
                        }
                    }
                }
                kept.extend((0..counts.len()).filter(|&node| counts[node] > 0));
            }
            _ => {}
        }
        kept.iter().map(|&node| 1 + self.nodes[node].len()).sum()
    }
}

/// Allocates, links, follows and drops at random, and compares after each collection.
fn mutate(
    collector: CollectorKind,
    limit: usize,
    stress: bool,
    seed: u64,
    steps: usize,
    heeds_barrier: bool,
) -> Result<(), HeapError> {
    let mut random = Rng::with_seed(seed);
    let mut program = Program::new(collector, limit, stress);
    let mut model = Model { nodes: Vec::new(), roots: vec![Field::Number(0); 8] };
    let mut first_addresses = Vec::new();

    for _ in 0..steps {
        let to = random.usize(..8);
        let from = random.usize(..8);
        let source = match model.roots[from] {
            Field::Node(node) if !model.nodes[node].is_empty() && random.u8(..4) > 0 => node,
            _ => {
                let length =
                    if random.u8(..20) == 0 { random.usize(..300) } else { random.usize(..6) };
                let before = program.statistics();
                let object =
                    program.allocate(random.usize(..3), model.nodes.len() as u16, length)?;
                if program.statistics().collections > before.collections && heeds_barrier {
                    let reached = model.compare(&program.roots);
                    if program.statistics().full_collections > before.full_collections {
                        let kept = model.kept_by(collector, reached.keys().copied().collect());
                        assert_eq!(program.statistics().live, kept * WORD_BYTES, "{collector}");
                    }
                    let stayed = reached.iter().all(|(&node, &at)| first_addresses[node] == at);
                    assert!(stayed || collector.facts().moves_objects);
                }
                program.roots[to] = object.address();
                first_addresses.push(program.roots[to]);
                model.roots[to] = Field::Node(model.nodes.len());
                model.nodes.push(vec![Field::Number(0); length]);
                continue;
            }
        };

        // SAFETY: the model has a node at this root.
        let object = unsafe { Object::at(program.roots[from]) };
        let field = random.usize(..model.nodes[source].len());
        if !is_pointer(object.header().shape(), field) {
            // A number that looks like an address must be neither followed nor changed.
            // SAFETY: the object has this field, and it is no pointer.
            unsafe { object.set_field(field, program.roots[to]) };
            model.nodes[source][field] = Field::Number(program.roots[to]);
        } else if random.u8(..4) > 0 {
            let value = program.roots[to];
            if heeds_barrier {
                program.store(object, field, value)
            } else {
                // SAFETY: the object has this field. Stress stops the run at the first stale pointer.
                unsafe { object.set_field(field, value) }
            }
            model.nodes[source][field] = model.roots[to];
        } else {
            program.roots[to] = object.field(field);
            model.roots[to] = model.nodes[source][field];
        }
    }
    model.compare(&program.roots);
    assert_eq!(program.statistics().collections > 3, collector.facts().collects);
    assert!(program.statistics().peak <= limit);
    Ok(())
}

#[test]
fn under_stress_just_the_reachable_objects_survive() {
    for &collector in CollectorKind::ALL {
        (0..10).for_each(|seed| mutate(collector, 1 << 20, true, seed, 1_500, true).unwrap());
    }
}

#[test]
fn in_a_small_heap_just_the_reachable_objects_survive() {
    for collector in thorough() {
        (0..5).for_each(|seed| mutate(collector, 96 << 10, false, seed, 60_000, true).unwrap());
    }
}

#[test]
fn a_store_that_skips_the_barrier_is_caught() {
    for &collector in CollectorKind::ALL.iter().filter(|kind| kind.facts().has_barrier) {
        let outcome = mutate(collector, 1 << 20, true, 0, 1_500, false);
        assert!(matches!(outcome, Err(HeapError::Corrupt(_))), "{collector}");
    }
}

/// The collectors that free all garbage.
fn thorough() -> impl Iterator<Item = CollectorKind> {
    CollectorKind::ALL.iter().copied().filter(|kind| kind.facts().frees_all_garbage)
}

/// Those that free anything.
fn freeing() -> impl Iterator<Item = CollectorKind> {
    CollectorKind::ALL.iter().copied().filter(|kind| kind.name() != "none")
}

#[test]
fn a_leaked_cycle_is_measured_and_a_count_may_be_large() {
    for (name, leaked) in [("refcount", Some(24)), ("refcount-traced", None)] {
        let options = HeapOptions {
            collector: name.parse().unwrap(),
            survey: true,
            ..HeapOptions::default()
        };
        let mut program = Program {
            heap: Heap::new(options, vec![Shape::Pointers]),
            room: Region::default(),
            roots: vec![0],
        };
        let [cycle, shared, array] =
            [2, 1, 1000].map(|length| program.allocate(0, 0, length).unwrap());
        program.store(cycle, 0, cycle.address());
        (0..1000).for_each(|at| program.store(array, at, shared.address()));
        // SAFETY: as in `allocate`.
        let (statistics, _) = unsafe { program.heap.finish(&mut program.room, &mut program.roots) };
        assert_eq!(statistics.leaked, leaked);
    }
}

#[test]
fn counting_frees_a_long_chain_a_part_at_a_time() {
    let mut program = Program::new("refcount".parse().unwrap(), 1 << 30, false);
    (0..1_000_000).for_each(|_| program.push_cell().unwrap());
    program.roots[0] = 0;
    let before = program.statistics().collections;
    while program.statistics().live > 0 {
        program.allocate(NO_POINTER, 0, 50).unwrap();
    }
    assert!(program.statistics().collections > before + 4);
}

#[test]
fn the_heap_grows_with_a_long_list_and_shrinks_without_it() {
    for collector in freeing() {
        let mut program = Program::new(collector, 1 << 30, false);
        (0..1_000_000).for_each(|_| program.push_cell().unwrap());
        // SAFETY: a root holds an object or zero.
        let first = unsafe { Pointer::from_word(program.roots[0]) };
        let cells = std::iter::successors(first.object(), |&cell| next_cell(cell));
        assert_eq!(cells.count(), 1_000_000);
        let grown = program.statistics();
        assert_eq!(grown.allocated, 24_000_000);
        assert!(grown.full_collections < 8, "{collector}: {grown:?}");

        program.roots[0] = 0;
        program.heap.ask_for_collection();
        (0..300_000).for_each(|_| _ = program.allocate(NO_POINTER, 0, 50).unwrap());
        assert_eq!(program.statistics().live, 0);
        assert!(program.heap.size() < 5 << 20, "{collector}");
    }
}

#[test]
fn a_full_heap_is_an_error_that_gives_the_sizes() {
    let messages = ["copying", "mark-sweep"].map(|name| {
        let collector = name.parse().unwrap();
        let mut program = Program::new(collector, 3 << 20, false);
        let error = std::iter::repeat_with(|| program.push_cell()).find_map(Result::err).unwrap();
        assert!(program.statistics().peak <= 3 << 20);
        error.to_string()
    });
    let message = |live| {
        format!("heap exhausted: the limit is 3 MiB, with {live} live and 24 bytes more needed")
    };
    assert_eq!(messages, [message("1.5 MiB"), message("3 MiB")]);
}

#[test]
fn a_nearly_full_heap_gives_up_before_it_crawls() {
    for (name, cells) in [
        ("copying", 65_000),
        ("mark-sweep", 130_000),
        ("generational", 124_000),
        ("refcount", 115_000),
    ] {
        let collector = name.parse().unwrap();
        let mut program = Program::new(collector, 3 << 20, false);
        (0..cells).for_each(|_| program.push_cell().unwrap());
        let garbage = (0..100_000).try_for_each(|_| program.allocate(NO_POINTER, 0, 2).map(drop));
        assert!(matches!(garbage, Err(HeapError::Exhausted { .. })), "{collector}");
        assert!(program.statistics().full_collections < 12);
    }
}

#[test]
fn a_large_object_gets_the_room_that_small_ones_had() {
    for collector in freeing() {
        let mut program = Program::new(collector, 8 << 20, false);
        (0..150_000).for_each(|_| program.push_cell().unwrap());
        program.roots[0] = 0;
        for _ in 0..5 {
            program.allocate(ALL_POINTERS, 0, 500_000).unwrap();
        }
        assert!(program.allocate(ALL_POINTERS, 0, 1 << 20).is_err());
    }
}

#[test]
fn a_heap_with_no_room_refuses_the_first_object() {
    for &collector in CollectorKind::ALL {
        for limit in [0, 1, 8] {
            let refused = Program::new(collector, limit, false).allocate(NO_POINTER, 0, 1);
            assert!(matches!(refused, Err(HeapError::Exhausted { .. })));
        }
    }
}

#[test]
fn static_objects_are_neither_moved_nor_counted() {
    for &collector in CollectorKind::ALL {
        let mut program = Program::new(collector, 1 << 20, true);
        let header = Header::new(Form::new(NO_POINTER, 7).unwrap(), 2);
        let address = program.heap.add_static(header, &[10, 20]);
        program.roots[0] = address;
        (0..3).for_each(|_| program.push_cell().unwrap());

        // SAFETY: the root holds the last cell that was pushed.
        let first = unsafe { Object::at(program.roots[0]) };
        let last = (0..3).fold(first, |cell, _| next_cell(cell).unwrap());
        assert_eq!((last.address(), last.field(1)), (address, 20));
        assert_eq!(program.statistics().live, 2 * 24);
    }
}

#[test]
fn stress_finds_a_root_that_was_hidden() {
    for collector in freeing() {
        let mut program = Program::new(collector, 1 << 20, true);
        program.push_cell().unwrap();
        program.push_cell().unwrap();
        program.roots[1] = program.allocate(NO_POINTER, 0, 40).unwrap().address();
        program.roots[2] = program.allocate(NO_POINTER, 0, 1).unwrap().address();
        let hidden = program.roots[2];
        program.roots[1..].fill(0);
        program.heap.ask_for_collection();
        program.push_cell().unwrap();

        program.roots[1] = hidden;
        assert!(matches!(program.push_cell(), Err(HeapError::Corrupt(_))), "{collector}");
    }
}

#[test]
fn collectors_are_found_by_name() {
    for &collector in CollectorKind::ALL {
        assert_eq!(collector.to_string().parse(), Ok(collector));
    }
    let unknown = "arena".parse::<CollectorKind>().unwrap_err();
    assert_eq!(
        unknown.to_string(),
        "no collector is named `arena`; choose from none, mark-sweep, pointer-reversal, mark-compact, copying, refcount, refcount-traced, generational"
    );
}
