//! The memory of values: charged to the budget, with free lists of small blocks in front of the allocator.
//!
//! Programs make and drop small Lists, Strings and Maps all the time. Taking one from a free list is a few
//! instructions. The lists are bounded, so memory that a program has let go of soon goes back to the allocator.

use std::alloc::{self, Layout};
use std::cell::Cell;
use std::ptr::{self, NonNull};

use super::budget::{self, ALLOCATION_OVERHEAD};

pub const ALIGNMENT: usize = 8;
/// Sizes are rounded up to a multiple of this, and each such size has a list.
const GRAIN: usize = 16;
const LARGEST_LISTED: usize = 512;
const MOST_LISTED_BYTES: usize = 4 << 20;

struct FreeLists {
    /// The first word of a free block points to the next.
    heads: [Cell<*mut u8>; LARGEST_LISTED / GRAIN + 1],
    /// How many more bytes they may hold. It is 0 except while [`CUSTODIAN`] lives.
    room: Cell<usize>,
}

/// Empties the lists when the thread ends. They have no destructor of their own, which each use would check for.
struct Custodian;

thread_local! {
    static FREE: FreeLists = const {
        FreeLists { heads: [const { Cell::new(ptr::null_mut()) }; _], room: Cell::new(0) }
    };
    static CUSTODIAN: Custodian = {
        FREE.with(|free| free.room.set(MOST_LISTED_BYTES));
        Custodian
    };
}

impl Drop for Custodian {
    fn drop(&mut self) {
        empty_free_lists();
        FREE.with(|free| free.room.set(0));
    }
}

pub fn empty_free_lists() {
    for size in (GRAIN..=LARGEST_LISTED).step_by(GRAIN) {
        // SAFETY: a listed block came from the allocator with the size of its list.
        std::iter::from_fn(|| take_listed(size))
            .for_each(|block| unsafe { alloc::dealloc(block.as_ptr(), layout(size)) });
    }
}

/// How the allocator is asked for a block of this size.
pub fn layout(size: usize) -> Layout {
    Layout::from_size_align(rounded(size), ALIGNMENT)
        .expect("the budget keeps sizes far below the address space")
}

#[inline(always)]
pub const fn rounded(size: usize) -> usize {
    (size + GRAIN - 1) & !(GRAIN - 1)
}

#[inline(always)]
fn take_listed(size: usize) -> Option<NonNull<u8>> {
    FREE.with(|free| {
        let head = free.heads.get(size / GRAIN)?;
        let block = NonNull::new(head.get())?;
        // SAFETY: a listed block starts with the address of the next.
        head.set(unsafe { block.cast::<*mut u8>().read() });
        free.room.set(free.room.get() + size);
        Some(block)
    })
}

/// `size` is not 0.
#[inline(always)]
pub fn allocate(size: usize) -> NonNull<u8> {
    let size = rounded(size);
    budget::charge(size + ALLOCATION_OVERHEAD);
    take_listed(size).unwrap_or_else(|| allocate_afresh(size))
}

#[inline(never)]
fn allocate_afresh(size: usize) -> NonNull<u8> {
    let _ = CUSTODIAN.try_with(|_| ());
    // SAFETY: the size is not 0.
    NonNull::new(unsafe { alloc::alloc(layout(size)) })
        .unwrap_or_else(|| alloc::handle_alloc_error(layout(size)))
}

/// # Safety
/// The block has this size and has been charged for, as one from [`allocate`] is. It is not used again.
#[inline(always)]
pub unsafe fn deallocate(block: NonNull<u8>, size: usize) {
    let size = rounded(size);
    budget::refund(size + ALLOCATION_OVERHEAD);
    // SAFETY: the caller's promise.
    FREE.with(|free| unsafe {
        match free.heads.get(size / GRAIN).zip(free.room.get().checked_sub(size)) {
            Some((head, room)) => {
                block.cast::<*mut u8>().write(head.replace(block.as_ptr()));
                free.room.set(room);
            }
            None => alloc::dealloc(block.as_ptr(), layout(size)),
        }
    });
}

/// Gives a block of the new size that starts as the old one did.
///
/// # Safety
/// As for [`deallocate`].
pub unsafe fn reallocate(block: NonNull<u8>, old: usize, new: usize) -> NonNull<u8> {
    // SAFETY: the caller's promise.
    unsafe {
        if old.min(new) <= LARGEST_LISTED {
            let moved = allocate(new);
            block.copy_to_nonoverlapping(moved, old.min(new));
            deallocate(block, old);
            return moved;
        }
        budget::refund(rounded(old));
        budget::charge(rounded(new));
        NonNull::new(alloc::realloc(block.as_ptr(), layout(old), rounded(new)))
            .unwrap_or_else(|| alloc::handle_alloc_error(layout(new)))
    }
}
