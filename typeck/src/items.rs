//! Programs, blocks, declarations and written types.

use etape_ast::{
    Binding, Expr, Item, ItemId, Meaning, Pattern, PatternId, ProgramKind, TypeExpr, TypeExprId,
    TypeId, TypeName, descend,
};
use etape_lexer::{Diagnostic, Phase};

use crate::checker::{Checker, error};
use crate::mismatch::Reason;
use crate::types::{BOOL, INT, UNIT};

impl Checker<'_> {
    pub(crate) fn program(&mut self) {
        let program = self.program;
        let (items, result) = match &program[program.body] {
            Expr::Block(items, result) => (items.as_slice(), *result),
            _ => (&[][..], Some(program.body)),
        };
        self.store.enter_let();
        if self.is_ml() {
            self.enter_library();
        }
        self.declare_classes(items);
        self.announce_procedures(items);
        let is_declaration =
            |&item: &ItemId| matches!(program[item], Item::Procedure(_) | Item::Class(_));
        let (declarations, main) =
            items.split_at(items.iter().take_while(|item| is_declaration(item)).count());
        self.items(declarations);
        if let ProgramKind::Commands { input, output } = program.kind {
            let cell = self.store.make(TypeName::Ref, &[INT]);
            self.bind(input, cell);
            self.bind(output, cell);
            self.warn_if_hidden(output, main);
        }
        self.items(main);
        self.expr_types[program.body.index()] = result.map_or(UNIT, |result| self.infer(result));
        self.store.leave_let();
        self.settle_comparisons(0);
    }

    fn warn_if_hidden(&mut self, output: PatternId, main: &[ItemId]) {
        let program = self.program;
        let bindings = main.iter().flat_map(|&item| match &program[item] {
            Item::Let(bindings) => bindings.as_slice(),
            _ => &[],
        });
        let hides = |binding: &&Binding| {
            program.binder_text(binding.pattern) == program.binder_text(output)
        };
        if let Some(binding) = bindings.into_iter().find(hides) {
            let message =
                "this variable hides the predefined `output`, so it is not printed at the end";
            self.warn(
                Diagnostic::warning(Phase::Type, message)
                    .at(program.pattern_span(binding.pattern), "")
                    .hint("`output` needs no declaration"),
            );
        }
    }

    pub(crate) fn block(
        &mut self,
        items: &[ItemId],
        result: impl FnOnce(&mut Self) -> TypeId,
    ) -> TypeId {
        let variables = self.variables.mark();
        let procedures = self.procedures.mark();
        self.announce_procedures(items);
        self.items(items);
        let ty = result(self);
        self.variables.restore(variables);
        self.procedures.restore(procedures);
        ty
    }

    pub(crate) fn items(&mut self, items: &[ItemId]) {
        let program = self.program;
        let is_function = |&item: &ItemId| matches!(program[item], Item::Function(_));
        for row in items.chunk_by(|a, b| is_function(a) && is_function(b)) {
            if is_function(&row[0]) {
                self.declare_functions(row);
            }
            for &item in row {
                self.item(item);
            }
        }
    }

    fn item(&mut self, item: ItemId) {
        let program = self.program;
        if self.is_ml() && self.ml_item(item) {
            return;
        }
        match &program[item] {
            Item::Let(bindings) => self.let_bindings(bindings),
            &Item::Do(command) => self.expect(command, UNIT, Reason::Command),
            &Item::Evaluate(value) => self.infer_all(&[value]),
            &Item::Variable(pattern, value) => self.assignable_variable(pattern, value),
            Item::Function(routine) => self.routine_body(routine),
            Item::Procedure(routine) => self.procedure(routine),
            Item::Class(class) => self.class_body(item, class),
            Item::Method(_) => {
                self.report(|_| error(program.item_span(item), "a method belongs in a class"));
            }
            _ => {
                self.needs_ml(program.item_span(item));
            }
        }
    }

    fn let_bindings(&mut self, bindings: &[Binding]) {
        let comparisons = self.compared.len();
        self.store.enter_let();
        let types: Vec<TypeId> = bindings.iter().map(|binding| self.infer(binding.value)).collect();
        self.store.leave_let();
        self.settle_comparisons(comparisons);
        for (binding, ty) in bindings.iter().zip(types) {
            if self.store.is_local(ty) && (self.is_pure || self.is_nonexpansive(binding.value)) {
                self.nonexpansive.insert(binding.value);
                self.store.generalise(ty);
            } else {
                self.store.keep_monomorphic(ty);
            }
            self.bind(binding.pattern, ty);
        }
    }

    /// Brings a pattern's variable into scope.
    pub(crate) fn bind(&mut self, mut pattern: PatternId, ty: TypeId) {
        loop {
            self.pattern_types[pattern.index()] = ty;
            match self.program[pattern] {
                Pattern::Variable(name) => {
                    return self.variables.declare(name.name, Meaning::Variable(pattern));
                }
                Pattern::Annotated(inner, _) => pattern = inner,
                _ => break,
            }
        }
        self.needs_ml(self.program.pattern_span(pattern));
    }

    /// The type that a parameter is declared with, or one still to be inferred.
    pub(crate) fn declared_type(&mut self, parameter: PatternId) -> TypeId {
        match self.program[parameter] {
            Pattern::Annotated(_, ty) => self.written_type(ty),
            _ => self.store.fresh(),
        }
    }

    pub(crate) fn parameter(&mut self, parameter: PatternId) -> TypeId {
        let ty = self.declared_type(parameter);
        self.bind(parameter, ty);
        ty
    }

    pub(crate) fn written_type(&mut self, id: TypeExprId) -> TypeId {
        let program = self.program;
        descend(|| match &program[id] {
            TypeExpr::Named(name) => {
                let text = &program[name.name];
                let base = [("int", INT), ("bool", BOOL)];
                let has_classes = self.classes.names().nth(1).is_some();
                match (self.classes.find(text), base.iter().find(|(known, _)| *known == text)) {
                    (Some(class), _) => self.classes.type_of(class),
                    (None, Some(&(_, ty))) => ty,
                    (None, None) if has_classes => {
                        self.report(|checker| checker.unknown_class(*name))
                    }
                    (None, None) => self.report(|_| {
                        error(name.span, format!("unknown type `{text}`"))
                            .suggest(text, base.map(|(known, _)| known))
                            .note("types are built from `int` and `bool` with `ref` and `*`")
                    }),
                }
            }
            &TypeExpr::Ref(content) => {
                let content = self.written_type(content);
                self.store.make(TypeName::Ref, &[content])
            }
            TypeExpr::Tuple(fields) => {
                let fields: Vec<TypeId> =
                    fields.iter().map(|&field| self.written_type(field)).collect();
                self.store.make(TypeName::Tuple, &fields)
            }
            &TypeExpr::Function(parameter, result) => {
                let parts = [parameter, result].map(|part| self.written_type(part));
                self.store.make(TypeName::Function, &parts)
            }
            TypeExpr::Applied(path, arguments) if self.is_ml() => {
                self.applied_type(id, path, arguments)
            }
            &TypeExpr::Variable(name) if self.is_ml() => self.type_variable(name),
            TypeExpr::Any if self.is_ml() => self.any_type(program.type_expr_span(id)),
            _ => self.needs_ml(program.type_expr_span(id)),
        })
    }
}
