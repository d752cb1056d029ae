//! Calls into the embedding program. A panic there must not unwind through compiled code.

use std::io::{self, Write};
use std::panic::{self, AssertUnwindSafe};

/// Gives `None` if `work` panics.
#[inline(always)]
pub fn guarded<T>(work: impl FnOnce() -> T) -> Option<T> {
    panic::catch_unwind(AssertUnwindSafe(work)).ok()
}

/// A writer whose panics are errors.
pub struct GuardedWriter<W>(pub W);

fn panicked<T>() -> io::Result<T> {
    Err(io::Error::other("the host's writer panicked"))
}

impl<W: Write> Write for GuardedWriter<W> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        guarded(|| self.0.write(bytes)).unwrap_or_else(panicked)
    }

    fn flush(&mut self) -> io::Result<()> {
        guarded(|| self.0.flush()).unwrap_or_else(panicked)
    }
}
