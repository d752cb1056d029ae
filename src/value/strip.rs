//! The storage of lists and texts: a counted, copy-on-write array that grows at both ends.
//!
//! A short strip is one allocation, its items directly after the header. A long one has a buffer of its own.
//! A *view* borrows a range of another strip's items, so that taking the rest of a shared strip copies nothing.
//!
//! Invariants: `first[..len]` is initialised. Unless the strip is a view it owns those items, and
//! `first - front .. first + room` is its storage. A view has `room == 0`, and holds its `owner`, which is no view
//! unless it has since passed its items to a [`pool`].

mod pool;

use std::alloc::{self, Layout};
use std::cell::Cell;
use std::mem;
use std::ops::{Deref, Range};
use std::ptr::{self, NonNull};

use super::budget::{self, Abort};

#[cfg(feature = "jit")]
mod offsets {
    type Header = super::Header<u8, ()>;
    pub const HOLDERS: i32 = std::mem::offset_of!(Header, holders) as i32;
    pub const FIRST: i32 = std::mem::offset_of!(Header, first) as i32;
    pub const LEN: i32 = std::mem::offset_of!(Header, len) as i32;
    pub const ROOM: i32 = std::mem::offset_of!(Header, room) as i32;
}
#[cfg(feature = "jit")]
pub use offsets::*;

/// Up to this many bytes of items share the header's allocation.
const MAX_INLINE_BYTES: usize = 256;
/// A range of up to this many bytes is copied; a longer one is viewed.
const MAX_COPIED_BYTES: usize = 128;

#[repr(C)]
pub(super) struct Header<T, Notes> {
    holders: Cell<usize>,
    first: *mut T,
    len: usize,
    room: usize,
    front: usize,
    owner: Option<Strip<T, Notes>>,
    inline_capacity: u16,
    has_buffer: bool,
    is_pool: bool,
    pub(super) notes: Notes,
}

/// `Notes` is what lists or texts remember about their items.
#[repr(transparent)]
pub struct Strip<T, Notes>(NonNull<Header<T, Notes>>);

fn allocate(layout: Layout) -> *mut u8 {
    budget::charge(layout.size() + budget::ALLOCATION_OVERHEAD);
    // SAFETY: no caller asks for zero bytes.
    let block = unsafe { alloc::alloc(layout) };
    if block.is_null() { alloc::handle_alloc_error(layout) } else { block }
}

/// # Safety
/// `block` came from `allocate(layout)`, and is not used again.
unsafe fn deallocate(block: *mut u8, layout: Layout) {
    budget::refund(layout.size() + budget::ALLOCATION_OVERHEAD);
    // SAFETY: the caller's promise.
    unsafe { alloc::dealloc(block, layout) }
}

fn buffer_layout<T>(capacity: usize) -> Layout {
    Layout::array::<T>(capacity).expect("the budget keeps sizes far below the address space")
}

impl<T, Notes> Strip<T, Notes> {
    fn header_layout(inline_capacity: u16) -> Layout {
        const { assert!(align_of::<T>() <= align_of::<Header<T, Notes>>()) };
        let size = size_of::<Header<T, Notes>>() + usize::from(inline_capacity) * size_of::<T>();
        Layout::from_size_align(size, align_of::<Header<T, Notes>>()).expect("a header is small")
    }

    #[inline(always)]
    fn header(&self) -> &Header<T, Notes> {
        // SAFETY: this holder keeps the header alive.
        unsafe { self.0.as_ref() }
    }

    #[inline(always)]
    pub fn notes(&self) -> &Notes {
        &self.header().notes
    }

    /// Tells this strip from every other that is alive.
    #[inline(always)]
    pub fn address(&self) -> usize {
        self.0.addr().get()
    }

    /// Whether a change needs no copy.
    #[inline(always)]
    pub fn is_unshared(&self) -> bool {
        self.header().holders.get() == 1 && self.header().owner.is_none()
    }
}

impl<T: Clone, Notes: Clone + Default> Strip<T, Notes> {
    /// An empty strip. The caller has seen to it that `capacity` is within the budget, or near it.
    #[inline]
    pub fn with_room(capacity: usize) -> Self {
        let has_buffer = capacity > MAX_INLINE_BYTES / size_of::<T>();
        let inline_capacity = if has_buffer { 0 } else { capacity as u16 };
        let header = allocate(Self::header_layout(inline_capacity)).cast::<Header<T, Notes>>();
        // SAFETY: the allocation holds a header, and after it `inline_capacity` items.
        unsafe {
            let first =
                if has_buffer { allocate(buffer_layout::<T>(capacity)).cast() } else { header.add(1).cast() };
            header.write(Header {
                holders: Cell::new(1),
                first,
                len: 0,
                room: capacity,
                front: 0,
                owner: None,
                inline_capacity,
                has_buffer,
                is_pool: false,
                notes: Notes::default(),
            });
            Self(NonNull::new_unchecked(header))
        }
    }

