//! Keeping signals from leaving a temporary file behind, or losing what a toplevel has defined.

use std::sync::atomic::AtomicBool;

#[cfg(unix)]
use nix::sys::signal::{SigSet, SigmaskHow, Signal};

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

/// From now on Ctrl-C sets the flag that this gives, and does not end the process.
pub(super) fn catch_ctrl_c() -> &'static AtomicBool {
    static IS_PRESSED: AtomicBool = AtomicBool::new(false);
    #[cfg(unix)]
    {
        let ctrl_c = SigSet::from(Signal::SIGINT);
        if ctrl_c.thread_block().is_ok() {
            std::thread::spawn(move || {
                while ctrl_c.wait().is_ok() {
                    // The second time, the phrase is waiting for input or will not stop.
                    if IS_PRESSED.swap(true, std::sync::atomic::Ordering::Relaxed) {
                        std::process::exit(128 + Signal::SIGINT as i32);
                    }
                }
            });
        }
    }
    &IS_PRESSED
}
