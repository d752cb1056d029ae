//! The net under the memory budget: a count of all that the process has allocated, whoever asked for it.
//!
//! The budget sees what the engine charges, and not the scratch space of a word or of a library. The command promises
//! a peak of twice the limit plus 32 MB. Near that the alarm rings, and a block that would pass it is never made.

use std::alloc::{GlobalAlloc, Layout};
use std::cell::Cell;
use std::sync::OnceLock;
use std::sync::atomic::{AtomicIsize, Ordering};

use super::ending;
use crate::api::describe_size;
use crate::value::budget::{ALLOCATION_OVERHEAD, Abort};

/// How far past twice the limit the alarm rings, and the process ends. The rest of the 32 MB is for code and stacks.
const ALARM_MARGIN: u64 = 9 << 20;
const END_MARGIN: u64 = 13 << 20;
/// How much the thread of the program may allocate or free before it adds that to the total, which is slower.
const BATCH: usize = 256 << 10;

static TOTAL: AtomicIsize = AtomicIsize::new(0);
static NET: OnceLock<Net> = OnceLock::new();

thread_local! {
    /// What this thread has yet to add, and the most that may be. Others keep nothing back, since they may end.
    static ACCOUNT: (Cell<isize>, Cell<usize>) = const { (Cell::new(0), Cell::new(0)) };
}

struct Net {
    twice_the_limit: u64,
    overrun: Overrun,
    message: String,
}

/// What happens to a process that passes its peak in spite of the alarm.
#[derive(PartialEq, Eq)]
pub enum Overrun {
    Ends,
    /// For a REPL, whose definitions are worth more than the promise.
    GoesOn,
}

/// Spreads the net, for a program that runs on this thread.
pub fn limit_memory(limit: u64, overrun: Overrun) {
    let message = format!("error: the memory limit of {} was reached (--max-memory)\n", describe_size(limit));
    NET.get_or_init(|| Net { twice_the_limit: limit.saturating_mul(2), overrun, message });
    ACCOUNT.with(|(_, most)| most.set(BATCH));
}

#[inline]
fn count(change: isize) {
    let due = ACCOUNT.try_with(|(pending, most)| {
        let sum = pending.get().wrapping_add(change);
        let due = (sum.unsigned_abs() > most.get()).then_some(sum);
        pending.set(if due.is_some() { 0 } else { sum });
        due
    });
    if let Some(due) = due.unwrap_or(Some(change)) {
        add_to_total(due);
    }
}

#[cold]
fn add_to_total(change: isize) {
    let total = TOTAL.fetch_add(change, Ordering::Relaxed).saturating_add(change);
    let Some(net) = NET.get().filter(|_| change > 0) else { return };
    let excess = (total.max(0) as u64).saturating_sub(net.twice_the_limit);
    if excess > END_MARGIN && net.overrun == Overrun::Ends {
        ending::stop_at_limit(&net.message);
    }
    if excess > ALARM_MARGIN {
        ending::ring(Abort::Memory);
    }
}

/// Counts a change before it is made, and takes that back if the system refuses it.
#[inline]
fn counting(change: isize, allocate: impl FnOnce() -> *mut u8) -> *mut u8 {
    count(change);
    let block = allocate();
    if block.is_null() {
        refused(change);
    }
    block
}

/// Most callers would abort the process now, and so lose its output.
#[cold]
fn refused(change: isize) {
    if NET.get().is_some() {
        ending::stop_at_limit("error: the system has no more memory\n");
    }
    count(change.wrapping_neg());
}

#[inline]
fn cost(layout: Layout) -> isize {
    (layout.size() as isize).saturating_add(ALLOCATION_OVERHEAD as isize)
}

/// An allocator that counts what goes through another.
pub struct Counted<A>(pub A);

// SAFETY: every call is passed on as it is. Counting neither allocates nor unwinds.
unsafe impl<A: GlobalAlloc> GlobalAlloc for Counted<A> {
    #[inline]
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        counting(cost(layout), || unsafe { self.0.alloc(layout) })
    }

    #[inline]
    unsafe fn alloc_zeroed(&self, layout: Layout) -> *mut u8 {
        counting(cost(layout), || unsafe { self.0.alloc_zeroed(layout) })
    }

    #[inline]
    unsafe fn realloc(&self, block: *mut u8, layout: Layout, size: usize) -> *mut u8 {
        counting(size as isize - layout.size() as isize, || unsafe { self.0.realloc(block, layout, size) })
    }

    #[inline]
    unsafe fn dealloc(&self, block: *mut u8, layout: Layout) {
        count(-cost(layout));
        unsafe { self.0.dealloc(block, layout) }
    }
}
