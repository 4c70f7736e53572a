//! Prints the value of the expression in its arguments: `cargo run -p calculator -- '1 + 2 * 3'`.

mod syntax {
    include!(concat!(env!("OUT_DIR"), "/calculator/mod.rs"));
}

use std::collections::HashMap;
use std::process::ExitCode;

use syntax::ast::Exp;
use syntax::{Id, TokenId, Tree, Visitor};

fn main() -> ExitCode {
    let words = std::env::args_os().skip(1).map(|word| word.to_string_lossy().into_owned());
    match calculate(&words.collect::<Vec<_>>().join(" ")) {
        Ok(value) => println!("{value}"),
        Err(message) => {
            eprintln!("{message}");
            return ExitCode::FAILURE;
        }
    }
    ExitCode::SUCCESS
}

fn calculate(text: &str) -> Result<f64, String> {
    let tree = syntax::parse(text).map_err(|error| error.to_string())?;
    let mut evaluator = Evaluator::default();
    tree.walk(tree.root(), &mut evaluator);
    evaluator.value(tree.root())
}

/// A walk leaves a node after its children, so their values are known by then.
#[derive(Default)]
struct Evaluator {
    values: HashMap<Id<Exp>, Result<f64, String>>,
}

impl Visitor for Evaluator {
    fn leave_exp(&mut self, tree: &Tree<'_>, id: Id<Exp>) {
        self.values.insert(id, self.evaluate(tree, id));
    }
}

impl Evaluator {
    fn value(&self, id: Id<Exp>) -> Result<f64, String> {
        self.values[&id].clone()
    }

    fn evaluate(&self, tree: &Tree<'_>, id: Id<Exp>) -> Result<f64, String> {
        let fault = |at: TokenId, message: &str| format!("{}: {message}", tree[at].position);
        Ok(match tree[id] {
            Exp::Number { number } => {
                tree[number].text.parse().map_err(|_| fault(number, "this is not a number"))?
            }
            Exp::Negate { exp } => -self.value(exp)?,
            Exp::Add { left, right } => self.value(left)? + self.value(right)?,
            Exp::Subtract { left, right } => self.value(left)? - self.value(right)?,
            Exp::Multiply { left, right } => self.value(left)? * self.value(right)?,
            Exp::Divide { left, slash, right } => match (self.value(left)?, self.value(right)?) {
                (_, 0.0) => return Err(fault(slash, "division by zero")),
                (dividend, divisor) => dividend / divisor,
            },
            Exp::Call { name, ref arguments } => {
                let (start, choose): (f64, fn(f64, f64) -> f64) = match &*tree[name].text {
                    "min" => (f64::INFINITY, f64::min),
                    "max" => (f64::NEG_INFINITY, f64::max),
                    _ => return Err(fault(name, "the functions are `min` and `max`")),
                };
                let mut values = arguments.iter().map(|&argument| self.value(argument));
                values.try_fold(start, |best, value| value.map(|value| choose(best, value)))?
            }
        })
    }
}

#[cfg(test)]
mod tests {
    use super::calculate;

    #[test]
    fn values() {
        assert_eq!(calculate("1 + 2 * 3"), Ok(7.0));
        assert_eq!(calculate("8 - 2 - -1"), Ok(7.0));
        assert_eq!(calculate("max(1, (2 + 3) / 2, min(9, 0.5))"), Ok(2.5));
    }

    #[test]
    fn faults() {
        let fault = |text| calculate(text).unwrap_err();
        assert_eq!(fault("1 / (2 - 2)"), "1:3: division by zero");
        assert_eq!(fault("\n sum(1)"), "2:2: the functions are `min` and `max`");
        assert_eq!(fault("1 + * 2"), "1:5: expected `-`, `(`, number or name, but found `*`");
        assert_eq!(fault("1 ? 2"), "1:3: no token matches `?`");
    }
}
