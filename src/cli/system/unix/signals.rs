//! The handlers of signals. They use only atomics and the calls that POSIX allows in a handler.

use std::time::Duration;
use std::{mem, ptr};

use libc::{c_int, sighandler_t};

use crate::cli::system::handler::Handler;

/// Called once, at the start of the process.
pub fn prepare<H: Handler>() {
    [libc::SIGINT, libc::SIGTERM, libc::SIGHUP].into_iter().for_each(|signal| catch(signal, on_end::<H>, 0));
    catch(libc::SIGQUIT, on_quit::<H>, 0);
    // A write past `ulimit -f` then fails as one to a full disk does, and its draft is removed.
    set_action(libc::SIGXFSZ, libc::SIG_IGN, 0);
}

/// Does what Ctrl-Z would, for a terminal that is in raw mode. It returns when the job goes on.
pub fn suspend() {
    // SAFETY: the call takes no pointer.
    unsafe { libc::kill(0, libc::SIGTSTP) };
}

pub fn set_timer<H: Handler>(delay: Option<Duration>) {
    set_action(libc::SIGALRM, on_timer::<H> as extern "C" fn(c_int) as sighandler_t, 0);
    let seconds = delay.map_or(0, |delay| delay.as_secs_f64().round() as i32);
    // SAFETY: the call takes no pointer.
    unsafe { libc::alarm(seconds as u32) };
}

pub fn die_of(signal: u8) -> ! {
    act_by_default(signal.into());
    // The first process of a container is immune.
    exit_at_once(128 + signal)
}

pub fn exit_at_once(status: u8) -> ! {
    // SAFETY: the call takes no pointer.
    unsafe { libc::_exit(status.into()) }
}

extern "C" fn on_end<H: Handler>(signal: c_int) {
    H::on_signal(signal as u8);
}

/// It asks for a core of the process as it is, and so is never deferred.
extern "C" fn on_quit<H: Handler>(signal: c_int) {
    H::die_at_once(signal as u8);
}

extern "C" fn on_timer<H: Handler>(_: c_int) {
    H::on_overdue();
}

/// Has the system do what it would without a handler, also from within that handler.
pub(super) fn act_by_default(signal: c_int) {
    set_action(signal, libc::SIG_DFL, 0);
    // SAFETY: the pointers come from a reference to a set, which `sigemptyset` makes valid.
    unsafe {
        let mut signals = mem::zeroed();
        libc::sigemptyset(&mut signals);
        libc::sigaddset(&mut signals, signal);
        libc::pthread_sigmask(libc::SIG_UNBLOCK, &signals, ptr::null_mut());
        libc::raise(signal);
    }
}

/// A signal that the process was started to ignore, as by `nohup` or a script's `&`, stays ignored.
/// Without `SA_RESTART` in `flags`, it ends a wait in the system.
pub(super) fn catch(signal: c_int, handler: extern "C" fn(c_int), flags: c_int) {
    // SAFETY: all zeroes is a valid `sigaction`, and the call only fills it in.
    let is_ignored = unsafe {
        let mut old: libc::sigaction = mem::zeroed();
        libc::sigaction(signal, ptr::null(), &mut old);
        old.sa_sigaction == libc::SIG_IGN
    };
    if !is_ignored {
        set_action(signal, handler as sighandler_t, flags);
    }
}

fn set_action(signal: c_int, handler: sighandler_t, flags: c_int) {
    // SAFETY: all zeroes is a valid `sigaction`, and the handlers of this module are safe at any moment.
    unsafe {
        let mut action: libc::sigaction = mem::zeroed();
        (action.sa_sigaction, action.sa_flags) = (handler, flags);
        libc::sigaction(signal, &action, ptr::null_mut());
    }
}
