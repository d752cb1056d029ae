//! The standard streams and the machine's memory, on Unix.

use std::fs;
use std::io::{self, ErrorKind, Read, Write};
use std::mem::MaybeUninit;
use std::sync::OnceLock;

use libc::{STDIN_FILENO, STDOUT_FILENO, termios};

use crate::engine::host::{Echo, Input, Keyboard, PATIENCE, Typing};

pub fn stdin() -> Input {
    Input::new(Stdin)
}

/// Unlike the standard library's, it has no buffer of its own, and lets a signal end a write.
pub fn stdout() -> impl Write {
    Stdout
}

struct Stdin;
struct Stdout;

fn count_or_error(result: isize) -> io::Result<usize> {
    usize::try_from(result).map_err(|_| io::Error::last_os_error())
}

impl Read for Stdin {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let mut wanted = libc::pollfd { fd: STDIN_FILENO, events: libc::POLLIN, revents: 0 };
        // SAFETY: the pointer is to one `pollfd`.
        if count_or_error(unsafe { libc::poll(&mut wanted, 1, PATIENCE.as_millis() as i32) } as isize)? == 0 {
            return Err(ErrorKind::Interrupted.into());
        }
        // SAFETY: the pointer and length are those of a slice.
        count_or_error(unsafe { libc::read(STDIN_FILENO, buffer.as_mut_ptr().cast(), buffer.len()) })
    }
}

impl Write for Stdout {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        let length = bytes.len().min(i32::MAX as usize);
        // SAFETY: the pointer and length lie within a slice.
        count_or_error(unsafe { libc::write(STDOUT_FILENO, bytes.as_ptr().cast(), length) })
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

/// The terminal's settings before a program first changed them; `None` off a terminal.
static ORDINARY: OnceLock<Option<termios>> = OnceLock::new();

impl Keyboard for Stdin {
    fn set_typing(&mut self, typing: Typing) {
        let Some(mut settings) = *ORDINARY.get_or_init(prepare_to_change) else { return };
        match typing {
            Typing::Line(Echo::On) => {}
            Typing::Line(Echo::Off) => settings.c_lflag = settings.c_lflag & !libc::ECHO | libc::ECHONL,
            Typing::Key(echo) => {
                settings.c_lflag &= !(libc::ICANON | if echo == Echo::Off { libc::ECHO } else { 0 });
                settings.c_cc[libc::VMIN] = 1;
                settings.c_cc[libc::VTIME] = 0;
            }
        }
        apply(&settings);
    }
}

fn prepare_to_change() -> Option<termios> {
    let mut settings = MaybeUninit::uninit();
    // SAFETY: `tcgetattr` fills in the settings when it gives 0.
    let settings = unsafe {
        (libc::tcgetattr(STDIN_FILENO, settings.as_mut_ptr()) == 0).then(|| settings.assume_init())
    }?;
    super::signals::restore_terminal_when_killed();
    Some(settings)
}

fn apply(settings: &termios) {
    // SAFETY: the pointer comes from a reference.
    unsafe { libc::tcsetattr(STDIN_FILENO, libc::TCSANOW, settings) };
}

/// A signal handler may call this.
pub(super) fn restore_terminal() {
    ORDINARY.get().into_iter().flatten().for_each(apply);
}

/// The least of the physical memory, the container's share, and the address space allowed.
pub fn machine_memory() -> Option<u64> {
    let mut address_space = libc::rlimit { rlim_cur: libc::RLIM_INFINITY, rlim_max: libc::RLIM_INFINITY };
    // SAFETY: the one pointer comes from a reference.
    let (pages, page_bytes) = unsafe {
        libc::getrlimit(libc::RLIMIT_AS, &mut address_space);
        (libc::sysconf(libc::_SC_PHYS_PAGES), libc::sysconf(libc::_SC_PAGESIZE))
    };
    let physical = u64::try_from(pages).ok().map(|pages| pages.saturating_mul(page_bytes as u64));
    let container = ["/sys/fs/cgroup/memory.max", "/sys/fs/cgroup/memory/memory.limit_in_bytes"]
        .into_iter()
        .find_map(|path| fs::read_to_string(path).ok())
        .and_then(|text| text.trim().parse().ok());
    [physical, container, Some(address_space.rlim_cur as _)].into_iter().flatten().min()
}
