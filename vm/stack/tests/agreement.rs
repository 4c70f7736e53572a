//! The stack machine and the engine, on bytecode that no compiler would write.

#![allow(clippy::unwrap_used)]

use etape_vm::{Host, RunOptions, RuntimeErrorKind, assemble, verify};

type Seen = (String, Option<RuntimeErrorKind>);

fn on_stack_machine(text: &str, options: &RunOptions) -> Seen {
    let mut out = Vec::new();
    let result = etape_stack::run(&assemble(text).unwrap(), options, false, Host::new(&mut out));
    (String::from_utf8(out).unwrap(), result.err().map(|error| error.kind))
}

/// What both machines do, under each collector with stress.
fn agreed(text: &str) -> Seen {
    let mut options = RunOptions::default();
    (options.stack_limit, options.heap.limit, options.heap.stress) = (64 << 10, 1 << 20, true);
    let expected = on_stack_machine(text, &options);
    let program = verify(assemble(text).unwrap()).unwrap();
    let collectors = "none mark-sweep pointer-reversal mark-compact copying refcount \
        refcount-traced generational";
    for collector in collectors.split(' ') {
        options.heap.collector = collector.parse().unwrap();
        let mut out = Vec::new();
        let error = etape_vm::run(&program, &options, Host::new(&mut out)).result.err();
        let seen = (String::from_utf8(out).unwrap(), error.map(|error| error.kind));
        assert_eq!(seen, expected, "{collector}\n{}", program.listing(true));
    }
    expected
}

const DECLARATIONS: &str = "data list('a)\n| Nil\n| Cons('a, list('a))
    data cell('a)\n| Empty\n| Cell(mutable 'a)
    data exn\n| Invalid_argument(string)\n| Thrown(ref int)\nexceptions exn
    class A\nfield mutable ref int\nmethod m = first
    class B extends A\nfield A\nmethod m = second
    global g : ref int\n";

const SEGMENTS: &str = "segment first(A, ref int) : ref int\nload 1\nprj 1\nread\nnew\nreturn
    segment second(B, ref int) : ref int\nload 1\nprj 2\nload 2\ntinvoke A.m
    segment turn(ref int, ref int, ref int) : ref int -> A * (ref int * ref int)
    load 3\nload 1\nload 2\nclosure make 3\nreturn
    segment make(ref int, ref int, ref int, ref int) : B * (ref int * ref int)
    load 1\nload 2\nbuild A\nbuild B\nload 3\nload 4\nbuild Pair\nbuild Pair\nreturn
    segment throw(ref int) : never\nread\nnew\nbuild Thrown 1 : exn\nraise";

/// `|` parts instructions. `#` is a slot, `%` a small count and `@` a fresh label.
const PIECES: &str = "load #, load #, load #, load #, load #, store #, store #, pop 1, slide %, \
    slide % %, build %, build %|new, build %|new, build 1.5, build true, build \"s\", new, read, \
    write, add, eq, lt, not, compare, hash, build Pair, build Tuple %, fst, prj 1, prj 2, put 1, \
    load #|print, load #|print, build Nil 0 : list(never), build Cons 2 : list(ref int), \
    load #|build Nil 0 : list(never)|build Cons 2 : list(A), build Cell 1 : cell(ref int), \
    build A, build B, load #|load #|build B, coerce A, load #|invoke A.m, setglobal g, \
    load #|setglobal g|getglobal g, build 2|load #|amake, build Array % of ref int, build 1|aget, \
    load #|build 0|load #|aset, build 0|load #|build 1|build 1|acopy, native concatenate, \
    native int_to_string, closure turn %, closure make %, apply 1, apply 2, apply 3, \
    load #|load #|load #|load #|closure turn 0|apply 4, load #|load #|closure turn 0|apply 2, \
    load #|load #|lt|branch @a|load #|store #|@a:, branch @a|load #|new|pop 1|@a:, \
    load #|switch 1 -> @a else -> @b|@a: prj 1|store #|@b:, \
    catch @a|load #|cast B|prj 2|store #|leave|@a:, \
    try @a|load #|store #|load #|load #|call throw 1|fst|@a:";

/// Grows a program by whichever random pieces the verifier accepts.
fn grown(mut state: u64) -> String {
    let mut random = |count: usize| {
        state = state.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1);
        (state >> 33) as usize % count
    };
    let pieces = Vec::from_iter(PIECES.split(", "));
    let whole = |code: &str| format!("{DECLARATIONS}{code}stop\n{SEGMENTS}");
    let (mut code, mut depth) = ("build 7\nnew\n".to_owned(), 1);
    for attempt in 0..150 {
        let mut longer = code.clone();
        for character in pieces[random(pieces.len())].chars().chain(['|']) {
            longer += &match character {
                '|' => "\n".to_owned(),
                '#' => (1 + random(depth.max(1))).to_string(),
                '%' => random(4).to_string(),
                '@' => format!("l{attempt}"),
                _ => character.to_string(),
            };
        }
        if let Ok(program) = verify(assemble(&whole(&longer)).unwrap()) {
            let last = program.module().segments[0].code.len() - 1;
            if let Some(reached) = program.depth_before(etape_vm::bytecode::SegmentId(0), last) {
                (code, depth) = (longer, reached as usize);
            }
        }
    }
    whole(&(code + &"print\n".repeat(depth)))
}

#[test]
fn whatever_the_verifier_accepts_runs_alike() {
    let seeds = std::env::var("ETAPE_SEEDS").map_or(60, |count| count.parse().unwrap());
    (0..seeds).for_each(|seed| drop(agreed(&grown(seed))));
}

#[test]
fn a_list_prints_as_one_whatever_its_constructors_are_named() {
    let code = "build 1\nbuild Nil 0 : list(int)\nload 2\nprint\nbuild Cons 2 : list(int)\nprint";
    assert_eq!(agreed(&format!("{DECLARATIONS}{code}\nstop\n{SEGMENTS}")).0, "[]\n[1]\n");
}

#[test]
fn a_fault_raises_only_an_exception_of_the_right_type() {
    let text = "data exn\n| Invalid_argument(int)\nexceptions exn\nbuild -1\nsmake\nstop";
    assert_eq!(agreed(text).1, Some(RuntimeErrorKind::InvalidArgument));
}

#[test]
fn comparing_a_wide_cycle_takes_little_memory() {
    let text = "data t\n| End\n| More(array t)\nbuild 20000\nbuild End 0 : t\namake
        load 1\nbuild 0\nload 1\nbuild More 1 : t\naset\nload 1\neq\nstop";
    assert_eq!(agreed(text).1, Some(RuntimeErrorKind::InvalidArgument));
}

#[test]
fn arguments_that_wait_for_ever_fill_the_stack() {
    let text = "build 1\ncall f 1\nstop\nsegment f(int) : never\nload 1\nclosure f 0\ntapply 2";
    assert_eq!(agreed(text).1, Some(RuntimeErrorKind::Stack));
}

#[test]
fn unverified_code_that_pushes_in_a_loop_fills_the_stack() {
    let mut options = RunOptions::default();
    (options.stack_limit, options.fuel) = (64 << 10, Some(1 << 20));
    for text in ["build 1\ngoto 1", "catch 1\ngoto 1"] {
        assert_eq!(on_stack_machine(text, &options).1, Some(RuntimeErrorKind::Stack));
    }
}
