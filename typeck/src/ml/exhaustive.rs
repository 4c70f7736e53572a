//! Warnings about matches that miss a value, and about arms that no value reaches.
//!
//! Both ask whether a row of patterns is *useful* after some others, which Maranget's algorithm
//! answers with a value (*Warnings for pattern matching*, 2007).

use std::collections::BTreeMap;

use etape_ast::patterns::{Head, Shape, ShapeId, Shapes};
use etape_ast::{
    Arm, DataId, Definition, Expr, ExprId, Item, ItemId, Literal, PatternId, ProgramKind, TypeName,
    Typed, descend,
};
use etape_lexer::{Diagnostic, Phase, Span};

use super::overlap::Earlier;

/// The question is NP-hard, so it is dropped after this many steps, and some more for each arm.
const SPARE_STEPS: usize = 10_000_000;
const STEPS_PER_ARM: usize = 256;
/// After this many questions are dropped, no more are asked.
const MOST_DROPPED: usize = 4;
const MOST_WARNINGS: usize = 50;

pub(crate) fn warnings(typed: &Typed) -> Vec<Diagnostic> {
    let program = &typed.program;
    if program.kind != ProgramKind::Ml {
        return Vec::new();
    }
    let shapes = Shapes::new(typed);
    let mut checker = Usefulness { typed, shapes, steps: 0, dropped: 0, warnings: Vec::new() };
    for id in (0..program.expr_count() as u32).map(ExprId) {
        let start = program.expr_span(id).start;
        let up_to = |last: Span| Some(Span::new(start, start).to(last));
        match &program[id] {
            Expr::Match(subject, arms) => checker.arms(arms, up_to(program.expr_span(*subject))),
            Expr::Cases(arms) => checker.arms(arms, up_to(program.pattern_span(arms[0].pattern))),
            Expr::Try(_, arms) => checker.arms(arms, None),
            Expr::Function(parameters, _) => {
                for &parameter in parameters {
                    checker.lone_pattern(parameter);
                }
            }
            Expr::Block(items, _) => {
                for &item in items {
                    checker.item(item, id == program.body);
                }
            }
            _ => {}
        }
    }
    checker.warnings.sort_by_key(Diagnostic::span);
    checker.warnings.truncate(MOST_WARNINGS);
    checker.warnings
}

/// The patterns of a row, last column first.
type Row = Vec<ShapeId>;

/// A value, where `None` is any.
struct Witness<'a>(Option<Head<'a>>, Vec<Witness<'a>>);

impl Drop for Witness<'_> {
    fn drop(&mut self) {
        if !self.1.is_empty() {
            descend(|| self.1.clear());
        }
    }
}

/// Rows, by what their first pattern asks of the head of a value.
#[derive(Default)]
struct Split<'a> {
    /// The number of parts of each head, and its rows with those parts in place of the pattern.
    tested: BTreeMap<Head<'a>, (usize, Vec<Row>)>,
    /// The rows whose first pattern is a wildcard, without that pattern.
    untested: Vec<Row>,
}

const ANY: Witness<'_> = Witness(None, Vec::new());

struct Usefulness<'a> {
    typed: &'a Typed,
    shapes: Shapes<'a>,
    /// The steps that are left for the present question.
    steps: usize,
    dropped: usize,
    warnings: Vec<Diagnostic>,
}

impl<'a> Usefulness<'a> {
    fn item(&mut self, item: ItemId, is_outermost: bool) {
        let program = &self.typed.program;
        match &program[item] {
            Item::Let(bindings) => {
                for binding in bindings {
                    self.lone_pattern(binding.pattern);
                }
            }
            Item::Module(_, items) => {
                for &item in items {
                    descend(|| self.item(item, true));
                }
            }
            &Item::Evaluate(dropped)
                if !is_outermost
                    && self.typed[self.typed.expand(self.typed.type_of(dropped))].name
                        == TypeName::Function =>
            {
                let warning = Diagnostic::warning(
                    Phase::Type,
                    "this is a function, and it is dropped without being called",
                );
                self.warnings.push(
                    warning.at(program.expr_span(dropped), "").hint("an argument may be missing"),
                );
            }
            _ => {}
        }
    }

    fn lone_pattern(&mut self, pattern: PatternId) {
        if self.typed.program.binder(pattern).is_none() {
            let rows: Vec<Row> =
                self.shapes.of_value(pattern).map(|shape| vec![shape]).into_iter().collect();
            self.require_all(rows, self.typed.program.pattern_span(pattern), "pattern", false);
        }
    }

