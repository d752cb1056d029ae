//! The keys of a Map: how they are hashed and compared.

use std::borrow::Borrow;
use std::hash::{Hash, Hasher};

use indexmap::Equivalent;
use rustc_hash::FxHasher;

use super::budget::{self, Pace};
use super::{Equality, Kind, Value, equal};

/// All of an Int or a short text, so that comparing and hashing the commonest keys follows no pointer.
#[derive(Clone, Copy, PartialEq, Eq)]
struct Digest(u64, u64);

impl Digest {
    /// For any other key. The top byte tells the kinds apart; for a text it is the length.
    const NONE: Self = Self(0, 0xff << 56);
    const HOLE: u64 = 0xfe << 56;
    const INT: u64 = 0xfd << 56;

    #[inline(always)]
    fn of(value: &Value) -> Self {
        let Some(bytes) = value.as_text().map(|text| text.as_bytes()).filter(|bytes| bytes.len() < 16) else {
            return value.as_int().map_or(Self::NONE, |number| Self(number as u64, Self::INT));
        };
        let (len, half) =
            ((bytes.len() as u64) << 56, |bytes: &[u8; 4]| u64::from(u32::from_le_bytes(*bytes)));
        // The two ends overlap, and between them cover every byte.
        if let Some((first, last)) = bytes.first_chunk().zip(bytes.last_chunk()) {
            Self(u64::from_le_bytes(*first), u64::from_le_bytes(*last) >> 8 | len)
        } else if let Some((first, last)) = bytes.first_chunk().zip(bytes.last_chunk()) {
            Self(half(first) | half(last) << 32, len)
        } else {
            Self(bytes.iter().fold(0, |all, &byte| all << 8 | u64::from(byte)), len)
        }
    }
}

/// It compares as Listack's `==` does. `Held` is a value, or a reference to one.
#[derive(Clone)]
pub struct Key<Held = Value>(Digest, Held);

impl Key {
    /// What is left of a removed entry. It is numbered, so that each has a place of its own in the table.
    pub fn hole(number: usize) -> Self {
        Self(Digest(number as u64, Digest::HOLE), Value::NIL)
    }

    /// `None` for a hole.
    pub fn value(&self) -> Option<&Value> {
        (self.0.1 != Digest::HOLE).then_some(&self.1)
    }
}

impl<Held: Borrow<Value>> Key<Held> {
    #[inline(always)]
    pub fn new(value: Held) -> Self {
        Self(Digest::of(value.borrow()), value)
    }

    /// Whether they can be seen to be equal at a glance.
    #[inline(always)]
    pub fn is_plainly(&self, other: &Key) -> bool {
        self.0 == other.0 && self.0 != Digest::NONE
    }

    #[inline(always)]
    fn is(&self, other: &Key) -> bool {
        self.is_plainly(other) || self.0 == other.0 && equal(self.1.borrow(), &other.1, Equality::Strict)
    }
}

impl Equivalent<Key> for Key<&Value> {
    #[inline(always)]
    fn equivalent(&self, key: &Key) -> bool {
        self.is(key)
    }
}

impl PartialEq for Key {
    #[inline(always)]
    fn eq(&self, other: &Self) -> bool {
        self.is(other)
    }
}

impl Eq for Key {}

impl<Held: Borrow<Value>> Hash for Key<Held> {
    #[inline(always)]
    fn hash<H: Hasher>(&self, hasher: &mut H) {
        if self.0 == Digest::NONE {
            return hash_nested(self.1.borrow(), MAPS_HASHED, hasher);
        }
        // A folded product, so that keys which differ only in their last bytes still spread.
        let product =
            u128::from(self.0.0 ^ 0x243f_6a88_85a3_08d3) * u128::from(self.0.1 ^ 0x1319_8a2e_0370_7344);
        hasher.write_u64(product as u64 ^ (product >> 64) as u64);
    }
}

/// How many levels of Maps within a key count toward its hash. Each takes some native stack.
const MAPS_HASHED: u8 = 8;

/// Once the alarm has rung the hash means nothing, and neither does the run.
fn hash_nested(value: &Value, maps: u8, hasher: &mut impl Hasher) {
    let (mut items, mut outer, mut pace) = (std::slice::from_ref(value).iter(), Vec::new(), Pace::default());
    while pace.tick().is_ok() {
        let Some(item) = items.next() else {
            let Some(rest) = outer.pop() else { return };
            items = rest;
            continue;
        };
        let inner =
            item.as_list().map(|list| &list[..]).or(item.as_object().map(|object| &object.parts()[..]));
        let Some(inner) = inner else {
            hash_leaf(item, maps, hasher);
            continue;
        };
        hasher.write_usize(inner.len());
        outer.extend(Some(std::mem::replace(&mut items, inner.iter())).filter(|rest| rest.len() > 0));
    }
}

#[inline]
fn hash_leaf(value: &Value, maps: u8, hasher: &mut impl Hasher) {
    if matches!(value.kind(), Kind::Int | Kind::Char | Kind::Bool) {
        hasher.write_u64(value.payload());
    } else if let Some(text) = value.as_text() {
        hasher.write(text.as_bytes());
    } else if let Some(word) = value.as_word() {
        hasher.write_usize(word.symbol().index());
    } else if let Some(number) = value.to_float() {
        // Adding 0.0 makes the two zeros one. Whole numbers differ only in the upper half of their bits.
        let bits = (number + 0.0).to_bits();
        hasher.write_u64(bits ^ bits >> 32);
    } else if let Some(map) = value.as_map().filter(|_| maps > 0) {
        // A sum, since the order of the entries does not count.
        let hash_entry = |(key, value)| {
            let mut hasher = FxHasher::default();
            [key, value].into_iter().for_each(|part| hash_nested(part, maps - 1, &mut hasher));
            hasher.finish()
        };
        let entries = map.iter().take_while(|_| budget::poll().is_ok());
        hasher.write_u64(entries.map(hash_entry).fold(0, u64::wrapping_add));
    }
}
