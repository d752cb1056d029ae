//! Making an array that owns its items, and changing one in place. What is shared is copied first, whole.

use std::ops::Range;
use std::ptr::{self, NonNull};

use super::{Array, Header, Sequel, Tree};
use crate::value::{budget, heap};

/// An array that grows gets at least so many more bytes.
const LEAST_GROWTH: usize = 64;
/// Less unused room than this is not worth giving back.
const LEAST_SHRINKAGE: usize = 1024;

impl<R: Tree> Array<R> {
    const ITEM_BYTES: usize = size_of::<R::Item>();

    /// The size of an owner with room for so many items.
    #[inline(always)]
    pub fn bytes_for(capacity: usize) -> usize {
        Self::HEADER_BYTES + capacity * Self::ITEM_BYTES
    }

    /// An empty array. The caller has seen to it that `capacity` is within the budget, or near it.
    #[inline(always)]
    pub fn with_room(capacity: usize, notes: R::Notes) -> Self {
        let bytes = heap::rounded(Self::bytes_for(capacity));
        let (array, room) =
            (Self(heap::allocate(bytes).cast()), (bytes - Self::HEADER_BYTES) / Self::ITEM_BYTES);
        // SAFETY: the block starts with room for a header.
        unsafe { array.0.write(Header::new(array.body(), 0, room, notes)) };
        array
    }

    /// # Safety
    /// As for [`List::from_block`](crate::value::List::from_block).
    pub unsafe fn from_block(block: NonNull<u8>, capacity: usize, range: Range<usize>) -> Self {
        budget::charge(heap::rounded(Self::bytes_for(capacity)) + budget::ALLOCATION_OVERHEAD);
        let array = Self(block.cast());
        let first = array.body::<R::Item>().wrapping_add(range.start);
        // SAFETY: the caller's promise.
        unsafe {
            array.0.write(Header::new(first, range.len(), capacity - range.start, R::Notes::default()))
        };
        array
    }

    #[inline(always)]
    pub fn copy_of(items: &[R::Item], spare: usize, notes: R::Notes) -> Self {
        let copy = Self::with_room(items.len() + spare, notes);
        // SAFETY: the copy is unshared, and has room for them.
        unsafe { copy.write_at_end(items.iter().cloned()) };
        copy
    }

    /// How many items an owner has room for in front.
    #[inline(always)]
    fn front(&self) -> usize {
        (self.header().first.get().addr() - self.body::<u8>().addr()) / Self::ITEM_BYTES
    }

    #[inline(always)]
    pub(super) fn owned_bytes(&self) -> usize {
        self.header().first.get().addr() - self.0.addr().get() + self.header().room * Self::ITEM_BYTES
    }

    /// Makes it unshared, with room for `spare` more items at its end.
    #[inline(always)]
    pub fn reserve(&mut self, spare: usize) {
        if !self.is_unshared() || self.header().room - self.header().len.get() < spare {
            self.make_room(spare);
        }
    }

    #[inline(never)]
    fn make_room(&mut self, spare: usize) {
        if !self.claim() {
            let spare = if spare == 0 { 0 } else { spare.max(LEAST_GROWTH / 2 / Self::ITEM_BYTES) };
            *self = Self::copy_of(self, spare, self.notes().clone());
        } else if self.header().room - self.len() < spare {
            self.resize(self.front().min(self.len() / 2), spare.max(self.growth()));
        }
    }

    /// Near the limit, growing by less lets an array use nearly all of the budget.
    fn growth(&self) -> usize {
        let (len, affordable) = (self.len(), budget::left() / Self::ITEM_BYTES / 2);
        len.min(affordable).max(len / 16).max(LEAST_GROWTH / Self::ITEM_BYTES)
    }

