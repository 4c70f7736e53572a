//! Running bytecode, and turning a run-time error into a diagnostic.

use std::time::Instant;

use etape_lexer::{Diagnostic, LineIndex, Phase, Source};
use etape_vm::bytecode::Module;
use etape_vm::{CallFrame, Host, Outcome, RunOptions, RuntimeError, RuntimeErrorKind, Verified};

use crate::pipeline::{Form, assemble, span_of};
use crate::{Compilation, Failure, HeapReport};

/// In instructions, unless fuel is given. An endless program must not fill the disk.
const LONGEST_TRACE: u64 = 200_000;

pub(crate) const MEMORY_HINT: &str = "`ulimit -v` shows how much this machine allows, in KiB";

/// How a run on the engine ended, and what its collector did.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Run {
    /// The exit code, or the error that stopped the program.
    pub result: Result<u8, Failure>,
    /// The collector's figures, up to that end.
    pub heap: HeapReport,
    pub(crate) error: Option<RuntimeErrorKind>,
}

/// How the plain stack machine runs.
#[derive(Clone, Copy, Debug, Default)]
#[non_exhaustive]
pub struct StackOptions {
    /// Its collector is not used.
    pub run: RunOptions,
    /// Write each instruction to the output too, with the frames, the stack and the heap's changes.
    pub is_traced: bool,
    /// Trace the code of a prelude too, and not only the calls of it.
    pub traces_prelude: bool,
}

impl Compilation {
    /// Runs the program, which must have reached [`crate::Stage::Compile`], and gives its exit code.
    pub fn run(&self, options: &RunOptions, host: Host<'_>) -> Result<u8, Failure> {
        self.run_reporting(options, host)?.result
    }

    /// The same, with the heap's figures. It fails only for a program that is not compiled.
    pub fn run_reporting(&self, options: &RunOptions, host: Host<'_>) -> Result<Run, Failure> {
        let (program, started) = (self.bytecode()?, Instant::now());
        let Outcome { result, exit_code, heap: statistics, history, .. } =
            etape_vm::run(program, options, host);
        let time = started.elapsed();
        tracing::info!(stage = %"run", ?time, collections = statistics.collections);
        let explained = |error| self.failure(explain(error, program.module(), &self.source));
        Ok(Run {
            result: result.as_ref().map(|()| exit_code).map_err(explained),
            heap: HeapReport { collector: options.heap.collector, statistics, history, time },
            error: result.err().map(|error| error.kind),
        })
    }

    /// The same as [`Self::run`], on the plain stack machine.
    pub fn run_on_stack_machine(
        &self,
        options: &StackOptions,
        host: Host<'_>,
    ) -> Result<u8, Failure> {
        run_on_stack_machine(self.bytecode()?.module(), &self.source, options, host)
    }

    pub(crate) fn bytecode(&self) -> Result<&Verified, Failure> {
        match &self.form {
            Form::Bytecode(program) => Ok(program),
            _ => Err(Failure::file(format!("`{}` is not compiled yet", self.source.name))),
        }
    }
}

/// Runs the text of bytecode on the stack machine without verifying it, up to its first fault.
pub fn run_unverified(
    source: &Source,
    options: &StackOptions,
    host: Host<'_>,
) -> Result<u8, Failure> {
    run_on_stack_machine(&assemble(source, etape_vm::assemble_unverified)?, source, options, host)
}

fn run_on_stack_machine(
    module: &Module,
    source: &Source,
    options: &StackOptions,
    host: Host<'_>,
) -> Result<u8, Failure> {
    let mut limits = options.run;
    let is_bounded_as_trace = options.is_traced && limits.fuel.is_none();
    let outcome = if options.is_traced && !options.traces_prelude && module.is_elaborated() {
        let most_shown = limits.fuel.unwrap_or(LONGEST_TRACE);
        etape_stack::trace_own_code(module, &limits, most_shown, host)
    } else {
        if is_bounded_as_trace {
            limits.fuel = Some(LONGEST_TRACE);
        }
        etape_stack::run(module, &limits, options.is_traced, host)
    };
    outcome.map_err(|error| {
        let diagnostic = if is_bounded_as_trace && error.kind == RuntimeErrorKind::Fuel {
            let message = format!("the trace passes the limit of {LONGEST_TRACE} instructions");
            Diagnostic::error(Phase::Limit, message).hint("`--fuel N` sets another")
        } else {
            explain(&error, module, source)
        };
        Failure::new(vec![diagnostic], source.clone())
    })
}

fn explain(error: &RuntimeError, module: &Module, source: &Source) -> Diagnostic {
    if let RuntimeErrorKind::Output(_) = error.kind {
        return Diagnostic::error(Phase::File, &error.message);
    }
    let mut diagnostic = Diagnostic::error(Phase::Runtime, &error.message);
    if let Some(span) = error.calls.iter().find_map(|call| span_of(call.place)) {
        diagnostic = diagnostic.at(span, "");
    }
    let is_all_prelude = module.is_elaborated() && diagnostic.span().is_none();
    if error.calls.len() > 1 && !is_all_prelude {
        diagnostic = diagnostic.note(call_stack(error, module, source));
    }
    match error.kind {
        RuntimeErrorKind::Stack => {
            diagnostic.hint("if the recursion does end, `--stack` gives it more room")
        }
        RuntimeErrorKind::Heap => diagnostic.hint("`--heap` sets the limit"),
        RuntimeErrorKind::Memory => diagnostic.hint(MEMORY_HINT),
        _ => diagnostic,
    }
}

/// A call a line, with runs of equal calls counted.
fn call_stack(error: &RuntimeError, module: &Module, source: &Source) -> String {
    let lines = LineIndex::new(&source.text);
    let mut text = "call stack, innermost first:".to_owned();
    let (inner, outer) = error.calls.split_at(error.omitted_at.min(error.calls.len()));
    for (calls, omitted) in [(inner, error.omitted), (outer, 0)] {
        let calls = if module.is_elaborated() { written_calls(calls) } else { calls.to_vec() };
        for run in calls.chunk_by(|a, b| (&a.segment, a.place) == (&b.segment, b.place)) {
            // Instances of one function differ only by what follows `#`.
            let name = run[0].segment.split('#').next().unwrap_or_default();
            text.push_str(&format!("\n  {name}"));
            if let Some(span) = span_of(run[0].place) {
                let file = lines.added_file(span.start).unwrap_or(&source.name);
                text.push_str(&format!(" at {file}:{}", lines.position(span.start)));
            }
            if run.len() > 1 {
                text.push_str(&format!(" ({} times)", run.len()));
            }
        }
        if omitted > 0 {
            text.push_str(&format!("\n  … {omitted} more calls"));
        }
    }
    text
}

/// The calls of the program's own code, and those of the prelude that it makes itself.
fn written_calls(calls: &[CallFrame]) -> Vec<CallFrame> {
    let has_source = |call: &CallFrame| span_of(call.place).is_some();
    let mut written = Vec::new();
    for (index, call) in calls.iter().enumerate() {
        if has_source(call) || calls.get(index + 1).is_some_and(has_source) {
            written.push(call.clone());
        }
    }
    written
}
