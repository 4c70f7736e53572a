//! Recursion of any depth, on pieces of stack that are taken as they are needed.

use crate::{affordable, report_exhaustion, system};

/// No step of a recursion may use more.
const RESERVE: usize = 128 << 10;
const PIECE: usize = 8 << 20;

/// Runs one step of a recursion, on a fresh piece of stack if this one is nearly full.
#[inline]
pub fn descend<T>(step: impl FnOnce() -> T) -> T {
    if has_room(RESERVE) { step() } else { on_new_piece(PIECE, step) }
}

/// Runs work that may recurse deeply on one piece of `bytes`, if the system can easily spare them.
/// Each of its walks could find its own stack, but would pay for the pages again.
pub fn with_stack<T>(bytes: usize, work: impl FnOnce() -> T) -> T {
    if has_room(bytes) || affordable(bytes, 8) < bytes { work() } else { on_new_piece(bytes, work) }
}

/// Runs the work of a whole process. The main thread's stack grows as it is used, and under a cap
/// that can fail with no way to report it, so the work then runs on a piece that is taken at once.
pub fn with_stack_in_hand<T>(work: impl FnOnce() -> T) -> T {
    if system::is_tight() { on_new_piece(PIECE, work) } else { work() }
}

#[inline]
fn has_room(bytes: usize) -> bool {
    stacker::remaining_stack().is_some_and(|remaining| remaining >= bytes)
}

#[cold]
fn on_new_piece<T>(bytes: usize, work: impl FnOnce() -> T) -> T {
    // `stacker` panics if it gets no memory. It adds guard pages, which the reserve covers.
    if !system::can_give(bytes + 2 * RESERVE) {
        report_exhaustion();
    }
    stacker::grow(bytes, work)
}
