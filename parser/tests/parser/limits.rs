use etape_parser::Language::{Expr, Imp, Java, Lam, Ml};

use crate::{read, refusal};

#[test]
fn long_input_is_read() {
    let inputs = [
        (Imp, "x := 1;", "skip", ""),
        (Imp, "if b then skip else ", "skip", ""),
        (Expr, "let x = 1 in ", "x", ""),
        (Expr, "if b then 1 else ", "2", ""),
        (Expr, "1 + ", "1", ""),
        (Expr, "(1 + ", "1", ")"),
        (Lam, "let x = 1 in ", "x", ""),
        (Ml, "let x = 1 in ", "x", ""),
        (Ml, "if b then 1 else ", "2", ""),
        (Ml, "1 :: ", "[]", ""),
        (Ml, "- ", "x", ""),
    ];
    for (language, before, middle, after) in inputs {
        let text = before.repeat(100_000) + middle + &after.repeat(100_000);
        assert!(read(language, &text).is_ok(), "{before}");
    }
    assert!(read(Ml, &format!("[{}]", "1;".repeat(50_000))).is_ok());
}

#[test]
fn all_nesting_has_a_limit() {
    for (language, before, after) in
        [(Expr, "-", ""), (Ml, "- ", ""), (Ml, "[", "]"), (Expr, "", "+x")]
    {
        let text = before.repeat(250_001) + "x" + &after.repeat(250_001);
        assert!(
            refusal(language, &text).ends_with(": the nesting passes the limit of 250000 levels")
        );
    }
}

#[test]
fn the_surface_has_the_same_limit() {
    let nested = |depth| format!("class A {{ int x = {}1; }}", "~".repeat(depth));
    assert!(read(Java, &nested(100_000)).is_ok());
    let message = refusal(Java, &nested(250_001));
    assert!(message.ends_with(": the nesting passes the limit of 250000 levels"));
}

#[test]
fn a_sequence_is_no_nesting() {
    assert!(read(Imp, &"skip;".repeat(260_000)).is_ok());
    assert!(read(Ml, &format!("{}[{}]", "x;".repeat(260_000), "1;".repeat(260_000))).is_ok());
}

#[test]
fn errors_in_constants_are_bounded() {
    let errors = read(Ml, &format!("[{}]", "1a;".repeat(1000))).unwrap_err();
    assert_eq!(errors.len(), 20);
    assert_eq!(errors[19].notes, ["more errors follow"]);
}
