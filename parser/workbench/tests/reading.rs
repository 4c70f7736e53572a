//! Pasted text reads as what was typed, and nothing that is written is passed over in silence.

#![allow(clippy::unwrap_used)]

use etape_lexer::{Diagnostic, LineIndex, Source};
use etape_workbench::attributes::AttributeGrammar;
use etape_workbench::pushdown::Pushdown;
use etape_workbench::regex::Expression;
use etape_workbench::{Method, Notation, Verdict, Written, parse};

/// The working, or an error as its line, what it points at, and its message.
fn answer(name: &str, text: &str, word: &str) -> Result<String, String> {
    let source = Source::new(name, text);
    let word = Source::new("w", word);
    let shown = |within: &Source, error: &Diagnostic| {
        let place = error.span().unwrap_or_default();
        let line = LineIndex::new(&within.text).position(place.start).line;
        format!("{line} [{}] {}", &within.text[place.range()], error.message)
    };
    let conclude = |verdict: Verdict, within| match verdict.refusal {
        Some(error) => Err(shown(within, &error)),
        None => Ok(verdict.report.json()),
    };
    match name {
        "g.ag" => {
            let grammar = AttributeGrammar::read(text).map_err(|error| shown(&source, &error))?;
            conclude(grammar.evaluate(&word, true).map_err(|error| shown(&word, &error))?, &source)
        }
        "g.pda" => {
            let automaton = Pushdown::read(text).map_err(|error| shown(&source, &error))?;
            conclude(automaton.run(&word, None).map_err(|error| shown(&word, &error))?, &word)
        }
        "regex" => {
            let expression =
                Expression::read(text, false).map_err(|error| shown(&source, &error))?;
            let (report, is_match) = expression.matches(&word.text);
            if is_match { Ok(report.json()) } else { Err("no match".to_owned()) }
        }
        _ => {
            let written = Written::read(&source, Notation::of(&source))
                .map_err(|errors| shown(&source, &errors[0]))?;
            let cfg = written.context_free().map_err(|error| shown(&source, &error))?;
            let verdict = parse(cfg, Method::Lalr1, &word, true);
            conclude(verdict.map_err(|error| shown(&source, &error))?, &word)
        }
    }
}

const CLEAN: [(&str, &str, &str); 7] = [
    ("g.cfg", "# c\nE -> T E'\nE' -> - T E' | ε\nT -> '*' | \"fi\"\n", "* - fi"),
    ("g", "# c\nS -> a S\n | '-' .\n", "a -"),
    (
        "g",
        "%left '-'\n%left '*' // c\n%%\ne : e '-' e | e '*' e | \"n\" | '(' o ;\no : ε ;\n",
        "n - n * n",
    ),
    (
        "g.ag",
        "token n = [0-9]+|x*y\nsynthesised v of E\nL -> E o { print(text(E.v) + \"a b\") }\n\
         E -> E1 '-' n {\n E.v = E1.v - n.val * 2\n}\nE -> n { E.v = n.val }\no -> ε\n",
        "9 - 3",
    ),
    ("g.pda", "start p Z\np - Z -> p Z Z\np '*' Z -> p ε\np ε Z -> p ε\n", "- *"),
    ("g.pda", "start p Z\np ε Z -> p ε\n", "ε"),
    ("regex", "([a-z] | \"* \" | ε)* - \\*", "q* -*"),
];

#[test]
fn pasted_text_gives_the_clean_answer() {
    let changes = [
        (" ", "\u{a0}"),
        (" ", "\u{2009}"),
        (" ", "\u{200b} \u{feff}"),
        ("E", "E\u{ad}"),
        ("-", "−"),
        ("-", "–"),
        ("*", "∗"),
        ("->", "→"),
        ("->", "−→"),
        ("->", "\u{f0e0}"),
        ("|", "∣"),
        ("ε", "ϵ"),
        ("'", "’"),
        ("\"", "”"),
        ("fi", "ﬁ"),
        ("S", "𝑆"),
        ("\n", "\r\n"),
        ("\n", "\r"),
        ("\n", "\u{2028}"),
        ("\n", "\n\u{200b}\n"),
    ];
    for (name, text, word) in CLEAN {
        let expected = Ok(answer(name, text, word).unwrap());
        for (typed, pasted) in changes {
            let changed = text.replace(typed, pasted);
            assert_eq!(answer(name, &changed, word), expected, "{changed:?}");
            let changed = word.replace(typed, pasted);
            assert_eq!(answer(name, text, &changed), expected, "{text} {changed:?}");
        }
    }
}

