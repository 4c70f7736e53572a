//! Ending with a diagnostic, and not with an abort, when an allocation fails.

use std::io::{self, Write};
use std::sync::OnceLock;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};

use super::options::MessageFormat;
use super::{FAILED_WHILE_RUNNING, REFUSED, streams};
use crate::render::json::diagnostic_json;
use crate::run::MEMORY_HINT;
use crate::{Diagnostic, Phase};

/// For before and while a program runs. They are written ahead, as nothing can be allocated then.
static MESSAGES: OnceLock<[String; 2]> = OnceLock::new();
static IS_RUNNING: AtomicBool = AtomicBool::new(false);

pub(super) fn prepare(format: MessageFormat) {
    const MESSAGE: &str = "out of memory: the system gives etape no more";
    MESSAGES.get_or_init(|| {
        [Phase::Limit, Phase::Runtime].map(|phase| {
            let diagnostic = Diagnostic::error(phase, MESSAGE).hint(MEMORY_HINT);
            match format {
                MessageFormat::Text => diagnostic.render(None, false) + "\n",
                MessageFormat::Json => {
                    let lines = etape_lexer::LineIndex::new("");
                    format!("{}\n", diagnostic_json(&diagnostic, None, &lines))
                }
            }
        })
    });
    etape_memory::on_exhaustion(end);
}

/// From now on, a lack of memory is a failure of the user's program.
pub(super) fn note_start_of_run() {
    IS_RUNNING.store(true, Relaxed);
}

fn end() -> ! {
    static IS_ENDING: AtomicBool = AtomicBool::new(false);
    // The first use of standard output allocates, and may lead back here.
    if !IS_ENDING.swap(true, Relaxed) {
        streams::flush_unless_busy();
    }
    let is_running = IS_RUNNING.load(Relaxed);
    if let Some(messages) = MESSAGES.get() {
        io::stderr().write_all(messages[usize::from(is_running)].as_bytes()).ok();
    }
    std::process::exit(if is_running { FAILED_WHILE_RUNNING } else { REFUSED }.into())
}
