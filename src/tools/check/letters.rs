//! The variables `a` to `z`, and sets of them.

use std::ops::{BitAnd, BitOr, BitOrAssign, Sub};

/// One of `a` to `z`.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Letter(u8);

impl Letter {
    pub const COUNT: usize = 26;

    pub fn named(name: &str) -> Option<Self> {
        if let [letter @ b'a'..=b'z'] = name.as_bytes() { Some(Self(letter - b'a')) } else { None }
    }

    pub fn all() -> impl Iterator<Item = Self> {
        (0..Self::COUNT as u8).map(Self)
    }

    pub fn index(self) -> usize {
        self.0.into()
    }
}

impl std::fmt::Display for Letter {
    fn fmt(&self, out: &mut std::fmt::Formatter) -> std::fmt::Result {
        write!(out, "{}", char::from(b'a' + self.0))
    }
}

#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub struct Letters(u32);

impl Letters {
    pub const NONE: Self = Self(0);
    pub const ALL: Self = Self((1 << Letter::COUNT) - 1);

    pub fn is_empty(self) -> bool {
        self == Self::NONE
    }

    pub fn has(self, letter: Letter) -> bool {
        !(self & letter.into()).is_empty()
    }
}

impl From<Letter> for Letters {
    fn from(letter: Letter) -> Self {
        Self(1 << letter.0)
    }
}

impl FromIterator<Letter> for Letters {
    fn from_iter<I: IntoIterator<Item = Letter>>(letters: I) -> Self {
        letters.into_iter().fold(Self::NONE, |all, letter| all | letter.into())
    }
}

impl BitOr for Letters {
    type Output = Self;

    fn bitor(self, other: Self) -> Self {
        Self(self.0 | other.0)
    }
}

impl BitOrAssign for Letters {
    fn bitor_assign(&mut self, other: Self) {
        self.0 |= other.0;
    }
}

impl BitAnd for Letters {
    type Output = Self;

    fn bitand(self, other: Self) -> Self {
        Self(self.0 & other.0)
    }
}

impl Sub for Letters {
    type Output = Self;

    fn sub(self, other: Self) -> Self {
        Self(self.0 & !other.0)
    }
}
