//! How the process ends when it is told to, and the last resort against a run that does not hear its alarm.
//!
//! A signal ends the process at once, unless a [`Deferral`] is alive. Either way the output is sent, the terminal is
//! restored, and the process dies of that signal, which is how a shell knows to stop its loop. What a signal handler
//! or the allocator may call here uses only atomics and the calls that POSIX allows in a handler.

use std::sync::atomic::{AtomicBool, AtomicU8, Ordering};
use std::sync::{Arc, OnceLock};
use std::time::Duration;

use super::os;
use crate::cli::system::handler::{Handler, INTERRUPT};
use crate::engine::host::Rescue;
use crate::tools::outcome::Status;
use crate::value::budget::{Abort, Alarm};

/// How long a run may take to hear its alarm.
const GRACE: Duration = Duration::from_secs(2);

static ALARM: OnceLock<Arc<Alarm>> = OnceLock::new();
static OUTPUT: OnceLock<Rescue> = OnceLock::new();
static IS_DEFERRED: AtomicBool = AtomicBool::new(false);
static SURVIVES_INTERRUPTS: AtomicBool = AtomicBool::new(false);
static CAUGHT: AtomicU8 = AtomicU8::new(0);

/// Called once, at the start of the process.
pub fn prepare() {
    os::prepare::<Orderly>();
}

/// From now on a signal that is deferred or survived rings `alarm`.
pub fn ring_on_signals(alarm: Arc<Alarm>) {
    ALARM.get_or_init(|| alarm);
}

/// From now on Ctrl-C only rings the alarm.
pub fn survive_interrupts() {
    SURVIVES_INTERRUPTS.store(true, Ordering::Relaxed);
}

/// Has the last resort send what is left in the buffer of standard output.
pub fn rescue_at_end(output: Rescue) {
    OUTPUT.get_or_init(|| output);
}

/// The signal that a [`Deferral`] is holding back.
pub fn caught_signal() -> Option<u8> {
    Some(CAUGHT.load(Ordering::Relaxed)).filter(|&signal| signal != 0)
}

/// Gives the process a short time to tidy up after a signal. It dies when this is dropped.
#[must_use]
pub struct Deferral(());

impl Deferral {
    pub fn begin() -> Self {
        IS_DEFERRED.store(true, Ordering::SeqCst);
        Self(())
    }
}

impl Drop for Deferral {
    fn drop(&mut self) {
        IS_DEFERRED.store(false, Ordering::SeqCst);
        if let Some(signal) = caught_signal() {
            os::die_of(signal);
        }
    }
}

/// While it lives, the process ends soon after the timeout, even if it is stuck in the system: opening a named pipe,
/// say, or writing to a pipe that nobody empties.
#[must_use]
pub struct Backstop(());

impl Backstop {
    pub fn arm(timeout: Duration) -> Self {
        os::set_timer::<Orderly>(Some(timeout.saturating_add(GRACE)));
        Self(())
    }
}

impl Drop for Backstop {
    fn drop(&mut self) {
        os::set_timer::<Orderly>(None);
    }
}

pub(super) fn ring(reason: Abort) {
    ALARM.get().inspect(|alarm| alarm.ring(reason));
}

/// Ends the process in the way that the top of this file describes.
struct Orderly;

impl Handler for Orderly {
    fn on_signal(signal: u8) {
        if signal != INTERRUPT || !SURVIVES_INTERRUPTS.load(Ordering::Relaxed) {
            if !IS_DEFERRED.load(Ordering::SeqCst) {
                Self::die_at_once(signal);
            }
            if CAUGHT.compare_exchange(0, signal, Ordering::SeqCst, Ordering::SeqCst).is_ok() {
                os::set_timer::<Orderly>(Some(GRACE));
            }
        }
        ring(Abort::Interrupt);
    }

    fn on_overdue() -> ! {
        let Some(signal) = caught_signal() else {
            stop_at_limit("error: the time limit was reached (--timeout)\n")
        };
        salvage("error: interrupted\n");
        os::die_of(signal)
    }

    fn die_at_once(signal: u8) -> ! {
        salvage("");
        os::die_of(signal)
    }
}

pub(super) fn stop_at_limit(message: &str) -> ! {
    salvage(message);
    os::exit_at_once(Status::LIMIT.0)
}

fn salvage(message: &str) {
    os::restore_terminal();
    os::write_last(OUTPUT.get().map_or(&[], Rescue::take), message.as_bytes());
}
