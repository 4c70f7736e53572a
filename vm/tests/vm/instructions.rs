//! What each instruction does. Every program runs plainly, with fuel and under stress.

use crate::builder::{EXCEPTIONS, LIST, OPTION};
use crate::output;

#[test]
fn slots_keep_their_values_when_the_slot_they_copy_changes() {
    let code = "fn main => int
        1; new; read; load 0; load 1; 5; store 0; load 0; 10; mul; store 1
        load 0; print; load 1; print; load 2; print
        7; 8; 9; pop 1; slide 3; return";
    assert_eq!(output(code), "5 | 50 | 1 | 8");
}

#[test]
fn tuples_and_locations() {
    let code = "fn main
        20; true; 3; tuple 2; tuple 2; load 0; print; load 0; fst; print; snd; snd; print
        3; new; 4; load 0; write; load 0; print; load 0; read; print
        load 0; (); 2.5; \"s\"; tuple 4; load 1; print; prj 2; print; tuple 0; print; stop";
    let expected =
        r#"Pair(20, Pair(true, 3)) | 20 | 3 | ref 4 | 4 | (ref 4, (), 2.5, "s") | 2.5 | ()"#;
    assert_eq!(output(code), expected);
}

#[test]
fn objects_of_every_size_keep_their_fields_in_a_frame_of_any_depth() {
    for (depth, size) in [0, 253, 300].into_iter().flat_map(|d| (3..10).map(move |n| (d, n))) {
        let fields = String::from_iter((0..size).map(|field| format!("{field}; new;")));
        let code = format!(
            "fn main; {} {fields} tuple {size}; 0; new; pop 1; print; stop",
            "0;".repeat(depth)
        );
        let expected = Vec::from_iter((0..size).map(|field| format!("ref {field}")));
        assert_eq!(output(&code), format!("({})", expected.join(", ")));
    }
}

#[test]
fn globals_are_roots() {
    let code = "global cell ref(int); global ratio float
        fn main; 1; new; set cell; 0.5; set ratio
        2; new; print; get cell; print; get ratio; print; stop";
    assert_eq!(output(code), "ref 2 | ref 1 | 0.5");
}

#[test]
fn data_values_print_as_in_ocaml() {
    let code = "data point 0; | point x: int, mut y: ref(int)
        data tree 0; | Leaf; | Node tree, int, tree
        fn main
        -3; make 1 option(int); load 0; print; make 1 option(option(int)); print
        1; 2; tuple 2; make 1 option(int * int); print
        make 0 list(int); load 0; print; 1; 2; load 0; make 1 list(int); make 1 list(int); print
        1; 2; new; make 0 point; 3; new; load 1; load 2; put 1; pop 1; print
        make 0 tree; -1; make 0 tree; make 1 tree; make 1 option(tree); print
        \"a\\b\"; make 1 option(string); print; \"raw\"; print; stop";
    assert_eq!(
        output(&[LIST, OPTION, code].concat()),
        "Some (-3) | Some (Some (-3)) | Some (1, 2) | [] | [1; 2] | {x = 1; y = {contents = 3}} \
         | Some (Node (Leaf, -1, Leaf)) | Some \"a\\\\b\" | raw"
    );
}

#[test]
fn a_type_that_is_not_regular_unfolds_as_far_as_its_value() {
    let code = "data nest 1; | End; | More '0, nest('0 * '0)
        fn main => nest(int)
        1; 2; 3; tuple 2; make 0 nest((int * int) * (int * int))
        make 1 nest(int * int); make 1 nest(int); return";
    assert_eq!(output(code), "More (1, More ((2, 3), End))");
}

#[test]
fn a_value_built_at_never_serves_at_any_type() {
    let code = "fn main
        make 0 list(never); 1.5; load 0; make 1 list(float); print
        \"s\"; load 0; make 1 list(string); load 0; gt; print
        catch @failed; call diverge 0; fst; read; switch 7 99; @failed; stop
        fn diverge => never; fail";
    assert_eq!(output(&[LIST, code].concat()), "[1.5] | true");
}

#[test]
fn a_switch_on_numbers_finds_every_case() {
    let large = 1_i64 << 61;
    let sets = [vec![], vec![4], vec![-1, 0, 1, 3], vec![-large, -900, 0, 1, 2, 3, 70, 900, large]];
    for keys in sets {
        let cases = String::from_iter(keys.iter().map(|key| format!("{key} @{key}, ")));
        let arms = String::from_iter(keys.iter().map(|key| format!("@{key}; {key}; return;")));
        let probes = keys.iter().flat_map(|key| [key - 1, *key, key + 1]).chain([0]);
        let calls = String::from_iter(probes.clone().map(|n| format!("{n}; call find 1; print;")));
        let code = format!(
            "fn main; {calls} stop
            fn find int => int; load 0; switch {cases} else @other; {arms} @other; 99; return"
        );
        let expected = probes.map(|n| if keys.contains(&n) { n } else { 99 }.to_string());
        assert_eq!(output(&code), Vec::from_iter(expected).join(" | "));
    }
    assert_eq!(output("fn main; 'b'; switch 98 @b, else @c; @b; 1; print; @c; stop"), "1");
}

