//! Saved stacks, and the letters that each scope has of its own.

use crate::engine::{Stack, Variables};
use crate::value::Value;

#[derive(Default)]
pub struct Scopes {
    /// A bit for each letter that has ever been given a value. Only those need saving: the rest are `none`.
    assigned: u32,
    /// For each open scope, the outer values of letters, and then `assigned` as it was.
    letters: Stack,
    /// The bottom of each stack that is under the current one.
    bottoms: Stack,
}

/// The indexes of the bits that are set, rising.
#[inline]
fn each_bit(mut bits: u32) -> impl Iterator<Item = usize> {
    std::iter::from_fn(move || {
        let lowest = (bits != 0).then(|| bits.trailing_zeros() as usize);
        bits &= bits.wrapping_sub(1);
        lowest
    })
}

fn pop_number(stack: &mut Stack) -> Option<usize> {
    Some(stack.pop()?.as_int()? as usize)
}

impl Scopes {
    #[inline]
    pub fn note_assigned(&mut self, letter: usize) {
        self.assigned |= 1 << letter;
    }

    /// Starts a new stack with the top `carried` items.
    #[inline]
    pub fn save_stack(&mut self, stack: &mut Stack, carried: usize) {
        self.bottoms.push(stack.bottom().into());
        stack.set_bottom(stack.height() - carried);
    }

    /// Makes the current stack part of the one under it, if there is one.
    #[inline]
    pub fn merge_stack(&mut self, stack: &mut Stack) {
        stack.set_bottom(pop_number(&mut self.bottoms).unwrap_or(0));
    }

    /// Opens a scope whose first letters have these values; there are 26 at most.
    #[inline]
    pub fn open(&mut self, variables: &mut Variables, values: &[Value]) {
        self.assigned |= (1 << values.len()) - 1;
        for letter in each_bit(self.assigned) {
            let value = values.get(letter).cloned().unwrap_or(Value::NONE);
            self.letters.push(std::mem::replace(variables.value_at(letter), value));
        }
        self.letters.push(Value::int(self.assigned.into()));
        variables.open_scope();
    }

    /// Gives back the room that a deep recursion took.
    pub fn shrink(&mut self) {
        self.letters.shrink();
        self.bottoms.shrink();
    }

    /// `None` if no scope is open.
    #[inline]
    pub fn close(&mut self, variables: &mut Variables, stack: &mut Stack) -> Option<()> {
        let saved = pop_number(&mut self.letters)? as u32;
        let count = saved.count_ones() as usize;
        for (letter, value) in each_bit(saved).zip(self.letters.top_mut(count)?) {
            *variables.value_at(letter) = value.take();
        }
        self.letters.discard(count);
        each_bit(self.assigned & !saved).for_each(|letter| *variables.value_at(letter) = Value::NONE);
        variables.close_scope();
        self.merge_stack(stack);
        Some(())
    }
}
