//! The items of a List, Block or Seq.

use std::cell::Cell;
use std::ops::{Deref, Range};

use super::Value;
use super::budget::{self, Abort};
use super::strip::Strip;

/// Cloning is O(1). A change copies the items first if they are shared; otherwise changing an item, and adding
/// or removing at either end, are O(1). What can add many items at once asks the budget first, and may fail.
#[derive(Clone)]
#[repr(transparent)]
pub struct List(Strip<Value, Runs>);

/// How often a list has been run as code.
type Runs = Cell<u32>;

impl List {
    #[inline]
    pub fn new() -> Self {
        Self(Strip::with_room(0))
    }

    #[inline]
    pub fn with_capacity(capacity: usize) -> Result<Self, Abort> {
        budget::reserve::<Value>(capacity)?;
        Ok(Self(Strip::with_room(capacity)))
    }

    /// Collects items whose number is known, and may be huge.
    #[inline]
    pub fn from_exact(items: impl ExactSizeIterator<Item = Value>) -> Result<Self, Abort> {
        let mut list = Self::with_capacity(items.len())?;
        list.0.append(items);
        Ok(list)
    }

    /// Takes over a buffer, whose items are those in `range`.
    ///
    /// # Safety
    /// The global allocator gave it for an array of `capacity` values, and nothing else uses it or those items again.
    pub unsafe fn from_buffer(buffer: *mut Value, capacity: usize, range: Range<usize>) -> Self {
        // SAFETY: the caller's promise.
        Self(unsafe { Strip::from_buffer(buffer, capacity, range) })
    }

    #[inline(always)]
    pub fn address(&self) -> usize {
        self.0.address()
    }

    /// Whether a change needs no copy.
    #[inline(always)]
    pub fn is_unshared(&self) -> bool {
        self.0.is_unshared()
    }

    /// Counts one run of the list as code, and gives the count so far.
    #[inline]
    pub fn count_run(&self) -> u32 {
        self.0.notes().update(|runs| runs.saturating_add(1));
        self.0.notes().get()
    }

    #[inline]
    pub fn forget_runs(&self) {
        self.0.notes().set(0);
    }

    #[inline(always)]
    pub fn items_mut(&mut self) -> &mut [Value] {
        self.0.items_mut()
    }

    #[inline(always)]
    pub fn push(&mut self, item: Value) {
        self.0.push(item);
    }

    #[inline]
    pub fn push_front(&mut self, item: Value) {
        self.0.prepend_copies(&[item]);
    }

    #[inline]
    pub fn pop(&mut self) -> Option<Value> {
        let last = self.last()?.clone();
        self.narrow(0..self.len() - 1);
        Some(last)
    }

    pub fn pop_front(&mut self) -> Option<Value> {
        let first = self.first()?.clone();
        self.narrow(1..self.len());
        Some(first)
    }

    /// Keeps only `range`, without copying a shared list.
    #[inline]
    pub fn narrow(&mut self, range: Range<usize>) {
        self.0.narrow(range);
    }

    /// Removes the first `count` items, and gives their memory back.
    pub fn release_front(&mut self, count: usize) {
        self.narrow(count..self.len());
        self.0.shrink();
    }

    /// The items in `range`, in O(1).
    pub fn part(&self, range: Range<usize>) -> Self {
        let mut part = self.clone();
        part.narrow(range);
        part
    }

    pub fn extend(&mut self, items: &[Value]) -> Result<(), Abort> {
        self.0.afford(items.len())?;
        self.0.append_copies(items);
        Ok(())
    }

    /// Joins two lists. If the longer is unshared, it costs only the length of the shorter.
    pub fn concat(mut self, mut other: Self) -> Result<Self, Abort> {
        if other.is_unshared() && (other.len() > 4 * self.len() || !self.is_unshared()) {
            other.0.afford(self.len())?;
            other.0.prepend_copies(&self);
            return Ok(other);
        }
        self.extend(&other)?;
        Ok(self)
    }

    /// Costs the distance to the nearer end.
    pub fn insert(&mut self, index: usize, item: Value) {
        if index < self.len() / 2 {
            self.push_front(item);
            self.items_mut()[..=index].rotate_left(1);
        } else {
            self.push(item);
            self.items_mut()[index..].rotate_right(1);
        }
    }

    /// Costs the distance to the nearer end.
    pub fn remove(&mut self, index: usize) -> Value {
        let (item, len) = (self[index].clone(), self.len());
        if index < len / 2 {
            if index > 0 {
                self.items_mut()[..=index].rotate_right(1);
            }
            self.narrow(1..len);
        } else {
            if index + 1 < len {
                self.items_mut()[index..].rotate_left(1);
            }
            self.narrow(0..len - 1);
        }
        item
    }
}

impl Default for List {
    fn default() -> Self {
        Self::new()
    }
}

impl Deref for List {
    type Target = [Value];

    #[inline(always)]
    fn deref(&self) -> &[Value] {
        &self.0
    }
}

/// For about as many items as something else already holds: this does not ask the budget first.
impl FromIterator<Value> for List {
    fn from_iter<I: IntoIterator<Item = Value>>(items: I) -> Self {
        let items = items.into_iter();
        let mut list = Self(Strip::with_room(items.size_hint().0));
        items.for_each(|item| list.push(item));
        list
    }
}

impl<const N: usize> From<[Value; N]> for List {
    #[inline]
    fn from(items: [Value; N]) -> Self {
        items.into_iter().collect()
    }
}

impl std::fmt::Debug for List {
    fn fmt(&self, out: &mut std::fmt::Formatter) -> std::fmt::Result {
        out.debug_list().entries(self.iter()).finish()
    }
}