#[test]
fn a_switch_on_data_finds_every_constructor() {
    // The number of constructors, those with a field as bits, and those with a case as bits.
    let small =
        (1..=4).flat_map(|n| (0..1 << n).flat_map(move |b| (0..1 << n).map(move |c| (n, b, c))));
    for (count, boxed, listed) in small.chain([(20, 0xAAAAA, 0b110), (20, 0xFF, 0x80008)]) {
        let has = |bits: u32, index: u32| bits >> index & 1 == 1;
        let [mut data, mut calls, mut cases, mut arms] = [const { String::new() }; 4];
        let mut expected = Vec::new();
        for index in 0..count {
            let (ty, field, arm) = match has(boxed, index) {
                true => ("int", format!("{index};"), "prj 0".to_owned()),
                false => ("", String::new(), index.to_string()),
            };
            data += &format!("| C{index} {ty};");
            calls += &format!("{field} make {index} t; call find 1; print;");
            if has(listed, index) {
                cases += &format!("{index} @{index}, ");
                arms += &format!("@{index}; {arm}; return;");
            }
            expected.push(if has(listed, index) { index } else { 99 }.to_string());
        }
        let default = if listed + 1 == 1 << count { "" } else { "else @other" };
        let code = format!(
            "data t 0; {data} fn main; {calls} stop
            fn find t => int; load 0; switch {cases} {default}; {arms} @other; 99; return"
        );
        assert_eq!(output(&code), expected.join(" | "), "{code}");
    }
}

#[test]
fn arrays_and_strings() {
    let arrays = "fn main
        3; 0; new; amake; load 0; 1; 7; new; aset; load 0; print; load 0; alength; print
        1; aget; print; 1.5; 2.5; array 2 float; load 0; 0; 0.5; aset; print
        array 0 int; print; stop";
    let cells = "[|{contents = 0}; {contents = 7}; {contents = 0}|]";
    assert_eq!(output(arrays), format!("{cells} | 3 | ref 7 | [|0.5; 2.5|] | [||]"));
    let strings = "fn main
        9; smake; load 0; 8; 'z'; sset; load 0; new; print; slength; print
        \"abcdefghi\"; 8; sget; print; \"\"; slength; print; stop";
    assert_eq!(output(strings), format!("ref \"{}z\" | 9 | 'i' | 0", "\\000".repeat(8)));
}

#[test]
fn structures_are_in_the_order_of_ocaml() {
    let shape = "data shape 0; | Big int; | Dot; | Bigger int; | Line\n";
    let rising = [
        ["\"\"", "\"a\"", "\"ab\"", "\"b\""],
        ["make 1 shape", "make 3 shape", "9; make 0 shape", "-9; make 2 shape"],
        ["array 0 int", "9; array 1 int", "-1; 5; array 2 int", "0; 0; array 2 int"],
        ["-1; \"z\"; tuple 2", "0; \"a\"; tuple 2", "0; \"b\"; tuple 2", "1; \"\"; tuple 2"],
    ];
    for values in rising {
        for (a, b) in (0..4).flat_map(|a| (0..4).map(move |b| (a, b))) {
            let both = format!("{}; {}", values[a], values[b]);
            let code = format!(
                "fn main; {both}; compare; print; {both}; le; print; {both}; neq; print; stop"
            );
            let expected = format!("{} | {} | {}", a.cmp(&b) as i8, a <= b, a != b);
            assert_eq!(output(&[shape, &code].concat()), expected, "{code}");
        }
    }
    let identity = "fn main; 1; new; load 0; load 0; same; print; 1; new; same; print; stop";
    assert_eq!(output(identity), "true | false");
}

#[test]
fn tail_calls_take_no_stack_and_may_permute_their_arguments() {
    let code = "fn main => int * int * int; 300001; 1; 2; 3; tcall turn 4
        fn turn int, int, int, int => int * int * int
        load 0; 0; eq; branch @again; tuple 3; return
        @again; load 0; 1; sub; load 3; load 1; load 2; tcall other 4
        fn other int, int, int, int => int * int * int; closure turn 0; tapply 4";
    assert_eq!(output(code), "(3, 1, 2)");
}

