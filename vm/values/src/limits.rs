//! What a run may spend.

use std::cell::Cell;
use std::sync::atomic::AtomicBool;

/// What a run may spend.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Limits {
    /// In rules or in instructions.
    pub fuel: Option<u64>,
    /// In bytes.
    pub heap: usize,
    /// What the frames may take, in bytes.
    pub stack: usize,
    /// The run stops once another thread sets this.
    pub interruption: Option<&'static AtomicBool>,
}

impl Limits {
    /// With no interruption.
    pub fn new(fuel: Option<u64>, heap: usize, stack: usize) -> Self {
        Limits { fuel, heap, stack, interruption: None }
    }
}

thread_local! {
    static LIVE_BYTES: Cell<usize> = const { Cell::new(0) };
}

/// Counts some bytes as live until it is dropped. Values are freed by counting references, in
/// destructors that can be handed nothing, so the total belongs to the thread.
#[derive(Debug)]
pub struct Weight(usize);

impl Weight {
    /// Roughly what an allocation with this much content takes.
    pub fn of(bytes: usize) -> Weight {
        const OVERHEAD: usize = 96;
        LIVE_BYTES.set(LIVE_BYTES.get() + bytes + OVERHEAD);
        Weight(bytes + OVERHEAD)
    }

    /// The live bytes of this thread.
    pub fn total() -> usize {
        LIVE_BYTES.get()
    }
}

impl Drop for Weight {
    fn drop(&mut self) {
        LIVE_BYTES.set(LIVE_BYTES.get() - self.0);
    }
}
