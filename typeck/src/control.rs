//! Loops, labels and procedures (Amadio 6.6, and exercises 6.8, 6.16 and 6.17).

use etape_ast::{ExprId, Ident, Item, ItemId, Meaning, PatternId, Routine, TypeId, TypeName};
use etape_lexer::{Diagnostic, Span};
use etape_words::counted;
use rustc_hash::FxHashMap;

use crate::checker::{Checker, error};
use crate::mismatch::Reason;
use crate::types::{BOOL, INT, UNIT};

impl<'p> Checker<'p> {
    /// A command that runs under a condition.
    pub(crate) fn guarded(
        &mut self,
        keyword: &'static str,
        condition: ExprId,
        body: ExprId,
    ) -> TypeId {
        self.expect(condition, BOOL, Reason::Condition(keyword));
        self.expect(body, UNIT, Reason::Command);
        UNIT
    }

    pub(crate) fn for_loop(&mut self, counter: ExprId, step: ExprId, body: ExprId) -> TypeId {
        let cell = self.store.make(TypeName::Ref, &[INT]);
        self.expect(counter, cell, Reason::Counter);
        self.expect(step, UNIT, Reason::Command);
        self.expect(body, UNIT, Reason::Command);
        UNIT
    }

    pub(crate) fn labelled(&mut self, id: ExprId, label: Ident, body: ExprId) -> TypeId {
        let outside = self.labels.mark();
        self.labels.declare(label.name, id);
        self.enclosed(|checker| checker.expect(body, UNIT, Reason::Command));
        self.labels.restore(outside);
        UNIT
    }

    pub(crate) fn goto(&mut self, id: ExprId, label: Ident) -> TypeId {
        match self.labels.get(label.name) {
            Some(command) => self.meanings[id.index()] = Meaning::Label(command),
            None => {
                self.report(|checker| {
                    let text = &checker.program[label.name];
                    error(label.span, format!("no enclosing command is labelled `{text}`"))
                        .note("`goto a` runs the command `a : …` again, and must stand inside it")
                        .suggest(text, checker.labels.names(checker.program))
                });
            }
        }
        UNIT
    }

    /// Gives each procedure of a block its type, and finds the one that its calls run. The typing
    /// rule looks a procedure up where the call is written, but the evaluation rule looks it up
    /// when the call runs, and so finds the last of that name.
    pub(crate) fn announce_procedures(&mut self, items: &[ItemId]) {
        let program = self.program;
        let mut last_named = FxHashMap::default();
        for &item in items.iter().rev() {
            if let Item::Function(routine) = &program[item] {
                self.declare_signature(routine, None);
                self.called_procedures.insert(routine.name, routine.name);
            }
            if let Item::Procedure(routine) = &program[item] {
                self.declare_signature(routine, None);
                let last =
                    last_named.entry(program.binder_text(routine.name)).or_insert(routine.name);
                self.called_procedures.insert(routine.name, *last);
            } else if !last_named.is_empty() {
                last_named = FxHashMap::default();
            }
        }
    }

    pub(crate) fn procedure(&mut self, routine: &'p Routine) {
        if let Some((_, name)) = self.program.binder(routine.name) {
            self.procedures.declare(name, routine);
        }
        self.routine_body(routine);
    }

    /// Gives the routine's name its type. `this` is the type of a method's first parameter.
    pub(crate) fn declare_signature(&mut self, routine: &Routine, this: Option<TypeId>) {
        let written = &routine.parameters[usize::from(this.is_some())..];
        let mut types: Vec<TypeId> = written.iter().map(|&ty| self.declared_type(ty)).collect();
        for (&parameter, &ty) in routine.parameters.iter().zip(this.iter().chain(&types)) {
            self.pattern_types[parameter.index()] = ty;
        }
        types.push(routine.result.map_or(UNIT, |result| self.written_type(result)));
        self.pattern_types[routine.name.index()] = self.store.make(TypeName::Routine, &types);
    }

