//! A counted pointer like `Rc`, with a layout that native code can rely on and a weight in the budget.

use std::cell::Cell;
use std::ops::Deref;
use std::ptr::NonNull;

use super::budget;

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
    pub fn weighing(content: T, bytes: usize) -> Self {
        let weight = size_of::<Block<T>>() + budget::ALLOCATION_OVERHEAD + bytes;
        budget::charge(weight);
        Self(NonNull::from(Box::leak(Box::new(Block { holders: Cell::new(1), weight, content }))))
    }

    fn block(&self) -> &Block<T> {
        // SAFETY: this holder keeps the block alive.
        unsafe { self.0.as_ref() }
    }

    fn unshared_block(&mut self) -> &mut Block<T>
    where
        T: Clone,
    {
        if self.block().holders.get() > 1 {
            let owned_elsewhere = self.block().weight - size_of::<Block<T>>() - budget::ALLOCATION_OVERHEAD;
            *self = Self::weighing(T::clone(self), owned_elsewhere);
        }
        // SAFETY: this is the only holder, and it is borrowed mutably.
        unsafe { self.0.as_mut() }
    }

    /// Changes the content, after copying it if it is shared. `weigh` gives the memory that it then owns elsewhere.
    pub fn change<R>(&mut self, change: impl FnOnce(&mut T) -> R, weigh: impl FnOnce(&T) -> usize) -> R
    where
        T: Clone,
    {
        let block = self.unshared_block();
        let result = change(&mut block.content);
        let weight = size_of::<Block<T>>() + budget::ALLOCATION_OVERHEAD + weigh(&block.content);
        if weight != block.weight {
            budget::refund(std::mem::replace(&mut block.weight, weight));
            budget::charge(weight);
        }
        result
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
            // SAFETY: the block came from a `Box`, and its last holder is going.
            drop(unsafe { Box::from_raw(self.0.as_ptr()) });
        }
    }
}
