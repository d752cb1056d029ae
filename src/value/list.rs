//! The items of a List, Block or Seq.

use std::alloc::Layout;
use std::borrow::Cow;
use std::ops::{Deref, Range};
use std::ptr::NonNull;

use super::array::{Persistent, Progression, Recipe};
use super::budget::{self, Abort};
use super::{Kinds, Value, heap};

/// Cloning is O(1). Reading or changing an item, and adding or removing at either end, are O(1) while the list has one
/// holder and O(log n) at worst. Seeing it as a slice may cost O(n), once. What can add many items at once asks the
/// budget first, and may fail.
#[derive(Clone, Default)]
#[repr(transparent)]
pub struct List(Items);

type Items = Persistent<Value>;

impl List {
    /// How far into its block the storage of a list starts.
    pub const HEADER_BYTES: usize = Items::HEADER_BYTES;

    #[inline]
    pub fn new() -> Self {
        Self::default()
    }

    /// For about as many items as something else already holds: this does not ask the budget first.
    #[inline(always)]
    pub fn with_room(capacity: usize) -> Self {
        Self(Items::with_room(capacity, ()))
    }

    #[inline]
    pub fn with_capacity(capacity: usize) -> Result<Self, Abort> {
        budget::reserve::<Value>(capacity).map(|()| Self::with_room(capacity))
    }

    /// Collects items whose number is known, and may be huge.
    #[inline]
    pub fn from_exact(items: impl ExactSizeIterator<Item = Value>) -> Result<Self, Abort> {
        let mut list = Self::with_capacity(items.len())?;
        list.0.append(items);
        Ok(list)
    }

    /// Ints that are made only if something other than a walk needs them.
    #[inline]
    pub fn lazy(numbers: Progression) -> Self {
        Self(Items::from_tree(Recipe::Progression(numbers, Value::int), ()))
    }

    /// The numbers of a [`lazy`](Self::lazy) list that has not been made.
    #[inline]
    pub fn progression(&self) -> Option<Progression> {
        self.0.with_tree(
            |recipe| if let Recipe::Progression(numbers, _) = recipe { Some(*numbers) } else { None },
        )?
    }

    /// Of a block that [`from_block`](Self::from_block) can take over.
    pub fn block_layout(capacity: usize) -> Layout {
        heap::layout(Items::bytes_for(capacity))
    }

    /// Takes over a block, whose items are those in `range`.
    ///
    /// # Safety
    /// The global allocator gave it for `block_layout(capacity)`, and nothing else uses it or those items again.
    pub unsafe fn from_block(block: NonNull<u8>, capacity: usize, range: Range<usize>) -> Self {
        // SAFETY: the caller's promise.
        Self(unsafe { Items::from_block(block, capacity, range) })
    }

    #[inline(always)]
    pub fn address(&self) -> usize {
        self.0.address()
    }

    #[inline(always)]
    pub fn len(&self) -> usize {
        self.0.len()
    }

    #[inline(always)]
    pub fn is_empty(&self) -> bool {
        self.len() == 0
    }

    /// Whether it can be changed in place just as it is.
    #[inline(always)]
    pub fn is_unshared(&self) -> bool {
        self.0.is_unshared()
    }

    /// The items, unless it shares them with a list that is not the very same.
    #[inline]
    pub fn own_items(&self) -> Option<&[Value]> {
        self.0.own_items()
    }

    #[inline(always)]
    pub(super) fn free_if_shallow(self) -> Result<(), Self> {
        self.0.free_if_shallow(|item| item.holders() == 0).map_err(Self)
    }

    /// Whether a reader has made this very list, with a Seq in it at some depth.
    pub fn has_written_seq(&self) -> bool {
        self.0.has_written_seq().get()
    }

    /// For a list that a reader has just made.
    pub(super) fn note_written(&self) {
        let has_seq = |item: &Value| item.is(Kinds::SEQ) || item.as_list().is_some_and(Self::has_written_seq);
        self.0.has_written_seq().set(self.iter().any(has_seq));
    }

    /// Counts one run of the list as code, and gives the count so far.
    #[inline]
    pub fn count_run(&self) -> u32 {
        self.0.uses().update(|runs| runs.saturating_add(1));
        self.0.uses().get()
    }

    #[inline(always)]
    pub fn item(&self, index: usize) -> Option<Value> {
        self.0.item(index).map(Cow::into_owned)
    }

    /// As [`item`](Self::item), but it borrows the item if it can.
    #[inline(always)]
    pub fn peek(&self, index: usize) -> Option<Cow<'_, Value>> {
        self.0.item(index)
    }

    /// As [`item`](Self::item), for one pass over them all.
    #[inline(always)]
    pub fn item_in_passing(&self, index: usize) -> Option<Value> {
        self.0.flat_items().get(index).cloned().or_else(|| self.0.item_in_passing(index))
    }

    #[inline]
    pub fn last_item(&self) -> Option<Value> {
        self.item(self.len().checked_sub(1)?)
    }

    /// For a word that reads all the items. If they must be copied into a row, other holders do not come to keep that.
    #[inline]
    pub fn into_row(self) -> Self {
        if self.0.is_tree() { Self(self.0.into_row()) } else { self }
    }

    /// The index is below the length.
    #[inline(always)]
    pub fn set(&mut self, index: usize, item: Value) {
        self.0.set(index, item);
    }

    /// This copies a shared list whole.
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
        self.0.extend_front(&[item]);
    }

    #[inline]
    pub fn pop(&mut self) -> Option<Value> {
        let last = self.last_item()?;
        self.narrow(0..self.len() - 1);
        Some(last)
    }

    /// Keeps only `range`.
    #[inline]
    pub fn narrow(&mut self, range: Range<usize>) {
        self.0.narrow(range);
    }

    /// The items in `range`.
    #[inline]
    pub fn part(&self, range: Range<usize>) -> Self {
        let mut part = self.clone();
        part.narrow(range);
        part
    }

    pub fn extend(&mut self, items: &[Value]) -> Result<(), Abort> {
        self.0.afford(items.len()).map(|()| self.0.extend(items))
    }

    /// Joins two lists. It costs the length of the shorter, roughly.
    pub fn concat(mut self, mut other: Self) -> Result<Self, Abort> {
        let only_other_is_unshared = other.is_unshared() && !self.is_unshared();
        if other.len() > 4 * self.len() || only_other_is_unshared && self.len() <= 4 * other.len() {
            other.0.afford(self.len())?;
            other.0.extend_front(&self);
            return Ok(other);
        }
        self.extend(&other)?;
        Ok(self)
    }

    /// Away from the ends it costs the distance to the nearer one, and a copy if the list is shared.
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

    /// Costs as [`insert`](Self::insert) does.
    pub fn remove(&mut self, index: usize) {
        let len = self.len();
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
    #[inline]
    fn from_iter<I: IntoIterator<Item = Value>>(items: I) -> Self {
        let items = items.into_iter();
        let mut list = Self::with_room(items.size_hint().0);
        items.for_each(|item| list.push(item));
        list
    }
}

impl<const N: usize> From<[Value; N]> for List {
    #[inline]
    fn from(items: [Value; N]) -> Self {
        let mut list = Self::with_room(N);
        list.0.append(items.into_iter());
        list
    }
}

impl std::fmt::Debug for List {
    fn fmt(&self, out: &mut std::fmt::Formatter) -> std::fmt::Result {
        out.debug_list().entries(self.iter()).finish()
    }
}
