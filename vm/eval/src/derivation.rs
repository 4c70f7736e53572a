//! Noting the judgements of a run.

use etape_ast::{Expr, ExprId, Item, Program, ProgramKind, UnaryOperator};
use etape_draw::{Judgement, Proof};
use etape_lexer::{Diagnostic, Source};
use etape_values::{Locations, Value};

use crate::Strategy;
use crate::environment::{Code, Environment, Key};
use crate::evaluator::{Cause, Outcome, Subject};
use crate::functions::Callable;
use crate::legend::{Legend, MOST_ENTRIES, is_command, phrase, plain};

pub(crate) struct Recorder<'a> {
    program: &'a Program,
    source: &'a Source,
    strategy: Strategy,
    proof: Proof,
    most_rules: usize,
    /// The judgements that wait for their result, outermost first, and whether each is a command's.
    open: Vec<(usize, bool)>,
    /// Whether the latest judgement is left out, so that its rule has no place to go.
    is_skipping: bool,
    has_memory: bool,
    locations: Locations,
    legend: std::cell::RefCell<Legend>,
    /// The first judgement to have no result, since the last one that had one.
    stuck: Option<usize>,
}

/// Closures inside the environments of closures show to this depth.
const DEEPEST_CLOSURE: usize = 3;

impl<'a> Recorder<'a> {
    pub(crate) fn new(
        program: &'a Program,
        source: &'a Source,
        strategy: Strategy,
        most_rules: usize,
    ) -> Self {
        let allocates =
            |id| matches!(program[ExprId(id)], Expr::New(..) | Expr::Unary(UnaryOperator::Ref, _));
        let has_memory =
            program.kind != ProgramKind::Value || (0..program.expr_count() as u32).any(allocates);
        let (proof, open, locations, legend) = Default::default();
        Recorder {
            program,
            source,
            strategy,
            proof,
            most_rules,
            open,
            is_skipping: false,
            has_memory,
            locations,
            legend,
            stuck: None,
        }
    }

    pub(crate) fn depth(&self) -> usize {
        self.open.len()
    }

    pub(crate) fn open(&mut self, subject: Subject, environment: &Environment) {
        let first_item = match subject {
            Subject::Expr(id) => Some((id, 0)),
            Subject::Rest(id, first) => Some((id, first)),
            _ => None,
        };
        let starts_with_class = first_item.is_some_and(|(id, first)| {
            matches!(&self.program[id], Expr::Block(items, _) if items.get(first).is_some_and(|&it| matches!(self.program[it], Item::Class(_))))
        });
        self.is_skipping = starts_with_class || plain(self.program, subject) != subject;
        if self.is_skipping {
            return;
        } else if self.proof.judgements.len() >= self.most_rules {
            self.is_skipping = true;
            return self.proof.cut_under(self.open.last().map(|it| it.0));
        }
        let (phrase, environment) =
            (phrase(self.program, self.source, subject), self.environment(environment));
        let text = if self.has_memory {
            format!("({phrase}, {environment}, {}) ⇓ ", self.memory())
        } else {
            format!("({phrase}, {environment}) ⇓ ")
        };
        self.proof.judgements.push(Judgement {
            depth: self.open.len(),
            text,
            ..Judgement::default()
        });
        self.open.push((self.proof.judgements.len() - 1, is_command(self.program, subject)));
    }

    pub(crate) fn name_rule(&mut self, rule: &'static str) {
        if let (false, Some(&(latest, _))) = (self.is_skipping, self.open.last()) {
            self.proof.judgements[latest].rule = rule;
        }
    }

    pub(crate) fn note_location(&mut self, location: &Value) {
        if let (Some(block), true) = (location.as_block(), self.locations.all.len() <= MOST_ENTRIES)
        {
            self.locations.name(block);
        }
    }

