//! What the table of operators states, against what the operators do.

use etape_native::{Effect, Host, Operator, Sort, Typing};
use etape_values::{Fault, Limits, Notation, Outside, Value};

fn samples(typing: Typing) -> Vec<Value> {
    match typing {
        Typing::Exactly(Sort::Bool) => vec![Value::Bool(false), Value::Bool(true)],
        Typing::Exactly(Sort::Char) => vec![Value::Char(b'a')],
        Typing::Exactly(Sort::Float) => [-1.5, 0.0, f64::INFINITY].map(Value::Float).to_vec(),
        Typing::Exactly(Sort::String) => vec![Value::string(b"ab".to_vec())],
        Typing::Array => vec![Value::array(vec![Value::Int(1), Value::Int(2)])],
        _ => [-(1 << 62), -1, 0, 1, 3, (1 << 62) - 1].map(Value::Int).to_vec(),
    }
}

/// Every choice of a sample for each operand.
fn operand_lists(operator: Operator) -> Vec<Vec<Value>> {
    let mut lists = vec![Vec::new()];
    for &typing in operator.operands() {
        let mut longer = Vec::new();
        for list in &lists {
            for sample in samples(typing) {
                longer.push([list.as_slice(), &[sample]].concat());
            }
        }
        lists = longer;
    }
    lists
}

fn operate(operator: Operator, operands: &[Value]) -> Result<Value, Fault> {
    let mut output = Vec::new();
    let limits = Limits::new(None, 1 << 20, 1 << 20);
    Outside::new(Host::new(&mut output), limits, 0).operate(operator, operands)
}

#[test]
fn an_operator_takes_its_types_and_fails_only_as_its_effect_allows() {
    for &operator in Operator::ALL {
        for operands in operand_lists(operator) {
            let may_fail = match operator.effect() {
                Effect::Pure | Effect::Compares | Effect::Writes => false,
                Effect::Divides => !matches!(operands[1], Value::Int(1..)),
                _ => true,
            };
            match operate(operator, &operands) {
                Ok(result) => assert_eq!(!matches!(result, Value::Unit), operator.has_result()),
                Err(Fault::Mismatch) => panic!("{operator:?} refuses its own types"),
                Err(fault) => assert!(may_fail, "{operator:?}: {fault}"),
            }
        }
    }
}

#[test]
fn a_mirror_gives_the_same_result_from_exchanged_operands() {
    let shown = |operator, operands: &[Value]| match operate(operator, operands) {
        Ok(result) => result.text(Notation::OCaml, 10),
        Err(fault) => fault.to_string(),
    };
    for &operator in Operator::ALL {
        let Some(mirror) = operator.mirror() else { continue };
        for operands in operand_lists(operator) {
            let exchanged = [operands[1].clone(), operands[0].clone()];
            assert_eq!(shown(operator, &operands), shown(mirror, &exchanged), "{operator:?}");
        }
    }
}
