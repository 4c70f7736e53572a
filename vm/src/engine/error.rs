//! Why a run failed.

use etape_gc::HeapError;

use crate::bytecode::Place;
use crate::translate::TooLarge;

/// What ended a run, and where.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{message}")]
#[non_exhaustive]
pub struct RuntimeError {
    /// The sort of fault.
    pub kind: RuntimeErrorKind,
    /// What to tell the user.
    pub message: String,
    /// The frames that were active, innermost first. A tail call leaves no frame.
    pub calls: Vec<CallFrame>,
    /// How many frames were left out of the middle of `calls`.
    pub omitted: usize,
    /// The index in `calls` of the first frame after that gap.
    pub omitted_at: usize,
}

/// The sorts of fault that end a run.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum RuntimeErrorKind {
    /// A result of over 63 bits.
    Overflow,
    /// By `div`, `wdiv` or `mod`.
    DivisionByZero,
    /// A bad index or length, or a comparison that has no answer.
    InvalidArgument,
    /// A global was read before it was set.
    UnsetGlobal,
    /// A `fail` or a failed cast that nothing caught.
    Fail,
    /// An exception that nothing caught.
    Exception,
    /// The instruction `abort`.
    Abort,
    /// Code that was not verified met a fault that the verifier would have found.
    Stuck,
    /// The stack is exhausted.
    Stack,
    /// The heap is exhausted.
    Heap,
    /// The fuel is exhausted.
    Fuel,
    /// The output could not be written.
    Output(std::io::ErrorKind),
    /// The program or its input is beyond a limit of the engine. Nothing was run.
    Limit,
    /// A fault of the engine or of a collector.
    Internal,
    /// The system gave less memory than the limits of the run allow.
    Memory,
}

/// A segment, and the source of the instruction that it had reached.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct CallFrame {
    /// The name of the segment.
    pub segment: String,
    /// Empty for code with no source.
    pub place: Place,
}

impl RuntimeError {
    /// An error with no frame.
    pub fn new(kind: RuntimeErrorKind, message: impl Into<String>) -> RuntimeError {
        RuntimeError { kind, message: message.into(), calls: Vec::new(), omitted: 0, omitted_at: 0 }
    }
}

impl From<HeapError> for RuntimeError {
    fn from(error: HeapError) -> RuntimeError {
        let kind = match error {
            HeapError::Corrupt(_) => RuntimeErrorKind::Internal,
            HeapError::Refused { .. } => RuntimeErrorKind::Memory,
            _ => RuntimeErrorKind::Heap,
        };
        RuntimeError::new(kind, error.to_string())
    }
}

impl From<std::io::Error> for RuntimeError {
    fn from(error: std::io::Error) -> RuntimeError {
        let message = format!("cannot write the output: {error}");
        RuntimeError::new(RuntimeErrorKind::Output(error.kind()), message)
    }
}

impl From<TooLarge> for RuntimeError {
    fn from(error: TooLarge) -> RuntimeError {
        RuntimeError::new(RuntimeErrorKind::Limit, error.to_string())
    }
}
