//! Finds a character of a long text that is not all ASCII, without counting from the start.

use std::collections::VecDeque;

use crate::value::budget::Weight;

/// There is a mark at every so many characters.
const STRIDE: isize = 32;

/// A point in a text.
#[derive(Clone, Copy, Default)]
pub struct Point {
    pub chars: isize,
    pub bytes: isize,
}

/// It is filled in as far as it is needed, and outlasts changes at either end of the text. So its points count from
/// where the text once started.
#[derive(Default)]
pub struct Index {
    start: Point,
    marks: VecDeque<Point>,
    /// The point that was last looked for, from the start of the text. Most lookups are next to the one before.
    cursor: Point,
    weight: Weight,
}

/// The offset of the character that is `distance` away from the one at `offset`; or of the nearer end.
#[inline]
pub fn advance(text: &str, offset: usize, distance: isize) -> usize {
    match usize::try_from(distance) {
        Ok(ahead) => text[offset..].char_indices().nth(ahead).map_or(text.len(), |(at, _)| offset + at),
        Err(_) => text[..offset].char_indices().nth_back(distance.unsigned_abs() - 1).map_or(0, |(at, _)| at),
    }
}

impl Index {
    /// Marks all of a text that has `char_count` characters.
    fn cover(&mut self, text: &str, char_count: usize) {
        let start = self.start;
        let next = |mark: Point, distance| Point {
            chars: mark.chars + distance,
            bytes: start.bytes + advance(text, (mark.bytes - start.bytes) as usize, distance) as isize,
        };
        let count = self.marks.len();
        if count == 0 {
            self.marks.push_back(start);
        }
        while self.marks[0].chars - STRIDE >= start.chars {
            self.marks.push_front(next(self.marks[0], -STRIDE));
        }
        while let Some(&last) =
            self.marks.back().filter(|last| last.chars + STRIDE <= start.chars + char_count as isize)
        {
            self.marks.push_back(next(last, STRIDE));
        }
        if self.marks.len() != count {
            self.weight.set(size_of::<Self>() + self.marks.capacity() * size_of::<Point>());
        }
    }

    /// The offset of the character at `index`, which is at most `char_count`.
    pub fn offset_of(&mut self, text: &str, char_count: usize, index: usize) -> usize {
        let index = index as isize;
        if (index - self.cursor.chars).abs() > STRIDE / 2 {
            self.cover(text, char_count);
            let nearest = (self.start.chars + index - self.marks[0].chars + STRIDE / 2) / STRIDE;
            let mark = self.marks[(nearest.max(0) as usize).min(self.marks.len() - 1)];
            self.cursor =
                Point { chars: mark.chars - self.start.chars, bytes: mark.bytes - self.start.bytes };
        }
        let offset = advance(text, self.cursor.bytes as usize, index - self.cursor.chars);
        self.cursor = Point { chars: index, bytes: offset as isize };
        offset
    }

    /// The index of the character at `offset`.
    pub fn index_at(&mut self, text: &str, char_count: usize, offset: usize) -> usize {
        self.cover(text, char_count);
        let passed = self.marks.partition_point(|mark| mark.bytes - self.start.bytes <= offset as isize);
        let mark = passed.checked_sub(1).map_or(self.start, |last| self.marks[last]);
        (mark.chars - self.start.chars) as usize
            + text[(mark.bytes - self.start.bytes) as usize..offset].chars().count()
    }

    /// The start of the text has moved by `shift`, and the text now has `char_count` characters.
    pub fn follow(&mut self, shift: Point, char_count: usize) {
        self.start = Point { chars: self.start.chars + shift.chars, bytes: self.start.bytes + shift.bytes };
        self.cursor = Point::default();
        let start = self.start.chars;
        while self.marks.pop_front_if(|mark| mark.chars < start).is_some() {}
        while self.marks.pop_back_if(|mark| mark.chars > start + char_count as isize).is_some() {}
    }
}
