//! Compiles rows of patterns to tests, as a backtracking automaton (Augustsson, 1985).
//!
//! Rows that test the first column are grouped by their head, and share one `switch`. Where a row
//! that tests it meets one that does not, the rows are cut in two, and the first part jumps to the
//! second when it fails. Only the small rest of a row is ever copied, so the code grows with the
//! patterns.

mod columns;
mod cut;
mod dispatch;
mod exits;
mod retype;

use etape_ast::patterns::{Head, Shape, ShapeId, Shapes};
use etape_ast::{PatternId, descend};
use etape_lexer::Span;
use etape_vm::bytecode::TypeId;
use indexmap::IndexMap;
use rustc_hash::{FxBuildHasher, FxHashMap};

use super::Specialiser;
use super::matching::Subject;
use crate::ir::{NEVER, Node, Var};
use crate::{Result, malformed};
use columns::Column;
use dispatch::Branch;
use exits::{Exit, Guard};

/// An arm, with its parts compiled.
pub(super) struct Leaf {
    pub(super) shape: ShapeId,
    pub(super) variables: Vec<(PatternId, Var)>,
    /// What runs once the variables are bound, before the guard.
    pub(super) steps: Vec<Node>,
    pub(super) guard: Option<Node>,
    pub(super) body: Node,
}

/// What is left to match of one arm.
#[derive(Clone)]
struct Row {
    /// One for each column, last column first.
    shapes: Vec<ShapeId>,
    /// The variables met so far.
    bound: Vec<Bound>,
    /// An index into the matcher's exits.
    exit: usize,
}

impl Row {
    fn new(shape: ShapeId, exit: usize) -> Self {
        Self { shapes: vec![shape], bound: Vec::new(), exit }
    }
}

/// A variable of a pattern, with the place of its value and the shape that it names.
#[derive(Clone)]
struct Bound {
    binder: PatternId,
    column: Column,
    shape: ShapeId,
}

/// Rows, by the head that they ask of a column.
type Groups<'a> = IndexMap<Head<'a>, Vec<Row>, FxBuildHasher>;

pub(super) struct Matcher<'s, 'a> {
    within: &'s mut Specialiser<'a>,
    shapes: Shapes<'a>,
    /// The type of the whole match.
    ty: TypeId,
    span: Span,
    exits: Vec<Exit>,
    /// How many jumps have been made to each label.
    uses: FxHashMap<Var, usize>,
}

impl<'s, 'a> Matcher<'s, 'a> {
    pub(super) fn new(
        within: &'s mut Specialiser<'a>,
        shapes: Shapes<'a>,
        ty: TypeId,
        span: Span,
    ) -> Self {
        Self { within, shapes, ty, span, exits: Vec::new(), uses: FxHashMap::default() }
    }

    /// The code that runs the first leaf that the subject matches, or else `otherwise`.
    pub(super) fn compile(
        mut self,
        subject: Subject,
        leaves: Vec<Leaf>,
        otherwise: Node,
    ) -> Result<Node> {
        let mut rows = Vec::new();
        let mut bodies = Vec::new();
        for Leaf { shape, variables, steps, guard, body } in leaves {
            let exit = self.add_exit(variables);
            rows.push(Row::new(shape, exit));
            match guard {
                Some(condition) => {
                    self.exits[exit].guard = Guard::Waiting { steps, condition, body }
                }
                None => bodies.push((exit, Node::block(steps, body))),
            }
        }
        let failure = self.add_exit(Vec::new());
        bodies.push((failure, otherwise));
        let tests = self.rows(vec![Column::Whole(subject)], rows, self.exits[failure].label)?;
        Ok(self.with_bodies(tests, bodies))
    }

    /// Tries the rows in turn, and jumps to `failure` if none matches. Columns come last first.
    fn rows(&mut self, mut columns: Vec<Column>, rows: Vec<Row>, failure: Var) -> Result<Node> {
        let parts = self.cut(columns.last(), rows)?;
        let count = parts.len();
        // The code of each part, with the label that it jumps to when it fails.
        let mut compiled = Vec::new();
        for (index, part) in parts.into_iter().enumerate() {
            let is_last = index + 1 == count;
            let next = if is_last { failure } else { self.within.unit.variable("next", NEVER) };
            let columns = self.share(&mut columns, is_last)?;
            let code = descend(|| self.part(columns, part, next))?;
            compiled.push((code, next));
            let can_fail = self.uses.contains_key(&next);
            if !can_fail {
                break;
            }
        }
        let Some((mut rest, _)) = compiled.pop() else { return Ok(self.jump(failure, Vec::new())) };
        for (code, next) in compiled.into_iter().rev() {
            rest = Node::join(code, next, Vec::new(), rest, self.ty, self.span);
        }
        Ok(rest)
    }