    /// # Safety
    /// As for [`List::from_buffer`](super::List::from_buffer).
    pub unsafe fn from_buffer(buffer: *mut T, capacity: usize, range: Range<usize>) -> Self {
        budget::charge(buffer_layout::<T>(capacity).size() + budget::ALLOCATION_OVERHEAD);
        let mut strip = Self::with_room(0);
        let header = strip.unshared(0);
        (header.first, header.len, header.has_buffer) = (buffer.wrapping_add(range.start), range.len(), true);
        (header.front, header.room) = (range.start, capacity - range.start);
        strip
    }

    #[inline]
    pub fn copy_of(items: &[T], spare: usize) -> Self {
        let mut strip = Self::with_room(items.len() + spare);
        strip.append_copies(items);
        strip
    }

    /// The header of a strip that is now unshared and has room for `spare` more items at its end.
    #[inline(always)]
    fn unshared(&mut self, spare: usize) -> &mut Header<T, Notes> {
        if !self.is_unshared() {
            self.unshare(spare);
        } else if self.header().room - self.len() < spare {
            self.regrow(0, spare);
        }
        // SAFETY: this is the only holder, and it is borrowed mutably.
        unsafe { self.0.as_mut() }
    }

    #[inline(never)]
    fn unshare(&mut self, spare: usize) {
        if self.reclaim() {
            self.unshared(spare);
            return;
        }
        let mut copy = Self::copy_of(self, if spare == 0 { 0 } else { spare.max(32 / size_of::<T>()) });
        // SAFETY: the copy has no other holder.
        unsafe { copy.0.as_mut() }.notes = self.notes().clone();
        *self = copy;
    }

    /// Gives an unshared strip at least this much room before and after its items, and more in proportion to
    /// its length on the side that ran out.
    #[inline(never)]
    fn regrow(&mut self, before: usize, after: usize) {
        // SAFETY: callers have made the strip unshared.
        let header = unsafe { self.0.as_mut() };
        let len = header.len;
        // Near the limit, growing by less lets a strip use nearly all of the budget.
        let extra = len.min(budget::left() / size_of::<T>() / 2).max(len / 16).max(64 / size_of::<T>());
        let (front, back) = match before {
            0 => (header.front.min(len / 2), after.max(extra)),
            _ => (before.max(extra), (header.room - len).min(len / 2)),
        };
        let (old, new) =
            (buffer_layout::<T>(header.front + header.room), buffer_layout::<T>(front + len + back));
        // SAFETY: the items move to storage with room for them, and the old storage is then given up.
        unsafe {
            let old_buffer = header.first.sub(header.front).cast();
            if header.has_buffer && front == header.front {
                budget::refund(old.size());
                budget::charge(new.size());
                let buffer = alloc::realloc(old_buffer, old, new.size());
                if buffer.is_null() {
                    alloc::handle_alloc_error(new);
                }
                header.first = buffer.cast::<T>().add(front);
            } else {
                let first = allocate(new).cast::<T>().add(front);
                ptr::copy_nonoverlapping(header.first, first, len);
                if header.has_buffer {
                    deallocate(old_buffer, old);
                }
                header.first = first;
            }
        }
        (header.has_buffer, header.front, header.room) = (true, front, len + back);
    }

    /// Fails unless the budget allows `more` further items, and the copy that a change would make.
    #[inline]
    pub fn afford(&self, more: usize) -> Result<(), Abort> {
        match self.is_unshared() {
            true if self.header().room - self.len() >= more => Ok(()),
            true => budget::reserve::<T>(more),
            false => budget::reserve::<T>(more.saturating_add(self.len())),
        }
    }

    #[inline(always)]
    pub fn notes_mut(&mut self) -> &mut Notes {
        &mut self.unshared(0).notes
    }

    /// Like `notes_mut`, but a view with no other holder stays a view.
    pub fn set_notes(&mut self, notes: Notes) {
        if self.header().holders.get() > 1 {
            self.unshare(0);
        }
        // SAFETY: this is the only holder of the header, and it is borrowed mutably.
        unsafe { self.0.as_mut() }.notes = notes;
    }

    #[inline(always)]
    pub fn items_mut(&mut self) -> &mut [T] {
        let header = self.unshared(0);
        // SAFETY: the strip owns these items, and has no other holder.
        unsafe { std::slice::from_raw_parts_mut(header.first, header.len) }
    }

