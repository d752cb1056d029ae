//! What is still to run. It takes the place of a call stack.

use std::collections::VecDeque;

use super::{Aside, End, Frame, Routine};
use crate::value::budget::Weight;
use crate::value::{Value, Word};

/// How far [`Queue::callers`] looks, so that an error in a deep recursion stays cheap.
const MOST_SEARCHED: usize = 1000;
const KEPT_CAPACITY: usize = 128;

#[derive(Default)]
pub struct Queue {
    /// The front of the queue is at the back.
    frames: VecDeque<Frame>,
    /// Something has reached for [`Frame::Unknown`].
    pub(super) is_overrun: bool,
    weight: Weight,
}

impl Queue {
    /// Puts a frame at the front.
    #[inline]
    pub fn push(&mut self, frame: Frame) {
        match frame {
            Frame::Items { next, end, .. } if next == end => {}
            Frame::End(End::Word) | Frame::Caller(_) if self.is_at_end_of_word() => {}
            // Code that was compiled without knowing what follows it has made a tail call after all.
            Frame::Resume(ref unit, at)
                if unit.frames_at(at).iter().all(only_returns) && self.is_at_end_of_word() => {}
            Frame::End(End::Wall) if matches!(self.iter().next(), Some(Frame::End(_))) => {}
            _ => {
                self.make_room();
                self.frames.push_back(frame);
            }
        }
    }

    fn is_at_end_of_word(&self) -> bool {
        matches!(self.iter().next(), Some(Frame::End(End::Word)))
    }

    /// Notes that a word is about to enter a definition. After a side exit it may do so for the second time.
    pub(super) fn note_call(&mut self, routine: &Routine, word: &Word) {
        if routine.ends_word() && !matches!(self.frames.back(), Some(Frame::Caller(_))) {
            self.push(Frame::Caller(word.clone()));
        }
    }

    /// The words whose calls are under way, the innermost first.
    pub fn callers(&self) -> impl Iterator<Item = &Word> {
        // Only compiled code has these in the way of a tail call, or a `Caller` for one.
        let is_real = |frame: &&Frame| !matches!(frame, Frame::End(End::Wall) | Frame::Aside(Aside::Release));
        let mut frames = self.iter().filter(is_real).take(MOST_SEARCHED).peekable();
        std::iter::from_fn(move || {
            loop {
                if let Frame::Caller(word) = frames.next()?
                    && !matches!(frames.peek(), Some(Frame::End(End::Word)))
                {
                    return Some(word);
                }
            }
        })
    }

    /// Puts frames at the front, so that they run in the order given.
    pub fn push_all(&mut self, frames: impl IntoIterator<Item = Frame, IntoIter: DoubleEndedIterator>) {
        frames.into_iter().rev().for_each(|frame| self.push(frame));
    }

    #[inline]
    fn make_room(&mut self) {
        if self.frames.len() == self.frames.capacity() {
            self.frames.reserve_exact(self.frames.len() / 2 + 16);
            self.weight.set(self.frames.capacity() * size_of::<Frame>());
        }
    }

    /// The front frame, which is none of `Resume`, `Join` and `Unknown`.
    pub fn front(&mut self) -> Option<&Frame> {
        loop {
            match self.frames.back()? {
                Frame::Unknown => {
                    self.is_overrun = true;
                    return None;
                }
                Frame::Join(_) | Frame::Resume(..) => {
                    if let Some(Frame::Resume(unit, at)) = self.frames.pop_back() {
                        self.push_all(unit.frames_at(at).iter().cloned());
                    }
                }
                _ => return self.frames.back(),
            }
        }
    }

    /// Takes the frame that [`front`](Self::front) shows.
    pub fn pop(&mut self) -> Option<Frame> {
        self.front()?;
        self.frames.pop_back()
    }

    /// Takes an [`Aside::Release`] that is at the very front.
    pub fn pop_release(&mut self) -> Option<Frame> {
        self.frames.pop_back_if(|frame| matches!(frame, Frame::Aside(Aside::Release)))
    }