    /// `whole` is where to point if every value must be matched.
    fn arms(&mut self, arms: &[Arm], whole: Option<Span>) {
        let program = &self.typed.program;
        let mut earlier = Earlier::new();
        let mut rows = Vec::new();
        let limit = self.allow_steps(arms.len());
        for arm in arms {
            let Some(shape) = self.shapes.of_value(arm.pattern) else { continue };
            if arm.guard.is_none() {
                rows.push(vec![shape]);
            }
            if self.steps == 0 {
                continue;
            }
            let cases = self.alternatives(shape);
            let span = program.pattern_span(arm.pattern);
            let is_used = cases.iter().any(|&case| {
                let rivals = earlier.overlapping(&self.shapes, case, &mut self.steps);
                let rivals: Vec<Row> = rivals.into_iter().map(|rival| vec![rival]).collect();
                rivals.is_empty() || self.useful(rivals, vec![case]).is_some()
            });
            if self.steps == 0 {
                self.drop_question("arms that are never used", limit, span);
            } else if !is_used && self.shapes.of_exception(arm.pattern).is_none() {
                let message = "this arm is never used: the earlier ones match all that it does";
                self.warnings.push(Diagnostic::warning(Phase::Type, message).at(span, ""));
            }
            if arm.guard.is_none() {
                for case in cases {
                    earlier.insert(&self.shapes, case);
                }
            }
        }
        if let Some(span) = whole {
            self.require_all(rows, span, "match", arms.iter().any(|arm| arm.guard.is_some()));
        }
    }

    fn allow_steps(&mut self, arms: usize) -> usize {
        self.steps =
            if self.dropped < MOST_DROPPED { SPARE_STEPS + STEPS_PER_ARM * arms } else { 0 };
        self.steps
    }

    fn drop_question(&mut self, sought: &str, limit: usize, span: Span) {
        self.dropped += 1;
        let message = format!("the search for {sought} passes the limit of {limit} steps");
        let note = if self.dropped < MOST_DROPPED {
            "the search is given up; the program runs all the same"
        } else {
            "no more matches are checked; the program runs all the same"
        };
        self.warnings.push(Diagnostic::warning(Phase::Limit, message).at(span, "").note(note));
    }

    fn require_all(&mut self, rows: Vec<Row>, span: Span, what: &str, has_guards: bool) {
        let limit = self.allow_steps(rows.len());
        let Some(missed) =
            self.useful(rows, vec![ShapeId::ANY]).and_then(|mut values| values.pop())
        else {
            if self.steps == 0 && limit > 0 {
                self.drop_question("a missing case", limit, span);
            }
            return;
        };
        let message =
            format!("this {what} is not exhaustive: it misses `{}`", self.show(&missed, false));
        let warning = Diagnostic::warning(Phase::Type, message).at(span, "");
        self.warnings.push(if has_guards {
            warning.note("an arm with `when` does not count, since it may decline")
        } else {
            warning
        });
    }

