//! Compiles rows of patterns to tests, as a backtracking automaton (Augustsson, 1985).
//!
//! Rows that test the first column are grouped by their head, and share one `switch`. Where a row
//! that tests it meets one that does not, the rows are cut in two, and the first part jumps to the
//! second when it fails. Only the small rest of a row is ever copied, so the code grows with the
//! patterns.

use etape_ast::patterns::{Head, Shape, ShapeId, Shapes};
use etape_ast::{PatternId, descend};
use etape_lexer::Span;
use etape_vm::bytecode::{Constant, Instruction, Operator, Type, TypeId};
use indexmap::IndexMap;
use rustc_hash::{FxBuildHasher, FxHashMap};

use super::Specialiser;
use super::matching::Subject;
use crate::ir::{BOOL, Case, FLOAT, INT, NEVER, Node, Op, Var};
use crate::{Result, malformed};

/// The rest of a row is copied for each case of a choice only if it has fewer nodes than this.
const MOST_COPIED: usize = 32;

/// An arm, with its parts compiled.
pub(super) struct Leaf {
    pub(super) shape: ShapeId,
    pub(super) variables: Vec<(PatternId, Var)>,
    /// What runs once the variables are bound, before the guard.
    pub(super) steps: Vec<Node>,
    pub(super) guard: Option<Node>,
    pub(super) body: Node,
}

/// How to get at a part of the subject. It is read where it is needed, not before.
#[derive(Clone)]
enum Column {
    Whole(Subject),
    Field(Var, usize, TypeId),
    Item(Var, usize, TypeId),
}

#[derive(Clone)]
struct Row {
    /// Last column first.
    shapes: Vec<ShapeId>,
    /// Each variable met so far, with its place and the shape that it names.
    bound: Vec<(PatternId, Column, ShapeId)>,
    exit: usize,
}

/// Where rows go when they match.
struct Exit {
    label: Var,
    variables: Vec<(PatternId, Var)>,
    /// The steps, the guard and the body of a guarded arm, which one row at most leads to.
    guarded: Option<(Vec<Node>, Node, Node)>,
    is_guarded: bool,
}

pub(super) struct Matcher<'s, 'a> {
    within: &'s mut Specialiser<'a>,
    shapes: Shapes<'a>,
    ty: TypeId,
    span: Span,
    exits: Vec<Exit>,
    /// The jumps made to each label.
    uses: FxHashMap<Var, usize>,
}

type Groups<'a> = IndexMap<Head<'a>, Vec<Row>, FxBuildHasher>;

impl<'s, 'a> Matcher<'s, 'a> {
    pub(super) fn new(
        within: &'s mut Specialiser<'a>,
        shapes: Shapes<'a>,
        ty: TypeId,
        span: Span,
    ) -> Self {
        Self { within, shapes, ty, span, exits: Vec::new(), uses: FxHashMap::default() }
    }

    pub(super) fn compile(
        mut self,
        subject: Subject,
        leaves: Vec<Leaf>,
        otherwise: Node,
    ) -> Result<Node> {
        let (mut rows, mut bodies) = (Vec::new(), Vec::new());
        for Leaf { shape, variables, steps, guard, body } in leaves {
            let exit = self.add_exit(variables);
            rows.push(Row { shapes: vec![shape], bound: Vec::new(), exit });
            match guard {
                Some(guard) => {
                    (self.exits[exit].guarded, self.exits[exit].is_guarded) =
                        (Some((steps, guard, body)), true)
                }
                None => bodies.push((exit, Node::block(steps, body))),
            }
        }
        let failure = self.add_exit(Vec::new());
        bodies.push((failure, otherwise));
        let tests = self.rows(vec![Column::Whole(subject)], rows, self.exits[failure].label)?;
        Ok(self.with_bodies(tests, bodies))
    }

    fn add_exit(&mut self, variables: Vec<(PatternId, Var)>) -> usize {
        let label = self.within.unit.variable("arm", NEVER);
        self.exits.push(Exit { label, variables, guarded: None, is_guarded: false });
        self.exits.len() - 1
    }

    /// A body that one jump leads to takes its place, and the others become joins.
    fn with_bodies(&mut self, mut tests: Node, bodies: Vec<(usize, Node)>) -> Node {
        let (mut single, mut shared) = (FxHashMap::default(), Vec::new());
        for (exit, body) in bodies {
            let Exit { label, variables, .. } = &self.exits[exit];
            let parameters: Vec<Var> = variables.iter().map(|&(_, var)| var).collect();
            match self.uses.get(label) {
                None => {}
                Some(1) => single.extend([(*label, (parameters, body))]),
                Some(_) => shared.push((*label, parameters, body)),
            }
        }
        replace_jumps(&mut tests, &mut single);
        let join = |tests, (label, parameters, body)| {
            Node::new(Op::Join(label, parameters), [tests, body], self.ty, self.span)
        };
        shared.into_iter().fold(tests, join)
    }

