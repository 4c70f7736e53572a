//! Texts that are written differently and mean the same, and near misses.

use etape_parser::Language::{Imp, Ml};

use crate::{refusal, shape};

#[test]
fn comments_do_not_hide_a_declaration_or_feign_one() {
    let pairs = [
        ("(let(* a *)x = 1); skip", "(let x = 1); skip"),
        ("((* a (* b *) (**) *) let x = 1); skip", "(let x = 1); skip"),
        ("(procedure(* a *)f() = skip); f()", "(procedure f() = skip); f()"),
        ("skip; ((*(* a *)let *)skip)", "skip; (skip)"),
    ];
    for (commented, plain) in pairs {
        assert_eq!(shape(Imp, commented), shape(Imp, plain));
    }
    shape(Imp, "(letter := 1); (let' := 2)");
}

#[test]
fn ml_is_read_as_ocaml_reads_it() {
    let pairs = [
        ("- (-1.5)", "1.5"),
        ("- - -1", "-1"),
        ("-. - -1", "-. (+1)"),
        ("(* ''\"' *) \" *) 1", "1"),
    ];
    for (text, same) in pairs {
        assert_eq!(shape(Ml, text), shape(Ml, same), "{text}");
    }
    assert_eq!(refusal(Ml, "f 1.0g"), "1:3: `1.0g` is not a number");
    assert_eq!(refusal(Ml, r#""\u{0000041}""#), r"1:2: the escape `\u{0000041}` is out of range");
}
