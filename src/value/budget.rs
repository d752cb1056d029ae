//! The memory budget, and the alarm that stops a run.
//!
//! Values do not know their interpreter, so an interpreter lends its [`Budget`] to the thread while it works.
//! Whatever allocates charges it. Going over rings the [`Alarm`], which the engine hears within a few steps;
//! whatever could allocate far more than it was given asks first, with [`reserve`].

use std::cell::{Cell, RefCell};
use std::mem::ManuallyDrop;
use std::rc::Rc;
use std::sync::Arc;
use std::sync::atomic::{AtomicU8, Ordering};
use std::sync::mpsc::{self, RecvTimeoutError};
use std::thread;
use std::time::Duration;

use super::deadline;

/// Whether the target can start a thread, wait, and read the system's clock.
pub const HAS_THREADS: bool = !cfg!(target_family = "wasm");

/// What an allocator spends on a block besides its content.
pub const ALLOCATION_OVERHEAD: usize = 16;

/// Why a run must end, whatever the program wants.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Abort {
    Memory = 1,
    Steps,
    Time,
    Interrupt,
}

/// Any thread, and a signal handler, may ring it. The first reason given is kept.
#[derive(Debug, Default)]
#[repr(transparent)]
pub struct Alarm(AtomicU8);

impl Alarm {
    pub fn ring(&self, reason: Abort) {
        let _ = self.0.compare_exchange(0, reason as u8, Ordering::Relaxed, Ordering::Relaxed);
    }

    #[inline]
    pub fn silence(&self) {
        self.0.store(0, Ordering::Relaxed);
    }

    #[inline]
    pub fn check(&self) -> Result<(), Abort> {
        if deadline::MAY_BE_POLLED {
            deadline::glance();
        }
        match self.0.load(Ordering::Relaxed) {
            0 => Ok(()),
            1 => Err(Abort::Memory),
            2 => Err(Abort::Steps),
            3 => Err(Abort::Time),
            _ => Err(Abort::Interrupt),
        }
    }
}

thread_local! {
    /// Bytes still to be had; negative once the limit is passed.
    static LEFT: Cell<i64> = const { Cell::new(UNLIMITED) };
    // Never dropped, so that it works while a thread ends; it is empty unless a budget is lent.
    static LENT: ManuallyDrop<RefCell<Option<Budget>>> = const { ManuallyDrop::new(RefCell::new(None)) };
}

const UNLIMITED: i64 = i64::MAX / 4;

/// One interpreter's account. Clones are the same account.
#[derive(Debug, Clone)]
pub struct Budget(Rc<Account>);

#[derive(Debug)]
struct Account {
    /// Out of date while this is the account in [`LENT`].
    left: Cell<i64>,
    alarm: Arc<Alarm>,
}

impl Budget {
    pub fn new(bytes: u64, alarm: Arc<Alarm>) -> Self {
        Self(Rc::new(Account { left: Cell::new(bytes.min(UNLIMITED as u64) as i64), alarm }))
    }

    /// Charges this budget for all that the thread allocates and frees until the loan is dropped. Loans may nest in
    /// any way, also two of one budget.
    #[inline]
    pub fn lend(&self) -> Loan {
        let outer = replace_lent(Some(self.clone()));
        outer.iter().for_each(Self::settle);
        LEFT.set(self.0.left.get());
        Loan { outer }
    }

    #[inline(always)]
    fn settle(&self) {
        self.0.left.set(LEFT.get());
    }
}

#[inline(always)]
fn replace_lent(budget: Option<Budget>) -> Option<Budget> {
    LENT.with(|lent| lent.replace(budget))
}

pub struct Loan {
    outer: Option<Budget>,
}

impl Drop for Loan {
    #[inline]
    fn drop(&mut self) {
        let outer = self.outer.take();
        let account = outer.clone();
        replace_lent(outer).iter().for_each(Budget::settle);
        LEFT.set(account.map_or(UNLIMITED, |outer| outer.0.left.get()));
    }
}