    fn jump(&mut self, label: Var, arguments: Vec<Node>) -> Node {
        *self.uses.entry(label).or_default() += 1;
        Node::new(Op::Jump(label), arguments, self.ty, self.span)
    }

    /// Tries the rows in turn, and jumps to `failure` if none matches. Columns come last first.
    fn rows(&mut self, mut columns: Vec<Column>, rows: Vec<Row>, failure: Var) -> Result<Node> {
        let parts = self.cut(columns.last(), rows)?;
        let mut compiled = Vec::new();
        let count = parts.len();
        for (index, part) in parts.into_iter().enumerate() {
            let next =
                if index + 1 == count { failure } else { self.within.unit.variable("next", NEVER) };
            let columns = self.share(&mut columns, index + 1 == count)?;
            compiled.push((descend(|| self.part(columns, part, next))?, next));
            if !self.uses.contains_key(&next) {
                break;
            }
        }
        let Some((last, _)) = compiled.pop() else { return Ok(self.jump(failure, Vec::new())) };
        let join = |rest, (first, next)| {
            Node::new(Op::Join(next, Vec::new()), [first, rest], self.ty, self.span)
        };
        Ok(compiled.into_iter().rev().fold(last, join))
    }

    /// The columns for one of several users. The last takes them, so a wide row is not copied.
    fn share(&mut self, columns: &mut Vec<Column>, is_last: bool) -> Result<Vec<Column>> {
        if is_last {
            return Ok(std::mem::take(columns));
        }
        self.within.count_matching(columns.len() / 8, self.span)?;
        Ok(columns.clone())
    }

    /// Takes the variables off the first column, and cuts the rows into parts that treat it alike.
    fn cut(&mut self, column: Option<&Column>, rows: Vec<Row>) -> Result<Vec<Vec<Row>>> {
        let Some(column) = column else {
            return Ok(rows.into_iter().map(|row| vec![row]).collect());
        };
        let (mut pending, mut parts): (Vec<Row>, Vec<Vec<Row>>) =
            (rows.into_iter().rev().collect(), Vec::new());
        while let Some(mut row) = pending.pop() {
            self.within.count_matching(1, self.span)?;
            let first = row.shapes.len() - 1;
            while let Shape::Bind(binder, inner) = self.shapes[row.shapes[first]] {
                row.bound.push((binder, column.clone(), inner));
                row.shapes[first] = inner;
            }
            // Copying a row for each case of a choice is safe if it has no guard to run twice, and
            // cheap if the rest is small.
            if let Shape::Or(sides) = &self.shapes[row.shapes[first]]
                && !self.exits[row.exit].is_guarded
                && self.are_small(&row.shapes[..first], &mut { MOST_COPIED })
            {
                let copied = sides.len() * ((first + row.bound.len()) / 8);
                self.within.count_matching(copied, self.span)?;
                pending.extend(sides.iter().rev().map(|&side| Row {
                    shapes: [&row.shapes[..first], &[side]].concat(),
                    bound: row.bound.clone(),
                    exit: row.exit,
                }));
                continue;
            }
            let joins = |part: &&mut Vec<Row>| {
                matches!(
                    (&self.shapes[part[0].shapes[first]], &self.shapes[row.shapes[first]]),
                    (Shape::Any, Shape::Any) | (Shape::Test(..), Shape::Test(..))
                )
            };
            match parts.last_mut().filter(joins) {
                Some(part) => part.push(row),
                None => parts.push(vec![row]),
            }
        }
        Ok(parts)
    }