    /// Gives a result to the judgements that were opened since `depth`, which all have the same.
    pub(crate) fn close(&mut self, depth: usize, outcome: &Outcome) {
        // A premise that was recorded hands control back to a judgement that was recorded too.
        self.is_skipping = self.open.len() == depth;
        for (index, is_command) in self.open.split_off(depth).into_iter().rev() {
            let result = match outcome.as_ref().map_err(|stop| &stop.cause) {
                Ok(Value::Unit) if is_command => self.memory(),
                Ok(value) if self.has_memory => {
                    format!("({}, {})", self.value(value), self.memory())
                }
                Ok(value) => self.value(value),
                Err(Cause::Failed(_)) if self.has_memory => format!("(fail, {})", self.memory()),
                Err(Cause::Failed(_)) => "fail".to_owned(),
                Err(Cause::Break | Cause::Continue | Cause::Return(_)) => {
                    format!("(jump, {})", self.memory())
                }
                Err(Cause::Aborted(_) | Cause::Fault(etape_values::Fault::OutOfFuel)) => {
                    "?".to_owned()
                }
                Err(_) => "err".to_owned(),
            };
            self.stuck = if outcome.is_ok() { None } else { self.stuck.or(Some(index)) };
            self.proof.judgements[index].text += &result;
        }
    }

    pub(crate) fn into_proof(mut self, error: Option<&Diagnostic>) -> Proof {
        if let (Some(index), Some(error)) = (self.stuck, error) {
            self.proof.get_stuck(index, &error.message);
        }
        Proof { legend: self.legend.into_inner().lines(), ..self.proof }
    }

    fn value(&mut self, value: &Value) -> String {
        let Recorder { program, source, strategy, legend, locations, .. } = self;
        Words { program, source, strategy: *strategy, legend }.value(value, locations, 0)
    }

    fn environment(&mut self, environment: &Environment) -> String {
        let Recorder { program, source, strategy, legend, locations, .. } = self;
        Words { program, source, strategy: *strategy, legend }.environment(
            environment,
            None,
            locations,
            0,
        )
    }

    fn memory(&mut self) -> String {
        let blocks: Vec<_> = self.locations.all.iter().take(MOST_ENTRIES).cloned().collect();
        let mut entries: Vec<String> =
            blocks.iter().map(|it| self.locations.content(it, &|_| "<fun>".to_owned())).collect();
        entries.extend((self.locations.all.len() > MOST_ENTRIES).then(|| "…".to_owned()));
        self.legend.get_mut().name('μ', ["{", "}"], &entries)
    }
}

struct Words<'a> {
    program: &'a Program,
    source: &'a Source,
    strategy: Strategy,
    legend: &'a std::cell::RefCell<Legend>,
}

impl Words<'_> {
    /// A closure is the course's `e[η]`. Dynamic binding has none: its code stands alone.
    fn value(&self, value: &Value, locations: &mut Locations, depth: usize) -> String {
        let (subject, environment, [before, after]) = match value.as_function() {
            Some(&Callable::Closure { code: Code::Function(id), taken: 0, ref environment }) => {
                (Subject::Expr(id), environment, ["(", ")"])
            }
            Some(&Callable::Closure { code: Code::Function(id), taken, ref environment }) => {
                (Subject::Inner(id, taken), environment, ["(", ")"])
            }
            Some(Callable::Suspended(id, environment)) => {
                (Subject::Expr(*id), environment, ["(", ")"])
            }
            Some(Callable::Quotation(id, environment)) => {
                (Subject::Expr(*id), environment, ["quote(", ")"])
            }
            _ => return locations.text(value, &|_| "<fun>".to_owned()),
        };
        let code = phrase(self.program, self.source, subject);
        if self.strategy.is_dynamic {
            let is_quotation = matches!(value.as_function(), Some(Callable::Quotation(..)));
            return if is_quotation { format!("{before}{code}{after}") } else { code };
        }
        let environment =
            self.environment(environment, Some(DEEPEST_CLOSURE), locations, depth + 1);
        format!("{before}{code}{after}[{environment}]")
    }

    fn environment(
        &self,
        environment: &Environment,
        deepest: Option<usize>,
        locations: &mut Locations,
        depth: usize,
    ) -> String {
        let (mut seen, mut entries) = (Vec::new(), Vec::new());
        for (key, value) in environment.values() {
            let Key::Variable(name) = key else { continue };
            if deepest.is_some_and(|deepest| depth > deepest)
                || entries.len() >= MOST_ENTRIES >> depth
            {
                entries.push("…".to_owned());
                break;
            } else if !seen.contains(&name) {
                seen.push(name);
                entries.push(format!(
                    "{} ↦ {}",
                    &self.program[name],
                    self.value(&value.borrow(), locations, depth)
                ));
            }
        }
        entries.reverse();
        self.legend.borrow_mut().name('η', ["{", "}"], &entries)
    }
}
