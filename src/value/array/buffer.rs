//! Adds to the end of a long String that is shared, in O(1).
//!
//! In `s + a + b @>s` the variable keeps the old String until the store, since either `+` might fail. But the old String
//! does not care what comes after its last byte. So the bytes go into a *buffer*: an owner that has room at its end, and
//! that only views hold. The view that reaches the end of the buffer may add to it, and the shorter views see no change.

use super::{Array, Indirect, Tree};
use crate::value::budget;

/// What an owner offers to a shared array that would grow.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Sequel {
    /// One copy into a buffer. Making the owner, or resizing it, has paid for that.
    Copy,
    /// It is a buffer: its room, and once that has been used, one copy into a larger buffer.
    Room,
    /// Nothing, or a program could go back to it and have it copied again and again.
    None,
}

impl<R: Tree> Array<R> {
    /// The buffer whose last item is the last of this view.
    #[inline]
    fn buffer(&self) -> Option<Self> {
        let end = |array: &Self| array.header().first.get().wrapping_add(array.header().len.get());
        match &*self.indirect()?.borrow() {
            Indirect::View(owner)
                if owner.header().sequel.get() == Sequel::Room && end(owner) == end(self) =>
            {
                Some(owner.clone())
            }
            _ => None,
        }
    }

    /// Whether it can get so many more items from the room of a buffer.
    #[inline]
    pub fn has_room_in_buffer(&self, more: usize) -> bool {
        self.buffer().is_some_and(|buffer| buffer.header().room - buffer.len() >= more)
    }
}

impl<R: Tree<Item = u8>> Array<R> {
    /// Adds the bytes if it [can](Self::has_room_in_buffer). `note` then updates its notes, and those of the buffer.
    pub fn append_in_buffer(&mut self, bytes: &[u8], note: impl Fn(&mut R::Notes)) -> bool {
        let Some(mut buffer) = self.buffer().filter(|it| it.header().room - it.len() >= bytes.len()) else {
            return false;
        };
        // SAFETY: the room is part of no view, and only views hold a buffer, which do not borrow its header.
        unsafe {
            let header = buffer.0.as_mut();
            header.first.get().add(header.len.get()).copy_from_nonoverlapping(bytes.as_ptr(), bytes.len());
            header.len.update(|len| len + bytes.len());
            note(&mut header.notes);
        }
        let (first, len) = (self.header().first.get(), self.len() + bytes.len());
        if self.header().holders.get() == 1 {
            self.header().len.set(len);
        } else {
            *self = Self::new_indirect(first, len, Indirect::View(buffer), self.notes().clone());
        }
        note(self.notes_mut());
        true
    }

    /// Makes it the view of a new buffer with room for `more` bytes, if the copy is paid for and memory is not short.
    pub fn move_to_buffer(&mut self, more: usize) -> bool {
        let (owner, len) = ((!self.is_tree()).then(|| self.root().0), self.len());
        let is_paid = |owner: &Self| owner.header().sequel.get() == Sequel::Copy || self.buffer().is_some();
        let room = len / 2 + more;
        let Some(owner) = owner.filter(|owner| is_paid(owner) && len + room < budget::left() / 4) else {
            return false;
        };
        owner.header().sequel.set(Sequel::None);
        let buffer = Self::copy_of(self, room, self.notes().clone());
        buffer.header().sequel.set(Sequel::Room);
        *self = Self::new_indirect(
            buffer.header().first.get(),
            len,
            Indirect::View(buffer),
            self.notes().clone(),
        );
        true
    }
}