#[inline]
fn with_account<T>(look: impl FnOnce(&Account) -> T) -> Option<T> {
    LENT.with(|lent| lent.borrow().as_ref().map(|budget| look(&budget.0)))
}

#[cold]
pub fn out_of_memory() -> Abort {
    with_account(|account| account.alarm.ring(Abort::Memory));
    Abort::Memory
}

/// Records an allocation.
#[inline]
pub fn charge(bytes: usize) {
    let left = LEFT.get() - bytes as i64;
    LEFT.set(left);
    if left < 0 {
        out_of_memory();
    }
}

#[inline]
pub fn refund(bytes: usize) {
    LEFT.set(LEFT.get() + bytes as i64);
}

/// Tells the budget that is lent from every other that is alive.
pub(super) fn account() -> usize {
    with_account(|account| Arc::as_ptr(&account.alarm).addr()).unwrap_or(0)
}

/// Bytes that can still be allocated.
#[inline]
pub fn left() -> usize {
    usize::try_from(LEFT.get().max(0)).unwrap_or(usize::MAX)
}

/// Fails unless `count` more values of type `T` would fit. It records nothing.
#[inline]
pub fn reserve<T>(count: usize) -> Result<(), Abort> {
    if count.saturating_mul(size_of::<T>()) <= left().min(isize::MAX as usize / 4) {
        Ok(())
    } else {
        Err(out_of_memory())
    }
}

/// Fails once the alarm has rung. Work that may take long calls it every few thousand rounds.
pub fn poll() -> Result<(), Abort> {
    with_account(|account| account.alarm.check()).unwrap_or(Ok(()))
}

/// Does work that cannot [`poll`], such as a product of huge integers, whose data has so many `bytes`.
///
/// Large work gets a thread, where there are any. If the alarm rings the caller goes on at once, and the thread finishes unheeded.
pub fn abandonable<T: Send + 'static>(
    bytes: usize,
    work: impl FnOnce() -> T + Send + 'static,
) -> Result<T, Abort> {
    const LARGE: usize = 64 << 10;
    if bytes < LARGE || !HAS_THREADS {
        return Ok(work());
    }
    poll()?;
    let (sender, receiver) = mpsc::channel();
    thread::Builder::new().spawn(move || sender.send(work()).is_ok()).map_err(|_| out_of_memory())?;
    loop {
        match receiver.recv_timeout(Duration::from_millis(10)) {
            Ok(result) => return Ok(result),
            Err(RecvTimeoutError::Timeout) => poll()?,
            // The arithmetic panics only when it cannot allocate.
            Err(RecvTimeoutError::Disconnected) => return Err(out_of_memory()),
        }
    }
}

/// Calls [`poll`] once in so many ticks.
#[derive(Default)]
pub struct Pace(usize);

impl Pace {
    #[inline]
    pub fn tick(&mut self) -> Result<(), Abort> {
        self.advance(1)
    }

    /// For work that is worth so many ticks.
    #[inline]
    pub fn advance(&mut self, ticks: usize) -> Result<(), Abort> {
        self.0 += ticks;
        if self.0 < 4096 {
            return Ok(());
        }
        self.0 = 0;
        poll()
    }
}

/// Charges the budget for memory that something else owns, for as long as it lives.
#[derive(Debug, Default)]
pub struct Weight(usize);

impl Weight {
    pub fn new(bytes: usize) -> Self {
        charge(bytes);
        Self(bytes)
    }

    pub fn set(&mut self, bytes: usize) {
        refund(std::mem::replace(&mut self.0, bytes));
        charge(bytes);
    }

    pub fn add(&mut self, bytes: usize) {
        self.set(self.0 + bytes);
    }
}

impl Clone for Weight {
    fn clone(&self) -> Self {
        Self::new(self.0)
    }
}

impl Drop for Weight {
    fn drop(&mut self) {
        refund(self.0);
    }
}
