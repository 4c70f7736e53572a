//! ML programs at the edges of the checker and of the passes, against a library of a few lines.

#![allow(clippy::unwrap_used)]

use etape_ast::{Item, Pattern, Program, Typed};
use etape_codegen::Optimisation;
use etape_lexer::{Diagnostic, Source};
use etape_parser::Language;
use etape_vm::Host;

const STDLIB: &str = r#"
    type 'a ref = { mutable contents : 'a }
    type ('a, 'b, 'c) format = { _run : (bool -> string -> 'c) -> 'a }
    type 'a option = None | Some of 'a
    exception Match_failure of (string * int * int)
    exception Exit
    external ( + ) : int -> int -> int = "wadd"
    external fst : 'a * 'b -> 'a = "fst"
    external print : int -> unit = "print"
"#;

struct Library(Option<Typed>);

impl etape_typeck::Library for Library {
    fn names(&self) -> Vec<&str> {
        self.0.iter().map(|_| "Stdlib").collect()
    }

    fn module(&self, _: usize) -> Typed {
        self.declarations()
    }

    fn declarations(&self) -> Typed {
        self.0.clone().unwrap()
    }
}

fn parse(text: &str) -> Program {
    let source = Source::new("test.ml", text);
    let tokens = etape_parser::lex(Language::Ml.into(), &source).0.unwrap();
    etape_parser::parse(&tokens, &source).0.unwrap()
}

fn check(text: &str) -> (Option<Typed>, Vec<Diagnostic>) {
    let stdlib = etape_typeck::check_module(parse(STDLIB), "Stdlib", &Library(None)).0;
    etape_typeck::check(parse(text), &Library(stdlib))
}

/// The messages, then the output, which must be the same at both levels.
fn outcome(text: &str) -> String {
    let (typed, diagnostics) = check(text);
    let run = |typed, level| match etape_codegen::compile(typed, level, &[]) {
        Ok(module) => {
            let verified = etape_vm::verify(module).unwrap();
            let mut output = Vec::new();
            let host = Host::new(&mut output);
            etape_stack::run(verified.module(), &Default::default(), false, host).unwrap();
            String::from_utf8(output).unwrap()
        }
        Err(refusal) => refusal.message,
    };
    let mut lines: Vec<String> =
        diagnostics.into_iter().map(|diagnostic| diagnostic.message).collect();
    if let Some(typed) = &typed {
        let output = run(typed, Optimisation::Full);
        assert_eq!(output, run(typed, Optimisation::None));
        lines.extend(output.lines().map(str::to_owned));
    }
    lines.join("; ")
}

fn series(count: usize, separator: &str, each: impl Fn(usize) -> String) -> String {
    (0..count).map(each).collect::<Vec<_>>().join(separator)
}

#[track_caller]
fn assert_starts(text: &str, start: &str) {
    let outcome = outcome(text);
    assert!(outcome.starts_with(start), "{outcome}");
}

const ANY_CHARACTER: &str = r"'\000' .. '\255'";
const UNUSED: &str = "this arm is never used: the earlier ones match all that it does";

#[test]
fn a_polymorphic_value_reads_mutable_fields_once() {
    let cell = "let r = { contents = 0 }";
    let read = "let f = let old = r.contents in r.contents <- 1; fun x -> (old, x)";
    let uses = "let () = print (fst (f 1)); print (fst (f true))";
    assert_eq!(outcome(&format!("{cell} {read} {uses}")), "0; 0");
    let matched = "let f = match r with { contents = old } -> r.contents <- 1; fun x -> (old, x)";
    assert_eq!(outcome(&format!("{cell} {matched} let () = print (fst (f 1))")), "0");
    let guarded = "let () = match (r.contents, None), 0 with
        | _ when (r.contents <- 1; false) -> ()
        | p, _ -> print (fst (p : int * int option)); print (fst (p : int * bool option))";
    assert_eq!(outcome(&format!("{cell} {guarded}")), "0; 0");
}

