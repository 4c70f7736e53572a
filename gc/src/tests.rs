//! The collectors against a model: a graph in ordinary Rust values, changed in step with the heap.

#![allow(unsafe_code)]

use std::collections::HashMap;

use fastrand::Rng;

use crate::object::Object;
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
        let heap = Heap::new(HeapOptions { collector, limit, stress }, shapes);
        Program { heap, room: Region::default(), roots: vec![0; 8] }
    }

    /// An object whose fields are all zero.
    fn allocate(&mut self, shape: usize, tag: u16, length: usize) -> Result<Object, HeapError> {
        let header = Header::new(Form::new(shape, tag).unwrap(), length);
        if self.room.words() < header.words() {
            // SAFETY: the tests fill each object, and put only objects and zero in pointer fields.
            unsafe { self.heap.refill(&mut self.room, header.words(), &mut self.roots) }?;
        }
        let object = Object::at(self.room.take(header.words()).unwrap());
        object.set_header(header);
        (0..length).for_each(|field| object.set_field(field, 0));
        Ok(object)
    }

    /// Adds a cell of three words to the list at the first root.
    fn push_cell(&mut self) -> Result<(), HeapError> {
        let cell = self.allocate(EVEN_POINTERS, 0, 2)?;
        cell.set_field(0, std::mem::replace(&mut self.roots[0], cell.address()));
        Ok(())
    }

    fn statistics(&self) -> Statistics {
        self.heap.statistics(self.room)
    }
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
                        let (object, fields) = (Object::at(word), &self.nodes[node]);
                        assert_eq!(usize::from(object.header().tag()), node);
                        assert_eq!(object.header().length(), fields.len());
                        pending.extend((0..fields.len()).map(|at| (fields[at], object.field(at))));
                    }
                },
            }
        }
        addresses
    }
}

/// Allocates, links, follows and drops at random, and compares after each collection.
fn mutate(collector: CollectorKind, limit: usize, stress: bool, seed: u64, steps: usize) {
    let mut random = Rng::with_seed(seed);
    let mut program = Program::new(collector, limit, stress);
    let mut model = Model { nodes: Vec::new(), roots: vec![Field::Number(0); 8] };
    let mut first_addresses = Vec::new();

    for _ in 0..steps {
        let (to, from) = (random.usize(..8), random.usize(..8));
        let source = match model.roots[from] {
            Field::Node(node) if !model.nodes[node].is_empty() && random.u8(..4) > 0 => node,
            _ => {
                let length =
                    if random.u8(..20) == 0 { random.usize(..300) } else { random.usize(..6) };
                let before = program.statistics().collections;
                let object = program.allocate(random.usize(..3), model.nodes.len() as u16, length);
                if program.statistics().collections > before {
                    let reached = model.compare(&program.roots);
                    let words = reached.keys().map(|&node| 1 + model.nodes[node].len());
                    assert_eq!(program.statistics().live, words.sum::<usize>() * WORD_BYTES);
                    let stayed = reached.iter().all(|(&node, &at)| first_addresses[node] == at);
                    assert!(stayed || collector.facts().moves_objects);
                }
                program.roots[to] = object.unwrap().address();
                first_addresses.push(program.roots[to]);
                model.roots[to] = Field::Node(model.nodes.len());
                model.nodes.push(vec![Field::Number(0); length]);
                continue;
            }
        };

        let object = Object::at(program.roots[from]);
        let field = random.usize(..model.nodes[source].len());
        if !is_pointer(object.header().shape(), field) {
            // A number that looks like an address must be neither followed nor changed.
            object.set_field(field, program.roots[to]);
            model.nodes[source][field] = Field::Number(program.roots[to]);
        } else if random.u8(..4) > 0 {
            object.set_field(field, program.roots[to]);
            model.nodes[source][field] = model.roots[to];
        } else {
            program.roots[to] = object.field(field);
            model.roots[to] = model.nodes[source][field];
        }
    }
    model.compare(&program.roots);
    assert!(program.statistics().collections > 3);
    assert!(program.statistics().peak <= limit);
}

