//! Strings: UTF-8, indexed and measured in characters.

mod index;
mod rope;

use std::cell::Cell;
use std::ops::{Deref, Range};

use super::array::{Array, Tree};
use super::budget::{self, Abort, Pace};
use super::{Value, credit};
use index::{Index, Point};
use rope::Rope;

#[cfg(feature = "jit")]
pub const WIDE_BYTES: i32 = super::array::offsets::NOTES + std::mem::offset_of!(Notes, wide_bytes) as i32;

/// Copying or shifting so many bytes is about as cheap as a change to a rope.
const MOST_COPIED: usize = 2048;
/// So many characters are counted sooner than they are looked up in an index.
const MOST_COUNTED: usize = 48;

#[derive(Default)]
#[repr(C)]
pub struct Notes {
    /// Bytes less characters: 0 for ASCII, where an index is an offset.
    wide_bytes: usize,
    /// Only an owner has one, which serves its views too.
    index: Cell<Option<Box<Index>>>,
}

impl Notes {
    #[inline(always)]
    fn with(wide_bytes: usize) -> Self {
        Self { wide_bytes, index: Cell::new(None) }
    }
}

impl Clone for Notes {
    #[inline(always)]
    fn clone(&self) -> Self {
        Self::with(self.wide_bytes)
    }
}

/// Costs as for [`List`](super::List), and joining and splicing are O(log n) too. It derefs to `str`, so `len` is in
/// bytes; see [`Text::char_count`].
#[derive(Clone, Default)]
#[repr(transparent)]
pub struct Text(Array<Rope>);

#[inline]
fn wide_bytes(text: &str) -> usize {
    if text.is_ascii() { 0 } else { text.len() - text.chars().count() }
}

impl Text {
    pub fn new() -> Self {
        Self::default()
    }

    #[inline]
    fn with_room(bytes: usize) -> Self {
        Self(Array::with_room(bytes, Notes::default()))
    }

    #[inline]
    pub fn with_capacity(bytes: usize) -> Result<Self, Abort> {
        budget::reserve::<u8>(bytes).map(|()| Self::with_room(bytes))
    }

    #[inline(always)]
    pub(super) fn free_if_shallow(self) -> Result<(), Self> {
        self.0.free_if_shallow(|_| true).map_err(Self)
    }

    #[inline(always)]
    pub fn as_str(&self) -> &str {
        // SAFETY: only whole characters are ever added or removed.
        unsafe { std::str::from_utf8_unchecked(&self.0) }
    }

    #[inline(always)]
    pub fn len(&self) -> usize {
        self.0.len()
    }

    #[inline(always)]
    pub fn is_empty(&self) -> bool {
        self.len() == 0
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
        if self.is_ascii() { index.min(self.len()) } else { self.seek(index.min(self.char_count())) }
    }

    fn seek(&self, index: usize) -> usize {
        let (text, from_end) = (self.as_str(), self.char_count() - index);
        if index.min(from_end) <= MOST_COUNTED {
            let (offset, distance) =
                if index <= from_end { (0, index as isize) } else { (text.len(), -(from_end as isize)) };
            return index::advance(text, offset, distance);
        }
        let (owner, start) = self.0.root();
        let (owner, chars) = (Self(owner), |owner: &Self| owner.char_count());
        let mut marks = owner.0.notes().index.take().unwrap_or_default();
        let skipped = if start == 0 { 0 } else { marks.index_at(&owner, chars(&owner), start) };
        let offset = marks.offset_of(&owner, chars(&owner), skipped + index);
        owner.0.notes().index.set(Some(marks));
        offset - start
    }

    #[inline]
    pub fn char_at(&self, index: usize) -> Option<char> {
        if self.0.is_tree() {
            self.0.note_read();
            if let Some(found) = self.0.with_tree(|rope| rope.char_at(index)) {
                return found;
            }
        }
        self[self.offset_of(index)..].chars().next()
    }

    #[inline]
    pub fn is_equal(&self, other: &Self) -> bool {
        // Most texts that differ do so at once, and the same literal is the very same text.
        self.0.address() == other.0.address()
            || self.len() == other.len()
                && self.as_bytes().first() == other.as_bytes().first()
                && **self == **other
    }