#[test]
fn a_closure_takes_its_arguments_in_any_groups() {
    let functions =
        "fn four ref(int), int, ref(int), ref(int) => ref(int) -> int * int * int * int * int
        closure five 4; return
        fn five ref(int), ref(int), int, ref(int), ref(int) => int * int * int * int * int
        load 4; read; load 3; read; load 2; load 1; read; load 0; read; tuple 5; return";
    let groups: [&[u32]; 7] = [&[4], &[3, 1], &[1, 3], &[2, 2], &[1, 1, 2], &[1, 2, 1], &[1; 4]];
    for (counts, ending) in groups.into_iter().flat_map(|g| [(g, "apply"), (g, "tapply")]) {
        let (last, first) = counts.split_last().unwrap();
        let applications = String::from_iter(first.iter().map(|count| format!("apply {count};")));
        let code = format!(
            "fn main => int * int * int * int * int
            1; new; closure four 1; 5; new; 4; new; 3; 2; new; load 0
            {applications} {ending} {last}; return; {functions}"
        );
        assert_eq!(output(&code), "(1, 2, 3, 4, 5)");
    }
    let partial =
        "fn main => int -> int; 1; 2; closure f 0; tapply 2; fn f int, int, int => int; return";
    assert_eq!(output(partial), "<fun>");
}

#[test]
fn an_application_with_too_many_arguments_is_still_a_tail_call() {
    let code = "fn main => int; 300000; tcall count 1
        fn count int => int
        load 0; 0; gt; branch @done; load 0; 1; sub; (); closure get 0; tapply 2; @done; 7; return
        fn get unit => int -> int; closure count 0; return";
    assert_eq!(output(code), "7");
}

#[test]
fn methods_are_found_in_the_class_of_the_object() {
    let code = "class Any; method size 0 zero; method again 1 again
        class Box Any; field mut item: ref(Any); field size: int; method size 0 size
        class Crate Box
        fn main
        object Any; load 0; new; 5; object Crate; coerce Any
        load 0; invoke Any 1; print; load 1; invoke Any 1; print; load 1; print
        load 1; cast Box; load 1; new; put 0; load 1; load 1; tuple 2; print
        catch @refused; load 0; cast Box; print; leave; @refused; load 0; cast Crate; stop
        fn zero Any => int; 0; return
        fn size Box => int; prj 1; return
        fn again Any => int; tinvoke Any 0";
    assert_eq!(
        output(code),
        "0 | 5 | Crate(Any(), 5) | Pair(Crate(<cycle>, 5), Crate(<cycle>, 5)) \
         | Fail: uncaught fail: an object of class Any cannot be cast to Crate"
    );
}

#[test]
fn each_handler_takes_only_its_own_kind() {
    let code = "fn main
        1; new; catch @failed; try @raised; 2; new; store 0; call failing 0; leave; leave; stop
        @raised; abort the wrong handler
        @failed; load 0; print
        try @caught; catch @wrong; call raising 0; leave; @wrong; abort the wrong handler
        @caught; 0; new; pop 1; print; print; stop
        fn failing; 3; new; fail
        fn raising; 4; new; make 2 exn; raise";
    assert_eq!(output(&[EXCEPTIONS, code].concat()), "ref 2 | Code {contents = 4} | ref 2");
}

#[test]
fn faults_raise_the_exceptions_that_the_module_declares() {
    let faults = [
        ("1; 0; mod", "Division_by_zero", "DivisionByZero: division by zero"),
        (
            "call endless 0",
            "Stack_overflow",
            "Stack: stack exhausted: the limit is 1 MiB, at call depth 65537",
        ),
        ("array 0 int; 0; aget", "index out of bounds", "InvalidArgument: index out of bounds"),
        (
            "1; array 1 int; -1; 0; aset; 0",
            "index out of bounds",
            "InvalidArgument: index out of bounds",
        ),
        ("\"ab\"; 2; sget", "index out of bounds", "InvalidArgument: index out of bounds"),
        (
            "2; smake; 2; 'c'; sset; 0",
            "index out of bounds",
            "InvalidArgument: index out of bounds",
        ),
        ("-1; 0; amake", "Array.make", "InvalidArgument: no array can have this length"),
        ("-1; smake", "Bytes.create", "InvalidArgument: no string can have this length"),
        (
            "closure id 0; closure id 0; eq",
            "compare: functional value",
            "InvalidArgument: functions cannot be compared",
        ),
        (
            "call ring 0; call ring 0; eq",
            "compare: cyclic value",
            "InvalidArgument: comparing these cyclic values would never end",
        ),
    ];
    let rest = "fn endless => int; call endless 0; return; fn id int => int; return
        data ring 0; | End; | Next mut ring
        fn ring => ring; make 0 ring; make 1 ring; load 0; switch 1 @next, else @end
        @next; load 0; make 1 ring; put 0; @end; return";
    for (code, exception, error) in faults {
        assert_eq!(output(&format!("fn main; {code}; stop; {rest}")), error);
        let caught = format!(
            "{EXCEPTIONS} fn main; try @caught; {code}; stop; @caught; print; stop; {rest}"
        );
        let is_argument = exception.contains([' ', '.']);
        let expected =
            if is_argument { format!("Invalid_argument {exception:?}") } else { exception.into() };
        assert_eq!(output(&caught), expected);
    }
    assert_eq!(output(&format!("fn main => ring; tcall ring 0; {rest}")), "Next (Next <cycle>)");
}
