//! Random programs, and random damage to them: the engine must do what the model does.

use std::ops::Range;

use etape_vm::bytecode::{Instruction, Module, SegmentId, Type, TypeId};
use etape_vm::{RunOptions, RuntimeErrorKind, Verified, register_listing, verify};
use fastrand::Rng;

use crate::builder::module;
use crate::model::{End, Model};
use crate::{options, run_every_way, run_with, verified};

/// `ETAPE_SEEDS` sets how many programs each test makes.
fn seeds() -> Range<u64> {
    0..std::env::var("ETAPE_SEEDS").map_or(150, |count| count.parse().unwrap())
}

#[test]
fn the_engine_agrees_with_the_model() {
    let compared = seeds().filter(|&seed| agrees(&verified(program(seed)))).count();
    assert!(compared > seeds().count() * 9 / 10);
}

#[test]
fn a_damaged_program_is_refused_or_runs_as_the_model_does() {
    let (mut refused, mut compared) = (0, 0);
    for seed in seeds() {
        let (sound, mut random) = (program(seed), Rng::with_seed(seed));
        for _ in 0..10 {
            let mut module = sound.clone();
            damage(&mut module, &mut random);
            assert!(module.diff_text(true).contains("segment main"));
            match verify(module) {
                Ok(program) => compared += usize::from(agrees(&program)),
                Err(_) => refused += 1,
            }
        }
    }
    assert!(refused > seeds().count() && compared > seeds().count());
}

/// False if the model gives up; the engine must then at least stop.
fn agrees(program: &Verified) -> bool {
    let mut model = Model { module: program.module(), printed: String::new(), steps: 0 };
    let with_fuel = |fuel| run_with(program, &options(|it| it.fuel = Some(fuel)));
    let expected = match model.call(SegmentId(0), Vec::new(), 0).and_then(|result| result.int()) {
        Ok(result) => {
            assert_eq!(with_fuel(model.steps).1, None);
            assert_eq!(with_fuel(model.steps - 1).1.unwrap().kind, RuntimeErrorKind::Fuel);
            model.printed += &format!("{result}\n");
            None
        }
        Err(End::Error(kind)) => Some(kind),
        Err(End::Fail) => Some(RuntimeErrorKind::Fail),
        Err(End::Raise(_)) => Some(RuntimeErrorKind::Exception),
        Err(End::GaveUp) => {
            assert_ne!(with_fuel(20_000).1.map(|e| e.kind), Some(RuntimeErrorKind::Internal));
            return false;
        }
    };
    let (printed, error) = run_every_way(program);
    assert_eq!(
        (printed.replace("true", "1").replace("false", "0"), error.map(|error| error.kind)),
        (model.printed, expected),
        "{}\n{}",
        program.listing(true),
        register_listing(program, &RunOptions::default())
    );
    true
}

fn damage(module: &mut Module, random: &mut Rng) {
    let segment = random.usize(..module.segments.len());
    let code = &mut module.segments[segment].code;
    let (at, other) = (random.usize(..code.len()), random.usize(..code.len()));
    let number = if random.u8(..10) == 0 { u32::MAX } else { random.u32(..8) };
    match random.u8(..8) {
        0 => code[at] = code[other].clone(),
        1 => code.swap(at, other),
        2 => code[at] = Instruction::Goto(other as u32),
        3 => {
            let ty = random.usize(..module.types.len());
            module.types[ty] = if random.bool() { Type::Never } else { Type::Ref(TypeId(number)) };
        }
        _ => {
            use Instruction::*;
            for instruction in &mut code[at..] {
                match instruction {
                    Load(n)
                    | Store(n)
                    | Pop(n)
                    | Slide(n)
                    | Project(n)
                    | Apply(n)
                    | Tuple(n)
                    | Closure(_, n)
                    | Construct(_, n)
                    | Call(SegmentId(n), _) => *n = number,
                    Branch(label) | Try(label) | Catch(label) => *label = other as u32,
                    _ => continue,
                }
                break;
            }
        }
    }
}

const INT: &str = "int";
const BOOL: &str = "bool";
const CELL: &str = "ref(int)";
const PAIR: &str = "int * ref(int)";
const TREE: &str = "tree";
/// Each takes one more argument than the one before it, in front.
const FUNCTIONS: [&str; 3] =
    ["int -> int", "ref(int) -> int -> int", "tree -> ref(int) -> int -> int"];
const ARGUMENTS: [&str; 3] = [INT, CELL, TREE];
const TYPES: [&str; 10] =
    [INT, INT, INT, BOOL, CELL, PAIR, TREE, FUNCTIONS[0], FUNCTIONS[1], FUNCTIONS[2]];

