//! Heaps as text.

#![allow(clippy::unwrap_used)]

use etape_gc::CollectorKind;
use etape_gc::trace::trace;

/// The text at fault, and the message.
fn refusal(text: &str) -> (&str, String) {
    let error = trace(text, CollectorKind::default()).unwrap_err();
    (&text[error.place], error.message)
}

#[test]
fn pasted_text_gives_the_clean_trace() {
    let clean = "# a \"heap\nfirst: x' \"a\"\nx': nil\nroot r = first\nto-space 9\nr.f1 := nil\n";
    let changes = [
        (" ", "\u{A0}"),
        (" ", "\u{200B}\u{2009}\u{2060}"),
        ("\n", "\u{200B}\n\u{FEFF}"),
        ("oo", "o\u{AD}o"),
        (":=", ":\u{200B}="),
        (":=", "≔"),
        ("-", "−"),
        ("'", "’"),
        ("\"a\"", "“a”"),
        ("fi", "ﬁ"),
        ("\n", "\r\n"),
        ("\n", "\r"),
        ("\n", "\u{2028}"),
    ];
    let collector = CollectorKind::default();
    let expected = trace(clean, collector).unwrap();
    for (plain, pasted) in changes {
        assert_eq!(trace(&clean.replace(plain, pasted), collector).unwrap(), expected, "{pasted}");
    }
}

#[test]
fn a_character_that_would_need_a_guess_is_named() {
    for (text, place, name) in [
        ("a:\u{A0}nil\rr ← a", "←", "`←` (U+2190)"),
        ("a: \"b”", "\"b”", "`”` (U+201D)"),
        ("a: «b»", "«b»", "`«` (U+00AB)"),
    ] {
        let refusal = refusal(text);
        assert!(refusal.0 == place && refusal.1.contains(name), "{refusal:?}");
    }
}

#[test]
fn each_limit_is_named() {
    let ring = String::from_iter((0..40).map(|cell| format!("{cell}: {}\n", (cell + 1) % 40)));
    let refused = [
        (ring + "root r = 0\n" + &"collect\n".repeat(50), "the limit of 2000 steps"),
        ("collect\n".repeat(101), "100 lines"),
        (format!("a:{}", " nil".repeat(17)), "16 fields"),
        (format!("a: \"{}\"", "x".repeat(100)), "100 characters"),
        (format!("{}: nil", u64::MAX), "at most 4294967295"),
    ];
    for (text, limit) in refused {
        assert!(refusal(&text).1.contains(limit), "{limit}");
    }
}

#[test]
fn a_gap_between_addresses_costs_nothing() {
    let text = "addresses words\n1: nil\nroot r = 1\ncollect\n4000000000: nil\ncollect\ncollect";
    CollectorKind::ALL.iter().for_each(|&collector| drop(trace(text, collector).unwrap()));
}

/// `trace` is safe, so no script may lead a collector to a stale address.
#[test]
fn any_script_is_traced_or_refused() {
    for seed in 0..300 {
        let mut random = fastrand::Rng::with_seed(seed);
        let collector = CollectorKind::ALL[seed as usize % CollectorKind::ALL.len()];
        let mut text = "0: nil nil\nroot r = 0\nroot s = nil\n".to_owned();
        for cell in 1..25 {
            let [a, b] = [(); 2].map(|()| match random.u8(..6) {
                0 => "nil".to_owned(),
                1 => "r".to_owned(),
                2 => "\"d\"".to_owned(),
                _ => (cell - 1 - random.u32(..cell.min(6))).to_string(),
            });
            let line = match random.u8(..10) {
                0..4 => format!("{cell}: {a} {b}\ns := {cell}\n"),
                4 => format!("{cell}: free 2\n"),
                5 => format!("r := {a}\n"),
                6 | 7 => format!("{a}.f{} := {b}\n", random.u8(1..3)),
                8 => "collect minor\n".to_owned(),
                _ => "collect\n".to_owned(),
            };
            if trace(&format!("{text}{line}"), collector).is_ok() {
                text += &line;
            }
        }
    }
}
