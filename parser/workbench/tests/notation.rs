//! What a textbook writes gets the reading that it means, or a warning that names the mend.

#![allow(clippy::unwrap_used)]

use etape_lexer::{Diagnostic, Source};
use etape_workbench::attributes::AttributeGrammar;
use etape_workbench::pushdown::Pushdown;
use etape_workbench::regex::Expression;
use etape_workbench::{Method, Notation, Operation, Written, analyse, parse, transform};

fn read(text: &str, notation: Notation) -> Written {
    Written::read(&Source::new("g", text), notation).unwrap()
}

/// The first warning must point at `place`, and hold `words` in its message or hints.
#[track_caller]
fn warns(text: &str, warnings: &[Diagnostic], place: &str, words: &str) {
    let warning = warnings.first().unwrap_or_else(|| panic!("no warning for {text:?}"));
    let said = format!("{} {}", warning.message, warning.hints.join(" "));
    assert_eq!(&text[warning.span().unwrap().range()], place, "{text:?}: {said}");
    assert!(said.contains(words), "{text:?}: {said}");
}

#[test]
fn signs_that_touch_a_nonterminal_are_symbols() {
    for (glued, spaced) in [
        ("E -> E+T | T\nT -> (E) | n", "E -> E + T | T\nT -> ( E ) | n"),
        ("Z -> S$\nS -> go", "Z -> S $\nS -> go"),
        (
            "Plan -> Step; Plan | ε\nStep -> do(Plan);",
            "Plan -> Step ; Plan | ε\nStep -> do ( Plan ) ;",
        ),
        ("<s> ::= <s>-<n> | <n>\n<n> ::= x:=<s>", "<s> ::= <s> - <n> | <n>\n<n> ::= x := <s>"),
        ("a-list -> (a-list), x | ε", "a-list -> ( a-list ) , x | ε"),
    ] {
        let [glued, spaced] = [glued, spaced].map(|text| read(text, Notation::Cfg));
        assert_eq!(analyse(&glued).json(), analyse(&spaced).json());
        assert_eq!(glued.warnings(), []);
    }
    let [glued, spaced] =
        ["S -> (S) | x .", "S -> ( S ) | x ."].map(|text| read(text, Notation::Grammophone));
    assert_eq!(analyse(&glued).json(), analyse(&spaced).json());
}

#[test]
fn a_terminal_that_holds_a_nonterminal_is_printed_in_quotes() {
    let text = "list -> '(list)' list | x";
    let written = read(text, Notation::Cfg);
    let report = transform(written.context_free().unwrap(), Operation::RemoveUseless, false);
    assert_eq!(report.unwrap().text().trim_end(), text);
}

#[test]
fn what_is_in_doubt_is_named_with_its_mend() {
    for (text, place, words) in [
        ("S -> a S b | aSb", "aSb", "`a S b`"),
        ("S -> a S b | ab", "ab", "`a b`"),
        ("E -> n E' | E'\nE' -> -EE' | ε", "-EE'", "`- E E'`"),
        ("S -> id; S | ε", "id;", "`id ;`"),
        ("S -> B C\nCB -> B C\nB -> b\nC -> c", "CB", "`C B`"),
        ("S → X Y | c\nX → c", "Y", "no rule"),
        ("Sum -> Sum + Trem | Term\nTerm -> n", "Trem", "`Term`"),
        ("expr -> exp + n | n", "exp", "`expr`"),
        ("<s> ::= x <rest>", "<rest>", "no rule"),
        ("<a b> ::= x", "<a b>", "holds no space"),
        ("S -> x A* y\nA -> a", "A*", "`X -> A X | ε`"),
        ("S -> x id?", "id?", "`X -> id | ε`"),
        ("S -> if S [else T]\nT -> t", "[else", "an option"),
        ("S -> ( a | b ) c", "(", "ends the body"),
        ("D -> 0 | ... | 9", "...", "range"),
        ("S -> a S   T -> b", "T ->", "a line of its own"),
        ("S -> a S | b .", ".", "full stop"),
        ("S -> a T,\nT -> b", ",", "comma"),
        ("S -> a S | ε .", ".", "full stop"),
        ("S -> x T / y\nT -> t", "/", "write `|`"),
        ("S -> x T T -> y\nT -> t", "T ->", "a line of its own"),
        ("S -> x S (1)\nS -> y (2)", "(1)", "number"),
        ("S -> a S | b\nS -> a S", "a S", "`S -> a S` is written twice"),
    ] {
        warns(text, read(text, Notation::Cfg).warnings(), place, words);
    }
    for (text, place, words) in [
        ("S -> xN\nN -> p*q*", "p*", "repetition"),
        ("S -> (S) | id", "id", "`'id'`"),
        ("S -> aB", "B", "no rule"),
        ("S -> xS/y", "/", "write `|`"),
        ("S -> xS/ε", "/", "write `|`"),
        ("S -> xT | ε,\nT -> y", ",", "comma"),
        ("S -> xSy (1)\nS -> z (2)", "(1)", "number"),
        ("S -> S1 - x | x", "S1", "numbers its symbols"),
        ("S -> S₁-0 | 0", "S₁", "numbers its symbols"),
        ("S -> a\nS1 -> b", "S1", "2 symbols"),
    ] {
        warns(text, read(text, Notation::Letters).warnings(), place, words);
    }
}

