//! Inputs on which anything quadratic would hang, and anything recursive would overflow its stack.

use etape_gc::CollectorKind;
use etape_vm::bytecode::{Module, Type, TypeId};
use etape_vm::{RunOptions, RuntimeErrorKind, assemble, verify};

use crate::builder::{LIST, module};
use crate::{options, run_with, verified};

const MANY: usize = 100_000;

fn each(count: usize, code: impl Fn(usize) -> String) -> String {
    (0..count).map(code).collect()
}

fn printed(code: &str) -> String {
    let program = verified(module(code));
    let outputs = Vec::from_iter(CollectorKind::ALL.iter().map(|&collector| {
        let (printed, error) = run_with(&program, &options(|it| it.heap.collector = collector));
        assert_eq!(error, None);
        printed.trim().to_owned()
    }));
    assert!(outputs.iter().all(|output| *output == outputs[0]));
    outputs[0].clone()
}

#[test]
fn a_frame_of_many_slots_with_many_joins() {
    let slots = each(MANY, |slot| format!("{slot}; new;"));
    let sums = each(MANY, |slot| {
        format!("load {slot}; read; 0; ge; branch @{slot}; load {slot}; read; add; @{slot};")
    });
    let code = format!("fn main => int; {slots} 0; {sums} slide {MANY}; return");
    assert_eq!(printed(&code), (MANY * (MANY - 1) / 2).to_string());
}

#[test]
fn the_listing_of_a_deep_stack_is_linear() {
    let listing = verified(module(&format!("fn main; {} stop", "1;".repeat(MANY)))).listing(true);
    assert!(listing.ends_with(&format!("; … 99988 more{}\n", ", int".repeat(12))));
    assert!(listing.len() < 120 * MANY);
}

#[test]
fn a_type_and_a_value_that_are_very_deep() {
    let deep = format!("1; {}", "new;".repeat(MANY));
    let code = format!("fn main; {deep} {deep} load 0; eq; print; print; stop");
    assert_eq!(printed(&code), format!("true\n{}1", "ref ".repeat(MANY)));
}

#[test]
fn subtyping_between_deep_types_of_exponential_size() {
    let mut module: Module = module("fn main; stop; fn f never => int; return");
    let (mut lower, mut upper) = (TypeId(0), TypeId(1));
    for _ in 0..MANY {
        module.types.extend([lower, upper].map(|half| Type::Tuple(vec![half, half])));
        (lower.0, upper.0) = (lower.0 + 2, upper.0 + 2);
    }
    let text = module.type_text(upper);
    assert!(text.contains('…') && text.len() < 2000);
    (module.segments[1].parameters[0], module.segments[1].result) = (lower, Some(upper));
    assert!(verify(module.clone()).is_ok());
    (module.segments[1].parameters[0], module.segments[1].result) = (upper, Some(lower));
    assert!(verify(module).is_err());
}

#[test]
fn deep_recursion_builds_a_long_list() {
    let code = format!(
        "{LIST} fn main; {MANY}; call down 1; {MANY}; call down 1
        load 0; compare; print; print; stop
        fn down int => list(int); load 0; 0; eq; branch @more; make 0 list(int); return
        @more; load 0; new; load 0; 1; sub; call down 1
        load 1; read; load 2; make 1 list(int); return"
    );
    let items = Vec::from_iter((1..=MANY).rev().map(|item| item.to_string()));
    assert_eq!(printed(&code), format!("0\n[{}]", items.join("; ")));
}

#[test]
fn handlers_that_nest_deeply() {
    let enter = each(MANY, |level| format!("catch @{level};"));
    let handle = each(MANY, |level| {
        format!("@{}; 1; 0; add; pop 1; call failing 0; stop;", MANY - level - 1)
    });
    let code = format!(
        "fn main; catch @last; {enter} fail; {handle} @last; 1; print; stop; fn failing; fail"
    );
    assert_eq!(printed(&code), "1");
}

#[test]
fn a_function_of_many_parameters() {
    let (count, arguments) = (2_000, each(2_000, |argument| format!("{argument};")));
    let code = format!(
        "fn main => int; {arguments} closure f 0; apply {count}; {arguments} tcall f {count}
        fn f {} => int; load 7; load {}; add; return",
        vec!["int"; count].join(", "),
        count - 1
    );
    assert_eq!(printed(&code), "2006");
}

#[test]
fn many_paths_that_each_pop_a_wide_stack_are_refused() {
    let paths = each(MANY, |path| format!("true; branch @{path}; tuple {MANY}; stop; @{path};"));
    let error =
        verify(module(&format!("fn main; {} {paths} stop", "1;".repeat(MANY)))).unwrap_err();
    assert!(
        error.to_string().ends_with("takes more work to verify than a module of this size may")
    );
}

#[test]
fn many_slides_of_a_wide_stack_are_refused() {
    let text = "build 1\n".repeat(MANY) + &format!("slide 0 {MANY}\n").repeat(MANY) + "stop";
    let error = verify(assemble(&text).unwrap()).unwrap_err();
    assert!(error.to_string().contains("takes more work to verify"));
}

#[test]
fn the_text_of_many_methods_and_fields() {
    let methods = each(MANY, |method| format!("method m{method} = f\n"));
    let calls = each(MANY, |method| format!("build A\ninvoke A.m{method}\n"));
    let data = format!("data t('a)\n| C({}'a)\n", "'a,".repeat(MANY));
    let text = format!("{data}class A\n{methods}{calls}stop\nsegment f(A)\nreturn");
    assert!(verify(assemble(&text).unwrap()).is_ok());
}

#[test]
fn the_last_constructor_that_a_type_may_have() {
    let data = |count: usize| {
        format!("data t 0; | Boxed int; {}", each(count - 1, |n| format!("| C{n};")))
    };
    let main = "fn main; make 32766 t; new; load 0; print; read; 1; make 0 t; lt; print; stop";
    assert_eq!(printed(&(data(32_767) + main)), "ref C32765\ntrue");
    let error = verify(module(&(data(32_768) + main))).unwrap_err();
    assert_eq!(error.to_string(), "data type `t` has 32768 constructors; the limit is 32767");
}

#[test]
fn more_layouts_than_a_header_can_name() {
    let field = |bits: usize, at: usize| if bits >> at & 1 == 1 { "0;" } else { "0.0;" };
    let tuples =
        each((1 << 15) + 1, |bits| each(16, |at| field(bits, at).into()) + "tuple 16; pop 1;");
    let program = verified(module(&format!("fn main; {tuples} stop")));
    assert_eq!(run_with(&program, &RunOptions::default()).1.unwrap().kind, RuntimeErrorKind::Limit);
}
