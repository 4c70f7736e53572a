//! Sources that come from a PDF, a word processor or another system.

use etape_parser::Language::{self, Expr, Imp, Lam, Ml, Obj};

use crate::{refusal, shape};

#[test]
fn a_course_language_reads_what_was_typed() {
    let programs = [
        (Expr, "(* a *)\nlet fib' = 12 in fib' * 2 - 1"),
        (Lam, "(* a *)\nlet fib' = λx. x - 12 in fib' (2 * 3)"),
        (Imp, "(* a *)\n(let fib' = ref 12); fib' := !fib' * 2 - 1"),
        (Obj, "(* a *)\nclass C extends Object = (var fib' : C) new C(fail).fib'"),
    ];
    let changes = [
        (" ", "\u{a0}"),
        (" ", "\u{2003}"),
        (" ", "\u{200b} \u{feff}"),
        ("e", "\u{200d}e\u{ad}"),
        ("12", "1\u{200b}2"),
        ("-", "−"),
        ("-", "–"),
        ("*", "∗"),
        ("'", "’"),
        ("fi", "ﬁ"),
        ("λ", "𝜆"),
        ("\n", "\r\n"),
        ("\n", "\r"),
    ];
    for (language, clean) in programs {
        for (typed, pasted) in changes {
            for text in [clean.replace(typed, pasted), clean.replacen(typed, pasted, 1)] {
                assert_eq!(shape(language, &text), shape(language, clean), "{text:?}");
            }
        }
    }
}

#[test]
fn errors_stand_in_the_pasted_text() {
    assert_eq!(refusal(Expr, "ﬃ\u{200b}\u{a0}$"), "1:4: unexpected character `$`");
    for &language in Language::ALL {
        for end in ["\n", "\r\n", "\r"] {
            let text = format!("(* a{end}*){end}x \u{1}");
            assert_eq!(refusal(language, &text), "3:3: unexpected character U+0001");
        }
    }
}

#[test]
fn the_rest_is_refused_with_what_to_type() {
    let cases = [
        (Ml, "1\u{a0}+ 2", "U+00A0, a no-break space: type a plain space"),
        (Ml, "1\u{200b}", "U+200B, an invisible mark: delete it"),
        (Ml, "1− 2", "`−` (U+2212), a minus sign: type `-`"),
        (Ml, "(∗ a ∗)", "`∗` (U+2217), an asterisk operator: type `*`"),
        (Ml, "x→ x", "`→` (U+2192), an arrow: type `->`"),
        (Ml, "f“a”", "`“` (U+201C), a typographic quote: type `\"`"),
        (Ml, " ‘a’", "`‘` (U+2018), a curly quote: type `'`"),
        (Ml, " ﬁb", "`ﬁ` (U+FB01), a ligature: type `fi`"),
        (Expr, "2× 3", "`×` (U+00D7), a multiplication sign: type `*`"),
        (Lam, "x→ x", "`→` (U+2192), an arrow; a function is written `λx.e`"),
        (Imp, "x← 1", "`←` (U+2190), an arrow; assignment is written `:=`"),
    ];
    for (language, text, message) in cases {
        assert_eq!(refusal(language, text), format!("1:2: unexpected character {message}"));
    }
    assert!(refusal(Ml, "\"a”").ends_with("a typographic quote, does not close it: type `\"`"));
}

#[test]
fn line_ends_in_the_constants_of_ml_are_line_feeds() {
    let clean = "(\"a\nb\\\n c\", {|a\nb|}, '\n')";
    for end in ["\r\n", "\r"] {
        assert_eq!(shape(Ml, &clean.replace('\n', end)), shape(Ml, clean));
    }
    assert_ne!(shape(Ml, "\"\u{a0}\""), shape(Ml, "\" \""));
}