#[test]
fn sound_grammars_get_no_warning() {
    for text in [
        "E -> E * T | T\nT -> ID | NUM | LPAREN E RPAREN | E LT E",
        "S -> SEMI | NUM | Stmt\nStmt -> x",
        "s -> A s B | end-if | c++ | end-list\nlist -> x",
        "sum -> sum + num | digits\ndigits -> digit digits | digit",
        "Loop -> loop Loop | True | id == id | ++ id",
        "E -> E Plus E | Minus E | Integer",
        "T -> T -> T | int | T [ ] | T *",
        "R -> R* | [R] | {R} | a",
        "T -> ( T -> T ) | o",
        "Q -> Q / n\nQ -> n",
        "C -> x | .",
        "P -> B .\nB -> ( | ) | 'Y' | '(P)'",
    ] {
        assert_eq!(read(text, Notation::Cfg).warnings(), [], "{text}");
    }
    for text in [
        "E -> E+T | T\nT -> T*F | F\nF -> (E) | a",
        "S -> SS+ | SS* | a",
        "S -> 0S1 | S1 S | ε",
        "Q -> N/N\nN -> x | f(1)",
        "S -> aSB | ab\nbB -> bb",
    ] {
        assert_eq!(read(text, Notation::Letters).warnings(), [], "{text}");
    }
}

#[test]
fn a_word_may_end_with_its_marker() {
    let accepts = |grammar: &str, word: &str| {
        let written = read(grammar, Notation::Cfg);
        let verdict =
            parse(written.context_free().unwrap(), Method::Lr1, &Source::new("w", word), false);
        verdict.unwrap().refusal.is_none()
    };
    for word in ["aa$", "a a $ ", "a⊣", "$", "ε$"] {
        assert!(accepts("S -> a S | ε", word), "{word}");
    }
    assert!(!accepts("S -> a S | ε", "a$a") && !accepts("S -> a S | ε", "a$$"));
    assert!(accepts("S -> a $", "a$") && !accepts("S -> a $", "a"));
}

#[test]
fn attribute_grammars_have_the_same_notation() {
    let text = "token N = [0-9]\nsynthesised v of E\nE -> (E_1+E₂) { E.v = E_1.v + E₂.v }\nE -> N { E.v = N.val }";
    let grammar = AttributeGrammar::read(text).unwrap();
    let verdict = grammar.evaluate(&Source::new("w", "(1+(2+4))$"), false).unwrap();
    assert_eq!((verdict.report.text().as_str(), grammar.warnings()), ("v = 7\n", &[][..]));

    // With `(A)` as three symbols, `A.i` would not be defined.
    let text = "inherited i of A\nS -> (A)\nA -> a";
    warns(text, AttributeGrammar::read(text).unwrap().warnings(), "(A)", "`( A )`");
    let text = "S -> n\ntoken n = [0..9]";
    warns(text, AttributeGrammar::read(text).unwrap().warnings(), "[0..9]", "`[0-9]`");
}

#[test]
fn an_automaton_pushes_a_word_of_symbols() {
    let automaton =
        Pushdown::read("start p Z0\np a Z0 -> p AZ0\np b A -> p ε\np ε Z0 -> p ε").unwrap();
    assert!(automaton.run(&Source::new("w", "abab$"), None).unwrap().refusal.is_none());
    assert_eq!(automaton.warnings(), []);
    for (text, place, words) in [
        ("start p Z\np a Z -> p BZ", "BZ", "`B Z`"),
        ("start p Z\np λ Z -> p ε", "λ", "`ε`"),
        ("start p Z\np a Z -> p ε\np a Z -> p", "p a Z -> p", "twice"),
    ] {
        warns(text, Pushdown::read(text).unwrap().warnings(), place, words);
    }
}

#[test]
fn regular_expressions_of_a_textbook() {
    for (text, plus_is_union, place, words) in [
        ("(a+b)∗c", false, "+", "--plus-is-union"),
        ("a+", true, "+", "`{1,}`"),
        ("a.b + c", true, ".", "any character"),
        ("0|1|...|9", false, "...", "`[0-9]`"),
        ("(a|λ)b", false, "λ", "`ε`"),
        ("ab/c", false, "/", "for a union"),
    ] {
        warns(text, Expression::read(text, plus_is_union).unwrap().warnings(), place, words);
    }
    for text in [
        "a+b+",
        r"[0-9]+\.[0-9]",
        "(a+)b",
        "a+b|c",
        r#""a + λ"\+b"#,
        "a.b...",
        "[+.]x",
        "a/(b)",
        "[a-z]/x",
    ] {
        assert_eq!(Expression::read(text, false).unwrap().warnings(), [], "{text}");
    }
}

#[test]
fn a_word_is_blamed_only_for_what_is_no_terminal() {
    let written = read("E -> E + id | id", Notation::Cfg);
    let word = Source::new("w", "id+size+id");
    let verdict = parse(written.context_free().unwrap(), Method::Lr1, &word, false).unwrap();
    assert_eq!(verdict.refusal.unwrap().message, "`size` is not a terminal");
}

#[test]
fn an_attribute_grammar_is_told_what_it_lacks() {
    for (text, words) in [
        ("synthesised n of S\nS -> x   S.n := 1", "between `{` and `}`"),
        ("S -> S1 x { S1.n = 1 }\nS -> x", "`synthesised n of S`"),
        ("S -> x { print(x.size) }", "`text` and `val`"),
    ] {
        let message = AttributeGrammar::read(text).err().unwrap().message;
        assert!(message.contains(words), "{text:?}: {message}");
    }
}
