//! A stack of values that compiled code can address directly.
//!
//! Invariants: `base <= bottom <= floor <= top <= limit + HEADROOM`. Every slot from `base - 1` to
//! `limit + HEADROOM` holds a valid value, and those from `top` on hold scalars. So compiled code may read or
//! overwrite any slot near the top without knowing whether it is in use.

use std::alloc::{self, Layout};
use std::mem::{self, ManuallyDrop};
use std::ptr::{self, NonNull};
use std::slice;

use crate::engine::NativeVec;
use crate::value::budget::{self, Abort, Weight};
use crate::value::{List, Value};

/// How many slots above `limit` exist. Compiled code stays within them between two checks for room.
pub const HEADROOM: usize = 192;
/// The most slots that are made ready at once. The rest of the allocation stays untouched, and costs nothing.
const MAX_GROWTH: usize = 4096;

#[repr(C)]
pub struct Stack {
    pub(crate) top: *mut Value,
    /// Items from here up can be changed with no further ado.
    pub(crate) floor: *mut Value,
    pub(crate) limit: *mut Value,
    pub(crate) base: *mut Value,
    capacity: usize,
    /// How many items lie under the part that the program can see.
    pub(crate) bottom: usize,
    /// What `bottom` was for each hidden stack.
    pub(crate) bottoms: NativeVec<usize>,
    /// Copies of the items that have been uncovered since a checkpoint, topmost first.
    uncovered: Vec<Value>,
    weight: Weight,
}

/// What [`Stack::roll_back`] needs. Making one is O(1).
#[derive(Debug, Clone, Copy)]
pub struct Checkpoint {
    height: usize,
    floor: usize,
    uncovered: usize,
}

fn layout(capacity: usize) -> Layout {
    // With the slot under the base, and with room for a header in case it becomes a List.
    List::block_layout(capacity + 1)
}

/// How far into its block the base is.
const BASE_OFFSET: usize = List::HEADER_BYTES + size_of::<Value>();

impl Default for Stack {
    fn default() -> Self {
        let capacity = 2 * HEADROOM;
        // SAFETY: the size is not zero, and zeroed bytes are `nil`.
        let block = unsafe { alloc::alloc_zeroed(layout(capacity)) }.cast::<Value>();
        if block.is_null() {
            alloc::handle_alloc_error(layout(capacity));
        }
        let base = block.wrapping_byte_add(BASE_OFFSET);
        let (bottoms, uncovered, weight) = Default::default();
        Self {
            top: base,
            floor: base,
            limit: base.wrapping_add(HEADROOM),
            base,
            capacity,
            bottom: 0,
            bottoms,
            uncovered,
            weight,
        }
    }
}

impl Stack {
    fn block(&self) -> *mut u8 {
        self.base.wrapping_byte_sub(BASE_OFFSET).cast()
    }

    #[inline(always)]
    fn index_of(&self, slot: *mut Value) -> usize {
        (slot.addr() - self.base.addr()) / size_of::<Value>()
    }

    /// The same for the origin of compiled code, which may have moved under the base.
    pub(in crate::engine) fn index_of_origin(&self, origin: *mut Value) -> isize {
        origin.addr().wrapping_sub(self.base.addr()) as isize / size_of::<Value>() as isize
    }

    /// The number of items, those under the bottom too.
    #[inline(always)]
    pub fn height(&self) -> usize {
        self.index_of(self.top)
    }

    /// The number of items that the program can see.
    #[inline(always)]
    pub fn depth(&self) -> usize {
        self.height() - self.bottom
    }

    /// The items that the program can see, the top last.
    #[inline(always)]
    pub fn items(&self) -> &[Value] {
        &self.all()[self.bottom..]
    }

    /// Every item, those under the bottom too.
    #[inline(always)]
    pub fn all(&self) -> &[Value] {
        // SAFETY: the invariants.
        unsafe { slice::from_raw_parts(self.base, self.height()) }
    }

    /// The item `depth` places below the top.
    #[inline(always)]
    pub fn peek(&self, depth: usize) -> Option<&Value> {
        self.items().iter().nth_back(depth)
    }

    /// Whether there are `count` items. If so, they may now be changed.
    #[inline(always)]
    pub fn reach(&mut self, count: usize) -> bool {
        (self.top.addr() - self.floor.addr()) / size_of::<Value>() >= count || self.uncover(count)
    }

    #[cold]
    fn uncover(&mut self, count: usize) -> bool {
        count <= self.depth() && self.reach_slot(self.top.wrapping_sub(count))
    }

    /// As [`reach`](Self::reach), for the items from this slot up. It does not rely on `top`.
    pub(in crate::engine) fn reach_slot(&mut self, slot: *mut Value) -> bool {
        if slot < self.base.wrapping_add(self.bottom) {
            return false;
        }
        while self.floor > slot {
            self.floor = self.floor.wrapping_sub(1);
            // SAFETY: the slot is between the bottom and the old floor.
            self.uncovered.push(unsafe { &*self.floor }.clone());
        }
        self.weigh();
        true
    }