/// The segments after `main`. Each calls only later ones, so that every program ends.
const SEGMENTS: [(&[&str], &str); 6] = [
    (&[INT, CELL, TREE, PAIR], INT),
    (&[CELL, INT, INT], INT),
    (&[TREE, FUNCTIONS[0]], FUNCTIONS[1]),
    (&[CELL, TREE], FUNCTIONS[0]),
    (&[INT, INT, CELL], INT),
    (&[INT, CELL, TREE], INT),
];

fn program(seed: u64) -> Module {
    let mut writer =
        Writer { random: Rng::with_seed(seed), text: String::new(), stack: vec![], next: 0 };
    writer.emit("data tree 0; | Leaf; | Node tree, int, tree; | Stump; | Box ref(int)");
    writer.emit("data exn 0; | Thrown ref(int)");
    for (index, (parameters, result)) in [(&[][..], INT)].into_iter().chain(SEGMENTS).enumerate() {
        let name = if index == 0 { "main".to_owned() } else { format!("f{}", index - 1) };
        writer.emit(format!("fn {name} {} => {result}", parameters.join(", ")));
        (writer.stack, writer.next) = (parameters.to_vec(), index);
        for _ in 0..if index == 0 { 4 } else { 1 } {
            writer.statement(3);
            let ty = writer.choose(&TYPES);
            writer.value(ty, 2);
        }
        writer.call(result, 2, true);
        writer.emit("return");
    }
    writer.emit("fn last int, ref(int), tree => int; load 0; load 1; read; wsub; return");
    module(&writer.text)
}

struct Writer {
    random: Rng,
    text: String,
    stack: Vec<&'static str>,
    /// The first of `SEGMENTS` that may be called.
    next: usize,
}

impl Writer {
    fn emit(&mut self, text: impl AsRef<str>) {
        self.text.extend([text.as_ref(), "\n"]);
    }

    fn choose<T: Copy>(&mut self, choices: &[T]) -> T {
        choices[self.random.usize(..choices.len())]
    }

    fn labels<const N: usize>(&mut self) -> [String; N] {
        // The length of the text makes the names unique.
        self.emit("");
        std::array::from_fn(|index| format!("@{}_{index}", self.text.len()))
    }

    fn slot(&mut self, ty: &str) -> Option<usize> {
        self.random.choice(Vec::from_iter((0..self.stack.len()).filter(|&at| self.stack[at] == ty)))
    }