    /// Unlike `str`'s own, this and the next look only at the end in question.
    pub fn starts_with_text(&self, start: &Self) -> bool {
        if self.0.is_tree() {
            *self.part(0..start.char_count()) == **start
        } else {
            self.starts_with(start.as_str())
        }
    }

    pub fn ends_with_text(&self, end: &Self) -> bool {
        let first = self.char_count().saturating_sub(end.char_count());
        if self.0.is_tree() { *self.part(first..usize::MAX) == **end } else { self.ends_with(end.as_str()) }
    }

    fn into_rope(mut self) -> Rope {
        self.0.tidy();
        self.0.take_tree().unwrap_or(Rope::Piece(self))
    }

    /// Puts what `edit` makes of the text, as a rope, in its place.
    #[inline(never)]
    fn edit_rope(&mut self, edit: impl FnOnce(Rope) -> Rope) {
        let rope = edit(std::mem::take(self).into_rope());
        credit::earn();
        *self = match rope {
            Rope::Piece(text) => text,
            _ if rope.is_frayed() && credit::spend(rope.len() / size_of::<Value>()) => Self(rope.into_flat()),
            _ => {
                let notes = Notes::with(rope.len() - rope.char_count());
                Self(Array::from_tree(rope, notes))
            }
        };
    }

    /// Makes the text unshared, if that needs no copy. A view's owner keeps its index.
    #[inline(always)]
    fn claim(&mut self) -> bool {
        self.0.is_unshared() || self.reclaim()
    }

    #[inline(never)]
    fn reclaim(&mut self) -> bool {
        self.0.tidy();
        if !self.0.is_sole_holder() {
            return false;
        }
        let (owner, start) = self.0.root();
        let (owner, chars) = (Self(owner), self.char_count());
        let mut marks = owner.0.notes().index.take();
        if let Some(marks) = &mut marks {
            let skipped = marks.index_at(&owner, owner.char_count(), start);
            marks.follow(Point { chars: skipped as isize, bytes: start as isize }, chars);
        }
        drop(owner);
        self.0.claim();
        self.0.notes().index.set(marks);
        true
    }

    /// Whether so many bytes are best added to the others in a row, after a copy if need be.
    #[inline(always)]
    fn suits_row(&mut self, added: usize) -> bool {
        self.claim() || self.len() <= MOST_COPIED.max(added)
    }

    #[inline(always)]
    fn append_flat(&mut self, text: &str) {
        self.claim();
        self.0.append_bytes(text.as_bytes());
        self.0.notes_mut().wide_bytes += wide_bytes(text);
    }

    fn prepend_flat(&mut self, text: &str) {
        self.claim();
        self.0.prepend_copies(text.as_bytes());
        let (bytes, wide_bytes) = (text.len() as isize, wide_bytes(text));
        self.0.notes_mut().wide_bytes += wide_bytes;
        self.follow(Point { chars: wide_bytes as isize - bytes, bytes: -bytes });
    }

    /// Tells the index that the start has moved, or that the end has come nearer.
    #[inline]
    fn follow(&mut self, shift: Point) {
        let chars = self.char_count();
        self.0.notes_mut().index.get_mut().iter_mut().for_each(|index| index.follow(shift, chars));
    }

    #[inline(always)]
    pub fn push(&mut self, character: char) {
        if character.is_ascii() && self.0.is_unshared() {
            self.0.append([character as u8].into_iter());
        } else {
            self.append(character.encode_utf8(&mut [0; 4]));
        }
    }

    #[inline(always)]
    fn append(&mut self, text: &str) {
        if self.0.is_unshared() { self.append_flat(text) } else { self.append_to_shared(text) }
    }

    #[inline(never)]
    fn append_to_shared(&mut self, text: &str) {
        if self.append_in_buffer(text) {
            return;
        }
        if self.suits_row(text.len()) {
            self.append_flat(text);
        } else if !(self.0.move_to_buffer(text.len()) && self.append_in_buffer(text)) {
            self.edit_rope(|rope| rope.join(Rope::Piece(text.into())));
        }
    }

    #[inline]
    fn append_in_buffer(&mut self, text: &str) -> bool {
        self.0.append_in_buffer(text.as_bytes(), |notes| notes.wide_bytes += wide_bytes(text))
    }

    #[inline]
    pub fn push_str(&mut self, text: &str) -> Result<(), Abort> {
        self.0.afford(text.len()).map(|()| self.append(text))
    }

