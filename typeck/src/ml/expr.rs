//! The typing rules of ML's expressions.

use etape_ast::format::{self, Argument, Piece};
use etape_ast::{
    Arm, DataId, Expr, ExprId, Literal, Meaning, Pattern, PatternId, TypeId, TypeName,
};

use super::comma_lists::CommaList;
use super::modules::VALUES;
use super::patterns::Bound;
use crate::checker::{Checker, error};
use crate::mismatch::{Expected, Reason};
use crate::types::{BOOL, ERROR, UNIT};

impl Checker<'_> {
    pub(crate) fn ml_expr(&mut self, id: ExprId, expected: Expected) {
        let program = self.program;
        let found = match &program[id] {
            Expr::Literal(Literal::String(text))
                if self.store.shape(expected.ty).0 == TypeName::Data(DataId::FORMAT) =>
            {
                self.format(id, text)
            }
            Expr::Qualified(path) => self
                .resolve(&VALUES, path)
                .map_or(ERROR, |meaning| self.use_value(id, meaning, path.name.span)),
            Expr::Apply(function, arguments) => {
                if let Some(diagnostic) = self.foreign_comment(*function) {
                    self.report(|_| diagnostic);
                    return self.fit(id, ERROR, expected);
                }
                self.ml.applications.push(id);
                let result = self.apply(*function, arguments);
                self.ml.applications.pop();
                result
            }
            Expr::Function(parameters, body) => {
                return self.ml_function(id, parameters, *body, expected);
            }
            Expr::Cases(arms) => {
                let [parameter, result] = self.expected_function(id, expected);
                let bound = self.arm_patterns(arms, parameter, false, self.store.level());
                return self.arm_bodies(
                    arms,
                    bound,
                    Expected { ty: result, reason: Reason::Context },
                );
            }
            Expr::Match(subject, arms) => return self.matching(*subject, arms, expected),
            Expr::Try(body, arms) => {
                self.expr(*body, Some(expected));
                let exception = self.exception_type();
                let bound = self.arm_patterns(arms, exception, false, self.store.level());
                return self.arm_bodies(arms, bound, expected);
            }
            &Expr::Catch { body, handler } => {
                self.infer_as(body, expected);
                return self.infer_as(handler, expected);
            }
            Expr::Block(items, result) => {
                let outside = self.marks();
                self.items(items);
                match result {
                    Some(result) => self.infer_as(*result, expected),
                    None => self.fit(id, UNIT, expected),
                }
                return self.restore(outside);
            }
            &Expr::If { condition, then, otherwise } => {
                return self.conditional(id, condition, then, otherwise, expected);
            }
            Expr::Tuple(parts) => {
                let types: Vec<TypeId> = parts.iter().map(|_| self.store.fresh()).collect();
                return self.container(id, TypeName::Tuple, &types, parts, expected);
            }
            Expr::List(items) | Expr::Array(items) => {
                let name = if matches!(program[id], Expr::List(_)) {
                    TypeName::Data(DataId::LIST)
                } else {
                    TypeName::Array
                };
                let item = self.store.fresh();
                if let [only] = items[..]
                    && matches!(program[only], Expr::Tuple(_))
                {
                    self.ml.comma_lists.push(CommaList {
                        whole: program.expr_span(id),
                        tuple: program.expr_span(only),
                        item_type: item,
                        is_array: name == TypeName::Array,
                    });
                }
                return self.container(id, name, &[item], items, expected);
            }
            Expr::Construct(path, argument) => {
                return self.construct(id, path, *argument, expected);
            }
            Expr::Record(base, fields) => return self.record(id, *base, fields, expected),
            Expr::Select(record, path) => self.select(id, *record, path, false),
            Expr::Update(record, path, value) => {
                let field = self.select(id, *record, path, true);
                self.expect(*value, field, Reason::Field(path.name.name));
                UNIT
            }
            &Expr::For { counter, from, to, body, .. } => {
                self.counting_loop(counter, [from, to], body)
            }
            &Expr::Annotated(inner, written) => {
                let ty = self.written_type(written);
                self.expect(inner, ty, Reason::Annotation(written));
                ty
            }
            &Expr::Assert(condition) => {
                self.expect(condition, BOOL, Reason::Condition("`assert`"));
                if program[condition] == Expr::Literal(Literal::Bool(false)) {
                    self.store.fresh()
                } else {
                    UNIT
                }
            }
            _ => self.synthesise(id),
        };
        self.fit(id, found, expected);
    }

    fn infer_as(&mut self, expr: ExprId, expected: Expected) {
        self.expr(expr, Some(expected));
    }

    pub(super) fn exception_type(&mut self) -> TypeId {
        self.store.make(TypeName::Data(DataId::EXCEPTION), &[])
    }

    fn conditional(
        &mut self,
        id: ExprId,
        condition: ExprId,
        then: ExprId,
        otherwise: Option<ExprId>,
        expected: Expected,
    ) {
        let boolean = self.store.make(TypeName::Bool, &[]);
        self.expect(condition, boolean, Reason::Condition("`if`"));
        let Some(otherwise) = otherwise else {
            self.expect(then, UNIT, Reason::NoElse);
            return self.fit(id, UNIT, Expected { reason: Reason::NoElse, ..expected });
        };
        let later = self.like_first(then, expected);
        self.infer_as(then, expected);
        self.infer_as(otherwise, later);
    }

    /// What the branches after `first` are held against: it is to blame, unless the type was known.
    fn like_first(&self, first: ExprId, expected: Expected) -> Expected {
        if self.store.is_variable(expected.ty) {
            Expected { reason: Reason::Like(first), ..expected }
        } else {
            expected
        }
    }

    /// A tuple, which has a type for each part, or a list or an array, which has one for all.
    fn container(
        &mut self,
        id: ExprId,
        name: TypeName,
        types: &[TypeId],
        parts: &[ExprId],
        expected: Expected,
    ) {
        let whole = self.store.make(name, types);
        let fits = self.store.unify(whole, expected.ty).is_ok();
        let mut reason = Reason::Context;
        for (&part, &ty) in parts.iter().zip(types.iter().cycle()) {
            let sets_type = name != TypeName::Tuple && self.store.is_variable(ty);
            self.expect(part, ty, reason);
            reason = if sets_type { Reason::Like(part) } else { reason };
        }
        if !fits {
            self.fit(id, whole, expected);
        }
    }

    fn expected_function(&mut self, id: ExprId, expected: Expected) -> [TypeId; 2] {
        self.as_function(expected.ty).unwrap_or_else(|| {
            let parts = [self.store.fresh(), self.store.fresh()];
            let function = self.store.make(TypeName::Function, &parts);
            self.fit(id, function, expected);
            parts
        })
    }

    fn ml_function(
        &mut self,
        id: ExprId,
        parameters: &[PatternId],
        body: ExprId,
        mut expected: Expected,
    ) {
        let outside = self.variables.mark();
        for &parameter in parameters {
            let [ty, result] = self.expected_function(id, expected);
            let bound = self.bound_by(parameter, ty, self.store.level());
            self.declare_all(&bound);
            expected = Expected { ty: result, reason: Reason::Context };
        }
        self.enclosed(|checker| checker.infer_as(body, expected));
        self.variables.restore(outside);
    }

    /// What `match` binds is polymorphic, as with `let`.
    fn matching(&mut self, subject: ExprId, arms: &[Arm], expected: Expected) {
        let outside = self.store.level();
        self.store.enter_let();
        let ty = self.infer(subject);
        let bound = self.arm_patterns(arms, ty, true, outside);
        self.store.leave_let();
        self.generalise_value(subject, ty, bound.iter().flat_map(|names| names.values().copied()));
        self.arm_bodies(arms, bound, expected);
    }

    fn arm_patterns(
        &mut self,
        arms: &[Arm],
        ty: TypeId,
        takes_exceptions: bool,
        level: u32,
    ) -> Vec<Bound> {
        let each = |arm: &Arm| {
            let mut bound = Bound::default();
            self.noting_reads(arm.pattern, |checker| {
                checker.arm_pattern(arm.pattern, ty, takes_exceptions, level, &mut bound)
            });
            bound
        };
        arms.iter().map(each).collect()
    }

    fn arm_bodies(&mut self, arms: &[Arm], bound: Vec<Bound>, mut expected: Expected) {
        for (arm, bound) in arms.iter().zip(bound) {
            let outside = self.variables.mark();
            self.declare_all(&bound);
            if let Some(guard) = arm.guard {
                self.expect(guard, BOOL, Reason::Condition("`when`"));
            }
            let later = self.like_first(arm.body, expected);
            self.infer_as(arm.body, expected);
            expected = later;
            self.variables.restore(outside);
        }
    }

    fn counting_loop(&mut self, counter: PatternId, bounds: [ExprId; 2], body: ExprId) -> TypeId {
        for bound in bounds {
            let int = self.store.make(TypeName::Int, &[]);
            self.expect(bound, int, Reason::Operand("for"));
        }
        if !matches!(self.program[counter], Pattern::Variable(_) | Pattern::Any) {
            self.report(|checker| {
                error(
                    checker.program.pattern_span(counter),
                    "the counter of `for` must be a name or `_`",
                )
            });
        }
        let outside = self.variables.mark();
        let int = self.store.make(TypeName::Int, &[]);
        let bound = self.bound_by(counter, int, self.store.level());
        self.declare_all(&bound);
        self.infer(body);
        self.variables.restore(outside);
        UNIT
    }

    /// `"%d %s"` has the type `(int -> string -> 'c, 'b, 'c) format`.
    fn format(&mut self, id: ExprId, text: &[u8]) -> TypeId {
        self.meanings[id.index()] = Meaning::Format;
        let pieces = match format::parse(text) {
            Ok(pieces) => pieces,
            Err(fault) => {
                return self.report(|checker| error(checker.program.expr_span(id), fault));
            }
        };
        let conversions = pieces.iter().filter_map(|piece| {
            if let Piece::Conversion(conversion) = piece { Some(conversion) } else { None }
        });
        let arguments: Vec<Argument> =
            conversions.flat_map(|conversion| conversion.arguments()).collect();
        let channel = self.store.fresh();
        let result = self.store.fresh();
        let function = arguments.into_iter().rev().fold(result, |rest, argument| {
            let name = match argument {
                Argument::Int => TypeName::Int,
                Argument::Float => TypeName::Float,
                Argument::String => TypeName::String,
                Argument::Char => TypeName::Char,
                Argument::Bool => TypeName::Bool,
            };
            let parameter = self.store.make(name, &[]);
            self.store.make(TypeName::Function, &[parameter, rest])
        });
        self.store.make(TypeName::Data(DataId::FORMAT), &[function, channel, result])
    }
}
