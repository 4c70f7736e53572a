//! Memory from the system, taken as it is needed.
//!
//! A shared machine often caps the addresses of a process, with `ulimit -v`. Addresses then count
//! even if they are never used, so nothing here reserves many ahead. Running out is never an abort:
//! an [`Area`] says so to its owner, and all else goes to the function of [`on_exhaustion`].

mod allocator;
mod area;
mod native_stack;
mod system;

use std::sync::OnceLock;

pub use allocator::Allocator;
pub use area::{Area, take_refusal};
pub use native_stack::{descend, with_stack, with_stack_in_hand};

static ON_EXHAUSTION: OnceLock<fn() -> !> = OnceLock::new();

/// Sets what ends the process when memory runs out where no error can be returned. It must not
/// allocate. Only the first call has an effect.
pub fn on_exhaustion(end: fn() -> !) {
    ON_EXHAUSTION.set(end).ok();
}

/// Returns only if [`on_exhaustion`] was never called.
#[cold]
fn report_exhaustion() {
    if let Some(end) = ON_EXHAUSTION.get() {
        end();
    }
}

/// `wanted` bytes, halved until they are at most one in `shares` of what the system can still give.
pub fn affordable(wanted: usize, shares: usize) -> usize {
    let mut bytes = wanted;
    while bytes > 0 && !system::can_give(bytes.saturating_mul(shares)) {
        bytes /= 2;
    }
    bytes
}