    /// The top `count` items, if there are so many.
    #[inline(always)]
    pub fn top_mut(&mut self, count: usize) -> Option<&mut [Value]> {
        // SAFETY: `reach` found that many items.
        self.reach(count).then(|| unsafe { slice::from_raw_parts_mut(self.top.sub(count), count) })
    }

    pub fn items_mut(&mut self) -> &mut [Value] {
        self.top_mut(self.depth()).unwrap_or_default()
    }

    #[inline(always)]
    pub fn push(&mut self, value: Value) {
        if self.top >= self.limit {
            self.make_room();
        }
        // SAFETY: there is room, and the slot holds a scalar, which needs no drop.
        unsafe {
            self.top.write(value);
            self.top = self.top.add(1);
        }
    }

    #[inline(always)]
    pub fn pop(&mut self) -> Option<Value> {
        let value = self.top_mut(1)?[0].take();
        self.top = self.top.wrapping_sub(1);
        Some(value)
    }

    /// The top `N` items, the top last. If there are fewer, the stack is untouched.
    #[inline(always)]
    pub fn pop_array<const N: usize>(&mut self) -> Option<[Value; N]> {
        let items = self.top_mut(N)?;
        let values = std::array::from_fn(|index| items[index].take());
        self.top = self.top.wrapping_sub(N);
        Some(values)
    }

    /// Takes the value out of a slot that compiled code has used. It does not rely on `top`.
    pub(in crate::engine) fn vacate(&mut self, index: isize) -> Value {
        assert!((0..(self.index_of(self.limit) + HEADROOM) as isize).contains(&index));
        // SAFETY: the invariants.
        unsafe { &mut *self.base.offset(index) }.take()
    }

    /// Drops `count` items, or all that there are.
    #[inline]
    pub fn discard(&mut self, count: usize) {
        let count = count.min(self.depth());
        self.top_mut(count).into_iter().flatten().for_each(|item| drop(item.take()));
        self.top = self.top.wrapping_sub(count);
    }

    /// Drops those of the top `count` items that are at these rising positions, and closes the gaps.
    #[inline]
    pub(in crate::engine) fn discard_among(&mut self, count: usize, positions: &[usize]) {
        let items = self.top_mut(count).unwrap_or_default();
        positions.iter().rev().for_each(|&position| items[position..].rotate_left(1));
        self.discard(positions.len());
    }

    /// Moves `count` items, or all that there are, into a list.
    pub fn pop_list(&mut self, count: usize) -> Result<List, Abort> {
        let count = count.min(self.depth());
        if count > MAX_GROWTH && self.height() - count < count / 8 && self.reach(count) {
            return Ok(self.surrender(count));
        }
        let list = List::from_exact(self.top_mut(count).unwrap_or_default().iter_mut().map(Value::take))?;
        self.top = self.top.wrapping_sub(count);
        Ok(list)
    }

    /// Makes the stack's own buffer the list's, and moves the few items under it to a new one.
    fn surrender(&mut self, count: usize) -> List {
        let (kept, floor, height) = (self.height() - count, self.index_of(self.floor), self.height());
        self.resize(height + HEADROOM, height + HEADROOM);
        let mut old = ManuallyDrop::new(mem::take(self));
        // SAFETY: each item goes either to the new stack or, with the buffer, to the list; the old stack is forgotten.
        unsafe {
            (0..kept).for_each(|index| self.push(old.base.add(index).read()));
            (self.bottom, self.floor) = (old.bottom, self.base.add(floor));
            (self.bottoms, self.uncovered) = (mem::take(&mut old.bottoms), mem::take(&mut old.uncovered));
            old.weight.set(0);
            List::from_block(NonNull::new_unchecked(old.block()), old.capacity + 1, kept + 1..height + 1)
        }
    }

    /// Pushes many items, if the budget allows.
    pub fn extend(&mut self, items: impl ExactSizeIterator<Item = Value>) -> Result<(), Abort> {
        budget::reserve::<Value>(items.len())?;
        items.for_each(|item| self.push(item));
        Ok(())
    }

    /// How many items are hidden from the program.
    #[inline]
    pub fn bottom(&self) -> usize {
        self.bottom
    }

    /// Starts a new stack with the top `count` items. Not for use between checkpoints.
    pub fn hide_all_but(&mut self, count: usize) {
        self.hide_under(self.top.wrapping_sub(count.min(self.depth())));
    }

    /// The slot is between the floor and the top. This does not rely on `top`.
    #[inline(always)]
    pub(crate) fn hide_under(&mut self, slot: *mut Value) {
        if self.bottoms.is_full() {
            self.bottoms.edit(|bottoms| bottoms.reserve(1));
            self.weigh();
        }
        self.bottoms.push(self.bottom);
        (self.bottom, self.floor) = (self.index_of(slot), slot);
    }

    /// Joins the current stack to the one under it, if there is one.
    #[inline(always)]
    pub fn reveal(&mut self) {
        self.bottom = self.bottoms.pop().unwrap_or(0);
        self.floor = self.base.wrapping_add(self.bottom);
    }

