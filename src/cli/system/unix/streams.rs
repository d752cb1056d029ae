//! The standard streams, with waits that a signal or the alarm can end.

use std::io::{self, Write};
use std::time::Duration;
use std::{mem, ptr};

use libc::{STDERR_FILENO, STDIN_FILENO, STDOUT_FILENO, c_int};

/// Unlike the standard library's, it has no buffer of its own, and lets a signal end a write.
pub fn stdout() -> impl Write {
    Stdout
}

struct Stdout;

impl Write for Stdout {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        write(STDOUT_FILENO, bytes)
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

/// The last that the process writes to standard output and error. It gives up on a stream that nobody empties.
pub fn write_last(output: &[u8], error: &[u8]) {
    /// What any pipe that has room takes at once.
    const PIECE_BYTES: usize = 512;
    for (stream, mut bytes) in [(STDOUT_FILENO, output), (STDERR_FILENO, error)] {
        while !bytes.is_empty()
            && matches!(is_ready(stream, Duration::from_millis(500)), Ok(true))
            && let Ok(count @ 1..) = write(stream, &bytes[..bytes.len().min(PIECE_BYTES)])
        {
            bytes = &bytes[count..];
        }
    }
}

fn write(stream: c_int, bytes: &[u8]) -> io::Result<usize> {
    // SAFETY: the pointer and length lie within a slice.
    count_or_error(unsafe { libc::write(stream, bytes.as_ptr().cast(), bytes.len().min(i32::MAX as usize)) })
}

/// Waits, for less than a second, until a standard stream can be used. `poll` would fail on a terminal of macOS.
pub(super) fn is_ready(stream: c_int, patience: Duration) -> io::Result<bool> {
    let mut timeout = libc::timeval { tv_sec: 0, tv_usec: patience.subsec_micros() as _ };
    // SAFETY: all zeroes is an empty set, which has room for the standard streams. The pointers are null or to locals.
    let count = unsafe {
        let mut set: libc::fd_set = mem::zeroed();
        libc::FD_SET(stream, &mut set);
        let (set, none) = (&raw mut set, ptr::null_mut());
        let (reading, writing) = if stream == STDIN_FILENO { (set, none) } else { (none, set) };
        libc::select(stream + 1, reading, writing, none, &mut timeout)
    };
    Ok(count_or_error(count as isize)? > 0)
}

pub(super) fn count_or_error(result: isize) -> io::Result<usize> {
    usize::try_from(result).map_err(|_| io::Error::last_os_error())
}