#[test]
fn a_qualified_name_belongs_to_its_module() {
    let variants = "module A = struct type t = X type u = X end module B = struct type t = X end";
    assert_eq!(outcome(&format!("{variants} let v : A.t = A.X")), "");
    assert_eq!(outcome(&format!("{variants} let v : A.t = B.X")), "expected `A.t`, found `B.t`");
    let records =
        "module A = struct type t = { x : int } end module B = struct type t = { x : int } end";
    assert_starts(&format!("{records} let f (v : A.t) = v.B.x"), "expected `B.t`, found `A.t`");
}

#[test]
fn a_named_pattern_of_the_wrong_type_is_an_error() {
    assert_starts("let f (x : int ref) = match x with (Some _ as y) -> 1", "expected a pattern");
}

#[test]
fn a_phantom_parameter_makes_no_cycle() {
    for list in ["[g x; x]", "[x; g x]"] {
        let f = format!("let f (x : 'a) (g : 'a -> 'a p list) = let _ = (x : int list) in {list}");
        assert_eq!(outcome(&format!("type 'a p = int {f}")), "");
    }
}

#[test]
fn abbreviations_that_double() {
    let ty = format!("int{}", " d".repeat(60));
    assert_eq!(outcome(&format!("type 'a d = 'a * 'a let f (x : {ty}) : {ty} = x")), "");
    let chain = series(30, " ", |n| format!("type 'a t{} = 'a t{n} t{n}", n + 1));
    assert_starts(&format!("type 'a t0 = 'a * 'a {chain}"), "the types of this program pass");
}

#[test]
fn unused_arms() {
    for (arms, unused) in [
        ("Some 1, _ -> 0 | _, 2 -> 0 | Some 1, 2 -> 0 | _ -> 0", 1),
        ("Some _, 1 -> 0 | None, 1 -> 0 | _, 1 -> 0 | _ -> 0", 1),
        ("Some (1 | 2), 1 -> 0 | Some 2, 1 -> 0 | Some (2 | 3), 1 -> 0 | _ -> 0", 1),
        ("'a' .. 'z' -> 0 | 'q' | 'r' -> 0 | 'q' | '0' -> 0 | _ -> 0 | 'A' -> 0", 2),
        ("[1] when true -> 0 | [1] -> 0 | _ :: _ -> 0 | [_; _] -> 0 | [] -> 0", 1),
    ] {
        assert_eq!(outcome(&format!("let f = function {arms}")), vec![UNUSED; unused].join("; "));
    }
}

#[test]
fn long_matches() {
    let cases = series(8000, " | ", |n| format!("C{n}"));
    let arms = series(8000, " | ", |n| format!("_, C{n} -> {n}"));
    let text =
        format!("type t = {cases} let f = function {arms} | 0, C5 -> 0 let () = print (f (0, C7))");
    assert_eq!(outcome(&text), format!("{UNUSED}; 7"));
    let names = series(8000, "; ", |n| format!("x{n}"));
    let items = series(8000, "; ", |n| n.to_string());
    let text = format!("let () = match [|{items}|] with [|{names}|] -> print x5 | _ -> ()");
    assert_eq!(outcome(&text), "5");
}

#[test]
fn a_match_may_name_every_character() {
    let f = r"let f = function '\000' .. '\127' -> 1 | '\128' .. '\255' -> 2";
    assert_eq!(outcome(&format!("{f} let () = print (f 'a')")), "1");
}

#[test]
fn a_choice_does_not_copy_a_long_row() {
    let items = series(5000, "; ", |_| "1".to_owned());
    let f = format!("let f = function ({ANY_CHARACTER}, [{items}]) -> 0 | _ -> 1");
    assert_eq!(outcome(&format!("{f} let () = print (f ('a', [{items}]))")), "0");
}

