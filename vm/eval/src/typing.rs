//! The derivation of `E ⊢ e : τ` (sections 2.6, 6.6, 7.3 and 8.3), read off a typed tree.

use etape_ast::{
    Expr, ExprId, Item, PatternId, ProgramKind, Routine, TypeId, TypeName, TypePrinter, Typed,
    descend,
};
use etape_draw::{Judgement, Proof};
use etape_lexer::{Diagnostic, Source, Span};
use rustc_hash::FxHashSet;

use crate::evaluator::Subject;
use crate::legend::{Legend, MOST_ENTRIES, is_command, item_rule_name, phrase, plain, rule_name};

/// With the first `error` of a program that is typed only in part, the derivation ends at the rule
/// that does not apply. `None` for ML, which the course gives no rules for.
pub fn typing_derivation(
    typed: &Typed,
    source: &Source,
    error: Option<&Diagnostic>,
    most_rules: usize,
) -> Option<Proof> {
    let mut scope = Vec::new();
    match typed.program.kind {
        ProgramKind::Ml => return None,
        ProgramKind::Commands { input, output } => scope.extend(
            [input, output]
                .into_iter()
                .filter(|&it| typed.is_used(it))
                .map(|it| (it, Role::Parameter)),
        ),
        ProgramKind::Value => {}
    }
    let (printer, proof, legend) = (TypePrinter::brief(typed), Proof::default(), Legend::default());
    let mut writer = Writer {
        typed,
        source,
        error,
        most_rules,
        printer,
        scope,
        proof,
        legend,
        depth: 0,
        is_stuck: false,
    };
    writer.judge(Subject::Expr(typed.program.body));
    if let (Some(error), false) = (error, writer.is_stuck) {
        writer.proof.get_stuck(0, &error.message);
    }
    Some(Proof { legend: writer.legend.lines(), ..writer.proof })
}

struct Writer<'a> {
    typed: &'a Typed,
    source: &'a Source,
    error: Option<&'a Diagnostic>,
    most_rules: usize,
    printer: TypePrinter<'a>,
    scope: Vec<(PatternId, Role)>,
    proof: Proof,
    legend: Legend,
    depth: usize,
    is_stuck: bool,
}

#[derive(Clone, Copy, PartialEq)]
enum Role {
    Parameter,
    /// Its type may be quantified.
    Let,
    Procedure,
}

