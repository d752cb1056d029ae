//! Strings: UTF-8, indexed and measured in characters.

use std::cell::Cell;
use std::ops::{Deref, Range};

use super::budget::{self, Abort};
use super::strip::Strip;

#[cfg(feature = "jit")]
pub const WIDE_BYTES: i32 = std::mem::offset_of!(super::strip::Header<u8, Notes>, notes.wide_bytes) as i32;

#[derive(Clone, Default)]
#[repr(C)]
pub(super) struct Notes {
    /// Bytes less characters: 0 for ASCII, where an index is an offset.
    wide_bytes: usize,
    /// The index and offset of the character that was last looked for, so that walking is O(1) a step.
    cursor: Cell<(u32, u32)>,
}

/// Costs as for [`List`](super::List). It derefs to `str`, so `len` is in bytes; see [`Text::char_count`].
#[derive(Clone)]
#[repr(transparent)]
pub struct Text(Strip<u8, Notes>);

#[inline]
fn wide_bytes(text: &str) -> usize {
    if text.is_ascii() { 0 } else { text.len() - text.chars().count() }
}

impl Text {
    pub fn new() -> Self {
        Self(Strip::with_room(0))
    }

    pub fn with_capacity(bytes: usize) -> Result<Self, Abort> {
        budget::reserve::<u8>(bytes)?;
        Ok(Self(Strip::with_room(bytes)))
    }

    #[inline(always)]
    pub fn as_str(&self) -> &str {
        // SAFETY: only whole characters are ever added or removed.
        unsafe { std::str::from_utf8_unchecked(&self.0) }
    }

    /// Whether a change needs no copy.
    #[inline(always)]
    pub fn is_unshared(&self) -> bool {
        self.0.is_unshared()
    }

    #[inline(always)]
    pub fn is_ascii(&self) -> bool {
        self.0.notes().wide_bytes == 0
    }

    #[inline(always)]
    pub fn char_count(&self) -> usize {
        self.len() - self.0.notes().wide_bytes
    }

    /// The byte offset of the character at `index`; the length in bytes if there is none.
    #[inline]
    pub fn offset_of(&self, index: usize) -> usize {
        if self.is_ascii() { index.min(self.len()) } else { self.seek(index) }
    }

    /// Walks from the start, the end or the cursor, whichever is nearest.
    fn seek(&self, index: usize) -> usize {
        let cursor = &self.0.notes().cursor;
        let index = index.min(self.char_count());
        let known =
            [(0, 0), (cursor.get().0 as usize, cursor.get().1 as usize), (self.char_count(), self.len())];
        let (from, start) =
            known.into_iter().min_by_key(|(from, _)| from.abs_diff(index)).unwrap_or_default();
        let offset = match index.checked_sub(from) {
            Some(ahead) => self[start..].char_indices().nth(ahead).map_or(self.len(), |(at, _)| start + at),
            None => self[..start].char_indices().nth_back(from - index - 1).map_or(0, |(at, _)| at),
        };
        if let Ok(offset) = u32::try_from(offset) {
            cursor.set((index as u32, offset));
        }
        offset
    }

    #[inline]
    pub fn char_at(&self, index: usize) -> Option<char> {
        self[self.offset_of(index)..].chars().next()
    }

    #[inline(always)]
    pub fn push(&mut self, character: char) {
        if character.is_ascii() && self.is_unshared() {
            self.0.push(character as u8);
        } else {
            self.append(character.encode_utf8(&mut [0; 4]));
        }
    }

    #[inline]
    fn append(&mut self, text: &str) {
        if self.0.is_long_and_shared() {
            return self.0.grow_shared(&[], text.as_bytes(), self.notes_with(text));
        }
        self.0.append_copies(text.as_bytes());
        self.0.notes_mut().wide_bytes += wide_bytes(text);
    }

    #[inline]
    pub fn push_str(&mut self, text: &str) -> Result<(), Abort> {
        self.0.afford(text.len())?;
        self.append(text);
        Ok(())
    }