    /// Whether the patterns hold no choice, and only a few tests.
    fn are_small(&self, shapes: &[ShapeId], budget: &mut usize) -> bool {
        shapes.iter().all(|&shape| {
            let parts = match &self.shapes[shape] {
                Shape::Any => return true,
                Shape::Or(_) => return false,
                Shape::Bind(_, inner) => std::slice::from_ref(inner),
                Shape::Test(_, parts) => parts,
            };
            *budget = budget.saturating_sub(1);
            *budget > 0 && self.are_small(parts, budget)
        })
    }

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
                _ => untested.push(row),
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
        let wanted: Vec<_> = self
            .shapes
            .binders(choice)
            .iter()
            .filter_map(|binder| {
                self.exits[row.exit].variables.iter().find(|it| it.0 == *binder).copied()
            })
            .collect();
        let copy = |(binder, var): (PatternId, Var)| {
            (binder, self.within.unit.variable("chosen", self.within.unit[var].ty))
        };
        let variables: Vec<(PatternId, Var)> = wanted.into_iter().map(copy).collect();
        row.bound.extend(
            variables
                .iter()
                .map(|&(binder, var)| (binder, Column::Whole(Subject::Value(var)), ShapeId::ANY)),
        );
        let exit = self.add_exit(variables);
        let tests = self.rows(
            vec![column],
            vec![Row { shapes: vec![choice], bound: Vec::new(), exit }],
            failure,
        )?;
        let rest = self.rows(columns, vec![row], failure)?;
        Ok(self.with_bodies(tests, vec![(exit, rest)]))
    }

    fn finish(&mut self, mut row: Row, failure: Var) -> Result<Node> {
        let Exit { label, variables, guarded, .. } = &mut self.exits[row.exit];
        let (label, variables, guarded) = (*label, variables.clone(), guarded.take());
        self.within.count_matching(variables.len(), self.span)?;
        row.bound.sort_by_key(|it| it.0);
        let mut values = Vec::new();
        for &(binder, var) in &variables {
            let at = row.bound.binary_search_by_key(&binder, |it| it.0);
            let (_, column, shape) =
                &row.bound[at.map_err(|_| malformed("a variable is not bound"))?];
            values.push(self.retyped(self.read(column), &[*shape], self.within.unit[var].ty)?);
        }
        let Some((steps, guard, body)) = guarded else { return Ok(self.jump(label, values)) };
        let bindings =
            variables.iter().zip(values).map(|(&(_, var), value)| Node::bind(var, value));
        let declined = self.jump(failure, Vec::new());
        Ok(Node::block(
            bindings.chain(steps).collect(),
            Node::new(Op::If, [guard, body, declined], self.ty, self.span),
        ))
    }

    fn read(&self, column: &Column) -> Node {
        let (unit, span) = (&self.within.unit, self.span);
        match *column {
            Column::Whole(Subject::Value(var)) => unit.get(var, span),
            Column::Whole(Subject::Components(ref vars, ty)) => Node::run(
                Instruction::Tuple(vars.len() as u32),
                Vec::from_iter(vars.iter().map(|&var| unit.get(var, span))),
                ty,
                span,
            ),
            Column::Field(owner, position, ty) => {
                self.within.projection(unit.get(owner, span), position, ty)
            }
            Column::Item(array, index, ty) => Node::operate(
                Operator::ArrayGet,
                [unit.get(array, span), Node::int(index as i64, span)],
                ty,
                span,
            ),
        }
    }

    fn test(
        &mut self,
        column: Column,
        mut columns: Vec<Column>,
        groups: Groups<'a>,
        failure: Var,
    ) -> Result<Node> {
        let (mut steps, span, sample) =
            (Vec::new(), self.span, *groups.keys().next().ok_or_else(|| malformed("no test"))?);
        // The verifier wants a default for characters, even after all 256.
        let is_complete =
            self.shapes.span(sample) == Some(groups.len()) && !matches!(sample, Head::Char(_));
        if let (Column::Whole(Subject::Components(vars, _)), Head::Tuple) = (&column, sample) {
            let components = vars.iter().map(|&var| Column::Whole(Subject::Value(var))).collect();
            return self.under(
                columns,
                components,
                groups.into_values().flatten().collect(),
                failure,
            );
        }
        let value = self.read(&column);
        let subject = self.within.unit.named(value, &mut steps);
        let (mut cases, mut arms) = (Vec::new(), Vec::new());
        let count = groups.len();
        for (head, rows) in groups {
            let (view, fields) = self.open(subject, head)?;
            let columns = self.share(&mut columns, arms.len() + 1 == count)?;
            arms.push(self.under(columns, fields, rows, failure)?);
            cases.push((head, view));
        }
        let default = (!is_complete).then(|| self.jump(failure, Vec::new()));
        let ty = self.ty;
        Ok(Node::block(steps, self.dispatch(subject, cases, arms, default, ty, span)))
    }

    fn under(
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

    /// The fields of a value that has this head, and the view that a `switch` must give for them.
    fn open(&mut self, subject: Var, head: Head<'a>) -> Result<(Option<Var>, Vec<Column>)> {
        let ty = self.within.unit[subject].ty;
        let (fields, index) = match (head, &self.within.unit.types[ty]) {
            (Head::Array(length), &Type::Array(item)) => {
                return Ok((
                    None,
                    (0..length).map(|index| Column::Item(subject, index, item)).collect(),
                ));
            }
            (Head::Constructor(_, index), _) => (self.within.fields_of(ty, index)?, index),
            (Head::Tuple, _) => (self.within.fields_of(ty, 0)?, 0),
            _ => return Ok((None, Vec::new())),
        };
        let view = (!fields.is_empty() && self.shapes.span(head) != Some(1)).then(|| {
            let case = self.within.unit.types.intern(Type::Case(ty, index));
            self.within.unit.variable("case", case)
        });
        Ok((
            view,
            fields
                .into_iter()
                .enumerate()
                .map(|(at, ty)| Column::Field(view.unwrap_or(subject), at, ty))
                .collect(),
        ))
    }

    /// Chooses among arms by the head of the subject.
    fn dispatch(
        &mut self,
        subject: Var,
        cases: Vec<(Head<'a>, Option<Var>)>,
        mut arms: Vec<Node>,
        default: Option<Node>,
        ty: TypeId,
        span: Span,
    ) -> Node {
        let unit = &mut self.within.unit;
        let (mut value, sample) = (unit.get(subject, span), cases[0].0);
        let key = |head| match head {
            Head::Constructor(_, index) => index.into(),
            Head::Int(number) => number,
            Head::Char(code) => code.into(),
            Head::Array(length) => length as i64,
            _ => 0,
        };
        arms.extend(default);
        match sample {
            _ if arms.len() == 1 && cases[0].1.is_none() => return arms.swap_remove(0),
            Head::Bool(first) => {
                arms.rotate_left(usize::from(!first));
                arms.insert(0, value);
                return Node::new(Op::If, arms, ty, span);
            }
            Head::Float(_) | Head::String(_) => {
                let last = arms.pop().unwrap_or(Node::unit(span));
                return cases.into_iter().zip(arms).rev().fold(last, |rest, ((head, _), arm)| {
                    let constant = match head {
                        Head::String(text) => unit.text(text, span),
                        Head::Float(bits) => {
                            Node::run(Instruction::Constant(Constant::Float(bits)), [], FLOAT, span)
                        }
                        _ => Node::unit(span),
                    };
                    let is_equal = Node::operate(
                        Operator::Equal,
                        [unit.get(subject, span), constant],
                        BOOL,
                        span,
                    );
                    Node::new(Op::If, [is_equal, arm, rest], ty, span)
                });
            }
            Head::Array(_) => value = Node::operate(Operator::ArrayLength, [value], INT, span),
            _ => {}
        }
        arms.insert(0, value);
        Node::new(
            Op::Switch(
                cases.into_iter().map(|(head, view)| Case { key: key(head), view }).collect(),
            ),
            arms,
            ty,
            span,
        )
    }

    /// A value that matches one of `shapes`, at the more general type that `as` may give it. The
    /// parts whose types differ are built again.
    fn retyped(&mut self, value: Node, shapes: &[ShapeId], ty: TypeId) -> Result<Node> {
        if value.ty == ty {
            return Ok(value);
        }
        let (mut pending, mut steps, span) = (shapes.to_vec(), Vec::new(), self.span);
        let mut groups: IndexMap<Head<'a>, Vec<Vec<ShapeId>>, FxBuildHasher> = IndexMap::default();
        while let Some(shape) = pending.pop() {
            match &self.shapes[shape] {
                Shape::Any => return Ok(value.coerced(ty)),
                &Shape::Bind(_, inner) => pending.push(inner),
                Shape::Or(sides) => pending.extend(sides),
                Shape::Test(head, parts) => groups.entry(*head).or_default().push(parts.clone()),
            }
        }
        let subject = self.within.unit.named(value, &mut steps);
        let is_complete =
            groups.keys().next().is_some_and(|&head| self.shapes.span(head) == Some(groups.len()));
        let (mut cases, mut arms) = (Vec::new(), Vec::new());
        for (head, rows) in groups {
            let index = if let Head::Constructor(_, index) = head { index } else { 0 };
            let ((view, columns), types) =
                (self.open(subject, head)?, self.within.fields_of(ty, index)?);
            let mut fields = Vec::new();
            for (at, (column, field)) in columns.iter().zip(types).enumerate() {
                let shapes: Vec<ShapeId> =
                    rows.iter().filter_map(|parts| parts.get(at).copied()).collect();
                fields.push(descend(|| self.retyped(self.read(column), &shapes, field))?);
            }
            arms.push(Node::run(self.within.builder(ty, index, fields.len()), fields, ty, span));
            cases.push((head, view));
        }
        if cases.is_empty() {
            return Err(malformed("a variable has no pattern"));
        }
        let default =
            (!is_complete).then(|| self.within.abort("a matched value has changed", ty, span));
        Ok(Node::block(steps, self.dispatch(subject, cases, arms, default, ty, span)))
    }
}

/// Puts each body in the place of the one jump to it.
fn replace_jumps(node: &mut Node, bodies: &mut FxHashMap<Var, (Vec<Var>, Node)>) {
    if let Op::Jump(label) = node.op
        && let Some((parameters, body)) = bodies.remove(&label)
    {
        let bindings = parameters
            .into_iter()
            .zip(node.parts.drain(..))
            .map(|(var, value)| Node::bind(var, value));
        *node = Node::block(bindings.collect(), body);
    } else if !bodies.is_empty() {
        node.parts.iter_mut().for_each(|part| descend(|| replace_jumps(part, bodies)));
    }
}