impl Writer<'_> {
    /// Gives whether the subject is the one that the error points at, though it has a type itself.
    fn judge(&mut self, subject: Subject) -> bool {
        let (program, index) = (&self.typed.program, self.proof.judgements.len());
        let subject = plain(program, subject);
        if self.is_stuck {
            return false;
        } else if index >= self.most_rules {
            self.proof
                .cut_under(self.proof.judgements.iter().rposition(|it| it.depth < self.depth));
            return false;
        }
        let text = format!("{} ⊢ {}", self.environment(), phrase(program, self.source, subject));
        let ty = self.type_text(subject);
        self.proof.judgements.push(Judgement { depth: self.depth, text, ..Judgement::default() });

        let outside = self.scope.clone();
        self.depth += 1;
        let (rule, has_misfit) = descend(|| self.premises(subject));
        self.depth -= 1;
        self.scope = outside;

        let (span, place) = (subject.span(program), self.error.and_then(Diagnostic::span));
        let holds_error =
            place.is_some_and(|it: Span| span.start <= it.start && it.end <= span.end);
        let is_misfit = place == Some(span)
            && self.depth > 0
            && self.error.is_some_and(|it| {
                !it.message.starts_with("unknown") && !it.message.contains("takes")
            });
        if let (Some(error), false) = (self.error, self.is_stuck)
            && (has_misfit || (holds_error && !is_misfit && !self.proof.is_cut))
        {
            self.is_stuck = true;
            self.proof.get_stuck(index, &error.message);
        }
        let judgement = &mut self.proof.judgements[index];
        judgement.rule = rule;
        if !is_command(program, subject) {
            judgement.text += &format!(" : {}", if self.is_stuck { "?" } else { &ty });
        }
        is_misfit
    }

    /// Gives the rule, and whether a premise has a type that the rule cannot use.
    fn premises(&mut self, subject: Subject) -> (&'static str, bool) {
        let program = &self.typed.program;
        let (id, part) = match subject {
            Subject::Expr(id) => (id, None),
            Subject::Rest(id, part) | Subject::Applied(id, part) | Subject::Inner(id, part) => {
                (id, Some(part))
            }
        };
        let premises = match &program[id] {
            Expr::Block(items, _) => {
                let first = part.unwrap_or(0);
                let Some(item) = items.get(first).map(|&it| &program[it]) else {
                    return ("skip", false);
                };
                return (
                    item_rule_name(item),
                    self.item(item)
                        || Subject::after(program, id, first).is_some_and(|rest| self.judge(rest)),
                );
            }
            Expr::Function(parameters, body) => {
                let taken = part.unwrap_or(0);
                self.scope.push((parameters[taken], Role::Parameter));
                vec![if taken + 1 < parameters.len() {
                    Subject::Inner(id, taken + 1)
                } else {
                    Subject::Expr(*body)
                }]
            }
            Expr::Apply(head, arguments) => {
                let count = part.unwrap_or(arguments.len());
                vec![
                    if count > 1 { Subject::Applied(id, count - 1) } else { Subject::Expr(*head) },
                    Subject::Expr(arguments[count - 1]),
                ]
            }
            _ => program.children(id).into_iter().map(Subject::Expr).collect(),
        };
        (rule_name(&program[id]), premises.into_iter().any(|premise| self.judge(premise)))
    }

    /// Judges what an item holds, and adds what it declares to the scope.
    fn item(&mut self, item: &Item) -> bool {
        let program = &self.typed.program;
        match item {
            &(Item::Do(expr) | Item::Evaluate(expr)) => self.judge(Subject::Expr(expr)),
            Item::Let(bindings) => {
                bindings.iter().any(|it| self.declare(it.pattern, Some(it.value), Role::Let))
            }
            &Item::Variable(pattern, value) => self.declare(pattern, value, Role::Parameter),
            Item::Procedure(routine) | Item::Function(routine) => {
                self.scope.push((routine.name, Role::Procedure));
                self.routine(routine, matches!(item, Item::Function(_)))
            }
            Item::Class(class) => class
                .methods
                .iter()
                .filter_map(|&it| program[it].routine())
                .any(|it| self.routine(it, false)),
            _ => false,
        }
    }

    fn declare(&mut self, pattern: PatternId, value: Option<ExprId>, role: Role) -> bool {
        let has_misfit = value.is_some_and(|it| self.judge(Subject::Expr(it)));
        self.scope.push((pattern, role));
        has_misfit
    }

    fn routine(&mut self, routine: &Routine, sees_variables: bool) -> bool {
        let outside = self.scope.clone();
        self.scope.retain(|it| sees_variables || it.1 == Role::Procedure);
        self.scope.extend(routine.parameters.iter().map(|&it| (it, Role::Parameter)));
        let has_misfit = self.judge(Subject::Expr(routine.body));
        self.scope = outside;
        has_misfit
    }

    fn type_text(&mut self, subject: Subject) -> String {
        let typed = self.typed;
        let after = |ty, count| {
            (0..count).try_fold(ty, |ty: TypeId, _| typed[ty].arguments.get(1).copied())
        };
        let ty = match subject {
            Subject::Expr(id) | Subject::Rest(id, _) => Some(typed.type_of(id)),
            Subject::Inner(id, taken) => after(typed.type_of(id), taken),
            Subject::Applied(id, count) => typed
                .program
                .children(id)
                .first()
                .and_then(|&head| after(typed.type_of(head), count)),
        };
        ty.map_or("?".to_owned(), |ty| self.printer.text(ty))
    }

    fn environment(&mut self) -> String {
        let (typed, mut entries, mut fixed) = (self.typed, Vec::new(), FxHashSet::default());
        for (at, &(pattern, role)) in self.scope.iter().enumerate() {
            let Some((binder, name)) = typed.program.binder(pattern) else { continue };
            let mut variables = variables_of(typed, typed.type_of_pattern(binder));
            variables.retain(|it| !fixed.contains(it));
            if role != Role::Let {
                fixed.extend(variables.drain(..));
            }
            let hides = |&(other, its_role): &(PatternId, Role)| {
                typed.program.binder(other).is_some_and(|it| it.1 == name)
                    && (its_role == Role::Procedure) == (role == Role::Procedure)
            };
            if at + MOST_ENTRIES >= self.scope.len() && !self.scope[at + 1..].iter().any(hides) {
                let ty = self.printer.text(typed.type_of_pattern(binder));
                let quantifiers: String =
                    variables.iter().map(|&it| format!("∀{}.", self.printer.text(it))).collect();
                entries.push(format!(
                    "{} : {quantifiers}{}{ty}",
                    &typed.program[name],
                    if variables.is_empty() { "" } else { " " }
                ));
            }
        }
        self.legend.name(
            'E',
            [if self.scope.len() > MOST_ENTRIES { "…, " } else { "" }, ""],
            &entries,
        )
    }
}

/// In order of appearance.
fn variables_of(typed: &Typed, ty: TypeId) -> Vec<TypeId> {
    let (mut pending, mut seen, mut variables) = (vec![ty], FxHashSet::default(), Vec::new());
    while let Some(ty) = pending.pop() {
        if seen.insert(ty) {
            variables.extend(matches!(typed[ty].name, TypeName::Variable(_)).then_some(ty));
            pending.extend(typed[ty].arguments.iter().rev());
        }
    }
    variables
}