    pub fn push_str_front(&mut self, text: &str) -> Result<(), Abort> {
        self.0.afford(text.len())?;
        let notes = self.notes_with(text);
        if self.0.is_long_and_shared() {
            self.0.grow_shared(text.as_bytes(), &[], notes);
        } else {
            self.0.prepend_copies(text.as_bytes());
            self.0.set_notes(notes);
        }
        Ok(())
    }

    fn notes_with(&self, added: &str) -> Notes {
        Notes { wide_bytes: self.0.notes().wide_bytes + wide_bytes(added), cursor: Cell::default() }
    }

    /// Joins two texts. As a rule it costs only the length of the shorter.
    pub fn concat(mut self, mut other: Self) -> Result<Self, Abort> {
        if (other.is_unshared() || other.0.is_long_and_shared()) && other.len() > 4 * self.len() + 64 {
            other.push_str_front(&self)?;
            return Ok(other);
        }
        self.push_str(&other)?;
        Ok(self)
    }

    /// Keeps only the characters in `range`, without copying a shared text.
    pub fn narrow(&mut self, range: Range<usize>) {
        let end = range.end.min(self.char_count());
        let start = range.start.min(end);
        let bytes = self.offset_of(start)..self.offset_of(end);
        let wide_bytes = bytes.len() - (end - start);
        self.0.narrow(bytes);
        self.0.set_notes(Notes { wide_bytes, cursor: Cell::default() });
    }

    /// The characters in `range`.
    pub fn part(&self, range: Range<usize>) -> Self {
        let mut part = self.clone();
        part.narrow(range);
        part
    }

    /// Puts `text` in place of the characters in `range`; in O(1) if it is as long as they are, or at an end.
    pub fn splice(&mut self, range: Range<usize>, text: &str) -> Result<(), Abort> {
        let bytes = self.offset_of(range.start)..self.offset_of(range.end);
        if bytes.len() == text.len() && wide_bytes(&self[bytes.clone()]) == wide_bytes(text) {
            self.0.items_mut()[bytes.clone()].copy_from_slice(text.as_bytes());
            let cursor =
                u32::try_from(bytes.start).map(|offset| (range.start.min(self.char_count()) as u32, offset));
            self.0.notes().cursor.set(cursor.unwrap_or_default());
            Ok(())
        } else if range.start == 0 {
            self.narrow(range.end..usize::MAX);
            if text.is_empty() { Ok(()) } else { self.push_str_front(text) }
        } else {
            let rest = self[bytes.end..].to_owned();
            self.narrow(0..range.start);
            [text, &rest].into_iter().filter(|part| !part.is_empty()).try_for_each(|part| self.push_str(part))
        }
    }

    pub fn reversed(mut self) -> Self {
        if !self.is_ascii() {
            return self.chars().rev().collect();
        }
        self.0.items_mut().reverse();
        self
    }
}

impl Default for Text {
    fn default() -> Self {
        Self::new()
    }
}

impl Deref for Text {
    type Target = str;

    #[inline(always)]
    fn deref(&self) -> &str {
        self.as_str()
    }
}

impl From<&str> for Text {
    #[inline]
    fn from(text: &str) -> Self {
        let mut copy = Self(Strip::with_room(text.len()));
        copy.append(text);
        copy
    }
}

impl From<String> for Text {
    fn from(text: String) -> Self {
        text.as_str().into()
    }
}

impl From<char> for Text {
    fn from(character: char) -> Self {
        Self::from(&*character.encode_utf8(&mut [0; 4]))
    }
}

impl FromIterator<char> for Text {
    fn from_iter<I: IntoIterator<Item = char>>(characters: I) -> Self {
        let mut text = Self::new();
        characters.into_iter().for_each(|character| text.push(character));
        text
    }
}

/// Fails only when the budget does, which has then rung the alarm.
impl std::fmt::Write for Text {
    fn write_str(&mut self, text: &str) -> std::fmt::Result {
        self.push_str(text).map_err(|_| std::fmt::Error)
    }
}

impl std::fmt::Display for Text {
    fn fmt(&self, out: &mut std::fmt::Formatter) -> std::fmt::Result {
        self.as_str().fmt(out)
    }
}