    /// Values, last column first, that `row` matches and `rows` do not.
    fn useful(&mut self, rows: Vec<Row>, mut row: Row) -> Option<Vec<Witness<'a>>> {
        self.spend(1 + rows.len(), row.len());
        if self.steps == 0
            || rows.iter().any(|row| row.iter().all(|&shape| self.is_wildcard(shape)))
        {
            return None;
        }
        let Some(first) = row.pop() else { return Some(Vec::new()) };
        let rows = self.split(rows)?;
        descend(|| {
            self.alternatives(first).into_iter().find_map(|case| match self.shapes[case].clone() {
                _ if self.steps == 0 => None,
                Shape::Test(head, parts) => self.under(head, &parts, &rows, &row),
                _ => self.under_any(&rows, &row),
            })
        })
    }

    fn spend(&mut self, rows: usize, columns: usize) {
        self.steps = self.steps.saturating_sub(rows * (1 + columns / 8));
    }

    fn is_wildcard(&self, mut shape: ShapeId) -> bool {
        while let Shape::Bind(_, inner) = self.shapes[shape] {
            shape = inner;
        }
        shape == ShapeId::ANY
    }

    /// Looks for values that start with `head`: Maranget's specialised matrix.
    fn under(
        &mut self,
        head: Head<'a>,
        parts: &[ShapeId],
        rows: &Split<'a>,
        rest: &Row,
    ) -> Option<Vec<Witness<'a>>> {
        let wildcards = vec![ShapeId::ANY; parts.len()];
        let tested = rows.tested.get(&head).into_iter().flat_map(|(_, rows)| rows).cloned();
        let opened = tested.chain(rows.untested.iter().map(|row| prefixed(row, &wildcards)));
        let mut values = self.useful(opened.collect(), prefixed(rest, parts))?;
        let fields = values.split_off(values.len() - parts.len()).into_iter().rev().collect();
        values.push(Witness(Some(head), fields));
        Some(values)
    }

    /// Looks for values where the first pattern is a wildcard. If the rows test every head of the
    /// type, each is tried. If not, a missing head will do, and only the untested rows matter.
    fn under_any(&mut self, rows: &Split<'a>, rest: &Row) -> Option<Vec<Witness<'a>>> {
        let heads = &rows.tested;
        if heads.keys().next().is_some_and(|&head| self.shapes.span(head) == Some(heads.len())) {
            for (&head, &(arity, _)) in heads {
                if self.steps == 0 {
                    break;
                }
                let values = self.under(head, &vec![ShapeId::ANY; arity], rows, rest);
                if values.is_some() {
                    return values;
                }
            }
            return None;
        }
        let mut values = self.useful(rows.untested.clone(), rest.clone())?;
        values.push(self.other_than(heads));
        Some(values)
    }

    /// Makes a row of each alternative of a first pattern, unless the steps run out.
    fn split(&mut self, rows: Vec<Row>) -> Option<Split<'a>> {
        let mut split = Split::default();
        for mut row in rows {
            let cases = self.alternatives(row.pop().unwrap_or(ShapeId::ANY));
            self.spend(cases.len().saturating_sub(1), row.len());
            if self.steps == 0 {
                return None;
            }
            for case in cases {
                if let Shape::Test(head, parts) = &self.shapes[case] {
                    let (_, rows) = split.tested.entry(*head).or_insert((parts.len(), Vec::new()));
                    rows.push(prefixed(&row, parts));
                } else {
                    split.untested.push(row.clone());
                }
            }
        }
        Some(split)
    }

    /// The cases of a pattern, none of which is a choice or has a name.
    fn alternatives(&self, shape: ShapeId) -> Vec<ShapeId> {
        let mut pending = vec![shape];
        let mut cases = Vec::new();
        while let Some(shape) = pending.pop() {
            match &self.shapes[shape] {
                &Shape::Bind(_, inner) => pending.push(inner),
                Shape::Or(sides) => pending.extend(sides.iter().rev()),
                Shape::Any | Shape::Test(..) => cases.push(shape),
            }
        }
        cases
    }

    /// A value whose head is none of `heads`.
    fn other_than(&self, heads: &BTreeMap<Head<'a>, (usize, Vec<Row>)>) -> Witness<'a> {
        const STARS: &[u8] = b"****************";
        let Some(&sample) = heads.keys().next() else { return ANY };
        let candidates = (0..=heads.len()).filter_map(|n| match sample {
            Head::Constructor(DataId::EXCEPTION, _) | Head::Tuple => None,
            Head::Constructor(data, _) => Some((
                Head::Constructor(data, n as u32),
                self.typed.data[data.index()].constructors.get(n)?.fields.len(),
            )),
            Head::Bool(_) => Some((Head::Bool(n > 0), 0)),
            Head::Int(_) => Some((Head::Int(n as i64), 0)),
            Head::Char(_) => Some((Head::Char(b'a'.wrapping_add(n as u8)), 0)),
            Head::Float(_) => Some((Head::Float((n as f64).to_bits()), 0)),
            Head::String(_) => Some((Head::String(STARS.get(..n)?), 0)),
            Head::Array(_) => Some((Head::Array(n), n)),
        });
        let other = candidates.into_iter().find(|(head, _)| !heads.contains_key(head));
        other.map_or(ANY, |(head, arity)| Witness(Some(head), (0..arity).map(|_| ANY).collect()))
    }

    fn show(&self, Witness(head, parts): &Witness<'a>, is_argument: bool) -> String {
        let each = |is_argument| {
            descend(|| parts.iter().map(|part| self.show(part, is_argument)).collect::<Vec<_>>())
        };
        let enclosed = |text: String| if is_argument { format!("({text})") } else { text };
        match *head {
            None => "_".to_owned(),
            Some(Head::Tuple) => format!("({})", each(false).join(", ")),
            Some(Head::Array(_)) => format!("[|{}|]", each(false).join("; ")),
            Some(Head::Bool(value)) => value.to_string(),
            Some(Head::Int(value)) if value < 0 => enclosed(value.to_string()),
            Some(Head::Int(value)) => value.to_string(),
            Some(Head::Char(code)) => Literal::Char(code).to_string(),
            Some(Head::Float(bits)) => Literal::Float(bits).to_string(),
            Some(Head::String(text)) => Literal::String(text.to_vec()).to_string(),
            Some(Head::Constructor(DataId::LIST, 1)) => enclosed(format!(
                "{} :: {}",
                descend(|| self.show(&parts[0], true)),
                descend(|| self.show(&parts[1], false))
            )),
            Some(Head::Constructor(data, index)) => {
                let info = &self.typed.data[data.index()];
                let name = &info.constructors[index as usize].name;
                match parts.len() {
                    _ if info.definition == Definition::Record => {
                        let fields = info
                            .fields()
                            .iter()
                            .zip(each(false))
                            .map(|(field, value)| format!("{} = {value}", field.name));
                        format!("{{ {} }}", fields.collect::<Vec<_>>().join("; "))
                    }
                    0 => name.clone(),
                    1 => enclosed(format!("{name} {}", each(true).concat())),
                    _ => enclosed(format!("{name} ({})", each(false).join(", "))),
                }
            }
        }
    }
}

/// A row with `parts` before its first column.
fn prefixed(rest: &[ShapeId], parts: &[ShapeId]) -> Row {
    rest.iter().chain(parts.iter().rev()).copied().collect()
}
