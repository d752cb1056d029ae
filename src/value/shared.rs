//! A counted pointer like `Rc`, with a layout that native code can rely on and a weight in the budget.

use std::cell::Cell;
use std::ops::Deref;
use std::ptr::NonNull;

use super::{budget, heap};

#[repr(C)]
struct Block<T> {
    holders: Cell<usize>,
    weight: usize,
    content: T,
}

#[repr(transparent)]
pub struct Shared<T>(NonNull<Block<T>>);

impl<T> Shared<T> {
    #[inline]
    pub fn new(content: T) -> Self {
        Self::weighing(content, 0)
    }

    /// `bytes` is the memory that `content` owns elsewhere.
    #[inline]
    pub fn weighing(content: T, bytes: usize) -> Self {
        const { assert!(align_of::<Block<T>>() <= heap::ALIGNMENT) };
        budget::charge(bytes);
        let block = heap::allocate(size_of::<Block<T>>()).cast();
        // SAFETY: the block is new, and has the size and alignment for it.
        unsafe { block.write(Block { holders: Cell::new(1), weight: bytes, content }) };
        Self(block)
    }

    fn block(&self) -> &Block<T> {
        // SAFETY: this holder keeps the block alive.
        unsafe { self.0.as_ref() }
    }

    pub fn is_unshared(&self) -> bool {
        self.block().holders.get() == 1
    }

    /// The content, which is copied first if it is shared. It owns no memory that was weighed.
    #[inline]
    pub fn make_mut(&mut self) -> &mut T
    where
        T: Clone,
    {
        if !self.is_unshared() {
            *self = Self::new(T::clone(self));
        }
        // SAFETY: this is the only holder, and it is borrowed mutably.
        unsafe { &mut self.0.as_mut().content }
    }
}

impl<T> Deref for Shared<T> {
    type Target = T;

    #[inline]
    fn deref(&self) -> &T {
        &self.block().content
    }
}

impl<T> Clone for Shared<T> {
    #[inline]
    fn clone(&self) -> Self {
        self.block().holders.update(|holders| holders + 1);
        Self(self.0)
    }
}

impl<T> Drop for Shared<T> {
    #[inline]
    fn drop(&mut self) {
        self.block().holders.update(|holders| holders - 1);
        if self.block().holders.get() == 0 {
            budget::refund(self.block().weight);
            // SAFETY: the last holder is going.
            unsafe {
                self.0.drop_in_place();
                heap::deallocate(self.0.cast(), size_of::<Block<T>>());
            }
        }
    }
}