    /// Computes operands, and then has `code` take them off the stack.
    fn with(&mut self, operands: &[&'static str], size: u32, code: impl AsRef<str>) {
        operands.iter().for_each(|ty| self.value(ty, size.saturating_sub(1)));
        self.emit(code);
        self.stack.truncate(self.stack.len() - operands.len());
    }

    fn value(&mut self, ty: &'static str, size: u32) {
        let slot = self.slot(ty);
        match (if size == 0 { self.random.u8(..4) } else { self.random.u8(..14) }, slot) {
            (0..=2, Some(slot)) => self.emit(format!("load {slot}")),
            (4, _) => {
                let count = self.choose(&[1, 1, 2, 3, 35]);
                let mut types = Vec::from_iter((0..count).map(|_| self.choose(&TYPES)));
                types.push(ty);
                self.with(&types, if count > 3 { 0 } else { size }, format!("slide {count}"));
            }
            (5, _) => {
                self.statement(size - 1);
                self.with(&[ty], size, "");
            }
            (6 | 7, _) => self.fork(size, &|writer| writer.with(&[ty], size, "")),
            (8 | 9, _) => self.call(ty, size, false),
            _ => self.construct(ty, size),
        }
        self.stack.push(ty);
    }

    fn construct(&mut self, ty: &'static str, size: u32) {
        let compared = self.choose(&[INT, INT, INT, BOOL, PAIR, TREE]);
        let number = self.choose(&[0, 1, 2, 3, 4, -1, -7, 100, 1_i64 << 40]).to_string();
        let operator = self.choose(&["wadd", "wsub", "wmul", "land", "lxor", "asr"]);
        let relation = self.choose(&["eq", "neq", "lt", "le", "gt", "ge"]);
        let (operands, code): (&[_], _) =
            match (ty, if size == 0 { 0 } else { self.random.u8(..7) }) {
                (INT, 0) => (&[], number.as_str()),
                (INT, 1) => (&[CELL], "read"),
                (INT, 2) => (&[PAIR], "fst"),
                (INT, 3) => (&[compared, compared], "compare"),
                (INT, _) => (&[INT, INT], operator),
                (BOOL, 0) => (&[], self.choose(&["true", "false"])),
                (BOOL, 1) => (&[BOOL], "not"),
                (BOOL, 2) => (&[BOOL, BOOL], self.choose(&["and", "or"])),
                (BOOL, _) => (&[compared, compared], relation),
                (CELL, 1) => (&[PAIR], "snd"),
                (CELL, _) => (&[INT], "new"),
                (PAIR, _) => (&[INT, CELL], "tuple 2"),
                (TREE, 0) => (&[], self.choose(&["make 0 tree", "make 2 tree"])),
                (TREE, 1) => (&[CELL], "make 3 tree"),
                (TREE, _) => (&[TREE, INT, TREE], "make 1 tree"),
                _ => return self.closure(ty, size),
            };
        self.with(operands, size, code);
    }

    fn closure(&mut self, ty: &str, size: u32) {
        let lacked = FUNCTIONS.iter().position(|&function| function == ty).unwrap() + 1;
        let mut choices = vec![("last".to_owned(), &ARGUMENTS[lacked..])];
        for (index, (parameters, result)) in SEGMENTS.into_iter().enumerate().skip(self.next) {
            let taken =
                FUNCTIONS.iter().position(|&function| function == result).map_or(0, |n| n + 1);
            let missing = ARGUMENTS.get(taken..lacked).filter(|missing| !missing.is_empty());
            let stored = missing.and_then(|missing| parameters.strip_prefix(missing));
            choices.extend(stored.filter(|_| size > 0).map(|stored| (format!("f{index}"), stored)));
        }
        let (name, stored) = self.random.choice(choices).unwrap();
        self.with(stored, size, format!("closure {name} {}", stored.len()));
    }

    fn call(&mut self, ty: &'static str, size: u32, is_tail: bool) {
        let tail = if is_tail { "t" } else { "" };
        let direct = (self.next..SEGMENTS.len()).filter(|&index| SEGMENTS[index].1 == ty);
        let direct = self.random.choice(Vec::from_iter(direct)).filter(|_| self.random.bool());
        let left = [INT, FUNCTIONS[0], FUNCTIONS[1]].iter().position(|&result| result == ty);
        if let Some(index) = direct {
            let parameters = SEGMENTS[index].0;
            self.with(parameters, size, format!("{tail}call f{index} {}", parameters.len()));
        } else if let Some(left) = left {
            let last = self.random.usize(left..3);
            let operands = [&ARGUMENTS[left..=last], &[FUNCTIONS[last]]].concat();
            self.with(&operands, size + 1, format!("{tail}apply {}", last - left + 1));
        } else {
            self.construct(ty, size);
        }
    }

    fn statement(&mut self, size: u32) {
        let ty = self.choose(&TYPES);
        match (self.random.u8(..if size == 0 { 5 } else { 9 }), self.slot(ty)) {
            (0..=2, Some(slot)) => self.with(&[ty], size + 1, format!("store {slot}")),
            (3, _) => self.with(&[INT, CELL], size, "write"),
            (5 | 6, _) => self.fork(size, &|writer| writer.statement(size - 1)),
            (7, _) => {
                let ([start, end], counter) = (self.labels(), self.stack.len());
                self.emit(format!("3; {start}; load {counter}; 0; gt; branch {end}"));
                self.stack.push("a counter, which nothing else may change");
                (0..2).for_each(|_| self.statement(size - 1));
                self.stack.pop();
                self.emit(format!(
                    "load {counter}; 1; sub; store {counter}; goto {start}; {end}; pop 1"
                ));
            }
            _ => self.with(&[INT], size + 1, "print"),
        }
    }

    /// Control flow with several arms, which join again.
    fn fork(&mut self, size: u32, arm: &dyn Fn(&mut Writer)) {
        let ([a, b, c, end], top) = (self.labels(), self.stack.len());
        let arms = match self.random.u8(..6) {
            0 | 1 => {
                self.with(&[BOOL], size, format!("branch {a}"));
                vec![String::new(), a]
            }
            2 => {
                let [x, y, z] = self.choose(&[[0, 1, 3], [-7, 2, 100], [0, 4, 1_i64 << 40]]);
                self.with(&[INT], size, format!("switch {x} {a}, {y} {b}, {z} {a}, else {c}"));
                vec![a, b, c]
            }
            3 => {
                self.with(&[TREE], size, format!("switch 1 {a}, 3 {b}, else {c}"));
                let show_box = format!("{b}; prj 0; read; print");
                vec![format!("{a}; load {top}; prj 1; print; pop 1"), show_box, c]
            }
            kind => {
                self.emit(format!("{} {a}", if kind == 4 { "try" } else { "catch" }));
                self.statement(size - 1);
                self.with(&[BOOL], size, format!("branch {b}"));
                // Now and then it is for a handler further out.
                match (kind == 4) != (self.random.u8(..20) == 0) {
                    true => self.with(&[CELL], size, "make 0 exn; raise"),
                    false => self.emit("fail"),
                }
                let caught = if kind == 4 { "prj 0; read; print" } else { "" };
                vec![format!("{b}; leave"), format!("{a}; {caught}")]
            }
        };
        for opening in arms {
            self.emit(opening);
            arm(self);
            self.emit(format!("goto {end}"));
        }
        self.emit(end);
    }
}
