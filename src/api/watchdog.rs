//! One thread that rings the alarm of every run in the process whose time is up.
//!
//! A run only stores its deadline. It disturbs the thread if that would wake too late, which in a stream of calls
//! happens about once in each length of the limit. The thread ends when it has had nothing to watch for a while.
//!
//! A run stores its deadline and then reads [`WAKES_AT`]; the thread resets that and then reads the deadlines. In one
//! total order, at least one of the two sees what the other wrote.

use std::collections::BTreeMap;
use std::sync::atomic::AtomicU64;
use std::sync::atomic::Ordering::SeqCst;
use std::sync::{Arc, Condvar, LazyLock, Mutex, MutexGuard, PoisonError};
use std::thread;
use std::time::{Duration, Instant};

use crate::value::budget::{Abort, Alarm};

/// Times are in nanoseconds since [`START`].
const NEVER: u64 = u64::MAX;
const MOST_IDLE_TIME: Duration = Duration::from_secs(2);

static START: LazyLock<Instant> = LazyLock::new(|| {
    #[cfg(unix)]
    forking::prepare();
    Instant::now()
});
static WATCHED: Mutex<Watched> = Mutex::new(Watched { slots: BTreeMap::new(), has_thread: false });
static CHANGED: Condvar = Condvar::new();
/// Written only under the lock.
static WAKES_AT: AtomicU64 = AtomicU64::new(NEVER);

struct Watched {
    /// By address.
    slots: BTreeMap<usize, Arc<Slot>>,
    has_thread: bool,
}

struct Slot {
    /// The thread takes it away when it rings, and holds the lock until it has rung.
    deadline: AtomicU64,
    alarm: Arc<Alarm>,
}

/// One interpreter's place on the thread's list.
pub struct Watch {
    slot: Arc<Slot>,
    nanoseconds: u64,
}

pub struct Armed<'a>(&'a Slot);

fn lock() -> MutexGuard<'static, Watched> {
    WATCHED.lock().unwrap_or_else(PoisonError::into_inner)
}

fn now() -> u64 {
    START.elapsed().as_nanos() as u64
}

impl Watch {
    pub fn new(time: Duration, alarm: Arc<Alarm>) -> Self {
        let slot = Arc::new(Slot { deadline: NEVER.into(), alarm });
        LazyLock::force(&START);
        lock().slots.insert(Arc::as_ptr(&slot).addr(), slot.clone());
        Self { slot, nanoseconds: time.as_nanos().min((NEVER / 2).into()) as u64 }
    }

    #[inline]
    pub fn arm(&self) -> Armed<'_> {
        let deadline = now() + self.nanoseconds;
        self.slot.deadline.store(deadline, SeqCst);
        if deadline < WAKES_AT.load(SeqCst) {
            self.wake_by(deadline);
        }
        Armed(&self.slot)
    }

    #[cold]
    fn wake_by(&self, deadline: u64) {
        let mut watched = lock();
        watched.has_thread =
            watched.has_thread || thread::Builder::new().name("listack-watchdog".into()).spawn(watch).is_ok();
        if watched.has_thread {
            WAKES_AT.fetch_min(deadline, SeqCst);
            CHANGED.notify_all();
        } else {
            // A run that cannot be timed gets no time.
            self.slot.alarm.ring(Abort::Time);
        }
    }
}

impl Drop for Watch {
    fn drop(&mut self) {
        lock().slots.remove(&Arc::as_ptr(&self.slot).addr());
    }
}

impl Drop for Armed<'_> {
    #[inline]
    fn drop(&mut self) {
        if self.0.deadline.swap(NEVER, SeqCst) == NEVER {
            // The ring must not come after this, and stop the next run.
            drop(lock());
        }
    }
}

fn watch() {
    let mut watched = lock();
    loop {
        let (wakes_at, now) = (WAKES_AT.load(SeqCst), now());
        if wakes_at <= now {
            WAKES_AT.store(NEVER, SeqCst);
            let earliest = watched.slots.values().map(|slot| slot.ring_if_due(now)).min();
            WAKES_AT.store(earliest.unwrap_or(NEVER), SeqCst);
            continue;
        }
        let time = Duration::from_nanos(wakes_at - now).min(MOST_IDLE_TIME);
        let (guard, wait) = CHANGED.wait_timeout(watched, time).unwrap_or_else(PoisonError::into_inner);
        watched = guard;
        if wait.timed_out() && (WAKES_AT.load(SeqCst) == NEVER || watched.slots.is_empty()) {
            return watched.note_no_thread();
        }
    }
}

impl Watched {
    fn note_no_thread(&mut self) {
        self.has_thread = false;
        WAKES_AT.store(NEVER, SeqCst);
    }
}

impl Slot {
    /// Gives the deadline that is left.
    fn ring_if_due(&self, now: u64) -> u64 {
        match self.deadline.fetch_update(SeqCst, SeqCst, |deadline| (deadline <= now).then_some(NEVER)) {
            Ok(_) => {
                self.alarm.ring(Abort::Time);
                NEVER
            }
            Err(later) => later,
        }
    }
}

/// The child of a `fork` has no watchdog, and must know that to start its own.
#[cfg(unix)]
mod forking {
    use std::cell::Cell;
    use std::mem::ManuallyDrop;
    use std::sync::MutexGuard;

    use super::{Watched, lock};

    thread_local! {
        /// Held across the fork, so that the child does not inherit a lock that nobody will release.
        static HELD: ManuallyDrop<Cell<Option<MutexGuard<'static, Watched>>>> =
            const { ManuallyDrop::new(Cell::new(None)) };
    }

    extern "C" fn before() {
        HELD.with(|held| held.set(Some(lock())));
    }

    extern "C" fn in_parent() {
        drop(HELD.with(|held| held.take()));
    }

    extern "C" fn in_child() {
        HELD.with(|held| held.take()).iter_mut().for_each(|watched| watched.note_no_thread());
    }

    pub fn prepare() {
        // SAFETY: the handlers neither allocate nor unwind.
        unsafe { libc::pthread_atfork(Some(before), Some(in_parent), Some(in_child)) };
    }
}
