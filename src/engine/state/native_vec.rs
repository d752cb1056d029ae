//! A `Vec` whose layout native code can rely on, so that it can push and pop.

use std::mem::{self, ManuallyDrop};
use std::ops::{Deref, DerefMut};
use std::slice;

/// Its fields are always the raw parts of a `Vec<T>`.
#[repr(C)]
pub struct NativeVec<T> {
    pub(crate) first: *mut T,
    pub(crate) len: usize,
    pub(crate) capacity: usize,
}

impl<T> From<Vec<T>> for NativeVec<T> {
    fn from(items: Vec<T>) -> Self {
        let mut items = ManuallyDrop::new(items);
        Self { first: items.as_mut_ptr(), len: items.len(), capacity: items.capacity() }
    }
}

impl<T> Default for NativeVec<T> {
    fn default() -> Self {
        Vec::new().into()
    }
}

impl<T> NativeVec<T> {
    /// For whatever else a `Vec` can do.
    #[cold]
    pub fn edit(&mut self, edit: impl FnOnce(&mut Vec<T>)) {
        let old = ManuallyDrop::new(mem::take(self));
        // SAFETY: the type's invariant; `old` is not used again.
        let mut items = unsafe { Vec::from_raw_parts(old.first, old.len, old.capacity) };
        edit(&mut items);
        *self = items.into();
    }

    #[inline(always)]
    pub fn is_full(&self) -> bool {
        self.len == self.capacity
    }

    #[inline(always)]
    pub fn push(&mut self, item: T) {
        if self.is_full() {
            self.edit(|items| items.reserve(1));
        }
        // SAFETY: there is room.
        unsafe { self.first.add(self.len).write(item) };
        self.len += 1;
    }

    #[inline(always)]
    pub fn pop(&mut self) -> Option<T> {
        self.len = self.len.checked_sub(1)?;
        // SAFETY: the item was the last, and is no longer counted.
        Some(unsafe { self.first.add(self.len).read() })
    }
}

impl<T> Deref for NativeVec<T> {
    type Target = [T];

    #[inline(always)]
    fn deref(&self) -> &[T] {
        // SAFETY: the type's invariant.
        unsafe { slice::from_raw_parts(self.first, self.len) }
    }
}

impl<T> DerefMut for NativeVec<T> {
    #[inline(always)]
    fn deref_mut(&mut self) -> &mut [T] {
        // SAFETY: the type's invariant.
        unsafe { slice::from_raw_parts_mut(self.first, self.len) }
    }
}

impl<T> Drop for NativeVec<T> {
    fn drop(&mut self) {
        // SAFETY: the type's invariant.
        drop(unsafe { Vec::from_raw_parts(self.first, self.len, self.capacity) });
    }
}