    /// Gives an unshared array this much room before and after its items.
    fn resize(&mut self, front: usize, back: usize) {
        let (len, old_front, old_bytes) = (self.len(), self.front(), self.owned_bytes());
        let bytes = Self::bytes_for(front + len + back);
        // SAFETY: this is the only holder, and the items only move while the block has room for both places.
        unsafe {
            let shift = |array: &Self| {
                ptr::copy(array.body::<R::Item>().add(old_front), array.body::<R::Item>().add(front), len);
            };
            if front < old_front {
                shift(self);
            }
            self.0 = heap::reallocate(self.0.cast(), old_bytes, bytes).cast();
            if front > old_front {
                shift(self);
            }
            self.header().first.set(self.body::<R::Item>().add(front));
            self.0.as_mut().room = len + back;
        }
        self.header().sequel.set(Sequel::Copy);
    }

    #[inline(always)]
    pub fn items_mut(&mut self) -> &mut [R::Item] {
        self.reserve(0);
        // SAFETY: the array owns these items, and has no other holder.
        unsafe { std::slice::from_raw_parts_mut(self.header().first.get(), self.header().len.get()) }
    }

    /// # Safety
    /// The array is unshared, and has room for them all.
    #[inline(always)]
    unsafe fn write_at_end(&self, items: impl Iterator<Item = R::Item>) {
        let (first, mut len) = (self.header().first.get(), self.header().len.get());
        for item in items {
            // SAFETY: the caller's promise.
            unsafe { first.add(len).write(item) };
            len += 1;
        }
        self.header().len.set(len);
    }

    /// Adds all that `items` says it has.
    #[inline(always)]
    pub fn append(&mut self, items: impl ExactSizeIterator<Item = R::Item>) {
        let count = items.len();
        self.reserve(count);
        // SAFETY: there is room for `count` more.
        unsafe { self.write_at_end(items.take(count)) };
    }

    #[inline(always)]
    pub fn append_copies(&mut self, items: &[R::Item]) {
        self.reserve(items.len());
        // SAFETY: there is room for them.
        unsafe { self.write_at_end(items.iter().cloned()) };
    }

    /// The same, for items that are copied bit for bit.
    #[inline(always)]
    pub fn append_bytes(&mut self, items: &[R::Item])
    where
        R::Item: Copy,
    {
        self.reserve(items.len());
        let header = self.header();
        // SAFETY: there is room for them, and nothing else borrows from an array that is changed.
        unsafe {
            header.first.get().add(header.len.get()).copy_from_nonoverlapping(items.as_ptr(), items.len())
        };
        header.len.update(|len| len + items.len());
    }

    pub fn prepend_copies(&mut self, items: &[R::Item]) {
        if !self.claim() {
            let mut copy = Self::copy_of(items, self.len(), self.notes().clone());
            copy.append_copies(self);
            *self = copy;
            return;
        }
        if self.front() < items.len() {
            self.resize(
                items.len().max(self.growth()),
                (self.header().room - self.len()).min(self.len() / 2),
            );
        }
        // SAFETY: this is the only holder, and there is room for the items in front.
        unsafe {
            let header = self.0.as_mut();
            let first = header.first.get().sub(items.len());
            items.iter().enumerate().for_each(|(index, item)| first.add(index).write(item.clone()));
            header.first.set(first);
            header.len.update(|len| len + items.len());
            header.room += items.len();
        }
    }

    #[inline]
    pub(super) fn narrow_unshared(&mut self, range: Range<usize>) {
        let (first, len) = (self.header().first.get(), self.len());
        assert!(self.is_unshared() && range.start <= range.end && range.end <= len);
        // SAFETY: the items outside the range are the array's own, and leave it before they are dropped.
        unsafe {
            let header = self.0.as_mut();
            header.first.set(first.add(range.start));
            header.len.set(range.len());
            header.room -= range.start;
            ptr::slice_from_raw_parts_mut(first, range.start).drop_in_place();
            ptr::slice_from_raw_parts_mut(first.add(range.end), len - range.end).drop_in_place();
        }
        if self.owned_bytes() > 4 * range.len() * Self::ITEM_BYTES + LEAST_SHRINKAGE {
            self.resize(0, range.len() / 2);
        }
    }
}