    pub(crate) fn routine_body(&mut self, routine: &Routine) {
        let program = self.program;
        let outside = self.variables.mark();
        let mut declared = FxHashMap::default();
        for &parameter in &routine.parameters {
            let text = program.binder_text(parameter);
            if let Some(first) = declared.insert(text, parameter) {
                self.report(|_| {
                    error(
                        program.pattern_span(parameter),
                        format!("there is already a parameter named `{text}`"),
                    )
                    .at(program.pattern_span(first), "declared here")
                });
            }
            self.bind(parameter, self.pattern_types[parameter.index()]);
        }
        let caller = self.routine.replace(routine.name);
        self.enclosed(|checker| checker.body_with_returns(routine));
        self.routine = caller;
        self.variables.restore(outside);
    }

    pub(crate) fn result_of(&self, routine: &Routine) -> TypeId {
        let signature = self.store.head(self.pattern_types[routine.name.index()]).1;
        signature.last().copied().unwrap_or(UNIT)
    }

    pub(crate) fn call(&mut self, id: ExprId, name: Ident, arguments: &[ExprId]) -> TypeId {
        let Some(visible) = self.procedures.get(name.name) else {
            self.infer_all(arguments);
            return self.report(|checker| checker.unknown_procedure(name));
        };
        let span = self.program.expr_span(id);
        self.arguments(span, visible.name, &visible.parameters, arguments);
        let called = self.called_procedure(name, visible);
        self.meanings[id.index()] = Meaning::Variable(called);
        self.result_of(visible)
    }

    /// The procedure that runs when the one in scope is called.
    fn called_procedure(&mut self, name: Ident, visible: &Routine) -> PatternId {
        let program = self.program;
        let last = self.called_procedures.get(&visible.name).copied().unwrap_or(visible.name);
        let types = [visible.name, last].map(|name| self.pattern_types[name.index()]);
        if self.store.unify(types[0], types[1]).is_err() {
            self.report(|checker| {
                let text = &program[name.name];
                error(name.span, format!("`{text}` is declared again later, with other parameters"))
                    .at(
                        program.pattern_span(last),
                        format!("this one takes `{}`", checker.show(types[1])),
                    )
                    .note("a call runs the last procedure of its name")
            });
        }
        last
    }

    fn unknown_procedure(&self, name: Ident) -> Diagnostic {
        let text = &self.program[name.name];
        let diagnostic = error(name.span, format!("unknown procedure `{text}`"));
        let declared = self
            .called_procedures
            .keys()
            .filter(|&&procedure| self.program.binder_text(procedure) == text);
        match declared.min() {
            Some(&later) => diagnostic
                .at(self.program.pattern_span(later), "declared only here")
                .note("it is not yet in scope: declare it before this call"),
            None if self.variables.get(name.name).is_some() => {
                diagnostic.note(format!("`{text}` is a variable"))
            }
            None => diagnostic.suggest(text, self.procedures.names(self.program)),
        }
    }

    pub(crate) fn infer_all(&mut self, exprs: &[ExprId]) {
        for &expr in exprs {
            self.infer(expr);
        }
    }

    /// Holds the arguments of a call against the parameters of the routine named by `callee`.
    pub(crate) fn arguments(
        &mut self,
        call: Span,
        callee: PatternId,
        parameters: &[PatternId],
        arguments: &[ExprId],
    ) {
        let program = self.program;
        if parameters.len() != arguments.len() {
            self.infer_all(arguments);
            self.report(|checker| {
                let name = program.binder_text(callee);
                let needed = counted(parameters.len(), "argument");
                let ty = checker.show(checker.pattern_types[callee.index()]);
                error(call, format!("`{name}` takes {needed}, but is given {}", arguments.len()))
                    .at(program.pattern_span(callee), format!("declared with the type `{ty}`"))
            });
            return;
        }
        for (&parameter, &argument) in parameters.iter().zip(arguments) {
            self.expect(
                argument,
                self.pattern_types[parameter.index()],
                Reason::Parameter(parameter),
            );
        }
    }
}
