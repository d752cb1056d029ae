//! Pays for work that goes over the whole of a shared collection, such as flattening or rehashing it.
//!
//! A count of changes in the collection itself would not do: a program can go back to the version that is one change
//! short of the work, again and again. So all changes pay into one account, and the work waits until that covers it.

use std::cell::Cell;

/// Each change pays for copying so many items.
pub const ITEMS_PER_CHANGE: usize = 32;

thread_local!(static ITEMS: Cell<usize> = const { Cell::new(0) });

/// Counts one change to a shared collection.
#[inline]
pub fn earn() {
    ITEMS.set(ITEMS.get().saturating_add(ITEMS_PER_CHANGE));
}

/// Whether work on so many items has been paid for. If so, the payment is used up.
pub fn spend(items: usize) -> bool {
    ITEMS.get().checked_sub(items).map(|rest| ITEMS.set(rest)).is_some()
}
