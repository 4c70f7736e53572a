//! What the verifier refuses, and how it says so.

use etape_vm::bytecode::{ClassId, DataId, Module, Place, Type, TypeId};
use etape_vm::verify;

use crate::builder::{EXCEPTIONS, LIST, module};

fn report(declarations: &str, programs: &[&str]) -> String {
    let reports =
        programs.iter().map(|code| match verify(module(&[declarations, code].concat())) {
            Ok(_) => panic!("accepted: {code}"),
            Err(error) => format!("{code}\n=> {error}\n"),
        });
    Vec::from_iter(reports).join("\n")
}

#[test]
fn stacks_and_jumps() {
    insta::assert_snapshot!(report(
        "",
        &[
            "fn main; pop 1; stop",
            "fn main; 1; load 1; stop",
            "fn main; 1; store 0; stop",
            "fn main; 1; slide 4294967295; stop",
            "fn main; 1; true; store 0; stop",
            "fn main; 1; true; add; stop",
            "fn main; 1; branch @end; @end; stop",
            "fn main; goto 7",
            "fn main; 1",
            "fn main; true; branch @end; 1; @end; stop",
            "fn main; @again; 1; goto @again",
            "fn main => int; true; return",
            "fn main; 4611686018427387904; stop",
            "fn main; 1;1;1;1;1;1;1;1;1;1;1;1;1;1;1; not; stop",
        ]
    ));
}

#[test]
fn values() {
    insta::assert_snapshot!(report(
        LIST,
        &[
            "fn main; 1; fst; stop",
            "fn main; 1; 2; 3; tuple 3; snd; stop",
            "fn main; 1; 2; tuple 2; prj 2; stop",
            "fn main; 1; 2; tuple 2; 3; put 0; stop",
            "fn main; true; read; stop",
            "fn main; true; 1; new; write; stop",
            "fn main; 1; 1.0; eq; stop",
            "fn main; 1; 0; aget; stop",
            "fn main; 1; array 4294967295 int; stop",
            "fn main; make 0 list(int); prj 0; stop",
            "fn main; true; make 0 list(int); make 1 list(int); stop",
            "fn main; make 2 list(int); stop",
            "fn main; make 0 list('0); stop",
            "fn main; make 0 list(int); switch 0 @end; @end; stop",
            "fn main; make 0 list(int); switch 0 @end, 1 @end; @end; stop",
            "fn main; make 0 list(int); switch 2 @end, else @end; @end; stop",
            "fn main; 1; switch 2 @end, 1 @end, else @end; @end; stop",
            "fn main; 1.0; switch else @end; @end; stop",
        ]
    ));
}

#[test]
fn calls_and_handlers() {
    insta::assert_snapshot!(report(
        EXCEPTIONS,
        &[
            "fn main; call 9 0; stop",
            "fn main; 1; call f 1; stop; fn f int, int; return",
            "fn main => int; tcall f 0; fn f; return",
            "fn main; closure f 0; stop; fn f int; return",
            "fn main; 1; closure f 1; stop; fn f int => int; return",
            "fn main; 1; 2; closure f 0; apply 2; stop; fn f int => int; return",
            "fn main; true; closure f 0; apply 1; stop; fn f int => int; return",
            "fn main; closure f 0; apply 0; stop; fn f int => int; return",
            "fn main; 1; raise",
            "fn main; leave; stop",
            "fn main; catch @h; return; @h; stop",
            "fn main; try @h; tcall main 0; @h; stop",
            "fn main; 1; catch @h; new; stop; @h; stop",
            "fn main; catch @h; @h; stop",
        ]
    ));
}

#[test]
fn declarations() {
    insta::assert_snapshot!(report(
        "",
        &[
            "data t 0",
            "fn main int; stop",
            "fn main",
            "fn main; stop; fn main; stop",
            "fn main; try @h; @h; stop",
            "data exn 1; fn main; stop",
            "data t 1; | C '1; fn main; stop",
            "data t 1; | C t; fn main; stop",
            "data t 0; | C; | C; fn main; stop",
            "data t 4294967295; fn main; stop",
            "class A B; class B; fn main; stop",
            "class A; method m 0 main; fn main; stop",
            "class A; method m 0 f; class B A; fn main; stop; fn f B; return",
            "class A; method m 1 f; fn main; stop; fn f A; return",
            "class A; method m 0 f; class B A; method m 0 g; fn main; stop; fn f A; return; fn g B, int; return",
            "class A; method m 0 f; class B A; method m 1 f; fn main; stop; fn f A; return",
            "class A; fn main; object A; invoke A 0; stop",
            "class A; class B A; method m 0 f; fn main; object A; invoke B 0; stop; fn f A; return",
            "class A; fn main; 1; cast A; stop",
        ]
    ));
}

#[test]
fn tables_that_no_text_describes() {
    let with = |change: fn(&mut Module)| {
        let mut module = module("fn main => int; 1; return");
        change(&mut module);
        assert!(module.diff_text(true).contains("return"));
        verify(module).unwrap_err().to_string()
    };
    let messages = [
        with(|m| m.types.push(Type::Int)),
        with(|m| m.types[0] = Type::Ref(TypeId(0))),
        with(|m| m.types[0] = Type::Object(ClassId(3))),
        with(|m| m.types.push(Type::Case(TypeId(0), 0))),
        with(|m| m.types.clear()),
        with(|m| m.exceptions = Some(DataId(0))),
        with(|m| m.segments[0].places.clear()),
    ];
    assert_eq!(
        messages,
        [
            "type number 1 repeats type number 0",
            "type number 0 is made of type number 0, which does not come before it",
            "type number 0 refers to class number 3, which does not exist",
            "type number 1 refers to a constructor of a type that has none",
            "segment `main` refers to type number 0, which does not exist",
            "the module refers to data type number 0, which does not exist",
            "segment `main` has 2 instructions but 0 places",
        ]
    );
}

#[test]
fn an_error_has_the_place_of_its_instruction() {
    let place = |code| verify(module(code)).unwrap_err().place();
    assert_eq!(place("fn main; 1; not; stop"), Some(Place { start: 2, end: 3 }));
    assert_eq!(place("fn main int; stop"), None);
}

#[test]
fn subtyping_goes_only_through_places_that_are_read() {
    let declarations = "class A; class B A; class C A
        data phantom 1; | Phantom
        data cell 1; | Cell mut '0
        data source 1; | Source int -> '0
        data sink 1; | Sink '0 -> int
        data far 2; | Far '0, near('1, '0); data near 2; | Near far('1, '0), list(cell('0))
        fn main; stop";
    let holds = |lower: &str, upper: &str| {
        verify(module(&format!("{LIST}{declarations}; fn f {lower} => {upper}; return"))).is_ok()
    };
    let pattern_holds =
        |pattern: &str| holds(&pattern.replace('_', "B"), &pattern.replace('_', "A"));
    for pattern in
        ["_", "_ * int", "int -> _", "list(list(_))", "phantom(_)", "source(_)", "far(_, A)"]
    {
        assert!(pattern_holds(pattern), "{pattern}");
    }
    for pattern in
        ["ref(_)", "array(_)", "_ -> int", "cell(_)", "sink(_)", "far(A, _)", "near(_, A)"]
    {
        assert!(!pattern_holds(pattern), "{pattern}");
    }
    assert!(holds("never", "ref(int)") && !holds("int", "never"));
    assert!(!holds("A", "B") && !holds("B", "C") && !holds("char", "int"));
}
