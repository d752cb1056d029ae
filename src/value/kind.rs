//! The kinds of value, and sets of them.

use std::fmt;
use std::ops::BitOr;

/// Kinds from `Big` on live on the heap, which makes that a test of one bit.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
#[repr(u8)]
pub enum Kind {
    Null = 0,
    Bool = 1,
    Int = 2,
    Float = 3,
    Char = 4,
    /// What a variable holds while nothing binds it. No program ever sees one.
    Unbound = 5,
    /// An integer of any size.
    Big = 8,
    Text = 9,
    Word = 10,
    List = 11,
    /// Listack's `{…}`, XY's function.
    Block = 12,
    Seq = 13,
    Object = 14,
    Map = 15,
}

impl Kind {
    #[inline]
    pub(super) const fn from_bits(bits: u8) -> Self {
        match bits & 15 {
            0 => Self::Null,
            1 => Self::Bool,
            2 => Self::Int,
            3 => Self::Float,
            4 => Self::Char,
            8 => Self::Big,
            9 => Self::Text,
            10 => Self::Word,
            11 => Self::List,
            12 => Self::Block,
            13 => Self::Seq,
            14 => Self::Object,
            15 => Self::Map,
            _ => Self::Unbound,
        }
    }

    #[inline]
    pub const fn is_scalar(self) -> bool {
        (self as u8) < Self::Big as u8
    }
}

/// A set of kinds, as a bit mask.
#[derive(Clone, Copy, PartialEq, Eq, Hash, Default)]
pub struct Kinds(u16);

impl Kinds {
    pub const NONE: Self = Self(0);
    pub const NULL: Self = Self::of(Kind::Null);
    pub const BOOL: Self = Self::of(Kind::Bool);
    pub const INT: Self = Self::of(Kind::Int);
    pub const FLOAT: Self = Self::of(Kind::Float);
    pub const CHAR: Self = Self::of(Kind::Char);
    pub const BIG: Self = Self::of(Kind::Big);
    pub const TEXT: Self = Self::of(Kind::Text);
    pub const WORD: Self = Self::of(Kind::Word);
    pub const LIST: Self = Self::of(Kind::List);
    pub const BLOCK: Self = Self::of(Kind::Block);
    pub const SEQ: Self = Self::of(Kind::Seq);
    pub const OBJECT: Self = Self::of(Kind::Object);
    pub const MAP: Self = Self::of(Kind::Map);
    pub const NUM: Self = Self::INT.or(Self::FLOAT);
    /// The kinds that hold a [`List`](super::List).
    pub const COLL: Self = Self::LIST.or(Self::BLOCK).or(Self::SEQ);
    pub const ANY: Self = Self(0xff1f);

    #[inline]
    pub const fn of(kind: Kind) -> Self {
        Self(1 << kind as u8)
    }

    #[inline]
    pub const fn or(self, other: Self) -> Self {
        Self(self.0 | other.0)
    }

    #[inline]
    pub const fn and(self, other: Self) -> Self {
        Self(self.0 & other.0)
    }

    #[inline]
    pub const fn without(self, other: Self) -> Self {
        Self(self.0 & !other.0)
    }

    #[inline]
    pub const fn contains(self, kind: Kind) -> bool {
        self.meets(Self::of(kind))
    }

    /// Whether every kind of `other` is in this set.
    #[inline]
    pub const fn covers(self, other: Self) -> bool {
        self.0 & other.0 == other.0
    }

    #[inline]
    pub const fn meets(self, other: Self) -> bool {
        self.0 & other.0 != 0
    }

    #[inline]
    pub const fn is_empty(self) -> bool {
        self.0 == 0
    }

    /// The one kind in the set, if it has exactly one.
    #[inline]
    pub const fn single(self) -> Option<Kind> {
        if self.0.is_power_of_two() { Some(Kind::from_bits(self.0.trailing_zeros() as u8)) } else { None }
    }

    #[inline]
    pub fn iter(self) -> impl Iterator<Item = Kind> {
        (0..16).filter(move |bit| self.0 >> bit & 1 == 1).map(Kind::from_bits)
    }

    /// The opposite of [`bits`](Self::bits).
    pub const fn from_bits(bits: u16) -> Self {
        Self(bits)
    }

    #[inline]
    pub const fn bits(self) -> u16 {
        self.0
    }
}

impl fmt::Debug for Kinds {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        formatter.debug_set().entries(self.iter()).finish()
    }
}

impl BitOr for Kinds {
    type Output = Self;

    #[inline]
    fn bitor(self, other: Self) -> Self {
        self.or(other)
    }
}
