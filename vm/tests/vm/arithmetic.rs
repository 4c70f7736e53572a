//! Each operator on awkward numbers, with each operand as a constant and in a register.

use etape_vm::bytecode::Operator;

use crate::builder::{OPERATORS, module};
use crate::model::{End, Value, comparison, operate};
use crate::{options, output, run_with, verified};

const MAX: i64 = (1 << 62) - 1;
const EDGE: i64 = i32::MAX as i64;
const INTS: [i64; 18] =
    [0, 1, -1, 2, -2, 3, 7, -7, 8, -8, 63, 65, 1 << 30, EDGE, -EDGE - 1, 1 << 31, MAX, -MAX - 1];
const FLOATS: [f64; 6] = [0.0, -0.0, 1.5, -2.0, f64::INFINITY, f64::NAN];

/// The code that pushes the operands, in each way that the translator tells apart.
fn operands(a: &str, b: &str) -> [String; 4] {
    let hidden = |constant| format!("{constant}; new; read");
    let (x, y) = (hidden(a), hidden(b));
    [format!("{a}; {b}"), format!("{x}; {b}"), format!("{a}; {y}"), format!("{x}; {y}")]
}

fn run(code: &str) -> String {
    let program = verified(module(&format!("fn main; {code}; print; stop")));
    let (printed, error) = run_with(&program, &options(|it| it.stack_limit = 0));
    error.map_or(printed.trim().to_owned(), |error| format!("{:?}", error.kind))
}

/// Checks a comparison as a value and as the test of a branch, each also under `not`.
fn check_test(operands: &str, operator: Operator, expected: bool) {
    for (negation, expected) in [("", expected), ("not", !expected)] {
        for usage in ["", "branch @no; true; goto @end; @no; false; @end"] {
            let code = format!("{operands}; {}; {negation}; {usage}", operator.name());
            assert_eq!(run(&code), expected.to_string(), "{code}");
        }
    }
}

fn tests() -> impl Iterator<Item = Operator> {
    OPERATORS.into_iter().filter(|&operator| comparison(operator, None).is_some())
}

#[test]
fn integer_operators_agree_with_wide_arithmetic() {
    let on_ints = OPERATORS.into_iter().take_while(|&operator| operator != Operator::And);
    for operator in on_ints.chain([Operator::Compare]) {
        for (a, b) in INTS.into_iter().flat_map(|a| INTS.map(|b| (a, b))) {
            let values = [Value::Int(a), Value::Int(b)];
            let expected = match operate(operator, &values[2 - operator.arity() as usize..]) {
                Ok(result) => result.to_string(),
                Err(End::Error(kind)) => format!("{kind:?}"),
                Err(_) => unreachable!(),
            };
            for operands in operands(&a.to_string(), &b.to_string()) {
                let code = format!("{operands}; {}", operator.name());
                assert_eq!(run(&code), expected, "{code}");
            }
        }
    }
}

#[test]
fn integers_are_ordered() {
    let ints = [0, 1, -1, EDGE - 1, EDGE, -EDGE, -EDGE - 1, MAX];
    for (a, b) in ints.into_iter().flat_map(|a| ints.map(|b| (a, b))) {
        for operands in operands(&a.to_string(), &b.to_string()) {
            tests().for_each(|test| {
                check_test(&operands, test, comparison(test, Some(a.cmp(&b))) == Some(1));
            });
        }
    }
}

#[test]
fn nan_is_unordered_alone_and_inside_a_structure() {
    for (a, b) in FLOATS.into_iter().flat_map(|a| FLOATS.map(|b| (a, b))) {
        for operands in [format!("{a:?}; {b:?}"), format!("{a:?}; new; {b:?}; new")] {
            tests().for_each(|test| {
                check_test(&operands, test, comparison(test, a.partial_cmp(&b)) == Some(1));
            });
            let lowest = |x: f64| if x.is_nan() { f64::NEG_INFINITY } else { x };
            let order = lowest(a).partial_cmp(&lowest(b)).unwrap() as i8;
            assert_eq!(run(&format!("{operands}; compare")), order.to_string());
        }
    }
}

#[test]
fn floats_booleans_and_characters() {
    let floats = "fn main
        1.5; 2.25; fadd; print;  1.5; 2.25; fsub; print;  1.5; 4.0; fmul; print
        1.0; 0.0; fdiv; print;  0.0; fneg; print;  -3; itof; print;  1e100; print
        -2.9; ftoi; print;  NaN; ftoi; print;  1e300; ftoi; print; stop";
    assert_eq!(output(floats), "3.75 | -0.75 | 6. | infinity | -0. | -3. | 1e+100 | -2 | 0 | 0");
    let others = "fn main
        true; false; and; print;  true; false; or; print;  false; not; print
        true; not; not; print;  'a'; code; print;  321; chr; print;  -1; chr; print
        'a'; 'b'; lt; print;  (); (); eq; print;  input; print; stop";
    assert_eq!(
        output(others),
        r"false | true | true | true | 97 | 'A' | '\255' | true | true | 42"
    );
}