    pub fn push_repeated(&mut self, character: char, count: usize) -> Result<(), Abort> {
        self.0.afford(count.saturating_mul(character.len_utf8()))?;
        let mut pace = Pace::default();
        (0..count).try_for_each(|_| pace.tick().map(|()| self.push(character)))
    }

    pub fn push_str_front(&mut self, text: &str) -> Result<(), Abort> {
        self.0.afford(text.len())?;
        if self.suits_row(text.len()) {
            self.prepend_flat(text);
        } else {
            self.edit_rope(|rope| Rope::Piece(text.into()).join(rope));
        }
        Ok(())
    }

    /// Adds another text at the end. If that fails, nothing has changed.
    #[inline]
    pub fn push_text(&mut self, other: &Self) -> Result<(), Abort> {
        if other.len() <= MOST_COPIED || self.claim() && other.len() <= self.len() {
            return self.push_str(other);
        }
        budget::reserve::<u8>(self.len() + other.len())?;
        self.edit_rope(|rope| rope.join(other.clone().into_rope()));
        Ok(())
    }

    pub fn concat(mut self, mut other: Self) -> Result<Self, Abort> {
        if other.len() > 4 * self.len() + 64 && other.claim() {
            return other.push_str_front(&self).map(|()| other);
        }
        self.push_text(&other).map(|()| self)
    }

    /// Keeps only the characters in `range`.
    pub fn narrow(&mut self, range: Range<usize>) {
        if !self.claim() {
            return *self = self.part(range);
        }
        let (start, bytes, wide_bytes) = self.measure(range);
        let shift = Point { chars: start as isize, bytes: bytes.start as isize };
        self.0.narrow_flat(bytes);
        self.0.notes_mut().wide_bytes = wide_bytes;
        self.follow(shift);
    }

    /// Of as much of `range` as the text has: its start, its bytes, and its wide bytes.
    #[inline]
    fn measure(&self, range: Range<usize>) -> (usize, Range<usize>, usize) {
        let end = range.end.min(self.char_count());
        let start = range.start.min(end);
        let bytes = self.offset_of(start)..self.offset_of(end);
        (start, bytes.clone(), bytes.len() - (end - start))
    }

    /// The characters in `range`.
    #[inline]
    pub fn part(&self, range: Range<usize>) -> Self {
        self.0.tidy();
        if self.0.is_tree() {
            let mut part = self.clone();
            part.edit_rope(|rope| rope.part(range.start.min(range.end)..range.end));
            return part;
        }
        let (_, bytes, wide_bytes) = self.measure(range);
        let mut part = self.0.part(bytes);
        part.notes_mut().wide_bytes = wide_bytes;
        Self(part)
    }

    /// Puts `text` in place of the characters in `range`.
    pub fn splice(&mut self, range: Range<usize>, text: &str) -> Result<(), Abort> {
        self.0.afford(text.len())?;
        if range.end >= self.char_count() {
            self.narrow(0..range.start);
            return self.push_str(text);
        }
        if range.start == 0 {
            self.narrow(range.end..usize::MAX);
            return self.push_str_front(text);
        }
        if self.suits_row(0) {
            let (_, bytes, old_wide_bytes) = self.measure(range.clone());
            // Marks within a longer stretch might no longer be at the starts of characters.
            if bytes.len() == text.len()
                && old_wide_bytes == wide_bytes(text)
                && (range.len() == 1 || text.is_ascii())
            {
                self.0.items_mut()[bytes].copy_from_slice(text.as_bytes());
                return Ok(());
            }
            if self.len() <= MOST_COPIED {
                let mut spliced = Self::with_room(self.len() - bytes.len() + text.len());
                [&self[..bytes.start], text, &self[bytes.end..]]
                    .into_iter()
                    .for_each(|part| spliced.append_flat(part));
                *self = spliced;
                return Ok(());
            }
        }
        self.edit_rope(|rope| {
            rope.part(0..range.start).join(Rope::Piece(text.into())).join(rope.part(range.end..usize::MAX))
        });
        Ok(())
    }

    pub fn reversed(mut self) -> Self {
        if !self.is_ascii() {
            return self.chars().rev().collect();
        }
        self.0.items_mut().reverse();
        self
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
        Self(Array::copy_of(text.as_bytes(), 0, Notes::with(wide_bytes(text))))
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
