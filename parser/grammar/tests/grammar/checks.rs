use insta::assert_snapshot;

use crate::show::verdicts;

fn with_tokens(rests: &[&str]) -> String {
    let grammars = rests.iter().map(|rest| format!("Tokens a = 'a'; b = 'b';\n{rest}"));
    verdicts(&grammars.collect::<Vec<_>>())
}

#[test]
fn unreadable_grammars() {
    assert_snapshot!(verdicts(&[
        "Tokens a = 'a' b = 'b';",
        "Tokens a = \"a\";",
        "Tokens a = 'a;",
        "Tokens a = 0x110000;",
        "Tokens a = ['a' + 'b' + 'c'];",
        "Token a = 'a';",
        "Tokens a = 'a'; /* open",
        "Tokens a = 'a'; Helpers b = 'b';",
        "Productions s = (a b)*;",
        "Productions s = {one} a {two} b;",
        "Productions s = a {-> [a, Null]};",
        "Productions s = a",
    ]));
}

#[test]
fn faults_of_tokens() {
    assert_snapshot!(verdicts(&[
        "Helpers two = one one; one = 'a';\nTokens digits = digit+; pair = twa;",
        "Helpers ab = 'a' | 'b';\nTokens t = [['a' .. 'z'] - ab]; t = 'x';",
        "States code;\nTokens {code->Push coda} a = 'a'; {code, code} b = 'b';\nIgnored Tokens c;",
        "Tokens a = 'a'+ / 'b'+;\nb = 'b'? / 'c';",
        "Tokens name = ['a' .. 'z']*;\nif = 'if';\nnone = ['9' .. '0'];",
    ]));
}

#[test]
fn faults_of_productions() {
    assert_snapshot!(with_tokens(&[
        "Productions s = a a;\ns = lost;",
        "Productions s = {x} a | {x} b;\nt = a | b;",
        "Productions z = {x_y} y_z; y_z = {x} a;",
        "Ignored Tokens b;\nProductions s = a b; a = T.s;",
        "Precedence Left a, c; Right a;\nProductions s = a Prec high;",
        "Productions s = a {-> New s(a)};",
        "Productions s = {a} a | {loop} loop;\nloop = b loop;\nunused = a;",
    ]));
}

#[test]
fn faults_of_transformations() {
    let tree = "Abstract Syntax Tree s = {one} a | {maybe} a? | {many} a+ | {two} [l]:s [r]:s;";
    let productions = [
        "s = a {-> New s.one(a, a)}",
        "s = a {-> New s.onne(a)}",
        "s = a {-> New s(a)}",
        "s = b {-> New s.one(b)}",
        "s = [x]:a {-> New s.one(a)}",
        "s = a {-> New s.two(New s.one(a.a), New s.one(P.a))}",
        "s = a? {-> New s.two(New s.one(a), New s.one(Null))}",
        "s = a+ {-> New s.maybe(a)}",
        "s = a {-> New s.two(New s.many(a), New s.one([a]))}",
        "s = a {-> New s.two(New s.many([]), New s.many(Null))}",
        "s = a* {-> New s.many([a])}",
        "s = a P.s {-> New s.two(s, s)}",
        "s = p {-> New s.two(p, p.t)};\np {-> s} = a",
        "s = p {-> New s.one(p)};\np = a",
        "s = p {-> p.s};\np = a {-> New s.one(a)}",
        "s = {one} b",
        "s {-> s?} = a {-> Null}",
    ];
    let rests = productions.map(|each| format!("Productions\n{each};\n{tree}"));
    assert_snapshot!(with_tokens(&rests.each_ref().map(String::as_str)));
}

#[test]
fn faults_against_the_core() {
    assert_snapshot!(with_tokens(&[
        "Productions s {-> exp} = a {-> New exp.variable(a)};\nAbstract Syntax Tree Core;",
        "Productions program = a {-> New program.value([], a)};\nAbstract Syntax Tree Core;",
    ]));
}

#[test]
fn conflicts() {
    assert_snapshot!(with_tokens(&[
        "Productions\ne = {pair} [l]:e a [r]:e\n  | {b} b;",
        "Productions s = [l]:a? [r]:a?;",
        "Precedence Left a; Left b;\nProductions s = {p} p | {q} q;\np = a;\nq = a Prec b;",
        "Precedence Left a; Left b;\nProductions s = {more} gap s b | {last} a; gap = Prec b;",
        "Precedence Left a; Left b;\nProductions s = p a; p = {same} p Prec b | {b} b;",
    ]));
}
