use etape_parser::Language::Java;

use crate::{read, refusal};

/// The statements start on line 2.
fn in_method(statements: &str) -> String {
    format!("class A {{ void f() {{\n{statements}\n}} }}")
}

/// The nodes of some statements, on one line.
fn nodes(statements: &str) -> String {
    let program = read(Java, &in_method(statements)).unwrap_or_else(|errors| panic!("{errors:?}"));
    let rows = program.surface().expect("a surface").outline(None, false).rows;
    let inside = rows.iter().skip_while(|row| row.kind != "Block").skip(1);
    let labels = inside.map(|row| format!("{} {}", row.kind, row.text).trim_end().to_owned());
    labels.collect::<Vec<_>>().join(", ")
}

#[test]
fn what_looks_alike_is_told_apart() {
    for (statements, expected) in [
        ("a.b c;", "Variables, Type a.b, Declarator c"),
        ("a.b.c();", "Invoke c, Field b, Variable a"),
        ("a[] b[];", "Variables, ArrayType, Type a, Declarator b, ArrayShape"),
        ("a[b]++;", "StepAfter ++, Element, Variable a, Variable b"),
        ("f((a) b);", "Call f, Cast, Type a, Variable b"),
        ("f((a) - b);", "Call f, Binary -, Variable a, Variable b"),
        ("f((int) -b);", "Call f, Cast, Type int, Unary -, Variable b"),
        ("f(new a[1][2][]);", "Call f, NewArray, Type a, Integer 1, Integer 2, ArrayShape"),
        (
            "int record = -2147483648;",
            "Variables, Type int, Declarator record, Unary -, Integer 2147483648",
        ),
        ("switch (a) { default -> {} }", "Switch, Variable a, ClosedCase, DefaultLabel, Block"),
    ] {
        assert_eq!(nodes(statements), expected);
    }
}

#[test]
fn what_is_lacking_is_refused_by_name() {
    let statements = [
        ("List<String> x;", "generics"),
        ("Map<A, List<int[]>> m = null;", "generics"),
        ("x = new ArrayList<>();", "generics"),
        ("x = (List<A>) y;", "generics"),
        ("x = y instanceof List<A>;", "generics"),
        ("x = () -> 1;", "lambda expressions"),
        ("f((int a, B b) -> a);", "lambda expressions"),
        ("f(A::b);", "method references"),
        ("x = switch (y) { default -> 1; };", "`switch` expressions"),
        ("if (x instanceof A a) ;", "patterns"),
        ("x = A.class;", "class literals"),
        ("x = int[].class;", "class literals"),
        ("x = A[].class;", "class literals"),
        ("x = new A() { };", "anonymous classes"),
        ("final class B { }", "local classes"),
        ("x = \"\"\"\n\"\"\";", "text blocks"),
        ("synchronized (x) { }", "threads and `synchronized` blocks"),
    ];
    let files = [
        ("class A<T> { }", "generics"),
        ("class A { static class B { } }", "nested classes"),
        ("class A { record B(int x) { } }", "records"),
        ("@interface A { }", "declarations of annotations"),
        ("public enum A { B }", "enums"),
        ("sealed interface A permits B { }", "sealed classes"),
    ];
    let statements = statements.map(|(text, what)| (in_method(text), what));
    for (text, what) in statements.into_iter().chain(files.map(|(text, what)| (text.into(), what)))
    {
        let message = refusal(Java, &text);
        assert!(message.ends_with(&format!(": {what} are not supported")), "{text}: {message}");
    }
}

/// The lines are those of javac 17.
#[test]
fn syntax_errors_are_on_the_lines_of_javac() {
    for (statements, expected) in [
        ("int x = 1\n\nint y;", "2:10: expected `;` before `int`"),
        ("if (a\n{ }", "2:6: expected `)` before `{`"),
        ("x = a.\n;", "2:7: expected an identifier"),
        ("x = 1 +\n;", "3:1: expected an operand"),
        ("f();\nelse g();", "3:1: expected a statement"),
        ("x + 1;", "2:1: this is not a statement"),
        ("(x = 1);", "2:1: this is not a statement"),
        ("if (a)\nint x;", "3:1: a declaration cannot stand alone"),
        ("try {\n}", "2:1: this `try` needs"),
        ("x = -(2147483648);", "2:7: this integer is too large"),
        ("x = '\\q';", "2:5: there is no escape"),
        ("final final int x;", "2:7: the modifier `final` is written twice"),
        ("} B() {", "2:3: the method `B` needs a result type"),
        ("{ } } class B { {", "3:4: expected"),
    ] {
        let message = refusal(Java, &in_method(statements));
        assert!(message.starts_with(expected), "{statements}: {message}");
    }
}

#[test]
fn what_javac_refuses_later_is_parsed() {
    for statements in ["break;", "a + b = c;", "f()++;", "var x;", "} int g(void x); A(); {"] {
        assert!(read(Java, &in_method(statements)).is_ok(), "{statements}");
    }
}
