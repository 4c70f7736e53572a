//! Keeping signals from leaving a temporary file behind, and from losing what a program has printed
//! or what a toplevel has defined.

use std::sync::atomic::AtomicBool;
#[cfg(unix)]
use std::{sync::atomic::Ordering::Relaxed, sync::mpsc, thread, time::Duration};

#[cfg(unix)]
use nix::sys::signal::{SigSet, SigmaskHow, Signal, raise};

/// While this lives, Ctrl-C and its kin wait. They take effect when it is dropped.
pub(super) struct Held {
    #[cfg(unix)]
    before: Option<SigSet>,
}

pub(super) fn hold_interruptions() -> Held {
    Held {
        #[cfg(unix)]
        before: (Signal::SIGINT | Signal::SIGTERM | Signal::SIGHUP | Signal::SIGQUIT)
            .thread_swap_mask(SigmaskHow::SIG_BLOCK)
            .ok(),
    }
}

#[cfg(unix)]
impl Drop for Held {
    fn drop(&mut self) {
        if let Some(before) = self.before {
            before.thread_set_mask().ok();
        }
    }
}

/// Makes a write past `ulimit -f` fail as on a full disk, where it would kill the process.
pub(super) fn survive_the_file_size_limit() {
    #[cfg(unix)]
    SigSet::from(Signal::SIGXFSZ).thread_block().ok();
}

/// From now on, what a program has printed is written out before Ctrl-C or its kin end the process.
pub(super) fn keep_output_when_stopped() {
    watch(None);
}

/// The same, but Ctrl-C only sets the flag that this gives, unless that is set already.
pub(super) fn catch_ctrl_c() -> &'static AtomicBool {
    static IS_PRESSED: AtomicBool = AtomicBool::new(false);
    watch(Some(&IS_PRESSED));
    &IS_PRESSED
}

/// Hands the signals that end a process to a thread of their own. Only the first call does so.
#[cfg(unix)]
fn watch(is_pressed: Option<&'static AtomicBool>) {
    static IS_WATCHING: AtomicBool = AtomicBool::new(false);
    let signals = Signal::SIGINT | Signal::SIGTERM | Signal::SIGHUP | Signal::SIGXCPU;
    if IS_WATCHING.swap(true, Relaxed) || signals.thread_block().is_err() {
        return;
    }
    let watcher = small_thread().spawn(move || {
        while let Ok(signal) = signals.wait() {
            // The second time, the phrase is waiting for input or will not stop.
            if signal == Signal::SIGINT && is_pressed.is_some_and(|flag| !flag.swap(true, Relaxed))
            {
                continue;
            }
            flush_with_patience();
            // The signal now does what it would have done, which is nothing if it is ignored.
            SigSet::from(signal).thread_unblock().ok();
            raise(signal).ok();
            SigSet::from(signal).thread_block().ok();
        }
    });
    if watcher.is_err() {
        signals.thread_unblock().ok();
    }
}

#[cfg(not(unix))]
fn watch(_: Option<&'static AtomicBool>) {}

/// A reader that has stopped reading, as a pager does, must not keep the process alive.
#[cfg(unix)]
fn flush_with_patience() {
    const PATIENCE: Duration = Duration::from_secs(1);
    let (sender, receiver) = mpsc::channel();
    let flush = move || {
        super::streams::flush_all();
        sender.send(()).ok();
    };
    if small_thread().spawn(flush).is_ok() {
        receiver.recv_timeout(PATIENCE).ok();
    } else {
        super::streams::flush_unless_busy();
    }
}

#[cfg(unix)]
fn small_thread() -> thread::Builder {
    thread::Builder::new().stack_size(128 << 10)
}
