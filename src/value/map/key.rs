//! The keys of a Map: how they are hashed and compared.

use std::hash::Hasher;

use rustc_hash::FxHasher;

use crate::value::budget::{self, Pace};
use crate::value::{Equality, Kind, Value, equal};

/// All of an Int, a Char or a short text, so that comparing the commonest keys follows no pointer; of any other key,
/// its hash. The top byte tells which, and for a text it is the length.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Digest(u64, u64);

impl Digest {
    const HASHED: u64 = 0xff << 56;
    const HOLE: u64 = 0xfe << 56;
    const SCALAR: u64 = 0xfd << 56;

    #[inline(always)]
    pub fn of(value: &Value) -> Self {
        let Some(bytes) = value.as_text().map(|text| text.as_bytes()).filter(|bytes| bytes.len() < 16) else {
            return match value.kind() {
                kind @ (Kind::Int | Kind::Char) => Self(value.payload(), Self::SCALAR | kind as u64),
                _ => Self::hashing(value),
            };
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

    #[inline(never)]
    fn hashing(value: &Value) -> Self {
        let mut hasher = FxHasher::default();
        hash_nested(value, MAPS_HASHED, &mut hasher);
        Self(hasher.finish(), Self::HASHED)
    }

    /// A folded product, so that keys which differ only in their last bytes still spread.
    #[inline(always)]
    pub fn spread(self) -> usize {
        let product = u128::from(self.0 ^ 0x243f_6a88_85a3_08d3) * u128::from(self.1 ^ 0x1319_8a2e_0370_7344);
        (product as u64 ^ (product >> 64) as u64) as usize
    }
}

/// It compares as Listack's `==` does.
#[derive(Clone)]
pub struct Key {
    pub digest: Digest,
    pub value: Value,
}

impl Key {
    /// What is left of a removed entry.
    pub const HOLE: Self = Self { digest: Digest(0, Digest::HOLE), value: Value::NIL };

    pub fn is_hole(&self) -> bool {
        self.digest.1 == Digest::HOLE
    }

    #[inline(always)]
    pub fn is(&self, digest: Digest, value: &Value) -> bool {
        self.digest == digest && (digest.1 != Digest::HASHED || equal(&self.value, value, Equality::Strict))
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
