//! The terminal's settings: changed for a key or a password, and put back however the process stops or ends.
//!
//! What the handlers of signals reach here uses only atomics and the calls that POSIX allows in a handler.

use std::mem::MaybeUninit;
use std::sync::OnceLock;
use std::sync::atomic::{AtomicBool, Ordering};

use libc::{STDIN_FILENO, STDOUT_FILENO, c_int, termios};

use super::streams;
use crate::cli::system::unix::signals::{act_by_default, catch};
use crate::engine::host::{Echo, Typing};

/// The settings of standard input before a program first changed them; `None` off a terminal.
static KEYBOARD: OnceLock<Option<termios>> = OnceLock::new();
/// Whether they have to be put back.
static IS_CHANGED: AtomicBool = AtomicBool::new(false);
/// Whether the change is sure to hold still.
static IS_IN_FORCE: AtomicBool = AtomicBool::new(false);
/// The settings of standard output before a line editor or the debugger took it, and the codes that undo the rest.
static SCREEN: OnceLock<Option<(termios, &str)>> = OnceLock::new();

/// Makes sure of a way of typing. It is cheap if nothing has changed, so a wait calls it again and again: that puts
/// it right after Ctrl-Z and `fg`, and when a job first comes to the foreground.
pub(super) fn keep_typing(typing: Typing) {
    if typing == Typing::ORDINARY {
        return restore_keyboard();
    }
    if IS_IN_FORCE.load(Ordering::SeqCst) || matches!(KEYBOARD.get(), Some(None)) || !is_ours(STDIN_FILENO) {
        return;
    }
    let first = || settings_of(STDIN_FILENO).inspect(|_| follow_job_control());
    let Some(mut settings) = *KEYBOARD.get_or_init(first) else { return };
    match typing {
        Typing::Line(_) => settings.c_lflag = settings.c_lflag & !libc::ECHO | libc::ECHONL,
        Typing::Key(echo) => {
            settings.c_lflag &= !(libc::ICANON | if echo == Echo::Off { libc::ECHO } else { 0 });
            settings.c_cc[libc::VMIN] = 1;
            settings.c_cc[libc::VTIME] = 0;
        }
    }
    IS_CHANGED.store(true, Ordering::SeqCst);
    IS_IN_FORCE.store(true, Ordering::SeqCst);
    apply(STDIN_FILENO, &settings);
}

/// From now on the terminal is ordinary while the process is stopped.
fn follow_job_control() {
    catch(libc::SIGTSTP, on_stop, libc::SA_RESTART);
    catch(libc::SIGCONT, on_continue, libc::SA_RESTART);
}

extern "C" fn on_stop(signal: c_int) {
    restore_keyboard();
    act_by_default(signal);
    catch(signal, on_stop, libc::SA_RESTART);
    // With no shell to resume it, the system does not stop a process at all.
    forget_typing();
}

/// Whoever had the terminal meanwhile has changed its settings.
extern "C" fn on_continue(_: c_int) {
    forget_typing();
}

fn forget_typing() {
    IS_IN_FORCE.store(false, Ordering::SeqCst);
}

fn restore_keyboard() {
    forget_typing();
    if IS_CHANGED.swap(false, Ordering::SeqCst)
        && let Some(Some(settings)) = KEYBOARD.get()
    {
        apply(STDIN_FILENO, settings);
    }
}

/// Call it before a library takes the terminal. If the process is killed, `undoing` is written to it.
pub fn remember_screen(undoing: &'static str) {
    SCREEN.get_or_init(|| Some((settings_of(STDOUT_FILENO)?, undoing)));
}

pub fn restore_terminal() {
    restore_keyboard();
    if let Some(Some((settings, undoing))) = SCREEN.get()
        && apply(STDOUT_FILENO, settings)
    {
        streams::write_last(undoing.as_bytes(), &[]);
    }
}

/// Whether this is no job in the background, whose terminal has the settings of another.
fn is_ours(terminal: c_int) -> bool {
    // SAFETY: neither call takes a pointer.
    unsafe { [-1, libc::getpgrp()].contains(&libc::tcgetpgrp(terminal)) }
}

fn settings_of(terminal: c_int) -> Option<termios> {
    let mut settings = MaybeUninit::uninit();
    // SAFETY: `tcgetattr` fills in the settings when it gives 0.
    unsafe { (libc::tcgetattr(terminal, settings.as_mut_ptr()) == 0).then(|| settings.assume_init()) }
}

fn apply(terminal: c_int, settings: &termios) -> bool {
    // SAFETY: the pointer comes from a reference.
    is_ours(terminal) && unsafe { libc::tcsetattr(terminal, libc::TCSANOW, settings) == 0 }
}