    #[inline(always)]
    pub fn push(&mut self, item: T) {
        let header = self.unshared(1);
        // SAFETY: there is room for one more.
        unsafe { header.first.add(header.len).write(item) };
        header.len += 1;
    }

    /// Adds all that `items` says it has.
    #[inline]
    pub fn append(&mut self, items: impl ExactSizeIterator<Item = T>) {
        let count = items.len();
        let header = self.unshared(count);
        let (first, mut len) = (header.first, header.len);
        for item in items.take(count) {
            // SAFETY: there is room for `count` more.
            unsafe { first.add(len).write(item) };
            len += 1;
        }
        header.len = len;
    }

    #[inline]
    pub fn append_copies(&mut self, items: &[T]) {
        self.append(items.iter().cloned());
    }

    pub fn prepend_copies(&mut self, items: &[T]) {
        if self.unshared(0).front < items.len() {
            self.regrow(items.len(), 0);
        }
        let header = self.unshared(0);
        for item in items.iter().rev() {
            // SAFETY: there is room for `items.len()` more in front.
            unsafe {
                header.first = header.first.sub(1);
                header.first.write(item.clone());
            }
            (header.front, header.room, header.len) = (header.front - 1, header.room + 1, header.len + 1);
        }
    }

    /// Keeps only `range`. It costs no more than dropping the items that go, even if the strip is shared.
    #[inline]
    pub fn narrow(&mut self, range: Range<usize>) {
        let kept = &self[range.clone()];
        if !self.is_unshared() {
            *self = match size_of_val(kept) {
                ..=MAX_COPIED_BYTES => Self::copy_of(kept, 0),
                _ => self.view(self.header().first.wrapping_add(range.start), kept.len()),
            };
            return;
        }
        let header = self.unshared(0);
        let (first, len) = (header.first, header.len);
        // SAFETY: the range was checked above; the items outside it are the strip's own, and leave it first.
        unsafe {
            header.first = first.add(range.start);
            (header.front, header.room) = (header.front + range.start, header.room - range.start);
            header.len = range.len();
            ptr::slice_from_raw_parts_mut(first, range.start).drop_in_place();
            ptr::slice_from_raw_parts_mut(first.add(range.end), len - range.end).drop_in_place();
        }
    }

    /// Gives back the part of a buffer that holds no items.
    pub fn shrink(&mut self) {
        let header = self.unshared(0);
        if !header.has_buffer || header.len == 0 {
            return;
        }
        let (old, new) = (buffer_layout::<T>(header.front + header.room), buffer_layout::<T>(header.len));
        // SAFETY: the items move to the start of their own buffer, which is then cut to their size.
        unsafe {
            let buffer = header.first.sub(header.front);
            ptr::copy(header.first, buffer, header.len);
            header.first = alloc::realloc(buffer.cast(), old, new.size()).cast();
        }
        if header.first.is_null() {
            alloc::handle_alloc_error(new);
        }
        budget::refund(old.size() - new.size());
        (header.front, header.room) = (0, header.len);
    }

    fn view(&self, first: *mut T, len: usize) -> Self {
        let mut view = Self::with_room(0);
        // SAFETY: the view has no other holder yet. Holding the owner keeps it shared, so its items stay put.
        let header = unsafe { view.0.as_mut() };
        header.owner = Some(self.root().clone());
        (header.first, header.len) = (first, len);
        view
    }
}

impl<T, Notes> Deref for Strip<T, Notes> {
    type Target = [T];

    #[inline(always)]
    fn deref(&self) -> &[T] {
        // SAFETY: the first invariant.
        unsafe { std::slice::from_raw_parts(self.header().first, self.header().len) }
    }
}

impl<T, Notes> Clone for Strip<T, Notes> {
    #[inline(always)]
    fn clone(&self) -> Self {
        self.header().holders.update(|holders| holders + 1);
        Self(self.0)
    }
}

impl<T, Notes> Drop for Strip<T, Notes> {
    #[inline]
    fn drop(&mut self) {
        self.header().holders.update(|holders| holders - 1);
        if self.header().holders.get() == 0 {
            self.free();
        }
    }
}

impl<T, Notes> Strip<T, Notes> {
    #[inline(never)]
    fn free(&mut self) {
        // SAFETY: the last holder is going, so the header, the items and their storage are this call's to free.
        unsafe {
            let header = self.0.read();
            if header.owner.is_none() && mem::needs_drop::<T>() {
                ptr::slice_from_raw_parts_mut(header.first, header.len).drop_in_place();
            }
            if header.has_buffer {
                deallocate(
                    header.first.sub(header.front).cast(),
                    buffer_layout::<T>(header.front + header.room),
                );
            }
            deallocate(self.0.as_ptr().cast(), Self::header_layout(header.inline_capacity));
        }
    }
}
