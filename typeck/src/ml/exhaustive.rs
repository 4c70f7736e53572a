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

/// The question is NP-hard, so a match that takes more steps than this gets no warning.
const MOST_STEPS: usize = 2_000_000;
const MOST_WARNINGS: usize = 50;

pub(crate) fn warnings(typed: &Typed) -> Vec<Diagnostic> {
    let program = &typed.program;
    let mut checker =
        Usefulness { typed, shapes: Shapes::new(typed), steps: 0, warnings: Vec::new() };
    if program.kind != ProgramKind::Ml {
        return Vec::new();
    }
    for id in (0..program.expr_count() as u32).map(ExprId) {
        let span = program.expr_span(id);
        match &program[id] {
            Expr::Match(subject, arms) => {
                checker.arms(arms, Some(Span::new(span.start, program.expr_span(*subject).end)))
            }
            Expr::Cases(arms) => checker
                .arms(arms, Some(Span::new(span.start, program.pattern_span(arms[0].pattern).end))),
            Expr::Try(_, arms) => checker.arms(arms, None),
            Expr::Function(parameters, _) => {
                parameters.iter().for_each(|&it| checker.lone_pattern(it))
            }
            Expr::Block(items, _) => {
                items.iter().for_each(|&item| checker.item(item, id == program.body))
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

const ANY: Witness<'_> = Witness(None, Vec::new());

struct Usefulness<'a> {
    typed: &'a Typed,
    shapes: Shapes<'a>,
    steps: usize,
    warnings: Vec<Diagnostic>,
}

impl<'a> Usefulness<'a> {
    fn item(&mut self, item: ItemId, is_outermost: bool) {
        let program = &self.typed.program;
        match &program[item] {
            Item::Let(bindings) => {
                bindings.iter().for_each(|binding| self.lone_pattern(binding.pattern))
            }
            Item::Module(_, items) => {
                items.iter().for_each(|&item| descend(|| self.item(item, true)))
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
        let mut rows: Vec<Row> = Vec::new();
        self.steps = MOST_STEPS;
        for arm in arms {
            let Some(shape) = self.shapes.of_value(arm.pattern) else { continue };
            let is_covered = self.steps > 0 && self.useful(rows.clone(), vec![shape]).is_none();
            // A search that ran out of steps has proved nothing.
            let is_unused = is_covered && self.steps > 0;
            if is_unused && self.shapes.of_exception(arm.pattern).is_none() {
                let warning = Diagnostic::warning(
                    Phase::Type,
                    "this arm is never used: the earlier ones match all that it does",
                );
                self.warnings.push(warning.at(self.typed.program.pattern_span(arm.pattern), ""));
            }
            rows.extend(arm.guard.is_none().then(|| vec![shape]));
        }
        if let Some(span) = whole {
            self.require_all(rows, span, "match", arms.iter().any(|arm| arm.guard.is_some()));
        }
    }

    fn require_all(&mut self, rows: Vec<Row>, span: Span, what: &str, has_guards: bool) {
        self.steps = MOST_STEPS;
        let Some(missed) =
            self.useful(rows, vec![ShapeId::ANY]).and_then(|mut values| values.pop())
        else {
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
        self.steps = self.steps.saturating_sub(1 + rows.len() * (1 + row.len() / 8));
        let Some(first) = row.pop().filter(|_| self.steps > 0) else {
            return (self.steps > 0 && rows.is_empty()).then(Vec::new);
        };
        let rows: Vec<_> = rows.into_iter().flat_map(|row| self.split(row)).collect();
        descend(|| {
            self.alternatives(first).into_iter().find_map(|test| match test {
                Some((head, parts)) => self.under(head, &parts, &rows, &row),
                None => self.under_any(&rows, &row),
            })
        })
    }

    /// The same, for values that start with `head`.
    fn under(
        &mut self,
        head: Head<'a>,
        parts: &[ShapeId],
        rows: &[(Test<'a>, Row)],
        rest: &Row,
    ) -> Option<Vec<Witness<'a>>> {
        let open = |rest: &Row, parts: &[ShapeId]| {
            rest.iter().chain(parts.iter().rev()).copied().collect::<Row>()
        };
        let wildcards = vec![ShapeId::ANY; parts.len()];
        let opened = rows.iter().filter_map(|(test, rest)| match test {
            Some((other, parts)) => (*other == head).then(|| open(rest, parts)),
            None => Some(open(rest, &wildcards)),
        });
        let mut values = self.useful(opened.collect(), open(rest, parts))?;
        let fields = values.split_off(values.len() - parts.len()).into_iter().rev().collect();
        values.push(Witness(Some(head), fields));
        Some(values)
    }

    fn under_any(&mut self, rows: &[(Test<'a>, Row)], rest: &Row) -> Option<Vec<Witness<'a>>> {
        let heads: BTreeMap<Head<'a>, usize> = rows
            .iter()
            .filter_map(|(test, _)| test.as_ref())
            .map(|(head, parts)| (*head, parts.len()))
            .collect();
        if heads.keys().next().is_some_and(|&head| self.shapes.span(head) == Some(heads.len())) {
            return heads.into_iter().find_map(|(head, arity)| {
                self.under(head, &vec![ShapeId::ANY; arity], rows, rest)
            });
        }
        let others = rows.iter().filter(|(test, _)| test.is_none()).map(|(_, rest)| rest.clone());
        let mut values = self.useful(others.collect(), rest.clone())?;
        values.push(self.other_than(&heads));
        Some(values)
    }

    /// A row for each alternative of its first pattern.
    fn split(&self, mut row: Row) -> Vec<(Test<'a>, Row)> {
        let first = row.pop().unwrap_or(ShapeId::ANY);
        self.alternatives(first).into_iter().map(|test| (test, row.clone())).collect()
    }

    fn alternatives(&self, shape: ShapeId) -> Vec<Test<'a>> {
        let (mut pending, mut tests) = (vec![shape], Vec::new());
        while let Some(shape) = pending.pop() {
            match &self.shapes[shape] {
                Shape::Any => tests.push(None),
                &Shape::Bind(_, inner) => pending.push(inner),
                Shape::Or(sides) => pending.extend(sides.iter().rev()),
                Shape::Test(head, parts) => tests.push(Some((*head, parts.clone()))),
            }
        }
        tests
    }

    fn other_than(&self, heads: &BTreeMap<Head<'a>, usize>) -> Witness<'a> {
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
                self.show(&parts[0], true),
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

/// What a pattern asks of the head of a value, if anything.
type Test<'a> = Option<(Head<'a>, Vec<ShapeId>)>;