#[test]
fn an_error_points_into_the_written_text_and_names_the_character() {
    for (name, text, word, start, part) in [
        ("g.cfg", "S\u{a0}→\u{200b} a\rT ⇒ b", "", "2 [T ⇒ b]", "U+21D2"),
        ("g.cfg", "S → a\r\n\r\nT -> a ∣ b | c", "", "3 [∣]", "U+2223"),
        ("g.cfg", "S -> '-' | ‘−’", "", "1 [‘−’]", "U+2212"),
        ("g.cfg", "S -> a | \u{f065}", "", "1 [\u{f065}]", "U+F065"),
        ("g.cfg", "S −> a\rﬁ\u{a0}S -> a", "", "2 [ﬁ\u{a0}S]", "not context-free"),
        ("g.cfg", "S -> a - a", "a\u{a0}−\u{200b}×", "1 [×]", "U+00D7"),
        ("g.cfg", "S -> a - a", "a\u{a0}−\u{200b}−", "1 [−]", "found `-`"),
        ("g.cfg", "S -> f", "ﬁ", "1 [ﬁ]", "`i` is not a terminal"),
        ("g.y", "%%\rs : a\rt → b ;", "", "3 [→]", "U+2192"),
        ("g.y", "%%\rs : 'a ;\rt : 'b' ;", "", "2 [']", "not closed"),
        ("g.ag", "S → a {\r print(1 − 1 ≤ 2) }", "a", "2 [≤]", "U+2264"),
        ("g.ag", "S −> a {\r\u{a0}print(1 / (1 − 1)) }", "a", "2 [print(1 / (1 − 1))]", "zero"),
        ("g.ag", "#\u{a0}\rtoken n = a∗∣∗\rS -> n", "a", "2 [∗]", "cannot stand here"),
        ("g.pda", "start\u{a0}p Z\rp a Z ⊢ p", "", "2 [p a Z ⊢ p]", "U+22A2"),
        ("regex", "a∗·b", "", "1 [·]", "U+00B7"),
    ] {
        let error = answer(name, text, word).unwrap_err();
        assert!(error.starts_with(start) && error.contains(part), "{text:?}: {error}");
    }
}

#[test]
fn a_character_that_is_given_by_its_code_is_itself() {
    assert!(answer("regex", r"\u2212[\u2000-\u200f]", "−\u{200b}").is_ok());
    assert!(answer("regex", r"\u2212", "-").is_err());
    assert!(answer("g.ag", "token m = \\u2212\nS -> m", "−").is_ok());
    assert!(answer("regex", "a*", "ε").is_ok() && answer("regex", "a+", "ε").is_err());
}

#[test]
fn a_string_may_hold_curly_quotes() {
    assert!(answer("g.ag", r#"S -> a { print("say “a”") }"#, "a").unwrap().contains("say “a”"));
    assert!(answer("g.y", "%%\ns : a { f(\"“\"); } | b { f(\"”\"); } ;", "b").is_ok());
}

#[test]
fn nothing_is_passed_over() {
    for (name, text, part) in [
        ("g.y", "%%\ns : 0 s 1 | x ;", "only in quotes"),
        ("g.y", "%%\ns : x ;\nt y ;", "expected a rule"),
        ("g.y", "%%\ns : x %dprec 1 ;", "not supported"),
        ("g.y", "%%\ns : x ;\n%left x;", "`%left` is not supported"),
        ("g.y", "%%\ns : '' ;", "hold nothing"),
        ("g.y", "%left '+';\n%%\ne : e ';' e | n ;", "1 conflict"),
        ("g.ag", "S -> a { print(1) } | b { print(2) }", "a line of its own"),
        ("g.ag", "token n = a\ntoken n = b\nS -> n", "defined twice"),
        ("g.pda", "start p Z\np a Z -> p ε | q Z", "a line of its own"),
        ("g.pda", "start p Z\nstart q Z", "a start already"),
        ("regex", r"\x+1", "means nothing"),
    ] {
        let error = answer(name, text, "").unwrap_err();
        assert!(error.contains(part), "{text:?}: {error}");
    }
}

#[test]
fn maps_are_equal_in_any_order() {
    let text = "S -> a { print(put(put(map(), 1, 1), 2, 2) == put(put(map(), 2, 2), 1, 1)) }";
    assert!(answer("g.ag", text, "a").unwrap().contains(r#""output":["true"]"#));
}
