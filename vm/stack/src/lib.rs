//! The stack machine of Amadio's section 9.1, on the bytecode as it stands.
//!
//! It checks every operand as it goes, so it can run code that was never verified: where the
//! verifier would have refused, it stops and says why. It shares no code with the engine's
//! translator or its heap, and so can check them.

#![forbid(unsafe_code)]

mod as_written;
mod calls;
mod errors;
mod machine;
mod moment;
mod shapes;
mod step;
mod trace;

use etape_values::{Fault, Limits, Outside};
use etape_vm::bytecode::Module;
use etape_vm::{Host, RunOptions, RuntimeError};

use errors::Stop;
use machine::{Machine, Step};
use moment::Observer;
pub use moment::{Call, Moment, Object, Slot};
use trace::Trace;

/// Runs a module and gives its exit code. With `is_traced`, each instruction is also written to
/// the output. Values are freed by counting references, so the choice of collector has no effect.
pub fn run(
    module: &Module,
    options: &RunOptions,
    is_traced: bool,
    host: Host<'_>,
) -> Result<u8, RuntimeError> {
    run_watched(module, options, is_traced.then(Trace::default), host, |_| Ok(()))
}

/// Runs a module with a trace that steps over its library. The fuel runs out once the trace has
/// shown `most_shown` instructions.
pub fn trace_own_code(
    module: &Module,
    options: &RunOptions,
    most_shown: u64,
    host: Host<'_>,
) -> Result<u8, RuntimeError> {
    run_watched(module, options, Some(Trace::of_own_code(most_shown)), host, |_| Ok(()))
}

/// Runs a module, and shows `watch` the machine before each instruction that has a source.
/// The run ends, with the code 0, as soon as `watch` gives false.
pub fn observe(
    module: &Module,
    options: &RunOptions,
    host: Host<'_>,
    watch: impl FnMut(Moment) -> bool,
) -> Result<u8, RuntimeError> {
    observe_with_strings(module, options, None, host, watch)
}

/// The same as [`observe`], where the objects of `string_class` are shown as their text.
pub fn observe_with_strings(
    module: &Module,
    options: &RunOptions,
    string_class: Option<&str>,
    host: Host<'_>,
    mut watch: impl FnMut(Moment) -> bool,
) -> Result<u8, RuntimeError> {
    let mut observer = Observer::new(module, string_class);
    run_watched(module, options, None, host, |machine| {
        let place = machine.frames.last().and_then(|frame| frame.segment.places.get(frame.next));
        if place.is_none_or(|place| place.start == place.end) {
            return Ok(());
        }
        machine.outside.world.output().flush().map_err(Fault::from)?;
        if watch(observer.look(machine)) { Ok(()) } else { Err(Fault::Exit(0).into()) }
    })
}

fn run_watched(
    module: &Module,
    options: &RunOptions,
    trace: Option<Trace>,
    host: Host<'_>,
    watch: impl FnMut(&mut Machine) -> Step,
) -> Result<u8, RuntimeError> {
    let limits = Limits::new(options.fuel, options.heap.limit, options.stack_limit);
    let mut machine = Machine::new(module, Outside::new(host, limits, options.input), trace);
    let stop = machine.run(watch);
    let flushed = machine.outside.world.finish();
    match (stop, flushed) {
        (Stop::Fault(Fault::Exit(code)), Ok(())) => Ok(code),
        (Stop::Fault(Fault::Exit(_)), Err(error)) => Err(error.into()),
        (stop, _) => Err(machine.explain(stop, options)),
    }
}
