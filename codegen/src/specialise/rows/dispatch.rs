//! Chooses among branches by the head of a value: with an `if`, comparisons or a `switch`.

use etape_ast::patterns::Head;
use etape_vm::bytecode::{Constant, Operator, TypeId};

use super::Matcher;
use crate::ir::{Arm, BOOL, FLOAT, INT, Kind, Node, Var};
use crate::{Result, malformed};

/// What runs if the subject has this head.
pub(super) struct Branch<'a> {
    pub(super) head: Head<'a>,
    /// The subject, as a value that the fields of a constructor can be taken from.
    pub(super) view: Option<Var>,
    pub(super) body: Node,
}

impl<'a> Matcher<'_, 'a> {
    /// There must be at least one branch. `default` runs for a head that no branch has.
    pub(super) fn dispatch(
        &mut self,
        subject: Var,
        mut branches: Vec<Branch<'a>>,
        default: Option<Node>,
        ty: TypeId,
    ) -> Result<Node> {
        if let [only] = &mut branches[..]
            && only.view.is_none()
            && default.is_none()
        {
            return Ok(only.body.take());
        }
        let value = self.within.unit.get(subject, self.span);
        match branches[0].head {
            Head::Bool(first) => self.two_ways(value, first, branches, default, ty),
            Head::Float(_) | Head::String(_) => {
                Ok(self.comparisons(subject, branches, default, ty))
            }
            Head::Array(_) => {
                let length = Node::operate(Operator::ArrayLength, [value], INT, self.span);
                Ok(self.switch(length, branches, default, ty))
            }
            _ => Ok(self.switch(value, branches, default, ty)),
        }
    }

    /// An `if` on a boolean, where `first` is the head of the first branch.
    fn two_ways(
        &self,
        condition: Node,
        first: bool,
        branches: Vec<Branch<'a>>,
        default: Option<Node>,
        ty: TypeId,
    ) -> Result<Node> {
        let mut bodies: Vec<Node> = branches.into_iter().map(|branch| branch.body).collect();
        bodies.extend(default);
        if !first {
            bodies.reverse();
        }
        let [then, otherwise] = &mut bodies[..] else {
            return Err(malformed("an expression is ill formed"));
        };
        Ok(Node::conditional(condition, then.take(), otherwise.take(), ty, self.span))
    }

    /// Compares the subject with each float or string in turn.
    fn comparisons(
        &mut self,
        subject: Var,
        branches: Vec<Branch<'a>>,
        default: Option<Node>,
        ty: TypeId,
    ) -> Node {
        let unit = &mut self.within.unit;
        let span = self.span;
        let mut rest = default.unwrap_or(Node::unit(span));
        for branch in branches.into_iter().rev() {
            let constant = match branch.head {
                Head::String(text) => unit.text(text, span),
                Head::Float(bits) => Node::constant(Constant::Float(bits), FLOAT, span),
                _ => Node::unit(span),
            };
            let value = unit.get(subject, span);
            let is_equal = Node::operate(Operator::Equal, [value, constant], BOOL, span);
            rest = Node::conditional(is_equal, branch.body, rest, ty, span);
        }
        rest
    }

    fn switch(
        &self,
        subject: Node,
        branches: Vec<Branch<'a>>,
        default: Option<Node>,
        ty: TypeId,
    ) -> Node {
        let mut arms = Vec::with_capacity(branches.len());
        for Branch { head, view, body } in branches {
            arms.push(Arm { key: key_of(head), view, body });
        }
        let kind =
            Kind::Switch { subject: Box::new(subject), arms, default: default.map(Box::new) };
        Node::new(kind, ty, self.span)
    }
}

fn key_of(head: Head<'_>) -> i64 {
    match head {
        Head::Constructor(_, index) => index.into(),
        Head::Int(number) => number,
        Head::Char(code) => code.into(),
        Head::Array(length) => length as i64,
        _ => 0,
    }
}
