//! Curried functions, their application, and quotations.

use etape_ast::patterns::Shapes;
use etape_ast::{Arm, Expr, ExprId, PatternId, descend};
use etape_lexer::Span;
use etape_vm::bytecode::{Instruction, Type, TypeId};

use super::Specialiser;
use super::expr::is_inert;
use super::instances::Binder;
use super::matching::{Subject, Unmatched};
use crate::ir::{Function, Kind, NEVER, Node, UNIT, Var};
use crate::{Result, malformed};

/// What is left of a function once some parameters are taken.
#[derive(Clone, Copy)]
enum Rest<'a> {
    Parameters(&'a [PatternId], ExprId),
    Cases(&'a [Arm], ExprId),
    Body(ExprId),
}

impl<'a> Specialiser<'a> {
    /// How many arguments a function takes before it does anything: `λx.λy.e` takes two.
    pub(super) fn arity(&self, expr: ExprId) -> Option<usize> {
        if !self.program.is_function(expr) {
            return None;
        }
        Some(self.arity_of(self.rest(expr)))
    }

    fn arity_of(&self, start: Rest<'a>) -> usize {
        let (patterns, end) = self.parameters(start);
        patterns.len() + usize::from(self.takes_cases(&patterns, end))
    }

    fn rest(&self, expr: ExprId) -> Rest<'a> {
        let program = self.program;
        match &program[program.bare(expr)] {
            Expr::Function(parameters, body) => Rest::Parameters(parameters, *body),
            Expr::Cases(arms) => Rest::Cases(arms, expr),
            _ => Rest::Body(expr),
        }
    }

    /// The parameters that are taken together. One that may fail to match, or that reads something
    /// mutable, is the last: that must happen as soon as it is given.
    fn parameters(&self, mut rest: Rest<'a>) -> (Vec<PatternId>, Rest<'a>) {
        let mut patterns = Vec::new();
        while let Rest::Parameters([first, more @ ..], body) = rest
            && patterns.last().is_none_or(|&last| self.can_wait(last))
        {
            patterns.push(*first);
            rest = if more.is_empty() { self.rest(body) } else { Rest::Parameters(more, body) };
        }
        (patterns, rest)
    }

    fn takes_cases(&self, patterns: &[PatternId], end: Rest<'a>) -> bool {
        matches!(end, Rest::Cases(..)) && patterns.last().is_none_or(|&last| self.can_wait(last))
    }

    /// Whether a parameter may be matched later than it is given, with no visible difference.
    fn can_wait(&self, pattern: PatternId) -> bool {
        if self.program.binder(pattern).is_some() {
            return true;
        }
        let mut shapes = Shapes::new(self.typed);
        shapes.of_value(pattern).is_some_and(|shape| shapes.is_inert(shape))
    }

    pub(super) fn function(&mut self, var: Var, expr: ExprId) -> Result<Function> {
        self.function_from(var, self.rest(expr), self.span(expr))
    }

    fn function_from(&mut self, var: Var, start: Rest<'a>, span: Span) -> Result<Function> {
        let (patterns, end) = self.parameters(start);
        let mut parameters = Vec::new();
        let mut steps = Vec::new();
        let mut ty = self.unit[var].ty;
        for &pattern in &patterns {
            let parameter = match self.program.binder(pattern) {
                Some(_) => self.parameter(pattern)?,
                None => {
                    let (parameter_type, _) = self.parameter_and_result(ty)?;
                    let parameter = self.unit.variable("argument", parameter_type);
                    let binders = self.binders_of(pattern);
                    self.declare_variables(&binders)?;
                    self.take_apart(Subject::Value(parameter), pattern, &binders, &mut steps)?;
                    parameter
                }
            };
            parameters.push(parameter);
            ty = self.result_after(ty, 1)?;
        }
        let body = match end {
            Rest::Body(body) => self.expr(body)?,
            Rest::Cases(arms, whole) if self.takes_cases(&patterns, end) => {
                let (parameter, result) = self.parameter_and_result(ty)?;
                let subject = self.unit.variable("argument", parameter);
                parameters.push(subject);
                self.match_arms(
                    Subject::Value(subject),
                    arms,
                    None,
                    Unmatched::Fail,
                    result,
                    self.span(whole),
                )?
            }
            _ => self.closure_from(end, ty, span)?,
        };
        parameters.reverse();
        Ok(Function { var, parameters, result: Some(body.ty), body: Node::block(steps, body) })
    }

    pub(super) fn anonymous_function(
        &mut self,
        expr: ExprId,
        ty: TypeId,
        span: Span,
    ) -> Result<Node> {
        self.closure_from(self.rest(expr), ty, span)
    }

    fn closure_from(&mut self, start: Rest<'a>, ty: TypeId, span: Span) -> Result<Node> {
        let name = self.module.map_or("fun".to_owned(), |module| format!("{module}.fun"));
        let var = self.unit.function(name, ty, self.arity_of(start));
        let function = descend(|| self.function_from(var, start, span))?;
        Ok(closure(function, ty, span))
    }

    /// A quotation is a function that waits for `()`.
    pub(super) fn quotation(&mut self, inner: ExprId, ty: TypeId, span: Span) -> Result<Node> {
        let var = self.unit.function("quote", ty, 1);
        let body = self.expr(inner)?;
        let parameters = vec![self.unit.variable("_", UNIT)];
        let function = Function { var, parameters, result: Some(body.ty), body };
        Ok(closure(function, ty, span))
    }

    /// `f a b` evaluates `f`, then `a`, applies, evaluates `b`, and applies again. Arguments are
    /// passed together as far as nobody can tell.
    pub(super) fn application(
        &mut self,
        function: ExprId,
        arguments: &[ExprId],
        span: Span,
    ) -> Result<Node> {
        let mut callee = self.callee(function)?;
        let mut arguments = self.exprs(arguments)?.into_iter().peekable();
        while let Some(first) = arguments.next() {
            let mut operands = vec![callee, first];
            match self.known_function(&operands[0]) {
                Some((_, arity)) => {
                    operands.extend(arguments.by_ref().take(arity.saturating_sub(1)))
                }
                None => {
                    while let Some(next) = arguments.next_if(is_inert) {
                        operands.push(next);
                    }
                }
            }
            let (steps, mut operands) = self.in_order(operands);
            operands.reverse();
            let function = operands.pop().ok_or_else(|| malformed("nothing is applied"))?;
            callee = Node::block(steps, self.apply(function, operands, span)?);
        }
        Ok(callee)
    }

    /// OCaml evaluates the arguments from the last to the first, and then the function.
    pub(super) fn ml_application(
        &mut self,
        mut function: ExprId,
        arguments: &[ExprId],
        span: Span,
    ) -> Result<Node> {
        let program = self.program;
        let mut last_first: Vec<ExprId> = arguments.iter().rev().copied().collect();
        let primitive = loop {
            let primitive =
                self.primitive_of(function).filter(|&(_, arity)| arity <= last_first.len());
            match (&program[function], primitive, &last_first[..]) {
                (Expr::Apply(inner, more), ..) => {
                    function = *inner;
                    last_first.extend(more.iter().rev());
                }
                (_, Some(("apply", _)), &[.., argument, applied])
                | (_, Some(("pipe", _)), &[.., applied, argument]) => {
                    function = applied;
                    last_first.truncate(last_first.len() - 2);
                    last_first.push(argument);
                }
                _ => break primitive,
            }
        };
        let mut operands = self.exprs(&last_first)?;
        let callee = match primitive {
            Some((name, arity)) => {
                let ty = self.mono(self.typed.type_of(function));
                let own = operands.split_off(operands.len() - arity);
                self.primitive(name, own, self.result_after(ty, arity)?, span)?
            }
            None => self.callee(function)?,
        };
        self.apply(callee, operands, span)
    }

    fn primitive_of(&self, function: ExprId) -> Option<(&'a str, usize)> {
        let Ok(Binder::Definition(definition)) = self.variable_binder(function)? else {
            return None;
        };
        self.definitions[definition].primitive.zip(self.definitions[definition].arity)
    }

    fn variable_binder(&self, expr: ExprId) -> Option<Result<Binder>> {
        match self.program[expr] {
            Expr::Variable(_) | Expr::Qualified(_) => Some(self.binder_of(expr)),
            _ => None,
        }
    }

    fn callee(&mut self, function: ExprId) -> Result<Node> {
        let Some(binder) = self.variable_binder(function) else { return self.expr(function) };
        let ty = self.mono(self.typed.type_of(function));
        self.variable(binder?, ty, true, self.span(function))
    }

    /// The function that a node names, with its arity.
    fn known_function(&self, callee: &Node) -> Option<(Var, usize)> {
        match &callee.kind {
            Kind::Partial { function, arguments } if arguments.is_empty() => {
                Some((*function, self.unit[*function].arity?))
            }
            _ => None,
        }
    }

    /// Evaluates the arguments, which come last first, and then the function.
    pub(super) fn apply(
        &mut self,
        mut function: Node,
        mut arguments: Vec<Node>,
        span: Span,
    ) -> Result<Node> {
        if let Some((var, arity)) = self.known_function(&function)
            && !arguments.is_empty()
        {
            let own = arguments.split_off(arguments.len().saturating_sub(arity));
            let ty = self.result_after(function.ty, own.len())?;
            function = if own.len() == arity {
                Node::call(var, own, ty, span)
            } else {
                Node::partial(var, own, ty, span)
            };
        }
        if arguments.is_empty() {
            return Ok(function);
        }
        let count = arguments.len();
        let ty = self.result_after(function.ty, arguments.len())?;
        arguments.push(function);
        Ok(Node::run(Instruction::Apply(count as u32), arguments, ty, span))
    }

    pub(super) fn parameter_and_result(&self, function: TypeId) -> Result<(TypeId, TypeId)> {
        match self.unit.types[function] {
            Type::Function(parameter, result) => Ok((parameter, result)),
            Type::Never => Ok((NEVER, NEVER)),
            _ => Err(malformed("what is applied is not a function")),
        }
    }

    fn result_after(&self, function: TypeId, arguments: usize) -> Result<TypeId> {
        let mut ty = function;
        for _ in 0..arguments {
            (_, ty) = self.parameter_and_result(ty)?;
        }
        Ok(ty)
    }
}

/// A function as a value, where it is defined.
pub(super) fn closure(function: Function, ty: TypeId, span: Span) -> Node {
    let value = Node::partial(function.var, Vec::new(), ty, span);
    Node::block(vec![Node::define(vec![function], span)], value)
}
