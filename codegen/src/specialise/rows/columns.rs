//! The parts of the subject that are still to be matched, and how to read them.

use etape_ast::patterns::Head;
use etape_vm::bytecode::{Instruction, Operator, Type, TypeId};

use super::{Matcher, Subject};
use crate::Result;
use crate::ir::{Node, Var};

/// How to get at a part of the subject. It is read where it is needed, not before.
#[derive(Clone)]
pub(super) enum Column {
    Whole(Subject),
    Field { owner: Var, position: usize, ty: TypeId },
    Item { array: Var, index: usize, ty: TypeId },
}

impl Column {
    pub(super) fn of_variable(var: Var) -> Self {
        Column::Whole(Subject::Value(var))
    }
}

impl<'a> Matcher<'_, 'a> {
    pub(super) fn read(&self, column: &Column) -> Node {
        let span = self.span;
        let get = |var| self.within.unit.get(var, span);
        match *column {
            Column::Whole(Subject::Value(var)) => get(var),
            Column::Whole(Subject::Components(ref vars, ty)) => {
                let components: Vec<Node> = vars.iter().map(|&var| get(var)).collect();
                Node::run(Instruction::Tuple(vars.len() as u32), components, ty, span)
            }
            Column::Field { owner, position, ty } => {
                self.within.projection(get(owner), position, ty)
            }
            Column::Item { array, index, ty } => {
                let index = Node::int(index as i64, span);
                Node::operate(Operator::ArrayGet, [get(array), index], ty, span)
            }
        }
    }

    /// For a subject with this head: the view that a `switch` must give of it, and its fields.
    pub(super) fn open(
        &mut self,
        subject: Var,
        head: Head<'a>,
    ) -> Result<(Option<Var>, Vec<Column>)> {
        let whole = self.within.unit[subject].ty;
        let constructor = match (head, &self.within.unit.types[whole]) {
            (Head::Array(length), &Type::Array(ty)) => {
                let items = (0..length).map(|index| Column::Item { array: subject, index, ty });
                return Ok((None, items.collect()));
            }
            (Head::Constructor(_, index), _) => index,
            (Head::Tuple, _) => 0,
            _ => return Ok((None, Vec::new())),
        };
        let types = self.within.fields_of(whole, constructor)?;
        let is_only_head = self.shapes.span(head) == Some(1);
        let mut view = None;
        if !types.is_empty() && !is_only_head {
            let case = self.within.unit.types.intern(Type::Case(whole, constructor));
            view = Some(self.within.unit.variable("case", case));
        }
        let owner = view.unwrap_or(subject);
        let mut fields = Vec::new();
        for (position, ty) in types.into_iter().enumerate() {
            fields.push(Column::Field { owner, position, ty });
        }
        Ok((view, fields))
    }

    /// The columns for one of several users. The last takes them, so a wide row is not copied.
    pub(super) fn share(
        &mut self,
        columns: &mut Vec<Column>,
        is_last: bool,
    ) -> Result<Vec<Column>> {
        if is_last {
            return Ok(std::mem::take(columns));
        }
        self.within.count_matching(columns.len() / 8, self.span)?;
        Ok(columns.clone())
    }
}
