//! The items of a List, Block or Seq.

use std::cell::Cell;
use std::ops::{Deref, Range};

use super::Value;
use super::budget::{self, Abort};
use super::strip::Strip;

/// Cloning is O(1). Changing an item copies the items first if they are shared. Adding or removing at either end
/// is O(1), as a rule even then. What can add many items at once asks the budget first, and may fail.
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
        if self.0.is_long_and_shared() { self.push_shared(item) } else { self.0.push(item) }
    }

    #[inline]
    pub fn push_front(&mut self, item: Value) {
        self.grow(&[item], &[]);
    }

    #[inline(never)]
    fn push_shared(&mut self, item: Value) {
        self.grow(&[], &[item]);
    }

    #[inline]
    fn grow(&mut self, before: &[Value], after: &[Value]) {
        let is_small = |item| is_small(item, &mut (Strip::<Value, Runs>::MIN_POOLED - 1));
        if self.0.is_long_and_shared() && before.iter().chain(after).all(is_small) {
            self.0.grow_shared(before, after, Runs::default());
        } else if before.is_empty() {
            self.0.append_copies(after);
        } else {
            self.0.prepend_copies(before);
            self.0.append_copies(after);
        }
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
        self.grow(&[], items);
        Ok(())
    }

    /// Joins two lists. As a rule it costs only the length of the shorter.
    pub fn concat(mut self, mut other: Self) -> Result<Self, Abort> {
        let is_cheaper_in_front = match other.len() > 4 * self.len() {
            true => other.is_unshared() || other.0.is_long_and_shared(),
            false => other.is_unshared() && !self.is_unshared() && self.len() <= 4 * other.len(),
        };
        if is_cheaper_in_front {
            other.0.afford(self.len())?;
            other.grow(&self, &[]);
            return Ok(other);
        }
        self.extend(&other)?;
        Ok(self)
    }

    /// Costs the distance to the nearer end.
    pub fn insert(&mut self, index: usize, item: Value) {
        if index < self.len() / 2 {
            self.push_front(item);
            if index > 0 {
                self.items_mut()[..=index].rotate_left(1);
            }
        } else {
            self.push(item);
            if index + 1 < self.len() {
                self.items_mut()[index..].rotate_right(1);
            }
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

/// Whether a value has no more parts than are allowed, and no view among them. It then holds no long list.
/// The allowance also bounds the recursion.
fn is_small(value: &Value, allowance: &mut usize) -> bool {
    let mut is_allowed = |part| {
        allowance.checked_sub(1).is_some_and(|left| {
            *allowance = left;
            is_small(part, allowance)
        })
    };
    if let Some(list) = value.as_list() {
        !list.0.is_view() && list.iter().all(is_allowed)
    } else if let Some(object) = value.as_object() {
        object.parts().iter().all(is_allowed)
    } else {
        value.as_map().is_none_or(|map| map.iter().all(|(key, value)| is_allowed(key) && is_allowed(value)))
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
