//! A buffer of output that can be emptied from outside, by whoever ends a process that is stuck.
//!
//! Its one owner only adds bytes past `length`, and takes no lock for that. The bytes before `length` are read or
//! moved only by the holder of the claim. So another thread or a signal handler may take them at any moment.

use std::cell::UnsafeCell;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering};
use std::{ptr, slice, thread};

use super::PATIENCE;

pub struct Spool(Arc<Shared>);

/// The way to a [`Spool`] from outside.
pub struct Rescue(Arc<Shared>);

struct Shared {
    bytes: Box<[UnsafeCell<u8>]>,
    length: AtomicUsize,
    is_claimed: AtomicBool,
}

// SAFETY: no byte is written while another thread may read it, by the rule above.
unsafe impl Sync for Shared {}

impl Shared {
    fn start(&self) -> *mut u8 {
        UnsafeCell::raw_get(self.bytes.as_ptr())
    }

    fn claim(&self) -> Option<&[u8]> {
        let is_ours = !self.is_claimed.swap(true, Ordering::Acquire);
        // SAFETY: the length is within the buffer, and the claim keeps those bytes as they are.
        is_ours.then(|| unsafe { slice::from_raw_parts(self.start(), self.length.load(Ordering::Acquire)) })
    }
}

impl Spool {
    pub fn new(capacity: usize) -> Self {
        let bytes = (0..capacity).map(|_| UnsafeCell::new(0)).collect();
        Self(Arc::new(Shared { bytes, length: 0.into(), is_claimed: false.into() }))
    }

    pub fn rescue(&self) -> Rescue {
        Rescue(self.0.clone())
    }

    pub fn is_empty(&self) -> bool {
        self.0.length.load(Ordering::Relaxed) == 0
    }

    /// Adds all the bytes, or gives false if they do not fit.
    #[inline]
    pub fn push(&mut self, bytes: &[u8]) -> bool {
        let length = self.0.length.load(Ordering::Relaxed);
        let fits = bytes.len() <= self.0.bytes.len() - length;
        if fits {
            // SAFETY: the range is within the buffer and past the length, where nobody reads.
            unsafe { ptr::copy_nonoverlapping(bytes.as_ptr(), self.0.start().add(length), bytes.len()) };
            self.0.length.store(length + bytes.len(), Ordering::Release);
        }
        fits
    }

    /// Shows the bytes to `send`, which says how many to take from their start.
    pub fn drain(&mut self, send: impl FnOnce(&[u8]) -> usize) {
        let bytes = loop {
            match self.0.claim() {
                Some(bytes) => break bytes,
                // They have been rescued, so the process is about to end, and nothing may overtake them.
                None => thread::sleep(PATIENCE),
            }
        };
        let (length, sent) = (bytes.len(), send(bytes).min(bytes.len()));
        // SAFETY: both ranges are within the buffer, and the claim is ours.
        unsafe { ptr::copy(self.0.start().add(sent), self.0.start(), length - sent) };
        self.0.length.store(length - sent, Ordering::Relaxed);
        self.0.is_claimed.store(false, Ordering::Release);
    }
}

impl Rescue {
    /// Takes the bytes for good. It allocates nothing, and gives nothing if the owner is stuck in sending them.
    pub fn take(&self) -> &[u8] {
        const TRIES: usize = 10;
        let claim = |_| self.0.claim().ok_or_else(|| thread::sleep(PATIENCE)).ok();
        (0..TRIES).find_map(claim).unwrap_or_default()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn what_was_not_sent_is_rescued_once() {
        let mut spool = Spool::new(4);
        assert!(spool.push(b"abc") && !spool.push(b"de"));
        spool.drain(|_| 2);
        assert!(spool.push(b"de"));
        assert_eq!(spool.rescue().take(), b"cde");
        assert_eq!(spool.rescue().take(), b"");
    }
}