    /// From now on, keeps a copy of each item that is about to change.
    pub fn checkpoint(&mut self) -> Checkpoint {
        let floor = self.index_of(self.floor);
        self.floor = self.top;
        Checkpoint { height: self.height(), floor, uncovered: self.uncovered.len() }
    }

    /// Puts the items back as they were at the newest checkpoint, and ends it.
    pub fn roll_back(&mut self, checkpoint: Checkpoint) {
        self.discard(self.height() - self.index_of(self.floor));
        while self.uncovered.len() > checkpoint.uncovered {
            let item = self.uncovered.pop().unwrap_or_default();
            self.push(item);
        }
        self.floor = self.base.wrapping_add(checkpoint.floor);
    }

    /// Ends the newest checkpoint, and keeps the changes. The one before it inherits the copies that it needs.
    pub fn commit(&mut self, checkpoint: Checkpoint) {
        let unneeded = checkpoint.uncovered + (checkpoint.height - checkpoint.floor);
        self.uncovered.drain(checkpoint.uncovered..unneeded.min(self.uncovered.len()));
        self.floor = self.floor.min(self.base.wrapping_add(checkpoint.floor));
    }

    /// Ends every checkpoint, and shows every item.
    pub fn reset(&mut self) {
        self.uncovered.clear();
        while self.bottoms.pop().is_some() {}
        self.reveal();
    }

    /// Gives back unused room, if there is much.
    #[inline]
    pub fn shrink(&mut self) {
        let needed = self.height() + 2 * HEADROOM;
        if self.index_of(self.limit) > needed + 2 * MAX_GROWTH
            || self.uncovered.capacity().max(self.bottoms.capacity) > MAX_GROWTH
        {
            self.shrink_to(needed);
        }
    }

    #[cold]
    fn shrink_to(&mut self, slots: usize) {
        self.bottoms.edit(Vec::shrink_to_fit);
        self.uncovered.shrink_to_fit();
        self.resize(slots, slots);
    }

    /// Raises `limit` above `top`. The items may move.
    #[cold]
    pub(crate) fn make_room(&mut self) {
        let ready = self.height() + HEADROOM + self.height().clamp(HEADROOM, MAX_GROWTH);
        self.resize(ready, if ready > self.capacity { ready * 2 } else { self.capacity });
    }

    /// `ready` slots, more than are in use, become valid; `capacity` slots are allocated.
    fn resize(&mut self, ready: usize, capacity: usize) {
        let [top, floor, limit] = [self.top, self.floor, self.limit].map(|slot| self.index_of(slot));
        // SAFETY: the block is the stack's own, and holds `capacity >= ready` slots afterwards. Those that are
        // given up hold scalars, and those that are new are zeroed.
        unsafe {
            if capacity != self.capacity {
                let block = alloc::realloc(self.block(), layout(self.capacity), layout(capacity).size());
                if block.is_null() {
                    alloc::handle_alloc_error(layout(capacity));
                }
                (self.base, self.capacity) = (block.add(BASE_OFFSET).cast(), capacity);
            }
            if let Some(fresh) = ready.checked_sub(limit + HEADROOM) {
                ptr::write_bytes(self.base.add(limit + HEADROOM), 0, fresh);
            }
            [self.top, self.floor, self.limit] =
                [top, floor, ready - HEADROOM].map(|index| self.base.add(index));
        }
        self.weigh();
    }

    fn weigh(&mut self) {
        let slots = self.index_of(self.limit) + self.uncovered.capacity();
        self.weight.set(slots * size_of::<Value>() + self.bottoms.capacity * size_of::<usize>());
    }
}

impl Drop for Stack {
    fn drop(&mut self) {
        // SAFETY: the items and the block are the stack's own.
        unsafe {
            ptr::slice_from_raw_parts_mut(self.base, self.height()).drop_in_place();
            alloc::dealloc(self.block(), layout(self.capacity));
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn stack_of(numbers: std::ops::Range<i64>) -> Stack {
        let mut stack = Stack::default();
        numbers.for_each(|number| stack.push(Value::int(number)));
        stack
    }

    fn numbers(items: &[Value]) -> Vec<i64> {
        items.iter().filter_map(Value::as_int).collect()
    }

    #[test]
    fn an_outer_checkpoint_undoes_what_an_inner_one_kept() {
        let mut stack = stack_of(0..5);
        let outer = stack.checkpoint();
        stack.discard(1);
        stack.push(Value::int(40));
        let inner = stack.checkpoint();
        stack.discard(3);
        stack.push(Value::int(20));
        stack.commit(inner);
        assert_eq!(numbers(stack.items()), [0, 1, 20]);
        stack.roll_back(outer);
        assert_eq!(numbers(stack.items()), [0, 1, 2, 3, 4]);
    }

    #[test]
    fn a_long_list_keeps_its_order_and_the_items_under_it() {
        let mut stack = stack_of(0..200_000);
        let list = stack.pop_list(199_998).unwrap();
        assert!(numbers(&list).into_iter().eq(2..200_000));
        assert_eq!(numbers(stack.items()), [0, 1]);
    }
}