    /// Compiles rows that treat the first column alike: all test it, or all ignore it, or the only
    /// row has a choice there.
    fn part(&mut self, mut columns: Vec<Column>, mut rows: Vec<Row>, failure: Var) -> Result<Node> {
        let Some(column) = columns.pop() else { return self.finish(rows.swap_remove(0), failure) };
        let mut groups = Groups::default();
        let mut untested = Vec::new();
        for mut row in rows {
            let first = row.shapes.pop().unwrap_or(ShapeId::ANY);
            match &self.shapes[first] {
                Shape::Or(_) => return self.choice(first, column, columns, row, failure),
                Shape::Test(head, parts) => {
                    row.shapes.extend(parts.iter().rev());
                    groups.entry(*head).or_default().push(row);
                }
                Shape::Any | Shape::Bind(..) => untested.push(row),
            }
        }
        if groups.is_empty() {
            self.rows(columns, untested, failure)
        } else {
            self.test(column, columns, groups, failure)
        }
    }

    /// Matches a choice by itself, and then the rest of its row once.
    fn choice(
        &mut self,
        choice: ShapeId,
        column: Column,
        columns: Vec<Column>,
        mut row: Row,
        failure: Var,
    ) -> Result<Node> {
        // The side that matches hands its variables to the rest of the row.
        let mut handed = Vec::new();
        for binder in self.shapes.binders(choice) {
            let Some(var) = self.exits[row.exit].variable_of(binder) else { continue };
            let chosen = self.within.unit.variable("chosen", self.within.unit[var].ty);
            handed.push((binder, chosen));
            row.bound.push(Bound {
                binder,
                column: Column::of_variable(chosen),
                shape: ShapeId::ANY,
            });
        }
        let exit = self.add_exit(handed);
        let tests = self.rows(vec![column], vec![Row::new(choice, exit)], failure)?;
        let rest = self.rows(columns, vec![row], failure)?;
        Ok(self.with_bodies(tests, vec![(exit, rest)]))
    }

    /// Looks at the head of a column once, and goes on with the rows that ask for that head.
    fn test(
        &mut self,
        column: Column,
        mut columns: Vec<Column>,
        groups: Groups<'a>,
        failure: Var,
    ) -> Result<Node> {
        let &sample = groups.keys().next().ok_or_else(|| malformed("no test"))?;
        if let Column::Whole(Subject::Components(vars, _)) = &column
            && sample == Head::Tuple
        {
            let components = vars.iter().map(|&var| Column::of_variable(var)).collect();
            let rows = groups.into_values().flatten().collect();
            return self.rows_with_fields(columns, components, rows, failure);
        }
        let mut steps = Vec::new();
        let value = self.read(&column);
        let subject = self.within.unit.named(value, &mut steps);
        let count = groups.len();
        let mut branches = Vec::new();
        for (head, rows) in groups {
            let (view, fields) = self.open(subject, head)?;
            let is_last = branches.len() + 1 == count;
            let columns = self.share(&mut columns, is_last)?;
            let body = self.rows_with_fields(columns, fields, rows, failure)?;
            branches.push(Branch { head, view, body });
        }
        // The verifier wants a default for characters, even after all 256.
        let is_complete =
            self.shapes.span(sample) == Some(count) && !matches!(sample, Head::Char(_));
        let default = if is_complete { None } else { Some(self.jump(failure, Vec::new())) };
        Ok(Node::block(steps, self.dispatch(subject, branches, default, self.ty)?))
    }

    /// Goes on with the fields of a tested value as the first columns.
    fn rows_with_fields(
        &mut self,
        mut columns: Vec<Column>,
        fields: Vec<Column>,
        rows: Vec<Row>,
        failure: Var,
    ) -> Result<Node> {
        columns.extend(fields.into_iter().rev());
        if rows.iter().any(|row| row.shapes.len() != columns.len()) {
            return Err(malformed("a pattern does not fit its type"));
        }
        self.rows(columns, rows, failure)
    }
}
