//! A time limit for targets without threads. Nobody else can ring the alarm there, so checking it also reads a clock.

use std::cell::{Cell, RefCell};
use std::rc::Rc;

use super::budget::HAS_THREADS;

/// Elsewhere, checking the alarm stays one load.
pub const MAY_BE_POLLED: bool = !HAS_THREADS || cfg!(test);

/// The clock may be a call out of the module, so it is read only once in so many checks.
const CHECKS_PER_READING: u32 = 32;

/// Reads the clock, and rings the alarm if the time is up.
type Watcher = Rc<dyn Fn()>;

thread_local! {
    static WATCHER: RefCell<Option<Watcher>> = const { RefCell::new(None) };
    static CHECKS: Cell<u32> = const { Cell::new(0) };
}

/// While it lives, checks of any alarm on this thread call its watcher.
pub struct Polling {
    /// That of an outer interpreter's run.
    outer: Option<Watcher>,
}

impl Polling {
    pub fn start(watcher: impl Fn() + 'static) -> Self {
        Self { outer: WATCHER.replace(Some(Rc::new(watcher))) }
    }
}

impl Drop for Polling {
    fn drop(&mut self) {
        WATCHER.set(self.outer.take());
    }
}

#[inline]
pub(super) fn glance() {
    if CHECKS.replace(CHECKS.get().wrapping_add(1)).is_multiple_of(CHECKS_PER_READING) {
        read_clock();
    }
}

#[cold]
fn read_clock() {
    if let Ok(Some(watcher)) = WATCHER.try_with(|watcher| watcher.borrow().clone()) {
        watcher();
    }
}
