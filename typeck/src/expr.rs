//! The typing rules of expressions: one arm for each form.

use etape_ast::{
    BinaryOperator, Expr, ExprId, Ident, Literal, Meaning, TypeId, TypeName, UnaryOperator, descend,
};
use etape_lexer::Span;

use crate::checker::{Checker, error};
use crate::mismatch::{Expected, Reason};
use crate::types::{BOOL, ERROR, INT, NEVER, UNIT};

impl Checker<'_> {
    pub(crate) fn infer(&mut self, expr: ExprId) -> TypeId {
        self.expr(expr, None)
    }

    pub(crate) fn expect(&mut self, expr: ExprId, ty: TypeId, reason: Reason) {
        self.expr(expr, Some(Expected { ty, reason }));
    }

    /// Types an expression. What is expected goes down into branches and blocks, so that an error
    /// points at the smallest part that is wrong.
    pub(crate) fn expr(&mut self, id: ExprId, expected: Option<Expected>) -> TypeId {
        let program = self.program;
        let ty = descend(|| match &program[id] {
            _ if self.is_ml() => {
                let expected = expected.unwrap_or_else(|| Expected {
                    ty: self.store.fresh(),
                    reason: Reason::Context,
                });
                self.ml_expr(id, expected);
                expected.ty
            }
            &Expr::If { condition, then, otherwise: Some(otherwise) } => {
                self.expect(condition, BOOL, Reason::Condition("`if`"));
                self.branches(then, otherwise, expected)
            }
            &Expr::Catch { body, handler } => self.branches(body, handler, expected),
            Expr::Block(items, Some(result)) => {
                self.block(items, |checker| checker.expr(*result, expected))
            }
            _ => {
                let found = self.synthesise(id);
                if let Some(expected) = expected {
                    self.fit(id, found, expected);
                }
                found
            }
        });
        self.check_room(program.expr_span(id));
        self.expr_types[id.index()] = ty;
        ty
    }

    pub(crate) fn synthesise(&mut self, id: ExprId) -> TypeId {
        let program = self.program;
        match &program[id] {
            Expr::Literal(literal) => self.literal(literal),
            Expr::Variable(name) => self.variable(id, *name),
            &Expr::Unary(operator, operand) => self.unary(operator, operand),
            &Expr::Binary(operator, left, right) => self.binary(id, operator, left, right),
            Expr::Tuple(fields) => {
                let types: Vec<TypeId> = fields.iter().map(|&field| self.infer(field)).collect();
                self.store.make(TypeName::Tuple, &types)
            }
            &Expr::Write { location, value } => {
                let [content] = self.take_apart(location, TypeName::Ref, "`:=` needs a reference");
                self.expect(value, content, Reason::Assigned(location));
                UNIT
            }
            Expr::Block(items, _) => self.block(items, |_| UNIT),
            &Expr::If { condition, then, .. } => self.guarded("`if`", condition, then),
            &Expr::While { condition, body } => self.guarded("`while`", condition, body),
            &Expr::Repeat { body, until } => self.guarded("`until`", until, body),
            &Expr::ForNonZero { counter, step, body } => self.for_loop(counter, step, body),
            &Expr::Label(name, body) => self.labelled(id, name, body),
            &Expr::Goto(label) => self.goto(id, label),
            Expr::Call(name, arguments) => self.call(id, *name, arguments),
            Expr::Fail | Expr::Catch { .. } => NEVER,

            &Expr::Assign(name, value) => self.assign(id, name, value),
            &Expr::Loop { condition, step, body } => self.general_loop(condition, step, body),
            Expr::Break => self.leave_loop(id, "break"),
            Expr::Continue => self.leave_loop(id, "continue"),
            &Expr::Return(value) => self.return_from_routine(id, value),

            Expr::New(class, arguments) => self.new_object(id, *class, arguments),
            &Expr::Field(object, name) => self.field(id, object, name),
            &Expr::SetField(object, name, value) => {
                let ty = self.field(id, object, name);
                let ty = if ty == NEVER { ERROR } else { ty };
                self.expect(value, ty, Reason::Field(name.name));
                UNIT
            }
            Expr::Invoke(object, name, arguments) => self.invoke(id, *object, *name, arguments),
            &Expr::Cast(object, class) => self.cast(object, class),

            Expr::Function(parameters, body) => self.function(parameters, *body),
            Expr::Apply(function, arguments) => self.apply(*function, arguments),
            &Expr::Quote(inner) => {
                let ty = self.enclosed(|checker| checker.infer(inner));
                self.store.make(TypeName::Code, &[ty])
            }
            Expr::Bottom => self.store.fresh(),
            _ => self.needs_ml(program.expr_span(id)),
        }
    }

    pub(crate) fn needs_ml(&mut self, span: Span) -> TypeId {
        self.report(|_| error(span, "this belongs to ML, and the program is not a `program.ml`"))
    }

    pub(crate) fn literal(&mut self, literal: &Literal) -> TypeId {
        let name = match literal {
            Literal::Unit => TypeName::Unit,
            Literal::Bool(_) => TypeName::Bool,
            Literal::Int(_) => TypeName::Int,
            Literal::Float(_) => TypeName::Float,
            Literal::Char(_) => TypeName::Char,
            Literal::String(_) => TypeName::String,
        };
        self.store.make(name, &[])
    }

    /// The type of a choice between two expressions: for objects, their least common superclass.
    fn branches(&mut self, first: ExprId, second: ExprId, expected: Option<Expected>) -> TypeId {
        if let Some(expected) = expected.filter(|expected| !self.store.is_variable(expected.ty)) {
            self.expr(first, Some(expected));
            self.expr(second, Some(expected));
            return expected.ty;
        }
        let ours = self.infer(first);
        let like_first = Expected { ty: ours, reason: Reason::Like(first) };
        let joined = match self.store.name(ours) {
            TypeName::Never => self.infer(second),
            TypeName::Class(class) => {
                let theirs = self.infer(second);
                if let TypeName::Class(other) = self.store.name(theirs) {
                    self.classes.join(class, other)
                } else {
                    self.fit(second, theirs, like_first);
                    ours
                }
            }
            _ => {
                self.expr(second, Some(like_first));
                ours
            }
        };
        if let Some(expected) = expected {
            self.fit(first, joined, expected);
        }
        joined
    }

    pub(crate) fn variable(&mut self, id: ExprId, name: Ident) -> TypeId {
        match self.variables.get(name.name) {
            Some(meaning) => self.use_value(id, meaning, name.span),
            None if self.is_ml() => self.report(|checker| checker.unbound_value(name)),
            None => self.report(|checker| checker.unbound_variable(name)),
        }
    }

    pub(crate) fn use_value(&mut self, id: ExprId, meaning: Meaning, span: Span) -> TypeId {
        self.meanings[id.index()] = meaning;
        let scheme = match meaning {
            Meaning::Variable(binder) => self.pattern_types[binder.index()],
            Meaning::Library(module, binder) => self.library_type(module, binder),
            _ => ERROR,
        };
        self.instantiate(scheme, span)
    }

    fn unbound_variable(&self, name: Ident) -> etape_lexer::Diagnostic {
        let program = self.program;
        let text = &program[name.name];
        let diagnostic = error(name.span, format!("unknown variable `{text}`"))
            .suggest(text, self.variables.names(program));
        if self.procedures.get(name.name).is_some() {
            return diagnostic.note(format!("`{text}` is a procedure, which is not a value"));
        }
        if self.is_field_of_this(name.name) {
            return diagnostic.hint(format!("a field is read through its object: `this.{text}`"));
        }
        if self.classes.find(text).is_some() {
            return diagnostic
                .hint(format!("`{text}` is a class; `new {text}(…)` makes an object"));
        }
        if text == "done" && diagnostic.hints.is_empty() {
            return diagnostic.hint("this language has no `done`, so the word is read as a name");
        }
        let elsewhere = program.patterns().any(|pattern| program.binder_text(pattern) == text);
        match self.routine {
            Some(routine) if elsewhere => diagnostic.note(format!(
                "`{}` sees only its parameters and its own variables, not those of its caller",
                program.binder_text(routine)
            )),
            _ => diagnostic,
        }
    }

    fn unary(&mut self, operator: UnaryOperator, operand: ExprId) -> TypeId {
        let reason = Reason::Operand(operator.symbol());
        match operator {
            UnaryOperator::Negate | UnaryOperator::Not => {
                let ty = if operator == UnaryOperator::Not { BOOL } else { INT };
                self.expect(operand, ty, reason);
                ty
            }
            UnaryOperator::First => {
                self.take_apart::<2>(operand, TypeName::Tuple, "`Fst` needs a pair")[0]
            }
            UnaryOperator::Second => {
                self.take_apart::<2>(operand, TypeName::Tuple, "`Snd` needs a pair")[1]
            }
            UnaryOperator::Read => {
                self.take_apart::<1>(operand, TypeName::Ref, "`!` needs a reference")[0]
            }
            UnaryOperator::Unquote => {
                self.take_apart::<1>(operand, TypeName::Code, "`unquote` needs a quotation")[0]
            }
            UnaryOperator::Ref => {
                let content = self.infer(operand);
                self.store.make(TypeName::Ref, &[content])
            }
            UnaryOperator::Print => {
                self.infer(operand);
                UNIT
            }
        }
    }

    /// The arguments of the type of `operand`, whose head must be `name`.
    fn take_apart<const N: usize>(
        &mut self,
        operand: ExprId,
        name: TypeName,
        need: &str,
    ) -> [TypeId; N] {
        let found = self.infer(operand);
        let (head, arguments) = self.store.head(found);
        if head == name
            && let Ok(arguments) = arguments.try_into()
        {
            return arguments;
        }
        if head == TypeName::Never {
            return [found; N];
        }
        let parts = [(); N].map(|()| self.store.fresh());
        let shape = self.store.make(name, &parts);
        if self.store.unify(found, shape).is_ok() {
            return parts;
        }
        self.report(|checker| { let span = checker.program.expr_span(operand);
            let diagnostic = error(span, format!("{need}, found `{}`", checker.show(found)));
            match (name, checker.store.name(found), checker.meanings[operand.index()]) {
                (TypeName::Ref, _, Meaning::Variable(binder)) => diagnostic
                    .at(checker.program.pattern_span(binder), "declared here")
                    .hint("only a reference can be read with `!` or changed with `:=`; `ref` makes one"),
                (_, TypeName::Ref, _) => diagnostic.hint("read the reference with `!`"),
                _ => diagnostic,
            }
        });
        [ERROR; N]
    }

    fn binary(
        &mut self,
        id: ExprId,
        operator: BinaryOperator,
        left: ExprId,
        right: ExprId,
    ) -> TypeId {
        use BinaryOperator as Op;
        let (operand, result) = match operator {
            Op::Add | Op::Subtract | Op::Multiply | Op::Divide | Op::Modulo => (INT, INT),
            Op::Less | Op::LessOrEqual | Op::Greater | Op::GreaterOrEqual => (INT, BOOL),
            Op::And | Op::Or | Op::AndThen | Op::OrElse => (BOOL, BOOL),
            Op::Equal | Op::NotEqual => {
                let ty = self.infer(left);
                if self.check_comparable(ty, self.program.expr_span(left)) {
                    self.expect(right, ty, Reason::Like(left));
                    self.compared.push((ty, self.program.expr_span(id)));
                } else {
                    self.infer(right);
                }
                return BOOL;
            }
        };
        for side in [left, right] {
            self.expect(side, operand, Reason::Operand(operator.symbol()));
        }
        result
    }

    /// Whether `ty` is a base type or may still become one.
    fn check_comparable(&mut self, ty: TypeId, span: Span) -> bool {
        let name = self.store.name(ty);
        let allowed = matches!(
            name,
            TypeName::Int | TypeName::Bool | TypeName::Never | TypeName::Variable(_)
        );
        if !allowed {
            self.report(|checker| {
                let found = checker.show(ty);
                let diagnostic =
                    error(span, format!("only `int` and `bool` can be compared, found `{found}`"));
                match name {
                    TypeName::Ref => diagnostic.hint("read the reference with `!`"),
                    _ => diagnostic,
                }
            });
        }
        allowed
    }

    /// Checks the comparisons from `first` on, as a `let` ends. One whose type would be
    /// generalised, since nothing says `int` or `bool`, compares integers.
    pub(crate) fn settle_comparisons(&mut self, first: usize) {
        for (ty, span) in self.compared.split_off(first) {
            if !self.store.is_variable(ty) {
                self.check_comparable(ty, span);
            } else if self.store.is_local(ty) {
                self.store.unify(ty, INT).ok();
            } else {
                self.compared.push((ty, span));
            }
        }
    }
}