    /// The front item, if the front is an item of the program.
    pub fn front_item(&mut self) -> Option<&Value> {
        self.front()?.as_items().first()
    }

    /// Takes the item that [`front_item`](Self::front_item) shows, in a frame that still knows where it came from.
    pub fn pop_item(&mut self) -> Option<Frame> {
        self.front_item()?;
        match self.frames.back_mut() {
            Some(Frame::Items { list, next, end }) if *next + 1 < *end => {
                *next += 1;
                Some(Frame::Items { list: list.clone(), next: *next - 1, end: *next })
            }
            _ => self.frames.pop_back(),
        }
    }

    /// Takes the front frame as it is, but of `Items` only the first, as an `Item`.
    #[inline]
    pub(super) fn take(&mut self) -> Option<Frame> {
        if let Frame::Items { list, next, end } = self.frames.back_mut()? {
            // Code that a program has built for one run must not go on holding the values that it has pushed.
            let index = *next as usize;
            let item = if list.is_unshared() { list.items_mut()[index].take() } else { list[index].clone() };
            *next += 1;
            if next == end {
                self.frames.pop_back();
            }
            return Some(Frame::Item(item));
        }
        self.frames.pop_back()
    }

    pub(super) fn leave_loop(&mut self) {
        while !matches!(self.pop(), None | Some(Frame::Repeat(_))) {}
    }

    /// Puts a frame at the far end.
    pub fn push_last(&mut self, frame: Frame) {
        if matches!(self.frames.front(), Some(Frame::Unknown)) {
            self.is_overrun = true;
        } else if !matches!(frame, Frame::Items { next, end, .. } if next == end) {
            self.make_room();
            self.frames.push_front(frame);
        }
    }

    /// Takes the frame at the far end.
    pub fn pop_last(&mut self) -> Option<Frame> {
        loop {
            match self.frames.pop_front()? {
                Frame::Resume(unit, at) => {
                    unit.frames_at(at).iter().for_each(|frame| self.push_last(frame.clone()))
                }
                Frame::Unknown => {
                    self.is_overrun = true;
                    return None;
                }
                frame => return Some(frame),
            }
        }
    }

    /// The frames from the front on, with those that compiled code stands for in its place.
    pub fn iter(&self) -> impl Iterator<Item = &Frame> {
        let frames = self.raw().flat_map(|frame| match frame {
            Frame::Resume(unit, at) => unit.frames_at(*at),
            _ => std::slice::from_ref(frame),
        });
        frames.filter(|frame| !matches!(frame, Frame::Join(_)))
    }

    /// The frames from the front on, as they are.
    pub(super) fn raw(&self) -> impl DoubleEndedIterator<Item = &Frame> + ExactSizeIterator {
        self.frames.iter().rev()
    }

    pub fn is_empty(&self) -> bool {
        self.frames.is_empty()
    }

    /// How many frames there are.
    pub fn len(&self) -> usize {
        self.frames.len()
    }

    /// A little room is kept for the next run.
    #[inline]
    pub fn clear(&mut self) {
        if self.frames.capacity() > KEPT_CAPACITY {
            *self = Self::default();
        } else if !self.frames.is_empty() {
            self.frames.clear();
        }
        self.is_overrun = false;
    }

    /// A queue of these frames, given from the front on, before an unknown rest.
    pub(super) fn before_unknown(frames: impl DoubleEndedIterator<Item = Frame>) -> Self {
        let frames = std::iter::once(Frame::Unknown).chain(frames.rev()).collect();
        Self { frames, ..Self::default() }
    }
}

fn only_returns(frame: &Frame) -> bool {
    matches!(frame, Frame::End(End::Word | End::Wall) | Frame::Caller(_))
}

impl Clone for Queue {
    fn clone(&self) -> Self {
        let weight = Weight::new(self.frames.len() * size_of::<Frame>());
        Self { frames: self.frames.clone(), is_overrun: self.is_overrun, weight }
    }
}
