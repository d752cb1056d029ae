//! A text as a balanced tree of pieces, which are views of other texts. Joining and cutting cost O(log n).

use std::ops::Range;

use super::{Notes, Text};
use crate::value::array::{Array, Tree};
use crate::value::shared::Shared;

/// Neighbouring pieces that have no more bytes than this between them become one.
const MOST_MERGED: usize = 256;

#[derive(Clone)]
pub enum Rope {
    /// It is no rope itself.
    Piece(Text),
    Pair(Shared<Pair>),
}

/// The heights of its two sides differ by 1 at most, which bounds every recursion here.
#[derive(Clone)]
pub struct Pair {
    sides: [Rope; 2],
    bytes: usize,
    chars: usize,
    height: u32,
}

impl Rope {
    pub fn char_count(&self) -> usize {
        match self {
            Self::Piece(text) => text.char_count(),
            Self::Pair(pair) => pair.chars,
        }
    }

    fn height(&self) -> u32 {
        if let Self::Pair(pair) = self { pair.height } else { 0 }
    }

    /// Whether its pieces have become so short that it is better flat.
    pub fn is_frayed(&self) -> bool {
        self.len().checked_shr(self.height()).is_none_or(|piece| piece <= MOST_MERGED)
    }

    /// `far` goes on the side with the number `side`.
    fn pair(near: Self, far: Self, side: usize) -> Self {
        let (bytes, chars) = (near.len() + far.len(), near.char_count() + far.char_count());
        let height = near.height().max(far.height()) + 1;
        let sides = if side == 1 { [near, far] } else { [far, near] };
        Self::Pair(Shared::new(Pair { sides, bytes, chars, height }))
    }

    /// The other side, and then the one with the number `side`.
    fn sides(&self, side: usize) -> Option<(Self, Self)> {
        let Self::Pair(pair) = self else { return None };
        Some((pair.sides[1 - side].clone(), pair.sides[side].clone()))
    }

    pub fn join(self, other: Self) -> Self {
        match (self.len(), other.len()) {
            (0, _) => other,
            (_, 0) => self,
            _ if self.height() >= other.height() => self.attach(other, 1),
            _ => other.attach(self, 0),
        }
    }

    /// Adds a rope that is no higher, or hardly so, at the start if `side` is 0 and at the end if it is 1.
    fn attach(self, added: Self, side: usize) -> Self {
        let goes_deeper =
            self.height() > added.height() + 1 || added.len() < MOST_MERGED && added.height() == 0;
        if let Some((near, far)) = self.sides(side).filter(|_| goes_deeper) {
            return Self::balanced(near, far.attach(added, side), side);
        }
        let pair = Self::pair(self, added, side);
        if pair.len() <= MOST_MERGED && pair.height() == 1 {
            Self::Piece(Text(pair.into_flat()))
        } else {
            pair
        }
    }

    /// As [`pair`](Self::pair), where `far` may be too high by one.
    fn balanced(near: Self, far: Self, side: usize) -> Self {
        let Some((inner, outer)) = far.sides(side).filter(|_| far.height() > near.height() + 1) else {
            return Self::pair(near, far, side);
        };
        match inner.sides(side).filter(|_| inner.height() > outer.height()) {
            Some((first, second)) => {
                Self::pair(Self::pair(near, first, side), Self::pair(second, outer, side), side)
            }
            None => Self::pair(Self::pair(near, inner, side), outer, side),
        }
    }

    /// The characters in `range`.
    pub fn part(&self, range: Range<usize>) -> Self {
        match self {
            _ if range.start == 0 && range.end >= self.char_count() => self.clone(),
            Self::Piece(text) => Self::Piece(text.part(range)),
            Self::Pair(pair) => {
                let ([left, right], middle) = (&pair.sides, pair.sides[0].char_count());
                let in_right = range.start.saturating_sub(middle)..range.end.saturating_sub(middle);
                match (range.start < middle, range.end > middle) {
                    (true, true) => left.part(range).join(right.part(in_right)),
                    (true, false) => left.part(range),
                    (false, _) => right.part(in_right),
                }
            }
        }
    }

    pub fn char_at(&self, index: usize) -> Option<char> {
        match self {
            Self::Piece(text) => text.char_at(index),
            Self::Pair(pair) => match index.checked_sub(pair.sides[0].char_count()) {
                None => pair.sides[0].char_at(index),
                Some(index) => pair.sides[1].char_at(index),
            },
        }
    }

    fn write(&self, out: &mut Text) {
        match self {
            Self::Piece(text) => out.append_flat(text),
            Self::Pair(pair) => pair.sides.iter().for_each(|side| side.write(out)),
        }
    }

    /// The side that the other can be added to in place, if it has just two pieces and nothing else holds the longer.
    fn growable_side(&self) -> Option<usize> {
        let Self::Pair(pair) = self else { return None };
        let [Self::Piece(left), Self::Piece(right)] = &pair.sides else { return None };
        let side = usize::from(right.len() > left.len());
        (pair.is_unshared() && [left, right][side].0.is_sole_holder()).then_some(side)
    }
}

impl Tree for Rope {
    type Item = u8;
    type Notes = Notes;

    fn len(&self) -> usize {
        match self {
            Self::Piece(text) => text.len(),
            Self::Pair(pair) => pair.bytes,
        }
    }

    fn is_last_version(&self) -> bool {
        self.growable_side().is_some()
    }

    fn into_flat(self) -> Array<Self> {
        if let Some(side) = self.growable_side()
            && let Some((Self::Piece(added), Self::Piece(mut text))) = self.sides(side)
        {
            drop(self);
            if side == 0 {
                text.append_flat(&added)
            } else {
                text.prepend_flat(&added)
            }
            return text.0;
        }
        let mut flat = Text::with_room(self.len());
        self.write(&mut flat);
        flat.0
    }
}