#[test]
fn patterns_have_limits() {
    let ranges = series(6000, "; ", |_| ANY_CHARACTER.to_owned());
    let typed = check(&format!("let _ = function [{ranges}] -> 0 | _ -> 1")).0.unwrap();
    let refusal = etape_codegen::compile(&typed, Optimisation::Full, &[]).unwrap_err();
    assert!(refusal.message.starts_with("compiling the patterns passes the limit"));

    let wide = series(20_000, ", ", |_| "1".to_owned());
    let (typed, warnings) = check(&format!("let f = function {wide} -> 0 | {wide} -> 0 | _ -> 1"));
    assert!(typed.is_some() && warnings[0].message.contains("never used passes the limit"));
}

#[test]
fn long_recursive_groups() {
    let rest = series(10_000, " ", |n| format!("and f{} x = f{n} x", n + 1));
    assert_eq!(outcome(&format!("let rec f0 x = x {rest} let () = print (f10000 1)")), "1");
}

#[test]
fn nested_handlers_take_linear_code() {
    let nest = format!("{}1{}", "try ".repeat(1000), " with Exit -> 2".repeat(1000));
    let text = format!("let () = print ({nest})");
    let module = etape_codegen::compile(&check(&text).0.unwrap(), Optimisation::Full, &[]).unwrap();
    assert!(module.segments[0].code.len() < 50_000);
    assert_eq!(outcome(&text), "1");
}

#[test]
fn captures_have_a_limit() {
    let open = series(3000, "", |n| format!("b (fun x{n} -> "));
    let sum = series(3000, " + ", |n| format!("x{n}"));
    let text = format!("let b f = f 1 let _ = {open}{sum}{}", ")".repeat(3000));
    assert_starts(&text, "the functions pass the limit");
}

#[test]
fn a_group_of_types_holds_only_types() {
    let mut program = Program::default();
    let span = Default::default();
    let stray = program.add_item(Item::Let(Vec::new()), span);
    let group = program.add_item(Item::Types(vec![stray]), span);
    program.body = program.add_expr(etape_ast::Expr::Block(vec![group], None), span);
    assert!(program.validate(&Source::new("", "")).is_err());
}

/// Each table that validation does not hold against the tree is changed, an entry at a time.
#[test]
fn a_damaged_typed_tree_is_compiled_or_refused() {
    let text = "type t = A | B of int * t
        let r = { contents = 1 }
        let (p, q) = (r.contents, None)
        let rec f x y = match x, y with
          | (A, true | B (1, _), true) -> p | B (n, t), false when y -> f t y | _, _ -> 0
        let g = function [|a; _|] -> a | _ -> try fst (1, q) with Exit -> 2
        let () = for i = 0 to f A true do r.contents <- g [|i|] done";
    let typed = check(text).0.unwrap();
    let source = Source::new("", text);
    let attempt = |change: &dyn Fn(&mut Typed)| {
        let mut damaged = typed.clone();
        change(&mut damaged);
        if damaged.validate(&source).is_ok() {
            let module = etape_codegen::compile(&damaged, Optimisation::Full, &[]);
            drop((damaged.signature(), module.map(etape_vm::verify)));
        }
    };
    let exprs = typed.meanings.len();
    let patterns = typed.pattern_types.len();
    for ty in (0..typed.types.len() as u32).map(etape_ast::TypeId) {
        for at in 0..exprs {
            attempt(&|damaged| damaged.expr_types[at] = ty);
        }
        for at in 0..patterns {
            attempt(&|damaged| damaged.pattern_types[at] = ty);
        }
    }
    let is_variable = |&it: &_| matches!(typed.program[it], Pattern::Variable(_));
    for meaning in typed.program.patterns().filter(is_variable).map(etape_ast::Meaning::Variable) {
        for at in 0..exprs {
            attempt(&|damaged| damaged.meanings[at] = meaning);
        }
        for at in 0..patterns {
            attempt(&|damaged| damaged.pattern_meanings[at] = meaning);
        }
    }
}
