//! The views of the semantics on what goes wrong. The manual shows them on what goes right.

use etape::{Host, Language, Repl, RunOptions};

use crate::shell::Shell;

#[test]
fn each_err_case_says_what_is_wrong() {
    let programs = [
        "print(x)",
        "print(1 + true)",
        "print(Fst(1))",
        "print(!1)",
        "let x = 1; x := 2",
        "while 0 do skip",
        "f(1)",
        "(procedure f() = skip); f(1)",
        "goto a",
    ];
    let objects = [
        "new Object().f",
        "new Object().m()",
        "class A extends A = () new A()",
        "new Object(new Object())",
    ];
    let mut shell = Shell::with_files(&[]);
    for (name, text) in
        programs.map(|it| ("p.imp", it)).into_iter().chain(objects.map(|it| ("p.obj", it)))
    {
        shell.write(name, text.as_bytes());
        shell.etape(&format!("eval {name} --unchecked"));
    }
    insta::assert_snapshot!(shell.record);
}

#[test]
fn derivations_that_fail_are_cut_or_hold_awkward_text() {
    let mut shell = Shell::with_files(&[
        ("loop.imp", "while true do skip"),
        ("caught.imp", "catch((fail; skip), print(1 / 0))"),
        ("unknown.lam", "let f = λx.x in f y"),
        ("a_b.expr", "let a_b = 1 in (* {%} *) a_b"),
        (
            "p.obj",
            "class A extends Object = (var f : Object method m(x : A) : Object = x.f := this; x.f)\nnew A(new Object()).m(new A(new Object()))",
        ),
    ]);
    shell.etape(
        "eval loop.imp --derivation --rules 5 --fuel 100
         eval caught.imp --derivation
         types unknown.lam --derivation
         eval a_b.expr --derivation --format latex
         types p.obj --derivation
         eval p.obj --derivation
         eval loop.imp --call-by name
         run loop.imp --machine stack --fuel 100",
    );
    insta::assert_snapshot!(shell.record);
}

#[test]
fn each_fault_of_bytecode_is_refused_or_stops_the_stack_machine() {
    let mut shell = Shell::with_files(&[]);
    let faults = [
        "goto 9",
        "build 1\nadd",
        "build 1\nfst",
        "build true\nread",
        "call f 0\nstop\nsegment f(int)\nreturn",
        "load 2",
    ];
    for text in faults {
        shell.write("p.asm", text.as_bytes());
        shell.etape("run p.asm\nrun p.asm --unverified");
    }
    for text in [
        "call g 0",
        "jump 1",
        "goto there",
        "load 0",
        "add 3",
        "build \"a",
        "a: a: stop",
        "segment f(integer)",
    ] {
        shell.write("p.asm", text.as_bytes());
        shell.etape("run p.asm");
    }
    insta::assert_snapshot!(shell.record);
}

#[test]
fn a_toplevel_keeps_its_state_through_errors() {
    let ml = [
        "let r = print_string \"once\\n\"; ref [];;",
        "r := [fun x -> x + 1];;",
        "let lost = r := (fun x -> x * 2) :: !r; failwith \"stop\";;",
        "lost;;",
        "let ) = 1;;",
        "type t = A | B of { x : int };;",
        "type t = A | B of float * string exception E of t;;",
        "let rec f = function [] -> A | g :: _ -> B (float (g 5), \"\\n\") and n = -1;;",
        "f !r, Some n, [|'a'|], Hashtbl.create 1, [];;",
        "module M = struct let x = 0.1 +. 0.2 end;;",
        "M.x;;",
        "raise (E A);;",
    ];
    let lam =
        ["let id = λx.x", "id 1 / 0", "let id2 = id id;;", "let y = 2 in id2 y", "y", "id2 true"];
    let mut record = String::new();
    for (language, phrases) in [(Language::Ml, &ml[..]), (Language::Lam, &lam[..])] {
        let mut repl = Repl::new(language, RunOptions::default()).unwrap();
        for phrase in phrases {
            assert!(repl.is_complete(phrase) && !repl.is_complete("let x ="));
            let mut output = Vec::new();
            let answer = repl
                .run(phrase, Host::new(&mut output))
                .map_or_else(|failure| format!("{failure}\n"), |answer| answer.text);
            record += &format!("# {phrase}\n{}{answer}", String::from_utf8(output).unwrap());
        }
    }
    insta::assert_snapshot!(record);
}

#[test]
fn a_large_derivation_is_set_in_parts() {
    let mut shell = Shell::with_files(&[("p.imp", "while !output < 9 do output := !output + 1")]);
    let latex = shell.etape("eval p.imp --derivation --format latex");
    let pages = latex.matches("\\begin{page}").count();
    assert!(pages > 1);
    for part in 1..pages {
        assert_eq!(latex.matches(&format!("\\mathcal{{D}}_{{{part}}}")).count(), 2);
    }
}

/// As OCaml 4.13's toplevel prints them.
#[test]
fn the_toplevel_shows_unnamed_values_and_weak_types() {
    let output =
        Shell::with_files(&[]).piped("repl", b"let _ = 1 + 2;;\nref [];;\nList.rev [];;\n");
    assert_eq!(
        crate::shell::printed(&output),
        "- : int = 3\n- : '_weak1 list ref = {contents = []}\n- : 'a list = []\n"
    );
}

#[test]
fn dynamic_binding_has_no_closures() {
    let mut shell = Shell::with_files(&[("p.lam", "let f = λx.x in f quote(1)")]);
    for (call_by, binding) in [("value", "x ↦ quote(1)"), ("name", "f ↦ λx.x")] {
        let tree =
            shell.etape(&format!("eval p.lam --binding dynamic --call-by {call_by} --derivation"));
        assert!(tree.contains(binding) && !tree.contains(")["), "{tree}");
    }
    assert!(shell.etape("eval p.lam --derivation").contains("(λx.x)[∅]"));
}

#[test]
fn variables_with_no_space_between_them_are_named() {
    let mut shell = Shell::with_files(&[]);
    for (term, mend) in [
        ("λx.xx", "`x x`"),
        ("λa.λb.a(ba')", "`b a'`"),
        ("let id = λx.x in idid", "`id id`"),
        ("λxy.xy", "`λx y.`"),
        ("λab.a", "`λa b.`"),
    ] {
        shell.write("p.lam", term.as_bytes());
        for command in ["lambda reduce", "lambda indices", "eval", "run", "types"] {
            assert!(shell.etape(&format!("{command} p.lam")).contains(mend), "{command} {term}");
        }
        let toplevel = crate::shell::printed(&shell.piped("repl --lang lam", term.as_bytes()));
        assert!(toplevel.contains(mend), "{toplevel}");
    }
    for term in ["λx.λxx.xx x", "λx.max x", "λxs.λacc.fold acc xs", "λx.x1 y"] {
        shell.write("p.lam", term.as_bytes());
        assert!(!shell.etape("lambda indices p.lam").contains("warning"), "{term}");
    }
}
