//! An arithmetic expression, with the two translations that take its nodes in order.

use etape_ast::{BinaryOperator, Expr, ExprId, Literal, Program, UnaryOperator, descend};
use etape_lexer::{Diagnostic, Phase};

/// Integers, variables that need not be bound, and `+ - * / mod`.
pub struct Arithmetic {
    /// In postfix order, so the root is last.
    pub(crate) nodes: Vec<Node>,
}

pub(crate) enum Node {
    Number(i64),
    Variable(String),
    Negate(usize),
    Binary(BinaryOperator, usize, usize),
}

impl Arithmetic {
    /// Refuses a program that is anything else.
    pub fn new(program: &Program) -> Result<Arithmetic, Box<Diagnostic>> {
        let mut expression = Arithmetic { nodes: Vec::new() };
        expression.add(program, program.body).map_err(|id| {
            Diagnostic::error(Phase::Syntax, "this target needs an arithmetic expression")
                .at(
                    program.expr_span(id),
                    "this is not a number, a variable or one of `+ - * / mod`",
                )
                .hint("`--target three-address` takes any program")
        })?;
        Ok(expression)
    }

    fn add(&mut self, program: &Program, id: ExprId) -> Result<usize, ExprId> {
        use BinaryOperator::*;
        let mut part = |expr| descend(|| self.add(program, expr));
        let node = match program[id] {
            Expr::Block(ref items, Some(only)) if items.is_empty() => return part(only),
            Expr::Literal(Literal::Int(number)) => Node::Number(number),
            Expr::Variable(name) => Node::Variable(program[name.name].to_owned()),
            Expr::Unary(UnaryOperator::Negate, operand) => Node::Negate(part(operand)?),
            Expr::Binary(operator @ (Add | Subtract | Multiply | Divide | Modulo), left, right) => {
                Node::Binary(operator, part(left)?, part(right)?)
            }
            _ => return Err(id),
        };
        self.nodes.push(node);
        Ok(self.nodes.len() - 1)
    }

    /// Each operator after its operands. A change of sign is `~`.
    pub fn postfix(&self) -> String {
        let words = self.nodes.iter().map(|node| match node {
            Node::Number(number) => number.to_string(),
            Node::Variable(name) => name.clone(),
            Node::Negate(_) => "~".to_owned(),
            Node::Binary(operator, ..) => operator.symbol().to_owned(),
        });
        words.collect::<Vec<_>>().join(" ") + "\n"
    }

    /// A new temporary for each operator, then `return`.
    pub fn three_address_code(&self) -> String {
        let prefix = self.temporary_prefix();
        let mut lines = Vec::new();
        let mut places = Vec::<String>::new();
        for node in &self.nodes {
            let mut computed = |operation: String| {
                let temporary = format!("{prefix}{}", lines.len() + 1);
                lines.push(format!("{temporary} = {operation}\n"));
                temporary
            };
            places.push(match *node {
                Node::Number(number) => number.to_string(),
                Node::Variable(ref name) => name.clone(),
                Node::Negate(operand) => computed(format!("- {}", places[operand])),
                Node::Binary(operator, left, right) => {
                    computed(format!("{} {} {}", places[left], operator.symbol(), places[right]))
                }
            });
        }
        format!("{}return {}\n", lines.concat(), places[places.len() - 1])
    }

    /// If it has, it is no program, since nothing binds them.
    pub fn has_variables(&self) -> bool {
        self.nodes.iter().any(|node| matches!(node, Node::Variable(_)))
    }

    /// The name of a place in memory that is no variable of the expression.
    pub(crate) fn temporary_prefix(&self) -> String {
        let mut prefix = "t".to_owned();
        let clashes = |prefix: &str, name: &str| {
            name.strip_prefix(prefix).is_some_and(|rest| rest.parse::<usize>().is_ok())
        };
        while self
            .nodes
            .iter()
            .any(|node| matches!(node, Node::Variable(name) if clashes(&prefix, name)))
        {
            prefix.push('t');
        }
        prefix
    }
}

pub(crate) fn mnemonic(operator: BinaryOperator) -> &'static str {
    match operator {
        BinaryOperator::Add => "add",
        BinaryOperator::Subtract => "sub",
        BinaryOperator::Multiply => "mult",
        BinaryOperator::Divide => "div",
        _ => "mod",
    }
}