#[test]
fn under_stress_just_the_reachable_objects_survive() {
    for collector in CollectorKind::ALL {
        (0..20).for_each(|seed| mutate(collector, 1 << 20, true, seed, 2_000));
    }
}

#[test]
fn in_a_small_heap_just_the_reachable_objects_survive() {
    for collector in CollectorKind::ALL {
        (0..5).for_each(|seed| mutate(collector, 96 << 10, false, seed, 60_000));
    }
}

#[test]
fn the_heap_grows_with_a_long_list_and_shrinks_without_it() {
    for collector in CollectorKind::ALL {
        let mut program = Program::new(collector, 1 << 30, false);
        (0..1_000_000).for_each(|_| program.push_cell().unwrap());
        let cells = std::iter::successors(Object::behind(program.roots[0]), |cell| {
            Object::behind(cell.field(0))
        });
        assert_eq!(cells.count(), 1_000_000);
        let grown = program.statistics();
        assert_eq!(grown.allocated, 24_000_000);
        assert!(grown.collections < 8, "{collector}: {grown:?}");

        program.roots[0] = 0;
        while program.statistics().collections < grown.collections + 2 {
            program.allocate(NO_POINTER, 0, 50).unwrap();
        }
        assert_eq!(program.statistics().live, 0);
        assert!(program.heap.size() < 2 << 20, "{collector}");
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
    assert_eq!(messages, [message("1.5 MiB"), message("3.0 MiB")]);
}

#[test]
fn a_nearly_full_heap_gives_up_before_it_crawls() {
    for (name, cells) in [("copying", 65_000), ("mark-sweep", 130_000)] {
        let collector = name.parse().unwrap();
        let mut program = Program::new(collector, 3 << 20, false);
        (0..cells).for_each(|_| program.push_cell().unwrap());
        let garbage = (0..100_000).try_for_each(|_| program.allocate(NO_POINTER, 0, 2).map(drop));
        assert!(matches!(garbage, Err(HeapError::Exhausted { .. })), "{collector}");
        assert!(program.statistics().collections < 10);
    }
}

#[test]
fn a_large_object_gets_the_room_that_small_ones_had() {
    for collector in CollectorKind::ALL {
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
    for collector in CollectorKind::ALL {
        for limit in [0, 1, 8] {
            let refused = Program::new(collector, limit, false).allocate(NO_POINTER, 0, 1);
            assert!(matches!(refused, Err(HeapError::Exhausted { .. })));
        }
    }
}

#[test]
fn static_objects_are_neither_moved_nor_counted() {
    for collector in CollectorKind::ALL {
        let mut program = Program::new(collector, 1 << 20, true);
        let header = Header::new(Form::new(NO_POINTER, 7).unwrap(), 2);
        let address = program.heap.add_static(header, &[10, 20]).unwrap();
        program.roots[0] = address;
        (0..3).for_each(|_| program.push_cell().unwrap());

        let last = (0..3).fold(program.roots[0], |cell, _| Object::at(cell).field(0));
        assert_eq!((last, Object::at(last).field(1)), (address, 20));
        assert_eq!(program.statistics().live, 2 * 24);
    }
}

#[test]
fn stress_finds_a_root_that_was_hidden() {
    for collector in CollectorKind::ALL {
        let mut program = Program::new(collector, 1 << 20, true);
        program.push_cell().unwrap();
        program.push_cell().unwrap();
        program.roots[1] = program.allocate(NO_POINTER, 0, 40).unwrap().address();
        program.roots[2] = program.allocate(NO_POINTER, 0, 1).unwrap().address();
        let hidden = program.roots[2];
        program.roots[1..].fill(0);
        program.push_cell().unwrap();

        program.roots[1] = hidden;
        assert!(matches!(program.push_cell(), Err(HeapError::Corrupt(_))), "{collector}");
    }
}

#[test]
fn collectors_are_found_by_name() {
    for collector in CollectorKind::ALL {
        assert_eq!(collector.to_string().parse(), Ok(collector));
    }
    let unknown = "arena".parse::<CollectorKind>().unwrap_err();
    assert_eq!(
        unknown.to_string(),
        "no collector is named `arena`; choose from copying, mark-sweep"
    );
}
