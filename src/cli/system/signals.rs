//! Ctrl-C, and the last resort against a run that does not hear its alarm.
//!
//! The handlers use only atomics and the calls that POSIX allows in a handler.

use std::sync::atomic::{AtomicBool, AtomicU8, Ordering};
use std::sync::{Arc, OnceLock};
use std::time::Duration;

use libc::c_int;

use super::unix::restore_terminal;
use crate::cli::report::Status;
use crate::value::budget::{Abort, Alarm};

/// How long a run may take to hear its alarm before the backstop ends the process.
const GRACE_SECONDS: u32 = 2;

static ALARM: OnceLock<Arc<Alarm>> = OnceLock::new();
static ARMED: AtomicBool = AtomicBool::new(false);
static INTERRUPTED: AtomicBool = AtomicBool::new(false);
static TERMINATION: AtomicU8 = AtomicU8::new(0);

/// From now on Ctrl-C rings `alarm`.
pub fn catch_interrupts(alarm: Arc<Alarm>) {
    if ALARM.set(alarm).is_ok() {
        handle(libc::SIGINT, on_interrupt);
    }
}

/// While it lives, the process ends soon after Ctrl-C or the timeout, even if it is stuck in the system:
/// opening a named pipe, say, or writing to a pipe that nobody empties.
pub struct Backstop(());

impl Backstop {
    pub fn arm(timeout: Option<Duration>) -> Self {
        ARMED.store(true, Ordering::Relaxed);
        handle(libc::SIGALRM, on_overdue);
        if let Some(timeout) = timeout {
            set_timer((timeout.as_secs_f64().round() as u32).saturating_add(GRACE_SECONDS));
        }
        Self(())
    }
}

impl Drop for Backstop {
    fn drop(&mut self) {
        ARMED.store(false, Ordering::Relaxed);
        set_timer(0);
    }
}

/// From now on a signal that would end the process is only noted, for [`termination`].
pub fn defer_termination() {
    [libc::SIGINT, libc::SIGTERM, libc::SIGQUIT]
        .into_iter()
        .for_each(|signal| handle(signal, on_termination));
}

/// The number of the signal that has asked the process to end.
pub fn termination() -> Option<u8> {
    Some(TERMINATION.load(Ordering::Relaxed)).filter(|&signal| signal != 0)
}

extern "C" fn on_termination(signal: c_int) {
    TERMINATION.store(signal as u8, Ordering::Relaxed);
}

pub(super) fn restore_terminal_when_killed() {
    [libc::SIGTERM, libc::SIGQUIT].into_iter().for_each(|signal| handle(signal, on_kill));
}

extern "C" fn on_interrupt(_: c_int) {
    ALARM.get().inspect(|alarm| alarm.ring(Abort::Interrupt));
    if ARMED.load(Ordering::Relaxed) && !INTERRUPTED.swap(true, Ordering::Relaxed) {
        set_timer(GRACE_SECONDS);
    }
}

extern "C" fn on_overdue(_: c_int) {
    let (message, status) = if INTERRUPTED.load(Ordering::Relaxed) {
        ("error: interrupted\n", Status::INTERRUPTED)
    } else {
        ("error: the time limit was reached (--timeout)\n", Status::LIMIT)
    };
    restore_terminal();
    let mut stderr = libc::pollfd { fd: libc::STDERR_FILENO, events: libc::POLLOUT, revents: 0 };
    // SAFETY: the pointers are to one `pollfd`, and to a string of that length.
    unsafe {
        // Standard error may be the very pipe that is full.
        if libc::poll(&mut stderr, 1, 0) == 1 {
            libc::write(stderr.fd, message.as_ptr().cast(), message.len());
        }
        libc::_exit(status.0.into());
    }
}

extern "C" fn on_kill(signal: c_int) {
    restore_terminal();
    // SAFETY: neither call takes a pointer.
    unsafe {
        libc::signal(signal, libc::SIG_DFL);
        libc::raise(signal);
    }
}

/// Without `SA_RESTART`, so that the signal ends a wait in the system.
fn handle(signal: c_int, handler: extern "C" fn(c_int)) {
    // SAFETY: all zeroes is a valid `sigaction`, and the handlers of this file are safe at any moment.
    unsafe {
        let mut action: libc::sigaction = std::mem::zeroed();
        action.sa_sigaction = handler as libc::sighandler_t;
        libc::sigaction(signal, &action, std::ptr::null_mut());
    }
}

/// Zero cancels it.
fn set_timer(seconds: u32) {
    // SAFETY: the call takes no pointer.
    unsafe { libc::alarm(seconds) };
}
