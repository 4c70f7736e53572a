//! The text of the bytecode and of the register form.

use etape_vm::bytecode::SegmentId;
use etape_vm::{RunOptions, register_listing};

use crate::builder::{EXCEPTIONS, LIST, module};
use crate::{options, verified};

const COUNT_DOWN: &str = "fn main; 0; new; 3; load 0; call sum 2; load 0; read; print; stop
    fn sum int, ref(int)
    load 0; 0; gt; branch @end
    load 1; read; load 0; add; load 1; write; load 0; 1; sub; load 1; tcall sum 2
    @end; return";

fn both_forms(code: &str, options: RunOptions) -> String {
    let program = verified(module(code));
    format!(
        "{}\n--- register form\n{}",
        program.listing(true),
        register_listing(&program, &options)
    )
}

#[test]
fn a_tail_call_of_itself_is_a_loop() {
    insta::assert_snapshot!(both_forms(COUNT_DOWN, RunOptions::default()));
}

#[test]
fn fuel_is_charged_by_blocks() {
    insta::assert_snapshot!(both_forms(COUNT_DOWN, options(|it| it.fuel = Some(9))));
}

#[test]
fn a_case_is_the_register_of_its_subject() {
    let code =
        "fn main => list(int); 1; make 0 list(int); make 1 list(int); closure double 0; tcall map 2
        fn double int => int; load 0; 2; wmul; return
        fn map list(int), int -> int => list(int)
        load 0; switch 0 @nil, 1 @cons
        @nil; make 0 list(int); goto @end
        @cons; load 2; prj 0; load 1; apply 1; load 2; prj 1; load 1; call map 2
        make 1 list(int); slide 1; @end; return";
    insta::assert_snapshot!(both_forms(&[LIST, code].concat(), RunOptions::default()));
}

#[test]
fn a_loop_keeps_its_variables_in_registers() {
    let code = "fn main => int; input; 0
        @test; load 0; 1; eq; not; branch @end
        load 0; 2; mod; 0; eq; branch @odd; load 0; 2; div; store 0; goto @count
        @odd; 3; load 0; mul; 1; add; store 0
        @count; load 1; 1; add; store 1; goto @test
        @end; return";
    insta::assert_snapshot!(both_forms(code, options(|it| it.input = 27)));
}

#[test]
fn every_declaration_and_instruction() {
    let code = "data point 0; | point x: float, mut y: float
        class Pair; field first: ref(Pair); method swap 0 Pair.swap
        class Triple Pair; field mut third: array(int * int)
        global origin point
        fn main
        (); 'c'; \"é\\\"; NaN; tuple 4; pop 1
        1.0; -2.5; make 0 point; set origin; get origin; 0.0; put 1
        try @caught; catch @failed; 1; 2; 3; closure add 1; apply 2; array 1 int; print
        fail; @failed; leave; stop
        @caught; load 0; switch 1 @failure, 2 @code, else @other
        @failure; abort a failure; @code; prj 0; print; @other; reraise
        make 0 exn; raise
        fn add int, int, int => int; add; add; return
        fn Pair.swap Pair => Pair; load 0; cast Triple; coerce Pair
        new; object Pair; invoke Pair 0; tinvoke Pair 0";
    insta::assert_snapshot!(both_forms(&[EXCEPTIONS, code].concat(), RunOptions::default()));
}

#[test]
fn the_view_for_diffs_changes_by_the_lines_that_are_added() {
    let before = module(COUNT_DOWN).diff_text(true);
    let after = module(&COUNT_DOWN.replace("add;", "add; neg;")).diff_text(true);
    assert!(before.contains("  branch L1\n") && before.contains("\nL1:\n  return\n"));
    assert_eq!(after, before.replace("  add 2\n", "  add 2\n  neg 1\n"));
}

#[test]
fn types_have_the_parentheses_that_they_need() {
    let types = "ref(int * int), ref(ref(int)), (int * bool) * unit, (int -> int) -> int -> int, \
        int * int -> (int -> int) * char, list(int -> int), array(list(never))";
    let program = verified(module(&format!("{LIST} fn main; stop; stop; fn f {types}; return")));
    assert_eq!(
        program.stack_before(SegmentId(1), 0).unwrap(),
        [
            "ref (int * int)",
            "ref ref int",
            "(int * bool) * unit",
            "(int -> int) -> int -> int",
            "int * int -> (int -> int) * char",
            "list(int -> int)",
            "array list(never)",
        ]
    );
    assert_eq!(program.stack_before(SegmentId(0), 0), Some(Vec::new()));
    assert_eq!(program.stack_before(SegmentId(0), 1), None);
}
